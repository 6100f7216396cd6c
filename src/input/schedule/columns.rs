//! The columns of a schedule, and the headings that name them.

use crate::error::Key;
use crate::spec::Quantity;
use crate::spelling::plain;
use crate::units::{Measure, Units};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Column {
    Name,
    Job,
    Width,
    Height,
    /// Both, as in `1500 x 1200`.
    Size,
    /// The same, with the height first.
    TurnedSize,
    Top,
    Offset,
    Diameter,
    /// Of a bend, with the side that runs round it as a chord, and the direction in which it is straight.
    Radius,
    Chord,
    Axis,
    Thickness,
    Nominal,
    Glass,
    Makeup,
    ShearModulus,
    Temperature,
    Duration,
    Supports,
    Tilt,
    /// A wind with its sign, or two.
    Pressure,
    InwardWind,
    OutwardWind,
    BothWinds,
    Standard,
    Probability,
    Tolerance,
    AllowedStress,
    AllowedEdgeStress,
    AllowedDeflection,
}

/// Each column, what it measures, and the words for it.
#[rustfmt::skip]
pub(super) const COLUMNS: [(Column, Option<Measure>, &[&str]); 31] = [
    (Column::Name, None, &["name", "mark", "id", "pane"]),
    (Column::Job, None, &["job"]),
    (Column::Width, Some(Measure::Length), &["width", "bottom", "w", "b", "bottom-width", "width-bottom", "girth", "arc-length"]),
    (Column::Height, Some(Measure::Length), &["height", "h", "ht"]),
    (Column::Size, Some(Measure::Length), &["size", "dimensions", "w-x-h", "wxh", "width-x-height"]),
    (Column::TurnedSize, Some(Measure::Length), &["height-x-width", "h-x-w", "hxw"]),
    (Column::Top, Some(Measure::Length), &["top", "top-width", "width-top"]),
    (Column::Offset, Some(Measure::Length), &["offset"]),
    (Column::Diameter, Some(Measure::Length), &["diameter", "dia"]),
    (Column::Radius, Some(Measure::Length), &["radius", "bend-radius", "bending-radius", "radius-of-curvature"]),
    (Column::Chord, Some(Measure::Length), &["chord", "chord-length"]),
    (Column::Axis, None, &["bend-axis"]),
    (Column::Thickness, Some(Measure::Length), &["thickness", "thk", "thick"]),
    (Column::Nominal, Some(Measure::Length), &["nominal", "nominal-thickness", "nominal-thk", "thickness-nominal"]),
    (Column::Glass, None, &["glass", "glass-type", "type-of-glass", "heat-treatment", "glass-specification", "glass-spec", "glass-description"]),
    (Column::Makeup, None, &["make-up", "makeup", "build-up", "buildup", "composition"]),
    (Column::ShearModulus, Some(Measure::Stress), &["shear-modulus"]),
    (Column::Temperature, Some(Measure::Temperature), &["temperature", "temp"]),
    (Column::Duration, Some(Measure::Duration), &["duration", "load-duration"]),
    (Column::Supports, None, &["supports", "support", "edges", "supported-edges", "edge-support", "support-condition"]),
    (Column::Tilt, Some(Measure::Angle), &["tilt"]),
    (Column::Pressure, Some(Measure::Pressure), &["pressure", "wind"]),
    (Column::InwardWind, Some(Measure::Pressure), &["inward-wind"]),
    (Column::OutwardWind, Some(Measure::Pressure), &["suction"]),
    (Column::BothWinds, Some(Measure::Pressure), &["wind-both-ways"]),
    (Column::Standard, None, &["standard"]),
    (Column::Probability, Some(Measure::Ratio), &["probability"]),
    (Column::Tolerance, Some(Measure::Ratio), &["tolerance"]),
    (Column::AllowedStress, Some(Measure::Stress), &["allowed-stress", "allowable-stress", "stress-limit"]),
    (Column::AllowedEdgeStress, Some(Measure::Stress), &["allowed-edge-stress", "allowable-edge-stress", "edge-stress-limit"]),
    (Column::AllowedDeflection, Some(Measure::Length), &["allowed-deflection", "allowable-deflection", "deflection-limit"]),
];

/// They name the pane if no heading of the table does.
pub(super) const LESSER_NAMES: [&str; 9] =
    ["window", "panel", "ref", "reference", "tag", "label", "item", "position", "pos"];
/// Words that change nothing in a heading, as in `Glass width`.
const FILLERS: [&str; 11] =
    ["glass", "glazing", "pane", "panel", "lite", "size", "sizes", "dimension", "dimensions", "dims", "no"];
const WIND: [&str; 6] = ["wind", "pressure", "pressures", "suction", "dp", "wl"];
const INWARD: [&str; 6] = ["+", "positive", "pos", "inward", "inwards", "in"];
const OUTWARD: [&str; 6] = ["suction", "negative", "neg", "outward", "outwards", "out"];
/// The heading of cells that each give their own feet and inches.
const FEET_AND_INCHES: &str = "ft-in";

#[rustfmt::skip]
const SPELT_OUT: [(&str, &[&str]); 6] = [
    ("kpa", &["kilopascal", "kilopascals"]),
    ("pa", &["pascal", "pascals"]),
    ("mm", &["millimetre", "millimetres", "millimeter", "millimeters"]),
    ("cm", &["centimetre", "centimetres", "centimeter", "centimeters", "zentimeter"]),
    ("m", &["metre", "metres", "meter", "meters"]),
    ("inches", &["ins"]),
];
/// Parts of units of pressure that are not read, such as `kg/m²` and `lb/sq ft`.
pub(super) const FOREIGN_UNITS: [&str; 7] = ["kg", "kgf", "kp", "dan", "lb", "lbs", "lbf"];

impl Column {
    pub fn measure(self) -> Option<Measure> {
        COLUMNS[self as usize].1
    }

    pub fn name(self) -> &'static str {
        COLUMNS[self as usize].2[0]
    }

    pub fn takes(self, unit: &str) -> bool {
        let is_mixed = unit == FEET_AND_INCHES && self.measure() == Some(Measure::Length);
        is_mixed || self.measure().is_some_and(|measure| size_of(unit, measure).is_some())
    }
}

/// One of a unit, in the engine's units.
pub(super) fn size_of(unit: &str, measure: Measure) -> Option<f64> {
    Quantity::in_unit(1.0, unit).value(measure, Units::Metric, &Key::default()).ok()
}

fn is_unit(word: &str) -> bool {
    [Column::Width, Column::Pressure, Column::Temperature, Column::Tilt].iter().any(|column| column.takes(word))
}

/// The words, signs and units of a heading, in lower case.
pub(super) fn words(text: &str) -> Vec<String> {
    let text = text.chars().map(plain).collect::<String>().to_lowercase().replace('×', " x ").replace("p.s.f", "psf");
    let text = ["+/-", "+ / -", "-/+", "+-", "±"].iter().fold(text, |text, both| text.replace(both, " ± "));
    let mut words = Vec::new();
    for piece in text.split(|c: char| " _,;:*.=()[]".contains(c)).filter(|piece| !piece.is_empty()) {
        let piece = piece.strip_suffix("ve").filter(|signed| signed.ends_with(['+', '-'])).unwrap_or(piece);
        let piece = SPELT_OUT.iter().find(|unit| unit.1.contains(&piece)).map_or(piece, |unit| unit.0);
        if is_unit(piece) {
            words.push(piece.into());
        } else {
            words.extend(piece.split(['-', '+', '/']).filter(|part| !part.is_empty()).map(String::from));
            words.extend(
                ["+", "-"]
                    .into_iter()
                    .filter(|sign| piece.starts_with(sign) || piece.ends_with(sign))
                    .map(String::from),
            );
        }
    }
    words
}

fn wind_column(words: &[&str]) -> Option<Column> {
    let has = |set: &[&str]| words.iter().any(|word| set.contains(word));
    let others = ["design", "load", "loads", "max", "-", "±"];
    if !has(&WIND)
        || !words.iter().all(|word| [&WIND[..], &INWARD, &OUTWARD, &others].iter().any(|set| set.contains(word)))
    {
        return None;
    }
    // Beside a word for the other way, a dash only parts the words.
    let is_inward = has(&INWARD);
    let is_outward = has(&OUTWARD) || (has(&["-"]) && (!is_inward || has(&["+"])));
    // `Pressure / suction` holds both.
    let is_both = has(&["±"]) || (is_inward && is_outward) || (has(&["pressure"]) && has(&["suction"]));
    Some(match (is_both, is_inward, is_outward) {
        (true, ..) => Column::BothWinds,
        (_, true, _) => Column::InwardWind,
        (_, _, true) => Column::OutwardWind,
        _ => Column::Pressure,
    })
}

fn named(words: &[&str]) -> Option<Column> {
    let without = |left_out: &[&str]| {
        let mut kept: Vec<_> = words.iter().copied().filter(|word| *word != "-" && !left_out.contains(word)).collect();
        kept.dedup();
        let name = kept.join("-");
        COLUMNS.iter().find(|column| column.2.contains(&name.as_str())).map(|column| column.0)
    };
    let is_size = |column: &Column| *column == Column::Size;
    wind_column(words)
        .or_else(|| without(&[]))
        .or_else(|| without(&FILLERS))
        .or_else(|| without(&FILLERS[..5]).filter(is_size))
        .or_else(|| without(&["no"]))
}

fn is_ideographic(word: &str) -> bool {
    word.chars().all(|sign| sign >= '\u{2e80}')
}

/// The column that a heading names, and its unit: `Width (m)`, `Width in m`, `Size [m] W` or `width_m`.
pub(super) fn heading(text: &str) -> Option<(Column, Option<String>)> {
    let words = words(text);
    let words: Vec<_> = words.iter().map(String::as_str).collect();
    let with_unit = |unit: &str| {
        let is_preposition = |i: usize| words[i] == "in" && words.get(i + 1) == Some(&unit);
        let rest = (0..words.len()).filter(|&i| words[i] != unit && !is_preposition(i)).map(|i| words[i]);
        // With its unit known, a heading may leave out the word for wind, or be in two scripts.
        let mut rest: Vec<_> = rest.filter(|word| !is_ideographic(word)).collect();
        let is_signed = rest.iter().any(|word| ["positive", "negative", "+", "-"].contains(word));
        rest.extend((is_signed && Column::Pressure.takes(unit)).then_some("wind"));
        named(&rest).filter(|column| column.takes(unit)).map(|column| (column, Some(unit.into())))
    };
    // A column of words may explain itself in brackets, unless it is to say that it lists the inside first.
    let explained = || {
        let (name, remark) = text.split_once(['(', '['])?;
        let is_reversed = remark.to_lowercase().starts_with("in") && remark.len() > "inches)".len();
        heading(name).filter(|(column, _)| column.measure().is_none() && !is_reversed)
    };
    let latin: Vec<_> = words.iter().copied().filter(|word| !is_ideographic(word)).collect();
    named(&words)
        .or_else(|| named(&latin).filter(|column| column.measure().is_none()))
        .map(|column| (column, None))
        .or_else(|| words.iter().rev().find_map(|word| with_unit(word)))
        .or_else(explained)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headings_are_read_in_the_trades_words() {
        for (text, column, unit) in [
            ("Pane No.", Column::Name, None),
            ("W", Column::Width, None),
            ("Size (cm) H", Column::Height, Some("cm")),
            ("Glass width in mm", Column::Width, Some("mm")),
            ("Width - in", Column::Width, Some("in")),
            ("Glass size (W × H)", Column::Size, None),
            ("Glass size", Column::Size, None),
            ("Glass Thk.", Column::Thickness, None),
            ("Make-up (outside to inside)", Column::Makeup, None),
            ("Design Pressure (psf)", Column::Pressure, Some("psf")),
            ("Wind +", Column::InwardWind, None),
            ("Wind - positive", Column::InwardWind, None),
            ("Wind (kN/m²) -", Column::OutwardWind, Some("kn/m²")),
            ("WL-ve [Pa]", Column::OutwardWind, Some("pa")),
            ("Wind (−)", Column::OutwardWind, None),
            ("DP +/-", Column::BothWinds, None),
            ("Positive (psf)", Column::InwardWind, Some("psf")),
            ("Design Pressure p.s.f.", Column::Pressure, Some("psf")),
            ("寬 Width (centimetres)", Column::Width, Some("cm")),
            ("Size (H x W)", Column::TurnedSize, None),
            ("Width （mm）", Column::Width, Some("mm")),
            ("Duration (h)", Column::Duration, Some("h")),
        ] {
            assert_eq!(heading(text), Some((column, unit.map(String::from))), "{text}");
        }
    }
}
