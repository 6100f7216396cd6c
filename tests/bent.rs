//! Bent glass, as users describe it.

use panewright::Job;

use crate::common::{Run, assert_near, changed, folder_with, run, run_in, solve};

const RECTANGLE: &str = "rectangle = { width = 1500, height = 1200 }";
const FRAME: &str = "edges = \"all\"\nkind = \"simple\"";
const STRESS: &str = "/cases/0/stress/max";
const DEFLECTION: &str = "/cases/0/deflection/max";

/// The plain pane with further keys of `[pane]`, and other changes.
fn shaped(keys: &str, changes: &[(&str, &str)]) -> String {
    changed(&[&[("[pane]", format!("[pane]\n{keys}").as_str())], changes].concat())
}

fn bent(changes: &[(&str, &str)]) -> String {
    shaped("bend = { radius = 2000, axis = 'y' }", changes)
}

fn warns(run: &Run, code: &str) -> bool {
    run.json()["warning_codes"].as_array().unwrap().iter().any(|own| own == code)
}

#[track_caller]
fn assert_alike(a: &str, b: &str, tolerance: f64) {
    let [a, b] = [a, b].map(solve);
    [STRESS, DEFLECTION].iter().for_each(|peak| assert_near(a.number(peak), b.number(peak), tolerance));
}

#[test]
fn a_vast_radius_gives_the_flat_answer_on_any_outline_and_support() {
    let skew = (RECTANGLE, "polygon = [[0, 0], [1500, 0], [1800, 900], [500, 1200]]");
    let bolts = "kind = 'fixing'\nhole = 30\ndisc = 60\nbedding = 20\ngrid = { x = [150, 1350], y = [120, 1000] }";
    for changes in [[skew, ("", "")], [(FRAME, bolts), ("pressure = 1", "pressure = 0.3")]] {
        for bend in ["bend = { radius = 1e9, axis = 30 }", "bend = { apex = [0, -9e6], half_angle = 89.5 }"] {
            assert_alike(&shaped(bend, &changes), &changed(&changes), 0.005);
        }
    }
}

#[test]
fn one_cylinder_is_the_same_however_it_is_written() {
    let chord = format!("rectangle = {{ chord = {}, height = 1200 }}", 4000.0 * 0.375f64.sin());
    assert_alike(&bent(&[(RECTANGLE, &chord)]), &bent(&[]), 0.002);
    let lying = (RECTANGLE, "rectangle = { width = 1200, height = 1500 }");
    assert_alike(&shaped("bend = { radius = 2000, axis = 'x' }", &[lying]), &bent(&[]), 0.01);
    let slanted = (RECTANGLE, "polygon = [[0, 0], [1200, 900], [480, 1860], [-720, 960]]");
    assert_alike(&shaped("bend = { radius = 2000, axis = 126.8699 }", &[slanted]), &bent(&[]), 0.01);
    // A cone whose apex is far away, and the same glass turned inside out.
    assert_alike(&shaped("bend = { apex = [750, -2e6], half_angle = 0.05728 }", &[]), &bent(&[]), 0.01);
    let inside = ("pressure = 1", "pressure = 1\nface = 'inner'");
    assert_alike(&shaped("bend = { radius = -2000, axis = 'y' }", &[inside]), &bent(&[]), 0.002);
}

#[test]
fn a_frame_that_moves_as_a_rigid_body_does_not_stress_the_glass() {
    // A twist of the same size would cause 4 MPa.
    let movement = "movement = { corner = [0, 0], by = 20 }\n[[loads]]\nmovement = { corner = [0, 1200], by = 20 }";
    assert!(solve(&bent(&[("pressure = 1", movement)])).number(STRESS) < 0.05);
}

#[test]
fn a_barrel_carries_all_its_weight_and_a_wall_none_of_it_across() {
    let (weight, own) = (("pressure = 1", "self_weight = true"), 2500.0 * 9.80665 * 1.5 * 1.2 * 0.006);
    let roof = solve(&shaped("tilt = 0\nbend = { radius = 600, axis = 'y' }", &[weight]));
    assert_near(roof.number("/cases/0/reaction"), own, 1e-3);
    assert!(!warns(&roof, "in-plane-weight"));
    let blocks = format!("{FRAME}\n[[supports]]\nkind = 'block'\nat = [[375, 0], [1125, 0]]\nlength = 80");
    let wall = solve(&bent(&[weight, (FRAME, &blocks)]));
    assert_near(wall.number("/cases/0/reactions/1/in_plane/1"), own / 2.0, 1e-3);
    assert!(wall.number("/cases/0/reaction").abs() < 1e-3 * own);
}

#[test]
fn cold_bending_acts_in_every_case_and_leaves_a_free_end_to_spring_back() {
    let cold = "bend = { radius = 15000, axis = 'y', cold = true }";
    let case = ("", "[[cases]]\nname = 'calm'\nfactors = { wind = 1e-6 }\n[[probes]]\nat = [750, 0]\n");
    // On its frame a narrow strip has the curvature of the bend, and is free across itself: σ = E t / (2 R).
    let strip = ("height = 1200", "height = 60");
    assert_near(solve(&shaped(cold, &[case, strip])).number("/cases/0/probes/0/plies/0/outer"), 14.0, 0.03);
    // With only its straight edges held, the glass stays flat, and so lies the whole rise behind the bend.
    let loose = solve(&shaped(cold, &[case, ("\"all\"", "['left', 'right']")]));
    assert_near(loose.number(DEFLECTION), 1500f64.powi(2) / (8.0 * 15_000.0), 0.01);
    assert!(loose.number(STRESS) < 0.1);
}

#[test]
fn what_cannot_be_bent_or_held_is_refused_with_its_cure() {
    let cylinder = "bend = { radius = 2000, axis = 'y' }";
    let beam = "edges = 'all'\nkind = 'beam'\nbending_stiffness = 1e11";
    let held = format!("{FRAME}\nin_plane = 'held'");
    let twist = ("pressure = 1", "movement = { corner = [0, 0], by = 5 }");
    type Changes<'a> = &'a [(&'a str, &'a str)];
    let refusals: [(&str, Changes<'_>, &str); 14] = [
        (
            "curve = { radius = 2000, axis = 'y' }",
            &[],
            "bend = { radius = 2000, axis = \"y\" }, with rectangle = { chord = 1500",
        ),
        ("bend = { radius = 2000 }", &[], "`axis` is missing"),
        ("bend = { radius = 2000, axis = 'z' }", &[], "an angle anticlockwise from x"),
        ("bend = { radius = 0, axis = 'y' }", &[], "a flat pane has no radius"),
        ("bend = { radius = 200, axis = 'y' }", &[], "lap over itself"),
        ("bend = { radius = 300, axis = 'y' }", &[("thickness = 6", "thickness = 19")], "shell theory needs 20"),
        ("bend = { apex = [700, 600], half_angle = 20 }", &[], "is on the pane"),
        ("bend = { radius = 2000, axis = 'y' }\ndome = { radius = 9000 }", &[], "both `bend` and `dome`"),
        ("dome = { radius = 2000 }", &[], "too deep"),
        (cylinder, &[("width = 1500", "chord = 4100")], "over the diameter"),
        (cylinder, &[("height = 1200", "chord = 1200")], "both are given"),
        (cylinder, &[("\"all\"", "'bottom'")], "mechanism"),
        ("bend = { radius = 2000, axis = 45 }", &[(FRAME, beam)], "would twist"),
        (cylinder, &[(FRAME, &held), twist], "let the supports slide"),
    ];
    for (keys, changes, words) in refusals {
        let refused = solve(&shaped(keys, changes));
        assert!(refused.code == 2 && refused.err.contains(words), "{keys}: {}", refused.err);
    }
}

#[test]
fn a_pane_that_only_friction_could_hold_is_refused() {
    // The normals of three pads cannot balance the pressure on a deep bend.
    let pads = "kind = 'pad'\ndisc = 80\nbedding = 5\nhead = 'ball'\nat = [[100, 100], [1400, 100], [1400, 1100]]";
    let wall = shaped("bend = { radius = 900, axis = 'y' }", &[(FRAME, pads), ("pressure = 1", "pressure = 0.05")]);
    let refused = solve(&wall);
    assert!(refused.code == 3 && refused.err.contains("would slide"), "{}", refused.err);
}

#[test]
fn the_sheets_lie_on_the_cylinder_and_their_stress_in_it() {
    let fields = Job::from_text(&bent(&[])).unwrap().solve().unwrap().fields(0).unwrap();
    let stresses = fields.array("stress_outer").unwrap().values.chunks(6);
    for (&[x, _, z], stress) in fields.points.iter().zip(stresses) {
        let (across, outwards) = (x - 750.0, z + 2000.0);
        assert_near(across.hypot(outwards), 2000.0, 1e-9);
        assert!((stress[5] * across + stress[2] * outwards).abs() < 1e-6);
    }
}

#[test]
fn a_row_with_a_radius_is_the_bent_job() {
    let rows = format!(
        "name,width,chord,height,Radius (m),thickness,pressure\narc,1500,,1200,2,6,1\nchord,,{},1200,2,6,1\nflat,1500,,1200,flat,6,1",
        4000.0 * 0.375f64.sin()
    );
    let folder = folder_with("");
    std::fs::write(folder.path().join("panes.csv"), rows).unwrap();
    let table = run_in(folder.path(), &["schedule", "panes.csv"]);
    let mut reader = csv::Reader::from_reader(table.out.as_bytes());
    let column = reader.headers().unwrap().iter().position(|name| name == "stress_mpa").unwrap();
    let stresses: Vec<f64> = reader.records().map(|row| row.unwrap()[column].parse().unwrap()).collect();
    for (stress, job) in stresses.into_iter().zip([bent(&[]), bent(&[]), changed(&[])]) {
        assert_near(stress, solve(&job).number(STRESS), 0.005);
    }
    assert_eq!(table.out.matches("hot-bent glass, convex").count(), 2);
}

#[test]
fn hong_kong_judges_a_bent_unit_only_with_its_climate() {
    let unit = "nominal = 6\n[[layers]]\ncavity = 12\n[[layers]]\nglass = 'annealed'\nnominal = 6";
    let design = ("pressure = 1", "pressure = 0.5\ntype = 'wind'\n[design]\nstandard = 'hk-2018'\n");
    let judged = run("check", &bent(&[("thickness = 6", unit), design]));
    assert!(judged.code != 0 && judged.out.contains("add a `climate` load"), "{}", judged.out);
    assert_eq!(run("check", &bent(&[("thickness = 6", "nominal = 8"), design])).code, 0);
}

#[test]
fn a_row_that_tells_of_another_bend_is_not_run() {
    let folder = folder_with("");
    for remark in ["cold bent", "concave", "conical", "bent on height", "site bent", "double curved", "horizontal"] {
        let rows = format!("name,width,height,radius,thickness,pressure,remarks\nA,1500,1200,9000,6,1,{remark}");
        std::fs::write(folder.path().join("panes.csv"), rows).unwrap();
        let table = run_in(folder.path(), &["schedule", "panes.csv"]);
        assert!(table.code == 2 && table.out.contains("another kind of bend"), "{remark}: {}", table.out);
    }
    let titled = "Cold bent glass\nname,width,height,radius,thickness,pressure\nA,1500,1200,9000,6,1";
    std::fs::write(folder.path().join("panes.csv"), titled).unwrap();
    assert!(run_in(folder.path(), &["schedule", "panes.csv"]).out.contains("another kind of bend"));
}

#[test]
fn a_person_on_a_barrel_pushes_straight_down() {
    let person = ("name = \"wind\"\npressure = 1", "patch = { at = [300, 600], diameter = 100, force = 1000 }");
    let held = format!("{FRAME}\nin_plane = 'held'");
    let roof = solve(&shaped("tilt = 0\nbend = { radius = 900, axis = 'y' }", &[person, (FRAME, &held)]));
    assert_near(roof.number("/cases/0/reaction"), 1000.0, 1e-3);
    assert!(warns(&roof, "assumed-load"));
}

#[test]
fn a_bent_pane_can_be_twisted() {
    // A twist of 10 mm in 1500 × 1200 shears the faces by G t / (a b) times that.
    let twisted = solve(&shaped(
        "bend = { radius = 8000, axis = 'y' }",
        &[("pressure = 1", "movement = { corner = [0, 0], by = 10 }")],
    ));
    assert_near(twisted.number(STRESS), 70_000.0 / 2.44 * 6.0 * 10.0 / 1.8e6, 0.1);
}

#[test]
fn a_weight_on_a_barrel_never_turns_to_the_normal_in_silence() {
    let (held, sides) = (format!("{FRAME}\nin_plane = 'held'"), ("\"all\"", "['left', 'right']"));
    let barrel = |tilt: u32, load: &str| {
        let shape = format!("tilt = {tilt}\nbend = {{ radius = 1000, axis = 'y' }}");
        solve(&shaped(&shape, &[(FRAME, &held), sides, ("pressure = 1", load)]))
    };
    let on_top = barrel(0, "type = 'dead'\npressure = 1").number(DEFLECTION);
    assert_near(barrel(0, "type = 'dead'\npressure = -1\nface = 'inner'").number(DEFLECTION), on_top, 0.01);
    assert!(barrel(0, "type = 'wind'\npressure = 1").number(DEFLECTION) < 0.1 * on_top);
    for (tilt, load) in [(50, "type = 'imposed'\npressure = 1"), (76, "type = 'snow'\npressure = 1")] {
        let refused = barrel(tilt, load);
        assert!(refused.code == 2 && refused.err.contains("straight down or along the normal"), "{}", refused.err);
    }
}

#[test]
fn a_cold_bent_laminate_does_not_pass_on_its_loose_or_crept_stress() {
    let plies = "nominal = 6\n[[layers]]\ninterlayer = 'ionoplast'\nthickness = 1.52\n[[layers]]\nglass = 'annealed'\nnominal = 6";
    let judged = |design: &str| {
        let changes =
            [("thickness = 6", plies), ("pressure = 1", &format!("pressure = 0.1\ntype = 'wind'\n[design]\n{design}"))];
        run("check", &shaped("bend = { radius = 200000, axis = 'y', cold = true }", &changes))
    };
    assert!(judged("standard = 'hk-2018'").out.contains("understates the stress of cold bending"));
    let own = "standard = 'limits'\nstress = 17\n";
    assert_eq!(judged(own).code, 1);
    assert_eq!(
        judged(&format!("{own}[[cases]]\nname = 'fitting'\nfactors.wind = 1\nduration = 60\ntemperature = 15")).code,
        0
    );
}

#[test]
fn an_arch_that_is_near_buckling_needs_a_flaw_however_it_is_written() {
    // Pinned, it buckles at 4 π² E I / (L² R), or 3.1 kPa.
    let held = format!("{FRAME}\nin_plane = 'held'");
    let design = ("pressure = 1", "pressure = 2.5\n[design]\nstandard = 'limits'\nstress = 25");
    let changes = [("height = 1200", "height = 200"), (FRAME, &held), ("\"all\"", "['left', 'right']"), design];
    for shape in [
        "bend = { radius = 7000, axis = 'y' }",
        "curve = { radius = 7000, axis = 'y' }",
        "bow = { depth = -40, along = 'x' }",
    ] {
        let judged = run("check", &shaped(shape, &changes));
        assert!(judged.code == 1 && judged.out.contains("an `imperfection` of at least"), "{shape}: {}", judged.out);
    }
}
