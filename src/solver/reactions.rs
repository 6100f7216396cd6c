//! What the supports carry at a state of equilibrium.
//!
//! Forces are those on the glass, with z towards the outside, so one that resists a positive pressure is positive. On a
//! bent pane each has the axes of the glass where it acts, and a support's resultant those at its centre.

use nalgebra::Vector3;

use super::loads::Loader;
use super::problem::Problem;
use super::traction::{Traction, Work, recover};
use crate::geometry::{Point, left_of, mirror};
use crate::index::{Dof, LiteId};
use crate::model::{Hold, Support, SupportKind};
use crate::nonlinear::State;

/// All that one support carries.
#[derive(Clone, Default)]
pub(crate) struct Resultant {
    pub force: Vector3<f64>,
    /// About x and y, through the support's centre.
    pub moment: Point,
    /// The same about the foot of a stand-off.
    pub stand_off_moment: Option<Point>,
    /// Where the glass can lift off it, how far it does.
    pub gap: Option<f64>,
}

#[derive(Default)]
pub(crate) struct Reactions {
    pub supports: Vec<Resultant>,
    /// Along edges and lines: the force along x, y and z, and the clamping moment about x and y.
    pub forces: [Vec<Traction>; 3],
    pub moments: [Vec<Traction>; 2],
    /// The points of edges and lines that can lift off, each with its gap.
    pub gaps: Vec<(Point, f64)>,
    /// The sum of the magnitudes of all forces across the pane, to judge their balance by.
    pub scale: f64,
    /// The resultant of all supports, and that of the loads, along the normal at the middle of the pane.
    pub total: f64,
    pub load: f64,
    /// The sum of the magnitudes of the forces that keep a bent pane from sliding.
    pub friction: f64,
}

/// The work of some reactions, in the order of [`Reactions::forces`] and then of its moments.
#[derive(Clone, Default)]
struct Works([Work; 5]);

impl Works {
    /// Adds a force that resists the growth of a dof.
    fn add(&mut self, problem: &Problem, dof: Dof, resisting: f64) {
        let Some((function, lite, field)) = problem.space.locate(dof) else { return };
        let mut put = |component: usize, value: f64| *self.0[component].entry(function).or_insert(0.0) += value;
        let Some(field) = field.checked_sub(1) else { return put(2, resisting) };
        let (ply, axis, is_rotation) = (field / 4, field % 2, field % 4 >= 2);
        if !is_rotation {
            put(axis, -resisting);
        }
        // A force in the plane of a ply has a moment about the middle of the laminate.
        let couple = resisting * if is_rotation { 1.0 } else { problem.stack.lites[lite].section.levers[ply] };
        if axis == 0 { put(4, couple) } else { put(3, -couple) }
    }

    fn total(&self, component: usize, problem: &Problem) -> f64 {
        self.0[component].range(..problem.mesh.vertices.len()).map(|(_, work)| work).sum()
    }
}

/// Whether a support's force across the pane is known only together with that of the rigid supports that it meets.
fn is_rigid(support: &Support) -> bool {
    support.bearing.is_none()
        && match &support.kind {
            SupportKind::Edge(edge) => !matches!(edge.hold, Hold::Elastic(_)),
            SupportKind::Line { stiffness, .. } => stiffness.is_none(),
            _ => false,
        }
}

impl Problem {
    /// The resultant of the loads along the normal at the middle of the pane.
    fn resultant_load(&self, State { values, load }: &State) -> f64 {
        if !self.stack.is_bent {
            return self.applied(*load);
        }
        let loader = Loader { onto: Some(Vector3::z()), ..self.loader() };
        let is_at_vertex = |dof: &Dof| self.space.locate(*dof).is_some_and(|own| own.0 < self.mesh.vertices.len());
        let sum =
            |forces: Vec<f64>| (0..forces.len()).map(Dof).filter(is_at_vertex).map(|dof| forces[dof]).sum::<f64>();
        let gas: f64 = (0..self.stack.cavities.len()).map(|cavity| values[cavity] * sum(loader.sweep(cavity))).sum();
        let (strain, pressures) = (self.strain(*load), self.fluids(values, *load));
        let followed = |(cell, lite): (_, LiteId)| {
            let (element, state) = (self.element(cell, lite), self.coefficients(values, cell, lite));
            let way = |at| self.model.pane.form.axes(at).row(2).transpose();
            if strain.nonlinear { element.followed_force(&state, |at| way(at) * pressures[lite].at(at)) } else { 0.0 }
        };
        let followed: f64 = self.map_parts(followed).iter().sum();
        sum(loader.forces(&self.stage.start)) + load * sum(loader.forces(&self.stage.change)) + gas + followed
    }

    /// There are none if memory runs out.
    pub fn reactions(&self, state: &State) -> Option<Reactions> {
        let (State { values, load }, supports) = (state, &self.model.supports);
        let mut found = Reactions { supports: vec![Resultant::default(); supports.len()], ..Reactions::default() };
        let (mut own, mut shared) = (vec![Works::default(); supports.len()], Works::default());
        let (energy, residual) = self.residual(values, *load);
        let magnitude = |dof: Dof| self.forces[dof.0].at(*load).abs() + residual[dof].abs();
        found.scale =
            energy / self.stack.thickness() * 1e-3 + self.space.vertex_deflections().map(magnitude).sum::<f64>();
        self.restraints.fixed.keys().for_each(|&dof| shared.add(self, dof, -residual[dof]));
        for springs in &self.restraints.springs {
            let (index, support) = (springs.support, &supports[springs.support]);
            // What passes through the head of a fixing is read there, where it has one set of axes.
            let is_of_head = springs.dofs.contains(&self.space.head_dofs(index).axial);
            for (&dof, force) in springs.dofs.iter().zip(springs.forces(values, *load).1) {
                found.scale += if self.space.is_vertex_deflection(dof) { force.abs() } else { 0.0 };
                own[index].add(self, dof, if is_of_head { 0.0 } else { force });
                let is_across = self.space.locate(dof).is_some_and(|(.., field)| field == 0);
                if if is_across { is_rigid(support) } else { support.hold().is_some() } {
                    shared.add(self, dof, force);
                }
            }
            if let Some(contact) = springs.contact().filter(|_| support.bearing.is_some()) {
                let gaps: Vec<_> = springs.gaps(values, *load).into_iter().map(|[gap, _]| gap).collect();
                let widest = found.supports[index].gap.get_or_insert(0.0);
                *widest = gaps.iter().copied().fold(*widest, f64::max);
                found.gaps.extend(contact.places.iter().copied().zip(gaps));
            }
        }
        let mut rubbed = Works::default();
        for springs in &self.restraints.friction {
            let (mut link, is_fixing) = (Works::default(), supports[springs.support].fixing().is_some());
            for (&dof, force) in springs.dofs.iter().zip(springs.forces(values, *load).1) {
                link.add(self, dof, force);
                if is_fixing { &mut own[springs.support] } else { &mut rubbed }.add(self, dof, force);
            }
            found.friction += link.total(0, self).hypot(link.total(1, self));
        }
        for (index, support) in supports.iter().enumerate() {
            if let Some(fixing) = support.fixing() {
                let heads: Vec<_> = self.stack.lites.keys().map(|lite| self.head_load(values, index, lite)).collect();
                let at_foot = left_of(heads.iter().map(|head| head.tilt).sum());
                let force: Point = heads.iter().map(|head| head.in_plane).sum();
                found.supports[index].force = force.push(-heads.iter().map(|head| head.axial).sum::<f64>());
                found.supports[index].moment = at_foot - left_of(force) * self.stack.stand_off(fixing);
                found.supports[index].stand_off_moment = (fixing.stand_off > 0.0).then_some(at_foot);
            }
            if support.fixing().is_some() || support.block().is_some() {
                found.supports[index].force += Vector3::from_fn(|component, _| own[index].total(component, self));
            } else if !is_rigid(support) {
                self.spread(&mut found, &[index], &own[index], [2])?;
            }
        }
        let those =
            |chosen: fn(&Support) -> bool| Vec::from_iter((0..supports.len()).filter(|&i| chosen(&supports[i])));
        self.spread(&mut found, &those(is_rigid), &shared, [2])?;
        self.spread(&mut found, &those(|support| support.held && support.hold().is_some()), &shared, [0, 1])?;
        self.spread(&mut found, &those(|support| support.hold() == Some(Hold::Clamped)), &shared, [3, 4])?;
        if !self.restraints.friction.is_empty() {
            self.spread(&mut found, &those(|support| support.fixing().is_none()), &rubbed, [0, 1])?;
        }
        let pane = &self.model.pane;
        let across =
            |(support, own): (&Support, &Resultant)| -(pane.form.axes(support.centre(pane)) * mirror() * own.force).z;
        (found.total, found.load) =
            (supports.iter().zip(&found.supports).map(across).sum(), self.resultant_load(state));
        Some(found)
    }

    /// Spreads some components of the work along these supports, and gives each its part.
    fn spread<const N: usize>(
        &self,
        found: &mut Reactions,
        supports: &[usize],
        works: &Works,
        components: [usize; N],
    ) -> Option<()> {
        let of_support = |&index: &usize| {
            self.mesh.sides_under(&self.model.supports[index]).into_iter().map(move |side| (index, side))
        };
        let (owners, sides): (Vec<_>, Vec<_>) = supports.iter().flat_map(of_support).unzip();
        let centres: Vec<_> = supports.iter().map(|&i| self.model.supports[i].centre(&self.model.pane)).collect();
        for (component, tractions) in
            components.into_iter().zip(recover(&self.space, &sides, components.map(|c| &works.0[c]))?)
        {
            for (&owner, traction) in owners.iter().zip(&tractions) {
                let (form, centre) = (&self.model.pane.form, centres[supports.partition_point(|&other| other < owner)]);
                let (into_own, origin) = (mirror() * form.axes(centre).transpose(), form.place(centre, 0.0));
                let resultant = &mut found.supports[owner];
                for (at, amount) in traction.lumps() {
                    let amount = into_own * form.axes(at) * mirror().column(component % 3) * amount;
                    if component < 3 {
                        resultant.force += amount;
                        resultant.moment += (into_own * (form.place(at, 0.0) - origin)).cross(&amount).xy();
                    } else {
                        resultant.moment += amount.xy();
                    }
                }
            }
            found.forces.iter_mut().chain(&mut found.moments).nth(component)?.extend(tractions);
        }
        Some(())
    }
}
