//! Solves one case on one mesh at one order, stage by stage.

use std::sync::Arc;

use super::course::{self, Course, Lead, Upset};
use super::discretiser::Discretiser;
use super::policy::ROUGH_ACCURACY;
use super::refusal::Refusal;
use super::timings::Timings;
use crate::model::AnalysisKind;
use crate::nonlinear::State;
use crate::results::record::PathPoint;
use crate::results::{Field, PeakSearch, Solids};
use crate::solver::{Eigenpair, Problem, Solver, buckling_modes, vibration_modes};

pub(super) struct Level {
    /// At the end of the last stage.
    pub peaks: PeakSearch,
    /// Around the holes of fixings, once the study has added them.
    pub solids: Solids,
    pub courses: Vec<Course>,
    pub modes: Vec<Eigenpair>,
    /// Of the functional, if there is one.
    pub reading: f64,
}

impl Level {
    /// The end of a case that has one stage.
    pub fn new(problem: &Arc<Problem>, state: State) -> Self {
        Self {
            peaks: course::search_peaks(problem, state),
            solids: Solids::default(),
            courses: vec![Course::default()],
            modes: Vec::new(),
            reading: 0.0,
        }
    }

    pub fn snap(&self) -> Option<&Upset> {
        self.courses.iter().find_map(|course| course.snap.as_ref())
    }

    pub fn snaps_at(&self) -> Option<f64> {
        self.snap().map(|snap| snap.share)
    }

    pub fn fork(&self) -> Option<&Upset> {
        self.courses.iter().find_map(|course| course.fork.as_ref())
    }

    /// The load-deflection curve, if every stage was traced.
    pub fn path(&self) -> Vec<PathPoint> {
        if self.courses.iter().any(|course| course.path.is_empty()) {
            return Vec::new();
        }
        self.courses.iter().enumerate().flat_map(|(i, course)| &course.path[i.min(1)..]).cloned().collect()
    }
}

/// The end of the first stage.
pub(super) fn rough(mut solver: Solver, timings: &mut Timings) -> Option<Field> {
    solver.relax(ROUGH_ACCURACY);
    let state = solver.solve_from_rest(1.0);
    timings.add(solver.equations.effort());
    Some(Field { state: state.ok()?, problem: solver.equations.problem })
}

/// What a level starts from.
pub(super) enum Start<'a> {
    /// A rough solution, or else rest.
    Guess(Option<State>),
    /// The level of one order less on the same mesh.
    Lower(&'a Level),
}

/// `solver` is that of the first stage.
pub(super) fn solve(
    mut solver: Solver,
    mut start: Start<'_>,
    discretiser: &Discretiser,
    timings: &mut Timings,
) -> Result<Level, Refusal> {
    let (mut courses, mut modes) = (Vec::new(), Vec::<Eigenpair>::new());
    loop {
        let problem = Arc::clone(&solver.equations.problem);
        let lead = match &mut start {
            Start::Guess(guess) => Lead::Guess(guess.take()),
            Start::Lower(Level { peaks: PeakSearch { field, .. }, courses: lower, .. }) => {
                Lead::Lower(field.problem.stage.earlier(courses.len(), &field.state).1, &lower[courses.len()])
            }
        };
        let (peaks, course) = course::equilibrium(&mut solver, lead, discretiser)?;
        courses.push(course);
        let (settings, end) = (problem.model.settings, &peaks.field.state);
        if settings.kind == AnalysisKind::Buckling {
            // The longer loads alone may buckle the pane sooner, on their softer interlayers.
            let own = buckling_modes(&solver, end, settings.modes);
            if own.first().is_some_and(|first| modes.first().is_none_or(|known| first.value < known.value)) {
                modes = own;
            }
        }
        timings.add(solver.equations.effort());
        drop(solver);
        if problem.stage.is_last() {
            if settings.kind == AnalysisKind::Modal {
                modes = frequencies(&peaks.field, discretiser)?;
            }
            return Ok(Level { peaks, solids: Solids::default(), courses, modes, reading: 0.0 });
        }
        solver = discretiser.solver_like(&problem, problem.stage.next(end))?;
    }
}

fn frequencies(Field { problem, state }: &Field, discretiser: &Discretiser) -> Result<Vec<Eigenpair>, Refusal> {
    let (mut solver, count) =
        (discretiser.solver_like(problem, problem.stage.next(state))?, problem.model.settings.modes);
    let modes = if solver.unstable_modes(state) == Ok(0) { vibration_modes(&solver, state, count) } else { Vec::new() };
    if modes.len() < count {
        return Err(Refusal::new("the natural frequencies do not converge; ask for fewer `modes`", 1.0));
    }
    Ok(modes)
}

/// Traces every stage from the first, whose solver this is.
pub(super) fn path(mut solver: Solver, discretiser: &Discretiser) -> Result<Vec<PathPoint>, Refusal> {
    let mut courses = Vec::new();
    loop {
        let (peaks, course) = course::trace(&mut solver, discretiser)?;
        courses.push(course);
        let Field { problem, state } = &peaks.field;
        if problem.stage.is_last() {
            return Ok(Level { peaks, solids: Solids::default(), courses, modes: Vec::new(), reading: 0.0 }.path());
        }
        solver = discretiser.solver_like(problem, problem.stage.next(state))?;
    }
}
