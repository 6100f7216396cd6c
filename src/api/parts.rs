//! The parts that a job is built from. They cover the common keys of docs/job.md, and [`Job::with`](crate::Job::with)
//! sets any other.
//!
//! Bare numbers are in the job's units, which are mm, kPa, MPa and N unless it says otherwise. Nothing is checked until
//! the job is used.

use std::sync::Arc;

use crate::spec::{
    self, AirSpec, Bedding, BendSpec, CircleSpec, FileRef, FileSpec, Glass, HoleSpec, LayerSpec, LineLoadSpec,
    LoadSpec, LoadType, PaneSpec, PatchSpec, Places, Polymer, RectangleSpec, SupportKind, SupportSpec, TrapezoidSpec,
    Values,
};

/// A number in the job's units, or text with its own unit such as `"3/4 in"`.
#[derive(Clone, Debug)]
pub struct Quantity(spec::Quantity);

impl From<f64> for Quantity {
    fn from(number: f64) -> Self {
        Self(spec::Quantity::Number(number))
    }
}

impl From<i32> for Quantity {
    fn from(number: i32) -> Self {
        f64::from(number).into()
    }
}

impl From<&str> for Quantity {
    fn from(text: &str) -> Self {
        Self(spec::Quantity::Text(text.into()))
    }
}

pub(super) fn quantity(value: impl Into<Quantity>) -> spec::Quantity {
    value.into().0
}

pub(super) fn list(values: impl IntoIterator<Item = impl Into<Quantity>>) -> Vec<spec::Quantity> {
    values.into_iter().map(quantity).collect()
}

/// The outline of a pane, with its holes and tilt.
#[derive(Clone, Debug)]
pub struct Pane {
    pub(super) spec: PaneSpec,
    pub(super) drawing: Option<Arc<[u8]>>,
}

impl Pane {
    fn of(spec: PaneSpec) -> Self {
        Self { spec, drawing: None }
    }

    /// With its bottom left corner at the origin.
    pub fn rectangle(width: impl Into<Quantity>, height: impl Into<Quantity>) -> Self {
        let rectangle = Some(RectangleSpec::new(quantity(width), quantity(height)));
        Self::of(PaneSpec { rectangle, ..PaneSpec::default() })
    }

    /// Symmetric, with its bottom left corner at the origin.
    pub fn trapezoid(bottom: impl Into<Quantity>, top: impl Into<Quantity>, height: impl Into<Quantity>) -> Self {
        let trapezoid =
            TrapezoidSpec { bottom: quantity(bottom), top: quantity(top), height: quantity(height), offset: None };
        Self::of(PaneSpec { trapezoid: Some(trapezoid), ..PaneSpec::default() })
    }

    /// With its centre at the origin.
    pub fn circle(diameter: impl Into<Quantity>) -> Self {
        Self::of(PaneSpec { circle: Some(CircleSpec { diameter: quantity(diameter) }), ..PaneSpec::default() })
    }

    /// Straight edges between points, in order around the pane.
    pub fn polygon(points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self::of(PaneSpec { polygon: Some(points.into_iter().map(list).collect()), ..PaneSpec::default() })
    }

    /// The bytes of a DXF drawing, with its units if it states none, as in `Some("mm")`.
    pub fn dxf(bytes: &[u8], units: Option<&str>) -> Self {
        let file = FileSpec { file: "drawing.dxf".into(), units: units.map(String::from), ..FileSpec::default() };
        Self { spec: PaneSpec { dxf: Some(FileRef(file)), ..PaneSpec::default() }, drawing: Some(bytes.into()) }
    }

    /// Adds a round hole.
    #[must_use]
    pub fn with_hole(mut self, at: [f64; 2], diameter: impl Into<Quantity>) -> Self {
        self.spec.holes.push(HoleSpec { at: Some(list(at)), diameter: Some(quantity(diameter)), polygon: None });
        self
    }

    /// Bends it to a cylinder, which is convex to the outside if the radius is positive. The axis is `"x"`, `"y"` or an
    /// angle from x. The outline and all places are then those of the flat glass.
    #[must_use]
    pub fn with_bend(mut self, radius: impl Into<Quantity>, axis: impl Into<Quantity>) -> Self {
        self.spec.bend =
            Some(BendSpec { radius: Some(quantity(radius)), axis: Some(quantity(axis)), ..BendSpec::default() });
        self
    }

    /// Degrees of the outer face from looking straight up: 0 is a roof, and 90 a wall.
    #[must_use]
    pub fn with_tilt(mut self, tilt: impl Into<Quantity>) -> Self {
        self.spec.tilt = Some(quantity(tilt));
        self
    }
}

/// A ply of glass, an interlayer or a cavity.
#[derive(Clone, Debug)]
pub struct Layer(pub(super) LayerSpec);

impl Layer {
    /// A ply of this very thickness.
    pub fn glass(glass: Glass, thickness: impl Into<Quantity>) -> Self {
        Self(LayerSpec { glass: Some(glass), thickness: Some(quantity(thickness)), ..LayerSpec::default() })
    }

    /// A ply of a designation, which takes the standard's least thickness for it.
    pub fn nominal(glass: Glass, nominal: impl Into<Quantity>) -> Self {
        Self(LayerSpec { glass: Some(glass), nominal: Some(quantity(nominal)), ..LayerSpec::default() })
    }

    /// Its modulus follows from the temperature and the load's duration, unless it is given.
    pub fn interlayer(polymer: Polymer, thickness: impl Into<Quantity>) -> Self {
        Self(LayerSpec { interlayer: Some(polymer), thickness: Some(quantity(thickness)), ..LayerSpec::default() })
    }

    /// The sealed gap of an insulating unit.
    pub fn cavity(gap: impl Into<Quantity>) -> Self {
        Self(LayerSpec { cavity: Some(quantity(gap)), ..LayerSpec::default() })
    }

    /// For an interlayer.
    #[must_use]
    pub fn with_shear_modulus(self, modulus: impl Into<Quantity>) -> Self {
        Self(LayerSpec { shear_modulus: Some(quantity(modulus)), ..self.0 })
    }
}

/// What holds the pane. Edges are given by number, or by a name such as `"all"` or `"bottom"`.
#[derive(Clone, Debug)]
pub struct Support(pub(super) SupportSpec);

impl Support {
    fn on_edges(kind: SupportKind, edges: impl IntoIterator<Item = impl Into<Quantity>>) -> SupportSpec {
        SupportSpec { edges: Some(Values(list(edges))), ..SupportSpec::of(kind) }
    }

    /// Edges that cannot deflect, and are free to turn.
    pub fn simple(edges: impl IntoIterator<Item = impl Into<Quantity>>) -> Self {
        Self(Self::on_edges(SupportKind::Simple, edges))
    }

    /// Edges that can neither deflect nor turn.
    pub fn clamped(edges: impl IntoIterator<Item = impl Into<Quantity>>) -> Self {
        Self(Self::on_edges(SupportKind::Clamped, edges))
    }

    /// Edges on a gasket, with a stiffness in N/mm for each mm of edge.
    pub fn elastic(edges: impl IntoIterator<Item = impl Into<Quantity>>, stiffness: impl Into<Quantity>) -> Self {
        Self(SupportSpec { stiffness: Some(quantity(stiffness)), ..Self::on_edges(SupportKind::Elastic, edges) })
    }

    /// A bolt that drills its own hole. Its disc beds on a pad, whose modulus over thickness is `bedding`.
    pub fn fixing(
        at: [f64; 2],
        hole: impl Into<Quantity>,
        disc: impl Into<Quantity>,
        bedding: impl Into<Quantity>,
    ) -> Self {
        let ([hole, disc], bedding) =
            ([quantity(hole), quantity(disc)].map(Some), Some(Bedding::Given(quantity(bedding))));
        Self(SupportSpec {
            at: Some(Places::One(list(at))),
            hole,
            disc,
            bedding,
            ..SupportSpec::of(SupportKind::Fixing)
        })
    }
}

/// A named load. A positive one pushes on the outer face.
#[derive(Clone, Debug)]
pub struct Load(pub(super) LoadSpec);

impl Load {
    fn named(name: &str) -> LoadSpec {
        LoadSpec { name: Some(name.into()), ..LoadSpec::default() }
    }

    /// Uniform over the pane.
    pub fn pressure(name: &str, pressure: impl Into<Quantity>) -> Self {
        Self(LoadSpec { pressure: Some(quantity(pressure)), ..Self::named(name) })
    }

    /// A force across the pane for each unit of length of an edge.
    pub fn line(name: &str, edge: impl Into<Quantity>, force: impl Into<Quantity>) -> Self {
        let line =
            LineLoadSpec { edge: Some(Values(list([edge]))), part: None, from: None, to: None, force: quantity(force) };
        Self(LoadSpec { line: Some(line), ..Self::named(name) })
    }

    /// A force that is spread over a rectangle of this `size` around `at`.
    pub fn patch(name: &str, at: [f64; 2], size: [f64; 2], force: impl Into<Quantity>) -> Self {
        let patch = PatchSpec { at: list(at), size: Some(list(size)), diameter: None, force: quantity(force) };
        Self(LoadSpec { patch: Some(patch), ..Self::named(name) })
    }

    /// The temperature of a unit's gas, and the pressure of the air around it.
    pub fn climate(name: &str, temperature: impl Into<Quantity>, pressure: impl Into<Quantity>) -> Self {
        let air =
            AirSpec { temperature: Some(quantity(temperature)), pressure: Some(quantity(pressure)), altitude: None };
        Self(LoadSpec { climate: Some(air), ..Self::named(name) })
    }

    /// The weight of the make-up.
    pub fn self_weight(name: &str) -> Self {
        Self(LoadSpec { self_weight: Some(true), ..Self::named(name) })
    }

    /// Says how a standard is to treat it.
    #[must_use]
    pub fn with_type(self, load_type: LoadType) -> Self {
        Self(LoadSpec { load_type: Some(load_type), ..self.0 })
    }

    /// How long it lasts, in seconds unless a unit is given.
    #[must_use]
    pub fn with_duration(self, duration: impl Into<Quantity>) -> Self {
        Self(LoadSpec { duration: Some(quantity(duration)), ..self.0 })
    }
}
