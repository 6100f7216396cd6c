//! The glass failure model of Beason and Morgan (1984), with the flaw parameters of ASTM E1300-09a.
//!
//! P = 1 − exp(−B), where B = k Σ faces ∫ (2/π) ∫ [max(0, σ₁cos²θ + σ₂sin²θ − σᵣ) (t / 60 s)^(1/16)]^m dθ dA.

use std::f64::consts::PI;
use std::sync::Arc;

use super::shape::supported_share;
use crate::analysis::{self, Answer, Gauge, Progress};
use crate::error::Error;
use crate::model::{Case, Glass, Model};
use crate::parallel;
use crate::results::record::Breakage;
use crate::results::{Field, Reading, principal};
use nalgebra::Vector3;

pub(crate) const M: i32 = 7;
/// 2.86e-53 N⁻⁷ m¹², in MPa and mm. It belongs to a load of 60 s.
const K: f64 = 2.86e-17;
/// Smaller probabilities are not resolved.
const NEGLIGIBLE: f64 = 1e-6;

#[derive(Clone, Copy)]
pub(crate) struct Risk {
    pub duration: f64,
    /// Whether heat-treated glass keeps its surface compression. E1300's type factors take its place in a check.
    pub prestress: bool,
}

/// The least surface compression of each type, MPa.
fn compression(glass: Glass) -> f64 {
    match glass {
        Glass::Annealed => 0.0,
        Glass::HeatStrengthened => 24.0,
        Glass::Tempered => 69.0,
    }
}

/// The mean over all directions of the m-th power of the normal stress, where that is tension.
fn mean_power(greater: f64, lesser: f64) -> f64 {
    if greater <= 0.0 {
        return 0.0;
    }
    // The normal stress is a + b cos φ, and is tension up to φ = end. Iₖ = ∫ cosᵏ φ dφ follows from Iₖ₋₂.
    let (a, b) = ((greater + lesser) / 2.0, (greater - lesser) / 2.0);
    let (end, cos) = if lesser >= 0.0 { (PI, -1.0) } else { ((-a / b).acos(), -a / b) };
    let (sin, mut integrals) = ((1.0 - cos * cos).sqrt(), [end, 0.0]);
    let (mut sum, mut binomial) = (a.powi(M) * end, 1.0);
    for k in 1..=M {
        let (n, slot) = (f64::from(k), &mut integrals[k as usize % 2]);
        *slot = (cos.powi(k - 1) * sin + (n - 1.0) * *slot) / n;
        binomial *= f64::from(M + 1 - k) / n;
        sum += binomial * a.powi(M - k) * b.powi(k) * *slot;
    }
    (sum / PI).max(0.0)
}

impl Risk {
    /// B for each unit of area of both faces of the `i`-th ply of a reading.
    pub fn density(&self, model: &Model, reading: &Reading<'_>, i: usize) -> f64 {
        let residual = if self.prestress { compression(model.makeup.plies[reading.plies[i]].glass) } else { 0.0 };
        let face = |stress: &Vector3<f64>| {
            let [greater, lesser] = principal(stress);
            mean_power(greater - residual, lesser - residual)
        };
        K * (self.duration / 60.0).powf(f64::from(M) / 16.0) * reading.stresses(i).iter().map(face).sum::<f64>()
    }

    /// B for the whole pane. It fades out within about a thickness of a singular point, where it has no finite value.
    pub fn total(&self, field: &Field) -> f64 {
        let (problem, model) = (&field.problem, &field.problem.model);
        let (zones, (rules, tables)) = (model.zones(), problem.space.quadratures(3));
        let of_cell = |(cell, &kind): (usize, &usize)| {
            let mut sum = 0.0;
            field.visit(cell, &tables[kind], |reading| {
                let s = (zones.distance(reading.at) - 0.5).clamp(0.0, 1.0);
                let weight = rules[kind][reading.index].1 * reading.area * s * s * (3.0 - 2.0 * s);
                sum += weight * (0..reading.plies.len()).map(|i| self.density(model, reading, i)).sum::<f64>();
            });
            sum
        };
        parallel::map(problem.space.kinds.iter().enumerate(), 8, of_cell).iter().sum()
    }

    /// The risk that a model's settings ask for.
    pub fn of(model: &Model) -> Option<Self> {
        model.settings.breakage.map(|duration| Self { duration, prestress: true })
    }
}

/// Solves a case, with its probability of breakage if the model asks for that.
pub(crate) fn solve_case(model: &Arc<Model>, case: &Case, progress: Progress<'_>) -> Result<Answer, Error> {
    let Some(risk) = Risk::of(model) else { return Ok(analysis::solve_case(model, case, None, progress)?.0) };
    let gauge = Gauge { read: &|field| -(-risk.total(field)).exp_m1(), floor: NEGLIGIBLE };
    let (mut answer, [probability, error]) = analysis::solve_case(model, case, Some(gauge), progress)?;
    answer.record.breakage = Some(Breakage { probability, error, duration: risk.duration });
    Ok(answer)
}

/// What the probability of breakage leaves out for this model.
pub(crate) fn caveats(model: &Model) -> Vec<String> {
    let bare = supported_share(model) < 0.999;
    let caveats = [
        (
            bare || !model.pane.holes.is_empty(),
            "The probability of breakage counts flaws in the faces only. Free edges and the rims of holes are weaker: \
             judge their stress separately.",
        ),
        (
            model.makeup.plies.iter().any(|ply| ply.surface != crate::model::Surface::Clear),
            "The probability of breakage is for weathered clear glass, and overstates the strength of a treated \
             surface.",
        ),
        (model.is_singular(), "The probability of breakage leaves out the sharp corner, and is too low."),
    ];
    caveats
        .into_iter()
        .filter(|caveat| caveat.0 && model.settings.breakage.is_some())
        .map(|caveat| caveat.1.into())
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_closed_form_matches_quadrature_over_directions() {
        for lesser in [1.0, 0.6, 0.0, -0.3, -1.0, -4.0] {
            let normal = |i: i32| {
                let (sin, cos) = (PI / 2.0 * (f64::from(i) + 0.5) / 4000.0).sin_cos();
                (cos * cos + lesser * sin * sin).max(0.0).powi(M)
            };
            assert!(
                (mean_power(1.0, lesser) * 4000.0 / (0..4000).map(normal).sum::<f64>() - 1.0).abs() < 1e-8,
                "{lesser}"
            );
        }
    }
}
