//! ASTM E1300-09a: the load resistance of glass in buildings.

use std::sync::Arc;

use super::demand::{self, Demand};
use super::lites::{self, Lite};
use super::rating::{self, Rating, Seek};
use super::tables::{self, Practice};
use super::{allowed_stress, fits, scope, whole};
use crate::design::brief::no_wind;
use crate::design::findings::{Findings, kpa, n};
use crate::design::loads::GUST;
use crate::design::shape::is_simple;
use crate::design::sides::FourSides;
use crate::design::standard::Standard;
use crate::error::Fault;
use crate::model::{Hold, Leg, LoadType, Makeup, Model, nominal};
use crate::spec::Purpose;
use crate::units::{MONTH, Measure};

pub(crate) const STANDARD: Standard = Standard {
    id: "astm-e1300",
    title: "ASTM E1300-09a",
    wind_basis: "working: a 3 s gust, with no load factor",
    conventions: tables::CONVENTIONS,
    is_published: true,
    covers_shells: false,
    greatest_factor: |_| 1.0,
    ledger: include_str!("e1300.csv"),
    loads: "the practice takes uniform wind and snow, and the glass's weight; give the load's `type` if it is one of \
            those, or judge the pane with standard = \"limits\"",
    keys: &[
        "snow",
        "glass_temperature",
        "probability",
        "edge_finish",
        "frame.span",
        "frame.deflection",
        "frame.transom_span",
        "frame.transom_wind",
    ],
    offers: |makeup| makeup.plies.iter().all(|ply| ply.thickness < 26.0),
    is_monotonic: |_| true,
    judge,
};

/// 1.2: the greatest total load, MPa.
const GREATEST_LOAD: f64 = 0.01;

fn judge(findings: &mut Findings<'_>) -> Result<(), Fault> {
    let (model, brief) = (Arc::clone(&findings.model), findings.brief);
    let (demands, lites) = (Demand::both(&model, brief), lites::of(Practice::General, &model.makeup, brief));
    if demands.iter().flat_map(|demand| &demand.pressures).all(|pressure| pressure.name == "weight") {
        return Err(no_wind(", or `snow`"));
    }
    check_scope(findings, &demands);
    demand::take_up(findings, "resistance");
    let chart = chart_frame(&model, &lites);
    findings.circumstances.declare("charted", chart.is_ok());
    state_facts(findings, &demands, &lites);
    if let Err(why) = chart {
        findings.note("route", &format!("{why}, so it is judged by the failure model and the stresses of X8 and X9"));
    }
    let (mut resistance, mut utilisation) = (Some(f64::INFINITY), 0.0f64);
    for lite in &lites {
        let Some(rating) = rate(findings, lite, chart.ok()) else {
            resistance = None;
            continue;
        };
        utilisation = utilisation.max(check_resistance(findings, lite, &rating, &demands));
        resistance = resistance.map(|least| least.min(rating.non_factored * lite.factor(GUST)));
    }
    findings.design.design_load = resistance.map(|resistance| kpa(utilisation * resistance));
    for lite in lites.iter().filter(|_| chart.is_err()) {
        allowed_stress::check(findings, lite, &demands);
        let by_stress =
            resistance.and_then(|least| allowed_stress::resistance(findings, lite, least / lite.share_factors[0]));
        resistance = resistance.zip(by_stress).map(|(a, b)| a.min(b));
    }
    let design = &mut findings.design;
    (design.resistance, design.resistance_true_shape) = (resistance.map(kpa), resistance.map(kpa));
    design.resistance_rectangle =
        design.resistance.filter(|_| FourSides::of(&model).is_ok_and(|frame| frame.is_rectangle));
    let is_analysed = findings.is("unit") || findings.wants_advice();
    if let Some(deflection) = is_analysed.then(|| whole::check(findings, &demands)).flatten() {
        let thinnest = lites.iter().map(Lite::designation).fold(f64::INFINITY, f64::min);
        let detail = "E1300 sets no limit; E2461 takes three thicknesses to keep the edge in its frame";
        findings.limit("deflection", [deflection, 3.0 * thinnest], Measure::Length, detail);
    }
    scope::frame_stiffness(findings);
    Ok(())
}

pub(super) fn check_scope(findings: &mut Findings<'_>, demands: &[Demand]) {
    let (model, brief) = (Arc::clone(&findings.model), findings.brief);
    let is_glazing = matches!(brief.purpose, Purpose::Facade | Purpose::Roof | Purpose::Canopy);
    let detail = format!("it covers vertical and sloped glazing; this is a {}", brief.purpose.name());
    findings.scope("use", is_glazing, &detail);
    findings.take_keys("use", &["use"]);
    let total = demands.iter().map(Demand::total).fold(0.0, f64::max);
    findings.scope("total-load", total <= GREATEST_LOAD * (1.0 + 1e-9), &model.units.show(total, Measure::Pressure));
    findings.cover("supports", supports(&model));
    findings.take_supports("supports");
    scope::plain_glass(findings);
    findings.cover("make-up", makeup(&model.makeup, findings.is("free-edge")));
    findings.take_plies("make-up");
    findings.take_cavities("make-up");
    scope::interlayers(findings);
    let probability = lites::probability(Practice::General, brief);
    findings.scope("probability", probability <= tables::E1300_PROBABILITY, &n(probability));
    if brief.gusts.is_some() || model.loads.iter().any(|load| load.load_type() == Some(LoadType::Wind)) {
        findings.rule("wind", true, "the job gives it");
    } else {
        findings.missing("wind", "add `design.wind`");
    }
    if findings.is("triple") {
        let gaps = model.makeup.joints.iter().filter(|joint| joint.is_cavity()).map(|joint| joint.thickness()).sum();
        findings.limit("gaps", [gaps, 25.0], Measure::Length, "wider gaps add to the stresses from heat and altitude");
    }
}

fn supports(model: &Model) -> Result<String, &'static str> {
    let legs = Leg::all(&model.pane.outline);
    let is_straight = legs.iter().all(|leg| !leg.curve.is_arc() || leg.is_supported(model) == Some(false));
    let supported = legs.iter().map(|leg| leg.is_supported(model)).collect::<Option<Vec<_>>>();
    let count =
        supported.ok_or("an edge is supported along only part of its length")?.into_iter().filter(|&s| s).count();
    if !model.pane.form.is_flat() {
        Err("the pane is not flat")
    } else if count == 1 && is_straight && model.cross_supports().all(|support| support.hold() == Some(Hold::Clamped)) {
        Ok("a cantilever from one edge".into())
    } else if model.cross_supports().all(is_simple) {
        Ok("simple edges that are free to slip".into())
    } else {
        Err("the supports are not all simple edges that are free to slip")
    }
}

fn makeup(makeup: &Makeup, has_free_edge: bool) -> Result<&'static str, &'static str> {
    match makeup.lites().len() {
        _ if makeup.plies.iter().any(|ply| ply.nominal.is_none_or(|size| size > 25.0)) => {
            Err("plies run from 2.5 to 25 mm")
        }
        2.. if has_free_edge => Err("insulating units must be supported all round"),
        3 if makeup.has_laminate() => Err("the lites of a triple unit must be monolithic"),
        4.. => Err("a unit has at most three lites"),
        3 => Ok("a triple unit, rated as if all of its weakest type of glass"),
        2 => Ok("a double unit"),
        _ => Ok("a single lite"),
    }
}

/// The frame of a pane that the charts hold, or why they do not.
pub(super) fn chart_frame(model: &Model, lites: &[Lite]) -> Result<FourSides, &'static str> {
    let frame = FourSides::of(model)?;
    if !frame.is_rectangle || !model.pane.holes.is_empty() {
        Err("the pane is no plain rectangle")
    } else if model.makeup.lites().len() > 2
        && model.makeup.plies.iter().any(|ply| ply.glass != model.makeup.plies[0].glass)
    {
        Err("6.15 is for triple units of one type of glass")
    } else if lites.iter().all(|lite| fits::is_charted(&frame, lite.chart(), lite.makeup.has_laminate())) {
        Ok(frame)
    } else {
        Err("no chart holds this thickness on these edges, at this size")
    }
}

/// A pane outside the charts is rated as it is. If it is nearly a rectangle, it is rated no higher than that.
fn rate(findings: &mut Findings<'_>, lite: &Lite, chart: Option<FourSides>) -> Option<Rating> {
    let model = Arc::clone(&findings.model);
    let seek: &mut Seek<'_> = &mut |model, case, utilisation| findings.resistance(model, case, utilisation);
    if let Some(frame) = chart {
        return rating::of_rectangle(lite, &model, &frame, None, seek);
    }
    let own = rating::by_analysis(lite, &model, None, seek)?;
    let near = FourSides::around(&model).map(|(frame, _)| frame).filter(|_| supports(&model).is_ok());
    let Some(frame) = near.filter(|frame| frame.has_opposite_supports() || frame.edge_count() == 1) else {
        return Some(own);
    };
    let boxed = rating::of_rectangle(lite, &model, &frame, Some(own.non_factored), seek)?;
    Some(own.least(Rating { basis: format!("of the rectangle around it, {}", boxed.basis), ..boxed }))
}

/// Returns the lite's utilisation.
fn check_resistance(findings: &mut Findings<'_>, lite: &Lite, rating: &Rating, demands: &[Demand]) -> f64 {
    let units = findings.units();
    let show = |pressure| units.show(pressure, Measure::Pressure);
    let Some(demand) = demands.iter().reduce(|a, b| if b.equivalent(lite) > a.equivalent(lite) { b } else { a }) else {
        return 0.0;
    };
    let values = [demand.equivalent(lite), rating.non_factored * lite.factor(GUST)];
    let share = if findings.is("unit") { format!(" × LS {}", n(lite.share_factors[0])) } else { String::new() };
    let mut detail =
        format!("NFL {} {} × GTF {}{share}", show(rating.non_factored), rating.basis, lite.type_factors[0]);
    if demand.pressures.iter().any(|pressure| pressure.duration > GUST) {
        let long = show(rating.non_factored * lite.factor(MONTH));
        detail +=
            &format!("; for 30 days it resists {long}. The demand is the 3 s load that equals {}", demand.text(units));
    }
    findings.strength("resistance", values, Measure::Pressure, &detail).name += &lite.label;
    values[0] / values[1]
}

/// The items that 7.1 asks a report to hold.
fn state_facts(findings: &mut Findings<'_>, demands: &[Demand], lites: &[Lite]) {
    let (model, units) = (Arc::clone(&findings.model), findings.units());
    findings.fact("Probability of breakage", n(lites::probability(Practice::General, findings.brief)));
    for demand in demands {
        findings.fact(&format!("Design load, {}", demand.direction()), demand.text(units));
    }
    if let Ok(frame) = FourSides::of(&model) {
        findings.fact("Supported edges", frame.edge_count().to_string());
        findings.fact(
            "Short and long dimension",
            [frame.size.min(), frame.size.max()].map(|v| units.length(v)).join(" × "),
        );
    }
    for lite in lites {
        let pair = |[short, long]: [f64; 2]| format!("{} for 3 s, {} for 30 days", n(short), n(long));
        findings.fact(&format!("Thickness designation{}", lite.label), nominal::text(lite.designation(), units));
        findings.fact(&format!("Glass type factor (GTF){}", lite.label), pair(lite.type_factors));
        if findings.is("unit") {
            findings.fact(&format!("Load share factor (LS){}", lite.label), pair(lite.share_factors));
        }
    }
    findings.assume(tables::COMPUTED);
    if findings.is("free-edge") && findings.is("charted") {
        findings
            .assume("Deviation: closed forms that were fitted to the charts of free edges stand in for those charts.");
        if findings.brief.spec.edge_finish.is_some() && lites.iter().all(Lite::is_as_charted) {
            findings.idle("edge_finish");
        }
    }
    if findings.is("leaning") {
        findings.assume("The weight across the glass is a load of 30 days, and is not counted on to relieve the wind.");
    }
}
