//! The rigid motion in its plane of glass that can slide. The solver's pins choose it at will, so it is taken out.

use nalgebra::{Matrix3, Vector3};

use super::field::{Field, Reading};
use crate::geometry::Point;
use crate::index::PlyId;
use crate::model::Sliding;

pub(crate) struct Drift {
    sliding: Sliding,
    /// For each ply, how far it and those bonded to it have gone in each free motion.
    amounts: Vec<Vector3<f64>>,
}

impl Drift {
    /// The motions that fit best over the area of the pane.
    pub fn of(field: &Field) -> Self {
        let (problem, model) = (&field.problem, &field.problem.model);
        let sliding = model.sliding();
        let mut amounts = vec![Vector3::zeros(); model.makeup.plies.len()];
        if sliding.count() == 0 {
            return Self { sliding, amounts };
        }
        let (mut gram, mut works) = (Matrix3::zeros(), amounts.clone());
        let (rules, tables) = problem.space.quadratures_of(4);
        for (cell, &kind) in problem.space.kinds.iter_enumerated() {
            field.visit(cell, &tables[kind], |reading| {
                let area = reading.area * rules[kind][reading.index].1;
                if reading.lite.0 == 0 {
                    gram +=
                        Matrix3::from_columns(&sliding.at(reading.at).map(|motion| sliding.work(reading.at, motion)))
                            * area;
                }
                for &ply in reading.plies {
                    works[ply.0] += sliding.work(reading.at, reading.displacement(ply)) * area;
                }
            });
        }
        let inverse = gram.pseudo_inverse(1e-12 * gram.norm()).unwrap_or_default();
        for (lite, bonded) in
            problem.stack.lites.iter().flat_map(|lite| lite.section.bonded.iter().map(move |run| (lite, run)))
        {
            let (plies, thicknesses) = (&lite.plies[bonded.clone()], &lite.section.thicknesses[bonded.clone()]);
            let work: Vector3<f64> = plies.iter().zip(thicknesses).map(|(ply, t)| works[ply.0] * *t).sum();
            plies.iter().for_each(|ply| amounts[ply.0] = inverse * work / thicknesses.iter().sum::<f64>());
        }
        Self { sliding, amounts }
    }

    pub fn at(&self, p: Point, ply: PlyId) -> Point {
        self.sliding.at(p).iter().zip(&self.amounts[ply.0]).map(|(motion, amount)| motion * *amount).sum()
    }

    /// The displacement of a ply, without the drift.
    pub fn displacement(&self, reading: &Reading<'_>, ply: PlyId) -> Point {
        reading.displacement(ply) - self.at(reading.at, ply)
    }
}
