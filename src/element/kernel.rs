//! Energy, forces and tangent of one element, as dense matrix products. [`Section`] states the energy.
//!
//! Coefficients and forces have a row for each shape function and a column for each field. The tangent numbers its
//! unknowns field by field.

use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatRef, Par};
use nalgebra::{Matrix2, Vector3};

use super::basis::Table;
use super::section::{Jet, Section};
use crate::geometry::Point;

/// What the mechanics needs to know of one point of a cell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    /// Turns a reference gradient into a true one.
    pub to_true: Matrix2<f64>,
    /// The area that the point stands for.
    pub weight: f64,
    /// The slope of the unloaded pane.
    pub slope: Point,
    /// The free thermal strain at full load.
    pub thermal: f64,
}

/// How strain follows from the fields.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Strain {
    /// Whether von Kármán's term ½ ∇w ⊗ ∇w is included.
    pub nonlinear: bool,
    /// The share of the thermal strain that acts.
    pub load: f64,
}

/// sym(a ⊗ b) as (εx, εy, γxy).
fn product(a: Point, b: Point) -> Vector3<f64> {
    Vector3::new(a.x * b.x, a.y * b.y, a.x * b.y + a.y * b.x)
}

fn tensor(s: Vector3<f64>) -> Matrix2<f64> {
    Matrix2::new(s.x, s.z, s.z, s.y)
}

fn times(a: MatRef<'_, f64>, b: MatRef<'_, f64>) -> Mat<f64> {
    let mut result = Mat::zeros(a.nrows(), b.ncols());
    matmul(&mut result, Accum::Replace, a, b, 1.0, Par::Seq);
    result
}

impl Strain {
    /// The membrane strain that all plies share.
    pub fn shared(&self, site: &Site, slope: Point) -> Vector3<f64> {
        let mean = if self.nonlinear { site.slope + slope / 2.0 } else { site.slope };
        product(mean, slope) - Vector3::new(1.0, 1.0, 0.0) * (self.load * site.thermal)
    }

    /// The slope that turns a change of ∇w into a change of membrane strain.
    fn lever(&self, site: &Site, slope: Point) -> Point {
        if self.nonlinear { site.slope + slope } else { site.slope }
    }
}

/// One cell of one lite.
pub(crate) struct Element<'a> {
    pub section: &'a Section,
    pub table: &'a Table,
    pub sites: &'a [Site],
}

impl Element<'_> {
    /// Calls `each` with the index of every site and the jets of all the given fields there.
    pub fn visit(&self, coefficients: MatRef<'_, f64>, mut each: impl FnMut(usize, &Site, &[Jet])) {
        let values = times(self.table.values.get(.., ..coefficients.nrows()), coefficients);
        let columns: Vec<_> = (0..values.ncols()).map(|field| values.col_as_slice(field)).collect();
        let mut jets = vec![Jet::default(); columns.len()];
        for (q, site) in self.sites.iter().enumerate() {
            for (jet, column) in jets.iter_mut().zip(&columns) {
                *jet = Jet {
                    value: column[3 * q],
                    gradient: site.to_true * Point::new(column[3 * q + 1], column[3 * q + 2]),
                };
            }
            each(q, site, &jets);
        }
    }

    /// The strain energy, and its derivative by each coefficient.
    pub fn forces(&self, coefficients: MatRef<'_, f64>, strain: Strain) -> (f64, Mat<f64>) {
        let section = self.section;
        let count = section.shear.nrows();
        let mut fluxes = Mat::zeros(3 * self.sites.len(), section.field_count());
        let mut vectors = vec![Point::zeros(); count];
        let mut energy = 0.0;
        self.visit(coefficients, |q, site, jets| {
            let to_reference = site.to_true.transpose() * site.weight;
            let mut put = |field: usize, on_value: f64, on_gradient: Point| {
                let flux = to_reference * on_gradient;
                fluxes.col_as_slice_mut(field)[3 * q..3 * q + 3].copy_from_slice(&[
                    on_value * site.weight,
                    flux.x,
                    flux.y,
                ]);
            };
            vectors[0] = jets[0].gradient;
            (1..count).for_each(|k| vectors[k] = Point::new(jets[2 * k - 1].value, jets[2 * k].value));
            let shear =
                |k: usize| vectors.iter().zip(section.shear.column(k).iter()).map(|(v, s)| v * *s).sum::<Point>();
            let (shared, lever) = (strain.shared(site, vectors[0]), strain.lever(site, vectors[0]));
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
            energy += 0.5 * work * site.weight;
        });
        (energy, times(self.table.values.transpose(), fluxes.as_ref()))
    }

    /// At each site, the slope of the deflection and the membrane force of all plies together.
    fn membrane_state(&self, coefficients: MatRef<'_, f64>, strain: Strain) -> Vec<(Point, Vector3<f64>)> {
        let mut state = Vec::with_capacity(self.sites.len());
        self.visit(coefficients, |_, site, jets| {
            let shared = strain.shared(site, jets[0].gradient);
            let plies = self.section.thicknesses.iter().enumerate();
            let total: Vector3<f64> = plies.map(|(i, t)| (Section::stretch(jets, 2 * i) + shared) * *t).sum();
            state.push((jets[0].gradient, self.section.law * total));
        });
        state
    }

    /// The functions N, ∂N/∂x and ∂N/∂y side by side, each row times the root of its weight.
    fn weighted_functions(&self) -> Mat<f64> {
        let n = self.table.values.ncols();
        let scales: Vec<_> = self.sites.iter().map(|s| (s.weight.sqrt(), s.to_true * s.weight.sqrt())).collect();
        let mut functions = Mat::zeros(self.sites.len(), 3 * n);
        for j in 0..n {
            let reference = || self.table.values.col_as_slice(j).chunks_exact(3).zip(&scales);
            functions.col_as_slice_mut(j).iter_mut().zip(reference()).for_each(|(f, (r, (root, _)))| *f = root * r[0]);
            for axis in 0..2 {
                let column = functions.col_as_slice_mut((1 + axis) * n + j);
                column
                    .iter_mut()
                    .zip(reference())
                    .for_each(|(f, (r, (_, m)))| *f = m[(axis, 0)] * r[1] + m[(axis, 1)] * r[2]);
            }
        }
        functions
    }

    /// ∫ ∇Nᵢ · A ∇Nⱼ for each of several matrices A given at every site, side by side.
    fn gradient_products<const K: usize>(functions: &Mat<f64>, factors: &[[Matrix2<f64>; K]]) -> Mat<f64> {
        let (count, n) = (functions.nrows(), functions.ncols() / 3);
        let (mut gradients, mut fluxes) = (Mat::zeros(2 * count, n), Mat::zeros(2 * count, K * n));
        for j in 0..n {
            let (x, y) = (functions.col_as_slice(n + j), functions.col_as_slice(2 * n + j));
            let (upper, lower) = gradients.col_as_slice_mut(j).split_at_mut(count);
            upper.copy_from_slice(x);
            lower.copy_from_slice(y);
            for k in 0..K {
                let (upper, lower) = fluxes.col_as_slice_mut(k * n + j).split_at_mut(count);
                for q in 0..count {
                    let flux = factors[q][k] * Point::new(x[q], y[q]);
                    (upper[q], lower[q]) = (flux.x, flux.y);
                }
            }
        }
        times(gradients.transpose(), fluxes.as_ref())
    }

    /// The derivative of the forces by the coefficients. Only its lower triangle is filled.
    ///
    /// `last_step` is the deflection of the previous Newton step. Its square is left out of the membrane force in
    /// the geometric stiffness, which makes this Newton's method on the mixed form (Magisano, Leonetti and Garcea,
    /// 2017). That takes far larger load steps, and is the consistent tangent once the step has gone to zero.
    pub fn tangent(
        &self,
        coefficients: MatRef<'_, f64>,
        strain: Strain,
        last_step: Option<MatRef<'_, f64>>,
        k: &mut Mat<f64>,
    ) {
        let (section, n) = (self.section, self.table.values.ncols());
        let (law, total) = (&section.law, section.thicknesses.iter().sum::<f64>());
        let mut state = self.membrane_state(coefficients, strain);
        if let Some(step) = last_step.filter(|_| strain.nonlinear) {
            self.visit(step, |q, _, jets| {
                state[q].1 -= law * product(jets[0].gradient, jets[0].gradient) * (total / 2.0)
            });
        }
        let factors: Vec<_> = self
            .sites
            .iter()
            .zip(&state)
            .map(|(site, &(slope, force))| {
                let lever = strain.lever(site, slope);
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
        let varying = Self::gradient_products(&functions, &factors);
        let gram = times(functions.transpose(), functions.as_ref());
        // Each block of the tangent is a sum of a few blocks of these two matrices.
        let of_gram = |factor: f64, row: usize, column: usize| (factor, &gram, row * n, column * n);
        let of_varying = |factor: f64, column: usize| (factor, &varying, 0, column * n);
        let fields = section.field_count();
        k.resize_with(fields * n, fields * n, |_, _| 0.0);
        let mut put = |row: usize, column: usize, terms: &[(f64, &Mat<f64>, usize, usize)]| {
            for j in 0..n {
                let target = &mut k.col_as_slice_mut(column * n + j)[row * n..(row + 1) * n];
                target.fill(0.0);
                for &(factor, source, top, left) in terms.iter().filter(|term| term.0 != 0.0) {
                    target.iter_mut().zip(&source.col_as_slice(left + j)[top..]).for_each(|(t, s)| *t += factor * s);
                }
            }
        };
        put(0, 0, &[of_varying(1.0, 0)]);
        for row in 1..fields {
            let (a, i) = ((row - 1) / 2, (row - 1) % 2);
            let r = section.rigidity(a);
            put(
                row,
                0,
                &[of_gram(section.shear[(1 + a, 0)], 0, 1 + i), of_varying(if a % 2 == 0 { r } else { 0.0 }, 1 + i)],
            );
            for column in 1..=row {
                let (b, j) = ((column - 1) / 2, (column - 1) % 2);
                let shear = of_gram(if i == j { section.shear[(1 + a, 1 + b)] } else { 0.0 }, 0, 0);
                let r = if a == b { r } else { 0.0 };
                put(
                    row,
                    column,
                    &[shear, of_gram(r * law[(i, j)], 1 + i, 1 + j), of_gram(r * law[(2, 2)], 2 - i, 2 - j)],
                );
            }
        }
    }

    /// ∫ ∇Nᵢ · N ∇Nⱼ for the membrane force N of the given state: the stiffness of w that buckling turns on.
    pub fn geometric_stiffness(&self, coefficients: MatRef<'_, f64>, strain: Strain) -> Mat<f64> {
        let factors: Vec<_> = self.membrane_state(coefficients, strain).iter().map(|state| [tensor(state.1)]).collect();
        Self::gradient_products(&self.weighted_functions(), &factors)
    }

    /// ∫ Nᵢ Nⱼ.
    pub fn unit_mass(&self) -> Mat<f64> {
        let functions = self.weighted_functions();
        let values = functions.get(.., ..self.table.values.ncols());
        times(values.transpose(), values)
    }
}
