//! Buckling and vibration modes: the largest μ of B φ = μ K φ, by block Lanczos with full reorthogonalisation.
//!
//! faer solves only the standard problem. A block method finds the repeated modes of symmetric panes.

use std::f64::consts::TAU;

use nalgebra::DMatrix;

use super::acoustics::Acoustics;
use super::equilibrium::Solver;
use crate::element::{Operator, Strain};
use crate::index::{CellId, LiteId};
use crate::nonlinear::{Equations, State};
use crate::parallel;
use crate::vector::{add_scaled, dot};

/// How closely eigenvalues are sought.
#[derive(Clone, Copy)]
struct Search {
    count: usize,
    /// How many vectors each sweep adds.
    block: usize,
    /// An eigenvalue has converged when its relative change over so many sweeps is under the tolerance.
    sweeps: usize,
    tolerance: f64,
    /// Whether the last value serves if it has not converged. That happens only where it is small beside others of the other sign.
    is_rough: bool,
}

impl Search {
    /// One vector at a time, which may find the second of two close modes before the first.
    const ROUGH: Self = Self { count: 1, block: 1, sweeps: 3, tolerance: 5e-3, is_rough: true };

    const LOWEST: Self = Self { count: 1, block: 2, sweeps: 2, tolerance: 1e-4, is_rough: false };

    fn exact(count: usize) -> Self {
        Self { count, block: count.clamp(3, 8) + 1, sweeps: 1, tolerance: 1e-6, is_rough: false }
    }
}

const MAX_SWEEPS: usize = 40;
/// Larger buckling factors are rounding noise.
const MAX_FACTOR: f64 = 1e7;

#[derive(Clone, Debug)]
pub(crate) struct Eigenpair {
    /// A buckling factor, or a frequency in Hz.
    pub value: f64,
    pub shape: Vec<f64>,
}

/// Up to `count` of the lowest positive factors on the membrane forces of a linear state. Those that do not converge
/// are left out, which happens where tension far outweighs compression.
pub(crate) fn buckling_modes(solver: &Solver, state: &State, count: usize) -> Vec<Eigenpair> {
    buckle(solver, state, solver.equations.problem.strain(state.load), Search::exact(count))
}

/// The lowest of those alone, at a third of the cost.
pub(crate) fn lowest_buckling_mode(solver: &Solver, state: &State) -> Option<Eigenpair> {
    buckle(solver, state, solver.equations.problem.strain(state.load), Search::LOWEST).into_iter().next()
}

/// Its factor to a few per cent. With `is_linear`, the state is read by linear theory.
pub(crate) fn rough_buckling_factor(solver: &Solver, state: &State, is_linear: bool) -> Option<f64> {
    let strain = solver.equations.problem.strain(state.load);
    let strain = Strain { nonlinear: strain.nonlinear && !is_linear, ..strain };
    buckle(solver, state, strain, Search::ROUGH).first().map(|mode| mode.value)
}

fn buckle(solver: &Solver, state: &State, strain: Strain, search: Search) -> Vec<Eigenpair> {
    let problem = &solver.equations.problem;
    let pressures = problem.fluids(&state.values, state.load);
    let geometric = |(cell, lite)| {
        let coefficients = problem.coefficients(&state.values, cell, lite);
        problem.element(cell, lite).prestress(&coefficients, strain, &|at| pressures[lite].at(at))
    };
    let pairs = largest_eigenpairs(solver, &problem.map_parts(geometric), -1.0, None, search);
    pairs.into_iter().filter(|p| p.value * MAX_FACTOR > 1.0).map(|p| Eigenpair { value: 1.0 / p.value, ..p }).collect()
}

/// The lowest frequencies about the state that the solver last factorised.
pub(crate) fn vibration_modes(solver: &Solver, state: &State, count: usize) -> Vec<Eigenpair> {
    let problem = &solver.equations.problem;
    let gas = match (!problem.stack.cavities.is_empty()).then(|| Acoustics::new(problem, state)) {
        Some(None) => return Vec::new(),
        found => found.flatten(),
    };
    let mass = |(cell, lite): (CellId, LiteId)| problem.element(cell, lite).inertia(problem.stack.lites[lite].mass);
    let pairs = largest_eigenpairs(solver, &problem.map_parts(mass), 1.0, gas.as_ref(), Search::exact(count));
    pairs.into_iter().map(|p| Eigenpair { value: 1.0 / (TAU * p.value.sqrt()), ..p }).collect()
}

/// B is `sign` times the sum of the `operators` of all parts of the problem, and the mass of the `gas`.
fn largest_eigenpairs(
    solver: &Solver,
    operators: &[Operator],
    sign: f64,
    gas: Option<&Acoustics<'_>>,
    Search { count, block, sweeps, tolerance, is_rough }: Search,
) -> Vec<Eigenpair> {
    let space = &solver.equations.problem.space;
    let size = space.len() + gas.map_or(0, |_| solver.equations.problem.stack.cavities.len() * space.function_count);
    let solve = |load: &[f64]| {
        let (on_glass, on_gas) = load.split_at(space.len());
        [solver.equations.solve(on_glass), gas.map_or(Vec::new(), |gas| gas.solve(on_gas))].concat()
    };
    let apply = |shape: &[f64]| {
        let mut forces = vec![0.0; shape.len()];
        let problem = &solver.equations.problem;
        let of_part = |index: usize| {
            let (cell, lite) = problem.part(index);
            let element = problem.element(cell, lite);
            element.apply(&operators[index], &space.gather(shape, cell, lite, element.turning_fields()))
        };
        let least = if problem.stack.is_bent { 8 } else { 256 };
        for (index, product) in parallel::map(0..operators.len(), least, of_part).into_iter().enumerate() {
            let (cell, lite) = problem.part(index);
            space.scatter(&product, cell, lite, &mut forces);
        }
        forces.iter_mut().for_each(|force| *force *= sign);
        gas.inspect(|gas| gas.add_inertia(shape, &mut forces));
        forces
    };
    let mut rng = fastrand::Rng::with_seed(0);
    let mut noise = || {
        let mut shape = vec![0.0; size];
        space.vertex_deflections().for_each(|dof| shape[dof] = rng.f64() - 0.5);
        apply(&shape)
    };
    let mut pending: Vec<_> = (0..block).map(|_| noise()).collect();
    // K-orthonormal shapes, K times each of them, and the lower triangle of B in their basis.
    let (mut shapes, mut loads, mut projected) =
        (Vec::<Vec<f64>>::new(), Vec::<Vec<f64>>::new(), Vec::<Vec<f64>>::new());
    let (mut history, mut found) = (vec![Vec::<f64>::new(); sweeps], Vec::new());
    for _ in (0..MAX_SWEEPS).take_while(|_| !solver.is_cancelled()) {
        for mut load in std::mem::take(&mut pending) {
            let mut removed = 0.0;
            for (shape, earlier) in shapes.iter().zip(&loads).chain(shapes.iter().zip(&loads)) {
                let share = dot(shape, &load);
                add_scaled(&mut load, -share, earlier);
                removed += share * share;
            }
            let mut shape = solve(&load);
            let square = dot(&shape, &load);
            if square > 1e-20 * removed && square > 1e-200 {
                shape.iter_mut().chain(&mut load).for_each(|v| *v /= square.sqrt());
                let next = apply(&shape);
                shapes.push(shape);
                loads.push(load);
                projected.push(shapes.iter().map(|shape| dot(shape, &next)).collect());
                pending.push(next);
            }
        }
        if shapes.is_empty() {
            break;
        }
        let eigen =
            DMatrix::from_fn(shapes.len(), shapes.len(), |i, j| projected[i.max(j)][i.min(j)]).symmetric_eigen();
        let mut ranked: Vec<_> = eigen.eigenvalues.iter().copied().zip(eigen.eigenvectors.column_iter()).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.truncate(count);
        let changes = ranked.iter().zip(&history[history.len() - sweeps]);
        let settled = changes.take_while(|((now, _), before)| (now - *before).abs() < tolerance * now).count();
        let usable = ranked.iter().take(if is_rough { count } else { settled });
        found = usable.map(|(value, mix)| (*value, mix.clone_owned())).collect();
        history.push(ranked.iter().map(|r| r.0).collect());
        if settled == count {
            break;
        }
    }
    let pair = |(value, mix): (f64, nalgebra::DVector<f64>)| {
        let mut shape = vec![0.0; space.len()];
        mix.iter().zip(&shapes).for_each(|(share, basis)| add_scaled(&mut shape, *share, &basis[..space.len()]));
        Eigenpair { value, shape }
    };
    found.into_iter().map(pair).collect()
}
