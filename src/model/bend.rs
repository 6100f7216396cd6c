//! Reads `bend`, and holds it to the limits of the theory.

use std::f64::consts::TAU;

use super::makeup::Makeup;
use super::pane::{Pane, SNAP};
use super::read::{Reader, given, needed, one_of, only};
use crate::error::{Fault, Key};
use crate::geometry::{Bend, Point};
use crate::spec::{BendSpec, Quantity, RectangleSpec};
use crate::units::{Measure, figures};
use crate::warning::Code;

/// Stress is taken to vary linearly through a ply. In a curved bar that is wrong by a third of its thickness over its
/// radius (Winkler), which is 0.7 % at the first of these radii, in thicknesses, and 1.7 % at the least that is allowed.
const THICK_PLY: f64 = 50.0;
const THICKEST_PLY: f64 = 20.0;
/// The least radius, in thicknesses of the whole make-up.
const THICKEST_MAKEUP: f64 = 5.0;
/// A greater radius is no bend, mm.
const GREATEST_RADIUS: f64 = 1e12;
/// The range of a cone's half angle, in degrees.
const HALF_ANGLES: [f64; 2] = [0.01, 89.99];

fn key() -> Key {
    Key::root("pane").at("bend")
}

/// The radius of a curve, a dome or a bend, which may have either sign.
pub(super) fn radius(quantity: &Quantity, key: &Key, read: &Reader) -> Result<f64, Fault> {
    let radius = read.ranged(quantity, Measure::Length, [-GREATEST_RADIUS, GREATEST_RADIUS], key)?;
    if radius.abs() < 1.0 {
        let cause = format!("the radius is {}", read.units.length(radius));
        return Err(key.fault(cause, "check its unit; a flat pane has no radius, so leave the key out for one"));
    }
    Ok(radius)
}

/// The radius of a cylinder, and the direction in which it is straight.
fn cylinder(spec: &BendSpec, read: &Reader) -> Result<(f64, Point), Fault> {
    only(given!(spec; half_angle), &["radius", "axis", "cold"], "a cylinder", &key())?;
    let radius = radius(needed(&spec.radius, "radius", "3000", &key())?, &key().at("radius"), read)?;
    let (axis, key) =
        (needed(&spec.axis, "axis", "\"y\", if its upright edges are straight", &key())?, key().at("axis"));
    let along = match axis.word().to_lowercase().as_str() {
        "x" | "horizontal" => Point::x(),
        "y" | "vertical" => Point::y(),
        _ => {
            let cure = "write \"x\", \"y\", or an angle anticlockwise from x, in degrees";
            let angle = read.ranged(axis, Measure::Angle, [-360.0, 360.0], &key);
            let (sin, cos) = angle.map_err(|fault| key.fault(fault.cause, cure))?.to_radians().sin_cos();
            Point::new(cos, sin)
        }
    };
    Ok((radius, along))
}

fn cone(spec: &BendSpec, pane: &Pane, read: &Reader) -> Result<Bend, Fault> {
    only(given!(spec; axis), &["apex", "half_angle", "cold"], "a cone", &key())?;
    let apex = read.point(needed(&spec.apex, "apex", "[0, -12000]", &key())?, &key().at("apex"))?;
    if pane.outline.contains(apex) || pane.outline.nearest(apex).0 < SNAP || (pane.centroid() - apex).norm() < SNAP {
        let cure = "give the point of the flat plane, off the glass, at which the cone's straight lines meet";
        return Err(key().at("apex").fault(format!("the apex at {} is on the pane", read.units.place(apex)), cure));
    }
    let (given, key) = (needed(&spec.half_angle, "half_angle", "15", &key())?, key().at("half_angle"));
    let half_angle = read.any(given, Measure::Angle, &key)?;
    if !(HALF_ANGLES[0]..=HALF_ANGLES[1]).contains(&half_angle.abs()) {
        let cure = "give the angle between the glass and the cone's axis, negative if it is concave to the outside";
        return Err(key.fault(format!("the half angle is {given}, but a cone's lies between 0° and 90°"), cure));
    }
    Ok(Bend::cone(pane.centroid(), apex, half_angle.to_radians()))
}

pub(super) fn build(spec: &BendSpec, pane: &Pane, read: &mut Reader) -> Result<Bend, Fault> {
    one_of(given!(spec; radius, apex), "the bend", &key())?;
    let bend = match spec.radius {
        Some(_) => cylinder(spec, read).map(|(radius, axis)| Bend::cylinder(pane.centroid(), axis, radius))?,
        None => cone(spec, pane, read)?,
    };
    let eighths = |angle: f64| angle.abs() / (TAU / 8.0);
    let is_radians =
        |angle: &f64| (0.9..8.1).contains(&eighths(*angle)) && (eighths(*angle) - eighths(*angle).round()).abs() < 0.01;
    if let Some(angle) = spec.axis.as_ref().and_then(Quantity::bare).filter(is_radians) {
        read.warn(
            Code::DoubtfulInput.warning(format!("The bend's `axis` of {angle} is read as degrees, not as radians.")),
        );
    }
    let sweep = bend.sweep(&pane.outline);
    if sweep > TAU {
        let cause = format!("the pane turns through {}°, so it would lap over itself", figures(sweep.to_degrees(), 4));
        return Err(
            key().fault(cause, format!("check the bend; bare lengths are in {}", read.units.unit(Measure::Length).0))
        );
    }
    Ok(bend)
}

/// The width and the height of the flat glass. A chord stands for the one that runs round the bend.
pub(super) fn rectangle(spec: &RectangleSpec, bend: Option<&BendSpec>, read: &Reader) -> Result<Point, Fault> {
    let key = Key::root("pane").at("rectangle");
    let sides = [("width", &spec.width), ("height", &spec.height)];
    let side = |axis: usize| read.size(needed(sides[axis].1, sides[axis].0, "1200", &key)?, &key.at(sides[axis].0));
    let Some(chord) = &spec.chord else { return Ok(Point::new(side(0)?, side(1)?)) };
    let (key, cure) = (key.at("chord"), "add bend = { radius = 3000, axis = \"y\" }, or give `width` and `height`");
    let cylinder = bend.filter(|bend| bend.apex.is_none()).map(|bend| cylinder(bend, read)).transpose()?;
    let Some((radius, axis)) = cylinder.filter(|(_, axis)| axis.abs().min() < 1e-9) else {
        return Err(key.fault("only a rectangle that is bent to a cylinder about x or y has a chord", cure));
    };
    let (straight, chord) = (axis.iamax(), read.size(chord, &key)?);
    if let (name, Some(_)) = sides[1 - straight] {
        let cause = format!("the chord stands for the `{name}`, which runs round the bend, and both are given");
        return Err(key.fault(cause, "give the chord and the straight side, or check the bend's `axis`"));
    }
    if chord > 2.0 * radius.abs() * (1.0 + 1e-9) {
        let [chord, diameter] = [chord, 2.0 * radius.abs()].map(|length| read.units.length(length));
        return Err(key.fault(format!("the chord of {chord} is over the diameter of {diameter}"), "check the radius"));
    }
    let mut size = Point::repeat(2.0 * radius.abs() * (chord / (2.0 * radius.abs())).min(1.0).asin());
    size[straight] = side(straight)?;
    Ok(size)
}

/// Refuses glass that is too thick for its radius.
pub(super) fn check_thickness(pane: &Pane, makeup: &Makeup, read: &mut Reader) -> Result<(), Fault> {
    let Some(bend) = &pane.form.bend else { return Ok(()) };
    let radius = bend.least_radius(&pane.outline);
    let limits = [("a ply", makeup.thickest_ply(), THICKEST_PLY), ("the make-up", makeup.thickness(), THICKEST_MAKEUP)];
    if let Some((what, thickness, least)) = limits.into_iter().find(|(_, thickness, least)| radius < least * thickness)
    {
        let cause = format!(
            "the least radius, {}, is only {} times the thickness of {what}; shell theory needs {least}",
            read.units.length(radius),
            figures(radius / thickness, 3)
        );
        return Err(key().fault(cause, "check the bend and its unit; so tight a bend needs a solid model"));
    }
    if radius < THICK_PLY * makeup.thickest_ply() {
        read.warn(Code::ThickPlate.warning(format!(
            "The least radius is under {THICK_PLY} thicknesses of a ply. Bending stress may be up to {} % higher than shell \
             theory gives, which the stated errors leave out.",
            figures(100.0 * makeup.thickest_ply() / (3.0 * radius), 2)
        )));
    }
    Ok(())
}
