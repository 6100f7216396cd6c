//! Takes one stage of loading to its end: at once where that is safe, and otherwise along its path.

use std::sync::Arc;

use super::discretiser::Discretiser;
use super::policy::first_order_accuracy;
use super::refusal::{LITES_TOUCH, Refusal, buckles, load_text};
use super::stability::{self, Margin};
use crate::model::{AnalysisKind, Case, Face, Model};
use crate::nonlinear::{Breakdown, Equations, Goal, State, Stop, Traced};
use crate::results::record::PathPoint;
use crate::results::{Channel, Field, PeakSearch};
use crate::solver::{Problem, Solver};

/// Beyond this rotation, in radians, von Kármán's strains are wrong by a tenth or more.
const MAX_ROTATION: f64 = 0.5;

/// From this deflection, in thicknesses, the edges of a flat pane may ripple.
const DEEP: f64 = 10.0;
/// The share of the load at which they do is sought in these steps, and to this accuracy.
const ONSET_STEP: f64 = 0.25;
const ONSET_ACCURACY: f64 = 0.02;

/// A share of a stage's load at which stability was lost, and that load in words.
#[derive(Clone)]
pub(super) struct Upset {
    pub share: f64,
    pub load: String,
}

/// What happened on the way through a stage. Nothing is known of one that was taken at once.
#[derive(Clone, Default)]
pub(super) struct Course {
    pub path: Vec<PathPoint>,
    pub snap: Option<Upset>,
    pub fork: Option<Upset>,
    pub margin: Option<Margin>,
}

/// What a stage starts from.
pub(super) enum Lead<'a> {
    /// A rough solution, if there is one.
    Guess(Option<State>),
    /// Its end at one order less.
    Lower(State, &'a Course),
}

/// Whether the path is followed and recorded, unless one step proves enough.
fn is_traced(model: &Model, case: &Case) -> bool {
    model.settings.kind.is_nonlinear() && !case.loads.is_empty() && (model.settings.path || model.may_jump(case))
}

/// Whether a solution of a low order is worth having to start from.
pub(super) fn starts_roughly(model: &Model, case: &Case) -> bool {
    let contact = model.supports.iter().any(|support| support.bearing.is_some());
    // A low order locks on a bend.
    (model.settings.kind.is_nonlinear() || contact) && !model.pane.form.is_bent() && !is_traced(model, case)
}

/// The end of a stage that might lose its stability, if it is plain that it does not.
fn in_one_step(solver: &mut Solver) -> Option<State> {
    let (problem, start) = (Arc::clone(&solver.equations.problem), origin(solver));
    if problem.model.settings.path {
        return None;
    }
    solver.relax(first_order_accuracy(problem.model.settings.tolerance));
    let end = match stability::is_far_from_buckling(solver, &start) {
        true => solver.move_to(&start, 1.0).ok()?,
        false => solver.stride(&start, 1.0)?,
    };
    // A bent pane is seldom unstable there, and the next order would find that out.
    (problem.stack.is_bent || solver.is_stable(&end)).then_some(end)
}

fn path_point(peaks: &PeakSearch, stable: bool) -> PathPoint {
    let Field { problem, state } = &peaks.field;
    PathPoint {
        load_factor: (problem.stage.index() as f64 + state.load) / problem.stage.case.stages().len() as f64,
        deflection: peaks.rough(|c| matches!(c, Channel::Deflection(_))),
        stress: peaks.rough(|c| matches!(c, Channel::Stress { .. })),
        stable,
    }
}

fn check_bearing(problem: &Problem) -> Result<(), Refusal> {
    let away = if problem.applied(1.0) > 0.0 { Face::Outer } else { Face::Inner };
    if problem.applied(1.0) != 0.0 && problem.model.cross_supports().all(|support| support.bearing == Some(away)) {
        return Err(Refusal::new("the load lifts the pane off all its supports; hold it on the other face too", 0.0));
    }
    Ok(())
}

pub(super) fn search_peaks(problem: &Arc<Problem>, state: State) -> PeakSearch {
    PeakSearch::new(Field { problem: Arc::clone(problem), state })
}

pub(super) fn equilibrium(
    solver: &mut Solver,
    lead: Lead<'_>,
    discretiser: &Discretiser,
) -> Result<(PeakSearch, Course), Refusal> {
    let problem = &Arc::clone(&solver.equations.problem);
    check_bearing(problem)?;
    let (direct, lower) = match lead {
        // The load at which a pane snaps is a result too, so each order finds its own.
        Lead::Lower(_, course) if course.snap.is_some() => (None, Some(course)),
        // Beyond a fork the stable shapes may be many, so each order keeps as near as it can to the last one's.
        Lead::Lower(state, course) if course.fork.is_some() => {
            let same = solver.solve_from(&state).ok().filter(|state| solver.is_stable(state));
            (same.or_else(|| solver.settle(&state)), Some(course))
        }
        Lead::Lower(state, course) => (solver.solve_from(&state).ok(), Some(course)),
        Lead::Guess(_) if is_traced(&problem.model, &problem.stage.case) => (in_one_step(solver), None),
        Lead::Guess(guess) => {
            solver.relax(first_order_accuracy(problem.model.settings.tolerance));
            let guessed = guess.and_then(|guess| solver.solve_from(&guess).ok());
            (guessed.or_else(|| solver.start_at(&origin(solver), 1.0).ok()), None)
        }
    };
    let mut course = Course { margin: None, ..lower.cloned().unwrap_or_default() };
    let is_deep = |state: &State| problem.largest_deflection(state) > DEEP * problem.model.makeup.thinnest_ply();
    // Ripples have many patterns, and the path between them is long and of no interest.
    let may_ripple =
        course.fork.is_none() && !is_traced(&problem.model, &problem.stage.case) && problem.strain(0.0).nonlinear;
    let stable = match direct {
        Some(state) if may_ripple && is_deep(&state) => {
            let is_stable = solver.is_stable(&state);
            if lower.is_none() || !is_stable {
                course.fork = upset(problem, ripple_onset(solver).1.or((!is_stable).then_some(1.0)));
            }
            match course.fork {
                Some(_) if !stability::is_strain_driven(problem, discretiser) => None,
                _ if is_stable => Some(state),
                _ => solver.settle(&state),
            }
        }
        // Newton's method can lose its way among them.
        None if may_ripple && !problem.has_contact() => match ripple_onset(solver) {
            (smooth, _) if smooth.load == 1.0 => Some(smooth),
            (smooth, onset) if is_deep(&smooth) && stability::is_strain_driven(problem, discretiser) => {
                course.fork = upset(problem, onset.or(Some(smooth.load)));
                solver.settle(&State { load: 1.0, ..smooth })
            }
            _ => None,
        },
        // The first level only starts the next, and is never the answer.
        direct if lower.is_none() => direct,
        direct => direct.filter(|state| {
            let (is_stable, margin) = stability::judge(solver, state);
            course.margin = margin;
            is_stable
        }),
    };
    if let Some(state) = stable {
        let peaks = search_peaks(problem, state);
        // A state that is out of range is traced, to find how far the load can go.
        match out_of_range(&peaks) {
            None if lower.is_none() && is_traced(&problem.model, &problem.stage.case) => {
                let path = vec![path_point(&search_peaks(problem, origin(solver)), true), path_point(&peaks, true)];
                return Ok((peaks, Course { path, ..course }));
            }
            None => return Ok((peaks, course)),
            Some((reason, share)) if !problem.strain(0.0).nonlinear => return Err(Refusal::new(reason, share)),
            Some(_) => {}
        }
    }
    trace(solver, discretiser)
}

fn upset(problem: &Problem, share: Option<f64>) -> Option<Upset> {
    share.map(|share| Upset { share, load: load_text(problem, share) })
}

/// The last smooth state of a flat pane, and the share of the load at which its edges start to ripple. Long steps keep to
/// the smooth shape, where short ones would follow the least imperfection into the ripples.
fn ripple_onset(solver: &mut Solver) -> (State, Option<f64>) {
    let (mut stable, mut unstable, mut step) = (origin(solver), None, ONSET_STEP);
    while stable.load < 1.0 && step > ONSET_ACCURACY {
        let load = (stable.load + step).min(1.0);
        match solver.start_at(&stable, load).map(|state| (solver.is_stable(&state), state)) {
            Ok((true, state)) => stable = state,
            Ok((false, _)) => unstable = Some(load),
            Err(_) => step /= 2.0,
        }
        step = unstable.map_or(step, |above| step.min((above - stable.load) / 2.0));
    }
    let onset = unstable.map(|above| (stable.load + above) / 2.0);
    (stable, onset)
}

fn origin(solver: &Solver) -> State {
    solver.equations.problem.stage.origin(solver.equations.dof_count())
}

pub(super) fn trace(solver: &mut Solver, discretiser: &Discretiser) -> Result<(PeakSearch, Course), Refusal> {
    let problem = &Arc::clone(&solver.equations.problem);
    let (mut path, mut halt) = (Vec::<PathPoint>::new(), None);
    let goal = Goal { load: 1.0, may_branch: &|| stability::is_strain_driven(problem, discretiser) };
    let traced = solver.trace(origin(solver), goal, |state, stable| {
        let peaks = search_peaks(problem, state.clone());
        halt = out_of_range(&peaks).map(|(reason, _)| reason);
        path.extend(halt.is_none().then(|| path_point(&peaks, stable)));
        halt.is_none()
    });
    let Traced { state, snap, fork } = traced.map_err(|breakdown| explain(problem, breakdown, halt))?;
    // A flat pane under pressure has nothing to snap through. Its ripples only pop from one pattern to another.
    let (snap, fork) = if problem.model.may_jump(&problem.stage.case) { (snap, fork) } else { (None, fork.or(snap)) };
    let [snap, fork] = [snap, fork].map(|share| upset(problem, share));
    Ok((search_peaks(problem, state), Course { path, snap, fork, margin: None }))
}

/// Why a state cannot be an answer, and the share of its load at which a linear pane would reach that limit.
fn out_of_range(peaks: &PeakSearch) -> Option<(String, f64)> {
    if !peaks.is_finite() {
        return Some(("the solution is not finite".into(), 0.0));
    }
    let problem = &peaks.field.problem;
    for (i, cavity) in problem.stack.cavities.iter().enumerate() {
        let closure = peaks.rough(|c| c == Channel::Closure(i));
        if closure >= cavity.gap {
            return Some((LITES_TOUCH.into(), cavity.gap / closure));
        }
    }
    // Buckling factors scale the load, so its own size means nothing.
    let slope = peaks.rough(|c| c == Channel::Slope);
    (slope > MAX_ROTATION && problem.model.settings.kind != AnalysisKind::Buckling).then(|| {
        let reason = format!(
            "the pane rotates by more than {MAX_ROTATION} rad, far outside the range of the theory; check \
             the load and its unit, the thickness and the supports"
        );
        (reason, MAX_ROTATION / slope)
    })
}

fn explain(problem: &Problem, Breakdown { stop, load }: Breakdown, halt: Option<String>) -> Refusal {
    let reason = match (stop, halt) {
        (Stop::Buckles, _) => return buckles(problem, load),
        (Stop::Snaps, _) => format!(
            "the pane snaps through at {}, and no stable state was found beyond; thicken it",
            load_text(problem, load)
        ),
        (Stop::Halted, Some(reason)) => reason,
        _ if problem.has_contact() => "no equilibrium was found; the pane may be tipping off its supports".into(),
        _ => "Newton's method does not converge, however small the load step; check the load and the supports".into(),
    };
    Refusal::new(reason, load)
}
