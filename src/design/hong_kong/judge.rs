//! The order of the checks, the code's scope, and the restraints that a pane is analysed under.

use std::sync::Arc;

use super::sharing::Sharing;
use super::{bolts, clips, composite, deflection, framing, holes, loading, member, safety, sealant, strength};
use crate::design::brief::{Brief, no_wind};
use crate::design::combinations::{self, Loads};
use crate::design::findings::Findings;
use crate::error::{Fault, Key};
use crate::model::{Model, Support, Surface};
use crate::spec::Purpose;

pub(super) fn judge(findings: &mut Findings<'_>) -> Result<(), Fault> {
    check_use(findings.brief)?;
    scope(findings);
    let loads = loading::read(findings)?;
    let composite = composite::degree(findings)?;
    safety::check(findings, &loads);
    holes::check(findings);
    bolts::check(findings);
    framing::check(findings);
    if findings.is("member") {
        sealant::on_member(findings, &loads);
        member::check(findings, &loads)?;
        bolts::check_analysed(findings);
        return Ok(());
    }
    if loads.all().next().is_none() {
        return Err(no_wind(", or add [[loads]]"));
    }
    clips::check(findings);
    let broken_rule = safety::redundancy(findings, &loads);
    for (index, (label, model)) in restraints(findings, &loads).into_iter().enumerate() {
        let mut sharing = Sharing::new(model, label, composite);
        sharing.explain(findings);
        strength::check(findings, &mut sharing, &loads);
        deflection::check(findings, &mut sharing, &loads);
        if let Some(rule) = broken_rule {
            strength::check_broken(findings, &mut sharing, &loads, rule);
        }
        if index == 0 {
            sealant::check(findings, &mut sharing, &loads);
        }
    }
    Ok(())
}

/// Refuses keys that show the glass to have another use, and so other rules, than it is judged for.
fn check_use(brief: &Brief) -> Result<(), Fault> {
    let guards = matches!(brief.purpose, Purpose::Balustrade | Purpose::Barrier);
    let keys = [
        ("fin", brief.purpose.is_member(), "fin"),
        ("crowd", guards, "balustrade"),
        ("top_rail", guards, "balustrade"),
        ("clamp", guards, "balustrade"),
        ("accessible", brief.purpose.is_lying(), "canopy"),
    ];
    keys.into_iter().find(|&(key, fits, _)| !fits && brief.gives(key)).map_or(Ok(()), |(key, _, example)| {
        let cure = format!("remove it, or give the use, as in use = \"{example}\"");
        Err(Key::root("design").at(key).fault(format!("`{key}` does not apply to glass of this `use`"), cure))
    })
}

/// Whether a shape is forced on plies whose bond resists that. Plain PVB lets the slight strain of a twist creep away.
fn is_forced_while_bonded(model: &Model) -> bool {
    let mut bonds = model.makeup.joints.iter().filter(|joint| !joint.is_cavity());
    model.loads.iter().any(|load| load.action.is_cold_bending())
        && bonds.any(|bond| model.pane.form.is_cold || !bond.is_pvb())
}

fn scope(findings: &mut Findings<'_>) {
    let (model, purpose) = (Arc::clone(&findings.model), findings.brief.purpose);
    let [least, greatest] = model.pane.tilts();
    let found = match purpose {
        Purpose::Column => Err("a column needs a performance-based design with tests"),
        Purpose::Fin | Purpose::Beam if findings.is("unit") => Err("the code has no fins or beams of insulating units"),
        Purpose::Fin | Purpose::Beam if findings.is("shell") => Err("the code has no fins or beams of bent glass"),
        _ if least < 75.0 && greatest > 105.0 => {
            Err("its rules for sloped glass are not for a pane that faces both up and down")
        }
        _ => Ok(purpose.name()),
    };
    findings.cover("use", found);
    findings.take_keys("use", &["use"]);
    if findings.brief.spec.purpose != Some(purpose) {
        findings.assume(match purpose {
            Purpose::Roof => "Sloping by over 15°, the glass is taken as a roof. Give `use` if it is not.",
            Purpose::Balustrade => {
                "A cantilever that people push on is taken as a balustrade. Give `use` if it is not."
            }
            Purpose::Barrier => "Since it has a barrier load, the glass is taken to guard a drop.",
            _ => "The glass is taken as a façade that guards no drop. Give `use` if it is not.",
        });
    }
    let found = match &model.makeup.plies {
        plies if plies.iter().any(|ply| ply.nominal.is_none()) => Err("Table 5.1 runs from 6 to 25 mm"),
        plies if plies.iter().any(|ply| ply.surface == Surface::Wired) => {
            Err("Table 4.5 has no factor for wired glass")
        }
        _ if is_forced_while_bonded(&model) => {
            Err("5.3.3 takes the plies as loose, which understates the stress of cold bending in this laminate")
        }
        _ => Ok("every ply is in Tables 4.5 and 5.1"),
    };
    findings.cover("glass", found);
    findings.take_plies("glass");
    findings.take_supports("supports");
    let undrilled = model.supports.iter().filter_map(Support::fixing).filter(|fixing| fixing.hole.is_none()).count();
    if undrilled > findings.layout.edge_pads.len() {
        let reason = "7.2 has no connection by pads away from the edges; give each bolt its `hole`";
        findings.scope("supports", false, reason);
    }
}

/// The pane as it is held and, if supports hold it in its plane, also free to pull in (5.1). Each has its label.
fn restraints(findings: &mut Findings<'_>, loads: &Loads) -> Vec<(&'static str, Arc<Model>)> {
    let given = Arc::clone(&findings.model);
    findings.take("pull-in", []);
    if !given.supports.iter().any(|support| support.held) {
        return vec![("", given)];
    }
    let mut free = Model::clone(&given);
    free.supports.iter_mut().for_each(|support| support.held = false);
    let balances = |acting: &Vec<_>| free.check_balance(&combinations::case(acting, &free), &Key::default()).is_ok();
    if !loading::in_service(loads).iter().all(balances) {
        findings.missing("pull-in", "the loads in the plane need the held supports, so the edges cannot be freed");
        return vec![("", given)];
    }
    findings.assume(
        "The job holds the pane in its plane, but the code frees its edges unless that is justified (5.1). It must \
         hold both ways.",
    );
    vec![("", given), (", free to pull in", Arc::new(free))]
}
