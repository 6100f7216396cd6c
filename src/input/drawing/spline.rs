//! The two forms of a DXF spline, as functions of one parameter.

use nalgebra::Vector3;

use crate::geometry::Point;

/// A rational B-spline.
pub(super) struct Nurbs<'a> {
    degree: usize,
    knots: &'a [f64],
    /// Weighted, with the weight last.
    points: Vec<Vector3<f64>>,
}

impl<'a> Nurbs<'a> {
    pub fn new(degree: usize, knots: &'a [f64], points: &[Point], weights: &[f64]) -> Option<Self> {
        let sound = (1..=11).contains(&degree)
            && points.len() > degree
            && knots.len() == points.len() + degree + 1
            && knots.is_sorted();
        let weighted =
            points.iter().zip(weights.iter().chain(std::iter::repeat(&1.0))).map(|(p, weight)| p.push(1.0) * *weight);
        (sound && knots[degree] < knots[points.len()] && weights.iter().all(|&weight| weight > 0.0)).then(|| Self {
            degree,
            knots,
            points: weighted.collect(),
        })
    }

    /// The ends of the curve, and the knots between at which it may have a corner.
    pub fn breaks(&self) -> Vec<f64> {
        let (first, last) = (self.knots[self.degree], self.knots[self.points.len()]);
        let corners = self
            .knots
            .chunk_by(|a, b| a == b)
            .filter(|same| same.len() >= self.degree && first < same[0] && same[0] < last);
        [first].into_iter().chain(corners.map(|same| same[0])).chain([last]).collect()
    }

    /// By de Boor's algorithm.
    pub fn at(&self, t: f64) -> Point {
        let last = self.knots.partition_point(|&knot| knot < self.knots[self.points.len()]);
        let (p, span) = (self.degree, self.knots.partition_point(|&knot| knot <= t).clamp(self.degree + 1, last) - 1);
        let mut near = self.points[span - p..=span].to_vec();
        for (round, j) in (1..=p).flat_map(|round| (round..=p).rev().map(move |j| (round, j))) {
            let (low, high) = (self.knots[j + span - p], self.knots[j + 1 + span - round]);
            near[j] = near[j - 1].lerp(&near[j], (t - low) / (high - low));
        }
        near[p].xy() / near[p].z
    }
}

/// The cubic spline through some points, by chord length.
pub(super) struct Through {
    points: Vec<Point>,
    knots: Vec<f64>,
    slopes: Vec<Point>,
    pub range: [f64; 2],
}

impl Through {
    /// An end with a zero tangent has no curvature. A closed spline is taken round three times, and the middle kept.
    pub fn new(given: &[Point], tangents: [Point; 2], closed: bool) -> Option<Self> {
        let mut points = given.to_vec();
        points.dedup();
        let closed = closed && points.len() > 2;
        points.pop_if(|last| closed && *last == given[0]);
        let count = points.len();
        if closed {
            points = points.iter().cycle().take(3 * count + 1).copied().collect();
        }
        let n = points.len().checked_sub(1).filter(|&n| n > 0)?;
        let steps: Vec<_> = points.windows(2).map(|pair| (pair[1] - pair[0]).norm()).collect();
        let chord = |i: usize| (points[i + 1] - points[i]) / steps[i];
        // Rows of the tridiagonal system for the slopes: below, on and above the diagonal, and the right side.
        let row = |i: usize| match (tangents[usize::from(i == n)].try_normalize(0.0).filter(|_| !closed), i) {
            (Some(tangent), _) if i == 0 || i == n => (0.0, 1.0, 0.0, tangent),
            (_, 0) => (0.0, 2.0, 1.0, chord(0) * 3.0),
            _ if i == n => (1.0, 2.0, 0.0, chord(n - 1) * 3.0),
            _ => (
                steps[i],
                2.0 * (steps[i - 1] + steps[i]),
                steps[i - 1],
                (chord(i - 1) * steps[i] + chord(i) * steps[i - 1]) * 3.0,
            ),
        };
        let mut swept: Vec<(f64, Point)> = Vec::new();
        for (below, on, above, right) in (0..=n).map(row) {
            let (ratio, value) = swept.last().copied().unwrap_or_default();
            swept.push((above / (on - below * ratio), (right - value * below) / (on - below * ratio)));
        }
        let mut slopes: Vec<_> = swept.iter().map(|row| row.1).collect();
        (0..n).rev().for_each(|i| slopes[i] = slopes[i] - slopes[i + 1] * swept[i].0);
        let knots: Vec<_> = [0.0]
            .into_iter()
            .chain(steps.iter().scan(0.0, |sum, step| Some(std::mem::replace(sum, *sum + step) + step)))
            .collect();
        let range = if closed { [knots[count], knots[2 * count]] } else { [0.0, knots[n]] };
        Some(Self { points, knots, slopes, range })
    }

    pub fn at(&self, t: f64) -> Point {
        let i = self.knots.partition_point(|&knot| knot <= t).clamp(1, self.knots.len() - 1) - 1;
        let step = self.knots[i + 1] - self.knots[i];
        let (s, r) = ((t - self.knots[i]) / step, 1.0 - (t - self.knots[i]) / step);
        self.points[i].lerp(&self.points[i + 1], s * s * (3.0 - 2.0 * s))
            + (self.slopes[i] * r - self.slopes[i + 1] * s) * (step * s * r)
    }
}
