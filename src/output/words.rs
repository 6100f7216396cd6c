//! The parts of a model and of a result in words, in the job's units.

use crate::model::{
    Action, Face, Figure, Fixing, Grip, Hold, Joint, Load, Model, Polymer, Slot, Support, SupportKind, Surface, Track,
    nominal,
};
use crate::results::record::CaseResult;
use crate::results::verdict::Check;
use crate::units::{Measure, Units, duration_text, figures};

/// An estimated error, rounded up.
pub(super) fn error_text(error: f64) -> String {
    let step = if error < 0.001 { 100.0 } else { 10.0 };
    format!("± {} %", (100.0 * error * step).ceil() / step)
}

pub(super) fn pane_text(model: &Model) -> String {
    let (pane, units) = (&model.pane, model.units);
    let size = pane.outline.bounds().size();
    let number = |length: f64| figures(units.number(length, Measure::Length), 4);
    let outline = match pane.figure {
        Figure::Rectangle => format!("rectangle {} × {}", number(size.x), units.length(size.y)),
        Figure::Trapezoid => format!(
            "trapezoid {}/{} × {}",
            number(pane.edges[0].length()),
            number(pane.edges[2].length()),
            units.length(size.y)
        ),
        Figure::Circle => format!("circle {} across", units.length(size.x)),
        Figure::Polygon => format!("{} edges within {} × {}", pane.edges.len(), number(size.x), units.length(size.y)),
    };
    let holes = match pane.holes.len() {
        0 => String::new(),
        1 => ", 1 hole".into(),
        count => format!(", {count} holes"),
    };
    format!(
        "{outline}{holes}{}, {}",
        shape_text(model).map_or(String::new(), |shape| format!(", {shape}")),
        units.show(pane.area(), Measure::Area)
    )
}

/// The shape out of the plane, unless the pane is flat.
pub(super) fn shape_text(model: &Model) -> Option<String> {
    let (pane, form) = (&model.pane, &model.pane.form);
    let Some(bend) = form.bend else {
        let double = form.radii[0].zip(form.radii[1]).map(|(x, y)| if x * y > 0.0 { "domed" } else { "saddle-shaped" });
        return (!form.is_flat()).then(|| double.unwrap_or("curved").into());
    };
    let (radius, axis) = (bend.radius(pane.centroid()), bend.generator(pane.centroid()));
    let along = match axis.iter().position(|part| part.abs() < 1e-9) {
        Some(across) => ["along y", "along x"][across].into(),
        None => format!("at {}° to x", figures(axis.y.atan2(axis.x).to_degrees(), 4)),
    };
    Some(format!(
        "{} through {}° to a {} {} of radius {}{}",
        if form.is_cold { "cold bent" } else { "bent" },
        figures(bend.sweep(&pane.outline).to_degrees(), 3),
        if radius > 0.0 { "convex" } else { "concave" },
        if bend.is_cone() { "cone" } else { "cylinder" },
        model.units.length(radius.abs()),
        if bend.is_cone() { " at its middle".into() } else { format!(", straight {along}") },
    ))
}

pub(super) fn makeup_text(model: &Model) -> String {
    let mut text = String::new();
    for (i, ply) in model.makeup.plies.iter().enumerate() {
        text += &format!("{} {}", model.units.length(ply.thickness), ply.glass.name());
        text +=
            &if ply.surface == Surface::Clear { String::new() } else { format!(", {:?}", ply.surface).to_lowercase() };
        text += &ply.nominal.map_or(String::new(), |size| format!(" (nominal {})", nominal::text(size, model.units)));
        if let Some(joint) = model.makeup.joints.get(i) {
            let name = match joint {
                Joint::Interlayer { polymer: Polymer::Pvb, .. } => "PVB",
                Joint::Interlayer { polymer: Polymer::Ionoplast, .. } => "ionoplast",
                Joint::Interlayer { polymer: Polymer::StiffPvb, .. } => "stiff PVB",
                Joint::Cavity { .. } => "cavity",
            };
            text += &format!(" / {} {name} / ", model.units.length(joint.thickness()));
        }
    }
    text
}

fn fixing_text(fixing: &Fixing, support: &Support, units: Units) -> String {
    let (size, bedding) = (fixing.region.size, |value: f64| units.show(value, Measure::Bedding));
    let plate = match fixing.region.round {
        true => units.length(size.x),
        false => format!("{} × {}", figures(units.number(size.x, Measure::Length), 4), units.length(size.y)),
    };
    let what = match (fixing.grip, fixing.hole) {
        (Grip::Bore, _) => format!("bolt in a hole of {plate}"),
        (Grip::OneFace, _) => format!("pad of {plate} at {}", bedding(fixing.bedding)),
        (Grip::BothFaces, None) => format!("plates of {plate} at {}", bedding(fixing.bedding)),
        (Grip::BothFaces, Some(_)) => format!("disc of {plate} at {}", bedding(fixing.bedding)),
    };
    let parts = [
        Some(what),
        fixing.countersink.map(|own| format!("countersunk to {}", units.length(own.diameter))),
        (support.bearing.is_none() && support.has_contact()).then(|| format!("bush {}", bedding(fixing.bush))),
        (fixing.grip != Grip::Bore).then(|| format!("{} head", if fixing.ball { "ball" } else { "rigid" })),
        (fixing.stand_off > 0.0).then(|| "stand-off".into()),
        fixing.spring.map(|spring| format!("spring {}", units.show(spring, Measure::ForcePerLength))),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// The stress at the most stressed hole of a fixing.
pub(super) fn worst_hole(case: &CaseResult, units: Units) -> Option<String> {
    let hole = case.fixings.iter().reduce(|a, b| if b.max > 1.001 * a.max { b } else { a })?;
    let stress = |value: f64| units.show(value, Measure::Stress);
    let pressures = [("under a disc", hole.disc_pressure), ("on the bush", hole.bush_pressure)];
    let pressing =
        pressures.into_iter().filter_map(|(place, value)| Some((place, value.filter(|&p| p > 1e-3 * hole.max)?)));
    Some(format!(
        "{}: {} {} by {}{}",
        hole.name,
        stress(hole.max),
        error_text(hole.error),
        if hole.solid { "a 3D solid" } else { "plate theory" },
        pressing.map(|(place, pressure)| format!("; {} {place}", stress(pressure))).collect::<String>()
    ))
}

pub(super) fn support_text(support: &Support, units: Units) -> String {
    let elastic = |stiffness| format!("elastic, {}", units.show(stiffness, Measure::LineStiffness));
    let kind = match &support.kind {
        SupportKind::Edge(edge) => match edge.hold {
            Hold::Simple => "simple edge".into(),
            Hold::Clamped => "clamped edge".into(),
            Hold::Elastic(stiffness) => elastic(stiffness),
            Hold::Beam(rigidity) => format!("edge beam, EI = {}", units.show(rigidity, Measure::BendingStiffness)),
        },
        SupportKind::Line { stiffness, .. } => format!("line, {}", stiffness.map_or("rigid".into(), elastic)),
        SupportKind::Block(block) => {
            return format!("setting block at {}", units.show(block.bedding, Measure::Bedding));
        }
        SupportKind::Fixing(fixing) => fixing_text(fixing, support, units),
    };
    let in_plane = match (support.edge_slot(), &support.held_axes().collect::<Vec<_>>()[..]) {
        (Some(Slot::Axis(0)), _) | (_, [0]) => "held along x",
        (Some(Slot::Axis(_)), _) | (_, [1]) => "held along y",
        (Some(Slot::Across), _) => "held against spreading",
        _ if support.held => "held in plane",
        _ => "free to slide",
    };
    format!("{kind}, {in_plane}{}", if support.bearing.is_some() { ", can lift off" } else { "" })
}

pub(super) fn load_text(load: &Load, units: Units) -> String {
    let (pressure, line) =
        (|value| units.show(value, Measure::Pressure), |value| units.show(value, Measure::ForcePerLength));
    let text = match &load.action {
        Action::Pressure(value) => format!("uniform, {}", pressure(*value)),
        Action::Varying { pressure: [start, end], .. } => {
            format!("varying from {} to {}", pressure(*start), pressure(*end))
        }
        Action::Line { track, force } => {
            format!("{} along {}", line(*force), if matches!(track, Track::Edges(_)) { "an edge" } else { "a line" })
        }
        Action::Patch { region, force } => {
            format!("{} at {}", units.show(*force, Measure::Force), units.place(region.centre))
        }
        Action::InPlane { normal, shear, .. } => {
            format!(
                "in plane; normal {} to {}, shear {} to {}",
                line(normal[0]),
                line(normal[1]),
                line(shear[0]),
                line(shear[1])
            )
        }
        Action::Climate { temperature, pressure: air } => {
            let parts = [
                temperature.map(|t| format!("gas at {}", units.show(t, Measure::Temperature))),
                air.map(|p| format!("air at {}", pressure(p))),
            ];
            parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
        }
        Action::SelfWeight => "self weight".into(),
        Action::Thermal { difference, border } => {
            format!(
                "{} warmer than a border of {}",
                units.show(*difference, Measure::TemperatureDifference),
                units.length(*border)
            )
        }
        Action::ColdBend => "flat glass is pressed to the bend".into(),
        Action::Movement(movement) => format!("a support moves by {}", units.length(movement.by)),
    };
    let text = if load.is_vertical { text + ", straight down" } else { text };
    if load.face == Face::Inner { text + ", on the inner face" } else { text }
}

/// A utilisation, rounded up so that a failure never reads as 1.00.
pub(super) fn utilisation_text(utilisation: Option<f64>) -> String {
    utilisation.map_or(String::new(), |value| format!("{:.2}", (100.0 * value - 1e-7).ceil() / 100.0 + 0.0))
}

/// The demand, capacity and utilisation of a check.
pub(super) fn check_numbers(check: &Check, units: Units) -> [String; 3] {
    let [demand, capacity] = [check.demand, check.capacity]
        .map(|value| value.map_or(String::new(), |value| units.restate(value, &check.unit)));
    [demand, capacity, utilisation_text(check.utilisation)]
}

pub(super) fn breakage_text(breakage: &crate::results::record::Breakage) -> String {
    let probability = if breakage.probability < 1e-6 {
        "below 1e-6".into()
    } else {
        format!("{} {}", figures(breakage.probability, 3), error_text(breakage.error.max(1e-5)))
    };
    let shortest = duration_text(breakage.duration);
    match breakage.longest_duration {
        Some(longest) => format!("probability {probability}, for loads of {shortest} to {}", duration_text(longest)),
        None => format!("probability {probability}, for a load of {shortest}"),
    }
}

/// The characters beside a label, beyond which its text wraps.
const ROW_WIDTH: usize = 104;

/// A labelled line of a summary.
pub(super) fn row(label: &str, text: &str) -> String {
    let (mut lines, mut width) = (format!("  {label:<13}"), 0);
    for word in text.split(' ') {
        let length = 1 + word.chars().count();
        if width > 0 && width + length > ROW_WIDTH {
            (lines, width) = (format!("{lines}\n{:15}", ""), 0);
        }
        (lines, width) = (lines + " " + word, width + length);
    }
    lines + "\n"
}
