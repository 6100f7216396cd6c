//! Jobs, drawings and results as people save them.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::common::{PLAIN, assert_near, changed, folder_with, run_in, solve, utf16};

#[test]
fn a_job_gives_the_same_result_however_it_was_saved() {
    let suction = changed(&[("= 1\n", "= -1\n"), ("annealed", "tempered")]);
    let expected = solve(&suction).json()["cases"].clone();
    let typed = suction
        .replace("[pane]", "[Pane]")
        .replace("thickness = ", "Thickness\u{a0}= ")
        .replace("-1", "−1")
        .replace("\"tempered\"", "“ Toughened ”")
        .replace("\"all\"", "' ALL'");
    let json = r#"{ "$schema": "job.schema.json", "pane": { "rectangle": { "width": 1500, "height": "1.2 m" } },
        "layers": [{ "glass": "tempered", "thickness": 6 }],
        "supports": [{ "edges": "all", "kind": "simple" }], "loads": [{ "name": "wind", "pressure": -1 }] }"#;
    let windows = [b"# 20 \xb0C\r\n", suction.replace('\n', "\r\n").as_bytes()].concat();
    for bytes in [format!("\u{feff}{suction}").into_bytes(), utf16(&suction), windows, typed.into_bytes(), json.into()]
    {
        assert_eq!(run_in(folder_with(bytes).path(), &["solve", "job.toml", "--json"]).json()["cases"], expected);
    }
    assert!(solve(&json.replace("-1", "1750")).err.contains("job.toml:3: the pressure"));
}

#[test]
fn standard_input_works_and_a_closed_pipe_is_quiet() {
    for (command, text) in [("solve", PLAIN), ("schedule", "width,height,thickness,pressure\n900,700,4,1")] {
        let mut child = Command::new(env!("CARGO_BIN_EXE_panewright"))
            .args([command, "-"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    }
}

#[test]
fn a_gmsh_mesh_keeps_the_accuracy_and_its_named_edges() {
    let mesh = |name: &str, edges: &str| {
        let file = format!("mesh = '{}/meshes/{name}'", env!("CARGO_MANIFEST_DIR"));
        solve(&changed(&[
            ("rectangle = { width = 1500, height = 1200 }", &file),
            ("= 6", "= 9.02"),
            ("= 1\n", "= 3\n"),
            ("\"all\"", edges),
        ]))
    };
    for name in ["holed-2.2.msh", "holed-4.1.msh"] {
        // The 3D solid of validation/jobs/hole.toml.
        assert_near(mesh(name, "'all'").number("/cases/0/stress/max"), 31.47, 0.025);
        assert_eq!(mesh(name, "['Sill', 'head']").json()["cases"], mesh(name, "[1, 'top']").json()["cases"]);
    }
}

#[test]
fn a_fixing_takes_over_a_hole_that_the_pane_has() {
    let fixing = "[[supports]]\nkind = 'fixing'\nat = [600, 500]\ndisc = 70\nbedding = 20\n";
    let drawn = ("[pane]", "[pane]\nholes = [{ at = [600, 500], diameter = 36 }]");
    let drilled = solve(&changed(&[("", fixing), ("", "hole = 36")]));
    for hole in ["", "hole = 36"] {
        let run = solve(&changed(&[drawn, ("", fixing), ("", hole)]));
        assert_eq!(run.number("/geometry/holes"), 1.0);
        assert_near(run.number("/cases/0/stress/max"), drilled.number("/cases/0/stress/max"), 0.005);
    }
    assert!(solve(&changed(&[drawn, ("", fixing), ("", "hole = 30")])).err.contains("has one of 36 mm"));
}

#[test]
fn a_preview_needs_no_supports_and_its_mesh_reads_back() {
    let folder = folder_with(format!(
        "layers = [{{ glass = 'annealed', thickness = 6 }}]\n{}",
        include_str!("../meshes/arch.toml")
    ));
    let run = run_in(folder.path(), &["preview", "job.toml", "--svg", "p.svg", "--msh", "p.msh"]);
    assert!(run.out.contains("Edge 3") && run.out.contains("(900, 1200) to (0, 1200)"), "{}{}", run.out, run.err);
    std::fs::create_dir(folder.path().join("sub")).unwrap();
    std::fs::write(
        folder.path().join("sub/again.toml"),
        changed(&[
            ("rectangle = { width = 1500, height = 1200 }", "mesh = '../p.msh'"),
            ("\"all\"", "['edge 2', 'edge 4']"),
        ]),
    )
    .unwrap();
    let again = run_in(folder.path(), &["solve", "sub/again.toml", "--json"]);
    assert_near(again.number("/geometry/area"), 900.0 * 1200.0 + std::f64::consts::PI * 450.0 * 225.0, 1e-6);
}

#[test]
fn the_first_job_and_result_of_format_1_still_open_whole() {
    let stored = include_str!("format-1/result.json");
    let results: panewright::Results = serde_json::from_str(stored).unwrap();
    let now = crate::common::run("check", include_str!("format-1/job.toml")).json();
    // Every stored field survives reading, and is still written. Values may improve, within the tolerance.
    fn keeps(old: &serde_json::Value, new: &serde_json::Value, exactly: bool) -> bool {
        match (old.as_object(), old.as_array()) {
            (Some(fields), _) => {
                fields.iter().all(|(key, value)| new.get(key).is_some_and(|new| keeps(value, new, exactly)))
            }
            (_, Some(items)) => items
                .iter()
                .enumerate()
                .take(if exactly { usize::MAX } else { 1 })
                .all(|(i, item)| keeps(item, &new[i], exactly)),
            _ => {
                if exactly {
                    old == new
                } else {
                    std::mem::discriminant(old) == std::mem::discriminant(new)
                }
            }
        }
    }
    let old = serde_json::from_str(stored).unwrap();
    assert!(keeps(&old, &serde_json::json!(results), true) && keeps(&old, &now, false));
    assert_near(now["design"]["resistance"].as_f64().unwrap(), results.design.unwrap().resistance.unwrap(), 0.02);
}
