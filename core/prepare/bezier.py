"""Recognise Bézier curves that are really polylines."""

import numpy as np

from ..arrays import Bools, Floats, group_sums, row_dots
from ..batch import Batch

# A handle may miss its segment by this much of the segment's length...
SLACK = 1e-4
# ...plus the rounding of coordinates that were stored in single precision.
ROUNDING = 4 * float(np.finfo(np.float32).eps)


def straight_curves(knots: Batch, left: Floats, right: Floats) -> Bools:
    """Per curve: whether both handles of every segment lie on that segment."""
    starts = knots.points
    edges = knots.differences(starts)
    squares = row_dots(edges, edges)
    tolerance = SLACK * np.sqrt(squares) + ROUNDING * np.abs(starts).max(axis=1)

    bent = np.zeros(len(starts), dtype=bool)
    for handle in (right - starts, knots.following(left) - starts):
        along = row_dots(handle, edges) / np.where(squares > 0, squares, 1.0)
        miss = handle - along.clip(0, 1)[:, None] * edges
        bent |= ~(row_dots(miss, miss) <= tolerance**2)
    segments = knots.edges_between(np.ones_like(bent))
    straight: Bools = group_sums(bent & segments, knots.offsets) == 0
    return straight
