//! Thickness designations.

/// Designation in mm, designation in inches, and least thickness in mm (ASTM E2461-22; E1300-09a for 2.5 mm).
#[rustfmt::skip]
const ASTM: [(f64, Option<f64>, f64); 18] = [
    (2.5, Some(3.0 / 32.0), 2.16), (2.7, None, 2.59), (3.0, Some(0.125), 2.92), (4.0, Some(5.0 / 32.0), 3.78),
    (5.0, Some(0.1875), 4.57), (6.0, Some(0.25), 5.56), (8.0, Some(0.3125), 7.42), (10.0, Some(0.375), 9.02),
    (12.0, Some(0.5), 11.91), (16.0, Some(0.625), 15.09), (19.0, Some(0.75), 18.26), (22.0, Some(0.875), 21.44),
    (25.0, Some(1.0), 24.4), (32.0, Some(1.25), 27.38), (38.0, Some(1.5), 31.6), (44.0, Some(1.75), 44.3),
    (52.0, Some(2.0), 50.3), (57.0, Some(2.25), 57.0),
];

/// The metric designation that a size in mm names, where it is the inch name of one.
pub(super) fn designation(size: f64) -> f64 {
    let named = ASTM.iter().find(|row| row.1.is_some_and(|inches| (25.4 * inches - size).abs() < 0.02));
    named.map_or((size * 1e3).round() / 1e3, |row| row.0)
}

/// The least thickness of a designation.
pub(crate) fn astm(nominal: f64) -> Option<f64> {
    ASTM.iter().find(|row| row.0 == nominal).map(|row| row.2)
}

/// Every designation that `least` knows, ascending.
pub(crate) fn designations(least: impl Fn(f64) -> Option<f64>) -> Vec<f64> {
    (20..=600).map(|tenths| f64::from(tenths) / 10.0).filter(|&nominal| least(nominal).is_some()).collect()
}
