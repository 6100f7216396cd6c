//! The mesh of a case and its fields, as plain arrays.

use nalgebra::{Matrix3, Vector3};

use super::sheet::Sheet;
use super::space;
use crate::analysis::Answer;
use crate::geometry::Point;
use crate::index::{LiteId, PlyId};
use crate::model::{AnalysisKind, Support};
use crate::nonlinear::State;
use crate::results::risk::Risk;
use crate::results::{Drift, Field, Reading, principal};

/// The sheets of a VTU file, in mm and MPa. Each whole ply is one at its own depth, and z points out of the building.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Fields {
    /// Of the unloaded glass.
    pub points: Vec<[f64; 3]>,
    /// Quadratic triangles, by their points: three corners anticlockwise, then the middles of the sides.
    pub triangles: Vec<[usize; 6]>,
    /// For each triangle, the number of its ply, counted from 1 at the outside.
    pub plies: Vec<usize>,
    /// For each triangle, the index of the element that it is part of.
    pub elements: Vec<usize>,
    /// The values at the points. docs/results.md names them.
    pub arrays: Vec<PointArray>,
}

/// One field at every point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PointArray {
    /// Such as `stress` or `displacement`.
    pub name: String,
    /// How many values each point has.
    pub components: usize,
    /// Point by point.
    pub values: Vec<f64>,
}

impl Fields {
    /// The array of this name, if there is one.
    pub fn array(&self, name: &str) -> Option<&PointArray> {
        self.arrays.iter().find(|array| array.name == name)
    }

    fn add<const N: usize>(&mut self, name: &str, values: impl IntoIterator<Item = [f64; N]>) {
        let index = self.arrays.iter().position(|array| array.name == name).unwrap_or_else(|| {
            self.arrays.push(PointArray { name: name.into(), components: N, values: Vec::new() });
            self.arrays.len() - 1
        });
        self.arrays[index].values.extend(values.into_iter().flatten());
    }

    pub(crate) fn of(answer: &Answer) -> Self {
        let (mut fields, mut first_sheet) = (Self::default(), None);
        for (field, first_ply, start) in answer.fields() {
            let (model, sheet) = (&field.problem.model, Sheet::new(field, 0));
            for (l, lite) in field.problem.stack.lites.iter_enumerated() {
                for &ply in &lite.plies {
                    let first = fields.points.len();
                    fields.triangles.extend(sheet.triangles.iter().map(|triangle| triangle.map(|point| first + point)));
                    fields.points.extend(sheet.points.iter().map(|&p| space::place(model, p, ply, start)));
                    fields.plies.extend(sheet.cells.iter().map(|_| first_ply + ply.0));
                    fields.elements.extend(sheet.cells.iter().map(|cell| cell.0));
                    add_ply(&mut fields, &sheet, field, answer.risk(), l, ply);
                }
            }
            add_modes(&mut fields, &sheet, answer);
            first_sheet.get_or_insert(sheet.points);
        }
        add_forces(&mut fields, answer, &first_sheet.unwrap_or_default());
        fields
    }
}

fn add_ply(arrays: &mut Fields, sheet: &Sheet, field: &Field, risk: Option<Risk<'_>>, lite: LiteId, ply: PlyId) {
    let faces = [0, 1].map(|face| sheet.read(field, lite, |reading| reading.stresses(ply)[face].into()));
    let principals =
        faces.each_ref().map(|face| face.iter().map(|&s| principal(&Vector3::from(s))).collect::<Vec<_>>());
    arrays.add("stress", principals[0].iter().zip(&principals[1]).map(|(outer, inner)| [outer[0].max(inner[0])]));
    let drift = Drift::of(field);
    let moves: Vec<[f64; 3]> =
        sheet.read(field, lite, |reading| drift.displacement(reading, ply).push(-reading.deflection()).into());
    arrays.add("deflection", moves.iter().map(|m| [-m[2]]));
    let model = &field.problem.model;
    let in_space = |(&at, moved): (&Point, [f64; 3])| (space::axes(model, at) * Vector3::from(moved)).into();
    arrays.add::<3>("displacement", sheet.points.iter().zip(moves).map(in_space));
    if let Some(shifts) = field.frame_shifts() {
        let from_frame = |reading: &Reading<'_>| [reading.deflection() - model.pane.frame.across(&shifts, reading.at)];
        arrays.add("deflection_from_frame", sheet.read(field, lite, from_frame));
    }
    if model.makeup.has_laminate() {
        let behind = if ply.0 < model.makeup.joints.len() { &field.interlayer_stress(ply) } else { field };
        arrays.add(
            "interlayer_shear",
            sheet.read(behind, lite, |reading| [reading.bond_strain(ply).map_or(0.0, |stress| stress.norm())]),
        );
    }
    if let Some(risk) = risk {
        arrays.add(
            "risk_density",
            sheet.read(field, lite, |reading| [1e6 * risk.density(&field.problem.model, reading, ply)]),
        );
    }
    for ((name, stresses), principals) in ["outer", "inner"].into_iter().zip(faces).zip(principals) {
        let tensor = |(&at, [x, y, xy]): (&Point, [f64; 3])| {
            space::tensor(model, at, Matrix3::new(x, xy, 0.0, xy, y, 0.0, 0.0, 0.0, 0.0))
        };
        arrays.add(&format!("stress_{name}"), sheet.points.iter().zip(stresses).map(tensor));
        arrays.add(&format!("principal_max_{name}"), principals.iter().map(|p| [p[0]]));
        arrays.add(&format!("principal_min_{name}"), principals.iter().map(|p| [p[1]]));
    }
}

/// The forces of the supports on the whole make-up. They stand on the `places` of the first ply, and are zero elsewhere.
fn add_forces(arrays: &mut Fields, answer: &Answer, places: &[Point]) {
    let (model, record, count) = (&answer.field.problem.model, &answer.record, arrays.points.len());
    let mut along = vec![[0.0; 4]; count];
    for (values, &at) in along.iter_mut().zip(places) {
        let (distance, station) = model.pane.outline.nearest(at);
        let edge = model.pane.edges.iter().zip(&record.edges).find(|(run, _)| run.holds(station));
        if let Some((run, edge)) = edge.filter(|_| distance < 0.02 * model.makeup.thinnest_ply()) {
            let part = ((run.share(station) * edge.per_length.len() as f64) as usize).min(edge.per_length.len() - 1);
            *values = [
                edge.per_length[part],
                edge.moment_per_length.get(part).copied().unwrap_or(0.0),
                edge.pull_in,
                edge.rotation,
            ];
        }
    }
    for (i, name) in ["edge_force", "edge_moment", "edge_pull_in", "edge_rotation"].into_iter().enumerate() {
        arrays.add(name, along.iter().map(|values| [values[i]]));
    }
    let (mut forces, mut moments) = (vec![Vector3::zeros(); count], vec![Vector3::zeros(); count]);
    for (support, own) in model.supports.iter().zip(&record.reactions).filter(|(support, _)| support.is_local()) {
        let centre = support.centre(&model.pane);
        if let Some(nearest) =
            (0..places.len()).min_by(|&a, &b| (places[a] - centre).norm().total_cmp(&(places[b] - centre).norm()))
        {
            forces[nearest] += space::axes(model, centre) * Point::from(own.in_plane).push(own.force);
            moments[nearest] += space::axes(model, centre) * Point::from(own.moment).push(0.0);
        }
    }
    if model.supports.iter().any(Support::is_local) {
        arrays.add::<3>("support_force", forces.into_iter().map(Into::into));
        arrays.add::<3>("support_moment", moments.into_iter().map(Into::into));
    }
}

/// Each mode's motion, scaled so that its largest deflection is +1. A flat pane shows only that across its plane.
fn add_modes(arrays: &mut Fields, sheet: &Sheet, answer: &Answer) {
    let (problem, model) = (&answer.field.problem, &answer.field.problem.model);
    let kind = if model.settings.kind == AnalysisKind::Buckling { "buckling" } else { "vibration" };
    for (number, mode) in (1..).zip(&answer.modes) {
        let (field, mut shape) =
            (answer.field.with_state(&State { values: mode.shape.clone(), load: 0.0 }), Vec::new());
        for (lite, ply) in
            problem.stack.lites.iter_enumerated().flat_map(|(l, own)| own.plies.iter().map(move |&ply| (l, ply)))
        {
            shape.extend(sheet.read(&field, lite, |reading| {
                let along = if problem.stack.is_bent { reading.displacement(ply) } else { Point::zeros() };
                let [x, y, z] = (space::axes(model, reading.at) * along.push(-reading.deflection())).into();
                [x, y, z, reading.deflection()]
            }));
        }
        let largest = shape.iter().map(|own| own[3]).max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(1.0);
        arrays.add(&format!("{kind}_mode_{number}"), shape.iter().map(|own| [0, 1, 2].map(|i| own[i] / largest + 0.0)));
    }
}
