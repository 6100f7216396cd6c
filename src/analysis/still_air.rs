//! The stability of a cold-bent pane with no other load. Any pressure rounds off the fork, and so hides it.

use std::sync::Arc;

use super::answer::Answer;
use super::refusal::Refusal;
use super::stability::{LOW_FACTOR, only};
use crate::model::{Action, AnalysisKind, Case, Model, Settings};
use crate::units::figures;
use crate::warning::Code;

/// A buckling factor is found on the first mesh, whatever the tolerance.
const TOLERANCE: f64 = 0.1;

/// The pane under the movements of a case that has other loads too.
pub(super) fn of(model: &Model, case: &Case) -> Option<(Arc<Model>, Case)> {
    let moved = only(case.clone(), Action::is_cold_bending);
    let is_mixed = (1..case.loads.len()).contains(&moved.loads.len());
    (is_mixed && model.settings.kind == AnalysisKind::Nonlinear).then(|| {
        let settings = Settings { tolerance: TOLERANCE, path: false, breakage: None, ..model.settings };
        (Arc::new(Model { settings, probes: Vec::new(), ..model.clone() }), moved)
    })
}

/// Gives an answer the factor of its movements alone, where that is the lesser.
pub(super) fn allow_for(answer: &mut Answer, alone: Result<Answer, Refusal>) {
    let own = answer.record.buckling_factors.first().copied().unwrap_or(f64::INFINITY);
    let factor = match alone.map(|alone| alone.record.buckling_factors.first().copied()) {
        Ok(Some(factor)) if factor < own => factor,
        Ok(_) => return,
        Err(refusal) => {
            let text = format!("Under its cold bending alone the pane has no answer: {}.", refusal.reason);
            return answer.warnings.push(Code::Buckles.warning(text));
        }
    };
    answer.record.buckling_factors = vec![factor];
    answer.warnings.retain(|warning| warning.code != Code::NearBuckling.warning("").code);
    let text = format!("With no other load, the pane buckles at {} times its cold bending.", figures(factor, 3));
    if factor < 1.0 {
        answer.record.buckles_at = Some(factor);
        answer
            .warnings
            .push(Code::Buckles.warning(text + " It bulges in still air, and may pop through as the wind turns."));
    } else if factor < LOW_FACTOR {
        answer.warnings.push(Code::NearBuckling.warning(text));
    }
}
