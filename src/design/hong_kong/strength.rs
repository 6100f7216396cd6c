//! Strength by analysis and by formula (5.4), and with a ply broken (5.2).

use std::sync::Arc;

use super::loading::{in_service, ultimate};
use super::parts::shares_hold;
use super::sharing::{Effect, Group, Sharing};
use super::tables;
use crate::design::combinations::{self, Combination, Factored, Loads, describe};
use crate::design::findings::{Findings, kpa, n};
use crate::design::loads::Term;
use crate::design::shape::{is_reversible, supported_share};
use crate::design::sides::FourSides;
use crate::design::stress::ply_stresses;
use crate::model::{Case, Hold, Makeup, Model, Support};
use crate::results::verdict::Verdict;
use crate::units::Measure;
use crate::warning::Code;

/// A pane that is simply supported along this share of its outline is held to the formula for four edges, so that a
/// gap in its frame cannot turn a failure into a pass.
const NEARLY_ALL_ROUND: f64 = 0.95;

/// The terms of eq. 5.8 on the worst face: each duration's stress and resistance.
struct Sum {
    terms: Vec<(Term, f64, f64)>,
    ply: usize,
    loads: String,
}

impl Sum {
    fn ratio(&self) -> f64 {
        self.terms.iter().map(|(_, stress, resistance)| stress / resistance).sum()
    }

    fn worst(makeup: &Makeup, effects: &[(Term, Effect)], loads: &[Factored]) -> Option<Self> {
        let faces = (0..makeup.plies.len()).flat_map(|ply| [(ply, 0), (ply, 1)]).map(|(ply, face)| {
            let terms = effects.iter().map(|(term, effect)| {
                (*term, effect.stresses[ply][face], tables::resistance(&makeup.plies[ply], *term))
            });
            Self { terms: terms.collect(), ply, loads: describe(loads) }
        });
        faces.reduce(Self::greater)
    }

    fn greater(self, other: Self) -> Self {
        if other.ratio() > self.ratio() { other } else { self }
    }

    /// Records it under a rule, with `suffix` after the rule's name.
    fn record(&self, findings: &mut Findings<'_>, rule: &str, suffix: &str) {
        let units = findings.units();
        let stress = |value| units.show(value, Measure::Stress);
        let place = if findings.model.makeup.plies.len() > 1 {
            format!("{}, on ply {}", self.loads, self.ply + 1)
        } else {
            self.loads.clone()
        };
        let check = if let [(term, demand, resistance)] = self.terms[..] {
            let detail = format!("{place}; by analysis, against γ_d γ_s p_y for the {} term", term.name());
            findings.strength(rule, [demand, resistance], Measure::Stress, &detail)
        } else {
            let ratio = |&(term, demand, resistance): &(Term, f64, f64)| {
                format!("{} / {} ({})", stress(demand), stress(resistance), term.name())
            };
            let detail = format!("{place}; eq. 5.8: {}", self.terms.iter().map(ratio).collect::<Vec<_>>().join(" + "));
            findings.strength(rule, [self.ratio(), 1.0], Measure::Ratio, &detail)
        };
        check.name += suffix;
    }
}

/// Each duration's loads on their own.
fn groups_by_term(loads: &[Factored], broken: Option<usize>) -> Vec<Group> {
    let of_term = |term| Group { loads: loads.iter().filter(|l| l.term == term).cloned().collect(), broken };
    Term::ALL.into_iter().map(of_term).filter(|group| !group.loads.is_empty()).collect()
}

/// All the loads together, if they soften the pane. Their effects then do not add.
fn group_together(model: &Model, loads: &[Factored], broken: Option<usize>) -> Option<Group> {
    let has_terms = loads.iter().any(|l| l.term != loads[0].term);
    (has_terms && model.may_lose_stability(&combinations::case(loads, model)))
        .then(|| Group { loads: loads.to_vec(), broken })
}

/// Every group that [`worst_sum`] asks the effect of.
fn groups(model: &Model, variants: &[Combination], broken: Option<usize>) -> Vec<Group> {
    let of_variant =
        |loads: &Combination| groups_by_term(loads, broken).into_iter().chain(group_together(model, loads, broken));
    variants.iter().flat_map(of_variant).collect()
}

fn by_term(
    findings: &mut Findings<'_>,
    sharing: &mut Sharing,
    loads: &[Factored],
    broken: Option<usize>,
) -> Option<Vec<(Term, Effect)>> {
    groups_by_term(loads, broken)
        .iter()
        .map(|group| Some((group.loads[0].term, sharing.effect(findings, group)?)))
        .collect()
}

/// The worst sum over the variants of a combination.
fn worst_sum(
    findings: &mut Findings<'_>,
    sharing: &mut Sharing,
    variants: &[Combination],
    broken: Option<usize>,
) -> Option<Sum> {
    let (model, mut sums) = (Arc::clone(&sharing.model), Vec::new());
    for loads in variants {
        let effects = by_term(findings, sharing, loads, broken)?;
        sums.extend(Sum::worst(&model.makeup, &effects, loads));
        if let Some(together) = group_together(&model, loads, broken) {
            sums.extend(Sum::worst(&model.makeup, &[(effects[0].0, sharing.effect(findings, &together)?)], loads));
        }
    }
    sums.into_iter().reduce(Sum::greater)
}

/// 5.4.5 for one variant: the required and the actual thickness of the worst part, and its R / c.
fn by_formula(makeup: &Makeup, frame: &FourSides, effects: &[(Term, Effect)]) -> Option<[f64; 3]> {
    let [a, b] = frame.spans().map(|side| side / 1e3);
    let mut worst: Option<[f64; 3]> = None;
    for (index, ply) in makeup.plies.iter().enumerate() {
        let on_ply = |(term, effect): &(Term, Effect)| {
            let (part, pressure) = effect.pressures.iter().find(|(part, _)| part.plies.contains(&index))?;
            Some((part.thickness, kpa(pressure.abs()) / tables::strength_coefficient(ply, *term)))
        };
        let loads = effects.iter().map(on_ply).collect::<Option<Vec<_>>>()?;
        // Loads on a composite and on a loose ply add in proportion to the stresses that they cause.
        let thickness = loads.iter().map(|load| load.0).fold(f64::INFINITY, f64::min);
        let load: f64 = loads.iter().map(|(t, load)| load * (thickness / t).powi(2)).sum();
        let found = [tables::required_thickness(a, b, load), thickness, load];
        worst = worst.filter(|worst| worst[0] / worst[1] > found[0] / found[1]).or(Some(found));
    }
    worst
}

/// The rectangle that 5.4.5 is applied to: the pane, or the one around a pane that is nearly such a rectangle.
fn formula_frame(model: &Model) -> Result<FourSides, &'static str> {
    let (frame, _) = FourSides::around(model).ok_or("the pane is no rectangle")?;
    let clamped = model.supports.iter().filter(|support| support.hold() == Some(Hold::Clamped));
    let clamped: f64 = clamped.flat_map(Support::stretches).map(|stretch| stretch.length()).sum();
    if supported_share(model) - clamped / model.pane.outline.perimeter() < NEARLY_ALL_ROUND {
        Err("the pane is not on four simple edges")
    } else if model.cross_supports().any(|support| support.hold().is_none()) {
        Err("the pane has supports inside its edges")
    } else if model.pane.form.rise(&model.pane.outline) > model.makeup.thinnest_ply() {
        Err("the pane is curved")
    } else {
        Ok(FourSides::rectangular(frame.size, [true; 4]))
    }
}

pub(super) fn check(findings: &mut Findings<'_>, sharing: &mut Sharing, loads: &Loads) {
    let (model, label) = (Arc::clone(&sharing.model), sharing.label);
    let frame = formula_frame(&model);
    let (mut formula, mut by_analysis) = (None::<[f64; 3]>, 0.0f64);
    sharing.solve_ahead(findings, ultimate(loads).iter().flat_map(|(_, variants)| groups(&model, variants, None)));
    for (number, variants) in ultimate(loads) {
        let Some(sum) = worst_sum(findings, sharing, &variants, None) else { return };
        sum.record(findings, "strength", &format!(", combination {number}{label}"));
        by_analysis = by_analysis.max(sum.ratio());
        for variant in &variants {
            let found = frame
                .ok()
                .zip(by_term(findings, sharing, variant, None))
                .and_then(|(frame, effects)| by_formula(&model.makeup, &frame, &effects));
            formula = [formula, found].into_iter().flatten().max_by(|a, b| (a[0] / a[1]).total_cmp(&(b[0] / b[1])));
        }
    }
    match (frame, formula) {
        (Ok(frame), Some(found)) => record_formula(findings, &frame, found, by_analysis, label),
        (Err(why), _) if label.is_empty() => {
            findings.note("thickness-formula", &format!("it does not apply, as {why}; the analysis decides (5.3.2)"));
        }
        _ => {}
    }
    let Some(wind) = findings.brief.gusts.map(|gusts| tables::WIND * gusts.greatest()) else { return };
    let is_held = findings.model.supports.iter().any(|support| support.held);
    let shares_by_cubes = !findings.is("shell") || model.makeup.plies.len() == 1;
    findings.design.design_load = Some(kpa(wind));
    if loads.all().count() == 2 && shares_hold(&model.makeup) && !is_held && shares_by_cubes {
        findings.design.resistance = wind_resistance(findings, sharing, frame.ok(), wind).map(kpa);
    }
}

fn record_formula(findings: &mut Findings<'_>, frame: &FourSides, found: [f64; 3], by_analysis: f64, label: &str) {
    let ([required, thickness, load], [a, b]) = (found, frame.spans().map(|side| side / 1e3));
    let rule = if b / a < 5.0 {
        "the lesser of 4.87 a^0.965 b^0.22 (R/c)^0.545 and 2.33 (ab)^0.665 (R/c)^0.87 − 1.62 a/b + 1.2"
    } else {
        "6.2 a^1.15 (R/c)^0.5"
    };
    let detail = format!("{rule}, with a = {} m, b = {} m, R/c = {} kPa", n(a), n(b), n(load));
    let values = [required.max(0.0), thickness];
    let check = if FourSides::of_rectangle(&findings.model).is_ok() {
        findings.limit("thickness-formula", values, Measure::Length, &detail)
    } else {
        let detail = format!("for the rectangle on four simple edges that this pane nearly is; {detail}");
        findings.detail("thickness-formula", values, Measure::Length, &detail)
    };
    check.name += label;
    if check.verdict == Verdict::Pass && by_analysis > 1.0 {
        findings.warn(Code::UnsafeFormula.warning(
            "The thickness formula is on the unsafe side here: it passes a pane whose computed stress exceeds the \
             strength.",
        ));
    }
}

/// The factored wind at which the first part reaches its strength, by analysis or by formula.
fn wind_resistance(
    findings: &mut Findings<'_>,
    sharing: &Sharing,
    frame: Option<FourSides>,
    start: f64,
) -> Option<f64> {
    let ((parts, climate), makeup) = (sharing.parts(sharing.composite, None), &sharing.model.makeup);
    let (mut least, mut known) = (f64::INFINITY, Vec::new());
    for part in parts {
        let strengths = part.plies.iter().map(|&ply| tables::resistance(&makeup.plies[ply], Term::Short));
        let (strength, share) = (strengths.fold(f64::INFINITY, f64::min), climate * part.share);
        if known.contains(&(part.thickness, strength)) {
            continue;
        }
        known.push((part.thickness, strength));
        let model = part.model(&sharing.model);
        for sense in if is_reversible(&model) { &[1.0][..] } else { &[1.0, -1.0] } {
            let case = Case::of_pressure("resistance", sense * start * share, Vec::new());
            let found = findings.resistance_as_advice(&model, &case, &|field| ply_stresses(field)[0] / strength)?;
            least = least.min(found / share);
        }
        if let Some([a, b]) = frame.map(|frame| frame.spans().map(|side| side / 1e3)) {
            let load = crate::scalar::root(0.0, 1e4, |load| tables::required_thickness(a, b, load) - part.thickness);
            least = least.min(load / 1e3 * strength / 20.0 / share);
        }
    }
    Some(least)
}

/// The unfactored loads, with each ply broken in turn. Of plies that are equally bad to lose, the first is named.
pub(super) fn check_broken(findings: &mut Findings<'_>, sharing: &mut Sharing, loads: &Loads, rule: &str) {
    let count = findings.model.makeup.plies.len();
    if count == 1 {
        findings.rule(rule, false, "a single ply leaves nothing to carry the load");
        return;
    }
    let variants = in_service(loads);
    sharing.solve_ahead(findings, (0..count).flat_map(|ply| groups(&sharing.model, &variants, Some(ply))));
    let sums = (0..count)
        .map(|ply| Some((ply, worst_sum(findings, sharing, &variants, Some(ply))?)))
        .collect::<Option<Vec<_>>>();
    if let Some((ply, sum)) = sums.into_iter().flatten().reduce(|a, b| if b.1.ratio() > a.1.ratio() { b } else { a }) {
        sum.record(findings, rule, &format!(": ply {}{}", ply + 1, sharing.label));
    }
}
