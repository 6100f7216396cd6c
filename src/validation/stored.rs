//! The jobs of validation/jobs, which state their own answers and sources in comments.

use super::trial::Trial;
use crate::api::Job;

macro_rules! jobs {
    ($($name:literal)*) => { [$(($name, include_str!(concat!("../../validation/jobs/", $name, ".toml")))),*] };
}

pub(super) fn trials() -> Vec<Trial> {
    let jobs = jobs!(
        "annex-a" "circle-linear" "hole" "levy-clamped" "point-fixed" "skew-30" "trapezoid" "trapezoid-two-edges"
        "very-thin" "balustrade" "buckling" "clips" "curved" "laminate" "laminated-trapezoid" "lift-off" "patch-load"
        "unit-summer" "unit-wind" "vibration" "breakage" "cab-19-fails" "cab-size" "e1300" "bis-example-1"
        "bis-example-2" "drs-annex-b" "hk-trapezoid" "nzs-example-1"
        "fixing-cone-laminate" "fixing-cone-pressure" "fixing-cone-suction" "fixing-corner-patches"
        "fixing-edge-clamps" "fixing-moment" "fixing-moment-laminate" "fixing-narrow-hole" "fixing-narrow-lug"
        "fixing-near-edge" "fixing-soft-laminate" "fixing-stand-off" "fixing-stiff-laminate"
        "fixing-stiff-laminate-suction" "fixing-stiff-pad" "fixing-wide-hole" "fixing-wide-lug"
        "bent-arch" "bent-cold" "bent-cone" "bent-fixed" "bent-half-circle" "bent-laminate" "bent-quarter-circle"
        "bent-unit-summer"
    );
    jobs.iter().map(|(name, job)| trial(name, job)).collect()
}

/// Reads `# Answers: source` and `#: path value tolerance%`.
fn trial(name: &str, job: &str) -> Trial {
    let source = job.lines().find_map(|line| line.strip_prefix("# Answer")?.split_once(": ")).map(|line| line.1);
    let source = source.or(job.lines().next()).unwrap_or_default().trim_start_matches("# ").trim_end_matches('.');
    let rules: Vec<Vec<_>> =
        job.lines().filter_map(|line| line.strip_prefix("#:")).map(|rule| rule.split_whitespace().collect()).collect();
    let number =
        |text: &str| text.trim_end_matches('%').parse().or(text.parse::<bool>().map(f64::from)).unwrap_or(f64::NAN);
    let command = match rules.first().map(Vec::as_slice) {
        Some(["run", "check"]) => Job::check,
        Some(["run", "size"]) => Job::size,
        _ => Job::solve,
    };
    rules.iter().fold(Trial::run(name, source, command, job), |trial, rule| match rule[..] {
        ["run", _] => trial,
        [path, value] => trial.expect(path, number(value), 0.0),
        [path, value, tolerance] => trial.expect(path, number(value), number(tolerance)),
        _ => trial.expect("a malformed rule", 0.0, 0.0),
    })
}
