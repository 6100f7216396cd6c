//! The stresses and deflections that follow from the sharing of a load between plies and lites (5.3.3, 5.3.4).

use std::sync::Arc;

use super::part_case::{PartCase, act_alike};
use super::parts::{self, CLIMATE, Part, shares_hold, shares_may_hold};
use super::sag::Sag;
use super::whole_pane::{assemble, remove_climate};
use crate::analysis::{Answer, Request};
use crate::design::combinations::{self, Factored, describe};
use crate::design::findings::Findings;
use crate::design::loads::{Term, mean_pressure};
use crate::design::stress::face_stresses;
use crate::index::PlyId;
use crate::model::{Action, Case, Face, GRAVITY, Load, Model, Support};

#[derive(Clone, Debug, Default)]
pub(super) struct Effect {
    /// For each ply, on its outer and inner face.
    pub stresses: Vec<[f64; 2]>,
    pub sag: Sag,
    /// The parts, with the mean pressure on each. Line and patch loads are not in it.
    pub pressures: Vec<(Part, f64)>,
}

/// A part that has been solved alone.
struct Solved {
    case: PartCase,
    answer: Answer,
    stresses: [f64; 2],
    sag: Sag,
}

/// Loads that act together, and the ply that is broken meanwhile.
#[derive(Clone)]
pub(super) struct Group {
    pub loads: Vec<Factored>,
    pub broken: Option<usize>,
}

impl Group {
    fn is_short(&self) -> bool {
        self.loads.iter().all(|l| l.term == Term::Short)
    }

    fn factored(&self) -> impl ExactSizeIterator<Item = (f64, &Load)> {
        self.loads.iter().map(|l| (l.factor, &l.load))
    }
}

/// The analyses that the effect of a group needs.
struct Analyses {
    name: String,
    /// The parts under their shares, and the factor for climate on those, where the shares may hold.
    by_shares: Option<(Vec<Part>, f64, Vec<PartCase>)>,
    /// The whole make-up, with its plies loose and any lites coupled by the gas. Its loads are raised by the factor for
    /// climate.
    whole: Option<(Vec<Factored>, f64, Request)>,
}

pub(super) struct Sharing {
    pub model: Arc<Model>,
    /// What the names of its cases and checks end in.
    pub label: &'static str,
    /// λ, from a bending test.
    pub composite: Option<f64>,
    effects: Vec<(Group, Effect)>,
    solved: Vec<Solved>,
}

impl Sharing {
    pub fn new(model: Arc<Model>, label: &'static str, composite: Option<f64>) -> Self {
        Self { model, label, composite, effects: Vec::new(), solved: Vec::new() }
    }

    pub fn explain(&self, findings: &mut Findings<'_>) {
        findings.take_cavities("unit-shares");
        if findings.is("unit") && !shares_may_hold(&self.model.makeup) {
            findings.assume(
                "The gap exceeds the glass beside it, so the shares of 5.3.4 are not valid. The unit is analysed \
                 whole, with the gas law, under 1.25 times its loads. Reactions leave that factor out.",
            );
        } else if findings.is("unit") {
            findings.assume(
                "Each ply is analysed alone under 1.25 times its share of the load (5.3.3, 5.3.4). Reactions leave that \
                 factor out. Under a climate or a load that is not uniform, on a line or a pad, or with a gap near the limit of those \
                 shares, the unit is also analysed with the gas law.",
            );
        } else if findings.is("laminate") {
            findings.assume("Each ply is analysed alone under its share of the load (5.3.3).");
        }
        if findings.is("shell") && self.model.makeup.plies.len() > 1 {
            findings.assume("Curved plies do not share a load by the cubes of their thicknesses, so they are also analysed together.");
        }
        if findings.is("shell") && findings.is("unit") && !self.model.has_climate() && self.label.is_empty() {
            findings.missing(
                "unit-shares",
                "the 25 % for climate is far too little for curved lites; add a `climate` load",
            );
        }
        if findings.is("laminate") && findings.is("bolted") {
            findings
                .assume("A fixing bears on one ply for all, so the plies are also analysed together, with no bond.");
        }
    }

    /// The parts, and the factor for climate on their loads.
    pub fn parts(&self, composite: Option<f64>, broken: Option<usize>) -> (Vec<Part>, f64) {
        let lites = parts::by_lite(&self.model.makeup, composite, broken);
        (lites.concat(), if lites.len() > 1 { CLIMATE } else { 1.0 })
    }

    /// The mean pressure that these loads put on one face, positive inwards.
    fn pressure_on(&self, face: Face, loads: &[Factored]) -> f64 {
        let of = |l: &Factored| Some(l.factor * l.load.sense() * mean_pressure(&l.load, &self.model.pane)?);
        loads.iter().filter(|l| l.load.face == face).filter_map(of).sum()
    }

    /// The factored weight of these plies across the pane, as a pressure.
    fn weight_of(&self, plies: impl Iterator<Item = usize>, loads: &[Factored]) -> f64 {
        let factor: f64 = loads.iter().filter(|l| matches!(l.load.action, Action::SelfWeight)).map(|l| l.factor).sum();
        let mass: f64 = plies.map(|ply| self.model.makeup.mass(ply, &self.model.material)).sum();
        factor * GRAVITY * mass * self.model.pane.gravity().1
    }

    fn analyses(&self, group: &Group) -> Analyses {
        let (Group { loads, broken }, model) = (group, &self.model);
        let name =
            describe(loads) + &broken.map_or(String::new(), |ply| format!(", ply {} broken", ply + 1)) + self.label;
        let (parts, climate) = self.parts(self.composite.filter(|_| group.is_short()), *broken);
        // The gas passes on a uniform pressure, but leaves a concentrated load to the lite that it acts on.
        let needs_gas = |l: &Factored| {
            matches!(
                l.load.action,
                Action::Climate { .. } | Action::Patch { .. } | Action::Line { .. } | Action::Varying { .. }
            )
        };
        // Nor do the shares hold where a line or a pad props one lite and not the other.
        let props_one =
            |support: &Support| support.hold().is_none() && support.fixing().is_none_or(|f| f.hole.is_none());
        let (is_unit, is_propped) = (climate > 1.0, model.cross_supports().any(props_one));
        // A disc or a cone passes the load of all the plies through one of them.
        let is_drilled = model.cross_supports().filter_map(Support::fixing).any(|fixing| fixing.hole.is_some());
        let is_shared = parts.len() > model.makeup.lites().len() || model.supports.iter().any(Support::is_lopsided);
        let is_gripped = is_drilled && model.makeup.plies.len() > 1 && is_shared;
        let by_shares = (!is_unit || shares_may_hold(&model.makeup)).then(|| {
            let cases = PartCase::all(model, &name, loads, &parts, climate);
            (parts, climate, cases)
        });
        let by_gas_law = is_unit && (is_propped || loads.iter().any(needs_gas) || !shares_hold(&model.makeup));
        // A shell's stiffness does not go as the cube of its thickness.
        let is_shell = model.pane.form.is_shell() && model.makeup.plies.len() > 1;
        let whole = (by_gas_law || is_gripped || is_shell).then(|| {
            let raise = |l: &Factored| match l.load.action {
                Action::Climate { .. } => l.clone(),
                _ => Factored { factor: climate * l.factor, ..l.clone() },
            };
            let loads: Vec<_> = loads.iter().map(raise).collect();
            let name = format!("{name}, {}", if is_unit { "by the gas law" } else { "plies together" });
            let case = Case { name, broken: Vec::from_iter(broken.map(PlyId)), ..combinations::case(&loads, model) };
            (loads, climate, Request::new(model, &case))
        });
        Analyses { name, by_shares, whole }
    }

    /// Has all the analyses that these groups need solved as one batch.
    pub fn solve_ahead(&self, findings: &Findings<'_>, groups: impl IntoIterator<Item = Group>) {
        let (mut known, mut batch): (Vec<_>, _) =
            (self.solved.iter().map(|solved| solved.case.clone()).collect(), Vec::new());
        for Analyses { by_shares, whole, .. } in groups.into_iter().map(|group| self.analyses(&group)) {
            batch.extend(whole.map(|(.., request)| request));
            for case in by_shares.into_iter().flat_map(|(.., cases)| cases) {
                if case.find(known.iter()).is_none() {
                    batch.push(case.request.clone());
                    known.push(case);
                }
            }
        }
        findings.solve_ahead(&batch);
    }

    pub fn effect(&mut self, findings: &mut Findings<'_>, group: &Group) -> Option<Effect> {
        let is_same = |other: &Group| {
            let same_section = self.composite.is_none() || other.is_short() == group.is_short();
            same_section && other.broken == group.broken && act_alike(other.factored(), group.factored())
        };
        if let Some((_, effect)) = self.effects.iter().find(|(other, _)| is_same(other)) {
            return Some(effect.clone());
        }
        let Analyses { name, by_shares, whole } = self.analyses(group);
        let mut effects = Vec::new();
        if let Some((parts, climate, cases)) = by_shares {
            effects.push(self.by_shares(findings, &name, &group.loads, (&parts, climate), cases)?);
        }
        if let Some((loads, climate, request)) = whole {
            effects.push(self.whole(findings, (&loads, climate), &request)?);
        }
        let effect = effects.into_iter().reduce(|by_shares, by_gas| self.worse(by_shares, &by_gas))?;
        self.effects.push((group.clone(), effect.clone()));
        Some(effect)
    }

    fn worse(&self, mut effect: Effect, by_gas: &Effect) -> Effect {
        let faces = effect.stresses.as_flattened_mut().iter_mut();
        faces.zip(by_gas.stresses.concat()).for_each(|(stress, other)| *stress = stress.max(other));
        effect.sag = effect.sag.merge(&by_gas.sag, f64::max);
        for (part, pressure) in effect.pressures.iter_mut().filter(|_| !shares_hold(&self.model.makeup)) {
            let same = by_gas.pressures.iter().filter(|(other, _)| other.plies == part.plies);
            *pressure = same.fold(pressure.abs(), |most, (_, other)| most.max(other.abs()));
        }
        effect
    }

    /// Each part alone under its share.
    fn by_shares(
        &mut self,
        findings: &mut Findings<'_>,
        name: &str,
        loads: &[Factored],
        (parts, climate): (&[Part], f64),
        cases: Vec<PartCase>,
    ) -> Option<Effect> {
        let count = self.model.makeup.plies.len();
        let pressure = self.pressure_on(Face::Outer, loads) + self.pressure_on(Face::Inner, loads);
        let pressure = climate * (pressure + self.weight_of(0..count, loads));
        let pressures = parts.iter().map(|part| (part.clone(), pressure * part.share)).collect();
        let mut effect = Effect { stresses: vec![[0.0; 2]; count], pressures, ..Effect::default() };
        let mut shown = Vec::new();
        for (part, case) in parts.iter().zip(cases) {
            let (index, is_mirrored) = self.solve(findings, case)?;
            let Solved { stresses: [outer, inner], sag, .. } = &self.solved[index];
            for &ply in &part.plies {
                effect.stresses[ply] = if is_mirrored { [*inner, *outer] } else { [*outer, *inner] };
            }
            effect.sag = effect.sag.merge(sag, f64::max);
            shown.extend((!is_mirrored).then_some(index));
        }
        // The mirror image of a case that is already shown is not shown again.
        if shown.len() == parts.len() {
            let answers: Vec<_> =
                parts.iter().zip(shown).map(|(part, index)| (part, &self.solved[index].answer)).collect();
            let mut answer = assemble(name.into(), &self.model.makeup, &answers)?;
            remove_climate(&mut answer.record, climate);
            findings.answers.push(answer);
        }
        Some(effect)
    }

    /// Solves a part's case unless it, or its mirror image, is known. Returns its index, and whether that is the mirror's.
    fn solve(&mut self, findings: &mut Findings<'_>, case: PartCase) -> Option<(usize, bool)> {
        if let Some(found) = case.find(self.solved.iter().map(|solved| &solved.case)) {
            return Some(found);
        }
        let answer = findings.analyse(&case.request.model, &case.request.case)?;
        let (stresses, sag) = (face_stresses(&answer)[0], Sag::of(&answer, case.climate));
        self.solved.push(Solved { case, answer, stresses, sag });
        Some((self.solved.len() - 1, false))
    }

    fn whole(
        &self,
        findings: &mut Findings<'_>,
        (loads, climate): (&[Factored], f64),
        Request { model, case }: &Request,
    ) -> Option<Effect> {
        let mut answer = findings.analyse(model, case)?;
        remove_climate(&mut answer.record, climate);
        let gas = answer.record.cavities.iter().map(|cavity| cavity.overpressure / 1e3);
        let outside = [self.pressure_on(Face::Outer, loads), -self.pressure_on(Face::Inner, loads)];
        let sides: Vec<_> = [outside[0]].into_iter().chain(gas).chain([outside[1]]).collect();
        let mut pressures = Vec::new();
        for (parts, side) in parts::by_lite(&model.makeup, None, None).into_iter().zip(sides.windows(2)) {
            let on_lite = side[0] - side[1] + self.weight_of(parts.iter().map(|part| part.plies[0]), loads);
            let shares: f64 = parts.iter().map(|part| part.share).sum();
            pressures.extend(parts.into_iter().map(|part| (part.clone(), on_lite * part.share / shares)));
        }
        let effect = Effect { stresses: face_stresses(&answer), sag: Sag::of(&answer, climate), pressures };
        findings.answers.push(answer);
        Some(effect)
    }

    /// The most of a suction that the outer lite of a unit can take: with the plies loose, or acting together.
    pub fn on_outer_lite(&mut self, findings: &mut Findings<'_>, suction: f64) -> Option<f64> {
        let model = Arc::clone(&self.model);
        let share = |composite| parts::by_lite(&model.makeup, composite, None)[0].iter().map(|p| p.share).sum::<f64>();
        let by_shares = CLIMATE * suction * share(None).max(share(self.composite));
        if shares_hold(&model.makeup) || suction == 0.0 {
            return Some(by_shares);
        }
        let load =
            Factored { factor: 1.0, load: Load::new("wind suction", Action::Pressure(-suction)), term: Term::Short };
        let (effect, outer) =
            (self.effect(findings, &Group { loads: vec![load], broken: None })?, model.makeup.lites()[0].clone());
        let on_outer = effect.pressures.iter().filter(|(part, _)| outer.contains(&part.plies[0]));
        Some(by_shares.max(on_outer.map(|(_, pressure)| pressure.abs()).sum()))
    }
}
