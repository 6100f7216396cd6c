//! How much a bent pane relies on friction to keep it from sliding.

use super::refusal::Refusal;
use crate::model::{Case, GRAVITY, Model};
use crate::solver::Reactions;
use crate::units::{Measure, figures};
use crate::warning::{Code, Warning};

/// The friction that is worth a warning, and the most that is relied on, as shares of the forces along the normal. Both
/// are well below what dry glass has on a gasket, since gusts shake a pane loose.
const NOTABLE: f64 = 0.02;
const GREATEST: f64 = 0.1;

/// `rotation` is the greatest of the pane. A pressure leans by that much, on a flat pane too, so it is not counted.
pub(super) fn check(
    model: &Model,
    case: &Case,
    carried: &Reactions,
    rotation: f64,
) -> Result<Option<Warning>, Refusal> {
    // To slide would only relieve a strain that is imposed, so it is safe to take it that the pane does not.
    if case.actions().all(|(_, action)| action.is_imposed_strain()) {
        return Ok(None);
    }
    // The scale counts both the loads and the reactions. Every pane's supports also carry its weight.
    let share = carried.friction / (carried.scale / 2.0 + GRAVITY * model.mass() * model.pane.area());
    let text = format!(
        "supports that act only along the normal leave {} to friction, or {} % of what they carry",
        model.units.show(carried.friction, Measure::Force),
        figures(100.0 * share, 2)
    );
    let cure = "hold the pane in its plane, with setting blocks or with `in_plane` on a support";
    if share - rotation > GREATEST {
        return Err(Refusal::new(format!("the bent pane would slide: {text}; {cure}"), 0.0));
    }
    let warning = format!("The bent pane is taken not to slide, but {text}. If they cannot, {cure}.");
    Ok((share - rotation > NOTABLE).then(|| Code::Friction.warning(warning)))
}
