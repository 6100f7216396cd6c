//! Fins and beams (6.1.1, Annex C), by formula and by nonlinear analysis.

use std::f64::consts::PI;
use std::sync::Arc;

use super::combinations::{self, Loads};
use super::tables::{self, SHEAR_MODULUS, Term};
use crate::design::brief::Input;
use crate::design::findings::{Findings, n};
use crate::design::stress::face_stresses;
use crate::error::{Fault, Key};
use crate::geometry::{Bounds, Point};
use crate::input::spec::{FinLoad, Purpose};
use crate::model::{Action, Case, Load, Model, Pane, Support, SupportKind};
use crate::results::verdict::{Check, Verdict};
use crate::units::Measure;

/// p_yf over p_y.
const EDGE_STRENGTH: f64 = 0.6;
const BOW: f64 = 0.005;

/// A cross-section of plies that do not act together.
#[derive(Clone, Copy)]
pub(crate) struct Section {
    pub depth: f64,
    /// E I_y.
    pub sideways: f64,
    /// G J.
    pub torsion: f64,
}

impl Section {
    pub fn new(depth: f64, plies: &[f64], youngs_modulus: f64) -> Self {
        let sideways = plies.iter().map(|t| youngs_modulus * depth * t.powi(3) / 12.0).sum();
        Self {
            depth,
            sideways,
            torsion: plies.iter().map(|t| SHEAR_MODULUS * depth * t.powi(3) / 3.0 * (1.0 - 0.63 * t / depth)).sum(),
        }
    }

    /// S = √(E I_y G J).
    fn stability(&self) -> f64 {
        (self.sideways * self.torsion).sqrt()
    }

    pub fn between_restraints(&self, g1: f64, length: f64) -> f64 {
        g1 * self.stability() / length
    }

    pub fn unrestrained(&self, [g2, g3]: [f64; 2], length: f64, load_height: f64) -> f64 {
        g2 * self.stability() / length * (1.0 - g3 * load_height / length * (self.sideways / self.torsion).sqrt())
    }

    /// It does not buckle at all if the load lies far enough on the other side of the line.
    pub fn along_a_line(&self, offset: f64, length: f64, load_height: f64) -> f64 {
        ((PI / length).powi(2) * self.sideways * (self.depth.powi(2) / 12.0 + offset * offset) + self.torsion)
            / (2.0 * offset + load_height).max(1e-3)
    }
}

/// M_cr for the restraints that the job describes, and its formula.
fn buckling_moment(findings: &mut Findings<'_>, section: &Section, length: f64) -> (f64, String) {
    let (brief, spec) = (findings.brief, &findings.brief.spec.fin);
    let (fixed, s) = (spec.fixed_on_plan == Some(true), n(section.stability()));
    let spacing = brief.get(Input::RestraintSpacing).filter(|&spacing| spacing < length);
    let by_end_moments = brief.get(Input::RestraintLine).is_none() && (spacing.is_some() || spec.load.is_none());
    if spec.moment_ratio.is_some() && !by_end_moments {
        findings.idle("fin.moment_ratio");
    }
    let mut load_height = || {
        brief.get(Input::LoadHeight).unwrap_or_else(|| {
            findings.assume(
                "The load acts on the fin's edge where it helps buckling most. Give `load_height` if it does not.",
            );
            section.depth / 2.0
        })
    };
    match (brief.get(Input::RestraintLine), spacing, spec.load) {
        (Some(offset), ..) => {
            let height = load_height();
            let text = format!(
                "[(π/L)² E I_y (d²/12 + y₀²) + G J] / (2 y₀ + y_h), with y₀ = {} mm, y_h = {} mm",
                n(offset),
                n(height)
            );
            (section.along_a_line(offset, length, height), text)
        }
        (_, None, Some(load)) => {
            let ([g2, g3], height) = (tables::span_factors(load, fixed), load_height());
            let text = format!(
                "(g₂ S / L) [1 − g₃ (y_h / L) √(E I_y / G J)], with g₂ = {g2}, g₃ = {g3}, S = {s}, L = {} mm, y_h = \
                 {} mm",
                n(length),
                n(height)
            );
            (section.unrestrained([g2, g3], length, height).max(0.0), text)
        }
        _ => {
            let (g1, length) =
                (tables::end_moment_factor(spec.moment_ratio.unwrap_or(1.0), fixed), spacing.unwrap_or(length));
            (section.between_restraints(g1, length), format!("g₁ S / L = {} × {s} / {}", n(g1), n(length)))
        }
    }
}

/// The term of the given moments: that of the longest load, or else by the member's use.
fn term(findings: &Findings<'_>, loads: &Loads) -> Term {
    let default = if findings.brief.purpose == Purpose::Fin { Term::Short } else { Term::Long };
    loads.all().map(|load| load.1).fold(default, Term::max)
}

fn strength(model: &Model, term: Term) -> f64 {
    model.makeup.plies.iter().map(|ply| EDGE_STRENGTH * tables::resistance(ply, term)).fold(f64::INFINITY, f64::min)
}

/// How far apart along the member its outermost supports are.
fn supported_length(model: &Model) -> f64 {
    let places = |support: &Support| match &support.kind {
        SupportKind::Edge(_) => support.ends(&model.pane),
        SupportKind::Line { line, .. } => vec![line.start, line.end],
        SupportKind::Fixing(fixing) => vec![fixing.region.centre],
    };
    Bounds::of(model.supports.iter().flat_map(places)).size()[model.pane.outline.bounds().size().imax()]
}

pub(super) fn check(findings: &mut Findings<'_>, loads: &Loads) -> Result<(), Fault> {
    let (model, brief) = (Arc::clone(&findings.model), findings.brief);
    let size = model.pane.outline.bounds().size();
    let (length, plies) = (size.max(), model.makeup.plies.iter().map(|ply| ply.thickness).collect::<Vec<_>>());
    let section = Section::new(size.min(), &plies, model.material.youngs_modulus);
    let term = term(findings, loads);
    let in_plane = loads.all().any(|(load, _)| matches!(load.action, Action::InPlane { .. }));
    let moment = brief.get(Input::FinMoment);
    if moment.is_none() && !in_plane {
        return Err(
            Key::root("design").fault("the fin has no load", "add `moment` to [design.fin], or `in_plane` loads")
        );
    }
    let cantilevered = matches!(brief.spec.fin.load, Some(FinLoad::CantileverTip | FinLoad::CantileverUniform));
    if moment.is_some() && !cantilevered && supported_length(&model) < 0.5 * length {
        let cure = "add load = \"cantilever-tip\" or \"cantilever-uniform\" to [design.fin]";
        return Err(Key::root("design").at("fin").fault("the member is held at one end only", cure));
    }
    let prismatic = (model.pane.area() / (size.x * size.y) - 1.0).abs() < 1e-3
        && model.pane.holes.is_empty()
        && brief.purpose != Purpose::Column;
    match moment {
        Some(moment) if prismatic && !in_plane => by_either_route(findings, &section, length, moment, term),
        // The formulas judge `moment` and the analysis the job's loads, so neither speaks for the other.
        Some(moment) if prismatic => _ = by_formula(findings, &section, length, moment, term),
        Some(_) => findings.note(
            "C",
            "Buckling by formula",
            "it is for plain rectangles in bending, so the member is judged by analysis",
        ),
        None => _ = findings.need("C", "Buckling by formula", Input::FinMoment),
    }
    if in_plane {
        analyse_job(findings, loads);
    } else if prismatic {
        refuse_loads_across(findings);
    } else {
        findings.cannot_judge("6.1.1", "Nonlinear analysis", "add the member's `in_plane` loads");
    }
    service(findings, &section, length, &plies, moment);
    Ok(())
}

/// Annex C's checks of a design moment. Returns M_cr.
fn by_formula(findings: &mut Findings<'_>, section: &Section, length: f64, moment: f64, term: Term) -> f64 {
    let (critical, formula) = buckling_moment(findings, section, length);
    let detail = format!("1.7 M_d against M_cr = {formula}");
    findings.limit("C", "Buckling by formula", [1.7 * moment, critical], Measure::Moment, &detail);
    let glass: f64 = findings.model.makeup.plies.iter().map(|ply| ply.thickness).sum();
    let (strength, modulus) = (strength(&findings.model, term), glass * section.depth.powi(2) / 6.0);
    let detail = format!("γ_d γ_s p_yf Z = {} MPa × {} mm³", n(strength), n(modulus));
    findings.limit("C", "Bending by formula", [moment, strength * modulus], Measure::Moment, &detail);
    critical
}

/// The code accepts the formulas or an analysis, so one that fails beside one that holds decides nothing.
fn by_either_route(findings: &mut Findings<'_>, section: &Section, length: f64, moment: f64, term: Term) {
    let start = findings.design.checks.len();
    let critical = by_formula(findings, section, length, moment, term);
    let bay = findings.brief.get(Input::RestraintSpacing).map_or(length, |spacing| spacing.min(length));
    // A uniform moment between forks cannot stand for a load that buckles the member sooner.
    if critical < section.between_restraints(tables::end_moment_factor(1.0, false), bay) {
        let reason =
            "a uniform moment is milder than this load; give the member's `in_plane` loads in place of `moment`";
        return findings.note("6.1.1", "Nonlinear analysis", reason);
    }
    let middle = findings.design.checks.len();
    analyse_uniform_moment(findings, Point::new(bay, section.depth), moment, term);
    let (formulas, analysis) = findings.design.checks[start..].split_at_mut(middle - start);
    let holds = |checks: &[Check]| checks.iter().all(|check| check.verdict == Verdict::Pass);
    if holds(formulas) != holds(analysis) {
        let failed = formulas.iter_mut().chain(analysis).filter(|check| check.verdict == Verdict::Fail);
        failed.for_each(|check| check.verdict = Verdict::Advice);
        findings.warn(
            "The formulas and the nonlinear analysis disagree on this member. The code accepts either; read both \
             before relying on it.",
        );
    }
}

/// A member that is given only a moment is not analysed under anything else.
fn refuse_loads_across(findings: &mut Findings<'_>) {
    let model = Arc::clone(&findings.model);
    let loads = model.loads.iter().filter(|load| !matches!(load.action, Action::SelfWeight));
    let names = loads.map(|load| load.name.as_str()).chain((model.pane.tilt != 90.0).then_some("self weight"));
    for name in names {
        let reason = "`moment` alone leaves it out; add the member's `in_plane` loads, to have them analysed together";
        findings.cannot_judge("6.1.1", &format!("Load \"{name}\""), reason);
    }
    if findings.brief.spec.wind.is_some() {
        findings.warn("The design wind is taken to be in `moment`, and is not applied to the face of the member.");
    }
}

/// One nonlinear analysis. A member that buckles on the way fails.
fn analyse(findings: &mut Findings<'_>, model: &Arc<Model>, case: &Case, term: Term) {
    let name = format!("Nonlinear analysis, {}", case.name);
    match findings.try_solve(model, case, 0).map(face_stresses) {
        Ok(stresses) => {
            let values = [stresses.concat().into_iter().fold(0.0, f64::max), strength(model, term)];
            findings.strength(
                "6.1.1",
                &name,
                values,
                Measure::Stress,
                "with a bow of 0.5 % of the length, against γ_d γ_s p_yf (eq. 6.4)",
            );
        }
        Err(error) => findings.rule("6.1.1", &name, false, &error.to_string()),
    }
}

/// The job's own loads and supports. The plies are loose, and all loads count as lasting as the longest.
fn analyse_job(findings: &mut Findings<'_>, loads: &Loads) {
    let mut model = Model::clone(&findings.model);
    model.pane.form.bow_at_least(BOW);
    let model = Arc::new(model);
    for variant in loads.ultimate().into_iter().flat_map(|(_, variants)| variants) {
        let case = combinations::case(&variant, &model);
        analyse(findings, &model, &case, variant.iter().map(|l| l.term).fold(Term::Short, Term::max));
    }
}

/// The given moment, uniform between forks.
fn analyse_uniform_moment(findings: &mut Findings<'_>, size: Point, moment: f64, term: Term) {
    let mut pane = Pane::rectangle(size);
    pane.form.bow_at_least(BOW);
    let (ends, force) = (vec![pane.edges[1], pane.edges[3]], 6.0 * moment / (size.y * size.y));
    let load =
        Load::new("moment", Action::InPlane { stretches: ends.clone(), normal: [force, -force], shear: [0.0; 2] });
    let model =
        Model { pane, supports: vec![Support::simple(ends)], probes: Vec::new(), ..Model::clone(&findings.model) };
    let case = Case {
        name: "M_d uniform between forks".into(),
        loads: vec![(1.0, load)],
        broken: Vec::new(),
        shear_moduli: vec![0.0; model.makeup.joints.len()],
    };
    analyse(findings, &Arc::new(model), &case, term);
}

/// Local buckling, deflection, and the force on the restraints.
fn service(findings: &mut Findings<'_>, section: &Section, length: f64, plies: &[f64], moment: Option<f64>) {
    let (brief, material) = (findings.brief, findings.model.material);
    let working = brief.get(Input::FinWorkingMoment).or_else(|| {
        moment.inspect(|_| {
            findings.assume("The working moment is taken as the design moment. Give `working_moment` to lower it.")
        })
    });
    let Some(working) = working else {
        return ["Local buckling", "Deflection of the fin"]
            .into_iter()
            .for_each(|name| _ = findings.need("C", name, Input::FinWorkingMoment));
    };
    let local = plies.iter().map(|t| material.youngs_modulus * t.powi(3) / (6.0 * (1.0 + material.poisson))).sum();
    findings.limit(
        "C",
        "Local buckling",
        [working, local],
        Measure::Moment,
        "the working moment against E t³ / (6 (1 + ν))",
    );
    let (coefficient, cantilever) = match brief.spec.fin.load {
        Some(FinLoad::CantileverTip) => (1.0 / 3.0, true),
        Some(FinLoad::CantileverUniform) => (0.25, true),
        Some(FinLoad::Uniform | FinLoad::UniformBuiltIn) => (5.0 / 48.0, false),
        Some(FinLoad::Central | FinLoad::CentralBuiltIn) => (1.0 / 12.0, false),
        Some(FinLoad::QuarterPoints) | None => (0.125, false),
    };
    let stiffness = material.youngs_modulus * plies.iter().sum::<f64>() * section.depth.powi(3) / 12.0;
    let (allowed, rule) = tables::member_limit(length, cantilever);
    findings.limit(
        "5.5",
        "Deflection of the fin",
        [coefficient * working * length * length / stiffness, allowed],
        Measure::Length,
        &format!("{} M L² / E I, against {rule}", n(coefficient)),
    );
    if let Some((spacing, moment)) = brief.get(Input::RestraintSpacing).zip(moment).filter(|pair| pair.0 < length) {
        let (count, g4) = (
            (length / spacing - 1e-9).ceil() - 1.0,
            ((f64::from(brief.spec.fin.members.unwrap_or(1)) + 1.0) / 2.0).min(5.0),
        );
        let detail = format!("0.1 M g₄ / (d (n + 1)), with g₄ = {g4}, n = {count}");
        findings.at_least(
            "C",
            "Force on a restraint",
            0.1 * moment * g4 / (section.depth * (count + 1.0)),
            Input::RestraintCapacity,
            &detail,
        );
    }
}
