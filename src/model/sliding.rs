//! The rigid motions in the pane's plane that its supports allow. Those of bent glass are the ones of its flat outline.

use nalgebra::{Matrix3, Vector3};

use super::pane::Pane;
use super::support::Support;
use crate::geometry::{Point, left_of};

pub(crate) struct Sliding {
    centre: Point,
    extent: f64,
    /// Each is a shift along x and y, and a turn about the centre times the extent. They are orthonormal.
    motions: Vec<Vector3<f64>>,
}

impl Sliding {
    pub fn of<'a>(supports: impl IntoIterator<Item = &'a Support>, pane: &Pane) -> Self {
        let (centre, extent, mut stops) = (pane.centroid(), pane.extent(), Vec::new());
        for support in supports {
            if support.held && support.hold().is_some() && support.edge_slot().is_none() {
                return Self { centre, extent, motions: Vec::new() };
            }
            stops.extend(support.stops(pane));
        }
        let rows = stops.into_iter().map(|(at, way)| way.push((at - centre).perp(&way) / extent));
        let eigen = rows.map(|row| row * row.transpose()).sum::<Matrix3<f64>>().symmetric_eigen();
        let free =
            eigen.eigenvectors.column_iter().zip(&eigen.eigenvalues).filter(|(_, stiffness)| **stiffness < 1e-10);
        Self { centre, extent, motions: free.map(|(motion, _)| motion.into()).collect() }
    }

    /// How many free motions there are.
    pub fn count(&self) -> usize {
        self.motions.len()
    }

    /// How a point moves in each of them. The list is filled up with zeros.
    pub fn at(&self, p: Point) -> [Point; 3] {
        let moved = |motion: &Vector3<f64>| motion.xy() + left_of(p - self.centre) * (motion.z / self.extent);
        std::array::from_fn(|i| self.motions.get(i).map_or(Point::zeros(), moved))
    }

    /// The work of a force on each of them.
    pub fn work(&self, at: Point, force: Point) -> Vector3<f64> {
        self.at(at).map(|motion| motion.dot(&force)).into()
    }

    /// Whether the weight of the glass would set none of them going.
    pub fn carries_weight(&self) -> bool {
        self.work(self.centre, Point::y()).norm() < 1e-4
    }
}
