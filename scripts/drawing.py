"""One look for all pictures."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from numpy.typing import NDArray

GREY, ORANGE, BLUE, GREEN = "#9a9a9a", "#e8710a", "#1a73e8", "#188038"
INK = "#444444"
#: The values of ρ that pictures lay over each other, and their colours.
RHOS = {0: BLUE, 2: ORANGE, 6: GREEN}
#: A line of more points would be hidden by them.
MOST_DOTS = 80


def grid(rows: int, columns: int, width: float, height: float) -> tuple[Figure, Any]:
    figure = Figure(figsize=(width, height), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False)


def closed(line: NDArray) -> NDArray:
    return np.vstack([line, line[:1]])


def draw(axes: Any, inputs: Sequence[NDArray], results: Sequence[NDArray], title: str) -> None:
    """Input points with their polygon in grey, and results in orange."""
    axes.add_collection(LineCollection(inputs, colors=GREY, linewidths=0.8))
    axes.add_collection(LineCollection(results, colors=ORANGE, linewidths=1.8))
    if few := [line for line in inputs if len(line) <= MOST_DOTS]:
        axes.plot(*np.concatenate(few).T, "k.", markersize=4)
    axes.autoscale_view()
    axes.set_title(title, fontsize=11)
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()


def save(figure: Figure, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=100, metadata={"Software": None})
    print(f"Saved {path}")
