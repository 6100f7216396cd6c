//! Supports along edges and lines.

use nalgebra::DMatrix;

use super::builder::{Builder, Membrane};
use crate::element::{Section, gauss};
use crate::geometry::Curve;
use crate::index::LiteId;
use crate::mesh::Side;
use crate::model::{EdgeSupport, Face, Hold, Slot};
use crate::scalar::Travel;
use crate::solver::springs::SpringList;

impl Builder<'_> {
    /// Adds all of an edge support but the bending of a beam, which may run on into another support's.
    pub(super) fn edge(&mut self, edge: &EdgeSupport) {
        for &stretch in &edge.stretches {
            for side in self.sides_on(stretch) {
                match edge.hold {
                    Hold::Simple => self.bear(side, LiteId::OUTER, None),
                    Hold::Elastic(stiffness) => self.bear(side, LiteId::OUTER, Some(stiffness)),
                    Hold::Clamped => {
                        self.bear(side, LiteId::OUTER, None);
                        self.fix_plies(side, Section::rotation, |_, _, _| Travel::STILL);
                    }
                    Hold::Beam(_) => {}
                }
                match (self.model.supports[self.index].held, edge.hold, edge.slot) {
                    (true, _, Some(slot)) => self.hold_one_way(side, slot, edge.hold == Hold::Clamped),
                    (true, Hold::Clamped, _) => {
                        self.fix_plies(side, Section::displacement, |own, s, axis| {
                            own.ground.in_plane(side.station(s), axis)
                        });
                    }
                    (true, ..) => self.hold_middle(side),
                    (false, ..) => {}
                }
            }
        }
    }

    pub(super) fn line(&mut self, line: &Curve, stiffness: Option<f64>) {
        let lite = self.stack.lite_on(self.bearing().unwrap_or(Face::Inner));
        for side in self.mesh.sides_along(line) {
            self.bear(side, lite, stiffness);
        }
    }

    /// The values of a side's dofs that follow a movement along it: exactly at its ends, and by least squares between.
    fn fit(&self, side: &Side, movement: impl Fn(f64) -> Travel) -> Vec<Travel> {
        let count = self.space.side_functions(side).len();
        let mut values = vec![Travel::STILL; count];
        (values[0], values[1]) = (movement(0.0), movement(1.0));
        if self.ground.is_frame_still() || count == 2 {
            return values;
        }
        let rows: Vec<_> =
            gauss(count).into_iter().map(|(s, _)| (self.space.side_weights(side, s, 0), movement(s))).collect();
        let bubbles = DMatrix::from_fn(count, count - 2, |i, j| rows[i].0[2 + j]);
        let rest = DMatrix::from_fn(count, 3, |i, k| {
            let (weights, wanted) = &rows[i];
            wanted.0[k] - weights[0] * values[0].0[k] - weights[1] * values[1].0[k]
        });
        if let Ok(found) = bubbles.svd(true, true).solve(&rest, 0.0) {
            (2..count).for_each(|j| values[j] = Travel([0, 1, 2].map(|k| found[(j - 2, k)])));
        }
        values
    }

    fn fix_side(&mut self, side: &Side, lite: LiteId, field: usize, values: &[Travel]) {
        self.space.side_dofs(side, lite, field).into_iter().zip(values).for_each(|(dof, &value)| self.fix(dof, value));
    }

    /// Supports the deflection along one side: rigidly, or with a stiffness for each unit of length.
    fn bear(&mut self, side: &Side, lite: LiteId, stiffness: Option<f64>) {
        let ground = |s: f64| self.ground.across(self.index, side.station(s));
        if stiffness.is_none() && self.bearing().is_none() {
            return self.fix_side(side, lite, 0, &self.fit(side, ground));
        }
        let stiffness = stiffness.unwrap_or(self.rigid_bed());
        let (mut springs, rule) = (SpringList::new(self.space.side_dofs(side, lite, 0)), gauss(self.space.order + 1));
        for &(s, weight) in &rule {
            springs.add(stiffness * weight * side.curve.length(), self.space.side_weights(side, s, 0), ground(s));
        }
        let places = rule.iter().map(|&(s, _)| side.curve.at(s)).collect();
        self.done.springs.push(springs.finish(self.index, self.contact(places)));
    }

    /// Fixes one vector field of every ply along a side. `movement` gives it at a share of the side, along an axis.
    fn fix_plies(
        &mut self,
        side: &Side,
        field: fn(usize, usize) -> usize,
        movement: impl Fn(&Self, f64, usize) -> Travel,
    ) {
        for axis in 0..2 {
            let values = self.fit(side, |s| movement(self, s, axis));
            for (l, lite) in self.stack.lites.iter_enumerated() {
                (0..lite.plies.len()).for_each(|ply| self.fix_side(side, l, field(ply, axis), &values));
            }
        }
    }

    /// Holds a side in one direction of its plane: the mean of the plies that are bonded, or else `each_ply`.
    fn hold_one_way(&mut self, side: &Side, slot: Slot, each_ply: bool) {
        for axes in self.membranes().chunks(2) {
            let (lite, count) = (axes[0].lite, axes[0].fields.len());
            let together = if each_ply { 1 } else { count };
            for plies in (0..count).step_by(together).map(|first| first..first + together) {
                let fields =
                    || axes.iter().flat_map(|own| own.fields[plies.clone()].iter().map(|field| (own.axis, field)));
                let dofs = fields().flat_map(|(_, &(field, _))| self.space.side_dofs(side, lite, field));
                let mut springs = SpringList::new(dofs.collect());
                for (s, weight) in gauss(self.space.order + 1) {
                    let (way, along) = (slot.way(side.curve.tangent(s)), self.space.side_weights(side, s, 0));
                    let weights =
                        fields().flat_map(|(axis, (_, share))| along.iter().map(move |n| way[axis] * share * n));
                    let shares: f64 = axes[0].fields[plies.clone()].iter().map(|field| field.1).sum();
                    let [x, y] = [0, 1].map(|axis| self.ground.in_plane(side.station(s), axis).0);
                    let ground = Travel([0, 1, 2].map(|k| shares * (way.x * x[k] + way.y * y[k])));
                    springs.add(
                        axes[0].stiffness * weight * side.curve.length() / self.model.pane.span(),
                        weights,
                        ground,
                    );
                }
                self.done.springs.push(springs.finish(self.index, None));
            }
        }
    }

    /// Holds a side in its plane without clamping it: in a laminate, only the mean of the plies is held.
    fn hold_middle(&mut self, side: &Side) {
        for Membrane { lite, axis, fields, stiffness, .. } in self.membranes() {
            let ground = |s: f64| self.ground.in_plane(side.station(s), axis);
            if let [(field, _)] = fields[..] {
                self.fix_side(side, lite, field, &self.fit(side, ground));
                continue;
            }
            let dofs = fields.iter().flat_map(|&(field, _)| self.space.side_dofs(side, lite, field));
            let mut springs = SpringList::new(dofs.collect());
            for (s, weight) in gauss(self.space.order + 1) {
                let along = self.space.side_weights(side, s, 0);
                let weights = fields.iter().flat_map(|&(_, share)| along.iter().map(move |n| n * share));
                springs.add(stiffness * weight * side.curve.length() / self.model.pane.span(), weights, ground(s));
            }
            self.done.springs.push(springs.finish(self.index, None));
        }
    }
}
