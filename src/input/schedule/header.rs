//! The header of a table: which column holds what, and in which unit.

use super::bearing::{is_unit, looks_weighty};
use super::columns::{COLUMNS, Column, LESSER_NAMES, heading, size_of, words};
use super::headings::{Alias, Heading, KEEP, Meaning};
use super::table::{Cell, Kind, Row, Trouble};
use crate::error::suggest;
use crate::spelling::word;
use crate::units::Measure;

/// What a cell says of a hole or a shape that is not there.
const NOTHING: [&str; 10] = ["no", "none", "n", "n/a", "na", "0", "nil", "rect", "rectangle", "rectangular"];

/// They give the glass if no other heading does.
const LESSER_GLASS: [&str; 6] =
    ["glazing", "glazing-type", "glass-configuration", "configuration", "specification", "description"];
const GLASS: [Column; 5] = [Column::Glass, Column::Makeup, Column::Thickness, Column::Nominal, Column::Job];

#[derive(Clone, Default)]
pub(super) struct Header {
    /// Each column with its position and unit.
    columns: Vec<(Column, usize, Option<String>)>,
    /// The position and heading of each column that is passed through to the result.
    pub others: Vec<(usize, String)>,
    /// The positions of those that the user has said to have no bearing.
    kept: Vec<usize>,
    /// The number of columns that have a heading, and of all the cells of its rows.
    width: usize,
    length: usize,
    /// Whether the file shows signs of decimal commas.
    pub commas_seen: bool,
    /// Whether commas part its cells.
    pub commas_part: bool,
    /// The units that titles, notes and earlier headers name, each with its line.
    pub mentions: Vec<(Measure, String, usize)>,
    /// The titles and notes that tell of supports, of a bend or of the order of sizes, each with the lines that it holds for.
    pub notes: Vec<(std::ops::Range<usize>, String)>,
}

impl Header {
    /// `rows` are those under it. They show whether a column with an unknown heading matters.
    pub fn new(headings: &[Heading], line: usize, rows: &[Row], aliases: &[Alias]) -> Result<Self, Trouble> {
        let width = headings.iter().rposition(|heading| !heading.text().is_empty()).map_or(0, |last| last + 1);
        let mut header = Self { width, length: headings.len(), ..Self::default() };
        let mut unknown = Vec::new();
        for (position, heading) in headings[..width].iter().enumerate() {
            match heading.meaning(aliases) {
                Meaning::Known(column, unit) => match header.find(column) {
                    None => header.columns.push((column, position, unit)),
                    Some(_) if column == Column::Makeup && aliases.iter().any(|alias| heading.is_named_by(alias)) => {
                        header.columns.push((column, position, None));
                    }
                    Some(_) if column == Column::Name => header.others.push((position, heading.text())),
                    Some(&(_, first, _)) => {
                        let (first, second) = (headings[first].text(), heading.text());
                        let cause = format!("two columns give the {}: \"{first}\" and \"{second}\"", column.name());
                        return Err((
                            Some(line),
                            cause,
                            format!(
                                "put the whole value in one, or if the other has no bearing, give --column \"{second}={KEEP}\""
                            ),
                        ));
                    }
                },
                Meaning::Kept => {
                    header.kept.push(position);
                    header.others.push((position, heading.text()));
                }
                Meaning::Unknown if aliases.iter().any(|alias| heading.is_named_by(alias)) => {
                    let cause = format!("the unit of the column \"{}\" is not known", heading.text());
                    return Err((
                        Some(line),
                        cause,
                        "give it in --column, as in \"…=width (cm)\", or convert the numbers".into(),
                    ));
                }
                Meaning::Unknown => unknown.push((position, heading.text())),
            }
        }
        for (position, text) in unknown {
            let cells: Vec<_> =
                rows.iter().filter_map(|row| row.cells.get(position)).filter(|cell| !cell.is_blank()).collect();
            header.check_unknown(position, &text, &cells).map_err(|(cause, cure)| (Some(line), cause, cure))?;
            let is_name = words(&text)
                .iter()
                .rfind(|word| *word != "no")
                .is_some_and(|word| LESSER_NAMES.contains(&word.as_str()));
            if is_name && header.find(Column::Name).is_none() && words(&text).len() <= 2 {
                header.columns.push((Column::Name, position, None));
            } else if LESSER_GLASS.contains(&word(&text).as_str())
                && GLASS.iter().all(|&column| header.find(column).is_none())
            {
                header.columns.push((Column::Glass, position, None));
            } else if !text.is_empty() {
                header.others.push((position, text));
            } else if !cells.is_empty() {
                header.others.push((position, format!("column {}", position + 1)));
            }
        }
        header.columns.sort_by_key(|column| column.1);
        header.others.sort();
        Ok(header)
    }

    /// An unknown column is passed through, unless it may bear on the pane.
    fn check_unknown(&self, position: usize, text: &str, cells: &[&Cell]) -> Result<(), (String, String)> {
        let has_numbers = cells.iter().any(|cell| cell.starts_with_number() && cell.kind != Kind::Date);
        let says_something = cells.iter().any(|cell| !NOTHING.contains(&cell.text.to_lowercase().as_str()));
        let stem = text.split(['(', '[']).next().unwrap_or(text);
        let missing: Vec<_> =
            COLUMNS.iter().filter(|column| self.find(column.0).is_none()).map(|column| column.2[0]).collect();
        let is_near = |name: &&str| name.len() > 4 && strsim::damerau_levenshtein(&word(stem), name) == 1;
        let cure = format!(
            "say which column it is, and in which unit, with --column \"{text}=COLUMN (UNIT)\"; if it has no bearing on the \
             pane, give --column \"{text}={KEEP}\""
        );
        if heading(stem).is_some() && says_something {
            return Err((format!("the brackets of the heading \"{text}\" hold no unit that is known for it"), cure));
        }
        if !cells.is_empty() && 2 * cells.iter().filter(|cell| is_unit(cell)).count() >= cells.len() {
            let cure = format!("put them in the headings or the cells, and give --column \"{text}={KEEP}\"");
            return Err((format!("the column \"{text}\" holds units"), cure));
        }
        if missing.iter().any(is_near) && word(stem) != "weight" {
            return Err((format!("unknown column \"{text}\""), suggest(&word(stem), &missing)));
        }
        let follows_quantity =
            self.columns.iter().any(|column| column.1 + 1 == position && column.0.measure().is_some());
        if text.is_empty() && has_numbers && follows_quantity {
            return Err((format!("column {} has numbers but no heading", position + 1), "give it one".into()));
        }
        if says_something && looks_weighty(text, has_numbers) {
            return Err((
                format!("the column \"{text}\" is not known, and looks like a load, a size or a part of the pane"),
                cure,
            ));
        }
        Ok(())
    }

    /// Tells apart passed columns that have one heading, as `Notes` and `Notes 2`.
    pub fn number_twins(&mut self) {
        for i in (1..self.others.len()).rev() {
            let earlier = self.others[..i].iter().filter(|other| other.1 == self.others[i].1).count();
            if earlier > 0 {
                self.others[i].1 += &format!(" {}", earlier + 1);
            }
        }
    }

    /// The header with other units, if the row holds nothing but units in the columns of quantities.
    pub fn with_units_of(&self, row: &Row) -> Option<Self> {
        let (mut header, mut has_unit) = (self.clone(), false);
        for (column, position, unit) in header.columns.iter_mut().filter(|column| column.0.measure().is_some()) {
            if let Some(cell) = row.cells.get(*position).filter(|cell| !cell.is_blank()) {
                let [given] = &words(&cell.text)[..] else { return None };
                (*unit, has_unit) = (Some(column.takes(given).then(|| given.clone())?), true);
            }
        }
        has_unit.then_some(header)
    }

    /// The units of its columns, for a later header that names none.
    pub fn units(&self) -> impl Iterator<Item = (Column, &str)> {
        self.columns.iter().filter_map(|(column, _, unit)| Some((*column, unit.as_deref()?)))
    }

    /// A unit that the file mentions for such quantities, and that is not the one assumed. With its line.
    pub fn rival_unit(&self, measure: Measure, assumed: &str) -> Option<(&str, usize)> {
        let differs = |unit: &str| size_of(unit, measure) != size_of(assumed, measure);
        let rival = self.mentions.iter().find(|mention| mention.0 == measure && differs(&mention.1));
        rival.map(|(_, unit, line)| (unit.as_str(), *line))
    }

    fn find(&self, wanted: Column) -> Option<&(Column, usize, Option<String>)> {
        self.columns.iter().find(|column| column.0 == wanted)
    }

    pub fn position(&self, column: Column) -> Option<usize> {
        self.find(column).map(|column| column.1)
    }

    /// Whether a comma in a number, or a loose quote, may have moved the cells of a row.
    pub fn is_overrun_by(&self, row: &Row) -> bool {
        // A surplus that is empty comes from a last column that was, which these cannot be without a job.
        let essential =
            [Column::Width, Column::Height, Column::Thickness, Column::Nominal, Column::Makeup, Column::Pressure];
        let ends_filled = self.find(Column::Job).is_none()
            && self.columns.last().is_some_and(|last| last.1 + 1 == self.width && essential.contains(&last.0));
        row.own().any(|(position, _)| position >= self.width)
            || ((self.commas_part || row.has_loose_quote) && row.cells.len() > self.length && !ends_filled)
    }

    /// A row's cell in a column, if it holds more than a dash, and the column's unit.
    pub fn cell<'a>(&'a self, row: &'a Row, column: Column) -> Option<(&'a Cell, Option<&'a str>)> {
        let (_, position, unit) = self.find(column)?;
        Some((row.cells.get(*position).filter(|cell| !cell.is_blank())?, unit.as_deref()))
    }

    pub fn text<'a>(&'a self, row: &'a Row, column: Column) -> Option<&'a str> {
        self.cell(row, column).map(|(cell, _)| cell.text.as_str())
    }

    /// A make-up may be in several columns, from outside.
    pub fn make_up(&self, row: &Row) -> Option<String> {
        let cells = self
            .columns
            .iter()
            .filter(|column| column.0 == Column::Makeup)
            .filter_map(|column| row.cells.get(column.1));
        let parts: Vec<_> = cells
            .filter(|cell| !cell.is_blank() && !cell.text.eq_ignore_ascii_case("n/a"))
            .map(|cell| cell.text.as_str())
            .collect();
        (!parts.is_empty()).then(|| parts.join(" + "))
    }

    /// The headings and cells that are passed through without the user's word.
    pub fn unclaimed<'a>(&'a self, row: &'a Row) -> impl Iterator<Item = (&'a str, &'a str)> {
        let others = self.others.iter().filter(|other| !self.kept.contains(&other.0));
        others.map(|(position, heading)| (heading.as_str(), row.text(*position)))
    }

    /// The cells of a row that describe its pane.
    pub fn values<'a>(&'a self, row: &'a Row) -> impl Iterator<Item = (Column, &'a Cell)> {
        let columns = self.columns.iter().map(|column| column.0).filter(|&column| column != Column::Name);
        columns.filter_map(|column| Some((column, self.cell(row, column)?.0)))
    }
}
