//! The methods on a two-bar truss, whose path is known in closed form.

use super::newton::Failure;
use super::*;
use crate::cancel::CancelToken;
use crate::index::Dof;

/// Von Mises's shallow truss of unit rise: its apex sinks by x under the force x (1 − x) (2 − x).
struct Truss {
    force: f64,
    tangent: f64,
    factors: usize,
    /// It is cancelled during the second factorisation.
    cancel: Option<CancelToken>,
}

impl Equations for Truss {
    fn dof_count(&self) -> usize {
        1
    }

    fn is_piecewise_linear(&self) -> bool {
        false
    }

    fn residual(&self, state: &State) -> (f64, Vec<f64>) {
        let x = state.values[0];
        ((x * (2.0 - x)).powi(2) / 4.0, vec![x * (1.0 - x) * (2.0 - x) - state.load * self.force])
    }

    fn least_energy(&self) -> f64 {
        1e-6
    }

    fn load_derivative(&self, _: &State) -> Vec<f64> {
        vec![self.force]
    }

    fn factorise(&mut self, state: &State, _: Option<&[f64]>) -> Option<usize> {
        (self.tangent, self.factors) = (3.0 * (state.values[0] - 1.0).powi(2) - 1.0, self.factors + 1);
        self.cancel.iter().filter(|_| self.factors == 2).for_each(CancelToken::cancel);
        (self.tangent != 0.0).then_some(usize::from(self.tangent < 0.0))
    }

    fn solve(&self, forces: &[f64]) -> Vec<f64> {
        vec![forces[0] / self.tangent]
    }

    fn monitor(&self) -> Monitor {
        Monitor { dofs: vec![Dof(0)], safe_step: 0.2 }
    }
}

fn truss(force: f64) -> Newton<Truss> {
    Newton::new(Truss { force, tangent: 0.0, factors: 0, cancel: None }, CancelToken::new())
}

#[test]
fn newton_finds_the_root_or_says_why_not() {
    assert!((truss(0.2 * 0.8 * 1.8).solve_from_rest(1.0).unwrap().values[0] - 0.2).abs() < 1e-5);
    assert_eq!(truss(f64::NAN).solve_from_rest(1.0).unwrap_err(), Failure::NotFinite);
}

#[test]
fn a_path_passes_both_limit_points() {
    let (force, mut newton, mut points) = (2.5 * 1.5 * 0.5, truss(2.5 * 1.5 * 0.5), Vec::new());
    let observe = |state: &State, stable| {
        points.push((state.values[0], stable));
        true
    };
    let Traced { state: end, snap, .. } = newton.trace(newton.rest(), Goal::unbranched(1.0), observe).unwrap();
    assert!((end.values[0] - 2.5).abs() < 1e-4);
    assert!((snap.unwrap() * force / (2.0 / 27f64.sqrt()) - 1.0).abs() < 2e-3);
    assert!(points.iter().any(|(_, stable)| !stable));
    assert!(points.iter().all(|&(x, stable)| stable == ((x - 1.0).abs() > 3f64.sqrt().recip())));
}

#[test]
fn cancelling_allows_no_further_factor() {
    for is_traced in [false, true] {
        let cancel = CancelToken::new();
        let mut newton = Newton::new(Truss { cancel: Some(cancel.clone()), ..truss(0.38).equations }, cancel);
        if is_traced {
            assert!(newton.trace(newton.rest(), Goal::unbranched(1.0), |_, _| true).is_err());
        } else {
            assert_eq!(newton.solve_from_rest(1.0).unwrap_err(), Failure::Cancelled);
        }
        assert_eq!(newton.equations.factors, 2);
    }
}

/// The path meets its first tangent again at x = 3, beyond the snap.
#[test]
fn a_stride_never_passes_a_snap() {
    for force in (1..200).map(|step| 0.05 * f64::from(step)) {
        let mut newton = truss(force);
        let end = newton.stride(&newton.rest(), 1.0);
        assert!(end.is_none_or(|end| end.values[0] < 1.0 - 3f64.sqrt().recip()), "under {force}");
    }
    assert!(truss(0.1).stride(&truss(0.1).rest(), 1.0).is_some());
}
