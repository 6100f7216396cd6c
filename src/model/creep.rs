//! Chooses the stiffness with which the interlayers meet each load of a case.

use super::Model;
use super::case::Case;
use super::interlayer::{CREPT, ModulusTable};
use super::load::{Action, BRIEF, Load};
use super::makeup::Joint;
use super::read::Reader;
use crate::error::{Fault, Key};
use crate::spec::{AnalysisKind, CaseSpec, JobSpec, Quantity};
use crate::units::{DAY, Measure, duration_text};
use crate::warning::Code;

/// The temperature of an interlayer in the sun, which is assumed where the job gives none, °C.
const HOT: f64 = 50.0;
/// A table speaks for permanent loads if it reaches a year.
const LASTING: f64 = 365.0 * DAY;

/// A value that the job gives, and its place.
#[derive(Clone)]
struct Given {
    value: f64,
    key: Key,
}

fn given(quantity: &Option<Quantity>, measure: Measure, key: Key, read: &Reader) -> Result<Option<Given>, Fault> {
    let value = quantity.as_ref().map(|quantity| read.any(quantity, measure, &key)).transpose()?;
    Ok(value.map(|value| Given { value, key }))
}

/// The temperature and the duration of `[analysis]`, or of a case.
pub(super) struct Exposure {
    temperature: Option<Given>,
    duration: Option<Given>,
}

impl Exposure {
    pub fn read(
        temperature: &Option<Quantity>,
        duration: &Option<Quantity>,
        key: &Key,
        read: &Reader,
    ) -> Result<Self, Fault> {
        Ok(Self {
            temperature: given(temperature, Measure::Temperature, key.at("temperature"), read)?,
            duration: given(duration, Measure::Duration, key.at("duration"), read)?,
        })
    }

    pub fn duration(&self) -> Option<f64> {
        self.duration.as_ref().map(|given| given.value)
    }
}

/// The modulus that a case gives to each joint itself, if it does.
pub(super) fn stated(spec: &CaseSpec, joints: &[Joint], key: &Key, read: &Reader) -> Result<Option<Vec<f64>>, Fault> {
    let Some(values) = &spec.shear_modulus else { return Ok(None) };
    let (key, count) = (key.at("shear_modulus"), joints.iter().filter(|joint| !joint.is_cavity()).count());
    if count == 0 || ![1, count].contains(&values.0.len()) {
        let cause = format!("`shear_modulus` has {} values, and the pane has {count} interlayers", values.0.len());
        return Err(key.fault(cause, "give one value for them all, or one for each from the outside"));
    }
    let mut values = values.0.iter().cycle();
    let modulus = |joint: &Joint| {
        let value = if joint.is_cavity() { None } else { values.next() };
        value.map_or(Ok(0.0), |value| read.ranged(value, Measure::Stress, [0.0, 1e5], &key))
    };
    joints.iter().map(modulus).collect::<Result<_, _>>().map(Some)
}

/// Reads the tables at one temperature.
struct Chooser<'a> {
    joints: &'a [Joint],
    temperature: Option<&'a Given>,
}

impl Chooser<'_> {
    /// The modulus of each joint under a load that lasts as is `given`, or else for the `usual` time.
    fn moduli(&self, given: Option<&Given>, usual: f64, read: &mut Reader) -> Result<Vec<f64>, Fault> {
        let mut moduli = Vec::new();
        for joint in self.joints {
            moduli.push(match joint.table() {
                Some(table) => self.look_up(&table, given, usual, read)?,
                None => joint.gust_modulus().unwrap_or(0.0),
            });
        }
        Ok(moduli)
    }

    fn look_up(
        &self,
        table: &ModulusTable,
        given: Option<&Given>,
        usual: f64,
        read: &mut Reader,
    ) -> Result<f64, Fault> {
        let (units, ends) = (read.units, |knots: &[f64]| [knots[0], knots[knots.len() - 1]]);
        let within = |given: &Given, [low, high]: [f64; 2], measure| {
            if (low - 1e-7..=high + 1e-7).contains(&given.value) {
                return Ok(given.value);
            }
            let [value, low, high] = [given.value, low, high].map(|v| units.show(v, measure));
            let cause = format!("the interlayer table runs from {low} to {high}, and is not extrapolated to {value}");
            Err(given.key.fault(
                cause,
                "give a `temperature` and a `duration` within it, or a `shear_modulus` from the maker's data",
            ))
        };
        let assumed = Given { value: HOT, key: Key::root("layers") };
        let at = within(self.temperature.unwrap_or(&assumed), ends(&table.temperatures), Measure::Temperature)?;
        let [shortest, longest] = ends(&table.durations);
        let lasts = match given {
            Some(given) => within(given, [shortest, longest], Measure::Duration)?,
            None => usual.clamp(shortest, longest.max(LASTING)),
        };
        Ok(table.at(at, lasts).unwrap_or_else(|| {
            read.warn(Code::AssumedInterlayer.warning(format!(
                "The interlayer's table has no value for {} at {}, so the plies are then taken as loose.",
                duration_text(lasts),
                units.show(at, Measure::Temperature)
            )));
            CREPT
        }))
    }
}

/// Gives a case, and each of its loads, its moduli. `key` is the case's place in the job.
pub(super) fn choose(
    case: &mut Case,
    spec: &CaseSpec,
    job: &JobSpec,
    model: &Model,
    key: &Key,
    read: &mut Reader,
) -> Result<(), Fault> {
    let (joints, analysis) = (&model.makeup.joints[..], &job.analysis);
    let own = Exposure::read(&spec.temperature, &spec.duration, key, read)?;
    let shared = Exposure::read(&analysis.temperature, &analysis.duration, &Key::root("analysis"), read)?;
    let chooser = Chooser { joints, temperature: own.temperature.as_ref().or(shared.temperature.as_ref()) };
    let stated = stated(spec, joints, key, read)?;
    if stated.is_some() || joints.iter().all(|joint| joint.table().is_none()) {
        let (temperature, duration) = match stated {
            Some(_) => (own.temperature.is_some(), own.duration()),
            None => (chooser.temperature.is_some(), own.duration().or(shared.duration())),
        };
        if temperature || (duration.is_some() && job.breakage.is_none()) {
            read.warn(Code::UnusedInput.warning(
                "`temperature` and `duration` have no effect here: they only choose an interlayer's modulus from the \
                 table.",
            ));
        }
        case.shear_moduli = stated.unwrap_or_else(|| model.makeup.gust_moduli());
        return Ok(());
    }
    let mut assumptions = Vec::new();
    for (_, load) in &mut case.loads {
        let index = model.loads.iter().position(|known| known.name == load.name).unwrap_or(0);
        let of_load = load.duration.map(|value| Given { value, key: Key::root("loads").at(index).at("duration") });
        let duration = own.duration.as_ref().or(of_load.as_ref());
        let duration = duration.or(shared.duration.as_ref().filter(|_| load.action != Action::ColdBend));
        load.shear_moduli = Some(chooser.moduli(duration, load.usual_duration(), read)?);
        match duration {
            None if load.action == Action::ColdBend => {}
            None => assumptions.push(lasting_text(load)),
            Some(short) if own.duration.is_none() && of_load.is_none() => doubt(load, short.value, read),
            Some(_) => {}
        }
    }
    keep_balanced(case, model);
    case.shear_moduli = match case.stages().last() {
        Some(last) if model.settings.kind != AnalysisKind::Modal => last.to_vec(),
        _ => chooser.moduli(None, BRIEF, read)?,
    };
    if chooser.temperature.is_none() {
        assumptions.insert(0, format!("the interlayer to be at {}", read.units.show(HOT, Measure::Temperature)));
    }
    if !assumptions.is_empty() {
        read.warn(Code::AssumedInterlayer.warning(format!(
            "Case \"{}\" takes {}. State `temperature` and each load's `duration`, or `shear_modulus`.",
            case.name,
            assumptions.join(", and ")
        )));
    }
    Ok(())
}

fn lasting_text(load: &Load) -> String {
    match load.usual_duration() {
        f64::INFINITY => format!("\"{}\" to be permanent", load.name),
        usual => format!("\"{}\" to last {}", load.name, duration_text(usual)),
    }
}

/// Warns where the `duration` of `[analysis]` makes a lasting load brief.
fn doubt(load: &Load, duration: f64, read: &mut Reader) {
    if load.usual_duration() > DAY && duration < DAY {
        read.warn(Code::DoubtfulInput.warning(format!(
            "Load \"{}\" is taken to last only {}, as [analysis] says. Give it its own `duration` if it stays.",
            load.name,
            duration_text(duration)
        )));
    }
}

/// Forces in the plane that balance each other must be applied together, so they all last as the longest does.
fn keep_balanced(case: &mut Case, model: &Model) {
    let is_in_plane = |load: &Load| matches!(load.action, Action::InPlane { .. });
    let balances = |moduli: &[f64]| {
        let loads = case.loads.iter().filter(|(_, load)| case.moduli_under(load) == moduli).cloned().collect();
        model.check_balance(&Case { loads, ..case.clone() }, &Key::default()).is_ok()
    };
    if let Some(longest) = case.stages().into_iter().find(|moduli| !balances(moduli)).map(<[f64]>::to_vec) {
        for (_, load) in case.loads.iter_mut().filter(|(_, load)| is_in_plane(load)) {
            if load.shear_moduli.as_ref().is_some_and(|own| *own > longest) {
                load.shear_moduli = Some(longest.clone());
            }
        }
    }
}
