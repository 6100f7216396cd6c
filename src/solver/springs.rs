//! Elastic supports as sets of springs, each acting on a weighted sum of unknowns.

use faer::linalg::matmul::matmul;
use faer::{Accum, Col, Mat, MatRef, Par};

/// The share of its stiffness that an open contact keeps, so that a pane in mid-air still has a tangent.
const OPEN: f64 = 1e-9;

/// Collects springs that act on the same slots.
pub(super) struct SpringList {
    slots: Vec<usize>,
    /// For each spring its weights and then its ground movement, times the root of its stiffness.
    rows: Vec<f64>,
}

impl SpringList {
    pub fn new(slots: Vec<usize>) -> Self {
        Self { slots, rows: Vec::new() }
    }

    /// Adds the energy ½ k (weights · x − load × ground)².
    pub fn add(&mut self, stiffness: f64, weights: impl IntoIterator<Item = f64>, ground: f64) {
        let root = stiffness.sqrt();
        self.rows.extend(weights.into_iter().chain([ground]).map(|weight| weight * root));
    }

    /// With `bearing`, a spring acts only while its compression has that sign.
    pub fn finish(self, support: usize, bearing: Option<f64>) -> Springs {
        let width = self.slots.len() + 1;
        let rows = MatRef::from_column_major_slice(&self.rows, width, self.rows.len() / width);
        let law = match bearing {
            Some(sign) => Law::Contact { rows: rows.to_owned(), sign },
            None => Law::Elastic(gram(rows)),
        };
        Springs { support, slots: self.slots, law }
    }
}

fn gram(rows: MatRef<'_, f64>) -> Mat<f64> {
    let mut matrix = Mat::zeros(rows.nrows(), rows.nrows());
    matmul(&mut matrix, Accum::Replace, rows, rows.transpose(), 1.0, Par::Seq);
    matrix
}

enum Law {
    /// The stiffness, bordered by the column of the ground movement.
    Elastic(Mat<f64>),
    Contact {
        rows: Mat<f64>,
        sign: f64,
    },
}

pub(super) struct Springs {
    /// The model's support that these belong to.
    pub support: usize,
    pub slots: Vec<usize>,
    law: Law,
}

impl Springs {
    pub fn is_contact(&self) -> bool {
        matches!(self.law, Law::Contact { .. })
    }

    fn local(&self, state: &[f64], load: f64) -> Col<f64> {
        Col::from_fn(self.slots.len() + 1, |i| self.slots.get(i).map_or(-load, |&slot| state[slot]))
    }

    /// For a contact, whether each of its springs is open.
    pub fn open(&self, state: &[f64], load: f64) -> Vec<bool> {
        let Law::Contact { rows, sign } = &self.law else { return Vec::new() };
        let local = self.local(state, load);
        rows.col_iter()
            .map(|spring| spring.iter().zip(local.iter()).map(|(a, b)| a * b).sum::<f64>() * sign < 0.0)
            .collect()
    }

    /// The stiffness at a state, with one more row and column than there are slots.
    pub fn stiffness(&self, state: &[f64], load: f64) -> Mat<f64> {
        match &self.law {
            Law::Elastic(matrix) => matrix.clone(),
            Law::Contact { rows, .. } => {
                let mut rows = rows.clone();
                for (spring, _) in rows.col_iter_mut().zip(self.open(state, load)).filter(|(_, open)| *open) {
                    spring.iter_mut().for_each(|weight| *weight *= OPEN.sqrt());
                }
                gram(rows.as_ref())
            }
        }
    }

    /// The stored energy, and the resisting force on each slot.
    pub fn forces(&self, state: &[f64], load: f64) -> (f64, Vec<f64>) {
        let (local, matrix) = (self.local(state, load), self.stiffness(state, load));
        let mut forces: Vec<f64> =
            matrix.col_iter().map(|column| column.iter().zip(local.iter()).map(|(a, b)| a * b).sum()).collect();
        let energy = 0.5 * forces.iter().zip(local.iter()).map(|(f, x)| f * x).sum::<f64>();
        forces.pop();
        (energy, forces)
    }
}
