//! What people and other programs read: summaries, reports, charts and VTU files.

pub(crate) mod chart;
mod closeup;
mod fields;
pub(crate) mod file;
mod forces;
mod hexahedra;
mod picture;
pub(crate) mod preview;
mod report;
mod samples;
pub(crate) mod schedule;
mod sheet;
mod space;
mod summary;
mod verdict;
mod vtu;
mod words;

pub use fields::{Fields, PointArray};
pub(crate) use report::{most_deflected, report};
pub use samples::Sample;
pub(crate) use samples::samples;
pub(crate) use summary::summary;
pub(crate) use verdict::opinions;
pub(crate) use vtu::{encode as vtu, write_vtu};
