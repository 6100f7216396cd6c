//! The checked description of a pane, in one system of units. Nothing after this stage meets bad input.

mod air;
mod bend;
mod build;
mod case;
mod creep;
mod facets;
mod fixing;
mod form;
mod frame;
mod interlayer;
mod job_cases;
mod job_form;
mod job_loads;
mod job_supports;
mod leg;
mod liner;
mod load;
mod makeup;
mod material;
mod members;
mod moved_frame;
mod movement;
pub(crate) mod nominal;
mod outline;
mod pane;
mod placement;
mod polymers;
mod read;
mod relief;
mod restraint;
mod singular;
mod sliding;
mod stretch;
mod support;

pub(crate) use crate::spec::{AnalysisKind, FORMAT, Face, Glass, LoadType, Polymer, Surface};
pub(crate) use air::Air;
pub(crate) use case::Case;
pub(crate) use fixing::{Fixing, Grip};
pub(crate) use job_form::MAX_SLOPE;
pub(crate) use leg::Leg;
pub(crate) use load::{Action, Load, Track};
pub(crate) use makeup::{Joint, Makeup, Ply};
pub(crate) use material::{Conventions, Material};
pub(crate) use members::Place;
pub(crate) use moved_frame::MovedFrame;
pub(crate) use pane::{Figure, Pane};
pub(crate) use relief::Relief;
pub(crate) use restraint::edge_force;
pub(crate) use singular::{SingularZones, Singularity};
pub(crate) use sliding::Sliding;
pub(crate) use stretch::Stretch;
pub(crate) use support::{Block, EdgeSupport, Hold, Slot, Support, SupportKind};

use crate::error::{Fault, Key};
use crate::geometry::Point;
use crate::units::Units;
use crate::warning::Warning;
pub(crate) use read::{Reader, within};

/// Standard gravity, mm/s².
pub(crate) const GRAVITY: f64 = 9806.65;

/// A pinned arch that rises by more than this many thicknesses buckles to one side before it would snap straight through.
const ARCHED: f64 = 1.35;

/// A whole job, checked.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Model {
    pub title: Option<String>,
    /// The units that people read.
    pub units: Units,
    pub pane: Pane,
    pub material: Material,
    pub makeup: Makeup,
    pub supports: Vec<Support>,
    pub loads: Vec<Load>,
    pub cases: Vec<Case>,
    pub probes: Vec<Probe>,
    pub settings: Settings,
    /// Assumptions and doubts that arose in reading the job.
    pub warnings: Vec<Warning>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Probe {
    pub name: String,
    pub at: Point,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Settings {
    pub kind: AnalysisKind,
    /// The relative error allowed in peak stress.
    pub tolerance: f64,
    /// How many buckling factors or frequencies to find.
    pub modes: usize,
    /// Whether to trace the load-deflection curve even where stability does not call for it.
    pub path: bool,
    /// The depth of a flaw in the shape of the lowest buckling mode.
    pub imperfection: Option<f64>,
    /// If the probability of breakage is wanted, how long the loads last that state no duration.
    pub breakage: Option<f64>,
}

impl Model {
    /// Refuses a case whose forces in the plane nothing balances.
    pub fn check_balance(&self, case: &Case, key: &Key) -> Result<(), Fault> {
        restraint::check_balance(case, &self.supports, &self.pane, key)
    }

    /// Whether an action stresses even a flat pane in its plane.
    pub fn acts_in_plane(&self, action: &Action) -> bool {
        match action {
            Action::InPlane { .. } | Action::Thermal { .. } => true,
            Action::SelfWeight => self.sliding().carries_weight() && self.pane.gravity().0 > 1e-9,
            _ => false,
        }
    }

    pub fn sliding(&self) -> Sliding {
        Sliding::of(&self.supports, &self.pane)
    }

    /// Whether its setting blocks act in a case. Bent glass with no weight to press it on to them is held by friction.
    pub fn stands_on_blocks(&self, case: &Case) -> bool {
        let presses =
            |load: &Load| load.is_vertical || matches!(load.action, Action::SelfWeight | Action::InPlane { .. });
        !self.pane.form.is_bent() || case.loads.iter().any(|(_, load)| presses(load))
    }

    pub fn has_climate(&self) -> bool {
        self.loads.iter().any(|load| matches!(load.action, Action::Climate { .. }))
    }

    /// The supports that hold the pane across its plane.
    pub fn cross_supports(&self) -> impl Iterator<Item = &Support> {
        self.supports.iter().filter(|support| support.holds_across())
    }

    /// Whether the pane carries load in its plane from the start, and so might buckle or snap.
    pub fn may_lose_stability(&self, case: &Case) -> bool {
        self.may_jump(case) || case.actions().any(|(_, action)| self.acts_in_plane(action))
    }

    /// Whether one long step might miss that. Weight alone would leave a flat pane in a state that is plainly unstable.
    pub fn may_jump(&self, case: &Case) -> bool {
        let is_risky =
            |action: &Action| matches!(action, Action::InPlane { .. } | Action::Thermal { .. } | Action::Movement(_));
        !self.pane.form.is_flat() || case.actions().any(|(_, action)| is_risky(action))
    }

    /// Whether it carries a case as an arch or a shell, whose buckling a small flaw brings on much sooner. Under forces in the
    /// plane, a bow is itself that flaw.
    pub fn is_sensitive(&self, case: &Case) -> bool {
        let depth = self.pane.form.at(self.pane.outline.bounds().centre()).0.abs();
        let is_pressed = case.actions().all(|(_, action)| !self.acts_in_plane(action) || *action == Action::SelfWeight);
        self.pane.form.is_curved() || (is_pressed && depth > ARCHED * self.makeup.thinnest_ply())
    }

    /// The least imperfection that stands for a real pane: 2 mm in a metre of its length.
    pub fn least_imperfection(&self) -> f64 {
        self.pane.outline.bounds().size().max() / 500.0
    }

    /// Whether it has no imperfection to speak of.
    pub fn is_perfect(&self) -> bool {
        self.settings.imperfection.is_none_or(|depth| depth < self.least_imperfection() * (1.0 - 1e-9))
    }

    /// The mass of the whole make-up for each unit of area.
    pub fn mass(&self) -> f64 {
        (0..self.makeup.plies.len()).map(|ply| self.makeup.mass(ply, &self.material)).sum()
    }

    /// Whether the pane has a sharp inside corner, where no stress can be trusted.
    pub fn is_singular(&self) -> bool {
        self.singular_zones().points.iter().any(|point| point.kind == Singularity::ReentrantCorner)
    }

    pub fn singular_zones(&self) -> SingularZones {
        let points = singular::singular_points(&self.pane, &self.supports, &self.loads);
        SingularZones { points, radius: self.makeup.thinnest_ply() }
    }
}
