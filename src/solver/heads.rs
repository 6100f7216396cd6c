//! What the solid around a fixing needs of a problem: what it is made of, and the loads on it.

use std::sync::Arc;

use super::pressure::Pressure;
use super::problem::Problem;
use crate::geometry::Point;
use crate::index::{LiteId, PlyId};
use crate::model::{Action, GRAVITY};
use crate::nonlinear::State;
use crate::solid::{Fitting, HeadLoad};

impl Problem {
    /// One lite around a support's hole, out to a radius, with the interlayers of the stage of this index.
    pub fn fitting(&self, support: usize, lite: LiteId, ring: f64, stage: usize) -> Option<Fitting> {
        let (model, own) = (&self.model, &self.model.supports[support]);
        let moduli = self.stage.history.get(stage).map_or(&self.stage.shear_moduli, |past| &past.shear_moduli);
        let plies = &self.stack.lites[lite].plies;
        let interlayer = |pair: &[PlyId]| {
            let joint = pair[0].0;
            (if pair[1].0 == joint + 1 { moduli[joint] } else { 0.0 }, model.makeup.joints[joint].thickness())
        };
        Some(Fitting {
            bore: own.fixing()?.hole? / 2.0,
            ring,
            youngs_modulus: model.material.youngs_modulus,
            poisson: model.material.poisson,
            plies: self.stack.lites[lite].section.thicknesses.clone(),
            interlayers: plies.windows(2).map(interlayer).collect(),
            head: self.stack.head(own, lite)?,
        })
    }

    /// What the head of a support passes to one lite.
    pub fn head_load(&self, state: &[f64], support: usize, lite: LiteId) -> HeadLoad {
        let (head, mut load) = (self.space.head_dofs(support), HeadLoad::default());
        let size = self.model.supports[support].fixing().map_or(0.0, |fixing| fixing.region.size.x);
        for springs in self.restraints.springs.iter().filter(|springs| springs.support == support) {
            // Where lites share a deflection it is the outer one's, so only all their loads together are then right.
            let lites = springs.dofs.iter().filter_map(|&dof| Some(self.space.locate(dof)?.1));
            if lites.max() != Some(lite) {
                continue;
            }
            for (&dof, force) in springs.dofs.iter().zip(springs.forces(state, 0.0).1) {
                let along = |dofs: [_; 2]| Point::from(dofs.map(|own| if own == dof { force } else { 0.0 }));
                load.axial += if dof == head.axial { force } else { 0.0 };
                load.in_plane += along(head.shifts);
                load.tilt += along(head.tilts) * size;
            }
        }
        load
    }

    /// The pressure on a lite at any place, positive inwards, at a state of the stage of this index.
    pub fn pressure(&self, stage: usize, state: &State, lite: LiteId) -> impl Fn(Point) -> f64 + Send + Sync + use<> {
        let (stage, _) = self.stage.earlier(stage, state);
        let pushes = Pressure::new(&self.stack, &stage, (&state.values, state.load), lite, |_| true);
        let factor = stage.ramp(|case| case.factor_of(&Action::SelfWeight)).at(state.load);
        let (weight, model) = (factor * GRAVITY * self.stack.lites[lite].mass, Arc::clone(&self.model));
        move |at| pushes.at(at) + if weight == 0.0 { 0.0 } else { weight * model.pane.gravity_at(at).z }
    }
}
