//! A curved pane as it stands, seen from outside, a little from above and from the right.

use nalgebra::{Rotation3, Vector3};

use super::svg::{BLUE, GREY, INK, Svg, View, path};
use crate::geometry::{Bounds, Contour, Curve, Point};
use crate::model::{Model, Pane, SupportKind};

/// How far the eye is to the right, and above the level, in degrees.
const AZIMUTH: f64 = 28.0;
const ELEVATION: f64 = 22.0;
/// So many lines each way show the surface, and each curve is drawn in so many steps.
const LINES: u32 = 14;
const STEPS: u32 = 240;

fn shares(count: u32) -> impl Iterator<Item = f64> {
    (0..=count).map(move |step| f64::from(step) / f64::from(count))
}

fn around(contour: &Contour) -> Vec<Point> {
    let of_curve = |curve: &Curve| shares(STEPS / 6).map(|share| curve.at(share)).collect::<Vec<_>>();
    contour.curves().iter().flat_map(of_curve).collect()
}

/// The straight lines of a bend, or else lines along x and y. They reach beyond the glass.
fn rulings(pane: &Pane) -> Vec<Curve> {
    let (bounds, rim) = (pane.outline.bounds(), around(&pane.outline));
    let through = |at: Point, way: Point| Curve::line(at - way * pane.extent(), at + way * pane.extent());
    let inner = || shares(LINES).filter(|share| 0.0 < *share && *share < 1.0);
    let Some(bend) = pane.form.bend else {
        let diagonal = inner().map(|share| bounds.min.lerp(&bounds.max, share));
        return diagonal.flat_map(|at| [through(at, Point::x()), through(at, Point::y())]).collect();
    };
    let first = rim.iter().map(|&p| bend.angle(p)).fold(f64::INFINITY, f64::min);
    let sweep = bend.sweep(&pane.outline);
    let at_share = |share: f64| {
        let miss = |p: Point| bend.angle(p) - first - share * sweep;
        let (ends, misses) = rim
            .windows(2)
            .map(|ends| (ends, [miss(ends[0]), miss(ends[1])]))
            .find(|(_, [a, b])| a * b <= 0.0 && a != b)?;
        let at = ends[0].lerp(&ends[1], misses[0] / (misses[0] - misses[1]));
        Some(through(at, bend.generator(at)))
    };
    inner().filter_map(at_share).collect()
}

pub(crate) fn shape(model: &Model, room: Point) -> Svg {
    let (pane, form) = (&model.pane, &model.pane.form);
    let turn = |axis, degrees: f64| Rotation3::from_axis_angle(&axis, degrees.to_radians());
    // Glass that faces down is seen from below.
    let elevation = if pane.tilt > 135.0 { -ELEVATION } else { ELEVATION };
    let eye = turn(Vector3::x_axis(), -elevation)
        * turn(Vector3::y_axis(), AZIMUTH)
        * turn(Vector3::x_axis(), 90.0 - pane.tilt);
    let seen = |p: Point| (eye * form.place(p, form.at(p).0)).xy();
    let on_glass = |line: &Curve| {
        let points: Vec<_> = shares(STEPS).map(|share| line.at(share)).collect();
        points.split(|&p| !pane.contains(p)).filter(|run| run.len() > 1).map(<[Point]>::to_vec).collect::<Vec<_>>()
    };
    let lines: Vec<_> = rulings(pane).iter().flat_map(on_glass).collect();
    let rims: Vec<_> = pane.contours().map(around).collect();
    let bounds = Bounds::of(rims.iter().chain(&lines).flatten().map(|&p| seen(p)));
    let size = View::fit(bounds, Point::zeros(), room).size;
    let view = View::fit(bounds, Point::new((room.x - size.x) / 2.0, 0.0), room);
    let mut svg = Svg::new(Point::new(room.x, size.y), "The true shape of the pane");
    let mut draw = |runs: &[Vec<Point>], colour: &str, width: f64| {
        svg.stroke(
            &runs.iter().map(|run| path(run.iter().map(|&p| view.at(seen(p))))).collect::<String>(),
            colour,
            width,
            "",
        );
    };
    draw(&lines, GREY, 0.6);
    for support in &model.supports {
        let runs = match &support.kind {
            SupportKind::Line { line, .. } => vec![shares(STEPS / 6).map(|share| line.at(share)).collect()],
            SupportKind::Fixing(fixing) => vec![around(&fixing.region.contour(0.0))],
            _ => {
                let runs = support.stretches().iter().chain(support.block().map(|block| &block.stretch));
                runs.map(|run| shares(STEPS / 6).map(|share| pane.outline.at(run.at(share))).collect()).collect()
            }
        };
        draw(&runs, BLUE, 3.5);
    }
    draw(&rims, INK, 1.0);
    svg
}
