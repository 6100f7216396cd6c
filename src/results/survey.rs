//! Samples a field over a lattice in every cell, and climbs from there to the peaks inside cells.

use rayon::prelude::*;

use super::field::{Channel, Field};
use crate::element::{Basis, Table};
use crate::geometry::Point;

/// The peak is sought in this many of the most promising cells.
const CANDIDATES: usize = 10;

/// A peak and its place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Found {
    pub value: f64,
    pub at: Point,
}

pub(crate) struct Survey {
    pub field: Field,
    pub channels: Vec<Channel>,
    pub(super) tables: Vec<Table>,
    /// For each cell, its lattice's positions and values, as [`Field::sample`] gives them.
    pub(super) cells: Vec<(Vec<Point>, Vec<f64>)>,
    /// For each cell, the singular points whose zones reach into it.
    zones: Vec<Vec<Point>>,
    /// Stress within this distance of a singular point is not read.
    radius: f64,
}

fn steps(basis: &Basis) -> usize {
    basis.order() + 2
}

impl Survey {
    pub fn new(field: Field) -> Self {
        let problem = &field.problem;
        let radius = problem.model.makeup.thinnest_ply();
        let tables = field.lattices(steps);
        let cells = problem
            .space
            .kinds
            .par_iter()
            .enumerate()
            .with_min_len(4)
            .map(|(cell, &kind)| field.sample(cell, &tables[kind]))
            .collect();
        let singular = problem.model.singular_points();
        let near = |(centre, reach): (Point, f64)| {
            singular.iter().map(|p| p.at).filter(|p| (p - centre).norm() < reach + radius).collect()
        };
        let zones = problem.mesh.cells.iter().map(|cell| near(cell.enclosure())).collect();
        Self { channels: field.channels(), field, tables, cells, zones, radius }
    }

    /// Whether a channel may be read at a point of a cell.
    pub(super) fn admits(&self, channel: usize, cell: usize, at: Point) -> bool {
        matches!(self.channels[channel], Channel::Deflection(_) | Channel::Closure(_))
            || self.zones[cell].iter().all(|p| (p - at).norm() >= self.radius)
    }

    /// The admitted lattice points of a cell, each with its index and the channel's value.
    pub(super) fn values(&self, channel: usize, cell: usize) -> impl Iterator<Item = (usize, f64)> {
        let (places, values) = &self.cells[cell];
        let admitted = (0..places.len()).filter(move |&i| self.admits(channel, cell, places[i]));
        admitted.map(move |i| (i, values[i * self.channels.len() + channel]))
    }

    /// A channel's greatest value on the lattices.
    pub(super) fn rough_peak(&self, channel: usize) -> f64 {
        (0..self.cells.len()).flat_map(|cell| self.values(channel, cell)).map(|v| v.1).fold(f64::NEG_INFINITY, f64::max)
    }

    /// The greatest value on the lattices among the chosen channels.
    pub fn rough(&self, chosen: impl Fn(Channel) -> bool) -> f64 {
        (0..self.channels.len()).filter(|&c| chosen(self.channels[c])).map(|c| self.rough_peak(c)).fold(0.0, f64::max)
    }

    pub fn is_finite(&self) -> bool {
        self.cells.iter().all(|(_, values)| values.iter().all(|v| v.is_finite()))
    }

    /// A channel's peak, wherever it lies in a cell.
    pub fn peak(&self, channel: usize) -> Found {
        let best = |cell: usize| {
            self.values(channel, cell).max_by(|a, b| a.1.total_cmp(&b.1)).map(|(i, value)| (value, cell, i))
        };
        let mut starts: Vec<_> = (0..self.cells.len()).filter_map(best).collect();
        starts.sort_by(|a, b| b.0.total_cmp(&a.0));
        let top = starts.first().map_or(0.0, |start| start.0);
        // Beside a singular zone the field is steep, and the lattice may fall well short of the rim.
        let hopeful = |&&(value, cell, _): &&(f64, usize, usize)| {
            top - value <= top.abs() * if self.zones[cell].is_empty() { 0.05 } else { 0.3 }
        };
        let climbed =
            starts.iter().filter(hopeful).take(CANDIDATES).map(|&(value, cell, i)| self.climb(channel, cell, i, value));
        climbed
            .reduce(|a, b| if b.value > a.value { b } else { a })
            .unwrap_or(Found { value: 0.0, at: self.cells[0].0[0] })
    }

    /// Searches ever finer grids around the best point so far.
    fn climb(&self, channel: usize, cell: usize, start: usize, value: f64) -> Found {
        let space = &self.field.problem.space;
        let basis = space.basis(cell);
        let (mut local, mut best) =
            (self.tables[space.kinds[cell]].points[start], Found { value, at: self.cells[cell].0[start] });
        let (half, rounds) = if self.zones[cell].is_empty() { (1, 5) } else { (3, 7) };
        for round in 0..rounds {
            let step = 0.5f64.powi(round) / (steps(&basis) as f64 * f64::from(half + 1));
            let grid =
                (-half..=half).flat_map(|i| (-half..=half).map(move |j| Point::new(f64::from(i), f64::from(j)) * step));
            let table = self.field.table(cell, grid.map(|offset| basis.shape.clamp(local + offset)).collect());
            let (places, values) = self.field.sample(cell, &table);
            for (i, &at) in places.iter().enumerate() {
                let value = values[i * self.channels.len() + channel];
                if value > best.value && self.admits(channel, cell, at) {
                    (local, best) = (table.points[i], Found { value, at });
                }
            }
        }
        best
    }
}
