//! What people and other programs read: the summary and the VTU files.

mod file;
mod sheet;
mod summary;
mod vtu;

pub(crate) use summary::summary;
pub(crate) use vtu::write_vtu;
