//! What each practice covers.

use super::{Practice, is_twin, tables};
use crate::design::Frame;
use crate::design::findings::n;
use crate::model::{Joint, Makeup, Model, Polymer, Surface};
use crate::units::Measure;

/// Whether the practice's charts hold every lite of a make-up.
pub(super) fn is_charted(practice: Practice, makeup: &Makeup) -> bool {
    makeup.lites().into_iter().map(|lite| makeup.part(lite)).all(|lite| {
        let least = if practice == Practice::Tower { 6.0 } else { 2.5 };
        let traded =
            lite.plies.iter().all(|ply| ply.thickness < 26.0 && (lite.plies.len() > 1 || ply.nominal != Some(2.7)));
        traded && tables::designation(&lite) >= least
    })
}

/// On three edges, E2461 divides the longer of the two parallel supported edges by the distance between them.
pub(super) fn aspect_ratio(frame: &Frame) -> f64 {
    let ([span, other], [bottom, _, top, _]) = (frame.spans(), frame.lengths);
    match frame.supported {
        [true, left, true, right] if left != right => bottom.max(top) / span,
        _ if frame.edge_count() == 3 => other / span,
        _ => frame.aspect(),
    }
}

/// Each limit with whether the pane keeps to it at this design load, and a remark.
pub(super) fn rules(
    model: &Model,
    practice: Practice,
    load: f64,
    probability: f64,
) -> Vec<(&'static str, bool, String)> {
    let (makeup, units, frame) = (&model.makeup, model.units, Frame::of(model));
    let (lites, mut rules) = (makeup.lites().len(), Vec::new());
    let mut rule = |name: &'static str, holds: bool, detail: &str| rules.push((name, holds, detail.to_owned()));
    match frame {
        Ok(frame) if practice == Practice::General && !frame.is_rectangle => {
            rule("Shape and supports", false, "E1300 covers rectangles only; E2461 covers trapezoids")
        }
        Ok(frame) if lites > 1 && frame.edge_count() < 4 => {
            rule("Shape and supports", false, "insulating units must be supported on four edges")
        }
        Ok(frame) => rule("Shape and supports", true, &format!("{} simple edges", frame.edge_count())),
        Err(reason) => rule("Shape and supports", false, reason),
    }
    let plain = makeup.plies.iter().all(|ply| ply.surface == Surface::Clear);
    rule(
        "No holes or treated surfaces",
        plain && model.pane.holes.is_empty(),
        "drilled, notched, wired, patterned, fritted, etched and sandblasted glass are not covered",
    );
    let plies = makeup
        .lites()
        .into_iter()
        .map(|lite| makeup.part(lite))
        .all(|lite| lite.plies.len() <= 2 && (practice == Practice::General || lite.is_symmetric()));
    let pvb = makeup.joints.iter().all(|joint| match *joint {
        Joint::Interlayer { polymer, shear_modulus, .. } => {
            polymer == Polymer::Pvb && shear_modulus.is_none_or(|given| given <= practice.pvb_modulus())
        }
        Joint::Cavity { .. } => true,
    });
    match practice {
        _ if lites > 2 => rule("Make-up", false, "triple units are not covered"),
        Practice::Tower if lites == 2 && !makeup.is_symmetric() => {
            rule("Make-up", false, "the two lites of a unit must be alike")
        }
        _ if !plies => rule("Make-up", false, "a laminate must be of two plies, and for E2461 of equal ones"),
        _ if !pvb => {
            rule("Make-up", false, &format!("the interlayer must be PVB with G at most {} MPa", practice.pvb_modulus()))
        }
        _ => rule(
            "Make-up",
            is_charted(practice, makeup),
            if practice == Practice::Tower { "lites from 6 mm, plies up to 25 mm" } else { "plies from 2.5 to 25 mm" },
        ),
    }
    if practice == Practice::General {
        rule("Probability up to 0.008", probability <= tables::E1300_PROBABILITY, &n(probability));
        return rules;
    }
    let load = if is_twin(practice, makeup) { 1.8 * load } else { load };
    rule("Design load up to 15 kPa", load <= 0.015, &units.show(load, Measure::Pressure));
    rule("Probability 0.001 or 0.004", [0.001, 0.004].contains(&probability), &n(probability));
    if let Ok(frame) = frame {
        rule("Aspect ratio up to 3", aspect_ratio(&frame) <= 3.0 + 1e-9, &n(aspect_ratio(&frame)));
        rule(
            "Area from 1.86 m²",
            frame.area() >= 1.858e6,
            &format!("{}, of the encompassing rectangle", units.show(frame.area(), Measure::Area)),
        );
    }
    rules
}
