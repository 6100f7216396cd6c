//! The analyses that a standard asks of the engine. One that has no answer is recorded, and so is never lost.

use std::sync::Arc;

use super::findings::Findings;
use crate::analysis::{Answer, Capacity, LOW_FACTOR, READY_ANSWERS, Request};
use crate::error::Error;
use crate::model::{Case, Model};
use crate::results::Field;
use crate::results::verdict::Verdict;
use crate::units::{Measure, figures};
use crate::warning::Code;

/// How much of its strength a field uses. It grows about in proportion to the load.
pub(super) type Utilisation<'a> = &'a (dyn Fn(&Field) -> f64 + Sync);

impl Findings<'_> {
    /// Whether a sizing has seen enough of this make-up.
    pub fn is_settled(&self) -> bool {
        self.hasty && (self.count(Verdict::Fail) > 0 || self.error.is_some())
    }

    /// Whether to compute a figure that decides nothing.
    pub fn wants_advice(&mut self) -> bool {
        self.abridged |= self.hasty;
        !self.hasty
    }

    fn keep_error<T>(&mut self, case: &Case, outcome: Result<T, Error>) -> Option<T> {
        outcome
            .map_err(|error| {
                self.missing("analysis", &error.to_string()).name += &format!(" of \"{}\"", case.name);
                self.error.get_or_insert(error);
            })
            .ok()
    }

    /// Hands the session a batch of cases to solve in parallel, which the rules then read one by one. A sizing stops at
    /// its first failure, so it takes them as they come.
    pub fn solve_ahead(&self, batch: &[Request]) {
        if !self.hasty {
            self.session.solve_all(batch);
        }
    }

    /// Solves a case, and leaves a refusal to the caller. A pane that snaps through fails.
    pub fn try_analyse(&mut self, model: &Arc<Model>, case: &Case) -> Result<Answer, Error> {
        let answer = self.session.solve(&Request::new(model, case))?;
        if answer.record.snaps_at.is_some() {
            self.rule("stability", false, &format!("the pane snaps through in \"{}\"", case.name));
        }
        let is_perfect_shell = model.is_sensitive(case) && model.is_perfect();
        let factor =
            answer.record.buckling_factors.first().filter(|_| is_perfect_shell && answer.record.snaps_at.is_none());
        if let Some(factor) = factor.filter(|&&factor| factor < LOW_FACTOR) {
            let reason = format!(
                "a perfect pane buckles at {} times \"{}\", and a flawed one sooner; give [analysis] an `imperfection` of \
                 at least {}",
                figures(*factor, 3),
                case.name,
                model.units.length(1.01 * model.least_imperfection())
            );
            self.missing("stability", &reason);
        }
        Ok(answer)
    }

    /// Solves a case that the result does not show as it is.
    pub fn analyse(&mut self, model: &Arc<Model>, case: &Case) -> Option<Answer> {
        if self.is_settled() {
            return None;
        }
        let outcome = self.try_analyse(model, case);
        self.keep_error(case, outcome)
    }

    /// Solves and shows a case, on a model whose first ply is the make-up's `first_ply`, counted from 0.
    pub fn solve(&mut self, model: &Arc<Model>, case: &Case, first_ply: usize) -> Option<&Answer> {
        let mut answer = self.analyse(model, case)?;
        answer.record.first_ply += first_ply;
        answer.record.stress.ply += first_ply;
        if let Some(read) = self.answers.get_mut(READY_ANSWERS..).and_then(<[Answer]>::last_mut) {
            read.field.put_away();
        }
        Some(self.answers.push_mut(answer))
    }

    /// The uniform pressure, of the sign of `case`, at which `utilisation` is 1.
    pub fn resistance(&mut self, model: &Arc<Model>, case: &Case, utilisation: Utilisation<'_>) -> Option<f64> {
        if self.is_settled() || model.is_singular() {
            return None;
        }
        let outcome = self.session.capacity(model, case, utilisation);
        let capacity = self.keep_error(case, outcome)?;
        self.borne_pressure(case, capacity)
    }

    /// As [`Self::resistance`], for a figure that decides nothing and may be left out.
    pub fn resistance_as_advice(
        &mut self,
        model: &Arc<Model>,
        case: &Case,
        utilisation: Utilisation<'_>,
    ) -> Option<f64> {
        if !self.wants_advice() || model.is_singular() || self.error.is_some() {
            return None;
        }
        self.borne_pressure(case, self.session.capacity(model, case, utilisation).ok()?)
    }

    fn borne_pressure(&mut self, case: &Case, Capacity { scale, is_unstable }: Capacity) -> Option<f64> {
        let pressure = scale * case.pressure()?.abs();
        if is_unstable {
            self.warn(Code::NearBuckling.warning(format!(
                "The pane snaps or buckles at {}, before it has used its strength, and so resists no more. That load \
                 has no margin for imperfections.",
                self.units().show(case.pressure()?.signum() * pressure, Measure::Pressure)
            )));
        }
        Some(pressure)
    }
}
