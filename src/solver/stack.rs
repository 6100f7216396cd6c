//! The make-up as it stands in one load case: the lites that are whole, and the gas between them.

use std::ops::Range;

use super::stage::Stage;
use crate::element::Section;
use crate::index::{LiteId, PerLite, PlyId};
use crate::model::{Air, Face, Fixing, Grip, Joint, Model, Support};
use crate::scalar::Ramp;
use crate::solid::{Cone, Disc, Head};

const ABSOLUTE_ZERO: f64 = -273.15;
/// J/(mol K).
const GAS_CONSTANT: f64 = 8.314_46;

#[derive(Clone, Debug)]
pub(crate) struct Lite {
    pub section: Section,
    /// The plies of the section.
    pub plies: Vec<PlyId>,
    /// Where its fields start among those of all lites.
    pub first_field: usize,
    /// For each unit of area. Broken glass still weighs on the nearest lite.
    pub mass: f64,
}

/// The gas between lite `i` and lite `i + 1`.
#[derive(Clone, Debug)]
pub(crate) struct Cavity {
    /// The joints of the make-up that it fills: more than one where a broken lite has let them mix.
    pub joints: Vec<usize>,
    pub gap: f64,
    /// For each unit of area.
    pub mass: f64,
    pub heat_ratio: f64,
    sealed: Air,
    /// The rises since sealing: in the temperature of the gas, and in the pressure of the air around the unit.
    warming: Ramp,
    air_rise: Ramp,
}

impl Cavity {
    /// The pressure of the air around the unit.
    pub fn air_pressure(&self, load: f64) -> f64 {
        self.sealed.pressure + self.air_rise.at(load)
    }

    /// The ideal gas law: the volume of the gas over its volume at sealing.
    pub fn expansion(&self, overpressure: f64, load: f64) -> f64 {
        let warming = self.warming.at(load) / (self.sealed.temperature - ABSOLUTE_ZERO);
        (1.0 + warming) * self.sealed.pressure / (self.air_pressure(load) + overpressure)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Stack {
    pub lites: PerLite<Lite>,
    pub cavities: Vec<Cavity>,
    pub field_count: usize,
    pub is_bent: bool,
}

impl Stack {
    pub fn new(model: &Model, stage: &Stage) -> Self {
        Self::with_moduli(model, stage, &stage.shear_moduli)
    }

    pub fn with_moduli(model: &Model, stage: &Stage, shear_moduli: &[f64]) -> Self {
        let (makeup, case) = (&model.makeup, &stage.case);
        let mut stack =
            Self { lites: PerLite::new(), cavities: Vec::new(), field_count: 0, is_bent: model.pane.form.is_bent() };
        for range in makeup.lites() {
            let plies: Vec<_> = range.filter(|&ply| !case.broken.contains(&PlyId(ply))).collect();
            if plies.is_empty() {
                continue;
            }
            // No shear is trusted to pass through a broken ply.
            let bond = |pair: &[usize]| {
                (if pair[1] == pair[0] + 1 { shear_moduli[pair[0]] } else { 0.0 }, makeup.joints[pair[0]].thickness())
            };
            let bonds: Vec<_> = plies.windows(2).map(bond).collect();
            if let Some(before) = stack.lites.last() {
                stack.cavities.extend(cavity(model, stage, before.plies[0].0..plies[0]));
            }
            let thicknesses = plies.iter().map(|&ply| makeup.plies[ply].thickness).collect();
            let depths = plies.iter().map(|&ply| makeup.depth(ply) - makeup.thickness() / 2.0).collect();
            let section = Section::new(&model.material, thicknesses, depths, bonds);
            let first_field = stack.field_count;
            stack.field_count += section.field_count();
            stack.lites.push(Lite { section, plies: plies.into_iter().map(PlyId).collect(), first_field, mass: 0.0 });
        }
        for range in makeup.lites() {
            let distance = |lite: &&mut Lite| {
                if range.contains(&lite.plies[0].0) { 0 } else { lite.plies[0].0.abs_diff(range.start) }
            };
            if let Some(lite) = stack.lites.iter_mut().min_by_key(distance) {
                lite.mass += range.clone().map(|ply| makeup.mass(ply, &model.material)).sum::<f64>();
            }
        }
        stack
    }

    /// The lite that has this face of the make-up.
    pub fn lite_on(&self, face: Face) -> LiteId {
        LiteId(if face == Face::Outer { 0 } else { self.lites.len() - 1 })
    }

    /// What bears on a lite, of a fixing that has a hole.
    ///
    /// In a unit a stiff boss grips each lite between pads. They share the bedding as the lites share the load, and so
    /// turn together. The boss lets the lites shear past each other, and so it does plies that have no bond. A cone whose ply is broken acts as a disc on the next.
    pub fn head(&self, support: &Support, lite: LiteId) -> Option<Head> {
        let (fixing, own) = (support.fixing().filter(|fixing| fixing.hole.is_some())?, &self.lites[lite]);
        let stiffness: f64 = self.lites.iter().map(|lite| lite.section.loose_stiffness()).sum();
        let bedding = fixing.bedding * own.section.loose_stiffness() / stiffness;
        let disc = (fixing.grip == Grip::BothFaces).then_some(Disc { radius: fixing.region.size.x / 2.0, bedding });
        let (outer, cone) = match fixing.countersink.filter(|_| lite == LiteId::OUTER) {
            Some(sunk) if own.plies[0] == PlyId(0) => {
                (None, Some(Cone { radius: sunk.diameter / 2.0, depth: sunk.depth, bedding: fixing.bush }))
            }
            Some(sunk) => (Some(Disc { radius: sunk.diameter / 2.0, bedding }), None),
            None => (disc, None),
        };
        let levers = own.section.levers.iter().map(|lever| lever - self.stand_off(fixing)).collect();
        Some(Head { discs: [outer, disc], cone, bush: support.held.then_some(fixing.bush), levers })
    }

    /// How far behind the centroid of the glass that carries load a fixing's head is carried.
    pub fn stand_off(&self, fixing: &Fixing) -> f64 {
        let plies = self.lites.iter().flat_map(|lite| lite.section.depths.iter().zip(&lite.section.thicknesses));
        let centroid = plies.map(|(depth, thickness)| depth * thickness).sum::<f64>() / self.thickness();
        if fixing.stand_off > 0.0 { fixing.stand_off - centroid } else { 0.0 }
    }

    /// The thickness of all the glass that carries load.
    pub fn thickness(&self) -> f64 {
        self.lites.iter().flat_map(|lite| &lite.section.thicknesses).sum()
    }
}

/// The cavities among `joints` as one body of gas.
fn cavity(model: &Model, stage: &Stage, joints: Range<usize>) -> Option<Cavity> {
    let one = |joint: usize| match model.makeup.joints[joint] {
        Joint::Cavity { gap, sealed, gas } => Some(Cavity {
            // The ideal gas law, from MPa and kg/m³ to t/mm³.
            mass: gap * 1e-6 * sealed.pressure * gas.molar_mass()
                / (GAS_CONSTANT * (sealed.temperature - ABSOLUTE_ZERO)),
            heat_ratio: gas.heat_ratio(),
            joints: vec![joint],
            gap,
            sealed,
            warming: stage.ramp(|case| case.climate(sealed).temperature - sealed.temperature),
            air_rise: stage.ramp(|case| case.climate(sealed).pressure - sealed.pressure),
        }),
        Joint::Interlayer { .. } => None,
    };
    joints.filter_map(one).reduce(|a, b| {
        let share = b.gap / (a.gap + b.gap);
        let mix = |a: Air, b: Air| Air {
            temperature: a.temperature + share * (b.temperature - a.temperature),
            pressure: a.pressure + share * (b.pressure - a.pressure),
        };
        Cavity {
            joints: [a.joints, b.joints].concat(),
            gap: a.gap + b.gap,
            mass: a.mass + b.mass,
            heat_ratio: a.heat_ratio + share * (b.heat_ratio - a.heat_ratio),
            sealed: mix(a.sealed, b.sealed),
            warming: a.warming.lerp(b.warming, share),
            air_rise: a.air_rise.lerp(b.air_rise, share),
        }
    })
}
