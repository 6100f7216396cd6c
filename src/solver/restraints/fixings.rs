//! Fixings and pads: stiff heads on elastic beds.

use std::collections::BTreeMap;

use super::builder::{Builder, Membrane, pressing_on};
use crate::element::{Rule, Section, cut_rule};
use crate::index::{CellId, LiteId};
use crate::model::{Face, Fixing, Grip};
use crate::parallel;
use crate::scalar::Travel;
use crate::solid::Head;
use crate::solver::springs::SpringList;

impl Builder<'_> {
    pub(super) fn fixing(&mut self, fixing: &Fixing) {
        let (head, support) = (self.space.head_dofs(self.index), &self.model.supports[self.index]);
        let ground = self.ground.across(self.index, None);
        if let Some(stiffness) = fixing.spring {
            let mut spring = SpringList::new(vec![head.axial]);
            spring.add(stiffness, [1.0], ground);
            self.done.springs.push(spring.finish(self.index, None));
        } else {
            self.fix(head.axial, ground);
        }
        let still = head.tilts.into_iter().filter(|_| !fixing.ball);
        still.chain(support.held_axes().map(|axis| head.shifts[axis])).for_each(|dof| self.fix(dof, Travel::STILL));

        let (space, limits) = (self.space, fixing.region.limits());
        let cut = |cell: CellId| (cell, cut_rule(&self.mesh.cells[cell], &limits, space.basis(cell)));
        let mut covered = parallel::map(self.mesh.cells.keys(), 8, cut);
        covered.retain(|(_, points)| !points.is_empty());
        if fixing.hole.is_some() {
            for lite in self.stack.lites.keys() {
                match self.stack.head(support, lite) {
                    // Equal discs that only press are together one bed that acts both ways.
                    Some(Head { discs: [Some(outer), Some(inner)], bush, levers, .. }) if outer == inner => {
                        self.bed(fixing, inner.bedding, lite, &covered, None);
                        self.bolt(fixing, lite, &Head { discs: [None; 2], cone: None, bush, levers });
                    }
                    Some(head) => self.bolt(fixing, lite, &head),
                    None => {}
                }
            }
            return;
        }
        if fixing.grip == Grip::BothFaces && self.stack.lites.len() > 1 {
            for face in [Face::Outer, Face::Inner] {
                self.bed(fixing, fixing.bedding, self.stack.lite_on(face), &covered, Some(face));
            }
        } else {
            let lite = self.stack.lite_on(self.bearing().unwrap_or(Face::Inner));
            self.bed(fixing, fixing.bedding, lite, &covered, self.bearing());
        }
        let mut weights = BTreeMap::new();
        for (cell, points) in covered.iter().filter(|_| support.held) {
            space.integrate(*cell, points, |function, value| *weights.entry(function).or_insert(0.0) += value);
        }
        self.hold_mean(&weights);
    }

    /// The bedding between the head and the cells that it covers. Given a face, it only presses on that.
    fn bed(&mut self, fixing: &Fixing, bedding: f64, lite: LiteId, covered: &[(CellId, Rule)], face: Option<Face>) {
        let (space, head) = (self.space, self.space.head_dofs(self.index));
        let bend = self.model.pane.form.bend.map(|bend| bend.curvature(fixing.region.centre));
        // The head stands square to the glass at its centre, so elsewhere bent glass slides into it or away from it.
        let plies = self.stack.lites[lite].plies.len();
        let ply = if face.or(self.bearing()) == Some(Face::Outer) { 0 } else { plies - 1 };
        let fields =
            &[0, Section::displacement(ply, 0), Section::displacement(ply, 1)][..if bend.is_some() { 3 } else { 1 }];
        let of_cell = |(cell, points): &(CellId, Rule)| {
            let (functions, values) = space.values(*cell, points.iter().map(|p| p.0));
            let of_glass = fields.iter().flat_map(|&field| functions.iter().map(move |&f| space.dof(f, lite, field)));
            let mut springs = SpringList::new(of_glass.chain([head.axial]).chain(head.tilts).collect());
            for (values, &(local, area)) in values.chunks(functions.len()).zip(points) {
                let arm = self.mesh.cells[*cell].map(local).0 - fixing.region.centre;
                let (lean, arm) = (bend.unwrap_or_default() * arm, arm / fixing.region.size.x);
                let factors = [1.0, lean.x, lean.y].into_iter().take(fields.len());
                let of_glass = factors.flat_map(|factor| values.iter().map(move |value| factor * value));
                springs.add(bedding * area, of_glass.chain([-1.0, -arm.x, -arm.y]), Travel::STILL);
            }
            springs.finish(self.index, face.map(|face| pressing_on(face, Vec::new())))
        };
        let beds = parallel::map(covered, 1, of_cell);
        self.done.springs.extend(beds);
    }

    /// Holds a weighted mean of the in-plane displacement, which restrains no strain and no turning.
    fn hold_mean(&mut self, weights: &BTreeMap<usize, f64>) {
        let total: f64 = weights.range(..self.mesh.vertices.len()).map(|(_, weight)| weight).sum();
        let support = &self.model.supports[self.index];
        let is_held = |membrane: &Membrane| support.held_axes().any(|axis| axis == membrane.axis);
        for Membrane { lite, fields, stiffness, .. } in self.membranes().into_iter().filter(is_held) {
            let terms = || {
                fields
                    .iter()
                    .flat_map(|&(field, share)| weights.iter().map(move |(&f, w)| (f, field, share * w / total)))
            };
            let mut spring = SpringList::new(terms().map(|(f, field, _)| self.space.dof(f, lite, field)).collect());
            spring.add(stiffness, terms().map(|term| term.2), Travel::STILL);
            self.done.springs.push(spring.finish(self.index, None));
        }
    }
}
