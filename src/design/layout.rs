//! What the supports amount to, however the job divides them: continuous edges, clips and points, and their span.

use super::shape::farthest;
use super::sides::Enclosure;
use crate::geometry::{Bounds, Curve, Point, Region, left_of};
use crate::model::{Hold, Leg, Model, Pane, Stretch, Support, SupportKind};

/// Stretches of support that end within this distance of each other, in mm, are one.
const JOINED: f64 = 1.0;
/// A support that is shorter than this share of the pane's span, and than its side, is a clip whatever it is called.
const CLIP: f64 = 0.25;
/// The share of its length by which a clipped edge may run on beyond its last clip.
const PAST_CLIP: f64 = 1.0 / 3.0;
/// The glass is a cantilever if it reaches beyond its supports by this many times their depth.
const OVERHANG: f64 = 2.0;
/// Glass that reaches beyond its supports by less than this share of the last bay only follows their rotation.
const LEAST_OVERHANG: f64 = 0.15;
/// Supports that are nearer than this, in mm, make no bay between them.
const LEAST_BAY: f64 = 100.0;
/// A barrier stands free if this much of it, in mm, rises above its supports, however deep those are.
const UPSTAND: f64 = 500.0;
/// An edge is an end of a barrier if the sine of its slope is over this. No stair is as steep.
const STEEP: f64 = 0.75;

pub(crate) struct Layout {
    /// The continuous runs of support along the outline.
    pub edges: Vec<Stretch>,
    pub clips: Vec<Stretch>,
    /// The lines of support inside the pane.
    pub lines: Vec<Curve>,
    /// The centres of the fixings and pads.
    pub points: Vec<Point>,
    pub cantilever: Option<Cantilever>,
    /// The cantilever, or else the glass that rises well above the highest support.
    pub upstand: Option<Cantilever>,
    /// The pads that lie at the outline, each as the stretch that it grips. They are clips by another name.
    pub edge_pads: Vec<Stretch>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cantilever {
    /// From the last support to the tip.
    pub length: f64,
    /// The direction across the cantilever, along its supports.
    pub along: Point,
}

/// Glass beyond the last support of a pane that also spans between supports.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Overhang {
    pub length: f64,
    pub outwards: Point,
    /// How far along `outwards` it starts.
    pub root: f64,
}

/// The length that a deflection limit is a share of.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub length: f64,
    /// How the pane is supported. Arrangements that codes have no name for have none.
    pub name: Option<&'static str>,
}

/// The pieces of the outline that a run covers.
pub(super) fn curves_of(pane: &Pane, run: &Stretch) -> Vec<Curve> {
    let own = pane.outline.stations().windows(2).map(|ends| Stretch { from: ends[0], to: ends[1] });
    let covered = pane.outline.curves().iter().zip(own).filter(|(_, own)| own.overlap(run) > 1e-6);
    covered.map(|(curve, own)| curve.part(own.share(run.from).max(0.0), own.share(run.to).min(1.0))).collect()
}

/// The longest distance between neighbouring points: two that have no third nearer to both.
fn longest_bay(points: &[Point]) -> Option<f64> {
    let pairs = points.iter().enumerate().flat_map(|(i, a)| points[..i].iter().map(move |b| (a, b, (a - b).norm())));
    let neighbours =
        pairs.filter(|&(a, b, gap)| !points.iter().any(|c| (a - c).norm().max((b - c).norm()) < 0.999 * gap));
    neighbours.map(|pair| pair.2).reduce(f64::max)
}

fn edge_pads(model: &Model) -> Vec<Stretch> {
    let (outline, pads) = (&model.pane.outline, model.supports.iter().filter_map(Support::fixing));
    let gripped = |region: &Region| {
        let (distance, station) = outline.nearest(region.centre);
        let (edge, share) = outline.curve_at(station);
        // A plate that overhangs the end of its edge grips only up to there.
        let half = region.width(edge.tangent(share)) / 2.0;
        let room =
            if model.pane.holds(region) { [half; 2] } else { [share, 1.0 - share].map(|part| part * edge.length()) };
        let stretch = Stretch { from: station - half.min(room[0]), to: station + half.min(room[1]) };
        (distance <= region.size.max()).then_some(stretch)
    };
    pads.filter(|pad| pad.hole.is_none()).filter_map(|pad| gripped(&pad.region)).collect()
}

impl Layout {
    pub fn of(model: &Model) -> Self {
        let (mut edges, mut clips, mut lines, mut points) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for support in &model.supports {
            match &support.kind {
                SupportKind::Edge(edge) if edge.is_clip => clips.extend_from_slice(&edge.stretches),
                SupportKind::Edge(edge) => edges.extend_from_slice(&edge.stretches),
                SupportKind::Line { line, .. } => lines.push(*line),
                SupportKind::Fixing(fixing) if support.holds_across() => points.push(fixing.region.centre),
                SupportKind::Fixing(_) | SupportKind::Block(_) => {}
            }
        }
        let (pane, runs, legs) = (&model.pane, Stretch::union(&edges, JOINED), Leg::all(&model.pane.outline));
        let is_short = |run: &Stretch| {
            let mut its_legs = legs.iter().filter(|leg| leg.covered_by([run]) > 1e-6);
            run.length() < CLIP * pane.span() && its_legs.all(|leg| leg.covered_by(&runs) < 0.999)
        };
        let (short, edges): (Vec<_>, Vec<_>) = runs.iter().copied().partition(is_short);
        let (clips, edge_pads) = (Stretch::union(clips.iter().chain(&short), JOINED), edge_pads(model));
        let mut layout = Self { edges, clips, lines, points, cantilever: None, upstand: None, edge_pads };
        layout.cantilever = layout.find_cantilever(pane);
        layout.upstand = layout.cantilever.or_else(|| layout.find_upstand(pane));
        layout
    }

    /// Every edge, clip and line of support.
    pub fn curves(&self, pane: &Pane) -> Vec<Curve> {
        let on_outline = self.edges.iter().chain(&self.clips).flat_map(|run| curves_of(pane, run));
        on_outline.chain(self.lines.iter().copied()).collect()
    }

    fn find_cantilever(&self, pane: &Pane) -> Option<Cantilever> {
        let (curves, axis) = (self.curves(pane), Enclosure::smallest(pane).along);
        let directions = [axis, left_of(axis)].into_iter().chain(curves.first().map(|c| c.chord().normalize()));
        let across = |along: Point| {
            let normal = left_of(along);
            let held = curves.iter().flat_map(|curve| curve.extremes(normal)).chain(self.points.iter().copied());
            let (held, glass) =
                (Bounds::of(held.map(|p| Point::repeat(p.dot(&normal)))), Enclosure::along(pane, along));
            let length = (glass.bounds.max.y - held.max.y).max(held.min.y - glass.bounds.min.y);
            (length >= OVERHANG * held.size().y).then(|| (glass.size().y - length, Cantilever { length, along }))
        };
        directions.filter_map(across).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, shallowest)| shallowest)
    }

    /// A pane on clips or points alone has rules of its own, and none of these.
    pub fn overhangs(&self, pane: &Pane) -> Vec<Overhang> {
        if self.cantilever.is_some() || (self.edges.is_empty() && self.lines.is_empty()) {
            return Vec::new();
        }
        let (curves, axis) = (self.curves(pane), Enclosure::smallest(pane).along);
        let alongs = [axis, left_of(axis)].into_iter().chain(self.lines.iter().map(|line| line.chord().normalize()));
        let towards = |outwards: Point| {
            let reaches = |curves: &[Curve]| {
                curves.iter().flat_map(|curve| curve.extremes(outwards)).map(|p| p.dot(&outwards)).collect::<Vec<_>>()
            };
            let held: Vec<_> =
                reaches(&curves).into_iter().chain(self.points.iter().map(|p| p.dot(&outwards))).collect();
            let root = held.iter().copied().reduce(f64::max)?;
            let bay = held.iter().map(|at| root - at).filter(|&bay| bay >= LEAST_BAY).reduce(f64::min);
            let length = reaches(pane.outline.curves()).into_iter().reduce(f64::max)? - root;
            (length >= LEAST_OVERHANG * bay.unwrap_or(LEAST_BAY)).then_some(Overhang { length, outwards, root })
        };
        alongs.flat_map(|along| [left_of(along), -left_of(along)]).filter_map(towards).collect()
    }

    /// Whether a clamp or bearing lines grip the lower half of the glass, and only a rail holds the upper half.
    pub fn stands_in_shoe(&self, model: &Model) -> bool {
        let (pane, middle) = (&model.pane, model.pane.outline.bounds().centre().y);
        let is_low = |support: &Support| match &support.kind {
            SupportKind::Edge(edge) if matches!(edge.hold, Hold::Beam(_)) => true,
            SupportKind::Edge(edge) => {
                let curves = edge.stretches.iter().flat_map(|run| curves_of(pane, run));
                curves.flat_map(|curve| curve.extremes(Point::y())).all(|p| p.y <= middle)
            }
            SupportKind::Line { line, .. } => line.start.y.max(line.end.y) <= middle,
            SupportKind::Fixing(_) | SupportKind::Block(_) => support.centre(pane).y <= middle,
        };
        let grips = !self.lines.is_empty() || model.supports.iter().any(|own| own.hold() == Some(Hold::Clamped));
        grips && model.supports.iter().all(is_low)
    }

    /// A support at one end, as at the wall beside an end panel, leaves the rest of it standing free.
    fn find_upstand(&self, pane: &Pane) -> Option<Cantilever> {
        let (curves, glass) = (self.curves(pane), pane.outline.bounds());
        let facing = |way: Point, least: f64| {
            let faces = move |curve: &&Curve| -left_of(curve.tangent(0.5)).dot(&way) > least;
            pane.outline.curves().iter().filter(faces)
        };
        let without = |end: Option<(f64, Point)>| {
            let is_at_end = |p: &Point| {
                end.is_some_and(|(x, outwards)| {
                    let distances = facing(outwards, STEEP).map(|side| side.distance(*p));
                    distances.fold((p.x - x).abs(), f64::min) < 0.1 * glass.size().x
                })
            };
            let others: Vec<_> = curves.iter().filter(|own| !(is_at_end(&own.start) && is_at_end(&own.end))).collect();
            let points: Vec<_> = self.points.iter().copied().filter(|p| !is_at_end(p)).collect();
            let tops = |curve: &&Curve| curve.extremes(Point::y());
            let held: Vec<_> = others.iter().flat_map(tops).chain(points.iter().copied()).collect();
            // On a stair, the lower of two posts reaches the top edge although the glass rises above it. A shoe that the top
            // edge comes down to is no post.
            let is_post = |curve: &&&Curve| curve.tangent(0.5).y.abs() > STEEP || curve.length() < CLIP * pane.span();
            let posts: Vec<_> = others.iter().filter(is_post).flat_map(tops).chain(points.iter().copied()).collect();
            let reaches_top = |p: Point| facing(Point::y(), 0.5).any(|top| top.distance(p) < UPSTAND / 2.0);
            let above_all = glass.max.y - held.iter().map(|p| p.y).reduce(f64::max)?;
            // A raked shoe leaves more glass standing at its lower end.
            let above_nearest = |corner: Point| {
                let nearest = others.iter().min_by(|a, b| a.distance(corner).total_cmp(&b.distance(corner)))?;
                posts.is_empty().then(|| corner.y - nearest.at(nearest.nearest(corner)).y)
            };
            let length =
                pane.outline.curves().iter().filter_map(|own| above_nearest(own.start)).fold(above_all, f64::max);
            let stands_free = length >= UPSTAND && !(end.is_some() && posts.iter().copied().any(reaches_top));
            stands_free.then(|| Cantilever { length, along: Point::x() })
        };
        [None, Some((glass.min.x, -Point::x())), Some((glass.max.x, Point::x()))].into_iter().find_map(without)
    }

    /// The greatest distance from the glass to its nearest support: the depth of glass that a support carries.
    pub fn reach(&self, pane: &Pane) -> f64 {
        let curves = self.curves(pane);
        let distance = |p: Point| {
            let to_points = self.points.iter().map(|point| (point - p).norm());
            curves.iter().map(|curve| curve.distance(p)).chain(to_points).fold(f64::INFINITY, f64::min)
        };
        farthest(pane, distance).1
    }

    /// A span that may run round a bend counts as its chord.
    pub fn span(&self, model: &Model) -> Span {
        let (span, outline) = (self.flat_span(model), &model.pane.outline);
        let Some(bend) = model.pane.form.bend else { return span };
        let radius = bend.least_radius(outline);
        let may_run_round = bend.sweep(outline) * bend.radius(model.pane.centroid()).abs() > 0.7 * span.length;
        let chord = 2.0 * radius * (span.length / (2.0 * radius)).min(std::f64::consts::FRAC_PI_2).sin();
        Span { length: if may_run_round { chord } else { span.length }, ..span }
    }

    /// The length of a cantilever, or the longest bay between points. Otherwise it is twice the reach, which is the
    /// short span on four edges, the span on two, and on three the free edge or twice the depth behind it.
    fn flat_span(&self, model: &Model) -> Span {
        let (pane, named) = (&model.pane, |length: f64, name| Span { length, name: Some(name) });
        if let Some(cantilever) = self.cantilever {
            return named(cantilever.length, "a cantilever");
        }
        let width = 2.0 * self.reach(pane);
        let unnamed = Span { length: width, name: None };
        if self.edges.is_empty() && self.clips.is_empty() && self.lines.is_empty() {
            return longest_bay(&self.points).map_or(unnamed, |bay| named(bay, "point supports"));
        }
        if !self.lines.is_empty() || !self.points.is_empty() {
            return unnamed;
        }
        if !self.clips.is_empty() {
            return self.span_on_clips(model);
        }
        let legs = Leg::all(&pane.outline);
        let supported = legs.iter().map(|leg| leg.is_supported(model)).collect::<Option<Vec<_>>>();
        supported.map_or(unnamed, |supported| span_on_edges(&legs, &supported, width))
    }

    /// The edges that have clips count as supported throughout. Even so, no span is longer than the supports are apart.
    fn span_on_clips(&self, model: &Model) -> Span {
        let (pane, legs) = (&model.pane, Leg::all(&model.pane.outline));
        let is_clipped = |leg: &&Leg| leg.covered_by(&self.clips) > 0.0;
        let curves: Vec<_> = legs.iter().filter(is_clipped).map(|leg| leg.curve).chain(self.curves(pane)).collect();
        let distance = |p: Point| curves.iter().map(|curve| curve.distance(p)).fold(f64::INFINITY, f64::min);
        let supported: Vec<_> =
            legs.iter().map(|leg| is_clipped(&leg) || leg.is_supported(model) == Some(true)).collect();
        let on_edges = span_on_edges(&legs, &supported, 2.0 * farthest(pane, distance).1);
        let ends = self.edges.iter().flat_map(|run| curves_of(pane, run)).flat_map(|c| [c.start, c.end]);
        let apart = Bounds::of(self.clips.iter().map(|run| pane.outline.at(run.at(0.5))).chain(ends)).size().max();
        // Where clips stop well short of a free edge, the glass beyond them is a cantilever and has no such span.
        let (count, held) = (legs.len(), self.curves(pane));
        let reaches =
            |leg: &Leg, end: Point| held.iter().any(|curve| curve.distance(end) <= PAST_CLIP * leg.curve.length());
        let overhangs = |(i, leg): (usize, &Leg)| {
            let ends = [(i + count - 1, leg.curve.start), (i + 1, leg.curve.end)];
            is_clipped(&leg) && ends.into_iter().any(|(next, end)| !supported[next % count] && !reaches(leg, end))
        };
        let is_named = on_edges.name.is_some() && !legs.iter().enumerate().any(overhangs);
        Span { length: on_edges.length.min(apart), name: is_named.then_some("clips") }
    }
}

/// `width` is twice the greatest distance from the glass to a support.
fn span_on_edges(legs: &[Leg], supported: &[bool], width: f64) -> Span {
    let named = |length: f64, name| Span { length, name: Some(name) };
    // A free chamfer or rounded corner is too short to be a span.
    let is_free = |i: &usize| !supported[*i] && legs[*i].curve.length() > CLIP * width;
    match (0..legs.len()).filter(is_free).collect::<Vec<_>>()[..] {
        [] => named(width, "supported all round"),
        [free] => named(width.min(legs[free].curve.length()), "one free edge"),
        [a, b] if supported[a..b].contains(&true) && [&supported[..a], &supported[b..]].concat().contains(&true) => {
            named(width.min(legs[a].curve.length().max(legs[b].curve.length())), "two opposite edges")
        }
        _ => Span { length: width, name: None },
    }
}
