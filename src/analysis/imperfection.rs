//! A flaw in the shape of a case's lowest buckling mode. Which way round is the worse cannot be told, so both are solved.

use std::sync::Arc;

use super::answer::Answer;
use super::discretiser::Discretiser;
use super::policy::FIRST_ORDER;
use super::refusal::{Refusal, load_text};
use super::stability::linear_mode;
use crate::geometry::Point;
use crate::index::LiteId;
use crate::mesh::Plan;
use crate::model::{AnalysisKind, Case, MAX_SLOPE, Model, Relief, Settings};
use crate::parallel;
use crate::results::{Channel, Field, PeakSearch};
use crate::warning::{Code, Warning};

/// A mode's deflection, of the lite that moves most. Off the glass it runs on straight.
fn shape(peaks: &PeakSearch) -> Relief {
    let (field, stack) = (&peaks.field, &peaks.field.problem.stack);
    let movement = |lite: &LiteId| peaks.rough(|c| c == Channel::Deflection(*lite));
    let lite = stack.lites.keys().max_by(|a, b| movement(a).total_cmp(&movement(b))).unwrap_or(LiteId::OUTER);
    let height = |knot: Point| {
        let mut height = 0.0;
        field.visit_point(knot, |own| {
            if own.lite == lite {
                height = own.deflection() + own.gradient().dot(&(knot - own.at));
            }
        });
        height
    };
    Relief::through(field.problem.model.pane.outline.bounds(), |knots| parallel::map(knots, 64, height))
}

/// Whether a model asks for a flaw that it does not have yet.
pub(super) fn is_wanted(model: &Model) -> bool {
    model.settings.imperfection.is_some() && model.settings.kind == AnalysisKind::Nonlinear
}

/// The pane with that flaw either way round, or the perfect one alone if the case has no buckling mode.
pub(super) fn variants(model: &Model, case: &Case, discretiser: &Discretiser) -> Result<Vec<Arc<Model>>, Refusal> {
    let perfect = Model { settings: Settings { imperfection: None, ..model.settings }, ..model.clone() };
    let mesh = discretiser.mesh(model, &Plan::new(model, case))?;
    let mode: Option<(f64, Field)> = linear_mode(&perfect, case, (&mesh, FIRST_ORDER + 1), discretiser)?;
    let Some(((_, mode), depth)) = mode.zip(model.settings.imperfection) else { return Ok(vec![Arc::new(perfect)]) };
    let relief = shape(&PeakSearch::new(mode));
    let [height, slope] = relief.greatest(|p| model.pane.contains(p));
    if depth * slope / height > MAX_SLOPE {
        let reason = format!(
            "its buckling mode has waves too short for so deep an `imperfection`; give at most {}",
            model.units.length(0.99 * MAX_SLOPE * height / slope)
        );
        return Err(Refusal::new(reason, 0.0));
    }
    let flawed = |sign: f64| {
        let mut flawed = perfect.clone();
        flawed.pane.form.flaw = Some(Arc::new(relief.scaled(sign * depth / height)));
        Arc::new(flawed)
    };
    Ok(vec![flawed(1.0), flawed(-1.0)])
}

fn has_no_mode() -> Warning {
    Code::UnusedInput.warning("`imperfection` has no effect, since by linear theory these loads give no buckling mode.")
}

/// The outcome that is refused, snaps or buckles, and does so sooner; or else that has the greater stress. It gets the
/// lesser buckling factor of the two.
pub(super) fn worse(
    first: Result<Answer, Refusal>,
    second: Option<Result<Answer, Refusal>>,
) -> Result<Answer, Refusal> {
    let upset = |own: &Answer| own.record.snaps_at.or(own.record.buckles_at);
    let (mut answer, mut other) = match (first, second) {
        (only, None) => {
            return only.map(|own| Answer { warnings: [own.warnings, vec![has_no_mode()]].concat(), ..own });
        }
        (Ok(first), Some(Ok(second))) => (first, second),
        (Err(first), Some(Err(second))) => return Err(if second.load < first.load { second } else { first }),
        (Err(refusal), Some(Ok(other))) | (Ok(other), Some(Err(refusal))) => {
            let Some(sooner) = upset(&other).filter(|&share| share < refusal.load) else { return Err(refusal) };
            let reason = format!(
                "the pane loses its stability at {}; with its flaw the other way round, {}",
                load_text(&other.field.problem, sooner),
                refusal.reason
            );
            return Err(Refusal::new(reason, sooner));
        }
    };
    let severity = |own: &Answer| (upset(own).map(|share| -share), own.record.stress.max);
    if severity(&other) > severity(&answer) {
        std::mem::swap(&mut answer, &mut other);
    }
    let factor = |own: &Answer| own.record.buckling_factors.first().copied().unwrap_or(f64::INFINITY);
    if factor(&other) < factor(&answer) {
        let is_margin = |warning: &Warning| warning.code == Code::NearBuckling.warning("").code;
        answer.warnings.retain(|warning| !is_margin(warning));
        answer.warnings.extend(other.warnings.into_iter().filter(is_margin));
        answer.record.buckling_factors = other.record.buckling_factors;
    }
    Ok(answer)
}
