//! How a ply strains at one point. It is a shell of Sanders's moderate rotations, with transverse shear.
//!
//! All vectors have the components of the flat glass, whose axes are bent with it. A ply at a depth d behind a surface of
//! curvature b has the gradient ∇ = (I − d b)⁻¹ ∂ and the curvature c = (I − d b)⁻¹ b. Then
//!
//! ```text
//! G = ∇u − c w        ω = the skew part of G        φ = ∇w + c u
//! ε = sym G + sym(∇w₀ ⊗ φ) + ½ (φ ⊗ φ + ω² I + e |φ|² c) − α T I − s e c
//! κ = sym(∇β + c ω) − s c        γ = β + φ
//! ```
//!
//! e is the ply's lever in its laminate: its term in |φ|² is the way by which a turning section brings its plies nearer
//! together along the old normal. s is 1 for glass that was flat before it was bent, and 0 otherwise. A rigid motion
//! strains nothing. With no curvature these are von Kármán's strains, which also leave out ω².

use std::ops::Add;

use nalgebra::{Matrix2, Vector3};

use super::point::{Jet, QuadraturePoint, Strain, product, tensor, voigt};
use crate::geometry::Point;

const ISOTROPIC: Vector3<f64> = Vector3::new(1.0, 1.0, 0.0);

/// The jets of w, and of the two components of a ply's u and of its β.
pub(super) type PlyJets = [Jet; 5];

/// A surface at some depth behind the middle of the make-up.
#[derive(Clone, Copy)]
pub(super) struct Surface {
    /// (I − d b)⁻¹.
    pub shifter: Matrix2<f64>,
    pub curvature: Matrix2<f64>,
    /// Its area for each unit of that of the middle.
    pub area: f64,
}

/// The measures of a ply's movement that are linear in its fields, or the forces that work on them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Measures {
    pub deflection: f64,
    pub displacement: Point,
    pub rotation: Point,
    /// sym G.
    pub stretch: Vector3<f64>,
    /// ω, the turn about the normal.
    pub drill: f64,
    /// φ.
    pub slope: Point,
    pub bending: Vector3<f64>,
}

impl Add for Measures {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            deflection: self.deflection + other.deflection,
            displacement: self.displacement + other.displacement,
            rotation: self.rotation + other.rotation,
            stretch: self.stretch + other.stretch,
            drill: self.drill + other.drill,
            slope: self.slope + other.slope,
            bending: self.bending + other.bending,
        }
    }
}

/// The skew tensor of a turn about the normal.
fn spin(drill: f64) -> Matrix2<f64> {
    Matrix2::new(0.0, drill, -drill, 0.0)
}

impl Surface {
    #[inline]
    pub fn new(point: &QuadraturePoint, depth: f64) -> Self {
        let Some(curvature) = point.curvature else {
            return Self { shifter: Matrix2::identity(), curvature: Matrix2::zeros(), area: 1.0 };
        };
        // A surface that unrolls has only one curvature.
        let area = point.area_ratio(depth);
        Self { shifter: Matrix2::identity() + curvature * (depth / area), curvature: curvature / area, area }
    }

    #[inline]
    pub fn measures(&self, [w, ux, uy, bx, by]: &PlyJets) -> Measures {
        let gradient = |x: &Jet, y: &Jet| self.shifter * Matrix2::from_columns(&[x.gradient, y.gradient]);
        let (g, displacement) = (gradient(ux, uy) - self.curvature * w.value, Point::new(ux.value, uy.value));
        let drill = (g.m12 - g.m21) / 2.0;
        Measures {
            deflection: w.value,
            displacement,
            rotation: Point::new(bx.value, by.value),
            stretch: voigt(g),
            drill,
            slope: self.shifter * w.gradient + self.curvature * displacement,
            bending: voigt(gradient(bx, by) + self.curvature * spin(drill)),
        }
    }

    /// The transpose of [`Self::measures`]: the forces on the value and the gradient of each field.
    #[inline]
    pub fn fluxes(&self, forces: &Measures) -> PlyJets {
        let moment = tensor(forces.bending);
        let on_drill = forces.drill + moment.dot(&(self.curvature * spin(1.0)));
        let on_g = tensor(forces.stretch) + spin(on_drill / 2.0);
        let on_displacement = forces.displacement + self.curvature * forces.slope;
        let component = |values: Point, gradients: Matrix2<f64>, axis: usize| Jet {
            value: values[axis],
            gradient: self.shifter * gradients.column(axis),
        };
        [
            Jet { value: forces.deflection - on_g.dot(&self.curvature), gradient: self.shifter * forces.slope },
            component(on_displacement, on_g, 0),
            component(on_displacement, on_g, 1),
            component(forces.rotation, moment, 0),
            component(forces.rotation, moment, 1),
        ]
    }
}

/// One ply at one point.
pub(super) struct Shell<'a> {
    pub surface: Surface,
    pub point: &'a QuadraturePoint,
    pub strain: Strain,
    pub lever: f64,
}

impl Shell<'_> {
    /// The part of the membrane strain that is of the second order is half of this, for a movement with itself.
    #[inline]
    pub fn quadratic(&self, a: &Measures, b: &Measures) -> Vector3<f64> {
        let drills = if self.point.curvature.is_some() { a.drill * b.drill } else { 0.0 };
        product(a.slope, b.slope)
            + ISOTROPIC * drills
            + voigt(self.surface.curvature) * (self.lever * a.slope.dot(&b.slope))
    }

    /// The transpose of [`Self::quadratic`]: the forces of a membrane force that has turned by a movement.
    #[inline]
    pub fn turned(&self, membrane: Vector3<f64>, by: &Measures) -> Measures {
        let hoop = self.lever * membrane.dot(&voigt(self.surface.curvature));
        Measures {
            slope: tensor(membrane) * by.slope + by.slope * hoop,
            drill: if self.point.curvature.is_some() { (membrane.x + membrane.y) * by.drill } else { 0.0 },
            ..Measures::default()
        }
    }

    /// The membrane strain and the change of curvature.
    #[inline]
    pub fn strains(&self, state: &Measures) -> [Vector3<f64>; 2] {
        let Self { point, strain, .. } = self;
        let cold = voigt(self.surface.curvature) * strain.cold;
        let free = ISOTROPIC * point.thermal.at(strain.load) + cold * self.lever;
        let linear = state.stretch + product(point.slope, state.slope) - free;
        [if strain.nonlinear { linear + self.quadratic(state, state) / 2.0 } else { linear }, state.bending - cold]
    }

    /// How the membrane strain of a state changes with a small further movement.
    #[inline]
    pub fn strain_rate(&self, state: &Measures, change: &Measures) -> Vector3<f64> {
        let linear = change.stretch + product(self.point.slope, change.slope);
        if self.strain.nonlinear { linear + self.quadratic(state, change) } else { linear }
    }

    /// The forces on the measures at a state, of a membrane force, a moment and a shear force.
    #[inline]
    pub fn forces(&self, state: &Measures, [membrane, moment]: [Vector3<f64>; 2], shear: Point) -> Measures {
        let slope = tensor(membrane) * self.point.slope + shear;
        let linear = Measures { stretch: membrane, bending: moment, rotation: shear, slope, ..Measures::default() };
        if self.strain.nonlinear { linear + self.turned(membrane, state) } else { linear }
    }
}

impl Measures {
    /// What a pressure adds to the resisting forces by following the surface, which grows and turns.
    #[inline]
    pub(super) fn followed(&self, pressure: f64) -> Self {
        let growth = self.stretch.x + self.stretch.y;
        Self { deflection: -pressure * growth, displacement: self.slope * pressure, ..Self::default() }
    }

    /// The symmetric part of that. The rest acts only along free edges.
    #[inline]
    pub(super) fn followed_symmetrically(&self, pressure: f64) -> Self {
        let half = pressure / 2.0;
        Self { stretch: ISOTROPIC * (-half * self.deflection), slope: self.displacement * half, ..self.followed(half) }
    }
}
