//! The frame around a pane, and the shape that it takes when its corners move.

use super::members::{self, Place};
use super::stretch::Stretch;
use crate::geometry::{Bend, Contour, Curve, Point, angle_between, shares};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Frame {
    /// Where its members meet, anticlockwise. A fillet or a chamfer leaves its corner off the glass.
    pub corners: Vec<Point>,
    /// Of each curve of the outline.
    pub places: Vec<Place>,
    pub(super) bend: Option<Bend>,
}

/// The weights of the two ends of a rigid member in its movement along the normal, at a share of its length. The normal
/// turns by `sweep` along it.
fn end_weights(share: f64, sweep: f64) -> [f64; 2] {
    [1.0 - share, share].map(|own| if sweep.abs() < 1e-6 { own } else { (own * sweep).sin() / sweep.sin() })
}

impl Frame {
    pub(super) fn around(outline: &Contour) -> Self {
        let (corners, places) = members::find(outline);
        Self { corners, places, bend: None }
    }

    pub fn place_at(&self, outline: &Contour, station: f64) -> Place {
        self.places[outline.index_at(station)]
    }

    /// The index of the corner at the end of a member.
    pub fn next(&self, corner: usize) -> usize {
        (corner + 1) % self.corners.len()
    }

    fn previous(&self, corner: usize) -> usize {
        (corner + self.corners.len() - 1) % self.corners.len()
    }

    /// A member from corner to corner.
    pub fn chord(&self, member: usize) -> Curve {
        Curve::line(self.corners[member], self.corners[self.next(member)])
    }

    /// How far a member reaches round the axis of a bend, rad.
    pub fn sweep(&self, member: usize) -> f64 {
        self.bend.map_or(0.0, |bend| bend.angle(self.corners[self.next(member)]) - bend.angle(self.corners[member]))
    }

    /// The run of the outline along each member, notches included. One may end beyond the perimeter.
    pub fn runs(&self, outline: &Contour) -> Vec<Stretch> {
        let (count, stations) = (self.places.len(), outline.stations());
        let run = |member: usize| {
            let is_own =
                |i: usize| matches!(self.places[i % count], Place::Member(own) | Place::Notch(own) if own == member);
            let first = (0..count).find(|&i| is_own(i) && !is_own(i + count - 1)).unwrap_or(0);
            let length: f64 = (0..count).filter(|&i| is_own(i)).map(|i| stations[i + 1] - stations[i]).sum();
            Stretch { from: stations[first], to: stations[first] + length }
        };
        (0..self.corners.len().max(1)).map(run).collect()
    }

    /// The stations at which the outline leaves the frame and rejoins it, around a station in a notch or a cut corner.
    pub fn detour(&self, outline: &Contour, station: f64) -> [f64; 2] {
        let (own, count) = (outline.index_at(station), self.places.len());
        let last = |way: usize| {
            let curves = (0..count).map(|step| (own + way * step) % count);
            curves.take_while(|&i| self.places[i] == self.places[own]).last().unwrap_or(own)
        };
        [outline.stations()[last(count - 1)], outline.stations()[last(1) + 1]]
    }

    pub(super) fn is_convex_quadrilateral(&self) -> bool {
        let turns_left = |i: usize| self.chord(i).chord().perp(&self.chord(self.next(i)).chord()) > 0.0;
        self.corners.len() == 4 && (0..4).all(turns_left)
    }

    /// The value at a station of the outline of something that is given at the corners, such as their movement. Straight
    /// members stay straight. With four corners, curved ones lie on the twisted surface between those.
    pub fn along(&self, outline: &Contour, values: &[f64], station: f64) -> f64 {
        let p = outline.at(station);
        if self.corners.len() < 2 {
            return values.first().copied().unwrap_or(0.0);
        }
        if self.is_convex_quadrilateral() {
            return self.ruled(values, p);
        }
        match self.place_at(outline, station) {
            Place::Member(i) | Place::Notch(i) => self.on_member(i, values, p),
            Place::Corner(i) => {
                let [from, to] = self.detour(outline, station).map(|station| outline.at(station));
                let [first, second] = shares(p - self.corners[i], [from, to].map(|end| end - self.corners[i]));
                values[i] * (1.0 - first - second)
                    + first * self.on_member(self.previous(i), values, from)
                    + second * self.on_member(i, values, to)
            }
        }
    }

    fn on_member(&self, member: usize, values: &[f64], p: Point) -> f64 {
        let chord = self.chord(member);
        let share = (p - chord.start).dot(&chord.chord()) / chord.chord().norm_squared();
        let [start, end] = end_weights(share, self.sweep(member));
        start * values[member] + end * values[self.next(member)]
    }

    /// The same anywhere, on the surface that spans the frame.
    pub fn across(&self, values: &[f64], p: Point) -> f64 {
        match self.corners.len() {
            0 | 1 => values.first().copied().unwrap_or(0.0),
            2 => self.on_member(0, values, p),
            _ if self.is_convex_quadrilateral() => self.ruled(values, p),
            _ => self.by_mean_values(values, p),
        }
    }

    /// The surface that straight lines between opposite members sweep.
    fn ruled(&self, values: &[f64], p: Point) -> f64 {
        let c = &self.corners;
        let (first, second, warp) = (c[1] - c[0], c[3] - c[0], c[0] - c[1] + c[2] - c[3]);
        let (mut u, mut v) = (0.5, 0.5);
        for _ in 0..12 {
            let miss = p - (c[0] + first * u + second * v + warp * (u * v));
            let [du, dv] = shares(miss, [first + warp * v, second + warp * u]);
            (u, v) = (u + du, v + dv);
        }
        let [left, right] = end_weights(u, (1.0 - v) * self.sweep(0) - v * self.sweep(2));
        let [bottom, top] = end_weights(v, u * self.sweep(1) - (1.0 - u) * self.sweep(3));
        bottom * (left * values[0] + right * values[1]) + top * (left * values[3] + right * values[2])
    }

    /// Interpolates by mean value coordinates (Floater, 2003), which are linear along each member.
    fn by_mean_values(&self, values: &[f64], p: Point) -> f64 {
        let (mut sum, mut weights) = (0.0, 0.0);
        for i in 0..self.corners.len() {
            if self.chord(i).distance(p) < 1e-6 {
                return self.on_member(i, values, p);
            }
            let half = (angle_between(self.corners[i] - p, self.corners[self.next(i)] - p) / 2.0).tan();
            for corner in [i, self.next(i)] {
                let weight = half / (self.corners[corner] - p).norm();
                (sum, weights) = (sum + weight * values[corner], weights + weight);
            }
        }
        sum / weights
    }
}
