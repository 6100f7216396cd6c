//! Bad input exits 2 with the file, the line, the cause and the cure.

use crate::common::{PLAIN, changed, folder_with, run_in, solve};

const RECTANGLE: &str = "rectangle = { width = 1500, height = 1200 }";
const EDGES: &str = "edges = \"all\"\nkind = \"simple\"";
const WIND: &str = "pressure = 1";

#[test]
fn each_fault_names_its_line_and_cause() {
    let with_holes = |holes: &str| format!("{RECTANGLE}\nholes = [{holes}]");
    let glass = "[[layers]]\nglass = 'annealed'\nthickness = 4\n";
    let pvb = "[[layers]]\ninterlayer = 'pvb'\nthickness = 0.76\n";
    let cases: &[(&str, &str, usize, &str)] = &[
        ("thickness", "thikness", 6, "did you mean `thickness`"),
        ("[[supports]]", "[[suports]]", 8, "did you mean `supports`"),
        ("\"simple\"", "\"simpel\"", 10, "did you mean `simple`"),
        ("[[layers]]", "[layers]", 4, "double brackets"),
        ("thickness = 6", "thickness = 6 mm", 6, "quotes"),
        ("thickness = 6", "thickness = nan", 6, "finite"),
        ("thickness = 6", "thickness = 0", 6, "greater than zero"),
        ("thickness = 6", "thickness = '6 kPa'", 6, "unit"),
        ("thickness = 6", "thickness = 0.2", 6, "times the thickness"),
        ("thickness = 6", "nominal = 7", 6, "designation"),
        ("thickness = 6", "thickness = 6\nnominal = 6", 7, "both"),
        ("1500", "-1500", 2, "greater than zero"),
        ("1500", "'1,500 mm'", 2, "comma"),
        ("1500", "inf", 2, "finite"),
        ("1500, height = 1200", "1.5, height = 1.2", 1, "1.5 m"),
        (RECTANGLE, "polygon = [[0, 0], [900, 900], [900, 0], [0, 900]]", 2, "crosses itself"),
        (RECTANGLE, "polygon = [[0, 0], [900, 0], [900, 300, -1], [0, 300]]", 2, "crosses itself"),
        (RECTANGLE, "polygon = [[0, 0], [500, 0], [900, 0]]", 2, "doubles back"),
        (RECTANGLE, "polygon = [[0, 0], [900, 0], [900, 0], [0, 900]]", 2, "points 2 and 3"),
        (RECTANGLE, "polygon = [[0, 0], [900, 0, nan], [0, 900]]", 2, "malformed"),
        (RECTANGLE, &with_holes("{ at = [10, 600], diameter = 50 }"), 3, "cuts the edge"),
        (RECTANGLE, &with_holes("{ at = [25, 600], diameter = 50 }"), 3, "cuts the edge"),
        (RECTANGLE, &with_holes("{ at = [-100, 600], diameter = 50 }"), 3, "inside the pane"),
        (
            RECTANGLE,
            &with_holes("{ at = [600, 600], diameter = 200 },\n{ at = [610, 600], diameter = 20 }"),
            4,
            "overlaps",
        ),
        (RECTANGLE, &with_holes("{ at = [600, 600, 1], diameter = 20 }"), 3, "needs 2 values"),
        (RECTANGLE, &format!("{RECTANGLE}\ncurve = {{ radius = 2000, axis = 'y' }}"), 3, "too deep"),
        (RECTANGLE, &format!("{RECTANGLE}\ncurve = {{ radius = 0, axis = 'y' }}"), 3, "too deep"),
        ("", "[[probes]]\nat = [1600, 600]", 16, "off the pane"),
        ("\"all\"", "['bottom']", 8, "mechanism"),
        ("\"all\"", "['botom']", 9, "did you mean `bottom`"),
        ("\"all\"", "[5]", 9, "from 1 to 4"),
        (EDGES, "kind = 'fixing'\nat = [30, 30]\nhole = 36\ndisc = 70\nbedding = 20", 10, "off the pane"),
        (EDGES, "kind = 'fixing'\nat = [99, 99]\nhole = 36\ndisc = 70\nbedding = 20\nhead = 'ball'", 8, "mechanism"),
        (EDGES, "edges = 'all'\nkind = 'simple'\nstiffness = 5", 11, "does not apply"),
        ("", "[[supports]]\nedges = [1]\nkind = 'clamped'", 15, "overlaps"),
        (WIND, "pressure = 1750", 14, "\"1750 Pa\""),
        (WIND, "pressure = -101", 14, "pascals"),
        (WIND, "patch = { at = [1480, 600], size = [100, 100], force = 1000 }", 14, "off the pane"),
        (WIND, "line = { from = [0, 600], to = [1600, 600], force = 1 }", 14, "off the pane"),
        (WIND, "varying = { from = [0, 1300], to = [0, 1500], pressure = [1, 0] }", 14, "off the pane"),
        (WIND, "in_plane = { edges = 'left', normal = -10 }", 12, "do not balance"),
        (WIND, "climate = { temperature = 40 }", 14, "cavity"),
        ("", "[[cases]]\nname = 'a'\nfactors = { wnd = 1 }", 17, "did you mean `wind`"),
        ("", "[[cases]]\nname = 'a'\nfactors = { wind = 1 }\nbroken = [1]", 18, "every ply"),
        ("", "[analysis]\ntolerance = 2", 16, "percentage"),
        ("", "[material]\nyoungs_modulus = 70", 16, "MPa"),
        ("", "[material]\npoisson = nan", 16, "range"),
        ("", "[[layers]]\ncavity = 16", 16, "outermost"),
        ("", &format!("{pvb}{pvb}{glass}"), 19, "follows another"),
        ("", glass, 16, "nothing between"),
        ("", &format!("{pvb}{glass}[analysis]\ntemperature = 60"), 22, "not extrapolated"),
        ("[pane]", "format = 2\nfuture = 1\n[pane]", 1, "newer"),
        (RECTANGLE, "circle = [1000, 500]", 2, "a list stands"),
        (RECTANGLE, "dxf = '-'", 2, "cannot read"),
        ("", "[design]\nprobability = 7", 16, "range"),
        ("", "[analysis]\ntemperature = 'warm'", 16, "not a number"),
        (
            EDGES,
            "edges = [1]\nkind = 'simple'\nname = 'A'\n[[supports]]\nedges = [3]\nkind = 'simple'\nname = 'a'",
            15,
            "two supports",
        ),
    ];
    for (old, new, line, words) in cases {
        let run = solve(&changed(&[(old, new)]));
        let told =
            run.err.contains(&format!("job.toml:{line}: ")) && run.err.contains(words) && run.err.contains("help: ");
        assert!(run.code == 2 && run.out.is_empty() && told, "{new}\nexit {}: {}", run.code, run.err);
    }
}

#[test]
fn a_large_pressure_with_its_unit_is_accepted() {
    let run = solve(&changed(&[("thickness = 6", "thickness = 60"), (WIND, "pressure = '150 kPa'")]));
    crate::common::assert_near(run.number("/cases/0/reaction"), 270_000.0, 1e-4);
}

#[test]
fn sizes_past_the_limits_are_refused() {
    let points: Vec<_> = (0..2001).map(f64::from).map(|i| [5e3 * (i / 319.0).cos(), 5e3 * (i / 319.0).sin()]).collect();
    let holes: String = (0..401)
        .map(|i| format!("{{ at = [{}, {}], diameter = 9 }},", 50 + 50 * (i % 25), 50 + 50 * (i / 25)))
        .collect();
    for job in [
        changed(&[(RECTANGLE, &format!("polygon = {points:?}"))]),
        changed(&[(RECTANGLE, &format!("{RECTANGLE}\nholes = [{holes}]"))]),
        PLAIN.to_owned() + &"# padding\n".repeat(110_000),
    ] {
        let run = solve(&job);
        assert!(run.code == 2 && run.err.contains("limit"), "{}", run.err);
    }
}

#[test]
fn missing_and_empty_files_are_explained() {
    let folder = folder_with("");
    for (name, words) in [("job.toml", "`pane` is missing"), ("other.toml", "cannot read"), (".", "cannot read")] {
        let run = run_in(folder.path(), &["solve", name]);
        assert!(run.code == 2 && run.err.contains(words), "{}", run.err);
    }
}
