//! What the New Zealand, Rwandan and Indian methods share: their thicknesses, and the analysis shown beside them.

use std::sync::Arc;

use super::findings::Findings;
use super::shape::is_reversible;
use super::stress::{edge_stresses, face_stresses, is_edge};
use crate::model::{Case, Conventions, Glass, Makeup, Material, Surface};
use crate::units::Measure;

/// The designations and their least thicknesses, mm.
#[rustfmt::skip]
const MONOLITHIC: [(f64, f64); 10] = [
    (3.0, 2.8), (4.0, 3.8), (5.0, 4.8), (6.0, 5.8), (8.0, 7.7), (10.0, 9.7), (12.0, 11.7), (15.0, 14.5),
    (19.0, 18.0), (25.0, 23.5),
];
/// The glass in a laminate of two equal plies, and its least overall thickness with an interlayer of 0.38 mm.
const LAMINATED: [(f64, f64); 6] = [(5.0, 4.95), (6.0, 5.95), (8.0, 7.95), (10.0, 9.95), (12.0, 11.95), (16.0, 15.75)];

pub(super) const CONVENTIONS: Conventions = Conventions { material: Material::GLASS, least_thickness };

fn least_thickness(nominal: f64, laminated: bool) -> Option<f64> {
    let ply = LAMINATED.iter().find(|row| laminated && row.0 == 2.0 * nominal).map(|row| (row.1 - 0.38) / 2.0);
    ply.or(MONOLITHIC.iter().find(|row| row.0 == nominal).map(|row| row.1))
}

/// A make-up as the empirical methods describe it: by its thinnest lite and its weakest glass.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Glazing {
    /// The designation, without any interlayer.
    pub nominal: f64,
    pub least: f64,
    pub glass: Glass,
    pub laminated: bool,
    pub unit: bool,
}

impl Glazing {
    /// A single lite of a tabulated thickness.
    pub fn single(nominal: f64, glass: Glass, laminated: bool) -> Option<Self> {
        let least = if laminated {
            LAMINATED.iter().find(|row| row.0 == nominal)?.1 - 0.38
        } else {
            least_thickness(nominal, false)?
        };
        Some(Self { nominal, least, glass, laminated, unit: false })
    }

    /// Each lite of a make-up whose plies have these designations, or what keeps the methods from covering it.
    pub fn lites(makeup: &Makeup, nominal: &[f64]) -> Result<Vec<Self>, &'static str> {
        let lite = |plies: std::ops::Range<usize>| {
            let glass = makeup.part(plies.clone()).weakest_glass();
            match nominal[plies] {
                [size] => Self::single(size, glass, false).ok_or("the thickness is not in its tables"),
                [a, b] if a == b => {
                    Self::single(a + b, glass, true).ok_or("its tables have no laminate of this thickness")
                }
                _ => Err("a laminate must be of two equal plies"),
            }
        };
        if makeup.lites().len() > 2 {
            return Err("it does not cover triple units");
        }
        makeup.lites().into_iter().map(lite).collect()
    }

    pub fn of(makeup: &Makeup, nominal: &[f64]) -> Result<Self, &'static str> {
        let join = |a: Self, b: Self| Self {
            glass: a.glass.min(b.glass),
            laminated: a.laminated || b.laminated,
            unit: true,
            ..if a.least <= b.least { a } else { b }
        };
        Self::lites(makeup, nominal)?.into_iter().reduce(join).ok_or("the pane has no glass")
    }

    /// The same glazing in the next thinner designation.
    pub fn thinner(&self) -> Option<Self> {
        let table: &[_] = if self.laminated { &LAMINATED } else { &MONOLITHIC };
        Some(Self {
            unit: self.unit,
            ..Self::single(table.iter().rfind(|row| row.0 < self.nominal)?.0, self.glass, self.laminated)?
        })
    }
}

pub(super) fn has_surface(makeup: &Makeup, surfaces: &[Surface]) -> bool {
    makeup.plies.iter().any(|ply| surfaces.contains(&ply.surface))
}

/// The worst of the analyses under a pressure in either direction.
pub(super) struct Response {
    /// For each ply.
    pub faces: Vec<f64>,
    /// For each ply, on the outline and the rims of holes.
    pub edges: Vec<f64>,
    pub deflection: f64,
}

/// Analyses the whole pane as it is: layer by layer, and with the gas of a unit.
pub(super) fn analyse(findings: &mut Findings<'_>, case: &Case, both_ways: bool) -> Option<Response> {
    let model = Arc::clone(&findings.model);
    if !case.shear_moduli.iter().all(|&modulus| modulus == 0.0) {
        findings.assume("An interlayer with no stated modulus is analysed at 50 °C under a load of 3 s.");
    }
    let count = model.makeup.plies.len();
    let mut response = Response { faces: vec![0.0; count], edges: vec![0.0; count], deflection: 0.0 };
    let alike = is_reversible(&model) && model.makeup.lites().len() == 1;
    let reversed = (both_ways && !is_reversible(&model))
        .then(|| Case { name: format!("{}, reversed", case.name), ..case.scaled(-1.0) });
    for case in [Some(case), reversed.as_ref()].into_iter().flatten() {
        let answer = findings.solve(&model, case, 0)?;
        let (faces, edges) = (face_stresses(answer), edge_stresses(&answer.field, is_edge));
        for i in 0..count {
            // Under the reversed load, each ply of a symmetric laminate takes the part of its mirror image.
            let twin = if alike && both_ways { count - 1 - i } else { i };
            response.faces[i] = [faces[i], faces[twin]].concat().into_iter().fold(response.faces[i], f64::max);
            response.edges[i] = response.edges[i].max(edges[i]).max(edges[twin]);
        }
        response.deflection = response.deflection.max(answer.record.deflection.max);
    }
    Some(response)
}

/// The stress and limit of the ply that is most utilised.
pub(super) fn governing(stresses: &[f64], limits: &[f64]) -> [f64; 2] {
    let pairs = stresses.iter().zip(limits).map(|(stress, limit)| [*stress, *limit]);
    pairs.max_by(|a, b| (a[0] / a[1]).total_cmp(&(b[0] / b[1]))).unwrap_or([0.0, 1.0])
}

/// Shows a computed stress beside a formula, and warns if the formula allows more than the stress does.
pub(super) fn show_beside(
    findings: &mut Findings<'_>,
    name: &str,
    values: [f64; 2],
    by_formula: Option<f64>,
    detail: &str,
) {
    findings.advise("Analysis", name, values, Measure::Stress, detail);
    let by_analysis = values[0] / values[1];
    if let Some(by_formula) = by_formula.filter(|&u| by_analysis > 1.05 * u) {
        let over = if by_analysis > 1.0 && by_formula <= 1.0 {
            " The pane passes the formula, but not that stress."
        } else {
            ""
        };
        findings.warn(&format!(
            "The empirical formula is on the unsafe side here: it gives a utilisation of {by_formula:.2}, and \
             \"{name}\" one of {by_analysis:.2}.{over}"
        ));
    }
}
