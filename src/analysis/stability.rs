//! How near a static answer is to buckling, and what drives a pane that does buckle.

use std::sync::Arc;

use super::discretiser::Discretiser;
use super::policy::FIRST_ORDER;
use super::refusal::{Refusal, buckles};
use crate::mesh::Mesh;
use crate::model::{Action, AnalysisKind, Case, Model, Settings};
use crate::nonlinear::{Breakdown, Equations, Goal, State, Stop};
use crate::results::Field;
use crate::solver::{Problem, Solver, Stage, lowest_buckling_mode, rough_buckling_factor};

/// Below this buckling factor, compression adds over a half to the bow that every real pane has.
pub(crate) const LOW_FACTOR: f64 = 3.0;
/// The tangent can overstate the factor of a pane that deflects. Below this, the path is followed on to find out.
const DOUBTFUL_FACTOR: f64 = 10.0;
/// A twisted pane is tried for a fork that its path has passed at loads that rise by these ratios: where the tangent
/// warns of one, and elsewhere. Far beyond a fork, even a long step may land on the stable branch.
const FORK_SEARCH: [f64; 2] = [1.12, 1.35];
/// Forces do not drive a buckle if they alone would need this many times their size.
const MINOR_FORCES: f64 = 2.0;

/// A rough buckling factor from the tangent that an answer was found with. It has none under tension.
#[derive(Clone, Copy)]
pub(super) struct Margin(Option<f64>);

impl Margin {
    fn of(solver: &Solver, state: &State) -> Self {
        // The tangent of a nonlinear analysis already holds the forces once.
        let held = f64::from(solver.equations.problem.strain(0.0).nonlinear);
        Self(rough_buckling_factor(solver, state, false).map(|factor| held + factor))
    }

    fn is_ample(self) -> bool {
        self.0.is_none_or(|factor| factor > DOUBTFUL_FACTOR)
    }
}

/// Whether the state that was last solved for is stable. A bent pane also gets its margin, and where that is ample, the
/// factor of a state nearby is proof enough.
pub(super) fn judge(solver: &mut Solver, state: &State) -> (bool, Option<Margin>) {
    let problem = &solver.equations.problem;
    if !(problem.stack.is_bent && problem.model.settings.kind.is_static()) {
        return (solver.is_stable(state), None);
    }
    let margin = (solver.is_stable_nearby() || solver.is_stable(state)).then(|| Margin::of(solver, state));
    (margin.is_some_and(|margin| margin.is_ample() || solver.is_stable(state)), margin)
}

pub(super) fn only(case: Case, chosen: impl Fn(&Action) -> bool) -> Case {
    Case { loads: case.loads.iter().filter(|(_, load)| chosen(&load.action)).cloned().collect(), ..case }
}

/// The lowest factor on some loads by linear theory, and its mode, on a mesh at an order.
pub(super) fn linear_mode(
    model: &Model,
    case: &Case,
    (mesh, order): (&Arc<Mesh>, usize),
    discretiser: &Discretiser,
) -> Result<Option<(f64, Field)>, Refusal> {
    if case.loads.is_empty() || !model.may_lose_stability(case) {
        return Ok(None);
    }
    let model = Model { settings: Settings { kind: AnalysisKind::Buckling, ..model.settings }, ..model.clone() };
    let mut solver = discretiser.solver(&Arc::new(model), Stage::whole(case), mesh, order)?;
    let state = solver.solve_from_rest(1.0).map_err(|_| Refusal::new("the buckling factor cannot be found", 1.0))?;
    let mode = lowest_buckling_mode(&solver, &state);
    let field = |values| Field { problem: solver.equations.problem, state: State { values, load: 0.0 } };
    Ok(mode.map(|mode| (mode.value, field(mode.shape))))
}

fn linear_factor(problem: &Problem, case: &Case, discretiser: &Discretiser) -> Result<Option<f64>, Refusal> {
    Ok(linear_mode(&problem.model, case, (&problem.mesh, FIRST_ORDER), discretiser)?.map(|(factor, _)| factor))
}

/// Whether a buckle in this stage relieves a strain that is imposed, rather than gives way to forces.
pub(super) fn is_strain_driven(problem: &Problem, discretiser: &Discretiser) -> bool {
    let is_strain = Action::is_imposed_strain;
    let reached = problem.stage.reached();
    let has_strain = reached.actions().any(|(_, action)| is_strain(action));
    // The edges of a flat pane ripple under the compression that its own deflection causes, which is such a strain too.
    (has_strain || problem.model.pane.form.is_flat())
        && linear_factor(problem, &only(reached, |action| !is_strain(action)), discretiser)
            .is_ok_and(|factor| factor.is_none_or(|factor| factor >= MINOR_FORCES))
}

/// Whether a pane goes on from a state to the low factor on a nearly straight path, and is stable there.
fn runs_straight(solver: &mut Solver, state: &State) -> bool {
    solver.stride(state, LOW_FACTOR).is_some_and(|end| solver.unstable_modes(&end) == Ok(0))
}

/// Whether a pane is flat, stays in its frame's plane, and has so little compression that it can only stiffen as it deflects.
/// If so, the tangent is factorised at `start`.
pub(super) fn is_far_from_buckling(solver: &mut Solver, start: &State) -> bool {
    let problem = &solver.equations.problem;
    let is_plain = problem.model.pane.form.is_flat() && problem.stage.index() == 0 && !problem.has_contact();
    if !is_plain || problem.stage.case.actions().any(|(_, action)| action.is_cold_bending()) {
        return false;
    }
    solver.unstable_modes(start) == Ok(0) && {
        let linear = State { values: solver.displacement_rate(start), load: 1.0 };
        rough_buckling_factor(solver, &linear, true).is_none_or(|factor| factor > LOW_FACTOR)
    }
}

/// The factor at the end of a stage, for the compression that curvature or twist causes, which linear theory misses.
fn deflected_factor(
    problem: &Problem,
    stage: Stage,
    end: &State,
    discretiser: &Discretiser,
) -> Result<Option<f64>, Refusal> {
    let mut solver = discretiser.solver(&problem.model, stage, &problem.mesh, FIRST_ORDER)?;
    let is_flat = problem.model.pane.form.is_flat();
    let Some(state) = solver.solve_from(end).ok().filter(|state| solver.unstable_modes(state) == Ok(0)) else {
        // The first order is unstable where a higher one is not, so the pane is on the verge.
        return Ok(Some(1.0));
    };
    let more = lowest_buckling_mode(&solver, &state).map(|mode| mode.value);
    // In a flat pane that compression grows as the square of the load.
    let estimate = more.map(|more| if is_flat { (1.0 + more).sqrt() } else { 1.0 + more });
    let (found, reach) = match estimate.filter(|&estimate| estimate <= DOUBTFUL_FACTOR) {
        None => (estimate, 1.0),
        Some(estimate) if estimate > LOW_FACTOR && !is_flat && runs_straight(&mut solver, &state) => {
            (Some(estimate), 1.0)
        }
        Some(estimate) => match solver.trace(state, Goal::unbranched(LOW_FACTOR), |_, stable| stable) {
            Err(Breakdown { stop: Stop::Buckles | Stop::Snaps, load }) => (Some(load), load),
            Err(Breakdown { load, .. }) => (Some(estimate.max(load)), load),
            Ok(traced) => match traced.snap.or(traced.fork) {
                Some(load) => (Some(load), load),
                // An estimate that the path has passed in safety is no factor.
                None => (Some(estimate).filter(|&estimate| estimate > LOW_FACTOR), DOUBTFUL_FACTOR),
            },
        },
    };
    // A long step on a curved pane might land beyond a snap, on a shape that the path never has.
    let origin = solver.equations.problem.stage.origin(solver.equations.dof_count());
    let is_suspect = |load: f64| load < LOW_FACTOR && estimate.is_some_and(|estimate| estimate < LOW_FACTOR);
    let next = |&load: &f64| Some(load * FORK_SEARCH[usize::from(!is_suspect(load))]);
    let loads = std::iter::successors(Some(1.0), next).take_while(|&load| is_flat && load <= reach);
    Ok(solver.rounded_fork(&origin, loads).or(found))
}

/// The lowest buckling factor of any stage of a static answer, if the pane has compression in its plane. `upset` is the
/// share of the load at which it has already lost its stability, if it has. Each stage may have its margin already.
pub(super) fn buckling_factor(
    Field { problem, state }: &Field,
    upset: Option<f64>,
    margins: &[Option<Margin>],
    discretiser: &Discretiser,
) -> Result<Option<f64>, Refusal> {
    let (model, mut factors) = (&problem.model, Vec::from_iter(upset));
    let is_static = model.settings.kind.is_static();
    if !is_static || upset.is_some() || !model.may_lose_stability(&problem.stage.case) {
        return Ok(upset.filter(|_| is_static));
    }
    for (index, margin) in margins.iter().enumerate() {
        if let Some(Margin(factor)) = margin.filter(|margin| margin.is_ample()) {
            factors.extend(factor);
            continue;
        }
        let (stage, end) = problem.stage.earlier(index, state);
        let reached = stage.reached();
        if model.settings.kind == AnalysisKind::Linear {
            let factor = linear_factor(problem, &reached, discretiser)?;
            if let Some(factor) = factor.filter(|&factor| factor < 1.0) {
                return Err(buckles(problem, factor));
            }
            factors.extend(factor);
            continue;
        }
        let is_twisted = reached.actions().any(|(_, action)| matches!(action, Action::Movement(_)));
        factors.extend(linear_factor(problem, &only(reached, |action| model.acts_in_plane(action)), discretiser)?);
        if is_twisted || !model.pane.form.is_flat() {
            factors.extend(deflected_factor(problem, stage, &end, discretiser)?);
        }
    }
    discretiser.proceed()?;
    Ok(factors.into_iter().reduce(f64::min))
}
