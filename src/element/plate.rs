//! The kernels of a pane that is not bent. They are those of `bent.rs` with no curvature, where nearly all coefficients
//! are constant, so that a few products serve for all fields.

use nalgebra::{Matrix2, Vector3};

use super::integrals::Element;
use super::point::{QuadraturePoint, Strain, product, tensor};
use super::section::Section;
use crate::dense::{self, Panel, Right};
use crate::geometry::Point;

impl Strain {
    /// The membrane strain that all plies share.
    fn shared(&self, point: &QuadraturePoint, slope: Point) -> Vector3<f64> {
        let mean = if self.nonlinear { point.slope + slope / 2.0 } else { point.slope };
        product(mean, slope) - Vector3::new(1.0, 1.0, 0.0) * point.thermal.at(self.load)
    }

    /// The slope that turns a change of ∇w into a change of membrane strain.
    fn lever(&self, point: &QuadraturePoint, slope: Point) -> Point {
        if self.nonlinear { point.slope + slope } else { point.slope }
    }
}

impl Element<'_> {
    pub(super) fn plate_forces(&self, coefficients: &Panel, strain: Strain) -> (f64, Panel) {
        let section = self.section;
        let count = section.shear.nrows();
        let mut fluxes = Panel::dirty(3 * self.quadrature.len(), section.field_count());
        let mut vectors = vec![Point::zeros(); count];
        let mut energy = 0.0;
        self.visit(coefficients, |q, point, jets| {
            let to_reference = point.to_true.transpose() * point.weight;
            let mut put = |field: usize, on_value: f64, on_gradient: Point| {
                let flux = to_reference * on_gradient;
                fluxes.column_mut(field)[3 * q..3 * q + 3].copy_from_slice(&[on_value * point.weight, flux.x, flux.y]);
            };
            vectors[0] = jets[0].gradient;
            (1..count).for_each(|k| vectors[k] = Point::new(jets[2 * k - 1].value, jets[2 * k].value));
            let shear =
                |k: usize| vectors.iter().zip(section.shear.column(k).iter()).map(|(v, s)| v * *s).sum::<Point>();
            let (shared, lever) = (strain.shared(point, vectors[0]), strain.lever(point, vectors[0]));
            let mut on_slope = shear(0);
            let mut work = on_slope.dot(&vectors[0]);
            for a in 0..count - 1 {
                let e = if a % 2 == 0 { Section::stretch(jets, a) + shared } else { Section::stretch(jets, a) };
                let (resultant, force) = (section.law * e * section.rigidity(a), shear(1 + a));
                work += resultant.dot(&e) + force.dot(&vectors[1 + a]);
                put(1 + 2 * a, force.x, Point::new(resultant.x, resultant.z));
                put(2 + 2 * a, force.y, Point::new(resultant.z, resultant.y));
                if a % 2 == 0 {
                    on_slope += tensor(resultant) * lever;
                }
            }
            put(0, 0.0, on_slope);
            energy += 0.5 * work * point.weight;
        });
        (energy, dense::product(self.table.by_function(), 0..fluxes.rows(), Right::Whole(&fluxes)))
    }

    /// At each quadrature point, the slope of the deflection and the membrane force of all plies together.
    fn membrane_state(&self, coefficients: &Panel, strain: Strain) -> Vec<(Point, Vector3<f64>)> {
        let mut state = Vec::with_capacity(self.quadrature.len());
        self.visit(coefficients, |_, point, jets| {
            let shared = strain.shared(point, jets[0].gradient);
            let plies = self.section.thicknesses.iter().enumerate();
            let total: Vector3<f64> = plies.map(|(i, t)| (Section::stretch(jets, 2 * i) + shared) * *t).sum();
            state.push((jets[0].gradient, self.section.law * total));
        });
        state
    }

    pub(super) fn plate_tangent(
        &self,
        coefficients: &Panel,
        strain: Strain,
        last_step: Option<&Panel>,
        bedding: f64,
        mut sink: impl FnMut(usize, usize, &[f64]),
    ) {
        let (section, n) = (self.section, self.table.values.columns());
        let (law, total) = (&section.law, section.thicknesses.iter().sum::<f64>());
        let mut state = self.membrane_state(coefficients, strain);
        if let Some(step) = last_step.filter(|_| strain.nonlinear) {
            self.visit(step, |q, _, jets| {
                state[q].1 -= law * product(jets[0].gradient, jets[0].gradient) * (total / 2.0)
            });
        }
        let factors: Vec<_> = self
            .quadrature
            .iter()
            .zip(&state)
            .map(|(point, &(slope, force))| {
                let lever = strain.lever(point, slope);
                // The membrane stress from a unit change of ∂w/∂x, and of ∂w/∂y.
                let [x, y] = [Point::x(), Point::y()].map(|unit| tensor(law * product(lever, unit)));
                let geometric = if strain.nonlinear { tensor(force) } else { Matrix2::zeros() };
                let on_w = Matrix2::from_columns(&[x * lever, y * lever]) * total
                    + geometric
                    + Matrix2::identity() * section.shear[(0, 0)];
                [
                    on_w,
                    Matrix2::from_columns(&[x.column(0), y.column(0)]),
                    Matrix2::from_columns(&[x.column(1), y.column(1)]),
                ]
            })
            .collect();
        let functions = self.weighted_functions();
        let varying = [0, 1, 2].map(|k| self.gradient_product(&functions, |q| factors[q][k]));
        let [mass, x, y, xx, yy, xy] =
            [(0, 0), (0, 1), (0, 2), (1, 1), (2, 2), (1, 2)].map(|(a, b)| self.gram(&functions, a, b));
        // Each block of the tangent is a sum of a few of these matrices.
        let (value_slope, slopes) = ([&x, &y], [[&xx, &xy], [&xy.transposed(), &yy]]);
        let fields = section.field_count();
        let mut run = vec![0.0; n];
        let mut put = |row: usize, column: usize, [(a, x), (b, y), (c, z)]: [(f64, &Panel); 3]| {
            for j in 0..if [a, b, c] == [0.0; 3] { 0 } else { n } {
                let first = if row == column { j } else { 0 };
                let terms = x.column(j)[first..].iter().zip(&y.column(j)[first..]).zip(&z.column(j)[first..]);
                run.iter_mut().zip(terms).for_each(|(sum, ((x, y), z))| *sum = a * x + b * y + c * z);
                sink(row * n + first, column * n + j, &run[..n - first]);
            }
        };
        let none = (0.0, &mass);
        put(0, 0, [(1.0, &varying[0]), (bedding, &mass), none]);
        for row in 1..fields {
            let (a, i) = ((row - 1) / 2, (row - 1) % 2);
            let r = section.rigidity(a);
            put(
                row,
                0,
                [
                    (section.shear[(1 + a, 0)], value_slope[i]),
                    (if a % 2 == 0 { r } else { 0.0 }, &varying[1 + i]),
                    none,
                ],
            );
            for column in 1..=row {
                let (b, j) = ((column - 1) / 2, (column - 1) % 2);
                let shear = if i == j { section.shear[(1 + a, 1 + b)] } else { 0.0 };
                let r = if a == b { r } else { 0.0 };
                put(
                    row,
                    column,
                    [(shear, &mass), (r * law[(i, j)], slopes[i][j]), (r * law[(2, 2)], slopes[1 - i][1 - j])],
                );
            }
        }
    }

    /// ∫ ∇Nᵢ · N ∇Nⱼ for the membrane force N of the given state. Compression makes it negative.
    pub(super) fn geometric_stiffness(&self, coefficients: &Panel, strain: Strain) -> Panel {
        let state = self.membrane_state(coefficients, strain);
        self.gradient_product(&self.weighted_functions(), |q| tensor(state[q].1))
    }
}
