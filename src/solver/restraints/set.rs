//! What the supports come to: unknowns with given values, and springs.

use std::collections::BTreeMap;

use crate::geometry::Point;
use crate::index::Dof;
use crate::scalar::Travel;
use crate::solver::springs::Springs;

#[derive(Default)]
pub(in crate::solver) struct Restraints {
    pub fixed: BTreeMap<Dof, Travel>,
    pub springs: Vec<Springs>,
    /// Those that keep a bent pane from sliding.
    pub friction: Vec<Springs>,
}

impl Restraints {
    pub fn all_springs(&self) -> impl Iterator<Item = &Springs> {
        self.springs.iter().chain(&self.friction)
    }

    /// Where an edge or a line leaves its support, each as the last point that bears and the first that does not.
    pub fn contact_ends(&self, state: &[f64]) -> Vec<[Point; 2]> {
        let mut points = Vec::new();
        for springs in &self.springs {
            let places = springs.contact().map_or(&[][..], |contact| &contact.places);
            for (i, open) in springs.open(state, 1.0).into_iter().enumerate().take(places.len()) {
                let neighbours = places[i.saturating_sub(1)..places.len().min(i + 2)].iter();
                let spacing = neighbours.map(|p| (p - places[i]).norm()).fold(0.0, f64::max);
                points.push((places[i], open, spacing));
            }
        }
        let end = |&(at, _, spacing): &(Point, bool, f64)| {
            let near = points.iter().filter(|(p, open, _)| *open && (p - at).norm() <= 1.001 * spacing);
            near.map(|&(p, ..)| [at, p]).next()
        };
        points.iter().filter(|(_, open, _)| !open).filter_map(end).collect()
    }
}
