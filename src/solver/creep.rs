//! What the interlayers remember of earlier stages.
//!
//! Their stress is Σ Gₖ Δγₖ over the stages. That is the present G times the whole strain, less each rise of G times the
//! strain at which it came. The second part is a constant force.

use super::problem::Problem;
use super::stack::Stack;
use crate::element::{Element, Strain};
use crate::index::LiteId;
use crate::vector::add_scaled;

impl Problem {
    /// That force in the chosen lites, and the constant that makes the stored energy continuous.
    pub(super) fn creep(&self, chosen: impl Fn(LiteId) -> bool + Sync) -> (f64, Vec<f64>) {
        let (mut total, mut forces) = (0.0, vec![0.0; self.space.len()]);
        for (past, later) in self.stage.stiffenings() {
            let [before, after] =
                [&past.shear_moduli[..], later].map(|g| Stack::with_moduli(&self.model, &self.stage, g));
            let rises: Vec<_> =
                after.lites.iter().zip(&before.lites).map(|(a, b)| a.section.less(&b.section)).collect();
            let state = self.at_order(&past.values);
            let part = |(cell, lite): (_, LiteId)| {
                let element = Element { section: &rises[lite.0], ..self.element(cell, lite) };
                let (energy, forces) = element.forces(&self.coefficients(&state, cell, lite), Strain::LINEAR, &|_| 0.0);
                (cell, lite, energy, forces.to_vec())
            };
            for (cell, lite, energy, own) in self.map_parts(part).into_iter().filter(|part| chosen(part.1)) {
                self.space.scatter(&own, cell, lite, &mut forces);
                total += energy;
            }
        }
        (total, forces)
    }

    fn at_order(&self, values: &[f64]) -> Vec<f64> {
        let mut values = values.to_vec();
        values.resize(self.space.len(), 0.0);
        values
    }

    /// The values whose shear strain in the interlayer of a joint is that interlayer's stress at a state.
    pub fn interlayer_stresses(&self, state: &[f64], joint: usize) -> Vec<f64> {
        let mut values: Vec<_> = state.iter().map(|value| value * self.stage.shear_moduli[joint]).collect();
        for (past, later) in self.stage.stiffenings() {
            add_scaled(&mut values, past.shear_moduli[joint] - later[joint], &self.at_order(&past.values));
        }
        values
    }
}
