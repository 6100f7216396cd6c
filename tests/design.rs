//! The standards, through `check`, `size`, `chart` and the report. Their worked examples are in `panewright validate`.

use serde_json::Value;

use crate::common::{Run, assert_near, changed, folder_with, run, run_in};

const RECTANGLE: &str = "rectangle = { width = 1500, height = 1200 }";
const TRAPEZOID: &str = "trapezoid = { bottom = 1500, top = 1900, height = 1200 }";
const SECOND_PLY: &str =
    "[[layers]]\ninterlayer = 'pvb'\nthickness = 1.52\n[[layers]]\nglass = 'tempered'\nnominal = 10\n";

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
fn breakage_scales_with_duration_and_falls_with_prestress() {
    let risk = |duration: u32, glass: &str| {
        let job =
            changed(&[("annealed", glass), ("= 1\n", "= 3\n"), ("", &format!("[breakage]\nduration = {duration}"))]);
        -(-run("solve", &job).number("/cases/0/breakage/probability")).ln_1p()
    };
    assert_near(risk(60, "annealed") / risk(3, "annealed"), 20f64.powf(7.0 / 16.0), 0.01);
    assert_eq!(risk(3, "tempered"), 0.0);
}

#[test]
fn a_missing_input_is_not_checked_and_an_unknown_load_blocks_the_verdict() {
    let run = check("hk-2018", "", &[]);
    let cover = record(&run, "Edge cover");
    assert!(cover["verdict"] == "not checked" && cover["detail"].as_str().unwrap().contains("design.frame.edge_cover"));
    assert_eq!((&run.json()["design"]["passes"], &run.json()["design"]["complete"]), (&true.into(), &false.into()));
    let patch = check("astm-e1300", "", &[("", "[[loads]]\npatch = { at = [700, 600], diameter = 100, force = 1 }")]);
    assert!(patch.code == 1 && record(&patch, "Load \"load 2\"")["verdict"] == "not checked");
    assert!(
        check("nzs-4223-4", "probability = 0.001", &[]).err.contains("no use for these keys of [design]: probability")
    );
}

#[test]
fn winds_that_act_together_are_added() {
    let run = check("nzs-4223-4", "", &[("", "[[loads]]\nname = 'inside wind'\npressure = -0.4\nface = 'inner'")]);
    assert_near(run.number("/design/design_load"), 1.4, 1e-9);
}

#[test]
fn hong_kong_formulas_details_and_surfaces() {
    let keys = "frame = { edge_cover = 9, deflection = 5 }\nsealant = { bite = 8, thickness = 2 }\nsetting_blocks = { length = 100, from_corner = 375 }";
    let run = check("hk-2018", keys, &[("nominal = 10", "nominal = 10\nsurface = 'fritted'"), ("= 1\n", "= 2\n")]);
    let load = 2.8f64 / 0.625;
    let required = (4.87 * 1.2f64.powf(0.965) * 1.5f64.powf(0.22) * load.powf(0.545))
        .min(2.33 * 1.8f64.powf(0.665) * load.powf(0.87) - 1.62 * 0.8 + 1.2);
    assert_record(&run, "Thickness by formula", required, 9.02);
    assert_record(&run, "Edge cover", 10.0, 9.0);
    assert_record(&run, "Structural sealant bite", 0.5 * 2.0 * 1200.0 / 138.0, 8.0);
    assert_record(&run, "Deflection of the frame", 5.0, 1500.0 / 180.0);
    assert_record(&run, "Setting blocks", 100.0, 100.0);
    assert_eq!(
        (&record(&run, "Strength")["capacity"], &record(&run, "Bite over")["verdict"]),
        (&12.5.into(), &"fail".into())
    );
}

#[test]
fn hong_kong_balustrades_must_be_laminated_and_stand_with_a_ply_broken() {
    let barrier = [
        ("[pane]", "material.poisson = 0\n[pane]"),
        ("annealed", "tempered"),
        ("\"all\"", "['bottom']"),
        ("simple", "clamped"),
        ("name = \"wind\"\npressure = 1", "line = { edge = 'top', force = 0.3 }"),
    ];
    assert_eq!(record(&check("hk-2018", "use = 'balustrade'", &barrier), "Laminated")["verdict"], "fail");
    let run = check("hk-2018", "use = 'balustrade'", &[&barrier[..], &[("", SECOND_PLY)]].concat());
    let stress = 6.0 * 0.3 * 1200.0 / (9.02 * 9.02);
    assert_record(&run, "Strength, combination 1", 1.6 * stress / 2.0, 80.0);
    assert_record(&run, "Strength with ply", stress, 80.0);
    assert_record(&run, "Deflection", 0.15 * 4.0 * 1200f64.powi(3) / (70_000.0 * 9.02f64.powi(3)), 40.0);
}

#[test]
fn hong_kong_holes_bolts_and_clips_come_from_the_geometry() {
    let bolt = |at: &str| format!("kind = 'fixing'\nat = {at}\nhole = 30\ndisc = 48\nbedding = 20\n");
    let bolts = ["[60, 100]", "[1400, 100]", "[60, 1100]", "[1400, 1100]"].map(bolt).join("[[supports]]\n");
    let run = check("hk-2018", "bolt_load = 900", &[("edges = \"all\"\nkind = \"simple\"", &bolts)]);
    assert_record(&run, "Rim of a hole", 20.0, 45.0);
    assert_record(&run, "Rim to a corner", 65.0, 60f64.hypot(100.0) - 15.0);
    assert_record(&run, "Diameter of the discs", 50.0, 48.0);
    assert_record(&run, "Overhang", 100.0, 250.0);
    assert_record(&run, "Load on a bolt", 2700.0 / (30.0 * 9.02), 5.8);
    assert_near(record(&run, "Deflection")["capacity"].as_f64().unwrap(), 1340.0 / 60.0, 1e-9);
    assert_near(record(&run, "Strength")["demand"].as_f64().unwrap(), run.number("/cases/0/stress/max") / 0.94, 0.003);
    let clips = ["[200, 0]", "[1300, 0]", "[200, 1200]", "[1300, 1200]"]
        .map(|at| format!("kind = 'clip'\nat = {at}\nlength = 60\n"))
        .join("[[supports]]\n");
    let run = check("hk-2018", "", &[("edges = \"all\"\nkind = \"simple\"", &clips)]);
    assert_record(&run, "Spacing of the clips", 1100.0, 600.0);
    assert_record(&run, "Clips to a corner", 200.0, 150.0);
}

#[test]
fn hong_kong_fins_by_formula_and_by_analysis() {
    let fin = [
        (RECTANGLE, "rectangle = { width = 3000, height = 300 }"),
        ("annealed", "tempered"),
        ("nominal = 10", "nominal = 19"),
        ("\"all\"", "['left', 'right']"),
        ("[[loads]]\nname = \"wind\"\npressure = 1", ""),
    ];
    let run = check("hk-2018", "use = 'fin'\nfin = { moment = '4 kN m', working_moment = '3 kN m' }", &fin);
    let t = 18.26f64;
    let stability = (70_000.0 * 25.0 * t.powi(3) * 28_700.0 * 100.0 * t.powi(3) * (1.0 - 0.63 * t / 300.0)).sqrt();
    assert_record(&run, "Buckling by formula", 6.8e6, 3.1 * stability / 3000.0);
    assert_record(&run, "Bending by formula", 4e6, 48.0 * t * 15_000.0);
    assert_record(&run, "Local buckling", 3e6, 70_000.0 * t.powi(3) / 7.32);
    let stress = record(&run, "Nonlinear analysis")["demand"].as_f64().unwrap();
    assert!(run.code == 0 && stress > 4e6 / (t * 15_000.0) && stress < 48.0);
}

#[test]
fn outside_an_empirical_method_only_a_standard_with_stresses_can_judge() {
    let [nzs, bis, drs] =
        ["nzs-4223-4", "bis-ced13-7885", "drs-397-4"].map(|standard| check(standard, "", &[(RECTANGLE, TRAPEZOID)]));
    for run in [&nzs, &bis] {
        assert!(
            run.code == 1
                && record(run, "Resistance by formula")["verdict"] == "not checked"
                && record(run, "Stress by analysis")["verdict"] == "advice"
        );
    }
    assert!(
        drs.code == 0
            && record(&drs, "Stress by analysis")["capacity"] == 32.8
            && record(&drs, "Deflection")["verdict"] == "pass"
    );
}

#[test]
fn the_aspect_ratio_switches_rules() {
    let long = [(RECTANGLE, "rectangle = { width = 3600, height = 600 }")];
    assert_record(
        &check("nzs-4223-4", "", &long),
        "Resistance by formula",
        1.0,
        1.28 * 16.7 * 9.7 * 9.7 / (750.0 * 0.36),
    );
    assert_record(&check("drs-397-4", "", &long), "Resistance by formula", 1.0, (42.2f64 / 0.6).powi(2) / 1e3);
    assert_record(
        &check("drs-397-4", "", &[]),
        "Resistance by formula",
        1.0,
        (200.0 * 8f64.powf(1.57) + 1900.0) / 1800.0,
    );
    assert_record(
        &check("drs-397-4", "", &[("1500", "1800")]),
        "Resistance by formula",
        1.0,
        (200.0 * 10f64.powf(1.578) + 1900.0) / 2160.0,
    );
}

#[test]
fn rwandan_details() {
    let keys = "point_load = 500\nheight = '15 m'\nfire_rating = '45 min'\nsealant = { bite = 6, stress = '140 kPa', dead_stress = '7 kPa' }\n\
        frame = { span = 4800, double_height = true, deflection = 25, transom_dead = 4 }\n\
        seismic = { zone = 'VI', building_height = '30 m', fastener_capacity = 300, displacements = [60, 10], levels = ['18 m', '15 m'], reduction = 3, movement_capacity = 30 }";
    let run = check("drs-397-4", keys, &[("nominal = 10", "nominal = 10\nsurface = 'wired'")]);
    let weight = 2.5e-9 * 9806.65 * 9.7 * 1.8e6;
    assert_record(&run, "Silicone bite for wind", 600.0 / 140.0, 6.0);
    assert_record(&run, "Silicone bite for dead", weight / (2400.0 * 0.007), 6.0);
    assert_record(&run, "Deflection of mullions", 25.0, 26.35);
    assert_record(&run, "Transoms under dead", 4.0, 3.0);
    assert_record(&run, "Seismic force on the fasteners", 0.12 * 1.5 * 1.25 * 1.5 * weight, 300.0);
    assert_record(&run, "Seismic movement", 36.0, 30.0);
    assert_record(&run, "Area of wired", 1.8, 0.836);
    assert_near(record(&run, "Point load")["capacity"].as_f64().unwrap(), 7.6, 1e-9);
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
    assert_eq!(rows.iter().filter(|row| row["wind_basis"].as_str().unwrap().starts_with("ultimate")).count(), 1);
}

#[test]
fn a_report_holds_what_e2461_lists_and_names_stay_text() {
    let job = include_str!("../examples/tower-lite.toml")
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
