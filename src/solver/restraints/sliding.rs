//! What stops a pane from sliding in its plane: setting blocks, and pins where no support does.

use nalgebra::Vector3;

use super::builder::Builder;
use crate::element::{Section, gauss};
use crate::geometry::Point;
use crate::model::{Block, Sliding};
use crate::scalar::Travel;
use crate::solver::springs::{Contact, SpringList};

/// The share of its stiffness that a block keeps where the glass leaves it, so that a weightless pane does not drift.
const OPEN: f64 = 1e-4;

impl Builder<'_> {
    /// Each set of bonded plies stands on the block with its mean.
    pub(super) fn block(&mut self, block: &Block) {
        let membranes = self.membranes();
        for (side, axes) in
            self.sides_on(block.stretch).flat_map(|side| membranes.chunks(2).map(move |axes| (side, axes)))
        {
            let fields =
                || axes.iter().flat_map(|own| own.fields.iter().map(|&(field, share)| (own.axis, field, share)));
            let dofs = fields().flat_map(|(_, field, _)| self.space.side_dofs(side, axes[0].lite, field));
            let mut springs = SpringList::new(dofs.collect());
            for (s, weight) in gauss(self.space.order + 1) {
                let (push, along) = (block.push(side.curve.tangent(s)), self.space.side_weights(side, s, 0));
                let weights = fields().flat_map(|(axis, _, share)| along.iter().map(move |n| -push[axis] * share * n));
                springs.add(block.bedding * axes[0].thickness * weight * side.curve.length(), weights, Travel::STILL);
            }
            self.done.springs.push(springs.finish(self.index, Some(Contact::new(1.0, OPEN, Vec::new()))));
        }
    }

    /// Removes the free motions with a statically determinate set of pins, which carry no force. Each pin goes where it
    /// best stops what the earlier ones leave.
    pub(super) fn stop_sliding(&mut self, sliding: &Sliding) {
        let vertices = &self.mesh.vertices;
        let places = || (0..vertices.len()).flat_map(|vertex| [(vertex, 0), (vertex, 1)]);
        let mut stopped: Vec<Vector3<f64>> = Vec::new();
        for _ in 0..sliding.count() {
            let left = |&(vertex, axis): &(usize, usize)| {
                let work = sliding.work(vertices[vertex], Point::ith(axis, 1.0));
                stopped.iter().fold(work, |work, done| work - done * done.dot(&work))
            };
            let best = places().map(|pin| (pin, left(&pin))).max_by(|a, b| a.1.norm().total_cmp(&b.1.norm()));
            let Some(((vertex, axis), motion)) = best else { return };
            stopped.push(motion.normalize());
            for (l, lite) in self.stack.lites.iter_enumerated() {
                for plies in &lite.section.bonded {
                    self.fix(self.space.dof(vertex, l, Section::displacement(plies.start, axis)), Travel::STILL);
                }
            }
        }
    }
}
