//! Holes, bolts, clips, sealant, frames and setting blocks (7), from the job's own geometry.

use std::sync::Arc;

use super::combinations::Loads;
use super::tables::{self, Term};
use crate::design::brief::Input;
use crate::design::findings::{Findings, n};
use crate::design::shape::inscribed_circle;
use crate::geometry::{Bounds, Contour, Point};
use crate::model::{Action, Glass, Model, Stretch, SupportKind};
use crate::units::Measure;

/// The allowed stress of structural sealant, MPa.
const SEALANT_STRESS: f64 = 0.138;

pub(super) fn check(findings: &mut Findings<'_>, loads: &Loads) {
    let model = Arc::clone(&findings.model);
    let t = findings.design.nominal.iter().copied().fold(0.0, f64::max);
    holes(findings, &model, t);
    bolts(findings, &model);
    let is_clip = |kind: &SupportKind| matches!(kind, SupportKind::Edge(edge) if edge.is_clip);
    let clips: Vec<_> =
        model.supports.iter().filter(|s| is_clip(&s.kind)).flat_map(|s| s.stretches()).copied().collect();
    if !clips.is_empty() {
        self::clips(findings, &model, &clips);
    }
    if findings.brief.purpose.is_member() {
        return;
    }
    let framed = model.supports.iter().any(|s| s.hold().is_some() && !is_clip(&s.kind));
    if framed {
        frame(findings, &model, t);
    }
    sealant(findings, &model, loads, framed);
}

fn least(values: impl Iterator<Item = f64>) -> Option<f64> {
    values.reduce(f64::min)
}

fn gap(a: &Contour, b: &Contour) -> f64 {
    least(a.curves().iter().flat_map(|a| b.curves().iter().map(|b| a.clearance(b).0))).unwrap_or(0.0)
}

fn holes(findings: &mut Findings<'_>, model: &Model, t: f64) {
    let (pane, holes) = (&model.pane, &model.pane.holes);
    let mut at_least = |name: &str, required: f64, found: Option<f64>, rule: &str| {
        if let Some(found) = found {
            findings.detail(
                "7",
                name,
                [required, found],
                Measure::Length,
                &format!("at least {rule}, with t = {t} mm"),
            );
        }
    };
    at_least(
        "Rim of a hole to the edge",
        (2.0 * t).max(6.0),
        least(holes.iter().map(|hole| gap(hole, &pane.outline))),
        "max(6 mm, 2t)",
    );
    at_least(
        "Rim to rim",
        (2.0 * t).max(10.0),
        least(holes.iter().enumerate().flat_map(|(i, a)| holes[..i].iter().map(move |b| gap(a, b)))),
        "max(10 mm, 2t)",
    );
    let corners = pane.outline.corners().filter(|(_, turn)| *turn > 0.1);
    at_least(
        "Rim to a corner",
        6.5 * t,
        least(corners.flat_map(|(corner, _)| holes.iter().map(move |hole| hole.nearest(corner).0))),
        "6.5t",
    );
    at_least(
        "Diameter of a hole",
        t.max(6.4),
        least(holes.iter().map(|hole| hole.bounds().size().min())),
        "max(6.4 mm, t)",
    );
    let openings = pane.contours().filter(|contour| contour.curves().len() > 2);
    let radii = openings.flat_map(|contour| {
        let fillets =
            contour.curves().iter().filter(|curve| curve.sweep < 0.0).filter_map(|curve| Some(curve.circle()?.1));
        fillets.chain(contour.corners().filter(|(_, turn)| *turn < -0.05).map(|_| 0.0))
    });
    at_least("Fillets of openings", t, least(radii), "t");
    if !holes.is_empty() && pane.outline.corners().any(|(_, turn)| turn > 1.58) {
        findings.assume(
            "The code gives the distance of a hole from corners of 90° or more. The same is asked of sharper ones.",
        );
    }
}

fn bolts(findings: &mut Findings<'_>, model: &Model) {
    let bolts: Vec<_> =
        model.supports.iter().filter_map(|s| s.fixing()).filter(|fixing| fixing.hole.is_some()).collect();
    let (Some(disc), Some(hole)) =
        (least(bolts.iter().map(|bolt| bolt.region.size.x)), least(bolts.iter().filter_map(|bolt| bolt.hole)))
    else {
        return;
    };
    findings.rule(
        "7",
        "Bolted glass is tempered",
        model.makeup.plies.iter().all(|ply| ply.glass == Glass::Tempered),
        "every ply",
    );
    findings.detail("7", "Diameter of the discs", [50.0, disc], Measure::Length, "at least 50 mm");
    let places: Vec<Point> = bolts.iter().map(|bolt| bolt.region.centre).collect();
    let (inner, outer) = (Bounds::of(places.iter().copied()), model.pane.outline.bounds());
    let overhangs =
        (0..2).map(|i| [(inner.min[i] - outer.min[i]).max(outer.max[i] - inner.max[i]), inner.size()[i] / 4.0]);
    if let Some(values) = overhangs.max_by(|a, b| (a[0] * b[1]).total_cmp(&(b[0] * a[1]))) {
        findings.detail(
            "7",
            "Overhang beyond the bolts",
            values,
            Measure::Length,
            "under a quarter of the span between them",
        );
    }
    // A bolt that stands between two others makes the pane continuous over it.
    let between = |c: &Point| {
        places.iter().any(|a| places.iter().any(|b| (a - c).dot(&(b - c)) < -0.9 * (a - c).norm() * (b - c).norm()))
    };
    findings.rule("7", "No reverse curvature", !places.iter().any(between), "no bolt may stand between two others");
    if let Some(force) = findings.need("7", "Load on a bolt in the plane", Input::BoltLoad) {
        let glass: f64 = model.makeup.plies.iter().map(|ply| ply.thickness).sum();
        let strength = least(model.makeup.plies.iter().map(|ply| tables::resistance(ply, Term::Long))).unwrap_or(0.0);
        let detail = format!(
            "3 F / (d t) = 3 × {} N / ({} × {} mm), against the long-term strength",
            n(force),
            n(hole),
            n(glass)
        );
        findings.detail(
            "7",
            "Load on a bolt in the plane",
            [3.0 * force / (hole * glass), strength],
            Measure::Stress,
            &detail,
        );
    }
}

fn clips(findings: &mut Findings<'_>, model: &Model, clips: &[Stretch]) {
    findings.detail("7", "Number of clips", [4.0, clips.len() as f64], Measure::Ratio, "at least four");
    findings.detail(
        "7",
        "Length of the clips",
        [50.0, least(clips.iter().map(Stretch::length)).unwrap_or(0.0)],
        Measure::Length,
        "at least 50 mm",
    );
    let (mut spacing, mut to_corner) = (0.0f64, 0.0f64);
    for edge in &model.pane.edges {
        let mut places: Vec<_> = clips
            .iter()
            .map(|clip| clip.at(0.5))
            .filter(|&s| edge.holds(s))
            .map(|s| edge.share(s) * edge.length())
            .collect();
        places.sort_by(f64::total_cmp);
        spacing = places.windows(2).map(|pair| pair[1] - pair[0]).fold(spacing, f64::max);
        to_corner = places
            .first()
            .zip(places.last())
            .map_or(to_corner, |(first, last)| to_corner.max(*first).max(edge.length() - last));
    }
    findings.detail("7", "Spacing of the clips", [spacing, 600.0], Measure::Length, "at most 600 mm");
    findings.detail("7", "Clips to a corner", [to_corner, 150.0], Measure::Length, "at most a quarter of 600 mm");
    findings.at_least("7", "Cover of the clips", 25.0, Input::EdgeCover, "at least 25 mm");
}

fn frame(findings: &mut Findings<'_>, model: &Model, t: f64) {
    let (brief, units) = (findings.brief, model.units);
    findings.at_least("7", "Edge cover", 10.0, Input::EdgeCover, "at least 10 mm");
    if let Some(cover) = brief.get(Input::EdgeCover) {
        findings.advise(
            "7",
            "Edge cover against thickness",
            [t, cover],
            Measure::Length,
            "advisably at least the thickness",
        );
    }
    findings.at_least("7", "Edge clearance", 6.0, Input::EdgeClearance, "at least 6 mm");
    findings.at_least("7", "Face clearance", 5.0, Input::FaceClearance, "at least 5 mm");
    let longest = model.supports.iter().flat_map(|s| s.stretches()).map(Stretch::length).fold(0.0, f64::max);
    let span = brief.get(Input::FrameSpan).unwrap_or(longest);
    let (allowed, rule) = tables::member_limit(span, brief.spec.frame.cantilever == Some(true));
    findings.at_most(
        "5.5",
        "Deflection of the frame",
        allowed,
        Input::FrameDeflection,
        &format!("{rule} for a span of {}", units.length(span)),
    );
    let (area, width) = (model.pane.area() / 1e6, model.pane.outline.bounds().size().x);
    let detail = format!("25 mm × {} m², and at least 100 mm where the pane is over 800 mm wide", n(area));
    findings.at_least(
        "7",
        "Setting blocks",
        (25.0 * area).max(if width > 800.0 { 100.0 } else { 0.0 }),
        Input::BlockLength,
        &detail,
    );
    if let Some(position) = findings.need("7", "Position of the setting blocks", Input::BlockPosition) {
        let foot = crate::design::Frame::of(model).map_or(width, |frame| frame.lengths[0]);
        let holds = (position - foot / 4.0).abs() <= brief.get(Input::BlockLength).unwrap_or(50.0) / 2.0;
        findings.rule(
            "7",
            "Position of the setting blocks",
            holds,
            &format!("they must cover the quarter points, {} from the corners", units.length(foot / 4.0)),
        );
    }
}

fn sealant(findings: &mut Findings<'_>, model: &Model, loads: &Loads, framed: bool) {
    let (brief, units, span) = (findings.brief, model.units, inscribed_circle(&model.pane).1);
    let Some(wind) = loads.wind() else {
        if brief.get(Input::Bite).is_some() {
            findings.missing("7", "Structural sealant bite", "add `design.wind`");
        }
        return;
    };
    let mut bite = |name: &str, pressure: f64, input: Input| {
        let detail = format!(
            "0.5 × {} × {} / 138 kPa, and at least 6 mm",
            units.show(pressure, Measure::Pressure),
            units.length(span)
        );
        findings.at_least("7", name, (0.5 * pressure * span / SEALANT_STRESS).max(6.0), input, &detail);
    };
    if framed {
        bite("Structural sealant bite", wind, Input::Bite);
    }
    if let [outer, _, ..] = &model.makeup.lites()[..] {
        let cube = |plies: &[crate::model::Ply]| plies.iter().map(|ply| ply.thickness.powi(3)).sum::<f64>();
        bite(
            "Secondary seal of the unit",
            wind * 1.25 * cube(&model.makeup.plies[outer.clone()]) / cube(&model.makeup.plies),
            Input::SecondaryBite,
        );
    }
    let Some(given) = brief.get(Input::Bite) else { return };
    if let Some(thickness) = findings.need("7", "Bite over thickness of the sealant", Input::SealantThickness) {
        findings.rule(
            "7",
            "Bite over thickness of the sealant",
            (1.0..=3.0).contains(&(given / thickness)),
            &format!("{}; it must lie between 1 and 3", n(given / thickness)),
        );
    }
    let pulls = |action: &Action| match action {
        Action::SelfWeight => model.pane.tilt > 90.0,
        Action::Pressure(pressure) => *pressure < 0.0,
        _ => true,
    };
    let lasting = loads.all().any(|(load, term)| *term == Term::Long && (pulls(&load.action) || load.sense() < 0.0));
    findings.rule(
        "7",
        "No long-term load on the sealant",
        !lasting,
        "the frame and setting blocks must carry all that lasts",
    );
}
