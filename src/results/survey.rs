//! Samples a field over a lattice in every cell, and climbs from there to the peaks inside cells.

use rayon::prelude::*;

use super::field::{Channel, Field};
use crate::element::{Basis, Table};
use crate::geometry::Point;

/// The peak is sought in this many of the most promising cells.
const CANDIDATES: usize = 10;
/// A cell that the rim of a singular zone may cross is searched on a grid of this many steps.
const RIM_STEPS: u32 = 32;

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
        let top = self.rough_peak(channel);
        let start = |cell: usize| {
            if self.zones[cell].is_empty() {
                let (i, value) = self.values(channel, cell).max_by(|a, b| a.1.total_cmp(&b.1))?;
                let local = self.tables[self.field.problem.space.kinds[cell]].points[i];
                return (top - value <= 0.05 * top.abs())
                    .then(|| (cell, local, Found { value, at: self.cells[cell].0[i] }));
            }
            // Beside a singular zone the field is steep, and the lattice may fall well short of the rim, or miss it.
            let mut unread = self.cells[cell].1.iter().skip(channel).step_by(self.channels.len());
            unread.any(|value| top - value <= 0.3 * top.abs()).then_some(())?;
            let grid =
                (0..=RIM_STEPS).flat_map(|i| (0..=RIM_STEPS).map(move |j| Point::new(f64::from(i), f64::from(j))));
            let (local, found) = self.best_of(channel, cell, grid.map(|point| point / f64::from(RIM_STEPS)))?;
            Some((cell, local, found))
        };
        let mut starts: Vec<_> = (0..self.cells.len()).filter_map(start).collect();
        starts.sort_by(|a, b| b.2.value.total_cmp(&a.2.value));
        let climbed =
            starts.into_iter().take(CANDIDATES).map(|(cell, local, found)| self.climb(channel, cell, local, found));
        climbed
            .reduce(|a, b| if b.value > a.value { b } else { a })
            .unwrap_or(Found { value: 0.0, at: self.cells[0].0[0] })
    }

    /// The highest of these local points of a cell that may be read.
    fn best_of(&self, channel: usize, cell: usize, points: impl Iterator<Item = Point>) -> Option<(Point, Found)> {
        let shape = self.field.problem.space.basis(cell).shape;
        let table = self.field.table(cell, points.map(|point| shape.clamp(point)).collect());
        let (places, values) = self.field.sample(cell, &table);
        let admitted = places.into_iter().enumerate().filter(|&(_, at)| self.admits(channel, cell, at));
        let found =
            admitted.map(|(i, at)| (table.points[i], Found { value: values[i * self.channels.len() + channel], at }));
        found.reduce(|a, b| if b.1.value > a.1.value { b } else { a })
    }

    /// Searches ever finer grids around the best point so far.
    fn climb(&self, channel: usize, cell: usize, mut local: Point, mut best: Found) -> Found {
        let basis = self.field.problem.space.basis(cell);
        let (half, rounds) = if self.zones[cell].is_empty() { (1, 5) } else { (3, 7) };
        for round in 0..rounds {
            let step = 0.5f64.powi(round) / (steps(&basis) as f64 * f64::from(half + 1));
            let grid =
                (-half..=half).flat_map(|i| (-half..=half).map(move |j| Point::new(f64::from(i), f64::from(j)) * step));
            let found = self.best_of(channel, cell, grid.map(|offset| local + offset));
            (local, best) = found.filter(|(_, found)| found.value > best.value).unwrap_or((local, best));
        }
        best
    }
}
