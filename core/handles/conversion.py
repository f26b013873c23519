"""Make Béziers of curves, before their knots are given to a rule's handles."""

from dataclasses import replace

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.batch import Batch
from ..options import Options
from ..outline.curved_input import with_input_cubics
from ..outline.extras import Extras
from ..outline.outline import Outline
from ..plan import Plan, Result
from ..refining.refiner import Advance
from ..refining.trace import Trace
from .keep_shape import own_handle_vectors, rule_strays, with_enough_knots
from .limited_shape import LIMIT_SHARE, with_limited_shapes
from .supple_handles import ALIGNED, FREE, Knots, update_knots

# Over a curve's size: how closely its shape is kept, and the move that is worth a warning.
SHAPE_TOLERANCE, FAR = 0.002, 0.03


class BezierConversion(Plan):
    """The `converted` curves become Béziers with the same points and straight edges.

    A curve whose shape is among the `shapes` keeps it instead, and gets the knots that the rule
    needs for that. Its ends and corners are then not `aligned` in the result.
    """

    def __init__(
        self, batch: Batch, options: Options, converted: Bools, shapes: Extras, chosen: Bools
    ) -> None:
        """Max Distance acts on the `chosen` curves. One that it changes keeps that new shape."""
        outline, tolerances = _with_shapes(batch, shapes), SHAPE_TOLERANCE * batch.diameters
        if options.max_distance:
            by_points = chosen & ~outline.batch.any(outline.has_cubic)
            outline = with_limited_shapes(outline, options, by_points)
            tolerances[by_points] = LIMIT_SHARE * options.max_distance
        #: Per curve: whether it keeps its shape.
        self.shaped = outline.batch.any(outline.has_cubic)
        if self.shaped.any():
            outline = with_enough_knots(outline, options, tolerances)
        options = replace(options, max_distance=None)
        super().__init__(outline, replace(options, spline_type="bezier"), Extras())
        self.refined, self.size = converted | self.shaped, len(outline.batch.points)

    def ruled_in(self, result: Result, chosen: Bools) -> Bools:
        """Per new knot: whether the rule sets its handles, given the `chosen` input points.

        The ends and corners of a shape that is kept stay the user's.
        """
        assert result.trace
        assert result.aligned is not None
        is_shaped = self.outline.batch.per_point(self.shaped)
        return np.where(is_shaped, result.aligned, result.trace.within(chosen))

    def with_rule_handles(self, chosen: Bools, own_handles: Floats | None) -> Result:
        """The result as it will look once the rule has set its handles.

        `own_handles`, (2, n, 3), are those of the input's Béziers, which other knots keep.
        """
        result, batch = self.result, self.outline.batch
        assert result.handles is not None
        handles = result.handles.copy()
        if own_handles is not None:
            kept = batch.per_point(~self.refined)
            handles[:, kept] = own_handles[:, self.outline.origins[kept].astype(np.int64)]
        types = np.where(self.ruled_in(result, chosen), ALIGNED, FREE).astype(np.uint8)
        unselected = np.zeros((3, self.size), dtype=bool)
        knots = Knots(batch, handles, np.array([types, types]), unselected)
        return replace(result, handles=update_knots(knots, self.options, None).wanted.handles)

    def _compute_in_shaping_space(
        self, traced: bool, advance: Advance | None, dtype: type, sizes: Ints | None
    ) -> Result:
        outline, batch = self.outline, self.outline.batch
        trace = Trace(outline, batch.offsets, passes_through=True)
        trace.edge[:] = np.arange(self.size)
        left, right = own_handle_vectors(outline)
        handles = np.array([batch.points - left, batch.points + right])
        aligned = batch.per_point(self.shaped) & ~outline.required
        return Result(batch.points.astype(dtype), batch.offsets, trace, handles, aligned)


def would_move_far(batch: Batch, options: Options, shapes: Extras) -> Bools:
    """Per curve: whether the rule's handles on its own knots lose much of its shape."""
    outline = _with_shapes(batch, shapes)
    strays: Floats = rule_strays(outline, options, np.zeros(len(outline.active), dtype=bool))
    return outline.batch.any(strays > outline.batch.per_point(FAR * batch.diameters))


def _with_shapes(batch: Batch, shapes: Extras) -> Outline:
    return with_input_cubics(Outline.of(batch, batch.edges_between()), shapes.beziers, shapes.nurbs)
