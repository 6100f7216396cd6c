//! Reads the shape of the pane out of its plane.

use super::bend;
use super::form::Form;
use super::pane::Pane;
use super::read::{Reader, given, one_of, within};
use crate::error::{Fault, Key};
use crate::spec::{Axis, BowDirection, CurveSpec, PaneSpec};
use crate::units::Measure;
use crate::warning::Code;

/// Up to this slope, shallow-shell theory meets a true shell within about 0.5 %.
const SHALLOW_SLOPE: f64 = 0.1;
/// The error grows with the square of the slope, so here it has reached about 2 %.
pub(crate) const MAX_SLOPE: f64 = 0.2;

pub(super) fn build(spec: &PaneSpec, pane: &Pane, read: &mut Reader) -> Result<Form, Fault> {
    let mut key = Key::root("pane");
    let (mut form, size) = (Form::flat(&pane.outline), pane.outline.bounds().size());
    let shapes = given!(spec; bend, curve, dome);
    if shapes.iter().any(|shape| shape.1) {
        one_of(shapes, "the pane", &key)?;
    }
    if let Some(bend) = &spec.bend {
        (form.bend, form.is_cold) = (Some(bend::build(bend, pane, read)?), bend.cold == Some(true));
    }
    if let Some(bow) = &spec.bow {
        key = Key::root("pane").at("bow");
        one_of(given!(bow; depth, ratio), "the size of the bow", &key)?;
        let length = match bow.along {
            BowDirection::X => size.x,
            BowDirection::Y => size.y,
            BowDirection::Both => size.min(),
        };
        let depth = match &bow.depth {
            Some(depth) => read.any(depth, Measure::Length, &key.at("depth"))?,
            None => {
                length * within(bow.ratio.unwrap_or(0.0), -0.1, 0.1, &key.at("ratio"), "give a share: 0.005 is 0.5 %")?
            }
        };
        form.bow = Some((bow.along, depth)).filter(|_| depth != 0.0);
    }
    let mut cure = "check its size and its unit".to_string();
    if let Some(curve) = &spec.curve {
        (key, cure) = (Key::root("pane").at("curve"), as_bend(curve, spec));
        form.radii[usize::from(curve.axis == Axis::X)] =
            Some(read.any(&curve.radius, Measure::Length, &key.at("radius"))?);
    }
    if let Some(dome) = &spec.dome {
        key = Key::root("pane").at("dome");
        cure = "check the radius and its unit; deep double curvature needs a general shell program".into();
        let radii = match &dome.radius.0[..] {
            [both] => [both, both],
            pair => read.pair(pair, &key.at("radius"))?,
        };
        for (own, radius) in form.radii.iter_mut().zip(radii) {
            *own = Some(bend::radius(radius, &key.at("radius"), read)?);
        }
    }
    let slope = form.greatest_slope();
    if slope > MAX_SLOPE {
        let cause = format!(
            "the curvature is too deep for shallow-shell theory: the slope reaches {slope:.2}, and the limit is {MAX_SLOPE}"
        );
        return Err(key.fault(cause, cure));
    }
    if slope > SHALLOW_SLOPE * 1.01 {
        read.warn(Code::DeepCurve.warning(format!(
            "The unloaded pane slopes by up to {slope:.2}. Beyond {SHALLOW_SLOPE}, shallow-shell theory adds an error \
             of the order of the slope squared, which the stated errors leave out."
        )));
    }
    Ok(form)
}

/// How a shallow curve is written as a bend.
fn as_bend(CurveSpec { radius, axis }: &CurveSpec, pane: &PaneSpec) -> String {
    let name = if *axis == Axis::X { "x" } else { "y" };
    let sides = pane.rectangle.as_ref().and_then(|own| own.width.as_ref().zip(own.height.as_ref()));
    let outline = match (sides, axis) {
        (Some((width, height)), Axis::X) => format!("rectangle = {{ width = {width}, chord = {height} }}"),
        (Some((width, height)), Axis::Y) => format!("rectangle = {{ chord = {width}, height = {height} }}"),
        (None, _) => "the outline of the flat glass in place of its plan".into(),
    };
    format!(
        "in place of `curve`, write bend = {{ radius = {radius}, axis = \"{name}\" }}, with {outline}; places in the job \
         are then measured along the glass"
    )
}
