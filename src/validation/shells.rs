//! Bent glass: the classical tests of a shell, and arches that have answers in closed form.

use std::f64::consts::{PI, TAU};

use serde_json::json;

use super::theory::{E, EI, Q, rigidity};
use super::trial::{BEAM, DISC, INNER, Text, Trial, W};
use crate::api::Job;

const ARCHES: &str = "curved-beam theory, closed form";
const OUTER: &str = "probes.0.plies.0.outer";
const BUCKLING: &str = "analysis = { kind = 'buckling', modes = 1 }";

/// The beam, bent through 2 rad.
const ARCH: Text<'static> =
    Text { pane: "rectangle = { width = 1000, height = 400 }, bend = { radius = 500, axis = 'y' }", ..BEAM };
const RADIUS: f64 = 500.0;
const HALF_ANGLE: f64 = 1.0;
const PINNED: &str = "{ edges = ['left', 'right'], kind = 'simple', in_plane = 'across' }";

/// A barrel under its weight, on diaphragms. The original has a radius of 25, a load of 90 and a modulus of 4.32e8.
fn scordelis_lo() -> Trial {
    let (radius, half_angle) = (2500.0, 40f64.to_radians());
    let width = 2.0 * radius * half_angle;
    let job = format!(
        "pane = {{ rectangle = {{ width = {width}, height = 5000 }}, bend = {{ radius = {radius}, axis = 'y' }}, tilt = 0 }}
         material.poisson = 0\nlayers = [{{ glass = 'annealed', thickness = 25 }}]
         supports = [{{ edges = ['bottom', 'top'], kind = 'simple', in_plane = 'x' }}]
         loads = [{{ self_weight = true }}]\nanalysis.kind = 'linear'"
    );
    let sag = move || {
        let samples = Job::from_text(&job)?.solve()?.sample(0, 1, &[[width, 2500.0]])?;
        let down = |own: &crate::Sample| own.deflection * half_angle.cos() + own.displacement[0] * half_angle.sin();
        Ok(json!({ "sag": samples[0].as_ref().map(down) }))
    };
    let weight = 2.5e-9 * 9806.65 * 25.0;
    Trial::computed("The Scordelis-Lo roof", "MacNeal and Harder (1985): 0.3024", sag).expect(
        "sag",
        0.3024 * (radius / 25.0) * (weight / E) / (90.0 / 4.32e8),
        1.0,
    )
}

/// A whole tube between diaphragms. Its seam is clamped, a quarter turn from the loads, where the tube hardly moves. Each
/// force acts on a disc of two thicknesses.
fn pinched_cylinder() -> Trial {
    let girth = (1e6 * TAU * 300.0).floor() / 1e6;
    let pinch = |share: f64| format!("{{ patch = {{ at = [{}, 300], diameter = 6, force = 1 }} }}", share * girth);
    let text = Text {
        pane: &format!("rectangle = {{ width = {girth}, height = 600 }}, bend = {{ radius = 300, axis = 'y' }}"),
        poisson: 0.3,
        layers: "{ glass = 'annealed', thickness = 3 }",
        supports: "{ edges = ['bottom', 'top'], kind = 'simple', in_plane = 'x' }, \
                   { edges = ['left', 'right'], kind = 'clamped', in_plane = 'x' }",
        loads: &format!("{}, {}", pinch(0.25), pinch(0.75)),
        probe: [girth / 4.0, 300.0],
        ..BEAM
    };
    text.trial("The pinched cylinder", "Lindberg, Olson and Cowper (1969): 164.24 P / (E t)").expect(
        W,
        164.24 / (E * 3.0),
        2.0,
    )
}

fn hinged_roof() -> Trial {
    let text = Text {
        pane: "rectangle = { width = 508, height = 508 }, bend = { radius = 2540, axis = 'y' }",
        poisson: 0.3,
        layers: "{ glass = 'annealed', thickness = 12.7 }",
        supports: "{ edges = ['left', 'right'], kind = 'simple', in_plane = 'held' }",
        loads: "{ patch = { at = [254, 254], diameter = 12.7, force = 3250.5 } }",
        probe: [254.0; 2],
        more: "material.youngs_modulus = 3102.75",
    };
    text.trial("The hinged roof, through its limit point", "Sze, Liu and Lo (2004), Table 9c")
        .expect("snaps_at", 0.7421 / 1.0835, 1.0)
        .expect(W, 29.374, 1.5)
}

fn arches() -> Vec<Trial> {
    // On rollers, M = q R² (cos θ / cos α − 1), and w″ + w = −M R² / (E I).
    let (moment, tan) = (Q * RADIUS * RADIUS, HALF_ANGLE.tan());
    let crown = 1.0 / HALF_ANGLE.cos() - 1.0;
    let sag = moment * RADIUS * RADIUS / EI * (HALF_ANGLE * tan / (2.0 * HALF_ANGLE.cos()) - crown);
    // The pressure acts on the outer face, which is longer than the middle.
    let face = 1.0 + 3.0 / RADIUS;
    let stress = face * (6.0 * moment * crown / 36.0 + Q * RADIUS * crown / 6.0);
    let narrow = "rectangle = { width = 1000, height = 30 }, bend = { radius = 500, axis = 'y' }";
    let on_beams =
        format!("{}, {{ edges = ['bottom', 'top'], kind = 'beam', bending_stiffness = {} }}", BEAM.supports, 30.0 * EI);
    // Under a load on its plan, the thrust is ∫ M₀ y ds / ∫ y² ds, less a trace for the shortening of the arch.
    let (roof, (sin, cos)) = (format!("{}, tilt = 0", ARCH.pane), HALF_ANGLE.sin_cos());
    let angles = || (0..1000).map(|step| HALF_ANGLE * (f64::from(step) + 0.5) / 1000.0);
    let (free, height) = (|at: f64| moment * (sin * sin - at.sin().powi(2)) / 2.0, |at: f64| RADIUS * (at.cos() - cos));
    let by_shortening = |at: f64| 3.0 * Q * RADIUS * at.sin().powi(2) * at.cos();
    let thrust = angles().map(|at| free(at) * height(at) - by_shortening(at)).sum::<f64>()
        / angles().map(|at| height(at).powi(2) + 3.0 * at.cos().powi(2)).sum::<f64>();
    let under_snow = (free(0.0) - thrust * height(0.0)) / 6.0 - thrust / 6.0;
    let critical = EI / RADIUS.powi(3) * ((PI / HALF_ANGLE).powi(2) - 1.0);
    vec![
        ARCH.trial("An arch on rollers", ARCHES).expect(W, face * sag, 0.1).expect(INNER, stress, 0.2).expect(
            "reaction",
            face * Q * 2.0 * RADIUS * HALF_ANGLE.sin() * 400.0,
            0.01,
        ),
        Text { pane: narrow, supports: &on_beams, probe: [500.0, 15.0], ..ARCH }
            .trial("An arch on curved beams", ARCHES)
            .expect(W, face * sag / 3.0, 0.2),
        Text { pane: &roof, supports: PINNED, loads: "{ type = 'snow', pressure = 1 }", ..ARCH }
            .trial("Snow on a pinned arch", ARCHES)
            .expect("reaction", face * Q * 2.0 * RADIUS * sin * 400.0, 0.01)
            .expect(INNER, face * under_snow, 0.5),
        Text { supports: PINNED, more: BUCKLING, ..ARCH }
            .trial("A pinned arch buckles under a pressure that follows it", ARCHES)
            .expect("buckling_factors.0", critical / (face * Q), 0.3),
        Text { supports: PINNED, loads: "{ pressure = 20 }", more: "", ..ARCH }
            .trial("The margin of that arch in a static run", ARCHES)
            .expect("buckling_factors.0", critical / (face * 20.0 * Q), 1.0),
    ]
}

/// A panel whose edges are all diaphragms has modes of m half waves along it and n round it. These are the lowest of the
/// three roots of Sanders's equations, with all inertia, for each m and n.
fn panel_frequency() -> Trial {
    let (girth, length, radius, t, nu) = (1500.0, 2000.0, 1500.0, 6.0f64, 0.22);
    let frequency = |(m, n): (u32, u32)| {
        let (a, b) = (f64::from(m) * PI / length, f64::from(n) * PI / girth);
        let law = nalgebra::Matrix3::new(1.0, nu, 0.0, nu, 1.0, 0.0, 0.0, 0.0, (1.0 - nu) / 2.0);
        // Of the axial, the hoop and the outward displacement.
        let membrane = nalgebra::Matrix3::new(-a, 0.0, 0.0, 0.0, -b, 1.0 / radius, b, a, 0.0);
        let twist = [-0.5 * b / radius, 1.5 * a / radius, -2.0 * a * b];
        let bending = nalgebra::Matrix3::new(0.0, 0.0, a * a, 0.0, -b / radius, b * b, twist[0], twist[1], twist[2]);
        let energy = |strains: nalgebra::Matrix3<f64>| strains.transpose() * law * strains * rigidity(t, nu);
        let stiffness = energy(membrane) * (12.0 / (t * t)) + energy(bending);
        (stiffness.symmetric_eigenvalues().min() / (2.5e-9 * t)).sqrt() / TAU
    };
    let lowest = (1..4).flat_map(|m| (1..9).map(move |n| (m, n))).map(frequency).fold(f64::INFINITY, f64::min);
    let text = Text {
        pane: "rectangle = { width = 1500, height = 2000 }, bend = { radius = 1500, axis = 'y' }",
        supports: "{ edges = ['bottom', 'top'], kind = 'simple', in_plane = 'x' }, \
                   { edges = ['left', 'right'], kind = 'simple', in_plane = 'y' }",
        loads: "",
        probe: [500.0; 2],
        more: "analysis = { kind = 'modal', modes = 1 }",
        ..DISC
    };
    text.trial("A bent panel vibrates", "Sanders's equations, double sine series").expect("frequencies.0", lowest, 0.5)
}

/// Far from the edges of a wide laminate with a stiff bond, a cold bend strains it as one plate.
fn cold_laminate() -> Trial {
    let text = Text {
        pane: "rectangle = { width = 2000, height = 400 }, bend = { radius = 10000, axis = 'y', cold = true }",
        layers: "{ glass = 'tempered', thickness = 4 }, { interlayer = 'ionoplast', thickness = 1, shear_modulus = 100 }, \
                 { glass = 'tempered', thickness = 6 }",
        supports: "{ edges = 'all', kind = 'simple' }",
        loads: "",
        probe: [1000.0, 200.0],
        more: "",
        ..BEAM
    };
    let centroid = (4.0 * 2.0 + 6.0 * 8.0) / 10.0;
    text.trial("A cold-bent laminate", "beam theory: E z / R").expect(OUTER, E * centroid / 10_000.0, 0.5)
}

/// A clamped spherical cap that is wide against its edge zone sinks in the middle as a membrane does.
fn dome() -> Trial {
    let text = Text {
        pane: "circle = { diameter = 2000 }, dome = { radius = 10000 }",
        layers: "{ glass = 'annealed', thickness = 1 }",
        supports: "{ edges = 'all', kind = 'clamped', in_plane = 'held' }",
        loads: "{ pressure = -0.1 }",
        ..DISC
    };
    // The edge stays put, so the cap stretches by (1 − ν) σ / E with σ = q R / (2 t), and its edge zone of width
    // ℓ = √(R t) / ⁴√(3 (1 − ν²)) lets the middle rise further by the share (1 + ν) ℓ / a.
    let (strain, zone) = (0.78 * 0.1 * Q * 10_000.0 / (2.0 * E), 100.0 / (3.0 * (1.0 - 0.22f64.powi(2))).powf(0.25));
    let rise = strain * 10_000.0 / (1.0 - 1.22 * zone / 1000.0);
    text.trial("A shallow dome", "membrane theory, with Geckeler's edge zone").expect(W, -rise, 1.0)
}

/// A flaw in the shape of the mode grows by P / (P_cr − P).
fn flawed_strut() -> Trial {
    let force = -0.6 * EI * (PI / 1000.0).powi(2);
    let text = Text {
        loads: &format!("{{ in_plane = {{ edges = ['left', 'right'], normal = {force} }} }}"),
        more: "analysis.imperfection = 2",
        ..BEAM
    };
    text.trial("A strut with an imperfection", "second-order beam theory").expect(
        "deflection.max",
        2.0 * 0.6 / 0.4,
        0.3,
    )
}

pub(super) fn trials() -> Vec<Trial> {
    let mut trials = vec![scordelis_lo(), pinched_cylinder(), hinged_roof()];
    trials.extend(arches());
    trials.extend([panel_frequency(), cold_laminate(), dome(), flawed_strut()]);
    trials
}
