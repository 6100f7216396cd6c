//! A force or a moment along sides of the mesh, recovered from its work on the shape functions.
//!
//! That work is exact for the discrete solution, and far better than shear forces that are read at the edge.

use std::collections::{BTreeMap, HashMap};

use super::space::Space;
use super::system::{Factorisation, Pattern, System};
use crate::element::{edge_functions, gauss};
use crate::geometry::Point;
use crate::mesh::Side;
use crate::model::Stretch;

/// The work on each shape function that has any.
pub(super) type Work = BTreeMap<usize, f64>;

/// What acts on one side, for each unit of length.
#[derive(Clone)]
pub(crate) struct Traction {
    pub side: Side,
    /// Of [`edge_functions`].
    coefficients: Vec<f64>,
}

impl Traction {
    pub fn at(&self, s: f64) -> f64 {
        self.coefficients.iter().zip(edge_functions(s, self.coefficients.len() - 1)).map(|(c, n)| c * n[0]).sum()
    }

    /// The integral by length, between two shares of the side, of it times a weight.
    pub fn integral(&self, [from, to]: [f64; 2], weight: impl Fn(f64) -> f64) -> f64 {
        let points = gauss(self.coefficients.len() / 2 + 1).into_iter().map(|(s, w)| (from + s * (to - from), w));
        points.map(|(s, w)| w * weight(s) * self.at(s)).sum::<f64>() * (to - from) * self.side.curve.length()
    }

    /// Amounts at points of its side that have the same effect on any smooth movement.
    pub fn lumps(&self) -> impl Iterator<Item = (Point, f64)> {
        let curve = self.side.curve;
        gauss(self.coefficients.len())
            .into_iter()
            .map(move |(s, weight)| (curve.at(s), self.at(s) * weight * curve.length()))
    }

    /// The part of its resultant that lies on a run of the outline.
    pub fn within(&self, run: &Stretch) -> f64 {
        self.weighted_within(run, |_| 1.0)
    }

    /// The same of it times a weight, which is given by the share of the side.
    pub fn weighted_within(&self, run: &Stretch, weight: impl Fn(f64) -> f64) -> f64 {
        let Some((from, to)) = self.side.station(0.0).zip(self.side.station(1.0)) else { return 0.0 };
        let own = Stretch { from, to };
        if own.overlap(run) <= 0.0 {
            return 0.0;
        }
        let [a, b] = [run.from, run.to].map(|station| own.share(station).clamp(0.0, 1.0));
        self.integral([a.min(b), a.max(b)], weight)
    }
}

/// For each of `works`, the continuous traction on these sides that does it.
pub(super) fn recover<const N: usize>(space: &Space, sides: &[&Side], works: [&Work; N]) -> Option<[Vec<Traction>; N]> {
    if sides.is_empty() {
        return Some(works.map(|_| Vec::new()));
    }
    let (mut numbers, mut blocks) = (HashMap::new(), Vec::new());
    for side in sides {
        let number = |(function, sign): (usize, f64)| {
            let next = numbers.len();
            (*numbers.entry(function).or_insert(next), sign)
        };
        blocks.push(space.side_functions(side).into_iter().map(number).collect::<Vec<_>>());
    }
    let points =
        gauss(space.order + 1).into_iter().map(|(s, weight)| (weight, Vec::from_iter(edge_functions(s, space.order))));
    let points: Vec<_> = points.collect();
    let product = |i: usize, j: usize| points.iter().map(|(weight, n)| weight * n[i][0] * n[j][0]).sum::<f64>();
    let pattern = Pattern { blocks: blocks.clone(), free: vec![true; numbers.len()] };
    let mut gram = System::new(pattern, &Factorisation::Plain)?;
    gram.factorise(|side, sink| {
        let (count, length) = (blocks[side].len(), sides[side].curve.length());
        (0..count).for_each(|j| sink(j, j, &Vec::from_iter((j..count).map(|i| length * product(i, j)))));
    })?;
    Some(works.map(|work| {
        let mut forces = vec![0.0; numbers.len()];
        numbers.iter().for_each(|(function, &number)| forces[number] = work.get(function).copied().unwrap_or(0.0));
        let values = gram.solve(&forces);
        let on_side = |(side, block): (&&Side, &Vec<(usize, f64)>)| Traction {
            side: **side,
            coefficients: block.iter().map(|&(number, sign)| sign * values[number]).collect(),
        };
        sides.iter().zip(&blocks).map(on_side).collect()
    }))
}
