//! Where the solid around a fixing meets the plate, and what it takes from the plate there.

use std::collections::BTreeMap;

use nalgebra::{Matrix2, Vector3};

use super::field::{Field, Reading};
use crate::element::product;
use crate::geometry::{Point, left_of};
use crate::index::{CellId, LiteId};
use crate::model::{Action, Case, Fixing, Model, SupportKind, Track};
use crate::nonlinear::State;
use crate::solid::{Drive, Fitting, HeadLoad, InnerPoint, RingPoint};

// Distances in thicknesses. A laminate counts as the mean of its thickest ply and its whole.
/// Plate theory holds this far beyond the disc, and the ring is put there if it has room.
const REACH: f64 = 4.0;
/// It must at least clear the disc, the hole and a countersink by these.
const PAST_DISC: f64 = 0.3;
const PAST_HOLE: f64 = 1.0;
const PAST_CONE: f64 = 1.5;
/// It keeps this far from an edge or any other obstacle.
const MARGIN: f64 = 0.25;
/// The solid's stress is used this far beyond the disc, and no nearer to the ring than the second.
const CORE: f64 = 1.0;
const SHORT_OF_RING: f64 = 0.3;
/// A patch narrower than this is too sharp for the series around the hole.
const NARROW_PATCH: f64 = 2.0;

/// The radii of a solid: that of its ring, and that within which its stress is used.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub ring: f64,
    pub core: f64,
}

/// What leaves no room for a solid, and how far from the centre of the hole it would have to be.
#[derive(Clone, Copy)]
pub(crate) struct Obstacle {
    pub what: &'static str,
    pub least_distance: f64,
}

fn thickness(model: &Model) -> f64 {
    let plies = &model.makeup.plies;
    let lites = model.makeup.lites().into_iter().map(|lite| plies[lite].iter().map(|ply| ply.thickness).sum());
    (model.makeup.thickest_ply() + lites.fold(0.0, f64::max)) / 2.0
}

/// The nearest thing that a ring may not cross, with its distance from the centre of a fixing.
fn obstacle(model: &Model, case: &Case, fixing: &Fixing) -> (f64, &'static str) {
    let (centre, mut found) = (fixing.region.centre, Vec::new());
    found.push((model.pane.outline.nearest(centre).0, "the edge"));
    let others = model.pane.holes.iter().filter(|hole| (hole.bounds().centre() - centre).norm() > 1e-6);
    found.extend(others.map(|hole| (hole.nearest(centre).0, "another hole")));
    for support in &model.supports {
        match &support.kind {
            SupportKind::Line { line, .. } => found.push((line.distance(centre), "a line of support")),
            SupportKind::Fixing(other) if other.region.centre != centre => {
                found.push((other.region.contour(0.0).nearest(centre).0, "another fixing"));
            }
            _ => {}
        }
    }
    for (_, action) in case.actions() {
        match action {
            Action::Line { track: Track::Across(line), .. } => found.push((line.distance(centre), "a line load")),
            Action::Patch { region, .. } if region.size.min() < NARROW_PATCH * thickness(model) => {
                found.push((region.contour(0.0).nearest(centre).0, "a small patch load"));
            }
            _ => {}
        }
    }
    found.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
}

/// The extent of the solid around a fixing's hole, or what leaves no room for one.
pub(super) fn extent(model: &Model, case: &Case, fixing: &Fixing) -> Result<Extent, Obstacle> {
    let (t, (room, what)) = (thickness(model), obstacle(model, case, fixing));
    let (bore, cone) = (fixing.hole.unwrap_or(0.0) / 2.0, fixing.countersink.map(|own| own.diameter / 2.0));
    let disc = cone.unwrap_or(0.0).max(fixing.region.size.x / 2.0);
    // Fixings that have the same room but for rounding get the same ring, and so share a body.
    let ring = (disc + REACH * t).max(3.0 * bore).min((room - MARGIN * t + 1e-6).floor());
    let least = (disc + PAST_DISC * t).max(bore + PAST_HOLE * t).max(cone.map_or(0.0, |cone| cone + PAST_CONE * t));
    if ring < least {
        return Err(Obstacle { what, least_distance: least.ceil() + MARGIN * t });
    }
    // The peak under a patch is left to the plate, whose mesh follows it.
    let to_patch = |(_, action): (f64, &Action)| match action {
        Action::Patch { region, .. } => Some(region.contour(0.0).nearest(fixing.region.centre).0.max(disc)),
        _ => None,
    };
    let core = case.actions().filter_map(to_patch).fold(disc + CORE * t, f64::min).max(bore + CORE * t);
    Ok(Extent { ring, core: core.min(ring - SHORT_OF_RING * t) })
}

/// Places around a fixing, each in its cell.
pub(super) struct Located {
    count: usize,
    cells: BTreeMap<CellId, (Vec<usize>, Vec<Point>)>,
}

impl Located {
    pub fn new(field: &Field, centre: Point, offsets: &[Point]) -> Self {
        let mesh = &field.problem.mesh;
        let near = mesh.cells_near(centre, offsets.iter().map(Point::norm).fold(0.0, f64::max));
        let mut cells: BTreeMap<_, (Vec<_>, Vec<_>)> = BTreeMap::new();
        for (index, offset) in offsets.iter().enumerate() {
            let (cell, local) = mesh.locate_among(centre + offset, near.iter().copied());
            let (indices, locals) = cells.entry(cell).or_default();
            indices.push(index);
            locals.push(local);
        }
        Self { count: offsets.len(), cells }
    }

    /// What `read` finds in one lite at each place, in their order.
    pub fn read<T>(&self, field: &Field, lite: LiteId, read: impl Fn(&Reading<'_>) -> T) -> Vec<T> {
        let mut found = Vec::from_iter((0..self.count).map(|_| None));
        for (&cell, (indices, locals)) in &self.cells {
            field.visit(cell, &field.table(cell, locals.clone()), |reading| {
                if reading.lite == lite {
                    found[indices[reading.index]] = Some(read(reading));
                }
            });
        }
        found.into_iter().flatten().collect()
    }
}

/// The fitting of each stage of loading, and the state of the plate at its end.
pub(super) fn drives(field: &Field, support: usize, lite: LiteId, ring: f64) -> Option<Vec<(Fitting, Drive)>> {
    let (problem, last) = (&field.problem, field.problem.stage.index());
    let (centre, fitting) =
        (problem.model.supports[support].fixing()?.region.centre, problem.fitting(support, lite, ring, 0)?);
    let places = [fitting.ring_places(), fitting.inner_places()].map(|offsets| Located::new(field, centre, &offsets));
    let of_stage = |stage: usize| {
        let (fitting, (_, end)) =
            (problem.fitting(support, lite, ring, stage)?, problem.stage.earlier(stage, &field.state));
        // Of an earlier stage only the interlayers keep a memory, so its heat may be taken as that which this one starts at.
        let then = field.with_state(&State { load: if stage == last { end.load } else { 0.0 }, ..end });
        let head = problem.head_load(&then.state.values, support, lite);
        let load = if stage == last { field.state.load } else { 1.0 };
        let pressure = problem.pressure(stage, &State { load, ..then.state.clone() }, lite);
        let (ring, inside, head) = read_turned(&then, lite, centre, &places, head);
        let drive = Drive::new(&fitting, (&ring, &inside), head, Box::new(move |offset| pressure(centre + offset)));
        Some((fitting, drive))
    };
    (0..=last).map(of_stage).collect()
}

/// One point of a lite, as that of a shallow shell over the plane that touches the glass at the hole.
struct Shallow {
    /// From the hole.
    offset: Point,
    /// w₀ and its gradient.
    initial: (f64, Point),
    deflection: f64,
    slope: Point,
    /// The strain in the plane that is not that of the displacements.
    shared: Vector3<f64>,
    /// For each ply, its displacement and its rotation.
    motions: Vec<[Point; 2]>,
    stresses: Vec<[Vector3<f64>; 2]>,
}

impl Shallow {
    /// Near a hole a bend is the shape ½ x·b x. The axes of the glass lean against those of the plane by b x.
    fn new(reading: &Reading<'_>, field: &Field, centre: Point) -> Self {
        let (form, section) = (&field.problem.model.pane.form, &field.problem.stack.lites[reading.lite].section);
        let offset = reading.at - centre;
        let lean = form.bend.map_or(Point::zeros(), |bend| bend.curvature(centre) * offset);
        let (height, slope) = form.at(reading.at);
        let mut own = Self {
            offset,
            initial: (height + lean.dot(&offset) / 2.0, slope + lean),
            deflection: reading.deflection(),
            slope: Point::zeros(),
            shared: Vector3::zeros(),
            motions: Vec::new(),
            stresses: reading.plies.iter().map(|&ply| reading.stresses(ply)).collect(),
        };
        for (ply, (moved, membrane)) in reading.plies.iter().map(|&ply| reading.movement(ply)).enumerate() {
            let (share, drilled) = (section.share(ply), left_of(lean) * moved.drill);
            // A ply behind the middle of the make-up is that much shorter, so it is read a little short of the offset.
            own.deflection += share * lean.dot(&(moved.displacement + moved.slope * section.depths[ply]));
            own.slope += (moved.slope - drilled) * share;
            own.shared += (membrane - moved.stretch + product(lean, moved.slope - drilled)) * share;
            let displacement = moved.displacement - lean * reading.deflection();
            own.motions.push([displacement + drilled * section.depths[ply], moved.rotation + drilled]);
        }
        own
    }
}

/// Reads the plate in axes that have turned with the glass at the hole, in which large deflection adds only little.
///
/// With g and g₀ the slope and the initial slope there, the displacements in the plane gain
/// φ = g₀ w + g (w₀ − g₀·x) + g (w − ½ g·x), of which a linear analysis lacks the last term.
fn read_turned(
    field: &Field,
    lite: LiteId,
    centre: Point,
    places: &[Located; 2],
    head: HeadLoad,
) -> (Vec<RingPoint>, Vec<InnerPoint>, HeadLoad) {
    let (model, strain) = (&field.problem.model, field.problem.strain(field.state.load));
    let (form, large) = (&model.pane.form, f64::from(strain.nonlinear));
    let [ring, inner] = places.each_ref().map(|own| own.read(field, lite, |own| Shallow::new(own, field, centre)));
    let count = inner.len() as f64;
    let level = inner.iter().map(|point| point.deflection).sum::<f64>() / count;
    let slope = inner.iter().map(|point| point.slope).sum::<Point>() / count;
    let (initial_level, initial_slope) = form.at(centre);
    // The solid is flat, so it is also given the bending that cold glass has had.
    let cold = form.bend.map_or(Matrix2::zeros(), |bend| bend.curvature(centre) * strain.cold);
    let levers = &field.problem.stack.lites[lite].section.levers;

    let on_ring = |own: Shallow| {
        let (x, w, initial) = (own.offset, own.deflection - level, own.initial.0 - initial_level);
        let gain = initial_slope * w + slope * (initial - initial_slope.dot(&x) + large * (w - slope.dot(&x) / 2.0));
        let of_ply = |([u, turn], lever): (&[Point; 2], &f64)| [u + gain - cold * x * *lever, turn - cold * x];
        RingPoint {
            deflection: w + x.dot(&(cold * x)) / 2.0,
            motions: own.motions.iter().zip(levers).map(of_ply).collect(),
            stresses: own.stresses,
        }
    };
    let inside = |own: Shallow| {
        let initial = own.initial.1 - initial_slope;
        let gained = product(initial_slope, own.slope) + product(slope, initial + (own.slope - slope / 2.0) * large);
        let lean = initial + (own.slope - slope) * large;
        let shear = |[outer, inner]: &[Vector3<f64>; 2]| {
            let s = (outer + inner) / 2.0;
            Point::new(s.x * lean.x + s.z * lean.y, s.z * lean.x + s.y * lean.y)
        };
        InnerPoint { strain: own.shared - gained, shears: own.stresses.iter().map(shear).collect() }
    };
    let axial = head.axial - head.in_plane.dot(&(initial_slope + slope * large));
    (ring.into_iter().map(on_ring).collect(), inner.into_iter().map(inside).collect(), HeadLoad { axial, ..head })
}
