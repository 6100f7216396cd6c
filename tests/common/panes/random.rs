//! Draws a pane's make-up, supports, holes and loads.

use fastrand::Rng;

use super::Pane;
use super::shape::{between, inwards, log_between, outline};

/// kPa: the largest design load that ASTM E2461 covers.
const MAX_PRESSURE: f64 = 15.0;

/// The layers, and the thickness of one ply that bends like them all at the least.
fn makeup(rng: &mut Rng, span: f64, [stocky, slender]: [f64; 2]) -> (String, f64) {
    const STOCK: [f64; 8] = [2.92, 3.78, 4.57, 5.56, 7.42, 9.02, 11.91, 18.26];
    let wanted = span / log_between(rng, stocky, slender);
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
        let (layers, mut bending) = makeup(rng, span, [70.0, 450.0]);
        let mut pane = Self { outline, layers, ..Self::default() };
        let mut softness = pane.add_supports(rng, &core, span, w.max(h) / span);
        for _ in 0..[0, 0, 0, 1, 1, 2, 3][rng.usize(0..7)] {
            let diameter = log_between(rng, 10.0, 0.15 * span.max(100.0));
            let ligament = log_between(rng, 2.0 * bending, 0.3 * span);
            let (i, s) = (rng.usize(0..core.len()), rng.f64());
            let from = [0, 1].map(|k| core[i][k] + s * (core[(i + 1) % core.len()][k] - core[i][k]));
            let free = |p: &[f64; 2]| {
                pane.drilled().all(|c| (p[0] - c[0]).hypot(p[1] - c[1]) > 0.5 * diameter + c[2] + 2.0 * bending)
            };
            let place = inwards(&core, from, 0.5 * diameter + ligament).filter(free);
            pane.holes.extend(place.map(|p| [p[0], p[1], diameter]));
        }
        if pane
            .edges
            .first()
            .is_some_and(|(edges, keys)| edges.len() == pane.outline.len() && keys == "kind = \"simple\"")
        {
            softness = pane.vary_frame(rng, &core, span, bending);
        }
        // Thin glass in a frame, loaded far into membrane action.
        let deep = softness == 1.0 && span > 900.0 && rng.bool();
        if deep {
            (pane.layers, bending) = makeup(rng, span, [350.0, 700.0]);
        }
        // A load that would deflect a linear pane by a chosen amount. Only a frame lets membrane action take over.
        let stiffness = 1e3 * 70_000.0 * bending.powi(3) / (0.05 * softness * span.powi(4));
        let most = if softness == 1.0 { (80.0 * bending).min(0.2 * span) } else { 0.025 * span };
        let share = log_between(rng, if deep { 0.3 } else { 0.025 }, 1.0);
        pane.pressure = share * (stiffness * most).min(MAX_PRESSURE) * if rng.bool() { 1.0 } else { -1.0 };
        pane.vary_loads(rng, &core, span);
        pane.expose(rng, span, bending, softness == 1.0 && !deep);
        pane.vary_fixings(&mut Rng::with_seed(!seed));
        pane.vary_bend(&mut Rng::with_seed(seed.rotate_left(32) ^ 1), span, bending);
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
                self.fixings = places.iter().map(|p| ([p[0], p[1], hole], head.into())).collect();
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

    /// Puts something else in place of a plain frame, or adds to it. Returns how much more the pane then deflects.
    fn vary_frame(&mut self, rng: &mut Rng, core: &[[f64; 2]], span: f64, bending: f64) -> f64 {
        let straight = self.outline.iter().all(|vertex| vertex[2] == 0.0);
        let sides = || core.iter().zip(core.iter().cycle().skip(1));
        let reach = sides().map(|(a, b)| (b[0] - a[0]).hypot(b[1] - a[1])).fold(span, f64::max) / span;
        match rng.u32(0..10) {
            0 if straight && self.outline.len() == core.len() => {
                let rigidity = 70_000.0 * bending.powi(3) * span * reach.powi(4) * log_between(rng, 1.0, 30.0);
                self.edges[0].1 = format!("kind = 'beam', bending_stiffness = '{rigidity} N*mm2'");
                1.5
            }
            1 if straight && self.outline.len() == core.len() && core.len() < 6 => {
                self.edges.clear();
                let stiffness = if rng.bool() { ", stiffness = '10 MPa'" } else { "" };
                for (a, b) in sides() {
                    let length = (0.1 * (b[0] - a[0]).hypot(b[1] - a[1])).min(100.0);
                    for s in [0.2, 0.8] {
                        let at = [0, 1].map(|i| a[i] + s * (b[i] - a[i]));
                        self.supports
                            .push((format!("kind = 'clip', at = @, length = '{length} mm'{stiffness}"), vec![at]));
                    }
                }
                2.0 * reach.powi(2)
            }
            2 => {
                let keys = format!("kind = 'pad', at = @, disc = '{} mm', bedding = '1 N/mm3'", 0.08 * span);
                self.supports.extend(self.clear_place(rng, core, 0.05 * span).map(|at| (keys, vec![at])));
                1.5
            }
            3 => {
                let keys = "kind = 'line', from = @, to = @, stiffness = '5 MPa'".to_owned();
                self.supports.extend(self.clear_line(rng, core, span).map(|ends| (keys, ends)));
                1.5
            }
            _ => 1.0,
        }
    }

    /// A point with room for a disc of this radius.
    fn clear_place(&self, rng: &mut Rng, core: &[[f64; 2]], radius: f64) -> Option<[f64; 2]> {
        let mut draw = || {
            let ([a, b], s) = ([(); 2].map(|()| core[rng.usize(0..core.len())]), rng.f64());
            [0, 1].map(|i| a[i] + s * (b[i] - a[i]))
        };
        let mut places = (0..20).filter_map(|_| inwards(core, draw(), 1.5 * radius));
        places.find(|p| self.drilled().all(|c| (p[0] - c[0]).hypot(p[1] - c[1]) > 1.5 * radius + c[2]))
    }

    fn clear_line(&self, rng: &mut Rng, core: &[[f64; 2]], span: f64) -> Option<Vec<[f64; 2]>> {
        let (half, (sin, cos)) = (span * between(rng, 0.1, 0.25), between(rng, 0.0, 3.2).sin_cos());
        let [x, y] = self.clear_place(rng, core, half)?;
        Some(vec![[x - half * cos, y - half * sin], [x + half * cos, y + half * sin]])
    }

    fn drilled(&self) -> impl Iterator<Item = &[f64; 3]> {
        self.holes.iter().chain(self.fixings.iter().map(|fixing| &fixing.0))
    }

    /// Adds a load of another kind, of about the pressure's effect, to some panes.
    fn vary_loads(&mut self, rng: &mut Rng, core: &[[f64; 2]], span: f64) {
        let force = 1e-3 * self.pressure * span * span * between(rng, 0.03, 0.15);
        let load = match rng.u32(0..12) {
            0 | 1 => {
                let diameter = log_between(rng, 50.0, 150.0).min(0.2 * span);
                let keys = format!("patch = {{ at = @, diameter = '{diameter} mm', force = '{force} N' }}");
                self.clear_place(rng, core, 0.5 * diameter).map(|at| (keys, vec![at]))
            }
            2 => {
                let keys = format!("line = {{ from = @, to = @, force = '{} N/mm' }}", 3.0 * force / span);
                self.clear_line(rng, core, span).map(|ends| (keys, ends))
            }
            3 => {
                let keys = format!("varying = {{ from = @, to = @, pressure = ['{} kPa', 0] }}", 0.5 * self.pressure);
                Some((keys, vec![core[0], core[core.len() / 2]]))
            }
            8 => {
                let width = span * log_between(rng, 0.02, 0.3);
                let keys =
                    format!("varying = {{ from = @, to = @, pressure = [0, '{} kPa'] }}", 2e3 * force / (width * span));
                let (sin, cos) = between(rng, 0.0, 6.3).sin_cos();
                self.clear_place(rng, core, width)
                    .map(|[x, y]| (keys, vec![[x, y], [x + width * cos, y + width * sin]]))
            }
            4..8 if self.layers.contains("cavity") => {
                Some((format!("climate = {{ temperature = '{} C' }}", rng.i32(5..40)), Vec::new()))
            }
            _ => None,
        };
        self.loads.extend(load);
    }
}
