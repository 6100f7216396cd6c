//! Structural sealant, and the secondary seal of a bonded unit (7.1).

use std::sync::Arc;

use super::loading::in_service;
use super::safety::is_loaded_for_long;
use super::sharing::Sharing;
use crate::analysis::Request;
use crate::design::brief::Input;
use crate::design::combinations::{self, Factored, Loads};
use crate::design::edge_force;
use crate::design::findings::{Findings, n};
use crate::design::loads::Term;
use crate::model::{Action, Hold};
use crate::results::verdict::Requirement;
use crate::units::Measure;
use crate::warning::Code;

/// The allowed stress of structural sealant, MPa.
const STRESS: f64 = 0.138;
const LEAST_BITE: f64 = 6.0;
/// The middle support of two continuous spans carries 1.25 of a span, which is this many half spans.
const CONTINUOUS: f64 = 2.5;

/// The greatest pressure of a load anywhere on the glass, positive inwards.
fn peak_pressure(acting: &Factored) -> Option<f64> {
    let peak = match acting.load.action {
        Action::Pressure(pressure) => pressure,
        Action::Varying { pressure: [start, end], .. } => {
            if start.abs() > end.abs() {
                start
            } else {
                end
            }
        }
        _ => return None,
    };
    Some(acting.factor * acting.load.sense() * peak)
}

pub(super) fn check(findings: &mut Findings<'_>, sharing: &mut Sharing, loads: &Loads) {
    if !findings.is("bonded") {
        return;
    }
    joint(findings, loads);
    let (model, units) = (Arc::clone(&findings.model), findings.units());
    let sum = |acting: &Vec<Factored>| acting.iter().filter_map(peak_pressure).sum::<f64>().abs();
    let pressure = in_service(loads).iter().map(sum).fold(0.0, f64::max);
    // On four edges this is half the short span, as in eq. 7.1. On two it is half the span between them.
    let bonded_length: f64 = findings.layout.curves(&model.pane).iter().map(|curve| curve.length()).sum();
    let layout = Arc::clone(&findings.layout);
    let spans = if layout.lines.is_empty() { 1.0 } else { CONTINUOUS };
    let depth = (spans * layout.reach(&model.pane)).max(model.pane.area() / bonded_length);
    if findings.layout.edges.is_empty() {
        findings.missing("bite", "no edge is supported continuously, so the load on the joint is not known");
        return;
    }
    let bite = |findings: &mut Findings<'_>, rule: &str, pressure: f64, analysed: f64, input: Input| {
        let load = match analysed > pressure * depth {
            true => format!("{} on the joint by analysis", units.show(analysed, Measure::ForcePerLength)),
            false => {
                format!("{} × {} of glass on the joint", units.show(pressure, Measure::Pressure), units.length(depth))
            }
        };
        let required = (analysed.max(pressure * depth) / STRESS).max(LEAST_BITE);
        findings.at_least(rule, required, input, &format!("{load} / 138 kPa, and at least 6 mm"));
    };
    let analysed = edge_force_in_service(findings, loads);
    bite(findings, "bite", pressure, analysed, Input::Bite);
    let outer = findings.is("unit").then(|| sharing.on_outer_lite(findings, pressure)).flatten();
    if let Some(outer) = outer {
        // The inner seal of a triple unit holds two lites.
        let outer = if findings.is("triple") { outer.max(pressure) } else { outer };
        let share = if pressure > 0.0 { outer / pressure } else { 1.0 };
        bite(findings, "secondary-seal", outer, share * analysed, Input::SecondaryBite);
    }
}

/// The greatest force on the joint under any combination in service. A case that has no answer prevents a pass.
fn edge_force_in_service(findings: &mut Findings<'_>, loads: &Loads) -> f64 {
    let model = Arc::clone(&findings.model);
    let cases: Vec<_> = in_service(loads).iter().map(|acting| combinations::case(acting, &model)).collect();
    findings.solve_ahead(&Request::all(&model, &cases));
    cases.iter().filter_map(|case| edge_force::greatest(&findings.analyse(&model, case)?)).fold(0.0, f64::max)
}

/// The joint between a fin and the glass that it stiffens carries that glass's load, which this job does not hold.
pub(super) fn on_member(findings: &mut Findings<'_>, loads: &Loads) {
    if findings.is("bonded") {
        joint(findings, loads);
        findings.missing("bite", "check it in the job of the pane that the member supports");
    }
}

/// The rules that need no load on the joint.
fn joint(findings: &mut Findings<'_>, loads: &Loads) {
    let (model, brief) = (Arc::clone(&findings.model), findings.brief);
    let hangs = model.pane.tilts()[1] > 90.0 && loads.all().any(|(_, _, term)| term == Term::Long);
    let lasting = hangs || is_loaded_for_long(findings, loads);
    findings.rule(
        "sealant-lasting",
        !lasting,
        "it may not hold glass that slopes, hangs on it, or bears a lasting load",
    );
    let is_clamped = model.supports.iter().any(|support| support.hold() == Some(Hold::Clamped));
    findings.rule("floated", !is_clamped, "a sealant joint cannot clamp an edge");
    let Some((bite, thickness)) = brief.get(Input::Bite).zip(brief.get(Input::SealantThickness)) else {
        findings.missing("sealant-ratio", "add `design.sealant.bite` and `design.sealant.thickness`");
        return;
    };
    let ratio = bite / thickness;
    findings.rule("sealant-ratio", ratio >= 1.0, &format!("it is {}, and must be at least 1", n(ratio)));
    if ratio > 3.0 {
        let rule = findings.ledger.rule("sealant-ratio");
        let text =
            format!("The bite is {} times the thickness. Over 3, the sealant's maker reviews the joint.", n(ratio));
        let (rule, clause, name) = (rule.id.clone(), rule.clause.clone(), "Review of the joint".into());
        findings.warn(Code::StandardNote.warning(&text));
        findings.design.left_to_engineer.push(Requirement { rule, clause, name, text });
    }
}
