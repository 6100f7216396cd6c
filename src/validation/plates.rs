//! Monolithic plates with classical solutions.

use super::theory::{E, L, LevyEdge, PLATES, Q, levy, navier, rigidity, tied_strip};
use super::trial::{BEAM, DISC, INNER, Text, Trial, W};

pub(super) fn trials() -> Vec<Trial> {
    let (nu, radius) = (0.22, 600.0f64);
    let (d, disc) = (rigidity(6.0, nu), Q * radius.powi(4) / 64.0);
    let mut trials = vec![
        BEAM.trial("Two edges", "beam formula 5 p a⁴ / (32 E t³), Hong Kong code eq. 5.13")
            .expect("deflection.max", 5.0 * Q * L.powi(4) / (32.0 * E * 216.0), 0.1)
            .expect("stress.max", 0.75 * Q * L * L / 36.0, 0.2),
        DISC.trial("Circle, simple edge", PLATES)
            .expect("deflection.max", disc * (5.0 + nu) / ((1.0 + nu) * d), 0.1)
            .expect("stress.max", 3.0 * (3.0 + nu) * Q * radius * radius / (8.0 * 36.0), 0.2),
        Text { supports: "{ edges = 'all', kind = 'clamped' }", ..DISC }
            .trial("Circle, clamped edge", PLATES)
            .expect("deflection.max", disc / d, 0.2)
            .expect("stress.max", 0.75 * Q * radius * radius / 36.0, 1.0),
        Text {
            supports: "{ edges = ['left', 'right'], kind = 'simple', in_plane = 'held' }",
            loads: "{ pressure = 10 }",
            more: "",
            ..BEAM
        }
        .trial("Strip with held ends, large deflection", "tied beam, sine series")
        .expect(W, tied_strip(10.0 * Q, L), 0.1),
    ];
    // A support that holds only the deflection adds about thickness / span to the thin-plate answers.
    for (thickness, percent) in [(4.0, 0.5), (0.5, 0.15)] {
        let layers = &format!("{{ glass = 'annealed', thickness = {thickness} }}");
        let text = Text {
            pane: "rectangle = { width = 1500, height = 1000 }",
            layers,
            loads: "{ pressure = 0.01 }",
            probe: [750.0, 500.0],
            ..DISC
        };
        let (w, moment) = navier(1500.0, 1000.0, nu);
        trials.push(
            text.trial(&format!("Navier, span/thickness {}", L / thickness), "Navier's series")
                .expect(W, 0.01 * Q * w / rigidity(thickness, nu), percent)
                .expect(INNER, 0.06 * Q * moment / (thickness * thickness), percent),
        );
    }
    let clamped = "{ edges = ['left', 'right'], kind = 'simple' }, { edges = ['bottom', 'top'], kind = 'clamped' }";
    for (name, supports, edge) in
        [("clamped", clamped, LevyEdge::Clamped), ("free", BEAM.supports, LevyEdge::Flexible { beam: 0.0, bed: 0.0 })]
    {
        let text = Text {
            pane: "rectangle = { width = 2000, height = 2000 }",
            supports,
            loads: "{ pressure = 0.1 }",
            probe: [1000.0; 2],
            ..DISC
        };
        trials.push(text.trial(&format!("Lévy, two edges {name}"), "Lévy's series").expect(
            W,
            0.1 * Q * levy(2000.0, 2000.0, nu, edge, 0.0) / d,
            0.3,
        ));
    }
    trials
}
