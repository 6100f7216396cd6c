//! The rules that turn a job into a model: frames, stages, stability and blocks.

use std::f64::consts::PI;

use crate::common::{Run, assert_near, changed, run, solve};

const RECTANGLE: &str = "rectangle = { width = 1500, height = 1200 }";
const SQUARE: (&str, &str) = (RECTANGLE, "rectangle = { width = 2000, height = 2000 }");
const LINEAR: (&str, &str) = ("", "[analysis]\nkind = 'linear'\n");
const E: f64 = 70_000.0;

fn warns(run: &Run, code: &str) -> bool {
    run.json()["warning_codes"].as_array().unwrap().iter().any(|own| own == code)
}

fn twisted(by: f64) -> Run {
    solve(&changed(&[SQUARE, ("pressure = 1", &format!("movement = {{ corner = [2000, 2000], by = {by} }}"))]))
}

/// A regular polygon, 1000 from its centre to each point.
fn faceted(sides: u32) -> String {
    let point = |i: u32| f64::from(i) * 2.0 * PI / f64::from(sides);
    let points: Vec<_> = (0..sides).map(point).map(|angle| [1e3 * angle.cos(), 1e3 * angle.sin()]).collect();
    format!("polygon = {points:.6?}")
}

fn laminate(bond: &str) -> String {
    let plies =
        format!("thickness = 6\n[[layers]]\nthickness = 1.52\n{bond}\n[[layers]]\nglass = 'annealed'\nthickness = 6");
    changed(&[("thickness = 6", &plies), ("", "[analysis]\ntemperature = 20\n")])
}

#[test]
fn a_twist_is_warned_of_on_either_side_of_its_bulge() {
    // CalculiX has this pane bulge at a warp of 118 mm.
    for by in [30.0, 60.0, 110.0, 117.0, 119.0, 121.0, 125.0, 140.0] {
        let run = twisted(by);
        assert_near(by * run.number("/cases/0/buckling_factors/0"), 118.0, 0.03);
        assert_eq!(warns(&run, "buckles") || warns(&run, "near-buckling"), 3.0 * by > 118.0, "{by}");
    }
}

#[test]
fn pressure_does_not_hide_the_bulge_of_a_twist() {
    for (by, pressure, code) in [(160.0, 0.05, "buckles"), (160.0, 1.0, "buckles"), (100.0, 1.0, "near-buckling")] {
        let loads = format!("pressure = {pressure}\n[[loads]]\nmovement = {{ corner = [2000, 2000], by = {by} }}");
        let run = solve(&changed(&[SQUARE, ("pressure = 1", &loads)]));
        assert_near(by * run.number("/cases/0/buckling_factors/0"), 118.0, 0.03);
        assert!(warns(&run, code), "{by}, {pressure}");
    }
}

#[test]
fn a_buckle_that_forces_drive_is_refused() {
    // A square buckles at 4 π² D / b², or 13.1 N/mm.
    let squeezed = |force: f64| {
        let load = format!("in_plane = {{ edges = ['left', 'right'], normal = {} }}", -force);
        solve(&changed(&[SQUARE, ("pressure = 1", &load)]))
    };
    let critical = 4.0 * PI * PI * E * 18.0 / (1.0 - 0.22 * 0.22) / 4e6;
    let near = squeezed(0.9 * critical);
    assert_near(near.number("/cases/0/buckling_factors/0"), 1.0 / 0.9, 0.01);
    assert!(warns(&near, "near-buckling"));
    assert_eq!(squeezed(1.1 * critical).code, 3);
}

#[test]
fn a_held_edge_is_not_stretched_when_it_tilts() {
    // A strip that turns as a rigid body has no stress. Stretched, it would have E θ² / 2, or 14 MPa.
    let supports = "edges = 'left'\nkind = 'simple'\n[[supports]]\nname = 'head'\nedges = 'right'\nkind = 'simple'\n\
                    [[supports]]\nedges = 'bottom'\nkind = 'simple'\nin_plane = 'held'";
    let run = solve(&changed(&[
        ("edges = \"all\"\nkind = \"simple\"", supports),
        ("pressure = 1", "movement = { support = 'head', by = 30 }"),
    ]));
    assert!(run.number("/cases/0/stress/max") < 0.1);
}

#[test]
fn a_faceted_curve_gets_a_hint_and_is_not_kinked() {
    let round = faceted(24);
    assert!(solve(&changed(&[(RECTANGLE, &round), LINEAR])).out.contains("arcs"));
    assert!(!solve(&changed(&[(RECTANGLE, &faceted(6)), LINEAR])).out.contains("arcs"));
    let moved = solve(&changed(&[(RECTANGLE, &round), ("pressure = 1", "movement = { corner = [1000, 0], by = 5 }")]));
    assert!(moved.code == 2 && moved.err.contains("kink"), "{}", moved.err);
}

#[test]
fn a_makers_table_is_refused_unless_it_makes_sense() {
    let table = |keys: &str| solve(&laminate(&format!("interlayer = 'pvb'\ntable = {{ {keys} }}")));
    let good = table("temperatures = [20, 40], durations = [3, 60], shear_moduli = [[8, 2], [0.6, 0.4]]");
    assert_near(good.number("/cases/0/shear_moduli/0"), 8.0, 1e-9);
    for keys in [
        "temperatures = [40, 20], durations = [3, 60], shear_moduli = [[8, 2], [0.6, 0.4]]",
        "temperatures = [20, 40], durations = [3, 60], shear_moduli = [[8, 2]]",
        "temperatures = [20, 40], durations = [3, 60], shear_moduli = [[8, 2, 1], [0.6, 0.4]]",
        "temperatures = [20, 40], durations = [3, 60], shear_moduli = [[8, -2], [0.6, 0.4]]",
        "temperatures = [30, 40], durations = [3, 60], shear_moduli = [[8, 2], [0.6, 0.4]]",
    ] {
        assert_eq!(table(keys).code, 2, "{keys}");
    }
}

#[test]
fn weight_that_nothing_carries_is_sized() {
    let wall = |more: &str| solve(&changed(&[("pressure = 1", "self_weight = true"), ("", more)]));
    let block = |x: f64| format!("[[supports]]\nkind = 'block'\nat = [{x}, 0]\nlength = 100\n");
    assert!(wall("").out.contains("On two setting blocks"));
    let carried = wall(&(block(375.0) + &block(1125.0)));
    assert!(!warns(&carried, "in-plane-weight") && carried.number("/cases/0/stress/error") <= 0.02);
    assert_near(carried.number("/cases/0/reactions/1/in_plane/1"), 2.5e-9 * 9806.65 * 6.0 * 9e5, 1e-3);
    // Both blocks are to one side of the centre of gravity.
    assert_ne!(wall(&(block(200.0) + &block(500.0))).code, 0);
}

#[test]
fn clips_hold_down_an_edge_that_only_rests() {
    let clip = |x: f64, y: f64| format!("[[supports]]\nkind = 'clip'\nat = [{x}, {y}]\nlength = 100\nstiffness = 10\n");
    let clips = [clip(300.0, 0.0), clip(1200.0, 0.0), clip(300.0, 1200.0), clip(1200.0, 1200.0)].concat();
    let resting = ("kind = \"simple\"", "kind = 'simple'\nlift_off = true");
    let run = solve(&changed(&[resting, ("pressure = 1", "pressure = -0.2"), ("", &clips)]));
    // Under suction the glass leaves the frame, and each clip takes a quarter.
    assert_near(run.number("/cases/0/reactions/1/force"), -0.2e-3 * 1.8e6 / 4.0, 0.01);
    assert!(run.number("/cases/0/edges/1/gap") > 0.0);
}

#[test]
fn a_held_frame_twists_alike_wherever_it_lies() {
    let trapezoid = "trapezoid = { bottom = 1600, top = 1000, height = 1000 }";
    for form in ["", "\ncurve = { radius = 10000, axis = 'y' }"] {
        let stress = |twist: f64, [shift, along_x, along_y]: [f64; 3]| {
            let corners = [([0.0, 0.0], 0.0), ([1600.0, 0.0], 0.0), ([1300.0, 1000.0], twist), ([300.0, 1000.0], 0.0)];
            let moved = corners.map(|([x, y], by)| ([x, y], by + shift + along_x * x + along_y * y));
            let load = |(at, by): &([f64; 2], f64)| format!("[[loads]]\nmovement = {{ corner = {at:?}, by = {by} }}\n");
            let loads: String = moved.iter().filter(|(_, by)| *by != 0.0).map(load).collect();
            let job = changed(&[
                (RECTANGLE, &format!("{trapezoid}{form}")),
                ("kind = \"simple\"", "kind = 'simple'\nin_plane = 'held'"),
                ("[[loads]]\nname = \"wind\"\npressure = 1\n", &loads),
            ]);
            solve(&job).number("/cases/0/stress/max")
        };
        let rigid = [10.0, 0.02, -0.015];
        assert!(stress(0.0, rigid) < 0.1);
        assert_near(stress(10.0, rigid), stress(10.0, [0.0; 3]), 0.02);
    }
}

#[test]
fn held_edges_that_no_member_joins_stretch_the_glass() {
    let supports = "edges = 'left'\nkind = 'simple'\nin_plane = 'held'\n\
                    [[supports]]\nname = 'head'\nedges = 'right'\nkind = 'simple'\nin_plane = 'held'";
    let run = solve(&changed(&[
        ("edges = \"all\"\nkind = \"simple\"", supports),
        ("pressure = 1", "movement = { support = 'head', by = 30 }"),
        ("", "[material]\npoisson = 0\n"),
    ]));
    assert_near(run.number("/cases/0/stress/max"), E * 0.02 * 0.02 / 2.0, 0.01);
}

#[test]
fn a_frame_that_may_not_be_the_one_meant_is_named() {
    let beams = ("kind = \"simple\"", "kind = 'beam'\nbending_stiffness = 2e10");
    let warnings =
        |points: &str| solve(&changed(&[(RECTANGLE, &format!("polygon = [[0, 0], {points}, [0, 1200]]")), beams])).err;
    assert!(warnings("[2000, 0], [2000, 1200], [1000, 1220]").contains("pinned at (1000, 1220)"));
    assert!(warnings("[1700, 0], [2000, 300], [2000, 1200]").contains("too long for a chamfer"));
    assert!(!warnings("[1900, 0], [2000, 100], [2000, 1200], [1000, 1202]").contains("pinned"));
}

#[test]
fn a_slender_wall_does_not_pass_without_its_weight() {
    // A pinned column buckles under 18.57 EI / L³ of its own weight, which is 6.9 times what it has.
    let job = changed(&[
        (RECTANGLE, "rectangle = { width = 1200, height = 4000 }"),
        ("thickness = 6", "thickness = 10"),
        ("edges = \"all\"", "edges = ['top', 'bottom']"),
        ("pressure = 1", "pressure = 0.3\n[[loads]]\nself_weight = true"),
    ]);
    assert!(solve(&job).err.contains("add about 17 % to the bending"));
    let passes = |limit: f64| {
        run("check", &format!("{job}[design]\nstandard = 'limits'\nstress = {limit}")).json()["design"]["passes"]
            == true
    };
    assert!(!passes(42.0) && passes(50.0));
    // At 8 m it buckles with no other load.
    let tall = job.replace("4000", "8000").replace("pressure = 0.3\n[[loads]]\n", "");
    assert_ne!(run("check", &format!("{tall}[design]\nstandard = 'limits'\nstress = 50")).code, 0);
    let by_astm = job.replace("thickness = 10", "nominal = 12") + "[design]\nstandard = 'astm-e1300'";
    assert!(run("check", &by_astm).err.contains("leave out the weight"));
}

#[test]
fn a_curved_pane_on_two_edges_resists_no_more_than_snaps_it() {
    let curved = "rectangle = { width = 1200, height = 1500 }\ncurve = { radius = 10000, axis = 'y' }";
    let astm_glass = "thickness = 5.56\n[material]\nyoungs_modulus = 71700";
    let pane = [(RECTANGLE, curved), ("thickness = 6", astm_glass), ("edges = \"all\"", "edges = ['top', 'bottom']")];
    let job = |pressure: &str| changed(&[&pane[..], &[("pressure = 1", pressure)]].concat());
    let snaps = 0.5 * solve(&job("pressure = -0.5")).number("/cases/0/snaps_at");
    let checked = run("check", &format!("{}[design]\nstandard = 'astm-e1300'", job("pressure = -0.2"))).json();
    let resistance = checked["design"]["checks"].as_array().unwrap().iter().find(|check| check["name"] == "Resistance");
    assert_near(resistance.unwrap()["capacity"].as_f64().unwrap(), 0.98 * snaps, 0.02);
}

#[test]
fn left_out_weight_meets_the_plies_and_the_interlayer_of_each_case() {
    // By 18.57 EI / L³, two loose plies of 6 mm buckle at 0.85 of their weight, and one that carries both at 0.43.
    let wall = laminate("interlayer = 'pvb'\nshear_modulus = 100")
        .replace(RECTANGLE, "rectangle = { width = 700, height = 5500 }")
        .replace("edges = \"all\"", "edges = ['top', 'bottom']")
        .replace("pressure = 1", "self_weight = true");
    for (keys, passes) in [("", true), ("shear_modulus = 0", false), ("broken = [1]", false)] {
        let case = format!("[[cases]]\nname = 'c'\nfactors.wind = 1\n{keys}\n");
        let checked = run("check", &format!("{wall}{case}[design]\nstandard = 'limits'\nstress = 20"));
        assert_eq!(checked.json()["design"]["passes"], passes, "{keys}");
    }
}

#[test]
fn left_out_weight_deepens_a_bow() {
    // By 18.57 EI / L³ it buckles at 2.26 times its weight, which so adds 1 / 1.26 of the bow, or 11.9 mm.
    let wall = changed(&[
        (RECTANGLE, "rectangle = { width = 1000, height = 5000 }\nbow = { depth = 15, along = 'y' }"),
        ("thickness = 6", "thickness = 8"),
        ("edges = \"all\"", "edges = ['top', 'bottom']"),
        ("pressure = 1", "self_weight = true"),
    ]);
    for (limit, passes) in [(10, false), (14, true)] {
        let checked = run("check", &format!("{wall}[design]\nstandard = 'limits'\nstress = 50\ndeflection = {limit}"));
        assert_eq!(checked.json()["design"]["passes"], passes, "{limit}");
    }
}

#[test]
fn left_out_weight_counts_though_it_dwarfs_every_other_stress() {
    // A strip of 6000 × 200 on blocks at its quarter points has 3 ρ g (1500)² / 200, or 0.83 MPa, over each.
    let strip = changed(&[
        (RECTANGLE, "rectangle = { width = 6000, height = 200 }"),
        ("thickness = 6", "thickness = 10"),
        ("pressure = 1", "pressure = 0.1\n[[loads]]\nself_weight = true"),
    ]);
    for (limit, passes) in [(0.5, false), (1.0, true)] {
        let checked = run("check", &format!("{strip}[design]\nstandard = 'limits'\nstress = {limit}"));
        assert_eq!(checked.json()["design"]["passes"], passes);
    }
}

/// One step stands in for the path only where the two agree. The second pane is just past a buckle that is not symmetric.
#[test]
fn one_step_gives_what_the_path_does() {
    let bowed = |keys: &str| format!("{RECTANGLE}\n{keys}");
    let squeeze = |force: f64| {
        format!("pressure = 0.05\n[[loads]]\nin_plane = {{ edges = ['left', 'right'], normal = {} }}", -force)
    };
    for (shape, load, is_one_step) in [
        (RECTANGLE.into(), "pressure = 2\n[[loads]]\nthermal = { difference = 3, border = 200 }".into(), true),
        ("rectangle = { width = 2400, height = 1200 }".into(), squeeze(45.0), false),
        (bowed("bow = { depth = 2, along = 'x' }"), squeeze(8.0), true),
        (bowed("bend = { radius = 3000, axis = 'y' }"), "pressure = 3".into(), true),
    ] {
        let job = changed(&[(RECTANGLE, &shape), ("pressure = 1", &load)]);
        let [quick, traced] = [job.clone(), job + "[analysis]\npath = true\n"].map(|job| solve(&job));
        assert_eq!(quick.code, traced.code, "{shape}: {}", quick.err);
        if quick.code == 0 {
            assert_eq!(quick.json()["cases"][0]["path"].as_array().unwrap().len() == 2, is_one_step, "{shape}");
            for peak in ["stress/max", "deflection/max", "buckling_factors/0"].map(|peak| format!("/cases/0/{peak}")) {
                assert_near(quick.number(&peak), traced.number(&peak), 0.005);
            }
        } else {
            assert!(!is_one_step && quick.err == traced.err, "{}", quick.err);
        }
    }
}

#[test]
fn an_arch_that_only_just_snaps_is_caught_under_any_load() {
    // A pinned arch snaps once its rise is over its thickness over √3, here 3.46 mm.
    for pressure in [1, 3, 10, 30] {
        let changes = [
            (
                RECTANGLE,
                "rectangle = { width = 1000, height = 200 }\nbow = { depth = -3.7, along = 'x' }\n[material]\npoisson = 0",
            ),
            ("\"all\"", "['left', 'right']\nin_plane = 'held'"),
            ("pressure = 1", &format!("pressure = {pressure}")),
        ];
        assert!(warns(&solve(&changed(&changes)), "snap-through"), "under {pressure} kPa");
    }
}
