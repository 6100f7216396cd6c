"""Computes the answers of validation/jobs/lift-off.toml and clips.toml with CalculiX, on two meshes each."""

from deck import Grid, Node, graded


def in_plane_pins(grid: Grid) -> list[tuple[Node, int]]:
    return [((0, 0), 1), ((0, 0), 2), ((len(grid.xs) - 1, 0), 2)]


def lift_off(count: int) -> tuple[float, float]:
    """Return the deflections at the centre and a corner of a square that rests on its edges."""
    marks = [1000 * i / count for i in range(count + 1)]
    grid, last = Grid(marks, marks), 2 * count
    rim = {(i, j): min(k, last - k) for i, j in grid.nodes for k, on in ((i, j), (j, i)) if on in (0, last)}
    answer = (0.0, 0.0)
    # Release ever more of the edge beside each corner, for as long as none of it sinks into the support.
    for released in range(count // 8 * 2, count, 2):
        w = grid.deflections(6, 0.001, [(n, 3) for n, far in rim.items() if far >= released] + in_plane_pins(grid))
        if any(w[node] > 0 for node, far in rim.items() if far < released - 1):
            break
        answer = w[count, count], w[0, 0]
    return answer


def clips(count: int) -> tuple[float, float]:
    """Return the deflections at the centre and at the middle of the bottom edge of a pane on four clips."""

    def towards_ends(start: float, end: float) -> list[float]:
        half = graded((end - start) / 2, 8 / count, count)
        return [start + s for s in half] + [end - s for s in half[-2:0:-1]]

    xs = towards_ends(0, 150) + towards_ends(150, 250) + towards_ends(250, 950)
    xs += towards_ends(950, 1050) + towards_ends(1050, 1200) + [1200]
    grid = Grid(xs, [*towards_ends(0, 800), 800])
    top, middle = len(grid.ys) - 1, len(grid.xs) // 2
    held = [(i, j) for i, j in grid.nodes if j in (0, top) and abs(abs(grid.xs[i] - 600) - 400) < 50.001]
    w = grid.deflections(8, 0.001, [(node, 3) for node in held] + in_plane_pins(grid))
    return w[middle, top // 2], w[middle, 0]


if __name__ == "__main__":
    for count in (32, 64):
        print("lift-off", count, lift_off(count))
    for count in (9, 14):
        print("clips", count, clips(count))
