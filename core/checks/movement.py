"""How far the result of Clean Up lies from its input.

The trace says which part of the input each part of the result came from. Only those are compared,
so a track of many laps costs no more than a straight one.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints, next_in_group, offsets_of, ranges
from ..base.batch import Batch
from ..base.hausdorff import farthest_distances
from ..base.tolerances import TINY
from ..base.transforms import linearly_transformed
from ..outline.curved_input import flattening_places
from ..outline.outline import Outline
from ..plan import Plan
from ..result import SEGMENT_EDGES, Result

# A curve has moved far if that is more than this share of its size.
FAR = 0.01
# It has not moved if that is less than this share.
UNMOVED = 1e-4
# The middle of a long edge can be the farthest place, so edges are cut to this share of the size.
LONGEST_EDGE = 0.005
# A piece has the new points of so many edges. Points slide along the line by less than one piece.
PIECE = 8


class Movement(NamedTuple):
    """One entry per curve."""

    #: The greatest distance from the input to the result or back, in the shaping space.
    distance: Floats
    is_far: Bools
    #: Whether it has as many points as before, and has not moved.
    is_none: Bools


def measure_movement(plan: Plan, result: Result) -> Movement:
    """Spikes that were dropped do not count as input."""
    assert plan.findings
    assert result.trace
    given = plan.findings.input
    flat = given.split(flattening_places(given.has_cubic, SEGMENT_EDGES))
    before = flat.batch
    after = plan.polylines(result)
    if plan.extras.to_shaping is not None:
        after = replace(after, points=linearly_transformed(after.points, plan.extras.to_shaping))

    # The new points at which the pieces start, and the same places on both lines.
    knots = replace(before, points=result.points, offsets=result.offsets)
    firsts = np.flatnonzero(np.diff(result.trace.edge, prepend=-1))
    starts = np.union1d(firsts[::PIECE], knots.firsts)
    curves = knots.curve_of(starts)
    per_knot = 1 if result.handles is None else SEGMENT_EDGES
    on_result = after.offsets[curves] + (starts - knots.offsets[curves]) * per_knot
    on_input = np.searchsorted(flat.origins, plan.finished.origins[result.trace.edge[starts]])
    on_input = on_input.clip(before.offsets[curves], before.offsets[curves + 1] - 1)
    on_input[np.isin(starts, knots.firsts)] = before.firsts
    on_input = np.maximum.accumulate(on_input)

    longest = LONGEST_EDGE * before.diameters[curves]
    distance = np.zeros(len(before.sizes))
    lines = (before, on_input), (after, on_result)
    for own, other in (lines, lines[::-1]):
        points = _with_short_edges(_pieces(*own, widened=False), longest)
        np.maximum.at(distance, curves, farthest_distances(points, _pieces(*other, widened=True)))
    distance *= plan.refined
    is_none = (knots.sizes == given.source.sizes) & (distance <= UNMOVED * before.diameters)
    return Movement(distance, distance > FAR * before.diameters, is_none)


def _pieces(line: Batch, starts: Ints, widened: bool) -> Batch:
    """The open lines from each start to the next, if `widened` with the piece on each side."""
    curves = line.curve_of(starts)
    first = starts - line.offsets[curves]
    is_open = ~line.cyclic[curves]
    edges = next_in_group(starts, curves, line.sizes - ~line.cyclic) - starts
    if widened:
        pieces = replace(
            line, points=line.points[starts], offsets=np.searchsorted(starts, line.offsets)
        )
        lead = pieces.preceding(edges) * ~(is_open & (first == 0))
        trail = pieces.following(edges) * ~(is_open & (pieces.following(first) == 0))
        first = first - lead
        edges = lead + edges + trail
    points = line.positions[line.index(curves.repeat(edges + 1), ranges(first, edges + 1))]
    return Batch(points, offsets_of(edges + 1), np.zeros_like(is_open), line.dims)


def _with_short_edges(batch: Batch, longest: Floats) -> Batch:
    """With each curve's edges cut into equal parts of at most that length."""
    outline = Outline.of(batch, batch.edges_between())
    parts = np.ceil(outline.lengths / batch.per_point(longest + TINY)).clip(1, 1 / LONGEST_EDGE)
    return outline.in_parts(parts.astype(np.int64)).batch
