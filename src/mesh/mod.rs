//! Curved triangles inside the pane, and a thin strip of quadrilaterals along every boundary.

mod cell;
mod marks;
mod plan;
mod sizing;
mod strip;
#[cfg(test)]
mod tests;
mod triangulate;

use std::collections::HashMap;

pub(crate) use cell::{Cell, Shape};
pub(crate) use plan::Plan;
pub(crate) use sizing::Source;

use crate::geometry::{Curve, Point};

/// Why a pane could not be meshed.
#[derive(Debug)]
pub(crate) enum MeshError {
    /// The detail of the pane needs more elements than the limit.
    TooLarge,
    /// No valid element fits near this point.
    Stuck(Point),
}

/// What a line of the mesh follows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    /// The outline, between two stations.
    Outline([f64; 2]),
    Hole,
    /// A line of load or support inside the pane.
    Line,
}

/// An edge of the mesh on a boundary or on an inner line. On a boundary the glass lies to its left.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Side {
    pub ends: [usize; 2],
    pub edge: usize,
    pub curve: Curve,
    pub role: Role,
}

impl Side {
    /// Whether it is on the rim of the round hole of this centre and diameter.
    pub fn is_on_rim(&self, centre: Point, diameter: f64) -> bool {
        self.role == Role::Hole && (self.curve.start - centre).norm() < 0.501 * diameter
    }

    /// The station of the outline a share `s` of the way along, if this side is on the outline.
    pub fn station(&self, s: f64) -> Option<f64> {
        if let Role::Outline([from, to]) = self.role { Some(from + (to - from) * s) } else { None }
    }
}

#[derive(Debug)]
pub(crate) struct Mesh {
    pub vertices: Vec<Point>,
    pub edge_count: usize,
    pub cells: Vec<Cell>,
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
        let mut cells = Vec::with_capacity(layout.polygons.len());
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

    /// The cell that holds `p`, or comes nearest to it, and the reference coordinates there.
    pub fn locate(&self, p: Point) -> (usize, Point) {
        let mut best = (f64::INFINITY, 0, Point::zeros());
        for (index, cell) in self.cells.iter().enumerate() {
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
