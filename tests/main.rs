//! The product as users meet it. One test program, because each one takes long to link.

mod accuracy;
mod bad_input;
mod bent;
mod commands;
mod common;
mod design;
mod files;
mod fixings;
mod library;
mod limits_of_theory;
mod modelling;
mod nothing_lost;
mod schedule;
