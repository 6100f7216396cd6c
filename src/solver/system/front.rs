//! A tree of dense fronts. Each sums what its children leave, and eliminates the unknowns that only it has.

use std::ops::Range;
use std::time::{Duration, Instant};

use rayon::prelude::*;

use crate::dense::{Square, Substitution};

/// Trees with fewer unknowns than this are swept on one thread.
const PARALLEL_SWEEP: usize = 500;

/// Takes a run of one column of a block's lower triangle: its first row, its column and its values.
pub(in crate::solver) type Sink<'a> = dyn FnMut(usize, usize, &[f64]) + 'a;

pub(super) enum Origin {
    /// A block, with the front's row and the sign for each of its own rows.
    Block {
        index: usize,
        rows: Vec<(usize, f64)>,
    },
    Children(Vec<Front>),
}

pub(super) struct Front {
    pub origin: Origin,
    pub size: usize,
    /// How many of its first rows it eliminates.
    pub inner: usize,
    /// How many unknowns the whole tree below and including it eliminates.
    pub span: usize,
    /// The rows of the parent, or of the skeleton, that its other rows go to, ascending.
    pub runs: Vec<Range<usize>>,
    pub factor: Vec<f64>,
}

pub(super) struct Condensed {
    pub matrix: Square,
    pub negatives: usize,
    /// Thread time on element matrices, and on the rest.
    pub times: [Duration; 2],
}

impl Front {
    fn children(&self) -> &[Self] {
        if let Origin::Children(children) = &self.origin { children } else { &[] }
    }

    /// The multiplications and additions of condensing the whole tree.
    pub fn operations(&self) -> f64 {
        (self.size.pow(3) - (self.size - self.inner).pow(3)) as f64 / 3.0
            + self.children().iter().map(Self::operations).sum::<f64>()
    }

    pub fn condense(&mut self, fill: &(dyn Fn(usize, &mut Sink<'_>) + Sync)) -> Option<Condensed> {
        let below: Vec<_> = match &mut self.origin {
            Origin::Children(children) => {
                children.par_iter_mut().map(|child| child.condense(fill)).collect::<Option<_>>()?
            }
            Origin::Block { .. } => Vec::new(),
        };
        let mut start = Instant::now();
        let mut own = Condensed { matrix: Square::zeros(self.size), negatives: 0, times: [Duration::ZERO; 2] };
        if let Origin::Block { index, rows } = &self.origin {
            fill(*index, &mut |first, column, values| own.matrix.set(&rows[first..], rows[column], values));
            own.times[0] = start.elapsed();
            start = Instant::now();
        }
        for (child, condensed) in self.children().iter().zip(below) {
            child.for_each_run(&condensed.matrix, |column, first, values| {
                own.matrix.column_mut(column)[first..]
                    .iter_mut()
                    .zip(values)
                    .for_each(|(target, value)| *target += value);
            });
            own.negatives += condensed.negatives;
            own.times = [0, 1].map(|stage| own.times[stage] + condensed.times[stage]);
        }
        own.matrix.eliminate(self.inner);
        self.factor.clear();
        self.factor.reserve_exact(self.inner * (2 * self.size + 1 - self.inner) / 2);
        for j in 0..self.inner {
            let column = &own.matrix.column(j)[j..];
            own.negatives += usize::from(column[0].is_normal().then_some(column[0])? < 0.0);
            self.factor.extend_from_slice(column);
        }
        own.times[1] += start.elapsed();
        Some(own)
    }

    /// Calls `each` with the parent's column and first row for every run of the lower triangle of the complement.
    #[inline]
    pub fn for_each_run(&self, matrix: &Square, mut each: impl FnMut(usize, usize, &[f64])) {
        let mut own = self.inner;
        for (i, run) in self.runs.iter().enumerate() {
            for column in run.clone() {
                let mut values = &matrix.column(own)[own..];
                for rows in &self.runs[i..] {
                    let first = rows.start.max(column);
                    let (these, rest) = values.split_at(rows.end - first);
                    each(column, first, these);
                    values = rest;
                }
                own += 1;
            }
        }
    }

    /// Returns what the tree's forces leave on its outer rows.
    fn forward(&self, values: &mut [f64]) -> Vec<f64> {
        let (below, own) = values.split_at_mut(self.span - self.inner);
        let mut local = vec![0.0; self.size];
        local[..self.inner].copy_from_slice(own);
        forward_all(self.children(), below, &mut local);
        Substitution { factor: &self.factor, count: self.inner, values: &mut local, forward: true }.run();
        own.copy_from_slice(&local[..self.inner]);
        local
    }

    fn backward(&self, values: &mut [f64], parent: &[f64]) {
        let (below, own) = values.split_at_mut(self.span - self.inner);
        let mut local = Vec::with_capacity(self.size);
        local.extend_from_slice(own);
        self.runs.iter().for_each(|run| local.extend_from_slice(&parent[run.clone()]));
        Substitution { factor: &self.factor, count: self.inner, values: &mut local, forward: false }.run();
        own.copy_from_slice(&local[..self.inner]);
        backward_all(self.children(), below, &local);
    }
}

/// Runs `sweep` on each front with its share of `values`.
fn sweep_all<T: Send>(
    fronts: &[Front],
    mut values: &mut [f64],
    sweep: impl Fn(&Front, &mut [f64]) -> T + Sync,
) -> Vec<T> {
    let parallel = values.len() >= PARALLEL_SWEEP;
    let shares = fronts.iter().map(|front| (front, values.split_off_mut(..front.span).unwrap_or_default()));
    if parallel {
        shares.collect::<Vec<_>>().into_par_iter().map(|(front, share)| sweep(front, share)).collect()
    } else {
        shares.map(|(front, share)| sweep(front, share)).collect()
    }
}

pub(super) fn forward_all(fronts: &[Front], values: &mut [f64], parent: &mut [f64]) {
    for (front, local) in fronts.iter().zip(sweep_all(fronts, values, Front::forward)) {
        front.runs.iter().cloned().flatten().zip(&local[front.inner..]).for_each(|(row, value)| parent[row] += value);
    }
}

pub(super) fn backward_all(fronts: &[Front], values: &mut [f64], parent: &[f64]) {
    sweep_all(fronts, values, |front, share| front.backward(share, parent));
}
