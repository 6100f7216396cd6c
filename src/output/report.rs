//! The report: one HTML file that needs nothing else.

use minijinja::value::Serde;
use serde_json::{Value, json};

use super::picture::contour::Plot;
use super::picture::drawing::drawing;
use super::picture::graph::Graph;
use super::picture::svg::{BLUE, VERMILION};
use super::sheet::Sheet;
use super::summary::{modes, moduli};
use super::verdict::headline;
use super::words::{breakage_text, check_numbers, error_text, makeup_text, pane_text, utilisation_text, worst_hole};
use super::{closeup, forces};
use crate::analysis::Answer;
use crate::geometry::Point;
use crate::model::{Action, Load, Model, nominal};
use crate::results::record::{CaseResult, PathPoint, Results};
use crate::results::verdict::Design;
use crate::results::{Field, Reading, principal};
use crate::units::{Measure, Units, figures};

/// The case whose deflection, and whose load path, the report draws.
pub(crate) fn most_deflected(answers: &[Answer]) -> Option<&Answer> {
    answers.iter().reduce(|a, b| if b.record.deflection.max > a.record.deflection.max { b } else { a })
}

pub(crate) fn report(
    model: &Model,
    results: &Results,
    answers: &[Answer],
    path: &[PathPoint],
    job: &str,
) -> Result<String, minijinja::Error> {
    let (units, material) = (model.units, &model.material);
    let greatest =
        |key: fn(&CaseResult) -> f64| answers.iter().reduce(|a, b| if key(&b.record) > key(&a.record) { b } else { a });
    let (stressed, deflected) = (greatest(|case| case.stress.max), most_deflected(answers));
    let riskiest = greatest(|case| case.breakage.as_ref().map_or(0.0, |breakage| breakage.probability));
    let design_load = results
        .design
        .as_ref()
        .and_then(|design| design.design_load)
        .map(|kpa| Load::new("design load", Action::Pressure(kpa / 1e3)));
    let [plan, section] = closeup::figures(answers).map_or([None, None], |both| both.map(Some));
    let figures = [
        deflected.map(deflection_plot),
        stressed.map(stress_plot),
        plan,
        section,
        riskiest.and_then(risk_plot),
        deflected.and_then(|answer| path_plot(answer, path)),
    ];
    let peaks = stressed
        .zip(deflected)
        .map(|(s, w)| json!({ "stress": case_row(&s.record, units), "deflection": case_row(&w.record, units) }));
    let [modulus, density] = [(material.youngs_modulus, Measure::Stress), (material.density, Measure::Density)]
        .map(|(value, measure)| units.show(value, measure));
    let context = json!({
        "title": model.title.as_deref().unwrap_or("Glass pane"),
        "version": env!("CARGO_PKG_VERSION"),
        "date": jiff::Timestamp::now().strftime("%Y-%m-%d").to_string(),
        "design": results.design.as_ref().map(|design| verdict(design, units)),
        "peaks": peaks,
        "pane": pane_text(model),
        "bent": model.pane.form.is_bent(),
        "makeup": makeup_text(model),
        "material": format!("E = {modulus}, ν = {}, {density}", material.poisson),
        "tilt": units.show(model.pane.tilt, Measure::Angle),
        "tolerance": format!("{} %", crate::units::figures(100.0 * model.settings.tolerance, 3)),
        "drawing": drawing(model, &design_load.iter().chain(&model.loads).collect::<Vec<_>>(), None).finish(),
        "cases": results.cases.iter().map(|case| case_row(case, units)).collect::<Vec<_>>(),
        "uplifts": whole_cases(model, answers).iter().filter_map(|case| Some([case.name.clone(), forces::uplift(model, case)?])).collect::<Vec<_>>(),
        "forces": forces::tables(model, &whole_cases(model, answers)),
        "figures": figures.into_iter().flatten().collect::<Vec<_>>(),
        "convergence": stressed.map(|answer| convergence(&answer.record, units)),
        "warnings": results.warnings,
        "job": job,
    });
    let mut environment = minijinja::Environment::new();
    // The name's ending turns on escaping.
    environment.add_template("report.html", include_str!("report.html"))?;
    environment.get_template("report.html")?.render(Serde(context))
}

/// The cases that are of the pane itself and all its glass, rather than of a lite or a rectangle that stands in for it.
fn whole_cases(model: &Model, answers: &[Answer]) -> Vec<CaseResult> {
    let is_whole = |answer: &&Answer| {
        let own = &answer.field.problem.model;
        own.pane.edges == model.pane.edges
            && (own.supports.len(), answer.record.plies.len()) == (model.supports.len(), model.makeup.plies.len())
    };
    answers.iter().filter(is_whole).map(|answer| answer.record.clone()).collect()
}

fn verdict(design: &Design, units: Units) -> Value {
    let check = |check| {
        let [demand, capacity, utilisation] = check_numbers(check, units);
        json!({
            "record": check,
            "demand": demand,
            "capacity": capacity,
            "utilisation": utilisation,
            "verdict": check.verdict.to_string(),
        })
    };
    let tried = design
        .tried
        .iter()
        .map(|attempt| json!({ "nominal": nominal::list_text(&attempt.nominal, units), "record": attempt }));
    let pressure = |value: Option<f64>| value.map(|kpa| units.restate(kpa, "kPa"));
    json!({
        "record": design,
        "headline": headline(design),
        "utilisation": utilisation_text(design.utilisation),
        "nominal": nominal::list_text(&design.nominal, units),
        "load": pressure(design.design_load),
        "resistance": pressure(design.resistance),
        "checks": design.checks.iter().map(check).collect::<Vec<_>>(),
        "tried": tried.collect::<Vec<_>>(),
    })
}

fn case_row(case: &CaseResult, units: Units) -> Value {
    let (w, s, stress) = (&case.deflection, &case.stress, |value| units.show(value, Measure::Stress));
    let plies = (case.first_ply..).zip(&case.plies).map(|(number, ply)| match ply.broken {
        true => format!("Ply {number}: broken"),
        false => format!("Ply {number}: outer {}, inner {}", stress(ply.outer.max), stress(ply.inner.max)),
    });
    let mut notes: Vec<_> = plies.collect();
    notes.extend(worst_hole(case, units).map(|text| format!("Most stressed hole: {text}")));
    notes.extend(case.breakage.iter().map(|breakage| format!("Breakage: {}", breakage_text(breakage))));
    notes.extend(
        case.deflection_from_frame
            .iter()
            .map(|own| format!("Deflection from the moved frame: {}", units.length((own.max * 1e3).round() / 1e3))),
    );
    notes.extend(modes(case).map(|(label, list)| format!("{label} {list}")));
    notes.extend(moduli(case, units).map(|moduli| format!("Interlayer: {moduli}")));
    let sealed = case.cavities.iter().filter_map(|cavity| {
        Some((
            units.restate(cavity.overpressure, "kPa"),
            units.length(cavity.least_gap?) + &forces::seal(cavity, units),
        ))
    });
    notes.extend(sealed.map(|(pressure, gap)| format!("Cavity: {pressure}, least gap {gap}")));
    for (probe, (number, at)) in
        case.probes.iter().flat_map(|probe| (case.first_ply..).zip(&probe.plies).map(move |ply| (probe, ply)))
    {
        notes.push(format!(
            "{}, ply {number}: {}, outer {}, inner {}",
            probe.name,
            units.length(at.deflection),
            stress(at.outer),
            stress(at.inner)
        ));
    }
    json!({
        "name": case.name,
        "deflection": format!("{} {}", units.length(w.max), error_text(w.error)),
        "stress": format!("{} {}", stress(s.max), error_text(s.error)),
        "place": format!("ply {}, {} face, at {}", s.ply, s.face, units.place(s.at)),
        "singular": s.singular,
        "snaps": case.snaps_at.is_some(),
        "reaction": units.show((case.reaction * 100.0).round() / 100.0, Measure::Force),
        "notes": notes,
    })
}

fn convergence(case: &CaseResult, units: Units) -> Value {
    let rows = case.convergence.iter().map(|step| {
        let (deflection, stress) = (units.length(step.deflection), units.show(step.stress, Measure::Stress));
        json!({ "mesh": step.mesh, "deflection": deflection, "stress": stress })
    });
    json!({ "case": case.name, "rows": rows.collect::<Vec<_>>() })
}

/// Plots the greatest value over the lites. Without a `peak`, that of the plot's own points is marked.
fn contour(
    answer: &Answer,
    field: &Field,
    legend: &str,
    caption: &str,
    peak: Option<(f64, [f64; 2])>,
    value: impl Fn(&Reading<'_>) -> f64,
) -> Value {
    let (sheet, problem) = (Sheet::new(field, 12), &field.problem);
    let lites = problem.stack.lites.keys().map(|lite| sheet.read(field, lite, |reading| [value(reading)]).concat());
    let values = lites.reduce(|a, b| a.iter().zip(b).map(|(a, b)| a.max(b)).collect()).unwrap_or_default();
    let found = || {
        values.iter().copied().zip(sheet.points.iter().copied()).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
    };
    let peak = peak.map_or_else(found, |(value, at)| (value, at.into()));
    let quarters = |t: &[usize; 6]| [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]].map(|quarter| quarter.map(|i| t[i]));
    let triangles: Vec<_> = sheet.triangles.iter().flat_map(quarters).collect();
    let outlines: Vec<_> = problem.model.pane.contours().cloned().collect();
    let plot = Plot {
        outlines: &outlines,
        accents: &[],
        points: &sheet.points,
        triangles: &triangles,
        values: &values,
        peak,
        legend,
    };
    let svg = plot.draw().finish();
    let place = problem.model.units.place(peak.1);
    let (name, value) = (&answer.record.name, figures(peak.0, 4));
    json!({ "svg": svg, "caption": format!("{caption}, under “{name}”. The ring marks the peak, {value} at {place}.") })
}

fn deflection_plot(answer: &Answer) -> Value {
    let (units, peak) = (answer.field.problem.model.units, &answer.record.deflection);
    let number = |value: f64| units.number(value.abs(), Measure::Length);
    let legend = format!("Deflection, {}", units.unit(Measure::Length).0);
    contour(
        answer,
        answer.most_deflected(),
        &legend,
        "The magnitude of the deflection",
        Some((number(peak.max), peak.at)),
        |reading| number(reading.deflection()),
    )
}

fn stress_plot(answer: &Answer) -> Value {
    let (units, peak) = (answer.field.problem.model.units, &answer.record.stress);
    let number = |value: f64| units.number(value, Measure::Stress);
    let greatest = |reading: &Reading<'_>| {
        reading
            .plies
            .iter()
            .flat_map(|&ply| reading.stresses(ply))
            .map(|stress| number(principal(&stress)[0]))
            .fold(0.0, f64::max)
    };
    let legend = format!("Stress, {}", units.unit(Measure::Stress).0);
    contour(
        answer,
        &answer.field,
        &legend,
        "The largest principal stress of any face",
        Some((number(peak.max), peak.at)),
        greatest,
    )
}

fn risk_plot(answer: &Answer) -> Option<Value> {
    let model = &answer.field.problem.model;
    let (risk, (name, area)) = (answer.risk()?, model.units.unit(Measure::Area));
    let density = |reading: &Reading<'_>| {
        1e6 * area * reading.plies.iter().map(|&ply| risk.density(model, reading, ply)).sum::<f64>()
    };
    Some(contour(
        answer,
        &answer.field,
        &format!("Risk, millionths for each {name}"),
        "Where breakage is likely to start",
        None,
        density,
    ))
}

fn path_plot(answer: &Answer, path: &[PathPoint]) -> Option<Value> {
    let problem = &answer.field.problem;
    // A ply that was analysed alone has only its share of the pressure.
    let pressure = problem
        .stage
        .case
        .pressure()
        .filter(|&pressure| pressure != 0.0 && answer.alone.is_empty() && answer.record.stages.len() < 2);
    let units = problem.model.units;
    let load =
        |factor: f64| pressure.map_or(factor, |pressure| units.number(factor * pressure.abs(), Measure::Pressure));
    let points: Vec<_> =
        path.iter().map(|p| Point::new(units.number(p.deflection, Measure::Length), load(p.load_factor))).collect();
    let across = format!("largest deflection, {}", units.unit(Measure::Length).0);
    let up = pressure.map_or("share of the load".into(), |_| format!("pressure, {}", units.unit(Measure::Pressure).0));
    let mut graph =
        Graph::new(Point::new(560.0, 270.0), points.iter().copied(), [&across, &up], "Load against deflection");
    for (pair, ends) in path.windows(2).zip(points.windows(2)) {
        let (colour, dashes) = if pair[0].stable && pair[1].stable { (BLUE, "") } else { (VERMILION, "4 3") };
        graph.curve(ends.iter().copied(), colour, 2.0, dashes);
    }
    graph.mark(*points.last().filter(|end| end.x > 1e-9)?, "full load");
    let unstable = if path.iter().all(|point| point.stable) { "" } else { " The dashed part is unstable." };
    let caption = format!("Load against deflection, for “{}”.{unstable}", answer.record.name);
    Some(json!({ "svg": graph.svg.finish(), "caption": caption }))
}
