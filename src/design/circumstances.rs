//! The circumstances of a pane, by which the rows of a ledger apply to it.

use std::collections::BTreeMap;

use super::brief::Brief;
use super::layout::Layout;
use super::shape::is_supported_all_round;
use crate::model::{Glass, Hold, Model, Support, Surface};
use crate::spec::Purpose;

/// Glass within this angle of the horizontal, in degrees, is a roof whatever it is called.
const ROOF_PITCH: f64 = 45.0;
/// Glass within this angle of the horizontal, in degrees, lies on its frame and needs no setting blocks.
const LEVEL: f64 = 1.0;

pub(super) struct Circumstances {
    facts: BTreeMap<&'static str, bool>,
    /// The keys of `[design]` that the job gives.
    keys: Vec<String>,
}

impl Circumstances {
    pub fn of(model: &Model, brief: &Brief, layout: &Layout, gives_material: bool) -> Self {
        let (pane, makeup, purpose) = (&model.pane, &model.makeup, brief.purpose);
        let (lites, tilt) = (makeup.lites().len(), pane.flattest_tilt());
        let pitch = tilt.min(180.0 - tilt);
        let any_glass = |glass: Glass| makeup.plies.iter().any(|ply| ply.glass == glass);
        let fixings = || model.supports.iter().filter_map(Support::fixing);
        let is_beam = |support: &Support| matches!(support.hold(), Some(Hold::Beam(_)));
        let (member, guard) = (purpose.is_member(), matches!(purpose, Purpose::Barrier | Purpose::Balustrade));
        let free_standing = guard && (layout.upstand.is_some() || brief.gives("clamp"))
            || (purpose == Purpose::Balustrade && layout.stands_in_shoe(model));
        let on_edges = !member && layout.edges.len() + layout.lines.len() > 0;
        let bonded = brief.gives("sealant");
        let facts = [
            // A row that applies only where its check arises is never owed.
            ("arises", false),
            ("given-material", gives_material),
            ("singular", model.is_singular()),
            ("laminate", makeup.has_laminate()),
            ("unit", lites > 1),
            ("triple", lites > 2),
            ("tempered", any_glass(Glass::Tempered)),
            ("heat-treated", any_glass(Glass::Tempered) || any_glass(Glass::HeatStrengthened)),
            ("treated", makeup.plies.iter().any(|ply| ply.surface != Surface::Clear)),
            ("wired", makeup.plies.iter().any(|ply| ply.surface == Surface::Wired)),
            ("holed", !pane.holes.is_empty()),
            ("shell", pane.form.is_shell()),
            ("leaning", tilt != 90.0),
            ("sloped", pitch <= 75.0),
            ("past-15-degrees", pane.is_sloped()),
            ("level", pane.tilt.min(180.0 - pane.tilt) < LEVEL),
            ("facade", matches!(purpose, Purpose::Facade | Purpose::Barrier)),
            ("guard", guard),
            ("free-standing", free_standing),
            ("roof", !member && (matches!(purpose, Purpose::Roof | Purpose::Canopy) || pitch <= ROOF_PITCH)),
            ("floor", matches!(purpose, Purpose::Floor | Purpose::Stair)),
            ("member", member),
            ("fin", purpose == Purpose::Fin),
            ("on-edges", on_edges),
            ("framed", on_edges && !free_standing && !bonded),
            ("bonded", bonded),
            ("free-edge", !is_supported_all_round(model)),
            ("on-beams", model.supports.iter().any(is_beam)),
            ("bolted", fixings().any(|fixing| fixing.hole.is_some())),
            ("countersunk", model.supports.iter().any(Support::is_countersunk)),
            ("point-fixed", fixings().next().is_some()),
            ("clipped", !member && layout.clips.len() + layout.edge_pads.len() > 0),
            // The standard itself finds whether its charts serve, and whether water is among its loads.
            ("water", false),
            ("charted", false),
        ];
        Self { facts: facts.into(), keys: brief.given() }
    }

    /// Whether a circumstance holds. `given:key` is that the job gives that key, or any key of that table.
    pub fn holds(&self, word: &str) -> bool {
        match word.strip_prefix("given:") {
            Some(name) => self.keys.iter().any(|key| super::brief::is_within(key, name)),
            None => self.facts[word],
        }
    }

    pub fn declare(&mut self, word: &'static str, holds: bool) {
        self.facts.insert(word, holds);
    }
}
