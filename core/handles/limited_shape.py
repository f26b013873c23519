"""The curve that Max Distance gives, as a shape of given cubics for handles to keep."""

from dataclasses import replace

import numpy as np

from ..base.arrays import Bools
from ..options import Options
from ..outline.corners import find_corners
from ..outline.doubled import directionless_edges
from ..outline.extras import Extras
from ..outline.outline import Outline
from ..plan import Plan

#: The cubics may differ from the smooth curve by this share of the limit, and so may the handles.
LIMIT_SHARE = 0.1


def with_limited_shapes(outline: Outline, options: Options, curves: Bools) -> Outline:
    """With cubics for those of the `curves` that would stray too far. All their points stay."""
    assert options.max_distance
    straying = Plan(_to_refine(outline, options, curves), options, Extras()).limited.is_shortened
    curves = outline.batch.any(straying)
    if not curves.any():
        return outline

    tolerance = LIMIT_SHARE * options.max_distance
    limit = options.max_distance - tolerance
    fitting = replace(options, spline_type="bezier", tolerance=tolerance, max_distance=limit)
    refined = _to_refine(outline, options, curves)
    every_point = replace(refined, required=np.ones_like(refined.required))
    result = Plan(every_point, fitting, Extras()).result
    assert result.trace
    assert result.handles is not None

    edges = result.trace.edge.astype(np.int64)
    fractions = result.trace.fraction
    shaped, given = outline.take(edges).with_given()
    knots = replace(shaped.batch, points=result.points)
    (left, right) = result.handles
    fitted = refined.active[edges]
    given.has_cubic[fitted] = True
    given.leave[fitted] = (right - knots.points)[fitted]
    given.arrive[fitted] = knots.following(knots.points - left)[fitted]
    is_input = fractions == 0
    shaped = replace(shaped, batch=knots, origins=shaped.origins + fractions)
    shaped = replace(shaped, pinned=shaped.pinned & is_input, required=shaped.required & is_input)
    return shaped.pin(refined.pinned[edges] & is_input & knots.per_point(curves))


def _to_refine(outline: Outline, options: Options, curves: Bools) -> Outline:
    """With only these curves active, and their corners pinned. Handles merge no doubled points."""
    outline = replace(outline, given=None)
    outline = outline.keep_straight(~outline.batch.per_point(curves) | directionless_edges(outline))
    if options.corner_angle is None:
        return outline
    return outline.pin(find_corners(outline, options.corner_angle))
