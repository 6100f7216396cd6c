//! The rules of design standards. The engine knows none of them: a standard asks it for results, and returns checks.

pub(crate) mod astm;
pub(crate) mod breakage;
mod brief;
pub(crate) mod deflection_formula;
pub(crate) mod drs;
mod findings;
pub(crate) mod hong_kong;
pub(crate) mod new_zealand;
mod shape;
mod sizing;
mod stress;
pub(crate) mod trade;

use std::sync::Arc;

pub(crate) use brief::Brief;
pub(crate) use findings::Judgement;
pub(crate) use shape::Frame;
pub(crate) use sizing::size;

use crate::analysis::Progress;
use crate::error::{Error, Fault, Key, suggest};
use crate::input::spec::JobSpec;
use crate::input::word;
use crate::model::{Conventions, Makeup, Model};
use findings::Findings;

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

pub(crate) struct Standard {
    /// Its name in a job.
    pub id: &'static str,
    pub title: &'static str,
    pub wind_basis: &'static str,
    pub conventions: Conventions,
    /// The keys of `[design]` that it reads, beside `standard` and `wind`.
    keys: &'static [&'static str],
    /// Whether a sizing may offer this make-up.
    offers: fn(&Makeup) -> bool,
    /// Whether a thicker make-up passes wherever a thinner one does, so that a sizing may skip some.
    monotonic: bool,
    judge: fn(&mut Findings<'_>) -> Result<(), Fault>,
}

pub(crate) const STANDARDS: [&Standard; 6] =
    [&astm::E2461, &astm::E1300, &hong_kong::STANDARD, &new_zealand::STANDARD, &drs::RWANDA, &drs::INDIA];

impl Standard {
    /// The standard that a job names, if it names one.
    pub fn of(spec: &JobSpec) -> Result<Option<&'static Self>, Fault> {
        let Some(name) = spec.design.as_ref().and_then(|design| design.standard.as_ref()) else { return Ok(None) };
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

    /// Whether it has a use for a key of `[design]`, given as `key` or `table.key`.
    fn reads(&self, key: &str) -> bool {
        let covers =
            |known: &&str| key.strip_prefix(*known).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'));
        ["standard", "wind"].iter().chain(self.keys).any(covers)
    }

    /// With `hasty`, the judgement stops at the first failure, and is only good for saying so.
    fn judge(&'static self, spec: &JobSpec, hasty: bool, progress: Progress<'_>) -> Result<Judgement, Halt> {
        let model = Arc::new(Model::without_cases(spec, &self.conventions)?);
        let brief = Brief::read(spec, &model)?;
        let mut findings = Findings::new(self, spec, model, &brief, hasty, progress);
        (self.judge)(&mut findings)?;
        findings.conclude().map_err(Halt::Engine)
    }
}

pub(crate) fn check(spec: &JobSpec, progress: Progress<'_>) -> Result<Judgement, Halt> {
    Standard::required(spec)?.judge(spec, false, progress)
}
