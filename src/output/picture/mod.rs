//! Pictures, as SVG.

pub(super) mod contour;
pub(super) mod drawing;
pub(super) mod graph;
pub(super) mod svg;
