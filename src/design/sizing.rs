//! The thinnest make-up of a job's pattern that passes.

use std::collections::BTreeMap;

use super::conclusion::Judgement;
use super::findings::n;
use super::judge::Halt;
use super::standard::Standard;
use crate::analysis::{Progress, Session};
use crate::error::{Error, Key};
use crate::model::{Model, Support, nominal};
use crate::results::verdict::{Attempt, Verdict};
use crate::spec::{Countersunk, JobSpec, Quantity, SupportKind};

/// Resistance grows about with this power of the thickness, between membrane action (1.5) and bending (2).
const SIMILARITY: f64 = 1.8;

/// The job with its plies at each step of the standard's thicknesses, thinnest first, and the first ply's thickness.
/// Plies that the job makes unequal stay as many steps apart.
fn candidates(spec: &JobSpec, standard: &Standard) -> Result<Vec<(JobSpec, Model)>, Halt> {
    let lenient = crate::model::Conventions { least_thickness: |nominal, _| Some(nominal), ..standard.conventions };
    // The glass that the job starts from may be too thin for its countersinks.
    let mut pattern = spec.clone();
    for support in pattern.supports.iter_mut().filter(|support| support.kind == SupportKind::Fixing) {
        support.countersunk = Some(Countersunk::AsDrawn(false));
    }
    let makeup = Model::without_cases(&pattern, &lenient)?.makeup;
    let laminated = makeup.lites().into_iter().flat_map(|lite| vec![lite.len() > 1; lite.len()]);
    let tables: Vec<_> = laminated
        .map(|laminated| nominal::designations(|size| (standard.conventions.least_thickness)(size, laminated)))
        .collect();
    // A ply's step is counted in the designations that all the plies can have.
    let shared: Vec<_> =
        tables[0].iter().copied().filter(|size| tables.iter().all(|table| table.contains(size))).collect();
    let steps: Vec<_> =
        makeup.plies.iter().map(|ply| shared.partition_point(|&size| size < ply.thickness - 0.3)).collect();
    let lowest = steps.iter().copied().min().unwrap_or(0);
    let mut found = Vec::new();
    for sizes in (0..shared.len())
        .filter_map(|base| steps.iter().map(|step| shared.get(base + step - lowest)).collect::<Option<Vec<_>>>())
    {
        let mut spec = spec.clone();
        for (layer, size) in spec.layers.iter_mut().filter(|layer| layer.glass.is_some()).zip(sizes) {
            (layer.thickness, layer.nominal) = (None, Some(Quantity::in_unit(*size, "mm")));
        }
        // Only the thickness has changed, so a fault here means that it is too thin or too thick for the pane.
        found.extend(
            Model::without_cases(&spec, &standard.conventions)
                .ok()
                .filter(|model| (standard.offers)(&model.makeup))
                .map(|model| (spec, model)),
        );
    }
    if found.is_empty() {
        Model::without_cases(spec, &lenient)?;
        let cause = format!("{} has no thicknesses for this pattern of plies and size of pane", standard.id);
        return Err(Key::root("layers").fault(cause, "start from equal plies").into());
    }
    Ok(found)
}

fn designations(model: &Model) -> Vec<f64> {
    model.makeup.plies.iter().filter_map(|ply| ply.nominal).collect()
}

fn attempt(model: &Model, outcome: &Result<Judgement, Error>) -> Attempt {
    let nominal = designations(model);
    let judgement = match outcome {
        Ok(judgement) => judgement,
        Err(error) => return Attempt { nominal, suffices: false, reason: error.to_string() },
    };
    let design = &judgement.design;
    let failures = design.checks.iter().filter(|check| check.verdict == Verdict::Fail).map(|check| {
        match check.demand.zip(check.capacity) {
            Some((demand, capacity)) => format!(
                "{}: {} against {}",
                check.name,
                model.units.restate(demand, &check.unit),
                model.units.restate(capacity, &check.unit)
            ),
            None => format!("{}: {}", check.name, check.detail),
        }
    });
    let reason = match (judgement.suffices, failures.collect::<Vec<_>>().join("; ")) {
        (true, _) => format!("utilisation {}", n((design.utilisation.unwrap_or(0.0) * 1e3).ceil() / 1e3)),
        (false, failures) if failures.is_empty() => design.statement.clone(),
        (false, failures) => failures,
    };
    Attempt { nominal, suffices: judgement.suffices, reason }
}

/// Whether a hole may have had no room for its solid.
fn may_lack_room(model: &Model, outcome: &Result<Judgement, Error>) -> bool {
    match outcome {
        Ok(judgement) => judgement.answers.iter().flat_map(|answer| &answer.record.fixings).any(|fixing| !fixing.solid),
        Err(_) => model.supports.iter().any(Support::is_countersunk),
    }
}

pub(crate) fn size(spec: &JobSpec, session: &Session) -> Result<Judgement, Halt> {
    let standard = Standard::required(spec)?;
    let candidates = candidates(spec, standard)?;
    if !standard.covers(&candidates[0].1) {
        return standard.judge(spec, false, session);
    }
    let thickness = |i: usize| candidates[i].1.makeup.thickest_ply();
    let first_of = |wanted: f64| (0..candidates.len()).position(|i| thickness(i) >= wanted).unwrap_or(candidates.len());
    let (mut tried, mut best, mut last) = (BTreeMap::new(), None, None);
    // Everything below `low` fails, and `high` is the thinnest that is known to suffice.
    let (mut low, mut high, mut next) = (0, candidates.len(), first_of(candidates[0].1.pane.span() / 170.0));
    let mut may_skip = (standard.is_monotonic)(&candidates[0].1);
    while low < high {
        let index = if may_skip { next.clamp(low, high - 1) } else { low };
        let (spec, model) = &candidates[index];
        session.announce(&Progress::Sizing { nominal: designations(model) });
        let outcome = match standard.judge(spec, index + 1 < candidates.len(), session) {
            Ok(judgement) => Ok(judgement),
            Err(Halt::Engine(error @ Error::NoAnswer { .. })) => Err(error),
            Err(fault) => return Err(fault),
        };
        tried.insert(index, attempt(model, &outcome));
        let utilisation = outcome.as_ref().ok().and_then(|judgement| judgement.design.utilisation).unwrap_or(2.0);
        next = first_of(thickness(index) * utilisation.powf(1.0 / SIMILARITY));
        match outcome {
            Ok(judgement) if judgement.suffices => (high, best) = (index, Some(judgement)),
            // Thicker glass needs more room around its holes, so this says nothing of thinner glass.
            outcome if may_skip && may_lack_room(model, &outcome) => (may_skip, low) = (false, 0),
            outcome => (low, last) = (index + 1, Some(outcome)),
        }
    }
    let mut judgement = match (best, last) {
        (Some(judgement), _) if judgement.abridged => standard.judge(&candidates[high].0, false, session)?,
        (Some(judgement), _) => judgement,
        (None, Some(Err(error))) => return Err(Halt::Engine(error)),
        (None, last) => {
            let mut thickest = last
                .and_then(Result::ok)
                .ok_or_else(|| Key::root("layers").fault("nothing was tried", "check the make-up"))?;
            thickest.design.statement =
                format!("No make-up of this pattern passes. The thickest is shown. {}", thickest.design.statement);
            thickest
        }
    };
    judgement.design.tried = tried.into_values().collect();
    Ok(judgement)
}
