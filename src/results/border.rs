//! Forces and movements along the outline.

use super::drift::Drift;
use super::field::Field;
use super::forces::{CornerResult, EdgeResult, Seal};
use crate::element::Section;
use crate::geometry::{Curve, Point, left_of};
use crate::mesh::Side;
use crate::model::{Pane, Stretch};
use crate::solver::{Reactions, Traction};

/// The parts of an edge that its force is given for.
const PARTS: u32 = 20;
/// Movements are read at this many steps along each side.
const STEPS: u32 = 8;
/// A corner's force gathers within this share of the span.
const CORNER_REACH: f64 = 0.2;
/// A side lies on a line if both its ends are this near to it, mm.
const ON_LINE: f64 = 0.1;

fn total(tractions: &[Traction], run: &Stretch) -> f64 {
    tractions.iter().map(|traction| traction.within(run)).sum()
}

fn part(run: &Stretch, i: u32, count: u32) -> Stretch {
    Stretch { from: run.at(f64::from(i) / f64::from(count)), to: run.at(f64::from(i + 1) / f64::from(count)) }
}

fn is_on(side: &Side, run: &Stretch) -> bool {
    side.station(0.5).is_some_and(|station| run.holds(station))
}

/// The resultant on a run that may pass the start of the outline.
fn total_around(tractions: &[Traction], run: &Stretch, pane: &Pane) -> f64 {
    let laps = [-1.0, 0.0, 1.0].map(|lap| lap * pane.outline.perimeter());
    laps.into_iter().map(|lap| total(tractions, &Stretch { from: run.from + lap, to: run.to + lap })).sum()
}

/// The mean over each of `count` parts of every member of the frame. Unlike an edge, that is never as short as a fillet.
pub(crate) fn along_members(tractions: &[Traction], pane: &Pane, count: u32) -> Vec<f64> {
    let parts =
        pane.frame.runs(&pane.outline).into_iter().flat_map(|run| (0..count).map(move |i| part(&run, i, count)));
    parts.map(|part| total_around(tractions, &part, pane) / part.length()).collect()
}

/// The same along a line of support.
pub(crate) fn along_line(tractions: &[Traction], line: &Curve, count: u32) -> Vec<f64> {
    let is_own = |own: &&Traction| [0.0, 1.0].iter().all(|&s| line.distance(own.side.curve.at(s)) < ON_LINE);
    let within = |own: &Traction, part: Stretch| {
        let side = Stretch { from: line.nearest(own.side.curve.start), to: line.nearest(own.side.curve.end) };
        let [a, b] = [part.from, part.to].map(|share| side.share(share).clamp(0.0, 1.0));
        own.integral([a.min(b), a.max(b)], |_| 1.0)
    };
    let parts = (0..count).map(|i| part(&Stretch { from: 0.0, to: 1.0 }, i, count));
    let totals = parts.map(|part| tractions.iter().filter(is_own).map(|own| within(own, part)).sum::<f64>());
    totals.map(|total| total * f64::from(count) / line.length()).collect()
}

pub(crate) fn seal(tractions: &[Traction], pane: &Pane) -> Seal {
    let means = along_members(tractions, pane, PARTS);
    let greatest = |sign: f64| means.iter().map(|mean| sign * mean).fold(0.0, f64::max);
    Seal { tension: greatest(-1.0), compression: greatest(1.0) }
}

impl Field {
    pub fn edges(&self, reactions: &Reactions) -> Vec<EdgeResult> {
        let (model, drift) = (&self.problem.model, Drift::of(self));
        let outline = &model.pane.outline;
        let gaps = reactions.gaps.iter().map(|&(at, gap)| (outline.nearest(at), gap));
        let gaps: Vec<_> =
            gaps.filter(|((distance, _), _)| *distance < 1e-6).map(|((_, station), gap)| (station, gap)).collect();
        let edge = |run: &Stretch| {
            let own =
                |all: &[Traction]| Vec::from_iter(all.iter().filter(|traction| is_on(&traction.side, run)).cloned());
            let (forces, moments) =
                (reactions.forces.each_ref().map(|all| own(all)), reactions.moments.each_ref().map(|all| own(all)));
            // A clamp that resists a positive pressure turns the glass about the direction of the outline.
            let clamping = |part: &Stretch| {
                let about =
                    |axis: usize, own: &Traction| own.weighted_within(part, |s| own.side.curve.tangent(s)[axis]);
                (0..2).flat_map(|axis| moments[axis].iter().map(move |own| about(axis, own))).sum::<f64>()
            };
            let means = |of: &dyn Fn(&Stretch) -> f64| {
                (0..PARTS).map(|i| part(run, i, PARTS)).map(|part| of(&part) / part.length() + 0.0).collect()
            };
            let [pull_in, rotation] = self.movements(run, &drift);
            EdgeResult {
                supported: !forces[2].is_empty(),
                force: total(&forces[2], run) + 0.0,
                per_length: means(&|part| total(&forces[2], part)),
                in_plane: [0, 1].map(|axis| total(&forces[axis], run) + 0.0),
                moment: clamping(run) + 0.0,
                moment_per_length: if moments[0].is_empty() { Vec::new() } else { means(&clamping) },
                pull_in,
                rotation,
                gap: gaps.iter().filter(|(station, _)| run.holds(*station)).map(|(_, gap)| *gap).reduce(f64::max),
            }
        };
        model.pane.edges.iter().map(edge).collect()
    }

    /// The largest pull-in and rotation of any lite along a run. A held edge goes with its frame, and has no pull-in.
    fn movements(&self, run: &Stretch, drift: &Drift) -> [f64; 2] {
        let problem = &self.problem;
        let (mut pull_in, mut rotation) = (0.0f64, 0.0f64);
        for side in problem.mesh.sides.iter().filter(|side| is_on(side, run)) {
            let mut supports = problem.model.supports.iter();
            let is_held = supports
                .any(|own| own.held && own.edge_slot().is_none() && own.stretches().iter().any(|run| is_on(side, run)));
            for (l, lite) in problem.stack.lites.iter_enumerated() {
                let dofs = Vec::from_iter(
                    (0..lite.section.field_count()).map(|field| problem.space.side_dofs(side, l, field)),
                );
                for s in (0..=STEPS).map(|step| f64::from(step) / f64::from(STEPS)) {
                    let (inwards, weights) = (left_of(side.curve.tangent(s)), problem.space.side_weights(side, s, 0));
                    let value = |field: usize| {
                        dofs[field].iter().zip(&weights).map(|(&dof, n)| self.state.values[dof] * n).sum()
                    };
                    let (mut moved, thicknesses) = (0.0, &lite.section.thicknesses);
                    for (i, &ply) in lite.plies.iter().enumerate() {
                        let [u, turn] = [Section::displacement, Section::rotation]
                            .map(|field| Point::new(value(field(i, 0)), value(field(i, 1))));
                        moved += thicknesses[i] * inwards.dot(&(u - drift.at(side.curve.at(s), ply)));
                        rotation = rotation.max(inwards.dot(&turn).abs());
                    }
                    pull_in = pull_in.max(if is_held { 0.0 } else { moved / thicknesses.iter().sum::<f64>() });
                }
            }
        }
        [pull_in, rotation]
    }

    /// A corner's force is all that acts against the load in and near it. It is summed over runs that shorten towards each
    /// end of a fillet or a chamfer, where forces gather.
    pub fn corners(&self, reactions: &Reactions) -> Vec<CornerResult> {
        let (pane, across) = (&self.problem.model.pane, &reactions.forces[2]);
        let (perimeter, runs) = (pane.outline.perimeter(), pane.frame.runs(&pane.outline));
        let net = total(across, &Stretch { from: 0.0, to: perimeter });
        let gross: f64 = across.iter().map(|traction| traction.integral([0.0, 1.0], |_| 1.0).abs()).sum();
        let near = self.problem.model.makeup.thinnest_ply();
        let graded = |station: f64, reach: f64| {
            let lengths = std::iter::successors(Some(near), |length| Some(1.5 * length));
            let lengths = lengths.take_while(move |&length| length < reach.abs()).chain([0.0, reach.abs()]);
            lengths.map(move |length| station + reach.signum() * length)
        };
        let corner = |(i, &at): (usize, &Point)| {
            let (before, after) = (&runs[(i + runs.len() - 1) % runs.len()], &runs[i]);
            let cut = (after.from - before.to + 1e-6).rem_euclid(perimeter) - 1e-6;
            let reach = |run: &Stretch| (CORNER_REACH * pane.span()).min(run.length() / 2.0);
            let (from, to) = (after.from - cut, after.from);
            let ways = [(from, -reach(before)), (from, cut / 2.0), (to, -cut / 2.0), (to, reach(after))];
            let mut stations: Vec<_> = ways.into_iter().flat_map(|(station, reach)| graded(station, reach)).collect();
            stations.sort_by(f64::total_cmp);
            let zone = reach(before) + cut + reach(after);
            let own = Vec::from_iter(across.iter().filter(|own| own.side.curve.distance(at) < 2.0 * zone).cloned());
            let force = |ends: &[f64]| total_around(&own, &Stretch { from: ends[0], to: ends[1] }, pane);
            // A twist alone loads nothing but the corners, in turn up and down.
            let sense =
                if net.abs() > 0.01 * gross { -net.signum() } else { force(&[from - near, to + near]).signum() };
            let against: f64 = stations.windows(2).map(|ends| (sense * force(ends)).max(0.0)).sum();
            CornerResult { at: at.into(), uplift: sense * against + 0.0 }
        };
        pane.frame.corners.iter().enumerate().map(corner).collect()
    }
}
