//! The pressure on a lite, from place to place.

use super::stack::Stack;
use super::stage::Stage;
use crate::geometry::Point;
use crate::index::LiteId;
use crate::model::{Action, Load};

/// Positive inwards.
pub(super) struct Pressure {
    uniform: f64,
    /// Each with its factor.
    others: Vec<(f64, Action)>,
}

impl Pressure {
    /// That of the gas at a state, and of the loads of a stage that are `chosen`.
    pub fn new(
        stack: &Stack,
        stage: &Stage,
        (values, load): (&[f64], f64),
        lite: LiteId,
        chosen: fn(&Load) -> bool,
    ) -> Self {
        let gas = |cavity: Option<usize>| cavity.filter(|&i| i < stack.cavities.len()).map_or(0.0, |i| values[i]);
        let mut pressure = Self { uniform: gas(lite.0.checked_sub(1)) - gas(Some(lite.0)), others: Vec::new() };
        for (case, share) in [(&stage.start, 1.0), (&stage.change, load)] {
            for (factor, own) in case.loads.iter().filter(|(_, own)| stack.lite_on(own.face) == lite) {
                pressure.others.extend(chosen(own).then(|| (share * factor * own.sense(), own.action.clone())));
            }
        }
        pressure
    }

    pub fn at(&self, at: Point) -> f64 {
        self.uniform + self.others.iter().map(|(factor, action)| factor * action.pressure_at(at)).sum::<f64>()
    }
}
