//! Load cases: factored loads, broken plies, and the interlayer stiffness that goes with them.

use super::air::Air;
use super::load::{Action, Load};
use super::pane::Pane;
use crate::geometry::Point;
use crate::index::PlyId;
use crate::vector::add_scaled;

/// Loads that act together.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Case {
    pub name: String,
    /// Each load with its factor, which is never zero.
    pub loads: Vec<(f64, Load)>,
    /// The plies that carry nothing.
    pub broken: Vec<PlyId>,
    /// The shear modulus of each joint of the make-up, and zero for a cavity: under the loads that have none of their own,
    /// and under a vibration.
    pub shear_moduli: Vec<f64>,
}

impl Case {
    /// A uniform pressure on whole glass.
    pub fn of_pressure(name: &str, pressure: f64, shear_moduli: Vec<f64>) -> Self {
        Self {
            name: name.into(),
            loads: vec![(1.0, Load::new(name, Action::Pressure(pressure)))],
            broken: Vec::new(),
            shear_moduli,
        }
    }

    pub fn scaled(&self, by: f64) -> Self {
        Self { loads: self.loads.iter().map(|(factor, load)| (factor * by, load.clone())).collect(), ..self.clone() }
    }

    /// Whether two cases differ in nothing but names.
    pub fn acts_like(&self, other: &Self) -> bool {
        let alike = |((a, own), (b, theirs)): (&(f64, Load), &(f64, Load))| {
            a == b
                && own.shear_moduli == theirs.shear_moduli
                && own.duration == theirs.duration
                && own.acts_like(theirs)
        };
        (self.loads.len(), &self.broken, &self.shear_moduli) == (other.loads.len(), &other.broken, &other.shear_moduli)
            && self.loads.iter().zip(&other.loads).all(alike)
    }

    /// The moduli that one of its loads meets.
    pub fn moduli_under<'a>(&'a self, load: &'a Load) -> &'a [f64] {
        load.shear_moduli.as_deref().unwrap_or(&self.shear_moduli)
    }

    /// The moduli of each stage of loading. The longest loads come first, and meet the softest interlayers.
    pub fn stages(&self) -> Vec<&[f64]> {
        let mut stages: Vec<_> = self.loads.iter().map(|(_, load)| self.moduli_under(load)).collect();
        stages.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        stages.dedup();
        if stages.is_empty() { vec![&self.shear_moduli] } else { stages }
    }

    /// The loads that are applied in the stage of these moduli.
    pub fn loads_at<'a>(&'a self, moduli: &'a [f64]) -> impl Iterator<Item = &'a Load> {
        self.loads.iter().map(|(_, load)| load).filter(move |load| self.moduli_under(load) == moduli)
    }

    /// The net uniform pressure, if that is all that acts.
    pub fn pressure(&self) -> Option<f64> {
        let pressure = |(factor, load): &(f64, Load)| match load.action {
            Action::Pressure(p) if !load.is_vertical => Some(factor * p * load.sense()),
            _ => None,
        };
        self.loads.iter().map(pressure).sum()
    }

    pub fn actions(&self) -> impl Iterator<Item = (f64, &Action)> {
        self.loads.iter().map(|(factor, load)| (*factor, &load.action))
    }

    /// The factor on one kind of load that has no size of its own.
    pub fn factor_of(&self, wanted: &Action) -> f64 {
        self.actions().filter(|(_, action)| *action == wanted).map(|(factor, _)| factor).sum()
    }

    /// How far each corner of the frame moves across the pane.
    pub fn shifts(&self, pane: &Pane) -> Vec<f64> {
        let mut shifts = vec![0.0; pane.frame.corners.len()];
        for (factor, action) in self.actions() {
            if let Action::Movement(movement) = action {
                add_scaled(&mut shifts, factor, &movement.shifts);
            }
        }
        shifts
    }

    /// The gas temperature and outside air pressure for a cavity. A factor scales the change since sealing.
    pub fn climate(&self, sealed: Air) -> Air {
        self.actions().fold(sealed, |air, (factor, action)| match action {
            Action::Climate { temperature, pressure } => Air {
                temperature: air.temperature + temperature.map_or(0.0, |t| factor * (t - sealed.temperature)),
                pressure: air.pressure + pressure.map_or(0.0, |p| factor * (p - sealed.pressure)),
            },
            _ => air,
        })
    }

    /// The rise in the temperature of the glass at a point, above that of its shaded border.
    ///
    /// Conduction blurs the line of the shadow, so the rise is smooth over a band of the border's width around it.
    pub fn warming(&self, pane: &Pane, at: Point) -> f64 {
        let rise = |(factor, action): (f64, &Action)| {
            let Action::Thermal { difference, border } = action else { return 0.0 };
            let s = (pane.outline.nearest(at).0 / border - 0.5).clamp(0.0, 1.0);
            factor * difference * s * s * (3.0 - 2.0 * s)
        };
        self.actions().map(rise).sum()
    }
}
