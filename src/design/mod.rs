//! The rules of design standards. The engine knows none of them.

pub(crate) mod deflection_formula;
