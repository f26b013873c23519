"""Where the new points lie on the input, and how per-point data follows them."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Bools, Floats, Ints
from ..base.vectors import row_dots, row_lengths
from ..outline.outline import Outline
from .monotone import monotone_cubic

# New points at a time, so that temporaries stay in the cache.
_ROWS = 32_768


class Trace:
    """Where each new point lies on the outline. It is filled in along with the new points.

    Its methods take one value per input point, and give one per new point.
    """

    def __init__(self, outline: Outline, offsets: Ints, passes_through: bool) -> None:
        """`offsets` are the result's. If it `passes_through`, it has every input point."""
        self._outline = outline
        self._batch = outline.batch
        self._offsets, self._passes_through = offsets, passes_through
        #: New point j lies `fraction[j]` of the way along edge `edge[j]` of the outline.
        self.edge = np.zeros(offsets[-1], dtype=np.int32)
        self.fraction = np.zeros(offsets[-1], dtype=np.float32)
        #: A closed result starts near its first input point: 1 or -1 where it overlaps that point.
        self.lap = np.zeros(offsets[-1], dtype=np.int8)

    def nearest(self, values: NDArray) -> NDArray:
        """Give each new point the value of the input point closest along the curve."""
        return values.take(self._nearest_points, axis=0)

    def smooth(self, values: NDArray, period: float | None = None) -> NDArray:
        """Read the values off a monotone cubic."""
        cubic, per_lap = monotone_cubic(self._outline, values, period)
        result = np.empty((len(self.edge), per_lap.shape[1]), values.dtype)
        for first in range(0, len(result), _ROWS):
            rows = slice(first, first + _ROWS)
            result[rows] = cubic(self.edge[rows].astype(np.intp), self.fraction[rows])
        overlap = np.flatnonzero(self.lap)
        result[overlap] += self.lap[overlap, None] * per_lap[self.edge[overlap]]
        return result.reshape(-1, *values.shape[1:])

    def rotations(self, quaternions: NDArray) -> Floats:
        """Blend quaternions along the shorter arc."""
        start = np.asarray(quaternions[self._sources], dtype=np.float64)
        end = self._batch.following(start)
        end[row_dots(start, end) < 0] *= -1
        result: Floats = start[self.edge] + self.fraction[:, None] * (end - start)[self.edge]
        norms = row_lengths(result)
        blended = (self.fraction > 0) & (norms > 0)
        result[blended] /= norms[blended, None]
        return result

    def within(self, flags: Bools) -> Bools:
        """Per new point: whether it lies at a flagged input point, or between two."""
        flags = flags[self._sources]
        inside: Bools = flags[self.edge]
        return inside & ((self.fraction == 0) | self._batch.following(flags)[self.edge])

    def matches(self, indices: Ints) -> tuple[Ints, Bools]:
        """For these input points: the nearest new point, and whether that is the very same."""
        indices = np.minimum(indices, len(self._outline.source.points) - 1)
        own = self._outline_points(indices)
        order, places = self._by_place
        curve = self._batch.curve_of(own)
        first = self._offsets[curve]
        last = self._offsets[curve + 1] - 1
        after = np.searchsorted(places, own).clip(first, last)
        before = np.maximum(after - 1, first)
        best = np.where(abs(places[before] - own) < abs(places[after] - own), before, after)
        stays = self._outline.pinned[own] | self._passes_through
        unmoved = np.isclose(self._batch.points[own], self._outline.source.points[indices]).all(
            axis=1
        )
        return order[best], stays & unmoved & (places[best] == own)

    def _outline_points(self, indices: Ints) -> Ints:
        """The outline's index of each of these input points, or of the point it was merged into."""
        order = self._by_origin
        ranks = np.searchsorted(self._outline.origins, indices, "right", order) - 1
        curves = self._outline.source.curve_of(indices)
        offsets = self._batch.offsets
        before = order[np.where(ranks < offsets[curves], offsets[curves + 1] - 1, ranks)]
        after = self._next_points[before]
        points = self._outline.source.points[indices]
        behind, ahead = (self._batch.points[side] - points for side in (before, after))
        return np.where(row_dots(ahead, ahead) < row_dots(behind, behind), after, before)

    @cached_property
    def _sources(self) -> Ints:
        """The input point nearest to each point of the outline."""
        whole, fraction = np.divmod(self._outline.origins, 1)
        sources = whole.astype(np.int64)
        sources[fraction > 0.5] = self._outline.source.after(sources[fraction > 0.5])
        return sources

    @cached_property
    def _by_origin(self) -> Ints:
        return np.argsort(self._outline.origins, kind="stable")

    @cached_property
    def _next_points(self) -> Ints:
        return self._batch.following(np.arange(len(self._batch.points)))

    @cached_property
    def _nearest_points(self) -> Ints:
        return self._sources[np.where(self.fraction > 0.5, self._next_points[self.edge], self.edge)]

    @cached_property
    def _by_place(self) -> tuple[Ints, Floats]:
        places = self.fraction.astype(np.float64)
        places += self.edge
        order = np.argsort(places, kind="stable")
        return order, places[order]
