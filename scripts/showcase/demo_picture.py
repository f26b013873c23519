"""The demo's picture: each input in grey with its points, and its result in orange."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ..drawing import INK, MOST_DOTS, ORANGE, RHOS

# In inches: the picture's width, and the height of a large and of a small panel.
WIDTH, LARGE, SMALL = 14.0, 5.0, 2.5
# A file with more curves shows only so many.
MOST_PANELS = 24
_INPUT = "#555555"

Panel = Mapping[str, Any]


def cells(large: int, small: int) -> tuple[list[tuple[float, float, float, float]], float]:
    """Each panel's left, top, width and height in inches, and the height of the whole picture."""
    found, top = [], 0.0
    for count, columns, height in ((large, 2, LARGE), (small, min(small, 4) or 1, SMALL)):
        width = WIDTH / columns
        found += [
            (k % columns * width, top + k // columns * height, width, height) for k in range(count)
        ]
        top += -(-count // columns) * height
    return found, max(top, 1.0)


def draw(large: Sequence[Panel], small: Sequence[Panel]) -> Figure:
    panels = [*large, *small[:MOST_PANELS]]
    places, total = cells(len(large), len(panels) - len(large))
    figure = Figure(figsize=(WIDTH, total))
    for panel, (left, top, width, height) in zip(panels, places, strict=True):
        box = (left + 0.1, total - top - height + 0.1, width - 0.2, height - 0.55)
        axes = figure.add_axes(tuple(np.divide(box, (WIDTH, total) * 2)))
        _draw_panel(axes, panel)
        axes.set_title(panel["title"], fontsize=17 if height == LARGE else 13)
    return figure


def _draw_panel(axes: Any, panel: Panel) -> None:
    """Seen along the axis on which the result spreads least."""
    shown = [*panel["faces"], *panel["lines"]] or panel["before"]
    hidden = np.ptp(np.vstack(shown), axis=0).argmin()

    def flat(lines: list[Any]) -> list[NDArray]:
        return [np.delete(np.array(each), hidden, axis=1) for each in lines if each]

    axes.add_collection(LineCollection(flat(panel.get("peer", [])), colors=INK, linewidths=2.4))
    for rho, lines in panel.get("by_rho", ()):
        curve = LineCollection(flat(lines), colors=RHOS[rho], linewidths=2.4, capstyle="round")
        axes.add_collection(curve).set_label(f"ρ = {rho}")
        axes.legend(frameon=False, fontsize=15, loc="upper left")
    # Many strands would merge into a blot.
    before, is_crowded = flat(panel["before"]), len(panel["before"]) > 10
    thin = 0.3 if is_crowded else 1.0
    axes.add_collection(PolyCollection(flat(panel["faces"]), color=ORANGE, linewidths=0.4))
    axes.add_collection(
        LineCollection(flat(panel["lines"]), colors=ORANGE, linewidths=2.4 * thin, capstyle="round")
    )
    axes.add_collection(
        LineCollection(before[:: 5 if is_crowded else 1], colors=_INPUT, linewidths=0.6)
    )
    if few := [line for line in before if len(line) <= MOST_DOTS and not is_crowded]:
        axes.plot(*np.concatenate(few).T, "k.", markersize=4)
    axes.autoscale_view()
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()
