"""Layered meshes of twenty-node bricks for CalculiX, which expands its eight-node shells into the same elements."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from deck import RING, with_middles

Point = tuple[float, float]
Quad = list[Point]


def block(place: Callable[[float, float], Point], us: Sequence[float], vs: Sequence[float]) -> list[Quad]:
    """Return the quadrilaterals of a mapped block, corners first."""
    u, v = with_middles(us), with_middles(vs)
    starts = [(i, j) for j in range(0, len(v) - 1, 2) for i in range(0, len(u) - 1, 2)]
    return [[place(u[i + a], v[j + b]) for a, b in RING] for i, j in starts]


def around(centre: Point, inner: float, outer: float, square: bool, rings: Sequence[float], count: int) -> list[Quad]:
    """Return the quadrilaterals between a circle and a larger circle or square, `count` to each quarter."""

    def place(quarter: int) -> Callable[[float, float], Point]:
        def at(r: float, s: float) -> Point:
            circle = complex(math.cos(math.pi / 4 * s), math.sin(math.pi / 4 * s))
            z = ((1 - r) * inner * circle + r * outer * (complex(1, s) if square else circle)) * 1j**quarter
            return centre[0] + z.real, centre[1] + z.imag

        return at

    steps = [2 * i / count - 1 for i in range(count + 1)]
    return [quad for quarter in range(4) for quad in block(place(quarter), rings, steps)]


@dataclass
class Solid:
    """A deck in the making. The pressure acts on the faces at z = 0, and the layers follow downwards."""

    nodes: dict[tuple[float, float, float], int] = field(default_factory=dict)
    lines: list[str] = field(default_factory=list)
    loaded: list[int] = field(default_factory=list)
    count: int = 0

    def node(self, point: Point, z: float) -> int:
        return self.nodes.setdefault((round(point[0], 4), round(point[1], 4), round(z, 4)), len(self.nodes) + 1)

    def layer(self, quads: Sequence[Quad], top: float, thickness: float, elastic: str) -> None:
        name, low = f"L{self.count}", top - thickness
        self.lines.append(f"*ELEMENT,TYPE=C3D20R,ELSET={name}")
        for quad in quads:
            self.count += 1
            parts = [(quad[:4], low), (quad[:4], top), (quad[4:], low), (quad[4:], top), (quad[:4], (low + top) / 2)]
            tags = [str(self.node(point, z)) for points, z in parts for point in points]
            self.lines += [f"{self.count},{','.join(tags[:15])},", ",".join(tags[15:])]
            self.loaded += [self.count] if top == 0 else []
        self.lines += [f"*MATERIAL,NAME={name}", elastic, f"*SOLID SECTION,ELSET={name},MATERIAL={name}"]

    def deck(self, pressure: float, held: Callable[[float, float, float], bool]) -> str:
        """Return the nonlinear analysis in one increment, with the deflection held at the `held` nodes.

        Where several lie above each other, the mean of the outermost two is held, so that the edge can turn freely.
        """
        stacks: dict[Point, list[int]] = {}
        for x, y, z in sorted(place for place in self.nodes if held(*place)):
            stacks.setdefault((x, y), []).append(self.nodes[x, y, z])
        means = [f"*EQUATION\n2\n{tags[0]},3,1,{tags[-1]},3,1" for tags in stacks.values() if len(tags) > 1]
        face = sorted((x, y, tag) for (x, y, z), tag in self.nodes.items() if z == 0)
        pins = [f"{face[0][2]},1,2", f"{face[-1][2]},2,2"]
        return "\n".join(
            ["*NODE,NSET=ALL", *(f"{tag},{x},{y},{z}" for (x, y, z), tag in self.nodes.items()), *self.lines]
            + [*means, "*BOUNDARY", *(f"{tags[0]},3,3" for tags in stacks.values() if len(tags) == 1), *pins]
            + ["*STEP,NLGEOM", "*STATIC", "1.0,1", "*DLOAD", *(f"{tag},P2,{pressure}" for tag in self.loaded)]
            + ["*NODE FILE,FREQUENCY=999", "U", "*EL FILE,FREQUENCY=999", "S,NOE", "*END STEP", ""]
        )


def peaks(frd: str) -> tuple[float, float]:
    """Return the largest deflection, and the largest principal stress in the plane, of a result file."""

    def rows(name: str, count: int) -> list[list[float]]:
        lines = frd.rsplit(f" -4  {name}", 1)[1].split("\n -3")[0].splitlines()
        return [[float(line[13 + 12 * i : 25 + 12 * i]) for i in range(count)] for line in lines if line[:3] == " -1"]

    stresses = [(xx + yy) / 2 + math.hypot((xx - yy) / 2, xy) for xx, yy, _, xy in rows("STRESS", 4)]
    return max(abs(row[2]) for row in rows("DISP", 3)), max(stresses)
