//! Whether the supports keep the pane still: across its plane, and in it.

use nalgebra::{Matrix3, Matrix6, Vector3, Vector6};

use super::case::Case;
use super::load::Action;
use super::pane::Pane;
use super::sliding::Sliding;
use super::stretch::Stretch;
use super::support::Support;
use crate::error::{Fault, Key};
use crate::geometry::{Point, left_of};

/// Refuses supports that let the pane move or hinge as a rigid body across its plane.
pub(super) fn check(supports: &[Support], pane: &Pane) -> Result<(), Fault> {
    let key = Key::root("supports");
    if !supports.iter().any(Support::holds_across) {
        let cause = if supports.is_empty() {
            "the pane has no support"
        } else {
            "setting blocks and plain bolts do not hold a pane across its plane"
        };
        return Err(key.fault(cause, "add [[supports]] with edges = \"all\" and kind = \"simple\""));
    }
    if pane.form.is_bent() {
        return check_in_space(supports, pane);
    }
    if supports.iter().any(Support::clamps) {
        return Ok(());
    }
    let points: Vec<_> = supports.iter().flat_map(|support| support.props(pane)).collect();
    // A plane w = a + b x + c y must be fixed by its values at the supported points.
    let centre = pane.outline.bounds().centre();
    let rows = points.iter().map(|p| ((p - centre) / pane.extent()).push(1.0));
    let gram: Matrix3<f64> = rows.map(|row| row * row.transpose()).sum();
    if gram.symmetric_eigenvalues().min() > 1e-7 * points.len() as f64 {
        return Ok(());
    }
    Err(key.at(0).fault(
        "the supports leave a mechanism: they all lie on one line, and the pane would turn about it",
        "support another edge or point, or make the edge \"clamped\"",
    ))
}

/// The same for a bent pane, whose six rigid motions each move it both across and along its surface.
fn check_in_space(supports: &[Support], pane: &Pane) -> Result<(), Fault> {
    let (form, sliding) = (&pane.form, Sliding::of(supports, pane));
    // How far a point moves along a direction of its own axes, in each shift and each turn.
    let movement = |at: Point, way: Vector3<f64>| {
        let (way, arm) = (form.axes(at) * way, (form.place(at, 0.0) - pane.centroid().push(0.0)) / pane.extent());
        Vector6::from_iterator(way.iter().chain(&arm.cross(&way)).copied())
    };
    let (mut rows, mut friction, mut count) = (Vec::new(), [Vector6::zeros(); 3], 0.0);
    for support in supports {
        rows.extend(support.stops(pane).into_iter().map(|(at, way)| movement(at, way.push(0.0))));
        for at in support.props(pane) {
            rows.push(movement(at, Vector3::z()));
            let turn =
                |axis: usize| Vector6::from_iterator([0.0; 3].iter().chain(&form.axes(at).column(axis)).copied());
            rows.extend((0..2).filter(|_| support.clamps()).map(turn));
            friction.iter_mut().zip(sliding.at(at)).for_each(|(row, way)| *row += movement(at, way.push(0.0)));
            count += 1.0;
        }
        // Friction stops even a lone fixing from turning.
        if let Some(at) = support.fixing().filter(|_| support.holds_across()).map(|fixing| fixing.region.centre) {
            for arm in [Point::x(), -Point::x()].map(|way| way * (0.1 * pane.extent())) {
                let ways = sliding.at(at + arm).into_iter().zip(sliding.at(at)).map(|(far, near)| far - near);
                friction.iter_mut().zip(ways).for_each(|(row, way)| *row += movement(at + arm, way.push(0.0)));
            }
        }
    }
    rows.extend(friction.map(|row| row / count));
    let gram: Matrix6<f64> = rows.iter().map(|row| row * row.transpose()).sum();
    if gram.symmetric_eigenvalues().min() > 1e-7 * count {
        return Ok(());
    }
    Err(Key::root("supports").at(0).fault(
        "the supports leave a mechanism: they act only along the normal, and the bent pane could tip or slip out of them",
        "support another edge or point, clamp an edge, or give supports in_plane = \"held\"",
    ))
}

/// Refuses in-plane forces that nothing balances.
pub(super) fn check_balance(case: &Case, supports: &[Support], pane: &Pane, key: &Key) -> Result<(), Fault> {
    let sliding = Sliding::of(supports, pane);
    let (mut net, mut total) = (Vector3::zeros(), 0.0);
    for (factor, load) in &case.loads {
        let Action::InPlane { stretches, normal, shear } = &load.action else { continue };
        const STEPS: u32 = 1000;
        for (stretch, step) in stretches.iter().flat_map(|s| (0..STEPS).map(move |i| (s, i))) {
            let share = (f64::from(step) + 0.5) / f64::from(STEPS);
            let (curve, s) = pane.outline.curve_at(stretch.at(share));
            let force = edge_force(curve.tangent(s), stretch, normal, shear, share)
                * (factor * stretch.length() / f64::from(STEPS));
            net += sliding.work(curve.at(s), force);
            total += force.norm();
        }
    }
    if net.norm() <= 1e-5 * total {
        return Ok(());
    }
    Err(key.fault(
        format!(
            "the in-plane forces of case \"{}\" do not balance, and no support holds the pane against them",
            case.name
        ),
        "add the forces that resist them, or set in_plane = \"held\" on an edge or on two fixings",
    ))
}

/// The force for each unit of length, a `share` of the way along a stretch where the outline runs along `tangent`.
pub(crate) fn edge_force(tangent: Point, stretch: &Stretch, normal: &[f64; 2], shear: &[f64; 2], share: f64) -> Point {
    let at = |ends: &[f64; 2]| ends[0] + (ends[1] - ends[0]) * share;
    tangent * (at(shear) * (stretch.to - stretch.from).signum()) - left_of(tangent) * at(normal)
}
