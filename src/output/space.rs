//! Where the glass is in the axes of a VTU file: those of the pane at its middle, with z outwards from its first ply.

use nalgebra::Matrix3;

use crate::geometry::{Point, mirror};
use crate::index::PlyId;
use crate::model::Model;

/// The place of a point that lies `behind` the middle of a ply.
pub(super) fn place(model: &Model, at: Point, ply: PlyId, behind: f64) -> [f64; 3] {
    let (form, middle) = (&model.pane.form, model.makeup.thickness() / 2.0);
    let place = form.place(at, model.makeup.depth(ply.0) + behind - middle + form.at(at).0);
    [place.x, place.y, model.makeup.depth(0) - middle - place.z + 0.0]
}

/// Turns vectors from the axes of the glass at a point, which have z outwards too.
pub(super) fn axes(model: &Model, at: Point) -> Matrix3<f64> {
    mirror() * model.pane.form.axes(at) * mirror()
}

/// A tensor in the axes of the glass at a point, as xx, yy, zz, xy, yz and xz of space.
pub(super) fn tensor(model: &Model, at: Point, own: Matrix3<f64>) -> [f64; 6] {
    let axes = axes(model, at);
    let turned = axes * own * axes.transpose();
    [(0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (0, 2)].map(|entry| turned[entry])
}
