//! The empirical deflection formula: its worked example, and a sweep that shows where it fails.

use serde_json::json;

use super::theory::E;
use super::trial::{DISC, Text, Trial};
use crate::design::deflection_formula::Rectangle;

const LOADS: [f64; 11] = [3.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1000.0, 2000.0, 5000.0];

/// For each aspect ratio, the formula's error in whole per cent against a converged spectral thin-plate solution.
const ERRORS: [(f64, [i32; 11]); 6] = [
    (1.0, [-13, 3, 8, 4, 0, 0, 0, -2, -4, -7, -12]),
    (1.5, [-49, -23, -5, 0, -1, -1, 1, 1, 0, -1, -5]),
    (2.0, [-54, -28, -5, 2, -1, -4, -4, -1, 1, 2, 2]),
    (3.0, [-31, -19, -5, 4, 3, -2, -8, -7, -1, 9, 24]),
    (4.0, [43, 3, -6, -5, -2, -2, -5, -8, -3, 9, 37]),
    (5.0, [157, 33, -1, -7, -5, -4, -4, -7, -9, -5, 15]),
];

pub(super) fn trials() -> Vec<Trial> {
    let job = include_str!("../../validation/jobs/annex-a.toml");
    let example = Rectangle::new([1500.0, 1200.0], 5.6, 71_730.0, 1.8e-3);
    let mut trials = vec![
        Trial::computed("Annex A, the formula itself", "DRS 397-4 Annex A, as printed and unrounded", move || {
            Ok(json!({ "r": example.coefficients(), "deflection": example.deflection() }))
        })
        .expect("r.0", -2.689, 0.05)
        .expect("r.1", 2.011, 0.05)
        .expect("r.2", 0.213, 0.25)
        .expect("deflection", 12.04, 0.05),
        Trial::new("Annex A, as printed", "DRS 397-4 Annex A, which rounds X up to 1.490", job).expect(
            "deflection.max",
            12.2,
            2.0,
        ),
        Trial::new("Annex A, by its formula", "DRS 397-4 Annex A, unrounded", job).expect("deflection.max", 12.04, 0.6),
    ];
    let (short, thickness) = (1000.0, 2.0f64);
    for (aspect, load, error) in
        ERRORS.iter().flat_map(|(aspect, errors)| LOADS.iter().zip(errors).map(move |(load, e)| (*aspect, *load, *e)))
    {
        let pressure = load * E * thickness.powi(4) / (aspect * short * short).powi(2);
        let formula = Rectangle::new([aspect * short, short], thickness, E, pressure).deflection().unwrap_or(f64::NAN);
        let text = Text {
            pane: &format!("rectangle = {{ width = {}, height = {short} }}", aspect * short),
            layers: &format!("{{ glass = 'annealed', thickness = {thickness} }}"),
            loads: &format!("{{ pressure = '{pressure} MPa' }}"),
            probe: [500.0; 2],
            more: "analysis.tolerance = 0.05",
            ..DISC
        };
        let verdict = match error {
            ..=-11 => "FAILS, unsafe",
            11.. => "FAILS",
            _ => "holds",
        };
        let source = format!("the formula's {formula:.4} less its known error of {error} %: it {verdict}");
        // Half a unit of rounding in the table, and half a per cent between thin plates and Mindlin's.
        let (share, name) = (1.0 + f64::from(error) / 100.0, format!("Sweep, sides {aspect} to 1, Q = {load}"));
        trials.push(text.trial(&name, &source).expect("deflection.max", formula / share, 0.5 / share + 0.5));
    }
    trials
}
