//! A seeded generator of realistic panes, for the accuracy survey and the invariance tests.

use std::f64::consts::{PI, TAU};
use std::fmt::Write;

use fastrand::Rng;
use panewright::{CaseResult, Error, Job};

/// kPa: the largest design load that ASTM E2461 covers.
const MAX_PRESSURE: f64 = 15.0;

/// A point and the bulge of the edge that leaves it.
pub type Vertex = [f64; 3];

/// A way to describe the same pane differently.
#[derive(Clone, Copy, Default)]
pub struct View {
    pub shift: [f64; 2],
    pub turn: f64,
    pub mirror: bool,
    pub reverse: bool,
    pub inches: bool,
}

#[derive(Clone, Debug)]
pub struct Pane {
    pub outline: Vec<Vertex>,
    /// Centre and diameter.
    pub holes: Vec<[f64; 3]>,
    /// Centre, hole diameter, and further keys.
    pub fixings: Vec<([f64; 3], &'static str)>,
    /// Edges counted from 0, and further keys.
    pub edges: Vec<(Vec<usize>, String)>,
    pub layers: String,
    /// kPa.
    pub pressure: f64,
}

fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

fn log_between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    between(rng, low.ln(), high.ln()).exp()
}

/// An anticlockwise outline within about `w` by `h`, and a convex polygon inside it.
fn outline(rng: &mut Rng, w: f64, h: f64) -> (Vec<Vertex>, Vec<[f64; 2]>) {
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
fn depth(core: &[[f64; 2]], p: [f64; 2]) -> f64 {
    let side = |(a, b): (&[f64; 2], &[f64; 2])| {
        ((b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0])) / (b[0] - a[0]).hypot(b[1] - a[1])
    };
    core.iter().zip(core.iter().cycle().skip(1)).map(side).fold(f64::INFINITY, f64::min)
}

/// The first point on the way from `from` to the middle of `core` that is `clear` of its sides.
fn inwards(core: &[[f64; 2]], from: [f64; 2], clear: f64) -> Option<[f64; 2]> {
    let middle = [0, 1].map(|i| core.iter().map(|p| p[i]).sum::<f64>() / core.len() as f64);
    (0..=900)
        .map(|k| [0, 1].map(|i| from[i] + (middle[i] - from[i]) * f64::from(k) / 1000.0))
        .find(|&p| depth(core, p) >= clear)
}

/// The layers, and the thickness of one ply that bends like them all at the least.
fn makeup(rng: &mut Rng, span: f64) -> (String, f64) {
    const STOCK: [f64; 8] = [2.92, 3.78, 4.57, 5.56, 7.42, 9.02, 11.91, 18.26];
    let wanted = span / log_between(rng, 70.0, 450.0);
    let index = STOCK.iter().position(|&t| t >= wanted).unwrap_or(7);
    let lites: &[usize] = [&[1][..], &[1], &[1], &[1], &[1], &[2], &[2], &[3], &[1, 1], &[1, 2]][rng.usize(0..10)];
    let (mut layers, mut cubes) = (Vec::new(), 0.0);
    for (i, &plies) in lites.iter().enumerate() {
        if i > 0 {
            layers.push(format!("{{ cavity = \"{} mm\" }}", rng.u32(12..=20)));
        }

        for ply in 0..plies {
            if ply > 0 {
                let modulus = log_between(rng, 0.05, 200.0);
                layers.push(format!(
                    "{{ interlayer = \"pvb\", thickness = \"1.52 mm\", shear_modulus = \"{modulus} MPa\" }}"
                ));
            }
            let t = STOCK[index.saturating_sub(rng.usize(0..=1))];
            layers.push(format!("{{ glass = \"tempered\", thickness = \"{t} mm\" }}"));

            cubes += t.powi(3);
        }
    }
    (layers.join(", "), cubes.cbrt())
}

impl Pane {
    pub fn random(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let long = log_between(rng, 450.0, 8000.0);
        let short = (long / log_between(rng, 1.0, 3.0)).max(300.0);
        let (w, h) = if rng.bool() { (long, short) } else { (short, long) };
        let (outline, core) = outline(rng, w, h);
        let sides = || core.iter().zip(core.iter().cycle().skip(1));
        let span = 2.0 * sides().map(|(a, b)| a[0] * b[1] - a[1] * b[0]).sum::<f64>()
            / sides().map(|(a, b)| (b[0] - a[0]).hypot(b[1] - a[1])).sum::<f64>();
        let (layers, bending) = makeup(rng, span);
        let mut pane = Self { outline, holes: vec![], fixings: vec![], edges: vec![], layers, pressure: 0.0 };
        let softness = pane.add_supports(rng, &core, span, w.max(h) / span);
        for _ in 0..[0, 0, 0, 1, 1, 2, 3][rng.usize(0..7)] {
            let diameter = log_between(rng, 10.0, 0.15 * span.max(100.0));
            let ligament = log_between(rng, 2.0 * bending, 0.3 * span);
            let (i, s) = (rng.usize(0..core.len()), rng.f64());
            let from = [0, 1].map(|k| core[i][k] + s * (core[(i + 1) % core.len()][k] - core[i][k]));
            let taken = pane.holes.iter().chain(pane.fixings.iter().map(|f| &f.0)).copied().collect::<Vec<_>>();
            let free = |p: &[f64; 2]| {
                taken.iter().all(|c| (p[0] - c[0]).hypot(p[1] - c[1]) > 0.5 * diameter + c[2] + 2.0 * bending)
            };
            pane.holes
                .extend(inwards(&core, from, 0.5 * diameter + ligament).filter(free).map(|p| [p[0], p[1], diameter]));
        }
        // A load that would deflect a linear pane by a chosen amount. Only a frame lets membrane action take over.
        let stiffness = 1e3 * 70_000.0 * bending.powi(3) / (0.05 * softness * span.powi(4));
        let most = if softness == 1.0 { (80.0 * bending).min(0.2 * span) } else { 0.025 * span };
        let share = log_between(rng, if softness == 1.0 { 0.02 } else { 0.03 }, 1.0);
        pane.pressure = share * (stiffness * most).min(MAX_PRESSURE) * if rng.bool() { 1.0 } else { -1.0 };
        pane
    }

    /// Returns roughly how much more the pane deflects than in a simple frame.
    fn add_supports(&mut self, rng: &mut Rng, core: &[[f64; 2]], span: f64, reach: f64) -> f64 {
        let count = self.outline.len();
        let all: Vec<_> = (0..count).collect();
        let kind = |text: &str| format!("kind = \"{text}\"");
        let choice = rng.u32(0..16);
        if choice < 3 && span > 500.0 {
            let (hole, head) =
                (between(rng, 20.0, 45.0), ["", "", "head = \"ball\"", "spring = \"2000 N/mm\""][rng.usize(0..4)]);
            let corners = core.iter().step_by(core.len().div_ceil(5));
            let places: Vec<_> = corners.filter_map(|&c| inwards(core, c, hole + between(rng, 10.0, 60.0))).collect();
            let apart = places
                .iter()
                .enumerate()
                .all(|(i, p)| places[..i].iter().all(|q| (p[0] - q[0]).hypot(p[1] - q[1]) > 3.0 * hole));
            if places.len() >= 3 && apart {
                self.fixings = places.iter().map(|p| ([p[0], p[1], hole], head)).collect();
                return 5.0 * reach.powi(4);
            }
        }
        let (edges, keys, softness) = match choice {
            3 | 4 if count > 3 => (all[1..].to_vec(), kind("simple"), 4.0 * reach.powi(2)),
            5 if count == 4 => (vec![1, 3], kind("simple"), 4.0 * reach.powi(4)),
            6 if count > 2 => (vec![0], kind("clamped"), 40.0 * reach.powi(4)),
            7 => (all, kind("clamped"), 0.5),
            8 => (all, kind("clamped") + ", in_plane = \"held\"", 0.5),
            9 => (all, kind("simple") + ", in_plane = \"held\"", 1.0),
            10 => (all, kind("elastic") + &format!(", stiffness = \"{} MPa\"", log_between(rng, 0.5, 50.0)), 1.0),
            11 if count > 2 => (all, kind("simple") + ", lift_off = true", 1.5),
            _ => (all, kind("simple"), 1.0),
        };
        self.edges.push((edges, keys));
        softness
    }

    pub fn solve(&self, tolerance: f64, view: View) -> Result<CaseResult, Error> {
        Ok(Job::from_text(&self.job(tolerance, view))?.solve()?.results().cases[0].clone())
    }

    /// A run at a far tighter tolerance. A default run often meets that already, and would be compared with itself, so
    /// the tolerance falls until the run refines further. There is none if even the least tolerance is met.
    pub fn finer(&self, default: &CaseResult) -> Result<Option<CaseResult>, Error> {
        // The ends of a contact converge slowly.
        let first = if self.edges.iter().any(|(_, keys)| keys.contains("lift_off")) { 0.005 } else { 0.002 };
        for tolerance in [first, first / 4.0, 0.0001] {
            let fine = self.solve(tolerance, View::default())?;
            if fine.convergence.len() > default.convergence.len() {
                return Ok(Some(fine));
            }
        }
        Ok(None)
    }

    pub fn job(&self, tolerance: f64, view: View) -> String {
        let unit = if view.inches { 25.4 } else { 1.0 };
        let flip = if view.mirror { -1.0 } else { 1.0 };
        let (sin, cos) = view.turn.sin_cos();
        let place = |p: &[f64; 3]| {
            format!(
                "{}, {}",
                (flip * p[0] * cos - p[1] * sin + view.shift[0]) / unit,
                (flip * p[0] * sin + p[1] * cos + view.shift[1]) / unit
            )
        };
        let n = self.outline.len();
        let vertex = |i: usize| match view.reverse {
            false => format!("[{}, {}]", place(&self.outline[i]), flip * self.outline[i][2]),
            true => format!("[{}, {}]", place(&self.outline[n - 1 - i]), -flip * self.outline[(2 * n - 2 - i) % n][2]),
        };
        let holes: Vec<_> =
            self.holes.iter().map(|c| format!("{{ at = [{}], diameter = {} }}", place(c), c[2] / unit)).collect();
        let mut supports = String::new();
        for (edges, keys) in &self.edges {
            let numbers: Vec<_> =
                edges.iter().map(|&i| 1 + if view.reverse { (2 * n - 2 - i) % n } else { i }).collect();
            let face = if keys.contains("lift_off") && self.pressure < 0.0 { ", face = \"outer\"" } else { "" };
            let _ = writeln!(supports, "  {{ edges = {numbers:?}, {keys}{face} }},");
        }
        for (c, keys) in &self.fixings {
            let (hole, disc, comma) = (c[2] / unit, 1.9 * c[2] / unit, if keys.is_empty() { "" } else { ", " });
            let _ = writeln!(
                supports,
                "  {{ kind = \"fixing\", at = [{}], hole = {hole}, disc = {disc}, bedding = \"20 N/mm3\"{comma}{keys} }},",
                place(c)
            );
        }
        format!(
            "units = \"{}\"\npane.polygon = [{}]\npane.holes = [{}]\nlayers = [{}]\nsupports = [\n{supports}]\n\
             loads = [{{ pressure = \"{} kPa\" }}]\nanalysis.tolerance = {tolerance}\n",
            if view.inches { "us" } else { "metric" },
            (0..n).map(vertex).collect::<Vec<_>>().join(", "),
            holes.join(", "),
            self.layers,
            self.pressure,
        )
    }
}
