//! The Hong Kong code, on panes and barriers.

use panewright::Verdict;

use super::draft::{Draft, checks, worst};
use super::{assert_record, check, job, record};
use crate::common::{assert_near, run};

const SECOND_PLY: &str =
    "[[layers]]\ninterlayer = 'pvb'\nthickness = 1.52\n[[layers]]\nglass = 'tempered'\nnominal = 10\n";
const WIND: &str = "name = \"wind\"\npressure = 1";
/// A pane that bends as a beam of 1200 mm, and its stress under 1 kPa.
const STRIP: [(&str, &str); 2] = [("[pane]", "material.poisson = 0\n[pane]"), ("\"all\"", "['bottom', 'top']")];
const STRIP_STRESS: f64 = 0.75e-3 * 1200.0 * 1200.0 / (9.02 * 9.02);

#[test]
fn formulas_details_and_surfaces() {
    let keys = "frame = { edge_cover = 9, deflection = 5 }\nsealant = { bite = 8, thickness = 2 }\n\
        setting_blocks = { length = 100, from_corner = 375 }";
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
        (&12.5.into(), &"pass".into())
    );
    assert!(run.err.contains("The bite is 4 times the thickness") && run.out.contains("Review of the joint"));
}

#[test]
fn balustrades_must_be_laminated_and_stand_with_a_ply_broken() {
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
    assert_record(&run, "Barrier with a ply broken", stress, 80.0);
    let railed = check("hk-2018", "use = 'balustrade'\ntop_rail = true", &[&barrier[..], &[("", SECOND_PLY)]].concat());
    assert!(record(&railed, "Barrier with a ply broken")["verdict"] == "advice");
    assert_record(&run, "Deflection", 0.15 * 4.0 * 1200f64.powi(3) / (70_000.0 * 9.02f64.powi(3)), 40.0);
}

#[test]
fn holes_bolts_and_clips_come_from_the_geometry() {
    let bolt = |at: &str| format!("kind = 'fixing'\nat = {at}\nhole = 30\ndisc = 48\nbedding = 20\n");
    let bolts = ["[60, 100]", "[1400, 100]", "[60, 1100]", "[1400, 1100]"].map(bolt).join("[[supports]]\n");
    let run = check("hk-2018", "bolt_load = 900", &[("edges = \"all\"\nkind = \"simple\"", &bolts)]);
    assert_record(&run, "Rim of a hole", 20.0, 45.0);
    assert_record(&run, "Rim to a corner", 65.0, 60f64.hypot(100.0) - 15.0);
    assert_record(&run, "Diameter of the discs", 50.0, 48.0);
    assert_record(&run, "Overhang", 100.0, 250.0);
    assert_record(&run, "Load on a bolt", 2700.0 / (30.0 * 9.02), 5.8);
    assert_near(record(&run, "Deflection")["capacity"].as_f64().unwrap(), 1340.0 / 60.0, 1e-9);
    assert_near(record(&run, "Strength")["demand"].as_f64().unwrap(), run.number("/cases/0/stress/max"), 1e-9);
    let clips = ["[200, 0]", "[1300, 0]", "[200, 1200]", "[1300, 1200]"]
        .map(|at| format!("kind = 'clip'\nat = {at}\nlength = 60\n"))
        .join("[[supports]]\n");
    let run = check("hk-2018", "", &[("edges = \"all\"\nkind = \"simple\"", &clips)]);
    assert_record(&run, "Spacing of the clips", 1200.0, 600.0);
    assert_record(&run, "Clips to a corner", 200.0, 150.0);
}

#[test]
fn loads_that_push_the_same_way_act_together() {
    let strength = |loads: &str| check("hk-2018", "", &[&STRIP[..], &[(WIND, loads)]].concat());
    let imposed = [0.6, 0.5, -0.7].map(|p| format!("type = 'imposed'\nduration = 3\npressure = {p}"));
    assert_record(&strength(&imposed.join("\n[[loads]]\n")), "Strength", 1.6 * 1.1 * STRIP_STRESS, 20.0);
    // A line load at mid-span bends the beam as much as twice its force spread evenly. Its name is that of a built-in
    // load.
    let line = "name = 'wind pressure'\nline = { from = [0, 600], to = [1500, 600], force = 0.3 }";
    assert_record(&strength(&format!("{WIND}\n[[loads]]\n{line}")), "Strength", 1.4 * 1.5 * STRIP_STRESS, 20.0);
    assert_record(&strength(&format!("{WIND}\nduration = '1 h'")), "Strength", 1.4 * STRIP_STRESS, 0.53 * 20.0);
}

#[test]
fn a_load_that_relieves_hides_none_that_does_not() {
    let with = |loads: &[&str]| check("hk-2018", "", &[&STRIP[..], &[(WIND, &loads.join("\n[[loads]]\n"))]].concat());
    let dead = "type = 'dead'\npressure = 0.5";
    let opposed = with(&[dead, "type = 'dead'\npressure = -0.3"]);
    assert_record(&opposed, "Strength", (1.4 * 0.5 - 0.3) * STRIP_STRESS, 0.29 * 20.0);
    let lifted = with(&[dead, "name = 'wind'\npressure = -0.5\nduration = 10"]);
    // The wind also blows the other way, and then adds to the dead load.
    assert_record(&lifted, "Deflection", 5.0 * 1e-3 * 1200f64.powi(4) / (32.0 * 70_000.0 * 9.02f64.powi(3)), 20.0);
    let unit = "nominal = 6\n[[layers]]\ncavity = 16\n[[layers]]\nglass = 'annealed'\nnominal = 6";
    let summer = "climate.pressure = 97.325\n[[loads]]\nclimate.temperature = 40";
    let [alone, with_winter] = [summer, &format!("{summer}\n[[loads]]\nclimate.temperature = 0")]
        .map(|loads| check("hk-2018", "", &[("1500", "520"), ("nominal = 10", unit), (WIND, loads)]));
    assert_near(with_winter.number("/design/utilisation"), alone.number("/design/utilisation"), 1e-9);
}

#[test]
fn the_sealant_carries_a_lasting_wind_too() {
    let run = check("hk-2018", "wind = 1\nsealant.bite = 6", &[(WIND, "name = 'wind'\npressure = -2\nduration = 10")]);
    assert_record(&run, "Structural sealant bite", 0.5 * 3.0 * 1200.0 / 138.0, 6.0);
}

#[test]
fn a_patch_on_a_unit_is_not_shared_like_a_pressure() {
    let inner = "nominal = 6\n[[layers]]\ncavity = 12\n[[layers]]\nglass = 'tempered'\nnominal = 12";
    let patch = |force| format!("duration = 3\npatch = {{ at = [750, 600], size = [100, 100], force = {force} }}");
    let [checked, solved] = [("check", 1000), ("solve", 1600 * 5 / 4)]
        .map(|(command, force)| run(command, &job("hk-2018", "", &[("nominal = 10", inner), (WIND, &patch(force))])));
    assert_record(&checked, "Strength", solved.number("/cases/0/stress/max"), 20.0);
}

#[test]
fn a_given_span_never_loosens_the_limit() {
    for (span, limit) in [(3000, 20.0), (900, 15.0)] {
        assert_eq!(record(&check("hk-2018", &format!("span = {span}"), &[]), "Deflection")["capacity"], limit);
    }
}

#[test]
fn a_floor_needs_its_tilt_and_its_imposed_load() {
    assert!(check("hk-2018", "use = 'floor'", &[]).err.contains("stands upright"));
    let run = check(
        "hk-2018",
        "use = 'floor'",
        &[("[pane]", "[pane]\ntilt = 0"), ("annealed", "tempered"), ("", SECOND_PLY)],
    );
    assert_eq!((run.code, &record(&run, "Imposed loads")["verdict"]), (1, &"not checked".into()));
}

#[test]
fn size_gives_the_resistance_that_check_does() {
    let [checked, sized] = ["check", "size"].map(|command| run(command, &job("hk-2018", "", &[("= 1\n", "= 2\n")])));
    assert_eq!(sized.number("/design/nominal/0"), 10.0);
    assert_near(sized.number("/design/resistance"), checked.number("/design/resistance"), 1e-9);
}

#[test]
fn reactions_and_ply_numbers_are_those_of_the_whole_pane() {
    let roof = Draft::new("hk-2018").with("pane.tilt = 0; glass = '6H|8H/12H'").solution();
    let cases = &roof.results().cases;
    let gust = cases.iter().find(|case| case.name == "1.4 wind pressure").unwrap();
    assert_near(gust.reaction, 1.4 * 1800.0, 1e-4);
    assert_eq!((gust.plies.len(), gust.stress.ply), (3, 3));
    let broken = checks(roof.results().design.as_ref().unwrap(), "broken-ply")[0];
    assert!(broken.name.ends_with("ply 3") && broken.detail.contains("on ply 2"), "{broken:?}");
}

#[test]
fn across_a_deep_cavity_a_gust_stays_on_its_own_face() {
    // By the gas law on linear plates, the thin lite keeps 0.56 of 1.4 × 1.25 × 4 kPa.
    let mut unit = Draft::new("hk-2018").with(
        "size = [400, 2000]; glass = '12T|6A'; design.wind = 'none'
         loads = [{ type = 'wind', pressure = 4, face = 'inner' }]",
    );
    unit.0["layers"][1]["cavity"] = 20.into();
    assert_near(worst(&unit.check(), "strength")[0], 0.746 * 3.9e-3 * (400.0f64 / 5.56).powi(2), 0.03);
}

#[test]
fn a_barrier_stands_free_however_deep_its_base() {
    let design = Draft::new("hk-2018")
        .with(
            "size = [1200, 1700]; glass = '22T/12T'; design.use = 'barrier'; design.span = 2200
             supports = [{ edges = 'bottom', kind = 'simple' }, { kind = 'line', from = [0, 600], to = [1200, 600] }]
             loads = [{ type = 'barrier', line = { edge = 'top', force = 3 } }]",
        )
        .check();
    assert_near(worst(&design, "barrier-broken")[0], 6.0 * 3.0 * 1100.0 / (11.91 * 11.91), 0.08);
}

#[test]
fn the_joint_on_a_middle_support_carries_both_spans() {
    let design = Draft::new("hk-2018")
        .with(
            "size = [2000, 3000]; design = { wind = 3, span = 1000, sealant.bite = 12 }
             supports = [{ edges = 'all', kind = 'simple' }, { kind = 'line', from = [1000, 0], to = [1000, 3000] }]",
        )
        .check();
    // Lévy's series gives 1.258 q a at the middle of the line, which is more than a beam's 1.25.
    let bite = worst(&design, "bite")[0];
    assert!(bite > 1.25 * 3.0 * 1000.0 / 138.0);
    assert_near(bite, 1.258 * 3.0 * 1000.0 / 138.0, 0.01);
}

#[test]
fn pads_on_the_edges_are_clips() {
    let pads = ["[200, 12]", "[1300, 12]", "[200, 1188]", "[1300, 1188]"]
        .map(|at| format!("{{ kind = 'pad', at = {at}, size = [40, 20], bedding = 10 }}"));
    let design = Draft::new("hk-2018").with(&format!("glass = '12T'; supports = [{}]", pads.join(", "))).check();
    assert_eq!(worst(&design, "clip-length"), [50.0, 40.0]);
}

#[test]
fn a_bite_takes_the_force_that_gathers_on_a_short_edge() {
    // By statics the top carries 1320 N × 436 / 1200 on 200 mm. That is 2.4 N/mm, and needs 17.4 mm at 138 kPa.
    let tapered = Draft::new("hk-2018").with(
        "pane.trapezoid = { bottom = 2000, top = 200, height = 1200 }; on = 'top bottom'; glass = '19T'
         design.sealant.bite = 17",
    );
    let design = tapered.check();
    assert!(worst(&design, "bite")[0] > 17.39 && !design.passes);
}

#[test]
fn a_clamp_grips_the_whole_foot() {
    let barrier = Draft::new("hk-2018").with("glass = '19T/19T'; design.use = 'balustrade'");
    for keys in [
        "pane.polygon = [[0, 0], [1000, 0], [1600, 150], [1600, 1100], [0, 1100]]
         supports = [{ kind = 'clamped', edges = [1] }]",
        "supports = [{ kind = 'clamped', edges = 'bottom', part = [0, 400] }, \
         { kind = 'simple', edges = 'bottom', part = [400, 1500] }]",
    ] {
        assert_eq!(checks(&barrier.with(keys).check(), "clamp")[0].verdict, panewright::Verdict::Fail);
    }
}

#[test]
fn a_line_props_only_the_inner_lite_of_a_unit() {
    // The gas hands nearly all of the wind to the propped lite, which is a beam of two spans.
    let unit = Draft::new("hk-2018").with(
        "size = [3000, 1000]; glass = '8H|8H'; design = { wind = 1.2, span = 1500 }
         supports = [{ edges = ['left', 'right'], kind = 'simple' }, { kind = 'line', from = [1500, 0], to = [1500, 1000] }]",
    );
    assert!(worst(&unit.check(), "strength")[0] > 0.9 * 1.4 * 1.2e-3 * 1500f64.powi(2) / 8.0 * 6.0 / 7.42f64.powi(2));
}

#[test]
fn an_end_panel_stands_free_but_an_infill_does_not() {
    let barrier = Draft::new("hk-2018")
        .with("size = [3000, 1100]; glass = '12T/12T'; design = { use = 'balustrade', span = 1100 }");
    for (sides, is_free) in [("'left'", true), ("['left', 'right']", false)] {
        let supports =
            format!("supports = [{{ edges = 'bottom', kind = 'clamped' }}, {{ edges = {sides}, kind = 'simple' }}]");
        assert_eq!(checks(&barrier.with(&supports).check(), "clamp").len(), usize::from(is_free));
    }
    let raked = "pane.polygon = [[0, 0], [900, 600], [900, 1700], [0, 1100]]";
    for side in [2, 4] {
        let supports =
            format!("supports = [{{ edges = [1], kind = 'clamped' }}, {{ edges = [{side}], kind = 'simple' }}]");
        assert_eq!(checks(&barrier.with(raked).with(&supports).check(), "clamp").len(), 1);
    }
}

#[test]
fn the_foot_of_an_end_panel_is_clamped_however_narrow_or_leaning_it_is() {
    let barrier = Draft::new("hk-2018").with("glass = '12T/12T'; design = { use = 'balustrade', span = 1100 }");
    let clamp = |outline: &str, foot: &str, side: &str| {
        let supports = format!("supports = [{{ edges = [1], kind = '{foot}' }}, {{ edges = {side} }}]");
        let design = barrier.with(&format!("pane.polygon = {outline}")).with(&supports).check();
        checks(&design, "clamp").first().map(|check| check.verdict)
    };
    let narrow = "[[0, 0], [1000, 0], [1000, 1100], [0, 1100]]";
    assert_eq!(clamp(narrow, "simple", "[2], kind = 'clamped'"), Some(Verdict::Fail));
    assert_eq!(clamp(narrow, "clamped", "[2], kind = 'simple'"), Some(Verdict::Pass));
    let leaning = "[[0, 0], [2000, 0], [1750, 1100], [0, 1100]]";
    assert_eq!(clamp(leaning, "clamped", "[2], kind = 'simple'"), Some(Verdict::Pass));
    let stair = "[[0, 0], [1200, 700], [1200, 1800], [0, 1100]]";
    assert_eq!(clamp(stair, "simple", "[2, 4], kind = 'simple'"), None);
}

#[test]
fn maintenance_on_a_barrier_stays_medium_term_and_meets_the_wind() {
    // Navier's series gives each ply 25.6 MPa from 1.2 times the wind, and 14.5 MPa from 1.2 times the patch.
    let lite =
        Draft::new("hk-2018").with("size = [1200, 2400]; glass = '10H/10H'; design = { use = 'barrier', wind = 4 }");
    let patch = "type = 'imposed', patch = { at = [600, 1200], size = [100, 100], force = 1000 }";
    let rail = "{ type = 'barrier', line = { from = [0, 1100], to = [1200, 1100], force = 0.75 } }";
    for loads in [format!("{{ name = 'Maintenance', {patch} }}"), format!("{{ {patch} }}, {rail}")] {
        let design = lite.with(&format!("loads = [{loads}]")).check();
        assert_near(design.utilisation.unwrap(), 25.6 / 40.0 + 14.5 / 29.2, 0.05);
    }
}

#[test]
fn an_overhang_is_held_to_the_limit_of_a_cantilever() {
    // A tip load deflects P a² (L + a) / 3EI, on two loose plies of 7.42 mm.
    let design = Draft::new("hk-2018")
        .with(
            "size = [1500, 1550]; glass = '8T/8T'; design = { use = 'balustrade', wind = 'none', span = 1150 }
             supports = [{ edges = 'bottom', kind = 'simple' }, { kind = 'line', from = [0, 1150], to = [1500, 1150] }]
             loads = [{ type = 'barrier', line = { edge = 'top', force = 1 } }]",
        )
        .check();
    let overhang = design.checks.iter().find(|check| check.name.contains("overhang")).unwrap();
    let tip = 400.0 * 400.0 * 1550.0 / (3.0 * 70_000.0 * 2.0 * 7.42f64.powi(3) / 12.0);
    assert_near(overhang.utilisation.unwrap(), tip / (400.0 / 30.0), 0.05);
    let bays = Draft::new("hk-2018").with(
        "size = [3400, 1000]; design.span = 1500
         supports = [{ edges = 'left', kind = 'simple' }, { kind = 'line', from = [1500, 0], to = [1500, 1000] }, \
         { kind = 'line', from = [3000, 0], to = [3000, 1000] }]",
    );
    assert!(bays.check().checks.iter().any(|check| check.name.contains("overhang")));
}

#[test]
fn a_key_that_is_left_out_excuses_no_rule() {
    let has = |draft: Draft, words: &str| format!("{:?}", draft.check()).contains(words);
    let canopy = Draft::new("hk-2018").with(
        "size = [2000, 1300]; glass = '12H/12H'; pane.tilt = 0; design = { use = 'canopy', wind = 1 }
         supports = [{ edges = 'top', kind = 'simple' }, { kind = 'fixing', at = [1000, 300], disc = 45, bedding = 20 }]",
    );
    assert!(has(canopy, "give each bolt its `hole`"));
    let steep = Draft::new("hk-2018").with("size = [1500, 3000]; glass = '10T'; pane.tilt = 72");
    assert!(has(steep, "a sloped façade has rules"));
    let terrace = Draft::new("hk-2018").with(
        "glass = '10H/10H'; pane.tilt = 0; design = { use = 'roof', accessible = true, wind = 1 }
         loads = [{ type = 'imposed', pressure = 2 }]",
    );
    assert!(has(terrace, "imposed, long term"));
    let infill = Draft::new("hk-2018").with("glass = '12T'; loads = [{ type = 'barrier', pressure = 1 }]");
    assert!(has(infill, "a balustrade must be laminated"));
    let wall = Draft::new("hk-2018").with("design.use = 'facade'; loads = [{ type = 'imposed', pressure = 1 }]");
    assert!(has(wall, "if it guards a drop"));
    let level =
        Draft::new("hk-2018").with("pane.tilt = 0; glass = '12H/12H'; loads = [{ type = 'imposed', pressure = 1 }]");
    assert!(has(level, "if people walk on it"));
    let raised = Draft::new("hk-2018").with("glass = '6A|6A'; loads = [{ climate = { altitude = '450 m' } }]");
    assert!(has(raised, "temperature, long term"));
    let cleaned = Draft::new("hk-2018")
        .with("design.use = 'barrier'; loads = [{ name = 'cleaning', type = 'imposed', pressure = 0.5 }]");
    assert!(has(cleaned, "add the line, patch and uniform loads"));
}

#[test]
fn a_rail_excuses_no_clamp_and_rounding_no_hole() {
    let railed = Draft::new("hk-2018").with(
        "size = [1500, 1200]; glass = '8T/8T'; loads = [{ type = 'barrier', pressure = 1 }]
         supports = [{ edges = 'bottom', kind = 'clamped' }, { edges = 'top', kind = 'simple' }]
         design = { use = 'balustrade', wind = 'none', top_rail = true, clamp = { thickness = 8 } }",
    );
    assert_near(checks(&railed.check(), "clamp-thickness")[0].utilisation.unwrap(), 12.0 / 8.0, 1e-9);
    let holed = Draft::new("hk-2018")
        .with("layers = [{ glass = 'tempered', thickness = 11.7 }]; pane.holes = [{ at = [60, 60], diameter = 30 }]");
    let to_corner = 60.0 * 2f64.sqrt() - 15.0;
    assert_near(checks(&holed.check(), "hole-to-corner")[0].utilisation.unwrap(), 6.5 * 11.7 / to_corner, 1e-3);
}

#[test]
fn at_any_lean_lamination_is_either_checked_or_left_to_the_engineer() {
    for tilt in [74.9, 75.0, 76.0, 105.0, 105.1] {
        let design = Draft::new("hk-2018").with(&format!("pane.tilt = {tilt}; design.use = 'facade'")).check();
        let fails = checks(&design, "laminated")[0].verdict == Verdict::Fail;
        assert_ne!(fails, format!("{design:?}").contains("Leaning glass"), "{tilt}");
    }
}

#[test]
fn a_bow_does_not_excuse_the_thickness_formula() {
    // Eq. 5.10 asks for 2.33 (ab)^0.665 (R / c)^0.87 − 1.62 a / b + 1.2, or 8.47 mm.
    let bowed = Draft::new("hk-2018")
        .with("size = [2200, 2600]; glass = '8H'; pane.bow = { ratio = 0.003, along = 'y' }; design.wind = 1.7");
    let design = bowed.check();
    let formula = design.checks.iter().find(|check| check.name.starts_with("Thickness by formula")).unwrap();
    assert_near(formula.demand.unwrap(), 8.47, 0.01);
}

#[test]
fn winds_on_two_bays_act_in_every_pattern() {
    // Under opposed winds each bay is simply supported, and deflects 5 p a⁴ / (32 E t³).
    let pane = Draft::new("hk-2018").with(
        "size = [2400, 1000]; glass = '10T'; design.wind = 'none'; design.span = 1200
         supports = [{ edges = ['left', 'right'], kind = 'simple' }, { kind = 'line', from = [1200, 0], to = [1200, 1000] }]
         loads = [{ type = 'wind', varying = { from = [0, 0], to = [1200, 0], pressure = [4, 4] } }, \
         { type = 'wind', varying = { from = [1200, 0], to = [2400, 0], pressure = [-4, -4] } }]",
    );
    let expected = 5.0 * 0.004 * 1200f64.powi(4) / (32.0 * 70_000.0 * 9.02f64.powi(3));
    assert_near(checks(&pane.check(), "deflection")[0].demand.unwrap(), expected, 0.03);
}

#[test]
fn a_rail_does_not_make_a_frame_of_a_shoe() {
    let design = Draft::new("hk-2018")
        .with(
            "size = [1500, 1100]; glass = '12T/12T'; design.use = 'balustrade'
             loads = [{ type = 'barrier', line = { edge = 'top', force = 0.5 } }]
             supports = [{ edges = 'bottom', kind = 'clamped' }, \
             { edges = 'top', kind = 'beam', bending_stiffness = '20 kN m2' }]
             design.frame.edge_cover = 40",
        )
        .check();
    assert_eq!(worst(&design, "clamp-depth"), [100.0, 40.0]);
    assert!(!design.passes);
}

#[test]
fn a_gable_overhangs_the_row_of_bolts_below_it() {
    let design = Draft::new("hk-2018")
        .with(
            "pane.polygon = [[0, 0], [2400, 0], [2400, 1100], [1200, 1300], [0, 1100]]; glass = '15T'; design.wind = 0.2
             supports = [{ kind = 'fixing', grid = { x = [320, 2080], y = [100, 1000] }, hole = 30, disc = 60, bedding = 20 }]",
        )
        .check();
    let [overhang, limit] = worst(&design, "overhang");
    assert_near(overhang / limit, 300.0 / 225.0, 1e-4);
}

#[test]
fn a_load_that_a_case_reverses_stays_outstanding() {
    let design = Draft::new("hk-2018")
        .with(
            "glass = '12T'; design.use = 'barrier'; cases = [{ name = 'out', factors.rail = -1.6 }]
             loads = [{ name = 'rail', type = 'barrier', line = { from = [0, 900], to = [1500, 900], force = 0.5 } }]",
        )
        .check();
    assert!(checks(&design, "own-loading")[0].detail.contains("reverses") && !design.complete);
}

#[test]
fn a_clamp_shows_its_own_cover_and_a_countersink_its_own_rim() {
    let design = Draft::new("hk-2018")
        .with(
            "size = [600, 600]; glass = '10T'; design.frame.edge_cover = 30
             supports = [{ kind = 'clamp', grid = { x = [100, 500], y = [0, 600] }, length = 60, depth = 18, bedding = 5 }]",
        )
        .check();
    assert_eq!(worst(&design, "clip-cover"), [25.0, 18.0]);
    let design = Draft::new("hk-2018")
        .with(
            "size = [900, 900]; glass = '10T'; design.bolt_load = 100
             supports = [{ kind = 'fixing', grid = { x = [60, 840], y = [60, 840] }, hole = 20, disc = 50, bedding = 20, \
             countersunk = { diameter = 30 } }]",
        )
        .check();
    assert_near(worst(&design, "hole-to-edge")[1], 45.0, 1e-6);
    assert_near(worst(&design, "bolt-load")[0], 300.0 / (20.0 * (9.02 - 2.5)), 1e-6);
    assert!(design.left_to_engineer.iter().any(|own| own.rule == "countersunk-heads"));
}
