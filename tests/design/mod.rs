//! The standards, through `check`, `size`, `chart` and the report. Their worked examples are in `panewright validate`.

mod astm;
mod draft;
mod empirical;
mod fittings;
mod hong_kong;
mod hong_kong_members;
mod limits;
mod properties;
mod rules;

use serde_json::Value;

use crate::common::{Run, assert_near, changed, folder_with, run, run_in};

const RECTANGLE: &str = "rectangle = { width = 1500, height = 1200 }";

/// The plain pane in 10 mm glass, under its wind of 1 kPa, to a standard with further keys.
fn job(standard: &str, keys: &str, changes: &[(&str, &str)]) -> String {
    changed(
        &[
            &[("thickness = 6", "nominal = 10")],
            changes,
            &[("", &format!("\n[design]\nstandard = '{standard}'\n{keys}\n"))],
        ]
        .concat(),
    )
}

fn check(standard: &str, keys: &str, changes: &[(&str, &str)]) -> Run {
    run("check", &job(standard, keys, changes))
}

fn record(run: &Run, name: &str) -> Value {
    let checks = run.json()["design"]["checks"].as_array().unwrap().clone();
    checks
        .iter()
        .filter(|check| check["name"].as_str().unwrap().starts_with(name))
        .min_by_key(|check| check["name"] != name)
        .unwrap_or_else(|| panic!("no {name} in {checks:#?}"))
        .clone()
}

#[track_caller]
fn assert_record(run: &Run, name: &str, demand: f64, capacity: f64) {
    let check = record(run, name);
    assert_near(check["demand"].as_f64().unwrap(), demand, 2e-3);
    assert_near(check["capacity"].as_f64().unwrap(), capacity, 2e-3);
    assert_eq!(check["verdict"], if demand <= capacity { "pass" } else { "fail" });
}

#[test]
fn outside_the_scope_there_is_an_analysis_but_no_conformity() {
    let large = "rectangle = { width = 2000, height = 1200 }";
    let triple = "[[layers]]\ncavity = 12\n[[layers]]\nglass = 'annealed'\nnominal = 10\n".repeat(2);
    for (rule, changes) in [
        ("No holes", vec![(RECTANGLE, &*format!("{large}\nholes = [{{ at = [300, 300], diameter = 60 }}]"))]),
        ("Make-up", vec![(RECTANGLE, large), ("", &triple)]),
        ("Aspect ratio", vec![(RECTANGLE, "rectangle = { width = 3000, height = 900 }")]),
        ("Design load", vec![(RECTANGLE, large), ("= 1\n", "= 16\n")]),
        ("Area", vec![]),
    ] {
        let run = check("astm-e2461", "", &changes);
        assert!(
            run.code == 1 && record(&run, rule)["verdict"] == "out of scope" && !run.out.contains("Conforms"),
            "{rule}"
        );
        assert!(run.number("/design/resistance") > 1.0 && run.number("/cases/0/stress/max") > 1.0);
    }
}

#[test]
fn a_symmetric_unit_is_one_lite_under_five_ninths() {
    let leaning = "rectangle = { width = 2000, height = 1200 }\ntilt = 120";
    let single = check("astm-e2461", "", &[(RECTANGLE, leaning)]);
    let unit = check(
        "astm-e2461",
        "",
        &[(RECTANGLE, leaning), ("", "[[layers]]\ncavity = 12\n[[layers]]\nglass = 'annealed'\nnominal = 10\n")],
    );
    let load = 5.0 / 9.0 * (1.0 + 3.2 * 2.0 * 0.248 * 0.5);
    assert_near(unit.number("/design/design_load"), load, 1e-9);
    assert_near(unit.number("/design/resistance"), single.number("/design/resistance"), 1e-6);
    assert_near(unit.number("/cases/0/reaction"), 0.9 * load * 2400.0, 1e-4);
}

#[test]
fn no_check_passes_on_a_sharp_inside_corner() {
    for standard in ["astm-e1300", "hk-2018", "drs-397-4"] {
        let run = check(
            standard,
            "",
            &[
                (RECTANGLE, "polygon = [[0, 0], [900, 0], [900, 500], [500, 500], [500, 900], [0, 900]]"),
                ("= 1\n", "= 0.01\n"),
            ],
        );
        let checks = run.json()["design"]["checks"].as_array().unwrap().clone();
        assert!(
            run.code == 1 && !checks.iter().any(|check| check["unit"] == "MPa" && check["verdict"] == "pass"),
            "{standard}"
        );
    }
}

#[test]
fn size_ignores_the_starting_thickness_and_says_when_nothing_passes() {
    // E1300 prints 2.5 kPa for this pane in 6 mm glass, so 2.3 kPa needs no more. 5 mm has 0.68 of its section modulus.
    for start in ["nominal = 3", "nominal = 25", "thickness = 7.1"] {
        let run = run("size", &job("astm-e1300", "", &[("nominal = 10", start), ("= 1\n", "= 2.3\n")]));
        let tried = run.json()["design"]["tried"].as_array().unwrap().clone();
        assert_eq!((run.code, run.number("/design/nominal/0")), (0, 6.0));
        assert!(
            tried
                .iter()
                .any(|attempt| attempt["nominal"][0] == 5.0
                    && attempt["reason"].as_str().unwrap().contains("Resistance"))
        );
    }
    let hopeless = run("size", &job("astm-e1300", "", &[("= 1\n", "= 90\n")]));
    assert!(hopeless.code == 1 && hopeless.out.contains("No make-up"));
}

#[test]
fn a_point_on_a_chart_line_has_that_resistance() {
    for edges in ["\"all\"", "['left', 'right', 'bottom']"] {
        let folder = folder_with(job("astm-e1300", "", &[("\"all\"", edges)]));
        let csv = run_in(folder.path(), &["chart", "job.toml"]).out;
        let rows: Vec<Vec<f64>> = csv
            .lines()
            .filter(|line| line.starts_with("resistance"))
            .map(|line| line.split(',').filter_map(|cell| cell.parse().ok()).collect())
            .collect();
        assert!(rows.len() > 40 && csv.contains("\npane,") && csv.contains("\ndeflection,"));
        for row in rows.iter().step_by(17) {
            let size = format!("rectangle = {{ width = {}, height = {} }}", row[2], row[1]);
            assert_near(
                check("astm-e1300", "", &[("\"all\"", edges), (RECTANGLE, &size), ("= 1\n", "= 0.1\n")])
                    .number("/design/resistance"),
                row[0],
                0.015,
            );
        }
    }
}

#[test]
fn breakage_scales_with_duration() {
    let risk = |duration: u32| {
        let job = changed(&[("= 1\n", "= 3\n"), ("", &format!("[breakage]\nduration = {duration}"))]);
        -(-run("solve", &job).number("/cases/0/breakage/probability")).ln_1p()
    };
    assert_near(risk(60) / risk(3), 20f64.powf(7.0 / 16.0), 0.01);
}

#[test]
fn breakage_takes_each_load_for_its_own_time() {
    // Uniform biaxial tensions on two faces of 1.8 m²: 4 MPa for 30 days, and 5 MPa more for 3 s of them.
    let tension =
        |stress: f64, keys: &str| format!("in_plane = {{ edges = 'all', normal = {} }}\n{keys}\n", 6.0 * stress);
    let risk = |loads: &str| {
        let job = changed(&[("name = \"wind\"\npressure = 1", loads), ("", "[breakage]")]);
        -(-run("solve", &job).number("/cases/0/breakage/probability")).ln_1p()
    };
    let month = 30.0 * 86_400.0;
    let by_hand = |harm: f64| 2.86e-17 * 3.6e6 * (harm / 60.0).powf(7.0 / 16.0);
    for keys in ["duration = '30 days'", "type = 'snow'"] {
        assert_near(risk(&tension(4.0, keys)), by_hand(4f64.powi(16) * month), 1e-3);
    }
    let both = format!("{}[[loads]]\n{}", tension(4.0, "type = 'snow'"), tension(5.0, "type = 'wind'"));
    assert_near(risk(&both), by_hand(9f64.powi(16) * 3.0 + 4f64.powi(16) * (month - 3.0)), 1e-3);
}

#[test]
fn breakage_counts_only_the_stress_above_the_prestress() {
    // A uniform biaxial tension of 11 MPa more, on two faces of 1.8 m², for 60 s.
    for (glass, prestress) in [("heat-strengthened", 24.0f64), ("tempered", 69.0)] {
        let tension = prestress + 11.0;
        let load = format!("in_plane = {{ edges = 'all', normal = {} }}", 6.0 * tension);
        let job = changed(&[("annealed", glass), ("pressure = 1", &load), ("", "[breakage]\nduration = 60")]);
        let risk = -(-run("solve", &job).number("/cases/0/breakage/probability")).ln_1p();
        assert_near(risk, 2.86e-17 * 2.0 * 1.8e6 * 11f64.powi(7), 1e-3);
    }
}

#[test]
fn e1300_has_its_limits_and_its_snow() {
    let lax = job("astm-e1300", "probability = 0.1", &[]);
    assert_eq!(record(&run("check", &lax), "Probability")["verdict"], "out of scope");
    assert!(run_in(folder_with(lax).path(), &["chart", "job.toml"]).err.contains("outside the scope"));
    let lasting = check("astm-e1300", "wind = 1", &[("= 1\n", "= 1\nduration = '1 day'\n")]);
    assert_near(lasting.number("/design/design_load"), 1.0 + 1.0 / 0.53, 1e-9);
    let roof = check("ASTM E1300", "snow = 0.5", &[("[pane]", "[pane]\ntilt = 0")]);
    assert_near(roof.number("/design/design_load"), 1.0 + (0.248 + 0.5) / 0.43, 1e-9);
    let seamed = check("astm-e1300", "edge_finish = 'seamed'", &[("\"all\"", "['bottom', 'top']"), ("= 10", "= 25")]);
    assert_near(record(&seamed, "Stress on free edges")["capacity"].as_f64().unwrap(), 18.3, 1e-9);
}

#[test]
fn a_check_says_what_it_does_not_use_and_refuses_a_case_that_it_cannot_read() {
    let run =
        check("hk-2018", "height = '9 m'", &[("[pane]", "analysis.duration = 60\nmaterial.poisson = 0.2\n[pane]")]);
    for words in ["`design.height` has no effect", "Those of [analysis]", "the standard's constants", "is a guess"] {
        assert!(run.err.contains(words), "{}", run.err);
    }
    let typo = check("astm-e1300", "", &[("", "[[cases]]\nname = 'a'\nfactors = { wnd = 1 }")]);
    assert!(typo.code == 2 && typo.err.contains("did you mean `wind`"));
}

#[test]
fn a_missing_input_is_not_checked_and_an_unknown_load_blocks_the_verdict() {
    let run = check("hk-2018", "", &[]);
    let cover = record(&run, "Edge cover");
    assert!(cover["verdict"] == "not checked" && cover["detail"].as_str().unwrap().contains("design.frame.edge_cover"));
    assert_eq!((&run.json()["design"]["passes"], &run.json()["design"]["complete"]), (&true.into(), &false.into()));
    let patch = check("astm-e1300", "", &[("", "[[loads]]\npatch = { at = [700, 600], diameter = 100, force = 1 }")]);
    assert!(patch.code == 1 && record(&patch, "No rule for load \"load 2\"")["verdict"] == "not checked");
    assert!(
        check("nzs-4223-4", "probability = 0.001", &[]).err.contains("no use for these keys of [design]: probability")
    );
}

#[test]
fn winds_that_act_together_are_added() {
    let run = check("nzs-4223-4", "", &[("", "[[loads]]\nname = 'inside wind'\npressure = -0.4\nface = 'inner'")]);
    assert_near(run.number("/design/design_load"), 1.4, 1e-9);
    assert!(check("nzs-4223-4", "wind = 2", &[]).out.contains("are not added"));
    assert_eq!(check("nzs-4223-4", "", &[("", "[[loads]]\nself_weight = false")]).code, 0);
}

#[test]
fn all_standards_stand_side_by_side() {
    let run = run_in(
        folder_with(job("hk-2018", "", &[("1500", "1800")])).path(),
        &["check", "job.toml", "--standard", "all", "--json"],
    );
    let rows = run.json()["standards"].as_array().unwrap().clone();
    assert!(
        run.code == 0
            && rows.len() == 6
            && rows.iter().all(|row| row["required"][0].as_f64().is_some_and(|t| t <= 10.0))
    );
    assert_eq!(rows.iter().filter(|row| row["wind_basis"].as_str().unwrap().starts_with("ultimate")).count(), 2);
    let thin = folder_with(job("hk-2018", "", &[("1500", "1800"), ("nominal = 10", "thickness = 3")]));
    let codes = ["check", "size"].map(|command| run_in(thin.path(), &[command, "job.toml", "--standard", "all"]).code);
    assert_eq!(codes, [1, 0]);
}

#[test]
fn a_report_holds_what_e2461_lists_and_names_stay_text() {
    let job = include_str!("../../examples/tower-lite.toml")
        .replace("Cab lite, north", "<script>a</script>")
        .replace("\"centre\"", "'</text><img src=x>'");
    let folder = folder_with(job);
    assert_eq!(run_in(folder.path(), &["size", "job.toml", "--report", "r.html"]).code, 0);
    let html = std::fs::read_to_string(folder.path().join("r.html")).unwrap();
    assert!(!html.contains("<script") && !html.contains("<img") && html.matches("<svg").count() == 5);
    for item in [
        "Probability of breakage",
        "Wind load",
        "Supports",
        "Longest horizontal",
        "Perpendicular",
        "Aspect ratio",
        "ERA",
        "annealed",
        "Glass weight",
        "GTF",
        "Deflection",
        "Conforms",
        "not read from",
        "Make-ups tried",
        "[design]",
    ] {
        assert!(html.contains(item), "{item}");
    }
}
