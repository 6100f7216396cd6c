//! Reads a job as it was written, and ties faults to its lines.

mod quantity;
mod source;
pub(crate) mod spec;

pub(crate) use quantity::Quantity;
pub(crate) use source::Source;
