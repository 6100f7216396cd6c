//! Builds the job's own cases.

use super::Model;
use super::air::Air;
use super::case::Case;
use super::creep::{self, Exposure};
use super::load::{Action, BRIEF, Load};
use super::makeup::{Joint, Makeup};
use super::read::{Reader, within};
use crate::error::{Fault, Key, suggest};
use crate::index::PlyId;
use crate::spec::{AnalysisKind, CaseSpec, JobSpec};
use crate::spelling::same_name;
use crate::units::{MONTH, Measure, duration_text};
use crate::warning::Code;

/// Pressing a pane on to its frame takes no longer than this, s.
const LONGEST_FITTING: f64 = 3600.0;
/// Even plain PVB is about this stiff for a minute in a workshop, MPa.
const FITTED_MODULUS: f64 = 1.0;

/// Checks what is written of the cases, which a standard reads too although it does not solve them.
pub(super) fn check(job: &JobSpec, model: &Model) -> Result<(), Fault> {
    let read = &Reader { units: job.units, warnings: Vec::new() };
    for (i, spec) in job.cases.iter().enumerate() {
        let key = Key::root("cases").at(i);
        if job.cases[..i].iter().any(|case| same_name(&case.name, &spec.name)) {
            return Err(key.at("name").fault(format!("two cases are named \"{}\"", spec.name), "rename one"));
        }
        // With no loads of its own, a job may name its design wind in its cases.
        if !job.loads.is_empty() {
            factored(spec, &model.loads, &key.at("factors"))?;
        }
        broken(&spec.broken, model.makeup.plies.len(), &key.at("broken"))?;
        Exposure::read(&spec.temperature, &spec.duration, &key, read)?;
        creep::stated(spec, &model.makeup.joints, &key, read)?;
    }
    Exposure::read(&job.analysis.temperature, &job.analysis.duration, &Key::root("analysis"), read).map(drop)
}

pub(super) fn build(job: &JobSpec, model: &Model, read: &mut Reader) -> Result<Vec<Case>, Fault> {
    let (loads, makeup) = (&model.loads[..], &model.makeup);
    if loads.is_empty() && job.analysis.kind != AnalysisKind::Modal {
        return Err(Key::root("loads").fault("the job has no load", "add [[loads]] with a `pressure`"));
    }
    let together = [CaseSpec {
        name: match loads {
            [] => "unloaded".into(),
            [only] => only.name.clone(),
            _ => "all loads".into(),
        },
        factors: loads.iter().map(|load| (load.name.clone(), 1.0)).collect(),
        ..CaseSpec::default()
    }];
    let specs = if job.cases.is_empty() { &together[..] } else { &job.cases[..] };
    let mut cases: Vec<Case> = Vec::new();
    for (i, spec) in specs.iter().enumerate() {
        let key = if job.cases.is_empty() { Key::root("loads") } else { Key::root("cases").at(i) };
        let mut case = Case {
            name: spec.name.clone(),
            loads: factored(spec, loads, &key.at("factors"))?,
            broken: broken(&spec.broken, makeup.plies.len(), &key.at("broken"))?,
            shear_moduli: Vec::new(),
        };
        creep::choose(&mut case, spec, job, model, &key, read)?;
        if let Some(breakage) = &job.breakage {
            let stated = breakage.duration.as_ref().and(model.settings.breakage);
            let of_case = Exposure::read(&None, &spec.duration.clone().or(job.analysis.duration.clone()), &key, read)?;
            date_loads(&mut case, stated.or(of_case.duration()), read);
        }
        check_climate(&case, makeup, &key, read)?;
        cases.push(case);
    }
    for load in loads.iter().filter(|load| !specs.iter().any(|case| factor(case, load).is_some())) {
        read.warn(Code::UnusedInput.warning(format!(
            "Load \"{}\" is in no case, so it does not act. Add it to a case's `factors`.",
            load.name
        )));
    }
    if model.needs_fitting() && !job.cases.iter().any(|case| model.is_fitting(job, case)) {
        read.warn(Code::AssumedInterlayer.warning(
            "A laminate has more stress while it is being bent cold than once its interlayer has crept. Add a case that has \
             factors = { \"cold bending\" = 1 }, and the `temperature` and `duration` of fitting it, of at most an hour. \
             Give a `shear_modulus` in the other cases, and not in the layer.",
        ));
    }
    Ok(cases)
}

/// Whether a layer states a modulus that is too low for it while it is fitted.
fn is_stated_soft(joint: &Joint) -> bool {
    matches!(joint, Joint::Interlayer { shear_modulus: Some(modulus), .. } if *modulus < FITTED_MODULUS)
}

impl Model {
    /// Whether it is a cold-bent laminate whose interlayer creeps, and so has its greatest stress while it is fitted.
    pub fn needs_fitting(&self) -> bool {
        self.pane.form.is_cold
            && self.makeup.joints.iter().any(|joint| joint.table().is_some() || is_stated_soft(joint))
    }

    /// Whether a case is that of fitting it: all its plies are bent in full, briefly, and at a stated temperature.
    pub fn is_fitting(&self, job: &JobSpec, case: &CaseSpec) -> bool {
        let seconds =
            case.duration.as_ref().and_then(|own| own.value(Measure::Duration, job.units, &Key::default()).ok());
        let is_full = |load: &Load| load.action == Action::ColdBend && factor(case, load) >= Some(1.0);
        seconds.is_some_and(|seconds| seconds <= LONGEST_FITTING)
            && (case.temperature.is_some() || job.analysis.temperature.is_some())
            && case.shear_modulus.is_none()
            && !self.makeup.joints.iter().any(is_stated_soft)
            && case.broken.is_empty()
            && self.loads.iter().any(is_full)
    }
}

/// Gives every load the duration that its probability of breakage is for: its own, the job's, or that of its type.
fn date_loads(case: &mut Case, of_job: Option<f64>, read: &mut Reader) {
    for (_, load) in &mut case.loads {
        load.duration = load.duration.or(of_job);
        let usual = load.usual_duration().min(MONTH);
        if load.duration.is_none() && usual > BRIEF {
            load.duration = Some(usual);
            read.warn(Code::AssumedDuration.warning(format!(
                "The probability of breakage takes load \"{}\" to last {}. Give its `duration` if it does not.",
                load.name,
                duration_text(usual)
            )));
        }
    }
}

/// Cold bending is in every case, whether that names it or not.
fn factor(spec: &CaseSpec, load: &Load) -> Option<f64> {
    spec.factor(&load.name).or((load.action == Action::ColdBend).then_some(1.0))
}

fn factored(spec: &CaseSpec, loads: &[Load], key: &Key) -> Result<Vec<(f64, Load)>, Fault> {
    let names: Vec<_> = loads.iter().map(|load| &load.name).collect();
    if spec.factors.is_empty() && !loads.is_empty() {
        return Err(
            key.fault("the case has no load", format!("name some, as in factors = {{ \"{}\" = 1.0 }}", names[0]))
        );
    }
    for (name, &factor) in &spec.factors {
        if !names.iter().any(|known| same_name(known, name)) {
            return Err(key.at(name).fault(format!("no load is named \"{name}\""), suggest(name, &names)));
        }
        within(factor, -1000.0, 1000.0, &key.at(name), "give a load factor such as 1.4")?;
    }
    let factored = loads.iter().filter_map(|load| Some((factor(spec, load)?, load.clone())));
    Ok(factored.filter(|(factor, _)| *factor != 0.0).collect())
}

fn broken(numbers: &[usize], plies: usize, key: &Key) -> Result<Vec<PlyId>, Fault> {
    if let Some(number) = numbers.iter().find(|n| !(1..=plies).contains(n)) {
        return Err(
            key.fault(format!("there is no ply {number}"), format!("count glass plies from the outside, 1 to {plies}"))
        );
    }
    let broken: Vec<_> = (0..plies).filter(|i| numbers.contains(&(i + 1))).map(PlyId).collect();
    if broken.len() == plies {
        return Err(key.fault("every ply is broken, so nothing carries the load", "leave at least one ply whole"));
    }
    Ok(broken)
}

fn check_climate(case: &Case, makeup: &Makeup, key: &Key, read: &mut Reader) -> Result<(), Fault> {
    let stated = case.actions().any(|(_, action)| matches!(action, Action::Climate { pressure: Some(_), .. }));
    for joint in &makeup.joints {
        let &Joint::Cavity { sealed, .. } = joint else { continue };
        let air = case.climate(sealed);
        if air.temperature < -200.0 || air.pressure < 0.01 {
            return Err(key.fault(
                "the factored climate is colder or thinner than any real air",
                "check the factors on climate loads",
            ));
        }
        if !stated && (sealed.pressure - Air::SEA_LEVEL).abs() > 1e-6 {
            read.warn(Code::AssumedAir.warning(format!(
                "Case \"{}\" gives no air pressure, so the air around the unit is taken to be as it was at sealing. \
                 Add a `climate` load for the site.",
                case.name
            )));
        }
    }
    Ok(())
}
