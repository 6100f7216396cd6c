//! Turns converged fields into the records of the result.

use super::answer::Answer;
use super::policy::{DEFLECTION_RATIO, LEAST_ERROR};
use super::refine::{Converged, mesh_size};
use super::refusal::{LITES_TOUCH, Refusal, no_memory};
use crate::index::PlyId;
use crate::model::{AnalysisKind, Case, FORMAT, Face, GRAVITY, Joint, Model, Support};
use crate::parallel;
use crate::results::forces::Reaction;
use crate::results::record::{
    CaseResult, CavityResult, Envelope, Geometry, Governing, LoadStage, MeshSize, Peak, PlyResult, ProbePly,
    ProbeResult, Results, StressPeak,
};
use crate::results::{Channel, Field, Found, Solids, border, envelope, principal};
use crate::solver::{Reactions, Resultant};
use crate::units::Measure;
use crate::warning::Warning;

/// The reactions must meet the load to this share of all the forces across the pane.
const BALANCE: f64 = 1e-4;
/// On a bent pane the elements follow a rigid motion only nearly.
const BENT_BALANCE: f64 = 1e-3;
/// Setting blocks that the glass has left may still hold it by this share of its weight.
const STRAY_PULL: f64 = 0.01;
/// The plate keeps the glass that a countersink takes away, and so deflects up to this much too little.
const COUNTERSUNK_DEFLECTION: f64 = 0.02;
const NONE: Peak = Peak { max: 0.0, at: [0.0; 2], error: 0.0 };

pub(super) fn case_result(converged: &Converged, carried: &Reactions) -> Result<CaseResult, Refusal> {
    let (level, peaks) = (&converged.level, &converged.level.peaks);
    let Field { problem, state } = &peaks.field;
    let (model, case) = (&problem.model, &problem.stage.case);
    let (reaction, applied) = (carried.total, carried.load);
    let balance = if model.pane.form.is_bent() { BENT_BALANCE } else { BALANCE };
    let balanced = (reaction - applied).abs() <= balance * carried.scale + 1e-6;
    if !balanced {
        let [reaction, applied] = [reaction, applied].map(|force| model.units.show(force, Measure::Force));
        return Err(Refusal::new(
            format!("the reactions, {reaction}, do not balance the load, {applied}; check the supports"),
            1.0,
        ));
    }

    let has_blocks = model.supports.iter().any(|support| support.block().is_some());
    if has_blocks && problem.pull(&state.values, state.load) > STRAY_PULL * GRAVITY * model.mass() * model.pane.area() {
        let reason =
            "the pane lifts or tips off its setting blocks; put them under its weight, or hold it in its plane";
        return Err(Refusal::new(reason, 1.0));
    }

    let wanted =
        (0..peaks.channels.len()).filter(|&c| !matches!(peaks.channels[c], Channel::Magnitude | Channel::Slope));
    let found = parallel::map(wanted, 1, |c| (peaks.channels[c], peaks.peak(c), converged.estimate.errors[c]));
    let mut plies: Vec<_> = (0..model.makeup.plies.len())
        .map(|i| PlyResult { outer: NONE, inner: NONE, broken: case.broken.contains(&PlyId(i)) })
        .collect();
    let mut cavities = vec![CavityResult { overpressure: 0.0, least_gap: None, seal: None }; model.makeup.joints.len()];
    let (singular, least_error) = (model.is_singular(), LEAST_ERROR * model.settings.tolerance);
    let mut deflection_from_frame = None;
    let mut deflection = Peak { max: f64::NEG_INFINITY, ..NONE };
    for (channel, Found { value: max, at }, error) in found {
        let least =
            if matches!(channel, Channel::Stress { .. }) { least_error } else { least_error / DEFLECTION_RATIO };
        let peak = Peak { max, at: at.into(), error: error.max(least) };
        match channel {
            Channel::Deflection(_) if max > deflection.max => deflection = peak,
            Channel::Stress { ply, face } => {
                *(if face == Face::Outer { &mut plies[ply.0].outer } else { &mut plies[ply.0].inner }) = peak;
            }
            Channel::Bulge => deflection_from_frame = Some(peak),
            Channel::Closure(i) => {
                let cavity = &problem.stack.cavities[i];
                if max >= cavity.gap {
                    return Err(Refusal::new(LITES_TOUCH, cavity.gap / max));
                }
                let seal = Some(border::seal(&problem.seal_force(state, i).ok_or_else(no_memory)?, &model.pane));
                let result =
                    CavityResult { overpressure: 1e3 * state.values[i], least_gap: Some(cavity.gap - max), seal };
                cavity.joints.iter().for_each(|&joint| cavities[joint] = result.clone());
            }
            _ => {}
        }
    }

    if model.supports.iter().any(Support::is_countersunk) {
        deflection.error = deflection.error.max(COUNTERSUNK_DEFLECTION);
    }
    let fixings = level.solids.complete(peaks, &mut plies, least_error);
    let stress = greatest_stress(&plies, singular);

    let joints = || model.makeup.joints.iter().map(Joint::is_cavity);
    let modes = |kind| {
        if model.settings.kind == kind { level.modes.iter().map(|mode| mode.value).collect() } else { Vec::new() }
    };
    let of_support = |(support, own): (&Support, &Resultant)| Reaction {
        name: support.name.clone(),
        force: own.force.z + 0.0,
        in_plane: [own.force.x + 0.0, own.force.y + 0.0],
        moment: [own.moment.x + 0.0, own.moment.y + 0.0],
        stand_off_moment: own.stand_off_moment.map(Into::into),
        gap: own.gap,
    };
    let mut path = level.path();
    // The path is read from the plate alone, and keeps its shape up to the peak of a solid.
    if let Some(plate) = path.last().map(|last| last.stress).filter(|&plate| plate > 0.0 && !fixings.is_empty()) {
        path.iter_mut().for_each(|point| point.stress *= stress.max / plate);
    }
    if let Some(last) = path.last_mut() {
        (last.deflection, last.stress) = (deflection.max, stress.max);
    }
    Ok(CaseResult {
        name: case.name.clone(),
        deflection,
        deflection_from_frame,
        stress,
        plies,
        first_ply: 1,
        breakage: None,
        probes: probes(&peaks.field, &level.solids),
        fixings,
        cavities: cavities.into_iter().zip(joints()).filter(|j| j.1).map(|j| j.0).collect(),
        shear_moduli: case.shear_moduli.iter().zip(joints()).filter(|j| !j.1).map(|j| *j.0).collect(),
        stages: stages(model, case),
        load: applied + 0.0,
        reaction: reaction + 0.0,
        reactions: model.supports.iter().zip(&carried.supports).map(of_support).collect(),
        edges: peaks.field.edges(carried),
        corners: peaks.field.corners(carried),
        interlayers: peaks.field.interlayers(),
        buckling_factors: modes(AnalysisKind::Buckling),
        frequencies: modes(AnalysisKind::Modal),
        mode_error: (!level.modes.is_empty()).then_some(converged.mode_error.max(least_error / DEFLECTION_RATIO)),
        snaps_at: level.snaps_at(),
        buckles_at: level.fork().map(|fork| fork.share),
        path,
        mesh: mesh_size(problem),
        convergence: converged.history.clone(),
    })
}

fn greatest_stress(plies: &[PlyResult], singular: bool) -> StressPeak {
    let whole = (1..).zip(plies).filter(|(_, ply)| !ply.broken);
    let faces = whole.flat_map(|(number, ply)| [(number, Face::Outer, &ply.outer), (number, Face::Inner, &ply.inner)]);
    let (ply, face, &Peak { max, at, error }) =
        faces.reduce(|a, b| if b.2.max > a.2.max { b } else { a }).unwrap_or((0, Face::Outer, &NONE));
    StressPeak { max, at, ply, face, error, singular }
}

/// The stages in which a case's loads are applied, unless they all meet the moduli that the case gives.
pub(super) fn stages(model: &Model, case: &Case) -> Vec<LoadStage> {
    let stage = |moduli: &[f64]| LoadStage {
        loads: case.loads_at(moduli).map(|load| load.name.clone()).collect(),
        shear_moduli: moduli.iter().zip(&model.makeup.joints).filter(|j| !j.1.is_cavity()).map(|j| *j.0).collect(),
    };
    if case.stages() == [&case.shear_moduli] { Vec::new() } else { case.stages().into_iter().map(stage).collect() }
}

fn probes(field: &Field, solids: &Solids) -> Vec<ProbeResult> {
    let model = &field.problem.model;
    let mut results = Vec::new();
    for probe in &model.probes {
        let mut plies = vec![ProbePly { deflection: 0.0, outer: 0.0, inner: 0.0 }; model.makeup.plies.len()];
        field.visit_point(probe.at, |reading| {
            for &ply in reading.plies {
                let of_plate = || reading.stresses(ply).map(|stress| principal(&stress)[0]);
                let [outer, inner] = solids.face_stresses(ply, probe.at).unwrap_or_else(of_plate);
                plies[ply.0] = ProbePly { deflection: reading.deflection(), outer, inner };
            }
        });
        results.push(ProbeResult { name: probe.name.clone(), at: probe.at.into(), plies });
    }
    results
}

/// Those of the model, and then those of each answer.
pub(crate) fn warnings(model: &Model, answers: &[Answer]) -> Vec<Warning> {
    let mut warnings = [model.warnings.clone(), super::warnings::about_model(model)].concat();
    for answer in answers {
        let label = if answers.len() > 1 { format!("Case \"{}\": ", answer.record.name) } else { String::new() };
        warnings.extend(
            answer.warnings.iter().map(|warning| Warning { message: format!("{label}{warning}"), ..warning.clone() }),
        );
    }
    warnings
}

pub(crate) fn results(model: &Model, answers: &[Answer], warnings: &[Warning]) -> Results {
    let cases: Vec<_> = answers.iter().map(|answer| answer.record.clone()).collect();
    let worst = |peak: &dyn Fn(&CaseResult) -> Option<Peak>| {
        let peaks = cases.iter().filter_map(|case| Some((case.name.as_str(), peak(case)?)));
        let (case, Peak { max, at, error }) =
            peaks.reduce(|a, b| if b.1.max > a.1.max { b } else { a }).unwrap_or(("", NONE));
        Governing { case: case.into(), max, at, error }
    };
    let of_ply = |case: &CaseResult, number: usize| {
        let ply = case.plies.get(number.checked_sub(case.first_ply)?)?;
        Some(if ply.outer.max > ply.inner.max { ply.outer.clone() } else { ply.inner.clone() })
    };
    // A standard's cases may be of one lite or of another outline, and leave out those that mirror others.
    let is_own = cases.iter().map(|case| &case.name).eq(model.cases.iter().map(|case| &case.name));
    let own = if is_own { &cases[..] } else { &[] };
    let envelope = Envelope {
        reactions: envelope::reactions(own),
        edges: envelope::edges(own),
        deflection: worst(&|case| Some(case.deflection.clone())),
        stress: worst(&|case| Some(Peak { max: case.stress.max, at: case.stress.at, error: case.stress.error })),
        plies: (1..=model.makeup.plies.len()).map(|number| worst(&|case| of_ply(case, number))).collect(),
    };
    Results {
        format: FORMAT,
        title: model.title.clone(),
        geometry: Geometry { area: model.pane.area(), holes: model.pane.holes.len() },
        mesh: cases.iter().map(|c| c.mesh.clone()).max_by_key(|m| m.unknowns).unwrap_or(MeshSize {
            elements: 0,
            unknowns: 0,
            order: 0,
        }),
        warnings: warnings.iter().map(|warning| warning.message.clone()).collect(),
        warning_codes: warnings.iter().map(|warning| warning.code.clone()).collect(),
        envelope,
        cases,
        design: None,
    }
}
