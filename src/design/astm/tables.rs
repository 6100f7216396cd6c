//! The figures of ASTM E2461-22 and E1300-09a.

use crate::input::spec::EdgeFinish;
use crate::model::{GRAVITY, Glass, Makeup, Material, nominal};

/// The weight of each designation, Pa. That of 2.5 mm, which E2461 lacks, is 2500 kg/m³ at its nominal thickness.
#[rustfmt::skip]
const WEIGHTS: [(f64, f64); 18] = [
    (2.5, 61.3), (2.7, 67.0), (3.0, 74.2), (4.0, 99.1), (5.0, 124.0), (6.0, 149.0), (8.0, 199.0),
    (10.0, 248.0), (12.0, 298.0), (16.0, 397.0), (19.0, 472.0), (22.0, 546.0), (25.0, 622.0), (32.0, 795.0),
    (38.0, 943.0), (44.0, 1070.0), (52.0, 1220.0), (57.0, 1390.0),
];

// Rows and columns are annealed, heat-strengthened and tempered.
/// The type factor of a single lite, for 3 s and for 30 days.
const TYPE_FACTORS: [[f64; 2]; 3] = [[1.0, 0.43], [2.0, 1.3], [4.0, 3.0]];
/// The 3 s type factor of a lite of a double unit, by the type of the other lite.
const UNIT_FACTORS: [[f64; 3]; 3] = [[0.9, 1.0, 1.0], [1.9, 1.8, 1.9], [3.8, 3.8, 3.6]];
/// The allowed edge stress at a probability of 0.008, MPa: clean cut, seamed, polished.
/// Heat-treated glass is always at least seamed.
const EDGE_STRESSES: [[f64; 3]; 3] = [[16.6, 18.3, 20.0], [36.5, 36.5, 36.5], [73.0, 73.0, 73.0]];

/// The probability that E1300's charts and stresses are for.
pub(super) const E1300_PROBABILITY: f64 = 0.008;

pub(super) fn type_factors(glass: Glass) -> [f64; 2] {
    TYPE_FACTORS[glass as usize]
}

pub(super) fn unit_factor(glass: Glass, other: Glass) -> f64 {
    UNIT_FACTORS[glass as usize][other as usize]
}

pub(super) fn edge_stress(glass: Glass, finish: EdgeFinish, probability: f64) -> f64 {
    EDGE_STRESSES[glass as usize][finish as usize] * (probability / E1300_PROBABILITY).powf(1.0 / 7.0)
}

/// The designation whose least thickness is at or just below `thickness`.
fn row_below(thickness: f64) -> f64 {
    WEIGHTS
        .iter()
        .map(|row| row.0)
        .rfind(|&size| nominal::astm(size).is_some_and(|least| least <= thickness + 0.006))
        .unwrap_or(WEIGHTS[0].0)
}

/// The designation of a lite, monolithic or laminated.
pub(super) fn designation(lite: &Makeup) -> f64 {
    let plies: Vec<_> = lite.plies.iter().map(|ply| row_below(ply.thickness)).collect();
    let interlayer = lite.joints.iter().map(|joint| joint.thickness()).sum::<f64>().min(1.52);
    match plies[..] {
        [6.0, 6.0] => 12.0,
        [2.5, 2.5] => 5.0_f64.min(row_below(4.32 + interlayer)),
        [4.0, 4.0] => 8.0,
        _ => row_below(lite.plies.iter().map(|ply| ply.thickness).sum::<f64>() + interlayer),
    }
}

/// The weight of a lite as a pressure: that of its designation, or of its plies if they weigh more.
pub(super) fn weight(lite: &Makeup) -> f64 {
    let of = |size: f64| WEIGHTS.iter().find(|row| row.0 == size).map_or(0.0, |row| 1e-6 * row.1);
    of(designation(lite)).max(
        lite.plies
            .iter()
            .map(|ply| of(row_below(ply.thickness)).max(Material::GLASS.density * GRAVITY * ply.thickness))
            .sum(),
    )
}
