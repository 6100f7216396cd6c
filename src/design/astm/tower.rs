//! ASTM E2461-22: the thickness of glass in control tower cabs.

use std::sync::Arc;

use super::demand::{Demand, Pressure};
use super::lites::{self, Lite, is_twin};
use super::rating::{self, Seek};
use super::tables::{self, Practice};
use super::{scope, whole};
use crate::analysis::Request;
use crate::design::brief::{Brief, no_wind};
use crate::design::findings::{Findings, kpa, n};
use crate::design::loads::GUST;
use crate::design::shape::{is_reversible, with_makeup};
use crate::design::sides::FourSides;
use crate::design::standard::Standard;
use crate::error::Fault;
use crate::model::{Case, Makeup, Model, nominal};
use crate::spec::Purpose;
use crate::units::Measure;
use crate::warning::Code;

pub(crate) const STANDARD: Standard = Standard {
    id: "astm-e2461",
    title: "ASTM E2461-22",
    wind_basis: "working: a 3 s gust, with no load factor",
    conventions: tables::CONVENTIONS,
    is_published: true,
    covers_shells: false,
    greatest_factor: |_| 1.0,
    ledger: include_str!("e2461.csv"),
    loads: "the practice takes only a uniform gust of 3 s and the glass's weight; give the load type = \"wind\" if it is \
            one, or judge the pane with standard = \"limits\"",
    keys: &["probability", "edge_finish", "frame.span", "frame.deflection", "frame.transom_span", "frame.transom_wind"],
    offers: is_charted,
    is_monotonic: |_| true,
    judge,
};

/// 1.2: the greatest design load, MPa.
const GREATEST_LOAD: f64 = 0.015;
/// 1.4, in mm². By 1.11 the metric figure governs, and not 20 ft².
const LEAST_AREA: f64 = 1.86e6;
/// The tilts of "common outward sloping cab glass". The practice gives no angles; beyond these it is a soffit.
const TILTS: std::ops::RangeInclusive<f64> = 90.0..=135.0;
/// 6.9.1: a lite's share of a unit's design load.
const LITE_SHARE: f64 = 5.0 / 9.0;
/// 6.9.4: the share of that under which a lite's deflection is found.
const DEFLECTION_SHARE: f64 = 0.9;

/// Whether the practice's charts hold every lite of a make-up.
fn is_charted(makeup: &Makeup) -> bool {
    let is_listed = makeup.plies.iter().all(|ply| ply.nominal.is_some_and(|size| size <= 25.0));
    is_listed && makeup.lites().into_iter().all(|lite| tables::designation(Practice::Tower, &makeup.part(lite)) >= 6.0)
}

/// The design load of the whole make-up, and how it was found.
pub(super) fn whole_load(model: &Model, brief: &Brief) -> Result<(f64, String), Fault> {
    let show = |pressure: f64| model.units.show(pressure, Measure::Pressure);
    let (wind, slope) = (
        brief.gusts.ok_or_else(|| no_wind("; the practice has no wind that outlasts 3 s"))?.greatest(),
        model.pane.gravity().1.abs(),
    );
    let weight = tables::weight(Practice::Tower, &model.makeup);
    Ok((wind + 3.2 * weight * slope, format!("{} + 3.2 × {} × {}", show(wind), show(weight), n(slope))))
}

/// The load that a lite's resistance is compared with, and how it was found.
pub(super) fn design_load(model: &Model, brief: &Brief) -> Result<(f64, String), Fault> {
    let (load, text) = whole_load(model, brief)?;
    Ok(match is_twin(Practice::Tower, &model.makeup) {
        true => (LITE_SHARE * load, format!("L_DIG = 5/9 (L_w + 3.2 L_G cos θ) = 5/9 ({text})")),
        false => (load, format!("L_D = L_w + 3.2 L_G cos θ = {text}")),
    })
}

/// The load for a lite's deflection over the design load.
pub(super) fn deflection_share(lite: &Lite, makeup: &Makeup) -> f64 {
    (if is_twin(lite.practice, makeup) { DEFLECTION_SHARE } else { 1.0 }) / lite.share_factors[0]
}

fn judge(findings: &mut Findings<'_>) -> Result<(), Fault> {
    let (model, brief) = (Arc::clone(&findings.model), findings.brief);
    let (frame, lites) = (FourSides::of(&model).ok(), lites::of(Practice::Tower, &model.makeup, brief));
    let ((load, derivation), (whole, _)) = (design_load(&model, brief)?, whole_load(&model, brief)?);
    findings.design.design_load = Some(kpa(load));
    check_scope(findings, whole);
    findings.take_gusts("resistance");
    findings.take_weight("resistance");
    state_facts(findings, frame, &lites, &format!("{}: {derivation}", model.units.show(load, Measure::Pressure)));
    let (mut rectangle, mut true_shape) = (Some(f64::INFINITY), Some(f64::INFINITY));
    for lite in &lites {
        let [boxed, own] = check_resistance(findings, lite, frame, load);
        rectangle = rectangle.zip(boxed).map(|(a, b)| a.min(b));
        true_shape = true_shape.zip(own).map(|(a, b)| a.min(b));
        check_deflection(findings, lite, frame, load * deflection_share(lite, &model.makeup));
    }
    let design = &mut findings.design;
    (design.resistance_rectangle, design.resistance_true_shape) = (rectangle.map(kpa), true_shape.map(kpa));
    design.resistance = true_shape.map(|own| kpa(own.min(rectangle.unwrap_or(own))));
    if findings.is("unit") {
        let pressures = vec![Pressure { name: "design load".into(), value: whole, duration: GUST }];
        whole::check(findings, &[1.0, -1.0].map(|sense| Demand { sense, pressures: pressures.clone() }));
    }
    scope::frame_stiffness(findings);
    Ok(())
}

/// On three edges, the practice divides the longer of the two parallel supported edges by the distance between them.
fn aspect_ratio(frame: &FourSides) -> f64 {
    let ([span, other], [bottom, _, top, _]) = (frame.spans(), frame.lengths);
    match frame.supported {
        [true, left, true, right] if left != right => bottom.max(top) / span,
        _ if frame.edge_count() == 3 => other / span,
        _ => frame.aspect(),
    }
}

fn shape(model: &Model) -> Result<String, &'static str> {
    match FourSides::of(model)? {
        frame if frame.edge_count() == 1 => Err("cantilevers are not covered"),
        frame if frame.edge_count() < 4 && model.makeup.lites().len() > 1 => {
            Err("a unit must be supported on four edges")
        }
        frame if frame.supported == [false, true, false, true] && (frame.lengths[0] - frame.lengths[2]).abs() > 1.0 => {
            Err("the two supported edges are not parallel")
        }
        frame => Ok(format!("{} simple edges", frame.edge_count())),
    }
}

fn makeup(makeup: &Makeup) -> Result<&'static str, &'static str> {
    let lites: Vec<_> = makeup.lites().into_iter().map(|lite| makeup.part(lite)).collect();
    match &lites[..] {
        [_, _, _, ..] => Err("triple units are not covered"),
        _ if lites.iter().any(|lite| lite.thinnest_ply() != lite.thickest_ply()) => {
            Err("a laminate's plies must be equal")
        }
        [_, _] if !is_twin(Practice::Tower, makeup) => Err("the two lites of a unit must be of the same plies"),
        [a, b] if tables::designation(Practice::Tower, a) != tables::designation(Practice::Tower, b) => {
            Err("the two lites of a unit must be of one designation")
        }
        [a, b] if a.has_laminate() && a.weakest_glass() != b.weakest_glass() => {
            Err("the laminated lites of a unit must be of one type of glass")
        }
        _ if !is_charted(makeup) => Err("the charts hold lites from 6 mm, and plies up to 25 mm"),
        _ => Ok("lites from 6 mm, of equal plies up to 25 mm"),
    }
}

pub(super) fn check_scope(findings: &mut Findings<'_>, whole_load: f64) {
    let (model, brief, units) = (Arc::clone(&findings.model), findings.brief, findings.units());
    findings.cover("shape", shape(&model));
    findings.take_supports("shape");
    let found = match brief.purpose {
        Purpose::Facade | Purpose::Roof if !TILTS.contains(&model.pane.tilt) => {
            Err("cab glass has a `tilt` of 90° to 135°")
        }
        Purpose::Facade => Ok("it stands upright or leans out"),
        Purpose::Roof if brief.spec.purpose.is_none() => Ok("it leans out"),
        _ => Err("the practice covers no other use"),
    };
    findings.cover("use", found);
    findings.take_keys("use", &["use"]);
    scope::plain_glass(findings);
    findings.cover("make-up", makeup(&model.makeup));
    findings.take_plies("make-up");
    findings.take_cavities("make-up");
    scope::interlayers(findings);
    let probability = lites::probability(Practice::Tower, brief);
    findings.scope("total-load", whole_load <= GREATEST_LOAD, &units.show(whole_load, Measure::Pressure));
    findings.scope("probability", [0.001, 0.004].contains(&probability), &n(probability));
    let area = model.pane.outline.area();
    findings.scope("area", area >= LEAST_AREA * (1.0 - 1e-9), &units.show(area, Measure::Area));
    match FourSides::of(&model) {
        Ok(frame) if frame.edge_count() == 3 && aspect_ratio(&frame) < 1.0 - 1e-9 => {
            findings.scope(
                "aspect",
                false,
                &format!("{}; on three edges it must be at least 1", n(aspect_ratio(&frame))),
            );
        }
        Ok(frame) => {
            let aspect = aspect_ratio(&frame).max(frame.aspect());
            findings.scope("aspect", aspect <= 3.0 + 1e-9, &n(aspect));
        }
        Err(_) => _ = findings.note("aspect", "it is defined only for the shapes and supports that are covered"),
    }
}

/// Returns the resistance of the encompassing rectangle, and of the pane as it is.
fn check_resistance(findings: &mut Findings<'_>, lite: &Lite, frame: Option<FourSides>, load: f64) -> [Option<f64>; 2] {
    let model = Arc::clone(&findings.model);
    let is_own = frame.is_some_and(|frame| frame.is_rectangle && model.pane.holes.is_empty());
    let mut guess = None;
    let mut rate = |boxed: Option<FourSides>, shape: &str| {
        let seek: &mut Seek<'_> = &mut |model, case, utilisation| findings.resistance(model, case, utilisation);
        let rating = match boxed {
            Some(frame) => rating::of_rectangle(lite, &model, &frame, guess, seek)?,
            None => rating::by_analysis(lite, &model, guess, seek)?,
        };
        guess = Some(rating.non_factored);
        let (shown, resistance) =
            (model.units.show(rating.non_factored, Measure::Pressure), rating.non_factored * lite.factor(GUST));
        let detail = format!("NFL {shown} {} × GTF {}", rating.basis, n(lite.factor(GUST)));
        findings.strength("resistance", [load, resistance], Measure::Pressure, &detail).name +=
            &format!("{shape}{}", lite.label);
        Some(resistance)
    };
    match frame {
        Some(_) if is_own => [rate(frame, ""); 2],
        Some(_) => [rate(frame, ", encompassing rectangle"), rate(None, ", true shape")],
        None => [None, rate(None, "")],
    }
}

/// The pane as it is, which the result shows, and its encompassing rectangle, which the practice's charts are for.
fn check_deflection(findings: &mut Findings<'_>, lite: &Lite, frame: Option<FourSides>, load: f64) -> Option<()> {
    let mut own = Arc::unwrap_or_clone(with_makeup(&findings.model, lite.makeup.clone()));
    let boxed = frame.filter(|frame| !frame.is_rectangle).map(|frame| frame.rectangle(&own));
    own.settings.breakage = Some(GUST);
    let (own, twin) = (Arc::new(own), is_twin(Practice::Tower, &findings.model.makeup));
    let senses: &[_] = if is_reversible(&own) {
        &[("design load", 1.0)]
    } else {
        &[("design pressure", 1.0), ("design suction", -1.0)]
    };
    let case = |(name, sense): &(&str, f64)| {
        let name = format!("{}{name}{}", if twin { "0.9 × " } else { "" }, lite.label);
        Case::of_pressure(&name, sense * load, lite.shear_moduli())
    };
    let (cases, mut deflection): (Vec<_>, _) = (senses.iter().map(case).collect(), 0.0f64);
    findings.solve_ahead(&boxed.iter().chain([&own]).flat_map(|model| Request::all(model, &cases)).collect::<Vec<_>>());
    for case in cases {
        deflection = deflection.max(findings.solve(&own, &case, lite.first_ply)?.record.deflection.max);
        if let Some(boxed) = &boxed {
            deflection = deflection.max(findings.analyse(boxed, &case)?.record.deflection.max);
        }
    }
    // The table's metric minima give some laminates a designation that is thicker than their plies.
    let plies: f64 = lite.makeup.plies.iter().map(|ply| ply.nominal.unwrap_or(ply.thickness)).sum();
    let (size, units) = (lite.designation().min(plies.ceil()), findings.units());
    let of = if boxed.is_some() { "of the encompassing rectangle; " } else { "" };
    let detail = format!("{of}up to 3 × {} is taken to keep the edge in its frame", units.length(size));
    findings.limit("deflection", [deflection, 3.0 * size], Measure::Length, &detail).name += &lite.label;
    Some(())
}

/// The items that 7.1 asks a report to hold.
fn state_facts(findings: &mut Findings<'_>, frame: Option<FourSides>, lites: &[Lite], design_load: &str) {
    let (model, units, brief) = (Arc::clone(&findings.model), findings.units(), findings.brief);
    let wind = units.show(brief.gusts.map_or(0.0, |gusts| gusts.greatest()), Measure::Pressure);
    findings.fact("Probability of breakage", format!("{}, for a 3 s load", lites::probability(Practice::Tower, brief)));
    findings.fact("Wind load", format!("{wind}, in both directions"));
    findings.fact("Angle to the horizontal, θ", units.show(90.0 - (model.pane.tilt - 90.0).abs(), Measure::Angle));
    findings.fact("Glass weight", units.show(tables::weight(Practice::Tower, &model.makeup), Measure::Pressure));
    findings.fact("Design load", design_load);
    if let Some(frame) = frame.filter(FourSides::has_opposite_supports) {
        findings.fact("Supports", format!("{} edges, simply supported and free to slip", frame.edge_count()));
        findings.fact("Longest horizontal dimension", units.length(frame.size.x));
        findings.fact("Perpendicular dimension", units.length(frame.size.y));
        findings.fact("Aspect ratio", n(aspect_ratio(&frame)));
        findings.fact("Encompassing rectangular area (ERA)", units.show(frame.area(), Measure::Area));
    }
    for lite in lites {
        let modulus = |g: f64| format!("; interlayer G = {}", units.show(g, Measure::Stress));
        let moduli: String = lite.shear_moduli().into_iter().take(1).map(modulus).collect();
        findings
            .fact(&format!("Thickness designation{}", lite.label), nominal::text(lite.designation(), units) + &moduli);
        findings.fact(&format!("Glass type factor (GTF){}", lite.label), n(lite.type_factors[0]));
    }
    findings.assume(tables::COMPUTED);
    if frame.is_some_and(|frame| !frame.is_rectangle) {
        findings.assume(
            "Deviation: the true trapezoid is computed beside the practice's encompassing rectangle, and the lower \
             resistance decides.",
        );
    }
    if findings.is("free-edge") {
        findings.assume(
            "Deviation: the failure model counts no edge flaws, so free edges are also held to E1300's allowed edge \
             stress, and to a fit to its charts. Both are scaled to the probability.",
        );
    }
    if findings.is("heat-treated") {
        findings.warn(
            Code::StandardNote.warning(
                "Annealed glass is the norm for tower cabs. Heat-treated glass needs the authority's consent.",
            ),
        );
    }
}
