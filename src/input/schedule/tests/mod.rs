//! Schedules as offices make them. Each row is held to a one-line account of its pane.

mod round_trip;
mod text;
mod workbooks;

use super::*;
use crate::error::Key;
use crate::input::{damage, notation};
use crate::spec::Quantity;
use crate::units::{Measure, figures};

/// Each row as its name, its size in mm, its make-up and its winds in kPa, or as its fault. Then all the warnings.
fn read_with(bytes: impl AsRef<[u8]>, options: ScheduleOptions) -> Result<(Vec<String>, String), String> {
    let table = Table::of_bytes(bytes.as_ref(), options).map_err(|error| error.one_line())?;
    let mut warnings = table.warnings.clone();
    let mut account = |index: usize| {
        let (job, source) = table.job(index)?;
        warnings.extend(source.warnings);
        let value = |quantity: &Quantity, measure| quantity.value(measure, job.units, &Key::default()).unwrap();
        let sides = job.pane.rectangle.iter().flat_map(|pane| [&pane.width, &pane.height]).flatten();
        let sides: Vec<_> = sides.map(|side| figures(value(side, Measure::Length), 6)).collect();
        let winds = job.loads.iter().filter_map(|load| load.pressure.as_ref());
        let winds: Vec<_> = winds.map(|wind| figures(1e3 * value(wind, Measure::Pressure), 3)).collect();
        let make_up = notation::write(&job.layers, job.units);
        Ok(format!("{}: {}, {make_up}, {}", table.label(index).name, sides.join(" x "), winds.join(" ")))
    };
    let rows = (0..table.len()).map(|index| account(index).unwrap_or_else(|why: String| format!("error: {why}")));
    let rows = rows.collect();
    Ok((rows, warnings.iter().map(|warning| warning.message.as_str()).collect::<Vec<_>>().join("\n")))
}

#[track_caller]
fn rows(bytes: impl AsRef<[u8]>) -> Vec<String> {
    read_with(bytes, ScheduleOptions::default()).unwrap().0
}

#[track_caller]
fn warnings(bytes: impl AsRef<[u8]>) -> String {
    read_with(bytes, ScheduleOptions::default()).unwrap().1
}

#[track_caller]
fn refusal(bytes: impl AsRef<[u8]>) -> String {
    read_with(bytes, ScheduleOptions::default()).unwrap_err()
}

#[track_caller]
fn assert_has(text: &str, words: &str) {
    assert!(text.contains(words), "\"{words}\" is not in: {text}");
}

#[test]
fn damaged_schedules_never_panic() {
    let clean = include_bytes!("../../../../examples/schedule.csv");
    let mut jobs = 0;
    for seed in 0..1500 {
        if let Ok(schedule) = Table::parse(&damage(clean, seed), Path::new("examples"), ScheduleOptions::default()) {
            jobs += (0..schedule.len()).filter(|&i| schedule.job(i).is_ok()).count();
        }
    }
    assert!(jobs > 1000, "only {jobs} rows survived");
}
