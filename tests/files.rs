//! Jobs, drawings and schedules as people save them.

use std::io::Write;
use std::process::{Command, Stdio};

use calamine::Reader;

use crate::common::{PLAIN, Run, assert_near, changed, files, folder_with, run_in, solve};

const CLEAN: &str = "name,width,height,thickness,pressure\nA,1500,1200,5.6,1.8\nB,900,700.5,4,-1\n";

fn utf16(text: &str) -> Vec<u8> {
    "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect()
}

fn schedule(bytes: impl AsRef<[u8]>, flags: &[&str]) -> Run {
    run_in(folder_with(bytes).path(), &[&["schedule", "job.toml"], flags].concat())
}

fn column(run: &Run, name: &str) -> Vec<String> {
    let mut reader = csv::Reader::from_reader(run.out.as_bytes());
    let index =
        reader.headers().unwrap().iter().position(|header| header == name).unwrap_or_else(|| panic!("{}", run.err));
    reader.records().map(|record| record.unwrap()[index].to_owned()).collect()
}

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
    let json = r#"{ "$schema": "job.schema.json", "pane": { "rectangle": { "width": 1500, "height": "1.2 m" } }, "layers": [{ "glass": "tempered", "thickness": 6 }],
        "supports": [{ "edges": "all", "kind": "simple" }], "loads": [{ "name": "wind", "pressure": -1 }] }"#;
    let windows = [b"# 20 \xb0C\r\n", suction.replace('\n', "\r\n").as_bytes()].concat();
    for bytes in [format!("\u{feff}{suction}").into_bytes(), utf16(&suction), windows, typed.into_bytes(), json.into()]
    {
        assert_eq!(run_in(folder_with(bytes).path(), &["solve", "job.toml", "--json"]).json()["cases"], expected);
    }
    assert!(solve(&json.replace("-1", "1750")).err.contains("job.toml:2: the pressure"));
}

#[test]
fn standard_input_works_and_a_closed_pipe_is_quiet() {
    for (command, text) in [("solve", PLAIN), ("schedule", CLEAN)] {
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
fn a_schedule_gives_the_same_result_however_it_was_saved() {
    let clean = schedule(CLEAN, &[]);
    assert_near(
        column(&clean, "deflection_mm")[0].parse().unwrap(),
        solve(&changed(&[("= 6", "= 5.6"), ("= 1\n", "= 1.8\n")])).number("/cases/0/deflection/max"),
        1e-4,
    );
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet().write(0, 0, "Cover").unwrap();
    let sheet = book
        .add_worksheet()
        .write_row(2, 1, ["Name", "Width", "Height", "Thickness", "Pressure"])
        .unwrap()
        .write_column(3, 1, ["A", "B"])
        .unwrap();
    sheet.write_row_matrix(3, 2, [[1500.0, 1200.0, 5.6, 1.8], [900.0, 700.5, 4.0, -1.0]]).unwrap();
    for bytes in [
        utf16(&CLEAN.replace(',', "\t").replace('\n', "\r\n")),
        format!("\u{feff}Tower, east;;\n\n{}\n;;;;\n", CLEAN.replace(',', ";").replace('.', ",")).into_bytes(),
        " NAME , Width (m),height_cm,Thickness [mm],Wind (Pa),Notes\nA,1.5,120,5.6,\"1\u{a0}800\"\n\nB, 0.9 ,70.05,4 mm,−1000,x".into(),
        "name,width,height,thickness,pressure\n,m,mm,mm,Pa\nA,1.5,1200,5.6,\"1,800.0\"\nB,0.9,700.5,4,-1000".into(),
        book.save_to_buffer().unwrap(),
    ] {
        let run = schedule(bytes, &[]);
        assert_eq!((run.code, column(&run, "name"), column(&run, "stress_mpa")), (0, column(&clean, "name"), column(&clean, "stress_mpa")), "{}", run.out);
    }
}

#[test]
fn a_bad_row_gets_its_message_and_the_rest_go_on() {
    let text = "name,width,height,make-up,pressure\nA,\"1,500\",900,6,1\nB,900,900,6/16/6,1\nC,900,900,44.2,1\nD,900,900,6,1,5\nE,900,,6,1\nF,900,900,6,1500\nG,900,900,6,1\n";
    let run = schedule(text, &[]);
    assert_eq!((run.code, column(&run, "status").join(" ")), (2, "error ".repeat(6) + "ok"));
    for (message, words) in column(&run, "message").iter().zip([
        "could be 1500 or 1.500",
        "interlayer or a cavity",
        "designation",
        "more cells",
        "height is missing",
        "pascals",
    ]) {
        assert!(message.contains(words), "{message}");
    }
    assert_eq!(column(&schedule(text, &["--decimal", "point"]), "status")[0], "ok");
    assert!(schedule(CLEAN.replace("pressure", "presure"), &[]).err.contains("did you mean `pressure`"));
}

#[test]
fn trade_notation_means_the_same_as_layers() {
    let run = schedule("width,height,make-up,pressure\n1500,1200,6/1.52PVB/6+16+8,1\n", &[]);
    let layers = "nominal = 6\n[[layers]]\ninterlayer = 'pvb'\nthickness = 1.52\n[[layers]]\nglass = 'annealed'\nnominal = 6\n[[layers]]\ncavity = 16\n[[layers]]\nglass = 'annealed'\nnominal = 8";
    assert_near(
        column(&run, "stress_mpa")[0].parse().unwrap(),
        solve(&changed(&[("thickness = 6", layers)])).number("/cases/0/stress/max"),
        1e-4,
    );
}

#[test]
fn names_become_neither_formulas_nor_paths() {
    let folder = folder_with("name,width,height,nominal,pressure\n=1+1,900,900,6,1\n../../up,900,900,6,1\n");
    let run = run_in(
        folder.path(),
        &["schedule", "job.toml", "--reports", "out", "--xlsx", "out.xlsx", "--run", "size", "--standard", "drs-397-4"],
    );
    assert_eq!((column(&run, "name")[0].as_str(), column(&run, "nominal_mm")[1].as_str()), ("'=1+1", "4"));
    assert_eq!(files(&folder.path().join("out")), ["0002-_1_1.html", "0003-______up.html"]);
    let mut book: calamine::Xlsx<_> = calamine::open_workbook(folder.path().join("out.xlsx")).unwrap();
    assert!(
        book.worksheet_formula("Results").unwrap().is_empty()
            && book.worksheet_range("Results").unwrap()[(1, 0)] == "=1+1"
    );
}

#[test]
fn shares_cover_the_example_schedule_once() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let shares = ["1/2", "2/2"].map(|share| run_in(root, &["schedule", "examples/schedule.csv", "--share", share]));
    assert_eq!(
        shares.each_ref().map(|run| (run.code, column(run, "row").join(" "))),
        [(0, "2 4 6".into()), (0, "3 5 7".into())]
    );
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
