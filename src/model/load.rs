//! The named loads.

use super::movement::Movement;
use super::pane::Pane;
use super::stretch::Stretch;
use crate::geometry::{Curve, Point, Region};
use crate::spec::{Face, LoadType};
use crate::units::{DAY, MONTH};

/// The duration of a gust, and of any load of which nothing is known, s.
pub(super) const BRIEF: f64 = 3.0;
/// Snow and dead loads lie on glass up to this pitch, in degrees. People stand on it up to the other, and may lean on it beyond.
const STEEPEST_ROOF: f64 = 75.0;
const STEEPEST_FLOOR: f64 = 45.0;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Load {
    pub name: String,
    pub action: Action,
    /// The face of the make-up that a positive load pushes on.
    pub face: Face,
    /// Whether it acts straight down on a bent pane, and not along the normal.
    pub is_vertical: bool,
    pub duration: Option<f64>,
    pub stated_type: Option<LoadType>,
    /// In a case, the modulus of each joint under this load, where that is not the case's own.
    pub shear_moduli: Option<Vec<f64>>,
}

impl Load {
    pub fn new(name: &str, action: Action) -> Self {
        Self {
            name: name.into(),
            action,
            face: Face::Outer,
            is_vertical: false,
            duration: None,
            stated_type: None,
            shear_moduli: None,
        }
    }

    /// The type that the job states, or that follows from the kind of load.
    pub fn certain_type(&self) -> Option<LoadType> {
        self.stated_type.or(match self.action {
            Action::SelfWeight | Action::Movement(_) | Action::ColdBend => Some(LoadType::Dead),
            Action::Climate { .. } | Action::Thermal { .. } => Some(LoadType::Temperature),
            _ => None,
        })
    }

    /// The certain type, or else a guess: the one type that its name suggests, or `imposed` for a line or a patch.
    pub fn load_type(&self) -> Option<LoadType> {
        self.certain_type().or_else(|| match (&LoadType::suggested_by(&self.name)[..], &self.action) {
            ([only], _) => Some(*only),
            ([], Action::Line { .. } | Action::Patch { .. }) => Some(LoadType::Imposed),
            _ => None,
        })
    }

    /// How long a load of its type lasts, where the job does not say. Weight stays for ever.
    pub fn usual_duration(&self) -> f64 {
        match self.load_type() {
            Some(LoadType::Dead | LoadType::Water) => f64::INFINITY,
            Some(LoadType::Snow) => MONTH,
            Some(LoadType::Temperature) => DAY,
            _ => BRIEF,
        }
    }

    /// The sign of the deflection that a positive value of this load causes.
    pub fn sense(&self) -> f64 {
        if self.face == Face::Outer { 1.0 } else { -1.0 }
    }

    /// Whether it is a pressure that stays square to the glass.
    pub fn is_fluid(&self) -> bool {
        !self.is_vertical && matches!(self.action, Action::Pressure(_) | Action::Varying { .. })
    }

    /// Whether it does what another does, whatever their names and types.
    pub fn acts_like(&self, other: &Self) -> bool {
        (&self.action, self.face, self.is_vertical) == (&other.action, other.face, other.is_vertical)
    }

    pub fn is_nil(&self) -> bool {
        matches!(self.action, Action::Pressure(0.0))
    }

    /// For a force across the pane, a number of the sign of the deflection that it causes.
    pub fn push(&self) -> Option<f64> {
        match self.action {
            Action::Pressure(value) | Action::Line { force: value, .. } | Action::Patch { force: value, .. } => {
                Some(self.sense() * value)
            }
            Action::Varying { pressure: [start, end], .. } => Some(self.sense() * (start + end)),
            _ => None,
        }
    }

    /// For a vertical load, 1 if a positive value acts down and −1 if it acts up. It pushes on its face at the pane's middle.
    pub fn downwards(&self, pane: &Pane) -> f64 {
        if self.sense() * pane.gravity().1 > -1e-9 { 1.0 } else { -1.0 }
    }

    /// Whether it is a force across the pane of a type that may be a weight.
    pub(super) fn may_fall(&self) -> bool {
        self.push().is_some() && matches!(self.load_type(), Some(LoadType::Snow | LoadType::Dead | LoadType::Imposed))
    }

    /// Whether it surely is one, on this bent pane. A flat pane is given its loads across its plane.
    pub(super) fn usually_falls(&self, pane: &Pane) -> bool {
        let steepest = if self.load_type() == Some(LoadType::Imposed) { STEEPEST_FLOOR } else { STEEPEST_ROOF };
        pane.form.is_bent() && self.may_fall() && pane.gravity().1.abs() >= steepest.to_radians().cos() - 1e-9
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Action {
    Pressure(f64),
    /// Pressure that varies linearly along `axis`, and acts only between the perpendiculars at its ends.
    Varying {
        axis: Curve,
        pressure: [f64; 2],
    },
    /// A force across the pane for each unit of length.
    Line {
        track: Track,
        force: f64,
    },
    Patch {
        region: Region,
        force: f64,
    },
    /// Forces for each unit of length at the start and end of each stretch: outwards, and along the stretch.
    InPlane {
        stretches: Vec<Stretch>,
        normal: [f64; 2],
        shear: [f64; 2],
    },
    /// The temperature of the gas in the cavities, and the pressure of the air around the unit.
    Climate {
        temperature: Option<f64>,
        pressure: Option<f64>,
    },
    SelfWeight,
    /// The centre is warmer by `difference` than a border of this width along the outline.
    Thermal {
        difference: f64,
        border: f64,
    },
    Movement(Movement),
    /// The glass is flat, and has been pressed to the shape of its bend.
    ColdBend,
}

impl Action {
    /// Whether it is a strain, which the glass can relieve by moving, rather than a force.
    pub fn is_imposed_strain(&self) -> bool {
        self.is_cold_bending() || matches!(self, Self::Thermal { .. })
    }

    /// Whether it forces the glass into a shape.
    pub fn is_cold_bending(&self) -> bool {
        matches!(self, Self::Movement(_) | Self::ColdBend)
    }

    /// The pressure that it spreads over the glass at a point.
    pub fn pressure_at(&self, at: Point) -> f64 {
        match *self {
            Self::Pressure(pressure) => pressure,
            Self::Varying { axis, pressure: [start, end] } => {
                let share = (at - axis.start).dot(&axis.chord()) / axis.chord().norm_squared();
                if (0.0..=1.0).contains(&share) { start + (end - start) * share } else { 0.0 }
            }
            Self::Patch { region, force } if region.contains(at) => force / region.contour(0.0).area(),
            _ => 0.0,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Track {
    Edges(Vec<Stretch>),
    Across(Curve),
}
