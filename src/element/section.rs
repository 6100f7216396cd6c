//! The cross-section of a lite: Mindlin plies that share one deflection, joined by shear layers.
//!
//! Field 0 is the deflection w. Each ply adds two plane vector fields, its mid-plane displacement u and its rotation
//! β, so that a point at depth z below its middle moves by u + z β. Vector field `a` has fields 1 + 2a and 2 + 2a;
//! even `a` are displacements and odd `a` rotations. With C the plane-stress law and the strains of `shell.rs`, the
//! energy for each unit of a layer's own area is
//!
//! ```text
//! ½ (t ε·C ε + t³/12 κ·C κ + 5/6 G t |γ|²) in a ply, and ½ G h |γ|² in an interlayer
//! ```

use std::ops::Range;

use nalgebra::{DMatrix, DVector, Matrix2, Matrix3, Vector3};

use super::point::{Jet, QuadraturePoint, Strain};
use super::shell::{Measures, Shell, Surface};
use crate::geometry::Point;
use crate::model::Material;

/// Reissner's shear correction.
const SHEAR_FACTOR: f64 = 5.0 / 6.0;

#[derive(Clone, Debug)]
pub(crate) struct Section {
    pub thicknesses: Vec<f64>,
    /// Of the middle of each ply, behind that of the make-up.
    pub depths: Vec<f64>,
    /// Runs of plies that interlayers tie together in their plane.
    pub bonded: Vec<Range<usize>>,
    /// How far the middle of each ply lies behind the centroid of those that are bonded to it.
    pub levers: Vec<f64>,
    /// The shear modulus and the thickness of each interlayer.
    bonds: Vec<(f64, f64)>,
    /// Plane stress from (εx, εy, γxy).
    pub(super) law: Matrix3<f64>,
    /// For a flat pane, Σ S c cᵀ over all layers, where one of stiffness S shears by c₀ ∇w + Σ c₁₊ₐ vₐ.
    pub(super) shear: DMatrix<f64>,
}

/// An interlayer at a point. It shears by its own slope φ, plus the slip between the two faces that it joins over its
/// thickness.
pub(super) struct Bond {
    /// For each unit of area of the middle of the make-up.
    pub stiffness: f64,
    /// Its strain for each unit of ∂w, and of the vector that starts at each of these fields. All are symmetric.
    pub on_slope: Matrix2<f64>,
    pub on_vectors: [(usize, Matrix2<f64>); 4],
}

impl Bond {
    pub fn strain(&self, jets: &[Jet]) -> Point {
        let of_vector =
            |(field, factor): &(usize, Matrix2<f64>)| factor * Point::new(jets[*field].value, jets[field + 1].value);
        self.on_slope * jets[0].gradient + self.on_vectors.iter().map(of_vector).sum::<Point>()
    }
}

impl Section {
    /// `bonds[i]` is the shear modulus and thickness of the layer between plies `i` and `i + 1`.
    pub fn new(material: &Material, thicknesses: Vec<f64>, depths: Vec<f64>, bonds: Vec<(f64, f64)>) -> Self {
        let (e, nu) = (material.youngs_modulus, material.poisson);
        let law = Matrix3::new(1.0, nu, 0.0, nu, 1.0, 0.0, 0.0, 0.0, (1.0 - nu) / 2.0) * (e / (1.0 - nu * nu));
        let ends = (0..thicknesses.len()).filter(|&i| bonds.get(i).is_none_or(|bond| bond.0 == 0.0));
        let bonded: Vec<_> = ends.scan(0, |start, last| Some(std::mem::replace(start, last + 1)..last + 1)).collect();
        let mut levers = Vec::new();
        for run in &bonded {
            let moment: f64 = run.clone().map(|ply| thicknesses[ply] * depths[ply]).sum();
            let centroid = moment / thicknesses[run.clone()].iter().sum::<f64>();
            levers.extend(run.clone().map(|ply| if run.len() > 1 { depths[ply] - centroid } else { 0.0 }));
        }
        let section = Self { thicknesses, depths, bonded, levers, bonds, law, shear: DMatrix::zeros(0, 0) };
        Self { shear: section.flat_shear(), ..section }
    }

    fn flat_shear(&self) -> DMatrix<f64> {
        let size = 1 + 2 * self.thicknesses.len();
        let mut shear = DMatrix::zeros(size, size);
        let mut add = |stiffness: f64, terms: &[(usize, f64)]| {
            let mut c = DVector::zeros(size);
            c[0] = 1.0;
            terms.iter().for_each(|&(field, factor)| c[field.div_ceil(2)] = factor);
            shear.ger(stiffness, &c, &c, 1.0);
        };
        (0..self.thicknesses.len()).for_each(|ply| add(self.shear_stiffness(ply), &[(Self::rotation(ply, 0), 1.0)]));
        for (ply, (modulus, thickness)) in self.bonds.iter().enumerate() {
            add(modulus * thickness, &self.faces(ply).map(|(field, factor, side)| (field, side * factor / thickness)));
        }
        shear
    }

    /// How the two faces that an interlayer joins move: by a factor on the vector that starts at a field. The side is −1 for
    /// the outer one.
    fn faces(&self, ply: usize) -> [(usize, f64, f64); 4] {
        [
            (Self::displacement(ply, 0), 1.0, -1.0),
            (Self::rotation(ply, 0), self.thicknesses[ply] / 2.0, -1.0),
            (Self::displacement(ply + 1, 0), 1.0, 1.0),
            (Self::rotation(ply + 1, 0), -self.thicknesses[ply + 1] / 2.0, 1.0),
        ]
    }

    /// The interlayer behind a ply.
    pub(super) fn bond(&self, point: &QuadraturePoint, ply: usize) -> Bond {
        let (modulus, thickness) = self.bonds[ply];
        let surface = Surface::new(point, self.depths[ply] + (self.thicknesses[ply] + thickness) / 2.0);
        let on_vector = |(field, factor, side): (usize, f64, f64)| {
            (field, (Matrix2::identity() * (side / thickness) + surface.curvature / 2.0) * factor)
        };
        Bond {
            stiffness: modulus * thickness * surface.area,
            on_slope: surface.shifter,
            on_vectors: self.faces(ply).map(on_vector),
        }
    }

    /// The stiffness that it has beyond another section of the same plies.
    pub fn less(&self, softer: &Self) -> Self {
        let bonds = self.bonds.iter().zip(&softer.bonds).map(|(own, other)| (own.0 - other.0, own.1)).collect();
        Self { law: self.law - softer.law, shear: &self.shear - &softer.shear, bonds, ..self.clone() }
    }

    pub fn field_count(&self) -> usize {
        1 + 4 * self.thicknesses.len()
    }

    /// The field of a ply's displacement along x or y.
    pub fn displacement(ply: usize, axis: usize) -> usize {
        1 + 4 * ply + axis
    }

    /// The field of a ply's rotation along x or y.
    pub fn rotation(ply: usize, axis: usize) -> usize {
        3 + 4 * ply + axis
    }

    /// The deflection, and a ply's own four fields.
    pub(super) fn ply_fields(ply: usize) -> [usize; 5] {
        [0, Self::displacement(ply, 0), Self::displacement(ply, 1), Self::rotation(ply, 0), Self::rotation(ply, 1)]
    }

    /// A ply's share of the thickness of the glass.
    pub fn share(&self, ply: usize) -> f64 {
        self.thicknesses[ply] / self.thicknesses.iter().sum::<f64>()
    }

    /// The depth of the outer face of its first ply, and that of the inner face of its last.
    pub fn face_depths(&self) -> [f64; 2] {
        let last = self.thicknesses.len() - 1;
        [self.depths[0] - self.thicknesses[0] / 2.0, self.depths[last] + self.thicknesses[last] / 2.0]
    }

    /// The depth of the centroid of its glass.
    pub fn centroid(&self) -> f64 {
        self.depths.iter().enumerate().map(|(ply, depth)| depth * self.share(ply)).sum()
    }

    /// The bending stiffness of the plies with no bond between them.
    pub fn loose_stiffness(&self) -> f64 {
        self.law[(0, 0)] * self.thicknesses.iter().map(|t| t.powi(3) / 12.0).sum::<f64>()
    }

    pub(super) fn rigidity(&self, a: usize) -> f64 {
        let t = self.thicknesses[a / 2];
        if a.is_multiple_of(2) { t } else { t.powi(3) / 12.0 }
    }

    pub(super) fn shear_stiffness(&self, ply: usize) -> f64 {
        SHEAR_FACTOR * self.law[(2, 2)] * self.thicknesses[ply]
    }

    /// The membrane force and the moment of a ply, from its membrane strain and its change of curvature.
    #[inline]
    pub(super) fn resultants(&self, ply: usize, [membrane, bending]: [Vector3<f64>; 2]) -> [Vector3<f64>; 2] {
        [self.law * membrane * self.rigidity(2 * ply), self.law * bending * self.rigidity(2 * ply + 1)]
    }

    /// sym ∇vₐ as (εx, εy, γxy).
    pub(super) fn stretch(jets: &[Jet], a: usize) -> Vector3<f64> {
        let (x, y) = (jets[1 + 2 * a].gradient, jets[2 + 2 * a].gradient);
        Vector3::new(x.x, y.y, x.y + y.x)
    }

    /// A ply at a point, and how it has moved.
    #[inline]
    pub(super) fn shell<'a>(
        &self,
        point: &'a QuadraturePoint,
        strain: Strain,
        jets: &[Jet],
        ply: usize,
    ) -> (Shell<'a>, Measures) {
        let surface = Surface::new(point, self.depths[ply]);
        let measures = surface.measures(&Self::ply_fields(ply).map(|field| jets[field]));
        (Shell { surface, point, strain, lever: self.levers[ply] }, measures)
    }

    /// How a ply has moved, and its membrane strain.
    pub fn movement(
        &self,
        point: &QuadraturePoint,
        strain: Strain,
        jets: &[Jet],
        ply: usize,
    ) -> (Measures, Vector3<f64>) {
        let (shell, measures) = self.shell(point, strain, jets, ply);
        (measures, shell.strains(&measures)[0])
    }

    /// The shear strain of the interlayer behind a ply.
    pub fn bond_strain(&self, point: &QuadraturePoint, jets: &[Jet], ply: usize) -> Point {
        self.bond(point, ply).strain(jets)
    }

    /// The stress (σx, σy, τxy) on the outer and inner faces of a ply.
    pub fn face_stresses(
        &self,
        point: &QuadraturePoint,
        strain: Strain,
        jets: &[Jet],
        ply: usize,
    ) -> [Vector3<f64>; 2] {
        let (shell, measures) = self.shell(point, strain, jets, ply);
        let [membrane, bending] = shell.strains(&measures).map(|strain| self.law * strain);
        let bending = bending * (self.thicknesses[ply] / 2.0);
        [membrane - bending, membrane + bending]
    }
}
