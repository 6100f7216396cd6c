//! Random outlines, and places inside them.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;

/// A point and the bulge of the edge that leaves it.
pub type Vertex = [f64; 3];

pub fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

pub fn log_between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    between(rng, low.ln(), high.ln()).exp()
}

/// An anticlockwise outline within about `w` by `h`, and a convex polygon inside it.
pub fn outline(rng: &mut Rng, w: f64, h: f64) -> (Vec<Vertex>, Vec<[f64; 2]>) {
    let straight = |points: Vec<[f64; 2]>| (points.iter().map(|p| [p[0], p[1], 0.0]).collect(), points);
    let block = |x0: f64, x1: f64, y1: f64| vec![[x0, 0.0], [x1, 0.0], [x1, y1], [x0, y1]];
    let short = w.min(h);
    match rng.u32(0..10) {
        0 | 1 => straight(block(0.0, w, h)),
        2 | 3 => {
            let [left, right] = [(); 2].map(|()| between(rng, -0.35, 0.35) * short);
            straight(vec![[0.0, 0.0], [w, 0.0], [w + right, h], [left, h]])
        }
        4 => {
            let tip = between(rng, 15.0, 60.0).to_radians();
            let (long, other) = (w.max(h), w.max(h) * between(rng, 0.8, 1.1));
            straight(vec![[0.0, 0.0], [long, 0.0], [other * tip.cos(), other * tip.sin()]])
        }
        5 => {
            let n = rng.u32(5..10);
            let angles = (0..n).map(|i| TAU * (f64::from(i) + between(rng, -0.25, 0.25)) / f64::from(n));
            straight(angles.map(|a| [0.5 * w * a.cos(), 0.5 * h * a.sin()]).collect())
        }
        6 if rng.bool() => {
            let core = (0..12).map(|i| TAU * f64::from(i) / 12.0).map(|a| [0.5 * w * a.cos(), 0.5 * w * a.sin()]);
            (vec![[0.5 * w, 0.0, 1.0], [-0.5 * w, 0.0, 1.0]], core.collect())
        }
        6 | 7 => {
            // An arch, or a top that sags.
            let bulge =
                if rng.u32(0..4) == 0 { -between(rng, 0.1, 0.5) * short / w } else { between(rng, 0.15, 1.1).min(1.0) };
            (
                vec![[0.0, 0.0, 0.0], [w, 0.0, 0.0], [w, h, bulge], [0.0, h, 0.0]],
                block(0.0, w, h + 0.5 * w * bulge.min(0.0)),
            )
        }
        8 => {
            // A corner cut out, with a fillet or sharp.
            let (x, y) = (w * between(rng, 0.5, 0.85), h * between(rng, 0.5, 0.85));
            let r = short * between(rng, 0.01, 0.08);
            let inside = if rng.u32(0..4) == 0 {
                vec![[x, y, 0.0]]
            } else {
                vec![[x + r, y, -(PI / 8.0).tan()], [x, y + r, 0.0]]
            };
            (
                [vec![[0.0, 0.0, 0.0], [w, 0.0, 0.0], [w, y, 0.0]], inside, vec![[x, h, 0.0], [0.0, h, 0.0]]].concat(),
                block(0.0, w, y),
            )
        }
        _ => {
            // A notch with a round end.
            let (x, r) = (w * between(rng, 0.15, 0.85), short * between(rng, 0.015, 0.08));
            let y = h - short * between(rng, 0.02, 0.15);
            let notch = vec![[x + r, h, 0.0], [x + r, y, -1.0], [x - r, y, 0.0], [x - r, h, 0.0]];
            (
                [vec![[0.0, 0.0, 0.0], [w, 0.0, 0.0], [w, h, 0.0]], notch, vec![[0.0, h, 0.0]]].concat(),
                block(0.0, w, y - r),
            )
        }
    }
}

/// The distance from `p` to the nearest side of a convex polygon, negative outside.
pub fn depth(core: &[[f64; 2]], p: [f64; 2]) -> f64 {
    let side = |(a, b): (&[f64; 2], &[f64; 2])| {
        ((b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0])) / (b[0] - a[0]).hypot(b[1] - a[1])
    };
    core.iter().zip(core.iter().cycle().skip(1)).map(side).fold(f64::INFINITY, f64::min)
}

/// The first point on the way from `from` to the middle of `core` that is `clear` of its sides.
pub fn inwards(core: &[[f64; 2]], from: [f64; 2], clear: f64) -> Option<[f64; 2]> {
    let middle = [0, 1].map(|i| core.iter().map(|p| p[i]).sum::<f64>() / core.len() as f64);
    (0..=900)
        .map(|k| [0, 1].map(|i| from[i] + (middle[i] - from[i]) * f64::from(k) / 1000.0))
        .find(|&p| depth(core, p) >= clear)
}
