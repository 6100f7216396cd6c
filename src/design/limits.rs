//! The engineer's own limits of stress and deflection, on the job's own cases. They claim conformity with nothing.

use std::sync::Arc;

use super::account::Item;
use super::brief::{Brief, Input};
use super::findings::{Findings, n};
use super::loads::Gusts;
use super::standard::Standard;
use super::stress::{edge_stresses, face_stresses};
use super::subject::limit_tolerance;
use crate::analysis::Request;
use crate::error::{Fault, Key};
use crate::index::PlyId;
use crate::model::{Action, AnalysisKind, Case, Conventions, Glass, Model, Reader, within};
use crate::spec::Quantity;
use crate::spec::{ByGlass, CaseSpec, JobSpec, LoadSpec};
use crate::units::Measure;
use crate::warning::Code;

pub(crate) const STANDARD: Standard = Standard {
    id: "limits",
    title: "the job's own limits",
    wind_basis: "as given, with the factors of the job's cases",
    conventions: Conventions::DEFAULT,
    is_published: false,
    covers_shells: true,
    greatest_factor: |_| 1.0,
    ledger: include_str!("limits.csv"),
    loads: "it is in no case that has a limit; add it to a case's `factors`, or remove it",
    keys: &["stress", "edge_stress", "deflection", "span"],
    offers: |makeup| makeup.plies.iter().all(|ply| ply.nominal.is_some_and(|size| (3.0..=25.0).contains(&size))),
    // Where a strain is imposed, thicker glass has the greater stress.
    is_monotonic: |model| {
        let is_force = |action: &Action| !action.is_imposed_strain() && !matches!(action, Action::Climate { .. });
        model.loads.iter().all(|load| is_force(&load.action))
    },
    judge,
};

/// A stress for annealed, heat-strengthened and tempered glass, where the job gives one.
type Stresses = [Option<f64>; 3];

#[derive(Clone, Copy)]
enum Deflection {
    Length(f64),
    SpanOver(f64),
}

#[derive(Clone, Copy, Default)]
struct Limits {
    stress: Option<Stresses>,
    edge_stress: Option<Stresses>,
    deflection: Option<Deflection>,
}

fn stresses(given: &ByGlass, key: &Key, read: &Reader) -> Result<Stresses, Fault> {
    let stress = |given: &Quantity, key: &Key| read.ranged(given, Measure::Stress, [0.5, 1000.0], key);
    let table = match given {
        ByGlass::All(all) => return Ok([Some(stress(all, key)?); 3]),
        ByGlass::Each(table) => table,
    };
    let of =
        |given: &Option<Quantity>, glass: Glass| given.as_ref().map(|q| stress(q, &key.at(glass.name()))).transpose();
    Ok([
        of(&table.annealed, Glass::Annealed)?,
        of(&table.heat_strengthened, Glass::HeatStrengthened)?,
        of(&table.tempered, Glass::Tempered)?,
    ])
}

/// A length, or a share of the span, as in `"span/60"` or `"L/60"`.
fn deflection(given: &Quantity, key: &Key, read: &Reader) -> Result<Deflection, Fault> {
    let text = given.word().to_lowercase().replace(' ', "");
    let Some(divisor) = ["span/", "l/"].iter().find_map(|start| text.strip_prefix(start)) else {
        let length = read.ranged(given, Measure::Length, [0.1, 1e4], key);
        return length
            .map(Deflection::Length)
            .map_err(|fault| key.fault(fault.cause, "give a length, or write as in \"span/60\""));
    };
    let cure = "write as in \"span/60\"";
    let divisor = divisor.parse().map_err(|_| key.fault(format!("{given} is no share of the span"), cure))?;
    within(divisor, 5.0, 5000.0, key, cure).map(Deflection::SpanOver)
}

impl Limits {
    /// What one table states, and for the rest these limits.
    fn with(
        self,
        (stress, edge_stress, sag): (&Option<ByGlass>, &Option<ByGlass>, &Option<Quantity>),
        key: &Key,
        read: &Reader,
    ) -> Result<Self, Fault> {
        let by_glass =
            |given: &Option<ByGlass>, name| given.as_ref().map(|g| stresses(g, &key.at(name), read)).transpose();
        let sag = sag.as_ref().map(|given| deflection(given, &key.at("deflection"), read)).transpose()?;
        Ok(Self {
            stress: by_glass(stress, "stress")?.or(self.stress),
            edge_stress: by_glass(edge_stress, "edge_stress")?.or(self.edge_stress),
            deflection: sag.or(self.deflection),
        })
    }
}

pub(super) fn are_stated(job: &JobSpec) -> bool {
    let in_case = |case: &CaseSpec| case.stress.is_some() || case.edge_stress.is_some() || case.deflection.is_some();
    let design = job.design.as_ref();
    design.is_some_and(|d| d.stress.is_some() || d.edge_stress.is_some() || d.deflection.is_some())
        || job.cases.iter().any(in_case)
}

/// The model with the job's own cases.
pub(super) fn subject(job: &JobSpec) -> Result<Model, Fault> {
    if !are_stated(job) {
        let cure = "add `stress` to [design], and `deflection` if that has a limit, as in stress = 17";
        return Err(Key::root("design").fault("the job states no limits", cure));
    }
    let gusts = Brief::read(job, &Model::without_cases(job, &Conventions::DEFAULT)?)?.gusts;
    let windy = gusts.filter(|_| has_only_wind(job)).map(|gusts| under_wind(job, gusts));
    let mut model = Model::build(windy.as_ref().unwrap_or(job), &Conventions::DEFAULT)?;
    if matches!(model.settings.kind, AnalysisKind::Buckling | AnalysisKind::Modal) {
        model.settings.kind = AnalysisKind::Nonlinear;
        model.warnings.push(
            Code::ReplacedInput
                .warning("Limits are judged on a nonlinear analysis. The job's kind of analysis is for `solve`."),
        );
    }
    limit_tolerance(&mut model);
    Ok(model)
}

fn has_only_wind(job: &JobSpec) -> bool {
    job.loads.is_empty() && job.cases.is_empty() && job.design.as_ref().is_some_and(|design| design.wind.is_some())
}

/// The job with a load and a case for each direction of its design wind.
fn under_wind(job: &JobSpec, gusts: Gusts) -> JobSpec {
    let mut job = job.clone();
    for (name, pressure) in [("wind pressure", gusts.inwards), ("wind suction", -gusts.outwards)] {
        let pressure = Some(Quantity::in_unit(pressure, "MPa"));
        job.loads.push(LoadSpec { name: Some(name.into()), pressure, ..LoadSpec::default() });
        job.cases.push(CaseSpec { name: name.into(), factors: [(name.into(), 1.0)].into(), ..CaseSpec::default() });
    }
    job
}

/// Warns of each limit of `[design]` that every case replaces.
fn warn_of_replaced(findings: &mut Findings<'_>) {
    let cases = &findings.job.cases;
    let replaced = [
        ("stress", cases.iter().all(|case| case.stress.is_some())),
        ("edge_stress", cases.iter().all(|case| case.edge_stress.is_some())),
        ("deflection", cases.iter().all(|case| case.deflection.is_some())),
    ];
    for (key, _) in replaced.into_iter().filter(|entry| entry.1 && !cases.is_empty()) {
        if findings.brief.gives(key) {
            findings.warn(
                Code::UnusedInput.warning(format!("`design.{key}` has no effect, since every case states its own.")),
            );
        }
    }
}

fn judge(findings: &mut Findings<'_>) -> Result<(), Fault> {
    let (model, spec) = (Arc::clone(&findings.model), &findings.brief.spec);
    let read = Reader { units: model.units, warnings: Vec::new() };
    let common =
        Limits::default().with((&spec.stress, &spec.edge_stress, &spec.deflection), &Key::root("design"), &read)?;
    let of_case = |(i, case): (usize, &CaseSpec)| {
        common.with((&case.stress, &case.edge_stress, &case.deflection), &Key::root("cases").at(i), &read)
    };
    let limits = findings.job.cases.iter().enumerate().map(of_case).collect::<Result<Vec<_>, _>>()?;
    warn_of_replaced(findings);
    if has_only_wind(findings.job) {
        findings.take_keys("cases", &["wind"]);
        findings.warn(Code::AssumedLoad.warning(
            "The job has no [[loads]], so its design wind is applied both ways, with no factor and no weight.",
        ));
    }
    findings.take_supports("cases");
    findings.take_interlayers("cases");
    findings.take_cavities("cases");
    findings.take_keys("cases", &["use"]);
    if findings.is("leaning") && !model.loads.iter().any(|load| matches!(load.action, Action::SelfWeight)) {
        findings.warn(
            Code::DoubtfulInput
                .warning("The pane is tilted, but its weight is in no case. Add a load with self_weight = true."),
        );
    }
    if limits.iter().chain([&common]).all(|limits| limits.stress.is_none()) {
        findings.missing("stress", "add `stress` to [design] or to a case");
    }
    let judges_fitting =
        |(case, limits): (&CaseSpec, &Limits)| limits.stress.is_some() && model.is_fitting(findings.job, case);
    if model.needs_fitting() && !findings.job.cases.iter().zip(&limits).any(judges_fitting) {
        let reason = "a cold-bent laminate has its greatest stress then; add a case with a `stress`, its `temperature`, \
                      and a `duration` of at most an hour, and give no layer a `shear_modulus`";
        findings.missing("cases", reason).name += " of the fitting";
    }
    findings.solve_ahead(&Request::all(&model, &model.cases));
    for (i, case) in model.cases.iter().enumerate() {
        check_case(findings, case, limits.get(i).unwrap_or(&common));
    }
    Ok(())
}

fn check_case(findings: &mut Findings<'_>, case: &Case, limits: &Limits) -> Option<()> {
    let (model, suffix) = (Arc::clone(&findings.model), format!(", {}", case.name));
    if limits.stress.is_none() && limits.deflection.is_none() {
        findings.missing("cases", "it has no limit; give it, or [design], a `stress` or a `deflection`").name +=
            &suffix;
    } else {
        let acts = |i: &usize| case.loads.iter().any(|(_, load)| load.name == model.loads[*i].name);
        findings.take("cases", (0..model.loads.len()).filter(acts).map(Item::Load));
    }
    let whole: Vec<_> = (0..model.makeup.plies.len()).filter(|&ply| !case.broken.contains(&PlyId(ply))).collect();
    if limits.stress.is_some() {
        findings.take("stress", whole.iter().map(|&ply| Item::Ply(ply)));
    }
    let answer = findings.solve(&model, case, 0)?;
    let faces: Vec<_> = face_stresses(answer).iter().map(|faces| faces[0].max(faces[1])).collect();
    let (edges, deflection) = (edge_stresses(answer), answer.record.deflection.max);
    for (rule, allowed, found) in [("stress", limits.stress, faces), ("edge-stress", limits.edge_stress, edges)] {
        let Some(allowed) = allowed else { continue };
        let of_ply = |&ply: &usize| {
            let glass = model.makeup.plies[ply].glass;
            allowed[glass as usize].map(|limit| (ply, glass, [found[ply], limit])).ok_or(glass)
        };
        let check = match whole.iter().map(of_ply).collect::<Result<Vec<_>, _>>() {
            Err(glass) => findings.missing(rule, &format!("the limit has no value for {} glass", glass.name())),
            Ok(plies) => {
                let (ply, glass, values) =
                    plies.into_iter().max_by(|a, b| (a.2[0] / a.2[1]).total_cmp(&(b.2[0] / b.2[1])))?;
                findings.strength(
                    rule,
                    values,
                    Measure::Stress,
                    &format!("by analysis, in ply {}, {}", ply + 1, glass.name()),
                )
            }
        };
        check.name += &suffix;
    }
    let allowed = match limits.deflection? {
        Deflection::Length(allowed) => Some((allowed, "by analysis".into())),
        Deflection::SpanOver(divisor) => span(findings).map(|(span, what)| {
            (span / divisor, format!("by analysis; {what}: {} / {}", model.units.length(span), n(divisor)))
        }),
    };
    let check = match allowed {
        Some((allowed, detail)) => findings.limit("deflection", [deflection, allowed], Measure::Length, &detail),
        None => findings.missing("deflection", "these supports have no one span; add `design.span`"),
    };
    check.name += &suffix;
    Some(())
}

/// The span that the job gives, or else that of its supports.
fn span(findings: &Findings<'_>) -> Option<(f64, &'static str)> {
    findings.brief.get(Input::Span).map(|given| (given, "the given span")).or_else(|| {
        let own = findings.layout.span(&findings.model);
        Some((own.length, own.name?))
    })
}
