//! The Hong Kong Code of Practice for Structural Use of Glass, 2018.

mod bolts;
mod clips;
mod composite;
mod deflection;
mod framing;
mod holes;
mod judge;
mod loading;
pub(crate) mod member;
mod part_case;
mod parts;
mod safety;
mod sag;
mod sealant;
mod sharing;
mod strength;
pub(crate) mod tables;
mod whole_pane;

use super::standard::Standard;
use crate::model::{Conventions, Material};

pub(crate) const STANDARD: Standard = Standard {
    id: "hk-2018",
    title: "the Hong Kong Code of Practice for Structural Use of Glass 2018",
    wind_basis: "working: the code multiplies it by 1.4",
    conventions: Conventions {
        material: Material { density: 2.65e-9, ..Material::GLASS },
        least_thickness: |size, _| tables::least_thickness(size),
    },
    is_published: true,
    covers_shells: true,
    greatest_factor: |of| tables::ULTIMATE.iter().map(|factors| factors[of as usize]).fold(1.0, f64::max),
    ledger: include_str!("ledger.csv"),
    loads: "a load in the plane needs `use` to be \"fin\" or \"beam\", and a barrier load \"barrier\" or \"balustrade\"; \
            a member that is given only a `moment` takes no other load",
    keys: &[
        "height",
        "snow",
        "accessible",
        "span",
        "bending_test",
        "fin",
        "setting_blocks",
        "clamp",
        "sealant.bite",
        "sealant.thickness",
        "sealant.secondary_bite",
        "frame.span",
        "frame.deflection",
        "frame.cantilever",
        "frame.transom_span",
        "frame.transom_wind",
        "frame.transom_dead",
        "frame.edge_cover",
        "frame.edge_clearance",
        "frame.face_clearance",
    ],
    offers: |_| true,
    is_monotonic: |_| false,
    judge: judge::judge,
};
