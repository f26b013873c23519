"""The parts of curves from one stop to the next, each laid out as an open line."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints, first_maxima, group_sums, offsets_of, ranges, row_lengths
from ..batch import Batch


@dataclass(frozen=True)
class Stretches:
    """Stretch s is the points `points[offsets[s]:offsets[s + 1]]` of a batch, with both ends."""

    points: Ints
    offsets: Ints
    #: Whether it is a whole closed curve with no stop, whose first point is also its last.
    loop: Bools
    #: Whether it runs against its curve.
    backwards: Bools

    @classmethod
    def of(cls, batch: Batch, active: Bools, stops: Bools, canonical: bool) -> "Stretches":
        """With `canonical`, where each starts and which way it runs depend on its shape alone."""
        # No straight that a person draws is level in this direction.
        height = batch.points[:, : batch.dims] @ np.sqrt(np.arange(batch.dims) + np.pi)
        loops = (group_sums(stops, batch.offsets) == 0) & (batch.sizes > 0)
        filled = batch.sizes > 0
        anchors = first_maxima(height, batch.firsts) if canonical else batch.firsts
        cuts = np.union1d(np.flatnonzero(stops), anchors[loops[filled]])

        curve = batch.curve_of(cuts)
        is_last = np.diff(curve, append=-1) != 0
        wrapped = cuts[np.searchsorted(curve, curve)] + batch.sizes[curve]
        ends = np.where(is_last, wrapped, np.roll(cuts, -1))
        curve, starts, ends = (each[active[cuts]] for each in (curve, cuts, ends))
        sizes, base = ends - starts + 1, batch.offsets[curve]

        numbers, backwards = ranges(starts - base, sizes), np.zeros(len(sizes), dtype=bool)
        if canonical:
            a, b, c, d = (
                height[batch.index(curve, each - base)]
                for each in (starts, starts + 1, ends - 1, ends)
            )
            backwards = np.where(a == d, b > c, a > d)
            mirrored = np.repeat(starts + ends - 2 * base, sizes) - numbers
            numbers = np.where(np.repeat(backwards, sizes), mirrored, numbers)
        points = batch.index(np.repeat(curve, sizes), numbers)
        return cls(points, offsets_of(sizes), loops[curve], backwards)

    @property
    def sizes(self) -> Ints:
        return np.diff(self.offsets)

    @property
    def starts(self) -> Ints:
        return self.offsets[:-1]

    @property
    def ends(self) -> Ints:
        return self.offsets[1:] - 1

    def measure(self, positions: Floats) -> tuple[Floats, Floats]:
        """The progress of each point, from 2s to 2s + 1 along stretch s, and their lengths.

        One scale for all keeps a tiny stretch accurate beside a huge one.
        """
        steps = np.append(0.0, row_lengths(np.diff(positions, axis=0)))
        steps[self.starts] = 0.0
        lengths = np.add.reduceat(steps, self.starts) + 1e-100
        progress = np.cumsum(steps / np.repeat(lengths, self.sizes))
        progress += np.repeat(2 * np.arange(len(lengths)) - progress[self.starts], self.sizes)
        return progress, lengths
