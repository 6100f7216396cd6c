//! What holds the pane: edges, lines, fixings, pads and setting blocks.

use super::fixing::{Fixing, Grip};
use super::pane::{Pane, TOUCH};
use super::stretch::Stretch;
use crate::geometry::{Curve, Point, left_of};
use crate::spec::Face;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Support {
    pub name: String,
    pub kind: SupportKind,
    /// Whether it stops the glass from sliding in its plane.
    pub held: bool,
    /// For a support that the glass can lift off, the face that rests on it.
    pub bearing: Option<Face>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum SupportKind {
    Edge(EdgeSupport),
    /// A line inside the pane: rigid, or with a stiffness in N/mm for each mm of length.
    Line {
        line: Curve,
        stiffness: Option<f64>,
    },
    Fixing(Fixing),
    Block(Block),
}

/// A setting block. It only presses on the edge of the glass, in its plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Block {
    pub stretch: Stretch,
    /// Pressure for each unit of compression.
    pub bedding: f64,
    /// Whether it is wedged so as to push straight up, rather than square to the edge.
    pub is_wedged: bool,
}

impl Block {
    /// Of rubber of 12 MPa that is 6 mm thick.
    pub const USUAL_BEDDING: f64 = 2.0;

    /// The direction in which it pushes, where the outline runs along `tangent`.
    pub fn push(&self, tangent: Point) -> Point {
        if self.is_wedged { Point::y() } else { left_of(tangent) }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct EdgeSupport {
    pub stretches: Vec<Stretch>,
    pub hold: Hold,
    pub is_clip: bool,
    /// The only way in which it is held in the plane, if it slides in the other.
    pub slot: Option<Slot>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Slot {
    Axis(usize),
    /// Square to the edge, which stops an arch from spreading.
    Across,
}

impl Slot {
    /// The direction that it holds, where the outline runs along `tangent`.
    pub fn way(self, tangent: Point) -> Point {
        match self {
            Self::Axis(axis) => Point::ith(axis, 1.0),
            Self::Across => left_of(tangent),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Hold {
    /// The deflection alone is held.
    Simple,
    Clamped,
    /// N/mm for each mm of length.
    Elastic(f64),
    /// A beam of this bending stiffness, pinned at the corners of the frame and where its `part` ends.
    Beam(f64),
}

impl Support {
    /// Simple edges that are free to slide.
    pub fn simple(stretches: Vec<Stretch>) -> Self {
        let kind = SupportKind::Edge(EdgeSupport { stretches, hold: Hold::Simple, is_clip: false, slot: None });
        Self { name: "frame".into(), kind, held: false, bearing: None }
    }

    /// The runs of the outline that it acts on.
    pub fn stretches(&self) -> &[Stretch] {
        if let SupportKind::Edge(edge) = &self.kind { &edge.stretches } else { &[] }
    }

    /// Both ends of each of those runs.
    pub fn ends(&self, pane: &Pane) -> Vec<Point> {
        self.stretches().iter().flat_map(|s| [s.from, s.to]).map(|station| pane.outline.at(station)).collect()
    }

    pub fn hold(&self) -> Option<Hold> {
        if let SupportKind::Edge(edge) = &self.kind { Some(edge.hold) } else { None }
    }

    pub fn fixing(&self) -> Option<&Fixing> {
        if let SupportKind::Fixing(fixing) = &self.kind { Some(fixing) } else { None }
    }

    pub fn block(&self) -> Option<&Block> {
        if let SupportKind::Block(block) = &self.kind { Some(block) } else { None }
    }

    /// Whether it holds the pane across its plane, as all do but setting blocks and plain bolts.
    pub fn holds_across(&self) -> bool {
        self.block().is_none() && self.fixing().is_none_or(|fixing| fixing.grip != Grip::Bore)
    }

    /// The axes along which a fixing holds the pane in its plane.
    pub fn held_axes(&self) -> impl Iterator<Item = usize> {
        let slot = self.fixing().and_then(|fixing| fixing.slot);
        (0..2).filter(move |&axis| self.held && slot.is_none_or(|own| own == axis))
    }

    pub fn edge_slot(&self) -> Option<Slot> {
        if let SupportKind::Edge(edge) = &self.kind { edge.slot } else { None }
    }

    /// Points of it that stop the glass in its plane, each with the direction.
    pub fn stops(&self, pane: &Pane) -> Vec<(Point, Point)> {
        let along = |stretch: Stretch, way: &dyn Fn(Point) -> Point| {
            let places = [0.01, 0.3, 0.7, 0.99].map(|share| pane.outline.curve_at(stretch.at(share)));
            places.map(|(curve, s)| (curve.at(s), way(curve.tangent(s))))
        };
        match &self.kind {
            SupportKind::Block(block) => along(block.stretch, &|tangent| block.push(tangent)).into(),
            SupportKind::Fixing(fixing) => {
                self.held_axes().map(|axis| (fixing.region.centre, Point::ith(axis, 1.0))).collect()
            }
            SupportKind::Edge(edge) if self.held => {
                let slots = edge.slot.map_or(vec![Slot::Axis(0), Slot::Axis(1)], |slot| vec![slot]);
                let of_slot = |slot: Slot| edge.stretches.iter().flat_map(move |&own| along(own, &|t| slot.way(t)));
                slots.into_iter().flat_map(of_slot).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Points of it that stop the glass across its plane.
    pub fn props(&self, pane: &Pane) -> Vec<Point> {
        let shares = [0.0, 0.3, 0.7, 1.0];
        match &self.kind {
            _ if !self.holds_across() => Vec::new(),
            SupportKind::Line { line, .. } => shares.map(|share| line.at(share)).into(),
            SupportKind::Fixing(fixing) => vec![fixing.region.centre],
            _ => self.stretches().iter().flat_map(|own| shares.map(|share| pane.outline.at(own.at(share)))).collect(),
        }
    }

    /// Whether it stops the glass from turning.
    pub fn clamps(&self) -> bool {
        self.hold() == Some(Hold::Clamped) || (self.holds_across() && self.fixing().is_some_and(|own| !own.ball))
    }

    pub fn is_countersunk(&self) -> bool {
        self.fixing().is_some_and(|fixing| fixing.countersink.is_some())
    }

    /// Whether it is a fixing that treats the two faces differently.
    pub fn is_lopsided(&self) -> bool {
        self.fixing().is_some_and(|fixing| fixing.countersink.is_some() || fixing.stand_off > 0.0)
    }

    /// Whether some of its springs only press.
    pub fn has_contact(&self) -> bool {
        let presses = |own: &Fixing| own.countersink.is_some() || (own.hole.is_some() && self.held);
        self.bearing.is_some() || self.fixing().is_some_and(presses)
    }

    /// Whether it is a clip, a fixing, a pad or a block.
    pub fn is_local(&self) -> bool {
        match &self.kind {
            SupportKind::Edge(edge) => edge.is_clip,
            SupportKind::Line { .. } => false,
            SupportKind::Fixing(_) | SupportKind::Block(_) => true,
        }
    }

    /// The point that its moments are taken about.
    pub fn centre(&self, pane: &Pane) -> Point {
        let middle = |stretch: &Stretch| pane.outline.at(stretch.at(0.5));
        match &self.kind {
            SupportKind::Edge(EdgeSupport { stretches, .. }) => {
                let length: f64 = stretches.iter().map(Stretch::length).sum();
                let is_closed = length > pane.outline.perimeter() - TOUCH;
                if is_closed {
                    pane.centroid()
                } else {
                    stretches.iter().map(|s| middle(s) * (s.length() / length)).sum()
                }
            }
            SupportKind::Line { line, .. } => line.at(0.5),
            SupportKind::Fixing(fixing) => fixing.region.centre,
            SupportKind::Block(block) => middle(&block.stretch),
        }
    }

    pub fn covers(&self, station: f64) -> bool {
        self.stretches().iter().any(|s| s.holds(station))
    }
}
