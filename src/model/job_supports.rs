//! Builds the supports of a job, and drills the holes of its fixings.

use super::fixing;
use super::leg::Leg;
use super::makeup::Makeup;
use super::members::Place;
use super::pane::{Pane, SNAP, TOUCH, edge_part};
use super::placement::{self, Placed};
use super::read::{Reader, given, needed, only};
use super::sliding::Sliding;
use super::stretch::Stretch;
use super::support::{Block, EdgeSupport, Hold, Slot, Support, SupportKind};
use crate::error::{Fault, Key};
use crate::geometry::left_of;
use crate::spec::{Bedding, Face, InPlane, SupportKind as Kind, SupportSpec};
use crate::spelling::same_name;
use crate::units::Measure;
use crate::warning::Code;

/// The normal of a bend may turn this far about a beam, from one end of it to the other, rad.
const BEAM_TWIST: f64 = 0.1;

pub(super) fn build(
    specs: &[SupportSpec],
    pane: &mut Pane,
    makeup: &Makeup,
    read: &mut Reader,
) -> Result<Vec<Support>, Fault> {
    for (i, spec) in specs.iter().enumerate() {
        check_keys(spec, pane, &Key::root("supports").at(i))?;
    }
    let (placed, mut supports, mut fixings) = (placement::place(specs, read)?, Vec::<Support>::new(), Vec::new());
    // Every hole is cut first, so that lines are checked against those of later fixings too.
    for own in &placed {
        let has_head = matches!(own.spec.kind, Kind::Fixing | Kind::Pad | Kind::Bolt | Kind::Patch | Kind::Clamp);
        fixings.push(has_head.then(|| fixing::build(own, pane, makeup, read)).transpose()?);
    }
    fixing::warn_of_plain_holes(pane, read);
    for (own, fixing) in placed.iter().zip(fixings) {
        let Placed { spec, key, name, .. } = own;
        let kind = match fixing {
            Some(fixing) => SupportKind::Fixing(fixing),
            None => linear_support(own, pane, read)?,
        };
        let lift_off = spec.lift_off == Some(true);
        if spec.face.is_some() && !lift_off {
            return Err(key
                .at("face")
                .fault("`face` has no effect without lift-off", "add lift_off = true, or remove `face`"));
        }
        let support = Support {
            name: name.clone(),
            kind,
            held: own.in_plane() != InPlane::Free,
            bearing: lift_off.then(|| spec.face.unwrap_or(Face::Inner)),
        };
        if supports.iter().any(|s| same_name(&s.name, &support.name)) {
            return Err(key.at("name").fault(format!("two supports are named \"{}\"", support.name), "rename one"));
        }
        if let Some(other) = supports.iter().find(|s| overlap(s, &support)) {
            let cause = format!("\"{}\" overlaps \"{}\"", support.name, other.name);
            let shared = if support.stretches().is_empty() { "" } else { "; `part` shares an edge between two" };
            return Err(key.fault(cause, format!("give each place one support{shared}")));
        }
        supports.push(support);
    }
    check_sliding(&placed, &supports, pane)?;
    if placed.iter().any(|own| own.spec.stand_off.is_some()) && !supports.iter().any(|support| support.held) {
        read.warn(Code::UnusedInput.warning("`stand_off` has no effect, since no fixing holds the pane in its plane."));
    }
    let is_assumed = |(own, support): &(&Placed<'_>, &Support)| {
        own.spec.bush.is_none() && support.bearing.is_none() && support.has_contact()
    };
    if let Some((_, support)) = placed.iter().zip(&supports).find(is_assumed) {
        read.warn(Code::AssumedBush.warning(format!(
            "Where a fixing such as \"{}\" gives no `bush`, it is taken to have one of POM with a wall of 3 mm, or {}, and \
             no clearance. A stiffer bush raises the stress.",
            support.name,
            read.units.show(fixing::USUAL_BUSH, Measure::Bedding)
        )));
    }
    Ok(supports)
}

/// Refuses slots and setting blocks that let the pane slide away.
fn check_sliding(placed: &[Placed<'_>], supports: &[Support], pane: &Pane) -> Result<(), Fault> {
    let sliding = Sliding::of(supports, pane);
    let slot = supports.iter().position(|support| support.held_axes().count() == 1);
    if let Some(slot) = slot.filter(|_| sliding.count() > 0) {
        let cause = "the slots leave a mechanism: the pane could slide or turn in its plane";
        let cure = "a slot holds only along the axis that it names; make one fixing \"held\", and one beside it \"y\"";
        return Err(placed[slot].key.at("in_plane").fault(cause, cure));
    }
    let block = supports.iter().position(|support| support.block().is_some());
    let is_held_across = supports.iter().any(Support::holds_across);
    if let Some(block) = block.filter(|_| is_held_across && pane.gravity().0 > 1e-9 && !sliding.carries_weight()) {
        let cure =
            "put two under its lowest edge, and if that slopes, one more against the edge that it would slide to";
        return Err(placed[block].key.fault("the pane would slide off its setting blocks under its weight", cure));
    }
    Ok(())
}

fn overlap(a: &Support, b: &Support) -> bool {
    if let (Some(a), Some(b)) = (a.fixing(), b.fixing()) {
        let (a_rim, b_rim) = (a.region.contour(TOUCH), b.region.contour(TOUCH));
        return a_rim.contains(b.region.centre)
            || b_rim.contains(a.region.centre)
            || a_rim.touches(&b_rim, 0.0).is_some();
    }
    if let (SupportKind::Line { line: a, .. }, SupportKind::Line { line: b, .. }) = (&a.kind, &b.kind) {
        let (from, to) = (a.nearest(b.start), a.nearest(b.end));
        return (to - from).abs() * a.length() > SNAP && b.distance(a.at(from)).max(b.distance(a.at(to))) < TOUCH;
    }
    if let (Some(a), Some(b)) = (a.block(), b.block()) {
        return a.stretch.overlap(&b.stretch) > TOUCH;
    }
    // Clips hold the glass in a frame that it only rests in.
    let retains = |clip: &Support, edge: &Support| clip.is_local() && edge.bearing.is_some();
    !(retains(a, b) || retains(b, a))
        && a.stretches().iter().any(|s| b.stretches().iter().any(|t| s.overlap(t) > TOUCH))
}

/// Refuses the keys that this kind of support does not take.
fn check_keys(spec: &SupportSpec, pane: &Pane, key: &Key) -> Result<(), Fault> {
    let (what, allowed): (_, &[_]) = match spec.kind {
        Kind::Simple => ("a simple support", &["edges", "part", "in_plane", "lift_off", "face"]),
        Kind::Clamped => ("a clamped support", &["edges", "part", "in_plane"]),
        Kind::Elastic => ("an elastic support", &["edges", "part", "stiffness", "in_plane", "lift_off", "face"]),
        Kind::Beam => ("an edge beam", &["edges", "part", "bending_stiffness", "in_plane"]),
        Kind::Clip => ("a clip", &["at", "grid", "length", "stiffness", "in_plane"]),
        Kind::Block => ("a setting block", &["at", "grid", "length", "bedding"]),
        Kind::Line => ("a line of support", &["from", "to", "stiffness", "lift_off", "face"]),
        Kind::Fixing => (
            "a fixing",
            &[
                "at",
                "grid",
                "hole",
                "disc",
                "bedding",
                "head",
                "spring",
                "in_plane",
                "bush",
                "countersunk",
                "stand_off",
            ],
        ),
        Kind::Bolt => ("a plain bolt", &["at", "grid", "hole", "in_plane", "bush"]),
        Kind::Pad => (
            "a pad",
            &["at", "grid", "disc", "size", "angle", "bedding", "head", "spring", "in_plane", "lift_off", "face"],
        ),
        Kind::Patch => {
            ("a patch plate", &["at", "grid", "disc", "size", "angle", "bedding", "head", "spring", "in_plane"])
        }
        Kind::Clamp => ("a clamp", &["at", "grid", "length", "depth", "bedding", "head", "spring", "in_plane"]),
    };
    let given = given!(spec; edges, part, in_plane, stiffness, bending_stiffness, lift_off, face, at, grid, length, from,
        to, hole, disc, size, bedding, head, spring, bush, countersunk, stand_off, depth, angle);
    only(given, allowed, what, key)?;
    let is_edge = !allowed.contains(&"head") && spec.kind != Kind::Bolt;
    match spec.in_plane {
        Some(InPlane::Across) if !is_edge => {
            Err(key.at("in_plane").fault(format!("{what} has no edge to be held across"), "write \"x\" or \"y\""))
        }
        Some(InPlane::X | InPlane::Y | InPlane::Across) if is_edge && !pane.form.is_curved() => {
            Err(key.at("in_plane").fault(format!("{what} has no slot on a flat pane"), "write \"free\" or \"held\""))
        }
        _ => Ok(()),
    }
}

/// Whether a beam along a run would twist: one that is curved in the flat, or winds round a bend.
fn twists(stretch: &Stretch, pane: &Pane) -> bool {
    let (curve, _) = pane.outline.curve_at(stretch.at(0.5));
    let winding = pane.form.bend.map_or(0.0, |bend| {
        let along = curve.tangent(0.5);
        left_of(along).dot(&(bend.curvature(curve.at(0.5)) * along)) * stretch.length()
    });
    (curve.is_arc() || winding.abs() > BEAM_TWIST)
        && matches!(pane.frame.place_at(&pane.outline, stretch.at(0.5)), Place::Member(_))
}

/// A support along an edge or along a line.
fn linear_support(placed: &Placed<'_>, pane: &Pane, read: &Reader) -> Result<SupportKind, Fault> {
    let Placed { spec, key, .. } = placed;
    let stiffness = |q| read.ranged(q, Measure::LineStiffness, [1e-6, 1e7], &key.at("stiffness"));
    let stiffness = spec.stiffness.as_ref().map(stiffness).transpose()?;
    if spec.kind == Kind::Line {
        let from = read.point(needed(&spec.from, "from", "[0, 600]", key)?, &key.at("from"))?;
        let to = read.point(needed(&spec.to, "to", "[1500, 600]", key)?, &key.at("to"))?;
        let line = pane.line([from, to], "the line of support", &key.at("from"), read.units)?;
        return Ok(SupportKind::Line { line, stiffness });
    }
    if spec.kind == Kind::Block {
        let bedding = match &spec.bedding {
            None => Block::USUAL_BEDDING,
            Some(Bedding::Given(q)) => read.ranged(q, Measure::Bedding, [1e-2, 1e4], &key.at("bedding"))?,
            Some(Bedding::Liner(_)) => {
                let cure = "give its modulus over its thickness, as in bedding = 2";
                return Err(key.at("bedding").fault("a setting block takes a number here", cure));
            }
        };
        return Ok(SupportKind::Block(Block {
            stretch: short_run(placed, "block", pane, read)?,
            bedding,
            is_wedged: false,
        }));
    }
    let stretches = match spec.kind {
        Kind::Clip => vec![short_run(placed, "clip", pane, read)?],
        _ => {
            pane.stretches(needed(&spec.edges, "edges", "\"all\"", key)?, spec.part.as_ref(), &key.at("edges"), read)?
        }
    };
    let hold = match spec.kind {
        Kind::Clamped => Hold::Clamped,
        Kind::Elastic => Hold::Elastic(*needed(&stiffness, "stiffness", "5 (N/mm for each mm of edge)", key)?),
        Kind::Beam => {
            if stretches.iter().any(|stretch| twists(stretch, pane)) {
                let cause = "a beam along this curved edge would twist, which is not modelled";
                return Err(key.at("edges").fault(cause, "use a simple or elastic support on curved edges"));
            }
            let rigidity = needed(&spec.bending_stiffness, "bending_stiffness", "\"70 kN m2\"", key)?;
            Hold::Beam(read.ranged(rigidity, Measure::BendingStiffness, [1e4, 1e17], &key.at("bending_stiffness"))?)
        }
        _ => stiffness.map_or(Hold::Simple, Hold::Elastic),
    };
    let slot = match placed.in_plane() {
        InPlane::Free | InPlane::Held => None,
        InPlane::X => Some(Slot::Axis(0)),
        InPlane::Y => Some(Slot::Axis(1)),
        InPlane::Across => Some(Slot::Across),
    };
    Ok(SupportKind::Edge(EdgeSupport { stretches, hold, is_clip: spec.kind == Kind::Clip, slot }))
}

/// The run of the outline under a clip or a block.
fn short_run(placed: &Placed<'_>, what: &str, pane: &Pane, read: &Reader) -> Result<Stretch, Fault> {
    let (station, key) = (placed.station(what, pane, read)?, &placed.key);
    let length = read.size(needed(&placed.spec.length, "length", "50", key)?, &key.at("length"))?;
    let on_edge = |edge: &Stretch| {
        let middle = edge.share(station) * edge.length();
        edge_part(*edge, middle - length / 2.0, middle + length / 2.0)
    };
    // It may lie across a point in a straight edge.
    let legs = Leg::all(&pane.outline);
    let straight = legs.iter().flat_map(|leg| leg.runs.chunk_by(|a, b| a.to == b.from));
    let straight = straight.map(|runs| Stretch { from: runs[0].from, to: runs[runs.len() - 1].to });
    pane.edges.iter().copied().chain(straight).find_map(|edge| on_edge(&edge)).ok_or_else(|| {
        placed.place_key.fault(
            format!("the {what} runs past the end of its edge"),
            "`at` is its middle; move it along, or shorten it",
        )
    })
}
