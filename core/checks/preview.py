"""What the user is shown of a result before it is written."""

import numpy as np

from ..base.arrays import Bools, Floats
from ..base.batch import Batch
from ..base.transforms import transformed
from ..plan import Plan

# A smooth polyline typically turns by less than this at a point. A dense but jagged one does not.
GENTLE_TURN = np.radians(12)
# Its edges are all this close to the smooth curve.
NO_VISIBLE_CHANGE = 0.003  # × the curve's diameter


def edge_pairs(batch: Batch, curves: Bools, matrix: Floats) -> Floats:
    """The two ends of each edge of these curves, (n, 2, 3), moved by the 4 × 4 `matrix`."""
    points = transformed(batch, matrix).points
    edges = np.flatnonzero(batch.edges_between() & batch.per_point(curves))
    return np.stack([points[edges], points[batch.after(edges)]], axis=1)


def is_smooth_already(plan: Plan) -> bool:
    """Whether the plan would only add points to lines that already have their shape."""
    options, outline = plan.options, plan.finished
    has_other_work = options.is_sampled or options.denoise or plan.extras.bank is not None
    if has_other_work or outline.has_cubic.any():
        return False
    turns = outline.turns()[outline.inner & ~outline.pinned]
    if not len(turns) or np.median(turns) > GENTLE_TURN:
        return False
    batch = outline.batch
    return bool((outline.bulges <= NO_VISIBLE_CHANGE * batch.per_point(batch.diameters)).all())
