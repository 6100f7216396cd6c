//! The outline of the pane, its numbered edges and its holes.

use nalgebra::Vector3;

use super::form::Form;
use super::frame::Frame;
use super::read::{Reader, at_most};
use super::stretch::Stretch;
use crate::error::{Fault, Key, suggest};
use crate::geometry::{Contour, Curve, Point, Region};
use crate::spec::Quantity;
use crate::spec::Values;
use crate::units::{Measure, Units};

/// Boundaries closer than this, in mm, count as touching. It is also the shortest edge.
pub(super) const TOUCH: f64 = 0.1;
/// Points within this distance of a boundary, in mm, are taken to lie on it.
pub(super) const SNAP: f64 = 0.5;
pub(super) const MAX_POINTS: usize = 2000;
pub(super) const MAX_HOLES: usize = 400;
const EDGE_NAMES: [&str; 4] = ["bottom", "right", "top", "left"];

/// The kind of outline, where formulas and standards care.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Figure {
    Rectangle,
    Trapezoid,
    Circle,
    Polygon,
}

/// The glass in plan. It lies to the left of every contour: the outline runs anticlockwise, holes clockwise.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pane {
    pub figure: Figure,
    pub outline: Contour,
    /// The edges in the order of their numbers, each from the end that distances along it count from.
    pub edges: Vec<Stretch>,
    /// Each name of an edge, with the edge's index. Several edges may share a name.
    pub edge_names: Vec<(String, usize)>,
    pub holes: Vec<Contour>,
    /// The centre and the diameter of each circle that is drawn around a hole, until a fixing takes it.
    pub countersinks: Vec<(Point, f64)>,
    /// Degrees of the outer face from looking straight up.
    pub tilt: f64,
    pub form: Form,
    pub frame: Frame,
}

impl Pane {
    /// An upright flat pane, from its outline as it was drawn.
    pub(super) fn flat(figure: Figure, drawn: Contour) -> Self {
        let clockwise = drawn.area() < 0.0;
        let outline = if clockwise { drawn.reversed() } else { drawn };
        let mut edges: Vec<_> = outline.stations().windows(2).map(|s| Stretch { from: s[0], to: s[1] }).collect();
        let turn = |edge: &mut Stretch| std::mem::swap(&mut edge.from, &mut edge.to);
        match figure {
            Figure::Circle => edges = vec![Stretch { from: 0.0, to: outline.perimeter() }],
            Figure::Rectangle | Figure::Trapezoid => edges[2..].iter_mut().for_each(turn),
            Figure::Polygon if clockwise => {
                edges.reverse();
                edges.iter_mut().for_each(turn);
            }
            Figure::Polygon => {}
        }
        let named = matches!(figure, Figure::Rectangle | Figure::Trapezoid);
        let edge_names = EDGE_NAMES.into_iter().map(String::from).zip(0..).filter(|_| named).collect();
        let (form, frame) = (Form::flat(&outline), Frame::around(&outline));
        Self {
            figure,
            form,
            frame,
            outline,
            edges,
            edge_names,
            holes: Vec::new(),
            countersinks: Vec::new(),
            tilt: 90.0,
        }
    }

    pub fn rectangle(size: Point) -> Self {
        Self::flat(Figure::Rectangle, Contour::rectangle(Point::zeros(), size))
    }

    pub fn contours(&self) -> impl Iterator<Item = &Contour> {
        std::iter::once(&self.outline).chain(&self.holes)
    }

    /// The least and the greatest tilt of any part of it.
    pub fn tilts(&self) -> [f64; 2] {
        let steps = if self.form.is_bent() { 200 } else { 0 };
        let places =
            (0..steps).map(|step| self.outline.at(self.outline.perimeter() * f64::from(step) / f64::from(steps)));
        // A wall that is bent about an upright axis stays at 90° to the last digit.
        let tilts = places.map(|p| (1e6 * self.gravity_at(p).z.clamp(-1.0, 1.0).acos().to_degrees()).round() / 1e6);
        tilts.fold([self.tilt; 2], |[least, greatest], tilt| [least.min(tilt), greatest.max(tilt)])
    }

    /// The tilt of the part that is farthest from the vertical.
    pub fn flattest_tilt(&self) -> f64 {
        let [least, greatest] = self.tilts();
        if 90.0 - least >= greatest - 90.0 { least } else { greatest }
    }

    /// Whether any of it leans by over 15° from the vertical.
    pub fn is_sloped(&self) -> bool {
        (self.flattest_tilt() - 90.0).abs() > 15.0
    }

    /// The area net of holes.
    pub fn area(&self) -> f64 {
        self.contours().map(Contour::area).sum()
    }

    pub fn centroid(&self) -> Point {
        let origin = self.outline.bounds().centre();
        origin
            + self.contours().flat_map(Contour::curves).map(|curve| curve.moment_from(origin)).sum::<Point>()
                / self.area()
    }

    /// The diagonal of the box around the pane.
    pub fn extent(&self) -> f64 {
        self.outline.bounds().size().norm()
    }

    /// A typical span: the side of a square, the diameter of a circle, twice the width of a long strip.
    pub fn span(&self) -> f64 {
        4.0 * self.outline.area() / self.outline.perimeter()
    }

    /// The shares of the weight along x, along y and across the pane at a point.
    pub fn gravity_at(&self, p: Point) -> Vector3<f64> {
        let (down, across) = self.gravity();
        self.form.axes(p).tr_mul(&Vector3::new(0.0, -down, across))
    }

    /// The shares of the weight that act down the pane and across it at its middle, the latter positive like a pressure.
    pub fn gravity(&self) -> (f64, f64) {
        let (across, down) = (90.0 - self.tilt).to_radians().sin_cos();
        (down, across)
    }

    pub fn contains(&self, p: Point) -> bool {
        self.outline.contains(p) && !self.holes.iter().any(|hole| hole.contains(p))
    }

    /// The nearest point of any boundary, if `p` is within snapping distance. Corners attract first.
    pub(super) fn snap(&self, p: Point) -> Option<Point> {
        let corner = self.contours().flat_map(Contour::curves).map(|c| c.start).find(|c| (c - p).norm() <= SNAP);
        corner.or_else(|| self.contours().map(|c| c.at(c.nearest(p).1)).find(|q| (q - p).norm() <= SNAP))
    }

    /// `p` itself if it is on the glass, or the boundary point that it just misses.
    pub fn on_glass(&self, p: Point) -> Option<Point> {
        if !(p.x.is_finite() && p.y.is_finite()) {
            return None;
        }
        if self.contains(p) { Some(p) } else { self.snap(p) }
    }

    pub(super) fn place(&self, p: Point, what: &str, key: &Key, units: Units) -> Result<Point, Fault> {
        self.on_glass(p).ok_or_else(|| self.off_pane(p, what, key, units))
    }

    fn off_pane(&self, p: Point, what: &str, key: &Key, units: Units) -> Fault {
        let bounds = self.outline.bounds();
        let why = if self.holes.iter().any(|hole| hole.contains(p) || hole.nearest(p).0 < TOUCH) {
            ", in a hole"
        } else {
            ""
        };
        key.fault(
            format!("{what} is off the pane at {}{why}", units.place(p)),
            format!(
                "move it onto the glass, which lies between {} and {}",
                units.place(bounds.min),
                units.place(bounds.max)
            ),
        )
    }

    /// A straight line across the glass. It may meet a boundary only at its ends.
    pub(super) fn line(&self, ends: [Point; 2], what: &str, key: &Key, units: Units) -> Result<Curve, Fault> {
        let [a, b] = ends.map(|p| self.snap(p).map_or_else(|| self.place(p, what, key, units), Ok));
        let line = Curve::line(a?, b?);
        if line.length() < 4.0 * SNAP {
            return Err(key.fault(format!("{what} has next to no length"), "move `from` and `to` apart"));
        }
        if self.outline.nearest(line.at(0.5)).0 <= TOUCH {
            return Err(key.fault(format!("{what} runs along the outline"), "name the edge instead of `from` and `to`"));
        }
        let margin = SNAP / line.length();
        let middle = line.part(margin, 1.0 - margin);
        let outside = self.contours().find_map(|c| c.touches_curve(&middle, 0.01 * TOUCH));
        match outside.or(Some(line.at(0.5)).filter(|&p| !self.contains(p))) {
            Some(p) => Err(self.off_pane(p, what, key, units)),
            None => Ok(line),
        }
    }

    /// A point of a region that is off the glass. A region may touch an edge.
    fn overhang(&self, region: &Region) -> Option<Point> {
        let rim = region.contour(TOUCH);
        let crossing = self.contours().find_map(|c| c.touches(&rim, 0.0));
        let swallowed = || self.contours().map(|c| c.at(0.0)).find(|&p| rim.contains(p));
        crossing.or_else(swallowed).or(Some(region.centre).filter(|&p| !self.contains(p)))
    }

    pub fn holds(&self, region: &Region) -> bool {
        self.overhang(region).is_none()
    }

    pub(super) fn check_region(&self, region: &Region, what: &str, key: &Key, units: Units) -> Result<(), Fault> {
        self.overhang(region).map_or(Ok(()), |p| Err(self.off_pane(p, &format!("part of {what}"), key, units)))
    }

    /// Fills in the round hole that is centred on a point, if there is one, and returns its diameter.
    pub(super) fn take_round_hole(&mut self, centre: Point) -> Option<f64> {
        let concentric = |curve: &Curve| curve.circle().is_some_and(|(own, _)| (own - centre).norm() <= SNAP);
        let index = self.holes.iter().position(|hole| hole.curves().iter().all(concentric))?;
        Some(self.holes.remove(index).perimeter() / std::f64::consts::PI)
    }

    /// Cuts a hole, which must clear the outline and the other holes.
    pub(super) fn drill(&mut self, hole: &Contour, key: &Key, units: Units) -> Result<(), Fault> {
        at_most(self.holes.len() + 1, MAX_HOLES, "holes or more", key)?;
        let points: usize = self.contours().chain([hole]).map(|c| c.curves().len()).sum();
        at_most(points, 2 * MAX_POINTS, "points or more in the outline and holes", key)?;
        let name = |c: &Contour| format!("the hole at {}", units.place(c.bounds().centre()));
        if let Some(p) = self.outline.touches(hole, TOUCH) {
            let cure = "move the hole inwards; draw a notch as part of a `polygon` outline";
            return Err(key.fault(format!("{} cuts the edge of the pane near {}", name(hole), units.place(p)), cure));
        }
        if !self.outline.contains(hole.at(0.0)) {
            return Err(
                key.fault(format!("{} does not lie inside the pane", name(hole)), "check its position and size")
            );
        }
        let meets =
            |c: &&Contour| c.touches(hole, TOUCH).is_some() || c.contains(hole.at(0.0)) || hole.contains(c.at(0.0));
        if let Some(other) = self.holes.iter().find(meets) {
            let cure = "move them apart, or draw them as one `polygon` hole; a fixing drills its own hole";
            return Err(key.fault(format!("{} overlaps {}", name(hole), name(other)), cure));
        }
        self.holes.push(if hole.area() > 0.0 { hole.reversed() } else { hole.clone() });
        Ok(())
    }

    /// The stretches that `edges` names, cut to `part` if that is given.
    pub(super) fn stretches(
        &self,
        edges: &Values,
        part: Option<&Vec<Quantity>>,
        key: &Key,
        read: &Reader,
    ) -> Result<Vec<Stretch>, Fault> {
        let mut chosen = Vec::new();
        for name in &edges.0 {
            for index in self.edge_indices(name, key)? {
                if chosen.contains(&self.edges[index]) {
                    return Err(key.fault(format!("edge {} is named twice", index + 1), "name each edge once"));
                }
                chosen.push(self.edges[index]);
            }
        }
        if chosen.is_empty() {
            return Err(key.fault("no edge is named", "write \"all\", or list edges as in [1, 3]"));
        }
        let Some(part) = part else { return Ok(chosen) };
        let key = Key(key.0[..key.0.len() - 1].to_vec()).at("part");
        let [from, to] = read.pair(part, &key)?.map(|q| read.any(q, Measure::Length, &key));
        let (from, to) = (from?, to?);
        let cut = |edge: Stretch| {
            edge_part(edge, from, to).ok_or_else(|| {
                let [from, to, length] = [from, to, edge.length()].map(|v| read.units.length(v));
                let cause = format!("the part from {from} to {to} does not lie on an edge {length} long");
                key.fault(cause, "give two distances from the start of the edge, the smaller first")
            })
        };
        chosen.into_iter().map(cut).collect()
    }

    fn edge_indices(&self, name: &Quantity, key: &Key) -> Result<Vec<usize>, Fault> {
        let (count, word) = (self.edges.len(), name.word().to_lowercase());
        let named: Vec<_> =
            self.edge_names.iter().filter(|name| name.0.to_lowercase() == word).map(|name| name.1).collect();
        match name.bare().filter(|n| n.fract() == 0.0 && (1.0..=count as f64).contains(n)) {
            Some(number) => Ok(vec![number as usize - 1]),
            None if !named.is_empty() => Ok(named),
            None if word == "all" => Ok((0..count).collect()),
            None => {
                let mut names: Vec<_> = self.edge_names.iter().map(|name| name.0.as_str()).chain(["all"]).collect();
                names.dedup();
                let cure = format!(
                    "{}, or a number from 1 to {count}; `panewright preview` shows them",
                    suggest(&word, &names)
                );
                Err(key.fault(format!("this pane's outline has no edge {name}"), cure))
            }
        }
    }
}

/// The run between two distances along an edge, if it lies on the edge. Ends near the edge's own snap to them.
pub(super) fn edge_part(edge: Stretch, from: f64, to: f64) -> Option<Stretch> {
    let length = edge.length();
    let fits = from >= -SNAP && to <= length + SNAP && to - from > 2.0 * SNAP;
    let from = if from <= SNAP { edge.from } else { edge.at(from / length) };
    let to = if to >= length - SNAP { edge.to } else { edge.at(to / length) };
    fits.then_some(Stretch { from, to })
}
