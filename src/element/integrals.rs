//! One cell of one lite, and the integrals over it that the kernels are made of, as dense matrix products.
//!
//! Coefficients and forces have a row for each shape function and a column for each field.

use nalgebra::Matrix2;

use super::basis::Table;
use super::point::{Jet, QuadraturePoint};
use super::section::Section;
use crate::dense::{self, Panel, Right};
use crate::geometry::Point;

pub(crate) struct Element<'a> {
    pub section: &'a Section,
    pub table: &'a Table,
    pub quadrature: &'a [QuadraturePoint],
}

impl Element<'_> {
    /// Calls `each` with the index of every quadrature point and the jets of all the given fields there.
    pub fn visit(&self, coefficients: &Panel, mut each: impl FnMut(usize, &QuadraturePoint, &[Jet])) {
        let values = dense::product(&self.table.values, 0..coefficients.rows(), Right::Whole(coefficients));
        let columns: Vec<_> = (0..values.columns()).map(|field| values.column(field)).collect();
        let mut jets = vec![Jet::default(); columns.len()];
        for (q, point) in self.quadrature.iter().enumerate() {
            for (jet, column) in jets.iter_mut().zip(&columns) {
                *jet = Jet {
                    value: column[3 * q],
                    gradient: point.to_true * Point::new(column[3 * q + 1], column[3 * q + 2]),
                };
            }
            each(q, point, &jets);
        }
    }

    /// A row for each function: N at every quadrature point, then ∂N/∂x, then ∂N/∂y, each times the root of the point's weight.
    pub(super) fn weighted_functions(&self) -> Panel {
        let quadrature =
            || self.quadrature.iter().enumerate().map(|(q, point)| (3 * q, point.weight.sqrt(), point.to_true));
        let values = quadrature().map(|(row, root, _)| [(row, root), (row, 0.0)]);
        let slopes = (0..2).flat_map(|axis| {
            quadrature().map(move |(row, root, m)| [(row + 1, root * m[(axis, 0)]), (row + 2, root * m[(axis, 1)])])
        });
        dense::combine(self.table.by_function(), 3 * self.quadrature.len(), values.chain(slopes))
    }

    /// ∫ Aᵢ Bⱼ, where A and B are each N (0), ∂N/∂x (1) or ∂N/∂y (2).
    pub(super) fn gram(&self, functions: &Panel, a: usize, b: usize) -> Panel {
        let count = self.quadrature.len();
        dense::product(functions, a * count..(a + 1) * count, Right::Transposed(functions, b * count))
    }

    /// ∫ ∇Nᵢ · A ∇Nⱼ for a matrix A that is given at every quadrature point.
    pub(super) fn gradient_product(&self, functions: &Panel, factor: impl Fn(usize) -> Matrix2<f64>) -> Panel {
        let count = self.quadrature.len();
        let terms = (0..2 * count).map(|column| {
            let (axis, q) = if column < count { (0, column) } else { (1, column - count) };
            let matrix = factor(q);
            [(count + q, matrix[(axis, 0)]), (2 * count + q, matrix[(axis, 1)])]
        });
        let fluxes = dense::combine(functions, 2 * count, terms);
        dense::product(functions, count..3 * count, Right::Transposed(&fluxes, 0))
    }

    /// ∫ ∇Nᵢ · ∇Nⱼ.
    pub fn laplacian(&self) -> Panel {
        self.gradient_product(&self.weighted_functions(), |_| Matrix2::identity())
    }

    /// ∫ m Nᵢ Nⱼ.
    pub fn mass(&self, per_area: f64) -> Panel {
        let mut mass = self.gram(&self.weighted_functions(), 0, 0);
        (0..mass.columns()).for_each(|j| mass.column_mut(j).iter_mut().for_each(|value| *value *= per_area));
        mass
    }
}
