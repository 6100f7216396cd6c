//! The commands, their output and their files.

use std::path::Path;

use crate::common::{PLAIN, assert_near, changed, files, folder_with, run_in, solve};

#[test]
fn every_example_solves_within_its_tolerance_and_fits_a_screen() {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    let jobs: Vec<_> = files(&examples).into_iter().filter(|name| name.ends_with(".toml")).collect();
    assert!(jobs.len() >= 8);
    for name in jobs {
        let solution = panewright::Job::from_path(examples.join(&name))
            .and_then(|job| job.solve())
            .unwrap_or_else(|e| panic!("{e}"));
        for case in &solution.results().cases {
            assert!(case.stress.max > 1.0 && case.stress.error <= 0.02 && case.deflection.error <= 0.004, "{name}");
        }
        let summary = solution.summary();
        assert!(summary.lines().count() <= 24 && summary.lines().all(|line| line.chars().count() <= 120), "{summary}");
        let text = std::fs::read_to_string(examples.join(&name)).unwrap();
        if text.contains("[design]") {
            let verdict = run_in(&examples, &["check", &name]);
            assert_eq!(verdict.code, 0, "{}{}", verdict.out, verdict.err);
        } else if !text.contains("dxf") {
            assert_eq!(run_in(&examples, &["new", name.trim_end_matches(".toml")]).out, text);
        }
    }
}

#[test]
fn the_validation_suite_holds_from_any_folder() {
    let folder = tempfile::tempdir().unwrap();
    let run = run_in(folder.path(), &["validate"]);
    let misses: Vec<_> = run.out.lines().filter(|line| line.contains("MISS")).collect();
    assert!(run.code == 0 && misses.is_empty(), "{misses:#?}");
    assert!(run.out.matches("| ok ").count() > 200 && run.out.contains("FAILS, unsafe"));
    assert_eq!(run_in(folder.path(), &["validate", "no such case"]).code, 2);
}

#[test]
fn a_plain_rectangle_shows_the_formula_and_writes_nothing() {
    let folder = folder_with(include_str!("../validation/jobs/annex-a.toml"));
    let run = run_in(folder.path(), &["solve", "job.toml"]);
    assert!(run.out.contains("by formula  12.04 mm") && run.out.contains("unsafe by half"), "{}", run.out);
    assert_eq!((run.err.as_str(), files(folder.path())), ("", vec!["job.toml".into()]));
    let clamped = folder_with(changed(&[("simple", "clamped")]));
    assert!(!run_in(clamped.path(), &["solve", "job.toml"]).out.contains("formula"));
}

#[test]
fn us_units_are_shown_to_people_but_json_stays_metric() {
    let job = changed(&[
        ("[pane]", "units = 'us'\n[pane]"),
        ("1500", "'5 ft'"),
        ("1200", "48"),
        ("= 6", "= '1/4 in'"),
        ("= 1\n", "= 30\n"),
    ]);
    let summary = run_in(folder_with(&job).path(), &["solve", "job.toml"]).out;
    assert!(summary.contains("60 × 48 in") && summary.contains("600 lbf") && summary.contains(" psi"), "{summary}");
    assert_near(solve(&job).number("/cases/0/reaction"), 600.0 * 4.448_222, 1e-5);
}

#[test]
fn suction_mirrors_pressure() {
    let (push, pull) = (solve(PLAIN), solve(&changed(&[("= 1\n", "= -1\n")])));
    assert_near(pull.number("/cases/0/plies/0/outer/max"), push.number("/cases/0/plies/0/inner/max"), 1e-9);
    assert_near(pull.number("/cases/0/reaction"), -1800.0, 1e-5);
}

#[test]
fn no_load_gives_zeros_and_no_nan() {
    let run = solve(&changed(&[("= 1\n", "= 0\n")]));
    assert_eq!((run.number("/cases/0/stress/max"), run.number("/cases/0/deflection/max")), (0.0, 0.0));
    assert!(!run.out.contains("null"));
}

#[test]
fn several_cases_go_to_one_collection() {
    let folder = folder_with(changed(&[(
        "",
        "[[cases]]\nname = 'a<b'\nfactors = { wind = 1 }\n[[cases]]\nname = 'c'\nfactors = { wind = -2 }",
    )]));
    let run = run_in(folder.path(), &["solve", "job.toml", "--json", "--vtu", "out.vtu"]);
    assert_eq!(files(folder.path()), ["job.toml", "out-1.vtu", "out-2.vtu", "out.pvd"]);
    assert!(std::fs::read_to_string(folder.path().join("out.pvd")).unwrap().contains("a&lt;b"));
    assert_eq!(run.json()["envelope"]["stress"]["case"], "c");
}

#[test]
fn a_failed_run_or_write_leaves_files_as_they_were() {
    let folder = folder_with(changed(&[("= 1\n", "= '5 MPa'\n")]));
    std::fs::write(folder.path().join("old.vtu"), "old").unwrap();
    std::fs::write(folder.path().join("good.toml"), PLAIN).unwrap();
    std::fs::create_dir(folder.path().join("taken.vtu")).unwrap();
    for (job, output, code) in [
        ("job.toml", "old.vtu", 3),
        ("good.toml", "no/x.vtu", 2),
        ("good.toml", "taken.vtu", 2),
        ("good.toml", "good.toml", 2),
    ] {
        assert_eq!(run_in(folder.path(), &["solve", job, "--vtu", output]).code, code, "{output}");
    }
    assert_eq!(files(folder.path()), ["good.toml", "job.toml", "old.vtu", "taken.vtu"]);
    assert_eq!(std::fs::read_to_string(folder.path().join("old.vtu")).unwrap(), "old");
    assert_eq!(std::fs::read_to_string(folder.path().join("good.toml")).unwrap(), PLAIN);
}
