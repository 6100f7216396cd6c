//! Checks the description of a job, and converts it into a model.

use super::material::{self, Conventions};
use super::pane::Pane;
use super::read::{Reader, at_most, within};
use super::{Action, Model, Probe, Settings, bend, job_cases, job_loads, job_supports, makeup, outline, restraint};
use crate::error::{Fault, Key};
use crate::spec::{AnalysisKind, AnalysisSpec, JobSpec, ProbeSpec};
use crate::units::Measure;
use crate::warning::Code;

/// The most supports, loads, cases or probes in a job.
const MAX_ITEMS: usize = 1000;

impl Model {
    /// The model with the job's load cases.
    pub fn build(spec: &JobSpec, conventions: &Conventions) -> Result<Self, Fault> {
        let mut model = Self::without_cases(spec, conventions)?;
        let read = &mut Reader { units: spec.units, warnings: std::mem::take(&mut model.warnings) };
        model.cases = job_cases::build(spec, &model, read)?;
        for (i, case) in model.cases.iter().enumerate() {
            model.check_balance(
                case,
                &if spec.cases.is_empty() { Key::root("loads") } else { Key::root("cases").at(i) },
            )?;
        }
        let weighs = model.loads.iter().any(|load| matches!(load.action, Action::SelfWeight));
        if !weighs && model.supports.iter().any(|support| support.block().is_some()) {
            read.warn(Code::UnusedInput.warning(
                "The setting blocks carry no weight, since the job has none. Add a load with self_weight = true.",
            ));
        }
        model.warnings = std::mem::take(&mut read.warnings);
        Ok(model)
    }

    /// The model for a standard to build its own cases on.
    pub fn without_cases(spec: &JobSpec, conventions: &Conventions) -> Result<Self, Fault> {
        let model = Self::to_look_at(spec, conventions)?;
        restraint::check(&model.supports, &model.pane)?;
        job_cases::check(spec, &model)?;
        Ok(model)
    }

    /// A model that need not stand up yet.
    pub fn to_look_at(spec: &JobSpec, conventions: &Conventions) -> Result<Self, Fault> {
        let lists = [
            ("supports", spec.supports.len()),
            ("loads", spec.loads.len()),
            ("cases", spec.cases.len()),
            ("probes", spec.probes.len()),
        ];
        for (name, count) in lists {
            at_most(count, MAX_ITEMS, name, &Key::root(name))?;
        }
        let read = &mut Reader { units: spec.units, warnings: Vec::new() };
        let mut settings = settings(&spec.analysis)?;
        if let Some(breakage) = &spec.breakage {
            let duration = |q| read.ranged(q, Measure::Duration, [0.1, 4e9], &Key::root("breakage").at("duration"));
            settings.breakage = Some(breakage.duration.as_ref().map_or(Ok(3.0), duration)?);
        }
        let material = material::build(&spec.material, conventions.material, read)?;
        let mut pane = outline::build(&spec.pane, read)?;
        let makeup = makeup::build(&spec.layers, &pane, conventions, read)?;
        bend::check_thickness(&pane, &makeup, read)?;
        if let Some(depth) = &spec.analysis.imperfection {
            let key = Key::root("analysis").at("imperfection");
            if settings.kind != AnalysisKind::Nonlinear {
                return Err(key.fault("only a nonlinear analysis follows an imperfection", "remove it, or `kind`"));
            }
            settings.imperfection = Some(read.ranged(depth, Measure::Length, [1e-3, pane.extent() / 50.0], &key)?);
        }
        let supports = job_supports::build(&spec.supports, &mut pane, &makeup, read)?;

        let loads = job_loads::build(&spec.loads, &pane, &makeup, &supports, read)?;
        let probes = spec.probes.iter().enumerate().map(|(i, p)| probe(p, i, &pane, read)).collect::<Result<_, _>>()?;
        let warnings = std::mem::take(&mut read.warnings);
        let title = spec.title.clone();
        Ok(Self {
            title,
            units: spec.units,
            pane,
            material,
            makeup,
            supports,
            loads,
            cases: Vec::new(),
            probes,
            settings,
            warnings,
        })
    }
}

fn settings(spec: &AnalysisSpec) -> Result<Settings, Fault> {
    let key = Key::root("analysis");
    let cure = "give a share, not a percentage: 0.02 is 2 %";
    let tolerance = within(spec.tolerance.unwrap_or(0.02), 1e-4, 0.2, &key.at("tolerance"), cure)?;
    let eigen = matches!(spec.kind, AnalysisKind::Buckling | AnalysisKind::Modal);
    if spec.modes.is_some() && !eigen {
        return Err(key.at("modes").fault("`modes` has no effect here", "set `kind` to \"buckling\" or \"modal\""));
    }
    let modes = spec.modes.unwrap_or(if spec.kind == AnalysisKind::Modal { 6 } else { 3 });
    within(modes as f64, 1.0, 30.0, &key.at("modes"), "ask for a number in that range")?;
    let path = spec.path.unwrap_or(false);
    if path && spec.kind != AnalysisKind::Nonlinear {
        return Err(key.at("path").fault("only a nonlinear analysis has a path", "remove `path` or `kind`"));
    }
    Ok(Settings { kind: spec.kind, tolerance, modes, path, imperfection: None, breakage: None })
}

fn probe(spec: &ProbeSpec, index: usize, pane: &Pane, read: &Reader) -> Result<Probe, Fault> {
    let key = Key::root("probes").at(index).at("at");
    let name = spec.name.clone().unwrap_or_else(|| format!("probe {}", index + 1));
    let at = pane.place(read.point(&spec.at, &key)?, &format!("probe \"{name}\""), &key, read.units)?;
    Ok(Probe { name, at })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::{Source, damage};

    #[test]
    fn damaged_jobs_never_panic() {
        let json = r#"{ "pane": { "polygon": [[0, 0], ["3 ft 2 1/2 in", 0, 0.3], [900, 900]] },
            "layers": [{ "glass": "annealed", "nominal": 6 }],
            "supports": [{ "edges": "all", "kind": "simple" }], "loads": [{ "line": { "from": [400, 100],
            "to": [800, 500], "force": 1 } }] }"#;
        for clean in [
            include_str!("../../examples/canopy.toml"),
            include_str!("../../examples/triple-unit.toml"),
            include_str!("../../validation/jobs/clips.toml"),
            json,
        ] {
            let reads = |seed: &u64| {
                let source = Source::new("job", &String::from_utf8_lossy(&damage(clean.as_bytes(), *seed)));
                source.parse().is_ok_and(|spec| {
                    Model::build(&spec, &Conventions::DEFAULT).map_err(|fault| source.locate(fault)).is_ok()
                })
            };
            assert!((20..1400).contains(&(0..1500).filter(reads).count()));
        }
    }
}
