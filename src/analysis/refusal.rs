//! Why a case has no trustworthy answer.

use super::policy::MAX_UNKNOWNS;
use crate::error::Error;
use crate::memory;
use crate::mesh::MeshError;
use crate::model::{Case, Model};
use crate::solver::Problem;
use crate::units::{Measure, figures};

pub(super) const LITES_TOUCH: &str = "the lites of the unit touch; widen the cavity or thicken the glass";

#[derive(Clone, Debug)]
pub(super) struct Refusal {
    pub reason: String,
    /// The share of the load that was carried.
    pub load: f64,
    /// What follows the case's name, if only some of its loads were acting.
    pub part: String,
}

impl Refusal {
    pub fn new(reason: impl Into<String>, load: f64) -> Self {
        Self { reason: reason.into(), load, part: String::new() }
    }

    pub fn into_error(self, case: &Case) -> Error {
        Error::NoAnswer {
            case: case.name.clone() + &self.part,
            reason: self.reason,
            load_reached: self.load.clamp(0.0, 1.0),
        }
    }
}

pub(super) fn no_memory() -> Refusal {
    Refusal::new(memory::SHORTAGE, 0.0)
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

/// A share of a stage's load for people, with the pressure that it amounts to where that is the only load.
pub(super) fn load_text(problem: &Problem, share: f64) -> String {
    let stage = &problem.stage;
    if stage.case.stages().len() > 1 {
        let names: Vec<_> = stage.change.loads.iter().map(|(_, load)| format!("\"{}\"", load.name)).collect();
        let others = if stage.index() > 0 { "on top of the longer loads" } else { "before the shorter loads" };
        return format!("{} % of {}, {others}", figures(100.0 * share, 3), names.join(" and "));
    }
    let percent = format!("{} % of the load", figures(100.0 * share, 3));
    let pressure =
        problem.stage.case.pressure().map(|pressure| problem.model.units.show(share * pressure, Measure::Pressure));
    pressure.map_or(percent.clone(), |pressure| format!("{percent} ({pressure})"))
}

pub(super) fn buckles(problem: &Problem, share: f64) -> Refusal {
    let advice = if problem.model.pane.form.is_flat() { ", or give it a `bow` to follow it beyond" } else { "" };
    let reason = format!(
        "the pane buckles at {}, and is unstable above it; thicken or restrain it{advice}",
        load_text(problem, share)
    );
    Refusal::new(reason, share)
}
