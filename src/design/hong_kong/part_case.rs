//! One part of a make-up under its share of some loads, and when two such cases have one answer.

use super::parts::{Part, is_countersunk};
use crate::analysis::Request;
use crate::design::combinations::Factored;
use crate::design::shape::is_reversible;
use crate::model::{Action, Case, Load, Model};

/// Whether two factors differ only by rounding.
fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * a.abs()
}

/// Whether two lists of factored loads do the same, whatever their names.
pub(super) fn act_alike<'a>(
    a: impl ExactSizeIterator<Item = (f64, &'a Load)>,
    b: impl ExactSizeIterator<Item = (f64, &'a Load)>,
) -> bool {
    a.len() == b.len() && a.zip(b).all(|((f, a), (g, b))| is_close(f, g) && a.acts_like(b))
}

#[derive(Clone)]
pub(super) struct PartCase {
    pub part: Part,
    /// The factor for climate that its loads have been raised by.
    pub climate: f64,
    pub request: Request,
}

impl PartCase {
    /// The case of each part. A climate load has no share, and is left to the gas law.
    pub fn all(whole: &Model, name: &str, loads: &[Factored], parts: &[Part], climate: f64) -> Vec<Self> {
        let shared: Vec<_> = loads.iter().filter(|l| !matches!(l.load.action, Action::Climate { .. })).collect();
        let glass: f64 = parts.iter().flat_map(|part| &part.plies).map(|&ply| whole.makeup.plies[ply].thickness).sum();
        let of_part = |part: &Part| {
            let model = part.model(whole);
            let share = |l: &Factored| match l.load.action {
                _ if l.load.action.is_imposed_strain() => 1.0,
                Action::InPlane { .. } => part.thickness / glass,
                Action::SelfWeight => part.share * whole.mass() / model.mass(),
                _ => part.share,
            };
            let loads = shared.iter().map(|l| (climate * l.factor * share(l), l.load.clone())).collect();
            let case = Case { name: name.into(), loads, broken: Vec::new(), shear_moduli: Vec::new() };
            Self { part: part.clone(), climate, request: Request { model, case } }
        };
        if shared.is_empty() { Vec::new() } else { parts.iter().map(of_part).collect() }
    }

    /// Whether the other is this case with its loads times `sense`.
    fn is(&self, other: &Self, sense: f64) -> bool {
        let (own, theirs) = (&self.request.case, &other.request.case);
        let same_loads = match (own.pressure(), theirs.pressure()) {
            (Some(own), Some(theirs)) => is_close(sense * own, theirs),
            _ => act_alike(
                own.loads.iter().map(|(f, load)| (sense * f, load)),
                theirs.loads.iter().map(|(f, load)| (*f, load)),
            ),
        };
        same_loads
            && (self.part.thickness, self.climate) == (other.part.thickness, other.climate)
            && is_close(self.part.share, other.part.share)
            && is_countersunk(&self.request.model) == is_countersunk(&other.request.model)
    }

    /// The index of this case or of its mirror image among others, and whether it is the mirror image.
    pub fn find<'a>(&self, mut known: impl Iterator<Item = &'a Self> + Clone) -> Option<(usize, bool)> {
        if let Some(index) = known.clone().position(|other| self.is(other, 1.0)) {
            return Some((index, false));
        }
        let Request { model, case } = &self.request;
        let has_mirror = is_reversible(model) && case.loads.iter().all(|(_, load)| load.push().is_some());
        Some((known.position(|other| has_mirror && self.is(other, -1.0))?, true))
    }
}
