//! What stops a bent pane from sliding or turning as a whole, where no support holds it.
//!
//! Such a motion changes the curvature of the glass a little, so a pin would carry force, and its place would matter. Left
//! free, a pane would creep far round its frame to be rid of a trace of bending. So its mean motion over the supports is held,
//! as the least friction does.
//!
//! A spring on that mean would join all their unknowns. It is a chain of springs instead, and the unknown between two
//! links is the sum so far.

use std::collections::{BTreeMap, BTreeSet};

use super::builder::Builder;
use crate::element::{cut_rule, gauss};
use crate::geometry::{Point, Region};
use crate::index::CellId;
use crate::mesh::Side;
use crate::model::{Fixing, Sliding};
use crate::scalar::Travel;
use crate::solver::springs::SpringList;

/// A side under an edge support or a line, or a cell under a fixing.
#[derive(Default)]
struct Link {
    support: usize,
    length: f64,
    /// For each function, its integral times each free motion.
    weights: BTreeMap<usize, [Point; 3]>,
}

impl Link {
    fn add(&mut self, motions: [Point; 3], length: f64, values: impl Iterator<Item = (usize, f64)>) {
        self.length += length;
        for (function, value) in values {
            let weights = self.weights.entry(function).or_default();
            weights.iter_mut().zip(motions).for_each(|(weight, motion)| *weight += motion * (value * length));
        }
    }
}

impl Builder<'_> {
    /// The glass of a cell under a disc or a plate counts as an edge that is as broad as that.
    fn cell_link(&self, support: usize, region: &Region, cell: CellId, sliding: &Sliding) -> Link {
        let mut link = Link { support, ..Link::default() };
        let points = cut_rule(&self.mesh.cells[cell], &region.limits(), self.space.basis(cell));
        let (functions, values) = self.space.values(cell, points.iter().map(|point| point.0));
        for (values, &(local, area)) in values.chunks(functions.len()).zip(&points) {
            let motions = sliding.at(self.mesh.cells[cell].map(local).0);
            link.add(motions, area / region.size.min(), functions.iter().copied().zip(values.iter().copied()));
        }
        link
    }

    fn side_link(&self, support: usize, side: &Side, sliding: &Sliding) -> Link {
        let (mut link, functions) = (Link { support, ..Link::default() }, self.space.side_functions(side));
        for (s, weight) in gauss(self.space.order + 1) {
            let values = functions.iter().map(|own| own.0).zip(self.space.side_weights(side, s, 0));
            link.add(sliding.at(side.curve.at(s)), weight * side.curve.length(), values);
        }
        link
    }

    /// No side or cell has more than one.
    fn links(&self, sliding: &Sliding) -> Vec<Link> {
        let (mut links, mut sides, mut cells) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
        for (index, support) in self.model.supports.iter().enumerate().filter(|(_, own)| own.holds_across()) {
            let own = self.mesh.sides_under(support).into_iter().filter(|side| sides.insert(side.edge));
            links.extend(own.map(|side| self.side_link(index, side, sliding)));
            let Some(Fixing { region, .. }) = support.fixing() else { continue };
            for cell in self.mesh.cells_near(region.centre, region.size.norm() / 2.0) {
                let link = self.cell_link(index, region, cell, sliding);
                links.extend((link.length > 0.0 && cells.insert(cell)).then_some(link));
            }
        }
        links
    }

    pub(super) fn add_friction(&mut self, sliding: &Sliding) {
        let (count, mut free) = (sliding.count(), self.space.friction_dofs());
        let links = if count > 0 { self.links(sliding) } else { Vec::new() };
        let length: f64 = links.iter().map(|link| link.length).sum();
        for axes in self.membranes().chunks(2) {
            // The whole chain is as stiff as a square of the glass is in its plane.
            let stiffness = links.len() as f64 * self.model.material.youngs_modulus * axes[0].thickness;
            let mut before = Vec::new();
            for (i, link) in links.iter().enumerate() {
                let after: Vec<_> = free.by_ref().take(if i + 1 < links.len() { count } else { 0 }).collect();
                let (mut dofs, mut weights) = (Vec::new(), Vec::new());
                for (own, &(field, share)) in
                    axes.iter().flat_map(|own| own.fields.iter().map(move |field| (own, field)))
                {
                    dofs.extend(link.weights.keys().map(|&function| self.space.dof(function, own.lite, field)));
                    weights.extend(link.weights.values().map(|ways| ways.map(|way| way[own.axis] * share / length)));
                }
                let mut springs = SpringList::new([&dofs[..], &before, &after].concat());
                for motion in 0..count {
                    let sums = |count: usize, sign: f64| (0..count).map(move |k| if k == motion { sign } else { 0.0 });
                    let of_glass = weights.iter().map(|own| own[motion]);
                    let weights = of_glass.chain(sums(before.len(), 1.0)).chain(sums(after.len(), -1.0));
                    springs.add(stiffness, weights, Travel::STILL);
                }
                self.done.friction.push(springs.finish(link.support, None));
                before = after;
            }
        }
    }
}
