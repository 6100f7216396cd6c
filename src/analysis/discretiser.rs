//! Makes the meshes and solvers of a session, and keeps what cases can share.

use std::sync::Arc;

use super::refusal::{Refusal, mesh_refusal, no_memory};
use super::watch::Watch;
use crate::cache::Cache;
use crate::memory;
use crate::mesh::{Cell, Mesh, Plan};
use crate::model::Model;
use crate::solid::Bodies;
use crate::solver::{Equilibrium, Factorisation, Problem, Solver, Stage};

/// The bytes that are kept of meshes, and of orderings. It is the first mesh that cases share, and that is small.
const BUDGET: usize = 16 << 20;

/// The bytes for each unknown that setting up the equations may take, and that solving them may take beside the factor.
const SET_UP_BYTES: usize = 1500;
const WORKING_BYTES: usize = 1000;

pub(super) struct Discretiser {
    pub watch: Watch,
    pub bodies: Bodies,
    meshes: Cache<Plan, Arc<Mesh>>,
    factorisation: Factorisation,
}

impl Discretiser {
    pub fn new(watch: Watch, is_plain: bool) -> Self {
        let factorisation = if is_plain { Factorisation::Plain } else { Factorisation::Frontal(Cache::new(BUDGET)) };
        Self { watch, bodies: Bodies::default(), meshes: Cache::new(BUDGET), factorisation }
    }

    /// Lets the work go on unless it has been cancelled. The session puts its own error in place of this refusal.
    pub fn proceed(&self) -> Result<(), Refusal> {
        if self.watch.cancel.is_cancelled() { Err(Refusal::new("it was cancelled", 0.0)) } else { Ok(()) }
    }

    pub fn mesh(&self, model: &Model, plan: &Plan) -> Result<Arc<Mesh>, Refusal> {
        self.proceed()?;
        if let Some(mesh) = self.meshes.get(plan) {
            return Ok(mesh);
        }
        memory::has_room(0).then_some(()).ok_or_else(no_memory)?;
        let mesh = Arc::new(Mesh::generate(plan).map_err(|error| mesh_refusal(model, &error))?);
        self.meshes.insert(plan.clone(), Arc::clone(&mesh), mesh.cells.len() * size_of::<Cell>());
        Ok(mesh)
    }

    /// A solver of another stage, on the same mesh and at the same order as a problem.
    pub fn solver_like(&self, problem: &Problem, stage: Stage) -> Result<Solver, Refusal> {
        self.solver(&problem.model, stage, &problem.mesh, problem.space.level)
    }

    pub fn solver(&self, model: &Arc<Model>, stage: Stage, mesh: &Arc<Mesh>, order: usize) -> Result<Solver, Refusal> {
        self.proceed()?;
        // Each ply has about four fields, and each field this many unknowns in a cell.
        let unknowns = mesh.cells.len() * 4 * model.makeup.plies.len() * (order + 1).pow(2) / 2;
        let ensure_room = |each: usize| memory::has_room(each * unknowns).then_some(()).ok_or_else(no_memory);
        memory::can_multiply().then_some(()).ok_or_else(no_memory)?;
        ensure_room(SET_UP_BYTES)?;
        let problem = Arc::new(Problem::new(Arc::clone(model), stage, Arc::clone(mesh), order));
        let equations = Equilibrium::new(problem, &self.factorisation).ok_or_else(no_memory)?;
        ensure_room(WORKING_BYTES)?;
        Ok(Solver::new(equations, self.watch.cancel.clone()))
    }
}
