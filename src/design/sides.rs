//! A pane as charts and formulas see it: four sides, each supported or free.

use std::sync::Arc;

use super::shape::is_simple;
use crate::geometry::{Bounds, Curve, Point, left_of};
use crate::model::{EdgeSupport, Hold, Leg, Model, Pane, Support, SupportKind};

/// Edges count as parallel or square within this angle, in radians.
const ALIGNED: f64 = 2e-3;
/// A side counts as wholly supported, or wholly free, within this share of its length.
const WHOLE: f64 = 1e-3;
/// A pane that fills this share of the rectangle around it is also held to that rectangle's rules, so that a slight
/// taper or a rounded corner cannot turn a failure into a pass.
const NEARLY_RECTANGULAR: f64 = 0.95;

impl Leg {
    /// Whether it is supported. There is no answer if only part of it is.
    pub fn is_supported(&self, model: &Model) -> Option<bool> {
        let share = self.covered_by(model.supports.iter().flat_map(Support::stretches));
        (!(WHOLE..=1.0 - WHOLE).contains(&share)).then_some(share > 0.5)
    }
}

/// The smallest rectangle around a pane, or the one along a given direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Enclosure {
    /// The direction of its bottom edge.
    pub along: Point,
    /// In coordinates along that direction and to its left.
    pub bounds: Bounds,
}

impl Enclosure {
    pub fn long_axis(&self) -> Point {
        if self.size().x >= self.size().y { self.along } else { left_of(self.along) }
    }

    pub fn along(pane: &Pane, along: Point) -> Self {
        let extremes = |curve: &Curve| curve.extremes(along).chain(curve.extremes(left_of(along)));
        let points = pane.outline.curves().iter().flat_map(extremes);
        Self { along, bounds: Bounds::of(points.map(|p| Point::new(p.dot(&along), p.dot(&left_of(along))))) }
    }

    pub fn smallest(pane: &Pane) -> Self {
        let area = |enclosure: &Self| enclosure.bounds.size().product();
        let turned = Leg::all(&pane.outline).into_iter().map(|leg| Self::along(pane, leg.curve.chord().normalize()));
        turned.fold(
            Self::along(pane, Point::x()),
            |best, other| {
                if area(&other) < (1.0 - 1e-9) * area(&best) { other } else { best }
            },
        )
    }

    pub fn size(&self) -> Point {
        self.bounds.size()
    }

    /// The point at these shares of its width and height.
    pub fn at(&self, shares: Point) -> Point {
        let local = self.bounds.min + self.size().component_mul(&shares);
        self.along * local.x + left_of(self.along) * local.y
    }
}

/// A pane of four straight sides, two of them parallel, each wholly supported or wholly free.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FourSides {
    /// Of the encompassing rectangle: along the parallel edges, and across them.
    pub size: Point,
    /// The lengths of the bottom, right, top and left edges.
    pub lengths: [f64; 4],
    /// Which of those are supported.
    pub supported: [bool; 4],
    pub is_rectangle: bool,
}

impl FourSides {
    pub fn rectangular(size: Point, supported: [bool; 4]) -> Self {
        Self { size, lengths: [size.x, size.y, size.x, size.y], supported, is_rectangle: true }
    }

    /// The frame of a flat pane on simple edges, two of them opposite, or on one clamped edge. Otherwise, what keeps it
    /// from having one. Holes are not looked at.
    pub fn of(model: &Model) -> Result<Self, &'static str> {
        let (legs, other_shape) = (Leg::all(&model.pane.outline), "the pane is neither a rectangle nor a trapezoid");
        if legs.len() != 4 || legs.iter().any(|leg| leg.curve.is_arc()) {
            return Err(other_shape);
        }
        let tangent = |i: usize| legs[i % 4].curve.tangent(0.5);
        let parallel = |i: &usize| tangent(*i).perp(&tangent(i + 2)).abs() < ALIGNED;
        let bottom =
            (0..4).filter(parallel).max_by(|&i, &j| tangent(i).x.total_cmp(&tangent(j).x)).ok_or(other_shape)?;
        if !model.pane.form.is_flat() {
            return Err("the pane is not flat");
        }
        let order = [0, 1, 2, 3].map(|i| &legs[(bottom + i) % 4]);
        let supported = order.map(|leg| leg.is_supported(model));
        let frame = Self {
            size: Enclosure::along(&model.pane, tangent(bottom)).size(),
            lengths: order.map(|leg| leg.curve.length()),
            supported: supported.map(|supported| supported == Some(true)),
            is_rectangle: (0..4).all(|i| tangent(i).dot(&tangent(i + 1)).abs() < ALIGNED),
        };
        let is_cantilever = frame.edge_count() == 1 && model.cross_supports().all(|s| s.hold() == Some(Hold::Clamped));
        if !is_cantilever && !model.cross_supports().all(is_simple) {
            Err("the supports are not all simple edges that are free to slip")
        } else if supported.contains(&None) {
            Err("an edge is supported along only part of its length")
        } else if !is_cantilever && !frame.has_opposite_supports() {
            Err("no two opposite edges are supported")
        } else {
            Ok(frame)
        }
    }

    /// The frame of a plain rectangle on two edges or more, which is all that empirical formulas cover.
    pub fn of_rectangle(model: &Model) -> Result<Self, &'static str> {
        match Self::of(model)? {
            frame if !frame.is_rectangle => Err("the pane is a trapezoid"),
            frame if frame.edge_count() == 1 => Err("the pane is a cantilever"),
            _ if !model.pane.holes.is_empty() => Err("the pane has holes"),
            frame => Ok(frame),
        }
    }

    /// The rectangle around a pane that nearly fills it, supported where the middles of the pane's sides are.
    pub fn around(model: &Model) -> Option<(Self, Enclosure)> {
        let (outline, enclosure) = (&model.pane.outline, Enclosure::smallest(&model.pane));
        let supported = [[0.5, 0.0], [1.0, 0.5], [0.5, 1.0], [0.0, 0.5]].map(|middle| {
            let station = outline.nearest(enclosure.at(middle.into())).1;
            model.supports.iter().any(|support| support.covers(station))
        });
        (outline.area() >= NEARLY_RECTANGULAR * enclosure.size().product())
            .then_some((Self::rectangular(enclosure.size(), supported), enclosure))
    }

    pub fn edge_count(&self) -> usize {
        self.supported.iter().filter(|&&s| s).count()
    }

    pub fn has_opposite_supports(&self) -> bool {
        matches!(self.supported, [true, _, true, _] | [_, true, _, true])
    }

    pub fn area(&self) -> f64 {
        self.size.x * self.size.y
    }

    /// Long side over short side.
    pub fn aspect(&self) -> f64 {
        self.size.max() / self.size.min()
    }

    /// Whether a pane with a free edge spans from bottom to top.
    fn spans_upwards(&self) -> bool {
        matches!(self.supported, [true, _, true, _] | [_, false, _, false])
    }

    /// The span, and the other dimension. The span lies between two opposite supports, along a cantilever or, on four
    /// edges, the short way.
    pub fn spans(&self) -> [f64; 2] {
        match self.edge_count() {
            4 => [self.size.min(), self.size.max()],
            _ if self.spans_upwards() => [self.size.y, self.size.x],
            _ => [self.size.x, self.size.y],
        }
    }

    /// A rectangle on the same edges, with these [`Self::spans`].
    pub fn with_spans(&self, [span, other]: [f64; 2]) -> Self {
        let size = if self.spans_upwards() { Point::new(other, span) } else { Point::new(span, other) };
        Self::rectangular(size, self.supported)
    }

    /// The model of the encompassing rectangle, with the same glass.
    pub fn rectangle(&self, model: &Model) -> Arc<Model> {
        let pane = Pane::rectangle(self.size);
        let stretches = (0..4).filter(|&i| self.supported[i]).map(|i| pane.edges[i]).collect();
        let hold = if self.edge_count() == 1 { Hold::Clamped } else { Hold::Simple };
        let kind = SupportKind::Edge(EdgeSupport { stretches, hold, is_clip: false, slot: None });
        let supports = vec![Support { kind, ..Support::simple(Vec::new()) }];
        Arc::new(Model { pane, supports, probes: Vec::new(), ..model.clone() })
    }
}

/// Whether a member is drawn neither upright nor level, by more than a taper would turn its axis.
pub(crate) fn is_drawn_sloping(pane: &Pane) -> bool {
    Enclosure::smallest(pane).long_axis().abs().min() > 0.1
}
