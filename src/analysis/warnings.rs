//! The limits of the theory that an answer comes near.

use super::frame_warnings::about_frame;
use super::refine::Converged;
use super::refusal::load_text;
use super::stability::LOW_FACTOR;
use crate::geometry::Point;
use crate::model::{AnalysisKind, Hold, Model, Singularity};
use crate::results::fixings::FixingResult;
use crate::results::record::CaseResult;
use crate::results::{Channel, plate_shortfall};
use crate::units::figures;
use crate::warning::{Code, Warning};

/// Von Kármán's strains leave out terms of the order of the rotation squared: about 2 % at this rotation.
const MODERATE_ROTATION: f64 = 0.15;
/// Linear theory is taken to serve up to this deflection, in thicknesses.
const SMALL_DEFLECTION: f64 = 0.5;

fn places(model: &Model, points: &[Point]) -> String {
    let named: Vec<_> = points.iter().take(4).map(|&p| model.units.place(p)).collect();
    let more =
        if points.len() > named.len() { format!(" and {} more", points.len() - named.len()) } else { String::new() };
    named.join(", ") + &more
}

/// What holds for every case.
pub(super) fn about_model(model: &Model) -> Vec<Warning> {
    let mut warnings = about_frame(model);
    let zones = model.singular_zones();
    let of_kind = |kind| zones.points.iter().filter(|p| p.kind == kind).map(|p| p.at).collect::<Vec<_>>();
    let (corners, ends) = (of_kind(Singularity::ReentrantCorner), of_kind(Singularity::SupportEnd));
    if !corners.is_empty() {
        warnings.push(Code::SharpCorner.warning(format!(
            "Sharp re-entrant corner at {}: the stress there is singular, and glass breaks from such corners. \
             Stresses are read {} away and are not design values. Give the fillet radius, as an arc in the polygon.",
            places(model, &corners),
            model.units.length(zones.radius)
        )));
    }
    if !ends.is_empty() {
        warnings.push(Code::SingularPoint.warning(format!(
            "A rigid support ends at {}. The stress at such a point is an artefact of the idealisation, so it is read \
             {} away.",
            places(model, &ends),
            model.units.length(zones.radius)
        )));
    }
    let steps = of_kind(Singularity::LoadEnd);
    if !steps.is_empty() {
        warnings.push(Code::SingularPoint.warning(format!(
            "A force in the plane stops abruptly at {}. The stress at such a point has no one value, so it is read {} \
             away.",
            places(model, &steps),
            model.units.length(zones.radius)
        )));
    }
    for probe in model.probes.iter().filter(|probe| zones.distance(probe.at) < 1.0) {
        warnings.push(Code::SingularPoint.warning(format!(
            "Probe \"{}\" is within one thickness of a singular point. Its stresses mean nothing.",
            probe.name
        )));
    }
    if let Some(depth) = model.settings.imperfection.filter(|_| model.is_perfect()) {
        let [depth, least] = [depth, model.least_imperfection()].map(|length| model.units.length(length));
        warnings.push(Code::DoubtfulInput.warning(format!(
            "An `imperfection` of {depth} is less than real panes have. Check its unit; a five-hundredth of this pane's length is {least}."
        )));
    }
    if model.pane.form.is_shell() && model.makeup.lites().len() > 1 && !model.has_climate() {
        warnings.push(Code::AssumedAir.warning(
            "The unit has no `climate` load. Curved lites are too stiff to relieve their gas, so summer, winter and \
             altitude can stress them more than the wind does.",
        ));
    }
    let clamps: Vec<_> = model.cross_supports().collect();
    if matches!(clamps[..], [only] if only.held && only.hold() == Some(Hold::Clamped) && only.stretches().len() == 1)
        && model.makeup.has_laminate()
    {
        warnings.push(Code::DoubtfulInput.warning(
            "A clamp that is `held` stops the plies from slipping on each other, which a real shoe does not, so the \
             stress may read far too low. Model a shoe as two bearing lines, as `panewright new balustrade` does.",
        ));
    }
    warnings
}

pub(super) fn about(converged: &Converged, record: &CaseResult) -> Vec<Warning> {
    let peaks = &converged.level.peaks;
    let problem = &peaks.field.problem;
    let (model, kind) = (&problem.model, problem.model.settings.kind);
    let mut warnings = about_holes(converged, record);
    if let Some(snap) = converged.level.snap() {
        warnings.push(Code::SnapThrough.warning(format!(
            "The pane snaps through at {}. The answer is the stable state beyond the snap, without its dynamic \
             overshoot.",
            snap.load
        )));
    }
    let slope = peaks.rough(|c| c == Channel::Slope);
    if slope > MODERATE_ROTATION && kind != AnalysisKind::Buckling {
        warnings.push(Code::LargeRotation.warning(format!(
            "The rotation reaches {slope:.2} rad, beyond the {MODERATE_ROTATION} rad to which the theory is \
             accurate. Expect a further error of up to about {:.0} %.",
            100.0 * slope * slope
        )));
    }
    let thickness =
        problem.stack.lites.iter().map(|lite| lite.section.thicknesses.iter().sum()).fold(f64::INFINITY, f64::min);
    if !problem.strain(0.0).nonlinear && record.deflection.max > SMALL_DEFLECTION * thickness {
        let ratio = figures(record.deflection.max / thickness, 2);
        warnings.push(Code::LinearTheory.warning(format!(
            "The deflection is {ratio} times the thickness. A linear analysis leaves out the membrane action that \
             this brings."
        )));
    }
    if kind == AnalysisKind::Buckling {
        warnings.extend(about_buckling(converged, record));
    } else {
        warnings.extend(about_margin(converged, record));
    }
    // Compression multiplies bending by λ / (λ − 1), which a linear analysis leaves out.
    if let Some(factor) = record
        .buckling_factors
        .first()
        .copied()
        .filter(|factor| kind == AnalysisKind::Linear && 1.0 / (factor - 1.0) > model.settings.tolerance)
    {
        warnings.push(Code::LinearTheory.warning(format!(
            "The pane buckles at {} times this load. A linear analysis leaves out that compression multiplies its \
             bending by about {}; use a nonlinear one.",
            figures(factor, 3),
            figures(factor / (factor - 1.0), 3)
        )));
    }
    if problem.has_contact() && matches!(kind, AnalysisKind::Buckling | AnalysisKind::Modal) {
        warnings.push(
            Code::LinearTheory
                .warning("The modes take the supports that are in contact under the load to stay in contact."),
        );
    }
    warnings
}

/// Where the stress at a fixing is less accurate than was asked for.
fn about_holes(converged: &Converged, record: &CaseResult) -> Vec<Warning> {
    let (model, cramped) = (&converged.level.peaks.field.problem.model, &converged.level.solids.cramped);
    let mut warnings = Vec::new();
    if let Some(&(support, obstacle)) = cramped.first() {
        let more = if cramped.len() > 1 {
            format!(", and so it is at {} more holes", cramped.len() - 1)
        } else {
            String::new()
        };
        let check = match model.makeup.has_laminate() {
            true => "A thin ply under a stiff pad can have far more, so no check passes on it.",
            false => "A check adds it to the stress.",
        };
        warnings.push(Code::FixingRim.warning(format!(
            "The hole of \"{}\" is too near {} for a 3D solid, which needs {} from its centre. So its stress is that of \
             plate theory{more}. The true stress may be higher by about {} % of the greatest there, which the stated \
             errors include. {check}",
            model.supports[support].name,
            obstacle.what,
            model.units.length(obstacle.least_distance.ceil()),
            figures(100.0 * plate_shortfall(model), 2)
        )));
    }
    let is_rough = |own: &&FixingResult| {
        own.solid && record.stress.error > model.settings.tolerance && own.max >= record.stress.max
    };
    if let Some(fixing) = record.fixings.iter().find(is_rough) {
        warnings.push(Code::FixingRim.warning(format!(
            "The 3D stress at \"{}\" is known only to {} %, which is more than the tolerance. A check adds the difference \
             to the stress.",
            fixing.name,
            figures(100.0 * record.stress.error, 2)
        )));
    }
    warnings
}

/// What a static answer must say of buckling.
fn about_margin(converged: &Converged, record: &CaseResult) -> Option<Warning> {
    if let Some(fork) = converged.level.fork() {
        return Some(Code::Buckles.warning(format!(
            "The pane buckles at {}, into a bulge or into ripples at its edges. The answer follows one such shape, which is \
             stable. The pane may as well take another, or pop between them.",
            fork.load
        )));
    }
    let factor =
        *record.buckling_factors.first().filter(|&&factor| factor < LOW_FACTOR && record.snaps_at.is_none())?;
    let problem = &converged.level.peaks.field.problem;
    Some(if factor < 1.0 {
        Code::Buckles.warning(format!(
            "A perfect pane would buckle at {} times this load. This one bends away before that, and the answer is a \
             buckled state.",
            figures(factor, 3)
        ))
    } else if problem.model.is_sensitive(&problem.stage.case) {
        let advice = match problem.model.pane.form.flaw {
            Some(_) => "That allows for its `imperfection`.",
            None => "A shell with small flaws buckles well before a perfect one; give `imperfection` in [analysis].",
        };
        Code::NearBuckling.warning(format!("The pane buckles at {} times this load. {advice}", figures(factor, 3)))
    } else {
        Code::NearBuckling.warning(format!(
            "The pane buckles at {} times this load. Every real pane has some bow, which compression then multiplies by \
             about {}; see that the job's `bow` allows for it.",
            figures(factor, 3),
            figures((factor / (factor - 1.0)).min(1e3), 2)
        ))
    })
}

fn about_buckling(converged: &Converged, record: &CaseResult) -> Vec<Warning> {
    let problem = &converged.level.peaks.field.problem;
    let mut warnings = Vec::new();
    match record.buckling_factors[..] {
        [] => warnings.push(Code::MissingModes.warning(
            "No buckling mode was found: by linear theory these loads put the pane under little or no compression.",
        )),
        [first, ..] if first < 1.0 => warnings.push(Code::Buckles.warning(format!(
            "The pane buckles at {}. It cannot reach the state whose linear stresses and deflections are given.",
            load_text(problem, first)
        ))),
        _ => {}
    }
    if (1..problem.model.settings.modes).contains(&record.buckling_factors.len()) {
        warnings.push(
            Code::MissingModes
                .warning(format!("Only the first {} buckling modes converged.", record.buckling_factors.len())),
        );
    }
    if !problem.model.pane.form.is_flat() {
        warnings.push(Code::LinearTheory.warning(
            "Linear buckling factors can far overstate what a curved pane carries. Run a nonlinear analysis too.",
        ));
    }
    if record.deflection.max > SMALL_DEFLECTION * problem.model.makeup.thinnest_ply() {
        warnings.push(Code::LinearTheory.warning(
            "Linear buckling cannot see the compression that deflection or cold bending causes, so the pane may \
             buckle sooner. Run a nonlinear analysis too.",
        ));
    }
    warnings
}
