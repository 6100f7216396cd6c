//! Helpers of the command-line tests.

pub mod panes;

use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// A pane that most tests change in one place.
pub const PLAIN: &str = r#"[pane]
rectangle = { width = 1500, height = 1200 }

[[layers]]
glass = "annealed"
thickness = 6

[[supports]]
edges = "all"
kind = "simple"

[[loads]]
name = "wind"
pressure = 1
"#;

/// [`PLAIN`] with each text replaced. An empty text stands for the end of the job.
pub fn changed(changes: &[(&str, &str)]) -> String {
    changes.iter().fold(PLAIN.into(), |job, (old, new)| {
        assert!(job.contains(old), "{old} is not in the job");
        if old.is_empty() { job + new } else { job.replacen(old, new, 1) }
    })
}

pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("exit {}: {}", self.code, self.err))
    }

    pub fn number(&self, pointer: &str) -> f64 {
        self.json().pointer(pointer).and_then(Value::as_f64).unwrap_or_else(|| panic!("no {pointer} in {}", self.out))
    }
}

pub fn run_in(folder: &Path, args: &[&str]) -> Run {
    let output = Command::new(env!("CARGO_BIN_EXE_panewright")).args(args).current_dir(folder).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code().expect("killed by a signal"), out: text(output.stdout), err: text(output.stderr) }
}

/// A new folder that holds `job.toml`.
pub fn folder_with(job: impl AsRef<[u8]>) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("job.toml"), job).unwrap();
    folder
}

pub fn run(command: &str, job: &str) -> Run {
    run_in(folder_with(job).path(), &[command, "job.toml", "--json"])
}

pub fn solve(job: &str) -> Run {
    run("solve", job)
}

pub fn files(folder: &Path) -> Vec<String> {
    let mut names: Vec<_> =
        folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[track_caller]
pub fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!((value / expected - 1.0).abs() <= tolerance, "{value} is not within {tolerance} of {expected}");
}

pub fn utf16(text: &str) -> Vec<u8> {
    "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect()
}
