//! Deflection in service (5.5).

use std::sync::Arc;

use super::combinations::{Factored, Loads, describe};
use super::sharing::{Effect, Sharing};
use super::tables::Term;
use crate::design::Frame;
use crate::design::brief::Input;
use crate::design::deflection_formula::{Rectangle, SOUND_LOADS};
use crate::design::findings::Findings;
use crate::design::shape::{inscribed_circle, longest_bay, point_supports, supported_share};
use crate::geometry::{Bounds, Point, left_of};
use crate::model::{Hold, Model, Stretch, Support};
use crate::units::Measure;

/// The deflection that the kind of support allows, or a given span if that is less, and the rule.
fn limit(model: &Model, span: Option<f64>) -> Option<(f64, String)> {
    let (pane, length) = (&model.pane, |value| model.units.length(value));
    let over = |span: f64, ratio: f64, what: &str| Some((span / ratio, format!("{what} {} / {ratio}", length(span))));
    let stretches: Vec<_> = model.supports.iter().flat_map(Support::stretches).collect();
    let chord = |s: &Stretch| (pane.outline.at(s.from), (pane.outline.at(s.to) - pane.outline.at(s.from)).normalize());
    // The furthest that the glass reaches from the line of a stretch.
    let depth = |s: &Stretch| {
        let (start, along) = chord(s);
        let points = pane.outline.curves().iter().flat_map(|curve| curve.extremes(left_of(along)));
        Bounds::of(points.map(|p| Point::new((p - start).dot(&left_of(along)).abs(), 0.0))).max.x
    };
    let cantilever = stretches.len() == 1
        && model.supports.len() == 1
        && model.supports[0].hold() == Some(Hold::Clamped)
        && supported_share(model) < 0.5;
    let free: Vec<_> =
        pane.edges.iter().filter(|edge| !model.supports.iter().any(|support| support.covers(edge.at(0.5)))).collect();
    let on_edges = model.supports.iter().all(|support| support.hold().is_some())
        && stretches.iter().all(|s| pane.edges.contains(s));
    let given = span.and_then(|span| over(span, if cantilever { 30.0 } else { 60.0 }, "the given span"));
    let own = match (&stretches[..], &free[..]) {
        ([root], _) if cantilever => over(depth(root), 30.0, "a cantilever: span"),
        (_, []) if on_edges => over(inscribed_circle(pane).1, 60.0, "supported all round: short span"),
        ([a, b], _)
            if on_edges
                && pane.edges.len() == 4
                && [a.from, a.to].iter().all(|&s| {
                    [b.from, b.to].iter().all(|&t| (pane.outline.at(s) - pane.outline.at(t)).norm() > 1.0)
                }) =>
        {
            over(
                (pane.outline.at(a.at(0.5)) - pane.outline.at(b.at(0.5))).norm().min(depth(a)),
                60.0,
                "two edges: span",
            )
        }
        (_, [edge]) if on_edges => {
            let (b, a) = (edge.length(), depth(edge));
            Some((
                (b / 60.0).min(a / 30.0),
                format!(
                    "three edges: min({} / 60, {} / 30), taking b as the free edge and a as the depth behind it",
                    length(b),
                    length(a)
                ),
            ))
        }
        _ if point_supports(model).len() >= model.supports.len() => {
            longest_bay(&point_supports(model)).and_then(|bay| over(bay, 60.0, "point supports: longer span"))
        }
        _ => None,
    };
    own.into_iter().chain(given).min_by(|a, b| a.0.total_cmp(&b.0))
}

/// Eq. 5.12 or 5.13 for the part that deflects most, with whether it is within the formula's range.
fn by_formula(model: &Model, effect: &Effect) -> Option<(f64, bool, String)> {
    let (frame, modulus) = (Frame::of_rectangle(model).ok()?, model.material.youngs_modulus);
    let of_part = |(part, pressure): &(super::sharing::Part, f64)| match frame.edge_count() {
        2 => Some((
            5.0 * pressure.abs() * frame.spans()[0].powi(4) / (32.0 * modulus * part.thickness.powi(3)),
            true,
            "eq. 5.13: 5 p a⁴ / (32 E t³)".into(),
        )),
        4 => {
            let rectangle = Rectangle::new(frame.size.into(), part.thickness, modulus, *pressure);
            Some((
                rectangle.deflection()?,
                SOUND_LOADS.contains(&rectangle.load),
                format!("eq. 5.12; {}", rectangle.caveat()),
            ))
        }
        _ => None,
    };
    effect.pressures.as_ref()?.iter().filter_map(of_part).max_by(|a, b| a.0.total_cmp(&b.0))
}

pub(super) fn check(findings: &mut Findings<'_>, sharing: &mut Sharing, loads: &Loads) {
    let model = Arc::clone(&findings.model);
    let mut worst: Option<(Effect, String)> = None;
    for variant in loads.variants([1.0; 5]) {
        // Composite action is for short-term loads only, so the others are added on loose plies.
        let (short, rest): (Vec<Factored>, Vec<_>) =
            variant.iter().cloned().partition(|l| l.term == Term::Short && sharing.composite.is_some());
        let groups = [short, rest].into_iter().filter(|group| !group.is_empty());
        let Some(effects) = groups.map(|group| sharing.effect(findings, &group, None)).collect::<Option<Vec<_>>>()
        else {
            return;
        };
        let total =
            effects.into_iter().reduce(|a, b| Effect { deflection: a.deflection + b.deflection, ..Effect::default() });
        worst = [worst, total.map(|effect| (effect, describe(&variant)))]
            .into_iter()
            .flatten()
            .reduce(|a, b| if b.0.deflection > a.0.deflection { b } else { a });
    }
    let Some((effect, acting)) = worst else { return };
    let Some((allowed, rule)) = limit(&model, findings.brief.get(Input::Span)) else {
        let reason = format!(
            "it is {}, but the code names no span for these supports; add `design.span`",
            model.units.length(effect.deflection)
        );
        return findings.cannot_judge("5.5", "Deflection", &reason);
    };
    findings.limit(
        "5.5",
        "Deflection",
        [effect.deflection, allowed],
        Measure::Length,
        &format!("{acting}, by analysis; {rule}"),
    );
    if let Some((deflection, sound, detail)) = by_formula(&model, &effect) {
        let check = findings.limit("5.5", "Deflection by formula", [deflection, allowed], Measure::Length, &detail);
        if !sound {
            check.verdict = crate::results::verdict::Verdict::Advice;
        }
        if deflection < 0.95 * effect.deflection {
            findings.warn(&format!(
                "The deflection formula is on the unsafe side here, {:.0} % below the analysis.",
                100.0 * (1.0 - deflection / effect.deflection)
            ));
        }
    }
}
