//! Energy, forces and tangent of one element. [`Section`](super::Section) states the energy.
//!
//! The tangent numbers its unknowns field by field. A `pressure` is that of a fluid on the lite at any place, positive
//! inwards. The kernels give only what it adds by following a bent surface.

use nalgebra::Vector3;

use super::integrals::Element;
use super::point::Strain;
use crate::dense::Panel;
use crate::geometry::Point;
use crate::vector::dot;

pub(crate) type Pressure<'a> = &'a (dyn Fn(Point) -> f64 + Sync);

/// A symmetric matrix of one element, in the form that is the cheapest to multiply by.
pub(crate) enum Operator {
    /// It acts on the deflection alone.
    Deflection(Panel),
    /// A geometric stiffness, by the membrane force and the pressure of each ply at each quadrature point.
    Prestress(Vec<(Vector3<f64>, f64)>),
    /// A mass for each unit of area, which resists movement in all directions.
    Mass(f64),
}

impl Element<'_> {
    pub fn is_bent(&self) -> bool {
        self.quadrature[0].curvature.is_some()
    }

    /// The strain energy, and the force that resists each coefficient.
    pub fn forces(&self, coefficients: &Panel, strain: Strain, pressure: Pressure<'_>) -> (f64, Panel) {
        match self.is_bent() {
            true => self.bent_forces(coefficients, strain, pressure),
            false => self.plate_forces(coefficients, strain),
        }
    }

    /// The derivative of the forces by the coefficients. `sink` gets its lower triangle in runs, each with its first
    /// row and its column.
    ///
    /// `last_step` is the previous Newton step. Its square is left out of the membrane force in
    /// the geometric stiffness, which makes this Newton's method on the mixed form (Magisano, Leonetti and Garcea,
    /// 2017). That takes far larger load steps, and is the consistent tangent once the step has gone to zero.
    /// `bedding` is that of an elastic bed under the whole cell, which the forces know nothing of.
    pub fn tangent(
        &self,
        coefficients: &Panel,
        (strain, pressure): (Strain, Pressure<'_>),
        last_step: Option<&Panel>,
        bedding: f64,
        sink: impl FnMut(usize, usize, &[f64]),
    ) {
        match self.is_bent() {
            true => self.bent_tangent(coefficients, (strain, pressure), last_step, bedding, sink),
            false => self.plate_tangent(coefficients, strain, last_step, bedding, sink),
        }
    }

    /// How many of the fields turn the glass, counting from the first. Only those meet its geometric stiffness.
    pub fn turning_fields(&self) -> usize {
        if self.is_bent() { self.section.field_count() } else { 1 }
    }

    /// The stiffness that the membrane forces and the pressure of a state add. Compression makes it negative.
    pub fn prestress(&self, coefficients: &Panel, strain: Strain, pressure: Pressure<'_>) -> Operator {
        match self.is_bent() {
            true => Operator::Prestress(self.membrane_forces(coefficients, strain, pressure)),
            false => Operator::Deflection(self.geometric_stiffness(coefficients, strain)),
        }
    }

    /// A flat pane vibrates only across its plane.
    pub fn inertia(&self, per_area: f64) -> Operator {
        if self.is_bent() { Operator::Mass(per_area) } else { Operator::Deflection(self.mass(per_area)) }
    }

    /// An operator times the coefficients of the [`Self::turning_fields`], field by field.
    pub fn apply(&self, operator: &Operator, shape: &Panel) -> Vec<f64> {
        match operator {
            Operator::Deflection(matrix) => {
                (0..shape.rows()).map(|row| dot(matrix.column(row), shape.column(0))).collect()
            }
            Operator::Prestress(forces) => self.turned_forces(forces, shape).to_vec(),
            Operator::Mass(per_area) => self.momentum(*per_area, shape).to_vec(),
        }
    }
}
