//! A pane schedule: a table in which each row becomes a job.

mod bearing;
mod cells;
mod columns;
mod delimited;
mod glass;
mod header;
mod headings;
mod layout;
mod options;
mod overlay;
mod reader;
mod row;
mod shape;
mod table;
#[cfg(test)]
mod tests;
mod wind;
mod workbook;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

pub use cells::Decimal;
pub use options::ScheduleOptions;

use super::text::{GUESSED_ENCODING, decode, file_of};
use super::{Source, drawing};
use crate::error::InputError;
use crate::spec::JobSpec;
use crate::warning::{Code, Warning};
use columns::Column;
use layout::Layout;
use table::{Row, Trouble};

pub(crate) struct Table {
    pub warnings: Vec<Warning>,
    /// The headings of the columns that are passed through to the result.
    pub others: Vec<String>,
    layout: Layout,
    file: Option<PathBuf>,
    folder: PathBuf,
    options: ScheduleOptions,
}

/// What a result repeats of its row.
#[derive(Clone, Default)]
pub(crate) struct Label {
    /// Its row in the file, counted from 1.
    pub line: usize,
    pub name: String,
    /// The heading and the cell of each column that is passed through.
    pub others: Vec<(String, String)>,
}

fn error(file: &str, (line, cause, cure): Trouble) -> InputError {
    InputError { line, ..InputError::new(file, cause, cure) }
}

impl Table {
    pub fn read(path: &Path, options: ScheduleOptions) -> Result<Self, InputError> {
        let bytes =
            super::text::read_argument(path, table::MAX_SIZE).map_err(|cause| (None, cause, "check the path".into()));
        let read = bytes.and_then(|bytes| Self::parse(&bytes, path.parent().unwrap_or(Path::new("")), options));
        read.map(|table| Self { file: file_of(path), ..table })
            .map_err(|trouble| error(&path.display().to_string(), trouble))
    }

    /// The jobs that its rows name are relative to the current folder.
    pub fn of_bytes(bytes: &[u8], options: ScheduleOptions) -> Result<Self, InputError> {
        if bytes.len() > table::MAX_SIZE {
            let cause = format!("the schedule is over the limit of {} MiB", table::MAX_SIZE >> 20);
            return Err(InputError::new("schedule", cause, "split it"));
        }
        Self::parse(bytes, Path::new(""), options).map_err(|trouble| error("schedule", trouble))
    }

    fn parse(bytes: &[u8], folder: &Path, options: ScheduleOptions) -> Result<Self, Trouble> {
        let mut warnings = Vec::new();
        let (rows, delimiter) = rows_of(bytes, &options, &mut warnings)?;
        let mut layout = Layout::new(rows, delimiter, &options.columns, &mut warnings)?;
        let mut others = Vec::new();
        for header in &mut layout.headers {
            header.number_twins();
            for (_, heading) in &header.others {
                others.extend((!others.contains(heading)).then(|| heading.clone()));
            }
        }
        warnings.extend((!others.is_empty()).then(|| {
            let text = format!("These columns have no effect, and are passed to the result: {}.", others.join(", "));
            Code::ScheduleLayout.warning(text)
        }));
        Ok(Self { warnings, others, layout, file: None, folder: folder.into(), options })
    }

    pub fn len(&self) -> usize {
        self.layout.panes.len()
    }

    fn reader(&self, index: usize) -> reader::Reader<'_> {
        let (row, header) = &self.layout.panes[index];
        reader::Reader { row, header: &self.layout.headers[*header], options: &self.options }
    }

    pub fn label(&self, index: usize) -> Label {
        let reader @ reader::Reader { row, header, .. } = self.reader(index);
        let cell = |heading: &String| {
            let found = header.others.iter().find(|other| other.1 == *heading);
            (heading.clone(), found.map_or("", |other| row.text(other.0)).into())
        };
        let name = reader.text(Column::Name).map_or_else(|| format!("row {}", row.line), String::from);
        Label { line: row.line, name, others: self.others.iter().map(cell).collect() }
    }

    /// The job of a pane, or what is wrong with its row.
    pub fn job(&self, index: usize) -> Result<(JobSpec, Source), String> {
        row::job(&self.reader(index), &self.folder)
    }

    /// The schedule's own file, the jobs that its rows name, and their drawings.
    pub fn files(&self) -> Vec<PathBuf> {
        let jobs: BTreeSet<_> =
            (0..self.len()).filter_map(|index| row::job_file(&self.reader(index), &self.folder)).collect();
        let drawing_of = |job: &PathBuf| {
            let Ok(source) = Source::read(job) else { return Vec::new() };
            match source.decode() {
                Ok(spec) => spec.pane.file().map(|file| drawing::path(file, &source.folder)).into_iter().collect(),
                // In a job that cannot be read, any text may name its drawing.
                Err(_) => {
                    source.text.split(['"', '\'']).map(|text| source.folder.join(text.replace('\\', "/"))).collect()
                }
            }
        };
        let drawings: Vec<_> = jobs.iter().flat_map(drawing_of).filter(|path| path.is_file()).collect();
        jobs.iter().chain(&drawings).filter_map(|path| path.canonicalize().ok()).chain(self.file.clone()).collect()
    }
}

/// The rows that are not empty, and what parts the cells of a text file.
fn rows_of(
    bytes: &[u8],
    options: &ScheduleOptions,
    warnings: &mut Vec<Warning>,
) -> Result<(Vec<Row>, Option<char>), Trouble> {
    let has_header = |rows: &[Row]| layout::has_header(rows, &options.columns);
    if workbook::is_workbook(bytes) {
        return Ok((workbook::read(bytes, options.sheet.as_deref(), &has_header, warnings)?, None));
    } else if options.sheet.is_some() {
        return Err((None, "a CSV file has no sheets".into(), "leave out --sheet".into()));
    }
    let (text, guessed) = decode(bytes, None);
    warnings.extend(guessed.then(|| Code::FileEncoding.warning(GUESSED_ENCODING)));
    let (rows, delimiter) = delimited::read(&text, &has_header)?;
    let is_open = |row: &&Row| {
        row.has_loose_quote && row.cells.iter().any(|cell| cell.text.starts_with('"') && cell.text.len() > 1)
    };
    let open: Vec<_> = rows.iter().filter(is_open).collect();
    warnings.extend(layout::list("In these rows a quotation mark is never closed, and is taken as text", &open));
    Ok((rows, Some(delimiter)))
}
