"""Measure how thick some curves are, from the faces of their surface."""

from collections.abc import Callable

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.batch import Batch
from ..base.tolerances import TINY
from ..base.vectors import distances_to_edges, evenly, lengths_along

# Each curve is divided into so many edges.
EDGES = 500
# A surface is measured at about so many of its faces.
SAMPLES = 20_000


def measured_radii(
    lines: Batch,
    centres: Floats,
    areas: Floats,
    finder_of: Callable[[Floats], Callable[[Floats], Ints]],
) -> Floats | None:
    """Per curve, given the `centres` and `areas` of the faces. None if no curve has a radius.

    `finder_of` some points gives a function that finds the nearest of them.
    """
    stride = 1 + len(centres) // SAMPLES
    centres, areas = centres[::stride], stride * areas[::stride]
    fine = [evenly(line, EDGES) for line in np.split(lines.points, lines.offsets[1:-1])]
    starts = np.vstack([line[:-1] for line in fine])
    ends = np.vstack([line[1:] for line in fine])
    edges = finder_of((starts + ends) / 2)(centres)
    distances = distances_to_edges(centres, starts[edges], ends[edges])
    radii = np.zeros(len(fine))
    for curve in np.unique(edges // EDGES).tolist():
        is_own = edges // EDGES == curve
        # The distance says too much if the surface follows a smoother line, and the area if it
        # consists of many parts.
        by_area = areas[is_own].sum() / (2 * np.pi * lengths_along(fine[curve])[-1] + TINY)
        radii[curve] = min(float(np.median(distances[is_own])), by_area)
    return np.where(radii > 0, radii, radii.max()) if radii.any() else None
