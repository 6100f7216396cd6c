//! A solution as a field that can be read anywhere.

use std::sync::Arc;

use nalgebra::Vector3;

use crate::element::{Basis, Element, Jet, Measures, QuadraturePoint, Section, Strain, Table};
use crate::geometry::Point;
use crate::index::{CellId, LiteId, PlyId};
use crate::model::Face;
use crate::nonlinear::State;
use crate::solver::Problem;

/// The greater and the lesser principal value of (σx, σy, τxy).
pub(crate) fn principal(stress: &Vector3<f64>) -> [f64; 2] {
    let (mean, radius) =
        ((stress.x + stress.y) / 2.0, (((stress.x - stress.y) / 2.0).powi(2) + stress.z.powi(2)).sqrt());
    [mean + radius, mean - radius]
}

/// A scalar whose peak is of interest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Channel {
    /// The magnitude of a lite's deflection.
    Deflection(LiteId),
    /// The greater principal stress on a face of a ply.
    Stress { ply: PlyId, face: Face },
    /// The largest principal stress of either sign, on any face.
    Magnitude,
    /// The steepest rotation of any lite.
    Slope,
    /// How far a cavity has closed.
    Closure(usize),
    /// The greatest distance of any lite from the surface that spans a moved frame.
    Bulge,
}

/// The solution at one point of one lite.
pub(crate) struct Reading<'a> {
    /// The index of the point in its table.
    pub index: usize,
    pub at: Point,
    /// The area that a unit of reference area stands for.
    pub area: f64,
    pub lite: LiteId,
    /// The plies of that lite.
    pub plies: &'a [PlyId],
    jets: &'a [Jet],
    section: &'a Section,
    point: &'a QuadraturePoint,
    strain: Strain,
}

impl Reading<'_> {
    pub fn deflection(&self) -> f64 {
        self.jets[0].value
    }

    /// The gradient of the deflection.
    pub fn gradient(&self) -> Point {
        self.jets[0].gradient
    }

    /// How one of the lite's plies has moved, and its membrane strain.
    pub(super) fn movement(&self, ply: PlyId) -> (Measures, Vector3<f64>) {
        self.section.movement(self.point, self.strain, self.jets, self.position(ply))
    }

    /// The angle by which the glass has turned.
    fn turn(&self) -> f64 {
        if self.point.curvature.is_none() {
            return self.gradient().norm();
        }
        let (movement, _) = self.movement(self.plies[0]);
        movement.slope.push(movement.drill).norm()
    }

    /// Where one of [`Self::plies`] stands in the lite's section.
    fn position(&self, ply: PlyId) -> usize {
        self.plies.iter().take_while(|&&other| other != ply).count()
    }

    /// The displacement in the plane of one of the lite's plies.
    pub fn displacement(&self, ply: PlyId) -> Point {
        Point::from([0, 1].map(|axis| self.jets[Section::displacement(self.position(ply), axis)].value))
    }

    /// How far a point of that ply moves in the plane for each unit of its depth.
    pub fn rotation(&self, ply: PlyId) -> Point {
        Point::from([0, 1].map(|axis| self.jets[Section::rotation(self.position(ply), axis)].value))
    }

    /// The shear strain of the interlayer behind a ply, if that ply and the next are both in this lite.
    pub fn bond_strain(&self, ply: PlyId) -> Option<Point> {
        let is_bonded = [ply, PlyId(ply.0 + 1)].iter().all(|ply| self.plies.contains(ply));
        is_bonded.then(|| self.section.bond_strain(self.point, self.jets, self.position(ply)))
    }

    /// (σx, σy, τxy) on the outer and inner face of one of the lite's plies.
    pub fn stresses(&self, ply: PlyId) -> [Vector3<f64>; 2] {
        self.section.face_stresses(self.point, self.strain, self.jets, self.position(ply))
    }
}

#[derive(Clone)]
pub(crate) struct Field {
    pub problem: Arc<Problem>,
    pub state: State,
}

impl Field {
    /// A state of this or a lower order on the same mesh.
    pub fn with_state(&self, state: &State) -> Self {
        let mut state = state.clone();
        state.values.resize(self.state.values.len(), 0.0);
        Self { problem: Arc::clone(&self.problem), state }
    }

    pub fn table(&self, cell: CellId, points: Vec<Point>) -> Table {
        Table::new(self.problem.space.basis(cell), points)
    }

    /// For each basis, a table on a regular lattice with a number of steps that depends on it.
    pub fn lattices(&self, steps: impl Fn(&Basis) -> usize) -> Vec<Table> {
        self.problem
            .space
            .bases
            .iter()
            .map(|basis| Table::new(*basis, basis.shape.lattice(steps(basis)).collect()))
            .collect()
    }

    /// Calls `each` for every lite at every point of a table.
    pub fn visit(&self, cell: CellId, table: &Table, mut each: impl FnMut(&Reading<'_>)) {
        let problem = &self.problem;
        let quadrature: Vec<_> = table.points.iter().map(|&local| problem.quadrature_point(cell, local, 1.0)).collect();
        let strain = problem.strain(self.state.load);
        for (lite, of) in problem.stack.lites.iter_enumerated() {
            let element = Element { section: &of.section, table, quadrature: &quadrature };
            element.visit(&problem.coefficients(&self.state.values, cell, lite), |index, point, jets| {
                each(&Reading {
                    index,
                    at: point.at,
                    area: point.weight,
                    lite,
                    plies: &of.plies,
                    jets,
                    section: &of.section,
                    point,
                    strain,
                });
            });
        }
    }

    /// Calls `each` for every lite at one point of the pane.
    pub fn visit_point(&self, at: Point, each: impl FnMut(&Reading<'_>)) {
        let (cell, local) = self.problem.mesh.locate(at);
        self.visit(cell, &self.table(cell, vec![local]), each);
    }

    /// The channels of this field, in the order that [`Self::sample`] uses.
    pub fn channels(&self) -> Vec<Channel> {
        let stack = &self.problem.stack;
        let mut channels = vec![Channel::Magnitude, Channel::Slope];
        channels.extend((0..stack.cavities.len()).map(Channel::Closure));
        for (i, lite) in stack.lites.iter_enumerated() {
            channels.push(Channel::Deflection(i));
            channels.extend(
                lite.plies.iter().flat_map(|&ply| [Face::Outer, Face::Inner].map(|face| Channel::Stress { ply, face })),
            );
        }
        channels.extend(self.frame_shifts().map(|_| Channel::Bulge));
        channels
    }

    /// How far each corner of the frame has moved, if any has.
    pub fn frame_shifts(&self) -> Option<Vec<f64>> {
        self.problem.stage.shifts(&self.problem.model.pane, self.state.load)
    }

    /// A field whose [`Reading::bond_strain`] behind a ply is the stress of the interlayer there.
    pub fn interlayer_stress(&self, ply: PlyId) -> Self {
        self.with_state(&State { values: self.problem.interlayer_stresses(&self.state.values, ply.0), ..self.state })
    }

    /// The position of each point of a table, and every channel's value at each point in turn.
    pub fn sample(&self, cell: CellId, table: &Table) -> (Vec<Point>, Vec<f64>) {
        let stack = &self.problem.stack;
        let (cavities, count) = (stack.cavities.len(), self.channels().len());
        let (mut places, mut values) =
            (vec![Point::zeros(); table.points.len()], vec![0.0f64; count * table.points.len()]);
        let (frame, shifts) = (&self.problem.model.pane.frame, self.frame_shifts());
        self.visit(cell, table, |reading| {
            places[reading.index] = reading.at;
            let (row, lite) = (&mut values[count * reading.index..][..count], reading.lite.0);
            row[1] = row[1].max(reading.turn());
            if let Some(shifts) = &shifts {
                row[count - 1] = row[count - 1].max((reading.deflection() - frame.across(shifts, reading.at)).abs());
            }
            if lite < cavities {
                row[2 + lite] += reading.deflection();
            }
            if lite > 0 {
                row[1 + lite] -= reading.deflection();
            }
            let first = 2 + cavities + stack.lites[..reading.lite].iter().map(|l| 1 + 2 * l.plies.len()).sum::<usize>();
            row[first] = reading.deflection().abs();
            for (i, stress) in reading.plies.iter().flat_map(|&ply| reading.stresses(ply)).enumerate() {
                let [greater, lesser] = principal(&stress);
                row[first + 1 + i] = greater;
                row[0] = row[0].max(greater).max(-lesser);
            }
        });
        (places, values)
    }
}
