"""Tell corners and straight edges from bends that were flattened into many short edges.

A flattened bend shows as a run of like edges and like turns. So a point is smooth if the bends on
its two sides explain its turn, and an edge that is much longer than the bend beside it is straight.
"""

import numpy as np

from ..base.arrays import Bools, Floats, group_quantiles
from ..base.batch import Batch
from ..base.tolerances import TINY
from ..base.vectors import row_dots, row_lengths, unit_rows
from ..outline.outline import Outline

# No point of a flattened bend turns by more, so that an octagon stays one.
SHARPEST_SMOOTH = np.radians(44)
# Within a bend, two neighbouring edges differ by less than this factor.
LIKE_EDGES = 2.6
# A point is a corner if it turns this many times as much as its bends explain, plus this angle.
UNEXPLAINED, SLIGHT = 2.2, np.radians(2)
# A bend that strays from its edges by more than this share of the curve's size needs so many smooth
# points in a row. Fewer are taken as the blunt corners of a polygon.
COARSE, LONG_RUN = 2.5e-3, 4
# Two turns of more than this are the top of a blunt tooth, if no third one follows them.
TOOTH_TURN = np.radians(5)


def clean_corners(outline: Outline) -> Bools:
    """Per point of a line without noise: whether it is a corner."""
    batch, turns = outline.batch, outline.turns()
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
    is_coarse = _sags(turns, back, ahead) > COARSE * batch.per_point(batch.diameters)
    is_smooth &= ~is_coarse | _in_long_run(batch, is_smooth & in_bend)
    is_smooth &= (turns < TOOTH_TURN) | ~_in_teeth(batch)
    corners: Bools = outline.inner & ~is_smooth
    return corners


def straight_single_edges(outline: Outline, corners: Bools) -> Bools:
    """Per edge: whether it is a straight by itself, and must not bow to meet the next bend."""
    batch, turns = outline.batch, outline.turns()
    lengths = row_lengths(batch.edges) + TINY
    is_smooth = outline.inner & ~corners
    back = batch.preceding(lengths)
    sags = _sags(turns, back, lengths)
    typical = batch.per_point(group_quantiles(sags, batch.offsets, 0.8, is_smooth))

    straight = np.zeros_like(corners)
    for turn, smooth, beside in (
        (turns, is_smooth, back),
        (batch.following(turns), batch.following(is_smooth), batch.following(lengths)),
    ):
        straight |= smooth & (lengths > LIKE_EDGES * beside) & (turn * lengths / 8 > 1.5 * typical)
    return straight & outline.active


def _in_teeth(batch: Batch) -> Bools:
    """Per point: whether the line turns twice one way there, between two turns the other way."""
    ahead = unit_rows(batch.edges)
    turns = ahead - batch.preceding(ahead)
    flips = row_dots(turns, batch.following(turns)) < 0
    tops = ~flips & batch.preceding(flips) & batch.following(flips)
    in_teeth: Bools = tops | batch.preceding(tops)
    return in_teeth


def _sags(turns: Floats, back: Floats, ahead: Floats) -> Floats:
    """Per point: how far a bend through it would stray from the shorter of its two edges."""
    return turns * np.minimum(back, ahead) / 8


def _in_long_run(batch: Batch, flags: Bools) -> Bools:
    """Per point: whether it is one of `LONG_RUN` flagged points in a row."""
    for _ in range(LONG_RUN - 1):
        flags = flags & batch.following(flags)
    for _ in range(LONG_RUN - 1):
        flags = flags | batch.preceding(flags)
    return flags
