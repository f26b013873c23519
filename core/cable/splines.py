"""Lay down the splines of an object, and give the result that replaces them."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..base.arrays import Bools, Floats, Ints, offsets_of
from ..base.batch import Batch
from ..base.vectors import angles_between, lengths_along
from ..handles.keep_shape import own_handle_vectors
from ..outline.curved_input import SMOOTH_TURN, flattening_places
from ..outline.outline import Outline
from ..refining.trace import Trace
from ..result import Result
from .lay import Laid, Span

# The straight edges that stand for one segment of a Bézier or NURBS.
PARTS = 16

#: Lays a cable that consists of these spans, in the world.
Layer = Callable[[Sequence[Span]], Laid]


def can_be_laid(batch: Batch, chosen: Bools) -> Bools:
    """Per curve: whether it has two ends to hang from, a length, and a chosen point."""
    found: Bools = ~batch.cyclic & (batch.diameters > 0) & batch.any(chosen)
    return found


class LaidSplines:
    """The open curves with a `chosen` point become Béziers that lie on the scene.

    Their ends, `hooked` points and points that are not chosen stay. `posed` is the outline as its
    hooks have moved it. The lengths come from the outline at `rest`, as hooks stretch a curve.
    """

    def __init__(
        self, rest: Outline, posed: Outline, chosen: Bools, hooked: Bools, matrix: Floats
    ) -> None:
        sources = posed.origins.round().astype(np.int64).clip(max=len(chosen) - 1)
        self._is_free = posed.active & (chosen[sources] | posed.batch.following(chosen[sources]))
        stays = ~posed.inner | (hooked | ~chosen)[sources]
        self._outline = replace(posed, pinned=stays, required=stays)
        #: Per curve: whether it is laid.
        self.refined = posed.refined
        self._matrix = matrix
        self._is_hooked = hooked[sources]
        self._lines, self._rest_lines = (
            each.split(flattening_places(each.has_cubic, PARTS)) for each in (posed, rest)
        )
        #: For each point of the outline, its index in `_lines`.
        self._on_lines = offsets_of(np.where(posed.has_cubic, PARTS, 1))

    def lay(self, layer: Layer) -> Result:
        """Lay each run of edges that may move. The other edges keep their shapes."""
        batch = self._outline.batch
        is_free = self._is_free
        left, right = own_handle_vectors(self._outline)
        # One row per knot: its place on the outline, its position, and its two handle vectors.
        rows = np.column_stack([np.arange(len(is_free)), batch.points, left, right])
        starts, ends = (np.flatnonzero(np.diff(is_free * 1, prepend=0) == way) for way in (1, -1))
        new_rows = []
        for start, end in zip(starts, ends, strict=True):
            joints = start + np.flatnonzero(self._outline.required[start : end + 1])
            laid = self._laid_rows(joints, layer)
            # The outer handles of a run belong to the edges beside it, if there are any.
            for row, point, side in ((0, start, slice(4, 7)), (-1, end, slice(7, 10))):
                if self._outline.inner[point]:
                    laid[row, side] = rows[point, side]
            new_rows.append(laid)
        rows = np.vstack([rows[~(is_free | batch.preceding(is_free))], *new_rows])
        return self._as_result(rows[np.argsort(rows[:, 0], kind="stable")])

    def _laid_rows(self, joints: Ints, layer: Layer) -> Floats:
        linear = self._matrix[:3, :3]
        shift = self._matrix[:3, 3]
        outline, rest = self._outline, self._rest_lines
        back, ahead = outline.directions()
        # A hook holds a Bézier's handles too, and an edge that stays holds its neighbour.
        is_steered = self._is_hooked & (
            outline.has_cubic | outline.batch.preceding(outline.has_cubic)
        )
        is_beside_kept = outline.inner & (self._is_free != outline.batch.preceding(self._is_free))
        leave = np.where(is_beside_kept[:, None], back, ahead * is_steered[:, None]) @ linear.T
        arrive = np.where(is_beside_kept[:, None], ahead, back * is_steered[:, None]) @ linear.T

        own = slice(*rest.batch.offsets[outline.batch.curve_of(joints[:1])[0] + np.arange(2)])
        lengths = np.interp(
            outline.origins[joints],
            rest.origins[own],
            lengths_along(rest.batch.points[own] @ linear.T),
        )
        spans, along, places = [], [], []
        for number, (a, b) in enumerate(pairwise(joints)):
            indices = np.arange(self._on_lines[a], self._on_lines[b] + 1)
            line = self._lines.batch.points[indices] @ linear.T + shift
            spans.append(Span(line, lengths[number + 1] - lengths[number], leave[a], arrive[b]))
            walked = lengths_along(line)
            along.append(number + walked / max(walked[-1], 1e-30))
            places.append(np.interp(indices, self._on_lines, np.arange(len(self._on_lines))))
        laid = layer(spans)
        inverse = np.linalg.inv(linear).T
        vectors = (laid.knots - laid.handles[0], laid.handles[1] - laid.knots)
        on_outline = np.interp(laid.places, np.concatenate(along), np.concatenate(places))
        return np.column_stack(
            [on_outline, *(each @ inverse for each in (laid.knots - shift, *vectors))]
        )

    def _as_result(self, rows: Floats) -> Result:
        places, points, left, right = np.split(rows, [1, 4, 7], axis=1)
        offsets = np.searchsorted(places[:, 0], self._outline.batch.offsets)
        trace = Trace(self._outline, offsets, passes_through=False)
        trace.edge[:], trace.fraction[:] = np.divmod(places[:, 0], 1)
        handles = np.array([points - left, points + right])
        aligned = angles_between(left, right) < SMOOTH_TURN
        return Result(points.astype(np.float32), offsets, self.refined, trace, handles, aligned)
