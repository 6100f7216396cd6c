//! Times whole solves and their stages, and the cost of make-ups as ratios within one run.

mod timing;

use panewright::Job;

use timing::{median_seconds, ratio};

const OUTLINE: &str = "pane.trapezoid = { bottom = 2400, top = 3400, height = 2600 }
    supports = [{ edges = 'all', kind = 'simple' }]
    loads = [{ pressure = 4 }]";

const JOBS: [(&str, &str); 4] = [
    ("trapezoid", include_str!("../validation/jobs/trapezoid.toml")),
    ("holed pane", include_str!("../validation/jobs/hole.toml")),
    ("point-fixed pane", include_str!("../validation/jobs/point-fixed.toml")),
    ("laminate", include_str!("../validation/jobs/laminate.toml")),
];

fn stages() -> Result<(), panewright::Error> {
    println!(
        "{:<20} {:>8} {:>9} {:>8} {:>9} {:>14}",
        "job", "unknowns", "whole, ms", "meshing", "assembly", "factorisation"
    );
    for (name, text) in JOBS {
        let job = Job::from_text(text)?;
        let mut solutions = Vec::new();
        let [whole] = median_seconds(7, [&mut || solutions.push(job.solve())]);
        let solutions = solutions.into_iter().collect::<Result<Vec<_>, _>>()?;
        let share = |stage: fn(&panewright::Timings) -> std::time::Duration| {
            format!(
                "{:.0} %",
                100.0 * timing::median(solutions.iter().map(|s| stage(&s.timings()).as_secs_f64()).collect()) / whole
            )
        };
        let (meshing, assembly, factorisation) =
            (share(|t| t.meshing), share(|t| t.assembly), share(|t| t.factorisation));
        println!(
            "{name:<20} {:>8} {:>9.1} {meshing:>8} {assembly:>9} {factorisation:>14}",
            solutions[0].results().mesh.unknowns,
            1e3 * whole
        );
    }
    Ok(())
}

fn solids() -> Result<(), panewright::Error> {
    let job = Job::from_text(include_str!("../validation/jobs/point-fixed.toml"))?;
    let added = |_| {
        let start = std::time::Instant::now();
        let solids = job.solve()?.timings().solids.as_secs_f64();
        Ok(solids / (start.elapsed().as_secs_f64() - solids))
    };
    let shares = (0..11).map(added).collect::<Result<Vec<_>, panewright::Error>>()?;
    ratio("3D stress over the rest of the point-fixed pane", timing::median(shares), "at most 0.5");
    Ok(())
}

fn makeups() -> Result<(), panewright::Error> {
    let ply = |t: f64| format!("{{ glass = 'annealed', thickness = {t} }}");
    let job = |layers: &[String]| Job::from_text(&format!("{OUTLINE}\nlayers = [{}]", layers.join(", ")));
    let single = job(&[ply(18.26)])?;
    let laminate =
        job(&[ply(11.91), "{ interlayer = 'pvb', thickness = 1.52, shear_modulus = 0.3 }".into(), ply(11.91)])?;
    let unit = job(&[ply(15.09), "{ cavity = 16 }".into(), ply(15.09)])?;
    let solve = |job: &Job| assert!(job.solve().is_ok());
    let [single, laminate, unit] =
        median_seconds(11, [&mut || solve(&single), &mut || solve(&laminate), &mut || solve(&unit)]);
    ratio("two-ply laminate over monolithic", laminate / single, "at most 6");
    ratio("double unit over monolithic", unit / single, "at most 3");
    Ok(())
}

fn bends() -> Result<(), panewright::Error> {
    let trapezoid = format!("{OUTLINE}\nlayers = [{{ glass = 'annealed', thickness = 18.26 }}]\n");
    let shopfront = "pane.rectangle = { width = 2039, height = 2400 }\nsupports = [{ edges = 'all', kind = 'simple' }]
        loads = [{ pressure = 1.5 }]\n";
    let ply = "{ glass = 'annealed', thickness = 7.42 }";
    let bond = "{ interlayer = 'pvb', thickness = 1.52, shear_modulus = 0.44 }";
    for (name, text) in [
        ("trapezoid", trapezoid),
        ("shopfront", format!("{shopfront}layers = [{ply}]\n")),
        ("laminated shopfront", format!("{shopfront}layers = [{ply}, {bond}, {ply}]\n")),
    ] {
        let (flat, bent) =
            (Job::from_text(&text)?, Job::from_text(&(text + "pane.bend = { radius = 3000, axis = 'y' }"))?);
        let [flat, bent] =
            median_seconds(11, [&mut || assert!(flat.solve().is_ok()), &mut || assert!(bent.solve().is_ok())]);
        ratio(&format!("bent to 3 m over flat, {name}"), bent / flat, "at most 3");
    }
    Ok(())
}

fn design() -> Result<(), panewright::Error> {
    let cab = Job::from_text(include_str!("../validation/jobs/cab-size.toml"))?;
    let sized =
        Job::from_text(&include_str!("../validation/jobs/cab-size.toml").replace("nominal = 6", "nominal = 22"))?;
    let [solve, size, chart] = median_seconds(
        5,
        [&mut || assert!(sized.solve().is_ok()), &mut || assert!(cab.size().is_ok()), &mut || {
            assert!(sized.chart().is_ok())
        }],
    );
    ratio("sizing the cab lite, in solves of it", size / solve, "at most 15");
    ratio("its chart, in solves of it", chart / solve, "at most 150");
    Ok(())
}

/// The rate of our factorisation, ordering and copying included, against faer's on a large dense matrix.
fn rate() -> Result<(), panewright::Error> {
    const N: usize = 3000;
    let dense = faer::Mat::from_fn(N, N, |i, j| if i == j { N as f64 } else { 1.0 / (1 + i.abs_diff(j)) as f64 });
    let [seconds] = median_seconds(5, [&mut || assert!(dense.llt(faer::Side::Lower).is_ok())]);
    for (name, text) in [
        ("trapezoid", include_str!("../validation/jobs/trapezoid.toml")),
        ("laminate", include_str!("../validation/jobs/laminate.toml")),
    ] {
        let rates = (0..7)
            .map(|_| Ok(Job::from_text(text)?.solve()?.timings()))
            .collect::<Result<Vec<_>, panewright::Error>>()?;
        let ours = timing::median(rates.iter().map(|t| t.operations / t.factorisation.as_secs_f64()).collect());
        ratio(&format!("factorisation rate over faer's dense, {name}"), ours * seconds / (N.pow(3) / 3) as f64, "");
    }
    Ok(())
}

/// What the kernels of `dense` and `solver::system` gain over nalgebra-sparse and faer alone.
fn kernels() -> Result<(), panewright::Error> {
    for (name, text) in JOBS {
        let tuned = Job::from_text(text)?;
        let plain = tuned.clone().with_plain_factorisation();
        let [tuned, plain] =
            median_seconds(7, [&mut || assert!(tuned.solve().is_ok()), &mut || assert!(plain.solve().is_ok())]);
        ratio(&format!("plain path over tuned, {name}"), plain / tuned, "");
    }
    Ok(())
}

fn main() -> Result<(), panewright::Error> {
    stages()?;
    solids()?;
    makeups()?;
    bends()?;
    design()?;
    kernels()?;
    rate()
}
