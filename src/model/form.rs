//! The shape of the unloaded pane out of its plane: a bend or a shallow curve, and the flaws that are added to it.

use std::f64::consts::PI;
use std::sync::Arc;

use nalgebra::{Matrix3, Vector3};

use super::relief::Relief;
use crate::geometry::{Bend, Bounds, Contour, Curve, Point};
use crate::spec::BowDirection;

/// A bend is followed exactly. All else is a shallow shape w₀ on top of it, positive inwards like a deflection.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Form {
    bounds: Bounds,
    pub bend: Option<Bend>,
    /// Whether that glass is flat, and is pressed on to its supports.
    pub is_cold: bool,
    /// Of the shallow sections along x and along y, positive if convex to the outside.
    pub radii: [Option<f64>; 2],
    /// The depth of a half sine wave over the pane's extent.
    pub(super) bow: Option<(BowDirection, f64)>,
    /// The axis and depth of a further one, along a member that is drawn at a slope.
    raking_bow: Option<(Curve, f64)>,
    /// An imperfection in the shape of a buckling mode.
    pub flaw: Option<Arc<Relief>>,
}

/// How far a circle has left its tangent, at a distance along that.
fn sagitta(distance: f64, radius: f64) -> f64 {
    distance * distance / (radius * (1.0 + (1.0 - (distance / radius).powi(2)).sqrt()))
}

impl Form {
    pub(super) fn flat(outline: &Contour) -> Self {
        let bounds = outline.bounds();
        Self { bounds, bend: None, is_cold: false, radii: [None; 2], bow: None, raking_bow: None, flaw: None }
    }

    /// Gives a member a bow along its axis of this share of its length, unless it has a deeper one that way. The bow takes
    /// the sign of `ratio`.
    pub fn bow_at_least(&mut self, ratio: f64, axis: Curve) {
        let (chord, depth) = (axis.chord().abs(), ratio * axis.length());
        if chord.min() > 1e-6 * chord.max() {
            self.bow = self.bow.map(|(along, own)| (along, own.copysign(ratio)));
            self.raking_bow = Some((axis, depth));
            return;
        }
        let along = if chord.x >= chord.y { BowDirection::X } else { BowDirection::Y };
        let own = self.bow.filter(|bow| bow.0 == along).map_or(0.0, |bow| bow.1.abs());
        self.bow = Some((along, own.max(depth.abs()).copysign(ratio)));
    }

    /// About how far the designed shape stands out from the plane through its edges.
    pub fn rise(&self, outline: &Contour) -> f64 {
        match &self.bend {
            Some(bend) => bend.least_radius(outline) * 2.0 * (bend.sweep(outline) / 4.0).sin().powi(2),
            None => {
                let sag =
                    |(radius, side): (&Option<f64>, &f64)| radius.map_or(0.0, |radius| sagitta(side / 2.0, radius));
                self.radii.iter().zip(&self.bounds.size()).map(|own| sag(own).abs()).sum()
            }
        }
    }

    /// Whether it is curved by design. A bow is an imperfection of flat glass.
    pub fn is_curved(&self) -> bool {
        self.is_bent() || self.radii != [None; 2]
    }

    /// Whether it is bent, or curved both ways.
    pub fn is_shell(&self) -> bool {
        self.is_bent() || self.radii.iter().all(Option::is_some)
    }

    pub fn is_bent(&self) -> bool {
        self.bend.is_some()
    }

    pub fn is_flat(&self) -> bool {
        !self.is_curved() && self.bow.is_none() && self.raking_bow.is_none() && self.flaw.is_none()
    }

    /// The directions of x, of y and of the deflection at a point, as columns. Space has those of the pane's middle.
    pub fn axes(&self, p: Point) -> Matrix3<f64> {
        self.bend.map_or(Matrix3::identity(), |bend| bend.axes(p))
    }

    /// The place in that space of a point at a depth behind the middle of the make-up, with no w₀.
    pub fn place(&self, p: Point, depth: f64) -> Vector3<f64> {
        self.bend.map_or(p.push(depth), |bend| bend.place(p, depth))
    }

    /// The steepest that w₀ is.
    pub fn greatest_slope(&self) -> f64 {
        let lattice = (0..=8).flat_map(|i| (0..=8).map(move |j| Point::new(f64::from(i), f64::from(j)) / 8.0));
        let slopes = lattice.map(|s| self.at(self.bounds.min + self.bounds.size().component_mul(&s)).1.norm());
        slopes.map(|slope| if slope.is_nan() { f64::INFINITY } else { slope }).fold(0.0, f64::max)
    }

    /// w₀ and its gradient.
    pub fn at(&self, p: Point) -> (f64, Point) {
        let (mut height, mut slope) = self.flaw.as_ref().map_or((0.0, Point::zeros()), |flaw| flaw.at(p));
        let (offset, size) = (p - self.bounds.centre(), self.bounds.size());
        for (i, radius) in self.radii.iter().enumerate().filter_map(|(i, radius)| Some((i, (*radius)?))) {
            height += sagitta(offset[i], radius) - sagitta(size[i] / 2.0, radius);
            slope[i] += offset[i] / (radius - sagitta(offset[i], radius));
        }
        if let Some((direction, depth)) = self.bow {
            let wave = |i: usize, flat: BowDirection| {
                let k = if direction == flat { 0.0 } else { PI / size[i] };
                ((k * offset[i]).cos(), -k * (k * offset[i]).sin())
            };
            let (x, y) = (wave(0, BowDirection::Y), wave(1, BowDirection::X));
            height += depth * x.0 * y.0;
            slope += Point::new(x.1 * y.0, x.0 * y.1) * depth;
        }
        if let Some((axis, depth)) = self.raking_bow {
            let wave = axis.chord() * PI / axis.chord().norm_squared();
            let phase = wave.dot(&(p - axis.start));
            height += depth * phase.sin();
            slope += wave * depth * phase.cos();
        }
        (height, slope)
    }
}
