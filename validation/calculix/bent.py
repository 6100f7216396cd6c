"""Computes the answers of validation/jobs/bent-*.toml with CalculiX solids, on two meshes each.

Usage: python3 validation/calculix/bent.py [NAME ...]

Each pane is meshed flat and then wrapped on to its surface. A simple edge holds the mean movement through the
thickness, along the normal of the unloaded glass. Holding the whole edge face would resist a large rotation.
"""

import cmath
import math
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from bedded import OUTER, Model, Solution, Terms, Vector, cross, in_plane, principal, run_deck
from deck import with_middles
from drilled import Spider
from panes import SIDES, Case

Answers = dict[str, float]


def dot(a: Sequence[float], b: Sequence[float]) -> float:
    return sum(x * y for x, y in zip(a, b, strict=True))


def step(start: Sequence[float], by: float, along: Sequence[float]) -> Vector:
    x, y, z = (a + by * b for a, b in zip(start, along, strict=True))
    return x, y, z


def unit(vector: Sequence[float]) -> Vector:
    return step((0, 0, 0), 1 / math.hypot(*vector), vector)


def divided(marks: Sequence[float], parts: int) -> list[float]:
    return [marks[0], *(a + (b - a) * (i + 1) / parts for a, b in pairwise(marks) for i in range(parts))]


def on_face(stresses: Sequence[Sequence[float]], normal: Vector) -> float:
    """Return the largest principal value of the mean of `stresses`, in the plane that has this normal."""
    xx, yy, zz, xy, xz, yz = (sum(values) / len(stresses) for values in zip(*stresses, strict=True))
    first = unit(cross((0, 1, 0), normal))
    second = cross(normal, first)

    def part(a: Vector, b: Vector) -> float:
        return dot(a, [dot(row, b) for row in ((xx, xy, xz), (xy, yy, yz), (xz, yz, zz))])

    return in_plane([part(first, first), part(second, second), 0, part(first, second), 0, 0])


@dataclass
class Cylinder:
    """Straight along y. A place on it is a point of the flat glass, and it touches z = 0 along x = 0."""

    radius: float

    def normal(self, x: float, y: float) -> Vector:
        return math.sin(x / self.radius), 0, math.cos(x / self.radius)

    def point(self, x: float, y: float, height: float) -> Vector:
        return step((0, y, -self.radius), self.radius + height, self.normal(x, y))


@dataclass
class Cone:
    """About y, with its apex at the origin. A place on it is a flat angle in degrees and a distance from the apex."""

    half_angle: float

    def normal(self, x: float, y: float) -> Vector:
        half = math.radians(self.half_angle)
        turn = cmath.rect(math.cos(half), math.radians(x) / math.sin(half))
        return turn.imag, -math.sin(half), turn.real

    def point(self, x: float, y: float, height: float) -> Vector:
        half = math.radians(self.half_angle)
        return step((0, y / math.cos(half), 0), y * math.tan(half) + height, self.normal(x, y))


@dataclass
class Mesh:
    """A model, with each node's share of the thickness for each place at which nodes stand above each other."""

    model: Model
    stacks: dict[tuple[float, float], dict[int, float]]
    moved: list[tuple[int, float]] = field(default_factory=list)  # Spare nodes, and how far they go along x.

    def mean(self, place: tuple[float, float], along: Sequence[float]) -> Terms:
        """Return the mean movement through the thickness. The first term is fit to be eliminated."""
        dofs = sorted((i for i in range(3) if abs(along[i]) > 1e-9), reverse=True)
        return [(node, i + 1, share * along[i]) for i in dofs for node, share in self.stacks[place].items()]

    def deck(self, procedure: Iterable[str]) -> Iterator[str]:
        model = self.model
        yield "*NODE,NSET=ALL"
        yield from (f"{node},{x:.12e},{y:.12e},{z:.12e}" for node, (x, y, z) in model.points.items())
        yield from (f"{node},0,0,0" for node, _ in self.moved)
        yield from model.layers()
        yield "*EQUATION"
        for terms in model.equations:
            yield from [str(len(terms)), *(f"{node},{dof},{factor:.12e}" for node, dof, factor in terms)]
        yield from ["*BOUNDARY", *(f"{node},{dof},{dof}" for node, dof in model.held), *procedure]
        yield from ["*BOUNDARY", *(f"{node},1,1,{by:.12e}" for node, by in self.moved)] if self.moved else []
        yield from ["*DLOAD", *model.loads] if model.loads else []

    def run(self, procedure: Iterable[str], output: Iterable[str] = ()) -> str:
        return run_deck([*self.deck(procedure), *output, "*END STEP\n"])

    def solve(self, increments: int) -> Solution:
        """Solve with large movements and a pressure that follows the face."""
        static = ["*STEP,NLGEOM", "*CONTROLS,PARAMETERS=FIELD", "1e-3,1e-4", "*STATIC", f"{1 / increments},1"]
        plies = (f"*EL PRINT,ELSET=L{layer},FREQUENCY=999\nS" for layer in range(0, len(self.model.moduli), 2))
        return Solution(self.model, self.run(static, ["*NODE PRINT,NSET=ALL,FREQUENCY=999", "U", *plies]))

    def buckling_factor(self) -> float:
        rows = map(str.split, self.run(["*STEP", "*BUCKLE", "4,1e-5"]).splitlines())
        return min(float(row[1]) for row in rows if len(row) == 2 and row[0].isdigit() and float(row[1]) > 0)


@dataclass(kw_only=True)
class Framed(Case):
    """A pane on simple edges, symmetric about x = 0, and about y = 0 if `ys` starts there.

    A mesh divides each step of `xs` and `ys` into equal parts. Probes stand on these marks.
    """

    surface: Cylinder | Cone
    xs: Sequence[float]
    ys: Sequence[float]
    probes: Sequence[tuple[float, float]]
    parts: tuple[int, int] = 2, 3
    increments: int = 1
    held: bool = False
    arch: bool = False  # The curved edges are free.
    buckles: bool = False  # Also find the buckling factor, of a pane that is held.

    def unloaded(self, x: float, y: float, height: float) -> Vector:
        return self.surface.point(x, y, height)

    def support(self, mesh: Mesh, place: tuple[float, float]) -> None:
        if self.held:
            axes = [(1, 0, 0), (0, 1, 0), (0, 0, 1)]
            means = (mesh.mean(place, axis) for axis in axes)
            mesh.model.equations += [terms for terms in means if terms[0][:2] not in mesh.model.held]
        else:
            mesh.model.equations.append(mesh.mean(place, self.surface.normal(*place)))

    def mesh(self, parts: int, both_halves: bool = False) -> Mesh:
        model, faces = self.blank(), self.faces()[::-1]
        xs, ys = divided(self.xs, parts), divided(self.ys, parts)
        xs = [-x for x in xs[:0:-1]] + xs if both_halves else xs
        # One brick through each ply does for buckling. Stresses get two.
        plies = (divided(pair, 1 if i % 2 or both_halves else 2) for i, pair in enumerate(pairwise(faces)))
        zs = [0, *(z for ply in plies for z in ply[1:])]
        for (_, _, k), brick in self.grid(model, xs, ys, zs).items():
            if self.pressure and k == len(zs) - 2:
                model.press(brick, OUTER, self.pressure / 1000)
        shares = [(b - a) / 2 / zs[-1] for a, b in zip([0, *zs[:-1]], [*zs[1:], zs[-1]], strict=True)]
        columns = ((x, y) for x in with_middles(xs) for y in with_middles(ys) if x in xs or y in ys)
        stacks = {p: {self.node(model, p, z): share for z, share in zip(zs, shares, strict=True)} for p in columns}
        mesh = Mesh(model, stacks)
        model.mirror(1, 0)
        if not both_halves:
            model.mirror(0, 0)
        model.points = {node: self.unloaded(x, y, z - zs[-1] / 2) for node, (x, y, z) in model.points.items()}
        for x, y in stacks:
            if math.isclose(abs(x), xs[-1]) or (not self.arch and y != 0 and y in (ys[0], ys[-1])):
                self.support(mesh, (x, y))
        return mesh

    def node(self, model: Model, place: tuple[float, float], z: float) -> int:
        return model.numbers[round(place[0], 6), round(place[1], 6), round(z, 6)]

    def ends(self, solution: Solution, place: tuple[float, float], ply: int) -> list[tuple[int, Vector]]:
        """Return the nodes on the two faces of a ply, and where the load has taken them."""
        nodes = (self.node(solution.model, place, z) for z in self.faces()[2 * ply : 2 * ply + 2])
        return [(node, step(solution.model.points[node], 1, solution.movements[node])) for node in nodes]

    def deflection(self, solution: Solution, place: tuple[float, float], ply: int) -> float:
        faces = self.faces()
        start = self.surface.point(*place, (faces[2 * ply] + faces[2 * ply + 1] - faces[0]) / 2)
        moves = (step(end, -1, start) for _, end in self.ends(solution, place, ply))
        return -sum(dot(move, self.surface.normal(*place)) for move in moves) / 2

    def stresses(self, solution: Solution, place: tuple[float, float], ply: int) -> Answers:
        """Return the stress on each face of a ply, or nothing at a mid-side node."""
        ends = self.ends(solution, place, ply)
        normal = unit(step(ends[0][1], -1, ends[1][1]))
        known = ((side, solution.stresses.get(node)) for side, (node, _) in zip(SIDES, ends, strict=True))
        return {side: on_face(values, normal) for side, values in known if values}

    def compute(self, parts: int) -> Answers:
        mesh, plies = self.mesh(parts), range(len(self.layers) // 2 + 1)
        solution = mesh.solve(self.increments)
        everywhere = [(place, ply) for place in mesh.stacks for ply in plies]
        answers = {
            "bricks": len(mesh.model.bricks),
            "deflection.max": max(abs(self.deflection(solution, *spot)) for spot in everywhere),
            "stress.max": max(value for spot in everywhere for value in self.stresses(solution, *spot).values()),
        }
        for i, place in enumerate(self.probes):
            for ply in plies:
                values = {"deflection": self.deflection(solution, place, ply), **self.stresses(solution, place, ply)}
                answers |= {f"probes.{i}.plies.{ply}.{key}": value for key, value in values.items()}
        if self.buckles:
            answers["buckling_factors.0"] = self.mesh(parts, both_halves=True).buckling_factor()
        return answers

    def on_two_meshes(self) -> list[Answers]:
        return [self.compute(parts) for parts in self.parts]


class ColdBent(Framed):
    """A flat pane whose edges are pressed on to the surface.

    Each point of an edge is brought into the plane that touches the surface at its own place, and slides in that.
    A slide of 1 mm would take it 0.0001 mm off a radius of 5 m.
    """

    def unloaded(self, x: float, y: float, height: float) -> Vector:
        return x, y, height

    def support(self, mesh: Mesh, place: tuple[float, float]) -> None:
        normal, spare = self.surface.normal(*place), len(mesh.model.points) + len(mesh.moved) + 1
        mesh.moved.append((spare, dot(normal, step(self.surface.point(*place, 0), -1, self.unloaded(*place, 0)))))
        mesh.model.equations.append([*mesh.mean(place, normal), (spare, 1, -1)])


@dataclass(kw_only=True)
class Fixed(Spider):
    """A quarter of a cylinder on four rigid heads, in a linear analysis. The normal at the hole is z.

    The discs conform to the faces. The head does not tilt, and goes along x with the middle of the bore.
    """

    surface: Cylinder
    stand_off: float = 0

    def restrain(self, model: Model) -> None:
        middle, (nx, _, nz) = self.layers[0] / 2, self.surface.normal(self.ahead, 0)
        model.mirror(1, self.aside)
        crown = (node for node, (x, _, _) in model.points.items() if abs(x - self.ahead) < 1e-6)
        model.equations += [[(node, 1, nz), (node, 3, -nx)] for node in crown]
        ring = [node for node, (x, y, z) in model.points.items() if self.in_bore(x, y) and abs(z - middle) < 1e-6]
        model.equations.append([*((node, 1, 1 / len(ring)) for node in ring), (len(model.points) + 1, 1, -1)])
        model.points = {node: self.surface.point(x, y, z - middle) for node, (x, y, z) in model.points.items()}

    def in_bore(self, x: float, y: float) -> bool:
        return math.hypot(x, y) < self.hole / 2 + 1e-5

    def model(self, fine: float) -> Model:
        model = super().model(fine)
        for spring in model.springs:
            spring.squeeze.append((len(model.points) + 1, 1, -sum(f for _, dof, f in spring.squeeze if dof == 1)))
        return model

    def on_two_meshes(self) -> list[Answers]:
        """Solve a rough mesh first, because each takes its contact from the one before."""
        models = [self.model(fine) for fine in (0.5, 1, 1.5)]
        models[0].solve()
        meshes = []
        for coarser, model in pairwise(models):
            model.start_from(coarser)
            meshes.append(self.answers(model.solve()))
        return meshes

    def answers(self, solution: Solution) -> Answers:
        model = solution.model
        peaks: dict[str, list[float]] = {}
        for (x, y, z), node in model.numbers.items():
            normal, stresses = self.surface.normal(x, y), solution.stresses.get(node)
            peaks.setdefault("deflection.max", []).append(abs(dot(solution.movements[node], normal)))
            for side, face in zip(SIDES, self.faces(), strict=True):
                if stresses and abs(z - face) < 1e-6:
                    peaks.setdefault(f"plies.0.{side}.max", []).append(on_face(stresses, normal))
            if stresses and self.in_bore(x, y):
                mean = [sum(values) / len(stresses) for values in zip(*stresses, strict=True)]
                peaks.setdefault("fixings.0.bores.0", []).append(principal(mean))
        return {"bricks": len(model.bricks), **{key: max(values) for key, values in peaks.items()}}


def tower(pressure: float) -> Framed:
    return Framed(
        layers=[11.91],
        pressure=pressure,
        surface=Cone(20),
        xs=[0, 1.5, 3, 4.5, 6, 7.25, 8.25, 9.25, 10, 10.25],
        ys=[7000, 7040, 7130, 7250, 7450, 7800, 8200, 8600, 8950, 9150, 9270, 9360, 9400],
        probes=[(0, 8200), (0, 9150), (7.25, 8200)],
        parts=(3, 4),
        held=True,
        buckles=pressure > 0,
    )


CASES: dict[str, Framed | Fixed] = {
    "laminate": Framed(
        layers=[5.56, 1.52, 9.02],
        shear=2,
        pressure=20,
        surface=Cylinder(2000),
        xs=[0, 225, 450, 650, 800, 870, 900],
        ys=[0, 275, 550, 800, 970, 1065, 1100],
        probes=[(0, 0), (650, 0), (450, 800)],
        parts=(3, 5),
    ),
    "cone": tower(8),
    "cone-suction": tower(-8),
    "arch": Framed(
        layers=[5.56],
        pressure=0.2,
        surface=Cylinder(1200),
        xs=[0, 125, 250, 375, 500, 625, 750, 875, 970, 1000],
        ys=[0, 100, 200, 270, 300],
        probes=[(0, 0), (500, 200)],
        increments=4,
        arch=True,
    ),
    "cold": ColdBent(
        layers=[5.56],
        pressure=0,
        surface=Cylinder(9000),
        xs=[0, 150, 300, 450, 550, 650, 720, 750],
        ys=[0, 125, 250, 375, 465, 500],
        probes=[(0, 0), (550, 250), (0, 465)],
        parts=(3, 5),
        increments=4,
    ),
    "fixed": Fixed(
        layers=[11.91],
        pressure=2,
        surface=Cylinder(1500),
        hole=36,
        disc=70,
        bedding=20,
        ahead=680,
        behind=120,
        aside=580,
    ),
}

if __name__ == "__main__":
    for name in sys.argv[1:] or CASES:
        meshes = CASES[name].on_two_meshes()
        for key in meshes[0]:
            print(f"{name:13}{key:30}", *(f"{answers[key]:10.5g}" for answers in meshes), flush=True)
