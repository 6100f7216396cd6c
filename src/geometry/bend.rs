//! A cylinder or a cone that the flat plane is rolled on to, without stretching.
//!
//! Space has the axes of the plane at the origin of the bend, which stays where it is, and z inwards.

use nalgebra::{Matrix2, Matrix3, Vector3};

use super::contour::Contour;
use super::curve::Curve;
use super::{Point, left_of, turned};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bend {
    origin: Point,
    /// The direction in which it is straight at the origin: on a cone, away from the apex.
    generator: Point,
    /// At the origin. It is positive if the surface is convex to the outside.
    curvature: f64,
    /// One over the distance from the origin to the apex, and zero for a cylinder.
    taper: f64,
}

/// A point by the straight line of the surface that it lies on.
struct Ruling {
    /// Of that line in the flat plane.
    direction: Point,
    /// How far round the axis the line lies, rad.
    angle: f64,
    /// How far the point lies beyond the circle that runs through the origin.
    along: f64,
}

/// Turns a vector with z inwards into one with z outwards, and back.
pub(crate) fn mirror() -> Matrix3<f64> {
    Matrix3::from_diagonal(&Vector3::new(1.0, 1.0, -1.0))
}

impl Bend {
    pub fn cylinder(origin: Point, axis: Point, radius: f64) -> Self {
        Self { origin, generator: axis, curvature: 1.0 / radius, taper: 0.0 }
    }

    /// `half_angle` is in radians, and negative for a cone that is concave to the outside.
    pub fn cone(origin: Point, apex: Point, half_angle: f64) -> Self {
        let taper = 1.0 / (origin - apex).norm();
        Self { origin, generator: (origin - apex) * taper, curvature: taper / half_angle.tan(), taper }
    }

    pub fn is_cone(&self) -> bool {
        self.taper > 0.0
    }

    /// One over the distance of the origin from the axis, with the sign of the curvature.
    fn winding(&self) -> f64 {
        self.curvature.hypot(self.taper).copysign(self.curvature)
    }

    fn ruling(&self, p: Point) -> Ruling {
        let (along, across) = ((p - self.origin).dot(&self.generator), self.generator.perp(&(p - self.origin)));
        if !self.is_cone() {
            return Ruling { direction: self.generator, angle: across * self.curvature, along };
        }
        let from_apex = Point::new(1.0 / self.taper + along, across);
        let fan = from_apex.y.atan2(from_apex.x);
        Ruling {
            direction: turned(self.generator, fan),
            angle: fan * self.winding() / self.taper,
            along: from_apex.norm() - 1.0 / self.taper,
        }
    }

    /// The direction in which the surface is straight at a point.
    pub fn generator(&self, p: Point) -> Point {
        (self.generator + (p - self.origin) * self.taper).normalize()
    }

    /// How far round the axis a point lies from the origin, rad.
    pub fn angle(&self, p: Point) -> f64 {
        self.ruling(p).angle
    }

    /// The radius of curvature at a point, positive if convex to the outside.
    pub fn radius(&self, p: Point) -> f64 {
        (self.generator + (p - self.origin) * self.taper).norm() / self.curvature
    }

    /// The magnitude of the tightest radius within an outline.
    pub fn least_radius(&self, outline: &Contour) -> f64 {
        let apex = self.origin - self.generator / self.taper;
        self.radius(if self.is_cone() { outline.at(outline.nearest(apex).1) } else { self.origin }).abs()
    }

    /// How far an outline reaches round the axis, rad.
    pub fn sweep(&self, outline: &Contour) -> f64 {
        let along =
            |curve: &Curve| (0..32).map(|step| self.angle(curve.at(f64::from(step) / 32.0))).collect::<Vec<_>>();
        let angles: Vec<_> = outline.curves().iter().flat_map(along).collect();
        angles.iter().fold(f64::MIN, |a, &b| a.max(b)) - angles.iter().fold(f64::MAX, |a, &b| a.min(b))
    }

    /// The curvature tensor b, by which the normal changes: ∇n = −b.
    pub fn curvature(&self, p: Point) -> Matrix2<f64> {
        let hoop = left_of(self.generator(p));
        hoop * hoop.transpose() / self.radius(p)
    }

    /// The sine and the cosine of the half angle.
    fn opening(&self) -> (f64, f64) {
        (self.taper / self.winding(), self.curvature / self.winding())
    }

    /// The axis, and at an angle round it the directions along the hoop and towards the axis.
    fn cylindrical(&self, angle: f64) -> [Vector3<f64>; 3] {
        let ((flare, upright), (sin, cos)) = (self.opening(), angle.sin_cos());
        let (generator, hoop) = (self.generator.push(0.0), left_of(self.generator).push(0.0));
        let inwards = Vector3::z() * upright - generator * flare;
        [generator * upright + Vector3::z() * flare, hoop * cos + inwards * sin, inwards * cos - hoop * sin]
    }

    /// The directions in space of x, of y and of the inward normal at a point, as columns.
    pub fn axes(&self, p: Point) -> Matrix3<f64> {
        let (Ruling { direction, angle, .. }, (flare, upright)) = (self.ruling(p), self.opening());
        let [axis, hoop, inwards] = self.cylindrical(angle);
        let (generator, normal) = (axis * upright - inwards * flare, inwards * upright + axis * flare);
        let [x, y] = [0, 1].map(|i| generator * direction[i] + hoop * left_of(direction)[i]);
        Matrix3::from_columns(&[x, y, normal])
    }

    /// The place in space of a point, at a depth behind the surface.
    pub fn place(&self, p: Point, depth: f64) -> Vector3<f64> {
        let (Ruling { direction, angle, along }, axes) = (self.ruling(p), self.axes(p));
        let chord = self.cylindrical(angle / 2.0)[1] * (2.0 * (angle / 2.0).sin() / self.winding());
        self.origin.push(0.0) + chord + axes * (direction * along).push(depth)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rolling_stretches_nothing_and_turns_the_normal_by_the_curvature() {
        let (origin, p, step) = (Point::new(100.0, 900.0), Point::new(-700.0, 1300.0), 1e-2);
        for sign in [1.0, -1.0] {
            let cylinder = Bend::cylinder(origin, Point::new(0.6, 0.8), sign * 600.0);
            for bend in [cylinder, Bend::cone(origin, Point::new(400.0, -2000.0), sign * 0.3)] {
                assert!((bend.place(origin, 2.0) - origin.push(2.0)).norm() < 1e-9);
                assert!((bend.axes(origin) - Matrix3::identity()).norm() < 1e-12);
                let axes = bend.axes(p);
                assert!((axes.transpose() * axes - Matrix3::identity()).norm() < 1e-12);
                assert!(sign * bend.curvature(p).trace() > 0.0);
                for (way, depth) in [(Point::x(), 0.0), (Point::y(), 0.0), (Point::x(), 20.0), (Point::y(), 20.0)] {
                    let slope = (bend.place(p + way * step, depth) - bend.place(p - way * step, depth)) / (2.0 * step);
                    assert!((slope - axes * (way - bend.curvature(p) * way * depth).push(0.0)).norm() < 1e-8);
                }
            }
        }
    }
}
