"""Measure Supple Curves beside other methods on closed curves, and draw them side by side."""

import argparse
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from core import subdivide
from core.arrays import Floats

from .. import drawing, shapes
from . import measures, peers

_ours = partial(subdivide, depth=5, cyclic=True)
METHODS: dict[str, measures.Method] = {
    "uniform B-spline": peers.b_spline,
    "uniform Catmull-Rom": partial(peers.catmull_rom, alpha=0),
    "centripetal Catmull-Rom": partial(peers.catmull_rom, alpha=0.5),
    "centripetal cubic spline": peers.cubic_spline,
    "ours, paper": partial(_ours, rule="paper"),
    "ours, stable": _ours,
    "ours, through the points": partial(_ours, interpolate=True),
}
THINNINGS = 10


def main() -> None:
    parser = argparse.ArgumentParser(prog="run.py compare", description=__doc__)
    add = parser.add_argument
    add("--dense", type=Path, metavar="FOLDER", help="CSV files of dense lines, for the errors")
    add("--traced", type=Path, metavar="FOLDER", help="CSV files of uneven lines, for reversals")
    add("--folder", type=Path, default=Path("out"), help="for the picture (default: out)")
    args = parser.parse_args()
    try:
        dense = (
            read_folder(args.dense) if args.dense else [shapes.circuit(seed) for seed in range(9)]
        )
        simplified = [measures.simplify(line) for line in dense]
        traced = read_folder(args.traced) if args.traced else simplified
    except ValueError as error:
        parser.error(str(error))

    rng = np.random.default_rng(0)
    thinned = [(line, measures.thin(line, rng)) for line in dense for _ in range(THINNINGS)]
    print("| method | thinned | simplified | reversals | drag gain |\n|---|--:|--:|--:|--:|")
    for name, method in METHODS.items():
        print(
            f"| {name} | {measures.error(method, thinned):.3f} "
            f"| {measures.error(method, zip(dense, simplified, strict=True)):.3f} "
            f"| {sum(measures.reversals(method(line)) for line in traced)} "
            f"| {measures.drag_gain(method):,.1f} |",
            flush=True,
        )
    drawing.save(side_by_side([traced[0], shapes.HOUSE]), args.folder / "peers.png")


def side_by_side(outlines: Sequence[Floats]) -> Figure:
    """Two rows of methods for each outline."""
    figure, axes = drawing.grid(2 * len(outlines), 4, 12, 4.2 * len(outlines))
    for outline, cells in zip(outlines, axes.reshape(len(outlines), -1), strict=True):
        results = {name: [drawing.closed(method(outline))] for name, method in METHODS.items()}
        for cell, (name, result) in zip(cells, {"input": [], **results}.items(), strict=True):
            drawing.draw(cell, [drawing.closed(outline)], result, name)
    return figure


def read_folder(folder: Path) -> list[Floats]:
    lines = [read_line(path) for path in sorted(folder.glob("*.csv"))]
    if not lines:
        raise ValueError(f"no .csv files in {folder}")
    return lines


def read_line(path: Path) -> Floats:
    """x and y from the first two columns, with or without a header, and no point repeated."""
    rows = path.read_text(encoding="utf-8-sig", errors="replace").strip().splitlines()
    header = any(row.lstrip('"# ')[:1].isalpha() for row in rows[:1])
    try:
        line = np.loadtxt(rows[header:], delimiter=",", usecols=(0, 1), ndmin=2, quotechar='"')
    except ValueError as error:
        raise ValueError(f"{path} must be UTF-8, with rows of x,y: {error}") from None
    line = line[(line != np.roll(line, -1, axis=0)).any(axis=1)]
    if len(line) < 3 or not np.isfinite(line).all():
        raise ValueError(f"{path} needs three or more points, all finite")
    return line


if __name__ == "__main__":
    main()
