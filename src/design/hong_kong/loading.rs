//! The job's loads by type and duration (3.5), and the combinations that they need (5.4.2).

use std::sync::Arc;

use super::parts::shares_hold;
use super::tables::{SERVICE, ULTIMATE};
use crate::design::account::Item;
use crate::design::brief::Input;
use crate::design::combinations::{self, Combination, Loads};
use crate::design::findings::Findings;
use crate::design::loads::{Term, gust_of};
use crate::error::{Fault, Key};
use crate::model::{Action, Face, Load, LoadType};
use crate::spec::Purpose;

fn is_upkeep(load: &Load) -> bool {
    ["maint", "clean"].iter().any(|word| load.name.to_lowercase().contains(word))
}

/// Whether an imposed load is that of people who lean on a barrier. Maintenance is not, nor is a load that the job types
/// apart from its barrier loads.
fn leans(load: &Load, findings: &Findings<'_>) -> bool {
    let has_own = findings.model.loads.iter().any(|other| other.stated_type == Some(LoadType::Barrier));
    let is_apart = is_upkeep(load) || (has_own && load.stated_type.is_some());
    findings.is("guard") && !findings.is("roof") && load.push().is_some() && !is_apart
}

/// The type that a load is combined as, and its term.
fn classify(load: &Load, load_type: LoadType, findings: &Findings<'_>) -> (LoadType, Term) {
    let purpose = findings.brief.purpose;
    let leans = load_type == LoadType::Imposed && leans(load, findings);
    let is_occupied = matches!(purpose, Purpose::Floor | Purpose::Stair | Purpose::Beam | Purpose::Column)
        || findings.brief.spec.accessible == Some(true);
    let usual = match load_type {
        LoadType::Wind | LoadType::Barrier => Term::Short,
        LoadType::Imposed if leans => Term::Short,
        LoadType::Imposed if is_occupied => Term::Long,
        // The pressure of the air may be that of the site's altitude, which lasts.
        LoadType::Temperature if matches!(load.action, Action::Climate { pressure: Some(_), .. }) => Term::Long,
        LoadType::Imposed | LoadType::Temperature => Term::Medium,
        LoadType::Dead | LoadType::Water | LoadType::Snow => Term::Long,
    };
    let term = load.duration.map_or(usual, Term::of);
    (if leans && term == Term::Short { LoadType::Barrier } else { load_type }, term)
}

/// Whether the combinations of a pane are a rule for this load. A member takes up its own.
fn is_covered(load: &Load, load_type: LoadType, findings: &Findings<'_>) -> bool {
    let in_plane = matches!(load.action, Action::InPlane { .. });
    !findings.is("member") && !in_plane && (load_type != LoadType::Barrier || findings.is("guard"))
}

pub(super) fn read(findings: &mut Findings<'_>) -> Result<Loads, Fault> {
    let (model, brief, mut typed) = (Arc::clone(&findings.model), findings.brief, Vec::new());
    // Where the gas shares the load, it matters which lite a gust acts on.
    let faces_differ = !shares_hold(&model.makeup);
    let is_apart = |load: &Load| gust_of(load).is_none() || (faces_differ && load.face == Face::Inner);
    for (i, load) in model.loads.iter().enumerate().filter(|(_, load)| is_apart(load) && !load.is_nil()) {
        let load_type = load.load_type().ok_or_else(|| {
            let types = LoadType::ALL.map(|load_type| format!("\"{}\"", load_type.name())).join(", ");
            let cause = format!("the code factors loads by type, and \"{}\" has none", load.name);
            Key::root("loads").at(i).fault(cause, format!("add `type`, as one of {types}"))
        })?;
        let (load_type, term) = classify(load, load_type, findings);
        if load_type == LoadType::Barrier && load.stated_type == Some(LoadType::Imposed) {
            findings.assume(&format!(
                "Load \"{}\" is taken as a barrier load: short-term, and never with the wind. If it is not one, give the \
                 barrier's own loads type = \"barrier\".",
                load.name
            ));
        }
        if is_covered(load, load_type, findings) {
            findings.take("combinations", [Item::Load(i)]);
        }
        typed.push((load_type, load.clone(), term));
    }
    if let Some(snow) = brief.get(Input::Snow).filter(|&snow| snow > 0.0) {
        let load = Load { stated_type: Some(LoadType::Snow), ..Load::new("design snow", Action::Pressure(snow)) };
        typed.push((
            LoadType::Snow,
            Load { is_vertical: model.pane.form.is_bent() && findings.is("leaning"), ..load },
            Term::Long,
        ));
    }
    let hangs = findings.is("bolted") && !findings.is("member") && model.sliding().carries_weight();
    if (findings.is("leaning") || hangs) && !model.loads.iter().any(|load| matches!(load.action, Action::SelfWeight)) {
        typed.push((LoadType::Dead, Load::new("self weight", Action::SelfWeight), Term::Long));
    }
    findings.take("combinations", []);
    if !findings.is("member") {
        findings.take_gusts("combinations");
        findings.take_keys("combinations", &["snow"]);
    }
    let loads = Loads::new(typed, if faces_differ { brief.outer_gusts } else { brief.gusts }, &model)?;
    for acting in in_service(&loads) {
        model.check_balance(&combinations::case(&acting, &model), &Key::root("loads"))?;
    }
    for (load_type, load, term) in loads.all() {
        let guessed = load.certain_type().is_none() && model.loads.iter().any(|own| own.name == load.name);
        let guess = if guessed { " (a guess)" } else { "" };
        findings.fact(&format!("Load \"{}\"", load.name), format!("{}{guess}, {} term", load_type.name(), term.name()));
    }
    for load_type in loads.unpatterned() {
        let reason = format!(
            "over four {} loads are not tried in every pattern; join those that act together, or check the patterns in \
             jobs of their own",
            load_type.name()
        );
        findings.missing("patterns", &reason);
    }
    findings.circumstances.declare("water", loads.has(LoadType::Water));
    ask_for_loads(findings, &loads);
    Ok(loads)
}

/// The loads that the glass's use calls for.
fn ask_for_loads(findings: &mut Findings<'_>, loads: &Loads) {
    let pushes = |wanted| loads.all().any(|(load_type, load, _)| load_type == wanted && load.push().is_some());
    let pushed = pushes(LoadType::Imposed) || pushes(LoadType::Barrier);
    let is_leaned_on = pushes(LoadType::Barrier)
        || loads
            .all()
            .any(|(load_type, load, _)| load_type == LoadType::Imposed && load.push().is_some() && !is_upkeep(load));
    for (rule, given, cure) in [
        ("wind", loads.has(LoadType::Wind), "add `design.wind`, unless the glass is indoors"),
        ("imposed", pushes(LoadType::Imposed), "add the imposed uniform and patch loads as [[loads]]"),
        ("maintenance", pushes(LoadType::Imposed), "add the maintenance load as [[loads]], with type = \"imposed\""),
        ("barrier-loads", is_leaned_on, "add the line, patch and uniform loads as [[loads]], with type = \"barrier\""),
    ] {
        match findings.owes(rule) {
            true if given => _ = findings.rule(rule, true, "the job gives such a load"),
            true => _ = findings.missing(rule, cure),
            false => {}
        }
    }
    if is_leaned_on
        && findings.is("level")
        && findings.brief.spec.purpose.is_none()
        && findings.brief.spec.accessible.is_none()
    {
        findings.missing("stated-use", "it has an imposed load; add use = \"floor\" if people walk on it, or \"roof\"");
    }
    let is_facade = findings.brief.purpose == Purpose::Facade;
    if pushed && is_facade && findings.brief.spec.purpose.is_none() {
        findings
            .missing("stated-use", "it has an imposed load; add use = \"barrier\" if it guards a drop, or \"facade\"");
    } else if is_leaned_on && is_facade {
        let reason =
            "it has an imposed load; give use = \"barrier\" if it guards a drop, or name the load for maintenance";
        findings.missing("stated-use", reason);
    }
}

/// The number of each combination of Table 5.2 that can govern, and the ways in which its loads can act.
pub(super) fn ultimate(loads: &Loads) -> Vec<(usize, Vec<Combination>)> {
    let (imposed, wind) = (loads.has(LoadType::Imposed) || loads.has(LoadType::Snow), loads.has(LoadType::Wind));
    let needed = [imposed || loads.has(LoadType::Barrier) || !wind, wind, imposed && wind];
    let rows = (1..).zip(ULTIMATE).zip(needed).filter(|entry| entry.1);
    rows.map(|((number, factors), _)| (number, loads.combinations(factors))).collect()
}

/// The ways in which the unfactored loads can act.
pub(super) fn in_service(loads: &Loads) -> Vec<Combination> {
    let needed = [true, loads.has(LoadType::Barrier)];
    SERVICE
        .into_iter()
        .zip(needed)
        .filter(|entry| entry.1)
        .flat_map(|(factors, _)| loads.combinations(factors))
        .collect()
}
