//! What a mesh must follow, and where it must be fine.

use std::f64::consts::PI;

use super::marks::{self, Mark};
use super::side::Role;
use super::sizing::{RefinementZone, Sizing};
use crate::geometry::{Contour, Curve, Point, Region};
use crate::model::{Action, Case, Model, Pane, Singularity, Support, SupportKind, Track};

/// Breaks in a curve that are closer than this, in mm, become one.
pub(super) const MERGE: f64 = 0.02;

// Sizes in ply thicknesses. A free or simply supported edge has a boundary layer about one thickness wide.
const STRIP: f64 = 1.3;
const AT_CORNER: f64 = 2.2;
const AT_SUPPORT_END: f64 = 0.4;
const AT_REENTRANT_CORNER: f64 = 0.15;

/// Cells of the strip that are longer than this many widths need few interior modes.
pub(super) const SLENDER: f64 = 10.0;
/// Cells longer than this many strip widths get one more order, against locking.
const THIN: f64 = 100.0;
/// So do cells longer than this share of the span, for the deflected shape.
const LARGE: f64 = 0.2;

// Sizes in the root of a bend's radius times its thickness, which is the scale of the waves at its curved edges.
/// Longer cells get one more order. That costs less than smaller cells do.
const SPANS_WAVES: f64 = 3.0;
/// No cell is longer than this; or, where forces in the plane may buckle the shell in half waves of 1.7, than the other.
const ON_BEND: f64 = 10.0;
const ON_COMPRESSED_BEND: f64 = 4.0;

/// A curve of the plan that meets others only at its ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Piece {
    pub curve: Curve,
    pub role: Role,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Plan {
    pub(super) pieces: Vec<Piece>,
    marks: Vec<Mark>,
    pub(super) sizing: Sizing,
    pub(super) strip_width: f64,
    span: f64,
    wave: f64,
}

impl Plan {
    pub fn new(model: &Model, case: &Case) -> Self {
        let pane = &model.pane;
        let mut stretches: Vec<_> = model.supports.iter().flat_map(Support::stretches).collect();
        stretches.extend(model.supports.iter().filter_map(Support::block).map(|block| &block.stretch));
        let mut lines = Vec::new();
        for support in &model.supports {
            if let SupportKind::Line { line, .. } = support.kind {
                lines.push(line);
            }
        }
        for (_, action) in case.actions() {
            match action {
                Action::Line { track: Track::Across(line), .. } => lines.push(*line),
                Action::Line { track: Track::Edges(edges), .. } | Action::InPlane { stretches: edges, .. } => {
                    stretches.extend(edges)
                }
                _ => {}
            }
        }
        stretches.retain(|s| s.length() < pane.outline.perimeter() - MERGE);
        let mut breaks: Vec<_> = stretches.iter().flat_map(|s| [s.from, s.to]).map(|s| pane.outline.at(s)).collect();
        breaks.extend(lines.iter().flat_map(|line| [line.start, line.end]));
        let thickness = (model.makeup.thinnest_ply() * model.makeup.thickest_ply()).sqrt();
        let wave = pane.form.bend.map_or(f64::INFINITY, |bend| (bend.least_radius(&pane.outline) * thickness).sqrt());
        let is_compressed = case.actions().any(|(_, action)| matches!(action, Action::InPlane { .. }));
        let on_bend = if is_compressed { ON_COMPRESSED_BEND } else { ON_BEND };
        let mut plan = Self {
            pieces: Vec::new(),
            marks: Vec::new(),
            sizing: Sizing { largest: (0.5 * pane.span()).min(on_bend * wave), zones: Vec::new() },
            strip_width: STRIP * thickness,
            span: pane.span(),
            wave,
        };
        for (i, contour) in pane.contours().enumerate() {
            plan.add_boundary(contour, i == 0, &breaks);
            plan.grade_boundary(contour, thickness);
        }
        plan.add_lines(&lines);
        for &at in breaks.iter().filter(|&&p| pane.outline.corners().all(|(corner, _)| (corner - p).norm() > MERGE)) {
            plan.refine(RefinementZone { at, radius: 0.0, size: 2.0 * AT_CORNER * thickness });
        }
        plan.grade_features(model, case);
        plan
    }

    /// Asks for smaller elements in one place.
    pub fn refine(&mut self, zone: RefinementZone) {
        if zone.size < self.sizing.largest && (zone.radius > 0.0 || zone.size < self.sizing.at(zone.at)) {
            self.sizing.zones.push(zone);
        }
    }

    /// How many orders a cell of this size gets beyond those of the smallest.
    pub(super) fn extra_order(&self, size: f64) -> usize {
        [THIN * self.strip_width, LARGE * self.span, SPANS_WAVES * self.wave]
            .iter()
            .filter(|&&limit| size > limit)
            .count()
    }

    /// The marks that have room.
    pub(super) fn seeds(&self) -> Vec<Point> {
        let mut seeds: Vec<Point> = Vec::new();
        for &Mark { at, room } in &self.marks {
            let pieces = self.pieces.iter().map(|piece| piece.curve.distance(at));
            if pieces.chain(seeds.iter().map(|seed| (seed - at).norm())).all(|distance| distance > room) {
                seeds.push(at);
            }
        }
        seeds
    }

    /// Scales every wanted size.
    pub fn scale(&mut self, factor: f64) {
        self.sizing.largest *= factor;
        self.sizing.zones.iter_mut().for_each(|zone| zone.size *= factor);
    }

    fn add_boundary(&mut self, contour: &Contour, is_outline: bool, breaks: &[Point]) {
        for (curve, station) in contour.curves().iter().zip(contour.stations()) {
            for [from, to] in split(curve, breaks.iter().copied()) {
                let role = if is_outline {
                    Role::Outline([from, to].map(|s| station + s * curve.length()))
                } else {
                    Role::Hole
                };
                self.pieces.push(Piece { curve: curve.part(from, to), role });
            }
        }
    }

    /// Adds inner lines, cut where they meet, and once only where they run together.
    fn add_lines(&mut self, lines: &[Curve]) {
        for (i, line) in lines.iter().enumerate() {
            let meetings =
                lines.iter().flat_map(|other| line.crossings(other).into_iter().chain([other.start, other.end]));
            for [from, to] in split(line, meetings) {
                let curve = line.part(from, to);
                if !lines[..i]
                    .iter()
                    .any(|earlier| earlier.distance(curve.start).max(earlier.distance(curve.end)) < MERGE)
                {
                    self.pieces.push(Piece { curve, role: Role::Line });
                }
            }
        }
    }

    fn grade_boundary(&mut self, contour: &Contour, thickness: f64) {
        for (at, turn) in contour.corners().filter(|(_, turn)| turn.abs() > 1e-3) {
            self.refine(RefinementZone {
                at,
                radius: 0.0,
                size: AT_CORNER * thickness * relief(turn, self.span / thickness),
            });
        }
        for curve in contour.curves() {
            if let Some((centre, radius)) = curve.circle() {
                let whole = curve.sweep.abs() > 3.0;
                let (at, reach) = if whole { (centre, radius) } else { (curve.at(0.5), curve.length() / 2.0) };
                self.refine(RefinementZone { at, radius: reach, size: 0.8 * radius });
            }
        }
    }

    fn grade_features(&mut self, model: &Model, case: &Case) {
        for point in &model.singular_zones().points {
            let size = if point.kind == Singularity::ReentrantCorner { AT_REENTRANT_CORNER } else { AT_SUPPORT_END };
            self.refine(RefinementZone { at: point.at, radius: 0.0, size: size * model.makeup.thinnest_ply() });
        }
        for fixing in model.supports.iter().filter_map(Support::fixing) {
            self.refine_region(&fixing.region);
            // The cells around a hole are small already.
            if fixing.hole.is_none() {
                let marks = marks::of_region(&fixing.region, &self.sizing);
                // A plate may overhang the glass.
                self.marks.extend(marks.into_iter().filter(|mark| model.pane.contains(mark.at)));
            }
        }
        for (_, action) in case.actions() {
            match action {
                Action::Patch { region, .. } => {
                    self.refine_region(region);
                    self.marks.extend(marks::of_region(region, &self.sizing));
                }
                Action::Varying { axis, .. } => self.refine_band(axis, &model.pane),
                Action::Thermal { border, .. } => {
                    self.marks.extend(marks::of_border(*border, &model.pane));
                    let outline = &model.pane.outline;
                    let count = (outline.perimeter() / border).ceil() as usize;
                    for i in 0..count {
                        let at = outline.at(outline.perimeter() * i as f64 / count as f64);
                        self.refine(RefinementZone { at, radius: *border, size: 2.0 * border });
                    }
                }
                _ => {}
            }
        }
    }

    fn refine_band(&mut self, axis: &Curve, pane: &Pane) {
        let size = axis.length().max(self.strip_width) / 2.0;
        for limit in marks::band_limits(axis, pane) {
            self.marks.extend(marks::of_limit(&limit, axis.length(), pane));
            let crossings = pane.contours().flat_map(Contour::curves).flat_map(|curve| curve.crossings(&limit));
            crossings.for_each(|at| self.refine(RefinementZone { at, radius: 0.0, size }));
        }
    }

    fn refine_region(&mut self, region: &Region) {
        let size = 0.6 * region.size.min().max(region.size.max() / 4.0);
        self.refine(RefinementZone { at: region.centre, radius: region.size.max() / 2.0, size });
    }
}

/// The parameter ranges into which those of `points` that lie on a curve cut it.
fn split(curve: &Curve, points: impl Iterator<Item = Point>) -> Vec<[f64; 2]> {
    let margin = MERGE / curve.length();
    let on_curve = points.filter(|&p| curve.distance(p) < MERGE / 2.0).map(|p| curve.nearest(p));
    let mut cuts: Vec<_> = on_curve.filter(|s| (margin..1.0 - margin).contains(s)).chain([0.0, 1.0]).collect();
    cuts.sort_by(f64::total_cmp);
    cuts.dedup_by(|next, last| *next - *last < margin);
    cuts.windows(2).map(|s| [s[0], s[1]]).collect()
}

/// The size at a corner where the outline turns by `turn`, over that at a right angle.
fn relief(turn: f64, slenderness: f64) -> f64 {
    match turn.to_degrees() {
        // In a thin plate on simple edges, stress goes as the distance from a corner to the power π/α − 2.
        90.0.. => slenderness.powf(PI / (PI - turn) - 2.0).min(6.0),
        // The blunter the corner, the nearer to it lies the peak.
        8.0.. => (turn / 1.4).powf(1.5).min(1.0),
        // A slight kink disturbs the stress little.
        _ => (PI / 8.0 / turn.abs()).max(1.0),
    }
}
