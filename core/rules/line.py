"""What Fair and Arcs share: the edges at each point, and one polynomial along each edge.

Arrays have one column per point of a tape. Every vector is a weighted sum of edges, so the carried
rows follow by themselves.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Bools, Floats
from ..base.cubics import handle_weights
from ..base.tape import Tape
from ..base.vectors import column_dots, column_lengths

# What rounding leaves of a sine that is really zero, as on a rotated straight.
_NOISE = 1e-10


class Line:
    """The two edges at each point: the unit vectors `back` and `ahead`, of lengths `a` and `b`.

    Both point forwards along the curve. An end has its only edge twice.
    """

    def __init__(self, tape: Tape, headings: Floats | None = None) -> None:
        """`headings` are the directions that the starts and then the ends must have, or zero."""
        self.tape, self._dims = tape, tape.dims
        starts, ends = tape.starts, tape.ends
        self.edges = following(tape.points) - tape.points
        # What lies between two stretches is never used, but must be safe to compute.
        self.edges[:, ends] = self.edges[:, ends - 1]
        self.edges[:, ends[-1] :] = self.edges[:, ends[-1], None]
        self.b = self.length(self.edges)
        self.ahead = self.unit(self.edges, 0)
        self.a, self.back = preceding(self.b), preceding(self.ahead)
        self.a[starts], self.back[:, starts] = self.b[starts], self.ahead[:, starts]

        #: Whether a point is no end.
        self.inner = np.ones(len(self.b), dtype=bool)
        self.inner[starts] = self.inner[ends[-1] :] = self.inner[ends] = False
        #: All starts and then all ends, and the point beside each.
        self.outermost, self.next_inward = np.concatenate(
            [[starts, starts + 1], [ends, ends - 1]], axis=1
        )
        self._headings = np.zeros((len(self.edges), len(self.outermost)))
        if headings is not None:
            self._headings[: len(headings)] = self.unit(headings, 0)
        self.has_heading = self._headings.any(axis=0)
        #: Per end: whether the point beside it has a tangent of its own.
        self.neighbour_has_tangent = (
            self.inner[self.next_inward] | self.has_heading.reshape(2, -1)[::-1].ravel()
        )

    @cached_property
    def turn(self) -> Floats:
        return self.length(self.ahead - self.back)

    @cached_property
    def has_left(self) -> Bools:
        """Whether a point has two neighbours before it."""
        return self.inner & np.roll(self.inner, 1)

    @cached_property
    def has_right(self) -> Bools:
        return self.inner & np.roll(self.inner, -1)

    def dot(self, u: Floats, v: Floats) -> Floats:
        return column_dots(u[: self._dims], v[: self._dims])

    def length(self, u: Floats) -> Floats:
        return column_lengths(u[: self._dims])

    def unit(self, u: Floats, scale: Floats | float = 1.0) -> Floats:
        """Each column at length 1. One shorter than rounding at this `scale` becomes zero."""
        length = self.length(u)
        return u * ((length > _NOISE * scale + 1e-60) / length)

    def mirror(self, u: Floats, axis: Floats) -> Floats:
        """`u` reflected in the unit vector `axis`."""
        return 2 * self.dot(u, axis) * axis - u

    def aside(self, u: Floats, axis: Floats) -> Floats:
        """The part of `u` at right angles to the unit vector `axis`."""
        return u - self.dot(u, axis) * axis

    def area(self, u: Floats, v: Floats) -> Floats:
        """The area of the parallelogram of `u` and `v`, without a sign."""
        most = self.dot(u, u) * self.dot(v, v)
        square = most - self.dot(u, v) ** 2
        return np.sqrt(square * (square > 1e-14 * most))

    def set_ends(self, tangent: Floats, roundness: Floats) -> None:
        """Set the tangents at the ends of the stretches, in place.

        An end with a heading takes that. Any other runs along its edge at a `roundness` of 0, and
        at 1 mirrors its neighbour's tangent, as on a circle.
        """
        # On a single edge, the point beside one end is the other.
        tangent[:, self.outermost] = self._headings
        chord = self.ahead[:, self.outermost]
        free = chord + roundness * self.neighbour_has_tangent * (
            self.mirror(tangent[:, self.next_inward], chord) - chord
        )
        tangent[:, self.outermost] = np.where(self.has_heading, self._headings, self.unit(free))

    def fill(self, terms: Sequence[Floats], depth: int, carries_distance: bool) -> Tape:
        """A tape with 2^depth points per edge. Point i goes to column i · 2^depth.

        `terms` are the two `Handles` of each edge's cubic. For a quintic, they go on with the
        factors of t² (1 - t)³ and t³ (1 - t)².
        """
        tape = self.tape
        if carries_distance:  # Distance grows as fast as the curve moves, whatever its direction.
            for number, term in enumerate(terms):
                term[-1] = self.edges[-1] * self.length(term) / self.b if number < 2 else 0
        t = np.arange(1 << depth) / (1 << depth)
        u, v, w = handle_weights(t)
        basis = [t**0, w, u, -v, t**2 * (1 - t) ** 3, t**3 * (1 - t) ** 2]
        factors = np.stack([tape.points, self.edges, *terms], axis=-1)
        fine = (factors @ np.array(basis[: 2 + len(terms)])).reshape(len(factors), -1)
        return Tape(fine, tape.starts << depth, tape.ends << depth, tape.dims)


def following(values: NDArray) -> NDArray:
    """The next column for each one. The last wraps round to the first."""
    return np.concatenate([values[..., 1:], values[..., :1]], axis=-1)


def preceding(values: NDArray) -> NDArray:
    return np.concatenate([values[..., -1:], values[..., :-1]], axis=-1)
