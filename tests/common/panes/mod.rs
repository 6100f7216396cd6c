//! A seeded generator of realistic panes, for the accuracy survey and the invariance tests.

mod bend;
mod exposure;
mod fixings;
mod random;
mod redraw;
mod shape;

use std::fmt::Write;

use panewright::{CaseResult, Error, Job};

use bend::Bend;
use shape::Vertex;

/// A way to describe the same pane differently.
#[derive(Clone, Copy, Default)]
pub struct View {
    pub shift: [f64; 2],
    pub turn: f64,
    pub mirror: bool,
    pub reverse: bool,
    pub inches: bool,
}

/// The keys of a table, and the points that stand for each `@` in them.
pub type Placed = (String, Vec<[f64; 2]>);

#[derive(Clone, Debug, Default)]
pub struct Pane {
    pub outline: Vec<Vertex>,
    pub bend: Option<Bend>,
    /// Centre and diameter.
    pub holes: Vec<[f64; 3]>,
    /// Centre, hole diameter, and further keys.
    pub fixings: Vec<([f64; 3], String)>,
    /// Edges counted from 0, and further keys.
    pub edges: Vec<(Vec<usize>, String)>,
    pub layers: String,
    /// kPa.
    pub pressure: f64,
    /// Further supports and loads.
    pub supports: Vec<Placed>,
    pub loads: Vec<Placed>,
    /// Further keys of the pressure, and further lines of the job.
    pub pressure_keys: &'static str,
    pub more: String,
    pub probe: Option<[f64; 2]>,
}

impl Pane {
    pub fn solve(&self, tolerance: f64, view: View) -> Result<CaseResult, Error> {
        Ok(Job::from_text(&self.job(tolerance, view))?.solve()?.results().cases[0].clone())
    }

    /// A run at a far tighter tolerance. A default run often meets that already, and would be compared with itself, so
    /// the tolerance falls until the run refines further. There is none if even the least tolerance is met.
    pub fn finer(&self, default: &CaseResult) -> Result<Option<CaseResult>, Error> {
        // The ends of a contact converge slowly.
        let first = if self.edges.iter().any(|(_, keys)| keys.contains("lift_off")) { 0.005 } else { 0.002 };
        for tolerance in [first, first / 4.0, 0.0001] {
            let fine = self.solve(tolerance, View::default())?;
            if fine.convergence.len() > default.convergence.len() {
                return Ok(Some(fine));
            }
        }
        Ok(None)
    }

    pub fn job(&self, tolerance: f64, view: View) -> String {
        let unit = if view.inches { 25.4 } else { 1.0 };
        let flip = if view.mirror { -1.0 } else { 1.0 };
        let (sin, cos) = view.turn.sin_cos();
        let place = |p: &[f64]| {
            format!(
                "{}, {}",
                (flip * p[0] * cos - p[1] * sin + view.shift[0]) / unit,
                (flip * p[0] * sin + p[1] * cos + view.shift[1]) / unit
            )
        };
        let n = self.outline.len();
        let vertex = |i: usize| match view.reverse {
            false => format!("[{}, {}]", place(&self.outline[i]), flip * self.outline[i][2]),
            true => format!("[{}, {}]", place(&self.outline[n - 1 - i]), -flip * self.outline[(2 * n - 2 - i) % n][2]),
        };
        let holes: Vec<_> =
            self.holes.iter().map(|c| format!("{{ at = [{}], diameter = {} }}", place(c), c[2] / unit)).collect();
        let mut supports = String::new();
        for (edges, keys) in &self.edges {
            let numbers: Vec<_> =
                edges.iter().map(|&i| 1 + if view.reverse { (2 * n - 2 - i) % n } else { i }).collect();
            let face = if keys.contains("lift_off") && self.pressure < 0.0 { ", face = \"outer\"" } else { "" };
            let _ = writeln!(supports, "  {{ edges = {numbers:?}, {keys}{face} }},");
        }
        for (c, keys) in &self.fixings {
            let (hole, disc, comma) = (c[2] / unit, 1.9 * c[2] / unit, if keys.is_empty() { "" } else { ", " });
            let _ = writeln!(
                supports,
                "  {{ kind = \"fixing\", at = [{}], hole = {hole}, disc = {disc}, \
                 bedding = \"20 N/mm3\"{comma}{keys} }},",
                place(c)
            );
        }
        let table = |(keys, points): &Placed| {
            let keys = points.iter().fold(keys.clone(), |keys, p| keys.replacen('@', &format!("[{}]", place(p)), 1));
            format!("  {{ {keys} }},\n")
        };
        supports.extend(self.supports.iter().map(table));
        let loads: String = self.loads.iter().map(table).collect();
        let probe = self.probe.map_or(String::new(), |at| format!("probes = [{{ at = [{}] }}]\n", place(&at)));
        let bend = match self.bend {
            None => String::new(),
            Some(Bend::Cylinder(radius, axis)) => {
                let axis = (flip * axis + view.turn).rem_euclid(std::f64::consts::PI).to_degrees();
                format!("pane.bend = {{ radius = {}, axis = {axis} }}\n", radius / unit)
            }
            Some(Bend::Cone(apex, half)) => {
                format!("pane.bend = {{ apex = [{}], half_angle = {half} }}\n", place(&apex))
            }
        };
        format!(
            "units = \"{}\"\npane.polygon = [{}]\npane.holes = [{}]\n{bend}layers = [{}]\nsupports = [\n{supports}]\n\
             loads = [{{ pressure = \"{} kPa\"{} }},\n{loads}]\nanalysis.tolerance = {tolerance}\n{probe}{}",
            if view.inches { "us" } else { "metric" },
            (0..n).map(vertex).collect::<Vec<_>>().join(", "),
            holes.join(", "),
            self.layers,
            self.pressure,
            self.pressure_keys,
            self.more,
        )
    }
}
