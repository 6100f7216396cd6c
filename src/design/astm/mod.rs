//! ASTM E2461-22, for control tower cabs, and E1300-09a, on which it rests.

pub(crate) mod chart;
mod resistance;
mod scope;
mod tables;

use std::sync::Arc;

use super::brief::{Brief, Input, no_wind};
use super::findings::{Findings, kpa, n};
use super::shape::{is_reversible, with_makeup};
use super::stress::{edge_stresses, is_free};
use super::{Frame, Standard};
use crate::error::Fault;
use crate::input::spec::EdgeFinish;
use crate::model::{Case, Conventions, Glass, Joint, Makeup, Material, Model, Polymer, nominal};
use crate::results::verdict::Verdict;
use crate::units::Measure;
use resistance::Criteria;

pub(crate) const E2461: Standard = Standard {
    id: "astm-e2461",
    title: "ASTM E2461-22",
    wind_basis: "working: a 3 s gust, with no load factor",
    conventions: Conventions {
        material: Material { youngs_modulus: 71_700.0, ..Material::GLASS },
        least_thickness: |size, _| nominal::astm(size),
    },
    keys: &["probability", "edge_finish", "frame.span", "frame.deflection"],
    offers: |makeup| scope::is_charted(Practice::Tower, makeup),
    monotonic: true,
    judge: |findings| judge(findings, Practice::Tower),
};

pub(crate) const E1300: Standard = Standard {
    id: "astm-e1300",
    title: "ASTM E1300-09a",
    keys: &["probability", "edge_finish", "snow", "frame.span", "frame.deflection"],
    offers: |makeup| scope::is_charted(Practice::General, makeup),
    judge: |findings| judge(findings, Practice::General),
    ..E2461
};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Practice {
    /// E2461.
    Tower,
    /// E1300.
    General,
}

impl Practice {
    /// At 50 °C.
    fn pvb_modulus(self) -> f64 {
        if self == Self::Tower { 0.3 } else { 0.44 }
    }

    fn probability(self, brief: &Brief) -> f64 {
        brief.spec.probability.unwrap_or(if self == Self::Tower { 0.001 } else { tables::E1300_PROBABILITY })
    }
}

/// A lite that is judged on its own.
struct Lite {
    /// Empty, or as in ", lite 2".
    label: String,
    first_ply: usize,
    makeup: Makeup,
    criteria: Criteria,
    /// Its load over the design load.
    share: f64,
    /// The load for its deflection over its load for strength.
    service: f64,
}

/// Whether E2461's rule for a unit applies, by which the design load is that of one lite.
fn is_twin(practice: Practice, makeup: &Makeup) -> bool {
    practice == Practice::Tower && makeup.lites().len() == 2 && makeup.is_symmetric()
}

fn lites(practice: Practice, makeup: &Makeup, brief: &Brief) -> Vec<Lite> {
    let all: Vec<_> = makeup.lites().into_iter().map(|range| (range.start, makeup.part(range))).collect();
    let cube = |lite: &Makeup| {
        if let [ply] = lite.plies[..] { ply.thickness } else { nominal::astm(tables::designation(lite)).unwrap_or(0.0) }
            .powi(3)
    };
    let (twin, mut lites) = (is_twin(practice, makeup), Vec::<Lite>::new());
    for (i, (first_ply, lite)) in all.iter().enumerate() {
        let others = all
            .iter()
            .enumerate()
            .filter(|other| other.0 != i && !twin)
            .map(|other| tables::unit_factor(lite.weakest_glass(), other.1.1.weakest_glass()));
        let modulus = |(joint, gust): (&Joint, f64)| match joint {
            Joint::Interlayer { polymer: Polymer::Pvb, shear_modulus: None, .. } => practice.pvb_modulus(),
            _ => gust,
        };
        let criteria = Criteria {
            probability: practice.probability(brief),
            finish: brief.spec.edge_finish.unwrap_or(EdgeFinish::CleanCut),
            type_factor: others.reduce(f64::min).unwrap_or(tables::type_factors(lite.weakest_glass())[0]),
            shear_moduli: lite.joints.iter().zip(lite.gust_moduli()).map(modulus).collect(),
        };
        if !lites.iter().any(|known| known.makeup.plies == lite.plies && known.makeup.joints == lite.joints) {
            let label = if all.len() == 1 {
                String::new()
            } else if makeup.is_symmetric() && all.len() == 2 {
                ", each lite".into()
            } else {
                format!(", lite {}", i + 1)
            };
            let share = if twin { 1.0 } else { cube(lite) / all.iter().map(|other| cube(&other.1)).sum::<f64>() };
            lites.push(Lite {
                label,
                first_ply: *first_ply,
                makeup: lite.clone(),
                criteria,
                share,
                service: if twin { 0.9 } else { 1.0 },
            });
        }
    }
    lites
}

/// The design load, and how it was found.
fn design_load(practice: Practice, model: &Model, brief: &Brief) -> Result<(f64, String), Fault> {
    let show = |pressure: f64| model.units.show(pressure, Measure::Pressure);
    let (wind, slope) = (brief.wind().ok_or_else(|| no_wind(""))?, model.pane.gravity().1.abs());
    let weight = glass_weight(&model.makeup);
    if practice == Practice::General {
        // A load of 30 days counts as a 3 s load in the ratio of the two type factors.
        let ([short, long], snow) =
            (tables::type_factors(model.makeup.weakest_glass()), brief.get(Input::Snow).unwrap_or(0.0));
        let text = format!("{} + ({} × {} + {}) × {short} / {long}", show(wind), show(weight), n(slope), show(snow));
        return Ok((
            wind + (weight * slope + snow) * short / long,
            format!("wind + (weight cos θ + snow) GTF₃ₛ / GTF₃₀d = {text}"),
        ));
    }
    let (load, text) = (wind + 3.2 * weight * slope, format!("{} + 3.2 × {} × {}", show(wind), show(weight), n(slope)));
    Ok(match is_twin(practice, &model.makeup) {
        true => (5.0 / 9.0 * load, format!("L_DIG = 5/9 (L_w + 3.2 L_G cos θ) = 5/9 ({text})")),
        false => (load, format!("L_D = L_w + 3.2 L_G cos θ = {text}")),
    })
}

fn glass_weight(makeup: &Makeup) -> f64 {
    makeup.lites().into_iter().map(|lite| tables::weight(&makeup.part(lite))).sum()
}

fn judge(findings: &mut Findings<'_>, practice: Practice) -> Result<(), Fault> {
    let (model, brief) = (Arc::clone(&findings.model), findings.brief);
    let (frame, lites) = (Frame::of(&model), lites(practice, &model.makeup, brief));
    let (load, derivation) = design_load(practice, &model, brief)?;
    findings.design.design_load = Some(kpa(load));
    state_facts(
        findings,
        practice,
        frame.ok(),
        &lites,
        &format!("{}: {derivation}", model.units.show(load, Measure::Pressure)),
    );
    for (name, holds, detail) in scope::rules(&model, practice, load, practice.probability(brief)) {
        findings.scope("Scope", name, holds, &detail);
    }
    findings.refuse_other_loads();
    if model.makeup.has_laminate()
        && (brief.get(Input::Snow).is_some() || practice == Practice::General && model.pane.tilt != 90.0)
    {
        findings.warn(
            "Weight and snow are turned into a 3 s load, for which the interlayer is stiffer than it is over 30 days. \
             Confirm a sloped laminate with `solve`.",
        );
    }
    let mut least = [None::<f64>; 2];
    for lite in &lites {
        let own = with_makeup(&model, lite.makeup.clone());
        let boxed = frame.ok().filter(|frame| !frame.is_rectangle).map(|frame| frame.rectangle(&own, frame.size));
        let mut guess = None;
        for (slot, name, shape) in [
            (0, ", encompassing rectangle", boxed.as_ref()),
            (1, if boxed.is_some() { ", true shape" } else { "" }, Some(&own)),
        ] {
            let Some(found) = shape
                .and_then(|shape| lite.criteria.resistance(shape, guess, &mut |m, c, u| findings.resistance(m, c, u)))
            else {
                continue;
            };
            guess = Some(found.non_factored);
            least[slot] = Some(least[slot].unwrap_or(f64::INFINITY).min(found.value / lite.share));
            let show = |pressure| model.units.show(pressure, Measure::Pressure);
            let mut detail = format!("NFL × GTF = {} × {}", show(found.non_factored), lite.criteria.type_factor);
            detail +=
                &found.edge.map_or(String::new(), |edge| format!(", and at most the {} of the free edges", show(edge)));
            detail += &if lite.share < 1.0 {
                format!("; times the load share factor Σt³/t³ = {}", n(1.0 / lite.share))
            } else {
                String::new()
            };
            findings.strength(
                "Load resistance",
                &format!("Resistance{name}{}", lite.label),
                [load, found.value / lite.share],
                Measure::Pressure,
                &detail,
            );
        }
        under_load(findings, practice, lite, &own, load * lite.share);
    }
    let [rectangle, true_shape] = least.map(|value| value.map(kpa));
    let design = &mut findings.design;
    design.resistance_rectangle = rectangle.or(true_shape.filter(|_| frame.is_ok_and(|frame| frame.is_rectangle)));
    (design.resistance_true_shape, design.resistance) =
        (true_shape, true_shape.map(|own| own.min(rectangle.unwrap_or(own))));
    let longest = model.supports.iter().flat_map(|s| s.stretches()).map(|s| s.length()).reduce(f64::max);
    if let Some(span) = brief.get(Input::FrameSpan).or(longest) {
        findings.at_most(
            "Supports",
            "Deflection of the frame",
            span / 175.0,
            Input::FrameDeflection,
            &format!("{} / 175", model.units.length(span)),
        );
    }
    Ok(())
}

/// The checks that come from the analysis at the design load itself.
fn under_load(findings: &mut Findings<'_>, practice: Practice, lite: &Lite, model: &Model, load: f64) {
    let mut model = model.clone();
    model.settings.breakage = Some(3.0);
    let (model, mut deflection, mut edge) = (Arc::new(model), 0.0f64, None::<[f64; 2]>);
    let senses: &[_] = if is_reversible(&model) {
        &[("design load", 1.0)]
    } else {
        &[("design pressure", 1.0), ("design suction", -1.0)]
    };
    for (name, sense) in senses {
        let name = if lite.service < 1.0 {
            format!("{} × {name}{}", lite.service, lite.label)
        } else {
            format!("{name}{}", lite.label)
        };
        let case = Case::of_pressure(&name, sense * lite.service * load, lite.criteria.shear_moduli.clone());
        let Some(answer) = findings.solve(&model, &case, lite.first_ply) else { return };
        deflection = deflection.max(answer.record.deflection.max);
        let pairs = edge_stresses(&answer.field, |side| is_free(&model, side))
            .into_iter()
            .zip(lite.criteria.edge_limits(&model));
        edge = pairs
            .filter(|pair| pair.0 > 0.0)
            .map(|(stress, limit)| [stress / lite.service, limit])
            .chain(edge)
            .max_by(|a, b| (a[0] / a[1]).total_cmp(&(b[0] / b[1])));
    }
    if let Some(values) = edge {
        let detail = format!("E1300's allowed edge stress × ({} / 0.008)^(1/7)", lite.criteria.probability);
        findings.strength(
            "Our assumption",
            &format!("Stress on free edges{}", lite.label),
            values,
            Measure::Stress,
            &detail,
        );
        findings.assume(
            "The failure model counts no edge flaws, so the stress on free edges and rims is also held to E1300's \
             allowed edge stress, scaled to the probability.",
        );
    }
    let size = tables::designation(&lite.makeup);
    let detail = format!("up to 3 × {size} mm is taken to keep the edge in its frame");
    let check = findings.limit(
        "Deflection",
        &format!("Deflection{}", lite.label),
        [deflection, 3.0 * size],
        Measure::Length,
        &detail,
    );
    if practice == Practice::General {
        (check.verdict, check.detail) = (Verdict::Advice, format!("E1300 sets no limit; in E2461, {detail}"));
    }
}

/// The items that E2461 asks a report to hold.
fn state_facts(
    findings: &mut Findings<'_>,
    practice: Practice,
    frame: Option<Frame>,
    lites: &[Lite],
    design_load: &str,
) {
    let (model, units) = (Arc::clone(&findings.model), findings.units());
    findings.fact("Probability of breakage", format!("{}, for a 3 s load", practice.probability(findings.brief)));
    findings.fact(
        "Wind load",
        format!("{}, in both directions", units.show(findings.brief.wind().unwrap_or(0.0), Measure::Pressure)),
    );
    findings.fact("Angle to the horizontal, θ", units.show(90.0 - (model.pane.tilt - 90.0).abs(), Measure::Angle));
    findings.fact("Glass weight", units.show(glass_weight(&model.makeup), Measure::Pressure));
    findings.fact("Design load", design_load);
    if let Some(frame) = frame {
        findings.fact("Supports", format!("{} edges, simply supported and free to slip", frame.edge_count()));
        findings.fact("Longest horizontal dimension", units.length(frame.size.x));
        findings.fact("Perpendicular dimension", units.length(frame.size.y));
        findings.fact("Aspect ratio", n(scope::aspect_ratio(&frame)));
        findings.fact("Encompassing rectangular area (ERA)", units.show(frame.area(), Measure::Area));
    }
    for lite in lites {
        let moduli = lite
            .criteria
            .shear_moduli
            .iter()
            .map(|&g| format!("; interlayer G = {}", units.show(g, Measure::Stress)))
            .collect::<String>();
        findings.fact(
            &format!("Thickness designation{}", lite.label),
            format!("{} mm{moduli}", tables::designation(&lite.makeup)),
        );
        findings.fact(&format!("Glass type factor (GTF){}", lite.label), n(lite.criteria.type_factor));
    }
    findings.assume(
        "Deviation: resistances are computed from the glass failure model (Beason and Morgan; m = 7, k = 2.86e-53 \
         N⁻⁷m¹²) on a finite-element stress field, and are not read from the practice's charts.",
    );
    if model.makeup.plies.iter().any(|ply| ply.glass != Glass::Annealed) && practice == Practice::Tower {
        findings.warn("Annealed glass is the norm for tower cabs. Heat-treated glass needs the authority's consent.");
    }
    if frame.is_some_and(|frame| !frame.is_rectangle) {
        findings.assume(
            "Deviation: the true trapezoid is computed beside the practice's encompassing rectangle, and the lower \
             resistance decides.",
        );
    }
}
