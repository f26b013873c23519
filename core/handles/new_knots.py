"""Decide whether a knot from the Pen or Draw tool follows the rule."""

import numpy as np
from numpy.typing import NDArray

from ..base.clusters import is_among
from ..base.tolerances import FLOAT32_ROUNDING
from .supple_handles import ALIGNED, FREE, VECTOR, Knots


def types_for_new_knots(found: Knots, earlier: Knots) -> NDArray[np.uint8]:
    """The handle types for the knots that a tool has just added.

    A whole new spline, as from the Draw tool, has its shape in its handles, and keeps them. A new
    end with vector handles comes from a click of the Pen tool, and follows the rule. A drag of that
    tool starts with handles of no length, and steers the knot.
    """
    batch = found.batch
    types = found.types.copy()
    is_new = ~is_among(batch.points, earlier.batch.points)
    # A copy of a knot has the same handles wherever it has been moved.
    rounding = 2 * FLOAT32_ROUNDING * abs(batch.points).max(initial=0)
    own, old = (np.hstack([*each.handle_vectors]) for each in (found, earlier))
    is_copy = is_among(own, old, rounding)
    is_drawn = batch.per_point(~batch.any(~is_new | is_copy) & (batch.sizes > 1))
    types[:, is_drawn] = found.for_user().types[:, is_drawn]

    if len(batch.points) > len(earlier.batch.points):
        is_end = batch.is_end(np.arange(len(batch.points)))
        is_clicked = is_new & is_end & ~is_drawn & (types == VECTOR).all(axis=0)
        is_alone = ~batch.per_point(batch.any(is_new & ~is_end))
        types[:, is_clicked & is_alone] = ALIGNED
        is_pulled = is_new & ~found.handle_vectors.any(axis=(0, 2)) & ~found.selected[1]
        types[found.selected[::2] & is_pulled & (types == ALIGNED).all(axis=0)] = FREE
    return types
