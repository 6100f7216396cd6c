//! Thickness designations.

/// Designation in mm, designation in inches, and least thickness in mm (ASTM E2461-22; E1300-09a for 2.5 mm).
#[rustfmt::skip]
pub(crate) const ASTM: [(f64, Option<f64>, f64); 18] = [
    (2.5, Some(3.0 / 32.0), 2.16), (2.7, None, 2.59), (3.0, Some(0.125), 2.92), (4.0, Some(5.0 / 32.0), 3.78),
    (5.0, Some(0.1875), 4.57), (6.0, Some(0.25), 5.56), (8.0, Some(0.3125), 7.42), (10.0, Some(0.375), 9.02),
    (12.0, Some(0.5), 11.91), (16.0, Some(0.625), 15.09), (19.0, Some(0.75), 18.26), (22.0, Some(0.875), 21.44),
    (25.0, Some(1.0), 24.4), (32.0, Some(1.25), 27.38), (38.0, Some(1.5), 31.6), (44.0, Some(1.75), 44.3),
    (52.0, Some(2.0), 50.3), (57.0, Some(2.25), 57.0),
];

/// The metric designation and least thickness for a metric or inch designation, itself in mm.
pub(crate) fn look_up(nominal: f64) -> Option<(f64, f64)> {
    let is = |mm: f64| (mm - nominal).abs() < 0.02;
    ASTM.iter().find(|row| is(row.0) || row.1.is_some_and(|inches| is(25.4 * inches))).map(|row| (row.0, row.2))
}
