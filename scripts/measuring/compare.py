"""Measure Supple Curves beside other methods on closed curves, and draw them side by side."""

import argparse
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from scipy.stats import gmean

from core import subdivide
from core.base.arrays import Floats

from .. import drawing, shapes
from . import datasets, measures, peers, swing
from .datasets import Family

_ours = partial(subdivide, depth=5, cyclic=True)
METHODS: dict[str, measures.Method] = {
    "uniform B-spline": peers.b_spline,
    "uniform Catmull-Rom": partial(peers.catmull_rom, alpha=0),
    "centripetal Catmull-Rom": partial(peers.catmull_rom, alpha=0.5),
    "centripetal cubic spline": peers.cubic_spline,
    "Hobby's spline": peers.hobby,
    "automatic handles": peers.automatic_handles,
    "ours, paper": partial(_ours, rule="paper"),
    "ours, stable": _ours,
    "ours, through the points": partial(_ours, interpolate=True),
    "ours, arcs": partial(_ours, rule="arcs"),
    "ours, fair": partial(_ours, rule="fair"),
}
BASELINE = "ours, stable"


def main() -> None:
    parser = argparse.ArgumentParser(prog="run.py compare", description=__doc__)
    add = parser.add_argument
    add("--dense", type=Path, metavar="FOLDER", help="CSV files of dense lines, for the errors")
    add("--traced", type=Path, metavar="FOLDER", help="CSV files of uneven lines, for reversals")
    add("--quick", action="store_true", help="use a small part of the data")
    add("--folder", type=Path, default=Path("out"), help="for the picture (default: out)")
    args = parser.parse_args()
    try:
        tracks = {"tracks": Family(datasets.read_folder(args.dense))} if args.dense else {}
        traced = datasets.read_folder(args.traced) if args.traced else []
    except ValueError as error:
        parser.error(str(error))

    families = {**tracks, "roads": datasets.roads(), "glyphs": datasets.glyphs()}
    traced = traced or [sample for _, sample in families["roads"].simplified()]
    if args.quick:
        families = {name: each._replace(lines=each.lines[:1]) for name, each in families.items()}
    sets = [
        s for f in families.values() for s in (f.thinned(1 if args.quick else 5), f.simplified())
    ]
    errors = {name: [measures.error(each, s) for s in sets] for name, each in METHODS.items()}
    dragged = [shapes.SQUARE[:3]] if args.quick else measures.DRAG_SHAPES

    print(f"| method | {' | '.join(families)} | over stable | reversals | drag gain |")
    print("|---" + "|--:" * (len(families) + 3) + "|")
    for name, method in METHODS.items():
        cells = [
            *(f"{thin:.3f} / {simple:.3f}" for thin, simple in np.reshape(errors[name], (-1, 2))),
            f"{gmean(np.divide(errors[name], errors[BASELINE])):.2f}",
            str(sum(measures.reversals(method(line)) for line in traced)),
            f"{measures.drag_gain(method, dragged):,.1f}",
        ]
        print(f"| {name} | {' | '.join(cells)} |", flush=True)
    print_fairness(2 if args.quick else 60)
    swing.print_comparison(2 if args.quick else 200)
    drawing.save(side_by_side([traced[0], shapes.HOUSE]), args.folder / "peers.png")


def print_fairness(count: int) -> None:
    print("\n| method | variation | peak | swing |\n|---|--:|--:|--:|")
    for name, method in METHODS.items():
        dims = (2,) if method is peers.hobby else (2, 3)
        found = np.array([measures.fairness(method, shapes.placed_cages(count, d)) for d in dims])
        cells = (" / ".join(f"{each:.3g}" for each in column) for column in found.T)
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


def side_by_side(outlines: Sequence[Floats]) -> Figure:
    """Three rows of methods for each outline."""
    figure, axes = drawing.grid(3 * len(outlines), 4, 12, 5.4 * len(outlines))
    for outline, cells in zip(outlines, axes.reshape(len(outlines), -1), strict=True):
        results = {name: [drawing.closed(method(outline))] for name, method in METHODS.items()}
        for cell, (name, result) in zip(cells, {"input": [], **results}.items(), strict=True):
            drawing.draw(cell, [drawing.closed(outline)], result, name)
    return figure


if __name__ == "__main__":
    main()
