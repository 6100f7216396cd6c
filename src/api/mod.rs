//! The library's handles: a job, and what can be made of it.

mod job;
mod solution;

pub use job::Job;
pub use solution::{Chart, Comparison, Solution};
