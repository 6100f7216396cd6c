//! The pane that a standard judges: the job's, with the thicknesses, constants and analysis that the standard asks for.

use super::loads::{make_uniform, usual_duration};
use crate::error::{Fault, Key};
use crate::model::{Action, AnalysisKind, Conventions, Load, LoadType, Material, Model, nominal};
use crate::spec::Quantity;
use crate::spec::{CaseSpec, JobSpec};
use crate::units::{DAY, Measure, duration_text};
use crate::warning::Code;

/// A verdict needs stresses to this share, however coarse an analysis the job would accept.
pub(super) const TOLERANCE: f64 = 0.02;
/// Least thicknesses are printed to 0.01 mm, and converted from inches.
const ROUNDING: f64 = 0.006;
/// No ply of a designation is more than this many times its nominal thickness.
const OVERSIZE: f64 = 1.07;

/// Whether these could be the constants of soda-lime glass, as handbooks and standards give them.
pub(super) fn is_glass(material: &Material) -> bool {
    (68_000.0..=74_000.0).contains(&material.youngs_modulus)
        && (0.2..=0.25).contains(&material.poisson)
        && (2.4e-9..=2.7e-9).contains(&material.density)
        && (8e-6..=1e-5).contains(&material.thermal_expansion)
}

/// The model for a published standard to build its own cases on. Its warnings say what was changed.
pub(super) fn subject(job: &JobSpec, conventions: &Conventions) -> Result<Model, Fault> {
    let mut model = Model::without_cases(job, conventions)?;
    let written = model.loads.clone();
    for (i, load) in model.loads.iter_mut().enumerate() {
        make_uniform(load, &model.pane);
        if matches!(load.action, Action::SelfWeight) && load.load_type() != Some(LoadType::Dead) {
            return Err(Key::root("loads")
                .at(i)
                .at("type")
                .fault("the glass's weight is a dead load", "remove `type`"));
        }
        if load.load_type() == Some(LoadType::Dead) && load.duration.take().is_some() {
            model.warnings.push(
                Code::ReplacedInput
                    .warning(format!("Load \"{}\" is dead, so a check takes it as permanent.", load.name)),
            );
        }
        if let Some(duration) = duration_in_cases(job, &written, load).filter(|_| load.duration.is_none()) {
            load.duration = Some(duration);
            model.warnings.push(Code::AssumedDuration.warning(format!(
                "Load \"{}\" is taken to last {}, as its case does. Give its own `duration` if it does not.",
                load.name,
                duration_text(duration)
            )));
        }
    }
    check_snow(job, &mut model)?;
    if let Some(i) = model.makeup.joints.iter().position(|joint| !joint.is_cavity() && joint.gust_modulus().is_none()) {
        let cause = "a standard takes an interlayer under a load of 3 s at 50 °C, and this table does not reach that";
        return Err(Key::root("layers")
            .at(2 * i + 1)
            .at("table")
            .fault(cause, "extend it, or use standard = \"limits\""));
    }
    use_least_thicknesses(&mut model, conventions);
    let replaced = model.material != conventions.material && is_glass(&model.material);
    let unused = [
        (
            model.settings.kind != AnalysisKind::Nonlinear || !job.cases.is_empty(),
            Code::UnusedInput,
            "A check builds its own nonlinear load cases. The job's [[cases]] and kind of analysis are for `solve`.",
        ),
        (
            job.analysis.temperature.is_some() || job.analysis.duration.is_some(),
            Code::UnusedInput,
            "A check takes the interlayer's state from its standard, and durations from the loads. Those of [analysis] \
             are for `solve`.",
        ),
        (
            job.layers.iter().any(|layer| layer.sealed.is_some()) && !model.has_climate(),
            Code::AssumedAir,
            "The job gives no `climate` load, so the air around the unit is taken to be as it was when `sealed`.",
        ),
        (job.breakage.is_some(), Code::UnusedInput, "[breakage] is for `solve`, and a check does not use it."),
        (replaced, Code::ReplacedInput, "A check uses the standard's constants in place of the job's [material]."),
    ];
    model.warnings.extend(unused.into_iter().filter(|note| note.0).map(|(_, code, note)| code.warning(note)));
    if replaced {
        model.material = conventions.material;
    }
    (model.settings.kind, model.settings.breakage) = (AnalysisKind::Nonlinear, None);
    limit_tolerance(&mut model);
    Ok(model)
}

/// The longest `duration` that the job's cases give to a load that states none, if its type would be briefer. A case's
/// duration does not count where it may be meant for a load of another type, unless that is dead.
fn duration_in_cases(job: &JobSpec, loads: &[Load], load: &Load) -> Option<f64> {
    let usual = usual_duration(load.load_type()?)?;
    let of_case = |case: &CaseSpec| {
        let seconds = case.duration.as_ref()?.value(Measure::Duration, job.units, &Key::default()).ok()?;
        let acts = |load: &&Load| case.factor(&load.name).is_some_and(|factor| factor != 0.0);
        let yields = |other: &Load| match (other.load_type(), other.duration) {
            (of, _) if of == load.load_type() || of == Some(LoadType::Dead) => true,
            (_, Some(own)) => own != seconds,
            (Some(LoadType::Wind | LoadType::Barrier), None) => seconds > DAY,
            (of, None) => matches!(of, Some(LoadType::Snow | LoadType::Water)) && seconds < DAY,
        };
        (acts(&load) && loads.iter().filter(acts).all(yields)).then_some(seconds)
    };
    job.cases.iter().filter_map(of_case).reduce(f64::max).filter(|&longest| longest > usual)
}

/// Refuses snow that would lift the glass, since it would be counted against the weight and not with it.
fn check_snow(job: &JobSpec, model: &mut Model) -> Result<(), Fault> {
    let (cause, faces_down) = ("this snow acts upwards", model.pane.tilt > 90.0);
    let given = job.design.as_ref().and_then(|design| design.snow.as_ref());
    let is_heavy = |snow: &Quantity| snow.value(Measure::Pressure, job.units, &Key::default()).is_ok_and(|p| p > 0.0);
    if faces_down && given.is_some_and(is_heavy) {
        let cure = "the outer face looks down; give a `tilt` under 90, or the snow as a load with face = \"inner\"";
        return Err(Key::root("design").at("snow").fault(cause, cure));
    }
    for (i, load) in model.loads.iter().enumerate().filter(|(_, load)| load.load_type() == Some(LoadType::Snow)) {
        if load.push().is_some_and(|push| if faces_down { push > 0.0 } else { push < 0.0 }) {
            let cure = "give it a positive value on the `face` that looks up";
            return Err(Key::root("loads").at(i).fault(cause, cure));
        }
        if load.duration.is_some_and(|duration| duration < DAY) {
            model.warnings.push(
                Code::DoubtfulInput
                    .warning(format!("Snow load \"{}\" is taken to last under a day, as the job says.", load.name)),
            );
        }
    }
    Ok(())
}

pub(super) fn limit_tolerance(model: &mut Model) {
    if model.settings.tolerance > TOLERANCE {
        model.settings.tolerance = TOLERANCE;
        model.warnings.push(
            Code::ReplacedInput
                .warning(format!("A check is solved to a `tolerance` of {TOLERANCE}, not to the job's coarser one.")),
        );
    }
}

/// Counts each ply of a given thickness as the designation that it is sure to reach. One outside the table has none.
fn use_least_thicknesses(model: &mut Model, conventions: &Conventions) {
    for lite in model.makeup.lites() {
        let least = |size| (conventions.least_thickness)(size, lite.len() > 1);
        let sizes = nominal::designations(least);
        for ply in model.makeup.plies[lite.clone()].iter_mut().filter(|ply| ply.nominal.is_none()) {
            let reached =
                sizes.iter().copied().rfind(|&size| least(size).is_some_and(|t| t <= ply.thickness + ROUNDING));
            let in_table = sizes.last().is_some_and(|size| ply.thickness <= OVERSIZE * size);
            let Some((size, thickness)) = reached.zip(reached.and_then(least)).filter(|_| in_table) else { continue };
            if ply.thickness > thickness + ROUNDING {
                let [given, least] = [ply.thickness, thickness].map(|t| model.units.length(t));
                let size = nominal::text(size, model.units);
                let warning = Code::ReplacedInput.warning(format!(
                    "A ply of {given} counts as nominal {size}, and is judged at its least thickness, {least}."
                ));
                if !model.warnings.contains(&warning) {
                    model.warnings.push(warning);
                }
            }
            (ply.nominal, ply.thickness) = (Some(size), thickness);
        }
    }
}
