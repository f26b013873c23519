"""Draw the figures of the README and the docs."""

import argparse
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from core import subdivide
from core.base.arrays import Floats
from core.rules.table import RuleName

from .. import drawing, shapes
from ..drawing import BLUE, INK, ORANGE, RHOS, closed
from ..tasks.build import ROOT
from . import compare, measures
from .peers import catmull_rom, cubic_spline


def options() -> Figure:
    variants: dict[str, dict[str, Any]] = {
        "Defaults": {},
        "Rule: Fair": {"rule": "fair"},
        "Flexibility 0": {"rho": 0},
        "Through Points": {"interpolate": True},
        "Keep Corners, 80°": {"corner_angle": np.radians(80)},
        "Corner Radius 0.5": {"corner_angle": np.radians(80), "corner_radius": 0.5},
        "Rule: Arcs": {"rule": "arcs"},
        "Tolerance 0.03": {"tolerance": 0.03},
        "Ends: Trim": {"ends": "trim"},
    }
    line = np.vstack([shapes.MEANDER, [(5.3, 1.75), (5.1, 1.8), (2.6, 1.3), (1.8, 1.9)]])
    figure, axes = drawing.grid(3, 3, 12, 6.9)
    for cell, (title, variant) in zip(axes.flat, variants.items(), strict=True):
        drawing.draw(cell, [line], [subdivide(line, **variant)], title)
    return figure


def parabola() -> Figure:
    figure, ((shape, error),) = drawing.grid(1, 2, 11, 3.8)
    for rho, colour in RHOS.items():
        x, y = subdivide(shapes.PARABOLA, 5, rho, rule="paper").T
        shape.plot(x, y, color=colour, linewidth=1.2, label=f"ρ = {rho}")
        error.semilogy(x, np.maximum(abs(y - x**2), 1e-17), color=colour, linewidth=1)
    shape.plot(*shapes.PARABOLA.T, "k.")
    shape.set(title="15 uneven points on y = x²", xlabel="x")
    shape.legend()
    error.set(title="Error |y − x²|", xlabel="x")
    return figure


def trefoils() -> Figure:
    figure, axes = drawing.grid(2, 3, 11, 7)
    for row, (name, v) in zip(axes, {"0": 0.0, "π": np.pi}.items(), strict=True):
        points = shapes.trefoil(v)
        for cell, view in zip(row, ([1, 2], [0, 2], [0, 1]), strict=True):
            drawing.draw(
                cell, [points[:, view]], [], f"v = {name}, {'xyz'[view[0]]}{'xyz'[view[1]]}"
            )
            cell.collections[0].remove()
            for rho, colour in RHOS.items():
                curve = closed(subdivide(points, 5, rho, cyclic=True, rule="paper"))
                cell.plot(*curve[:, view].T, color=colour, linewidth=1.2, label=f"ρ = {rho}")
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


def flexibility() -> Figure:
    figure, ((left, right),) = drawing.grid(1, 2, 12, 4.2)
    polygon = [closed(shapes.PAIRS)]
    drawing.draw(left, polygon, [], "")
    left.plot(*closed(catmull_rom(shapes.PAIRS, 0)).T, color=INK, linewidth=1.8)
    drawing.draw(right, polygon, [], "")
    for rho, colour in RHOS.items():
        curve = closed(subdivide(shapes.PAIRS, 5, rho, cyclic=True))
        right.plot(*curve.T, color=colour, linewidth=1.8, label=f"ρ = {rho}")
    right.legend(frameon=False, fontsize=13, loc="upper left")
    left.update_datalim(right.dataLim.get_points())
    right.update_datalim(left.dataLim.get_points())
    left.set_title("Blender's Catmull-Rom", fontsize=15)
    right.set_title("Supple Curves", fontsize=15)
    return figure


def curvature() -> Figure:
    cage = shapes.placed_cages(4, 2)[3]
    names = ["automatic handles", *(name for name in compare.METHODS if name.startswith("ours"))]
    names.remove("ours, paper")
    figure, axes = drawing.grid(2, len(names), 13, 5.2)
    for (shape, bend), name in zip(axes.T, names, strict=True):
        curve = compare.METHODS[name](cage)
        drawing.draw(shape, [closed(cage)], [closed(curve)], name)
        _plot_curvature(bend, curve)
        bend.sharey(axes[1, 0])
    axes[1, 0].set(ylabel="curvature")
    return figure


def _plot_curvature(axes: Any, curve: Floats) -> None:
    length = np.cumsum(np.linalg.norm(np.diff(closed(curve), axis=0), axis=1))
    axes.plot(length, measures.curvature(curve), color=ORANGE, linewidth=1)
    axes.set(xlabel="length along the curve")


def arcs() -> Figure:
    return _coarse_shapes("arcs")


def conics() -> Figure:
    points = shapes.on_ellipse(shapes.ELLIPSE_ANGLES)
    truth = closed(shapes.on_ellipse(np.linspace(0, 2 * np.pi, 400)))
    curves = {
        "SciPy's cubic spline": cubic_spline(points),
        "The paper's scheme": subdivide(points, 5, cyclic=True, rule="paper"),
        "Arcs": subdivide(points, 5, cyclic=True, rule="arcs"),
        "Arcs with Exact Shapes": subdivide(points, 5, cyclic=True, rule="arcs", exact=True),
    }
    figure, axes = drawing.grid(1, 4, 13, 2.6)
    for cell, (name, curve) in zip(axes.flat, curves.items(), strict=True):
        error = abs(np.hypot(curve[:, 0] / 2, curve[:, 1]) - 1).max()
        cell.plot(*truth.T, color=BLUE, linewidth=1, linestyle="--", zorder=3)
        drawing.draw(cell, [closed(points)], [closed(curve)], f"{name}: {100 * error:.2g}% off")
    return figure


def fair() -> Figure:
    return _coarse_shapes("fair")


def _coarse_shapes(rule: RuleName) -> Figure:
    figure, axes = drawing.grid(4, 5, 12, 7)
    for cell, (points, cyclic) in zip(axes.flat, shapes.coarse(), strict=True):
        lines = [points, subdivide(points, 5, cyclic=cyclic, rule=rule)]
        before, after = map(closed, lines) if cyclic else lines
        drawing.draw(cell, [before], [after], "")
    return figure


def max_distance() -> Figure:
    cases = [
        (shapes.VASE[:, ::-1], False, 6),
        (shapes.TAPER * (0.5, 1), False, 8),
        (shapes.OUT_AND_BACK[:, ::-1], False, 16),
        (shapes.rounded_box(240, 100, 20, 2), True, 6),
    ]
    figure, axes = drawing.grid(3, len(cases), 12, 4.6)
    for cells, (points, cyclic, limit) in zip(axes.T, cases, strict=True):
        for cell, distance in zip(cells, (None, limit, limit // 3), strict=True):
            lines = [
                points,
                subdivide(points, 5, cyclic=cyclic, rule="fair", max_distance=distance),
            ]
            before, after = map(closed, lines) if cyclic else lines
            drawing.draw(cell, [before], [after], f"Within {distance}" if distance else "Fair")
            cell.update_datalim(cells[0].dataLim.get_points())  # All at one scale.
    return figure


def peers() -> Figure:
    return compare.side_by_side([shapes.WHALE, shapes.HOUSE])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="run.py figures", description=__doc__)
    parser.add_argument("--folder", type=Path, default=ROOT / "docs" / "images")
    folder = parser.parse_args().folder
    plots = (options, parabola, trefoils, flexibility, curvature, arcs, conics, fair, max_distance)
    for make in (*plots, peers):
        drawing.save(make(), folder / f"{make.__name__.replace('_', '-')}.png")
