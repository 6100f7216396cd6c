//! Axes with round ticks, for curves.

use super::svg::{Anchor, INK, Svg, path};
use crate::geometry::{Bounds, Point};
use crate::units::figures;

const MARGINS: [f64; 4] = [62.0, 18.0, 14.0, 44.0];

/// The least of 1, 2 and 5 times a power of ten that divides `range` into at most `count` steps.
pub(crate) fn round_step(range: f64, count: f64) -> f64 {
    let least = range.max(1e-9) / count;
    let power = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|factor| factor * power).find(|&step| step >= least).unwrap_or(10.0 * power)
}

pub(crate) struct Graph {
    pub svg: Svg,
    pub bounds: Bounds,
    /// The plotting area in the picture.
    corner: Point,
    size: Point,
}

impl Graph {
    /// Axes that hold the origin and all of `points`.
    pub fn new(size: Point, points: impl Iterator<Item = Point>, [across, up]: [&str; 2], label: &str) -> Self {
        let reach = Bounds::of(points.chain([Point::zeros(), Point::repeat(1e-6)]));
        let step = reach.size().map(|range| round_step(range, 9.0));
        let round = |p: Point, to: fn(f64) -> f64| p.component_div(&step).map(to).component_mul(&step);
        let bounds =
            Bounds { min: round(reach.min, |v| (v + 1e-6).floor()), max: round(reach.max, |v| (v - 1e-6).ceil()) };
        let [left, right, top, bottom] = MARGINS;
        let mut graph = Self {
            svg: Svg::new(size, label),
            bounds,
            corner: Point::new(left, top),
            size: size - Point::new(left + right, top + bottom),
        };
        for axis in 0..2 {
            for i in 0..=(bounds.size()[axis] / step[axis]).round() as u32 {
                let (mut from, mut to) = (bounds.min, bounds.max);
                from[axis] += f64::from(i) * step[axis];
                to[axis] = from[axis];
                let (offset, anchor) = if axis == 0 {
                    (Point::new(0.0, 13.0), Anchor::Middle)
                } else {
                    (Point::new(-6.0, 0.0), Anchor::End)
                };
                let (start, end) = (graph.at(from), graph.at(to));
                graph.svg.line(start, end, if i == 0 { INK } else { "#ddd" }, 1.0);
                graph.svg.text(start + offset, anchor, INK, &figures(from[axis], 4));
            }
        }
        let middle = graph.corner + graph.size / 2.0;
        graph.svg.text(Point::new(middle.x, size.y - 10.0), Anchor::Middle, INK, across);
        graph.svg.text(Point::new(12.0, middle.y), Anchor::Upright, INK, up);
        graph
    }

    pub fn at(&self, p: Point) -> Point {
        let share = (p - self.bounds.min).component_div(&self.bounds.size());
        self.corner + Point::new(share.x, 1.0 - share.y).component_mul(&self.size)
    }

    pub fn holds(&self, p: &Point) -> bool {
        (0..2).all(|i| (self.bounds.min[i]..=self.bounds.max[i] * (1.0 + 1e-9)).contains(&p[i]))
    }

    pub fn curve(&mut self, points: impl IntoIterator<Item = Point>, colour: &str, width: f64, dashes: &str) {
        let data = path(points.into_iter().map(|p| self.at(p)));
        self.svg.stroke(&data, colour, width, dashes);
    }

    /// Marks a point, with its label on the side that has room.
    pub fn mark(&mut self, p: Point, label: &str) {
        let at = self.at(p);
        self.svg.mark(at);
        let (offset, anchor) =
            if at.x > self.corner.x + 0.6 * self.size.x { (-12.0, Anchor::End) } else { (12.0, Anchor::Start) };
        self.svg.text(at + Point::new(offset, if offset < 0.0 { -6.0 } else { 0.0 }), anchor, INK, label);
    }
}
