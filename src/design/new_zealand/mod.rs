//! NZS 4223.4:2000: dead, wind and snow loads on glazing.

pub(crate) mod loading;
pub(crate) mod tables;

use std::sync::Arc;

use super::brief::Input;
use super::findings::{Findings, kpa, n};
use super::sides::FourSides;
use super::standard::Standard;
use super::trade::{self, Glazing, has_surface};
use crate::error::Fault;
use crate::index::PlyId;
use crate::model::{Case, Makeup, Ply, Surface};
use crate::results::verdict::Verdict;
use crate::units::Measure;
use crate::warning::Code;
use loading::Loading;
use tables::LOAD_FACTOR;

pub(crate) const STANDARD: Standard = Standard {
    id: "nzs-4223-4",
    title: "NZS 4223.4:2000",
    wind_basis: "ultimate: already factored",
    conventions: trade::CONVENTIONS,
    is_published: true,
    covers_shells: false,
    greatest_factor: |_| 1.0,
    ledger: include_str!("ledger.csv"),
    loads: "the standard takes a uniform gust of 3 s, the glass's weight, and uniform snow on sloped glazing; give the \
            load's `type` if it is one of those, or judge the pane with standard = \"limits\"",
    keys: &["height", "snow", "snow_zone", "unsealed", "glass_temperature"],
    offers: trade::is_offered,
    is_monotonic: |_| false,
    judge,
};

/// The ultimate pressure in kPa that a glazing resists, and the equation that gives it.
fn resistance(
    glazing: &Glazing,
    [area_factor, span_factor]: tables::Factors,
    frame: &FourSides,
    pressure: f64,
) -> (f64, String) {
    let (area, span, aspect) = (frame.area() / 1e6, frame.spans()[0] / 1e3, tables::largest_aspect(glazing));
    if frame.edge_count() == 4 && frame.aspect() <= aspect {
        let load = tables::four_edge_load(glazing);
        let rule = if glazing.nominal <= 6.0 { "0.2 t^1.8" } else { "(0.2 t^1.6 + 1.9)" };
        let text = format!(
            "p ≤ 1.28 F_area {rule} / A = 1.28 × {} × {} / {}, with t = {}",
            n(area_factor),
            n(load),
            n(area),
            n(glazing.least)
        );
        return (LOAD_FACTOR * area_factor * load / area, text);
    }
    let allowed = span_factor * tables::two_edge_span(glazing, pressure);
    let why =
        if frame.edge_count() == 4 { format!("the aspect ratio is over {}, so ", n(aspect)) } else { String::new() };
    let text = format!(
        "{why}on two edges: span {} m against F_span √(1.28 × 16.7 t² / 750 p) = {} m, with F_span = {}, t = {}",
        n(span),
        n(allowed),
        n(span_factor),
        n(glazing.least)
    );
    (pressure * (allowed / span).powi(2), text)
}

/// The lites of a make-up that the charts hold, or why they do not.
fn lites(makeup: &Makeup) -> Result<Vec<Glazing>, &'static str> {
    if has_surface(makeup, &[Surface::Fritted, Surface::Sandblasted, Surface::Etched]) {
        return Err("fritted, sandblasted and etched glass are not included");
    }
    let is_odd_wired = |ply: &Ply| ply.surface == Surface::Wired && ply.nominal != Some(tables::WIRED);
    if makeup.plies.iter().any(is_odd_wired) {
        return Err("the charts have one line for wired glass, which is taken as 6 mm");
    }
    Glazing::lites(makeup)
}

/// Each lite can carry the whole load alone. A sealed unit of plain monolithic lites can also be rated by the charts for
/// units, as annealed glass of its thinner pane.
fn rate(findings: &mut Findings<'_>, lites: &[Glazing], frame: &FourSides, pressure: f64) -> Option<(f64, String)> {
    let (makeup, brief) = (findings.model.makeup.clone(), findings.brief);
    let hottest = brief.get(Input::GlassTemperature).into_iter().chain(brief.hottest).reduce(f64::max);
    if makeup.has_laminate() && hottest.is_none() {
        findings.assume("The laminate stays below 70 °C. Give `glass_temperature` if it does not.");
    }
    findings.take_keys("resistance", &["glass_temperature"]);
    let of_lite = |(glazing, plies): (&Glazing, std::ops::Range<usize>)| {
        let surfaces: Vec<_> = makeup.plies[plies].iter().map(|ply| ply.surface).collect();
        let factors = tables::factors(glazing, &surfaces, hottest.is_some_and(|hottest| hottest > tables::HOT));
        resistance(glazing, factors, frame, pressure)
    };
    let least = |a: (f64, String), b: (f64, String)| if b.0 < a.0 { b } else { a };
    let alone = lites.iter().zip(makeup.lites()).map(of_lite).reduce(least)?;
    if lites.len() == 1 {
        return Some(alone);
    }
    findings.take_keys("resistance", &["unsealed"]);
    let is_charted =
        brief.spec.unsealed != Some(true) && !makeup.has_laminate() && !has_surface(&makeup, &tables::ROUGH);
    let as_unit = lites.iter().map(|glazing| resistance(glazing, tables::UNIT, frame, pressure)).reduce(least)?;
    Some(if is_charted && as_unit.0 > alone.0 { as_unit } else { (alone.0, format!("each lite alone: {}", alone.1)) })
}

fn judge(findings: &mut Findings<'_>) -> Result<(), Fault> {
    let (frame, lites) = (trade::check_use_and_shape(findings), lites(&findings.model.makeup));
    trade::check_glass(findings, &lites);
    let loading = loading::read(findings)?;
    findings.design.design_load = Some(loading.ultimate);
    findings.assume(
        "Later editions replace this one. Its charts are computed from the equations of Appendix 4.C, whose type \
         factors it calls approximate.",
    );
    let mut by_formula = None;
    match frame.zip(lites.ok()).and_then(|(frame, lites)| rate(findings, &lites, &frame, loading.ultimate)) {
        Some((resistance, detail)) => {
            let values = [loading.ultimate / 1e3, resistance / 1e3];
            findings.design.resistance = Some(resistance);
            by_formula = findings.limit("resistance", values, Measure::Pressure, &detail).utilisation;
        }
        None => {
            _ = findings
                .missing("resistance", "the pane is outside the method, and the standard has no stress to judge by")
        }
    }
    if frame.is_some_and(|frame| frame.edge_count() == 3) {
        findings.assume("The standard has no rule for three edges, so the pane is taken as on two.");
    }
    patterned(findings);
    let stiffness = analyse(findings, &loading, by_formula);
    // Without its zone, a pane passes only if it would in the heavier one.
    if let Some([ultimate, lasting]) = loading.in_any_zone {
        let growth = ultimate / loading.ultimate;
        let service = findings.brief.peek(Input::ServiceWind).map(kpa);
        let in_service = service.map_or(growth, |wind| (wind + lasting) / (wind + loading.lasting));
        // A deflection grows no faster than its load.
        if by_formula.is_some_and(|used| used * growth <= 1.0) && stiffness.unwrap_or(0.0) * in_service <= 1.0 {
            findings.rule("snow", true, "no `snow_zone` is given, but the pane holds in the heavier one too");
        } else {
            findings.missing("snow", "add `design.snow_zone`: 0, 0.5 or 1; the pane has been checked in zone 0");
        }
    }
    Ok(())
}

/// The least thicknesses are those of plain glass, so patterned glass must state its own.
fn patterned(findings: &mut Findings<'_>) {
    let mut layers = findings.job.layers.iter().filter(|layer| layer.surface == Some(Surface::Patterned)).peekable();
    if layers.peek().is_none() {
        return;
    }
    if layers.all(|layer| layer.thickness.is_some()) {
        findings.rule("patterned", true, "the given `thickness` is taken to be that at the bottom of the pattern");
    } else {
        findings.missing("patterned", "`check` it with the ply's `thickness` at the bottom of the pattern");
    }
}

/// The whole make-up under the working load or, with no gas to share that, each lite alone (402.3.2, note 7).
fn working_cases(findings: &Findings<'_>, pressure: f64) -> Vec<Case> {
    let makeup = &findings.model.makeup;
    let whole = Case::of_pressure("working load", pressure, makeup.gust_moduli());
    if findings.brief.spec.unsealed != Some(true) {
        return vec![whole];
    }
    let alone = |(lite, number): (std::ops::Range<usize>, usize)| Case {
        name: format!("working load, on lite {number} alone"),
        broken: (0..makeup.plies.len()).filter(|ply| !lite.contains(ply)).map(PlyId).collect(),
        ..whole.clone()
    };
    makeup.lites().into_iter().zip(1..).map(alone).collect()
}

/// The stress beside the formula, and the deflection in service. Returns the utilisation of a limit on the latter.
fn analyse(findings: &mut Findings<'_>, loading: &Loading, by_formula: Option<f64>) -> Option<f64> {
    let (model, given) = (Arc::clone(&findings.model), findings.brief.get(Input::ServiceWind));
    let rule = if findings.is("tempered") { "deflection" } else { "expected-deflection" };
    findings.take_keys(rule, &["service_wind"]);
    let pressure = loading.ultimate / 1e3 / LOAD_FACTOR;
    let cases = working_cases(findings, pressure);
    let working = trade::analyse_all(findings, &cases, true)?;
    let limit = |ply: &Ply| {
        let surface = if tables::ROUGH.contains(&ply.surface) { tables::ROUGHENED[0] } else { 1.0 };
        tables::WORKING_STRESS * tables::glass_factors(ply.glass)[0] * surface
    };
    let values = trade::governing(&working.faces, &model.makeup.plies.iter().map(limit).collect::<Vec<_>>());
    let detail = "under p / 1.28, against the 16.7 MPa × F_area that the equations rest on";
    trade::show_beside(findings, "stress", values, by_formula, detail);
    let deflection = match given {
        Some(wind) => {
            if wind + loading.lasting / 1e3 < pressure / 4.0 {
                findings.warn(Code::DoubtfulInput.warning(
                    "The `service_wind` gives under a quarter of the working load. Check its value and unit.",
                ));
            }
            let service = |case: &Case| Case {
                name: case.name.replace("working", "service"),
                ..case.scaled((wind + loading.lasting / 1e3) / pressure)
            };
            trade::analyse_all(findings, &cases.iter().map(service).collect::<Vec<_>>(), true)?.deflection
        }
        None => {
            findings.assume(
                "The standard gives no service pressure, so deflection is for p / 1.28. Give `service_wind` to change \
                 that.",
            );
            working.deflection
        }
    };
    let (span, ratio) = (trade::span(findings), if findings.is("tempered") { 60.0 } else { 90.0 });
    let detail = format!("by analysis; {} / {ratio}", model.units.length(span));
    let check = findings.limit(rule, [deflection, span / ratio], Measure::Length, &detail);
    check.utilisation.filter(|_| check.verdict != Verdict::Advice)
}
