//! The pane seen from outside, with its dimensions, edge numbers, supports and loads, and perhaps its mesh.

use super::shape::shape;
use super::svg::{Anchor, BLUE, GREY, INK, Svg, VERMILION, View, path};
use crate::geometry::{Point, left_of};
use crate::mesh::Mesh;
use crate::model::{Action, Figure, Hold, Load, Model, Stretch, Support, SupportKind, Track};
use crate::output::words::{load_text, shape_text, support_text};

/// Longer lists of supports and loads are cut short.
const MAX_KEYS: usize = 14;

struct Drawing<'a> {
    model: &'a Model,
    view: View,
    svg: Svg,
}

/// The colour, width and dashes of a support's line.
fn style(support: &Support) -> (&'static str, f64, &'static str) {
    match support.hold() {
        Some(Hold::Clamped) => (INK, 8.0, ""),
        Some(Hold::Elastic(_)) => (BLUE, 5.0, "3 3"),
        Some(Hold::Beam(_)) => (BLUE, 5.0, "12 3"),
        _ => (BLUE, 4.0, ""),
    }
}

pub(crate) fn drawing(model: &Model, loads: &[&Load], mesh: Option<&Mesh>) -> Svg {
    let view = View::fit(
        model.pane.outline.bounds(),
        Point::new(70.0, 52.0),
        Point::new(500.0, if mesh.is_some() { 620.0 } else { 320.0 }),
    );
    let supports = model
        .supports
        .iter()
        .map(|support| (style(support), format!("{}: {}", support.name, support_text(support, model.units))));
    let mut keys: Vec<_> = supports.take(MAX_KEYS).collect();
    keys.extend(
        loads
            .iter()
            .take(MAX_KEYS)
            .map(|load| ((VERMILION, 2.5, ""), format!("{}: {}", load.name, load_text(load, model.units)))),
    );
    let left_out = model.supports.len() + loads.len() - keys.len();
    keys.extend((left_out > 0).then(|| (("#fff", 0.0, ""), format!("and {left_out} more; see the job"))));
    let shape = model.pane.form.is_curved().then(|| shape(model, Point::new(500.0, 240.0)));
    let below = view.size.y + 122.0;
    let top = below + shape.as_ref().map_or(0.0, |shape| shape.size.y + 50.0);
    let mut drawing = Drawing {
        model,
        view,
        svg: Svg::new(Point::new(640.0, top + 18.0 * keys.len() as f64), "Drawing of the pane"),
    };
    drawing.svg.fill(&model.pane.contours().map(|contour| view.contour(contour)).collect::<String>(), "#e3f1f7");
    if let Some(mesh) = mesh {
        drawing.mesh(mesh);
    }
    model.supports.iter().for_each(|support| drawing.support(support));
    model.pane.contours().for_each(|contour| drawing.svg.stroke(&view.contour(contour), INK, 1.0, ""));
    loads.iter().for_each(|load| drawing.load(load));
    drawing.labels();
    drawing.dimensions();
    if let Some((shape, text)) = shape.zip(shape_text(model)) {
        let above = if model.pane.form.is_bent() { "the flat glass" } else { "its plan" };
        drawing.svg.text(Point::new(10.0, below), Anchor::Start, INK, &format!("Above, {above}. Below, {text}."));
        drawing.svg.inset(Point::new(70.0, below + 22.0), &shape);
    }
    for (i, ((colour, width, dashes), text)) in keys.into_iter().enumerate() {
        let at = Point::new(10.0, top + 18.0 * i as f64);
        drawing.svg.stroke(&path([at, at + Point::x() * 26.0]), colour, width, dashes);
        drawing.svg.text(at + Point::x() * 34.0, Anchor::Start, INK, &text.chars().take(108).collect::<String>());
    }
    drawing.svg
}

impl Drawing<'_> {
    /// The picture's point at a station of the outline, moved outwards.
    fn beside(&self, station: f64, offset: f64) -> Point {
        let (curve, s) = self.model.pane.outline.curve_at(station);
        self.view.at(curve.at(s) - left_of(curve.tangent(s)) * offset / self.view.scale)
    }

    fn along(&self, stretch: &Stretch, offset: f64) -> String {
        path((0..=60).map(|i| self.beside(stretch.at((f64::from(i) / 60.0).clamp(1e-6, 1.0 - 1e-6)), offset)))
    }

    fn mesh(&mut self, mesh: &Mesh) {
        let rims = mesh.cells.iter().map(|cell| {
            let corners = cell.shape.corners();
            let rim = (0..4 * corners.len())
                .map(|k| corners[k / 4].lerp(&corners[(k / 4 + 1) % corners.len()], (k % 4) as f64 / 4.0));
            path(rim.map(|local| self.view.at(cell.map(local).0))) + "Z"
        });
        self.svg.stroke(&rims.collect::<String>(), GREY, 0.5, "");
    }

    fn support(&mut self, support: &Support) {
        let (colour, width, dashes) = style(support);
        match &support.kind {
            SupportKind::Edge(edge) => {
                edge.stretches.iter().for_each(|s| self.svg.stroke(&self.along(s, width / 2.0), colour, width, dashes))
            }
            SupportKind::Block(block) => self.svg.stroke(&self.along(&block.stretch, 9.0), colour, 7.0, ""),
            SupportKind::Line { line, .. } => {
                self.svg.stroke(&path([line.start, line.end].map(|p| self.view.at(p))), colour, width, dashes)
            }
            SupportKind::Fixing(fixing) => {
                self.svg.stroke(&self.view.contour(&fixing.region.contour(0.0)), colour, 2.5, "")
            }
        }
    }

    fn load(&mut self, load: &Load) {
        let (view, pane) = (self.view, &self.model.pane);
        let data = match &load.action {
            Action::Patch { region, .. } => view.contour(&region.contour(0.0)),
            Action::Line { track: Track::Across(line), .. } | Action::Varying { axis: line, .. } => {
                path([line.start, line.end].map(|p| view.at(p)))
            }
            Action::Line { track: Track::Edges(stretches), .. } | Action::InPlane { stretches, .. } => {
                stretches.iter().map(|s| self.along(s, -3.0)).collect()
            }
            Action::Movement(movement) => {
                let moved = pane.frame.corners.iter().zip(&movement.shifts).filter(|(_, shift)| **shift != 0.0);
                return moved.for_each(|(&corner, _)| self.svg.mark(view.at(corner)));
            }
            // Crosses, as the tails of arrows into the page.
            Action::Pressure(_) => {
                let bounds = pane.outline.bounds();
                let grid = (1..5).flat_map(|i| {
                    (1..4).map(move |j| {
                        bounds.min + bounds.size().component_mul(&Point::new(f64::from(i) / 5.0, f64::from(j) / 4.0))
                    })
                });
                let cross = |at: Point| {
                    [1.0, -1.0].map(|s| path([at - Point::new(3.0, 3.0 * s), at + Point::new(3.0, 3.0 * s)])).concat()
                };
                return self.svg.stroke(
                    &grid.filter(|&p| pane.contains(p)).map(|p| cross(view.at(p))).collect::<String>(),
                    VERMILION,
                    1.2,
                    "",
                );
            }
            _ => return,
        };
        self.svg.stroke(&data, VERMILION, 2.5, "");
    }

    /// Edge numbers, holes and probes, as far as they do not crowd each other.
    fn labels(&mut self) {
        let (pane, units) = (&self.model.pane, self.model.units);
        let mut taken: Vec<Point> = Vec::new();
        for (number, edge) in (1..).zip(&pane.edges) {
            let at = self.beside(edge.at(0.5), 17.0);
            if taken.iter().all(|other| (other - at).norm() > 14.0) {
                self.svg.text(at, Anchor::Middle, BLUE, &number.to_string());
                taken.push(at);
            }
        }
        let holes = pane.holes.iter().map(|hole| {
            let (bounds, round) = (hole.bounds(), hole.curves().len() == 2);
            let size = if round {
                format!("⌀{}", units.length(bounds.size().x))
            } else {
                format!("{} × {}", units.length(bounds.size().x), units.length(bounds.size().y))
            };
            (bounds.centre(), bounds.size().y / 2.0, format!("{size} at {}", units.place(bounds.centre())))
        });
        for (at, reach, text) in holes.chain(self.model.probes.iter().map(|probe| (probe.at, 0.0, probe.name.clone())))
        {
            let (point, middle) = (self.view.at(at), self.view.at(pane.outline.bounds().centre()));
            let label = point
                + Point::y() * (reach * self.view.scale + 14.0) * if point.y > middle.y + 1.0 { -1.0 } else { 1.0 };
            if reach == 0.0 {
                self.svg.block(point - Point::repeat(2.0), Point::repeat(4.0), INK);
            }
            if taken.iter().all(|other| (other.x - label.x).abs() > 130.0 || (other.y - label.y).abs() > 12.0) {
                let side = (point.x - middle.x) / self.view.size.x;
                self.svg.text(
                    label,
                    if side < -0.25 {
                        Anchor::Start
                    } else if side > 0.25 {
                        Anchor::End
                    } else {
                        Anchor::Middle
                    },
                    INK,
                    &text,
                );
                taken.push(label);
            }
        }
    }

    fn dimensions(&mut self) {
        let (pane, bounds) = (&self.model.pane, self.model.pane.outline.bounds());
        let level = |curve: &crate::geometry::Curve| [curve.start.x, curve.end.x];
        let (bottom, top) = match (pane.figure, pane.outline.curves()) {
            (Figure::Trapezoid, [bottom, _, top, _]) => (level(bottom), Some(level(top))),
            _ => ([bounds.min.x, bounds.max.x], None),
        };
        self.dimension(bottom.map(|x| Point::new(x, bounds.min.y)), Point::y() * 40.0);
        if let Some(top) = top {
            self.dimension(top.map(|x| Point::new(x, bounds.max.y)), Point::y() * -40.0);
        }
        self.dimension([bounds.min, Point::new(bounds.min.x, bounds.max.y)], Point::x() * -42.0);
    }

    fn dimension(&mut self, ends: [Point; 2], offset: Point) {
        let [a, b] = ends.map(|p| self.view.at(p));
        for end in [a, b] {
            self.svg.line(end + offset * 0.25, end + offset * 1.12, GREY, 0.8);
            self.svg.line(end + offset + Point::new(-3.0, 3.0), end + offset + Point::new(3.0, -3.0), INK, 1.0);
        }
        self.svg.line(a + offset, b + offset, INK, 0.8);
        let anchor = if offset.x == 0.0 { Anchor::Middle } else { Anchor::Upright };
        self.svg.text(
            (a + b) / 2.0 + offset - offset.normalize().abs() * 7.5,
            anchor,
            INK,
            &self.model.units.length((ends[1] - ends[0]).norm()),
        );
    }
}
