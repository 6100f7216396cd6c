//! The list of standards, and the steps by which any of them judges a job.

use super::brief::Brief;
use super::conclusion::{Judgement, apply_general_rules, conclude};
use super::findings::Findings;
use super::ledger::Ledger;
use super::standard::Standard;
use super::subject::subject;
use super::{astm, drs, hong_kong, limits, new_zealand};
use crate::analysis::Session;
use crate::error::{Error, Fault, Key, suggest};
use crate::spec::JobSpec;
use crate::spelling::word;

/// Why a standard gives no verdict.
pub(crate) enum Halt {
    Input(Fault),
    Engine(Error),
}

impl From<Fault> for Halt {
    fn from(fault: Fault) -> Self {
        Self::Input(fault)
    }
}

pub(crate) const STANDARDS: [&Standard; 7] = [
    &astm::E2461,
    &astm::E1300,
    &hong_kong::STANDARD,
    &new_zealand::STANDARD,
    &drs::RWANDA,
    &drs::INDIA,
    &limits::STANDARD,
];

impl Standard {
    /// The standard that a job names, if it names one.
    pub fn of(spec: &JobSpec) -> Result<Option<&'static Self>, Fault> {
        let Some(name) = spec.standard() else { return Ok(None) };
        let unknown = || {
            Key::root("design")
                .at("standard")
                .fault(format!("unknown standard \"{name}\""), suggest(name, &STANDARDS.map(|s| s.id)))
        };
        STANDARDS.into_iter().find(|standard| standard.id == word(name)).map(Some).ok_or_else(unknown)
    }

    pub fn required(spec: &JobSpec) -> Result<&'static Self, Fault> {
        let cure = format!("add [design] with `wind`, and `standard` as one of {}", STANDARDS.map(|s| s.id).join(", "));
        Self::of(spec)?.ok_or_else(|| Key::root("design").fault("the job names no standard", cure))
    }

    /// The published standards, and the engineer's own limits if the job states any.
    pub fn to_compare(spec: &JobSpec) -> Vec<&'static Self> {
        STANDARDS.into_iter().filter(|standard| standard.is_published || limits::are_stated(spec)).collect()
    }

    /// With `hasty`, the judgement stops at the first failure, and is only good for saying so.
    pub(super) fn judge(&self, spec: &JobSpec, hasty: bool, session: &Session) -> Result<Judgement, Halt> {
        let model = if self.is_published { subject(spec, &self.conventions)? } else { limits::subject(spec)? };
        let brief = Brief::read(spec, &model)?;
        let mut findings = Findings::new(spec, model, &brief, Ledger::new(self.ledger), session);
        findings.hasty = hasty;
        apply_general_rules(&mut findings, self);
        if self.covers(&findings.model) {
            (self.judge)(&mut findings)?;
        }
        conclude(findings, self).map_err(Halt::Engine)
    }
}

pub(crate) fn check(spec: &JobSpec, session: &Session) -> Result<Judgement, Halt> {
    Standard::required(spec)?.judge(spec, false, session)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::Source;
    use crate::results::verdict::Verdict;

    const JOB: &str = "pane.rectangle = { width = 1500, height = 1200 }
        layers = [{ glass = 'annealed', nominal = 10 }]
        supports = [{ edges = 'all', kind = 'simple' }]
        design.wind = 1";

    #[test]
    fn every_ledger_reads_and_names_only_known_circumstances() {
        let (spec, session) = (Source::new("job", JOB).parse().unwrap(), Session::default());
        let model = subject(&spec, &crate::model::Conventions::DEFAULT).ok().unwrap();
        let brief = Brief::read(&spec, &model).ok().unwrap();
        for standard in STANDARDS {
            let findings = Findings::new(&spec, model.clone(), &brief, Ledger::new(standard.ledger), &session);
            let rules = findings.ledger.rules();
            for (i, rule) in rules.iter().enumerate() {
                assert!(rules[..i].iter().all(|other| other.id != rule.id), "{} twice in {}", rule.id, standard.id);
                rule.circumstances().for_each(|word| _ = findings.is(word));
            }
        }
    }

    #[test]
    fn a_standard_that_objects_to_nothing_passes_nothing() {
        let (spec, session) = (Source::new("job", JOB).parse().unwrap(), Session::default());
        for standard in STANDARDS.into_iter().filter(|standard| standard.is_published) {
            let idle = Standard { judge: |_| Ok(()), ..*standard };
            let design = idle.judge(&spec, false, &session).ok().unwrap().design;
            assert!(!design.passes && design.checks.iter().all(|check| check.verdict == Verdict::NotChecked));
            for input in ["support \"support 1\"", "ply 1", "`design.wind`"] {
                assert!(design.statement.contains(&format!("No rule for {input}")), "{}", design.statement);
            }
            assert!(design.checks.iter().filter(|check| check.rule != "every-input").count() > 2);
        }
    }
}
