//! The checks by analysis: stress and deflection under wind, and the point load.

use std::sync::Arc;

use super::tables::{self, AT_EDGE};
use crate::design::brief::Input;
use crate::design::deflection_formula;
use crate::design::findings::{Findings, kpa};
use crate::design::shape::{inscribed_circle, span, supported_share};
use crate::design::stress::{edge_stresses, is_edge, ply_stresses};
use crate::design::trade::{self, governing, has_surface};
use crate::geometry::{Point, Region, left_of};
use crate::model::{Action, Case, Glass, Hold, Load, Model, Support, Surface};
use crate::results::Field;
use crate::units::Measure;

/// Surfaces that the standards give no factor for.
pub(super) const UNRATED: [Surface; 4] = [Surface::Fritted, Surface::Patterned, Surface::Sandblasted, Surface::Etched];
/// Table 16's stresses are ultimate and the wind is a working one. The standard gives no factor between them.
const LOAD_FACTOR: f64 = 1.5;
/// The diameter of a circle of 0.01 m².
const PATCH: f64 = 112.84;

/// A stress for each ply, from its type, its designation and its lite's.
fn limits(findings: &Findings<'_>, stress: impl Fn(Glass, f64, f64) -> Option<f64>) -> Option<Vec<f64>> {
    let (makeup, nominal) = (&findings.model.makeup, &findings.design.nominal);
    let plies = makeup
        .lites()
        .into_iter()
        .flat_map(|lite| lite.clone().map(move |ply| (ply, nominal[lite.clone()].iter().sum())));
    let wired = |ply: usize| if makeup.plies[ply].surface == Surface::Wired { tables::WIRED } else { 1.0 };
    plies
        .map(|(ply, lite)| Some(wired(ply) * stress(makeup.plies[ply].glass, nominal[ply], lite)?))
        .collect::<Option<_>>()
        .filter(|_| !has_surface(makeup, &UNRATED))
}

fn at_edges(limits: &[f64]) -> Vec<f64> {
    limits.iter().map(|limit| AT_EDGE * limit).collect()
}

/// With `decides`, these are the checks of the pane. Otherwise they are advice beside the formula (6.6.1).
pub(super) fn wind(findings: &mut Findings<'_>, pressure: f64, by_formula: Option<f64>, decides: bool) {
    let model = Arc::clone(&findings.model);
    let working = Case::of_pressure("working wind", pressure, model.makeup.gust_moduli());
    let factor = findings.brief.spec.load_factor.unwrap_or(LOAD_FACTOR);
    let ultimate = Case { name: "ultimate wind".into(), ..working.scaled(factor) };
    if findings.brief.spec.load_factor.is_none() {
        findings.assume(
            "Table 16 holds ultimate stresses, so the analysis takes 1.5 times the working wind. Give `load_factor` \
             to change that.",
        );
    }
    let Some(response) = trade::analyse(findings, &ultimate, true) else { return };
    match limits(findings, tables::ultimate_stress) {
        Some(limits) => {
            let both = [
                ("Stress by analysis", governing(&response.faces, &limits)),
                ("Edge stress by analysis", governing(&response.edges, &at_edges(&limits))),
            ];
            for (name, values) in both.into_iter().filter(|check| check.1[0] > 0.0) {
                let detail = format!(
                    "under {factor} × the wind, against {}Table 16",
                    if name.starts_with("Edge") { "0.8 of " } else { "" }
                );
                if decides {
                    findings.strength("Table 16", name, values, Measure::Stress, &detail);
                } else {
                    trade::show_beside(findings, name, values, by_formula, &detail);
                }
            }
            if decides {
                let ratio = |stresses: Vec<f64>, limits: &[f64]| {
                    stresses.iter().zip(limits).map(|(s, limit)| s / limit).fold(0.0, f64::max)
                };
                let utilisation = |field: &Field| {
                    ratio(ply_stresses(field), &limits).max(ratio(edge_stresses(field, is_edge), &limits) / AT_EDGE)
                };
                let found = [1.0, -1.0]
                    .map(|sense| findings.resistance_for_information(&model, &ultimate.scaled(sense), &utilisation));
                findings.design.resistance = found[0].zip(found[1]).map(|(push, pull)| kpa(push.min(pull) / factor));
            }
        }
        None => {
            let peak = model.units.show(response.faces.iter().copied().fold(0.0, f64::max), Measure::Stress);
            let reason = format!("it is {peak}, but Table 16 has no stress for this glass");
            if decides {
                findings.cannot_judge("Table 16", "Stress by analysis", &reason)
            } else {
                findings.note("Analysis", "Stress by analysis", &reason)
            }
        }
    }
    deflections(findings, &working, decides);
}

fn deflections(findings: &mut Findings<'_>, case: &Case, decides: bool) {
    let model = Arc::clone(&findings.model);
    let first = findings.answers.len();
    let Some(response) = trade::analyse(findings, case, true) else { return };
    let span = span(&model);
    let ratio = if model.makeup.lites().len() > 1 { 90.0 } else { 60.0 };
    let mut checks = vec![(
        "Deflection",
        [response.deflection, (span / ratio).min(19.0)],
        format!("by analysis; min({} / {ratio}, 19 mm)", model.units.length(span)),
    )];
    let yields = |s: &Support| s.bearing.is_some() || matches!(s.hold(), Some(Hold::Elastic(_) | Hold::Beam(_)));
    if supported_share(&model) < 0.999 || model.supports.iter().any(yields) {
        let mut edge = 0.0f64;
        for (answer, i) in findings.answers[first..].iter().flat_map(|answer| (0..400).map(move |i| (answer, i))) {
            let at = model.pane.outline.at(model.pane.outline.perimeter() * f64::from(i) / 400.0);
            answer.field.visit_point(at, |reading| edge = edge.max(reading.deflection().abs()));
        }
        checks.push(("Deflection of a glass edge", [edge, 15.0], "by analysis; at most 15 mm".into()));
    }
    for (name, values, detail) in checks {
        if decides {
            _ = findings.limit("6.6", name, values, Measure::Length, &detail)
        } else {
            findings.advise("6.6", name, values, Measure::Length, &detail)
        }
    }
    if let Some(rectangle) = deflection_formula::Rectangle::of(&model, case) {
        let text = rectangle.deflection().map_or("no value".into(), |w| model.units.length(w));
        findings.note("Annex A", "Deflection by formula", &format!("{text}; {}", rectangle.caveat()));
    }
}

/// The centre of the pane, and a place beside the middle of each free edge.
fn loaded_places(model: &Model) -> Vec<(String, Point)> {
    let pane = &model.pane;
    let free = pane
        .edges
        .iter()
        .zip(1..)
        .filter(|(edge, _)| edge.length() > 2.0 * PATCH && !model.supports.iter().any(|s| s.covers(edge.at(0.5))));
    let beside = free.map(|(edge, number)| {
        let (curve, s) = pane.outline.curve_at(edge.at(0.5));
        (format!("beside edge {number}"), curve.at(s) + left_of(curve.tangent(s)) * (PATCH / 2.0 + 0.5))
    });
    [("at the centre".into(), inscribed_circle(pane).0)].into_iter().chain(beside).collect()
}

pub(super) fn point_load(findings: &mut Findings<'_>) {
    let model = Arc::clone(&findings.model);
    let Some(force) = findings.need("4.8.2", "Point load", Input::PointLoad) else { return };
    let Some(limits) = limits(findings, |glass, ply, _| Some(tables::working_stress(glass, ply))) else {
        findings.cannot_judge("4.8.2", "Point load", "the standard gives no strength for a treated surface");
        return;
    };
    findings.assume(
        "The point load is held to the working strength of 4.1 times the glass's P_f, and at an edge to 0.8 of \
         that.",
    );
    for (place, centre) in loaded_places(&model) {
        let (name, region) = (format!("Point load {place}"), Region::disc(centre, PATCH));
        if !model.pane.holds(&region) {
            findings.cannot_judge(
                "4.8.2",
                &name,
                "its circle does not fit on the glass there; place it yourself with `solve`",
            );
            continue;
        }
        // It acts the way that the weight does.
        let sense = if model.pane.tilt > 90.0 { -1.0 } else { 1.0 };
        let mut loads = vec![(sense, Load::new("point", Action::Patch { region, force }))];
        loads.extend((model.pane.tilt != 90.0).then(|| (1.0, Load::new("weight", Action::SelfWeight))));
        let case =
            Case { name: name.to_lowercase(), loads, broken: Vec::new(), shear_moduli: model.makeup.gust_moduli() };
        let Some(response) = trade::analyse(findings, &case, model.pane.tilt == 90.0) else { continue };
        let values =
            governing(&[response.faces, response.edges].concat(), &[limits.clone(), at_edges(&limits)].concat());
        findings.strength(
            "4.8.2",
            &name,
            values,
            Measure::Stress,
            &format!("{} on 0.01 m², by analysis", model.units.show(force, Measure::Force)),
        );
    }
}
