//! Reads the loads of a job.

use super::air::air;
use super::load::{Action, Load, Track};
use super::makeup::{Joint, Makeup};
use super::movement;
use super::pane::{Pane, SNAP};
use super::read::{Reader, given, needed, one_of, only};
use super::support::Support;
use crate::error::{Fault, Key};
use crate::geometry::{Curve, Region};
use crate::spec::{Face, InPlaneSpec, LineLoadSpec, LoadSpec, LoadType, PatchSpec, Values, VaryingSpec};
use crate::units::Measure;
use crate::warning::Code;

/// The name of the load that a cold bend brings.
const COLD_BENDING: &str = "cold bending";

pub(super) fn build(
    specs: &[LoadSpec],
    pane: &Pane,
    makeup: &Makeup,
    supports: &[Support],
    read: &mut Reader,
) -> Result<Vec<Load>, Fault> {
    let mut loads: Vec<Load> = Vec::new();
    for (i, spec) in specs.iter().enumerate() {
        let key = Key::root("loads").at(i);
        let name = spec.name.clone().unwrap_or_else(|| format!("load {}", i + 1));
        if loads.iter().any(|load| crate::spelling::same_name(&load.name, &name)) {
            return Err(key.at("name").fault(format!("two loads are named \"{name}\""), "rename one"));
        }
        let action = action(spec, pane, makeup, supports, &key, read)?;
        if !matches!(action, Action::Pressure(_) | Action::Varying { .. } | Action::Line { .. } | Action::Patch { .. })
        {
            only(given!(spec; face, vertical), &[], "this kind of load", &key)?;
        }
        if matches!(&action, Action::Patch { region, .. } if region.size.max() < 2.0 * makeup.thickest_ply()) {
            read.warn(Code::SmallPatch.warning(format!(
                "Load \"{name}\" acts on a patch less than two plies wide. Plate theory does not give the contact \
                 stress under it."
            )));
        }
        if spec.self_weight == Some(false) {
            read.warn(
                Code::UnusedInput.warning(format!("Load \"{name}\" has self_weight = false, and is no load at all.")),
            );
        }
        let duration =
            spec.duration.as_ref().map(|q| read.positive(q, Measure::Duration, &key.at("duration"))).transpose()?;
        let face = spec.face.unwrap_or(Face::Outer);
        let load = Load { face, duration, stated_type: spec.load_type, ..Load::new(&name, action) };
        loads.push(Load { is_vertical: falls(&load, spec.vertical, pane, &key.at("vertical"), read)?, ..load });
    }
    if pane.form.is_cold {
        if let Some(i) = loads.iter().position(|load| crate::spelling::same_name(&load.name, COLD_BENDING)) {
            let cause = format!("\"{COLD_BENDING}\" is the name of the load that a `cold` bend brings");
            return Err(Key::root("loads").at(i).at("name").fault(cause, "rename this one"));
        }
        loads.push(Load::new(COLD_BENDING, Action::ColdBend));
    }
    Ok(loads)
}

/// Whether a load acts straight down: as the job states, or else as is usual.
fn falls(load: &Load, stated: Option<bool>, pane: &Pane, key: &Key, read: &mut Reader) -> Result<bool, Fault> {
    let (name, is_usual) = (&load.name, load.usually_falls(pane));
    if !pane.form.is_bent() {
        let cure = "remove it, and give the load across the pane";
        return stated.map_or(Ok(false), |_| Err(key.fault("`vertical` is only for a pane with a `bend`", cure)));
    }
    match stated {
        Some(true) if pane.flattest_tilt() == 90.0 => Err(key
            .fault(format!("load \"{name}\" is vertical, but so is the glass"), "check `tilt`, which is 0 for a roof")),
        Some(stated) => Ok(stated),
        None if load.push().is_none() || !(pane.is_sloped() || load.load_type() == Some(LoadType::Snow)) => Ok(false),
        None if load.may_fall() && !is_usual => Err(key.fault(
            format!("on glass so steep, load \"{name}\" could act straight down or along the normal"),
            "say which, with vertical = true or false",
        )),
        None => {
            let (way, other) = if is_usual { ("straight down", false) } else { ("along the normal", true) };
            if load.stated_type.is_none() && load.load_type() != Some(LoadType::Wind) {
                read.warn(Code::AssumedLoad.warning(format!(
                    "Load \"{name}\" is taken to act {way}, which matters much on a bent roof. Give its `type`, or \
                     vertical = {other} if that is wrong."
                )));
            }
            Ok(is_usual)
        }
    }
}

fn action(
    spec: &LoadSpec,
    pane: &Pane,
    makeup: &Makeup,
    supports: &[Support],
    key: &Key,
    read: &mut Reader,
) -> Result<Action, Fault> {
    one_of(
        given!(spec; pressure, varying, line, patch, in_plane, climate, self_weight, thermal, movement),
        "the load",
        key,
    )?;
    if let Some(pressure) = &spec.pressure {
        Ok(Action::Pressure(read.pressure(pressure, &key.at("pressure"))?))
    } else if let Some(spec) = &spec.varying {
        varying(spec, pane, &key.at("varying"), read)
    } else if let Some(spec) = &spec.line {
        line(spec, pane, &key.at("line"), read)
    } else if let Some(spec) = &spec.patch {
        patch(spec, pane, &key.at("patch"), read)
    } else if let Some(spec) = &spec.in_plane {
        in_plane(spec, pane, &key.at("in_plane"), read)
    } else if let Some(spec) = &spec.climate {
        let key = key.at("climate");
        if !makeup.joints.iter().any(Joint::is_cavity) {
            return Err(key.fault(
                "a climate load acts on a cavity, and this pane has none",
                "remove the load, or add a `cavity` layer",
            ));
        }
        match air(spec, &key, read)? {
            (None, None) => Err(key.fault("the climate load is empty", "give `temperature`, `pressure` or `altitude`")),
            (temperature, pressure) => Ok(Action::Climate { temperature, pressure }),
        }
    } else if let Some(spec) = &spec.thermal {
        let key = key.at("thermal");
        let difference =
            read.ranged(&spec.difference, Measure::TemperatureDifference, [-300.0, 300.0], &key.at("difference"))?;
        let border =
            read.ranged(&spec.border, Measure::Length, [pane.span() / 500.0, pane.span() / 3.0], &key.at("border"))?;
        Ok(Action::Thermal { difference, border })
    } else if let Some(spec) = &spec.movement {
        movement::build(spec, pane, supports, &key.at("movement"), read).map(Action::Movement)
    } else if spec.self_weight == Some(true) {
        Ok(Action::SelfWeight)
    } else {
        Ok(Action::Pressure(0.0))
    }
}

fn varying(spec: &VaryingSpec, pane: &Pane, key: &Key, read: &Reader) -> Result<Action, Fault> {
    let axis = Curve::line(read.point(&spec.from, &key.at("from"))?, read.point(&spec.to, &key.at("to"))?);
    if axis.length() < 2.0 * SNAP {
        return Err(key
            .fault("`from` and `to` are the same point", "move them apart in the direction that the pressure varies"));
    }
    let points = pane.outline.curves().iter().flat_map(|c| c.extremes(axis.chord()));
    let (low, high) = points.map(|p| axis.nearest(p)).fold((1.0, 0.0), |(low, high), s| (s.min(low), s.max(high)));
    if (high - low) * axis.length() < SNAP {
        return Err(key.fault("the band between `from` and `to` is off the pane", "move it onto the glass"));
    }
    let key = key.at("pressure");
    let [start, end] = read.pair(&spec.pressure, &key)?;
    Ok(Action::Varying { axis, pressure: [read.pressure(start, &key)?, read.pressure(end, &key)?] })
}

fn line(spec: &LineLoadSpec, pane: &Pane, key: &Key, read: &Reader) -> Result<Action, Fault> {
    one_of(given!(spec; edge, from), "the place of the line load", key)?;
    let track = if let Some(edge) = &spec.edge {
        only(given!(spec; to), &["edge", "part", "force"], "a load on an edge", key)?;
        Track::Edges(pane.stretches(edge, spec.part.as_ref(), &key.at("edge"), read)?)
    } else {
        only(given!(spec; part), &["from", "to", "force"], "a load across the pane", key)?;
        let from = read.point(needed(&spec.from, "from", "[0, 1100]", key)?, &key.at("from"))?;
        let to = read.point(needed(&spec.to, "to", "[1500, 1100]", key)?, &key.at("to"))?;
        Track::Across(pane.line([from, to], "the line load", key, read.units)?)
    };
    Ok(Action::Line { track, force: read.any(&spec.force, Measure::ForcePerLength, &key.at("force"))? })
}

fn patch(spec: &PatchSpec, pane: &Pane, key: &Key, read: &Reader) -> Result<Action, Fault> {
    one_of(given!(spec; size, diameter), "the shape of the patch", key)?;
    let centre = read.point(&spec.at, &key.at("at"))?;
    let region = match &spec.size {
        Some(size) => Region::rectangle(centre, read.sizes(size, &key.at("size"))?),
        None => Region::disc(centre, read.size(needed(&spec.diameter, "diameter", "100", key)?, &key.at("diameter"))?),
    };
    pane.check_region(&region, "the patch load", key, read.units)?;
    Ok(Action::Patch { region, force: read.any(&spec.force, Measure::Force, &key.at("force"))? })
}

fn in_plane(spec: &InPlaneSpec, pane: &Pane, key: &Key, read: &Reader) -> Result<Action, Fault> {
    if spec.normal.is_none() && spec.shear.is_none() {
        return Err(key.fault("the in-plane load has no force", "give `normal`, `shear` or both"));
    }
    let ends = |values: &Option<Values>, key: Key| {
        let [start, end] = match values.as_ref().map(|v| &v.0[..]) {
            None => return Ok([0.0; 2]),
            Some([uniform]) => [uniform, uniform],
            Some(pair) => read.pair(pair, &key)?,
        };
        Ok([read.any(start, Measure::ForcePerLength, &key)?, read.any(end, Measure::ForcePerLength, &key)?])
    };
    Ok(Action::InPlane {
        stretches: pane.stretches(&spec.edges, spec.part.as_ref(), &key.at("edges"), read)?,
        normal: ends(&spec.normal, key.at("normal"))?,
        shear: ends(&spec.shear, key.at("shear"))?,
    })
}
