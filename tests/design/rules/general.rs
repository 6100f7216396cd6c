//! The rows that hold under every standard, and those of the engineer's own limits.

use super::{STRIP, Trials};

#[test]
fn rules_of_every_standard() {
    let mut t = Trials::new("astm-e1300");
    t.limit("material", "material.youngs_modulus", 72_000.0, 200_000.0);
    t.rule("analysis", "", "glass = '3A'; design.wind = 90");
    t.rule("every-input", "", "loads = [{ type = 'wind', patch = { at = [700, 600], diameter = 100, force = 1 } }]");
    let factored = |factor: f64| {
        format!(
            "design.wind = 'none'; loads = [{{ name = 'w', type = 'wind', pressure = 0.5 }}]
             cases = [{{ name = 'corner', factors.w = {factor} }}]"
        )
    };
    t.rule("own-loading", &factored(-1.0), &factored(-2.0));
    t.rule("own-loading", "analysis.duration = 3", "analysis.duration = '10 min'");
    t.rule("own-loading", "", "loads = [{ name = 'inside', type = 'wind', pressure = 0.3 }]");

    let bend = "pane.bend = { radius = 3000, axis = 'y' }";
    t.rule("flat-glass", "", bend);

    let mut t = Trials { tried: t.tried, ..Trials::new("limits") };
    t.on("design.stress = 500");
    let ell = |corner: &str| format!("pane.polygon = [[0, 0], [900, 0], [900, 500], {corner}, [500, 900], [0, 900]]");
    t.rule("inside-corners", &ell("[550, 500, -0.41421356], [500, 550]"), &ell("[500, 500]"));
    // A pinned arch that rises by one thickness, 6 mm, snaps through at 0.94 kPa by the theory of shallow arches.
    t.on("size = [1000, 200]; pane.bow = { depth = -6, along = 'x' }; material.poisson = 0; design.stress = 500
          layers = [{ glass = 'tempered', thickness = 6 }]; design.wind = 'none'
          supports = [{ edges = ['left', 'right'], kind = 'simple', in_plane = 'held' }]");
    t.rule("stability", "loads = [{ pressure = 0.85 }]", "loads = [{ pressure = 1.05 }]");
    // A pinned arch of 2 rad, a radius of 500 and 6 mm buckles at (π² − 1) E I / R³, or 89 kPa.
    t.on("size = [1000, 200]; pane.bend = { radius = 500, axis = 'y' }; material.poisson = 0; design.stress = 500
          layers = [{ glass = 'tempered', thickness = 6 }]; design.wind = 'none'
          supports = [{ edges = ['left', 'right'], kind = 'simple', in_plane = 'held' }]");
    t.rule("stability", "loads = [{ pressure = 28 }]", "loads = [{ pressure = 32 }]");
    t.rule(
        "stability",
        "loads = [{ pressure = 32 }]; analysis.imperfection = 2",
        "loads = [{ pressure = 32 }]; analysis.imperfection = 0.1",
    );
    // Under 2 kPa the strip's ends turn by 0.0661 rad, and each draws in by 17 θ² L / 140, or 0.531 mm.
    t.on(&format!(
        "{STRIP}; layers = [{{ glass = 'tempered', thickness = 6 }}]; material.poisson = 0; design.stress = 500
         design.wind = 2"
    ));
    t.limit("edge-pull-in", "design.frame.edge_cover", 0.545, 0.515);
    t.cover(include_str!("../../../src/design/general.csv"));
}

#[test]
fn rules_of_own_limits() {
    let mut t = Trials::new("limits");
    // With t = 9.02, the strip has 9.22 MPa and 3.04 mm under 1 kPa.
    t.on(&format!("{STRIP}; design.wind = 'none'; design.stress = 50; loads = [{{ name = 'w', pressure = 1 }}]"));
    t.limit("stress", "design.stress", 9.4, 9.1);
    t.limit("edge-stress", "design.edge_stress.annealed", 9.4, 9.1);
    t.rule("deflection", "design.deflection = 'span/320'", "design.deflection = 'span/340'");
    let second = |keys: &str| {
        format!(
            "design.stress = 'none'
             cases = [{{ name = 'a', factors.w = 1.5, stress = 20 }}, {{ name = 'b', factors.w = 1 {keys} }}]"
        )
    };
    t.rule("cases", &second(", deflection = 4"), &second(""));
    t.cover(include_str!("../../../src/design/limits.csv"));
}
