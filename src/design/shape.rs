//! A pane as the standards see it, and the simpler models that they ask to have analysed.

use std::sync::Arc;

use crate::geometry::{Bounds, Point, left_of};
use crate::model::{Hold, Makeup, Model, Pane, Support};

/// Edges count as parallel or square within this angle, in radians.
const ALIGNED: f64 = 2e-3;

/// A flat pane of four straight edges, two of them parallel, on whole simple edges.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    /// Of the encompassing rectangle: along the parallel edges, and across them.
    pub size: Point,
    /// The lengths of the bottom, right, top and left edges.
    pub lengths: [f64; 4],
    /// Which of those are supported.
    pub supported: [bool; 4],
    pub is_rectangle: bool,
}

impl Frame {
    /// The frame of a pane, or what keeps it from having one. Holes are not looked at.
    pub fn of(model: &Model) -> Result<Self, &'static str> {
        let (pane, other_shape) = (&model.pane, "the pane is neither a rectangle nor a trapezoid");
        let [a, b, c, d] = pane.outline.curves() else { return Err(other_shape) };
        let curves = [a, b, c, d];
        let tangent = |i: usize| curves[i % 4].tangent(0.5);
        let parallel = |i: &usize| tangent(*i).perp(&tangent(i + 2)).abs() < ALIGNED;
        let bottom = (0..4).filter(parallel).max_by(|&i, &j| tangent(i).x.total_cmp(&tangent(j).x));
        let bottom = bottom.filter(|_| !curves.iter().any(|curve| curve.is_arc())).ok_or(other_shape)?;
        if !pane.form.is_flat() {
            return Err("the pane is not flat");
        }
        if !model.supports.iter().all(is_simple) {
            return Err("the supports are not all simple edges that are free to slip");
        }
        let order = [0, 1, 2, 3].map(|i| (bottom + i) % 4);
        let share = |i: usize| {
            let side = crate::model::Stretch { from: pane.outline.stations()[i], to: pane.outline.stations()[i + 1] };
            model.supports.iter().flat_map(Support::stretches).map(|s| s.overlap(&side).max(0.0)).sum::<f64>()
                / side.length()
        };
        let supported = order.map(|i| share(i) > 0.999);
        if order.iter().any(|&i| (0.001..=0.999).contains(&share(i))) {
            return Err("an edge is supported along only part of its length");
        }
        if !(supported[0] && supported[2] || supported[1] && supported[3]) {
            return Err("no two opposite edges are supported");
        }
        let along = tangent(bottom);
        Ok(Self {
            size: Bounds::of(curves.map(|curve| Point::new(curve.start.dot(&along), curve.start.dot(&left_of(along)))))
                .size(),
            lengths: order.map(|i| curves[i].length()),
            supported,
            is_rectangle: (0..4).all(|i| tangent(i).dot(&tangent(i + 1)).abs() < ALIGNED),
        })
    }

    /// The frame of a plain rectangle, which is all that empirical formulas cover.
    pub fn of_rectangle(model: &Model) -> Result<Self, &'static str> {
        let frame = Self::of(model)?;
        match (frame.is_rectangle, model.pane.holes.is_empty()) {
            (false, _) => Err("the pane is a trapezoid"),
            (_, false) => Err("the pane has holes"),
            _ => Ok(frame),
        }
    }

    pub fn edge_count(&self) -> usize {
        self.supported.iter().filter(|&&s| s).count()
    }

    pub fn area(&self) -> f64 {
        self.size.x * self.size.y
    }

    /// Long side over short side.
    pub fn aspect(&self) -> f64 {
        self.size.max() / self.size.min()
    }

    /// The span, and the other dimension: between the two opposite supports or, on four edges, the short way.
    pub fn spans(&self) -> [f64; 2] {
        match self.supported {
            [true, true, true, true] => [self.size.min(), self.size.max()],
            [true, _, true, _] => [self.size.y, self.size.x],
            _ => [self.size.x, self.size.y],
        }
    }

    /// The model of a rectangle of some size with the same glass and supports.
    pub fn rectangle(&self, model: &Model, size: Point) -> Arc<Model> {
        let pane = Pane::rectangle(size);
        let supports = vec![Support::simple((0..4).filter(|&i| self.supported[i]).map(|i| pane.edges[i]).collect())];
        Arc::new(Model { pane, supports, probes: Vec::new(), ..model.clone() })
    }
}

pub(super) fn is_simple(support: &Support) -> bool {
    support.hold() == Some(Hold::Simple) && !support.held && support.bearing.is_none()
}

/// The share of the outline that some support acts on.
pub(super) fn supported_share(model: &Model) -> f64 {
    model.supports.iter().flat_map(Support::stretches).map(|s| s.length()).sum::<f64>() / model.pane.outline.perimeter()
}

pub(super) fn with_makeup(model: &Model, makeup: Makeup) -> Arc<Model> {
    Arc::new(Model { makeup, ..model.clone() })
}

/// Whether suction gives the mirror image of pressure.
pub(super) fn is_reversible(model: &Model) -> bool {
    let one_sided = |s: &Support| s.bearing.is_some() || (model.makeup.lites().len() > 1 && s.hold().is_none());
    model.makeup.is_symmetric() && model.pane.form.is_flat() && !model.supports.iter().any(one_sided)
}

/// The centre and diameter of the largest circle inside the outline. For a rectangle that is its short side.
pub(super) fn inscribed_circle(pane: &Pane) -> (Point, f64) {
    let bounds = pane.outline.bounds();
    let clear = |p: Point| if pane.outline.contains(p) { 2.0 * pane.outline.nearest(p).0 } else { 0.0 };
    let mut best = (bounds.centre(), clear(bounds.centre()));
    for round in 0..12 {
        let (centre, step) = (best.0, bounds.size() / 24.0 / 3f64.powi(round));
        for p in (-12..=12)
            .flat_map(|i| (-12..=12).map(move |j| centre + step.component_mul(&Point::new(f64::from(i), f64::from(j)))))
        {
            best = Some((p, clear(p))).filter(|found| found.1 > best.1 + 1e-9).unwrap_or(best);
        }
    }
    best
}

/// The span of a frame, or else the diameter of the largest circle inside the outline.
pub(super) fn span(model: &Model) -> f64 {
    Frame::of(model).map_or_else(|_| inscribed_circle(&model.pane).1, |frame| frame.spans()[0])
}

/// The centres of the fixings and clips.
pub(super) fn point_supports(model: &Model) -> Vec<Point> {
    let short = |support: &Support| {
        support
            .stretches()
            .iter()
            .filter(|s| s.length() < 0.25 * model.pane.span())
            .map(|s| model.pane.outline.at(s.at(0.5)))
            .collect::<Vec<_>>()
    };
    model
        .supports
        .iter()
        .flat_map(|support| support.fixing().map_or_else(|| short(support), |fixing| vec![fixing.region.centre]))
        .collect()
}

/// The longest distance between neighbouring points: two that have no third nearer to both.
pub(super) fn longest_bay(points: &[Point]) -> Option<f64> {
    let pairs = points.iter().enumerate().flat_map(|(i, a)| points[..i].iter().map(move |b| (a, b, (a - b).norm())));
    let neighbours =
        pairs.filter(|&(a, b, gap)| !points.iter().any(|c| (a - c).norm().max((b - c).norm()) < 0.999 * gap));
    neighbours.map(|pair| pair.2).reduce(f64::max)
}
