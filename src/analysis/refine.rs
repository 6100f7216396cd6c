//! Raises the order, and then refines the mesh where the error is, until the estimate meets the tolerance.

use std::sync::Arc;
use std::time::Instant;

use super::adapt::{Convergence, contact_zones, refine_plan, ripple_zones};
use super::aim::Aim;
use super::capacity::{self, CapacitySearch};
use super::course;
use super::discretiser::Discretiser;
use super::level::{self, Level, Start};
use super::policy::{self, FIRST_ORDER, MAX_MESHES, MAX_UNKNOWNS, ROUGH_ORDER};
use super::refusal::{Refusal, mesh_refusal};
use super::timings::Timings;
use super::watch::Progress;
use crate::mesh::{Mesh, MeshError, Plan};
use crate::model::{Case, Model};
use crate::nonlinear::State;
use crate::parallel;
use crate::results::record::{MeshSize, Refinement};
use crate::results::{Channel, Estimate, Solids};
use crate::solver::{Problem, Solver, Stage};
use crate::units::figures;

pub(super) struct Converged {
    pub level: Level,
    pub estimate: Estimate,
    /// The largest relative error of a buckling factor, frequency or snap load.
    pub mode_error: f64,
    pub functional_error: f64,
    pub search: CapacitySearch,
    pub history: Vec<Refinement>,
    pub timings: Timings,
}

pub(super) fn mesh_size(problem: &Problem) -> MeshSize {
    MeshSize { elements: problem.mesh.cells.len(), unknowns: problem.space.unknowns(), order: problem.space.order }
}

/// The work on one case so far.
struct Study<'a> {
    model: &'a Arc<Model>,
    /// In a search for a capacity, scaled to the load that was last found.
    case: Case,
    aim: Aim<'a>,
    discretiser: &'a Discretiser,
    plan: Plan,
    search: CapacitySearch,
    history: Vec<Refinement>,
    timings: Timings,
    /// The solver of the next order, if it has been set up.
    ready: Option<Solver>,
    /// The least excess of any level.
    best: f64,
    has_sought_ripples: bool,
}

pub(super) fn converge(
    model: &Arc<Model>,
    case: &Case,
    aim: Aim<'_>,
    discretiser: &Discretiser,
) -> Result<Converged, Refusal> {
    let (plan, search) = (Plan::new(model, case), CapacitySearch { load: 1.0, slope: 1.0 });
    let mut study = Study {
        model,
        case: case.clone(),
        aim,
        discretiser,
        plan,
        search,
        history: Vec::new(),
        timings: Timings::default(),
        ready: None,
        best: f64::INFINITY,
        has_sought_ripples: false,
    };
    study.foresee_lift_off()?;
    for _ in 0..MAX_MESHES {
        let mesh = study.mesh()?;
        if !study.fits(&mesh, FIRST_ORDER + 1) {
            break;
        }
        if let Some((level, Convergence { estimate, mode_error, functional_error, .. })) = study.raise_order(&mesh)? {
            let Study { search, history, timings, .. } = study;
            return Ok(Converged { level, estimate, mode_error, functional_error, search, history, timings });
        }
    }
    if study.history.is_empty() {
        return Err(mesh_refusal(model, &MeshError::TooLarge));
    }
    let reached = figures(100.0 * study.best * model.settings.tolerance, 2);
    Err(Refusal::new(
        format!("the estimated error stays at {reached} % within the limits on refinement; allow a larger `tolerance`"),
        1.0,
    ))
}

impl Study<'_> {
    fn mesh(&mut self) -> Result<Arc<Mesh>, Refusal> {
        let start = Instant::now();
        let mesh = self.discretiser.mesh(self.model, &self.plan)?;
        self.timings.meshing += start.elapsed();
        Ok(mesh)
    }

    /// Grades the plan where a rough solution lifts off an edge or a line, as the first mesh would seldom do.
    fn foresee_lift_off(&mut self) -> Result<(), Refusal> {
        let lifts = self.model.supports.iter().any(|support| support.bearing.is_some() && support.fixing().is_none());
        if lifts && course::starts_roughly(self.model, &self.case) {
            let mesh = self.mesh()?;
            let solver = self.fits(&mesh, FIRST_ORDER + 1).then(|| self.prepare(&mesh, ROUGH_ORDER).ok()).flatten();
            if let Some(field) = solver.and_then(|solver| level::rough(solver, &mut self.timings)) {
                contact_zones(&field).into_iter().for_each(|zone| self.plan.refine(zone));
            }
        }
        Ok(())
    }

    fn fits(&self, mesh: &Mesh, order: usize) -> bool {
        Problem::count_unknowns(self.model, &Stage::whole(&self.case), mesh, order) <= MAX_UNKNOWNS
    }

    fn prepare(&self, mesh: &Arc<Mesh>, order: usize) -> Result<Solver, Refusal> {
        self.discretiser.solver(self.model, Stage::first(&self.case), mesh, order)
    }

    /// The solver of the first order, and a rough solution to start it from. That and setting up each take about one
    /// thread, so they go side by side. The second order is always needed, and is set up too.
    fn begin(&mut self, mesh: &Arc<Mesh>) -> (Result<Solver, Refusal>, Option<State>) {
        let mut timings = self.timings;
        let rough = || {
            let solver =
                course::starts_roughly(self.model, &self.case).then(|| self.prepare(mesh, ROUGH_ORDER).ok())??;
            level::rough(solver, &mut timings).map(|field| field.state)
        };
        let prepare = |order| self.prepare(mesh, order);
        let (guess, (first, second)) =
            parallel::join(rough, || parallel::join(|| prepare(FIRST_ORDER), || prepare(FIRST_ORDER + 1)));
        (self.ready, self.timings) = (second.ok(), timings);
        (first, guess)
    }

    fn solve(&mut self, mesh: &Arc<Mesh>, order: usize, lower: Option<&Level>) -> Result<Level, Refusal> {
        let (solver, guess) = match self.aim {
            Aim::Peaks(_) if order == FIRST_ORDER => self.begin(mesh),
            _ => (self.ready.take().map_or_else(|| self.prepare(mesh, order), Ok), None),
        };
        let solver = solver?;
        let size = mesh_size(&solver.equations.problem);
        (self.discretiser.watch.observer)(&Progress::Solving { case: self.case.name.clone(), mesh: size.clone() });
        let mut level = match (self.aim, lower) {
            (Aim::Capacity(functional), None) => {
                let (search, state) = capacity::search(solver, functional)?;
                self.case = self.case.scaled(search.load);
                self.search = CapacitySearch { load: self.search.load * search.load, ..search };
                let problem = Problem::new(Arc::clone(self.model), Stage::first(&self.case), Arc::clone(mesh), order);
                Level::new(&Arc::new(problem), State { load: 1.0, ..state })
            }
            _ => level::solve(
                solver,
                lower.map_or(Start::Guess(guess), Start::Lower),
                self.discretiser,
                &mut self.timings,
            )?,
        };
        let start = Instant::now();
        level.solids =
            Solids::new(&level.peaks.field, &self.discretiser.bodies).map_err(|why| Refusal::new(why, 1.0))?;
        check_room(self.model, &level.solids)?;
        level.peaks.exclude(&level.solids.cores());
        self.timings.solids += start.elapsed();
        if let Some(lower) = lower {
            level.solids.compare(&lower.solids);
        }
        if let Aim::Peaks(Some(functional)) | Aim::Capacity(functional) = self.aim {
            level.reading = (functional.read)(&level.peaks.field);
        }
        self.history.push(Refinement {
            mesh: size,
            deflection: level.peaks.rough(|c| matches!(c, Channel::Deflection(_))),
            stress: level.peaks.rough(|c| matches!(c, Channel::Stress { .. })).max(level.solids.peak(None)),
        });
        Ok(level)
    }

    /// The first level on this mesh that meets the tolerance. If there is none, the plan has been refined.
    fn raise_order(&mut self, mesh: &Arc<Mesh>) -> Result<Option<(Level, Convergence)>, Refusal> {
        let (mut lower, mut refused, mut last_excess) = (None::<Level>, None, f64::INFINITY);
        for order in policy::orders() {
            let level = match self.solve(mesh, order, lower.as_ref()) {
                Ok(level) => level,
                // A coarse model may fail where the pane would not, so only the second refusal on a mesh is final.
                Err(refusal) if refused.is_some() || !self.fits(mesh, order + 2) => return Err(refusal),
                Err(refusal) => {
                    (lower, refused) = (None, Some(refusal));
                    continue;
                }
            };
            let ripples = if self.has_sought_ripples { Vec::new() } else { ripple_zones(&level.peaks) };
            self.has_sought_ripples = true;
            if !ripples.is_empty() {
                ripples.into_iter().for_each(|zone| self.plan.refine(zone));
                return Ok(None);
            }
            if let Some(lower) = &lower {
                let convergence = Convergence::new(&level, lower, self.aim);
                let excess = convergence.excess();
                if excess <= 1.0 {
                    return Ok(Some((level, convergence)));
                }
                self.best = self.best.min(excess);
                let contacts =
                    if policy::follows_contacts(order) { contact_zones(&level.peaks.field) } else { Vec::new() };
                if !(contacts.is_empty()
                    && policy::is_hopeful(order, excess, last_excess)
                    && self.fits(mesh, order + 1))
                {
                    contacts.into_iter().for_each(|zone| self.plan.refine(zone));
                    refine_plan(&mut self.plan, &level, lower, &convergence);
                    return Ok(None);
                }
                last_excess = excess;
            }
            lower = Some(level);
        }
        refused.map_or(Ok(None), Err)
    }
}

/// Refuses a countersink that has no solid, since a plate knows nothing of the glass that it takes away.
fn check_room(model: &Model, solids: &Solids) -> Result<(), Refusal> {
    let cramped = solids.cramped.iter().find(|(index, _)| model.supports[*index].is_countersunk());
    cramped.map_or(Ok(()), |&(index, obstacle)| {
        let name = &model.supports[index].name;
        let reason = format!(
            "the countersink of \"{name}\" is too near {} for its stress to be found; in this glass, keep that {} from its centre",
            obstacle.what,
            model.units.length(obstacle.least_distance.ceil())
        );
        Err(Refusal::new(reason, 0.0))
    })
}
