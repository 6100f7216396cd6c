//! The discrete equations of one load case, and their residual.

use std::sync::Arc;

use super::loads::Loader;
use super::pressure::Pressure;
use super::restraints::{self, Restraints};
use super::space::Space;
use super::stack::Stack;
use super::stage::Stage;
use crate::dense::Panel;
use crate::element::{Element, QuadraturePoint, Strain, Table};
use crate::geometry::Point;
use crate::index::{CellId, LiteId, PerCell, PerLite};
use crate::mesh::Mesh;
use crate::model::{Action, Load, Model, Support};
use crate::nonlinear::State;
use crate::parallel;
use crate::scalar::Ramp;
use crate::vector::{add_scaled, dot};

pub(crate) struct Problem {
    pub model: Arc<Model>,
    pub stage: Stage,
    pub mesh: Arc<Mesh>,
    pub stack: Stack,
    pub space: Space,
    pub(super) restraints: Restraints,
    /// The functions at the quadrature points of each basis.
    tables: Vec<Table>,
    quadrature: PerCell<Vec<QuadraturePoint>>,
    pub(super) forces: Vec<Ramp>,
    /// What [`Self::creep`] gives, after the first stage.
    crept: Option<(f64, Vec<f64>)>,
    /// For each cavity, the growth of its volume for each unit of each unknown.
    pub(super) sweeps: Vec<Vec<f64>>,
    /// Of each cavity, as it was sealed.
    volumes: Vec<f64>,
    /// The share of the curvature that the glass was bent to while cold.
    cold: Ramp,
}

impl Problem {
    pub fn new(model: Arc<Model>, stage: Stage, mesh: Arc<Mesh>, order: usize) -> Self {
        let stack = Stack::new(&model, &stage);
        let space = Space::new(&mesh, &stack, &model.supports, order);
        let restraints = restraints::build(&model, &stage, &stack, &mesh, &space);
        // Exact for the linear stiffness of straight cells. More points do not change a converged answer.
        let (rules, tables) = space.quadratures(1);
        let mut problem = Self {
            cold: stage.ramp(|case| case.factor_of(&Action::ColdBend)),
            model,
            stage,
            mesh,
            stack,
            space,
            restraints,
            tables,
            quadrature: PerCell::new(),
            forces: vec![],
            crept: None,
            sweeps: vec![],
            volumes: vec![],
        };
        let quadrature = |cell: CellId| {
            rules[problem.space.kinds[cell]].iter().map(|&(p, w)| problem.quadrature_point(cell, p, w)).collect()
        };
        problem.quadrature = parallel::map(problem.mesh.cells.keys(), 64, quadrature).into();

        let loader = problem.loader();
        let [start, change] = [&problem.stage.start, &problem.stage.change].map(|case| loader.forces(case));
        let forces = start.into_iter().zip(change).map(|(start, change)| Ramp { start, change }).collect();
        let cavities = 0..problem.stack.cavities.len();
        let (sweeps, volumes) = cavities.map(|cavity| (loader.sweep(cavity), loader.volume(cavity))).unzip();
        (problem.forces, problem.sweeps, problem.volumes) = (forces, sweeps, volumes);
        problem.crept = (problem.stage.index() > 0).then(|| problem.creep(|_| true));
        problem
    }

    /// How many unknowns a problem would have, without setting it up.
    pub fn count_unknowns(model: &Model, stage: &Stage, mesh: &Mesh, order: usize) -> usize {
        Space::new(mesh, &Stack::new(model, stage), &model.supports, order).unknowns()
    }

    /// About how much memory it holds, with one state.
    pub fn bytes(&self) -> usize {
        let points: usize = self.quadrature.iter().map(Vec::len).sum();
        points * size_of::<QuadraturePoint>()
            + (4 + self.sweeps.len() + self.stage.index()) * self.space.len() * size_of::<f64>()
    }

    pub(super) fn loader(&self) -> Loader<'_> {
        let Self { model, stack, mesh, space, tables, quadrature, .. } = self;
        Loader { model, stack, mesh, space, tables, quadrature, onto: None }
    }

    /// The quadrature point at a reference point of a cell, for a reference `weight`.
    pub fn quadrature_point(&self, cell: CellId, local: Point, weight: f64) -> QuadraturePoint {
        let ((at, jacobian), form) = (self.mesh.cells[cell].map(local), &self.model.pane.form);
        QuadraturePoint {
            at,
            to_true: jacobian.transpose().try_inverse().unwrap_or_default(),
            weight: weight * jacobian.determinant(),
            curvature: form.bend.as_ref().map(|bend| bend.curvature(at)),
            slope: form.at(at).1,
            thermal: self.stage.ramp(|case| self.model.material.thermal_expansion * case.warming(&self.model.pane, at)),
        }
    }

    pub fn element(&self, cell: CellId, lite: LiteId) -> Element<'_> {
        Element {
            section: &self.stack.lites[lite].section,
            table: &self.tables[self.space.kinds[cell]],
            quadrature: &self.quadrature[cell],
        }
    }

    /// Applies `each` to every pair of a cell and a lite.
    pub(super) fn map_parts<T: Send>(&self, each: impl Fn((CellId, LiteId)) -> T + Sync) -> Vec<T> {
        parallel::map(0..self.part_count(), 8, |index| each(self.part(index)))
    }

    /// How many pairs of a cell and a lite there are.
    pub(super) fn part_count(&self) -> usize {
        self.mesh.cells.len() * self.stack.lites.len()
    }

    pub(super) fn part(&self, index: usize) -> (CellId, LiteId) {
        (CellId(index / self.stack.lites.len()), LiteId(index % self.stack.lites.len()))
    }

    pub fn coefficients(&self, state: &[f64], cell: CellId, lite: LiteId) -> Panel {
        self.space.gather(state, cell, lite, self.stack.lites[lite].section.field_count())
    }

    pub fn strain(&self, load: f64) -> Strain {
        Strain { nonlinear: self.model.settings.kind.is_nonlinear(), load, cold: self.cold.at(load) }
    }

    /// The pressure of fluids on each lite.
    pub(super) fn fluids(&self, state: &[f64], load: f64) -> PerLite<Pressure> {
        let of_lite = |lite| Pressure::new(&self.stack, &self.stage, (state, load), lite, Load::is_fluid);
        self.stack.lites.keys().map(of_lite).collect()
    }

    /// The stored energy of the chosen lites. Their resisting forces are added to `forces`.
    pub(super) fn resist(&self, state: &[f64], load: f64, chosen: impl Fn(LiteId) -> bool, forces: &mut [f64]) -> f64 {
        let (pressures, mut total) = (self.fluids(state, load), 0.0);
        let part = |(cell, lite)| {
            let (element, coefficients) = (self.element(cell, lite), self.coefficients(state, cell, lite));
            let (energy, own) = element.forces(&coefficients, self.strain(load), &|at| pressures[lite].at(at));
            (cell, lite, energy, own.to_vec())
        };
        for (cell, lite, energy, own) in self.map_parts(part).into_iter().filter(|part| chosen(part.1)) {
            self.space.scatter(&own, cell, lite, forces);
            total += energy;
        }
        total
    }

    pub fn has_contact(&self) -> bool {
        self.model.supports.iter().any(Support::has_contact)
    }

    /// The force with which setting blocks that it has left still hold the glass.
    pub fn pull(&self, state: &[f64], load: f64) -> f64 {
        let blocks = self.restraints.springs.iter().filter(|own| self.model.supports[own.support].block().is_some());
        blocks.flat_map(|springs| springs.gaps(state, load)).map(|[_, pull]| pull).sum()
    }

    /// Pairs of points between which the glass lifts off an edge or a line, at full load.
    pub fn contact_ends(&self, state: &[f64]) -> Vec<[Point; 2]> {
        self.restraints.contact_ends(state)
    }

    /// Gives the fixed unknowns their values at a share of the load.
    pub(super) fn prescribe(&self, state: &mut [f64], load: f64) {
        self.restraints.fixed.iter().for_each(|(&dof, travel)| state[dof] = travel.at(load));
    }

    /// The volume of a cavity's gas, and how much it shrinks for each unit of pressure.
    pub(super) fn gas(&self, state: &[f64], load: f64, index: usize) -> (f64, f64) {
        let cavity = &self.stack.cavities[index];
        let volume = self.volumes[index] * cavity.expansion(state[index], load);
        let bulk_modulus =
            (cavity.air_pressure(load) + state[index]) * if self.stage.is_adiabatic { cavity.heat_ratio } else { 1.0 };
        if volume > 0.0 { (volume, volume / bulk_modulus) } else { (f64::NAN, f64::NAN) }
    }

    /// The stored energy, and the resisting less the applied force on each dof.
    /// For a cavity it is the volume of its gas less the volume between its lites.
    pub(super) fn residual(&self, state: &[f64], load: f64) -> (f64, Vec<f64>) {
        let mut residual: Vec<_> = self.forces.iter().map(|force| -force.at(load)).collect();
        let mut total = self.resist(state, load, |_| true, &mut residual);
        if let Some((energy, forces)) = &self.crept {
            add_scaled(&mut residual, -1.0, forces);
            total += energy - dot(forces, state);
        }
        for springs in self.restraints.all_springs() {
            let (energy, forces) = springs.forces(state, load);
            springs.dofs.iter().zip(forces).for_each(|(&dof, force)| residual[dof] += force);
            total += energy;
        }
        for (index, sweep) in self.sweeps.iter().enumerate() {
            add_scaled(&mut residual, -state[index], sweep);
            residual[index] = self.gas(state, load, index).0 - self.volumes[index] - dot(sweep, state);
        }
        (total, residual)
    }

    /// How the applied forces grow with the load, counting those that heat, gas, moving supports and a bend exert.
    pub(super) fn load_derivative(&self, state: &[f64], load: f64) -> Vec<f64> {
        let indirect =
            |action: &Action| matches!(action, Action::Climate { .. } | Action::Thermal { .. } | Action::Movement(_));
        if !self.stack.is_bent && !self.stage.change.actions().any(|(_, action)| indirect(action)) {
            return self.forces.iter().map(|force| force.change).collect();
        }
        const STEP: f64 = 1e-6;
        let [before, after] = [load - STEP, load + STEP].map(|load| {
            let mut state = state.to_vec();
            self.prescribe(&mut state, load);
            self.residual(&state, load).1
        });
        before.iter().zip(after).map(|(before, after)| (before - after) / (2.0 * STEP)).collect()
    }

    pub fn largest_deflection(&self, state: &State) -> f64 {
        self.space.vertex_deflections().map(|dof| state.values[dof].abs()).fold(0.0, f64::max)
    }

    /// The sum of the applied forces along the normal, at a load factor.
    pub fn applied(&self, load: f64) -> f64 {
        self.space.vertex_deflections().map(|dof| self.forces[dof.0].at(load)).sum()
    }

    /// The strain energy that a small change of state would store in each cell.
    pub fn cell_energies(&self, change: &[f64]) -> PerCell<f64> {
        let energy = |(cell, lite)| {
            self.element(cell, lite).forces(&self.coefficients(change, cell, lite), Strain::LINEAR, &|_| 0.0).0
        };
        self.map_parts(energy).chunks(self.stack.lites.len()).map(|lites| lites.iter().sum()).collect()
    }
}
