//! Euler-Bernoulli beams along the members of the frame, pinned at its corners.

use std::collections::BTreeMap;

use super::builder::{Builder, RIGID};
use crate::element::gauss;
use crate::geometry::{Curve, shares};
use crate::index::{Dof, LiteId};
use crate::mesh::Side;
use crate::model::{Hold, Place, Stretch};
use crate::scalar::Travel;
use crate::solver::springs::SpringList;

/// A beam's reach past the glass is taken as at least this share of its length. It is as good as a pin by then.
const LEAST_REACH: f64 = 1e-3;
/// A station this far past the end of a side, in mm, is on the next curve.
const PAST: f64 = 1e-3;

/// A side that a beam carries.
struct Segment<'a> {
    side: &'a Side,
    support: usize,
    stretch: Stretch,
    rigidity: f64,
}

/// A multiple of the deflection (derivative 0) or the slope (1) at a share of a side.
type Term<'a> = (f64, &'a Side, f64, usize);

impl<'a> Builder<'a> {
    pub(super) fn beams(&mut self) {
        let (pane, mut members) = (&self.model.pane, BTreeMap::<usize, Vec<Segment<'_>>>::new());
        for (support, of) in self.model.supports.iter().enumerate() {
            let Some(Hold::Beam(rigidity)) = of.hold() else { continue };
            for &stretch in of.stretches() {
                for side in self.sides_on(stretch) {
                    self.index = support;
                    match self.place(side, 0.5) {
                        Place::Member(i) => {
                            members.entry(i).or_default().push(Segment { side, support, stretch, rigidity })
                        }
                        place => self.tie(side, place),
                    }
                }
            }
        }
        for (member, mut segments) in members {
            let chord = pane.frame.chord(member);
            let along = |segment: &Segment<'_>| chord.nearest(segment.side.curve.at(0.5));
            segments.sort_by(|a, b| along(a).total_cmp(&along(b)));
            segments.iter().for_each(|segment| self.bend(segment));
            segments.windows(2).for_each(|pair| self.join(&pair[0], &pair[1], &chord));
            self.end(&segments[0], 0.0, &chord);
            self.end(&segments[segments.len() - 1], 1.0, &chord);
        }
    }

    /// The station at a share of a side, or just past it at either end.
    fn station(&self, side: &Side, s: f64) -> f64 {
        (side.station(s).unwrap_or(0.0) + (2.0 * s - 1.0) * PAST).rem_euclid(self.model.pane.outline.perimeter())
    }

    fn place(&self, side: &Side, s: f64) -> Place {
        self.model.pane.frame.place_at(&self.model.pane.outline, self.station(side, s))
    }

    fn spring(&mut self, stiffness: f64, terms: &[Term<'_>], ground: Travel) {
        let mut weights = BTreeMap::<Dof, f64>::new();
        for &(factor, side, s, derivative) in terms {
            let dofs = self.space.side_dofs(side, LiteId::OUTER, 0);
            for (dof, weight) in dofs.into_iter().zip(self.space.side_weights(side, s, derivative)) {
                *weights.entry(dof).or_insert(0.0) += factor * weight;
            }
        }
        let mut springs = SpringList::new(weights.keys().copied().collect());
        springs.add(stiffness, weights.into_values(), ground);
        self.done.springs.push(springs.finish(self.index, None));
    }

    /// A beam that runs round a bend keeps its length and is free to spread, so its curvature changes by w″ + w / R².
    fn bend(&mut self, &Segment { side, support, rigidity, .. }: &Segment<'_>) {
        let mut springs = SpringList::new(self.space.side_dofs(side, LiteId::OUTER, 0));
        for (s, weight) in gauss(self.space.order) {
            let (along, bend) = (side.curve.tangent(s), self.model.pane.form.bend);
            let curvature = bend.map_or(0.0, |bend| along.dot(&(bend.curvature(side.curve.at(s)) * along)));
            let [values, seconds] = [0, 2].map(|derivative| self.space.side_weights(side, s, derivative));
            let weights = seconds.into_iter().zip(values).map(|(second, value)| second + curvature.powi(2) * value);
            springs.add(rigidity * weight * side.curve.length(), weights, Travel::STILL);
        }
        self.done.springs.push(springs.finish(support, None));
    }

    /// Carries the beam on from one segment to the next, or ends it on both.
    fn join(&mut self, a: &Segment<'_>, b: &Segment<'_>, member: &Curve) {
        let outline = &self.model.pane.outline;
        let is_at_point = outline.index_at(self.station(a.side, 0.5)) != outline.index_at(self.station(b.side, 0.5));
        let passes_notch =
            [(a, 1.0), (b, 0.0)].iter().all(|(own, s)| matches!(self.place(own.side, *s), Place::Notch(_)));
        let (rigidity, gap) = (a.rigidity.min(b.rigidity), (b.side.curve.start - a.side.curve.end).norm());
        self.index = a.support;
        if a.side.ends[1] == b.side.ends[0] && (a.stretch == b.stretch || is_at_point) {
            let kink = [(-1.0, a.side, 1.0, 1), (1.0, b.side, 0.0, 1)];
            self.spring(RIGID * rigidity / member.length(), &kink, Travel::STILL);
        } else if passes_notch {
            // The cubic across the notch, by its mean curvature and the part that varies.
            self.spring(rigidity / gap, &[(-1.0, a.side, 1.0, 1), (1.0, b.side, 0.0, 1)], Travel::STILL);
            let sway = [
                (2.0 / gap, a.side, 1.0, 0),
                (-2.0 / gap, b.side, 0.0, 0),
                (1.0, a.side, 1.0, 1),
                (1.0, b.side, 0.0, 1),
            ];
            self.spring(3.0 * rigidity / gap, &sway, Travel::STILL);
        } else {
            self.end(a, 1.0, member);
            self.end(b, 0.0, member);
        }
    }

    /// Pins a beam at the start (0) or the end (1) of a segment, or at the corner that is cut off beyond it.
    fn end(&mut self, &Segment { side, support, rigidity, .. }: &Segment<'_>, s: f64, member: &Curve) {
        self.index = support;
        let beyond = self.station(side, s);
        let mut holds = self.model.supports.iter().filter(|other| other.covers(beyond)).map(|other| other.hold());
        let is_propped = holds.any(|hold| matches!(hold, Some(Hold::Simple | Hold::Clamped)));
        match self.place(side, s) {
            Place::Corner(corner) if !is_propped => {
                let reach = (self.model.pane.frame.corners[corner] - side.curve.at(s)).norm();
                let stiffness = 3.0 * rigidity / reach.max(LEAST_REACH * member.length()).powi(3);
                let tip = [(1.0, side, s, 0), ((2.0 * s - 1.0) * reach, side, s, 1)];
                self.spring(stiffness, &tip, self.ground.at_corner(support, corner));
            }
            _ => {
                let dof = self.space.dof(side.ends[s as usize], LiteId::OUTER, 0);
                self.fix(dof, self.ground.across(support, side.station(s)));
            }
        }
    }

    /// A fillet, a chamfer or a notch has no beam of its own. It goes with the frame on either side of it.
    fn tie(&mut self, side: &'a Side, place: Place) {
        let (pane, mesh) = (&self.model.pane, self.mesh);
        let [from, to] = pane.frame.detour(&pane.outline, self.station(side, 0.5)).map(|s| pane.outline.at(s));
        let nearest = |distance: &dyn Fn(&Side) -> f64| {
            let on_outline = mesh.sides.iter().filter(|other| other.station(0.5).is_some());
            on_outline.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(side)
        };
        let first = nearest(&|other| (other.curve.start - from).norm());
        let last = nearest(&|other| (other.curve.end - to).norm());
        for (s, weight) in gauss(self.space.order + 1) {
            let p = side.curve.at(s);
            let ([a, b], ground) = match place {
                Place::Corner(i) => {
                    let corner = pane.frame.corners[i];
                    (shares(p - corner, [from - corner, to - corner]), self.ground.at_corner(self.index, i))
                }
                _ => {
                    let share = (p - from).dot(&(to - from)) / (to - from).norm_squared();
                    ([1.0 - share, share], Travel::STILL)
                }
            };
            self.spring(
                self.rigid_bed() * weight * side.curve.length(),
                &[(1.0, side, s, 0), (-a, first, 0.0, 0), (-b, last, 1.0, 0)],
                Travel(ground.0.map(|value| value * (1.0 - a - b))),
            );
        }
    }
}
