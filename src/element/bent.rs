//! The kernels of a bent pane, straight from the strains of `shell.rs`.

use std::cell::OnceCell;
use std::ops::Range;

use nalgebra::{Matrix2, Matrix3, Vector3};

use super::integrals::Element;
use super::point::{Jet, QuadraturePoint, Strain};
use super::section::Section;
use super::shell::{Measures, PlyJets};
use crate::dense::{self, Panel, Right};
use crate::geometry::Point;
use crate::vector::add_scaled;

fn add(target: &mut Jet, flux: &Jet, factor: f64) {
    target.value += factor * flux.value;
    target.gradient += flux.gradient * factor;
}

fn add_ply(fluxes: &mut [Jet], ply: usize, own: &PlyJets, factor: f64) {
    Section::ply_fields(ply).into_iter().zip(own).for_each(|(field, flux)| add(&mut fluxes[field], flux, factor));
}

/// How the forces on the value and the gradient of each field change with those of each other, at every point.
struct Moduli {
    points: usize,
    /// The lower triangle, row by row. Fields that do not meet have no entries.
    pairs: Vec<Vec<Matrix3<f64>>>,
}

impl Moduli {
    fn pair(&mut self, row: usize, column: usize) -> &mut [Matrix3<f64>] {
        let pair = &mut self.pairs[row * (row + 1) / 2 + column];
        pair.resize(self.points, Matrix3::zeros());
        pair
    }
}

impl Element<'_> {
    /// The forces on the coefficients, of the fluxes that `each` adds at each quadrature point from the jets there.
    fn integrate(&self, coefficients: &Panel, mut each: impl FnMut(usize, &[Jet], &mut [Jet])) -> Panel {
        let mut fluxes = Panel::dirty(3 * self.quadrature.len(), coefficients.columns());
        let mut own = vec![Jet::default(); coefficients.columns()];
        self.visit(coefficients, |q, point, jets| {
            own.fill(Jet::default());
            each(q, jets, &mut own);
            for (field, flux) in own.iter().enumerate() {
                let gradient = point.to_true.tr_mul(&flux.gradient);
                let weighted = [flux.value, gradient.x, gradient.y].map(|part| part * point.weight);
                fluxes.column_mut(field)[3 * q..3 * q + 3].copy_from_slice(&weighted);
            }
        });
        dense::product(self.table.by_function(), 0..fluxes.rows(), Right::Whole(&fluxes))
    }

    pub(super) fn bent_forces(&self, state: &Panel, strain: Strain, pressure: impl Fn(Point) -> f64) -> (f64, Panel) {
        let (section, mut energy) = (self.section, 0.0);
        let forces = self.integrate(state, |q, jets, fluxes| {
            let point = &self.quadrature[q];
            let pressure = if strain.nonlinear { pressure(point.at) } else { 0.0 };
            for ply in 0..section.thicknesses.len() {
                let (shell, state) = section.shell(point, strain, jets, ply);
                let (strains, gamma) = (shell.strains(&state), state.slope + state.rotation);
                let (resultants, shear) = (section.resultants(ply, strains), gamma * section.shear_stiffness(ply));
                let work = resultants[0].dot(&strains[0]) + resultants[1].dot(&strains[1]) + shear.dot(&gamma);
                energy += work * shell.surface.area * point.weight / 2.0;
                let forces = shell.forces(&state, resultants, shear) + state.followed(pressure * section.share(ply));
                add_ply(fluxes, ply, &shell.surface.fluxes(&forces), shell.surface.area);
            }
            for ply in 0..section.thicknesses.len() - 1 {
                let bond = section.bond(point, ply);
                let gamma = bond.strain(jets);
                let force = gamma * bond.stiffness;
                energy += force.dot(&gamma) * point.weight / 2.0;
                fluxes[0].gradient += bond.on_slope * force;
                for (field, factor) in bond.on_vectors {
                    (0..2).for_each(|axis| fluxes[field + axis].value += (factor * force)[axis]);
                }
            }
        });
        (energy, forces)
    }

    /// The membrane force and the pressure of each ply at each quadrature point.
    pub(super) fn membrane_forces(
        &self,
        state: &Panel,
        strain: Strain,
        pressure: impl Fn(Point) -> f64,
    ) -> Vec<(Vector3<f64>, f64)> {
        let (section, mut forces) = (self.section, Vec::new());
        self.visit(state, |_, point, jets| {
            let pressure = pressure(point.at);
            for ply in 0..section.thicknesses.len() {
                let (shell, state) = section.shell(point, strain, jets, ply);
                forces.push((section.resultants(ply, shell.strains(&state))[0], pressure * section.share(ply)));
            }
        });
        forces
    }

    /// What those forces add to the resistance against a small movement.
    pub(super) fn turned_forces(&self, forces: &[(Vector3<f64>, f64)], shape: &Panel) -> Panel {
        let plies = self.section.thicknesses.len();
        self.integrate(shape, |q, jets, fluxes| {
            for (ply, &(membrane, pressure)) in forces[q * plies..][..plies].iter().enumerate() {
                let (shell, change) = self.section.shell(&self.quadrature[q], Strain::LINEAR, jets, ply);
                let turned = shell.turned(membrane, &change) + change.followed_symmetrically(pressure);
                add_ply(fluxes, ply, &shell.surface.fluxes(&turned), shell.surface.area);
            }
        })
    }

    /// What a pressure adds to a resultant of the loads by following the surface. `way` gives the direction of the
    /// resultant in the axes of a point, times the pressure there.
    pub fn followed_force(&self, state: &Panel, way: impl Fn(Point) -> Vector3<f64>) -> f64 {
        let mut total = 0.0;
        self.visit(state, |_, point, jets| {
            let way = way(point.at);
            for ply in 0..self.section.thicknesses.len() {
                let (shell, state) = self.section.shell(point, Strain::LINEAR, jets, ply);
                let resisting = state.followed(self.section.share(ply) * shell.surface.area * point.weight);
                total -= way.dot(&resisting.displacement.push(resisting.deflection));
            }
        });
        total
    }

    /// The momentum of a velocity. The plies share the mass by their thicknesses.
    pub(super) fn momentum(&self, per_area: f64, velocity: &Panel) -> Panel {
        self.integrate(velocity, |q, jets, fluxes| {
            for (ply, &depth) in self.section.depths.iter().enumerate() {
                let mass = per_area * self.section.share(ply) * self.quadrature[q].area_ratio(depth);
                Section::ply_fields(ply)[..3].iter().for_each(|&field| fluxes[field].value += mass * jets[field].value);
            }
        })
    }

    /// The moduli of the plies, found as the response to each value and gradient in turn.
    fn ply_moduli(&self, moduli: &mut Moduli, state: &Panel, strain: Strain, prestress: &[(Vector3<f64>, f64)]) {
        let (section, plies) = (self.section, self.section.thicknesses.len());
        let units = [(1.0, Point::zeros()), (0.0, Point::x()), (0.0, Point::y())];
        self.visit(state, |q, point, jets| {
            for (ply, &(membrane, pressure)) in prestress[q * plies..][..plies].iter().enumerate() {
                let ((shell, state), fields) = (section.shell(point, strain, jets, ply), Section::ply_fields(ply));
                let respond = |change: Measures| {
                    let resultants = section.resultants(ply, [shell.strain_rate(&state, &change), change.bending]);
                    let shear = (change.slope + change.rotation) * section.shear_stiffness(ply);
                    let turned = shell.turned(membrane, &change) + change.followed_symmetrically(pressure);
                    shell.surface.fluxes(&(shell.forces(&state, resultants, shear) + turned))
                };
                for column in 0..fields.len() {
                    let responses = units.map(|(value, gradient)| {
                        let mut unit = PlyJets::default();
                        unit[column] = Jet { value, gradient };
                        respond(shell.surface.measures(&unit))
                    });
                    for row in column..fields.len() {
                        let part = |flux: &Jet| Vector3::new(flux.value, flux.gradient.x, flux.gradient.y);
                        let block = Matrix3::from_columns(&responses.each_ref().map(|fluxes| part(&fluxes[row])));
                        moduli.pair(fields[row], fields[column])[q] += block * shell.surface.area;
                    }
                }
            }
        });
    }

    fn bond_moduli(&self, moduli: &mut Moduli, q: usize, point: &QuadraturePoint, ply: usize) {
        let bond = self.section.bond(point, ply);
        let product = |a: &Matrix2<f64>, b: &Matrix2<f64>| a * b * bond.stiffness;
        let mut on_slopes = moduli.pair(0, 0)[q].fixed_view_mut::<2, 2>(1, 1);
        on_slopes += product(&bond.on_slope, &bond.on_slope);
        for (row, on_row) in &bond.on_vectors {
            let with_slope = product(on_row, &bond.on_slope);
            for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                moduli.pair(row + i, 0)[q][(0, 1 + j)] += with_slope[(i, j)];
                for (column, on_column) in bond.on_vectors.iter().filter(|(column, _)| column + j <= row + i) {
                    moduli.pair(row + i, column + j)[q].m11 += product(on_row, on_column)[(i, j)];
                }
            }
        }
    }

    /// ∫ Φᵢ ⊗ Φⱼ, in the order of a matrix's entries. Sums of these give every block whose moduli are the same at all points,
    /// as most are on a cylinder.
    fn grams(&self, functions: &Panel) -> Vec<Panel> {
        let mut grams: Vec<Panel> = Vec::new();
        for (row, column) in (0..3).flat_map(|column| (0..3).map(move |row| (row, column))) {
            grams.push(if row < column {
                grams[3 * row + column].transposed()
            } else {
                self.gram(functions, row, column)
            });
        }
        grams
    }

    /// ∫ Φᵢ · D Φⱼ, where Φ is the value and the gradient of a function. Rows of D that are zero everywhere are skipped.
    fn block(&self, functions: &Panel, moduli: &[Matrix3<f64>]) -> Option<Panel> {
        let count = moduli.len();
        let acts = |part: &usize| moduli.iter().any(|own| own.row(*part).iter().any(|&value| value != 0.0));
        let parts: Range<usize> = (0..3).find(acts)?..(0..3).rfind(acts)? + 1;
        let terms = parts.clone().flat_map(|part| {
            moduli.iter().enumerate().map(move |(q, own)| [0, 1, 2].map(|k| (k * count + q, own[(part, k)])))
        });
        let fluxes = dense::combine(functions, parts.len() * count, terms);
        Some(dense::product(functions, parts.start * count..parts.end * count, Right::Transposed(&fluxes, 0)))
    }

    pub(super) fn bent_tangent(
        &self,
        state: &Panel,
        (strain, pressure): (Strain, impl Fn(Point) -> f64),
        last_step: Option<&Panel>,
        bedding: f64,
        mut sink: impl FnMut(usize, usize, &[f64]),
    ) {
        let (section, plies, fields) = (self.section, self.section.thicknesses.len(), self.section.field_count());
        let mut prestress = match strain.nonlinear {
            true => self.membrane_forces(state, strain, pressure),
            false => vec![Default::default(); plies * self.quadrature.len()],
        };
        if let Some(step) = last_step.filter(|_| strain.nonlinear) {
            self.visit(step, |q, point, jets| {
                for ply in 0..plies {
                    let (shell, step) = section.shell(point, strain, jets, ply);
                    let strains = [shell.quadratic(&step, &step) / 2.0, Vector3::zeros()];
                    prestress[q * plies + ply].0 -= section.resultants(ply, strains)[0];
                }
            });
        }
        let mut moduli = Moduli { points: self.quadrature.len(), pairs: vec![Vec::new(); fields * (fields + 1) / 2] };
        self.ply_moduli(&mut moduli, state, strain, &prestress);
        for (q, point) in self.quadrature.iter().enumerate() {
            (0..plies - 1).for_each(|ply| self.bond_moduli(&mut moduli, q, point, ply));
            moduli.pair(0, 0)[q].m11 += bedding;
        }
        let (functions, n) = (self.weighted_functions(), state.rows());
        let (grams, mut run) = (OnceCell::new(), vec![0.0; n]);
        let places = (0..fields).flat_map(|row| (0..=row).map(move |column| (row, column)));
        for ((row, column), own) in places.zip(&moduli.pairs).filter(|(_, own)| !own.is_empty()) {
            let varying = own.iter().any(|other| *other != own[0]).then(|| self.block(&functions, own)).flatten();
            let terms: Vec<_> = match &varying {
                Some(block) => vec![(1.0, block)],
                None => own[0].iter().copied().zip(grams.get_or_init(|| self.grams(&functions))).collect(),
            };
            for j in 0..n {
                let first = if row == column { j } else { 0 };
                run.fill(0.0);
                for (factor, matrix) in terms.iter().filter(|(factor, _)| *factor != 0.0) {
                    add_scaled(&mut run[first..], *factor, &matrix.column(j)[first..n]);
                }
                sink(row * n + first, column * n + j, &run[first..]);
            }
        }
    }
}
