//! Curved triangles inside the pane, and a thin strip of quadrilaterals along every boundary.

mod cell;
mod error;
mod marks;
mod plan;
mod side;
mod sizing;
mod strip;
#[cfg(test)]
mod tests;
mod triangulate;

use std::collections::HashMap;

pub(crate) use cell::{Cell, Shape};
pub(crate) use error::MeshError;
pub(crate) use plan::Plan;
pub(crate) use side::{Role, Side};
pub(crate) use sizing::RefinementZone;

use crate::geometry::{Curve, Point};
use crate::index::{CellId, PerCell};
use crate::model::{Support, SupportKind};

#[derive(Debug)]
pub(crate) struct Mesh {
    pub vertices: Vec<Point>,
    pub edge_count: usize,
    pub cells: PerCell<Cell>,
    pub sides: Vec<Side>,
}

impl Mesh {
    pub fn generate(plan: &Plan) -> Result<Self, MeshError> {
        let layout = strip::add_strips(triangulate::triangulate(plan)?, plan.strip_width)?;
        let mut edges = HashMap::new();
        let mut edge = |a: usize, b: usize| {
            let next = edges.len();
            *edges.entry((a.min(b), a.max(b))).or_insert(next)
        };
        let mut cells = PerCell::with_capacity(layout.polygons.len());
        for corners in &layout.polygons {
            let mut cell = layout.cell(corners);
            for i in 0..corners.len() {
                cell.edges[i] = edge(corners[i], corners[(i + 1) % corners.len()]);
            }
            let extra = plan.extra_order(cell.size());
            // The even edges of a quadrilateral cross the boundary layer, which takes one order more.
            cell.extra_orders = [if cell.shape == Shape::Quad { 1 } else { extra }, extra];
            cell.slender = cell.shape == Shape::Quad && cell.size() > plan::SLENDER * plan.strip_width;
            cells.push(cell);
        }
        let side = |s: &triangulate::Segment| Side {
            ends: s.ends,
            edge: edge(s.ends[0], s.ends[1]),
            curve: s.curve,
            role: s.role,
        };
        let sides = layout.segments.iter().map(side).collect();
        Ok(Self { vertices: layout.points, edge_count: edges.len(), cells, sides })
    }

    /// The sides that lie on an inner line.
    pub fn sides_along<'a>(&'a self, line: &'a Curve) -> impl Iterator<Item = &'a Side> {
        let on_line = |p: Point| line.distance(p) < plan::MERGE;
        self.sides.iter().filter(move |s| s.role == Role::Line && on_line(s.curve.start) && on_line(s.curve.end))
    }

    /// The sides that an edge support or a line acts on.
    pub fn sides_under<'a>(&'a self, support: &'a Support) -> Vec<&'a Side> {
        match &support.kind {
            SupportKind::Line { line, .. } => self.sides_along(line).collect(),
            _ => self.sides.iter().filter(|side| side.station(0.5).is_some_and(|s| support.covers(s))).collect(),
        }
    }

    /// The cells that may reach into a circle.
    pub fn cells_near(&self, at: Point, reach: f64) -> Vec<CellId> {
        let is_near = |(centre, radius): (Point, f64)| (centre - at).norm() <= radius + reach;
        self.cells.keys().filter(|&cell| is_near(self.cells[cell].enclosure())).collect()
    }

    /// The cell that holds `p`, or comes nearest to it, and the reference coordinates there.
    pub fn locate(&self, p: Point) -> (CellId, Point) {
        self.locate_among(p, self.cells.keys())
    }

    pub fn locate_among(&self, p: Point, cells: impl Iterator<Item = CellId>) -> (CellId, Point) {
        let mut best = (f64::INFINITY, CellId(0), Point::zeros());
        for (index, cell) in cells.map(|index| (index, &self.cells[index])) {
            let (centre, radius) = cell.enclosure();
            if (p - centre).norm() - radius < best.0 {
                let local = cell.invert(p);
                let miss = (cell.map(local).0 - p).norm();
                if miss < best.0 {
                    best = (miss, index, local);
                }
            }
        }
        (best.1, best.2)
    }
}
