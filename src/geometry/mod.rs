//! Plane geometry of lines and circular arcs, in millimetres, and the surfaces that the plane is bent to.

mod bend;
mod contour;
mod curve;
mod region;

pub(crate) use bend::{Bend, mirror};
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

/// The multiples of two vectors that add up to a third. If they are parallel, the longer does what it can alone.
pub(crate) fn shares(sum: Point, [a, b]: [Point; 2]) -> [f64; 2] {
    if a.perp(&b).abs() > 1e-9 * a.norm() * b.norm() {
        [sum.perp(&b), a.perp(&sum)].map(|area| area / a.perp(&b))
    } else if a.norm() > b.norm() {
        [sum.dot(&a) / a.norm_squared(), 0.0]
    } else {
        [0.0, sum.dot(&b) / b.norm_squared()]
    }
}
