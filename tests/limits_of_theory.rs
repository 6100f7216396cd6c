//! Where the theory ends, the product warns or refuses.

use std::f64::consts::PI;

use crate::common::{Run, assert_near, changed, solve};

const RECTANGLE: &str = "rectangle = { width = 1500, height = 1200 }";
/// The Euler load of the plain pane between its left and right edges, N/mm, with no Poisson effect.
const EULER: f64 = 70_000.0 * 18.0 * PI * PI / (1500.0 * 1500.0);

/// The share of the load that a refusal says was reached.
fn refused(run: &Run, words: &str) -> f64 {
    assert!(run.code == 3 && run.out.is_empty() && run.err.contains(words), "exit {}: {}", run.code, run.err);
    run.err.split("The load reached ").nth(1).unwrap().split(' ').next().unwrap().parse::<f64>().unwrap() / 100.0
}

fn beam(changes: &[(&str, &str)]) -> String {
    changed(&[&[("\"all\"", "['left', 'right']"), ("[pane]", "material.poisson = 0\n[pane]")], changes].concat())
}

#[test]
fn a_sharp_inside_corner_is_singular_and_a_filleted_one_is_not() {
    let sharp = solve(&changed(&[(
        RECTANGLE,
        "polygon = [[0, 0], [1600, 0], [1600, 700], [900, 700], [900, 1400], [0, 1400]]",
    )]));
    assert_eq!(sharp.json()["cases"][0]["stress"]["singular"], true);
    assert!(sharp.err.contains("(900, 700)") && sharp.err.contains("fillet"), "{}", sharp.err);
    let [x, y] = [0, 1].map(|i| sharp.number(&format!("/cases/0/stress/at/{i}")));
    assert_near((x - 900.0).hypot(y - 700.0), 6.0, 0.01);
    let filleted = solve(&changed(&[(&format!("[pane]\n{RECTANGLE}"), include_str!("../meshes/l-shape.toml"))]));
    assert_eq!((&filleted.json()["cases"][0]["stress"]["singular"], filleted.err.as_str()), (&false.into(), ""));
}

#[test]
fn the_end_of_a_clamp_is_a_warning_only() {
    let run = solve(&changed(&[("\"all\"", "['bottom']"), ("simple", "clamped"), ("= 1\n", "= 0.1\n")]));
    assert_eq!(run.json()["cases"][0]["stress"]["singular"], false);
    assert!(run.err.contains("(0, 0), (1500, 0)") && run.err.contains("artefact"), "{}", run.err);
}

#[test]
fn large_rotations_warn_and_then_refuse() {
    // The end slope of a simple beam is q L³ / 24 EI.
    let slope_per_kpa = 1e-3 * 1500f64.powi(3) / (24.0 * 70_000.0 * 18.0);
    assert!(
        solve(&beam(&[("= 1\n", "= 2\n")])).err.contains(&format!("rotation reaches {:.2} rad", 2.0 * slope_per_kpa))
    );
    let reached = refused(&solve(&beam(&[("= 1\n", "= 20\n")])), "range of the theory");
    assert!((0.85..=1.0).contains(&(reached * 20.0 * slope_per_kpa / 0.5)));
}

#[test]
fn a_strut_past_its_euler_load_is_refused_by_either_analysis() {
    for kind in ["nonlinear", "linear"] {
        let load = format!(
            "in_plane = {{ edges = ['left', 'right'], normal = {} }}\n[analysis]\nkind = '{kind}'",
            -2.0 * EULER
        );
        assert_near(refused(&solve(&beam(&[("pressure = 1", &load)])), "buckles"), 0.5, 0.005);
    }
}

/// A pinned sine arch of rise h, in units of two radii of gyration, under a uniform load R in the matching unit.
fn arch(rise: f64, load: f64) -> String {
    let unit = 6.0 / 3f64.sqrt();
    let pressure = 1e3 * load * unit * EULER * PI.powi(3) / (4.0 * 1500.0 * 1500.0);
    let bow =
        format!("rectangle = {{ width = 1500, height = 300 }}\nbow = {{ depth = {}, along = 'x' }}", -rise * unit);
    beam(&[
        (RECTANGLE, &bow),
        ("\"simple\"", "'simple'\nin_plane = 'held'"),
        ("pressure = 1", &format!("pressure = {pressure}")),
    ])
}

#[test]
fn a_low_arch_snaps_and_its_path_turns_back() {
    // The load R = h − b + b (h² − b²) peaks at 4 and dips to 0 for h = 2.
    let run = solve(&arch(2.0, 6.0));
    assert!(run.err.contains("snaps through at 66."), "{}", run.err);
    let path = run.json()["cases"][0]["path"].as_array().unwrap().clone();
    let unstable: Vec<_> =
        path.iter().filter(|p| p["stable"] == false).map(|p| p["load_factor"].as_f64().unwrap()).collect();
    assert!(
        unstable.is_sorted_by(|a, b| a > b) && unstable[0] > 0.6 && unstable[unstable.len() - 1] < 0.1,
        "{unstable:?}"
    );
    assert_eq!((&path[path.len() - 1]["stable"], &path[path.len() - 1]["load_factor"]), (&true.into(), &1.0.into()));
}

#[test]
fn a_high_arch_buckles_sideways_before_its_limit_point() {
    // Under a sine load it branches at R = h + 3 √(h² − 4). A uniform load is within 2 % of that.
    let run = solve(&arch(3.0, 15.0));
    let share = if run.code == 0 { run.number("/cases/0/snaps_at") } else { refused(&run, "the pane") };
    assert_near(15.0 * share, 3.0 + 3.0 * 5f64.sqrt(), 0.02);
}

#[test]
fn lites_that_touch_are_no_answer() {
    let unit = "[[layers]]\ncavity = 1\n[[layers]]\nglass = 'annealed'\nthickness = 6";
    let run =
        solve(&changed(&[("pressure = 1", "patch = { at = [750, 600], diameter = 100, force = 4000 }"), ("", unit)]));
    assert!((0.05..0.95).contains(&refused(&run, "touch")));
}

#[test]
fn a_pane_that_lifts_or_tips_off_its_supports_is_refused() {
    refused(
        &solve(&changed(&[("\"simple\"", "'simple'\nlift_off = true"), ("= 1\n", "= -1\n")])),
        "lifts the pane off",
    );
    let lines = "kind = 'line'\nfrom = [400, 0]\nto = [400, 1200]\nlift_off = true\n[[supports]]\nedges = 'left'\n\
        kind = 'simple'\nlift_off = true";
    refused(&solve(&changed(&[("edges = \"all\"\nkind = \"simple\"", lines)])), "supports");
}

#[test]
fn a_broken_lite_leaves_the_other_with_the_whole_load() {
    let unit = "[[layers]]\ncavity = 16\n[[layers]]\nglass = 'annealed'\nthickness = 6\n[[cases]]\nname = 'a'\n\
        factors = { wind = 1 }\nbroken = [1]";
    let run = solve(&changed(&[("", unit)]));
    assert_near(run.number("/cases/0/plies/1/inner/max"), solve(&changed(&[])).number("/cases/0/stress/max"), 1e-6);
    assert_eq!(run.json()["cases"][0]["cavities"][0], serde_json::json!({ "overpressure": 0.0 }));
}

#[test]
fn a_narrow_band_of_pressure_has_the_peak_of_beam_theory() {
    for (start, width) in [(900.0, 60.0), (730.0, 40.0), (500.0, 100.0), (300.0, 150.0)] {
        let band = format!("varying = {{ from = [{start}, 0], to = [{}, 0], pressure = [5, 5] }}", start + width);
        let run = solve(&beam(&[("pressure = 1", &band)]));
        // The moment is greatest where the shear is zero, and the section modulus is 6.
        let reaction = 5e-3 * width * (1.0 - (start + width / 2.0) / 1500.0);
        let moment = reaction * (start + reaction / 5e-3 / 2.0);
        assert_near(run.number("/cases/0/stress/max"), moment / 6.0, run.number("/cases/0/stress/error"));
    }
}

#[test]
fn a_linear_analysis_says_what_compression_and_deflection_would_do() {
    let strut =
        format!("in_plane = {{ edges = ['left', 'right'], normal = {} }}\n[analysis]\nkind = 'linear'", -0.8 * EULER);
    let run = solve(&beam(&[("pressure = 1", &strut)]));
    assert!(run.err.contains("buckles at 1.25 times") && run.err.contains("by about 5"), "{}", run.err);
    let bent = "movement = { corner = [1500, 1200], by = 100 }\n[analysis]\nkind = 'buckling'";
    assert!(solve(&changed(&[("pressure = 1", bent)])).err.contains("may buckle sooner"));
}

#[test]
fn a_pane_on_blocks_is_read_beside_their_ends() {
    let block = |part: &str| format!("[[loads]]\nin_plane = {{ edges = 'bottom', part = {part}, normal = -7.5 }}\n");
    let loads =
        format!("in_plane = {{ edges = 'top', normal = -1 }}\n{}{}", block("[300, 400]"), block("[1100, 1200]"));
    let run = solve(&changed(&[("pressure = 1", &loads), ("", "[analysis]\nkind = 'linear'")]));
    assert!(run.code == 0 && run.err.contains("stops abruptly at (300, 0), (400, 0)"), "{}", run.err);
}

#[test]
fn a_line_cannot_part_from_the_edge_that_it_meets() {
    let mullion = "[[supports]]\nname = 'mullion'\nkind = 'line'\nfrom = [750, 0]\nto = [750, 1200]\n";
    for movement in ["support = 'mullion'", "corner = [1500, 1200]"] {
        let load = format!("movement = {{ {movement}, by = 2 }}");
        let run = solve(&changed(&[("pressure = 1", &load), ("", mullion)]));
        assert!(run.code == 2 && run.err.contains("step in the glass"), "{}", run.err);
    }
}
