//! How plies and lites share a load (5.3.3, 5.3.4), and the stresses and deflection that follow.

use std::collections::HashMap;
use std::sync::Arc;

use super::combinations::{self, Factored, describe};
use super::tables::Term;
use crate::design::findings::Findings;
use crate::design::shape::{is_reversible, with_makeup};
use crate::design::stress::face_stresses;
use crate::model::{Action, Case, GRAVITY, Makeup, Model, Ply};

/// A ply, or a laminate at its equivalent thickness, that is analysed alone.
#[derive(Clone, Debug)]
pub(super) struct Part {
    /// The plies of the make-up that it stands for.
    pub plies: Vec<usize>,
    pub thickness: f64,
    /// Of the loads across the pane.
    pub share: f64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Effect {
    /// For each ply, on its outer and inner face.
    pub stresses: Vec<[f64; 2]>,
    pub deflection: f64,
    /// The parts with the uniform pressure on each, if the loads come to one.
    pub pressures: Option<Vec<(Part, f64)>>,
}

pub(super) struct Sharing {
    model: Arc<Model>,
    /// λ, from a bending test.
    pub composite: Option<f64>,
    /// Stresses and deflection of the cases that have been solved, and their cavity pressures.
    solved: HashMap<String, (Effect, Vec<f64>)>,
}

/// Whether the code's shares hold for a unit: not where a gap exceeds the thicknesses beside it.
pub(super) fn shares_hold(makeup: &Makeup) -> bool {
    let glass = |lite: &std::ops::Range<usize>| makeup.plies[lite.clone()].iter().map(|ply| ply.thickness).sum::<f64>();
    makeup
        .lites()
        .windows(2)
        .all(|pair| makeup.joints[pair[1].start - 1].thickness() <= glass(&pair[0]) + glass(&pair[1]))
}

impl Sharing {
    pub fn new(model: Arc<Model>, composite: Option<f64>) -> Self {
        Self { model, composite, solved: HashMap::new() }
    }

    /// The parts of each lite that has whole glass, with their shares of that lite's load.
    fn lites(&self, composite: Option<f64>, broken: Option<usize>) -> Vec<Vec<Part>> {
        let makeup = &self.model.makeup;
        let of_lite = |lite: std::ops::Range<usize>| {
            let plies: Vec<_> = lite.filter(|&ply| Some(ply) != broken).collect();
            let sum = |power: i32| plies.iter().map(|&ply| makeup.plies[ply].thickness.powi(power)).sum::<f64>();
            match composite.filter(|&lambda| broken.is_none() && plies.len() > 1 && lambda * sum(1).powi(3) > sum(3)) {
                Some(lambda) => vec![Part { thickness: lambda.cbrt() * sum(1), plies, share: 1.0 }],
                None => plies
                    .iter()
                    .map(|&i| Part {
                        plies: vec![i],
                        thickness: makeup.plies[i].thickness,
                        share: makeup.plies[i].thickness.powi(3) / sum(3),
                    })
                    .collect(),
            }
        };
        makeup.lites().into_iter().map(of_lite).filter(|parts| !parts.is_empty()).collect()
    }

    /// Every part with its share of the whole load.
    pub fn parts(&self, composite: Option<f64>, broken: Option<usize>) -> Vec<Part> {
        let lites = self.lites(composite, broken);
        let cube = |parts: &Vec<Part>| parts.iter().map(|part| part.thickness.powi(3)).sum::<f64>();
        let of_lite = |parts: &Vec<Part>| {
            if lites.len() > 1 { 1.25 * cube(parts) / lites.iter().map(cube).sum::<f64>() } else { 1.0 }
        };
        lites
            .iter()
            .flat_map(|parts| parts.iter().map(|part| Part { share: part.share * of_lite(parts), ..part.clone() }))
            .collect()
    }

    pub fn model_of(&self, part: &Part) -> Arc<Model> {
        with_makeup(
            &self.model,
            Makeup {
                plies: vec![Ply { thickness: part.thickness, ..self.model.makeup.plies[part.plies[0]] }],
                joints: Vec::new(),
            },
        )
    }

    fn uniform_pressure(&self, loads: &[Factored]) -> Option<f64> {
        let of = |l: &Factored| match l.load.action {
            Action::Pressure(_) => Some(l.factor * l.load.push()?),
            Action::SelfWeight => Some(l.factor * GRAVITY * self.model.mass() * self.model.pane.gravity().1),
            _ => None,
        };
        loads.iter().map(of).sum()
    }

    /// The effect of loads that act together.
    pub fn effect(&mut self, findings: &mut Findings<'_>, loads: &[Factored], broken: Option<usize>) -> Option<Effect> {
        let makeup = self.model.makeup.clone();
        let name = describe(loads) + &broken.map_or(String::new(), |ply| format!(", ply {} broken", ply + 1));
        // The gas passes on a uniform pressure, but leaves a concentrated load to the lite that it acts on.
        let needs_gas = |l: &Factored| {
            matches!(
                l.load.action,
                Action::Climate { .. } | Action::Patch { .. } | Action::Line { .. } | Action::Varying { .. }
            )
        };
        if !shares_hold(&makeup) || (makeup.lites().len() > 1 && loads.iter().any(needs_gas)) {
            return self.whole_unit(findings, name, loads, broken);
        }
        let parts = self.parts(self.composite.filter(|_| loads.iter().all(|l| l.term == Term::Short)), broken);
        let mut effect = Effect { stresses: vec![[0.0; 2]; makeup.plies.len()], ..Effect::default() };
        let glass = |plies: &[usize]| plies.iter().map(|&ply| makeup.plies[ply].thickness).sum::<f64>();
        for part in &parts {
            let model = self.model_of(part);
            let scale = |l: &Factored| match l.load.action {
                Action::Thermal { .. } | Action::Movement(_) => 1.0,
                Action::InPlane { .. } => part.thickness / parts.iter().map(|part| glass(&part.plies)).sum::<f64>(),
                Action::SelfWeight => part.share * self.model.mass() / model.makeup.mass(0, &model.material),
                _ => part.share,
            };
            let label = match part.plies[..] {
                _ if makeup.plies.len() == 1 => String::new(),
                [ply] => format!("; ply {} alone", ply + 1),
                _ => "; the laminate at t_eq".into(),
            };
            let case = Case {
                name: format!("{name}{label}"),
                loads: loads.iter().map(|l| (l.factor * scale(l), l.load.clone())).collect(),
                broken: Vec::new(),
                shear_moduli: Vec::new(),
            };
            let (alone, _) = self.solve(findings, &model, &case, part.plies[0])?;
            part.plies.iter().for_each(|&ply| effect.stresses[ply] = alone.stresses[0]);
            effect.deflection = effect.deflection.max(alone.deflection);
        }
        effect.pressures = self
            .uniform_pressure(loads)
            .map(|pressure| parts.iter().map(|part| (part.clone(), pressure * part.share)).collect());
        Some(effect)
    }

    /// Where the shares do not serve, the gas law couples the lites, and their plies are loose.
    fn whole_unit(
        &mut self,
        findings: &mut Findings<'_>,
        name: String,
        loads: &[Factored],
        broken: Option<usize>,
    ) -> Option<Effect> {
        let model = Arc::clone(&self.model);
        let case = Case { name, broken: Vec::from_iter(broken), ..combinations::case(loads, &model) };
        let (mut effect, cavities) = self.solve(findings, &model, &case, 0)?;
        effect.pressures = self.uniform_pressure(loads).filter(|_| broken.is_none()).map(|pressure| {
            let sides = [vec![pressure], cavities, vec![0.0]].concat();
            let lites = self.lites(None, None).into_iter().zip(sides.windows(2));
            lites
                .flat_map(|(parts, side)| parts.into_iter().map(move |part| (part.share * (side[0] - side[1]), part)))
                .map(|(load, part)| (part, load))
                .collect()
        });
        Some(effect)
    }

    /// Solves a case once only, however many plies and combinations share it or its mirror image.
    fn solve(
        &mut self,
        findings: &mut Findings<'_>,
        model: &Arc<Model>,
        case: &Case,
        first_ply: usize,
    ) -> Option<(Effect, Vec<f64>)> {
        let single = model.makeup.plies.len() == 1 && is_reversible(model);
        let (thickness, pressure) = (model.makeup.plies[0].thickness, case.pressure().filter(|_| single));
        let key = match pressure {
            Some(pressure) => format!("{thickness} {:.9e}", pressure.abs()),
            None => format!(
                "{thickness} {} {:?} {:?}",
                model.makeup.plies.len(),
                case.broken,
                case.loads.iter().map(|(f, l)| format!("{f:.9e} {:?} {:?}", l.action, l.face)).collect::<Vec<_>>()
            ),
        };
        let flip = |mut effect: Effect| {
            if pressure.is_some_and(|pressure| pressure < 0.0) {
                effect.stresses[0].reverse();
            }
            effect
        };
        if !self.solved.contains_key(&key) {
            let answer = findings.solve(model, case, first_ply)?;
            let effect =
                Effect { stresses: face_stresses(answer), deflection: answer.record.deflection.max, pressures: None };
            self.solved.insert(
                key.clone(),
                (flip(effect), answer.record.cavities.iter().map(|cavity| cavity.overpressure / 1e3).collect()),
            );
        }
        self.solved.get(&key).cloned().map(|(effect, cavities)| (flip(effect), cavities))
    }
}
