//! A smooth height over a box, as a cubic B-spline on a square grid.

use crate::geometry::{Bounds, Point};

/// The grid has this many steps along the longer side of its box, which is eight for each half wave of a mode of eight.
const STEPS: f64 = 64.0;
/// A narrow box still has this many across it.
const LEAST_STEPS: f64 = 16.0;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Relief {
    bounds: Bounds,
    steps: [usize; 2],
    /// Row by row, from one step outside the box.
    heights: Vec<f64>,
}

/// The four B-splines that are not zero at a share of a step, each with its derivative.
fn splines(s: f64) -> [(f64, f64); 4] {
    let outer = |s: f64| (s.powi(3) / 6.0, s * s / 2.0);
    let inner = |s: f64| (2.0 / 3.0 - s * s + s.powi(3) / 2.0, 1.5 * s * s - 2.0 * s);
    let mirrored = |(value, slope): (f64, f64)| (value, -slope);
    [mirrored(outer(1.0 - s)), inner(s), mirrored(inner(1.0 - s)), outer(s)]
}

impl Relief {
    /// `heights` gives the height at each of some points, which reach a little outside the box.
    pub fn through(bounds: Bounds, heights: impl FnOnce(Vec<Point>) -> Vec<f64>) -> Self {
        let counts = bounds.size().map(|side| (STEPS * side / bounds.size().max()).max(LEAST_STEPS).ceil());
        let (steps, step) = (counts.map(|count| count as usize), bounds.size().component_div(&counts));
        let knot = |i: usize, j: usize| bounds.min + Point::new(i as f64 - 1.0, j as f64 - 1.0).component_mul(&step);
        let knots = (0..steps.y + 3).flat_map(|j| (0..steps.x + 3).map(move |i| knot(i, j))).collect();
        Self { bounds, steps: steps.into(), heights: heights(knots) }
    }

    pub fn scaled(&self, by: f64) -> Self {
        Self { heights: self.heights.iter().map(|height| height * by).collect(), ..self.clone() }
    }

    /// The greatest magnitudes of the height and of the slope, at the points of a fine grid that are `chosen`.
    pub fn greatest(&self, chosen: impl Fn(Point) -> bool) -> [f64; 2] {
        let [along_x, along_y] = self.steps.map(|steps| (0..=2 * steps).map(move |i| i as f64 / (2 * steps) as f64));
        let shares =
            along_x.flat_map(|x| along_y.clone().map(move |y| Point::new(x, y).map(|s| s.clamp(1e-6, 1.0 - 1e-6))));
        let places =
            shares.map(|share| self.bounds.min + self.bounds.size().component_mul(&share)).filter(|&p| chosen(p));
        places.map(|p| self.at(p)).fold([0.0; 2], |most, own| [most[0].max(own.0.abs()), most[1].max(own.1.norm())])
    }

    /// The height and its gradient.
    pub fn at(&self, p: Point) -> (f64, Point) {
        let [(first, along_x, x_step), (row, along_y, y_step)] = [0, 1].map(|axis| {
            let step = self.bounds.size()[axis] / self.steps[axis] as f64;
            let place = (p - self.bounds.min)[axis] / step;
            let index = (place as usize).min(self.steps[axis] - 1);
            (index, splines(place - index as f64), step)
        });
        let (mut height, mut slope) = (0.0, Point::zeros());
        for (j, y) in along_y.into_iter().enumerate() {
            for (x, knot) in along_x.into_iter().zip(&self.heights[(row + j) * (self.steps[0] + 3) + first..]) {
                height += knot * x.0 * y.0;
                slope += Point::new(x.1 * y.0 / x_step, x.0 * y.1 / y_step) * *knot;
            }
        }
        (height, slope)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_twisted_plane_is_met_exactly() {
        let bounds = Bounds::of([Point::new(-100.0, 50.0), Point::new(900.0, 150.0)]);
        let height = |p: Point| 1.0 + 0.01 * p.x - 0.02 * p.y + 1e-4 * p.x * p.y;
        let relief = Relief::through(bounds, |knots| knots.into_iter().map(height).collect());
        for p in [bounds.min, bounds.max, Point::new(333.0, 71.0)] {
            let (found, slope) = relief.at(p);
            assert!((found - height(p)).abs() < 1e-10);
            assert!((slope - Point::new(0.01 + 1e-4 * p.y, -0.02 + 1e-4 * p.x)).norm() < 1e-12);
        }
    }
}
