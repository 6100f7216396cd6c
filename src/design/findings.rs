//! What a standard has found so far, and the analyses that it asks of the engine.

use std::sync::Arc;

use super::brief::{Brief, Input, wind_of};
use super::{Standard, breakage};
use crate::analysis::{self, Answer, Progress};
use crate::error::Error;
use crate::input::spec::JobSpec;
use crate::model::{Action, AnalysisKind, Case, Model, Ply, nominal};
use crate::results::Field;
use crate::results::verdict::{Check, Design, Fact, Verdict};
use crate::units::{Measure, Units, figures};

/// A verdict with the analyses behind it.
pub(crate) struct Judgement {
    pub model: Arc<Model>,
    pub design: Design,
    pub answers: Vec<Answer>,
    pub warnings: Vec<String>,
    /// Whether it meets every check, leaving aside the standard's scope.
    pub suffices: bool,
    /// Whether haste left out a figure that decides nothing.
    pub abridged: bool,
}

pub(super) struct Findings<'a> {
    pub standard: &'static Standard,
    pub model: Arc<Model>,
    pub brief: &'a Brief,
    pub design: Design,
    pub answers: Vec<Answer>,
    warnings: Vec<String>,
    /// The first analysis that gave no answer.
    error: Option<Error>,
    /// Whether something that the pane's safety rests on was not checked.
    unjudged: bool,
    /// The checks of details, which set the overall utilisation only by failing.
    details: Vec<String>,
    hasty: bool,
    abridged: bool,
    progress: Progress<'a>,
}

impl<'a> Findings<'a> {
    pub fn new(
        standard: &'static Standard,
        job: &JobSpec,
        model: Arc<Model>,
        brief: &'a Brief,
        hasty: bool,
        progress: Progress<'a>,
    ) -> Self {
        let mut model = Arc::unwrap_or_clone(model);
        let mut warnings = Vec::new();
        if model.settings.kind != AnalysisKind::Nonlinear || !job.cases.is_empty() {
            warnings.push(
                "A check builds its own nonlinear load cases. The job's [[cases]] and kind of analysis are for \
                 `solve`."
                    .into(),
            );
        }
        if job.analysis.temperature.is_some() || job.analysis.duration.is_some() {
            warnings.push(
                "A check takes temperatures and durations from its standard and the loads. Those of [analysis] are \
                 for `solve`, and are not used."
                    .into(),
            );
        }
        if brief.winds_differ {
            warnings.push(
                "The `wind` of [design] and the job's wind loads are taken as alternatives, and are not added. To add \
                 them, give them all as [[loads]]."
                    .into(),
            );
        }
        model.settings.kind = AnalysisKind::Nonlinear;
        let unread: Vec<_> = brief.given().into_iter().filter(|key| !standard.reads(key)).collect();
        if !unread.is_empty() {
            warnings.push(format!("{} has no use for these keys of [design]: {}.", standard.id, unread.join(", ")));
        }
        let design = Design {
            standard: standard.id.into(),
            title: standard.title.into(),
            passes: false,
            complete: false,
            utilisation: None,
            statement: String::new(),
            wind_basis: standard.wind_basis.into(),
            checks: Vec::new(),
            nominal: Vec::new(),
            design_load: None,
            resistance: None,
            resistance_rectangle: None,
            resistance_true_shape: None,
            facts: Vec::new(),
            assumptions: Vec::new(),
            tried: Vec::new(),
        };
        let mut findings = Self {
            standard,
            model: Arc::new(model),
            brief,
            design,
            answers: Vec::new(),
            warnings,
            error: None,
            unjudged: false,
            details: Vec::new(),
            hasty,
            abridged: false,
            progress,
        };
        findings.name_plies();
        if findings.model.material != standard.conventions.material {
            findings.warn("The job's [material] replaces the standard's constants. That departs from the standard.");
        }
        if findings.model.is_singular() {
            findings.rule("–", "Inside corners", false, "a sharp inside corner has no finite stress; give it a fillet");
        }
        findings
    }

    /// Gives each ply the designation that its thickness is sure to reach.
    fn name_plies(&mut self) {
        let makeup = self.model.makeup.clone();
        for (lite, i) in makeup.lites().into_iter().flat_map(|lite| lite.clone().map(move |i| (lite.len(), i))) {
            let (least, Ply { nominal, thickness, .. }) =
                (|size| (self.standard.conventions.least_thickness)(size, lite > 1), makeup.plies[i]);
            let reached = nominal::designations(least)
                .into_iter()
                .rfind(|&size| least(size).is_some_and(|t| t <= thickness + 0.006));
            self.design.nominal.push(nominal.or(reached).unwrap_or(thickness));
            if nominal.is_none() && reached.and_then(least).is_none_or(|t| t < thickness - 0.02) {
                let thickness = self.units().length(thickness);
                self.warn(&format!(
                    "A ply is analysed as {thickness} thick, as given. The standard expects the least thickness of a \
                     designation: use `nominal`."
                ));
            }
        }
    }

    pub fn units(&self) -> Units {
        self.model.units
    }

    pub fn warn(&mut self, warning: &str) {
        if !self.warnings.iter().any(|known| known == warning) {
            self.warnings.push(warning.into());
        }
    }

    /// Warns that a key of `[design]` is given in vain.
    pub fn idle(&mut self, key: &str) {
        self.warn(&format!("`design.{key}` has no effect on this pane."));
    }

    pub fn assume(&mut self, assumption: &str) {
        if !self.design.assumptions.iter().any(|known| known == assumption) {
            self.design.assumptions.push(assumption.into());
        }
    }

    pub fn fact(&mut self, name: &str, value: impl Into<String>) {
        self.design.facts.push(Fact { name: name.into(), value: value.into() });
    }

    fn record(&mut self, clause: &str, name: &str, verdict: Verdict, detail: &str) -> &mut Check {
        let (clause, name, detail) = (clause.into(), name.into(), detail.into());
        self.design.checks.push_mut(Check {
            clause,
            name,
            demand: None,
            capacity: None,
            unit: String::new(),
            utilisation: None,
            verdict,
            detail,
        })
    }

    /// Checks that a demand is within a capacity.
    pub fn limit(
        &mut self,
        clause: &str,
        name: &str,
        [demand, capacity]: [f64; 2],
        measure: Measure,
        detail: &str,
    ) -> &mut Check {
        let holds = demand <= capacity * (1.0 + 1e-9);
        let check = self.record(clause, name, if holds { Verdict::Pass } else { Verdict::Fail }, detail);
        [check.demand, check.capacity] = [demand, capacity].map(|value| Some(Units::Metric.number(value, measure)));
        check.unit = Units::Metric.unit(measure).0.into();
        check.utilisation = (capacity > 0.0).then(|| demand / capacity);
        check
    }

    /// A limit on something that follows from a computed stress. None passes on a pane with a sharp inside corner.
    pub fn strength(
        &mut self,
        clause: &str,
        name: &str,
        values: [f64; 2],
        measure: Measure,
        detail: &str,
    ) -> &mut Check {
        let (singular, doubt) = (self.model.is_singular(), self.model.settings.tolerance);
        if (1.0 - doubt..=1.0).contains(&(values[0] / values[1])) {
            self.warn(&format!(
                "\"{name}\" holds by less than the tolerance of the analysis. Confirm it with a smaller `tolerance`."
            ));
        }
        let check = self.limit(clause, name, values, measure, detail);
        if singular && check.verdict == Verdict::Pass {
            (check.verdict, check.utilisation, check.detail) =
                (Verdict::NotChecked, None, "the stress at the sharp corner is singular".into());
        }
        check
    }

    /// A limit on a detail, such as a clearance, rather than on the glass under load.
    pub fn detail(&mut self, clause: &str, name: &str, values: [f64; 2], measure: Measure, detail: &str) -> &mut Check {
        self.details.push(name.into());
        self.limit(clause, name, values, measure, detail)
    }

    /// A limit that is shown, but decides nothing.
    pub fn advise(&mut self, clause: &str, name: &str, values: [f64; 2], measure: Measure, detail: &str) {
        self.limit(clause, name, values, measure, detail).verdict = Verdict::Advice;
    }

    /// A remark that decides nothing.
    pub fn note(&mut self, clause: &str, name: &str, detail: &str) {
        self.record(clause, name, Verdict::Advice, detail);
    }

    pub fn rule(&mut self, clause: &str, name: &str, holds: bool, detail: &str) {
        self.record(clause, name, if holds { Verdict::Pass } else { Verdict::Fail }, detail);
    }

    /// A limit of what the standard covers.
    pub fn scope(&mut self, clause: &str, name: &str, holds: bool, detail: &str) {
        self.record(clause, name, if holds { Verdict::Pass } else { Verdict::OutOfScope }, detail);
    }

    /// A detail that lacks its input.
    pub fn missing(&mut self, clause: &str, name: &str, reason: &str) -> &mut Check {
        self.record(clause, name, Verdict::NotChecked, reason)
    }

    /// A check without which the pane cannot pass.
    pub fn cannot_judge(&mut self, clause: &str, name: &str, reason: &str) {
        self.unjudged = true;
        self.missing(clause, name, reason);
    }

    /// The value of an input. Without it, the check is listed as not made.
    pub fn need(&mut self, clause: &str, name: &str, input: Input) -> Option<f64> {
        self.brief.get(input).or_else(|| {
            self.missing(clause, name, &format!("add `{}`", input.key()));
            None
        })
    }

    /// Checks that an input is at least what is required.
    pub fn at_least(&mut self, clause: &str, name: &str, required: f64, input: Input, detail: &str) {
        self.against_input(clause, name, required, input, detail, |given| [required, given]);
    }

    /// Checks that an input is at most what is allowed.
    pub fn at_most(&mut self, clause: &str, name: &str, allowed: f64, input: Input, detail: &str) {
        self.against_input(clause, name, allowed, input, detail, |given| [given, allowed]);
    }

    fn against_input(
        &mut self,
        clause: &str,
        name: &str,
        bound: f64,
        input: Input,
        detail: &str,
        pair: impl Fn(f64) -> [f64; 2],
    ) {
        let bound = self.units().show(bound, input.measure());
        match self.brief.get(input) {
            Some(given) => self.detail(clause, name, pair(given), input.measure(), detail),
            None => self.missing(clause, name, &format!("add `{}`; the limit is {bound}: {detail}", input.key())),
        };
    }

    /// Lists the job's loads that a standard for wind and weight has no rule for.
    pub fn refuse_other_loads(&mut self) {
        let model = Arc::clone(&self.model);
        for load in model
            .loads
            .iter()
            .filter(|load| wind_of(load).is_none() && !load.is_nil() && !matches!(load.action, Action::SelfWeight))
        {
            let reason = "the method has no rule for it; if it is a uniform gust of 3 s, give it type = \"wind\", or \
                          else judge it with `solve` and remove it here";
            self.cannot_judge("–", &format!("Load \"{}\"", load.name), reason);
        }
    }

    fn count(&self, verdict: Verdict) -> usize {
        self.design.checks.iter().filter(|check| check.verdict == verdict).count()
    }

    /// Whether a sizing has seen enough of this make-up.
    pub fn is_settled(&self) -> bool {
        self.hasty && (self.count(Verdict::Fail) > 0 || self.error.is_some())
    }

    fn keep_error<T>(&mut self, name: &str, outcome: Result<T, Error>) -> Option<T> {
        outcome
            .map_err(|error| {
                self.cannot_judge("–", &format!("Analysis of \"{name}\""), &error.to_string());
                self.error.get_or_insert(error);
            })
            .ok()
    }

    /// Solves a case on a model whose first ply is the make-up's `first_ply`, counted from 0.
    pub fn try_solve(&mut self, model: &Arc<Model>, case: &Case, first_ply: usize) -> Result<&Answer, Error> {
        let mut answer = breakage::solve_case(model, case, self.progress)?;
        answer.record.first_ply += first_ply;
        answer.record.stress.ply += first_ply;
        if answer.record.snaps_at.is_some() {
            self.rule("–", "Stability", false, &format!("the pane snaps through in \"{}\"", case.name));
        }
        Ok(self.answers.push_mut(answer))
    }

    /// As [`Self::try_solve`]. A refusal is recorded, and so is never lost.
    pub fn solve(&mut self, model: &Arc<Model>, case: &Case, first_ply: usize) -> Option<&Answer> {
        if self.is_settled() {
            return None;
        }
        let outcome = self.try_solve(model, case, first_ply).map(drop);
        self.keep_error(&case.name, outcome).and(self.answers.last())
    }

    /// The uniform pressure, of the sign of `case`, at which `utilisation` is 1.
    pub fn resistance(
        &mut self,
        model: &Arc<Model>,
        case: &Case,
        utilisation: &(dyn Fn(&Field) -> f64 + Sync),
    ) -> Option<f64> {
        if self.is_settled() || model.is_singular() {
            return None;
        }
        let outcome = analysis::capacity(model, case, utilisation, self.progress);
        Some(self.keep_error(&case.name, outcome)?.0 * case.pressure()?.abs())
    }

    /// As [`Self::resistance`], for a figure that decides nothing and may be left out.
    pub fn resistance_for_information(
        &mut self,
        model: &Arc<Model>,
        case: &Case,
        utilisation: &(dyn Fn(&Field) -> f64 + Sync),
    ) -> Option<f64> {
        self.abridged |= self.hasty;
        let wanted = !self.hasty && !model.is_singular() && self.error.is_none();
        Some(
            wanted.then(|| analysis::capacity(model, case, utilisation, self.progress))?.ok()?.0
                * case.pressure()?.abs(),
        )
    }

    pub fn conclude(mut self) -> Result<Judgement, Error> {
        let [failed, outside, unchecked] =
            [Verdict::Fail, Verdict::OutOfScope, Verdict::NotChecked].map(|verdict| self.count(verdict));
        if let Some(error) = self.error.take().filter(|_| failed == 0) {
            return Err(error);
        }
        if self.model.supports.iter().filter_map(|s| s.fixing()).any(|fixing| fixing.hole.is_some()) {
            self.assume(
                "Stress at the rim of a fixing's hole is raised by 6.4 %, and in proportion for holes under three \
                 thicknesses wide, because plate theory reads low there.",
            );
        }
        let unasked = self.brief.unasked().map(|input| input.key().trim_start_matches("design."));
        for key in unasked.filter(|key| self.standard.reads(key) && self.error.is_none()).collect::<Vec<_>>() {
            self.idle(key);
        }
        let Self { mut design, model, answers, warnings, unjudged, standard, details, abridged, .. } = self;
        let suffices = failed == 0 && !unjudged;
        let counted = design.checks.iter().filter(|check| {
            check.verdict == Verdict::Fail || (check.verdict == Verdict::Pass && !details.contains(&check.name))
        });
        design.utilisation = counted.filter_map(|check| check.utilisation).reduce(f64::max);
        (design.passes, design.complete) = (suffices && outside == 0, unchecked == 0);
        let names = |verdict| {
            design
                .checks
                .iter()
                .filter(|c| c.verdict == verdict)
                .map(|c| c.name.as_str())
                .collect::<Vec<_>>()
                .join("; ")
        };
        let beyond = format!(
            "Outside the scope of {} ({}), so no conformity can be stated.",
            standard.title,
            names(Verdict::OutOfScope)
        );
        design.statement = match (failed, outside) {
            (1.., 0) => format!("Does not meet {}. It fails: {}.", standard.title, names(Verdict::Fail)),
            (1.., _) => format!("{beyond} It also fails: {}.", names(Verdict::Fail)),
            (0, _) if unjudged => format!("Cannot be judged by {}: see what was not checked.", standard.title),
            (0, 1..) => format!("{beyond} By analysis alone it meets the other checks."),
            (0, 0) if unchecked > 0 => {
                format!("Conforms to {} in every check that was made; {unchecked} could not be made.", standard.title)
            }
            (0, 0) => format!("Conforms to {}.", standard.title),
        };
        Ok(Judgement { model, design, answers, warnings, suffices, abridged })
    }
}

/// A number inside a formula.
pub(super) fn n(value: f64) -> String {
    figures(value, 4)
}

/// A pressure as results hold it.
pub(super) fn kpa(pressure: f64) -> f64 {
    Units::Metric.number(pressure, Measure::Pressure)
}
