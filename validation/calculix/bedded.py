"""Linear CalculiX solids of twenty-node bricks that rest on Winkler beds which only press.

A bed is a spring at each of the nine Gauss points of a face, tied to the face by an equation. Springs that pull are
taken out and the deck is run again, until the set of those that press has settled.
"""

import math
import subprocess
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path

from deck import RING

Vector = tuple[float, float, float]
Terms = list[tuple[int, int, float]]  # Node, degree of freedom and factor.
# The natural coordinates of a brick's nodes, in CalculiX's order.
BRICK = [
    (a - 1, b - 1, c)
    for ring, c in ((RING[:4], -1), (RING[:4], 1), (RING[4:], -1), (RING[4:], 1), (RING[:4], 0))
    for a, b in ring
]
GAUSS = [(-math.sqrt(0.6), 5 / 9), (0.0, 8 / 9), (math.sqrt(0.6), 5 / 9)]
# A face is the natural axis that is normal to it, and the side. The values are CalculiX's labels.
BORE, FAR, INNER, OUTER = (0, -1), (0, 1), (2, -1), (2, 1)
LABELS = {FAR: "P4", OUTER: "P2"}


def cross(a: Sequence[float], b: Sequence[float]) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def run_deck(cards: Iterable[str]) -> str:
    """Run CalculiX, and return what it prints to its .dat file."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "job.inp").write_text("\n".join(cards))
        subprocess.run(["ccx", "job"], cwd=folder, check=True, capture_output=True)
        return Path(folder, "job.dat").read_text()


def shape(node: Sequence[int], at: Sequence[float]) -> float:
    """Return the shape function of a brick's node."""
    value = math.prod((1 + n * x) / 2 if n else 1 - x * x for n, x in zip(node, at, strict=True))
    return value * (sum(n * x for n, x in zip(node, at, strict=True)) - 2) if all(node) else value


@dataclass
class Brick:
    number: int
    nodes: list[int]
    layer: int


@dataclass
class Spring:
    at: Vector
    squeeze: Terms  # How far the bed is pressed in, times the root of the spring's stiffness.
    root: float
    pressing: bool = True


@dataclass
class Model:
    """A deck in the making. `moduli` holds Young's modulus and Poisson's ratio of each layer; even layers are glass."""

    moduli: list[tuple[float, float]]
    points: dict[int, Vector] = field(default_factory=dict)
    numbers: dict[tuple[float, ...], int] = field(default_factory=dict)
    bricks: list[Brick] = field(default_factory=list)
    springs: list[Spring] = field(default_factory=list)
    held: list[tuple[int, int]] = field(default_factory=list)
    equations: list[Terms] = field(default_factory=list)
    loads: list[str] = field(default_factory=list)
    # A head that tilts does so about this point. Its two rotations are the movements of a spare node.
    pivot: Vector | None = None

    def brick(self, points: Sequence[Vector], layer: int) -> Brick:
        nodes = [self.numbers.setdefault(tuple(round(x, 6) for x in p), len(self.numbers) + 1) for p in points]
        self.points.update(zip(nodes, points, strict=True))
        self.bricks.append(Brick(len(self.bricks) + 1, nodes, layer))
        return self.bricks[-1]

    def press(self, brick: Brick, face: tuple[int, int], pressure: float) -> None:
        self.loads.append(f"{brick.number},{LABELS[face]},{pressure:.9e}")

    def mirror(self, axis: int, at: float) -> None:
        self.held += [(node, axis + 1) for node, p in self.points.items() if abs(p[axis] - at) < 1e-6]

    def bed(self, brick: Brick, face: tuple[int, int], modulus: float) -> None:
        """Bed a face on the head. Call this once the mesh is complete."""
        axis, side = face
        nodes = [(node, own) for node, own in zip(brick.nodes, BRICK, strict=True) if own[axis] == side]

        def weights(s: float, t: float) -> list[tuple[int, float]]:
            at = [(side, s, t)[(i - axis) % 3] for i in range(3)]
            return [(node, shape(own, at)) for node, own in nodes]

        def place(s: float, t: float) -> Vector:
            shares = weights(s, t)
            x, y, z = (sum(w * self.points[node][i] for node, w in shares) for i in range(3))
            return x, y, z

        for (s, ws), (t, wt) in product(GAUSS, GAUSS):
            # Central differences are exact for a quadratic.
            along = [a - b for a, b in zip(place(s + 0.5, t), place(s - 0.5, t), strict=True)]
            across = [a - b for a, b in zip(place(s, t + 0.5), place(s, t - 0.5), strict=True)]
            normal = cross(along, across)
            area, at = math.hypot(*normal), place(s, t)
            root = math.sqrt(modulus * area * ws * wt)
            push = [side * root * n / area for n in normal]
            terms = [(node, i + 1, w * push[i]) for node, w in weights(s, t) for i in range(3)]
            if self.pivot:
                moment = cross([a - b for a, b in zip(at, self.pivot, strict=True)], push)
                terms += [(len(self.points) + 1, i + 1, -moment[i]) for i in range(2)]
            self.springs.append(Spring(at, [term for term in terms if abs(term[2]) > 1e-9 * root], root))

    def layers(self) -> Iterator[str]:
        """Yield the cards of each layer's bricks and material."""
        for layer, (young, poisson) in enumerate(self.moduli):
            yield f"*ELEMENT,TYPE=C3D20R,ELSET=L{layer}"
            for brick in (brick for brick in self.bricks if brick.layer == layer):
                tags = [str(node) for node in brick.nodes]
                yield f"{brick.number},{','.join(tags[:15])},\n{','.join(tags[15:])}"
            yield f"*MATERIAL,NAME=L{layer}\n*ELASTIC\n{young:.12e},{poisson:.12e}"
            yield f"*SOLID SECTION,ELSET=L{layer},MATERIAL=L{layer}"

    def deck(self) -> Iterator[str]:
        head = len(self.points) + 1
        springs = dict(enumerate((spring for spring in self.springs if spring.pressing), head + 1))
        yield "*NODE,NSET=ALL"
        yield from (f"{node},{x:.12e},{y:.12e},{z:.12e}" for node, (x, y, z) in self.points.items())
        yield from [f"{head},0,0,0", "*NODE", *(f"{node},0,0,0" for node in springs)]
        yield from self.layers()
        yield "*ELEMENT,TYPE=SPRING1,ELSET=BED"
        yield from (f"{len(self.bricks) + node - head},{node}" for node in springs)
        yield "*SPRING,ELSET=BED\n1\n1.0\n*EQUATION"
        for terms in self.equations + [[(node, 1, -1.0), *spring.squeeze] for node, spring in springs.items()]:
            yield from [str(len(terms)), *(f"{node},{dof},{factor:.12e}" for node, dof, factor in terms)]
        yield from ["*BOUNDARY", *(f"{node},{dof},{dof}" for node, dof in self.held)]
        yield from (f"{node},2,3" for node in springs)
        yield from ["*STEP", "*STATIC", "*DLOAD", *self.loads, "*NODE PRINT,NSET=ALL", "U"]
        yield from (f"*EL PRINT,ELSET=L{layer}\nS" for layer in range(0, len(self.moduli), 2))
        yield "*END STEP\n"

    def start_from(self, coarser: "Model") -> None:
        """Guess which springs press from a solved model of the same thing."""
        known = {spring.at: spring.pressing for spring in coarser.springs}
        places = list(known)
        for spring in self.springs:
            distances = list(map(math.dist, places, [spring.at] * len(places)))
            spring.pressing = known[places[distances.index(min(distances))]]

    def solve(self) -> "Solution":
        """Run until the springs in the wrong state would carry under 0.01 % of the beds' force."""
        for _ in range(30):
            solution = Solution(self, run_deck(self.deck()))
            wrong = total = 0.0
            for spring in self.springs:
                force = spring.root * sum(f * solution.movements[node][dof - 1] for node, dof, f in spring.squeeze)
                wrong += abs(force) * (spring.pressing != (force > 0))
                total += max(force, 0) * spring.pressing
                spring.pressing = force > 0
            if wrong < 1e-4 * total:
                return solution
        raise RuntimeError("the contact did not settle")


class Solution:
    """Movements, and the stresses of each ply at the corners of its bricks."""

    def __init__(self, model: Model, dat: str) -> None:
        rows = [row for line in dat.splitlines() if (row := line.split()) and row[0].isdigit()]
        self.model = model
        self.movements = {int(row[0]): [float(x) for x in row[1:]] for row in rows if len(row) == 4}
        sampled: dict[int, list[list[float]]] = {}
        for row in (row for row in rows if len(row) >= 8):
            sampled.setdefault(int(row[0]), []).append([float(x) for x in row[2:8]])
        # CalculiX's own nodal stresses are averaged across materials, so extrapolate from the Gauss points here.
        signs = [(a, b, c) for c, b, a in product((-1, 1), repeat=3)]
        reach = [
            [math.prod((1 + math.sqrt(3) * n * s) / 2 for n, s in zip(own, sign, strict=True)) for sign in signs]
            for own in BRICK[:8]
        ]
        self.stresses: dict[int, list[list[float]]] = {}
        for number, values in sampled.items():
            for node, weights in zip(model.bricks[number - 1].nodes, reach, strict=False):
                stress = [sum(w * v[i] for w, v in zip(weights, values, strict=True)) for i in range(6)]
                self.stresses.setdefault(node, []).append(stress)

    def deflection(self) -> float:
        return max(abs(self.movements[node][2]) for node in self.model.points)

    def peak(self, where: Callable[[Vector], bool], measure: Callable[[list[float]], float]) -> float:
        chosen = (values for node, values in self.stresses.items() if where(self.model.points[node]))
        return max(measure([sum(v[i] for v in values) / len(values) for i in range(6)]) for values in chosen)


def in_plane(stress: list[float]) -> float:
    """Return the largest principal stress in the plane of the pane."""
    xx, yy, _, xy, _, _ = stress
    return (xx + yy) / 2 + math.hypot((xx - yy) / 2, xy)


def principal(stress: list[float]) -> float:
    """Return the largest principal stress."""
    mean = sum(stress[:3]) / 3
    xx, yy, zz = (s - mean for s in stress[:3])
    xy, xz, yz = stress[3:]
    size = math.sqrt((xx**2 + yy**2 + zz**2 + 2 * (xy**2 + xz**2 + yz**2)) / 6)
    determinant = xx * yy * zz + 2 * xy * xz * yz - xx * yz**2 - yy * xz**2 - zz * xy**2
    return mean + 2 * size * math.cos(math.acos(max(-1, min(1, determinant / (2 * size**3)))) / 3)
