"""Array types, and index arithmetic for groups of different sizes that lie end to end."""

import numpy as np
from numpy.typing import NDArray

from .tolerances import TINY

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def offsets_of(sizes: NDArray | list[int]) -> Ints:
    """Where groups of these sizes start when laid end to end, followed by their total."""
    offsets = np.zeros(len(sizes) + 1, dtype=np.int64)
    np.add.accumulate(sizes, dtype=np.int64, out=offsets[1:])
    return offsets


def ranges(starts: Ints, sizes: Ints) -> Ints:
    """`arange(start, start + size)` for each start and size, joined into one array."""
    offsets = offsets_of(sizes)
    indices = (starts - offsets[:-1]).repeat(sizes)
    indices += np.arange(offsets[-1])
    return indices


def group_sums(values: Floats | Ints | Bools, offsets: Ints) -> Floats:
    """The sum of each group. Unlike `reduceat` alone, an empty group gives 0."""
    filled = offsets[:-1] < offsets[1:]
    sums = np.zeros(len(filled))
    sums[filled] = np.add.reduceat(values, offsets[:-1][filled], dtype=np.float64)
    return sums


def next_in_group(values: NDArray, groups: Ints, laps: Ints) -> NDArray:
    """For each value, the next one of its group. `groups` is sorted, and has one entry per value.

    After a group's last value comes its first, plus that group's entry in `laps`.
    """
    is_last = np.concatenate([groups[1:], [-1]])[: len(groups)] != groups
    following = np.concatenate([values[1:], values[:1]])
    ending = groups[is_last]
    following[is_last] = values[groups.searchsorted(ending)] + laps[ending]
    return following


def first_maxima(values: Floats, starts: Ints) -> Ints:
    """The index of each group's largest value. Groups run from one start to the next.

    Of values that differ only by rounding the first wins, so that rounding decides nothing.
    """
    if not len(starts):
        return starts
    best = np.maximum.reduceat(values, starts)
    least = np.repeat(best - 1e-9 * abs(best), np.concatenate([starts[1:], [len(values)]]) - starts)
    hits = np.flatnonzero(values >= least)
    return hits[np.searchsorted(hits, starts)]


def group_quantiles(values: Floats, offsets: Ints, share: float, weights: Floats | Bools) -> Floats:
    """The value below which this share of each group's weight lies, or 0 if it has no weight."""
    groups = np.repeat(np.arange(len(offsets) - 1), np.diff(offsets))
    # This is several times faster than `lexsort`, since small integers are sorted by counting.
    order = np.argsort(values)
    totals = group_sums(weights, offsets)
    order = order[np.argsort(groups[order].astype(np.min_scalar_type(len(offsets))), kind="stable")]
    # Each group's weights are scaled to 1, so that a tiny group is accurate beside a huge one.
    summed = np.cumsum((weights / (totals + TINY)[groups])[order])
    wanted = np.cumsum(totals > 0) - 1 + share * (1 - 1e-6)
    found = np.append(values[order], 0.0)[np.searchsorted(summed, wanted)]
    return np.where(totals > 0, found, 0.0)


def falling(values: Floats, bounds: tuple[float, float]) -> Floats:
    """1 up to the first bound, and 0 from the second."""
    return np.interp(values, bounds, (1.0, 0.0))
