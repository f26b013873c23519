"""Make Béziers of curves, before their knots are given to a rule's handles."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Bools, Floats
from ..base.batch import Batch
from ..options import Options
from ..outline.curved_input import with_input_cubics
from ..outline.extras import Extras
from ..outline.outline import Outline
from ..refining.trace import Trace
from ..result import Result
from .keep_shape import own_handle_vectors, rule_strays, with_enough_knots
from .limited_shape import LIMIT_SHARE, with_limited_shapes
from .supple_handles import ALIGNED, FREE, Knots, update_knots

# How closely a shape is kept, over the curve's size.
SHAPE_TOLERANCE = 0.002
# A move of this share of the size is worth a warning.
FAR = 0.03


class BezierConversion:
    """The `converted` curves become Béziers with the same points and straight edges.

    A curve whose shape is among the `shapes` keeps it instead, and gets the knots that the rule
    needs for that. Its ends and corners are then not `aligned` in the result.
    """

    def __init__(
        self, batch: Batch, options: Options, converted: Bools, shapes: Extras, chosen: Bools
    ) -> None:
        """Max Distance acts on the `chosen` curves. One that it changes keeps that new shape."""
        outline = _with_shapes(batch, shapes)
        tolerances = SHAPE_TOLERANCE * batch.diameters
        if options.max_distance:
            by_points = chosen & ~outline.batch.any(outline.has_cubic)
            outline = with_limited_shapes(outline, options, by_points)
            tolerances[by_points] = LIMIT_SHARE * options.max_distance
        #: Per curve: whether it keeps its shape.
        self.shaped = outline.batch.any(outline.has_cubic)
        if self.shaped.any():
            outline = with_enough_knots(outline, options, tolerances)
        self.outline = outline
        self._options = replace(options, spline_type="bezier", max_distance=None)
        self.result = self._with_own_handles(converted | self.shaped)

    def ruled_in(self, chosen: Bools) -> Bools:
        """Per new knot: whether the rule sets its handles, given the `chosen` input points.

        The ends and corners of a shape that is kept stay the user's.
        """
        result = self.result
        assert result.trace
        assert result.aligned is not None
        is_shaped = self.outline.batch.per_point(self.shaped)
        return np.where(is_shaped, result.aligned, result.trace.within(chosen))

    def with_rule_handles(self, chosen: Bools, own_handles: Floats | None) -> Result:
        """The result as it will look once the rule has set its handles.

        `own_handles`, (2, n, 3), are those of the input's Béziers, which other knots keep.
        """
        result = self.result
        batch = self.outline.batch
        assert result.handles is not None
        handles = result.handles.copy()
        if own_handles is not None:
            kept = batch.per_point(~result.refined)
            handles[:, kept] = own_handles[:, self.outline.origins[kept].astype(np.int64)]
        types = np.where(self.ruled_in(chosen), ALIGNED, FREE).astype(np.uint8)
        unselected = np.zeros((3, len(batch.points)), dtype=bool)
        knots = Knots(batch, handles, np.array([types, types]), unselected)
        return replace(result, handles=update_knots(knots, self._options, None).wanted.handles)

    def _with_own_handles(self, refined: Bools) -> Result:
        outline = self.outline
        batch = self.outline.batch
        trace = Trace(outline, batch.offsets, passes_through=True)
        trace.edge[:] = np.arange(len(batch.points))
        left, right = own_handle_vectors(outline)
        handles = np.array([batch.points - left, batch.points + right])
        aligned = batch.per_point(self.shaped) & ~outline.required
        points: NDArray = batch.points.astype(np.float32)
        return Result(points, batch.offsets, refined, trace, handles, aligned)


def would_move_far(batch: Batch, options: Options, shapes: Extras) -> Bools:
    """Per curve: whether the rule's handles on its own knots lose much of its shape."""
    outline = _with_shapes(batch, shapes)
    strays: Floats = rule_strays(outline, options, np.zeros(len(outline.active), dtype=bool))
    return outline.batch.any(strays > outline.batch.per_point(FAR * batch.diameters))


def _with_shapes(batch: Batch, shapes: Extras) -> Outline:
    return with_input_cubics(Outline.of(batch, batch.edges_between()), shapes.beziers, shapes.nurbs)
