"""The tables of a job, as typed dicts that editors complete. The manual's page on jobs describes each key."""

# Written by python/generate.py from the engine's schemas.

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Literal, TypeAlias, TypedDict

Quantity: TypeAlias = float | str
"""A number in the job's units, or text with its own, such as `"3/4 in"`."""


class Air(TypedDict, total=False):
    altitude: Quantity
    pressure: Quantity
    temperature: Quantity


class Analysis(TypedDict, total=False):
    duration: Quantity
    imperfection: Quantity
    """The depth of a flaw in the shape of each case's lowest buckling mode."""
    kind: Literal["nonlinear", "linear", "buckling", "modal"]
    modes: int
    path: bool
    temperature: Quantity
    tolerance: float


class Bend(TypedDict, total=False):
    apex: Sequence[Quantity]
    axis: Quantity
    """"x", "y", or an angle anticlockwise from x."""
    cold: bool
    """Whether the glass is flat, and is pressed on to its supports."""
    half_angle: Quantity
    radius: Quantity


class BendingTest(TypedDict, total=False):
    stiffnesses: Sequence[Quantity]
    thickness: Quantity


class Block(TypedDict, total=False):
    from_corner: Quantity
    length: Quantity


class Bow(TypedDict, total=False):
    along: Literal["x", "y", "both"]
    depth: Quantity
    ratio: float


class Breakage(TypedDict, total=False):
    duration: Quantity


class Case(TypedDict, total=False):
    broken: Sequence[int]
    deflection: Quantity
    duration: Quantity
    edge_stress: Quantity | GlassTable
    factors: Mapping[str, float]
    name: str
    shear_modulus: Quantity | Sequence[Quantity]
    stress: Quantity | GlassTable
    temperature: Quantity


class Circle(TypedDict, total=False):
    diameter: Quantity


class Clamp(TypedDict, total=False):
    bolt_spacing: Quantity
    bolted: bool
    thickness: Quantity


class Countersink(TypedDict, total=False):
    angle: Quantity
    depth: Quantity
    diameter: Quantity


class Curve(TypedDict, total=False):
    axis: Literal["x", "y"]
    radius: Quantity


class Design(TypedDict, total=False):
    accessible: bool
    bending_test: BendingTest
    bolt_load: Quantity
    clamp: Clamp
    crowd: bool
    deflection: Quantity
    edge_finish: Literal["clean-cut", "seamed", "polished"]
    edge_stress: Quantity | GlassTable
    fin: Fin
    fire_rating: Quantity
    frame: Frame
    glass_temperature: Quantity
    height: Quantity
    load_factor: float
    point_load: Quantity
    probability: float
    sealant: Sealant
    seismic: Seismic
    service_wind: Quantity
    setting_blocks: Block
    site: Site
    snow: Quantity
    snow_zone: float
    span: Quantity
    standard: str
    stress: Quantity | GlassTable
    top_rail: bool
    unsealed: bool
    use: Literal["facade", "balustrade", "roof", "canopy", "floor", "stair", "fin", "beam", "column", "barrier"]
    wind: Quantity | Sequence[Quantity]
    wind_speed: WindSpeed


class Dome(TypedDict, total=False):
    radius: Quantity | Sequence[Quantity]
    """One radius, or those of the sections along x and along y."""


class File(TypedDict, total=False):
    file: str
    layer: Quantity | Sequence[Quantity]
    part: int
    units: str


class Fin(TypedDict, total=False):
    fixed_on_plan: bool
    load: Literal[
        "uniform",
        "uniform-built-in",
        "central",
        "central-built-in",
        "quarter-points",
        "cantilever-tip",
        "cantilever-uniform",
    ]
    load_height: Quantity
    members: int
    moment: Quantity
    moment_ratio: float
    restraint_capacity: Quantity
    restraint_line: Quantity
    restraint_spacing: Quantity
    working_moment: Quantity


class Frame(TypedDict, total=False):
    cantilever: bool
    deflection: Quantity
    double_height: bool
    edge_clearance: Quantity
    edge_cover: Quantity
    face_clearance: Quantity
    span: Quantity
    transom_dead: Quantity
    transom_span: Quantity
    transom_wind: Quantity


GlassTable = TypedDict(
    "GlassTable", {"annealed": "Quantity", "heat-strengthened": "Quantity", "tempered": "Quantity"}, total=False
)


class Grid(TypedDict, total=False):
    x: Quantity | Sequence[Quantity]
    y: Quantity | Sequence[Quantity]


class Hole(TypedDict, total=False):
    at: Sequence[Quantity]
    diameter: Quantity
    polygon: Sequence[Sequence[Quantity]]


class InPlane(TypedDict, total=False):
    edges: Quantity | Sequence[Quantity]
    normal: Quantity | Sequence[Quantity]
    part: Sequence[Quantity]
    shear: Quantity | Sequence[Quantity]


class Layer(TypedDict, total=False):
    cavity: Quantity
    gas: Literal["air", "argon", "krypton"]
    glass: Literal["annealed", "heat-strengthened", "tempered"]
    interlayer: Literal["pvb", "ionoplast", "stiff-pvb"]
    nominal: Quantity
    sealed: Air
    shear_modulus: Quantity
    surface: Literal["clear", "fritted", "patterned", "sandblasted", "etched", "wired"]
    table: ModulusTable
    thickness: Quantity


LineLoad = TypedDict(
    "LineLoad",
    {
        "edge": "Quantity | Sequence[Quantity]",
        "force": "Quantity",
        "from": "Sequence[Quantity]",
        "part": "Sequence[Quantity]",
        "to": "Sequence[Quantity]",
    },
    total=False,
)


class Liner(TypedDict, total=False):
    material: Literal["epdm", "silicone", "pom", "aluminium"]
    modulus: Quantity
    thickness: Quantity


class Load(TypedDict, total=False):
    climate: Air
    duration: Quantity
    face: Literal["outer", "inner"]
    in_plane: InPlane
    line: LineLoad
    movement: Movement
    name: str
    patch: Patch
    pressure: Quantity
    self_weight: bool
    thermal: Thermal
    type: Literal["dead", "imposed", "water", "wind", "temperature", "snow", "barrier"]
    varying: Varying
    vertical: bool
    """On a bent pane, whether it acts straight down rather than along the normal."""


class Material(TypedDict, total=False):
    density: Quantity
    poisson: float
    thermal_expansion: float
    youngs_modulus: Quantity


class ModulusTable(TypedDict, total=False):
    durations: Sequence[Quantity]
    shear_moduli: Sequence[Sequence[Quantity]]
    temperatures: Sequence[Quantity]
    youngs_moduli: Sequence[Sequence[Quantity]]


class Movement(TypedDict, total=False):
    by: Quantity
    corner: Sequence[Quantity]
    support: str


class Pane(TypedDict, total=False):
    bend: Bend
    bow: Bow
    circle: Circle
    curve: Curve
    dome: Dome
    dxf: str | File
    holes: Sequence[Hole]
    mesh: str | File
    polygon: Sequence[Sequence[Quantity]]
    rectangle: Rectangle
    tilt: Quantity
    trapezoid: Trapezoid


class Patch(TypedDict, total=False):
    at: Sequence[Quantity]
    diameter: Quantity
    force: Quantity
    size: Sequence[Quantity]


class Probe(TypedDict, total=False):
    at: Sequence[Quantity]
    name: str


class Rectangle(TypedDict, total=False):
    chord: Quantity
    """Of a bent pane, in place of the side that runs round the bend."""
    height: Quantity
    width: Quantity


class Sealant(TypedDict, total=False):
    bite: Quantity
    dead_stress: Quantity
    secondary_bite: Quantity
    stress: Quantity
    thickness: Quantity
    transoms_carry_glass: bool


class Seismic(TypedDict, total=False):
    body_capacity: Quantity
    building_height: Quantity
    displacements: Sequence[Quantity]
    fastener_capacity: Quantity
    flexible: bool
    levels: Sequence[Quantity]
    movement_capacity: Quantity
    reduction: float
    two_structures: bool
    zone: Literal["iv", "v", "vi", "vii"]


class Site(TypedDict, total=False):
    land: Literal["flat", "other"]
    region: str
    special: bool
    """Channelling topography, a dominant opening, a lee zone, or a building essential to life."""
    terrain: int


Support = TypedDict(
    "Support",
    {
        "angle": "Quantity",
        "at": "Sequence[Quantity] | Sequence[Sequence[Quantity]]",
        "bedding": "Quantity | Liner",
        "bending_stiffness": "Quantity",
        "bush": "Quantity | Liner",
        "countersunk": "bool | Countersink",
        "depth": "Quantity",
        "disc": "Quantity",
        "edges": "Quantity | Sequence[Quantity]",
        "face": 'Literal["outer", "inner"]',
        "from": "Sequence[Quantity]",
        "grid": "Grid",
        "head": 'Literal["rigid", "ball"]',
        "hole": "Quantity",
        "in_plane": 'Literal["free", "held", "x", "y", "across"]',
        "kind": 'Literal["simple", "clamped", "elastic", "beam", "clip", "line", "fixing", "pad", "block", "bolt", "patch", "clamp"]',
        "length": "Quantity",
        "lift_off": "bool",
        "name": "str",
        "part": "Sequence[Quantity]",
        "size": "Sequence[Quantity]",
        "spring": "Quantity",
        "stand_off": "Quantity",
        "stiffness": "Quantity",
        "to": "Sequence[Quantity]",
    },
    total=False,
)


class Thermal(TypedDict, total=False):
    border: Quantity
    difference: Quantity


class Trapezoid(TypedDict, total=False):
    bottom: Quantity
    height: Quantity
    offset: Quantity
    top: Quantity


Varying = TypedDict(
    "Varying", {"from": "Sequence[Quantity]", "pressure": "Sequence[Quantity]", "to": "Sequence[Quantity]"}, total=False
)


class WindSpeed(TypedDict, total=False):
    basic: Quantity
    cp: float
    k1: float
    k2: float
    k3: float
