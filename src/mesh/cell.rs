//! The geometry of one element: a triangle or quadrilateral whose edges may be arcs.

use nalgebra::Matrix2;

use crate::geometry::{Bounds, Curve, Point};

/// The reference cell: the triangle (0, 0), (1, 0), (0, 1) or the unit square, corners anticlockwise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    Triangle,
    Quad,
}

impl Shape {
    pub fn sides(self) -> usize {
        self as usize + 3
    }

    pub fn corners(self) -> Vec<Point> {
        let corners: &[[f64; 2]] = match self {
            Self::Triangle => &[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]],
            Self::Quad => &[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]],
        };
        corners.iter().map(|&c| c.into()).collect()
    }

    /// The points of a regular lattice of `n` steps, row by row.
    pub fn lattice(self, n: usize) -> impl Iterator<Item = Point> {
        let row = move |j: usize| {
            (0..=if self == Self::Quad { n } else { n - j }).map(move |i| Point::new(i as f64, j as f64) / n as f64)
        };
        (0..=n).flat_map(row)
    }

    /// The nearest point of the reference cell.
    pub fn clamp(self, p: Point) -> Point {
        let over = if self == Self::Triangle { (p.x + p.y - 1.0).max(0.0) / 2.0 } else { 0.0 };
        let p = p.map(|v| (v - over).clamp(0.0, 1.0));
        if self == Self::Triangle { p / (p.x + p.y).max(1.0) } else { p }
    }
}

/// An edge's departure from its chord is (1 − s²)(c₀ + c₁ s + c₂ s²) for −1 ≤ s ≤ 1.
///
/// A quartic follows an arc of 45° to a few millionths of its radius. Being a polynomial, it also lets elements of
/// order 4 and up represent a rigid rotation exactly, which thin plates are sensitive to.
type Bend = [Point; 3];

#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub shape: Shape,
    pub vertices: [usize; 4],
    /// Edge `i` runs from corner `i` to the next.
    pub edges: [usize; 4],
    /// How far the orders along the even and the odd edges exceed those of the smallest cells.
    pub extra_orders: [usize; 2],
    /// Whether it is a quadrilateral so long that the boundary layer across it hardly changes along it.
    pub slender: bool,
    corners: [Point; 4],
    bends: [Option<Bend>; 4],
}

impl Cell {
    /// A cell from its three or four anticlockwise edges.
    pub fn new(vertices: &[usize], sides: impl Iterator<Item = Curve>) -> Self {
        let shape = if vertices.len() == 3 { Shape::Triangle } else { Shape::Quad };
        let mut cell = Self {
            shape,
            vertices: [0; 4],
            edges: [0; 4],
            extra_orders: [0; 2],
            slender: false,
            corners: [Point::zeros(); 4],
            bends: [None; 4],
        };
        for (i, side) in sides.enumerate() {
            cell.vertices[i] = vertices[i];
            cell.corners[i] = side.start;
            cell.bends[i] = side.is_arc().then(|| {
                // Interpolate at the Gauss-Lobatto points.
                let a = (3.0f64 / 7.0).sqrt();
                let kernel =
                    |s: f64| (side.at((1.0 + s) / 2.0) - side.start - side.chord() * (1.0 + s) / 2.0) / (1.0 - s * s);
                let (low, middle, high) = (kernel(-a), kernel(0.0), kernel(a));
                [middle, (high - low) / (2.0 * a), ((high + low) / 2.0 - middle) / (a * a)]
            });
        }
        cell
    }

    /// The position and Jacobian at a reference point, by transfinite blending (Gordon and Hall, 1973).
    pub fn map(&self, local: Point) -> (Point, Matrix2<f64>) {
        let (u, v, c) = (local.x, local.y, &self.corners);
        let far = if self.shape == Shape::Quad { c[3] } else { c[2] };
        let twist = if self.shape == Shape::Quad { c[0] - c[1] + c[2] - c[3] } else { Point::zeros() };
        let mut position = c[0] + (c[1] - c[0]) * u + (far - c[0]) * v + twist * (u * v);
        let mut jacobian = Matrix2::from_columns(&[c[1] - c[0] + twist * v, far - c[0] + twist * u]);
        for (i, bend) in self.bends.iter().enumerate() {
            let Some([c0, c1, c2]) = bend else { continue };
            // s runs along the edge; the weight is 1 − s² on it, and zero on the other edges.
            let (s, ds, weight, dweight) = if self.shape == Shape::Triangle {
                let areal = [(1.0 - u - v, Point::new(-1.0, -1.0)), (u, Point::x()), (v, Point::y())];
                let ((a, da), (b, db)) = (areal[i], areal[(i + 1) % 3]);
                (b - a, db - da, 4.0 * a * b, (da * b + db * a) * 4.0)
            } else {
                let ramps = [(1.0 - v, -Point::y()), (u, Point::x()), (v, Point::y()), (1.0 - u, -Point::x())];
                let ((near, dnear), (along, dalong)) = (ramps[i], ramps[(i + 1) % 4]);
                let (s, ds) = (2.0 * along - 1.0, dalong * 2.0);
                (s, ds, near * (1.0 - s * s), dnear * (1.0 - s * s) - ds * (2.0 * near * s))
            };
            let kernel = c0 + c1 * s + c2 * (s * s);
            position += kernel * weight;
            jacobian += kernel * dweight.transpose() + (c1 + c2 * (2.0 * s)) * ds.transpose() * weight;
        }
        (position, jacobian)
    }

    /// The reference point that maps to `p`, or a near one on the cell's rim if `p` is outside.
    pub fn invert(&self, p: Point) -> Point {
        let mut local = Point::repeat(0.4);
        for _ in 0..20 {
            let (position, jacobian) = self.map(local);
            let Some(inverse) = jacobian.try_inverse() else { break };
            let next = self.shape.clamp(local + inverse * (p - position));
            let step = (next - local).norm();
            local = next;
            if step < 1e-12 {
                break;
            }
        }
        local
    }

    /// The centre and radius of a circle that holds the cell.
    pub fn enclosure(&self) -> (Point, f64) {
        let corners = &self.corners[..self.shape.sides()];
        let centre = Bounds::of(corners.iter().copied()).centre();
        let bulge: f64 = self.bends.iter().flatten().flatten().map(|c| c.norm()).sum();
        (centre, corners.iter().map(|c| (c - centre).norm()).fold(0.0, f64::max) + bulge)
    }

    /// The longest chord of an edge.
    pub fn size(&self) -> f64 {
        let n = self.shape.sides();
        (0..n).map(|i| (self.corners[(i + 1) % n] - self.corners[i]).norm()).fold(0.0, f64::max)
    }

    /// The least and the greatest determinant of the Jacobian, sampled over the cell.
    pub fn jacobian_range(&self) -> (f64, f64) {
        let steps = if self.bends.iter().any(Option::is_some) { 4 } else { 1 };
        let determinants = self.shape.lattice(steps).map(|p| self.map(p).1.determinant());
        determinants.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), d| (low.min(d), high.max(d)))
    }
}
