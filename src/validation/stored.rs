//! The jobs of validation/jobs, which state their own answers and sources in comments.

use super::trial::Trial;

macro_rules! jobs {
    ($($name:literal)*) => { [$(($name, include_str!(concat!("../../validation/jobs/", $name, ".toml")))),*] };
}

pub(super) fn trials() -> Vec<Trial> {
    let jobs = jobs!(
        "annex-a" "circle-linear" "hole" "levy-clamped" "point-fixed" "skew-30" "trapezoid" "trapezoid-two-edges" "very-thin"
        "balustrade" "buckling" "clips" "curved" "laminate" "laminated-trapezoid" "lift-off" "patch-load" "unit-summer"
        "unit-wind" "vibration"
    );
    jobs.iter().map(|(name, job)| trial(name, job)).collect()
}

/// Reads `# Answers: source` and `#: path value tolerance%`.
fn trial(name: &str, job: &str) -> Trial {
    let source = job.lines().find_map(|line| line.strip_prefix("# Answer")?.split_once(": ")).map_or("", |line| line.1);
    let rules =
        job.lines().filter_map(|line| line.strip_prefix("#:")).map(|rule| rule.split_whitespace().collect::<Vec<_>>());
    let number = |text: &str| text.trim_end_matches('%').parse().unwrap_or(f64::NAN);
    rules.fold(Trial::new(name, source.trim_end_matches('.'), job), |trial, rule| match rule[..] {
        [path, value, tolerance] => trial.expect(path, number(value), number(tolerance)),
        _ => trial,
    })
}
