"""The Paper and Stable rules at the ends of a stretch.

An end edge has no stencil of four points, so its new points come from the parabola through the
three outermost ones.
"""

import numpy as np

from ..base.arrays import Floats
from ..base.tape import Tape
from ..base.vectors import column_lengths
from .scheme import Scheme, clamp, clamp_limit

_THREE = np.arange(3)[:, None]


class EndRule:
    """Arrays have one entry for the start of each stretch, followed by one for each end."""

    def __init__(self, tape: Tape) -> None:
        self._tape = tape
        self.columns = np.concatenate([tape.starts, tape.ends])
        self.inward = np.ones_like(self.columns)
        self.inward[len(tape.starts) :] = -1
        edge_counts = tape.ends - tape.starts
        self._edge_counts = np.concatenate([edge_counts, edge_counts])

        three = tape.points.take(self.columns + _THREE * self.inward, axis=1, mode="clip")
        self.points = three[:, 0]
        self._edge = three[:, 1] - three[:, 0]
        # A stretch of two points goes straight on.
        self._next_edge = np.where(self._edge_counts > 1, three[:, 2] - three[:, 1], self._edge)

    def first_intervals(self, intervals: Floats, rho: float) -> Floats:
        """The second interval over the end interval, given the stencils' `intervals`.

        A stretch of fewer than four points has no stencil, and takes it from the lengths of its
        edges.
        """
        starts, ends = self._tape.starts, self._tape.ends
        seen = [intervals[0].take(starts, mode="clip"), intervals[1].take(ends - 3, mode="clip")]
        guessed = clamp(np.cbrt(self._chord_ratios()), clamp_limit(0, rho))
        return np.where(self._edge_counts > 2, 1.0 / np.concatenate(seen), guessed)

    def parabola(self, t: float, intervals: Floats, scheme: Scheme) -> Floats:
        """The parabola through the three points, at `t` of the way along the end edge δ₀.

        P(t) = f₀ + t δ₀ + t (1 - t) (δ₀ - δ₊/β) / (1 + β)
        """
        velocity = self._next_edge / scheme.spans(intervals, self._chord_ratios)
        bend = (self._edge - velocity) * (t * (1 - t) / (1.0 + intervals))
        return self.points + (t * self._edge + bend)

    def _chord_ratios(self) -> Floats:
        dims = self._tape.dims
        return column_lengths(self._next_edge[:dims]) / column_lengths(self._edge[:dims])
