//! Follows any smooth curve with arcs that meet without a kink.

use crate::geometry::{Curve, Point, angle_between, left_of};

/// How far an arc may stray, as a share of its chord.
const STRAY: f64 = 3e-4;
/// The most that one pair of arcs may turn, in radians.
pub(super) const MAX_TURN: f64 = 1.6;
const MAX_DEPTH: u32 = 9;

/// The arc through three points.
pub(super) fn arc_through(start: Point, middle: Point, end: Point) -> Curve {
    Curve::bulged(start, end, (angle_between(middle - start, end - middle) / 2.0).tan())
}

/// The arc, or the two arcs of equal chords, that join two points with the given tangents.
pub(super) fn biarc([start, end]: [Point; 2], [out, into]: [Point; 2]) -> Vec<Curve> {
    let chord = end - start;
    let (a, b) = (angle_between(chord, out), angle_between(chord, into));
    // Tangents come from differences, so smaller sweeps are their noise.
    let arc = |start, end, sweep: f64| Curve { start, end, sweep: if sweep.abs() < 1e-4 { 0.0 } else { sweep } };
    if (a + b).abs() < 1e-4 {
        return vec![arc(start, end, b - a)];
    }
    let joint = start + chord / 2.0 + left_of(chord) * ((a - b) / 4.0).tan() / 2.0;
    vec![
        arc(start, joint, 2.0 * angle_between(out, joint - start)),
        arc(joint, end, 2.0 * angle_between(end - joint, into)),
    ]
}

pub(super) fn distance(arcs: &[Curve], p: Point) -> f64 {
    arcs.iter().map(|arc| arc.distance(p)).fold(f64::INFINITY, f64::min)
}

/// Arcs along `curve` between two parameters, within which it has no corner.
pub(super) fn follow(curve: &dyn Fn(f64) -> Point, [from, to]: [f64; 2]) -> Vec<Curve> {
    let samples: Vec<_> = (0..=32).map(|i| curve(from + (to - from) * f64::from(i) / 32.0)).collect();
    let length: f64 = samples.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum();
    let mut arcs = Vec::new();
    if length > 0.0 {
        divide(curve, [from, to], 2e-6 * length, 0, &mut arcs);
    }
    arcs
}

fn divide(curve: &dyn Fn(f64) -> Point, [from, to]: [f64; 2], floor: f64, depth: u32, arcs: &mut Vec<Curve>) {
    let at = |s: f64| curve(from + (to - from) * s);
    let (ends, step) = ([at(0.0), at(1.0)], 1e-4);
    let tangents =
        [at(step) * 4.0 - at(2.0 * step) - ends[0] * 3.0, ends[1] * 3.0 - at(1.0 - step) * 4.0 + at(1.0 - 2.0 * step)];
    let (pair, chord) = (biarc(ends, tangents), (ends[1] - ends[0]).norm());
    let gentle = pair.iter().map(|arc| arc.sweep.abs()).sum::<f64>() <= MAX_TURN;
    if chord > 0.0 && gentle && (1..12).all(|i| distance(&pair, at(f64::from(i) / 12.0)) <= (STRAY * chord).max(floor))
    {
        arcs.extend(pair);
    } else if depth == MAX_DEPTH {
        arcs.push(Curve::line(ends[0], ends[1]));
    } else {
        let middle = (from + to) / 2.0;
        [[from, middle], [middle, to]].into_iter().for_each(|half| divide(curve, half, floor, depth + 1, arcs));
    }
}
