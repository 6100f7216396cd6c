//! Properties that every basis and section must have.

use fastrand::Rng;
use nalgebra::{DMatrix, DVector, Matrix2, Vector3};

use super::*;
use crate::dense::Panel;
use crate::geometry::{Bend, Curve, Point, Region, left_of};
use crate::mesh::{Cell, Shape};
use crate::model::Material;
use crate::scalar::Ramp;

const LINEAR: Strain = Strain::LINEAR;
const BASES: [Basis; 4] = [
    Basis { shape: Shape::Triangle, orders: [4, 4], trunk: false },
    Basis { shape: Shape::Triangle, orders: [5, 5], trunk: false },
    Basis { shape: Shape::Quad, orders: [5, 4], trunk: false },
    Basis { shape: Shape::Quad, orders: [5, 6], trunk: true },
];

#[test]
fn a_higher_order_only_appends_interior_modes() {
    let interior =
        |basis: Basis| basis.modes().into_iter().filter(|mode| matches!(mode, Mode::Interior(..))).collect::<Vec<_>>();
    for (basis, count) in BASES.into_iter().zip([3, 6, 12, 6]) {
        let higher = interior(Basis { orders: basis.orders.map(|p| p + 1), ..basis });
        assert_eq!(interior(basis), higher[..count]);
    }
}

fn cell(shape: Shape, sweep: f64) -> Cell {
    let corners = &[[0.0, 0.0], [90.0, 10.0], [70.0, 80.0], [-5.0, 60.0]].map(Point::from)[..shape.sides()];
    let side =
        |i: usize| Curve { start: corners[i], end: corners[(i + 1) % corners.len()], sweep: sweep * (i as f64 - 1.0) };
    Cell::new(&[0, 1, 2, 3][..corners.len()], (0..corners.len()).map(side))
}

fn straight(corners: &[Point]) -> Cell {
    let side = |i: usize| Curve::line(corners[i], corners[(i + 1) % corners.len()]);
    Cell::new(&[0, 1, 2, 3][..corners.len()], (0..corners.len()).map(side))
}

/// A cylinder about a slanted axis and a concave cone, which each turn by about 0.2 rad over a cell.
fn bends() -> [Bend; 2] {
    let origin = Point::new(40.0, 40.0);
    [Bend::cylinder(origin, Point::new(0.6, 0.8), 500.0), Bend::cone(origin, Point::new(-300.0, -700.0), -0.55)]
}

struct Fixture {
    section: Section,
    table: Table,
    quadrature: Vec<QuadraturePoint>,
    places: Vec<Point>,
}

impl Fixture {
    fn new(basis: Basis, sweep: f64, plies: &[f64], slope: Point, thermal: f64) -> Self {
        Self::on(&cell(basis.shape, sweep), basis, 1, plies, slope, thermal)
    }

    /// Its rule has `extra` more points each way than the order.
    fn on(cell: &Cell, basis: Basis, extra: usize, plies: &[f64], slope: Point, thermal: f64) -> Self {
        let points = rule(basis.shape, basis.orders.map(|p| p + extra));
        let point = |&(p, weight): &(Point, f64)| {
            let (at, jacobian) = cell.map(p);
            QuadraturePoint {
                at,
                curvature: None,
                to_true: jacobian.transpose().try_inverse().unwrap(),
                weight: weight * jacobian.determinant(),
                slope,
                thermal: Ramp { start: 0.0, change: thermal },
            }
        };
        let depths = (0..plies.len()).map(|ply| plies[..ply].iter().map(|t| t + 1.52).sum::<f64>() + plies[ply] / 2.0);
        Self {
            section: Section::new(
                &Material::GLASS,
                plies.to_vec(),
                depths.collect(),
                vec![(3.0, 1.52); plies.len() - 1],
            ),
            table: Table::new(basis, points.iter().map(|p| p.0).collect()),
            quadrature: points.iter().map(point).collect(),
            places: points.iter().map(|p| cell.map(p.0).0).collect(),
        }
    }

    fn bend(&mut self, bend: &Bend) {
        self.quadrature.iter_mut().for_each(|point| point.curvature = Some(bend.curvature(point.at)));
    }

    fn element(&self) -> Element<'_> {
        Element { section: &self.section, table: &self.table, quadrature: &self.quadrature }
    }

    fn len(&self) -> usize {
        self.table.values.columns() * self.section.field_count()
    }

    fn panel(&self, values: &DVector<f64>) -> Panel {
        let n = self.table.values.columns();
        let mut panel = Panel::zeros(n, self.section.field_count());
        values
            .as_slice()
            .chunks(n)
            .enumerate()
            .for_each(|(field, column)| panel.column_mut(field).copy_from_slice(column));
        panel
    }

    fn forces(&self, values: &DVector<f64>, strain: Strain) -> (f64, DVector<f64>) {
        let (energy, forces) = self.element().forces(&self.panel(values), strain, &|_| 0.0);
        (energy, forces.to_vec().into())
    }

    fn tangent(&self, values: &DVector<f64>, strain: Strain) -> DMatrix<f64> {
        let mut matrix = DMatrix::zeros(self.len(), self.len());
        self.element().tangent(&self.panel(values), (strain, &|_| 0.0), None, 0.0, |first, column, run| {
            run.iter().enumerate().for_each(|(i, value)| matrix[(first + i, column)] = *value);
        });
        matrix.fill_upper_triangle_with_lower_triangle();
        matrix
    }

    /// The coefficients that best fit the given fields.
    fn fit(&self, fields: impl Fn(Point) -> Vec<f64>) -> DVector<f64> {
        let values =
            DMatrix::from_fn(self.places.len(), self.table.values.columns(), |q, j| self.table.values[(3 * q, j)]);
        let wanted =
            DMatrix::from_fn(self.places.len(), self.section.field_count(), |q, field| fields(self.places[q])[field]);
        DVector::from_column_slice(values.svd(true, true).solve(&wanted, 0.0).unwrap().as_slice())
    }
}

#[test]
fn gauss_rules_are_exact_to_their_degree() {
    for n in 1..=12 {
        let integral: f64 = gauss(n).iter().map(|(t, weight)| weight * t.powi(2 * n as i32 - 1)).sum();
        assert!((integral * 2.0 * n as f64 - 1.0).abs() < 1e-13, "{n} points");
    }
}

#[test]
fn gradients_and_jacobians_are_derivatives() {
    let (p, h) = (Point::new(0.23, 0.41), 1e-6);
    for (basis, axis) in BASES.into_iter().flat_map(|basis| [(basis, 0), (basis, 1)]) {
        let step = Point::ith(axis, h);
        let table = Table::new(basis, vec![p, p + step, p - step]).values;
        for j in 0..table.columns() {
            assert!(((table[(3, j)] - table[(6, j)]) / (2.0 * h) - table[(1 + axis, j)]).abs() < 1e-7, "{basis:?} {j}");
        }
        let cell = cell(basis.shape, 0.3);
        assert!(((cell.map(p + step).0 - cell.map(p - step).0) / (2.0 * h) - cell.map(p).1.column(axis)).norm() < 1e-6);
    }
}

#[test]
fn on_an_edge_only_its_own_functions_remain() {
    for basis in BASES {
        let (corners, t) = (basis.shape.corners(), 0.3);
        for side in 0..corners.len() {
            let (next, line) = ((side + 1) % corners.len(), edge_functions(t, basis.order()).collect::<Vec<_>>());
            basis.evaluate(&basis.modes(), corners[side].lerp(&corners[next], t), |j, value, _| {
                let expected = match basis.modes()[j] {
                    Mode::Corner(corner) if corner == side => line[0][0],
                    Mode::Corner(corner) if corner == next => line[1][0],
                    Mode::Edge { edge, degree } if edge == side => line[degree][0],
                    _ => 0.0,
                };
                assert!((value - expected).abs() < 1e-13, "{basis:?} side {side} function {j}");
            });
        }
    }
}

#[test]
fn forces_are_the_derivative_of_energy_and_the_tangent_of_forces() {
    let mut rng = Rng::with_seed(3);
    for (basis, plies) in
        BASES.into_iter().flat_map(|basis| [&[6.0][..], &[4.0, 8.0, 5.0], &[4.0, 6.0]].map(|plies| (basis, plies)))
    {
        let mut fixture = Fixture::new(basis, 0.3, plies, Point::new(0.05, -0.03), 2e-4);
        let (n, len) = (fixture.table.values.columns(), fixture.len());
        let mut random = || DVector::from_fn(len, |i, _| (rng.f64() - 0.5) * if i < n { 3.0 } else { 0.02 });
        for (nonlinear, is_bent) in [(true, false), (false, false), (true, true), (false, true)] {
            if is_bent {
                fixture.bend(&bends()[1]);
            }
            let (state, direction, strain, h) = (random(), random(), Strain { nonlinear, load: 0.7, cold: 0.5 }, 1e-5);
            let [after, before] = [h, -h].map(|h| fixture.forces(&(&state + &direction * h), strain));
            let work = fixture.forces(&state, strain).1.dot(&direction);
            assert!(((after.0 - before.0) / (2.0 * h) / work - 1.0).abs() < 1e-7);
            let change = fixture.tangent(&state, strain) * &direction;
            assert!(((after.1 - before.1) / (2.0 * h) - &change).norm() < 1e-8 * change.norm());
        }
    }
}

#[test]
fn only_the_six_rigid_motions_store_no_energy() {
    for (basis, plies) in BASES.into_iter().flat_map(|basis| [(basis, &[6.0][..]), (basis, &[4.0, 6.0])]) {
        let fixture = Fixture::new(basis, 0.3, plies, Point::zeros(), 0.0);
        let stiffness = fixture.tangent(&DVector::zeros(fixture.len()), LINEAR);
        let scale = DMatrix::from_diagonal(&stiffness.diagonal().map(|d| d.sqrt().recip()));
        let eigenvalues = (&scale * &stiffness * &scale).symmetric_eigenvalues();
        assert_eq!(eigenvalues.iter().filter(|&&e| e < 1e-11).count(), 6, "{basis:?} {plies:?}");
        let tilt = Point::new(0.02, -0.01);
        let motion = fixture.fit(|p| {
            let ply = |depth: f64| {
                let u = Point::new(1.0, 2.0) + left_of(p) * 0.01 - tilt * depth;
                [u.x, u.y, -tilt.x, -tilt.y]
            };
            [3.0 + tilt.dot(&p)].into_iter().chain([0.0, 6.52].into_iter().flat_map(ply)).collect()
        });
        assert!((&stiffness * &motion).norm() < 1e-12 * stiffness.norm() * motion.norm());
    }
}

#[test]
fn no_rigid_motion_strains_a_bent_laminate() {
    let basis = Basis { shape: Shape::Quad, orders: [8, 8], trunk: false };
    let corners = [[0.0, 0.0], [90.0, 10.0], [85.0, 70.0], [-5.0, 60.0]].map(Point::from);
    for (bend, motion) in bends().into_iter().flat_map(|bend| (0..6).map(move |motion| (bend, motion))) {
        let mut fixture = Fixture::on(&straight(&corners), basis, 1, &[4.0, 9.0], Point::zeros(), 0.0);
        fixture.bend(&bend);
        let unit = Vector3::ith(motion % 3, 1.0);
        let (shift, turn) = if motion < 3 { (unit, Vector3::zeros()) } else { (Vector3::zeros(), 0.01 * unit) };
        let state = fixture.fit(|p| {
            let axes = bend.axes(p);
            let moved = |depth: f64| axes.tr_mul(&(shift + turn.cross(&bend.place(p, depth))));
            let ply = |&depth: &f64| {
                let (u, rotation) = (moved(depth), moved(depth + 1.0) - moved(depth));
                [u.x, u.y, rotation.x, rotation.y]
            };
            [moved(0.0).z].into_iter().chain(fixture.section.depths.iter().flat_map(ply)).collect()
        });
        // Any term that is left out of the strains stores over 1e-6 N·mm.
        let energy = fixture.forces(&state, LINEAR).0;
        assert!(energy < 1e-10, "motion {motion} of {bend:?} stores {energy}");
    }
}

/// A ring bends to w = cos 2θ without stretching, and so stores ½ D (3 w / R²)² for each unit of area. An element that
/// locked would store more, the more so the thinner it is.
#[test]
fn a_thin_shell_that_bends_without_stretching_does_not_lock() {
    let corners = [[0.0, 0.0], [90.0, 10.0], [85.0, 70.0], [-5.0, 60.0]].map(Point::from);
    let (radius, bend) = (300.0, Bend::cylinder(Point::zeros(), Point::y(), 300.0));
    for (shape, t) in [Shape::Triangle, Shape::Quad].into_iter().flat_map(|shape| [(shape, 3.0), (shape, 0.15)]) {
        let basis = Basis { shape, orders: [6, 6], trunk: false };
        let mut fixture = Fixture::on(&straight(&corners[..shape.sides()]), basis, 1, &[t], Point::zeros(), 0.0);
        fixture.section = Section::new(&Material::GLASS, vec![t], vec![0.0], Vec::new());
        fixture.bend(&bend);
        let wave = |p: Point| (2.0 * p.x / radius).sin_cos();
        let state = fixture.fit(|p| vec![wave(p).1, wave(p).0 / 2.0, 0.0, 1.5 * wave(p).0 / radius, 0.0]);
        let squares =
            fixture.quadrature.iter().map(|point| point.weight * (3.0 * wave(point.at).1 / radius.powi(2)).powi(2));
        let ratio = fixture.forces(&state, LINEAR).0 / (0.5 * fixture.section.loose_stiffness() * squares.sum::<f64>());
        assert!((ratio - 1.0).abs() < 1e-3, "{shape:?} of {t} mm stores {ratio} times the energy");
    }
}

#[test]
fn the_flat_kernels_are_the_bent_ones_with_no_curvature() {
    let mut rng = Rng::with_seed(5);
    for (basis, nonlinear) in BASES.into_iter().flat_map(|basis| [(basis, true), (basis, false)]) {
        let flat = Fixture::new(basis, 0.3, &[4.0, 8.0, 5.0], Point::new(0.05, -0.03), 2e-4);
        let mut bent = Fixture::new(basis, 0.3, &[4.0, 8.0, 5.0], Point::new(0.05, -0.03), 2e-4);
        bent.quadrature.iter_mut().for_each(|point| point.curvature = Some(Matrix2::zeros()));
        // No ply turns about its normal, since the flat kernels leave out the square of that.
        let n = flat.table.values.columns();
        let is_displacement = |i: usize| matches!((i / n) % 4, 1 | 2);
        let state = DVector::from_fn(flat.len(), |i, _| if is_displacement(i) { 0.0 } else { rng.f64() - 0.5 });
        let strain = Strain { nonlinear, load: 0.7, cold: 0.0 };
        let [(energy, forces), (same_energy, same_forces)] = [&flat, &bent].map(|own| own.forces(&state, strain));
        assert!((energy / same_energy - 1.0).abs() < 1e-12 && (&forces - same_forces).norm() < 1e-12 * forces.norm());
        let [tangent, same] = [&flat, &bent].map(|own| own.tangent(&state, LINEAR));
        assert!((&tangent - same).norm() < 1e-12 * tangent.norm());
    }
}

/// The patch test. It also shows that there is no locking: pure bending costs no shear, however thin the plate.
#[test]
fn constant_strain_and_curvature_are_exact_at_any_thickness() {
    for (basis, t) in BASES.into_iter().flat_map(|basis| [(basis, 10.0), (basis, 0.045)]) {
        let fixture = Fixture::new(basis, 0.0, &[t], Point::zeros(), 0.0);
        let (strain, curvature) = (1e-5 * t, 1e-4);
        let state = fixture.fit(|p| vec![-curvature * p.x * p.x / 2.0, 0.0, strain * p.y, curvature * p.x, 0.0]);
        let (modulus, area) =
            (70_000.0 / (1.0 - 0.22 * 0.22), fixture.quadrature.iter().map(|s| s.weight).sum::<f64>());
        let expected = 0.5 * area * modulus * (t * strain * strain + t.powi(3) / 12.0 * curvature * curvature);
        assert!((fixture.forces(&state, LINEAR).0 / expected - 1.0).abs() < 1e-6);
        fixture.element().visit(&fixture.panel(&state), |_, point, jets| {
            let [_, inner] = fixture.section.face_stresses(point, LINEAR, jets, 0);
            assert!((inner.x / (modulus * (curvature * t / 2.0 + 0.22 * strain)) - 1.0).abs() < 1e-7);
        });
    }
}

#[test]
fn a_cut_rule_finds_the_area_of_a_region() {
    let centre = Point::new(50.0, 30.0);
    for (basis, round) in BASES.into_iter().flat_map(|basis| [(basis, true), (basis, false)]) {
        let region = if round { Region::disc(centre, 30.0) } else { Region::rectangle(centre, Point::repeat(20.0)) };
        let area: f64 = cut_rule(&cell(basis.shape, 0.0), &region.limits(), basis).iter().map(|p| p.1).sum();
        assert!(
            (area / region.contour(0.0).area() - 1.0).abs() < if round { 0.03 } else { 2e-3 },
            "{basis:?} {round} {area}"
        );
    }
}

/// The best fit of a smooth field misses its gradient by h to the order. By Céa's lemma, so does a solution.
#[test]
fn every_basis_converges_at_the_rate_of_its_order() {
    let shapes = [(Shape::Triangle, false), (Shape::Quad, false), (Shape::Quad, true)];
    for ((shape, trunk), order) in shapes.into_iter().flat_map(|shape| (2..=8).map(move |order| (shape, order))) {
        let basis = Basis { shape, orders: [order; 2], trunk };
        // The trunk space is complete only on a parallelogram.
        let corners = [[0.0, 0.0], [90.0, 10.0], [85.0, 70.0], [-5.0, 60.0]].map(Point::from);
        let fixture = Fixture::on(&straight(&corners[..shape.sides()]), basis, 3, &[6.0], Point::zeros(), 0.0);
        let centre = corners[..shape.sides()].iter().sum::<Point>() / shape.sides() as f64;
        // A longer wave on one cell is the same wave on a smaller cell.
        let error = |length: f64| {
            let wave = Point::new(0.8, 0.6) / length;
            let field = |p: Point| wave.dot(&(p - centre)).exp();
            let fitted = fixture.fit(|p| vec![field(p); 5]);
            let mut squares = 0.0;
            fixture.element().visit(&fixture.panel(&fitted), |q, point, jets| {
                let exact = wave * field(fixture.places[q]);
                squares += point.weight * ((jets[0].gradient - exact).norm() * length).powi(2);
            });
            squares.sqrt()
        };
        let length = 1600.0 / (order * order) as f64;
        let rate = (error(2.0 * length) / error(4.0 * length)).log2();
        assert!((rate - order as f64).abs() < 0.25, "{basis:?} has the rate {rate}");
    }
}
