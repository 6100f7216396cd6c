//! A symmetric matrix given as a sum of dense blocks: condensation, sparse assembly and factorisation.
//!
//! Unknowns that only one block touches are eliminated inside that block, in parallel. The rest, the *skeleton*, go
//! to faer's supernodal LDLᵀ. The pattern, the ordering and the symbolic factor are built once.

use std::ops::Range;
use std::time::{Duration, Instant};

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::linalg::triangular_solve::solve_lower_triangular_in_place;
use faer::sparse::linalg::cholesky::supernodal::SupernodalLdltRef;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, LdltRef, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering,
    factorize_symbolic_cholesky,
};
use faer::sparse::linalg::{SupernodalThreshold, amd};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Accum, Conj, Mat, MatMut, Par, Side};
use nalgebra_sparse::CscMatrix;
use rayon::prelude::*;

use super::{add_scaled, dot};

/// Factors with fewer entries than this are quicker on one thread.
const PARALLEL_FROM: usize = 4_000_000;

/// Time spent, by stage.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Effort {
    /// Element matrices, their condensation, and their sum.
    pub assembly: Duration,
    /// Ordering, and symbolic and numeric factorisation.
    pub factorisation: Duration,
}

/// One row of a block's own matrix.
#[derive(Clone, Copy)]
struct Member {
    row: usize,
    slot: usize,
    sign: f64,
}

struct Block {
    /// The unknowns of this block alone, and then those of the skeleton in the order of their equations.
    members: Vec<Member>,
    inner_count: usize,
    /// The groups of the skeleton that it touches, ascending.
    groups: Vec<usize>,
    /// The block's first `inner_count` columns of the Cholesky factor.
    factor: Vec<f64>,
    /// The lower triangle of the Schur complement, column by column.
    complement: Vec<f64>,
}

/// Unknowns of the skeleton that belong to the same blocks, and so have the same pattern.
struct Group {
    equations: Range<usize>,
    /// This group and the later ones that it is coupled to, each with its first position in this group's first column.
    below: Vec<(usize, usize)>,
}

pub(super) struct System {
    blocks: Vec<Block>,
    groups: Vec<Group>,
    /// The slot of each equation of the skeleton.
    skeleton: Vec<usize>,
    /// The lower triangle.
    matrix: CscMatrix<f64>,
    symbolic: SymbolicCholesky<usize>,
    factor: Vec<f64>,
    pub effort: Effort,
}

impl System {
    /// Each block lists the slot and sign of its rows. Slots that are not `free` are left out.
    /// There is no system if memory runs out.
    pub fn new(blocks: &[Vec<(usize, f64)>], free: &[bool]) -> Option<Self> {
        let start = Instant::now();
        let (class_of, owners) = classify(blocks, free);
        let mut slots_of_class = vec![Vec::new(); owners.len()];
        for (slot, &class) in class_of.iter().enumerate().filter(|(_, class)| owners[**class] > 1) {
            slots_of_class[class].push(slot);
        }
        slots_of_class.retain(|slots| !slots.is_empty());
        let mut group_of = vec![usize::MAX; free.len()];
        let touched = |lists: &[Vec<usize>], group_of: &mut [usize]| {
            lists.iter().enumerate().for_each(|(group, slots)| slots.iter().for_each(|&slot| group_of[slot] = group));
            let of_block = |block: &Vec<(usize, f64)>| {
                ascending(block.iter().map(|m| group_of[m.0]).filter(|&g| g != usize::MAX).collect())
            };
            blocks.iter().map(of_block).collect::<Vec<_>>()
        };
        let order = fill_reducing_order(&neighbours(&touched(&slots_of_class, &mut group_of), slots_of_class.len()))?;
        let slots_of_group: Vec<_> = order.iter().map(|&class| std::mem::take(&mut slots_of_class[class])).collect();
        let block_groups = touched(&slots_of_group, &mut group_of);
        let (groups, matrix, symbolic) = pattern(&slots_of_group, &neighbours(&block_groups, slots_of_group.len()))?;
        let block = |(rows, groups): (&Vec<(usize, f64)>, Vec<usize>)| {
            let members = rows.iter().enumerate().map(|(row, &(slot, sign))| Member { row, slot, sign });
            let (mut members, mut outer): (Vec<_>, Vec<_>) =
                members.filter(|m| free[m.slot]).partition(|m| group_of[m.slot] == usize::MAX);
            let inner_count = members.len();
            outer.sort_unstable_by_key(|m| (group_of[m.slot], m.slot));
            members.append(&mut outer);
            Block { members, inner_count, groups, factor: Vec::new(), complement: Vec::new() }
        };
        Some(Self {
            blocks: blocks.iter().zip(block_groups).map(block).collect(),
            groups,
            skeleton: slots_of_group.concat(),
            matrix,
            factor: vec![0.0; symbolic.len_val()],
            symbolic,
            effort: Effort { assembly: Duration::ZERO, factorisation: start.elapsed() },
        })
    }

    /// Factorises the sum of the blocks, whose lower triangles `fill` computes.
    /// Returns the number of negative eigenvalues, or nothing if the matrix cannot be factorised.
    pub fn factorise(&mut self, fill: impl Fn(usize, &mut Mat<f64>) + Sync) -> Option<usize> {
        let start = Instant::now();
        let workspace = || (Mat::new(), Mat::new());
        let blocks = self.blocks.par_iter_mut().enumerate().with_min_len(8);
        blocks.try_for_each_init(workspace, |(own, sorted), (index, block)| {
            fill(index, own);
            block.condense(own, sorted)
        })?;
        self.assemble();
        self.effort.assembly += start.elapsed();

        let start = Instant::now();
        let par = if self.factor.len() < PARALLEL_FROM { Par::Seq } else { Par::rayon(0) };
        let n = self.skeleton.len();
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
        self.effort.factorisation += start.elapsed();
        self.negative_pivots()
    }

    fn assemble(&mut self) {
        let (offsets, _, values) = self.matrix.csc_data_mut();
        values.fill(0.0);
        let mut runs = Vec::new();
        for block in &self.blocks {
            let mut source = &block.complement[..];
            for (i, &own) in block.groups.iter().enumerate() {
                let group = &self.groups[own];
                let mut later = block.groups[i..].iter().peekable();
                runs.clear();
                runs.extend(
                    group
                        .below
                        .iter()
                        .filter(|b| later.next_if_eq(&&b.0).is_some())
                        .map(|b| (b.1, self.groups[b.0].equations.len())),
                );
                for (skipped, column) in group.equations.clone().enumerate() {
                    for &(position, length) in &runs {
                        let first = position.max(skipped);
                        let (run, rest) = source.split_at(position + length - first);
                        values[offsets[column] + first - skipped..].iter_mut().zip(run).for_each(|(v, r)| *v += r);
                        source = rest;
                    }
                }
            }
        }
    }

    /// By Sylvester's law of inertia, as many eigenvalues are negative as pivots are.
    fn negative_pivots(&self) -> Option<usize> {
        let SymbolicCholeskyRaw::Supernodal(symbolic) = self.symbolic.raw() else { return None };
        let factor = SupernodalLdltRef::new(symbolic, &self.factor);
        let mut count = 0;
        for values in (0..symbolic.n_supernodes()).map(|s| factor.supernode(s).val()) {
            for pivot in (0..values.ncols()).map(|i| values[(i, i)]) {
                count += usize::from(pivot.is_finite().then_some(pivot)? < 0.0);
            }
        }
        Some(count)
    }

    /// Solves with the last factor. The solution is zero in the slots that are not free.
    pub fn solve(&self, forces: &[f64]) -> Vec<f64> {
        let mut locals: Vec<_> = self.blocks.par_iter().with_min_len(16).map(|block| block.forward(forces)).collect();
        let mut solution = vec![0.0; forces.len()];
        for (block, local) in self.blocks.iter().zip(&locals) {
            block.members.iter().zip(local).skip(block.inner_count).for_each(|(m, v)| solution[m.slot] += v);
        }
        let mut reduced: Vec<_> = self.skeleton.iter().map(|&slot| forces[slot] + solution[slot]).collect();
        let mut scratch = MemBuffer::new(self.symbolic.solve_in_place_scratch::<f64>(1, Par::Seq));
        let column = MatMut::from_column_major_slice_mut(&mut reduced, self.skeleton.len(), 1);
        LdltRef::new(&self.symbolic, &self.factor).solve_in_place_with_conj(
            Conj::No,
            column,
            Par::Seq,
            MemStack::new(&mut scratch),
        );
        self.skeleton.iter().zip(reduced).for_each(|(&slot, v)| solution[slot] = v);
        self.blocks
            .par_iter()
            .zip(&mut locals)
            .with_min_len(16)
            .for_each(|(block, local)| block.backward(&solution, local));
        for (block, local) in self.blocks.iter().zip(&locals) {
            block.members.iter().zip(local).take(block.inner_count).for_each(|(m, v)| solution[m.slot] = *v);
        }
        solution
    }
}

impl Block {
    fn condense(&mut self, own: &Mat<f64>, sorted: &mut Mat<f64>) -> Option<()> {
        let (n, inner) = (self.members.len(), self.inner_count);
        sorted.resize_with(n, n, |_, _| 0.0);
        let view = own.as_ref();
        for (j, b) in self.members.iter().enumerate() {
            for (target, a) in sorted.col_as_slice_mut(j)[j..].iter_mut().zip(&self.members[j..]) {
                *target = a.sign * b.sign * view[(a.row.max(b.row), a.row.min(b.row))];
            }
        }
        let (mut head, _, mut side, tail) = sorted.split_at_mut(inner, inner);
        let mut scratch = MemBuffer::new(cholesky_in_place_scratch::<f64>(inner, Par::Seq, Default::default()));
        cholesky_in_place(head.as_mut(), Default::default(), Par::Seq, MemStack::new(&mut scratch), Default::default())
            .ok()?;
        solve_lower_triangular_in_place(head.as_ref(), side.as_mut().transpose_mut(), Par::Seq);
        let (lower, full) = (BlockStructure::TriangularLower, BlockStructure::Rectangular);
        triangular::matmul(
            tail,
            lower,
            Accum::Add,
            side.as_ref(),
            full,
            side.as_ref().transpose(),
            full,
            -1.0,
            Par::Seq,
        );
        for (store, columns) in [(&mut self.factor, 0..inner), (&mut self.complement, inner..n)] {
            store.clear();
            store.reserve_exact(columns.clone().map(|j| n - j).sum());
            columns.for_each(|j| store.extend_from_slice(&sorted.col_as_slice(j)[j..]));
        }
        Some(())
    }

    /// Column `j` of the factor, from its diagonal down.
    fn column(&self, j: usize) -> &[f64] {
        let n = self.members.len();
        &self.factor[j * (2 * n + 1 - j) / 2..][..n - j]
    }

    fn forward(&self, forces: &[f64]) -> Vec<f64> {
        let mut local = vec![0.0; self.members.len()];
        local.iter_mut().zip(&self.members[..self.inner_count]).for_each(|(v, m)| *v = forces[m.slot]);
        for j in 0..self.inner_count {
            let column = self.column(j);
            local[j] /= column[0];
            let pivot = local[j];
            add_scaled(&mut local[j + 1..], -pivot, &column[1..]);
        }
        local
    }

    fn backward(&self, solution: &[f64], local: &mut [f64]) {
        local.iter_mut().zip(&self.members).skip(self.inner_count).for_each(|(v, m)| *v = solution[m.slot]);
        for j in (0..self.inner_count).rev() {
            let column = self.column(j);
            local[j] = (local[j] - dot(&column[1..], &local[j + 1..])) / column[0];
        }
    }
}

fn ascending(mut list: Vec<usize>) -> Vec<usize> {
    list.dedup();
    list.sort_unstable();
    list.dedup();
    list
}

/// Sorts the free slots into classes that belong to the same blocks. Also counts the blocks of each class.
fn classify(blocks: &[Vec<(usize, f64)>], free: &[bool]) -> (Vec<usize>, Vec<usize>) {
    let (mut class_of, mut owners) = (vec![0; free.len()], vec![0]);
    // For each class, the last block that split it and the class that was split off.
    let mut split = vec![(usize::MAX, 0)];
    for (index, block) in blocks.iter().enumerate() {
        for &(slot, _) in block.iter().filter(|m| free[m.0]) {
            let class = class_of[slot];
            if split[class].0 != index {
                split[class] = (index, owners.len());
                split.push((usize::MAX, 0));
                owners.push(owners[class] + 1);
            }
            class_of[slot] = split[class].1;
        }
    }
    (class_of, owners)
}

/// For each group, the groups that share a block with it, itself included, ascending.
fn neighbours(block_groups: &[Vec<usize>], count: usize) -> Vec<Vec<usize>> {
    let mut lists = vec![Vec::new(); count];
    for groups in block_groups {
        groups.iter().for_each(|&group| lists[group].extend(groups));
    }
    lists.into_iter().map(ascending).collect()
}

fn fill_reducing_order(neighbours: &[Vec<usize>]) -> Option<Vec<usize>> {
    let n = neighbours.len();
    let (mut offsets, mut rows) = (vec![0], Vec::new());
    for list in neighbours {
        rows.extend(list);
        offsets.push(rows.len());
    }
    let (mut order, mut inverse) = (vec![0; n], vec![0; n]);
    let mut scratch = MemBuffer::try_new(amd::order_scratch::<usize>(n, rows.len())).ok()?;
    let graph = SymbolicSparseColMatRef::new_checked(n, n, &offsets, None, &rows);
    amd::order(&mut order, &mut inverse, graph, Default::default(), MemStack::new(&mut scratch)).ok()?;
    Some(order)
}

fn pattern(
    slots_of_group: &[Vec<usize>],
    neighbours: &[Vec<usize>],
) -> Option<(Vec<Group>, CscMatrix<f64>, SymbolicCholesky<usize>)> {
    let mut groups: Vec<Group> = Vec::new();
    for (own, slots) in slots_of_group.iter().enumerate() {
        let first = groups.last().map_or(0, |g| g.equations.end);
        let later = neighbours[own].iter().filter(|&&g| g >= own);
        let below = later
            .scan(0, |position, &g| Some((g, std::mem::replace(position, *position + slots_of_group[g].len()))))
            .collect();
        groups.push(Group { equations: first..first + slots.len(), below });
    }
    let n = groups.last().map_or(0, |g| g.equations.end);
    let entries = |(own, group): (usize, &Group)| {
        group.equations.len() * neighbours[own].iter().map(|&g| groups[g].equations.len()).sum::<usize>()
    };
    let count = (groups.iter().enumerate().map(entries).sum::<usize>() + n) / 2;
    let triangle = |side: Side, offsets: &mut Vec<usize>, rows: &mut Vec<usize>| {
        offsets.clear();
        offsets.push(0);
        rows.clear();
        for (own, group) in groups.iter().enumerate() {
            for column in group.equations.clone() {
                let kept = if side == Side::Lower { column..n } else { 0..column + 1 };
                for range in neighbours[own].iter().map(|&g| &groups[g].equations) {
                    rows.extend(range.start.max(kept.start)..range.end.min(kept.end));
                }
                offsets.push(rows.len());
            }
        }
    };
    // With no reordering, faer analyses the upper triangle but factorises the lower without a copy.
    let (mut offsets, mut rows) = (Vec::with_capacity(n + 1), Vec::with_capacity(count));
    triangle(Side::Upper, &mut offsets, &mut rows);
    let params = CholeskySymbolicParams {
        supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SUPERNODAL,
        ..Default::default()
    };
    let upper = SymbolicSparseColMatRef::new_checked(n, n, &offsets, None, &rows);
    let symbolic = factorize_symbolic_cholesky(upper, Side::Upper, SymmetricOrdering::Identity, params).ok()?;
    triangle(Side::Lower, &mut offsets, &mut rows);
    let matrix = CscMatrix::try_from_csc_data(n, n, offsets, rows, vec![0.0; count]).ok()?;
    Some((groups, matrix, symbolic))
}

#[cfg(test)]
mod tests {
    use super::*;
    use nalgebra::{DMatrix, DVector};

    #[test]
    fn solution_and_inertia_match_dense_algebra() {
        let mut rng = fastrand::Rng::with_seed(2);
        for trial in 0..20 {
            let n = 60;
            let free: Vec<_> = (0..n).map(|slot| slot % 11 != 0).collect();
            // Overlapping runs leave some slots to one block; the first two blocks share everything they have.
            let mut blocks: Vec<Vec<_>> = (0..9)
                .map(|b| (6 * b..(6 * b + 9 + b / 8 * 3)).map(|s| (s, if rng.bool() { 1.0 } else { -1.0 })).collect())
                .collect();
            blocks.iter_mut().for_each(|block| rng.shuffle(block));
            blocks.splice(0..0, vec![vec![(7, 1.0), (50, 1.0), (31, 1.0)]; 2]);
            let matrices: Vec<_> = blocks
                .iter()
                .enumerate()
                .map(|(i, block)| {
                    let a = DMatrix::from_fn(block.len(), block.len(), |_, _| rng.f64() - 0.5);
                    (&a * a.transpose() + DMatrix::identity(a.nrows(), a.nrows()))
                        * if i == 0 && trial % 2 == 1 { -5.0 } else { 1.0 }
                })
                .collect();
            let mut dense = DMatrix::from_fn(n, n, |i, j| f64::from(i == j && !free[i]));
            for (block, matrix) in blocks.iter().zip(&matrices) {
                for (i, a) in block.iter().enumerate().filter(|m| free[m.1.0]) {
                    for (j, b) in block.iter().enumerate().filter(|m| free[m.1.0]) {
                        dense[(a.0, b.0)] += a.1 * b.1 * matrix[(i, j)];
                    }
                }
            }
            let mut system = System::new(&blocks, &free).unwrap();
            let negatives = system
                .factorise(|b, k| *k = Mat::from_fn(blocks[b].len(), blocks[b].len(), |i, j| matrices[b][(i, j)]));
            assert_eq!(negatives, Some(dense.symmetric_eigenvalues().iter().filter(|&&e| e < 0.0).count()));
            let forces = DVector::from_fn(n, |i, _| if free[i] { rng.f64() } else { 0.0 });
            assert!((dense * DVector::from(system.solve(forces.as_slice())) - forces).norm() < 1e-9);
        }
    }
}
