//! The job as a whole, its cases, probes and analysis.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::design::{BreakageSpec, DesignSpec};
use super::either::{ByGlass, Values, is_default};
use super::layers::{LayerSpec, MaterialSpec};
use super::loads::LoadSpec;
use super::pane::PaneSpec;
use super::quantity::{Pair, Quantity};
use super::supports::SupportSpec;
use crate::spelling::same_name;
use crate::units::Units;

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a job")]
pub(crate) struct JobSpec {
    #[serde(rename = "$schema")]
    pub schema: Option<String>,
    /// The version of the job format: 1.
    pub format: Option<u32>,
    pub title: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub units: Units,
    pub pane: PaneSpec,
    #[serde(default, skip_serializing_if = "is_default")]
    pub material: MaterialSpec,
    pub layers: Vec<LayerSpec>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub supports: Vec<SupportSpec>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub loads: Vec<LoadSpec>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cases: Vec<CaseSpec>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub probes: Vec<ProbeSpec>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub analysis: AnalysisSpec,
    pub breakage: Option<BreakageSpec>,
    pub design: Option<DesignSpec>,
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a [[cases]] table")]
pub(crate) struct CaseSpec {
    pub name: String,
    pub factors: BTreeMap<String, f64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub broken: Vec<usize>,
    pub temperature: Option<Quantity>,
    pub duration: Option<Quantity>,
    pub shear_modulus: Option<Values>,
    pub stress: Option<ByGlass>,
    pub edge_stress: Option<ByGlass>,
    pub deflection: Option<Quantity>,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a [[probes]] table")]
pub(crate) struct ProbeSpec {
    pub name: Option<String>,
    pub at: Pair,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum AnalysisKind {
    #[default]
    Nonlinear,
    Linear,
    Buckling,
    Modal,
}

impl AnalysisKind {
    /// Whether it finds a state of equilibrium, and no modes.
    pub fn is_static(self) -> bool {
        matches!(self, Self::Linear | Self::Nonlinear)
    }

    /// Whether its state of equilibrium has large deflections.
    pub fn is_nonlinear(self) -> bool {
        matches!(self, Self::Nonlinear | Self::Modal)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "an [analysis] table")]
pub(crate) struct AnalysisSpec {
    #[serde(default, skip_serializing_if = "is_default")]
    pub kind: AnalysisKind,
    pub tolerance: Option<f64>,
    pub modes: Option<usize>,
    pub path: Option<bool>,
    /// The depth of a flaw in the shape of each case's lowest buckling mode.
    pub imperfection: Option<Quantity>,
    pub temperature: Option<Quantity>,
    pub duration: Option<Quantity>,
}

impl JobSpec {
    /// The name of the standard, as it was given.
    pub fn standard(&self) -> Option<&str> {
        self.design.as_ref()?.standard.as_deref()
    }

    /// The job with a space for each control character in its names, so that none can forge a line of a result.
    pub fn with_printable_names(mut self) -> Self {
        let printable = |name: &str| name.replace(char::is_control, " ");
        let loads = self.loads.iter_mut().map(|load| &mut load.name);
        let supports = self.supports.iter_mut().map(|support| &mut support.name);
        let probes = self.probes.iter_mut().map(|probe| &mut probe.name);
        for name in loads.chain(supports).chain(probes).chain([&mut self.title]).flatten() {
            *name = printable(name);
        }
        for case in &mut self.cases {
            case.name = printable(&case.name);
            case.factors = case.factors.iter().map(|(load, &factor)| (printable(load), factor)).collect();
        }
        self
    }

    /// The job as TOML.
    pub fn to_toml(&self) -> String {
        // Only a count beyond 2⁶³ has no form in TOML.
        toml_edit::ser::to_string(self).unwrap_or_else(|error| format!("The job cannot be written: {error}"))
    }
}

impl CaseSpec {
    pub fn factor(&self, load: &str) -> Option<f64> {
        self.factors.iter().find(|(name, _)| same_name(name, load)).map(|(_, factor)| *factor)
    }
}
