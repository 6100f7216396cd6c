//! All the analyses of one pane. A session owns their meshes, orderings and answers, and makes none of them twice.

use std::sync::Arc;

use super::answer::Answer;
use super::capacity::Capacity;
use super::discretiser::Discretiser;
use super::kept::READY_ANSWERS;
use super::refusal::Refusal;
use super::still_air;
use super::watch::{Progress, Watch};
use super::{breakage, collect, imperfection, solve};
use crate::cache::Cache;
use crate::error::Error;
use crate::mesh::{Mesh, Plan};
use crate::model::{Case, Model};
use crate::parallel;
use crate::results::Field;
use crate::results::record::PathPoint;

/// The bytes that are kept of answers. Those of one check fit, and those of make-ups that a sizing has left do not pile up.
const BUDGET: usize = 128 << 20;

/// A case to solve, on the pane or on a standard's variant of it.
#[derive(Clone)]
pub(crate) struct Request {
    pub model: Arc<Model>,
    pub case: Case,
}

impl Request {
    pub fn new(model: &Arc<Model>, case: &Case) -> Self {
        Self { model: Arc::clone(model), case: case.clone() }
    }

    /// Each of these cases on one model.
    pub fn all(model: &Arc<Model>, cases: &[Case]) -> Vec<Self> {
        cases.iter().map(|case| Self::new(model, case)).collect()
    }
}

/// Requests are equal if they have the same answer, whatever their names.
impl PartialEq for Request {
    fn eq(&self, other: &Self) -> bool {
        self.case.acts_like(&other.case) && (Arc::ptr_eq(&self.model, &other.model) || self.model == other.model)
    }
}

type Outcome = Result<Answer, Refusal>;

pub(crate) struct Session {
    discretiser: Discretiser,
    outcomes: Cache<Request, Outcome>,
}

impl Default for Session {
    fn default() -> Self {
        Self::new(Watch::default(), false)
    }
}

impl Session {
    /// With `is_plain`, tangents are factorised by the plain path.
    pub fn new(watch: Watch, is_plain: bool) -> Self {
        Self { discretiser: Discretiser::new(watch, is_plain), outcomes: Cache::new(BUDGET) }
    }

    pub fn announce(&self, progress: &Progress) {
        (self.discretiser.watch.observer)(progress);
    }

    /// Passes on what was found, unless the work has been cancelled. It may then rest on a step that was cut short.
    pub fn unless_cancelled<T>(&self, found: Result<T, Error>) -> Result<T, Error> {
        self.discretiser.proceed().map_err(|_| Error::Cancelled)?;
        found
    }

    fn as_given(&self, Request { model, case }: &Request, count: usize) -> Outcome {
        let mut answer = match model.settings.breakage {
            Some(usual) => breakage::solve(model, case, usual, &self.discretiser)?,
            None => solve::peaks(model, case, None, &self.discretiser)?.0,
        };
        if let Some((model, case)) = still_air::of(model, case) {
            still_air::allow_for(&mut answer, self.outcome(&Request { model, case }, count));
        }
        Ok(answer)
    }

    fn flawed(&self, Request { model, case }: &Request) -> Outcome {
        let variants = imperfection::variants(model, case, &self.discretiser)?;
        let solve = |model: &Arc<Model>| self.as_given(&Request::new(model, case), 1);
        imperfection::worse(solve(&variants[0]), variants.get(1).map(solve))
    }

    /// The field is put away if it is one of `count` that will not all stay set up.
    fn outcome(&self, request: &Request, count: usize) -> Outcome {
        self.outcomes.get(request).unwrap_or_else(|| {
            let mut outcome = if imperfection::is_wanted(&request.model) {
                self.flawed(request)
            } else {
                self.as_given(request, count)
            };
            if let Some(answer) = outcome.as_mut().ok().filter(|_| count > READY_ANSWERS) {
                answer.field.put_away();
            }
            let bytes = outcome.as_ref().map_or(0, |answer| answer.bytes());
            self.outcomes.insert(request.clone(), outcome.clone(), bytes);
            outcome
        })
    }

    fn named(&self, outcome: Outcome, case: &Case) -> Result<Answer, Error> {
        let mut answer = self.unless_cancelled(outcome.map_err(|refusal| refusal.into_error(case)))?;
        answer.record.name.clone_from(&case.name);
        answer.record.stages = collect::stages(answer.field.model(), case);
        Ok(answer)
    }

    /// Solves a case to its model's tolerance, with its probability of breakage if the model asks for that.
    pub fn solve(&self, request: &Request) -> Result<Answer, Error> {
        self.named(self.outcome(request, 1), &request.case)
    }

    /// Solves a batch of cases in parallel.
    pub fn solve_all(&self, batch: &[Request]) -> Vec<Result<Answer, Error>> {
        let (mut distinct, mut places) = (Vec::<&Request>::new(), Vec::new());
        for request in batch {
            let place = distinct.iter().position(|known| *known == request).unwrap_or(distinct.len());
            if place == distinct.len() {
                distinct.push(request);
            }
            places.push(place);
        }
        let outcomes = parallel::batch(&distinct, |request| self.outcome(request, distinct.len()));
        batch.iter().zip(places).map(|(request, place)| self.named(outcomes[place].clone(), &request.case)).collect()
    }

    /// The multiple of a case's load at which `utilisation` is 1, to a fifth of the tolerance, or at which the pane loses its
    /// stability before that.
    pub fn capacity(
        &self,
        model: &Arc<Model>,
        case: &Case,
        utilisation: &(dyn Fn(&Field) -> f64 + Sync),
    ) -> Result<Capacity, Error> {
        let of = |model: &Arc<Model>| solve::capacity(model, case, utilisation, &self.discretiser);
        let least = |variants: Vec<Arc<Model>>| {
            let (first, other) = (of(&variants[0])?, variants.get(1).map(of).transpose()?);
            Ok(other.filter(|other| other.scale < first.scale).unwrap_or(first))
        };
        let found = match imperfection::is_wanted(model) {
            true => imperfection::variants(model, case, &self.discretiser).and_then(least),
            false => of(model),
        };
        self.unless_cancelled(found.map_err(|refusal| refusal.into_error(case)))
    }

    /// The mesh that an analysis of all of a model's loads would start from.
    pub fn first_mesh(&self, model: &Model) -> Result<Arc<Mesh>, Error> {
        let case = Case {
            loads: model.loads.iter().map(|load| (1.0, load.clone())).collect(),
            ..Case::of_pressure("preview", 0.0, Vec::new())
        };
        self.discretiser.mesh(model, &Plan::new(model, &case)).map_err(|refusal| refusal.into_error(&case))
    }

    /// The load-deflection curve of an answer, traced on its mesh if the analysis did not need it. It is empty if it
    /// cannot be followed.
    pub fn load_path(&self, answer: &Answer) -> Vec<PathPoint> {
        let known = &answer.record.path;
        if known.len() > 1 + answer.field.case().stages().len() {
            return known.clone();
        }
        solve::path(&answer.field.problem, &self.discretiser).unwrap_or_default()
    }
}
