//! Newton's method, which keeps a factor for as long as it converges quickly with it.

use super::equations::{Equations, Monitor, State};
use crate::cancel::CancelToken;
use crate::index::Dof;
use crate::vector::{add_scaled, dot};

/// The work of the residual on its correction, over twice the stored energy, at which a state has converged.
pub(super) const TOLERANCE: f64 = 1e-9;
/// An old factor is tried when the last correction was below this, by the same measure.
const NEAR: f64 = 2.0;
/// An old factor is kept while it cuts that measure by this ratio.
const CONTRACTION: f64 = 0.2;
/// A factor speaks for the stability of states within this share of its own, in the energy norm.
const SAME_STATE: f64 = 0.03;
/// Within this share, it does so if it is far from singular.
const NEARBY: f64 = 0.25;
/// The new factors that are allowed for a long step, and from a guess that is already close.
const FACTORS_FOR_STEP: usize = 40;
const FACTORS_FOR_GUESS: usize = 25;
const FACTORS_FOR_STRIDE: usize = 6;
/// A path is nearly straight if it ends within this share of where its tangent points, and sags by under a third of that.
const STRAIGHT: f64 = 0.15;
/// An active set changes a little at a time, and each change calls for a new factor, so it may take this many times more.
const FACTORS_FOR_KINKS: usize = 4;

/// Why there is no state of equilibrium.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Failure {
    Singular,
    /// The corrections do not shrink within the limit on factors.
    Diverges,
    NotFinite,
    Cancelled,
}

/// Riks's constraint: corrections keep `weights · δx + load_weight δλ` at zero.
pub(super) struct Plane {
    pub weights: Vec<f64>,
    pub load_weight: f64,
}

/// The steps since the last factor, and how each changed the residual. They update it as in BFGS (Matthies and Strang,
/// 1979).
#[derive(Default)]
struct Secants {
    /// A step, the change, and their product.
    pairs: Vec<(Vec<f64>, Vec<f64>, f64)>,
    residual: Vec<f64>,
}

impl Secants {
    fn add(&mut self, step: Option<&[f64]>, residual: &[f64]) {
        let before = std::mem::replace(&mut self.residual, residual.to_vec());
        if let Some(step) = step.filter(|_| !before.is_empty()) {
            let change: Vec<_> = residual.iter().zip(before).map(|(now, before)| now - before).collect();
            let product = dot(step, &change);
            self.pairs.extend((product > 0.0).then(|| (step.to_vec(), change, product)));
        }
    }

    fn solve(&self, equations: &impl Equations, residual: &[f64]) -> Vec<f64> {
        let (mut forces, mut shares) = (residual.to_vec(), Vec::new());
        for (step, change, product) in self.pairs.iter().rev() {
            let share = dot(step, &forces) / product;
            add_scaled(&mut forces, -share, change);
            shares.push(share);
        }
        let mut solution = equations.solve(&forces);
        for ((step, change, product), share) in self.pairs.iter().zip(shares.into_iter().rev()) {
            let missing = share - dot(change, &solution) / product;
            add_scaled(&mut solution, missing, step);
        }
        solution
    }
}

pub(crate) struct Newton<E> {
    pub equations: E,
    cancel: CancelToken,
    /// The measure at which a state has converged.
    pub(super) tolerance: f64,
    /// The unstable modes of the current factor, if there is one.
    unstable: Option<usize>,
    /// How far the state has moved since the factor was made.
    drift: f64,
    /// The active set then.
    active: Vec<bool>,
}

impl<E: Equations> Newton<E> {
    pub fn new(equations: E, cancel: CancelToken) -> Self {
        Self { equations, cancel, tolerance: TOLERANCE, unstable: None, drift: f64::INFINITY, active: Vec::new() }
    }

    /// Stops at corrections of this share of the state, in the energy norm, well short of full convergence.
    pub fn relax(&mut self, accuracy: f64) {
        self.tolerance = accuracy.powi(2).max(TOLERANCE);
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancel.is_cancelled()
    }

    pub fn rest(&self) -> State {
        State { values: vec![0.0; self.equations.dof_count()], load: 0.0 }
    }

    fn factorise(&mut self, state: &State, last_step: Option<&[f64]>) -> Result<usize, Failure> {
        if self.is_cancelled() {
            return Err(Failure::Cancelled);
        }
        self.unstable = self.equations.factorise(state, last_step);
        (self.drift, self.active) = (0.0, self.equations.active_set(state));
        self.unstable.ok_or(Failure::Singular)
    }

    /// Factorises the exact tangent at a state, and counts its unstable modes.
    pub fn unstable_modes(&mut self, state: &State) -> Result<usize, Failure> {
        self.factorise(state, None)
    }

    /// Whether the state that was last solved for is stable.
    pub fn is_stable(&mut self, state: &State) -> bool {
        let is_current = self.equations.is_piecewise_linear() || self.drift < SAME_STATE;
        (self.unstable == Some(0) && is_current) || self.unstable_modes(state) == Ok(0)
    }

    /// Whether the current factor is stable, and is that of a state near the one that was last solved for.
    pub fn is_stable_nearby(&self) -> bool {
        self.unstable == Some(0) && self.drift < NEARBY
    }

    /// dx/dλ at a state of equilibrium, by the current factor.
    pub fn displacement_rate(&self, state: &State) -> Vec<f64> {
        let mut rate = self.equations.solve(&self.equations.load_derivative(state));
        self.equations.prescribe_rates(state, &mut rate);
        rate
    }

    /// Goes from any state of equilibrium to `load` in one step.
    pub fn start_at(&mut self, start: &State, load: f64) -> Result<State, Failure> {
        self.unstable_modes(start)?;
        self.move_to(start, load)
    }

    pub fn solve_from_rest(&mut self, load: f64) -> Result<State, Failure> {
        self.start_at(&self.rest(), load)
    }

    /// Goes from the state that was last solved for to another load.
    pub fn move_to(&mut self, from: &State, load: f64) -> Result<State, Failure> {
        self.step(from, &self.displacement_rate(from), load - from.load, None, FACTORS_FOR_STEP)
    }

    /// Goes from a state of equilibrium to `load` in one step, with as few factors as will do, if the path is so nearly
    /// straight that no snap can lie on it.
    pub fn stride(&mut self, start: &State, load: f64) -> Option<State> {
        self.unstable_modes(start).ok().filter(|&count| count == 0)?;
        let step: Vec<_> = self.displacement_rate(start).iter().map(|rate| rate * (load - start.load)).collect();
        let mut predicted = State { values: start.values.clone(), load };
        add_scaled(&mut predicted.values, 1.0, &step);
        self.drift += 1.0;
        let state = self.correct(predicted.clone(), Some(step.clone()), None, FACTORS_FOR_STRIDE).ok()?;
        let Monitor { dofs, safe_step } = self.equations.monitor();
        let largest = |value: &dyn Fn(Dof) -> f64| dofs.iter().map(|&dof| value(dof).abs()).fold(0.0, f64::max);
        if largest(&|dof| state.values[dof] - start.values[dof]) < safe_step {
            return Some(state);
        }
        // The branch beyond a snap crosses the tangent somewhere, so the middle of the chord is tried too.
        let middle = state.values.iter().zip(&start.values).map(|(end, start)| (start + end) / 2.0).collect();
        let mut middle = State { values: middle, load: (start.load + load) / 2.0 };
        self.equations.prescribe(&mut middle);
        let sag = self.equations.solve(&self.equations.residual(&middle).1);
        let strayed = largest(&|dof| state.values[dof] - predicted.values[dof]).max(3.0 * largest(&|dof| sag[dof]));
        (strayed < safe_step.min(STRAIGHT * largest(&|dof| step[dof]))).then_some(state)
    }

    /// Converges from a guess. Unknowns that it lacks start at zero.
    pub fn solve_from(&mut self, guess: &State) -> Result<State, Failure> {
        let mut state = guess.clone();
        state.values.resize(self.equations.dof_count(), 0.0);
        self.unstable = None;
        self.correct(state, None, None, FACTORS_FOR_GUESS)
    }

    /// Predicts along `rate` for a change of load, and corrects on `plane` or else at that load.
    pub(super) fn step(
        &mut self,
        from: &State,
        rate: &[f64],
        change: f64,
        plane: Option<&Plane>,
        limit: usize,
    ) -> Result<State, Failure> {
        let step: Vec<_> = rate.iter().map(|v| v * change).collect();
        let mut state = State { values: from.values.clone(), load: from.load + change };
        add_scaled(&mut state.values, 1.0, &step);
        // A short step from a factor that is still fresh can keep it.
        if !self.equations.is_piecewise_linear() && (plane.is_some() || change.abs() > 0.1 * from.load.abs()) {
            self.unstable = None;
        }
        self.drift += 1.0;
        self.correct(state, Some(step), plane, limit)
    }

    fn correct(
        &mut self,
        mut state: State,
        mut last_step: Option<Vec<f64>>,
        plane: Option<&Plane>,
        limit: usize,
    ) -> Result<State, Failure> {
        let floor = self.equations.least_energy();
        let (mut last, mut rate, mut secants) = (f64::INFINITY, None, Secants::default());
        // Only new factors count against the limit. An old one is kept only while it converges.
        let mut factors_left = if self.has_kinks(&state) { FACTORS_FOR_KINKS * limit } else { limit };
        while !self.is_cancelled() {
            self.equations.prescribe(&mut state);
            let (energy, residual) = self.equations.residual(&state);
            secants.add(last_step.as_deref().filter(|_| plane.is_none()), &residual);
            let correction = |equations: &E, secants: &Secants| {
                let step = secants.solve(equations, &residual);
                let work: f64 = step.iter().zip(&residual).map(|(s, r)| (s * r).abs()).sum();
                (work / (2.0 * energy + floor), step)
            };
            let usable = self.unstable.is_some()
                && (last < NEAR || last.is_infinite())
                && self.active == self.equations.active_set(&state);
            let reused = usable.then(|| correction(&self.equations, &secants));
            let (size, mut step) = match reused.filter(|(size, _)| *size < (CONTRACTION * last).max(self.tolerance)) {
                Some(found) => found,
                None => {
                    factors_left = factors_left.checked_sub(1).ok_or(Failure::Diverges)?;
                    self.factorise(&state, last_step.as_deref())?;
                    self.drift = if last_step.is_some() { last.min(1.0) } else { 0.0 };
                    rate = None;
                    secants.pairs.clear();
                    correction(&self.equations, &secants)
                }
            };
            if !size.is_finite() {
                return Err(Failure::NotFinite);
            }
            step.iter_mut().for_each(|s| *s = -*s);
            let mut change = 0.0;
            if let Some(plane) = plane {
                let rate = rate.get_or_insert_with(|| self.displacement_rate(&state));
                change = -dot(&plane.weights, &step) / (dot(&plane.weights, rate) + plane.load_weight);
                add_scaled(&mut step, change, rate);
                state.load += change;
            }
            add_scaled(&mut state.values, 1.0, &step);
            self.drift += size.sqrt();
            if size < self.tolerance && change.abs() <= self.tolerance.sqrt() * state.load.abs() {
                return Ok(state);
            }
            (last, last_step) = (size, Some(step));
        }
        Err(Failure::Cancelled)
    }

    pub(super) fn has_kinks(&self, state: &State) -> bool {
        !self.equations.active_set(state).is_empty()
    }
}
