//! What a standard is made of.

use super::brief::is_within;
use super::findings::Findings;
use crate::error::Fault;
use crate::model::{Conventions, LoadType, Makeup, Model};

pub(crate) struct Standard {
    /// Its name in a job.
    pub id: &'static str,
    pub title: &'static str,
    pub wind_basis: &'static str,
    pub conventions: Conventions,
    /// Whether it is a published standard, which builds its own cases. If not, it is the engineer's own limits.
    pub(super) is_published: bool,
    /// Whether it covers glass that is not flat.
    pub(super) covers_shells: bool,
    /// The table of its requirements.
    pub(super) ledger: &'static str,
    /// Which loads it has rules for, said to the author of one that it has none for.
    pub(super) loads: &'static str,
    /// The greatest factor that it puts on a load of a type.
    pub(super) greatest_factor: fn(LoadType) -> f64,
    /// The details and criteria of `[design]` that it reads.
    pub(super) keys: &'static [&'static str],
    /// Whether a sizing may offer this make-up.
    pub(super) offers: fn(&Makeup) -> bool,
    /// Whether a thicker make-up of this pane passes wherever a thinner one does, so that a sizing may skip some.
    pub(super) is_monotonic: fn(&Model) -> bool,
    pub(super) judge: fn(&mut Findings<'_>) -> Result<(), Fault>,
}

impl Standard {
    /// Whether any of its rules can be applied to a pane of this shape.
    pub(super) fn covers(&self, model: &Model) -> bool {
        self.covers_shells || !model.pane.form.is_shell()
    }

    /// Whether it has a use for a detail or criterion of `[design]`, given as `key` or `table.key`.
    pub(super) fn reads(&self, key: &str) -> bool {
        key == "standard" || self.keys.iter().any(|known| is_within(key, known))
    }
}
