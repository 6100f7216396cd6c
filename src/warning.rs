//! Assumptions and doubts that come with an answer.

use serde::{Deserialize, Serialize};

/// An assumption or a limit that bears on the numbers.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Warning {
    /// Its kind, such as `large-rotation`. A code keeps its meaning in later versions; docs/results.md lists them.
    pub code: String,
    /// For people. Its words may change.
    pub message: String,
}

impl std::fmt::Display for Warning {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.message)
    }
}

macro_rules! codes {
    ($($name:ident = $code:literal,)+) => {
        #[derive(Clone, Copy)]
        pub(crate) enum Code { $($name),+ }

        const CODES: &[&str] = &[$($code),+];
    };
}

codes! {
    FileEncoding = "file-encoding",
    Drawing = "drawing",
    ScheduleLayout = "schedule-layout",
    RowOverride = "row-override",
    UnusedInput = "unused-input",
    ReplacedInput = "replaced-input",
    DoubtfulInput = "doubtful-input",
    GuessedLoadType = "guessed-load-type",
    AssumedLoad = "assumed-load",
    AssumedDuration = "assumed-duration",
    AssumedInterlayer = "assumed-interlayer",
    AssumedAir = "assumed-air",
    AssumedBush = "assumed-bush",
    ThickPlate = "thick-plate",
    SmallPatch = "small-patch",
    DeepCurve = "deep-curve",
    LargeRotation = "large-rotation",
    LinearTheory = "linear-theory",
    FacetedCurve = "faceted-curve",
    SharpCorner = "sharp-corner",
    SingularPoint = "singular-point",
    FixingRim = "fixing-rim",
    InPlaneWeight = "in-plane-weight",
    Friction = "friction",
    SnapThrough = "snap-through",
    Buckles = "buckles",
    NearBuckling = "near-buckling",
    MissingModes = "missing-modes",
    BreakageLimits = "breakage-limits",
    NarrowMargin = "narrow-margin",
    UnsafeFormula = "unsafe-formula",
    StandardNote = "standard-note",
}

impl Code {
    pub fn warning(self, message: impl Into<String>) -> Warning {
        Warning { code: CODES[self as usize].into(), message: message.into() }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_manual_lists_every_code_and_no_other() {
        let (_, table) = include_str!("../docs/results.md").split_once("| Code |").unwrap();
        let rows = table.lines().skip(2).take_while(|line| line.starts_with('|'));
        assert_eq!(rows.map(|row| row.split('`').nth(1).unwrap()).collect::<Vec<_>>(), super::CODES);
    }
}
