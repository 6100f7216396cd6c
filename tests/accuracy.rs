//! The stated error is honest, and the answer does not depend on how the pane is described.
//! `cargo bench --bench survey` runs the same comparison on many more panes.

use panewright::CaseResult;

use crate::common::panes::{Pane, View};
use crate::common::{assert_near, folder_with, run_in};

fn solve(pane: &Pane, tolerance: f64, view: View) -> CaseResult {
    pane.solve(tolerance, view).unwrap_or_else(|e| panic!("{e}\n{}", pane.job(tolerance, view)))
}

#[test]
fn random_panes_are_within_the_tolerance_of_a_much_finer_run() {
    for pane in (2..10).map(Pane::random) {
        let default = solve(&pane, 0.02, View::default());
        let fine = pane.finer(&default).unwrap().expect("a finer run");
        assert_near(default.stress.max, fine.stress.max, 0.02);
        assert_near(default.deflection.max, fine.deflection.max, 0.004);
    }
}

#[test]
fn moving_turning_mirroring_reversing_and_units_change_nothing() {
    let plain = View::default();
    let views = [
        View { shift: [-4e5, 7e4], ..plain },
        View { turn: 0.7, ..plain },
        View { mirror: true, ..plain },
        View { reverse: true, ..plain },
        View { inches: true, ..plain },
    ];
    for pane in (21..25).map(Pane::random) {
        let first = solve(&pane, 0.02, plain);
        for other in views.map(|view| solve(&pane, 0.02, view)) {
            assert_near(other.stress.max, first.stress.max, 0.02);
            assert_near(other.deflection.max, first.deflection.max, 0.004);
        }
    }
}

#[test]
fn the_same_command_gives_the_same_bytes_and_threads_change_nothing() {
    let folder = folder_with(include_str!("../examples/canopy.toml"));
    let [one, three, again] =
        ["1", "3", "3"].map(|threads| run_in(folder.path(), &["solve", "job.toml", "--json", "--threads", threads]));
    assert_eq!(three.out, again.out);
    assert_near(one.number("/cases/0/stress/max"), three.number("/cases/0/stress/max"), 1e-6);
}

#[test]
fn the_peak_beside_a_sharp_inside_corner_is_on_its_bisector() {
    // A symmetric L, whose singular field is symmetric too.
    for (arm, thickness) in [(700.0, 9.02), (780.0, 9.02), (600.0, 5.56), (850.0, 11.91)] {
        let job = format!(
            "pane.polygon = [[0, 0], [1100, 0], [1100, {arm}], [{arm}, {arm}], [{arm}, 1100], [0, 1100]]
             layers = [{{ glass = 'annealed', thickness = {thickness} }}]
             supports = [{{ edges = 'all', kind = 'simple' }}]
             loads = [{{ pressure = -0.7 }}]"
        );
        let solution = panewright::Job::from_text(&job).and_then(|job| job.solve()).unwrap();
        let [x, y] = solution.results().cases[0].stress.at;
        assert_near((arm - x).hypot(arm - y), thickness, 0.01);
        assert!((x - y).abs() < 0.35 * thickness, "{x}, {y} for {arm}");
    }
}
