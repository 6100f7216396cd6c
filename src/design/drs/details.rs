//! The rules of DRS 397-4 for what holds the glass: sealant, blocks, frames, earthquakes and fire.

use super::{tables, weight};
use crate::design::brief::Input;
use crate::design::findings::{Findings, n};
use crate::design::shape::inscribed_circle;
use crate::design::trade::has_surface;
use crate::error::{Fault, Key};
use crate::model::{Reader, Surface};
use crate::units::Measure;

/// Makes the checks whose key or table of `[design]` applies.
pub(super) fn check(findings: &mut Findings<'_>, wind: f64, applies: impl Fn(&str) -> bool) -> Result<(), Fault> {
    if applies("sealant") {
        silicone(findings, wind);
    }
    if applies("setting_blocks") {
        let area = findings.model.pane.area() / 1e6;
        let detail = format!("25 mm × {} m², and at least 50 mm", n(area));
        findings.at_least("5.3.3", "Setting blocks", (25.0 * area).max(50.0), Input::BlockLength, &detail);
    }
    if applies("frame") {
        frame(findings);
    }
    if applies("seismic") {
        seismic_force(findings);
        seismic_movement(findings)?;
    }
    if applies("fire_rating") {
        wired(findings);
    }
    Ok(())
}

fn silicone(findings: &mut Findings<'_>, wind: f64) {
    let (model, units) = (findings.model.clone(), findings.units());
    let stress = |value| units.show(value, Measure::Stress);
    if let Some(allowed) = findings.need("6.8.1", "Silicone bite for wind", Input::SealantStress) {
        let span = inscribed_circle(&model.pane).1;
        let detail =
            format!("0.5 × {} × {} / {}", units.length(span), units.show(wind, Measure::Pressure), stress(allowed));
        findings.at_least("6.8.1", "Silicone bite for wind", 0.5 * span * wind / allowed, Input::Bite, &detail);
    }
    if let Some(allowed) = findings.need("6.8.1", "Silicone bite for dead load", Input::SealantDeadStress) {
        let carried = findings.brief.spec.sealant.transoms_carry_glass == Some(true);
        let length = if carried { model.pane.outline.perimeter() } else { 2.0 * model.pane.outline.bounds().size().y };
        let load = weight(&model) * model.pane.area();
        let detail = format!("{} / ({} × {})", units.show(load, Measure::Force), units.length(length), stress(allowed));
        findings.at_least("6.8.1", "Silicone bite for dead load", load / (length * allowed), Input::Bite, &detail);
    }
}

fn frame(findings: &mut Findings<'_>) {
    let (brief, size, units) = (findings.brief, findings.model.pane.outline.bounds().size(), findings.units());
    let (mullion, transom) =
        (brief.get(Input::FrameSpan).unwrap_or(size.y), brief.get(Input::TransomSpan).unwrap_or(size.x));
    let (limit, rule) = match brief.spec.frame.double_height == Some(true) && mullion > 4110.0 {
        true => (mullion / 240.0 + 6.35, "span/240 + 6.35 mm"),
        false => ((mullion / 175.0).min(19.0), "min(span/175, 19 mm)"),
    };
    let of = |rule: &str, span: f64| format!("{rule} for a span of {}", units.length(span));
    findings.at_most("6.6", "Deflection of mullions", limit, Input::FrameDeflection, &of(rule, mullion));
    findings.at_most(
        "6.6",
        "Transoms under dead load",
        (transom / 500.0).min(3.0),
        Input::TransomDead,
        &of("min(span/500, 3 mm)", transom),
    );
    findings.at_most(
        "6.6",
        "Transoms under wind",
        (transom / 175.0).min(19.0),
        Input::TransomWind,
        &of("min(span/175, 19 mm)", transom),
    );
}

fn seismic_force(findings: &mut Findings<'_>) {
    let (brief, model) = (findings.brief, findings.model.clone());
    let (Some(zone), Some(x), Some(h)) =
        (brief.spec.seismic.zone, brief.get(Input::Height), brief.get(Input::BuildingHeight))
    else {
        findings.missing(
            "4.6.3",
            "Seismic force",
            "add `design.seismic.zone`, `design.seismic.building_height` and `design.height`",
        );
        return;
    };
    let (z, load) = (tables::zone_factor(zone), weight(&model) * model.pane.area());
    for (name, amplification, reduction, input) in [
        ("Seismic force on the connection's body", 1.0, 2.5, Input::BodyCapacity),
        ("Seismic force on the fasteners", 1.25, 1.0, Input::FastenerCapacity),
    ] {
        let amplification = if brief.spec.seismic.flexible == Some(true) { 2.5 } else { amplification };
        let share = z / 2.0 * (1.0 + x / h) * amplification / reduction * 1.5;
        let weight = model.units.show(load, Measure::Force);
        let detail = format!(
            "(Z/2)(1 + x/h)(a_p/R_p) I_p W_p = {z}/2 × {} × {amplification}/{reduction} × 1.5 × {weight}, and at \
             least 0.1 W_p",
            n(1.0 + x / h)
        );
        findings.at_least("4.6.3", name, share.max(0.1) * load, input, &detail);
    }
}

fn seismic_movement(findings: &mut Findings<'_>) -> Result<(), Fault> {
    let (spec, units, key) = (&findings.brief.spec.seismic, findings.units(), Key::root("design").at("seismic"));
    let read = Reader { units, warnings: Vec::new() };
    let pair = |pair: &Option<Vec<_>>, name| pair.as_ref().map(|pair| read.point(pair, &key.at(name))).transpose();
    let apart = spec.two_structures == Some(true);
    let between = |p: crate::geometry::Point| if apart { p.x.abs() + p.y.abs() } else { (p.x - p.y).abs() };
    let drift = pair(&spec.displacements, "displacements")?.map(between);
    let cap = pair(&spec.levels, "levels")?
        .zip(spec.reduction)
        .map(|(levels, reduction)| 0.004 * reduction * between(levels));
    match [drift, cap].into_iter().flatten().reduce(f64::min) {
        Some(movement) => {
            let text = |value: Option<f64>| value.map_or("not given".into(), |value| units.length(value));
            let detail = format!(
                "the relative displacement ({}), which need not exceed 0.004 R × height ({})",
                text(drift),
                text(cap)
            );
            findings.at_least("4.6.4", "Seismic movement", movement, Input::MovementCapacity, &detail);
        }
        None => {
            _ = findings.missing(
                "4.6.4",
                "Seismic movement",
                "add `design.seismic.displacements`, or `levels` and `reduction`",
            )
        }
    }
    Ok(())
}

fn wired(findings: &mut Findings<'_>) {
    let model = findings.model.clone();
    if !has_surface(&model.makeup, &[Surface::Wired]) {
        if findings.brief.get(Input::FireRating).is_some() {
            findings.missing(
                "Table 17",
                "Fire rating",
                "only wired glass has sizes to check; other glass needs a tested system",
            );
        }
        return;
    }
    let Some(minutes) =
        findings.need("Table 17", "Size of wired fire glass", Input::FireRating).map(|seconds| seconds / 60.0)
    else {
        return;
    };
    let size = model.pane.outline.bounds().size();
    match tables::WIRED_SIZES.iter().find(|row| minutes <= row.0) {
        None => findings.rule("Table 17", "Size of wired fire glass", false, "wired glass is not rated beyond 90 min"),
        Some((_, None)) => findings.rule("Table 17", "Size of wired fire glass", true, "there is no limit for 20 min"),
        Some((_, Some([area, height, width]))) => {
            let detail = format!("for {} min", n(minutes));
            findings.detail(
                "Table 17",
                "Area of wired fire glass",
                [model.pane.area(), 1e6 * area],
                Measure::Area,
                &detail,
            );
            findings.detail("Table 17", "Height of wired fire glass", [size.y, 1e3 * height], Measure::Length, &detail);
            findings.detail("Table 17", "Width of wired fire glass", [size.x, 1e3 * width], Measure::Length, &detail);
        }
    }
}
