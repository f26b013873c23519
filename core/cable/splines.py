"""Lay down the splines of an object, and give the result that replaces them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..base.arrays import Bools, Floats, Ints, offsets_of
from ..base.batch import Batch
from ..base.tolerances import TINY
from ..base.transforms import transformed
from ..base.vectors import angles_between, lengths_along
from ..handles.keep_shape import own_handle_vectors
from ..outline.curved_input import SMOOTH_TURN, flattening_places
from ..outline.outline import Outline
from ..refining.trace import Trace
from ..result import SEGMENT_EDGES, Result
from .lay import Laid
from .stops import with_length
from .way import Span

#: Lays a cable that consists of these spans, in the world, as a part of the curve of this number.
Layer = Callable[[Sequence[Span], int], Laid]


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
        lines, rest_lines = (
            each.split(flattening_places(each.has_cubic, SEGMENT_EDGES)) for each in (posed, rest)
        )
        self._lines = transformed(lines.batch, matrix)
        #: For each point of the outline, its index in `_lines`.
        self._on_lines = offsets_of(np.where(posed.has_cubic, SEGMENT_EDGES, 1))
        self._origins = lines.origins
        self._rest_origins = rest_lines.origins
        self._rest_lines = transformed(rest_lines.batch, matrix)

    def lay(self, layer: Layer, length: float | None = None) -> Result:
        """Lay each run of edges that may move. Each curve gets this `length`, or keeps its own."""
        batch = self._outline.batch
        is_free = self._is_free
        left, right = own_handle_vectors(self._outline)
        # One row per knot: its place on the outline, its position, and its two handle vectors.
        rows = np.column_stack([np.arange(len(is_free)), batch.points, left, right])
        is_replaced = np.zeros_like(is_free)
        new_rows = []
        for curve, joints, spans in self._runs(length):
            start, end = joints[[0, -1]]
            laid = layer(spans, curve)
            if laid.was_at_rest and self._outline.has_cubic[start:end].all():
                continue
            is_replaced[start : end + 1] = True
            new = self._rows_of(laid, joints)
            # The outer handles of a run belong to the edges beside it, if there are any.
            for row, point, side in ((0, start, slice(4, 7)), (-1, end, slice(7, 10))):
                if self._outline.inner[point]:
                    new[row, side] = rows[point, side]
            new_rows.append(new)
        rows = np.vstack([rows[~is_replaced], *new_rows])
        return self._as_result(rows[np.argsort(rows[:, 0], kind="stable")])

    def _runs(self, length: float | None) -> Iterator[tuple[int, Ints, list[Span]]]:
        """Each run's curve, the points of the outline that stay in it, and the spans between."""
        outline = self._outline
        changes = np.diff(self._is_free.astype(np.int64), prepend=0)
        starts, ends = np.flatnonzero(changes == 1), np.flatnonzero(changes == -1)
        curves = outline.batch.curve_of(starts)
        leave, arrive = self._directions()
        for curve in np.unique(curves).tolist():
            own = slice(*self._rest_lines.offsets[curve : curve + 2])
            walked = lengths_along(self._rest_lines.points[own])
            runs = [
                start + np.flatnonzero(outline.required[start : end + 1])
                for start, end in zip(starts[curves == curve], ends[curves == curve], strict=True)
            ]
            spans = []
            for a, b in (pair for joints in runs for pair in pairwise(joints)):
                indices = self._indices(a, b)
                along = np.interp(self._origins[indices], self._rest_origins[own], walked)
                along -= along[0]
                shares = along / (along[-1] + TINY)
                spans.append(
                    Span(self._lines.points[indices], along[-1], leave[a], arrive[b], shares)
                )
            if length:
                spans = with_length(spans, length - walked[-1])
            for joints in runs:
                yield curve, joints, spans[: len(joints) - 1]
                spans = spans[len(joints) - 1 :]

    def _directions(self) -> tuple[Floats, Floats]:
        """Per point: the directions in which a span leaves it and arrives at it, or zero."""
        outline = self._outline
        back, ahead = (each @ self._matrix[:3, :3].T for each in outline.directions())
        # A hook holds a Bézier's handles too, and an edge that stays holds its neighbour.
        has_handles = outline.has_cubic | outline.batch.preceding(outline.has_cubic)
        is_steered = (self._is_hooked & has_handles)[:, None]
        is_beside_kept = outline.inner & (self._is_free != outline.batch.preceding(self._is_free))
        leave = np.where(is_beside_kept[:, None], back, ahead * is_steered)
        arrive = np.where(is_beside_kept[:, None], ahead, back * is_steered)
        return leave, arrive

    def _indices(self, first: int, last: int) -> Ints:
        """Of the points of `_lines` from one point of the outline to another."""
        return np.arange(self._on_lines[first], self._on_lines[last] + 1)

    def _rows_of(self, laid: Laid, joints: Ints) -> Floats:
        along, places = [], []
        for number, (a, b) in enumerate(pairwise(joints)):
            indices = self._indices(a, b)
            walked = lengths_along(self._lines.points[indices])
            along.append(number + walked / (walked[-1] + TINY))
            places.append(np.interp(indices, self._on_lines, np.arange(len(self._on_lines))))
        on_outline = np.interp(laid.places, np.concatenate(along), np.concatenate(places))
        inverse = np.linalg.inv(self._matrix[:3, :3]).T
        vectors = (laid.knots - laid.handles[0], laid.handles[1] - laid.knots)
        own = (each @ inverse for each in (laid.knots - self._matrix[:3, 3], *vectors))
        return np.column_stack([on_outline, *own])

    def _as_result(self, rows: Floats) -> Result:
        places, points, left, right = np.split(rows, [1, 4, 7], axis=1)
        offsets = np.searchsorted(places[:, 0], self._outline.batch.offsets)
        trace = Trace(self._outline, offsets, passes_through=False)
        trace.edge[:], trace.fraction[:] = np.divmod(places[:, 0], 1)
        handles = np.array([points - left, points + right])
        aligned = angles_between(left, right) < SMOOTH_TURN
        return Result(points.astype(np.float32), offsets, self.refined, trace, handles, aligned)
