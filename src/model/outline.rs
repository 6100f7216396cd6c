//! Builds the pane from the outline and holes of a job or of a drawing.

use std::f64::consts::PI;

use super::pane::{Figure, MAX_HOLES, MAX_POINTS, Pane, TOUCH};
use super::read::{Reader, at_most, given, needed, one_of, only};
use super::stretch::Stretch;
use super::{bend, facets, job_form};
use crate::error::{Fault, Key};
use crate::geometry::{Contour, Curve, Point};
use crate::spec::Drawing;
use crate::spec::Quantity;
use crate::spec::{HoleSpec, PaneSpec};
use crate::units::{Measure, Units};
use crate::warning::Code;

pub(super) fn build(spec: &PaneSpec, read: &mut Reader) -> Result<Pane, Fault> {
    let key = Key::root("pane");
    one_of(given!(spec; rectangle, trapezoid, circle, polygon, dxf, mesh), "the pane's outline", &key)?;
    let file = key.at(if spec.dxf.is_some() { "dxf" } else { "mesh" });
    let (figure, drawn) = match &spec.drawing {
        Some(drawing) => drawn_outline(drawing, &file, read.units)?,
        None => outline(spec, &key, read)?,
    };
    let size = drawn.bounds().size();
    if size.min() < 10.0 || size.max() > 1e5 {
        let [width, height, low, high] = [size.x, size.y, 10.0, 1e5].map(|v| read.units.length(v));
        let cure = format!(
            "bare lengths are in {}; correct them, or write a unit as in \"1.5 m\"",
            read.units.unit(Measure::Length).0
        );
        return Err(
            key.fault(format!("the pane measures {width} by {height}, outside the range {low} to {high}"), cure)
        );
    }
    let tilt =
        spec.tilt.as_ref().map_or(Ok(90.0), |q| read.ranged(q, Measure::Angle, [0.0, 180.0], &key.at("tilt")))?;
    let mut pane = Pane { tilt, ..Pane::flat(figure, drawn) };
    pane.form = job_form::build(spec, &pane, read)?;
    pane.frame.bend = pane.form.bend;
    if let Some(drawing) = &spec.drawing {
        add_drawing(&mut pane, drawing, &file, read)?;
    }
    at_most(spec.holes.len(), MAX_HOLES, "holes", &key.at("holes"))?;
    for (i, spec) in spec.holes.iter().enumerate() {
        let key = key.at("holes").at(i);
        pane.drill(&hole(spec, &key, read)?, &key, read.units)?;
    }
    read.warnings.extend(facets::hint(&pane, read.units));
    Ok(pane)
}

fn outline(spec: &PaneSpec, key: &Key, read: &Reader) -> Result<(Figure, Contour), Fault> {
    if let Some(r) = &spec.rectangle {
        let corner = bend::rectangle(r, spec.bend.as_ref(), read)?;
        Ok((Figure::Rectangle, Contour::rectangle(Point::zeros(), corner)))
    } else if let Some(t) = &spec.trapezoid {
        let key = key.at("trapezoid");
        let (bottom, top) = (read.size(&t.bottom, &key.at("bottom"))?, read.size(&t.top, &key.at("top"))?);
        let height = read.size(&t.height, &key.at("height"))?;
        let left =
            t.offset.as_ref().map_or(Ok((bottom - top) / 2.0), |q| read.any(q, Measure::Length, &key.at("offset")))?;
        let contour =
            Contour::polygon(&[[0.0, 0.0], [bottom, 0.0], [left + top, height], [left, height]].map(Point::from));
        check_corners(&contour, &key, read.units)?;
        Ok((Figure::Trapezoid, contour))
    } else if let Some(c) = &spec.circle {
        let diameter = read.size(&c.diameter, &key.at("circle").at("diameter"))?;
        Ok((Figure::Circle, Contour::circle(Point::zeros(), diameter / 2.0)))
    } else {
        Ok((Figure::Polygon, polygon(spec.polygon.as_deref().unwrap_or_default(), &key.at("polygon"), read)?))
    }
}

fn hole(spec: &HoleSpec, key: &Key, read: &Reader) -> Result<Contour, Fault> {
    one_of(given!(spec; diameter, polygon), "the hole", key)?;
    if let Some(points) = &spec.polygon {
        only(given!(spec; at), &["polygon"], "a polygonal hole", key)?;
        return polygon(points, &key.at("polygon"), read);
    }
    let at = read.point(needed(&spec.at, "at", "[750, 500]", key)?, &key.at("at"))?;
    let diameter = read.size(needed(&spec.diameter, "diameter", "40", key)?, &key.at("diameter"))?;
    Ok(Contour::circle(at, diameter / 2.0))
}

fn polygon(rows: &[Vec<Quantity>], key: &Key, read: &Reader) -> Result<Contour, Fault> {
    at_most(rows.len(), MAX_POINTS, "points", key)?;
    let mut points = Vec::new();
    for (i, row) in rows.iter().enumerate() {
        let key = key.at(i);
        let bulge = match &row[..] {
            [_, _] => Some(0.0),
            [_, _, bulge] => bulge.bare().filter(|b| b.abs() <= 100.0),
            _ => None,
        };
        let cure = "write [x, y], or [x, y, bulge] where the bulge is tan(sweep / 4) and 1 is a half circle";
        let bulge = bulge.ok_or_else(|| key.fault(format!("point {} of the polygon is malformed", i + 1), cure))?;
        points.push((read.point(&row[..2], &key)?, bulge));
    }
    // Many programs close a polygon by repeating its first point.
    if points.len() > 1 && (points[0].0 - points[points.len() - 1].0).norm() < TOUCH {
        points.pop();
    }
    let count = points.len();
    let curves: Vec<_> =
        (0..count).map(|i| Curve::bulged(points[i].0, points[(i + 1) % count].0, points[i].1)).collect();
    checked(curves, key, read.units)
}

/// A loop that is sound enough to be an outline or a hole.
fn checked(curves: Vec<Curve>, key: &Key, units: Units) -> Result<Contour, Fault> {
    let count = curves.len();
    at_most(count, MAX_POINTS, "points", key)?;
    if count < 2 || (count == 2 && !curves.iter().any(Curve::is_arc)) {
        return Err(key.fault("the polygon encloses no area", "give at least three points, or two with a bulge"));
    }
    if let Some(i) = curves.iter().position(|c| c.chord().norm() < TOUCH) {
        let cause =
            format!("points {} and {} of the polygon are within {}", i + 1, (i + 1) % count + 1, units.length(TOUCH));
        return Err(key.at(i).fault(cause, "remove one of them, and check the units"));
    }
    let contour = Contour::new(curves);
    if let Some((i, j, p)) = contour.self_contact(0.5 * TOUCH) {
        let cause = format!("the outline crosses itself: edges {} and {} meet at {}", i + 1, j + 1, units.place(p));
        return Err(key.at(j).fault(cause, "list the points in order around the shape, and check the signs of bulges"));
    }
    check_corners(&contour, key, units)?;
    Ok(contour)
}

fn check_corners(contour: &Contour, key: &Key, units: Units) -> Result<(), Fault> {
    match contour.corners().find(|(_, turn)| turn.abs() > PI - 2f64.to_radians()) {
        None => Ok(()),
        Some((p, _)) => Err(key.fault(
            format!("the outline doubles back at {}, in a point sharper than 2°", units.place(p)),
            "blunt the point with a short edge, or correct the coordinates",
        )),
    }
}

/// A drawn outline with level top and bottom is a rectangle or a trapezoid, and its edges have their names.
fn drawn_outline(drawing: &Drawing, key: &Key, units: Units) -> Result<(Figure, Contour), Fault> {
    let contour = checked(drawing.outline.clone(), key, units)?;
    let runs = |curve: &Curve, axis: usize| curve.tangent(0.5)[1 - axis].abs() < 1e-6;
    let figure = match contour.curves() {
        curves if curves.iter().any(Curve::is_arc) || drawing.edges.len() != 4 => Figure::Polygon,
        [bottom, right, top, left] if runs(bottom, 0) && runs(top, 0) => {
            if runs(right, 1) && runs(left, 1) {
                Figure::Rectangle
            } else {
                Figure::Trapezoid
            }
        }
        _ => Figure::Polygon,
    };
    Ok((figure, contour))
}

fn add_drawing(pane: &mut Pane, drawing: &Drawing, key: &Key, read: &mut Reader) -> Result<(), Fault> {
    if pane.figure == Figure::Polygon {
        let stations = pane.outline.stations();
        let edge = |first: &mut usize, (count, _): &(usize, _)| {
            Some(Stretch { from: stations[std::mem::replace(first, *first + count)], to: stations[*first] })
        };
        pane.edges = drawing.edges.iter().scan(0, edge).collect();
    }
    // The file's own names replace ours.
    let own: Vec<_> = drawing
        .edges
        .iter()
        .enumerate()
        .flat_map(|(i, (_, names))| names.iter().map(move |name| (name.clone(), i)))
        .collect();
    pane.edge_names.retain(|ours| !own.iter().any(|theirs| theirs.0.eq_ignore_ascii_case(&ours.0)));
    pane.edge_names.extend(own);
    for hole in &drawing.holes {
        pane.drill(&checked(hole.clone(), key, read.units)?, key, read.units)?;
    }
    pane.countersinks.clone_from(&drawing.countersinks);
    drawing.warnings.iter().for_each(|warning| read.warn(Code::Drawing.warning(warning)));
    Ok(())
}
