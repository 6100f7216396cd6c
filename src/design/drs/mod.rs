//! DRS 397-4:2023 (Rwanda, draft) and BIS draft CED 13(7885) (India), which share one empirical method.

mod details;
mod stresses;
pub(crate) mod tables;

use std::sync::Arc;

use super::brief::no_wind;
use super::findings::{Findings, kpa, n};
use super::trade::{self, Glazing, has_surface};
use super::{Frame, Standard};
use crate::error::{Fault, Key};
use crate::model::{GRAVITY, Glass, Model, Reader, Surface, within};
use crate::units::Measure;

pub(crate) const RWANDA: Standard = Standard {
    id: "drs-397-4",
    title: "DRS 397-4:2023 (draft)",
    wind_basis: "working: 0.6 V² C_p, with no load factor",
    conventions: trade::CONVENTIONS,
    keys: &[
        "wind_speed",
        "load_factor",
        "point_load",
        "fire_rating",
        "height",
        "seismic",
        "setting_blocks.length",
        "sealant.bite",
        "sealant.stress",
        "sealant.dead_stress",
        "sealant.transoms_carry_glass",
        "frame.span",
        "frame.deflection",
        "frame.double_height",
        "frame.transom_span",
        "frame.transom_dead",
        "frame.transom_wind",
    ],
    offers: |makeup| {
        makeup
            .lites()
            .into_iter()
            .all(|lite| lite.len() == 1 || makeup.plies[lite].iter().all(|ply| ply.thickness < 12.0))
    },
    monotonic: false,
    judge: |findings| judge(findings, Country::Rwanda),
};

pub(crate) const INDIA: Standard = Standard {
    id: "bis-ced13-7885",
    title: "BIS draft CED 13(7885)",
    judge: |findings| judge(findings, Country::India),
    ..RWANDA
};

#[derive(Clone, Copy, PartialEq)]
enum Country {
    Rwanda,
    India,
}

/// The greatest wind pressure: given, or P = 0.6 (V_b k₁ k₂ k₃)² C_p.
fn wind(findings: &mut Findings<'_>) -> Result<f64, Fault> {
    let (brief, key) = (findings.brief, Key::root("design").at("wind_speed"));
    let Some(speed) = &brief.spec.wind_speed else {
        return brief.wind().ok_or_else(|| no_wind(", or `wind_speed = { basic, k1, k2, k3, cp }`"));
    };
    let read = Reader { units: findings.units(), warnings: Vec::new() };
    let basic = read.ranged(&speed.basic, Measure::Speed, [1e3, 1.5e5], &key.at("basic"))? / 1e3;
    let factor =
        |value: f64, name: &str| within(value, 0.1, 5.0, &key.at(name), "take it from the wind loading standard");
    let (site, coefficient) = (
        basic * factor(speed.k1, "k1")? * factor(speed.k2, "k2")? * factor(speed.k3, "k3")?,
        factor(speed.cp.abs(), "cp")?,
    );
    let pressure = 0.6 * site * site * coefficient;
    findings.fact(
        "Wind pressure",
        format!("0.6 (V_b k₁ k₂ k₃)² C_p = 0.6 × {}² × {coefficient} = {} Pa", n(site), n(pressure)),
    );
    if brief.wind().is_some() {
        findings.warn("Both `wind` and `wind_speed` are given. The greater pressure is used.");
    }
    Ok(brief.wind().unwrap_or(0.0).max(1e-6 * pressure))
}

/// The weight of the make-up for each unit of area.
fn weight(model: &Model) -> f64 {
    GRAVITY * model.mass()
}

/// The frame and glazing of a pane that the empirical method covers, or why it does not.
fn coverage(model: &Model, nominal: &[f64], country: Country, pressure: f64) -> Result<(Frame, Glazing), &'static str> {
    let (frame, glazing) = (Frame::of_rectangle(model)?, Glazing::of(&model.makeup, nominal)?);
    let limits = [
        (frame.area() > 1e6 * tables::MAX_AREA * (1.0 + 1e-9), "the area is over 15 m²"),
        (frame.spans()[0] > 1e3 * tables::MAX_SPAN * (1.0 + 1e-9), "the span is over 4 m"),
        (country == Country::Rwanda && pressure > 0.01, "the pressure is over 10 kPa"),
        (country == Country::India && has_surface(&model.makeup, &[Surface::Wired]), "it does not cover wired glass"),
        (has_surface(&model.makeup, &stresses::UNRATED), "it has no factor for a treated surface"),
    ];
    limits.into_iter().find(|limit| limit.0).map_or(Ok((frame, glazing)), |limit| Err(limit.1))
}

/// The pressure in Pa that the method allows, and how.
pub(crate) fn resistance(frame: &Frame, glazing: &Glazing, wired: bool) -> (f64, String) {
    let factor = tables::strength_factor(glazing) * if wired { tables::WIRED } else { 1.0 };
    let (area, span, aspect) = (frame.area() / 1e6, frame.spans()[0] / 1e3, tables::largest_aspect(glazing));
    if frame.edge_count() == 4 && frame.aspect() <= aspect {
        let squat = frame.aspect() < 1.5 - 1e-9;
        let Some(rated) = (if squat { glazing.thinner() } else { Some(*glazing) }) else {
            return (0.0, "an aspect ratio below 1.5 takes the next thickness up, and this is the thinnest".into());
        };
        let why = if squat {
            format!("an aspect ratio below 1.5 takes the next thickness up, so it is rated as {} mm: ", rated.nominal)
        } else {
            String::new()
        };
        let (load, rule) =
            (tables::four_edge_load(&rated), if rated.nominal <= 6.0 { "200 T^k" } else { "(200 T^k + 1900)" });
        return (
            factor * load / area,
            format!("{why}P ≤ P_f {rule} / A = {} × {} / {} Pa", n(factor), n(load), n(area)),
        );
    }
    let [c, t] = tables::span_terms(glazing);
    let why = if frame.edge_count() == 4 { format!("the aspect ratio is over {aspect}, so ") } else { String::new() };
    (
        factor * (c * t / span).powi(2),
        format!("{why}on two edges: P ≤ P_f (c T / span)² = {} × ({c} × {t} / {})² Pa", n(factor), n(span)),
    )
}

/// Says so if DRS Table 14, computed with a larger constant than its clause, would allow the next thinner glass.
fn note_table_14(findings: &mut Findings<'_>, frame: &Frame, glazing: &Glazing, pressure: f64) {
    let allowed = |glazing: &Glazing, c: f64| {
        1e-6 * tables::strength_factor(glazing) * (c * glazing.nominal / (frame.spans()[0] / 1e3)).powi(2)
    };
    let differs = |glazing: &Glazing| {
        let on_two = frame.edge_count() < 4 || frame.aspect() > tables::largest_aspect(glazing);
        let between = allowed(glazing, tables::span_terms(glazing)[0]) < pressure
            && pressure <= allowed(glazing, tables::TABLE_14_CONSTANT);
        on_two && glazing.glass == Glass::Tempered && !glazing.laminated && glazing.nominal > 6.0 && between
    };
    if let Some(thinner) = [glazing.thinner(), Some(*glazing)].into_iter().flatten().find(differs) {
        let text = format!(
            "the printed table, computed with c = 3.25, would allow {} mm; the clause's c = 2.9069 is safer, and is \
             used",
            thinner.nominal
        );
        findings.note("Table 14", "Printed table", &text);
    }
}

fn judge(findings: &mut Findings<'_>, country: Country) -> Result<(), Fault> {
    let model = Arc::clone(&findings.model);
    let (wind, dead) = (wind(findings)?, weight(&model) * model.pane.gravity().1.abs());
    if dead > 0.0 {
        findings.assume("The weight across sloped glass is added to the wind.");
    }
    let pressure = wind + dead;
    findings.design.design_load = Some(kpa(pressure));
    findings.refuse_other_loads();
    let mut by_formula = None;
    match coverage(&model, &findings.design.nominal, country, pressure) {
        Ok((frame, glazing)) => {
            let (allowed, detail) = resistance(&frame, &glazing, has_surface(&model.makeup, &[Surface::Wired]));
            findings.design.resistance = Some(allowed / 1e3);
            findings.limit(
                if frame.edge_count() == 3 { "6.4" } else { "6" },
                "Resistance by formula",
                [pressure, 1e-6 * allowed],
                Measure::Pressure,
                &detail,
            );
            by_formula = Some(1e6 * pressure / allowed);
            if country == Country::Rwanda {
                note_table_14(findings, &frame, &glazing, pressure);
            }
        }
        Err(why) if country == Country::Rwanda => findings.note(
            "6",
            "Resistance by formula",
            &format!("outside the empirical method, as {why}; it is judged by analysis"),
        ),
        Err(why) => findings.cannot_judge(
            "6",
            "Resistance by formula",
            &format!("outside the empirical method, as {why}; and this draft gives no stress to judge an analysis by"),
        ),
    }
    let thin = model.makeup.lites().into_iter().any(|lite| {
        lite.len() == 1
            && findings.design.nominal[lite.start] <= 3.0
            && model.makeup.plies[lite.start].glass == Glass::Annealed
    });
    if thin && country == Country::Rwanda {
        findings.detail(
            "6.1.1.1",
            "Area of 3 mm annealed glass",
            [model.pane.area(), 0.85e6],
            Measure::Area,
            "at most 0.85 m²",
        );
    }
    // The Indian draft is known only in part, so the further rules of the DRS apply to it only where the job asks.
    let brief = findings.brief;
    let applies = |key: &str| country == Country::Rwanda || brief.gives(key);
    details::check(findings, wind, applies)?;
    if applies("point_load") {
        stresses::point_load(findings);
    }
    if country == Country::India {
        findings.assume(
            "The draft is known through a paper on it. Stresses, deflection limits and details are those of DRS 397-4.",
        );
    }
    stresses::wind(findings, pressure, by_formula, country == Country::Rwanda && by_formula.is_none());
    Ok(())
}
