//! Whether a column that is not known may bear on the pane, by its heading or by its cells.

use super::columns::{Column, size_of, words};
use super::table::Cell;
use crate::spec::{BendSpec, JobSpec};
use crate::spelling::plain;
use crate::units::Measure;

/// Words that mark a load, a size or a part of the pane, over numbers.
#[rustfmt::skip]
const WEIGHTY: &[&str] = &[
    "wind", "load", "loads", "pressure", "suction", "uplift", "snow", "live", "dead", "imposed", "barrier", "crowd",
    "force", "uls", "sls", "dp", "wl", "q", "+", "-", "±", "positive", "negative", "neg", "width", "height", "length",
    "depth", "thickness", "thk", "size", "dimensions", "radius", "rad", "r1", "r2", "rise", "camber", "sagitta", "curvature", "diameter", "span", "w", "h", "l", "b", "t", "w1", "w2",
    "h1", "h2", "pitch", "angle", "inclination", "cavity", "spacer", "airspace", "szr", "make", "ply", "plies",
    "deflection", "stress", "temperature", "breite", "höhe", "dicke", "schnee",
];
/// German joins its words for loads to others, as in `Windsog`.
const WEIGHTY_ENDINGS: [&str; 3] = ["last", "sog", "druck"];
/// Words that mark the same over any cells.
#[rustfmt::skip]
const SHAPING: &[&str] = &[
    "hole", "holes", "notch", "notches", "cutout", "cutouts", "outs", "shape", "form", "rake", "raked", "slope", "curved",
    "interlayer", "laminated", "inner", "outer", "tempered", "toughened", "treatment", "frit", "fixings", "support",
    "bent", "bend", "bending", "cold", "curve", "curved?", "bent?", "cold?", "direction", "forming", "warp", "twist", "concave", "convex", "supports", "restraint", "edges", "sides", "lagerung",
];
/// Words that mark a label or a sum, as in `Wind zone`.
#[rustfmt::skip]
const HARMLESS: &[&str] = &[
    "zone", "region", "area", "weight", "perimeter", "level", "floor", "ref", "colour", "color", "cost", "frame", "mullion",
    "m2k", "m²k",
];
/// With one of these, or a number, a zone is a part of the wall that has its own wind.
const ZONES: [&str; 5] = ["corner", "edge", "field", "typical", "interior"];
#[rustfmt::skip]
const SEVERAL_PLIES: &[&str] = &[
    "lam", "laminate", "laminated", "vsg", "pvb", "sgp", "igu", "dgu", "tgu", "insulating", "insulated", "isolierglas",
];
/// Words for glass that is not held along four edges.
#[rustfmt::skip]
const OTHER_SUPPORTS: &[&str] = &[
    "cantilever", "cantilevered", "bolted", "spider", "planar", "clamped", "butt", "frameless", "shoe",
    "punktgehalten", "2s", "3s",
];
/// Words for a shape, a use or a surface that a plain row does not have.
#[rustfmt::skip]
const OTHER_PANES: &[&str] = &[
    "raked", "rake", "triangular", "trapezoid", "arched", "shaped", "curved", "bent", "notch", "notched", "hole", "holes",
    "cutout", "sloped", "overhead", "skylight", "walk", "balustrade", "barrier", "snow", "frit", "fritted",
    "cut", "rooflight", "überkopf", "guard", "guardrail", "railing", "absturzsichernd", "etched", "sandblasted", "enamelled",
    "wired", "concave", "convex", "conical", "cone", "domed", "gebogen", "radiused", "barrel", "twisted", "warped", "curve",
];

const BENT: &[&str] =
    &["bent", "bend", "bending", "curved", "curve", "curves", "coldbent", "gebogen", "kaltgebogen", "kaltgebogenes"];

fn has_any(words: &[String], set: &[&str]) -> bool {
    words.iter().any(|word| set.contains(&word.as_str()))
}

/// Whether an unknown heading looks like a load, a size or a part of the pane, given whether its cells hold numbers.
pub(super) fn looks_weighty(text: &str, has_numbers: bool) -> bool {
    let mut words = words(text);
    // A dash between words is no sign.
    words.retain(|word| word != "-" || !text.contains(" - "));
    let has = |set: &[&str]| has_any(&words, set);
    let measures = [Measure::Length, Measure::Pressure, Measure::Force, Measure::ForcePerLength];
    let is_measure = |word: &String| measures.iter().any(|&measure| size_of(word, measure).is_some());
    let has_unit = words.iter().skip(1).any(is_measure);
    let is_pressure = words.iter().any(|word| Column::Pressure.takes(word));
    let is_joined = words.iter().any(|word| WEIGHTY_ENDINGS.iter().any(|end| word.ends_with(end)) && word != "last");
    let is_zone = has(&["zone"]) && (has(&ZONES) || text.contains(char::is_numeric));
    let is_named = has(SHAPING) || (has_numbers && (has(WEIGHTY) || has_unit || is_joined || words == ["r"]));
    (is_named && !has(HARMLESS)) || (has_numbers && (is_zone || (is_pressure && !has(&["weight"]))))
}

/// Whether a cell is nothing but the unit of a length or of a wind.
pub(super) fn is_unit(cell: &Cell) -> bool {
    matches!(&words(&cell.text)[..], [word] if word.len() > 1 && (Column::Width.takes(word) || Column::Pressure.takes(word)))
}

/// Whether one of the first words comes just before one of the second.
fn has_pair(words: &[String], first: &[&str], second: &[&str]) -> bool {
    words.windows(2).any(|pair| has_any(&pair[..1], first) && has_any(&pair[1..], second))
}

fn prose(text: &str) -> Vec<String> {
    words(&text.replace('-', " "))
}

/// Whether a text says outright that fewer than four edges are held.
fn names_edges(words: &[String]) -> bool {
    let has = |set: &[&str]| has_any(words, set);
    let edges = ["edge", "edges", "side", "sides", "sided", "seitig"];
    (has_pair(words, &["1", "2", "3", "one", "two", "three"], &edges)
        && !has_pair(words, &["side"], &["light", "lights"]))
        || has(&["unsupported", "einseitig", "zweiseitig", "dreiseitig"])
        || (has(&["free"]) && (has(&edges) || has(&["top"])))
        || (has(&["top", "head"]) && has(&["bottom", "sill"]))
        || (has(&["left"]) && has(&["right"]))
}

/// Whether a text tells of supports other than four edges.
pub(super) fn tells_of_supports(text: &str) -> bool {
    let words = prose(text);
    names_edges(&words)
        || has_any(&words, OTHER_SUPPORTS)
        || has_pair(&words, &["point", "patch"], &["fixed", "supported", "fixings", "fitting", "fittings"])
}

/// Whether a text says that sizes give their height first.
pub(super) fn turns_sizes(text: &str) -> bool {
    let words = prose(text);
    has_pair(&words, &["h", "height", "höhe"], &["x", "by"]) || has_any(&words, &["hxw", "hxb"])
}

/// Whether a text gives a figure in a unit of load, or a pair of winds.
pub(super) fn tells_of_load(text: &str) -> bool {
    let text = text.chars().map(plain).collect::<String>().to_lowercase();
    let follows_figure = |at: usize| text[..at].trim_end().ends_with(char::is_numeric);
    let is_given = |unit: &&str| {
        text.match_indices(unit)
            .any(|(at, _)| follows_figure(at) && !text[at + unit.len()..].starts_with(char::is_alphabetic))
    };
    let is_pair = text.contains('+')
        && text.match_indices('/').any(|(at, _)| follows_figure(at) && text[at + 1..].trim_start().starts_with('-'));
    is_pair || ["kpa", "pa", "psf", "plf", "kn", "n/m", "kg/m", "lb/ft", "lb point"].iter().any(is_given)
}

/// Whether a note may hold for every pane, wherever it stands.
pub(super) fn is_general(text: &str) -> bool {
    let words = prose(text);
    names_edges(&words) || has_any(&words, &["all", "panes", "lites", "sizes", "alle"])
}

/// Whether a text tells of a bend that the pane does not have. Beside a bend, it may only say what is so.
pub(super) fn tells_of_other_bend(text: &str, bend: Option<&BendSpec>) -> bool {
    let words = prose(text);
    let is_cold = has_pair(&words, &["cold", "kalt"], &[BENT, &["formed", "forming", "warped", "twisted"]].concat());
    let Some(bend) = bend else { return is_cold };
    let size = bend.radius.as_ref().or(bend.half_angle.as_ref());
    let is_concave = size.is_some_and(|size| size.to_string().trim_start_matches('"').starts_with('-'));
    let mut agreed = [BENT, &["glass", "pane", "panes", "all", "are", "is", "and"]].concat();
    agreed.push(if is_concave { "concave" } else { "convex" });
    agreed.extend(if bend.cold == Some(true) { ["cold", "formed"] } else { ["hot", "heat"] });
    agreed.extend(if bend.apex.is_some() { ["cone", "conical"] } else { ["cylinder", "cylindrical"] });
    let shapes = [
        "sprung",
        "flexed",
        "pulled",
        "dished",
        "bulges",
        "cold",
        "concave",
        "convex",
        "cone",
        "conical",
        "dome",
        "domed",
        "spherical",
        "arched",
        "twisted",
    ];
    let is_way = matches!(&words[..], [only] if ["horizontal", "inward", "inwards"].contains(&only.as_str()));
    (has_any(&words, BENT) || has_any(&words, &shapes) || is_way)
        && !words.iter().all(|word| agreed.contains(&word.as_str()))
}

/// Whether a title or a note speaks of bent glass.
pub(super) fn tells_of_bend(text: &str) -> bool {
    let shapes = ["concave", "convex", "conical", "spherical", "radiused", "barrel", "sprung"];
    has_any(&prose(text), &[BENT, &shapes].concat()) || tells_of_other_bend(text, None)
}

/// Whether a title or a note says more of a bend than that there is one.
pub(super) fn tells_how_bent(text: &str) -> bool {
    let words = prose(text);
    let ways = [
        "cold",
        "kalt",
        "coldbent",
        "kaltgebogen",
        "kaltgebogenes",
        "sprung",
        "site",
        "situ",
        "concave",
        "convex",
        "inward",
        "inwards",
        "conical",
        "spherical",
    ];
    has_any(&words, &ways) || has_pair(&words, &["double", "doubly"], BENT)
}

/// What a cell that is passed through seems to give, where the row's job has it otherwise. `has_supports` says that they
/// are stated, and not the default.
pub(super) fn contradicted((heading, text): (&str, &str), job: &JobSpec, has_supports: bool) -> Option<&'static str> {
    let words = prose(text);
    let is_unit = has_pair(&words, &["double", "dual", "triple"], &["glazed", "glazing", "pane"]);
    if job.layers.len() == 1 && (is_unit || has_any(&words, SEVERAL_PLIES)) {
        Some("a laminate or a unit")
    } else if tells_of_other_bend(text, job.pane.bend.as_ref()) {
        Some("another kind of bend than the row has")
    } else if !has_supports && tells_of_supports(text) {
        Some("the supports")
    } else {
        (tells_of_load(text) && !has_any(&[prose(heading), words].concat(), &["weight", "mass", "gewicht"]))
            .then_some("a load")
    }
}

/// Whether such a cell may tell of another shape, use or surface.
pub(super) fn hints_at_more(text: &str, is_bent: bool) -> bool {
    let mut words = prose(text);
    let is_radius = |word: &String| {
        word.strip_prefix('r').is_some_and(|rest| rest.len() > 2 && rest.parse::<u32>().is_ok_and(|n| n >= 500))
    };
    let names_radius = !is_bent && words.iter().any(is_radius);
    words.retain(|word| {
        !(is_bent && [BENT, &["concave", "convex", "conical", "cone"]].concat().contains(&word.as_str()))
    });
    names_radius || has_any(&words, OTHER_PANES)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::schedule::columns::heading;

    #[test]
    fn doubtful_headings_name_no_column_and_stop_the_run() {
        #[rustfmt::skip]
        let doubtful = [
            "Wind ULS", "Snow", "Wind (kg/m2)", "Sill height", "Length", "Qz (kPa)", "Width (mm) cm", "Windsog", "-ve",
            "Zone 5", "Corner zone", "Cut-outs", "H2", "Width (厘米)",
        ];
        for text in doubtful {
            assert!(heading(text).is_none() && looks_weighty(text, true), "{text}");
        }
        for text in [
            "Qty",
            "Area (m2)",
            "Weight (kN)",
            "Wind zone",
            "U-value (W/m²K)",
            "Floor level (m)",
            "Last rev",
            "Qty - total",
        ] {
            assert!(heading(text).is_none() && !looks_weighty(text, true), "{text}");
        }
        assert_eq!(heading("Make-up (inside to outside)"), None);
    }
}
