//! Plane geometry of lines and circular arcs, in millimetres.

mod contour;
mod curve;
mod region;

pub(crate) use contour::{Bounds, Contour};
pub(crate) use curve::Curve;
pub(crate) use region::{Limit, Region};

/// A point or a direction in the plane of the pane.
pub(crate) type Point = nalgebra::Vector2<f64>;

/// `v` turned a quarter turn anticlockwise.
pub(crate) fn left_of(v: Point) -> Point {
    Point::new(-v.y, v.x)
}

/// `v` turned anticlockwise by `angle` radians.
pub(crate) fn turned(v: Point, angle: f64) -> Point {
    let (sin, cos) = angle.sin_cos();
    v * cos + left_of(v) * sin
}

/// The anticlockwise angle from `a` to `b`, between −π and π.
pub(crate) fn angle_between(a: Point, b: Point) -> f64 {
    a.perp(&b).atan2(a.dot(&b))
}
