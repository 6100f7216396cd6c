//! Takes a model to a converged answer: solves every case, refines until the tolerance is met, and says what to doubt.

mod collect;
mod level;
mod refine;
mod warnings;

use std::sync::Arc;
use std::time::Duration;

use rayon::prelude::*;

use crate::error::Error;
use crate::model::{Case, Model};
use crate::results::Field;
use crate::results::record::{CaseResult, Results};
use crate::solver::Eigenpair;

/// Receives a line of text whenever the analysis starts a new step.
pub(crate) type Progress<'a> = &'a (dyn Fn(&str) + Sync);

/// Where the time of an analysis went, summed over its cases.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Timings {
    /// Generating meshes.
    pub meshing: Duration,
    /// Element matrices, their condensation, and their sum.
    pub assembly: Duration,
    /// Ordering, and symbolic and numeric factorisation.
    pub factorisation: Duration,
    /// The floating-point operations of those factorisations.
    pub operations: f64,
}

/// The converged answer to one case.
pub(crate) struct Answer {
    pub record: CaseResult,
    pub field: Field,
    pub modes: Vec<Eigenpair>,
    pub warnings: Vec<String>,
    pub timings: Timings,
}

pub(crate) fn solve_case(model: &Arc<Model>, case: &Case, progress: Progress<'_>) -> Result<Answer, Error> {
    let converged = refine::converge(model, case, progress).map_err(|refusal| refusal.into_error(case))?;
    let record = collect::case_result(&converged).map_err(|refusal| refusal.into_error(case))?;
    let warnings = warnings::about(&converged, &record);
    let refine::Converged { level, timings, .. } = converged;
    Ok(Answer { record, field: level.survey.field, modes: level.modes, warnings, timings })
}

/// Solves the cases in parallel. Of several failures, that of the first case is reported.
pub(crate) fn solve_all(model: &Arc<Model>, progress: Progress<'_>) -> Result<(Results, Vec<Answer>), Error> {
    let outcomes: Vec<_> = model.cases.par_iter().map(|case| solve_case(model, case, progress)).collect();
    let answers = outcomes.into_iter().collect::<Result<Vec<_>, _>>()?;
    Ok((collect::results(model, &answers), answers))
}

/// The reason that a case has no trustworthy answer.
#[derive(Debug)]
struct Refusal {
    reason: String,
    /// The share of the load that was carried.
    load: f64,
}

impl Refusal {
    fn new(reason: impl Into<String>, load: f64) -> Self {
        Self { reason: reason.into(), load }
    }

    fn into_error(self, case: &Case) -> Error {
        Error::NoAnswer { case: case.name.clone(), reason: self.reason, load_reached: self.load.clamp(0.0, 1.0) }
    }
}
