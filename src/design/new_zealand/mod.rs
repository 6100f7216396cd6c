//! NZS 4223.4:2000: dead, wind and snow loads on glazing.

pub(crate) mod tables;

use std::sync::Arc;

use super::brief::{Input, no_wind};
use super::findings::{Findings, kpa, n};
use super::shape::span;
use super::trade::{self, Glazing, has_surface};
use super::{Frame, Standard};
use crate::error::{Fault, Key, suggest};
use crate::input::spec::Purpose;
use crate::model::{Case, Glass, Surface};
use crate::units::Measure;
use tables::LOAD_FACTOR;

pub(crate) const STANDARD: Standard = Standard {
    id: "nzs-4223-4",
    title: "NZS 4223.4:2000",
    wind_basis: "ultimate: already factored",
    conventions: trade::CONVENTIONS,
    keys: &["site", "height", "use", "snow_zone", "service_wind", "glass_temperature", "unsealed"],
    offers: |makeup| {
        Glazing::of(makeup, &makeup.plies.iter().filter_map(|ply| ply.nominal).collect::<Vec<_>>()).is_ok()
            || !makeup.is_symmetric()
            || makeup.plies.len() > 2
    },
    monotonic: false,
    judge,
};

const ROUGH: [Surface; 3] = [Surface::Sandblasted, Surface::Etched, Surface::Wired];

/// The ultimate wind pressures in kPa, downwards or inwards and the reverse.
fn wind(findings: &mut Findings<'_>, slope: Option<f64>) -> Result<[f64; 2], Fault> {
    let (brief, key) = (findings.brief, Key::root("design").at("site"));
    let given = brief
        .wind_range()
        .map(|[push, pull]| if findings.model.pane.tilt > 90.0 { [-pull, -push] } else { [push, pull] }.map(kpa));
    let Some(site) = &brief.spec.site else { return given.ok_or_else(|| no_wind(", or `site` and `height`")) };
    if let Some(given) = given {
        findings.warn("The given wind is used, and `site` is not.");
        return Ok(given);
    }
    let region = site.region.trim().to_uppercase();
    if !tables::REGIONS.contains(&region.as_str()) {
        return Err(key
            .at("region")
            .fault(format!("there is no wind region \"{}\"", site.region), suggest(&region, &tables::REGIONS)));
    }
    let height = brief
        .get(Input::Height)
        .ok_or_else(|| key.fault("the height of the glazing is missing", "add `height` to [design], as in \"4 m\""))?
        / 1e3;
    if height > tables::MAX_HEIGHT || site.special == Some(true) {
        let cause = "the wind tables hold only up to 10 m, with no channelling topography, dominant opening or lee \
                     zone, in buildings not essential to life";
        return Err(key.fault(cause, "give the ultimate pressure as `wind`, from the loadings standard"));
    }
    let basic = tables::site_pressure(slope.is_some(), site.land, &region, site.terrain, height).ok_or_else(|| {
        key.at("terrain").fault(format!("there is no terrain category {}", site.terrain), "give 1, 2, 3 or 4")
    })?;
    if site.special.is_none() {
        findings.assume(
            "The site has no channelling topography, dominant opening or lee zone, and the building is not essential \
             to life.",
        );
    }
    let Some(slope) = slope else {
        findings.fact("Wind pressure from the site", format!("{basic} kPa"));
        return Ok([basic, -basic]);
    };
    let (stepped, factors) = (tables::next_step(basic), tables::slope_factors(slope, brief.purpose == Purpose::Canopy));
    findings.fact(
        "Basic wind pressure",
        format!("{basic} kPa, taken as {stepped}; times {} down and {} up", factors[0], factors[1]),
    );
    Ok(factors.map(|factor| factor * stepped))
}

/// The three cases of sloped glazing, kPa, with the dead load scaled from 6 mm to the glass at hand.
pub(crate) fn sloped_cases([down, up]: [f64; 2], slope: f64, glass: f64, unit: bool, snow_zone: f64) -> [f64; 3] {
    let [single_max, single_min, unit_max, unit_min, half, whole] = tables::dead_and_snow(slope);
    let [most, least] = if unit {
        [unit_max, unit_min].map(|dead| dead * glass / 12.0)
    } else {
        [single_max, single_min].map(|dead| dead * glass / 6.0)
    };
    let snow = if snow_zone == 1.0 { whole } else { half * 2.0 * snow_zone };
    [most + down, most + snow + down, least + up]
}

/// The governing ultimate pressure, kPa.
fn design_pressure(findings: &mut Findings<'_>) -> Result<f64, Fault> {
    let (tilt, spec) = (findings.model.pane.tilt, &findings.brief.spec);
    let slope = Some(tilt.min(180.0 - tilt)).filter(|&slope| slope <= 75.0);
    let wind = wind(findings, slope)?;
    let Some(slope) = slope else {
        if spec.snow_zone.is_some_and(|zone| zone != 0.0) {
            findings.warn(
                "The glazing is within 15° of the vertical, so it takes no snow. If it is a roof, give its `tilt`.",
            );
        }
        return Ok(wind[0].max(-wind[1]));
    };
    match spec.snow_zone {
        None => {
            findings.missing("Sloped glazing", "Dead, snow and wind", "add `design.snow_zone`: 0, 0.5 or 1");
            findings.warn("The glazing is sloped, and is checked with no snow. Give `snow_zone`, which may be 0.");
        }
        Some(0.0) => {}
        Some(0.5 | 1.0) => findings.warn(
            "The snow loads are used as printed. A note of the standard gives snow the factor 2.6 for sustained load, \
             but its snow columns show none.",
        ),
        Some(zone) => {
            return Err(Key::root("design")
                .at("snow_zone")
                .fault(format!("there is no snow zone {zone}"), "give 0, 0.5 or 1"));
        }
    }
    let unit = findings.model.makeup.lites().len() > 1;
    let cases = sloped_cases(wind, slope, findings.design.nominal.iter().sum(), unit, spec.snow_zone.unwrap_or(0.0));
    for (name, pressure) in
        ["Dead max + wind down", "Dead max + snow + wind down", "Dead min + wind up"].into_iter().zip(cases)
    {
        findings.fact(name, format!("{} kPa", n(pressure)));
    }
    Ok(cases.into_iter().map(f64::abs).fold(0.0, f64::max))
}

/// The ultimate pressure in kPa that a glazing resists, and the equation that gives it.
fn resistance(
    glazing: &Glazing,
    [area_factor, span_factor]: tables::Factors,
    frame: &Frame,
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

fn judge(findings: &mut Findings<'_>) -> Result<(), Fault> {
    let (model, brief) = (Arc::clone(&findings.model), findings.brief);
    let pressure = design_pressure(findings)?;
    findings.design.design_load = Some(pressure);
    findings.assume(
        "Later editions replace this one. Its charts are computed from the equations of Appendix 4.C, whose type \
         factors it calls approximate.",
    );
    findings.refuse_other_loads();
    let (makeup, nominal, unsealed) =
        (&model.makeup, findings.design.nominal.clone(), brief.spec.unsealed == Some(true));
    if unsealed && makeup.lites().len() == 1 {
        findings.idle("unsealed");
    }
    let glazings = if unsealed {
        Glazing::lites(makeup, &nominal)
    } else {
        Glazing::of(makeup, &nominal).map(|glazing| vec![glazing])
    };
    let covered = if has_surface(makeup, &[Surface::Fritted]) {
        Err("it has no factor for fritted glass")
    } else {
        Frame::of_rectangle(&model)
    };
    let (rough, hot) = (
        has_surface(makeup, &ROUGH),
        makeup.has_laminate() && brief.get(Input::GlassTemperature).is_some_and(|t| t > 70.0),
    );
    let mut by_formula = None;
    match covered.and_then(|frame| Ok((frame, glazings?))) {
        Ok((frame, glazings)) => {
            if frame.edge_count() == 3 {
                findings.assume("The standard has no rule for three edges, so the pane is taken as on two.");
            }
            let each = glazings
                .iter()
                .map(|glazing| resistance(glazing, tables::factors(glazing, rough, hot), &frame, pressure));
            if let Some((resistance, detail)) = each.min_by(|a, b| a.0.total_cmp(&b.0)) {
                findings.design.resistance = Some(resistance);
                by_formula = findings
                    .limit(
                        "4.C",
                        "Resistance by formula",
                        [pressure / 1e3, resistance / 1e3],
                        Measure::Pressure,
                        &detail,
                    )
                    .utilisation;
            }
        }
        Err(why) => findings.cannot_judge(
            "4.C",
            "Resistance by formula",
            &format!(
                "outside the empirical method, as {why}; and the standard gives no stress to judge an analysis by"
            ),
        ),
    }
    if makeup.has_laminate() && brief.get(Input::GlassTemperature).is_none() {
        findings.assume("The laminate stays below 70 °C. Give `glass_temperature` if it does not.");
    }
    analyse(findings, pressure / 1e3, by_formula);
    Ok(())
}

/// The stress beside the formula, and the deflection in service.
fn analyse(findings: &mut Findings<'_>, ultimate: f64, by_formula: Option<f64>) {
    let (model, given) = (Arc::clone(&findings.model), findings.brief.get(Input::ServiceWind));
    let mut case = Case::of_pressure("working load", ultimate / LOAD_FACTOR, model.makeup.gust_moduli());
    if findings.brief.spec.unsealed == Some(true) {
        // With no gas to share the load, the lite that bends most carries it alone.
        let stiffness = |lite: &std::ops::Range<usize>| {
            model.makeup.plies[lite.clone()].iter().map(|ply| ply.thickness.powi(3)).sum::<f64>()
        };
        let weakest =
            model.makeup.lites().into_iter().min_by(|a, b| stiffness(a).total_cmp(&stiffness(b))).unwrap_or_default();
        case.broken = (0..model.makeup.plies.len()).filter(|ply| !weakest.contains(ply)).collect();
        case.name += ", on the weaker pane alone";
    }
    let Some(working) = trade::analyse(findings, &case, true) else { return };
    let limit = |ply: &crate::model::Ply| {
        tables::WORKING_STRESS
            * tables::glass_factors(ply.glass)[0]
            * if ROUGH.contains(&ply.surface) { tables::ROUGHENED[0] } else { 1.0 }
    };
    let values = trade::governing(&working.faces, &model.makeup.plies.iter().map(limit).collect::<Vec<_>>());
    trade::show_beside(
        findings,
        "Stress by analysis",
        values,
        by_formula,
        "under p / 1.28, against the 16.7 MPa × F_area that the equations rest on",
    );
    let deflection = match given {
        Some(service) => trade::analyse(
            findings,
            &Case { name: "service wind".into(), ..case.scaled(service * LOAD_FACTOR / ultimate) },
            true,
        )
        .map(|r| r.deflection),
        None => {
            findings.assume(
                "The standard gives no service pressure, so deflection is for p / 1.28. Give `service_wind` to change \
                 that.",
            );
            Some(working.deflection)
        }
    };
    let Some(deflection) = deflection else { return };
    let span = span(&model);
    let text = model.units.length(span);
    if model.makeup.plies.iter().any(|ply| ply.glass == Glass::Tempered) {
        findings.limit(
            "Deflection",
            "Deflection in service",
            [deflection, span / 60.0],
            Measure::Length,
            &format!("by analysis; toughened glass is held to {text} / 60"),
        );
    } else {
        findings.advise(
            "Deflection",
            "Deflection in service",
            [deflection, span / 90.0],
            Measure::Length,
            &format!("by analysis; the standard only expects {text} / 90"),
        );
    }
}
