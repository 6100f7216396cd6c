//! The load on the edge seal of a unit.

use super::problem::Problem;
use super::traction::{Traction, Work, recover};
use crate::index::LiteId;
use crate::model::{Action, Case, Face};
use crate::nonlinear::State;

impl Problem {
    /// The force with which the seal of a cavity must push outwards on all the lites outside it, if the frame holds only
    /// the innermost.
    pub fn seal_force(&self, State { values, load }: &State, cavity: usize) -> Option<Vec<Traction>> {
        let (Self { stack, mesh, space, .. }, loader, acting) = (self, self.loader(), self.stage.reached());
        let on_outer_face = acting.loads.iter().filter(|(_, load)| load.push().is_some() && load.face == Face::Outer);
        let mut forces = loader.forces(&Case { loads: on_outer_face.cloned().collect(), ..acting.clone() });
        for lite in (0..=cavity).map(LiteId) {
            let faces = stack.lites[lite].section.face_depths();
            loader.weight(acting.factor_of(&Action::SelfWeight), lite, &mut forces);
            loader.press(-values[lite.0], lite, faces[1], &mut forces);
            loader.press(lite.0.checked_sub(1).map_or(0.0, |before| values[before]), lite, faces[0], &mut forces);
        }
        let (mut resisting, crept) = (vec![0.0; space.len()], self.creep(|lite| lite.0 <= cavity).1);
        self.resist(values, *load, |lite| lite.0 <= cavity, &mut resisting);
        let sides: Vec<_> = mesh.sides.iter().filter(|side| side.station(0.5).is_some()).collect();
        let of_function = |(function, _): (usize, f64)| {
            let dof = space.dof(function, LiteId::OUTER, 0);
            (function, forces[dof] + crept[dof] - resisting[dof])
        };
        let work: Work = sides.iter().flat_map(|side| space.side_functions(side)).map(of_function).collect();
        recover(space, &sides, [&work]).map(|[tractions]| tractions)
    }
}
