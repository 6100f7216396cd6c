//! Hierarchical shape functions from integrated Legendre polynomials (Szabó and Babuška, 1991).
//!
//! Functions are listed by degree, so those of order p are the first of those of order p + 1.

use faer::Mat;

use crate::geometry::Point;
use crate::mesh::Shape;

/// The highest order that can be evaluated.
const MAX_ORDER: usize = 10;

/// What a shape function belongs to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mode {
    Corner(usize),
    /// Of odd degree, it changes sign with the direction of its edge.
    Edge {
        edge: usize,
        degree: usize,
    },
    /// The `index`-th interior function of this degree.
    Interior {
        degree: usize,
        index: usize,
    },
}

impl Mode {
    pub fn interior_count(shape: Shape, degree: usize) -> usize {
        if shape == Shape::Triangle { degree - 2 } else { 2 * degree - 3 }
    }
}

pub(crate) fn modes(shape: Shape, order: usize) -> impl Iterator<Item = Mode> {
    let of_degree = move |degree| {
        let edges = (0..shape.sides()).map(move |edge| Mode::Edge { edge, degree });
        edges.chain((0..Mode::interior_count(shape, degree)).map(move |index| Mode::Interior { degree, index }))
    };
    (0..shape.sides()).map(Mode::Corner).chain((2..=order).flat_map(of_degree))
}

/// Pₙ(s) and its first two derivatives, for n = 0, 1, 2 …
pub(super) fn legendre(s: f64) -> impl Iterator<Item = [f64; 3]> {
    (0..).scan(([0.0; 3], [1.0, 0.0, 0.0]), move |(before, now): &mut ([f64; 3], [f64; 3]), n: i32| {
        let n = f64::from(n);
        let value = ((2.0 * n + 1.0) * s * now[0] - n * before[0]) / (n + 1.0);
        let next = [value, before[1] + (2.0 * n + 1.0) * now[0], before[2] + (2.0 * n + 1.0) * now[1]];
        *before = std::mem::replace(now, next);
        Some(*before)
    })
}

/// The kernels φₖ(s) and their slopes. The edge function of degree k is (1 − s²) φₖ / 4, with φₖ ∝ P′ₖ₋₁.
fn kernels(s: f64, order: usize) -> [[f64; 2]; MAX_ORDER + 1] {
    let mut table = [[0.0; 2]; MAX_ORDER + 1];
    for (k, [_, first, second]) in (2..=order).zip(legendre(s).skip(1)) {
        let scale = 8.0 / (k * (k - 1)) as f64;
        table[k] = [scale * first, scale * second];
    }
    table
}

/// The functions along an edge at 0 ≤ t ≤ 1, each with two derivatives in t: both ends, then degrees 2 and up.
pub(crate) fn edge_functions(t: f64, order: usize) -> impl Iterator<Item = [f64; 3]> {
    let s = 2.0 * t - 1.0;
    // Legendre's equation: ((1 − s²) P′ₙ)′ = −n (n + 1) Pₙ.
    let bubble = move |(k, [value, first, _]): (usize, [f64; 3])| {
        [2.0 * (1.0 - s * s) * first / (k * (k - 1)) as f64, -4.0 * value, -8.0 * first]
    };
    [[1.0 - t, -1.0, 0.0], [t, 1.0, 0.0]].into_iter().chain((2..=order).zip(legendre(s).skip(1)).map(bubble))
}

/// Calls `each` with the value and reference gradient of every function, in the order of [`modes`].
pub(crate) fn shape_functions(shape: Shape, order: usize, p: Point, mut each: impl FnMut(f64, Point)) {
    if shape == Shape::Quad {
        let mut lines = [[[0.0; 3]; MAX_ORDER + 1]; 2];
        for (line, t) in lines.iter_mut().zip([p.x, p.y]) {
            line.iter_mut().zip(edge_functions(t, order)).for_each(|(slot, f)| *slot = f);
        }
        for mode in modes(shape, order) {
            let (i, j) = match mode {
                Mode::Corner(corner) => [(0, 0), (1, 0), (1, 1), (0, 1)][corner],
                Mode::Edge { edge, degree } => [(degree, 0), (1, degree), (degree, 1), (0, degree)][edge],
                Mode::Interior { degree, index } if index < degree - 1 => (degree, index + 2),
                Mode::Interior { degree, index } => (index + 3 - degree, degree),
            };
            // The top and left edges run against the axes.
            let sign = if matches!(mode, Mode::Edge { edge: 2 | 3, degree } if degree % 2 == 1) { -1.0 } else { 1.0 };
            let (x, y) = (lines[0][i], lines[1][j]);
            each(sign * x[0] * y[0], Point::new(x[1] * y[0], x[0] * y[1]) * sign);
        }
        return;
    }
    let areal = [1.0 - p.x - p.y, p.x, p.y];
    let slope = [Point::new(-1.0, -1.0), Point::x(), Point::y()];
    let along = [0, 1, 2].map(|i| kernels(areal[(i + 1) % 3] - areal[i], order));
    let across = kernels(2.0 * p.y - 1.0, order);
    let edge_function = |a: usize, degree: usize| {
        let (b, [kernel, first]) = ((a + 1) % 3, along[a][degree]);
        let product = areal[a] * areal[b];
        (
            product * kernel,
            (slope[a] * areal[b] + slope[b] * areal[a]) * kernel + (slope[b] - slope[a]) * (product * first),
        )
    };
    for mode in modes(shape, order) {
        let (value, gradient) = match mode {
            Mode::Corner(i) => (areal[i], slope[i]),
            Mode::Edge { edge, degree } => edge_function(edge, degree),
            Mode::Interior { degree, index } => {
                let ((value, gradient), [kernel, first]) = (edge_function(0, index + 2), across[degree - 1 - index]);
                (value * p.y * kernel, gradient * (p.y * kernel) + Point::y() * (value * (kernel + 2.0 * p.y * first)))
            }
        };
        each(value, gradient);
    }
}

/// The functions of one shape and order at a set of reference points.
pub(crate) struct Table {
    pub points: Vec<Point>,
    /// A column for each function. Rows 3q, 3q + 1 and 3q + 2 hold its value and reference gradient at point q.
    pub values: Mat<f64>,
}

impl Table {
    pub fn new(shape: Shape, order: usize, points: Vec<Point>) -> Self {
        let mut values = Mat::zeros(3 * points.len(), modes(shape, order).count());
        for (q, &point) in points.iter().enumerate() {
            let mut column = 0;
            shape_functions(shape, order, point, |value, gradient| {
                values.col_as_slice_mut(column)[3 * q..3 * q + 3].copy_from_slice(&[value, gradient.x, gradient.y]);
                column += 1;
            });
        }
        Self { points, values }
    }
}
