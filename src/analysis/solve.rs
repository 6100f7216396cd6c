//! The three things that are asked of one case: its peaks, its capacity and its path.

use std::sync::Arc;
use std::time::Instant;

use super::aim::{Aim, Functional};
use super::answer::Answer;
use super::capacity::{Capacity, Outlook, along_path};
use super::discretiser::Discretiser;
use super::kept::KeptField;
use super::level::Level;
use super::policy::{FIRST_ORDER, LEAST_ERROR};
use super::refine::{Converged, converge};
use super::refusal::{Refusal, no_memory};
use super::{collect, friction, level, stability, warnings};
use crate::mesh::Plan;
use crate::model::{AnalysisKind, Case, Model};
use crate::results::record::PathPoint;
use crate::results::{Channel, Field};
use crate::solver::{Problem, Stage};

/// How often a search for a capacity may start again from its last result.
const MAX_SEARCHES: usize = 6;

/// Also returns the functional's reading and its error.
pub(super) fn peaks(
    model: &Arc<Model>,
    case: &Case,
    functional: Option<Functional<'_>>,
    discretiser: &Discretiser,
) -> Result<(Answer, [f64; 2]), Refusal> {
    let mut converged = converge(model, case, Aim::Peaks(functional), discretiser)?;
    let (Level { solids, peaks, .. }, start) = (&mut converged.level, Instant::now());
    solids.refine(peaks, &discretiser.bodies).map_err(|why| Refusal::new(why, 1.0))?;
    converged.timings.solids += start.elapsed();
    let Field { problem, state } = &converged.level.peaks.field;
    let carried = problem.reactions(state).ok_or_else(no_memory)?;
    let slides = friction::check(model, case, &carried, converged.level.peaks.rough(|c| c == Channel::Slope))?;
    let mut record = collect::case_result(&converged, &carried)?;
    let margins: Vec<_> = converged.level.courses.iter().map(|course| course.margin).collect();
    let upset = converged.level.fork().or(converged.level.snap()).map(|upset| upset.share);
    record.buckling_factors.extend(stability::buckling_factor(
        &converged.level.peaks.field,
        upset,
        &margins,
        discretiser,
    )?);
    if upset.is_none() && model.settings.kind == AnalysisKind::Nonlinear {
        record.buckles_at = record.buckling_factors.first().copied().filter(|&factor| factor < 1.0);
    }
    let warnings = slides.into_iter().chain(warnings::about(&converged, &record)).collect();
    let Converged { level, timings, functional_error, .. } = converged;
    let (field, closeups, modes) = (KeptField::new(level.peaks.field), level.solids.governing(), level.modes);
    let answer = Answer { record, field, closeups, alone: Vec::new(), lasting: Vec::new(), modes, warnings, timings };
    Ok((answer, [level.reading, functional_error.max(LEAST_ERROR * model.settings.tolerance)]))
}

pub(super) fn capacity(
    model: &Arc<Model>,
    case: &Case,
    utilisation: &(dyn Fn(&Field) -> f64 + Sync),
    discretiser: &Discretiser,
) -> Result<Capacity, Refusal> {
    if !(model.settings.kind.is_nonlinear() && model.may_jump(case)) {
        return by_strength(model, case, utilisation, discretiser).map(|scale| Capacity { scale, is_unstable: false });
    }
    let mesh = discretiser.mesh(model, &Plan::new(model, case))?;
    let mut solver = discretiser.solver(model, Stage::first(case), &mesh, FIRST_ORDER + 1)?;
    Ok(match along_path(&mut solver, Functional { read: utilisation, floor: 0.0 })? {
        // That load is not refined, so it is lowered by the tolerance.
        Outlook::Critical(found) => Capacity { scale: found.scale * (1.0 - model.settings.tolerance), ..found },
        Outlook::Clear(rough) => Capacity {
            scale: rough * by_strength(model, &case.scaled(rough), utilisation, discretiser)?,
            is_unstable: false,
        },
    })
}

fn by_strength(
    model: &Arc<Model>,
    case: &Case,
    utilisation: &(dyn Fn(&Field) -> f64 + Sync),
    discretiser: &Discretiser,
) -> Result<f64, Refusal> {
    let (mut scale, mut bias) = (1.0, 1.0);
    for _ in 0..MAX_SEARCHES {
        let read = |field: &Field| bias * utilisation(field);
        let aim = Aim::Capacity(Functional { read: &read, floor: 0.0 });
        let converged = converge(model, &case.scaled(scale), aim, discretiser)?;
        let miss = (converged.level.reading / bias).ln();
        scale *= converged.search.load * (-miss / converged.search.slope).exp();
        // The last correction is along a slope that is known to a tenth or so.
        if miss.abs() < model.settings.tolerance {
            return Ok(scale);
        }
        // The search runs at the first order, so the next one allows for what that order misreads.
        bias = converged.level.reading;
    }
    Err(Refusal::new("the search for the load resistance does not settle", 0.0))
}

/// The path of a problem that has been solved, at the first order of its mesh.
pub(super) fn path(solved: &Problem, discretiser: &Discretiser) -> Result<Vec<PathPoint>, Refusal> {
    level::path(
        discretiser.solver(&solved.model, Stage::first(&solved.stage.case), &solved.mesh, FIRST_ORDER)?,
        discretiser,
    )
}
