"""Writes and runs CalculiX decks on structured meshes of eight-node shells."""

import subprocess
import tempfile
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

Node = tuple[int, int]
# The nodes of an element on a grid of three by three: its corners, and then the middles of its sides.
RING = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)]


def graded(length: float, first: float, count: int) -> list[float]:
    """Return `count` + 1 marks from 0 to `length`, whose steps grow by a constant ratio from `first`."""
    low, high = 1.0, 20.0
    for _ in range(60):
        ratio = (low + high) / 2
        if first * sum(ratio**i for i in range(count)) > length:
            high = ratio
        else:
            low = ratio
    steps = [low**i for i in range(count)]
    return [length * sum(steps[:i]) / sum(steps) for i in range(count + 1)]


def with_middles(marks: Sequence[float]) -> list[float]:
    """Return the marks with one more halfway between each two."""
    return [marks[0], *(x for a, b in pairwise(marks) for x in ((a + b) / 2, b))]


class Grid:
    """A rectangular mesh. A node is named by its column and row, counting mid-side nodes."""

    def __init__(self, xs: Sequence[float], ys: Sequence[float]) -> None:
        self.xs, self.ys = with_middles(xs), with_middles(ys)
        self.nodes = [(i, j) for j in range(len(self.ys)) for i in range(len(self.xs)) if i % 2 + j % 2 < 2]
        self.number = {node: n for n, node in enumerate(self.nodes, 1)}

    def deflections(self, thickness: float, pressure: float, fixed: Sequence[tuple[Node, int]]) -> dict[Node, float]:
        """Solve the linear plate of glass with each (node, degree of freedom) of `fixed` held."""
        corners = [(i, j) for j in range(0, len(self.ys) - 1, 2) for i in range(0, len(self.xs) - 1, 2)]
        lines = ["*NODE,NSET=ALL", *(f"{n},{self.xs[i]:.6f},{self.ys[j]:.6f},0" for (i, j), n in self.number.items())]
        lines += ["*ELEMENT,TYPE=S8R,ELSET=E"]
        for e, (i, j) in enumerate(corners, 1):
            lines.append(",".join(map(str, [e, *(self.number[i + a, j + b] for a, b in RING)])))
        lines += ["*MATERIAL,NAME=G", "*ELASTIC", "70000,0.22", "*SHELL SECTION,ELSET=E,MATERIAL=G", f"{thickness}"]
        lines += ["*BOUNDARY", *(f"{self.number[node]},{dof},{dof}" for node, dof in fixed)]
        lines += ["*STEP", "*STATIC", "*DLOAD", f"E,P,{pressure}", "*NODE PRINT,NSET=ALL", "U", "*END STEP"]
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "job.inp").write_text("\n".join(lines) + "\n")
            subprocess.run(["ccx", "job"], cwd=folder, check=True, capture_output=True)
            rows = [line.split() for line in Path(folder, "job.dat").read_text().splitlines()]
        return {self.nodes[int(row[0]) - 1]: float(row[3]) for row in rows if len(row) == 4 and row[0].isdigit()}
