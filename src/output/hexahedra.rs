//! The solid around the most stressed hole of a case, as cells for a VTU file.

use std::f64::consts::TAU;

use nalgebra::Matrix3;

use super::space;
use crate::analysis::Answer;
use crate::geometry::Point;
use crate::results::Drift;

/// There are so many cells along an element, and around the hole.
const STEPS: usize = 3;
const ANGLES: usize = 72;

pub(super) struct SolidPoint {
    /// In the axes of the sheets, with z outwards.
    pub at: [f64; 3],
    pub displacement: [f64; 3],
    /// xx, yy, zz, xy, yz and xz.
    pub stress: [f64; 6],
    pub greatest: f64,
}

#[derive(Default)]
pub(super) struct Hexahedra {
    pub points: Vec<SolidPoint>,
    /// Each with the number of its ply.
    pub cells: Vec<(usize, [usize; 8])>,
}

impl Hexahedra {
    pub fn of(answer: &Answer) -> Self {
        let mut solid = Self::default();
        if answer.closeups.is_empty() {
            return solid;
        }
        let (field, (first_number, start)) = (&*answer.field, answer.first_of_field());
        let (model, drift) = (&field.problem.model, Drift::of(field));
        for closeup in &answer.closeups {
            for (index, &ply) in closeup.plies.iter().enumerate() {
                let (grid, fitting) = (closeup.solid.grid(index, closeup.core, STEPS), &closeup.solid.fitting);
                solid.add_cells(first_number + ply.0, grid.len(), grid[0].len());
                for (circle, step) in
                    grid.iter().flatten().flat_map(|circle| (0..ANGLES).map(move |step| (circle, step)))
                {
                    let angle = TAU * step as f64 / ANGLES as f64;
                    let (sin, cos) = angle.sin_cos();
                    let at = closeup.centre + Point::new(cos, sin) * circle.radius;
                    let below_middle = circle.depth - fitting.top(index) - fitting.plies[index] / 2.0;
                    // It moves as the plate does, so that the two stay together when they are warped.
                    let mut displacement = [0.0; 3];
                    field.visit_point(at, |reading| {
                        if reading.lite == closeup.lite {
                            let in_plane = drift.displacement(reading, ply) + reading.rotation(ply) * below_middle;
                            displacement = (space::axes(model, at) * in_plane.push(-reading.deflection())).into();
                        }
                    });
                    let axes = Matrix3::new(cos, -sin, 0.0, sin, cos, 0.0, 0.0, 0.0, -1.0);
                    let stress = axes * circle.stress(angle) * axes.transpose();
                    solid.points.push(SolidPoint {
                        at: space::place(model, at, ply, start + below_middle),
                        displacement,
                        stress: space::tensor(model, at, stress),
                        greatest: circle.greatest_stress(angle),
                    });
                }
            }
        }
        solid
    }

    /// The cells of a grid whose points are about to be added: line by line from the outer face, and circle by circle.
    fn add_cells(&mut self, ply: usize, lines: usize, circles: usize) {
        let first = self.points.len();
        for (line, circle) in (0..lines - 1).flat_map(|line| (0..circles - 1).map(move |circle| (line, circle))) {
            for step in 0..ANGLES {
                let corner = |i: usize| {
                    let (outwards, around) = [(0, 0), (1, 0), (1, 1), (0, 1)][i % 4];
                    first
                        + ((line + usize::from(i < 4)) * circles + circle + outwards) * ANGLES
                        + (step + around) % ANGLES
                };
                self.cells.push((ply, std::array::from_fn(corner)));
            }
        }
    }
}
