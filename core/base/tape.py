"""Stretches laid end to end, so that one array operation works on them all."""

from dataclasses import dataclass

import numpy as np

from .arrays import Floats, Ints, offsets_of, ranges
from .vectors import column_lengths


@dataclass(frozen=True)
class Tape:
    """One column per point. Stretch s is the columns `starts[s]` to `ends[s]`, inclusive."""

    #: (rows, columns). The first `dims` rows are the position, and the others are carried.
    points: Floats
    starts: Ints
    ends: Ints
    dims: int
    #: Only for sampling: where each point lies, in edges of the outline from its stretch's start.
    places: Floats | None = None
    #: Only for a Bézier: the unit tangent at each point.
    tangents: Floats | None = None

    @classmethod
    def of(cls, points: Floats, sizes: Ints, dims: int) -> "Tape":
        """From the points of stretches of these sizes, with no gap between them."""
        offsets = offsets_of(sizes)
        return cls(points, offsets[:-1], offsets[1:] - 1, dims)

    @property
    def sizes(self) -> Ints:
        return self.ends - self.starts + 1

    @property
    def positions(self) -> Floats:
        return self.points[: self.dims]

    def stretch_of(self, columns: Floats | Ints) -> Ints:
        return np.searchsorted(self.starts, columns, side="right") - 1

    def steps(self) -> Floats:
        """The length of the edge before each point, and 0 at the start of a stretch."""
        steps = np.append(0.0, column_lengths(np.diff(self.positions)))
        steps[self.starts] = 0.0
        return steps

    def totals(self, steps: Floats) -> Floats:
        """The sum of `steps`, which has one value per column, over each stretch."""
        return np.add.reduceat(steps, self.starts)

    def progress(self, steps: Floats) -> Floats:
        """The running sum of `steps`, scaled so that it goes from 2s to 2s + 1 along stretch s.

        It rises all along the tape, so one search serves all stretches. Giving each the same range
        keeps a tiny stretch accurate beside a huge one. The steps at the starts are set to 0 in
        place.
        """
        steps[self.starts] = 0.0
        shares = steps / np.repeat(self.totals(steps), self.sizes)
        shares[self.starts[1:]] = 1.0
        return np.cumsum(shares)

    def columns_at(self, progress: Floats, stretches: Ints, shares: Floats) -> Floats:
        """The fractional columns that lie these shares of the way along these stretches."""
        found = np.interp(2 * stretches + shares, progress, np.arange(len(progress), dtype=float))
        for beyond, bounds in ((shares <= 0, self.starts), (shares >= 1, self.ends)):
            found[beyond] = bounds[stretches[beyond]]
        return found

    def evenly(self, progress: Floats, counts: Ints) -> Floats:
        """The fractional columns that cut each stretch into `counts` equal parts, with its ends."""
        stretches = np.repeat(np.arange(len(counts)), counts + 1)
        shares = ranges(0 * counts, counts + 1) / counts[stretches]
        return self.columns_at(progress, stretches, shares)


def between_columns(values: Floats, columns: Floats) -> Floats:
    """`values` at fractional `columns`, by linear interpolation along the last axis."""
    before = columns.astype(np.int64)
    low = values.take(before, axis=-1)
    high = values.take(before + 1, axis=-1, mode="clip")
    return low + (columns - before) * (high - low)
