//! Pictures, as SVG.

pub(super) mod contour;
pub(super) mod drawing;
pub(super) mod graph;
mod shape;
pub(super) mod svg;
