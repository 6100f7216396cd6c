//! What the mechanics knows of one point of a cell, and the small tensors there.

use nalgebra::{Matrix2, Vector3};

use crate::geometry::Point;
use crate::scalar::Ramp;

/// The value and gradient of a field at a point.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Jet {
    pub value: f64,
    pub gradient: Point,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct QuadraturePoint {
    pub at: Point,
    /// Turns a reference gradient into a true one.
    pub to_true: Matrix2<f64>,
    /// The area that the point stands for.
    pub weight: f64,
    /// Of the middle of the make-up, if the pane is bent.
    pub curvature: Option<Matrix2<f64>>,
    /// The slope of the shallow shape that the unloaded pane has beyond that.
    pub slope: Point,
    /// The free thermal strain.
    pub thermal: Ramp,
}

impl QuadraturePoint {
    /// The area of the surface at a depth behind the middle of the make-up, over that of the middle.
    pub fn area_ratio(&self, depth: f64) -> f64 {
        self.curvature.map_or(1.0, |curvature| 1.0 - depth * curvature.trace())
    }
}

/// How strain follows from the fields.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Strain {
    /// Whether the squares of the rotations are included.
    pub nonlinear: bool,
    /// The load factor, which sets the thermal strain.
    pub load: f64,
    /// The share of its curvature that the glass was bent to while cold.
    pub cold: f64,
}

impl Strain {
    /// That of a small movement alone.
    pub const LINEAR: Self = Self { nonlinear: false, load: 0.0, cold: 0.0 };
}

/// sym(a ⊗ b) as (εx, εy, γxy).
#[inline]
pub(crate) fn product(a: Point, b: Point) -> Vector3<f64> {
    Vector3::new(a.x * b.x, a.y * b.y, a.x * b.y + a.y * b.x)
}

/// The symmetric part of a gradient as (εx, εy, γxy).
#[inline]
pub(super) fn voigt(gradient: Matrix2<f64>) -> Vector3<f64> {
    Vector3::new(gradient.m11, gradient.m22, gradient.m12 + gradient.m21)
}

/// The tensor of (σx, σy, τxy).
#[inline]
pub(super) fn tensor(stress: Vector3<f64>) -> Matrix2<f64> {
    Matrix2::new(stress.x, stress.z, stress.z, stress.y)
}
