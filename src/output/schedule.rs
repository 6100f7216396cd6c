//! The results of a schedule, as CSV and xlsx. No text of the user's becomes a formula or a path.

use std::path::Path;

use rust_xlsxwriter::{Format, Workbook, XlsxError};

use crate::error::Error;
use crate::results::record::Results;
use crate::units::figures;

const COLUMNS: [&str; 11] = [
    "name",
    "status",
    "deflection_mm",
    "stress_mpa",
    "stress_error",
    "utilisation",
    "resistance_kpa",
    "nominal_mm",
    "row",
    "report",
    "message",
];
/// The word for each exit status.
const STATUSES: [&str; 4] = ["ok", "fails", "error", "no answer"];

#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    /// The row's own exit status.
    pub code: u8,
    name: String,
    line: usize,
    /// For the five columns after the status.
    numbers: [Option<f64>; 5],
    nominal: String,
    report: String,
    message: String,
}

enum Cell {
    Text(String),
    Number(Option<f64>),
}

impl Outcome {
    /// From a row's results, or from the exit status and message of its error.
    pub fn new(name: &str, line: usize, results: Result<&Results, &(u8, String)>) -> Self {
        let empty = Self {
            code: 0,
            name: name.into(),
            line,
            numbers: [None; 5],
            nominal: String::new(),
            report: String::new(),
            message: String::new(),
        };
        let results = match results {
            Ok(results) => results,
            Err((code, message)) => return Self { code: *code, message: message.clone(), ..empty },
        };
        let (design, peaks) = (results.design.as_ref(), Some(&results.envelope).filter(|_| !results.cases.is_empty()));
        let remarks: Vec<_> =
            design.map(|design| &design.statement).into_iter().chain(&results.warnings).map(String::as_str).collect();
        Self {
            code: u8::from(design.is_some_and(|design| !design.passes)),
            numbers: [
                peaks.map(|p| p.deflection.max),
                peaks.map(|p| p.stress.max),
                peaks.map(|p| p.stress.error),
                design.and_then(|d| d.utilisation),
                design.and_then(|d| d.resistance),
            ],
            nominal: design
                .map(|design| design.nominal.iter().map(f64::to_string).collect::<Vec<_>>().join(" + "))
                .unwrap_or_default(),
            message: remarks.join(" "),
            ..empty
        }
    }

    pub fn add_report(&mut self, written: Result<String, (u8, String)>) {
        match written {
            Ok(name) => self.report = name,
            Err((code, message)) => {
                (self.code, self.message) = (self.code.max(code), format!("{message} {}", self.message))
            }
        }
    }

    fn cells(&self) -> impl Iterator<Item = Cell> {
        let text = |text: &str| Cell::Text(text.replace(char::is_control, " ").chars().take(8000).collect());
        let start = [text(&self.name), text(STATUSES[usize::from(self.code)])]
            .into_iter()
            .chain(self.numbers.map(Cell::Number));
        start.chain([
            text(&self.nominal),
            Cell::Number(Some(self.line as f64)),
            text(&self.report),
            text(&self.message),
        ])
    }
}

fn csv_line(cells: impl Iterator<Item = String>) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let bytes = writer.write_record(cells).ok().and_then(|()| writer.into_inner().ok());
    String::from_utf8_lossy(&bytes.unwrap_or_default()).into()
}

pub(crate) fn csv_header() -> String {
    csv_line(COLUMNS.into_iter().map(String::from))
}

pub(crate) fn csv_row(outcome: &Outcome) -> String {
    // A spreadsheet that parts cells at semicolons would start one after each of those too.
    let inert = |part: &str| {
        if part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']) {
            format!("'{part}")
        } else {
            part.into()
        }
    };
    csv_line(outcome.cells().map(|cell| match cell {
        Cell::Text(text) => text.split(';').map(inert).collect::<Vec<_>>().join(";"),
        Cell::Number(number) => number.map_or(String::new(), |number| figures(number, 5)),
    }))
}

pub(crate) fn write_xlsx(outcomes: &[Outcome], path: &Path) -> Result<(), Error> {
    let encode = || -> Result<Vec<u8>, XlsxError> {
        let mut book = Workbook::new();
        let sheet = book
            .add_worksheet()
            .set_name("Results")?
            .write_row_with_format(0, 0, COLUMNS, &Format::new().set_bold())?
            .set_freeze_panes(1, 1)?;
        for (row, outcome) in (1..).zip(outcomes) {
            for (column, cell) in (0..).zip(outcome.cells()) {
                match cell {
                    Cell::Text(text) => sheet.write_string(row, column, text)?,
                    Cell::Number(Some(number)) => sheet.write_number(row, column, number)?,
                    Cell::Number(None) => continue,
                };
            }
        }
        sheet.set_column_range_width(0, 9, 15)?;
        book.save_to_buffer()
    };
    super::file::write(
        path,
        &encode().map_err(|e| Error::Write { path: path.into(), source: std::io::Error::other(e) })?,
    )
}

/// The name of a row's report. The row's number keeps it unique, and from being a name that Windows reserves.
pub(crate) fn file_name(line: usize, name: &str) -> String {
    let safe: String = name.chars().take(50).map(|c| if c.is_alphanumeric() || c == '-' { c } else { '_' }).collect();
    format!("{line:04}-{safe}.html")
}
