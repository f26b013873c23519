"""The README's animation: one knot of a cable is dragged, under automatic and Supple handles."""

from typing import Any

import bpy
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from PIL import Image

from .. import drawing
from ..blender import add_bezier, add_curve, addon_module, evaluated, lines_of
from .examples import press

_KNOTS = [(-3.2, -0.9), (-2.3, 0.7), (-1.5, 0.9), (-0.2, -0.5), (1.7, 0.7), (2.4, 0.4), (3.2, -1.0)]
_DRAGGED = 3


def frames(count: int) -> list[Image.Image]:
    """Both curves and both combs are read from Blender."""
    automatic = add_curve()
    add_bezier(automatic.data, _KNOTS)
    cables = {"Automatic handles": automatic, "Supple handles": press(add_curve(_KNOTS), "Cable")}
    images = []
    for angle in np.linspace(0, 2 * np.pi, count, endpoint=False):
        figure, (axes,) = drawing.grid(1, 2, 9, 2.3)
        for cell, (title, obj), colour in zip(
            axes, cables.items(), (drawing.GREY, drawing.ORANGE), strict=True
        ):
            spline = obj.data.splines[0]
            spline.resolution_u = 32
            spline.bezier_points[_DRAGGED].co = (
                0.6 * np.sin(angle),
                -0.45 - 0.4 * np.cos(angle),
                0,
            )
            _draw(cell, obj, title, colour)
        canvas = FigureCanvasAgg(figure)
        canvas.draw()
        images.append(Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB"))
    return images


def _draw(axes: Any, obj: Any, title: str, colour: str) -> None:
    comb_of = addon_module("comb").comb_of
    for lines, width in zip(
        comb_of(obj, bpy.context.evaluated_depsgraph_get(), 0.55), (0.4, 1.2), strict=True
    ):
        axes.add_collection(LineCollection(lines[..., :2], colors=drawing.BLUE, linewidths=width))
    line = np.array([vertex.co[:2] for vertex in evaluated(obj).to_mesh().vertices])
    knots = lines_of(obj)[0][:, :2]
    axes.plot(*line.T, color=colour, linewidth=5, solid_capstyle="round")
    axes.plot(*knots.T, "ko", markersize=4)
    axes.plot(*knots[_DRAGGED], "ko", markersize=10, markerfacecolor="white")
    axes.set(xlim=(-3.9, 3.9), ylim=(-1.7, 1.7), aspect="equal")
    axes.set_title(title, fontsize=12)
    axes.set_axis_off()
