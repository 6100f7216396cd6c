//! Raises the order, and then refines the mesh where the error is, until the estimate meets the tolerance.

use std::sync::Arc;
use std::time::Instant;

use super::level::{self, Level};
use super::{Progress, Refusal, Timings};
use crate::mesh::{Mesh, MeshError, Plan, Source};
use crate::model::{Case, Model};
use crate::results::record::{MeshSize, Refinement};
use crate::results::{Channel, DEFLECTION_RATIO, Estimate};
use crate::solver::{Problem, Space, Stack};
use crate::units::figures;

/// Elements stop locking from order 4. These are the orders of the smallest cells; large ones have up to two more.
const FIRST_ORDER: usize = 4;
const LAST_ORDER: usize = 8;
const MAX_MESHES: usize = 8;
const MAX_UNKNOWNS: usize = 1_200_000;

pub(super) struct Converged {
    pub level: Level,
    pub estimate: Estimate,
    /// The largest relative error of a buckling factor, frequency or snap load.
    pub mode_error: f64,
    pub history: Vec<Refinement>,
    pub timings: Timings,
}

/// How a level compares with the one below it.
struct Verdict {
    estimate: Estimate,
    mode_error: f64,
    /// The errors over what is allowed, for stresses and for what depends on the stiffness of the whole pane.
    local: f64,
    global: f64,
}

impl Verdict {
    fn new(level: &Level, lower: &Level) -> Self {
        let survey = &level.survey;
        let tolerance = survey.field.problem.model.settings.tolerance;
        let estimate = Estimate::new(survey, &lower.survey.field.state);
        let values = |level: &Level| level.modes.iter().map(|mode| mode.value).collect::<Vec<_>>();
        let changes = values(level).into_iter().zip(values(lower)).chain(level.snaps_at.zip(lower.snaps_at));
        let same_kind = level.snaps_at.is_some() == lower.snaps_at.is_some() && level.modes.len() <= lower.modes.len();
        let mode_error =
            changes.map(|(now, before)| (before / now - 1.0).abs()).fold(if same_kind { 0.0 } else { 1.0 }, f64::max);
        let stress = estimate.worst(survey, |c| matches!(c, Channel::Stress { .. })).max(estimate.probe_error);
        let deflection = estimate.worst(survey, |c| matches!(c, Channel::Deflection(_))).max(mode_error);
        Self { estimate, mode_error, local: stress / tolerance, global: DEFLECTION_RATIO * deflection / tolerance }
    }

    fn excess(&self) -> f64 {
        self.local.max(self.global)
    }
}

pub(super) fn size_of(problem: &Problem) -> MeshSize {
    MeshSize { elements: problem.mesh.cells.len(), unknowns: problem.space.unknowns(), order: problem.space.order }
}

pub(super) fn converge(model: &Arc<Model>, case: &Case, progress: Progress<'_>) -> Result<Converged, Refusal> {
    let mut plan = Plan::new(model, case);
    let (mut timings, mut history) = (Timings::default(), Vec::new());
    let first_order = FIRST_ORDER;
    let stack = Stack::new(model, case);
    let mut best = f64::INFINITY;
    for attempt in 0..MAX_MESHES {
        let start = Instant::now();
        let mesh = Arc::new(Mesh::generate(&plan).map_err(|error| mesh_refusal(model, &error))?);
        timings.meshing += start.elapsed();
        let space = |order| Space::new(&mesh, &stack, model.supports.len(), order);
        let fits = |order: usize| space(order).unknowns() <= MAX_UNKNOWNS;
        if !fits(first_order + 1) {
            if attempt == 0 {
                return Err(mesh_refusal(model, &MeshError::TooLarge));
            }
            break;
        }
        let (mut lower, mut refused, mut last_excess) = (None::<Level>, None, f64::INFINITY);
        for order in (first_order..=LAST_ORDER).take_while(|&order| fits(order)) {
            let problem =
                Arc::new(Problem::new(Arc::clone(model), case.clone(), Arc::clone(&mesh), stack.clone(), space(order)));
            progress(&format!(
                "{}: mesh {}, order {}, {} unknowns",
                case.name,
                attempt + 1,
                problem.space.order,
                problem.space.unknowns()
            ));
            let level = match level::solve(&problem, lower.as_ref(), &mut timings) {
                Ok(level) => level,
                // A coarse model may fail where the pane would not, so a refusal needs two orders to agree.
                Err(refusal) if refused.is_some() => return Err(refusal),
                Err(refusal) => {
                    (lower, refused) = (None, Some(refusal));
                    continue;
                }
            };
            history.push(Refinement {
                mesh: size_of(&problem),
                deflection: level.survey.rough(|c| matches!(c, Channel::Deflection(_))),
                stress: level.survey.rough(|c| matches!(c, Channel::Stress { .. })),
            });
            if let Some(lower) = &lower {
                let verdict = Verdict::new(&level, lower);
                let excess = verdict.excess();
                if excess <= 1.0 {
                    return Ok(Converged {
                        level,
                        estimate: verdict.estimate,
                        mode_error: verdict.mode_error,
                        history,
                        timings,
                    });
                }
                best = best.min(excess);
                // One more order is worth trying while the last one's gain, repeated, would nearly do.
                let hopeful = order < FIRST_ORDER + 2
                    || (order < LAST_ORDER && excess * excess < 1.5 * last_excess.min(4.0 * excess));
                if !hopeful || !fits(order + 1) {
                    refine_plan(&mut plan, &level, lower, &verdict);
                    refused = None;
                    break;
                }
                last_excess = excess;
            }
            lower = Some(level);
        }
        if let Some(refusal) = refused {
            return Err(refusal);
        }
    }
    let reached = figures(100.0 * best * model.settings.tolerance, 2);
    let reason =
        format!("the estimated error stays at {reached} % within the limits on refinement; allow a larger `tolerance`");
    Err(Refusal::new(reason, 1.0))
}

/// Halves the cells that account for the error of a stress, and those that store most of the change in energy.
fn refine_plan(plan: &mut Plan, level: &Level, lower: &Level, verdict: &Verdict) {
    let field = &level.survey.field;
    let problem = &field.problem;
    if verdict.mode_error * DEFLECTION_RATIO > problem.model.settings.tolerance {
        plan.scale(0.7);
    }
    let before = field.with_state(&lower.survey.field.state).state.values;
    let change: Vec<_> = field.state.values.iter().zip(before).map(|(now, before)| now - before).collect();
    let energies = problem.cell_energies(&change);
    let mut ranked = energies.clone();
    ranked.sort_by(|a, b| b.total_cmp(a));
    let mut wanted = ranked.iter().sum::<f64>() * if verdict.global > 1.0 { 0.7 } else { 0.3 };
    let threshold = ranked.into_iter().find(|energy| {
        wanted -= energy;
        wanted <= 0.0
    });
    let smallest = problem.model.makeup.thinnest_ply() / 200.0;
    for ((cell, energy), error) in problem.mesh.cells.iter().zip(energies).zip(&verdict.estimate.cell_errors) {
        if *error > 0.4 * problem.model.settings.tolerance || threshold.is_some_and(|t| energy >= t && energy > 0.0) {
            let (at, radius) = cell.enclosure();
            plan.refine(Source { at, radius: 0.5 * radius, size: (0.4 * cell.size()).max(smallest) });
        }
    }
}

fn mesh_refusal(model: &Model, error: &MeshError) -> Refusal {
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
