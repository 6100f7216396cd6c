//! Matrix products, accumulated in registers.

use std::ops::Range;

use pulp::{Simd, WithSimd};

use super::panel::Panel;
use super::vectors::dispatch;

/// The second factor of a product.
#[derive(Clone, Copy)]
pub(crate) enum Right<'a> {
    Whole(&'a Panel),
    /// The transpose of a panel's columns from this one on.
    Transposed(&'a Panel, usize),
}

/// Some columns of `left`, times `right`.
pub(crate) fn product(left: &Panel, columns: Range<usize>, right: Right<'_>) -> Panel {
    let width = match right {
        Right::Whole(panel) => panel.columns,
        Right::Transposed(panel, _) => panel.rows,
    };
    let mut result = Panel::dirty(left.rows, width);
    let source = &left.padded()[columns.start * left.stride..columns.end * left.stride];
    dispatch(Product { source, right, result: &mut result });
    result
}

struct Product<'a> {
    source: &'a [f64],
    right: Right<'a>,
    result: &'a mut Panel,
}

impl WithSimd for Product<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        match (S::REGISTER_COUNT >= 32, self.result.columns) {
            // The fields of one ply.
            (true, 5) => self.run::<S, 5>(simd),
            (true, 6..) => self.run::<S, 8>(simd),
            _ => self.run::<S, 4>(simd),
        }
    }
}

impl Product<'_> {
    #[inline(always)]
    fn run<S: Simd, const N: usize>(self, simd: S) {
        let (stride, width) = (self.result.stride, self.result.columns);
        for (first, target) in (0..width).step_by(N).zip(self.result.padded_mut().chunks_exact_mut(N * stride)) {
            match self.right {
                Right::Whole(panel) => {
                    let count = self.source.len() / stride;
                    let columns: [&[f64]; N] =
                        std::array::from_fn(|j| &panel.padded()[(first + j) * panel.stride..][..count]);
                    multiply::<S, N, false>(
                        simd,
                        self.source,
                        #[inline(always)]
                        |k, j| columns[j][k],
                        target,
                        0,
                    );
                }
                Right::Transposed(panel, start) => {
                    let (values, step) = (&panel.padded()[start * panel.stride + first..], panel.stride);
                    multiply::<S, N, false>(
                        simd,
                        self.source,
                        #[inline(always)]
                        |k, j| values[k * step..][..N][j],
                        target,
                        0,
                    );
                }
            }
        }
    }
}

/// Sets `N` columns to `source` times the matrix of `factor`, or with `ADD` adds that to them, from row `first` down.
#[inline(always)]
pub(super) fn multiply<S: Simd, const N: usize, const ADD: bool>(
    simd: S,
    source: &[f64],
    factor: impl Fn(usize, usize) -> f64,
    target: &mut [f64],
    first: usize,
) {
    let (source, target) = (S::as_simd_f64s(source).0, S::as_mut_simd_f64s(target).0);
    let (height, mut row) = (target.len() / N, first / S::F64_LANES);
    let count = source.len() / height;
    while row < height {
        row += match height - row {
            1 => tile::<S, 1, N, ADD>(simd, source, count, &factor, target, row),
            2 | 4 => tile::<S, 2, N, ADD>(simd, source, count, &factor, target, row),
            _ => tile::<S, 3, N, ADD>(simd, source, count, &factor, target, row),
        };
    }
}

/// Does `M` vectors of each column, and returns `M`.
#[inline(always)]
fn tile<S: Simd, const M: usize, const N: usize, const ADD: bool>(
    simd: S,
    source: &[S::f64s],
    count: usize,
    factor: &impl Fn(usize, usize) -> f64,
    target: &mut [S::f64s],
    row: usize,
) -> usize {
    let height = target.len() / N;
    let mut sums = [[simd.splat_f64s(0.0); M]; N];
    for k in 0..count {
        let column = &source[k * height + row..][..M];
        for (j, sums) in sums.iter_mut().enumerate() {
            let factor = simd.splat_f64s(factor(k, j));
            for i in 0..M {
                sums[i] = simd.mul_add_e_f64s(column[i], factor, sums[i]);
            }
        }
    }
    for (j, sums) in sums.iter().enumerate() {
        let target = &mut target[j * height + row..][..M];
        for i in 0..M {
            target[i] = if ADD { simd.add_f64s(target[i], sums[i]) } else { sums[i] };
        }
    }
    M
}

/// The panel whose columns are each a weighted sum of a few columns of `source`, as `terms` lists them.
pub(crate) fn combine<const N: usize>(
    source: &Panel,
    width: usize,
    terms: impl Iterator<Item = [(usize, f64); N]>,
) -> Panel {
    let mut result = Panel::dirty(source.rows, width);
    dispatch(Combination { source, terms, result: &mut result });
    result
}

struct Combination<'a, I> {
    source: &'a Panel,
    terms: I,
    result: &'a mut Panel,
}

impl<const N: usize, I: Iterator<Item = [(usize, f64); N]>> WithSimd for Combination<'_, I> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (source, height) = (S::as_simd_f64s(self.source.padded()).0, self.source.stride / S::F64_LANES);
        for (target, terms) in S::as_mut_simd_f64s(self.result.padded_mut()).0.chunks_exact_mut(height).zip(self.terms)
        {
            for (row, target) in target.iter_mut().enumerate() {
                let (last, factor) = terms[N - 1];
                let mut sum = simd.mul_f64s(source[last * height + row], simd.splat_f64s(factor));
                for &(column, factor) in &terms[..N - 1] {
                    sum = simd.mul_add_e_f64s(source[column * height + row], simd.splat_f64s(factor), sum);
                }
                *target = sum;
            }
        }
    }
}
