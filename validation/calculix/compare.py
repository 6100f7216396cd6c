"""Times Panewright against CalculiX (Debian's calculix-ccx) at equal accuracy, whole process, on all cores.

Usage, from the project's root after `cargo build --release`: python3 validation/calculix/compare.py

Both programs must meet a job's reference deflection and peak stress within that job's tolerances. CalculiX gets the
smallest of a family of graded meshes that does, and one load increment; the search for that mesh is not timed.
"""

import json
import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from pathlib import Path

from deck import graded
from solid import Solid, around, block, peaks

ROOT = Path(__file__).resolve().parents[2]
GLASS = "*ELASTIC\n70000,0.22"
Family = Callable[[], Iterator[str]]


def both_ends(length: float, first: float, count: int) -> list[float]:
    half = graded(length / 2, first, count)
    return half + [length - s for s in half[-2::-1]]


def on_rectangle(width: float, height: float) -> Callable[[float, float, float], bool]:
    return lambda x, y, _: min(x, y, width - x, height - y) < 1e-3


def trapezoid() -> Iterator[str]:
    def place(u: float, v: float) -> tuple[float, float]:
        return 1200 + (u - 1200) * (1 + v / 2600 / 2.4), v

    for count, first in product(range(4, 10), (3, 6, 12, 24)):
        solid = Solid()
        solid.layer(block(place, both_ends(2400, first, count), both_ends(2600, first, count)), 0, 18.26, GLASS)
        yield solid.deck(0.004, lambda x, y, _: min(y, 2600 - y, 1200 + y / 5.2 - abs(x - 1200)) < 1e-3)


def hole() -> Iterator[str]:
    for count, rings, first in product((4, 6, 8, 12), (2, 3, 4, 6), (10, 25)):
        solid, side = Solid(), [1000 * i / count for i in range(count + 1)]
        quads = around((750, 500), 50, 500, True, [s / 450 for s in graded(450, first, rings + 1)], count)
        for xs in ([0, 20, 250], [1250, 1480, 1500]):
            quads += block(lambda u, v: (u, v), xs, side)
        solid.layer(quads, 0, 9.02, GLASS)
        yield solid.deck(0.003, on_rectangle(1500, 1000))


def point_fixed() -> Iterator[str]:
    # A pad 1 mm thick with the bedding as its modulus across the pane, and next to none in any other way.
    pad = "*ELASTIC,TYPE=ENGINEERING CONSTANTS\n1e-3,1e-3,20,0,0,0,1e-3,1e-3\n1e-3"
    for count, rings, spans in product((2, 3, 4), (1, 2), (2, 3, 4)):
        solid, steps, box = Solid(), [i / rings for i in range(rings + 1)], [200 * i / count for i in range(count + 1)]
        centres = list(product((100, 1900), (100, 1400)))
        discs = [quad for centre in centres for quad in around(centre, 18, 35, False, steps, count)]
        quads = discs + [quad for centre in centres for quad in around(centre, 35, 100, True, steps, count)]
        xs, ys = (
            [box, [200 + s for s in both_ends(n - 400, 100, spans)], [n - 200 + s for s in box]] for n in (2000, 1500)
        )
        for i, j in product(range(3), repeat=2):
            quads += block(lambda u, v: (u, v), xs[i], ys[j]) if 1 in (i, j) else []
        solid.layer(quads, 0, 11.91, GLASS)
        solid.layer(discs, -11.91, 1, pad)
        yield solid.deck(0.0015, lambda _x, _y, z: z < -12.9)


def laminate() -> Iterator[str]:
    for count, first in product(range(3, 9), (6, 15, 40)):
        solid, quads = (
            Solid(),
            block(lambda u, v: (u, v), both_ends(1930, first, count + 1), both_ends(965, first, count)),
        )
        for top, thickness, elastic in ((0, 4.57, GLASS), (-4.57, 1.52, "*ELASTIC\n1.3112,0.49"), (-6.09, 4.57, GLASS)):
            solid.layer(quads, top, thickness, elastic)
        yield solid.deck(0.005, on_rectangle(1930, 965))


def timed(command: Sequence[str], folder: str) -> tuple[float, str]:
    start = time.perf_counter()
    environment = {**os.environ, "OMP_NUM_THREADS": str(os.cpu_count())}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, check=False)
    return time.perf_counter() - start, done.stdout


def compare(name: str, family: Family, answers: Sequence[tuple[float, float]]) -> None:
    def meets(found: Sequence[float]) -> bool:
        return all(abs(value / answer - 1) <= allowed for value, (answer, allowed) in zip(found, answers, strict=True))

    ours = [str(ROOT / "target/release/panewright"), "solve", str(ROOT / f"validation/jobs/{name}.toml"), "--json"]
    with tempfile.TemporaryDirectory() as folder:
        case = json.loads(timed(ours, folder)[1])["cases"][0]
        if not meets([case["deflection"]["max"], case["stress"]["max"]]):
            raise SystemExit(f"{name}: Panewright misses the reference")
        for deck in sorted(family(), key=lambda deck: deck.count("\n")):
            Path(folder, "job.inp").write_text(deck)
            if "Job finished" in timed(["ccx", "job"], folder)[1] and meets(peaks(Path(folder, "job.frd").read_text())):
                break
        else:
            raise SystemExit(f"{name}: no mesh of the family meets the reference")
        pairs = [(timed(["ccx", "job"], folder)[0], timed(ours, folder)[0]) for _ in range(7)]
    nodes = deck.split("*")[1].count("\n") - 1
    print(
        f"{name}: {statistics.median(a / b for a, b in pairs):.1f} times as fast as CalculiX with {nodes} nodes",
        flush=True,
    )


if __name__ == "__main__":
    compare("trapezoid", trapezoid, [(19.922, 0.005), (31.0, 0.03)])
    compare("hole", hole, [(5.184, 0.005), (31.47, 0.025)])
    compare("point-fixed", point_fixed, [(11.722, 0.005), (59.3, 0.08)])
    compare("laminate", laminate, [(16.406, 0.006), (32.6, 0.02)])
