//! The element: its basis, its quadrature, and the mechanics of a layered Mindlin section, flat or bent.

mod basis;
mod bent;
mod integrals;
mod kernel;
mod plate;
mod point;
mod quadrature;
mod section;
mod shell;
#[cfg(test)]
mod tests;

pub(crate) use basis::{Basis, Mode, Table, edge_functions};
pub(crate) use integrals::Element;
pub(crate) use kernel::Operator;
pub(crate) use point::{Jet, QuadraturePoint, Strain, product};
pub(crate) use quadrature::{Rule, cut_rule, gauss, rule};
pub(crate) use section::Section;
pub(crate) use shell::Measures;
