//! The sparse matrix that joins the patches, and its supernodal factor.

use std::ops::Range;
use std::sync::Once;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::SupernodalThreshold;
use faer::sparse::linalg::cholesky::supernodal::SupernodalLdltRef;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, LdltRef, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering,
    factorize_symbolic_cholesky,
};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, Mat, MatMut, Par, Side};
use nalgebra_sparse::CscMatrix;

use super::front::{Condensed, Front};
use super::store::Store;

/// Factors with fewer entries than this are quicker on one thread.
const PARALLEL_FROM: usize = 1_000_000;

pub(super) struct Skeleton {
    /// The lower triangle.
    matrix: CscMatrix<f64>,
    symbolic: SymbolicCholesky<usize>,
    factor: Store,
}

impl Skeleton {
    pub fn new(n: usize, patches: &[Front]) -> Option<Self> {
        // faer's first product takes a millisecond to ask the processor about its caches. An idle thread can do that.
        static FIRST: Once = Once::new();
        FIRST.call_once(|| rayon::spawn(|| drop(Mat::<f64>::zeros(24, 24) * Mat::<f64>::zeros(24, 24))));
        let mut patches_of = vec![Vec::new(); n];
        for (index, patch) in patches.iter().enumerate() {
            patch.runs.iter().cloned().flatten().for_each(|row| patches_of[row].push(index));
        }
        // With no reordering, faer analyses the upper triangle but factorises the lower without a copy.
        let (offsets, rows) = triangle(patches, &patches_of, Side::Upper);
        let params = CholeskySymbolicParams {
            supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SUPERNODAL,
            ..Default::default()
        };
        let upper = SymbolicSparseColMatRef::new_checked(n, n, &offsets, None, &rows);
        let symbolic = factorize_symbolic_cholesky(upper, Side::Upper, SymmetricOrdering::Identity, params).ok()?;
        drop(rows);
        let (offsets, rows) = triangle(patches, &patches_of, Side::Lower);
        let values = vec![0.0; rows.len()];
        Some(Self {
            matrix: CscMatrix::try_from_csc_data(n, n, offsets, rows, values).ok()?,
            factor: Store::zeros(symbolic.len_val())?,
            symbolic,
        })
    }

    pub fn len(&self) -> usize {
        self.matrix.nrows()
    }

    /// The height of each column of the factor from its diagonal down, and its pivot.
    fn columns(&self) -> Vec<(usize, f64)> {
        let SymbolicCholeskyRaw::Supernodal(symbolic) = self.symbolic.raw() else { return Vec::new() };
        let factor = SupernodalLdltRef::new(symbolic, &self.factor);
        let supernodes = (0..symbolic.n_supernodes()).map(|s| factor.supernode(s).val());
        supernodes.flat_map(|values| (0..values.ncols()).map(move |i| (values.nrows() - i, values[(i, i)]))).collect()
    }

    pub fn operations(&self) -> f64 {
        self.columns().iter().map(|column| column.0.pow(2) as f64).sum()
    }

    /// Sums and factorises what the patches leave, and counts the negative pivots.
    /// By Sylvester's law of inertia, as many eigenvalues are negative as pivots are.
    pub fn factorise(&mut self, patches: &[Front], condensed: Vec<Condensed>) -> Option<usize> {
        let (offsets, rows, values) = self.matrix.csc_data_mut();
        values.fill(0.0);
        for (patch, condensed) in patches.iter().zip(condensed) {
            patch.for_each_run(&condensed.complement, |column, first, run| {
                let start =
                    offsets[column] + rows[offsets[column]..offsets[column + 1]].partition_point(|&row| row < first);
                values[start..].iter_mut().zip(run).for_each(|(value, term)| *value += term);
            });
        }
        let (n, par) = (self.len(), if self.factor.len() < PARALLEL_FROM { Par::Seq } else { Par::rayon(0) });
        let pattern =
            SymbolicSparseColMatRef::new_checked(n, n, self.matrix.col_offsets(), None, self.matrix.row_indices());
        let matrix = SparseColMatRef::new(pattern, self.matrix.values());
        let mut scratch =
            MemBuffer::try_new(self.symbolic.factorize_numeric_ldlt_scratch::<f64>(par, Default::default())).ok()?;
        let stack = MemStack::new(&mut scratch);
        self.symbolic
            .factorize_numeric_ldlt(
                &mut self.factor,
                matrix,
                Side::Lower,
                Default::default(),
                par,
                stack,
                Default::default(),
            )
            .ok()?;
        let columns = self.columns();
        (columns.len() == n && columns.iter().all(|column| column.1.is_normal()))
            .then(|| columns.iter().filter(|column| column.1 < 0.0).count())
    }

    pub fn solve(&self, values: &mut [f64]) {
        let mut scratch = MemBuffer::new(self.symbolic.solve_in_place_scratch::<f64>(1, Par::Seq));
        let column = MatMut::from_column_major_slice_mut(values, self.len(), 1);
        LdltRef::new(&self.symbolic, &self.factor).solve_in_place_with_conj(
            Conj::No,
            column,
            Par::Seq,
            MemStack::new(&mut scratch),
        );
    }
}

/// The column offsets and row indices of one triangle of the pattern.
fn triangle(patches: &[Front], patches_of: &[Vec<usize>], side: Side) -> (Vec<usize>, Vec<usize>) {
    let (mut offsets, mut rows, mut runs) = (vec![0], Vec::new(), Vec::<&Range<usize>>::new());
    for (column, own) in patches_of.iter().enumerate() {
        if column == 0 || *own != patches_of[column - 1] {
            runs = own.iter().flat_map(|&patch| &patches[patch].runs).collect();
            runs.sort_unstable_by_key(|run| run.start);
        }
        let (mut next, end) = if side == Side::Lower { (column, patches_of.len()) } else { (0, column + 1) };
        for run in &runs {
            rows.extend(run.start.max(next)..run.end.min(end));
            next = next.max(run.end);
        }
        offsets.push(rows.len());
    }
    (offsets, rows)
}
