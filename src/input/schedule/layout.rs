//! Sorts the rows of a schedule into titles, headers, sections, totals and panes.

use super::bearing::{is_general, tells_of_bend, tells_of_load, tells_of_supports, turns_sizes};
use super::cells::has_decimal_comma;
use super::columns::{Column, FOREIGN_UNITS, heading, size_of, words};
use super::header::Header;
use super::headings::{Alias, Found, KEEP, header_at};
use super::table::{Cell, MAX_PANES, MAX_TITLES, Merge, Row, Trouble, too_large};
use crate::error::suggest;
use crate::spelling::word;
use crate::units::Measure;
use crate::warning::{Code, Warning};

const DITTOS: [&str; 13] =
    ["-do-", "\"", "''", "\"\"", "〃", ",,", "do", "do.", "ditto", "same", "as-above", "same-as-above", "dto."];
const TOTALS: [&str; 8] = ["total", "totals", "subtotal", "sub", "grand", "sum", "summe", "gesamt"];
const NOTES: [&str; 7] = ["note", "notes", "prepared", "checked", "approved", "revision", "page"];
/// A warning lists no more rows than this.
const LISTED: usize = 12;

#[derive(Default)]
pub(super) struct Layout {
    pub headers: Vec<Header>,
    /// The row of each pane, and the index of its header.
    pub panes: Vec<(Row, usize)>,
}

fn first_header(rows: &[Row], aliases: &[Alias]) -> Option<Found> {
    (0..rows.len().min(MAX_TITLES)).find_map(|at| header_at(rows, at, 0, aliases))
}

pub(super) fn has_header(rows: &[Row], aliases: &[Alias]) -> bool {
    first_header(rows, aliases).is_some()
}

pub(super) fn is_total(text: &str) -> bool {
    words(text).iter().any(|word| TOTALS.contains(&word.as_str()))
}

impl Layout {
    /// `delimiter` is that of a text file.
    pub fn new(
        mut rows: Vec<Row>,
        delimiter: Option<char>,
        aliases: &[Alias],
        warnings: &mut Vec<Warning>,
    ) -> Result<Self, Trouble> {
        let tables = find_headers(&rows, aliases)?;
        let (mut layout, mut skipped) = (Self::default(), Vec::new());
        let titles = rows[..tables[0].rows.start].to_vec();
        for (i, found) in tables.iter().enumerate() {
            let end = tables.get(i + 1).map_or(rows.len(), |next| next.rows.start);
            let line = rows[found.rows.start].line;
            let mut header = Header::new(&found.headings, line, &rows[found.rows.end..end], aliases)?;
            header.mentions.extend(layout.units_left_out_by(&header, line));
            layout.headers.push(header);
            for row in rows[found.rows.end..end].iter_mut().map(std::mem::take) {
                skipped.extend(layout.add(row));
            }
        }
        if layout.panes.is_empty() {
            return Err((None, "the schedule has a header but no panes".into(), "add one row for each pane".into()));
        } else if layout.panes.len() > MAX_PANES {
            return Err(too_large());
        }
        let mentions: Vec<_> = titles.iter().chain(&skipped).flat_map(units_in).collect();
        let unused: Vec<_> = titles.iter().chain(&skipped).collect();
        let is_telling =
            |row: &&&Row| tells_of_supports(&row.words()) || turns_sizes(&row.words()) || tells_of_bend(&row.words());
        let notes: Vec<_> = unused
            .iter()
            .filter(is_telling)
            .take(MAX_TITLES)
            .map(|row| (layout.reach(row, &skipped), row.words()))
            .collect();
        let commas_seen = delimiter == Some(';') || layout.has_decimal_commas();
        for header in &mut layout.headers {
            (header.commas_part, header.commas_seen) = (delimiter == Some(','), commas_seen);
            header.mentions.extend(mentions.iter().cloned());
            header.notes.clone_from(&notes);
        }
        let (loads, unused): (Vec<_>, Vec<_>) = unused.into_iter().partition(|row| tells_of_load(&row.words()));
        warnings.extend(list("These notes give loads, which are not applied", &loads));
        warnings.extend(list("These rows are taken as titles, sections, totals or notes, and have no effect", &unused));
        Ok(layout)
    }

    /// The lines that a note holds for: all of them if it may, and otherwise the panes down to the next section.
    fn reach(&self, note: &Row, skipped: &[Row]) -> std::ops::Range<usize> {
        if is_general(&note.words()) || turns_sizes(&note.words()) {
            return 0..usize::MAX;
        }
        // A title, or a note under the table.
        let otherwise = if tells_of_bend(&note.words()) { 0..usize::MAX } else { 0..0 };
        let is_section = skipped.iter().any(|row| row.line == note.line);
        let first = self.panes.iter().map(|(row, _)| row.line).find(|&line| line > note.line).filter(|_| is_section);
        first.map_or(otherwise, |first| {
            first..skipped.iter().map(|row| row.line).find(|&line| line > first).unwrap_or(usize::MAX)
        })
    }

    /// Returns the row if it is no pane.
    fn add(&mut self, mut row: Row) -> Option<Row> {
        let index = self.headers.len() - 1;
        let header = &self.headers[index];
        if let Some(restated) = header.with_units_of(&row) {
            self.headers.push(restated);
            return None;
        }
        let last_name = self.panes.last().and_then(|(last, _)| header.cell(last, Column::Name));
        if !is_pane(&row, header, last_name.is_some_and(|(name, _)| name.starts_with_number())) {
            return Some(row);
        }
        if let Some((above, _)) = self.panes.last().filter(|(_, own)| *own == index) {
            for (cell, upper) in row.cells.iter_mut().zip(&above.cells).filter(|(_, upper)| !upper.text.is_empty()) {
                if cell.text.len() <= 13
                    && [word(&cell.text), cell.text.to_lowercase()].iter().any(|text| DITTOS.contains(&text.as_str()))
                {
                    *cell = Cell { merge: cell.merge, ..upper.clone() };
                }
            }
        }
        self.panes.push((row, index));
        None
    }

    /// The units that the last header gave to columns for which the next gives none.
    fn units_left_out_by(&self, next: &Header, line: usize) -> Vec<(Measure, String, usize)> {
        let Some(last) = self.headers.last() else { return Vec::new() };
        let dropped = last.units().filter(|(column, _)| next.units().all(|own| own.0 != *column));
        let own = dropped.filter_map(|(column, unit)| Some((column.measure()?, unit.into(), line)));
        own.chain(last.mentions.iter().cloned()).collect()
    }

    fn has_decimal_commas(&self) -> bool {
        let mut values = self.panes.iter().flat_map(|(row, header)| self.headers[*header].values(row));
        values.any(|(column, cell)| column.measure().is_some() && has_decimal_comma(&cell.text))
    }
}

fn find_headers(rows: &[Row], aliases: &[Alias]) -> Result<Vec<Found>, Trouble> {
    let names: Vec<_> = super::columns::COLUMNS.iter().map(|column| column.2[0]).chain([KEEP]).collect();
    if let Some((_, meant)) = aliases.iter().find(|(_, meant)| word(meant) != KEEP && heading(meant).is_none()) {
        return Err((
            None,
            format!("--column names \"{meant}\", which is no column, or has a unit that is not known for it"),
            suggest(meant, &names),
        ));
    }
    let cure =
        "head the columns name, width, height, thickness and pressure, or map yours as in --column \"Breite=width\"";
    let first = first_header(rows, aliases).ok_or_else(|| (None, "no row names the columns".into(), cure.into()))?;
    let (mut at, mut tables) = (first.rows.end, vec![first]);
    while at < rows.len() {
        let is_wordy = rows[at].cells.iter().filter(|cell| cell.starts_with_number()).count() < 2;
        let start = tables.last().map_or(0, |last| last.rows.end);
        let found = is_wordy.then(|| header_at(rows, at, start, aliases)).flatten();
        at = found.as_ref().map_or(at + 1, |found| found.rows.end);
        tables.extend(found);
    }
    let headings = || tables.iter().flat_map(|found| &found.headings);
    match aliases.iter().find(|alias| !headings().any(|heading| heading.is_named_by(alias))) {
        Some((own, _)) => {
            let known: Vec<_> = headings().map(|heading| heading.text()).collect();
            Err((None, format!("--column names \"{own}\", which heads no column"), suggest(own, &known)))
        }
        None => Ok(tables),
    }
}

/// In doubt a row is a pane, since one that lacks its sizes then gets an error.
fn is_pane(row: &Row, header: &Header, are_marks_numbers: bool) -> bool {
    let own: Vec<_> = row.own().filter(|(_, cell)| !cell.is_blank()).collect();
    let Some(&(position, first)) = own.first() else { return false };
    let has = |column: Column| header.cell(row, column).is_some_and(|(cell, _)| cell.merge != Merge::FromLeft);
    let is_spread = row.cells.get(position + 1).is_some_and(|next| next.merge == Merge::FromLeft);
    let is_mark = header.position(Column::Name) == Some(position) && first.text.split(' ').count() <= 1;
    let is_numbering =
        |text: &str| text.len() <= 4 && text.chars().all(|sign| sign.is_ascii_digit() || ".()".contains(sign));
    let text = row.words();
    let (number, prose) = text.split_once(' ').unwrap_or_default();
    let is_sentence = prose.split(' ').filter(|word| word.chars().all(char::is_alphabetic)).count() >= 3;
    if own.len() <= if are_marks_numbers { 1 } else { 2 } && is_numbering(number) && is_sentence && !has(Column::Job) {
        return false;
    } else if own.len() == 1 && !first.starts_with_number() {
        let is_shared = header.values(row).any(|(_, cell)| cell.merge == Merge::FromAbove);
        let is_job = header.position(Column::Job) == Some(position);
        return !is_spread && (is_job || is_shared || (is_mark && first.text.contains(char::is_numeric)));
    }
    let sized = [Column::Thickness, Column::Nominal, Column::Makeup, Column::Glass, Column::Job];
    let is_label = |cell: &Cell| is_total(&cell.text);
    let has_glass = sized
        .into_iter()
        .any(|column| has(column) && !header.cell(row, column).is_some_and(|(cell, _)| is_label(cell)));
    let is_sum = !has_glass && own.iter().any(|(_, cell)| is_label(cell));
    let has_figures = header.values(row).any(|(_, cell)| cell.starts_with_number() && cell.merge == Merge::Own);
    let is_note =
        first.text.ends_with(':') || words(&first.text).first().is_some_and(|word| NOTES.contains(&word.as_str()));
    let is_empty = !has(Column::Name) && header.values(row).next().is_none();
    !(is_sum || is_empty || (is_note && !has_figures && !has(Column::Job)) || (own.len() == 1 && is_spread))
}

/// The units of length and pressure that a note names on their own, as in `Sizes in cm`, and not after a number.
fn units_in(row: &Row) -> Vec<(Measure, String, usize)> {
    let words = words(&row.words());
    let is_of_levels = |i: usize| words[i.saturating_sub(3)..i].iter().any(|word| word == "levels");
    let stands_alone = |i: usize| i > 0 && !words[i - 1].ends_with(char::is_numeric) && !is_of_levels(i);
    // `in` and `m` are also a word and a letter.
    let is_clear = |i: usize| match words[i].as_str() {
        "in" => words[i - 1] == "in" || row.words().to_lowercase().contains("(in"),
        "m" => words[i - 1] == "in" || row.words().contains("(m)"),
        "bar" | "foot" | "ft" => words[i - 1] == "in",
        _ => true,
    };
    let found = (0..words.len()).filter(|&i| stands_alone(i) && is_clear(i)).filter_map(|i| {
        let measure =
            [Measure::Length, Measure::Pressure].into_iter().find(|&measure| size_of(&words[i], measure).is_some())?;
        // Those are the units of stress.
        (size_of(&words[i], Measure::Pressure).unwrap_or(0.0) < 1.0).then(|| (measure, words[i].clone(), row.line))
    });
    let is_area = |word: &String| ["m2", "m²", "sq", "ft2", "ft²"].contains(&word.as_str());
    let per_area = words.windows(2).filter(|pair| FOREIGN_UNITS.contains(&pair[0].as_str()) && is_area(&pair[1]));
    let foreign = per_area.map(|pair| (Measure::Pressure, pair.join("/"), row.line));
    let imperial = [(Measure::Length, "inches"), (Measure::Pressure, "psf")]
        .into_iter()
        .filter(|_| words.iter().any(|word| word == "imperial"));
    found.chain(foreign).chain(imperial.map(|(measure, unit)| (measure, unit.into(), row.line))).collect()
}

/// A warning that names rows.
pub(super) fn list(what: &str, rows: &[&Row]) -> Option<Warning> {
    let name = |row: &&Row| format!("{} (\"{}\")", row.line, row.words().chars().take(300).collect::<String>());
    let more = rows
        .get(LISTED..)
        .filter(|more| !more.is_empty())
        .map_or(String::new(), |more| format!(", and {} more", more.len()));
    let names = rows.iter().take(LISTED).map(name).collect::<Vec<_>>().join(", ");
    (!rows.is_empty()).then(|| Code::ScheduleLayout.warning(format!("{what}: {names}{more}.")))
}
