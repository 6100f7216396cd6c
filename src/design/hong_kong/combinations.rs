//! The job's loads by origin and duration, and their combinations (Table 5.2).

use super::tables::{COMBINATIONS, Term};
use crate::design::brief::{Brief, GUST, origin, wind_of};
use crate::error::{Fault, Key};
use crate::input::spec::Purpose;
use crate::model::{Action, Case, Load, Model, Origin};
use crate::units::DAY;

/// A factored load.
#[derive(Clone, Debug)]
pub(super) struct Factored {
    pub factor: f64,
    pub load: Load,
    pub term: Term,
}

pub(super) type Combination = Vec<Factored>;

/// The loads of each origin, in the order of [`Origin`].
pub(super) struct Loads([Vec<(Load, Term)>; 5]);

fn term(load: &Load, origin: Origin, purpose: Purpose) -> Term {
    let barrier = matches!(purpose, Purpose::Barrier | Purpose::Balustrade);
    match (load.duration, origin) {
        (Some(..=GUST), _) | (None, Origin::Wind) => Term::Short,
        (Some(..=DAY), _) | (None, Origin::Temperature) => Term::Medium,
        (None, Origin::Imposed) if barrier => Term::Short,
        (None, Origin::Imposed)
            if !matches!(purpose, Purpose::Floor | Purpose::Stair | Purpose::Beam | Purpose::Column)
                && !load.name.to_lowercase().contains("snow") =>
        {
            Term::Medium
        }
        _ => Term::Long,
    }
}

pub(super) fn describe(loads: &[Factored]) -> String {
    loads
        .iter()
        .map(|l| if l.factor == 1.0 { l.load.name.clone() } else { format!("{} {}", l.factor, l.load.name) })
        .collect::<Vec<_>>()
        .join(" + ")
}

/// The loads as one case on the whole make-up, with its plies loose.
pub(super) fn case(loads: &[Factored], model: &Model) -> Case {
    let factored = loads.iter().map(|l| (l.factor, l.load.clone())).collect();
    Case {
        name: describe(loads),
        loads: factored,
        broken: Vec::new(),
        shear_moduli: vec![0.0; model.makeup.joints.len()],
    }
}

impl Loads {
    pub fn new(model: &Model, brief: &Brief) -> Result<Self, Fault> {
        let mut sorted = Self(Default::default());
        for (i, load) in model.loads.iter().enumerate().filter(|(_, load)| wind_of(load).is_none()) {
            let cure = "add `type`: \"dead\", \"imposed\", \"water\", \"wind\" or \"temperature\"";
            let origin = origin(load).ok_or_else(|| {
                Key::root("loads")
                    .at(i)
                    .fault(format!("the code factors loads by type, and \"{}\" has none", load.name), cure)
            })?;
            sorted.0[origin as usize].push((load.clone(), term(load, origin, brief.purpose)));
        }
        for (name, pressure) in
            ["wind pressure", "wind suction"].into_iter().zip(brief.wind_range().into_iter().flatten())
        {
            sorted.0[Origin::Wind as usize].push((Load::new(name, Action::Pressure(pressure)), Term::Short));
        }
        if model.pane.tilt != 90.0 && !model.loads.iter().any(|load| matches!(load.action, Action::SelfWeight)) {
            sorted.0[Origin::Dead as usize].push((Load::new("self weight", Action::SelfWeight), Term::Long));
        }
        Ok(sorted)
    }

    pub fn of(&self, origin: Origin) -> &[(Load, Term)] {
        &self.0[origin as usize]
    }

    pub fn all(&self) -> impl Iterator<Item = &(Load, Term)> {
        self.0.iter().flatten()
    }

    /// The sets in which the loads of one origin can act: each alone, all that push, and all that pull. Imposed and
    /// temperature loads also act all together or, being beneficial, not at all.
    fn sets(&self, origin: Origin) -> Vec<Vec<(Load, Term)>> {
        let loads = self.of(origin);
        // Forces in the plane balance only together, as a fin's load does with its reactions.
        let (planar, across): (Vec<_>, Vec<_>) =
            (0..loads.len()).partition(|&i| matches!(loads[i].0.action, Action::InPlane { .. }));
        let way =
            |sign: f64| across.iter().copied().filter(|&i| loads[i].0.push().is_none_or(|p| p * sign > 0.0)).collect();
        let mut sets: Vec<Vec<_>> = across.iter().map(|&i| vec![i]).chain([way(1.0), way(-1.0)]).collect();
        sets.extend((origin != Origin::Wind).then(|| across.clone()));
        sets.push(Vec::new());
        sets.iter_mut().for_each(|set| _ = set.splice(..0, planar.iter().copied()));
        sets.retain(|set| !set.is_empty());
        sets.extend((origin != Origin::Wind).then(Vec::new));
        let fresh = sets.iter().enumerate().filter(|(i, set)| !sets[..*i].contains(set));
        fresh.map(|(_, set)| set.iter().map(|&i| loads[i].clone()).collect()).collect()
    }

    /// Every way in which the loads can act under these factors. Dead loads and water always act.
    pub fn variants(&self, factors: [f64; 5]) -> Vec<Combination> {
        let origins = [Origin::Dead, Origin::Imposed, Origin::Water, Origin::Wind, Origin::Temperature];
        let mut variants = vec![Vec::new()];
        for (origin, factor) in origins.into_iter().zip(factors) {
            let factored = |loads: &[(Load, Term)], factor| -> Combination {
                loads.iter().map(|(load, term)| Factored { factor, load: load.clone(), term: *term }).collect()
            };
            let choices = match origin {
                _ if self.of(origin).is_empty() || factor == 0.0 => continue,
                Origin::Dead if factor != 1.0 => {
                    vec![factored(self.of(origin), factor), factored(self.of(origin), 1.0)]
                }
                Origin::Dead | Origin::Water => vec![factored(self.of(origin), factor)],
                _ => self.sets(origin).iter().map(|set| factored(set, factor)).collect(),
            };
            variants = variants
                .iter()
                .flat_map(|start| choices.iter().map(move |choice| [start.clone(), choice.clone()].concat()))
                .collect();
        }
        variants.retain(|variant| !variant.is_empty());
        variants
    }

    /// The numbers and variants of the combinations that can govern.
    pub fn ultimate(&self) -> Vec<(usize, Vec<Combination>)> {
        let (imposed, wind) = (!self.of(Origin::Imposed).is_empty(), !self.of(Origin::Wind).is_empty());
        let needed = [imposed || !wind, wind, imposed && wind];
        (1..)
            .zip(COMBINATIONS)
            .zip(needed)
            .filter(|entry| entry.1)
            .map(|((number, factors), _)| (number, self.variants(factors)))
            .collect()
    }
}
