//! The orders of the cells, and the numbering of unknowns.
//!
//! A *level* is the order of the smallest cells. Long thin cells, which lock, get up to two more, or on a bend three.
//!
//! A state is one vector of degrees of freedom (dofs): the overpressure of each cavity, five for the head of each support, those
//! of the friction on a bent pane, and then every field of every shape function. Functions are numbered by the level at which they appear, so a state becomes
//! one of the next level by appending zeros. The lites of a unit share their deflection on every boundary, where the
//! spacer is, but not at a fixing that grips each of them.

use super::stack::Stack;
use crate::dense::Panel;
use crate::element::{Basis, Mode, Rule, Table, edge_functions, rule};
use crate::geometry::Point;
use crate::index::{CellId, Dof, LiteId, PerCell};
use crate::mesh::{Mesh, Role, Side};
use crate::model::{Grip, Support};

/// A global shape function, and the sign that turns it into a cell's own.
/// The sign is zero for a function that the cell's neighbour lacks.
pub(crate) type Function = (usize, f64);

const HEAD_DOFS: usize = 5;

/// The movement of a support's head.
#[derive(Clone, Copy)]
pub(crate) struct HeadDofs {
    pub axial: Dof,
    /// Its slopes along x and y, each times the first size of its plate.
    pub tilts: [Dof; 2],
    /// In the plane, at the point that it turns about.
    pub shifts: [Dof; 2],
}

pub(crate) struct Space {
    pub level: usize,
    /// The highest order of any cell.
    pub order: usize,
    /// The distinct bases of the cells.
    pub bases: Vec<Basis>,
    /// The index of each cell's basis.
    pub kinds: PerCell<usize>,
    /// The functions of each cell, in the order of its basis.
    pub cells: PerCell<Vec<Function>>,
    pub function_count: usize,
    vertex_count: usize,
    /// The functions of each edge, from degree 2 up.
    edges: Vec<Vec<usize>>,
    cavity_count: usize,
    first_friction_dof: usize,
    first_field_dof: usize,
    /// Where each lite's fields start, and then their total.
    first_fields: Vec<usize>,
    on_boundary: Vec<bool>,
}

fn sign(from: usize, to: usize, degree: usize) -> f64 {
    if from > to && degree % 2 == 1 { -1.0 } else { 1.0 }
}

impl Space {
    pub fn new(mesh: &Mesh, stack: &Stack, supports: &[Support], level: usize) -> Self {
        let basis = |cell: CellId, level: usize| Basis {
            shape: mesh.cells[cell].shape,
            orders: mesh.cells[cell].extra_orders.map(|extra| level + extra),
            trunk: mesh.cells[cell].slender,
        };
        let mut edge_extras = vec![usize::MAX; mesh.edge_count];
        for cell in &mesh.cells {
            for (i, &edge) in cell.edges[..cell.shape.sides()].iter().enumerate() {
                edge_extras[edge] = edge_extras[edge].min(cell.extra_orders[i % 2]);
            }
        }
        let (mut edges, mut interiors) = (vec![Vec::new(); mesh.edge_count], vec![Vec::new(); mesh.cells.len()]);
        let mut numbers = mesh.vertices.len()..;
        for level in 1..=level {
            for (functions, extra) in edges.iter_mut().zip(&edge_extras) {
                functions.extend(numbers.by_ref().take(level + extra - 1 - functions.len()));
            }
            for (cell, functions) in mesh.cells.keys().zip(&mut interiors) {
                functions.extend(numbers.by_ref().take(basis(cell, level).interior_count() - functions.len()));
            }
        }
        let first_friction_dof = stack.cavities.len() + HEAD_DOFS * supports.len();
        let links = if stack.is_bent { mesh.sides.len() + mesh.cells.len() } else { 0 };
        let mut space = Self {
            level,
            order: 0,
            bases: Vec::new(),
            kinds: PerCell::new(),
            cells: PerCell::new(),
            function_count: numbers.start,
            vertex_count: mesh.vertices.len(),
            edges,
            cavity_count: stack.cavities.len(),
            first_friction_dof,
            first_field_dof: first_friction_dof + 3 * links * (stack.field_count / 4),
            first_fields: stack.lites.iter().map(|lite| lite.first_field).chain([stack.field_count]).collect(),
            on_boundary: vec![false; numbers.start],
        };
        for ((index, cell), interior) in mesh.cells.iter_enumerated().zip(interiors) {
            let (basis, mut interior) = (basis(index, level), interior.into_iter());
            let function = |mode| match mode {
                Mode::Corner(i) => Some((cell.vertices[i], 1.0)),
                Mode::Edge { edge, degree } => {
                    let (from, to) = (cell.vertices[edge], cell.vertices[(edge + 1) % cell.shape.sides()]);
                    Some((*space.edges[cell.edges[edge]].get(degree - 2)?, sign(from, to, degree)))
                }
                Mode::Interior(..) => Some((interior.next()?, 1.0)),
            };
            space.cells.push(basis.modes().into_iter().map(function).map(Option::unwrap_or_default).collect());
            space.kinds.push(space.bases.iter().position(|b| *b == basis).unwrap_or_else(|| {
                space.bases.push(basis);
                space.bases.len() - 1
            }));
            space.order = space.order.max(basis.order());
        }
        let grips = supports.iter().filter_map(Support::fixing).filter(|fixing| fixing.grip == Grip::BothFaces);
        let rims: Vec<_> = grips.filter_map(|fixing| Some((fixing.region.centre, fixing.hole?))).collect();
        let has_spacer =
            |side: &&Side| side.role != Role::Line && !rims.iter().any(|&(centre, hole)| side.is_on_rim(centre, hole));
        for side in mesh.sides.iter().filter(has_spacer) {
            for (function, _) in space.side_functions(side) {
                space.on_boundary[function] = true;
            }
        }
        space
    }

    pub fn basis(&self, cell: CellId) -> Basis {
        self.bases[self.kinds[cell]]
    }

    /// For each basis, a rule with `extra` more points each way than its order, and its functions at those points.
    pub fn quadratures(&self, extra: usize) -> (Vec<Rule>, Vec<Table>) {
        self.tabulate(|order| order + extra)
    }

    /// The same for rules of so many points each way, whatever the order.
    pub fn quadratures_of(&self, count: usize) -> (Vec<Rule>, Vec<Table>) {
        self.tabulate(|_| count)
    }

    fn tabulate(&self, count: impl Fn(usize) -> usize) -> (Vec<Rule>, Vec<Table>) {
        let of_basis = |&basis: &Basis| {
            let rule = rule(basis.shape, basis.orders.map(&count));
            let table = Table::new(basis, rule.iter().map(|point| point.0).collect());
            (rule, table)
        };
        self.bases.iter().map(of_basis).unzip()
    }

    fn field_count(&self) -> usize {
        self.first_fields[self.first_fields.len() - 1]
    }

    pub fn len(&self) -> usize {
        self.first_field_dof + self.unknowns()
    }

    /// The number of unknowns, counted as every field of every function.
    pub fn unknowns(&self) -> usize {
        self.function_count * self.field_count()
    }

    pub fn dof(&self, function: usize, lite: LiteId, field: usize) -> Dof {
        let lite = if field == 0 && self.on_boundary[function] { LiteId::OUTER } else { lite };
        Dof(self.first_field_dof + function * self.field_count() + self.first_fields[lite.0] + field)
    }

    pub fn head_dofs(&self, support: usize) -> HeadDofs {
        let dof = |i: usize| Dof(self.cavity_count + HEAD_DOFS * support + i);
        HeadDofs { axial: dof(0), tilts: [dof(1), dof(2)], shifts: [dof(3), dof(4)] }
    }

    /// On a bent pane, three for each side and each cell, for each ply.
    pub fn friction_dofs(&self) -> impl Iterator<Item = Dof> + use<> {
        (self.first_friction_dof..self.first_field_dof).map(Dof)
    }

    /// The function, the lite and the field of a dof that has any.
    pub fn locate(&self, dof: Dof) -> Option<(usize, LiteId, usize)> {
        let offset = dof.0.checked_sub(self.first_field_dof)?;
        let (function, field) = (offset / self.field_count(), offset % self.field_count());
        let lite = self.first_fields.iter().rposition(|&first| first <= field)?;
        Some((function, LiteId(lite), field - self.first_fields[lite]))
    }

    /// Whether a dof is a deflection at a vertex. Their functions sum to one, so their forces sum to the resultant.
    pub fn is_vertex_deflection(&self, dof: Dof) -> bool {
        dof.0.checked_sub(self.first_field_dof).is_some_and(|offset| {
            offset / self.field_count() < self.vertex_count
                && self.first_fields.contains(&(offset % self.field_count()))
        })
    }

    pub fn vertex_deflections(&self) -> impl Iterator<Item = Dof> {
        (0..self.first_field_dof + self.vertex_count * self.field_count())
            .map(Dof)
            .filter(|&dof| self.is_vertex_deflection(dof))
    }

    /// The functions that are not zero on a side, in the order of [`edge_functions`].
    pub fn side_functions(&self, side: &Side) -> Vec<Function> {
        let [from, to] = side.ends;
        let bubbles =
            self.edges[side.edge].iter().zip(2..).map(|(&function, degree)| (function, sign(from, to, degree)));
        [(from, 1.0), (to, 1.0)].into_iter().chain(bubbles).collect()
    }

    /// The dofs of one field along a side.
    pub fn side_dofs(&self, side: &Side, lite: LiteId, field: usize) -> Vec<Dof> {
        self.side_functions(side).iter().map(|f| self.dof(f.0, lite, field)).collect()
    }

    /// The weights of [`Self::side_dofs`] in a field's value, or its first or second derivative by length.
    pub fn side_weights(&self, side: &Side, s: f64, derivative: usize) -> Vec<f64> {
        let scale = side.curve.length().powi(-(derivative as i32));
        self.side_functions(side)
            .iter()
            .zip(edge_functions(s, self.order))
            .map(|(f, n)| f.1 * n[derivative] * scale)
            .collect()
    }

    /// The dofs and signs of a cell's first `fields` fields in one lite, field by field.
    pub fn cell_dofs(&self, cell: CellId, lite: LiteId, fields: usize) -> impl Iterator<Item = (Dof, f64)> {
        (0..fields)
            .flat_map(move |field| self.cells[cell].iter().map(move |&(f, sign)| (self.dof(f, lite, field), sign)))
    }

    /// A cell's coefficients: a row for each function, and a column for each of a lite's first `fields` fields.
    pub fn gather(&self, state: &[f64], cell: CellId, lite: LiteId, fields: usize) -> Panel {
        let mut local = Panel::dirty(self.cells[cell].len(), fields);
        for field in 0..fields {
            for (&(function, sign), value) in self.cells[cell].iter().zip(local.column_mut(field)) {
                *value = sign * state[self.dof(function, lite, field)];
            }
        }
        local
    }

    /// The transpose of [`Self::gather`], for local values that are listed field by field.
    pub fn scatter(&self, local: &[f64], cell: CellId, lite: LiteId, global: &mut [f64]) {
        for (field, values) in local.chunks(self.cells[cell].len()).enumerate() {
            for (&(function, sign), value) in self.cells[cell].iter().zip(values) {
                global[self.dof(function, lite, field)] += sign * value;
            }
        }
    }

    /// The functions that a cell has, and the value of each at every one of `points` in turn.
    pub fn values(&self, cell: CellId, points: impl Iterator<Item = Point>) -> (Vec<usize>, Vec<f64>) {
        let (basis, functions) = (self.basis(cell), &self.cells[cell]);
        let (modes, mut values) = (basis.modes(), Vec::new());
        for point in points {
            basis.evaluate(&modes, point, |i, value, _| {
                values.extend(Some(functions[i].1 * value).filter(|_| functions[i].1 != 0.0))
            });
        }
        (functions.iter().filter(|f| f.1 != 0.0).map(|f| f.0).collect(), values)
    }

    /// Calls `add` with each function of a cell and its weighted value, at every one of `points`.
    pub fn integrate(&self, cell: CellId, points: &[(Point, f64)], mut add: impl FnMut(usize, f64)) {
        let (functions, values) = self.values(cell, points.iter().map(|p| p.0));
        for (values, (_, weight)) in values.chunks(functions.len()).zip(points) {
            functions.iter().zip(values).for_each(|(&function, value)| add(function, value * weight));
        }
    }
}
