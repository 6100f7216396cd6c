//! What acts on the pane.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::either::Values;
use super::layers::{AirSpec, Face};
use super::quantity::{Pair, Quantity};

/// What a load is. It decides how a standard factors and combines it, and how long it lasts unless that is stated.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum LoadType {
    /// Weight that stays.
    Dead,
    /// People and things that come and go.
    #[serde(alias = "live")]
    Imposed,
    /// Water or earth.
    #[serde(alias = "earth")]
    Water,
    /// Pressure or suction.
    Wind,
    /// Climate in a unit, or a warm centre.
    Temperature,
    /// Snow or ice.
    Snow,
    /// People who push on glass that guards a drop.
    Barrier,
}

impl LoadType {
    pub(crate) const ALL: [Self; 7] =
        [Self::Dead, Self::Imposed, Self::Water, Self::Wind, Self::Temperature, Self::Snow, Self::Barrier];

    /// As a job writes it.
    pub(crate) fn name(self) -> &'static str {
        ["dead", "imposed", "water", "wind", "temperature", "snow", "barrier"][self as usize]
    }

    /// The types that the words of a load's name suggest.
    pub(crate) fn suggested_by(name: &str) -> Vec<Self> {
        let name = name.to_lowercase();
        let words: Vec<_> = name.split(|c: char| !c.is_alphabetic()).collect();
        let is_named = |kind: &Self| {
            words.contains(&kind.name()) && *kind != Self::Temperature
                || *kind == Self::Wind && words.contains(&"suction")
        };
        Self::ALL.into_iter().filter(is_named).collect()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a [[loads]] table")]
pub(crate) struct LoadSpec {
    pub name: Option<String>,
    #[serde(rename = "type")]
    pub load_type: Option<LoadType>,
    pub face: Option<Face>,
    /// On a bent pane, whether it acts straight down rather than along the normal.
    pub vertical: Option<bool>,
    pub duration: Option<Quantity>,
    pub pressure: Option<Quantity>,
    pub varying: Option<VaryingSpec>,
    pub line: Option<LineLoadSpec>,
    pub patch: Option<PatchSpec>,
    pub in_plane: Option<InPlaneSpec>,
    pub climate: Option<AirSpec>,
    pub self_weight: Option<bool>,
    pub thermal: Option<ThermalSpec>,
    pub movement: Option<MovementSpec>,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "{ from, to, pressure }")]
pub(crate) struct VaryingSpec {
    pub from: Pair,
    pub to: Pair,
    pub pressure: Pair,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "{ edge, force } or { from, to, force }")]
pub(crate) struct LineLoadSpec {
    pub edge: Option<Values>,
    pub part: Option<Pair>,
    pub from: Option<Pair>,
    pub to: Option<Pair>,
    pub force: Quantity,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "{ at, size, force } or { at, diameter, force }")]
pub(crate) struct PatchSpec {
    pub at: Pair,
    pub size: Option<Pair>,
    pub diameter: Option<Quantity>,
    pub force: Quantity,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "{ edges, normal, shear }")]
pub(crate) struct InPlaneSpec {
    pub edges: Values,
    pub part: Option<Pair>,
    pub normal: Option<Values>,
    pub shear: Option<Values>,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "{ difference, border }")]
pub(crate) struct ThermalSpec {
    pub difference: Quantity,
    pub border: Quantity,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "{ corner, by } or { support, by }")]
pub(crate) struct MovementSpec {
    pub corner: Option<Pair>,
    pub support: Option<String>,
    pub by: Quantity,
}
