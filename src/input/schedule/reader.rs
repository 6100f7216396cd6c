//! The cells of one row as quantities, each with its unit.

use super::cells;
use super::columns::{Column, size_of, words};
use super::header::Header;
use super::options::ScheduleOptions;
use super::table::{Cell, Kind, Row};
use crate::error::Key;
use crate::spec::Quantity;
use crate::units::{Measure, Units};

const SIDES: [Column; 6] =
    [Column::Width, Column::Height, Column::Size, Column::TurnedSize, Column::Diameter, Column::Chord];
const WINDS: [Column; 4] = [Column::Pressure, Column::InwardWind, Column::OutwardWind, Column::BothWinds];
/// A side under this many mm could be in inches or centimetres.
pub(super) const SMALL_SIDE: f64 = 300.0;
/// A wind is under this in kPa, and over it in psf or Pa.
const WIND_DIVIDE: f64 = 10.0;

#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    pub row: &'a Row,
    pub header: &'a Header,
    pub options: &'a ScheduleOptions,
}

impl<'a> Reader<'a> {
    pub fn text(&self, column: Column) -> Option<&'a str> {
        self.header.text(self.row, column)
    }

    /// The cell as a job's quantity, always with its unit.
    pub fn quantity(&self, column: Column) -> Result<Option<Quantity>, String> {
        self.header.cell(self.row, column).map(|(cell, _)| self.read(column, cell)).transpose()
    }

    /// The same for two numbers from one cell. A unit after the second serves the first too.
    pub fn pair(&self, column: Column, [first, second]: [&str; 2]) -> Result<[Quantity; 2], String> {
        let is_figure = |sign: char| sign.is_numeric() || "+-.,/ ".contains(sign);
        let unit = if first.chars().all(is_figure) { second.trim_start_matches(is_figure) } else { "" };
        let read = |text: &str| self.read(column, &Cell::new(text, Kind::Text));
        Ok([read(&format!("{first} {unit}"))?, read(second)?])
    }

    /// In the engine's units.
    pub fn value(&self, quantity: &Quantity, measure: Measure) -> f64 {
        quantity.value(measure, self.options.units, &Key::default()).unwrap_or(0.0)
    }

    /// Whether any of these columns has one of these units, in its heading or in this row's cell.
    fn shows(&self, columns: &[Column], units: &[&str]) -> bool {
        columns.iter().filter_map(|&column| self.header.cell(self.row, column)).any(|(cell, unit)| {
            let own = words(&cell.text.replace(char::is_numeric, " "));
            own.iter().map(String::as_str).chain(unit).any(|word| units.contains(&word))
        })
    }

    /// What a bare number seems to be in, by its size and by the rest of its row, if not in the unit that it is given.
    fn likelier_unit(&self, column: Column, number: f64, unit: Option<&str>) -> Option<&'static str> {
        let (size, is_metric) = (number.abs(), self.options.units == Units::Metric);
        let inches = ["in", "inch", "inches", "\"", "'", "ft", "ft-in"];
        let glass = [Column::Thickness, Column::Nominal, Column::Glass, Column::Makeup];
        let is_us = self.shows(&SIDES, &inches) || self.shows(&glass, &inches) || self.shows(&WINDS, &["psf"]);
        match unit {
            None if SIDES.contains(&column) && is_metric && size < SMALL_SIDE => {
                is_us.then_some("inches").or(self.shows(&SIDES, &["cm", "m"]).then_some("cm or m"))
            }
            None if column == Column::Radius && is_metric && size > 0.0 => self
                .shows(&SIDES, &inches)
                .then_some("inches")
                .or(self.shows(&SIDES, &["cm", "m"]).then_some("cm or m")),
            _ if !WINDS.contains(&column) || size == 0.0 => None,
            None if is_metric => (is_us && size >= WIND_DIVIDE).then_some("psf"),
            None => (self.shows(&SIDES, &["mm", "cm", "m"]) && size < WIND_DIVIDE).then_some("kPa"),
            Some(unit) => (size_of(unit, Measure::Pressure) == size_of("Pa", Measure::Pressure) && size < WIND_DIVIDE)
                .then_some("kPa"),
        }
    }

    fn read(&self, column: Column, cell: &Cell) -> Result<Quantity, String> {
        let (name, units, measure) = (column.name(), self.options.units, column.measure().unwrap_or(Measure::Ratio));
        let unit = self.header.cell(self.row, column).and_then(|(_, unit)| unit);
        let unit_name = unit.unwrap_or(units.unit(measure).0);
        let mut text = match cell.kind {
            Kind::Text => cells::normalise(&cell.text, self.options.decimal, self.header.commas_seen)
                .map_err(|why| format!("the {name} {why}"))?,
            _ => cell.text.clone(),
        };
        let shown = text.split_once(' ').filter(|_| cell.kind == Kind::Formatted).map(|(_, shown)| shown);
        if let Some((shown, unit)) = shown.zip(unit).filter(|(a, b)| size_of(a, measure) != size_of(b, measure)) {
            return Err(format!(
                "the {name} is shown in {shown} by its number format, but its heading says {unit}; correct one"
            ));
        }
        let is_bare_fraction = is_fraction(&text)
            && size_of(unit_name, Measure::Length)
                .is_some_and(|size| [25.4, 304.8].iter().any(|own| (size - own).abs() < 1e-9));
        if is_bare_fraction {
            text = format!("{text} {unit_name}");
        }
        let (quantity, key) = (Quantity::Text(text), Key::root(name));
        let is_assumed = unit.is_none() && (quantity.bare().is_some() || is_bare_fraction);
        if let Some((rival, line)) = self.header.rival_unit(measure, unit_name).filter(|_| is_assumed) {
            return Err(format!(
                "the {name} has no unit, and would be read in {unit_name}, but the file names {rival} at row {line}; put the \
                 unit in its heading or in --column, or give --us for inches and psf"
            ));
        }
        if let Some(other) = quantity.bare().and_then(|number| self.likelier_unit(column, number, unit)) {
            return Err(format!(
                "the {name} {quantity} would be read in {unit_name}, but looks like {other}; write its unit in the cell, or correct the heading"
            ));
        }
        let checked = match (unit, measure) {
            (None, Measure::Pressure) => quantity.pressure(units, &key),
            _ => quantity.value(measure, units, &key),
        };
        let value = checked.map_err(|fault| format!("{}; {}", fault.cause, fault.cure))?;
        Ok(match quantity.bare() {
            _ if measure == Measure::Ratio => Quantity::Number(value),
            Some(number) => Quantity::in_unit(number, spelt(unit_name, measure)),
            None => quantity,
        })
    }
}

/// A unit as it is properly written.
fn spelt(unit: &str, measure: Measure) -> &str {
    measure.units().iter().find(|own| own.0.to_lowercase() == unit).map_or(unit, |own| own.0)
}

/// Whether a cell is a proper fraction or a mixed number, with no unit. `44/2` is a laminate.
fn is_fraction(text: &str) -> bool {
    let proper = match text.rsplit([' ', '-']).next().and_then(|last| last.split_once('/')) {
        Some((above, below)) => above.parse::<u32>().ok().zip(below.parse().ok()).is_some_and(|(a, b)| a < b),
        None => text.ends_with(|c: char| c.is_numeric() && !c.is_ascii_digit()),
    };
    proper && text.chars().all(|c| c.is_numeric() || "/ -".contains(c))
}
