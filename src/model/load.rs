//! The named loads.

use super::air::air;
use super::makeup::{Joint, Makeup};
use super::movement::{self, Movement};
use super::pane::{Pane, SNAP};
use super::read::{Reader, given, needed, one_of, only};
use super::stretch::Stretch;
use super::support::Support;
use crate::error::{Fault, Key};
use crate::geometry::{Curve, Point, Region};
use crate::spec::{Face, InPlaneSpec, LineLoadSpec, LoadSpec, LoadType, PatchSpec, Values, VaryingSpec};
use crate::units::{DAY, MONTH, Measure};
use crate::warning::Code;

/// The duration of a gust, and of any load of which nothing is known, s.
pub(super) const BRIEF: f64 = 3.0;
/// The name of the load that a cold bend brings.
const COLD_BENDING: &str = "cold bending";

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Load {
    pub name: String,
    pub action: Action,
    /// The face of the make-up that a positive load pushes on.
    pub face: Face,
    pub duration: Option<f64>,
    pub stated_type: Option<LoadType>,
    /// In a case, the modulus of each joint under this load, where that is not the case's own.
    pub shear_moduli: Option<Vec<f64>>,
}

impl Load {
    pub fn new(name: &str, action: Action) -> Self {
        Self { name: name.into(), action, face: Face::Outer, duration: None, stated_type: None, shear_moduli: None }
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
    /// Whether it is a pressure that stays square to the glass.
    pub fn is_fluid(&self) -> bool {
        matches!(self, Self::Pressure(_) | Self::Varying { .. })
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
            only(given!(spec; face), &[], "this kind of load", &key)?;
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
        loads.push(Load {
            name,
            action,
            face: spec.face.unwrap_or(Face::Outer),
            duration,
            stated_type: spec.load_type,
            shear_moduli: None,
        });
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
