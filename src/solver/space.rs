//! The numbering of unknowns.
//!
//! A state is one vector of *slots*: the overpressure of each cavity, three for the head of each support, and then
//! every field of every shape function. Functions are numbered by degree, so a state of order p becomes one of order
//! p + 1 by appending zeros. The lites of a unit share their deflection on every boundary, where the spacer is.

use faer::Mat;

use super::stack::Stack;
use crate::element::{Mode, edge_functions, modes, shape_functions};
use crate::geometry::Point;
use crate::mesh::{Mesh, Role, Shape, Side};

/// A global shape function, and the sign that turns it into a cell's own.
pub(crate) type Function = (usize, f64);

pub(crate) struct Space {
    pub order: usize,
    /// The functions of each cell, in the order of [`modes`].
    pub cells: Vec<Vec<Function>>,
    pub function_count: usize,
    vertex_count: usize,
    /// The first function of each degree. Those of edges come first.
    first_of_degree: Vec<usize>,
    cavity_count: usize,
    first_field_slot: usize,
    /// Where each lite's fields start, and then their total.
    first_fields: Vec<usize>,
    on_boundary: Vec<bool>,
}

fn sign(from: usize, to: usize, degree: usize) -> f64 {
    if from > to && degree % 2 == 1 { -1.0 } else { 1.0 }
}

impl Space {
    pub fn new(mesh: &Mesh, stack: &Stack, support_count: usize, order: usize) -> Self {
        let mut first_of_degree = vec![mesh.vertices.len(); 3];
        for degree in 2..=order {
            let interior: usize = mesh.cells.iter().map(|c| Mode::interior_count(c.shape, degree)).sum();
            first_of_degree.push(first_of_degree[degree] + mesh.edge_count + interior);
        }
        let mut earlier = [0; 2];
        let cells = mesh
            .cells
            .iter()
            .map(|cell| {
                let function = |mode| match mode {
                    Mode::Corner(i) => (cell.vertices[i], 1.0),
                    Mode::Edge { edge, degree } => {
                        let (from, to) = (cell.vertices[edge], cell.vertices[(edge + 1) % cell.shape.sides()]);
                        (first_of_degree[degree] + cell.edges[edge], sign(from, to, degree))
                    }
                    Mode::Interior { degree, index } => {
                        let before: usize =
                            Shape::ALL.iter().map(|&s| earlier[s as usize] * Mode::interior_count(s, degree)).sum();
                        (first_of_degree[degree] + mesh.edge_count + before + index, 1.0)
                    }
                };
                let functions = modes(cell.shape, order).map(function).collect();
                earlier[cell.shape as usize] += 1;
                functions
            })
            .collect();
        let function_count = first_of_degree[order + 1];
        let mut space = Self {
            order,
            cells,
            function_count,
            vertex_count: mesh.vertices.len(),
            first_of_degree,
            cavity_count: stack.cavities.len(),
            first_field_slot: stack.cavities.len() + 3 * support_count,
            first_fields: stack.lites.iter().map(|lite| lite.first_field).chain([stack.field_count]).collect(),
            on_boundary: vec![false; function_count],
        };
        for side in mesh.sides.iter().filter(|side| side.role != Role::Line) {
            for (function, _) in space.side_functions(side) {
                space.on_boundary[function] = true;
            }
        }
        space
    }

    fn field_count(&self) -> usize {
        self.first_fields[self.first_fields.len() - 1]
    }

    pub fn len(&self) -> usize {
        self.first_field_slot + self.function_count * self.field_count()
    }

    pub fn slot(&self, function: usize, lite: usize, field: usize) -> usize {
        let lite = if field == 0 && self.on_boundary[function] { 0 } else { lite };
        self.first_field_slot + function * self.field_count() + self.first_fields[lite] + field
    }

    /// The axial movement of a support's head, and its tilts along x and y.
    pub fn head_slots(&self, support: usize) -> [usize; 3] {
        [0, 1, 2].map(|i| self.cavity_count + 3 * support + i)
    }

    /// Whether a slot is a deflection at a vertex. Their functions sum to one, so their forces sum to the resultant.
    pub fn is_vertex_deflection(&self, slot: usize) -> bool {
        slot.checked_sub(self.first_field_slot).is_some_and(|offset| {
            offset / self.field_count() < self.vertex_count
                && self.first_fields.contains(&(offset % self.field_count()))
        })
    }

    pub fn vertex_deflections(&self) -> impl Iterator<Item = usize> {
        (0..self.first_field_slot + self.vertex_count * self.field_count())
            .filter(|&slot| self.is_vertex_deflection(slot))
    }

    /// The functions that are not zero on a side, in the order of [`edge_functions`].
    pub fn side_functions(&self, side: &Side) -> Vec<Function> {
        let [from, to] = side.ends;
        let bubbles = (2..=self.order).map(|degree| (self.first_of_degree[degree] + side.edge, sign(from, to, degree)));
        [(from, 1.0), (to, 1.0)].into_iter().chain(bubbles).collect()
    }

    /// The slots of one field along a side.
    pub fn side_slots(&self, side: &Side, lite: usize, field: usize) -> Vec<usize> {
        self.side_functions(side).iter().map(|f| self.slot(f.0, lite, field)).collect()
    }

    /// The weights of [`Self::side_slots`] in a field's value, or its first or second derivative by length.
    pub fn side_weights(&self, side: &Side, s: f64, derivative: usize) -> Vec<f64> {
        let scale = side.curve.length().powi(-(derivative as i32));
        self.side_functions(side)
            .iter()
            .zip(edge_functions(s, self.order))
            .map(|(f, n)| f.1 * n[derivative] * scale)
            .collect()
    }

    /// The slots and signs of a cell's first `fields` fields in one lite, field by field.
    pub fn cell_slots(&self, cell: usize, lite: usize, fields: usize) -> impl Iterator<Item = (usize, f64)> {
        (0..fields)
            .flat_map(move |field| self.cells[cell].iter().map(move |&(f, sign)| (self.slot(f, lite, field), sign)))
    }

    /// A cell's coefficients: a row for each function, and a column for each of a lite's first `fields` fields.
    pub fn gather(&self, state: &[f64], cell: usize, lite: usize, fields: usize) -> Mat<f64> {
        let functions = &self.cells[cell];
        Mat::from_fn(functions.len(), fields, |i, field| functions[i].1 * state[self.slot(functions[i].0, lite, field)])
    }

    /// Calls `add` with each function of a cell and its value times the weight, at every one of `points`.
    pub fn integrate(
        &self,
        mesh: &Mesh,
        cell: usize,
        points: impl Iterator<Item = (Point, f64)>,
        mut add: impl FnMut(usize, f64),
    ) {
        for (local, weight) in points {
            let mut functions = self.cells[cell].iter();
            shape_functions(mesh.cells[cell].shape, self.order, local, |value, _| {
                if let Some(&(function, sign)) = functions.next() {
                    add(function, sign * value * weight);
                }
            });
        }
    }

    /// The transpose of [`Self::gather`].
    pub fn scatter(&self, local: &Mat<f64>, cell: usize, lite: usize, global: &mut [f64]) {
        for field in 0..local.ncols() {
            for (&(function, sign), value) in self.cells[cell].iter().zip(local.col_as_slice(field)) {
                global[self.slot(function, lite, field)] += sign * value;
            }
        }
    }
}
