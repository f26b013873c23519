"""Measure how thick some curves are, from the vertices of their surface."""

from collections.abc import Callable

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.batch import Batch
from ..base.vectors import distances_to_edges, evenly

# Each curve is divided into so many edges.
EDGES = 500


def measured_radii(
    lines: Batch, vertices: Floats, finder_of: Callable[[Floats], Callable[[Floats], Ints]]
) -> Floats | None:
    """Per curve: the median distance of the vertices that are nearest to it. None if all are 0.

    `finder_of` some points gives a function that finds the nearest of them.
    """
    fine = [evenly(line, EDGES) for line in np.split(lines.points, lines.offsets[1:-1])]
    starts = np.vstack([line[:-1] for line in fine])
    ends = np.vstack([line[1:] for line in fine])
    edges = finder_of((starts + ends) / 2)(vertices)
    distances = distances_to_edges(vertices, starts[edges], ends[edges])
    if not (overall := np.median(distances)):
        return None
    own = (distances[edges // EDGES == curve] for curve in range(len(fine)))
    return np.array([np.median(each) if each.any() else overall for each in own])
