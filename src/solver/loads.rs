//! The forces of a load case on the unknowns, as they act on the unloaded glass.

use nalgebra::Vector3;

use super::space::Space;
use super::stack::Stack;
use crate::element::{QuadraturePoint, Section, Table, cut_rule, gauss};
use crate::geometry::{Limit, Point, left_of};
use crate::index::{LiteId, PerCell};
use crate::mesh::{Mesh, Role, Side};
use crate::model::{Action, Case, Face, GRAVITY, Load, LoadType, Model, Stretch, Track, edge_force};

#[derive(Clone, Copy)]
pub(super) struct Loader<'a> {
    pub model: &'a Model,
    pub stack: &'a Stack,
    pub mesh: &'a Mesh,
    pub space: &'a Space,
    pub tables: &'a [Table],
    pub quadrature: &'a PerCell<Vec<QuadraturePoint>>,
    /// If this direction of space is given, every force is only its component that way.
    pub onto: Option<Vector3<f64>>,
}

impl Loader<'_> {
    pub fn forces(&self, case: &Case) -> Vec<f64> {
        let mut forces = vec![0.0; self.space.len()];
        for (factor, load) in &case.loads {
            self.add(load, *factor, &mut forces);
        }
        forces
    }

    /// Adds a pressure, a patch or a line load, along one field. `share` is the part of it that acts there at any point.
    fn push(&self, load: &Load, (lite, field): (LiteId, usize), share: impl Fn(Point) -> f64, forces: &mut [f64]) {
        let depth = self.stack.lites[lite].section.face_depths()[usize::from(load.face == Face::Inner)];
        let area = |p: Point| self.model.pane.form.bend.map_or(1.0, |bend| 1.0 - depth / bend.radius(p));
        // Snow and people are given for each unit of the plan, and a dead load for each of the glass.
        let pane = &self.model.pane;
        let on_plan = load.is_vertical && load.load_type() != Some(LoadType::Dead);
        let exposed = |p: Point| {
            if on_plan { (load.downwards(pane) * load.sense() * pane.gravity_at(p).z).max(0.0) } else { 1.0 }
        };
        let counted = |p: Point| share(p) * self.component(p, field);
        let mut on_sides = |sides: Vec<&Side>, force: f64| {
            sides
                .into_iter()
                .for_each(|side| self.along(side, lite, field, |s| force * share(side.curve.at(s)), forces));
        };
        match &load.action {
            Action::Line { track: Track::Across(line), force } => {
                on_sides(self.mesh.sides_along(line).collect(), *force)
            }
            Action::Line { track: Track::Edges(stretches), force } => {
                on_sides(self.sides_on(stretches).map(|(side, _)| side).collect(), *force);
            }
            Action::Pressure(pressure) => {
                let force =
                    |point: &QuadraturePoint| pressure * point.area_ratio(depth) * exposed(point.at) * share(point.at);
                self.everywhere(lite, field, force, forces);
            }
            Action::Varying { axis, pressure: [start, end] } => {
                let along = axis.tangent(0.0);
                let band = [
                    Limit::Line { through: axis.start, outward: -along },
                    Limit::Line { through: axis.end, outward: along },
                ];
                let pressure = |p: Point| (start + (end - start) * axis.nearest(p)) * area(p) * exposed(p) * counted(p);
                self.spread(&self.over(&band, pressure), 1.0, (lite, field), forces);
            }
            Action::Patch { region, force } => {
                let area: f64 = self.over(&region.limits(), |_| 1.0)[..self.mesh.vertices.len()].iter().sum();
                self.spread(&self.over(&region.limits(), counted), force / area, (lite, field), forces);
            }
            _ => {}
        }
    }

    fn add(&self, load: &Load, factor: f64, forces: &mut [f64]) {
        let (lite, pane) = (self.stack.lite_on(load.face), &self.model.pane);
        match &load.action {
            _ if load.is_vertical => {
                let (section, down) =
                    (&self.stack.lites[lite].section, |p| pane.gravity_at(p) * (factor * load.downwards(pane)));
                self.push(load, (lite, 0), |p| down(p).z, forces);
                for (ply, axis) in (0..section.thicknesses.len()).flat_map(|ply| [(ply, 0), (ply, 1)]) {
                    self.push(
                        load,
                        (lite, Section::displacement(ply, axis)),
                        |p| down(p)[axis] * section.share(ply),
                        forces,
                    );
                }
            }
            Action::Pressure(_) | Action::Varying { .. } | Action::Patch { .. } | Action::Line { .. } => {
                self.push(load, (lite, 0), |_| factor * load.sense(), forces);
            }
            Action::InPlane { stretches, normal, shear } => {
                for (side, stretch) in self.sides_on(stretches) {
                    let force = |s: f64| {
                        edge_force(
                            side.curve.tangent(s),
                            stretch,
                            normal,
                            shear,
                            stretch.share(side.station(s).unwrap_or(0.0)),
                        )
                    };
                    for (lite, ply, thickness) in self.plies() {
                        let share = factor * thickness / self.stack.thickness();
                        (0..2).for_each(|axis| {
                            self.along(side, lite, Section::displacement(ply, axis), |s| share * force(s)[axis], forces)
                        });
                    }
                }
            }
            Action::SelfWeight => self.stack.lites.keys().for_each(|lite| self.weight(factor, lite, forces)),
            // These act through the gas law, the strain and the supports.
            Action::Climate { .. } | Action::Thermal { .. } | Action::Movement(_) | Action::ColdBend => {}
        }
    }

    /// The share of a force on the deflection or a displacement that counts at a point.
    fn component(&self, at: Point, field: usize) -> f64 {
        let axis = field.checked_sub(1).map_or(2, |field| field % 2);
        self.onto.map_or(1.0, |way| way.dot(&self.model.pane.form.axes(at).column(axis)))
    }

    /// Adds a uniform pressure on the face of a lite that lies at this depth.
    pub fn press(&self, pressure: f64, lite: LiteId, depth: f64, forces: &mut [f64]) {
        self.everywhere(lite, 0, |point| pressure * point.area_ratio(depth), forces);
    }

    /// Where the supports do not carry the weight down the pane, the mean of that part is left out.
    pub fn weight(&self, factor: f64, lite: LiteId, forces: &mut [f64]) {
        let (pane, own) = (&self.model.pane, &self.stack.lites[lite]);
        let (weight, depth) = (factor * GRAVITY * own.mass, own.section.centroid());
        let is_left_out = pane.gravity().0 > 1e-9 && !self.model.sliding().carries_weight();
        let mut gravity = Vector3::zeros();
        if is_left_out {
            let area = |point: &QuadraturePoint| point.weight * point.area_ratio(depth);
            let down = self.integral(|point| area(point) * pane.gravity_at(point.at).y);
            gravity.y = -down / self.integral(area);
        }
        let force =
            |point: &QuadraturePoint| (gravity + pane.gravity_at(point.at)) * (weight * point.area_ratio(depth));
        self.everywhere(lite, 0, |point| force(point).z, forces);
        for ply in (0..own.plies.len()).filter(|_| self.stack.is_bent || !is_left_out) {
            for axis in 0..2 {
                let share = |point: &QuadraturePoint| force(point)[axis] * own.section.share(ply);
                self.everywhere(lite, Section::displacement(ply, axis), share, forces);
            }
        }
    }

    /// The growth of a cavity's volume for each unit of each unknown, which is also the force of its gas. The lites of a
    /// bent unit differ in area, and the gas on the spacer makes up for that.
    pub fn sweep(&self, cavity: usize) -> Vec<f64> {
        let (mut sweep, [outer, inner]) = (vec![0.0; self.space.len()], self.cavity_faces(cavity));
        self.press(-1.0, LiteId(cavity), outer, &mut sweep);
        self.press(1.0, LiteId(cavity + 1), inner, &mut sweep);
        let facing = [(LiteId(cavity), self.stack.lites[LiteId(cavity)].plies.len() - 1), (LiteId(cavity + 1), 0)];
        for side in self.mesh.sides.iter().filter(|side| self.stack.is_bent && side.role != Role::Line) {
            for ((lite, ply), axis) in facing.into_iter().flat_map(|own| [(own, 0), (own, 1)]) {
                let outwards = |s: f64| -left_of(side.curve.tangent(s))[axis] * (inner - outer) / 2.0;
                self.along(side, lite, Section::displacement(ply, axis), outwards, &mut sweep);
            }
        }
        sweep
    }

    /// The volume of a cavity between unloaded lites.
    pub fn volume(&self, cavity: usize) -> f64 {
        let ([outer, inner], gap) = (self.cavity_faces(cavity), self.stack.cavities[cavity].gap);
        let excess = self.integral(|point| point.weight * (point.area_ratio((outer + inner) / 2.0) - 1.0));
        gap * (self.model.pane.area() + excess)
    }

    /// The depths of the two faces that a cavity lies between.
    fn cavity_faces(&self, cavity: usize) -> [f64; 2] {
        [0, 1].map(|behind| self.stack.lites[LiteId(cavity + behind)].section.face_depths()[1 - behind])
    }

    fn integral(&self, term: impl Fn(&QuadraturePoint) -> f64) -> f64 {
        self.quadrature.iter().flatten().map(term).sum()
    }

    /// Adds a force that acts on one field all over the pane, for each unit of area of the middle of the make-up.
    fn everywhere(&self, lite: LiteId, field: usize, force: impl Fn(&QuadraturePoint) -> f64, forces: &mut [f64]) {
        for (cell, functions) in self.space.cells.iter_enumerated() {
            let weighted = |point: &QuadraturePoint| force(point) * point.weight * self.component(point.at, field);
            let weights: Vec<_> = self.quadrature[cell].iter().map(weighted).collect();
            for (j, &(function, sign)) in functions.iter().enumerate() {
                let values = self.tables[self.space.kinds[cell]].values.column(j).iter().step_by(3);
                let work: f64 = values.zip(&weights).map(|(value, weight)| value * weight).sum();
                forces[self.space.dof(function, lite, field)] += sign * work;
            }
        }
    }

    fn plies(&self) -> impl Iterator<Item = (LiteId, usize, f64)> {
        let lites = self.stack.lites.iter_enumerated();
        lites.flat_map(|(l, lite)| lite.section.thicknesses.iter().enumerate().map(move |(ply, &t)| (l, ply, t)))
    }

    fn sides_on<'s>(&'s self, stretches: &'s [Stretch]) -> impl Iterator<Item = (&'s Side, &'s Stretch)> {
        self.mesh.sides.iter().filter_map(|side| {
            Some((side, stretches.iter().find(|s| side.station(0.5).is_some_and(|at| s.holds(at)))?))
        })
    }

    fn spread(&self, shares: &[f64], size: f64, (lite, field): (LiteId, usize), forces: &mut [f64]) {
        for (function, share) in shares.iter().enumerate() {
            forces[self.space.dof(function, lite, field)] += size * share;
        }
    }

    /// The integral of each function times `density` over the part of the pane within `limits`.
    fn over(&self, limits: &[Limit], density: impl Fn(Point) -> f64) -> Vec<f64> {
        let mut shares = vec![0.0; self.space.function_count];
        for (index, cell) in self.mesh.cells.iter_enumerated() {
            let mut points = cut_rule(cell, limits, self.space.basis(index));
            points.iter_mut().for_each(|(p, area)| *area *= density(cell.map(*p).0));
            self.space.integrate(index, &points, |function, value| shares[function] += value);
        }
        shares
    }

    fn along(&self, side: &Side, lite: LiteId, field: usize, force: impl Fn(f64) -> f64, forces: &mut [f64]) {
        let dofs = self.space.side_dofs(side, lite, field);
        for (s, weight) in gauss(self.space.order + 2) {
            let force = force(s) * self.component(side.curve.at(s), field);
            for (&dof, value) in dofs.iter().zip(self.space.side_weights(side, s, 0)) {
                forces[dof] += force * value * weight * side.curve.length();
            }
        }
    }
}
