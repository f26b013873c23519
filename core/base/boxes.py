"""Find the boxes that overlap, without trying all pairs.

The boxes are sorted so that neighbours in the list are close. Each two get a box round them, and so
on up to one box. Going down again, only the halves of boxes that overlap are compared.
"""

from typing import NamedTuple

import numpy as np

from .arrays import Bools, Floats, Ints
from .refusal import Refusal

# More would take gigabytes.
MAX_PAIRS = 10_000_000


class TooManyOverlaps(Refusal):
    """So many lines lie on top of each other that their crossings cannot be listed."""


def check_pairs(count: int) -> None:
    if count > MAX_PAIRS:
        raise TooManyOverlaps("the lines overlap too often to be kept apart. Take fewer at a time")


class Boxes(NamedTuple):
    left: Floats
    bottom: Floats
    right: Floats
    top: Floats

    def take(self, indices: Ints) -> "Boxes":
        return Boxes(*(side.take(indices) for side in self))

    def meet(self, others: "Boxes") -> Bools:
        """Whether each box overlaps the one of the same index in `others`."""
        across = (self.left <= others.right) & (others.left <= self.right)
        return across & (self.bottom <= others.top) & (others.bottom <= self.top)

    def overlapping(self) -> Ints:
        """The indices of all pairs that overlap, (2, pairs)."""
        depth = (len(self.left) - 1).bit_length()
        # Sorted into upright bands, and upwards in each, neighbours in the list are close.
        bands = np.empty(len(self.left), dtype=np.int64)
        bands[np.argsort(self.left + self.right)] = np.arange(len(bands)) >> (depth + 1) // 2
        order = np.lexsort((self.bottom + self.top, bands))

        nothing = np.full((1 << depth) - len(order), np.nan)
        levels = [Boxes(*(np.append(side, nothing) for side in self.take(order)))]
        for _ in range(depth - 1):
            outer = zip((np.fmin, np.fmin, np.fmax, np.fmax), levels[-1], strict=True)
            levels.append(Boxes(*(best(side[::2], side[1::2]) for best, side in outer)))

        pairs = np.empty((2, 0), dtype=np.int64)
        for level in reversed(levels[:depth]):
            twins = np.arange(len(level.left)).reshape(-1, 2).T
            found = [twins[:, level.take(twins[0]).meet(level.take(twins[1]))]]
            firsts, seconds = ([(k, level.take(k)) for k in (2 * i, 2 * i + 1)] for i in pairs)
            for i, own in firsts:
                for j, other in seconds:
                    hits = np.flatnonzero(own.meet(other))
                    check_pairs(sum(each.shape[1] for each in found) + len(hits))
                    found.append(np.array([i.take(hits), j.take(hits)]))
            pairs = np.hstack(found)
        return order[pairs]
