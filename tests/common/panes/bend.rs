//! Bends some panes to a cylinder or a cone.

use fastrand::Rng;

use super::Pane;
use super::shape::{between, log_between};

#[derive(Clone, Copy, Debug)]
pub enum Bend {
    /// Its radius, and the angle of its axis in radians.
    Cylinder(f64, f64),
    /// Its apex, and its half angle in degrees.
    Cone([f64; 2], f64),
}

impl Pane {
    /// `bending` is the thickness of one ply that bends like them all at the least.
    pub(super) fn vary_bend(&mut self, rng: &mut Rng, span: f64, bending: f64) {
        // A beam would twist on most of these bends, and a frame that moves is refused where it is held or deep.
        let is_barred = self.is_curved()
            || self.edges.iter().any(|(_, keys)| keys.contains("beam"))
            || self.loads.iter().any(|(keys, _)| keys.contains("movement"));
        if is_barred || rng.u32(0..7) > 0 {
            return;
        }
        let centre = [0, 1].map(|i| self.outline.iter().map(|p| p[i]).sum::<f64>() / self.outline.len() as f64);
        let reach = self.outline.iter().map(|p| (p[0] - centre[0]).hypot(p[1] - centre[1])).fold(0.0, f64::max);
        let is_framed = self.edges.first().is_some_and(|(edges, _)| edges.len() == self.outline.len());
        let radius = (reach * log_between(rng, if is_framed { 0.8 } else { 2.5 }, 12.0)).max(120.0 * bending);
        // A pressure on the convex face may rightly find no stable state, unless it is far under that of a short tube.
        let critical = 1e3 * 0.9 * 70_000.0 * (bending / 2.0).powf(2.5) / (2.0 * span * radius.powf(1.5));
        let is_safe = is_framed && self.pressure.abs() < critical;
        let sign = if is_safe { 1.0 } else { -1.0 } * self.pressure.signum();
        let angle = [0.0, std::f64::consts::FRAC_PI_2, between(rng, 0.0, 3.2)][rng.usize(0..3)];
        let distance = reach * log_between(rng, 4.0, 15.0);
        let apex = [centre[0] + distance * angle.cos(), centre[1] + distance * angle.sin()];
        self.bend = Some(match rng.u32(0..4) {
            0 => Bend::Cone(apex, sign * (radius / distance).atan().to_degrees()),
            _ => Bend::Cylinder(sign * radius, angle),
        });
    }
}
