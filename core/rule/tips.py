"""Runs of points with pinned ends, laid end to end, and the rule for those ends."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..arrays import Floats, Ints, column_lengths
from ..options import Options
from . import spacing as rules
from .stencils import Stencils

# Stencils at a time. More need more memory; with fewer, threads mostly wait for each other.
WINDOW = 45_000

_THREE = np.arange(3)[:, None]


@dataclass(frozen=True)
class Tape:
    """Run `r` is the columns `starts[r]` to `ends[r]` of `points`, inclusive."""

    points: Floats
    starts: Ints
    ends: Ints
    dims: int
    #: Whether the last row is the distance along the input.
    measured: bool = False

    def windows(self) -> list[slice]:
        """The stencils, by their first column, in equal parts."""
        count = self.points.shape[1] - 3
        parts = -(-count // WINDOW)
        bounds = (count * part // parts for part in range(parts + 1))
        return [slice(start, stop) for start, stop in pairwise(bounds)]

    def stencils(self, window: slice) -> Stencils:
        return Stencils(self.points[:, window.start : window.stop + 3], self.dims)


class Tips:
    """The three outermost points at both ends of every run: all starts, then all ends."""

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
        # A run of two points goes straight on.
        self._next_edge = np.where(self._edge_counts > 1, three[:, 2] - three[:, 1], self._edge)

    def first_spacing(self, spacing: Floats, options: Options) -> Floats:
        """The second interval over the end interval, as the outermost stencil sees it."""
        starts, ends = self._tape.starts, self._tape.ends
        seen = [spacing[0].take(starts, mode="clip"), spacing[1].take(ends - 3, mode="clip")]
        guessed = rules.from_chords(self._chord_ratios(), options)
        return np.where(self._edge_counts > 2, 1.0 / np.concatenate(seen), guessed)

    def parabola(self, t: float, spacing: Floats, options: Options) -> Floats:
        """The parabola through the three points, at `t` of the way along the end edge δ₀.

        P(t) = f₀ + t δ₀ + t (1 - t) (δ₀ - δ₊/β) / (1 + β)
        """
        velocity = self._next_edge / rules.spans(spacing, self._chord_ratios, options)
        bend = (self._edge - velocity) * (t * (1 - t) / (1.0 + spacing))
        return self.points + (t * self._edge + bend)

    def _chord_ratios(self) -> Floats:
        dims = self._tape.dims
        return column_lengths(self._next_edge[:dims]) / column_lengths(self._edge[:dims])
