//! DRS 397-4:2023 (Rwanda, draft) and BIS draft CED 13(7885) (India), which share one empirical method.

mod details;
mod seismic;
mod stresses;
pub(crate) mod tables;

use std::sync::Arc;

use super::brief::no_wind;
use super::findings::{Findings, kpa, n};
use super::sides::FourSides;
use super::standard::Standard;
use super::trade::{self, Glazing, has_surface};
use crate::error::{Fault, Key};
use crate::model::{Glass, Makeup, Reader, Surface, within};
use crate::units::Measure;
use crate::warning::Code;

pub(crate) const RWANDA: Standard = Standard {
    id: "drs-397-4",
    title: "DRS 397-4:2023 (draft)",
    wind_basis: "ultimate (4.1): the design pressure 0.6 V² C_p, with no further factor",
    conventions: trade::CONVENTIONS,
    is_published: true,
    covers_shells: false,
    greatest_factor: |_| 1.0,
    ledger: include_str!("rwanda.csv"),
    loads: "the method takes only a uniform gust of 3 s and the glass's weight; give the load type = \"wind\" if it is \
            one, or judge the pane with standard = \"limits\"",
    keys: &[
        "height",
        "seismic",
        "setting_blocks",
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
    offers: trade::is_offered,
    is_monotonic: |_| false,
    judge: |findings| judge(findings, Country::Rwanda),
};

pub(crate) const INDIA: Standard = Standard {
    id: "bis-ced13-7885",
    title: "BIS draft CED 13(7885)",
    wind_basis: "working: the design pressure 0.6 V² C_p, with no load factor",
    ledger: include_str!("india.csv"),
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
    let given = brief.gusts.map(|gusts| gusts.greatest());
    let Some(speed) = &brief.spec.wind_speed else {
        return given.ok_or_else(|| no_wind(", or `wind_speed = { basic, k1, k2, k3, cp }`"));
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
    if given.is_some() {
        findings
            .warn(Code::AssumedLoad.warning("Both `wind` and `wind_speed` are given. The greater pressure is used."));
    }
    Ok(given.unwrap_or(0.0).max(1e-6 * pressure))
}

/// The lites of a make-up that the tables hold, or why they do not.
fn lites(makeup: &Makeup, country: Country) -> Result<Vec<Glazing>, &'static str> {
    let is_worked = |lite: Makeup| {
        has_surface(&lite, &[Surface::Wired]) && (lite.has_laminate() || lite.weakest_glass() != Glass::Annealed)
    };
    let mut interlayers = makeup.joints.iter().zip(makeup.gust_moduli());
    if has_surface(makeup, &stresses::UNRATED) {
        Err("it has no factor for a treated surface")
    } else if country == Country::India && has_surface(makeup, &[Surface::Wired]) {
        Err("it does not cover wired glass")
    } else if makeup.lites().into_iter().any(|lite| is_worked(makeup.part(lite))) {
        Err("wired glass can be neither heat treated nor laminated")
    } else if interlayers.any(|(joint, modulus)| !joint.is_cavity() && !joint.is_pvb() && modulus < tables::PVB_MODULUS)
    {
        Err("the interlayer is softer than PVB")
    } else {
        Glazing::lites(makeup)
    }
}

/// The pressure in Pa that the formulas allow on a lite of this very thickness, and how.
pub(crate) fn by_formula(frame: &FourSides, glazing: &Glazing, wired: bool) -> (f64, String) {
    let factor = tables::strength_factor(glazing) * if wired { tables::WIRED } else { 1.0 };
    let (area, span, aspect) = (frame.area() / 1e6, frame.spans()[0] / 1e3, tables::largest_aspect(glazing));
    if frame.edge_count() == 4 && frame.aspect() <= aspect {
        let (load, rule) =
            (tables::four_edge_load(glazing), if glazing.nominal <= 6.0 { "200 T^k" } else { "(200 T^k + 1900)" });
        return (factor * load / area, format!("P ≤ P_f {rule} / A = {} × {} / {} Pa", n(factor), n(load), n(area)));
    }
    let [c, t] = tables::span_terms(glazing);
    let why = if frame.edge_count() == 4 { format!("the aspect ratio is over {aspect}, so ") } else { String::new() };
    (
        factor * (c * t / span).powi(2),
        format!("{why}on two edges: P ≤ P_f (c T / span)² = {} × ({c} × {t} / {})² Pa", n(factor), n(span)),
    )
}

/// As [`by_formula`], but an aspect ratio below 1.5 takes the next thickness up (4.2 c).
fn resistance(frame: &FourSides, glazing: &Glazing, wired: bool) -> (f64, String) {
    let why = "an aspect ratio below 1.5 takes the next thickness up";
    match glazing.thinner() {
        _ if frame.aspect() >= 1.5 - 1e-9 => by_formula(frame, glazing, wired),
        None => (0.0, format!("{why}, and this is the thinnest")),
        Some(rated) => {
            let (allowed, how) = by_formula(frame, &rated, wired);
            (allowed, format!("{why}, so it is rated as {} mm: {how}", rated.nominal))
        }
    }
}

/// Says so if DRS Table 14, computed with a larger constant than its clause, would allow the next thinner glass.
fn note_table_14(findings: &mut Findings<'_>, frame: &FourSides, glazing: &Glazing, pressure: f64) {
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
        findings.note("table-14", &text);
    }
}

/// Checks the pane by the formulas, and returns the pressure that they allow. Each lite of a unit is rated as a unit of
/// two such lites, in its own and in the unit's weakest type of glass, and the least counts.
fn check_resistance(findings: &mut Findings<'_>, frame: &FourSides, lites: &[Glazing], pressure: f64) -> Option<f64> {
    let makeup = findings.model.makeup.clone();
    let is_wired = makeup.lites().into_iter().map(|lite| has_surface(&makeup.part(lite), &[Surface::Wired]));
    let as_types = |(glazing, wired): (&Glazing, bool)| {
        [glazing.glass, makeup.weakest_glass()].map(|glass| resistance(frame, &Glazing { glass, ..*glazing }, wired))
    };
    let each = lites.iter().zip(is_wired).flat_map(as_types);
    let (allowed, detail) = each.min_by(|a, b| a.0.total_cmp(&b.0))?;
    findings.design.resistance = Some(allowed / 1e3);
    findings.limit("resistance", [pressure, 1e-6 * allowed], Measure::Pressure, &detail);
    Some(1e-6 * allowed)
}

fn judge(findings: &mut Findings<'_>, country: Country) -> Result<(), Fault> {
    let (model, units) = (Arc::clone(&findings.model), findings.units());
    let wind = wind(findings)? * findings.brief.spec.load_factor.unwrap_or(1.0);
    let pressure = wind + tables::weight(&model) * model.pane.gravity().1.abs();
    if pressure > wind {
        findings.assume("The weight across sloped glass is added to the wind.");
    }
    findings.design.design_load = Some(kpa(pressure));
    let (frame, lites) = (trade::check_use_and_shape(findings), lites(&model.makeup, country));
    trade::check_glass(findings, &lites);
    let (area, span) = (model.pane.outline.area(), trade::span(findings));
    let fits = area <= 1e6 * tables::MAX_AREA * (1.0 + 1e-9) && span <= 1e3 * tables::MAX_SPAN * (1.0 + 1e-9);
    findings.scope("size", fits, &format!("{}, spanning {}", units.show(area, Measure::Area), units.length(span)));
    findings.take_gusts("resistance");
    findings.take_weight("resistance");
    findings.take_keys("resistance", &["wind_speed", "load_factor"]);
    let covered = frame.zip(lites.ok());
    let allowed = covered.as_ref().and_then(|(frame, lites)| check_resistance(findings, frame, lites, pressure));
    if allowed.is_none() {
        findings.missing("resistance", "the pane is outside the method; the analysis is shown, but decides nothing");
    }
    if country == Country::Rwanda {
        let holds = pressure <= tables::MAX_PRESSURE * (1.0 + 1e-9);
        findings.scope("pressure", holds, &units.show(pressure, Measure::Pressure));
        if let Some((frame, lites)) = &covered {
            note_table_14(findings, frame, &lites[0], pressure);
            if matches!(lites[..], [lite] if lite.nominal <= 3.0 && lite.glass == Glass::Annealed) {
                findings.detail("thin-glass", [area, 0.85e6], Measure::Area, "at most 0.85 m²");
            }
        }
    } else {
        findings.assume(
            "The draft is known through a paper on it. Stresses, deflection limits and details are those of DRS 397-4.",
        );
        if findings.brief.spec.seismic.zone.is_some() {
            findings.warn(
                Code::DoubtfulInput.warning(
                    "`seismic.zone` is read as Rwanda's zone of that number. India's zones have other factors.",
                ),
            );
        }
    }
    details::check(findings, wind);
    seismic::check(findings, allowed)?;
    stresses::point_load(findings);
    stresses::wind(findings, pressure, allowed.map(|allowed| pressure / allowed));
    Ok(())
}
