"""How far the result of Clean Up lies from its input."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats
from ..base.batch import Batch
from ..base.hausdorff import farthest_distances
from ..base.tolerances import TINY
from ..base.transforms import linearly_transformed
from ..outline.curved_input import flattening_places
from ..outline.outline import Outline
from ..plan import SEGMENT_EDGES, Plan, Result

# A curve has moved far if that is more than this share of its size.
FAR = 0.01
# The middle of a long edge can be the farthest place, so edges are cut to this share of the size.
LONGEST_EDGE = 0.005


class Movement(NamedTuple):
    """One entry per curve."""

    #: The greatest distance from the input to the result or back, in the shaping space.
    distance: Floats
    is_far: Bools


def measure_movement(plan: Plan, result: Result) -> Movement:
    """Spikes that were dropped do not count as input."""
    assert plan.findings
    given = plan.findings.input
    before = given.split(flattening_places(given.has_cubic, SEGMENT_EDGES)).batch
    after = plan.polylines(result)
    if plan.extras.to_shaping is not None:
        after = replace(after, points=linearly_transformed(after.points, plan.extras.to_shaping))
    longest = LONGEST_EDGE * before.diameters
    there = farthest_distances(_with_short_edges(before, longest), after)
    back = farthest_distances(_with_short_edges(after, longest), before)
    distance = np.maximum(there, back) * plan.refined
    return Movement(distance, distance > FAR * before.diameters)


def _with_short_edges(batch: Batch, longest: Floats) -> Batch:
    """The positions, with each curve's edges cut into equal parts of at most that length."""
    outline = Outline.of(replace(batch, points=batch.positions), batch.edges_between())
    parts = np.ceil(outline.lengths / batch.per_point(longest + TINY)).clip(1, 1 / LONGEST_EDGE)
    return outline.in_parts(parts.astype(np.int64)).batch
