//! The outline, the holes and the shape out of the plane.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::either::{FileRef, FileSpec, Values};
use super::quantity::{Pair, Quantity};
use crate::geometry::{Curve, Point};

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a [pane] table")]
pub(crate) struct PaneSpec {
    pub rectangle: Option<RectangleSpec>,
    pub trapezoid: Option<TrapezoidSpec>,
    pub circle: Option<CircleSpec>,
    pub polygon: Option<Vec<Vec<Quantity>>>,
    pub dxf: Option<FileRef>,
    pub mesh: Option<FileRef>,
    /// What that file holds, once it has been read.
    #[serde(skip)]
    pub drawing: Option<Drawing>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub holes: Vec<HoleSpec>,
    pub tilt: Option<Quantity>,
    pub bend: Option<BendSpec>,
    pub curve: Option<CurveSpec>,
    pub dome: Option<DomeSpec>,
    pub bow: Option<BowSpec>,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "{ width, height }")]
pub(crate) struct RectangleSpec {
    pub width: Option<Quantity>,
    pub height: Option<Quantity>,
    /// Of a bent pane, in place of the side that runs round the bend.
    pub chord: Option<Quantity>,
}

impl RectangleSpec {
    pub fn new(width: Quantity, height: Quantity) -> Self {
        Self { width: Some(width), height: Some(height), chord: None }
    }
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "{ bottom, top, height }")]
pub(crate) struct TrapezoidSpec {
    pub bottom: Quantity,
    pub top: Quantity,
    pub height: Quantity,
    pub offset: Option<Quantity>,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "{ diameter }")]
pub(crate) struct CircleSpec {
    pub diameter: Quantity,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "{ at, diameter } or { polygon }")]
pub(crate) struct HoleSpec {
    pub at: Option<Pair>,
    pub diameter: Option<Quantity>,
    pub polygon: Option<Vec<Vec<Quantity>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Axis {
    X,
    Y,
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "{ radius, axis } or { apex, half_angle }")]
pub(crate) struct BendSpec {
    pub radius: Option<Quantity>,
    /// "x", "y", or an angle anticlockwise from x.
    pub axis: Option<Quantity>,
    pub apex: Option<Pair>,
    pub half_angle: Option<Quantity>,
    /// Whether the glass is flat, and is pressed on to its supports.
    pub cold: Option<bool>,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "{ radius }")]
pub(crate) struct DomeSpec {
    /// One radius, or those of the sections along x and along y.
    pub radius: Values,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "{ radius, axis }")]
pub(crate) struct CurveSpec {
    pub radius: Quantity,
    pub axis: Axis,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum BowDirection {
    X,
    Y,
    Both,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "{ depth, along } or { ratio, along }")]
pub(crate) struct BowSpec {
    pub depth: Option<Quantity>,
    pub ratio: Option<f64>,
    pub along: BowDirection,
}

/// One pane from a file, in mm.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Drawing {
    /// Anticlockwise, from the start of the lowest edge.
    pub outline: Vec<Curve>,
    /// The number of curves in each edge, and its names.
    pub edges: Vec<(usize, Vec<String>)>,
    pub holes: Vec<Vec<Curve>>,
    /// The centre and the diameter of each circle that is drawn around a round hole.
    pub countersinks: Vec<(Point, f64)>,
    pub warnings: Vec<String>,
}

impl PaneSpec {
    /// The drawing or mesh that it names.
    pub fn file(&self) -> Option<&FileSpec> {
        self.dxf.as_ref().or(self.mesh.as_ref()).map(|file| &file.0)
    }
}
