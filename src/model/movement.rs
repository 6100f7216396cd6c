//! Imposed movements of supports, and the refusal of those that would tear the glass.

use super::members::Place;
use super::pane::{Pane, SNAP};
use super::read::{Reader, given, needed, one_of};
use super::stretch::Stretch;
use super::support::{Hold, Support, SupportKind};
use crate::error::{Fault, Key, suggest};
use crate::geometry::Point;
use crate::spec::MovementSpec;
use crate::spelling::same_name;
use crate::units::Measure;
use crate::warning::Code;

/// A point names a corner if it is this near, in mm.
const NEAR: f64 = 10.0 * SNAP;
/// The frame is kinked where its members would give the glass this many times the slope of the steepest of them.
const KINK: f64 = 4.0;
/// A frame that moves may turn through this many degrees: with three or four corners, and with any other number.
const DEEPEST_MEMBER: f64 = 135.0;
const DEEPEST_POLYGON: f64 = 30.0;

/// An imposed movement of supports across the pane.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Movement {
    /// Of each corner of the frame. Its members stay straight and follow.
    pub shifts: Vec<f64>,
    /// The support that moves as a whole.
    pub support: Option<usize>,
    pub by: f64,
}

impl Movement {
    /// The movement of the frame at a station of the outline.
    pub fn along_edge(&self, pane: &Pane, station: f64) -> f64 {
        pane.frame.along(&pane.outline, &self.shifts, station)
    }
}

pub(super) fn build(
    spec: &MovementSpec,
    pane: &Pane,
    supports: &[Support],
    key: &Key,
    read: &mut Reader,
) -> Result<Movement, Fault> {
    one_of(given!(spec; corner, support), "what moves", key)?;
    let by = read.ranged(&spec.by, Measure::Length, [-pane.extent() / 4.0, pane.extent() / 4.0], &key.at("by"))?;
    let unit = match &spec.support {
        Some(name) => of_support(name, pane, supports, key)?,
        None => {
            let at = read.point(needed(&spec.corner, "corner", "[1500, 1200]", key)?, &key.at("corner"))?;
            of_corner(at, pane, &key.at("corner"), read)?
        }
    };
    if unit.support.is_none() {
        check_bent_frame(pane, supports, key)?;
    }
    let mut follows = unit.support.is_some();
    for support in supports {
        let shifts = support.stretches().iter().map(|s| [0.25, 0.75].map(|share| unit.along_edge(pane, s.at(share))));
        for [a, b] in shifts {
            follows |= a + b > 1e-6;
            if support.hold() == Some(Hold::Clamped) && (a - b).abs() > 1e-6 {
                let cause = format!(
                    "the movement would tilt the clamped edge of \"{}\", whose twist is then unknown",
                    support.name
                );
                return Err(key.fault(cause, "make the edges that follow the movement simple or elastic"));
            }
        }
    }
    if !follows {
        return Err(
            key.fault("no edge support meets that corner", "name the fixing or line that moves, with `support`")
        );
    }
    check_lines(&unit, pane, supports, key)?;
    check_kinks(&unit, pane, supports, key, read)?;
    Ok(Movement { shifts: unit.shifts.iter().map(|shift| shift * by).collect(), by, ..unit })
}

/// Refuses the movement of a bent frame that the movements of its corners along the normal do not settle.
fn check_bent_frame(pane: &Pane, supports: &[Support], key: &Key) -> Result<(), Fault> {
    if let Some(held) = supports.iter().find(|support| support.held && pane.form.is_bent()) {
        let cause =
            format!("\"{}\" holds the bent pane in its plane, and how far it moves that way is unknown", held.name);
        return Err(key.fault(cause, "let the supports slide, or move a fixing or a line by its name"));
    }
    let is_plain = pane.frame.corners.len() == 3 || pane.frame.is_convex_quadrilateral();
    let deepest = if is_plain { DEEPEST_MEMBER } else { DEEPEST_POLYGON };
    let sweep = pane.form.bend.map_or(0.0, |bend| bend.sweep(&pane.outline).to_degrees());
    if sweep > deepest {
        let cause =
            format!("this frame turns through {sweep:.0}°; beyond {deepest}°, its corners do not tell how it moves");
        return Err(key.fault(cause, "support the pane on clips or fixings, and move those by their names"));
    }
    Ok(())
}

/// The movement of a support by 1. One that holds whole members takes their corners along.
fn of_support(name: &str, pane: &Pane, supports: &[Support], key: &Key) -> Result<Movement, Fault> {
    let names: Vec<_> = supports.iter().map(|s| &s.name).collect();
    let unknown = || key.at("support").fault(format!("no support is named \"{name}\""), suggest(name, &names));
    let index = names.iter().position(|known| same_name(known, name)).ok_or_else(unknown)?;
    let (frame, own) = (&pane.frame, &supports[index]);
    let mut movement = Movement { shifts: vec![0.0; frame.corners.len()], support: None, by: 1.0 };
    let covered = |member: usize| {
        let curves = pane.outline.stations().windows(2).zip(&frame.places);
        let runs = curves.filter(|(_, place)| **place == Place::Member(member));
        let overlap = |run: &Stretch| own.stretches().iter().map(|s| s.overlap(run).max(0.0)).sum::<f64>();
        let runs = runs.map(|(ends, _)| Stretch { from: ends[0], to: ends[1] });
        runs.fold([0.0; 2], |[on, off], run| [on + overlap(&run), off + run.length() - overlap(&run)])
    };
    let held: Vec<_> = (0..frame.corners.len()).filter(|&member| covered(member)[0] > SNAP).collect();
    if !held.is_empty() && held.iter().all(|&member| covered(member)[1] < SNAP) {
        held.into_iter().flat_map(|member| [member, frame.next(member)]).for_each(|i| movement.shifts[i] = 1.0);
        return Ok(movement);
    }
    let meets = |other: &&Support| {
        let overlaps = other.stretches().iter().any(|a| own.stretches().iter().any(|b| a.overlap(b) > 0.0));
        let touches = other.ends(pane).iter().any(|p| own.ends(pane).iter().any(|q| (p - q).norm() < SNAP));
        other.name != own.name && (overlaps || touches)
    };
    if let Some(other) = supports.iter().find(meets) {
        let cause = format!("\"{name}\" meets \"{}\", so moving it alone would put a step in the glass", other.name);
        return Err(key.fault(cause, "leave a gap between the two, or move a `corner`"));
    }
    Ok(Movement { support: Some(index), ..movement })
}

/// The movement by 1 of a corner of the frame, or of a point of the fillet or chamfer that cuts it off.
fn of_corner(at: Point, pane: &Pane, key: &Key, read: &mut Reader) -> Result<Movement, Fault> {
    let (frame, units) = (&pane.frame, read.units);
    let only = |corner: usize, by: f64| {
        let shifts = (0..frame.corners.len()).map(|i| if i == corner { by } else { 0.0 });
        Movement { shifts: shifts.collect(), support: None, by: 1.0 }
    };
    let distance = |corner: usize| (frame.corners[corner] - at).norm();
    let nearest = (0..frame.corners.len()).min_by(|&a, &b| distance(a).total_cmp(&distance(b)));
    let Some(nearest) = nearest else {
        return Err(key.fault("this outline has no corner", "move a whole `support`"));
    };
    if distance(nearest) <= NEAR {
        return Ok(only(nearest, 1.0));
    }
    let mut curves = pane.outline.curves().iter().zip(&frame.places);
    let Some((_, &Place::Corner(cut))) =
        curves.find(|(curve, place)| matches!(place, Place::Corner(_)) && curve.distance(at) <= NEAR)
    else {
        let cure = format!("the nearest one is {}", units.place(frame.corners[nearest]));
        return Err(key.fault(format!("{} is not a corner of the frame", units.place(at)), cure));
    };
    read.warn(Code::DoubtfulInput.warning(format!(
        "{} is on a fillet or a chamfer. The frame's corner is taken to be {}, and moves so that this point does as given.",
        units.place(at),
        units.place(frame.corners[cut])
    )));
    Ok(only(cut, 1.0 / only(cut, 1.0).along_edge(pane, pane.outline.nearest(at).1)))
}

/// Where the outline runs on nearly straight, the glass cannot follow two members that tilt differently.
fn check_kinks(unit: &Movement, pane: &Pane, supports: &[Support], key: &Key, read: &mut Reader) -> Result<(), Fault> {
    let (frame, outline, step) = (&pane.frame, &pane.outline, 0.1 * SNAP);
    let slope = |i: usize| {
        let ([start, end], sweep) = ([i, frame.next(i)].map(|corner| unit.shifts[corner]), frame.sweep(i));
        // A curved member slopes against the normal even if both its ends move alike.
        ((end - start).abs() + start.abs().max(end.abs()) * sweep * (sweep / 2.0).tan()) / frame.chord(i).length()
    };
    let steepest = (0..frame.corners.len()).map(slope).fold(1e-9, f64::max);
    for (&station, (at, turn)) in outline.stations().iter().zip(outline.corners()) {
        let sides = [-step, step].map(|step| (station + step).rem_euclid(outline.perimeter()));
        let [before, after] = sides.map(|side| unit.along_edge(pane, side));
        let kink = (before + after - 2.0 * unit.along_edge(pane, station)).abs() / step;
        let holds = sides.map(|side| supports.iter().find(|support| support.covers(side)).and_then(Support::hold));
        if kink <= KINK * steepest * (turn.abs() + 0.01) || holds.contains(&None) {
            continue;
        }
        let cause = format!("the movement kinks the frame at {}, where the edge runs on", read.units.place(at));
        if !holds.iter().any(|hold| matches!(hold, Some(Hold::Elastic(_)))) {
            let cure = "no glass can follow that; draw a curve as arcs, or give the edges their gaskets' `stiffness`";
            return Err(key.fault(cause, cure));
        }
        read.warn(Code::DoubtfulInput.warning(format!("The stress depends on the gaskets, since {cause}.")));
    }
    Ok(())
}

/// A rigid line must move as far as any rigid support does where the two meet.
fn check_lines(movement: &Movement, pane: &Pane, supports: &[Support], key: &Key) -> Result<(), Fault> {
    let whole = |index: usize| if movement.support == Some(index) { movement.by } else { 0.0 };
    for (i, support) in supports.iter().enumerate() {
        let SupportKind::Line { line, stiffness: None } = &support.kind else { continue };
        let differs = |&(j, other): &(usize, &Support)| match &other.kind {
            SupportKind::Line { line: second, stiffness: None } => {
                whole(i) != whole(j) && line.clearance(second).0 < SNAP
            }
            SupportKind::Edge(edge) if matches!(edge.hold, Hold::Simple | Hold::Clamped) => {
                [line.start, line.end].map(|end| pane.outline.nearest(end)).into_iter().any(|(distance, station)| {
                    let step = whole(j) + movement.along_edge(pane, station) - whole(i);
                    distance < SNAP && other.covers(station) && step.abs() > 1e-6 * movement.by.abs()
                })
            }
            _ => false,
        };
        if let Some((_, other)) = supports.iter().enumerate().find(differs) {
            let cause = format!(
                "\"{}\" meets \"{}\", and the two would not move together, which would put a step in the glass",
                support.name, other.name
            );
            return Err(key.fault(cause, "stop the line short of it, or give the line a `stiffness`"));
        }
    }
    Ok(())
}
