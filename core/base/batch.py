"""Many polylines in one array."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .arrays import Bools, Floats, Ints, group_sums, offsets_of
from .refusal import Refusal
from .vectors import diameters

# The fourth power of a length must fit in a float64.
MAX_COORDINATE = 1e60


@dataclass(frozen=True)
class Batch:
    """Curve `c` is `points[offsets[c]:offsets[c + 1]]`, and is closed if `cyclic[c]`.

    The first `dims` columns are the position, and decide the shape. Any further columns, such as
    shape keys, are *carried*: they are combined with the same weights as the position.

    Edge `i` leads from point `i` to the next one. Every curve has an edge from its last point to
    its first; on an open curve that edge is never refined.
    """

    points: Floats
    offsets: Ints
    cyclic: Bools
    dims: int

    @classmethod
    def of_line(cls, points: Floats) -> "Batch":
        """One open curve, with no carried columns."""
        return cls(points, np.array([0, len(points)]), np.array([False]), points.shape[1])

    @classmethod
    def joined(cls, batches: Sequence["Batch"]) -> "Batch":
        """One batch with the curves of all these, in order."""
        if len(batches) == 1:
            return batches[0]
        points, sizes, cyclic = (
            np.concatenate([getattr(each, name) for each in batches])
            for name in ("points", "sizes", "cyclic")
        )
        return cls(points, offsets_of(sizes), cyclic, batches[0].dims)

    @cached_property
    def sizes(self) -> Ints:
        return self.offsets[1:] - self.offsets[:-1]

    @cached_property
    def firsts(self) -> Ints:
        """The first point of each curve that has one."""
        return self.offsets[:-1][self.sizes > 0]

    @cached_property
    def lasts(self) -> Ints:
        """The last point of each curve that has one."""
        return self.offsets[1:][self.sizes > 0] - 1

    @property
    def open_ends(self) -> tuple[Ints, Ints]:
        """The first points and the last points of the open curves."""
        is_open = ~self.cyclic[self.sizes > 0]
        return self.firsts[is_open], self.lasts[is_open]

    @property
    def positions(self) -> Floats:
        return self.points[:, : self.dims]

    @property
    def diameters(self) -> Floats:
        """Per curve: its size, however it is turned, or 0 if it is empty."""
        found = np.zeros(len(self.sizes))
        found[self.sizes > 0] = diameters(self.positions, self.firsts)
        return found

    @property
    def edges(self) -> Floats:
        """The vector of each edge, without the carried columns."""
        return self.differences(self.points[:, : self.dims])

    def curve_of(self, indices: Ints) -> Ints:
        """The curve that each of these points belongs to."""
        return self.offsets.searchsorted(indices, side="right") - 1

    def index(self, curves: Ints, within: Ints) -> Ints:
        """The index of point number `within` of each of `curves`. Numbers wrap round the curve."""
        return self.offsets[curves] + within % self.sizes[curves]

    def around(self, steps: ArrayLike, stride: Ints | int = 1) -> Ints:
        """One row for each of the `steps`: the index of the point so many strides after each.

        On an open curve it stops at the ends.
        """
        indices = np.arange(len(self.points)) + np.asarray(steps)[:, None] * stride
        firsts, stops = self._bounds
        beyond = np.nonzero((indices < firsts) | (indices >= stops))
        curves = self.curve_of(beyond[-1])
        starts = firsts[beyond[-1]]
        within = indices[beyond] - starts
        sizes = self.sizes[curves]
        within = np.where(self.cyclic[curves], within % sizes, within.clip(0, sizes - 1))
        indices[beyond] = starts + within
        return indices

    @cached_property
    def _bounds(self) -> tuple[Ints, Ints]:
        """Per point: where its curve starts, and where the next one does."""
        return self.per_point(self.offsets[:-1]), self.per_point(self.offsets[1:])

    def after(self, indices: Ints) -> Ints:
        """The index of the point after each. After a curve's last point comes its first."""
        curves = self.curve_of(indices)
        return np.where(indices + 1 < self.offsets[curves + 1], indices + 1, self.offsets[curves])

    def before(self, indices: Ints) -> Ints:
        """The index of the point before each. Before a curve's first point comes its last."""
        curves = self.curve_of(indices)
        return np.where(indices > self.offsets[curves], indices, self.offsets[curves + 1]) - 1

    def is_end(self, indices: Ints) -> Bools:
        """Whether each of these points is the first or last of an open curve."""
        curves = self.curve_of(indices)
        outermost = (indices == self.offsets[curves]) | (indices == self.offsets[curves + 1] - 1)
        is_end: Bools = outermost & ~self.cyclic[curves]
        return is_end

    def per_point(self, per_curve: NDArray) -> NDArray:
        """Each curve's value, repeated for each of its points."""
        return np.repeat(per_curve, self.sizes, axis=0)

    def any(self, flags: Bools) -> Bools:
        """Per curve: whether any of its points or edges is flagged."""
        found: Bools = group_sums(flags, self.offsets) > 0
        return found

    def following(self, values: NDArray) -> NDArray:
        """For each point, the value at the next point round its curve."""
        shifted = np.concatenate([values[1:], values[:1]])
        shifted[self.lasts] = values[self.firsts]
        return shifted

    def preceding(self, values: NDArray) -> NDArray:
        """For each point, the value at the previous point round its curve."""
        shifted = np.concatenate([values[-1:], values[:-1]])
        shifted[self.firsts] = values[self.lasts]
        return shifted

    def differences(self, values: Floats) -> Floats:
        """How much `values` change along each edge."""
        steps = self.following(values)
        steps -= values
        return steps

    def edges_between(self, selected: Bools | None = None) -> Bools:
        """The edges that join two selected points, or without a selection any two."""
        edges: Bools = np.ones(len(self.points), dtype=bool)
        if selected is not None:
            edges = selected & self.following(selected)
        edges[self.lasts] &= self.cyclic[self.sizes > 0]
        return edges

    def check_coordinates(self, noun: str = "curve") -> None:
        """Raise a Refusal that names the first point which is not an ordinary number."""
        points = self.points
        if not points.size or (points.min() >= -MAX_COORDINATE and points.max() <= MAX_COORDINATE):
            return
        index = np.flatnonzero(~(np.abs(points) <= MAX_COORDINATE).all(axis=1))[:1]
        curve = self.curve_of(index)[0]
        finite = np.isfinite(points[index]).all()
        fault = f"larger than {MAX_COORDINATE:g}" if finite else "NaN or infinite"
        raise Refusal(
            f"points must be finite, but point {index[0] - self.offsets[curve]} "
            f"of {noun} {curve} is {fault}"
        )


def closed_up(curves: Batch, index: int = 0) -> Floats:
    """The points of one curve, with the first of them again at the end if it is closed."""
    points = curves.points[curves.offsets[index] : curves.offsets[index + 1]]
    return np.vstack([points, points[:1]]) if curves.cyclic[index] else points
