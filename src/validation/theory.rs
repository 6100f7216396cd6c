//! Classical solutions for thin beams and plates, in N and mm. None of this uses the engine.

use std::f64::consts::PI;

use nalgebra::{Matrix2, Vector2};

pub(super) use crate::scalar::root;

pub(super) const E: f64 = 70_000.0;
/// 1 kPa.
pub(super) const Q: f64 = 1e-3;
/// The span of [`super::trial::BEAM`].
pub(super) const L: f64 = 1000.0;
/// Its bending stiffness for each unit of width.
pub(super) const EI: f64 = E * 18.0;
pub(super) const PLATES: &str = "thin-plate theory, closed form";
pub(super) const BEAMS: &str = "beam theory";

pub(super) fn rigidity(thickness: f64, poisson: f64) -> f64 {
    E * thickness.powi(3) / (12.0 * (1.0 - poisson * poisson))
}

/// The middle deflection of a simply supported beam under a uniform load.
pub(super) fn beam_deflection(load: f64, span: f64, stiffness: f64) -> f64 {
    5.0 * load * span.powi(4) / (384.0 * stiffness)
}

/// Navier's series: the deflection and the moment across side `b` at the centre, under unit pressure and rigidity.
pub(super) fn navier(a: f64, b: f64, poisson: f64) -> (f64, f64) {
    let odd = || (0..150).map(|i| (f64::from(2 * i + 1), if i % 2 == 0 { 1.0 } else { -1.0 }));
    odd().flat_map(|m| odd().map(move |n| (m, n))).fold((0.0, 0.0), |(w, moment), ((m, s), (n, t))| {
        let (x, y) = ((m * PI / a).powi(2), (n * PI / b).powi(2));
        let term = 16.0 * s * t / (PI * PI * m * n * (x + y).powi(2));
        (w + term, moment + term * (y + poisson * x))
    })
}

/// The edges y = ±b/2 of a Lévy plate.
#[derive(Clone, Copy)]
pub(super) enum LevyEdge {
    Clamped,
    /// On a beam of this bending stiffness and a bed of this stiffness, each over the plate's rigidity.
    Flexible {
        beam: f64,
        bed: f64,
    },
}

/// Lévy's series for simple edges `a` apart: the deflection at mid-span and `y`, under unit pressure and rigidity.
pub(super) fn levy(a: f64, b: f64, poisson: f64, edge: LevyEdge, y: f64) -> f64 {
    let term = |i: i32| {
        let k = f64::from(2 * i + 1) * PI / a;
        let (z, uniform) = (k * b / 2.0, 4.0 / (a * k.powi(5)));
        // w = uniform + A cosh ky + B ky sinh ky. Row n holds the n-th derivatives by ky at the edge.
        let (c, s) = (z.cosh(), z.sinh());
        let d = [[c, z * s], [s, s + z * c], [c, 2.0 * c + z * s], [s, 3.0 * s + z * c]].map(Vector2::from);
        let (rows, right) = match edge {
            LevyEdge::Clamped => ([d[0], d[1]], [-uniform, 0.0]),
            LevyEdge::Flexible { beam, bed } => {
                let spring = beam * k + bed / k.powi(3);
                (
                    [d[2] - d[0] * poisson, d[3] - d[1] * (2.0 - poisson) - d[0] * spring],
                    [poisson * uniform, spring * uniform],
                )
            }
        };
        let amplitudes =
            Matrix2::from_columns(&rows).transpose().try_inverse().unwrap_or_default() * Vector2::from(right);
        (uniform + amplitudes.dot(&Vector2::new((k * y).cosh(), k * y * (k * y).sinh())))
            * if i % 2 == 0 { 1.0 } else { -1.0 }
    };
    (0..20).map(term).sum()
}

/// The middle deflection of a pinned strip of 6 mm glass whose ends cannot draw in.
pub(super) fn tied_strip(load: f64, span: f64) -> f64 {
    let amplitudes = |tension: f64| {
        (0..50).map(move |i| {
            let k = f64::from(2 * i + 1) * PI / span;
            (k, 4.0 * load / (span * k.powi(3) * (EI * k * k + tension)) * if i % 2 == 0 { 1.0 } else { -1.0 })
        })
    };
    let tension = root(0.0, 1e4, |n| n / (6.0 * E) - amplitudes(n).map(|(k, w)| (k * w).powi(2) / 4.0).sum::<f64>());
    amplitudes(tension).map(|(_, w)| w).sum()
}
