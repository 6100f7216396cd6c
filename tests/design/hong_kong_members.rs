//! The Hong Kong code, on fins and beams.

use panewright::Verdict;

use super::draft::{Draft, checks, worst};
use super::{RECTANGLE, assert_record, check, record};
use crate::common::assert_near;

const FIN: [(&str, &str); 5] = [
    (RECTANGLE, "rectangle = { width = 3000, height = 300 }"),
    ("annealed", "tempered"),
    ("nominal = 10", "nominal = 19"),
    ("\"all\"", "['left', 'right']"),
    ("[[loads]]\nname = \"wind\"\npressure = 1", ""),
];

#[test]
fn fins_by_formula_and_by_analysis() {
    let run = check("hk-2018", "use = 'fin'\nfin = { moment = '4 kN m', working_moment = '3 kN m' }", &FIN);
    let t = 18.26f64;
    let stability = (70_000.0 * 25.0 * t.powi(3) * 28_700.0 * 100.0 * t.powi(3) * (1.0 - 0.63 * t / 300.0)).sqrt();
    assert_record(&run, "Buckling by formula", 6.8e6, 3.1 * stability / 3000.0);
    let used_by_weight = 1.4 * 2.65e-9 * 9806.65 * 3000.0 / (0.66 * 48.0);
    assert_record(&run, "Bending by formula", 4e6, (1.0 - used_by_weight) * 48.0 * t * 15_000.0);
    assert_record(&run, "Local buckling", 3e6, 70_000.0 * t.powi(3) / 7.32);
    let stress = record(&run, "Nonlinear analysis")["demand"].as_f64().unwrap();
    assert!(run.code == 0 && stress > 4e6 / (t * 15_000.0) && stress < 48.0);
}

#[test]
fn a_fin_is_excused_only_by_a_check_of_the_same_load() {
    let with = |keys: &str, changes: &[(&str, &str)]| {
        check("hk-2018", &format!("use = 'fin'\nfin = {{ {keys} }}"), &[&FIN[..], changes].concat())
    };
    // 30 kN m, which is three times the buckling moment.
    let heavy = "[[loads]]\ntype = 'wind'\nin_plane = { edges = ['left', 'right'], normal = [2000, -2000] }";
    assert_eq!(record(&with("moment = '1 kN m'", &[("", heavy)]), "Nonlinear analysis")["verdict"], "fail");
    let high = with("moment = '5 kN m', load = 'uniform-built-in', load_height = 600", &[]);
    assert_eq!((high.code, &record(&high, "Buckling by formula")["verdict"]), (1, &"fail".into()));
    let across = with("moment = '1 kN m'", &[("", "[[loads]]\nname = 'wind'\npressure = 20")]);
    assert_eq!((across.code, &record(&across, "No rule for load \"wind\"")["verdict"]), (1, &"not checked".into()));
    assert_eq!(["fin.moment = '400 kN m'", "crowd = true"].map(|key| check("hk-2018", key, &[]).code), [2, 2]);
    let ends = "in_plane = { edges = ['left', 'right'], normal = [-2000, 2000] }";
    let opposed = format!("{heavy}\n[[loads]]\ntype = 'wind'\n{ends}");
    assert_eq!(with("", &[("", &opposed)]).code, 1);
    let unbraced =
        with("moment = '5 kN m', load = 'uniform-built-in', load_height = 600, restraint_spacing = 3000", &[]);
    assert_eq!(record(&unbraced, "Buckling by formula"), record(&high, "Buckling by formula"));
    let one_end = with("moment = '1 kN m'", &[("['left', 'right']", "'left'"), ("simple", "clamped")]);
    assert!(one_end.err.contains("one end only"));
    let held = with("moment = '4 kN m', restraint_spacing = 1000, members = 3, restraint_capacity = 800", &[]);
    assert_record(&held, "Force on a restraint", 0.1 * 4e6 * 2.0 / (300.0 * 3.0), 800.0);
}

#[test]
fn a_fin_keeps_to_its_limit_under_side_wind_too() {
    let design = Draft::new("hk-2018")
        .with(
            "size = [400, 3000]; glass = '12T'; on = 'top bottom'; design = { use = 'fin', wind = 0.55 }
             loads = [{ type = 'wind', in_plane = { edges = ['top', 'bottom'], normal = [11.25, -11.25] } }]",
        )
        .check();
    let [deflection, allowed] = worst(&design, "member-deflection");
    assert_near(deflection, 5.0 * 0.55e-3 * 3000f64.powi(4) / (32.0 * 70_000.0 * 11.91f64.powi(3)), 0.02);
    assert_near(allowed, 3000.0 / 180.0, 1e-9);
}

#[test]
fn a_side_wind_adds_to_a_fins_moment() {
    // 32.9 MPa from the moment and 22.7 from the wind, against 48.
    let fin = Draft::new("hk-2018").with(
        "size = [300, 2000]; glass = '19T'; on = 'top bottom'; design = { use = 'fin', wind = 1.8, fin.moment = 9e6 }
         loads = [{ type = 'wind', in_plane = { edges = ['top', 'bottom'], normal = 0.01 } }]",
    );
    assert!(worst(&fin.check(), "member")[0] > 55.5 / 48.0);
}

#[test]
fn a_held_foot_takes_the_whole_of_a_fins_compression() {
    let fin = Draft::new("hk-2018").with(
        "size = [300, 3000]; glass = '19T/19T'; design = { use = 'fin', wind = 'none' }
         supports = [{ edges = 'top', kind = 'simple' }, { edges = 'bottom', kind = 'simple', in_plane = 'held' }]",
    );
    let with = |force: &str| fin.with(&format!("loads = [{{ type = 'dead', in_plane = {{ {force} }} }}]")).check();
    assert!(checks(&with("edges = 'top', normal = -5"), "compression")[0].detail.contains("1500 N"));
    assert_eq!(checks(&with("edges = 'left', shear = -0.5"), "compression").len(), 1);
    assert!(checks(&with("edges = 'left', shear = 0.5"), "compression").is_empty());
}

#[test]
fn a_fin_that_its_weight_would_buckle_must_hang() {
    // Greenhill: it buckles at 0.58 of its factored weight.
    let fin =
        Draft::new("hk-2018").with("size = [600, 9000]; glass = '12T/12T'; design = { use = 'fin', wind = 'none' }");
    let held_at = |held: &str, other: &str| {
        let supports = format!(
            "{{ edges = '{held}', kind = 'simple', in_plane = 'held' }}, {{ edges = '{other}', kind = 'simple' }}"
        );
        fin.with(&format!("design.fin.moment = 1e6; supports = [{supports}]")).check()
    };
    assert!(checks(&held_at("bottom", "top"), "compression")[0].detail.contains("weight is 1.7"));
    assert!(checks(&held_at("top", "bottom"), "compression").is_empty());
}

#[test]
fn a_moment_and_loads_add_at_a_hole() {
    // 3 (7 + 1.4 × 3) kN·m × 105 mm / I is 42.9 MPa, against 31.68.
    let beam = Draft::new("hk-2018").with(
        "size = [1500, 300]; pane.holes = [{ at = [750, 60], diameter = 30 }]; glass = '19T/19T'; on = 'left right'
         loads = [{ type = 'dead', in_plane = { edges = ['left', 'right'], normal = [200, -200] } }]
         design = { use = 'beam', wind = 'none', fin.moment = 7e6 }",
    );
    assert_near(worst(&beam.check(), "member")[0], 42.9 / 31.68, 0.05);
}

#[test]
fn a_member_is_carried_by_its_held_supports_alone() {
    let held_at = |edges: &str, steadied: &str| {
        format!(
            "supports = [{{ edges = {edges}, kind = 'clamped', in_plane = 'held' }}, {{ edges = '{steadied}', kind = 'simple' }}]"
        )
    };
    // 1.4 (0.44 + 0.21) × 4000² / 2 over Z = 426,000 mm³. The corners of the root read a little higher.
    let beam = Draft::new("hk-2018").with(
        "size = [4000, 300]; glass = '15H/15H'; design = { use = 'beam', wind = 'none' }
         loads = [{ type = 'dead', in_plane = { edges = 'top', normal = -0.44 } }]",
    );
    for steadied in ["top", "right"] {
        assert!(worst(&beam.with(&held_at("'left'", steadied)).check(), "member-analysis")[0] > 17.1);
    }
    // Built in at both ends: 1.4 × 0.65 × 4000² / 12.
    assert!(worst(&beam.with(&held_at("['left', 'right']", "top")).check(), "member-analysis")[0] > 2.85);
    let fin = Draft::new("hk-2018").with(
        "size = [280, 5500]; glass = '19T/19T'; design = { use = 'fin', wind = 'none' }
         loads = [{ type = 'wind', in_plane = { edges = 'left', normal = -0.88 } }]",
    );
    let deflection = worst(&fin.with(&held_at("'top'", "left")).check(), "member-deflection")[0];
    assert_near(deflection, 0.88 * 5500f64.powi(4) / (8.0 * 70_000.0 * 66.8e6), 0.03);
}

#[test]
fn the_bays_of_a_fin_are_free_on_plan() {
    let fin = Draft::new("hk-2018").with(
        "size = [6000, 450]; glass = '12T/12T'; on = 'left right'
         design = { use = 'fin', wind = 'none', fin = { moment = 24e6, fixed_on_plan = true, restraint_spacing = 1500 } }",
    );
    assert_near(worst(&fin.check(), "lateral-buckling")[1], 3.1 * 1.126e10 / 1500.0, 0.01);
}

#[test]
fn a_beams_weight_never_relieves_a_hogging_moment() {
    // 1.4 (60 × 300² / 6 + 0.214 × 3000² / 8) over Z = 426,000 mm³, whichever way the given moment bends it.
    for normal in ["[60, -60]", "[-60, 60]"] {
        let beam = Draft::new("hk-2018").with(&format!(
            "size = [3000, 300]; glass = '15T/15T'; on = 'left right top bottom'; design = {{ use = 'beam', wind = 'none' }}
             loads = [{{ type = 'dead', in_plane = {{ edges = ['left', 'right'], normal = {normal} }} }}]"
        ));
        assert_near(worst(&beam.check(), "member-analysis")[0], 1.4 * (0.9e6 + 0.241e6) / 426e3, 0.05);
    }
}

#[test]
fn reactions_must_agree_with_a_beams_bearings() {
    let beam = |on: &str, props: [&str; 2]| {
        let prop =
            |(i, force)| format!("{{ name = 'r{i}', type = 'dead', in_plane = {{ edges = 'bottom', {force} }} }}");
        let props: Vec<_> = props.into_iter().enumerate().map(prop).collect();
        let draft = Draft::new("hk-2018").with(&format!(
            "size = [2000, 300]; glass = '19T/19T'; on = '{on}'; design = {{ use = 'beam', wind = 'none' }}
             loads = [{{ name = 'roof', type = 'dead', in_plane = {{ edges = 'top', normal = -0.5 }} }}, {}]",
            props.join(", ")
        ));
        draft.check().passes
    };
    assert!(beam("left right", ["part = [0, 100], normal = -5", "part = [1900, 2000], normal = -5"]));
    // A tie at x = 50 and a prop at x = 525 make a cantilever, whatever steadies it.
    for on in ["top bottom", "left right"] {
        assert!(!beam(on, ["part = [0, 100], normal = 10", "part = [475, 575], normal = -20"]));
    }
}

#[test]
fn a_restraint_at_a_cantilevers_tip_is_no_bearing() {
    let fin = Draft::new("hk-2018").with(
        "size = [300, 3000]; glass = '19T/19T'; design = { use = 'fin', wind = 'none' }
         supports = [{ edges = 'bottom', kind = 'clamped' }, { edges = ['left', 'top'], kind = 'simple' }]
         loads = [{ name = 'wind', type = 'wind', in_plane = { edges = 'left', normal = -1 } }, \
         { name = 'root', type = 'wind', in_plane = { edges = 'bottom', shear = -10, normal = [300, -300] } }]",
    );
    let clipped =
        "supports = [{ edges = 'bottom', kind = 'clamped' }, { kind = 'clip', at = [300, 2000], length = 100 }]";
    for keys in ["", "design.fin.load = 'cantilever-uniform'", clipped] {
        let design = fin.with(keys).check();
        assert!(!design.passes && checks(&design, "member")[0].detail.contains("where it bears"), "{keys}");
    }
}

#[test]
fn a_prop_at_an_inner_support_or_a_root_with_none_is_not_judged() {
    let fin =
        Draft::new("hk-2018").with("size = [3000, 300]; glass = '19T/19T'; design = { use = 'fin', wind = 'none' }");
    let wind = |(i, force): (usize, &&str)| format!("{{ name = 'w{i}', type = 'wind', in_plane = {{ {force} }} }}");
    let back_span = [
        "edges = 'top', part = [0, 100], normal = -5",
        "edges = 'top', part = [2900, 3000], normal = -5",
        "edges = 'bottom', part = [1450, 1550], normal = -10",
    ];
    let cantilever = ["edges = 'top', normal = -1", "edges = 'left', shear = 10, normal = [-300, 300]"];
    let propped =
        "{ edges = ['left', 'right'], kind = 'simple' }, { kind = 'line', from = [1500, 0], to = [1500, 300] }";
    for (supports, loads) in [(propped, &back_span[..]), ("{ edges = 'right', kind = 'clamped' }", &cantilever)] {
        let loads = loads.iter().enumerate().map(wind).collect::<Vec<_>>().join(", ");
        let design = fin.with(&format!("supports = [{supports}]; loads = [{loads}]")).check();
        assert!(!design.passes && checks(&design, "member")[0].detail.contains("where it bears"), "{supports}");
    }
}

#[test]
fn a_fin_keeps_its_margin_between_restraints() {
    // Each bay buckles at π √(E I G J) / L = 18.5 kN·m. The factored moment is 1.4 × 450 × 400² / 6 = 16.8 kN·m.
    let design = Draft::new("hk-2018")
        .with(
            "size = [6000, 400]; glass = '19T'; design = { use = 'fin', wind = 'none', height = '3 m' }
             supports = [{ edges = ['left', 'right'], kind = 'simple' }, { kind = 'line', from = [3000, 0], to = [3000, 400] }]
             loads = [{ type = 'wind', in_plane = { edges = ['left', 'right'], normal = [450, -450] } }]",
        )
        .check();
    assert_near(worst(&design, "lateral-buckling")[1], 18.5 / 16.8, 0.05);
}

#[test]
fn end_moments_do_not_vanish_into_held_ends() {
    let design = Draft::new("hk-2018")
        .with(
            "size = [300, 3000]; glass = '19T'; design = { use = 'fin', wind = 'none' }
             supports = [{ edges = ['top', 'bottom'], kind = 'simple', in_plane = 'held' }]
             loads = [{ type = 'wind', in_plane = { edges = ['top', 'bottom'], normal = [1000, -1000] } }]",
        )
        .check();
    assert!(!design.passes && checks(&design, "member")[0].detail.contains("straight into"));
}

#[test]
fn wind_does_not_vanish_into_a_held_long_edge() {
    let design = Draft::new("hk-2018")
        .with(
            "size = [300, 4000]; glass = '19T'; design = { use = 'fin', wind = 'none' }
             supports = [{ edges = ['top', 'bottom', 'left'], kind = 'simple', in_plane = 'held' }]
             loads = [{ type = 'wind', in_plane = { edges = 'left', normal = -12 } }]",
        )
        .check();
    assert!(!design.passes && checks(&design, "member")[0].detail.contains("straight into"));
}

#[test]
fn a_fin_is_judged_by_its_notch_its_rake_and_its_reversed_wind() {
    let fin = Draft::new("hk-2018").with("glass = '19T'; design = { use = 'fin', wind = 'none' }");
    let notched = fin.with(
        "pane.polygon = [[0, 0], [1970, 0, -1], [2030, 0], [4000, 0], [4000, 400], [0, 400]]
         supports = [{ edges = [4, 6], kind = 'simple' }]; design.fin.moment = 5e6",
    );
    assert!(checks(&notched.check(), "member").iter().any(|check| check.detail.contains("only to a rectangle")));
    // Beam theory gives 26 MPa in the plane, and 36 MPa more from a bow of 20 mm, against 48. It is drawn 5° askew.
    let raking = fin.with(
        "pane.polygon = [[0, 0], [3984.7788, 348.6230], [3949.9165, 747.1009], [-34.8623, 398.4779]]
         supports = [{ edges = [2, 4], kind = 'simple' }]
         loads = [{ type = 'wind', in_plane = { edges = [2], normal = [341.25, -341.25] } }, \
         { type = 'wind', in_plane = { edges = [4], normal = [-341.25, 341.25] } }]",
    );
    assert_near(raking.check().utilisation.unwrap(), 61.7 / 48.0, 0.08);
    // With its free edge compressed it buckles at 7.3 kN·m by eq. C3, and it carries 1.4 times 11.5.
    let restrained = fin.with(
        "size = [4000, 600]; glass = '10T'; on = 'left right top'
         loads = [{ type = 'wind', in_plane = { edges = ['left', 'right'], normal = [191.67, -191.67] } }, \
         { type = 'wind', line = { edge = 'top', force = 0.5 } }, { type = 'wind', line = { edge = 'top', force = -0.5 } }]",
    );
    assert!(restrained.check().checks.iter().any(|check| check.verdict == Verdict::Fail));
}

#[test]
fn a_sloping_fin_bends_under_its_weight() {
    // Wind gives 23.0 MPa against 24, and 1.4 w cos α L² / 8 gives 1.57 against 12.72. Hanging takes 0.21 more.
    let fin = Draft::new("hk-2018").with(
        "pane.polygon = [[0, 0], [4800, 3600], [4500, 4000], [-300, 400]]; glass = '19H/19H'
         supports = [{ edges = [2, 4], kind = 'simple' }]; design.use = 'fin'; design.wind = 'none'
         design.fin = { moment = 35e6, working_moment = 25e6, load = 'uniform', restraint_line = 250 }",
    );
    assert_near(fin.check().utilisation.unwrap(), 23.0 / 24.0 / (1.0 - (1.57 + 0.21) / 12.72), 0.01);
}

#[test]
fn a_beam_does_not_pass_as_an_arch_on_its_bolts() {
    let beam = |second: &str| {
        Draft::new("hk-2018").with(&format!(
            "size = [3000, 300]; glass = '19T/19T'; design.use = 'beam'; design.wind = 'none'; design.bolt_load = 100
             loads = [{{ type = 'imposed', in_plane = {{ edges = 'top', normal = -1 }} }}]
             supports = [{{ kind = 'fixing', at = [150, 100], hole = 40, disc = 80, bedding = 20, in_plane = 'held' }}, \
             {{ kind = 'fixing', at = [2850, 100], hole = 40, disc = 80, bedding = 20, in_plane = '{second}' }}]"
        ))
    };
    let is_arch = |design: &panewright::Design| checks(design, "member").iter().any(|own| own.detail.contains("arch"));
    let [held, slotted] = ["held", "y"].map(|second| beam(second).check());
    assert!(is_arch(&held) && !held.passes && !is_arch(&slotted));
    // Each bolt has half of 1.6 N/mm, and of 1.4 times the weight of two plies of 18.26 mm and their interlayer.
    let weight = 9.80665e-9 * 300.0 * (2650.0 * 36.52 + 1070.0 * 1.52);
    assert_near(worst(&slotted, "bolt-load")[0], 3.0 * 1500.0 * (1.6 + 1.4 * weight) / (40.0 * 36.52), 0.01);
}
