"""Tell corners and straight edges from bends that were flattened into many short edges.

A flattened bend shows as a long run of like edges and like turns, and may bow as far as it needs.
Anywhere else a point is only smooth, and an edge only bows, if that barely moves the line.
"""

import numpy as np

from ..base.arrays import Bools, Floats, group_quantiles
from ..base.tolerances import TINY
from ..base.vectors import row_dots, row_lengths, unit_rows
from ..outline.corners import find_corners
from ..outline.outline import Outline

# No point of a flattened bend turns by more, so that an octagon stays one.
SHARPEST_SMOOTH = np.radians(44)
# Within a bend, two neighbouring edges differ by less than this factor.
LIKE_EDGES = 2.6
# A point is a corner if it turns more than this many times as much as the bends beside it explain.
UNEXPLAINED = 2.2
# This angle is allowed on top of that.
SLIGHT = np.radians(2)
# How far a bend may stray from its edges, over the curve's size. Otherwise its points are the blunt
# corners of a polygon.
LARGEST_SAG = 7e-4
# The same within a run of like points, by the number of those points.
SAGS_IN_RUNS = {2: 2.5e-3, 4: np.inf}
# An edge beside a bend is straight if it would stray this many times as far as the bends do.
SAG_FACTOR = 1.5
# Two turns of more than this are the top of a blunt tooth, if no third one follows them.
TOOTH_TURN = np.radians(5)


def corners_and_straights(outline: Outline, angle: float | None) -> tuple[Bools, Bools]:
    """For a line without noise: its corners, and the edges that must not bow to meet a bend."""
    batch = outline.batch
    turns = outline.turns()
    ahead = row_lengths(batch.edges) + TINY
    back = batch.preceding(ahead)
    is_mild = outline.inner & (turns < SHARPEST_SMOOTH)
    in_bend = is_mild & (np.maximum(back / ahead, ahead / back) < LIKE_EDGES)

    # A point in a bend shares its turn between its edges. At a bend's end, one edge has it all.
    explained = np.zeros_like(turns)
    for own, other, neighbour in ((back, ahead, batch.following), (ahead, back, batch.preceding)):
        at_end = neighbour(turns * is_mild * (own <= other)) * in_bend
        explained += np.where(neighbour(in_bend), neighbour(turns * own / (own + other)), at_end)
    is_smooth = is_mild & (turns <= UNEXPLAINED * explained + SLIGHT)
    largest = np.full(len(turns), LARGEST_SAG)
    for count, share in SAGS_IN_RUNS.items():
        starts_run = (is_smooth & in_bend)[batch.around(range(count))].all(axis=0)
        # The points at which a bend begins and ends belong to it too.
        largest[starts_run[batch.around(range(-count, 2))].any(axis=0)] = share
    largest *= batch.per_point(batch.diameters + TINY)
    sags = turns * np.minimum(back, ahead) / 8
    is_smooth &= (sags < largest) & ((turns < TOOTH_TURN) | ~_in_teeth(outline))
    if angle is not None:
        is_smooth = outline.inner & ~find_corners(outline, angle)
        largest = largest + np.inf

    typical = batch.per_point(group_quantiles(sags, batch.offsets, 0.8, is_smooth))

    def would_bow(edge: Floats, other: Floats) -> Bools:
        allowed = np.where(edge > LIKE_EDGES * other, SAG_FACTOR * typical, largest)
        return is_smooth & (turns * edge / 8 > allowed)

    straight = would_bow(ahead, back) | batch.following(would_bow(back, ahead))
    return outline.inner & ~is_smooth, straight & outline.active


def _in_teeth(outline: Outline) -> Bools:
    """Per point: whether the line turns twice one way there, between two turns the other way."""
    batch = outline.batch
    ahead = unit_rows(outline.batch.edges)
    turns = ahead - batch.preceding(ahead)
    flips = row_dots(turns, batch.following(turns)) < 0
    tops = ~flips & batch.preceding(flips) & batch.following(flips)
    in_teeth: Bools = tops | batch.preceding(tops)
    return in_teeth
