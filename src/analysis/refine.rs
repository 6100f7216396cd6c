//! Raises the order, and then refines the mesh where the error is, until the estimate meets the tolerance.

use std::sync::Arc;
use std::time::Instant;

use super::level::{self, Level, Search, Start};
use super::{Aim, Progress, Refusal, Timings};
use crate::mesh::{Mesh, MeshError, Plan, Source};
use crate::model::{Case, Model};
use crate::parallel;
use crate::results::record::{MeshSize, PathPoint, Refinement};
use crate::results::{Channel, DEFLECTION_RATIO, Estimate};
use crate::solver::{Problem, Solver, Space, Stack, State};
use crate::units::figures;

/// Elements stop locking from order 4. These are the orders of the smallest cells; large ones have up to two more.
const FIRST_ORDER: usize = 4;
const LAST_ORDER: usize = 8;
/// Newton's long first steps are taken at this order, where a factor costs a fifth as much.
const ROUGH_ORDER: usize = 2;
const MAX_MESHES: usize = 8;
const MAX_UNKNOWNS: usize = 1_200_000;

pub(super) struct Converged {
    pub level: Level,
    pub estimate: Estimate,
    /// The largest relative error of a buckling factor, frequency or snap load.
    pub mode_error: f64,
    pub gauge_error: f64,
    pub search: Search,
    pub history: Vec<Refinement>,
    pub timings: Timings,
}

/// How a level compares with the one below it.
struct Comparison {
    estimate: Estimate,
    mode_error: f64,
    gauge_error: f64,
    /// The errors over what is allowed, for stresses and for what depends on the whole pane.
    local: f64,
    global: f64,
}

impl Comparison {
    fn new(level: &Level, lower: &Level, aim: Aim<'_>) -> Self {
        let survey = &level.survey;
        let tolerance = survey.field.problem.model.settings.tolerance;
        let estimate = Estimate::new(survey, &lower.survey.field.state);
        let values = |level: &Level| level.modes.iter().map(|mode| mode.value).collect::<Vec<_>>();
        let changes = values(level).into_iter().zip(values(lower)).chain(level.snaps_at.zip(lower.snaps_at));
        let same_kind = level.snaps_at.is_some() == lower.snaps_at.is_some() && level.modes.len() <= lower.modes.len();
        let mode_error =
            changes.map(|(now, before)| (before / now - 1.0).abs()).fold(if same_kind { 0.0 } else { 1.0 }, f64::max);
        let stress = estimate.worst(survey, |c| matches!(c, Channel::Stress { .. })).max(estimate.probe_error);
        let stiffness =
            DEFLECTION_RATIO * estimate.worst(survey, |c| matches!(c, Channel::Deflection(_))).max(mode_error);
        let change = |floor: f64| (level.reading - lower.reading).abs() / level.reading.max(floor);
        let (gauge_error, local, global) = match aim {
            Aim::Peaks(None) => (0.0, stress, stiffness),
            Aim::Peaks(Some(gauge)) => (change(gauge.floor), stress, stiffness.max(change(gauge.floor))),
            // The peaks are not reported, but rough ones guard against two orders that agree by chance.
            Aim::Capacity(gauge) => {
                (change(gauge.floor), stress / 5.0, stiffness.max(DEFLECTION_RATIO * change(gauge.floor)))
            }
        };
        Self { estimate, mode_error, gauge_error, local: local / tolerance, global: global / tolerance }
    }

    fn excess(&self) -> f64 {
        self.local.max(self.global)
    }
}

pub(super) fn size_of(problem: &Problem) -> MeshSize {
    MeshSize { elements: problem.mesh.cells.len(), unknowns: problem.space.unknowns(), order: problem.space.order }
}

/// The work on one case so far.
struct Study<'a> {
    model: &'a Arc<Model>,
    /// In a search for a capacity, scaled to the load that was last found.
    case: Case,
    aim: Aim<'a>,
    progress: Progress<'a>,
    plan: Plan,
    search: Search,
    history: Vec<Refinement>,
    timings: Timings,
    /// The solver of the next order, if it has been set up.
    ready: Option<Solver>,
    /// The least excess of any level.
    best: f64,
}

pub(super) fn converge(
    model: &Arc<Model>,
    case: &Case,
    aim: Aim<'_>,
    progress: Progress<'_>,
) -> Result<Converged, Refusal> {
    let (plan, search) = (Plan::new(model, case), Search { load: 1.0, slope: 1.0 });
    let mut study = Study {
        model,
        case: case.clone(),
        aim,
        progress,
        plan,
        search,
        history: Vec::new(),
        timings: Timings::default(),
        ready: None,
        best: f64::INFINITY,
    };
    for _ in 0..MAX_MESHES {
        let start = Instant::now();
        let mesh = Arc::new(Mesh::generate(&study.plan).map_err(|error| mesh_refusal(model, &error))?);
        study.timings.meshing += start.elapsed();
        if !study.fits(&mesh, FIRST_ORDER + 1) {
            break;
        }
        if let Some((level, Comparison { estimate, mode_error, gauge_error, .. })) = study.raise_order(&mesh)? {
            let Study { search, history, timings, .. } = study;
            return Ok(Converged { level, estimate, mode_error, gauge_error, search, history, timings });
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

fn discretise(model: &Arc<Model>, case: &Case, mesh: &Arc<Mesh>, order: usize) -> Arc<Problem> {
    let stack = Stack::new(model, case);
    let space = Space::new(mesh, &stack, model.supports.len(), order);
    Arc::new(Problem::new(Arc::clone(model), case.clone(), Arc::clone(mesh), stack, space))
}

/// The path of a problem at the first order of its mesh. It is empty if it cannot be followed.
pub(super) fn retrace(solved: &Problem) -> Vec<PathPoint> {
    let problem = discretise(&solved.model, &solved.case, &solved.mesh, FIRST_ORDER);
    Solver::new(problem)
        .and_then(|mut solver| level::trace(&mut solver).ok())
        .map(|level| level.path)
        .unwrap_or_default()
}

impl Study<'_> {
    fn fits(&self, mesh: &Mesh, order: usize) -> bool {
        Space::new(mesh, &Stack::new(self.model, &self.case), self.model.supports.len(), order).unknowns()
            <= MAX_UNKNOWNS
    }

    fn prepare(&self, mesh: &Arc<Mesh>, order: usize) -> Option<Solver> {
        Solver::new(discretise(self.model, &self.case, mesh, order))
    }

    /// The solver of the first order, and a rough solution to start it from. That and setting up each take about one
    /// thread, so they go side by side. The second order is always needed, and is set up too.
    fn begin(&mut self, mesh: &Arc<Mesh>) -> (Option<Solver>, Option<State>) {
        let mut timings = self.timings;
        let rough = || {
            let solver = level::starts_roughly(self.model, &self.case).then(|| self.prepare(mesh, ROUGH_ORDER))??;
            level::rough(solver, &mut timings)
        };
        let prepare = |order| self.prepare(mesh, order);
        let (guess, (first, second)) =
            parallel::join(rough, || parallel::join(|| prepare(FIRST_ORDER), || prepare(FIRST_ORDER + 1)));
        (self.ready, self.timings) = (second, timings);
        (first, guess)
    }

    fn solve(&mut self, mesh: &Arc<Mesh>, order: usize, lower: Option<&Level>) -> Result<Level, Refusal> {
        let (solver, guess) = match self.aim {
            Aim::Peaks(_) if order == FIRST_ORDER => self.begin(mesh),
            _ => (self.ready.take().or_else(|| self.prepare(mesh, order)), None),
        };
        let solver = solver.ok_or_else(|| Refusal::new("there is not enough memory", 0.0))?;
        let size = size_of(&solver.problem);
        (self.progress)(&format!(
            "{}: {} elements of order {}, {} unknowns",
            self.case.name, size.elements, size.order, size.unknowns
        ));
        let mut level = match (self.aim, lower) {
            (Aim::Capacity(gauge), None) => {
                let (search, state) = level::search(solver, gauge)?;
                self.case = self.case.scaled(search.load);
                self.search = Search { load: self.search.load * search.load, ..search };
                Level::new(&discretise(self.model, &self.case, mesh, order), State { load: 1.0, ..state })
            }
            _ => level::solve(solver, lower.map_or(Start::Guess(guess), Start::Lower), &mut self.timings)?,
        };
        if let Aim::Peaks(Some(gauge)) | Aim::Capacity(gauge) = self.aim {
            level.reading = (gauge.read)(&level.survey.field);
        }
        self.history.push(Refinement {
            mesh: size,
            deflection: level.survey.rough(|c| matches!(c, Channel::Deflection(_))),
            stress: level.survey.rough(|c| matches!(c, Channel::Stress { .. })),
        });
        Ok(level)
    }

    /// The first level on this mesh that meets the tolerance. If there is none, the plan has been refined.
    fn raise_order(&mut self, mesh: &Arc<Mesh>) -> Result<Option<(Level, Comparison)>, Refusal> {
        let (mut lower, mut refused, mut last_excess) = (None::<Level>, None, f64::INFINITY);
        for order in FIRST_ORDER..=LAST_ORDER {
            let level = match self.solve(mesh, order, lower.as_ref()) {
                Ok(level) => level,
                // A coarse model may fail where the pane would not, so a refusal needs two orders to agree.
                Err(refusal) if refused.is_some() || !self.fits(mesh, order + 2) => return Err(refusal),
                Err(refusal) => {
                    (lower, refused) = (None, Some(refusal));
                    continue;
                }
            };
            if let Some(lower) = &lower {
                let comparison = Comparison::new(&level, lower, self.aim);
                let excess = comparison.excess();
                if excess <= 1.0 {
                    return Ok(Some((level, comparison)));
                }
                self.best = self.best.min(excess);
                // One more order is worth trying while the last one's gain, repeated, would nearly do.
                let hopeful = order < FIRST_ORDER + 2 || excess * excess < 1.5 * last_excess.min(4.0 * excess);
                // No order fits the force that gathers where a contact ends, inside a long element.
                let graded = order >= FIRST_ORDER + 2 && grade_contacts(&mut self.plan, &level);
                if graded || !(hopeful && order < LAST_ORDER && self.fits(mesh, order + 1)) {
                    refine_plan(&mut self.plan, &level, lower, &comparison);
                    return Ok(None);
                }
                last_excess = excess;
            }
            lower = Some(level);
        }
        refused.map_or(Ok(None), Err)
    }
}

/// Asks for small cells where the glass lifts off, and returns whether any such place has large ones now.
fn grade_contacts(plan: &mut Plan, level: &Level) -> bool {
    let field = &level.survey.field;
    let fine = 2.0 * field.problem.model.makeup.thickest_ply();
    let mut graded = false;
    for [bearing, lifted] in field.problem.contact_ends(&field.state.values) {
        let doubt = (lifted - bearing).norm();
        if doubt > fine {
            let at = bearing + 0.5 * (lifted - bearing);
            plan.refine(Source { at, radius: doubt, size: doubt });
            graded = true;
        }
    }
    graded
}

/// Halves the cells that account for the error of a stress, and those that store most of the change in energy.
fn refine_plan(plan: &mut Plan, level: &Level, lower: &Level, comparison: &Comparison) {
    let field = &level.survey.field;
    let problem = &field.problem;
    if comparison.mode_error * DEFLECTION_RATIO > problem.model.settings.tolerance {
        plan.scale(0.7);
    }
    let before = field.with_state(&lower.survey.field.state).state.values;
    let change: Vec<_> = field.state.values.iter().zip(before).map(|(now, before)| now - before).collect();
    let energies = problem.cell_energies(&change);
    let mut ranked = energies.clone();
    ranked.sort_by(|a, b| b.total_cmp(a));
    let mut wanted = ranked.iter().sum::<f64>() * if comparison.global > 1.0 { 0.7 } else { 0.3 };
    let threshold = ranked.into_iter().find(|energy| {
        wanted -= energy;
        wanted <= 0.0
    });
    let smallest = problem.model.makeup.thinnest_ply() / 200.0;
    for ((cell, energy), error) in problem.mesh.cells.iter().zip(energies).zip(&comparison.estimate.cell_errors) {
        if *error > 0.4 * problem.model.settings.tolerance || threshold.is_some_and(|t| energy >= t && energy > 0.0) {
            let (at, radius) = cell.enclosure();
            plan.refine(Source { at, radius: 0.5 * radius, size: (0.4 * cell.size()).max(smallest) });
        }
    }
}

pub(super) fn mesh_refusal(model: &Model, error: &MeshError) -> Refusal {
    let reason = match error {
        MeshError::TooLarge => format!(
            "the pane needs more than the limit of {MAX_UNKNOWNS} unknowns; simplify its outline, holes or make-up"
        ),
        MeshError::Stuck(at) => {
            format!("no valid mesh fits near {}; widen the narrow gap or tip there", model.units.place(*at))
        }
    };
    Refusal::new(reason, 0.0)
}
