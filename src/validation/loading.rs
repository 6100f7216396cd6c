//! Every kind of load, and factored cases.

use std::f64::consts::PI;

use super::theory::{BEAMS, E, EI, L, PLATES, Q, beam_deflection, rigidity};
use super::trial::{BEAM, DISC, INNER, Text, Trial, W};

pub(super) fn trials() -> Vec<Trial> {
    let cantilever = Text { supports: "{ edges = ['left'], kind = 'clamped' }", probe: [L, 200.0], ..BEAM };
    let (nu, a, c, depth) = (0.22, 600.0f64, 50.0f64, 600.0f64);
    let weight = 2.5e-9 * 9806.65 * 6.0;
    // The mean rise in temperature over the disc, for the smooth step from 30 to 90 inside its edge.
    let step = |d: f64| (d / 60.0 - 0.5).clamp(0.0, 1.0);
    let mean: f64 = (0..6000)
        .map(|i| 0.1 * (f64::from(i) + 0.5))
        .map(|r| step(a - r).powi(2) * (3.0 - 2.0 * step(a - r)) * 0.2 * r / (a * a))
        .sum();
    let annex = include_str!("../../validation/jobs/annex-a.toml").replace("pressure = 1.8", "pressure = 0.6")
        + "\n[[cases]]\nname = 'push'\nfactors = { wind = 3 }\n[[cases]]\nname = 'pull'\nfactors = { wind = -3 }";
    vec![
        Text { loads: "{ line = { from = [500, 0], to = [500, 400], force = 0.5 } }", ..BEAM }
            .trial("A line load across the pane", BEAMS)
            .expect(W, 0.5 * L.powi(3) / (48.0 * EI), 0.1)
            .expect("stress.max", 0.5 * L / 24.0, 0.2),
        Text {
            loads: "{ line = { edge = 'right', part = [0, 100], force = 0.1 } }, \
            { line = { edge = 'right', part = [100, 400], force = 0.1 } }",
            ..cantilever
        }
        .trial("Line loads on parts of an edge", BEAMS)
        .expect(W, 0.1 * L.powi(3) / (3.0 * EI), 0.1),
        Text { loads: "{ patch = { at = [0, 0], diameter = 100, force = 500 } }", ..DISC }
            .trial("A round patch", PLATES)
            .expect(
                W,
                500.0 / (16.0 * PI * rigidity(6.0, nu))
                    * ((3.0 + nu) / (1.0 + nu) * a * a + c * c * (c / a).ln()
                        - (7.0 + 3.0 * nu) / (4.0 + 4.0 * nu) * c * c),
                0.2,
            )
            .expect(
                INNER,
                500.0 / (24.0 * PI) * ((1.0 + nu) * (a / c).ln() + 1.0 - (1.0 - nu) * c * c / (4.0 * a * a)),
                0.5,
            ),
        Text { loads: "{ varying = { from = [0, 0], to = [600, 0], pressure = [2, 0] } }", ..cantilever }
            .trial("Water to part of the height", BEAMS)
            .expect(W, 2.0 * Q * depth.powi(3) * (depth / 30.0 + (L - depth) / 24.0) / EI, 0.1)
            .expect("reaction", Q * depth * 400.0, 0.01),
        Text {
            pane: "rectangle = { width = 1000, height = 400 }, tilt = 120",
            loads: "{ self_weight = true }",
            ..BEAM
        }
        .trial("Self weight, leaning out by 30°", BEAMS)
        .expect(W, -beam_deflection(weight / 2.0, L, EI), 0.1),
        Text {
            supports: "{ edges = ['top'], kind = 'clamped', in_plane = 'held' }",
            loads: "{ self_weight = true }",
            ..BEAM
        }
        .trial("Self weight, hanging", "statics")
        .expect(INNER, weight * 200.0 / 6.0, 0.1),
        Text {
            loads: "{ in_plane = { edges = ['left', 'right'], normal = [60, -20] } }",
            probe: [500.0, 100.0],
            ..BEAM
        }
        .trial("Varying forces in the plane", "statics")
        .expect("stress.max", 10.0, 0.1)
        .expect(INNER, 40.0 / 6.0, 0.1),
        Text { loads: "{ thermal = { difference = 30, border = 60 } }", probe: [0.0, a], ..DISC }
            .trial("A warm centre in a shaded border", "thermoelastic disc, closed form")
            .expect(INNER, E * 9e-6 * 30.0 * mean, 2.0),
        Trial::new("Factored cases", "spectral thin-plate solution of the Annex A pane", &annex)
            .expect("cases.0.probes.0.plies.0.deflection", 12.026, 0.6)
            .expect("cases.1.probes.0.plies.0.deflection", -12.026, 0.6)
            .expect("envelope.stress.max", 18.66, 2.0),
    ]
}
