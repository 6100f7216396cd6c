//! What holds the pane.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::either::Values;
use super::fittings::{Bedding, Countersunk, GridSpec, Places};
use super::layers::Face;
use super::quantity::{Pair, Quantity};

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum SupportKind {
    Simple,
    Clamped,
    Elastic,
    Beam,
    Clip,
    Line,
    Fixing,
    Pad,
    Block,
    Bolt,
    Patch,
    Clamp,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum InPlane {
    Free,
    Held,
    X,
    Y,
    Across,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Head {
    Rigid,
    Ball,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a [[supports]] table")]
pub(crate) struct SupportSpec {
    pub name: Option<String>,
    pub kind: SupportKind,
    pub edges: Option<Values>,
    pub part: Option<Pair>,
    pub in_plane: Option<InPlane>,
    pub stiffness: Option<Quantity>,
    pub bending_stiffness: Option<Quantity>,
    pub lift_off: Option<bool>,
    pub face: Option<Face>,
    pub at: Option<Places>,
    pub grid: Option<GridSpec>,
    pub length: Option<Quantity>,
    pub from: Option<Pair>,
    pub to: Option<Pair>,
    pub hole: Option<Quantity>,
    pub disc: Option<Quantity>,
    pub size: Option<Pair>,
    pub bedding: Option<Bedding>,
    pub head: Option<Head>,
    pub spring: Option<Quantity>,
    pub bush: Option<Bedding>,
    pub countersunk: Option<Countersunk>,
    pub stand_off: Option<Quantity>,
    pub depth: Option<Quantity>,
    pub angle: Option<Quantity>,
}

impl SupportSpec {
    /// A support of this kind, with no other key.
    pub fn of(kind: SupportKind) -> Self {
        Self {
            name: None,
            kind,
            edges: None,
            part: None,
            in_plane: None,
            stiffness: None,
            bending_stiffness: None,
            lift_off: None,
            face: None,
            at: None,
            grid: None,
            length: None,
            from: None,
            to: None,
            hole: None,
            disc: None,
            size: None,
            bedding: None,
            head: None,
            spring: None,
            bush: None,
            countersunk: None,
            stand_off: None,
            depth: None,
            angle: None,
        }
    }
}
