//! Matrix products, accumulated in registers.

use std::ops::Range;

use pulp::{Arch, Simd, WithSimd};

use super::Panel;

/// Some columns of `left`, times the matrix of `width` columns whose entry in row k and column j is `right(k, j)`.
pub(crate) fn product(left: &Panel, columns: Range<usize>, width: usize, right: impl Fn(usize, usize) -> f64) -> Panel {
    let mut result = Panel::dirty(left.rows, width);
    let source = &left.padded()[columns.start * left.stride..columns.end * left.stride];
    Arch::new().dispatch(Product { source, right, result: &mut result });
    result
}

struct Product<'a, F> {
    source: &'a [f64],
    right: F,
    result: &'a mut Panel,
}

impl<F: Fn(usize, usize) -> f64> WithSimd for Product<'_, F> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        if S::REGISTER_COUNT >= 32 { self.run::<S, 8>(simd) } else { self.run::<S, 4>(simd) }
    }
}

impl<F: Fn(usize, usize) -> f64> Product<'_, F> {
    #[inline(always)]
    fn run<S: Simd, const N: usize>(self, simd: S) {
        let (stride, width) = (self.result.stride, self.result.columns);
        let mut factors = vec![[0.0; N]; self.source.len() / stride];
        for (first, target) in (0..width).step_by(N).zip(self.result.padded_mut().chunks_exact_mut(N * stride)) {
            for (k, row) in factors.iter_mut().enumerate() {
                if first + N <= width {
                    *row = std::array::from_fn(|j| (self.right)(k, first + j));
                } else {
                    row.iter_mut().zip(first..width).for_each(|(factor, j)| *factor = (self.right)(k, j));
                }
            }
            multiply::<S, N, false>(simd, self.source, &factors, target, 0);
        }
    }
}

/// Sets `N` columns to `source` times `factors`, or with `ADD` adds that to them, from row `first` down.
#[inline(always)]
pub(super) fn multiply<S: Simd, const N: usize, const ADD: bool>(
    simd: S,
    source: &[f64],
    factors: &[[f64; N]],
    target: &mut [f64],
    first: usize,
) {
    let (source, target) = (S::as_simd_f64s(source).0, S::as_mut_simd_f64s(target).0);
    let (height, mut row) = (target.len() / N, first / S::F64_LANES);
    while row < height {
        row += match height - row {
            1 => tile::<S, 1, N, ADD>(simd, source, factors, target, row),
            2 | 4 => tile::<S, 2, N, ADD>(simd, source, factors, target, row),
            _ => tile::<S, 3, N, ADD>(simd, source, factors, target, row),
        };
    }
}

/// Does `M` vectors of each column, and returns `M`.
#[inline(always)]
fn tile<S: Simd, const M: usize, const N: usize, const ADD: bool>(
    simd: S,
    source: &[S::f64s],
    factors: &[[f64; N]],
    target: &mut [S::f64s],
    row: usize,
) -> usize {
    let height = target.len() / N;
    let mut sums = [[simd.splat_f64s(0.0); M]; N];
    for (k, factors) in factors.iter().enumerate() {
        let column = &source[k * height + row..][..M];
        for j in 0..N {
            let factor = simd.splat_f64s(factors[j]);
            for i in 0..M {
                sums[j][i] = simd.mul_add_e_f64s(column[i], factor, sums[j][i]);
            }
        }
    }
    for j in 0..N {
        let target = &mut target[j * height + row..][..M];
        for i in 0..M {
            target[i] = if ADD { simd.add_f64s(target[i], sums[j][i]) } else { sums[j][i] };
        }
    }
    M
}

/// The panel whose columns are each a weighted sum of two columns of `source`, as `terms` lists them.
pub(crate) fn combine(source: &Panel, width: usize, terms: impl Iterator<Item = [(usize, f64); 2]>) -> Panel {
    let mut result = Panel::dirty(source.rows, width);
    Arch::new().dispatch(Combination { source, terms, result: &mut result });
    result
}

struct Combination<'a, I> {
    source: &'a Panel,
    terms: I,
    result: &'a mut Panel,
}

impl<I: Iterator<Item = [(usize, f64); 2]>> WithSimd for Combination<'_, I> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (source, height) = (S::as_simd_f64s(self.source.padded()).0, self.source.stride / S::F64_LANES);
        for (target, [(i, a), (j, b)]) in
            S::as_mut_simd_f64s(self.result.padded_mut()).0.chunks_exact_mut(height).zip(self.terms)
        {
            let (a, b) = (simd.splat_f64s(a), simd.splat_f64s(b));
            for ((target, x), y) in target.iter_mut().zip(&source[i * height..]).zip(&source[j * height..]) {
                *target = simd.mul_add_e_f64s(*x, a, simd.mul_f64s(*y, b));
            }
        }
    }
}
