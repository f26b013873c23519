"""How far a result lies from the points that it was made from."""

from dataclasses import replace

import numpy as np

from ..base.bezier import vector_handles
from ..base.cubics import distances_to_cubics
from ..plan import Plan, Result


def largest_move(plan: Plan, result: Result) -> float:
    """The greatest distance from an input point to the result, in the shaping space.

    The trace tells which segment took each point's place. Only that and its neighbours are tried.
    """
    outline, trace, dims = plan.finished, result.trace, plan.outline.batch.dims
    assert trace
    source, counted = outline.source, plan.refined
    if plan.extras.nurbs:  # Their points were never on the curve.
        counted = counted & (plan.extras.nurbs.orders == 0)
    indices = np.flatnonzero(source.per_point(counted))
    if not len(indices):
        return 0.0
    knots = replace(source, points=result.points[:, :dims].astype(float), offsets=result.offsets)
    handles = vector_handles(knots) if result.handles is None else result.handles[..., :dims]
    chords = knots.edges
    parts = np.array(
        [
            knots.points,
            handles[1] - knots.points,
            knots.following(knots.points - handles[0]),
            chords,
        ]
    )
    parts[1:, ~knots.edges_between()] = 0.0
    if plan.extras.to_shaping is not None:
        parts = parts @ plan.extras.to_shaping.T

    nearest = trace.matches(indices)[0]
    earlier = knots.before(nearest)
    points = source.positions[indices]
    return float(
        np.minimum(
            *(distances_to_cubics(points, *parts[:, each]) for each in (earlier, nearest))
        ).max()
    )
