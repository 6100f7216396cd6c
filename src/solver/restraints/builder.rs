//! What every kind of support needs in order to add itself.

use super::ground::Ground;
use super::set::Restraints;
use crate::element::Section;
use crate::geometry::Point;
use crate::index::{Dof, LiteId};
use crate::mesh::{Mesh, Side};
use crate::model::{self, Model, Stretch};
use crate::scalar::Travel;
use crate::solver::space::Space;
use crate::solver::springs::Contact;
use crate::solver::stack::Stack;

/// How much stiffer than the glass a spring is when it stands in for something rigid.
pub(super) const RIGID: f64 = 1e5;
/// The share of its stiffness that an open contact keeps, so that a pane in mid-air still has a tangent.
const OPEN: f64 = 1e-9;

/// The contact of springs at these places that only press on one face.
pub(super) fn pressing_on(face: model::Face, places: Vec<Point>) -> Contact {
    Contact::new(if face == model::Face::Inner { 1.0 } else { -1.0 }, OPEN, places)
}

/// A set of bonded plies, along one axis.
pub(super) struct Membrane {
    pub lite: LiteId,
    pub axis: usize,
    /// Each ply's displacement, with its share of the thickness.
    pub fields: Vec<(usize, f64)>,
    pub thickness: f64,
    /// Of a spring that holds it rigidly.
    pub stiffness: f64,
}

pub(super) struct Builder<'a> {
    pub model: &'a Model,
    pub ground: Ground<'a>,
    pub stack: &'a Stack,
    pub mesh: &'a Mesh,
    pub space: &'a Space,
    /// The support being added.
    pub index: usize,
    pub done: Restraints,
}

impl<'a> Builder<'a> {
    pub(super) fn fix(&mut self, dof: Dof, value: Travel) {
        self.done.fixed.entry(dof).or_insert(value);
    }

    pub(super) fn bearing(&self) -> Option<model::Face> {
        self.model.supports[self.index].bearing
    }

    /// The contact of springs at these places, if the glass can lift off the current support.
    pub(super) fn contact(&self, places: Vec<Point>) -> Option<Contact> {
        self.bearing().map(|face| pressing_on(face, places))
    }

    pub(super) fn membranes(&self) -> Vec<Membrane> {
        let mut found = Vec::new();
        for (l, lite) in self.stack.lites.iter_enumerated() {
            for (plies, axis) in lite.section.bonded.iter().flat_map(|plies| [(plies, 0), (plies, 1)]) {
                let total: f64 = lite.section.thicknesses[plies.clone()].iter().sum();
                let fields =
                    plies.clone().map(|ply| (Section::displacement(ply, axis), lite.section.thicknesses[ply] / total));
                let stiffness = RIGID * self.model.material.youngs_modulus * total;
                found.push(Membrane { lite: l, axis, fields: fields.collect(), thickness: total, stiffness });
            }
        }
        found
    }

    /// The sides of the mesh on a run of the outline.
    pub(super) fn sides_on(&self, stretch: Stretch) -> impl Iterator<Item = &'a Side> + use<'a> {
        self.mesh.sides.iter().filter(move |side| side.station(0.5).is_some_and(|station| stretch.holds(station)))
    }

    /// The stiffness, for each unit of length, of a bed that stands in for a rigid support.
    pub(super) fn rigid_bed(&self) -> f64 {
        let bending = self.stack.lites.iter().map(|lite| lite.section.loose_stiffness()).sum::<f64>();
        10.0 * RIGID * bending / self.model.pane.span().powi(3)
    }
}
