//! The verdict. A pass is earned here, and nowhere else: every rule that applies has been applied and holds, and every
//! input of the job has been taken up by a rule.

use std::sync::Arc;

use super::account::{Item, is_owed};
use super::findings::Findings;
use super::ledger::Status;
use super::standard::Standard;
use super::subject::is_glass;
use super::{edge_force, own_loading};
use crate::analysis::{Answer, weight_left_out};
use crate::error::Error;
use crate::model::Model;
use crate::results::verdict::{Check, Design, Requirement, Uptake, Verdict};
use crate::warning::{Code, Warning};

/// A verdict with the analyses behind it.
pub(crate) struct Judgement {
    pub model: Arc<Model>,
    pub design: Design,
    pub answers: Vec<Answer>,
    pub warnings: Vec<Warning>,
    /// Whether it meets every check, leaving aside the standard's scope.
    pub suffices: bool,
    /// Whether haste left out a figure that decides nothing.
    pub abridged: bool,
}

/// The rules that hold under every standard, and need no analysis.
pub(super) fn apply_general_rules(findings: &mut Findings<'_>, standard: &Standard) {
    if findings.owes("material") && standard.is_published {
        findings.scope("material", is_glass(&findings.model.material), "the standard is for soda-lime glass");
    } else {
        findings.take("material", []);
    }
    if findings.owes("flat-glass") && standard.covers_shells {
        findings.take("flat-glass", []);
    } else if findings.owes("flat-glass") {
        findings.scope("flat-glass", false, "it covers only flat glass; use standard = \"limits\" or \"hk-2018\"");
    }
    if findings.owes("inside-corners") {
        findings.rule("inside-corners", false, "a sharp inside corner has no finite stress; give it a fillet");
    }
}

pub(super) fn conclude(mut findings: Findings<'_>, standard: &Standard) -> Result<Judgement, Error> {
    if findings.count(Verdict::Fail) == 0 {
        findings.error.take().map_or(Ok(()), Err)?;
    }
    let is_covered = standard.covers(&findings.model);
    if is_covered {
        edge_force::check_cover(&mut findings);
        own_loading::check(&mut findings, standard);
        weigh_omission(&mut findings);
        require_solids(&mut findings);
        close_account(&mut findings, standard);
        close_ledger(&mut findings);
        remark_on_inputs(&mut findings, standard);
    }
    let [failed, outside, unchecked] =
        [Verdict::Fail, Verdict::OutOfScope, Verdict::NotChecked].map(|verdict| findings.count(verdict));
    let Findings { mut design, model, answers, warnings, details, abridged, ledger, circumstances, .. } = findings;
    let is_essential =
        |check: &&Check| check.verdict == Verdict::NotChecked && ledger.rule(&check.rule).status == Status::Computed;
    let unjudged = names(design.checks.iter().filter(is_essential));
    let suffices = is_covered && failed == 0 && unjudged.is_empty();
    let counted = design.checks.iter().enumerate().filter(|(index, check)| {
        check.verdict == Verdict::Fail || (check.verdict == Verdict::Pass && !details.contains(index))
    });
    design.utilisation = counted.filter_map(|(_, check)| check.utilisation).reduce(f64::max);
    (design.passes, design.complete) = (suffices && outside == 0, unchecked == 0);
    let by_analysis = ledger.rules().iter().any(|rule| rule.id == "route") && !circumstances.holds("charted");
    design.statement = statement(&design, standard, &unjudged, by_analysis);
    (design.standard, design.title, design.wind_basis) =
        (standard.id.into(), standard.title.into(), standard.wind_basis.into());
    Ok(Judgement { model, design, answers, warnings, suffices, abridged })
}

/// A pane does not pass on a margin that its weight in the plane, which was left out, could use up.
fn weigh_omission(findings: &mut Findings<'_>) {
    if findings.is_settled() {
        return;
    }
    let Some(omission) = weight_left_out(&findings.model, &findings.answers, true, findings.session) else { return };
    let loaded = findings.design.checks.iter().enumerate().filter(|(index, _)| !findings.details.contains(index));
    let mut passed = loaded.map(|(_, check)| check).filter(|check| check.verdict == Verdict::Pass);
    let is_significant = omission.share > findings.model.settings.tolerance;
    let with_weight = |check: &Check| {
        let own = match check.unit.as_str() {
            "MPa" => omission.excess,
            "mm" => omission.deflection,
            _ => 0.0,
        };
        let excess = check.capacity.filter(|_| own > 0.0).map_or(0.0, |allowed| own / allowed);
        check.utilisation.map_or(0.0, |used| used * (1.0 + omission.share) + excess)
    };
    let has_margin = omission.share.is_finite() && passed.all(|check| with_weight(check) <= 1.0);
    if is_significant && !has_margin && findings.count(Verdict::Fail) == 0 {
        let reason = "it could use up the margin; let setting blocks or held bolts carry it and judge the pane \
                      by `limits`, or thicken it";
        findings.missing("analysis", reason).name += " of the weight in the plane";
    }
    findings.warn(omission.warning);
}

/// A disc can bend one ply into a soft interlayer, by a stress that plate theory gives no measure of.
fn require_solids(findings: &mut Findings<'_>) {
    let laminated = findings.answers.iter().filter(|answer| answer.field.model().makeup.has_laminate());
    if let Some(fixing) = laminated.flat_map(|answer| &answer.record.fixings).find(|fixing| !fixing.solid) {
        let name = format!(" of the hole of \"{}\"", fixing.name);
        let reason =
            "a laminate's hole needs a 3D solid, and this one has no room for it; the warning says how much it needs";
        findings.missing("analysis", reason).name += &name;
    }
}

/// Lists each input with its rule. One that has none prevents a pass.
fn close_account(findings: &mut Findings<'_>, standard: &Standard) {
    for (item, rule) in findings.account.entries().to_vec() {
        let input = item.name(&findings.model);
        let Some(rule) = rule else {
            let cure = match item {
                Item::Load(_) => standard.loads,
                Item::Key(_) => "remove the key if it does not hold for this pane, or choose a standard that covers it",
                _ => "judge the pane by your own limits, with standard = \"limits\"",
            };
            findings.missing("every-input", cure).name += &format!(" {input}");
            continue;
        };
        if let Item::Load(index) = item {
            report_guess(findings, index, standard);
        }
        let clause = findings.ledger.rule(&rule).clause.clone();
        findings.design.inputs.push(Uptake { input, rule, clause });
    }
}

fn report_guess(findings: &mut Findings<'_>, index: usize, standard: &Standard) {
    let load = &findings.model.loads[index];
    if let Some(guess) = load.load_type().filter(|_| load.certain_type().is_none() && standard.is_published) {
        let (name, guess) = (&load.name, guess.name());
        findings.warn(Code::GuessedLoadType.warning(format!(
            "Load \"{name}\" states no `type`, so that it is {guess} is a guess. Add type = \"{guess}\" if it is right."
        )));
    }
}

/// Goes through the rules that apply to this pane. One that should have been applied, and was not, is not checked.
fn close_ledger(findings: &mut Findings<'_>) {
    for rule in findings.ledger.rules().to_vec() {
        if !findings.owes(&rule.id) || findings.applied.contains(&rule.id) {
            continue;
        }
        match rule.status {
            Status::Computed | Status::Input => _ = findings.missing(&rule.id, "it could not be applied to this pane"),
            Status::Advice => {}
            Status::Engineer => findings.design.left_to_engineer.push(Requirement {
                rule: rule.id,
                clause: rule.clause,
                name: rule.name,
                text: rule.requirement,
            }),
        }
    }
}

/// Warns of details and criteria that were given in vain, and of what was assumed about the inputs.
fn remark_on_inputs(findings: &mut Findings<'_>, standard: &Standard) {
    let (brief, model) = (findings.brief, Arc::clone(&findings.model));
    let checks_cover = findings.applied.contains("edge-pull-in");
    let is_accounted = |key: &str| {
        is_owed(key.split('.').next().unwrap_or(key), &model, brief) || (checks_cover && key == "frame.edge_cover")
    };
    let unread: Vec<_> = brief.given().into_iter().filter(|key| !standard.reads(key) && !is_accounted(key)).collect();
    if !unread.is_empty() {
        findings.warn(Code::UnusedInput.warning(format!(
            "{} has no use for these keys of [design]: {}.",
            standard.id,
            unread.join(", ")
        )));
    }
    for key in brief.unasked().map(|input| input.key().trim_start_matches("design.")) {
        if standard.reads(key) && findings.error.is_none() {
            findings.idle(key);
        }
    }
}

fn names<'a>(checks: impl Iterator<Item = &'a Check>) -> String {
    checks.map(|check| check.name.as_str()).collect::<Vec<_>>().join("; ")
}

fn statement(design: &Design, standard: &Standard, unjudged: &str, by_analysis: bool) -> String {
    let with = |verdict| design.checks.iter().filter(move |check| check.verdict == verdict);
    let [failed, outside, unchecked] =
        [Verdict::Fail, Verdict::OutOfScope, Verdict::NotChecked].map(|v| names(with(v)));
    let (title, passed) = (standard.title, with(Verdict::Pass).count());
    let route = if by_analysis { " by engineering analysis, outside its charts" } else { "" };
    if !outside.is_empty() {
        let also = if failed.is_empty() { String::new() } else { format!(" It also fails: {failed}.") };
        format!("Outside the scope of {title} ({outside}), so no conformity can be stated.{also}")
    } else if !failed.is_empty() {
        format!("Does not meet {title}{route}. It fails: {failed}.")
    } else if !unjudged.is_empty() {
        format!("Cannot be judged by {title}. {passed} checks passed, but it cannot pass without these: {unjudged}.")
    } else if !unchecked.is_empty() {
        format!("{passed} checks to {title} passed{route}, and none failed. These remain: {unchecked}.")
    } else if !standard.is_published {
        format!("Within {title}. This is no statement of conformity with any standard.")
    } else {
        let left = design.left_to_engineer.len();
        let verb = if by_analysis { "Meets" } else { "Conforms to" };
        format!("{verb} {title}{route}. {left} requirements that cannot be computed are left to the engineer.")
    }
}
