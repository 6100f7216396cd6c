//! The parts of a fixing that only press: its bush, its cone, and discs that have no twin.

use std::collections::BTreeMap;

use super::builder::Builder;
use crate::element::{Section, gauss};
use crate::geometry::Point;
use crate::index::{CellId, LiteId};
use crate::model::Fixing;
use crate::scalar::Travel;
use crate::solid::Head;
use crate::solver::springs::{Contact, SpringList};

/// The share of its stiffness that an open spring keeps, so that a head which touches nothing does not drift.
const OPEN: f64 = 1e-6;
/// There are so many circles of springs to a ply, or across a disc or a cone. The solid resolves the rest.
const ACROSS: usize = 3;

/// A circle of the glass's surface on which the head presses.
struct Seat {
    ply: usize,
    radius: f64,
    /// Below the middle of the ply.
    depth: f64,
    /// Out of the glass, as (outwards, inwards).
    normal: Point,
    /// For each unit of its length.
    stiffness: f64,
}

fn seats(head: &Head, bore: f64, thicknesses: &[f64]) -> Vec<Seat> {
    let (mut seats, last) = (Vec::new(), thicknesses.len() - 1);
    // The surface runs between two points of the section, with the glass on its right.
    let mut add = |ply: usize, from: Point, to: Point, bedding: f64| {
        let (length, normal) = ((to - from).norm(), Point::new(from.y - to.y, to.x - from.x).normalize());
        for (share, weight) in gauss(ACROSS) {
            let at = from.lerp(&to, share);
            seats.push(Seat { ply, radius: at.x, depth: at.y, normal, stiffness: bedding * weight * length });
        }
    };
    let (top, bottom) = (-thicknesses[0] / 2.0, thicknesses[last] / 2.0);
    if let Some(disc) = head.discs[0] {
        add(0, Point::new(disc.radius, top), Point::new(bore, top), disc.bedding);
    }
    if let Some(cone) = head.cone {
        add(0, Point::new(cone.radius, top), Point::new(bore, top + cone.depth), cone.bedding);
    }
    for (ply, thickness) in thicknesses.iter().enumerate() {
        let sunk = head.cone.filter(|_| ply == 0).map_or(0.0, |cone| cone.depth);
        if let Some(bush) = head.bush {
            add(ply, Point::new(bore, sunk - thickness / 2.0), Point::new(bore, thickness / 2.0), bush);
        }
    }
    if let Some(disc) = head.discs[1] {
        add(last, Point::new(bore, bottom), Point::new(disc.radius, bottom), disc.bedding);
    }
    seats
}

/// One spring of a seat, in its cell.
struct Touch<'a> {
    seat: &'a Seat,
    /// From the centre of the hole.
    way: Point,
    /// The angle that it stands for.
    sweep: f64,
    local: Point,
}

impl Builder<'_> {
    pub(super) fn bolt(&mut self, fixing: &Fixing, lite: LiteId, head: &Head) {
        let (centre, bore) = (fixing.region.centre, fixing.hole.unwrap_or(0.0) / 2.0);
        let seats = seats(head, bore, &self.stack.lites[lite].section.thicknesses);
        let near = self.mesh.cells_near(centre, seats.iter().map(|seat| seat.radius).fold(0.0, f64::max));
        // The springs follow the mesh of the rim, so that no cell there meets them as single points.
        let mut ways = Vec::new();
        for side in self.mesh.sides.iter().filter(|side| side.is_on_rim(centre, 2.0 * bore)) {
            let way = |(share, weight): (f64, f64)| {
                ((side.curve.at(share) - centre) / bore, weight * side.curve.length() / bore)
            };
            ways.extend(gauss(self.space.order + 1).into_iter().map(way));
        }
        // Each cell has a set of springs for each ply, and those of a disc apart, since they act on fewer fields.
        let mut sets: BTreeMap<(CellId, usize, bool), Vec<Touch<'_>>> = BTreeMap::new();
        for same_circle in seats.chunk_by(|a, b| a.radius == b.radius) {
            for &(way, sweep) in &ways {
                let (cell, local) = self.mesh.locate_among(centre + way * same_circle[0].radius, near.iter().copied());
                for seat in same_circle {
                    sets.entry((cell, seat.ply, seat.normal.x == 0.0)).or_default().push(Touch {
                        seat,
                        way,
                        sweep,
                        local,
                    });
                }
            }
        }
        for ((cell, ply, is_disc), touches) in sets {
            self.press(fixing, (cell, lite, ply), head.levers[ply], is_disc, &touches);
        }
    }

    /// Each spring is compressed by the movement of the glass along its normal, less that of the head.
    fn press(
        &mut self,
        fixing: &Fixing,
        (cell, lite, ply): (CellId, LiteId, usize),
        lever: f64,
        is_disc: bool,
        touches: &[Touch<'_>],
    ) {
        let (space, head, size) = (self.space, self.space.head_dofs(self.index), fixing.region.size.x);
        let (functions, values) = space.values(cell, touches.iter().map(|touch| touch.local));
        let in_plane = [0, 1].map(|axis| Section::displacement(ply, axis));
        let fields = [[0].as_slice(), &in_plane, &[0, 1].map(|axis| Section::rotation(ply, axis))].concat();
        let bend = self.model.pane.form.bend.map(|bend| bend.curvature(fixing.region.centre));
        let (fields, shifts) = if is_disc {
            (&fields[..if bend.is_some() { 3 } else { 1 }], &head.shifts[..0])
        } else {
            (&fields[..], &head.shifts[..])
        };
        let of_glass = fields.iter().flat_map(|&field| functions.iter().map(move |&f| space.dof(f, lite, field)));
        let mut springs =
            SpringList::new(of_glass.chain([head.axial]).chain(shifts.iter().copied()).chain(head.tilts).collect());
        let (mut contact, initial_slope) =
            (Contact::new(1.0, OPEN, Vec::new()), self.model.pane.form.at(fixing.region.centre).1);
        for (&Touch { seat, way, sweep, .. }, values) in touches.iter().zip(values.chunks(functions.len())) {
            let Seat { radius, depth, normal, .. } = *seat;
            let (stiffness, radial) = (seat.stiffness * radius * sweep, way * normal.x);
            // The axes of bent glass lean against those of the head.
            let lean = bend.unwrap_or_default() * way * radius;
            let along = radial + lean * normal.y;
            let factors = [normal.y - radial.dot(&lean), along.x, along.y, radial.x * depth, radial.y * depth];
            let of_glass =
                factors[..fields.len()].iter().flat_map(|factor| values.iter().map(move |value| factor * value));
            // On a curved pane the head stands square to the glass, so one side of it is deeper than the other.
            let arm = lever + depth + radius * (initial_slope + lean / 2.0).dot(&way);
            let tilt = (radial * arm - way * (normal.y * radius)) / size;
            let of_head = [-normal.y].into_iter().chain(radial.iter().take(shifts.len()).map(|share| -share));
            springs.add(stiffness, of_glass.chain(of_head).chain([tilt.x, tilt.y]), Travel::STILL);
            if self.model.settings.kind.is_nonlinear() && fixing.ball {
                contact.foreshortening.push(way * (-normal.x * radius * stiffness.sqrt()).sqrt() / size);
            }
        }
        self.done.springs.push(springs.finish(self.index, Some(contact)));
    }
}
