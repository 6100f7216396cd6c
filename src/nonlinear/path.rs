//! Follows the equilibrium path by arc length, with automatic steps, through limit points.

use super::equations::{Equations, Monitor, State};
use super::newton::{Newton, Plane, TOLERANCE};
use crate::index::Dof;
use crate::vector::{add_scaled, dot};

/// The largest step, as a share of the full load.
const LOAD_STEP: f64 = 0.1;
/// The relative accuracy to which a loss of stability is found.
const CRITICAL: f64 = 2e-3;
/// Beyond the safe step, one step may add this share to the largest movement so far.
const GROWTH: f64 = 0.15;
/// A branch is sought at this multiple of the load at which the path forks.
const PAST_FORK: f64 = 1.02;
/// A step of under this share of the longest hides no snap that matters.
const HIDDEN_SNAP: f64 = 0.05;
const SMALLEST_STEP: f64 = 1e-7;
const MAX_ATTEMPTS: usize = 500;
const MAX_ITERATIONS: usize = 12;

/// Why the path ends short of the full load.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stop {
    /// It branches, and goes on unstable.
    Buckles,
    /// It passes a greatest load, and no stable state was found beyond.
    Snaps,
    /// Newton's method fails however small the step, or is cancelled.
    Stalls,
    /// The observer has seen enough.
    Halted,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Breakdown {
    pub stop: Stop,
    /// The share of the load that was carried in stable equilibrium.
    pub load: f64,
}

/// How far a path is followed.
#[derive(Clone, Copy)]
pub(crate) struct Goal<'a> {
    pub load: f64,
    /// Whether to go on along a stable branch where the path forks. It is asked only then.
    pub may_branch: &'a dyn Fn() -> bool,
}

impl Goal<'_> {
    /// A load that must be reached without a fork.
    pub fn unbranched(load: f64) -> Self {
        Self { load, may_branch: &|| false }
    }
}

/// The stable end of a path.
pub(crate) struct Traced {
    pub state: State,
    /// The loads at which it first snapped, and first forked.
    pub snap: Option<f64>,
    pub fork: Option<f64>,
}

/// A converged point of the path, with the direction in which it goes on.
struct Station {
    state: State,
    stable: bool,
    rate: Vec<f64>,
    /// Whether the load rises (1) or falls (−1) from here.
    sense: f64,
}

impl<E: Equations> Newton<E> {
    /// Follows the path from a stable `start`. `observe` sees each point and whether it is stable, and returns whether to
    /// go on.
    pub fn trace(
        &mut self,
        start: State,
        goal: Goal<'_>,
        mut observe: impl FnMut(&State, bool) -> bool,
    ) -> Result<Traced, Breakdown> {
        self.tolerance = TOLERANCE;
        self.unstable_modes(&start).map_err(|_| Breakdown { stop: Stop::Stalls, load: start.load })?;
        observe(&start, true);
        let mut here = Station { rate: self.displacement_rate(&start), state: start.clone(), stable: true, sense: 1.0 };
        let (mut size, mut snap) = (1.0f64, None);
        let (mut stop, mut fork) = (Stop::Stalls, None);
        // The last step that was taken back because it ended unstable, by its loads.
        let mut suspect: Option<[f64; 2]> = None;
        for _ in 0..MAX_ATTEMPTS {
            if self.is_cancelled() || size < SMALLEST_STEP || !(-10.0..3.0).contains(&(here.state.load / goal.load)) {
                break;
            }
            let Some((mut next, mut landed)) = self.advance(&here, size, goal.load) else {
                size /= 2.0;
                continue;
            };
            if here.stable && !next.stable {
                let (before, after) = (here.state.load, next.state.load);
                if landed && after - before > 1e-6 || size > 0.1 || (after - before).abs() > CRITICAL * before.abs() {
                    suspect = (next.sense > 0.0).then_some([before, after]);
                    size /= 3.0;
                    continue;
                }
                suspect = None;
                if snap.is_none() && next.sense > 0.0 {
                    let load = *fork.get_or_insert((before + after) / 2.0);
                    let branch = (goal.may_branch)().then(|| self.branch(&next, goal.load)).flatten();
                    next = branch.ok_or(Breakdown { stop: Stop::Buckles, load })?;
                    (landed, size) = (next.state.load >= goal.load, 0.3);
                } else {
                    snap = snap.or(Some(before.max(after)));
                }
            }
            let passed = suspect.take_if(|[_, after]| next.stable && next.state.load >= *after);
            if let Some([before, after]) = passed.filter(|_| fork.is_none()) {
                fork = snap.is_none().then(|| self.rounded_fork(&start, [after])).flatten().or(Some(before));
                self.unstable_modes(&next.state).map_err(|_| Breakdown { stop: Stop::Stalls, load: before })?;
            }
            if !observe(&next.state, next.stable) {
                stop = Stop::Halted;
                break;
            }
            if landed && next.stable {
                return Ok(Traced { state: next.state, snap, fork });
            }
            here = next;
            size = (1.6 * size).min(1.0);
        }
        Err(snap.map_or(Breakdown { stop, load: here.state.load }, |load| Breakdown { stop: Stop::Snaps, load }))
    }

    /// A stable point a little beyond a fork, from an unstable one just past it, where the tangent is factorised.
    fn branch(&mut self, fork: &Station, end: f64) -> Option<Station> {
        // The tangent is nearly singular, so its critical mode is found at once.
        let (mode, safe_step) = (self.softest_mode(4)?, self.equations.monitor().safe_step);
        // Newton's method comes down to the branch from beyond it, where from within it would fall back to the fork.
        let load = (PAST_FORK * fork.state.load).min(end);
        for amplitude in [2.0, -2.0, 5.0, -5.0, 12.0, -12.0] {
            let mut guess = State { values: fork.state.values.clone(), load };
            add_scaled(&mut guess.values, amplitude * safe_step, &mode);
            if let Some(state) = self.solve_from(&guess).ok().filter(|state| self.unstable_modes(state) == Ok(0)) {
                return Some(Station { rate: self.displacement_rate(&state), state, stable: true, sense: 1.0 });
            }
        }
        let state = self.settle(&State { values: fork.state.values.clone(), load })?;
        Some(Station { rate: self.displacement_rate(&state), state, stable: true, sense: 1.0 })
    }

    /// One step of `size` times the longest allowed. Also whether it lands on the load `end`.
    fn advance(&mut self, here: &Station, size: f64, end: f64) -> Option<(Station, bool)> {
        let Monitor { dofs, safe_step } = self.equations.monitor();
        let largest = |values: &[f64]| dofs.iter().map(|&dof| values[dof].abs()).fold(0.0, f64::max);
        let reach = safe_step.max(GROWTH * largest(&here.state.values));
        let speed = largest(&here.rate) / reach;
        let load_step = LOAD_STEP * end;
        let mut change = here.sense * size * load_step.min(1.0 / speed);
        let landed = here.stable && here.state.load < end && here.state.load + 1.001 * change >= end;
        if landed {
            change = end - here.state.load;
        }
        // Lengths are measured so that a movement of `reach` counts as much as `load_step` of load.
        let squares: f64 = dofs.iter().map(|&dof| here.rate[dof].powi(2)).sum();
        let metric = if squares > 0.0 { speed * speed / squares } else { 0.0 };
        let weigh = |values: &dyn Fn(Dof) -> f64, load: f64| {
            let mut weights = vec![0.0; here.rate.len()];
            dofs.iter().for_each(|&dof| weights[dof] = metric * values(dof));
            Plane { weights, load_weight: load / load_step.powi(2) }
        };
        let plane = (!landed).then(|| weigh(&|dof| here.rate[dof], 1.0));
        let mut state = self.step(&here.state, &here.rate, change, plane.as_ref(), MAX_ITERATIONS).ok()?;
        let moved = |dof: Dof| state.values[dof] - here.state.values[dof];
        let strayed = dofs.iter().map(|&dof| (moved(dof) - change * here.rate[dof]).abs() / reach).fold(0.0, f64::max);
        let strayed = strayed.max((state.load - here.state.load - change).abs() / load_step);
        // A change of the active set puts a kink in the path, which no shorter step would round.
        let allowed = if self.has_kinks(&state) { size.max(0.5) } else { 0.5 * size };
        if strayed > allowed {
            return None;
        }
        let chord = weigh(&moved, state.load - here.state.load);
        let stable = self.unstable_modes(&state).ok()? == 0;
        if !landed && stable && state.load >= end && here.state.load < end {
            return None;
        }
        let rate = self.displacement_rate(&state);
        if here.stable && stable && size > HIDDEN_SNAP && !self.has_kinks(&state) {
            let length: f64 = dofs.iter().map(|&dof| moved(dof).powi(2)).sum();
            let stiffness = |rate: &[f64]| length / dofs.iter().map(|&dof| moved(dof) * rate[dof]).sum::<f64>();
            // The cubic of load against movement with these slopes at its ends rises throughout if they add up to under
            // three times that of its chord (Fritsch and Carlson, 1980). Otherwise the step may hide a slight snap.
            if length > (0.01 * reach).powi(2)
                && stiffness(&here.rate) + stiffness(&rate) > 3.0 * (state.load - here.state.load)
            {
                return None;
            }
        }
        let sense = (dot(&chord.weights, &rate) + chord.load_weight).signum();
        state.load = if landed { end } else { state.load };
        Some((Station { state, stable, rate, sense }, landed))
    }
}
