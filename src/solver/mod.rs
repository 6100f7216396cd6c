//! Assembles the equations of one load case on one mesh at one order, and solves them.

mod acoustics;
mod creep;
mod eigen;
mod equilibrium;
mod heads;
mod loads;
mod pressure;
mod problem;
mod reactions;
mod restraints;
mod seal;
mod space;
mod springs;
mod stack;
mod stage;
mod system;
mod tangent;
#[cfg(test)]
mod tests;
mod traction;

pub(crate) use eigen::{Eigenpair, buckling_modes, lowest_buckling_mode, rough_buckling_factor, vibration_modes};
pub(crate) use equilibrium::{Equilibrium, Solver};
pub(crate) use problem::Problem;
pub(crate) use reactions::{Reactions, Resultant};
pub(crate) use stage::Stage;
pub(crate) use system::{Effort, Factorisation};
pub(crate) use traction::Traction;
