//! Where glass must be laminated or tempered, and where it must stand with a ply broken (5.2, 6.4.1).

use std::ops::Range;
use std::sync::Arc;

use crate::design::brief::Input;
use crate::design::combinations::Loads;
use crate::design::findings::Findings;
use crate::design::loads::Term;
use crate::design::shape::rise;
use crate::design::sides::is_drawn_sloping;
use crate::model::{Action, Glass, LoadType};
use crate::spec::Purpose;

/// 5.2.1 (3): the area in mm² and the height in mm from which tempered glass must be laminated.
const LARGE: f64 = 2.5e6;
const HIGH: f64 = 5000.0;

/// Whether a long-term load other than its own weight and the air acts on the glass, leaving aside those of type `but`.
fn bears_lasting_load(loads: &Loads, but: Option<LoadType>) -> bool {
    loads.all().any(|(load_type, load, term)| {
        let is_air = matches!(load.action, Action::Climate { .. }) && load.duration.is_none();
        term == Term::Long && !matches!(load.action, Action::SelfWeight) && !is_air && Some(load_type) != but
    })
}

/// Whether the glass resists long-term load, as 5.2.1 (1) and 7.1 mean it.
pub(super) fn is_loaded_for_long(findings: &Findings<'_>, loads: &Loads) -> bool {
    let purpose = findings.brief.purpose;
    findings.model.pane.is_sloped()
        || purpose.is_lying()
        || matches!(purpose, Purpose::Beam | Purpose::Column)
        || (purpose == Purpose::Fin && is_drawn_sloping(&findings.model.pane))
        || bears_lasting_load(loads, None)
}

pub(super) fn check(findings: &mut Findings<'_>, loads: &Loads) {
    let model = Arc::clone(&findings.model);
    let tempered =
        |lite: &Range<usize>| model.makeup.plies[lite.clone()].iter().all(|ply| ply.glass == Glass::Tempered);
    let lites = model.makeup.lites();
    laminated(findings, loads, &lites);
    if findings.owes("safety-glass") {
        let is_safe = lites.iter().all(|lite| lite.len() > 1 || tempered(lite));
        findings.rule("safety-glass", is_safe, "every lite must be tempered or laminated");
    }
    let is_large_ply = tempered(&lites[0]) && lites[0].len() == 1 && model.pane.outline.area() > LARGE;
    let may_be_facade = model.pane.gravity().0 > 0.5 || findings.brief.gives("height");
    if is_large_ply && may_be_facade && findings.brief.purpose == Purpose::Roof && findings.brief.spec.purpose.is_none()
    {
        findings
            .missing("stated-use", "a sloped façade has rules that a roof has not; add use = \"facade\" or \"roof\"");
    }
    if findings.owes("tall-tempered") {
        if is_large_ply {
            tall_tempered(findings);
        } else {
            findings.rule("tall-tempered", true, "the outer lite is no single tempered ply of over 2.5 m²");
        }
    }
}

fn laminated(findings: &mut Findings<'_>, loads: &Loads, lites: &[Range<usize>]) {
    let is_balustrade = findings.brief.purpose == Purpose::Balustrade || findings.is("free-standing");
    let is_walked_on = findings.is("floor") || findings.brief.spec.accessible == Some(true);
    findings.take_keys("laminated", &["accessible"]);
    let lower = &lites[if findings.model.pane.flattest_tilt() > 90.0 { 0 } else { lites.len() - 1 }];
    // Under weight and snow alone, the lower lite of a unit keeps the upper one from falling.
    let only_lower = !is_balustrade && !is_walked_on && !bears_lasting_load(loads, Some(LoadType::Snow));
    let is_needed = is_balustrade || is_loaded_for_long(findings, loads);
    let may_be_balustrade = findings.brief.purpose == Purpose::Barrier && findings.brief.spec.purpose.is_none();
    if may_be_balustrade && !is_balustrade && lites.iter().any(|lite| lite.len() == 1) {
        let reason =
            "a balustrade must be laminated; add use = \"balustrade\", or \"barrier\" for a façade that guards a drop";
        findings.missing("stated-use", reason);
    }
    let (holds, detail) = match lites {
        _ if !is_needed => (true, "it is not needed: no load is long-term"),
        [only] => (only.len() > 1, "balustrades, and glass under long-term load, must be laminated"),
        _ if only_lower => (lower.len() > 1, "the lower lite of a sloped unit must be laminated"),
        _ => (
            lites.iter().all(|lite| lite.len() > 1),
            "every lite must be laminated in a balustrade, a walking surface, or a unit under long-term load",
        ),
    };
    findings.rule("laminated", holds, detail);
}

fn tall_tempered(findings: &mut Findings<'_>) {
    // A fin stands on end, however it is drawn.
    let (pane, units) = (&findings.model.pane, findings.units());
    let own = if findings.is("fin") { pane.outline.bounds().size().max() } else { rise(pane) };
    let top = match findings.brief.get(Input::Height) {
        // No pane's top is lower than the pane is tall, so a lesser height is that of its foot.
        Some(height) if height < own - 1.0 => height + own,
        Some(height) => height,
        None if own >= HIGH => own,
        None => {
            findings.missing("tall-tempered", "add `design.height`: of the pane's top above the lower floor beside it");
            return;
        }
    };
    let detail =
        format!("its top is {} up; from 5 m, tempered glass of over 2.5 m² must be laminated", units.length(top));
    findings.rule("tall-tempered", top < HIGH, &detail);
}

/// The rule by which the pane must stand with a ply broken, if there is one.
pub(super) fn redundancy(findings: &mut Findings<'_>, loads: &Loads) -> Option<&'static str> {
    let spec = &findings.brief.spec;
    if findings.owes("broken-ply") {
        if findings.brief.purpose != Purpose::Canopy || spec.accessible != Some(false) || loads.has(LoadType::Imposed) {
            if findings.brief.purpose == Purpose::Canopy && spec.accessible != Some(true) {
                findings.assume("A canopy is taken as accessible unless `accessible = false` and no load is imposed.");
            }
            return Some("broken-ply");
        }
        findings.note("broken-ply", "it is not asked of a canopy that is not accessible");
    }
    if !findings.is("guard") {
        return None;
    }
    findings.take_keys("barrier-broken", &["crowd", "top_rail"]);
    if !findings.is("free-standing") {
        // The rule is for free-standing glass, but an engineer who describes a crowd barrier with no rail is held to it.
        return (spec.crowd == Some(true) && spec.top_rail == Some(false)).then_some("barrier-broken");
    }
    if spec.crowd.is_none() {
        findings.assume("The balustrade is taken as a crowd barrier. Give `crowd` if it is not.");
    }
    if spec.crowd == Some(false) || spec.top_rail == Some(true) {
        findings.note("barrier-broken", "it is asked only of a crowd barrier with no top rail");
        return None;
    }
    if spec.top_rail.is_none() {
        findings.assume("The balustrade is taken to have no top rail. Give `top_rail` if it has one.");
    }
    Some("barrier-broken")
}
