//! The factorised tangent of a problem. Cavity pressures border it, and are eliminated by a Schur complement.

use nalgebra::{DMatrix, DVector};

use super::problem::Problem;
use super::system::{Effort, Factorisation, Pattern, System};
use crate::index::{CellId, LiteId};
use crate::vector::{add_scaled, dot};

pub(super) struct Tangent {
    system: System,
    /// Of a bed under the glass that steadies the tangent.
    pub bedding: f64,
    /// For each cavity, the response of the glass to a unit overpressure.
    responses: Vec<Vec<f64>>,
    /// The inverse of the flexibility of glass and gas against the overpressures.
    stiffness: DMatrix<f64>,
}

impl Tangent {
    pub fn new(problem: &Problem, factorisation: &Factorisation) -> Option<Self> {
        let dofs = |(cell, lite): (CellId, LiteId)| {
            problem
                .space
                .cell_dofs(cell, lite, problem.stack.lites[lite].section.field_count())
                .map(|(dof, sign)| (dof.0, sign))
                .collect()
        };
        let mut blocks: Vec<Vec<_>> = problem.map_parts(dofs);
        blocks.extend(
            problem.restraints.all_springs().map(|springs| springs.dofs.iter().map(|&dof| (dof.0, 1.0)).collect()),
        );
        let mut free = vec![true; problem.space.len()];
        problem.restraints.fixed.keys().for_each(|&dof| free[dof.0] = false);
        Some(Self {
            system: System::new(Pattern { blocks, free }, factorisation)?,
            bedding: 0.0,
            responses: Vec::new(),
            stiffness: DMatrix::zeros(0, 0),
        })
    }

    pub fn effort(&self) -> Effort {
        self.system.effort
    }

    /// Factorises at a state, and returns the number of unstable modes. `last_step` is as for the element's tangent.
    pub fn update(&mut self, problem: &Problem, state: &[f64], load: f64, last_step: Option<&[f64]>) -> Option<usize> {
        let (springs, pressures): (Vec<_>, _) =
            (problem.restraints.all_springs().collect(), problem.fluids(state, load));
        let negatives = self.system.factorise(|block, sink| match block.checked_sub(problem.part_count()) {
            Some(index) => {
                let (matrix, count) = (springs[index].stiffness(state, load), springs[index].dofs.len());
                (0..count).for_each(|j| sink(j, j, &matrix.col_as_slice(j)[j..count]));
            }
            None => {
                let (cell, lite) = problem.part(block);
                let (element, coefficients) = (problem.element(cell, lite), problem.coefficients(state, cell, lite));
                let step = last_step.map(|step| problem.space.gather(step, cell, lite, element.turning_fields()));
                let pressure = |at| pressures[lite].at(at);
                element.tangent(&coefficients, (problem.strain(load), &pressure), step.as_ref(), self.bedding, sink);
            }
        })?;
        let count = problem.sweeps.len();
        if count == 0 {
            return Some(negatives);
        }
        self.responses = problem.sweeps.iter().map(|sweep| self.system.solve(sweep)).collect();
        let gas = |i: usize, j: usize| if i == j { problem.gas(state, load, i).1 } else { 0.0 };
        let flexibility =
            DMatrix::from_fn(count, count, |i, j| dot(&problem.sweeps[i], &self.responses[j]) + gas(i, j));
        // The gas steadies as many modes of the glass as this matrix has negative eigenvalues (Haynsworth, 1968).
        let steadied = flexibility
            .iter()
            .all(|f| f.is_finite())
            .then(|| flexibility.symmetric_eigenvalues())?
            .iter()
            .filter(|&&e| e < 0.0)
            .count();
        self.stiffness = flexibility.try_inverse()?;
        negatives.checked_sub(steadied)
    }

    pub fn solve(&self, forces: &[f64]) -> Vec<f64> {
        let mut solution = self.system.solve(forces);
        let misfits = self.responses.iter().enumerate().map(|(i, response)| -forces[i] - dot(response, forces));
        let pressures = &self.stiffness * DVector::from_iterator(self.responses.len(), misfits);
        for (i, response) in self.responses.iter().enumerate() {
            add_scaled(&mut solution, pressures[i], response);
            solution[i] = pressures[i];
        }
        solution
    }
}
