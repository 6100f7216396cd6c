//! The outline of the pane, its numbered edges and its holes.

use std::f64::consts::PI;

use super::form::{self, Form};
use super::read::{Reader, at_most, given, needed, one_of, only};
use crate::error::{Fault, Key, suggest};
use crate::geometry::{Contour, Curve, Point, Region};
use crate::input::Quantity;
use crate::input::spec::{HoleSpec, PaneSpec, Values};
use crate::units::{Measure, Units};

/// Boundaries closer than this, in mm, count as touching. It is also the shortest edge.
pub(super) const TOUCH: f64 = 0.1;
/// Points within this distance of a boundary, in mm, are taken to lie on it.
pub(super) const SNAP: f64 = 0.5;
const MAX_POINTS: usize = 2000;
const MAX_HOLES: usize = 400;
const EDGE_NAMES: [&str; 4] = ["bottom", "right", "top", "left"];

/// The kind of outline, where formulas and standards care.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Figure {
    Rectangle,
    Trapezoid,
    Circle,
    Polygon,
}

/// A run of the outline between two stations. `from` may be the greater.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stretch {
    pub from: f64,
    pub to: f64,
}

impl Stretch {
    pub fn length(&self) -> f64 {
        (self.to - self.from).abs()
    }

    pub fn at(&self, share: f64) -> f64 {
        self.from + (self.to - self.from) * share
    }

    /// How far along the stretch a station lies, from 0 to 1 if it is on it.
    pub fn share(&self, station: f64) -> f64 {
        (station - self.from) / (self.to - self.from)
    }

    pub fn holds(&self, station: f64) -> bool {
        (0.0..=1.0).contains(&self.share(station))
    }

    pub fn overlap(&self, other: &Self) -> f64 {
        self.from.max(self.to).min(other.from.max(other.to)) - self.from.min(self.to).max(other.from.min(other.to))
    }
}

/// The glass in plan. It lies to the left of every contour: the outline runs anticlockwise, holes clockwise.
#[derive(Clone, Debug)]
pub(crate) struct Pane {
    pub figure: Figure,
    pub outline: Contour,
    /// The edges in the order of their numbers, each from the end that distances along it count from.
    pub edges: Vec<Stretch>,
    pub holes: Vec<Contour>,
    /// Degrees of the outer face from looking straight up.
    pub tilt: f64,
    pub form: Form,
}

impl Pane {
    /// An upright flat pane, from its outline as it was drawn.
    fn flat(figure: Figure, drawn: Contour) -> Self {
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
        Self { figure, form: Form::flat(&outline), outline, edges, holes: Vec::new(), tilt: 90.0 }
    }

    pub fn rectangle(size: Point) -> Self {
        Self::flat(Figure::Rectangle, Contour::rectangle(Point::zeros(), size))
    }

    pub fn contours(&self) -> impl Iterator<Item = &Contour> {
        std::iter::once(&self.outline).chain(&self.holes)
    }

    /// The area net of holes.
    pub fn area(&self) -> f64 {
        self.contours().map(Contour::area).sum()
    }

    /// The diagonal of the box around the pane.
    pub fn extent(&self) -> f64 {
        self.outline.bounds().size().norm()
    }

    /// A typical span: the side of a square, the diameter of a circle, twice the width of a long strip.
    pub fn span(&self) -> f64 {
        4.0 * self.outline.area() / self.outline.perimeter()
    }

    /// The shares of the weight that act down the pane and across it, the latter positive like a pressure.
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
    pub(super) fn place(&self, p: Point, what: &str, key: &Key, units: Units) -> Result<Point, Fault> {
        if self.contains(p) { Ok(p) } else { self.snap(p).ok_or_else(|| self.off_pane(p, what, key, units)) }
    }

    fn off_pane(&self, p: Point, what: &str, key: &Key, units: Units) -> Fault {
        let bounds = self.outline.bounds();
        let why = if self.outline.contains(p) { ", in a hole" } else { "" };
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

    fn edge_indices(&self, name: &Quantity, key: &Key) -> Result<std::ops::Range<usize>, Fault> {
        let count = self.edges.len();
        let named = matches!(self.figure, Figure::Rectangle | Figure::Trapezoid);
        let names = if named { &EDGE_NAMES[..] } else { &[] };
        let word = if let Quantity::Text(text) = name { text.trim().to_lowercase() } else { String::new() };
        let number = name.bare().filter(|n| n.fract() == 0.0 && (1.0..=count as f64).contains(n));
        match number.map(|n| n as usize - 1).or_else(|| names.iter().position(|n| *n == word)) {
            Some(index) => Ok(index..index + 1),
            None if word == "all" => Ok(0..count),
            None => {
                let cure = format!("{}, or a number from 1 to {count}", suggest(&word, &[names, &["all"]].concat()));
                Err(key.fault(format!("this pane has no edge {name}"), cure))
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

pub(super) fn build(spec: &PaneSpec, read: &mut Reader) -> Result<Pane, Fault> {
    let key = Key::root("pane");
    one_of(given!(spec; rectangle, trapezoid, circle, polygon), "the pane's outline", &key)?;
    let (figure, drawn) = outline(spec, &key, read)?;
    let size = drawn.bounds().size();
    if size.min() < 10.0 || size.max() > 1e5 {
        let [width, height, low, high] = [size.x, size.y, 10.0, 1e5].map(|v| read.units.length(v));
        let cure = format!(
            "bare lengths are in {}; correct them, or write a unit as in \"1.5 m\"",
            read.units.unit(Measure::Length).0
        );
        return Err(
            key.fault(format!("the pane measures {width} by {height}, outside the range {low} to {high}"), cure)
        );
    }
    let tilt =
        spec.tilt.as_ref().map_or(Ok(90.0), |q| read.ranged(q, Measure::Angle, [0.0, 180.0], &key.at("tilt")))?;
    let mut pane = Pane { tilt, ..Pane::flat(figure, drawn) };
    pane.form = form::build(spec, &pane.outline, read)?;
    at_most(spec.holes.len(), MAX_HOLES, "holes", &key.at("holes"))?;
    for (i, spec) in spec.holes.iter().enumerate() {
        let key = key.at("holes").at(i);
        pane.drill(&hole(spec, &key, read)?, &key, read.units)?;
    }
    Ok(pane)
}

fn outline(spec: &PaneSpec, key: &Key, read: &Reader) -> Result<(Figure, Contour), Fault> {
    if let Some(r) = &spec.rectangle {
        let key = key.at("rectangle");
        let corner = Point::new(read.size(&r.width, &key.at("width"))?, read.size(&r.height, &key.at("height"))?);
        Ok((Figure::Rectangle, Contour::rectangle(Point::zeros(), corner)))
    } else if let Some(t) = &spec.trapezoid {
        let key = key.at("trapezoid");
        let (bottom, top) = (read.size(&t.bottom, &key.at("bottom"))?, read.size(&t.top, &key.at("top"))?);
        let height = read.size(&t.height, &key.at("height"))?;
        let left =
            t.offset.as_ref().map_or(Ok((bottom - top) / 2.0), |q| read.any(q, Measure::Length, &key.at("offset")))?;
        let contour =
            Contour::polygon(&[[0.0, 0.0], [bottom, 0.0], [left + top, height], [left, height]].map(Point::from));
        check_corners(&contour, &key, read.units)?;
        Ok((Figure::Trapezoid, contour))
    } else if let Some(c) = &spec.circle {
        let diameter = read.size(&c.diameter, &key.at("circle").at("diameter"))?;
        Ok((Figure::Circle, Contour::circle(Point::zeros(), diameter / 2.0)))
    } else {
        Ok((Figure::Polygon, polygon(spec.polygon.as_deref().unwrap_or_default(), &key.at("polygon"), read)?))
    }
}

fn hole(spec: &HoleSpec, key: &Key, read: &Reader) -> Result<Contour, Fault> {
    one_of(given!(spec; diameter, polygon), "the hole", key)?;
    if let Some(points) = &spec.polygon {
        only(given!(spec; at), &["polygon"], "a polygonal hole", key)?;
        return polygon(points, &key.at("polygon"), read);
    }
    let at = read.point(needed(&spec.at, "at", "[750, 500]", key)?, &key.at("at"))?;
    let diameter = read.size(needed(&spec.diameter, "diameter", "40", key)?, &key.at("diameter"))?;
    Ok(Contour::circle(at, diameter / 2.0))
}

fn polygon(rows: &[Vec<Quantity>], key: &Key, read: &Reader) -> Result<Contour, Fault> {
    at_most(rows.len(), MAX_POINTS, "points", key)?;
    let mut points = Vec::new();
    for (i, row) in rows.iter().enumerate() {
        let key = key.at(i);
        let bulge = match &row[..] {
            [_, _] => Some(0.0),
            [_, _, bulge] => bulge.bare().filter(|b| b.abs() <= 100.0),
            _ => None,
        };
        let cure = "write [x, y], or [x, y, bulge] where the bulge is tan(sweep / 4) and 1 is a half circle";
        let bulge = bulge.ok_or_else(|| key.fault(format!("point {} of the polygon is malformed", i + 1), cure))?;
        points.push((read.point(&row[..2], &key)?, bulge));
    }
    // Many programs close a polygon by repeating its first point.
    if points.len() > 1 && (points[0].0 - points[points.len() - 1].0).norm() < TOUCH {
        points.pop();
    }
    let count = points.len();
    let curves: Vec<_> =
        (0..count).map(|i| Curve::bulged(points[i].0, points[(i + 1) % count].0, points[i].1)).collect();
    if count < 2 || (count == 2 && !curves.iter().any(Curve::is_arc)) {
        return Err(key.fault("the polygon encloses no area", "give at least three points, or two with a bulge"));
    }
    if let Some(i) = curves.iter().position(|c| c.chord().norm() < TOUCH) {
        let cause = format!(
            "points {} and {} of the polygon are within {}",
            i + 1,
            (i + 1) % count + 1,
            read.units.length(TOUCH)
        );
        return Err(key.at(i).fault(cause, "remove one of them, and check the units"));
    }
    let contour = Contour::new(curves);
    if let Some((i, j, p)) = contour.self_contact(0.5 * TOUCH) {
        let cause =
            format!("the outline crosses itself: edges {} and {} meet at {}", i + 1, j + 1, read.units.place(p));
        return Err(key.at(j).fault(cause, "list the points in order around the shape, and check the signs of bulges"));
    }
    check_corners(&contour, key, read.units)?;
    Ok(contour)
}

fn check_corners(contour: &Contour, key: &Key, units: Units) -> Result<(), Fault> {
    match contour.corners().find(|(_, turn)| turn.abs() > PI - 2f64.to_radians()) {
        None => Ok(()),
        Some((p, _)) => Err(key.fault(
            format!("the outline doubles back at {}, in a point sharper than 2°", units.place(p)),
            "blunt the point with a short edge, or correct the coordinates",
        )),
    }
}
