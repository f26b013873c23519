"""Choose few of the fine points, so that the segments between them stay within a tolerance.

A segment that misses the fine curve is split until all parts fit, as in Douglas and Peucker's
method. That leaves many segments shorter than they could be, so fewer are then tried in each short
run. Throughout, `a` and `b` are the columns at which segments start and end.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Bools, Floats, Ints, first_maxima, offsets_of, ranges
from ..base.tape import Tape
from ..base.vectors import column_lengths
from .way import Chunk

#: From the columns at which segments start and end: each one's error over what is allowed, and the
#: column at which that is worst.
Misfit = Callable[[Ints, Ints], tuple[Floats, Ints]]
#: From the segments that fail, their errors and their worst points: where to cut them.
Split = Callable[[Ints, Ints, Floats, Ints], Ints]


@dataclass(frozen=True)
class Thinning:
    """How to thin for one kind of segment."""

    misfit: Misfit
    split: Split
    #: The error of a segment grows as its length to this power.
    order: int
    #: The numbers of neighbouring segments for which it is tried, in turn, whether fewer would do.
    windows: tuple[int, ...]
    #: A stretch that needs more than `many` segments is first cut into parts that need `per_part`.
    many: int
    per_part: int


def thin(fine: Tape, least: Ints, how: Thinning, needs: Floats) -> tuple[Ints, Ints]:
    """The columns at which the segments start and end, in order.

    Each stretch gets at `least` so many. `needs` has, per fine point, a low estimate of the share
    of a segment that it takes.
    """
    misfit, split = how.misfit, how.split
    # A stretch that needs many is cut at once, which saves the first rounds of halving.
    totals = fine.totals(needs)
    seeds = np.empty(0, dtype=np.int64)
    if (parts := np.where(totals > how.many, np.ceil(totals / how.per_part), 1)).max() > 1:
        seeds = np.round(fine.evenly(fine.progress(needs + 1e-9), parts.astype(np.int64)))
        seeds = np.setdiff1d(seeds.astype(np.int64), np.append(fine.starts, fine.ends))
    a, b = (np.sort(np.append(bounds, seeds)) for bounds in (fine.starts, fine.ends))
    a, b, errors = _cut_until_fit(a, b, misfit, split)
    for window in how.windows:
        a, b, errors = _regroup(fine, a, b, errors, window, misfit, how.order)

    # However small, a closed curve needs a few.
    while (few := np.diff(np.searchsorted(a, fine.starts), append=len(a)) < least).any():
        longest = first_maxima((b - a).astype(np.float64), np.searchsorted(a, fine.starts))[few]
        middle = (a + b)[longest] // 2
        a = np.insert(a, longest + 1, middle)
        b = np.insert(b, longest, middle)
        a, b, _ = _cut_until_fit(a, b, misfit, split)
    return a, b


def _cut_until_fit(a: Ints, b: Ints, misfit: Misfit, split: Split) -> tuple[Ints, Ints, Floats]:
    """The segments after splitting, in order, with the error of each over what is allowed."""
    done = []
    while len(a):
        errors, worst = misfit(a, b)
        fails = (errors > 1) & (b - a > 1)
        done.append((a[~fails], b[~fails], errors[~fails]))
        a, b = a[fails], b[fails]
        cuts = split(a, b, errors[fails], np.minimum(np.maximum(worst[fails], a + 1), b - 1))
        a, b = np.sort(np.concatenate([a, cuts])), np.sort(np.concatenate([b, cuts]))
    a, b, errors = map(np.concatenate, zip(*done, strict=True))
    by_start = np.argsort(a)
    return a[by_start], b[by_start], errors[by_start]


def _regroup(
    fine: Tape, a: Ints, b: Ints, errors: Floats, window: int, misfit: Misfit, order: int
) -> tuple[Ints, Ints, Floats]:
    """Replace each run of `window` segments by fewer of equal need, wherever those all fit."""
    stretch = fine.stretch_of(a)
    starts = np.flatnonzero((np.arange(len(a)) - np.searchsorted(stretch, stretch)) % window == 0)
    sizes = np.diff(starts, append=len(a))
    # How much of a full segment each one is, summed from the start of its window.
    needs = errors ** (1 / order) + 1e-3
    totals = np.add.reduceat(needs, starts)
    counts = np.ceil(1.03 * totals).astype(np.int64)
    # The estimate is rough for a cubic, so one fewer is worth a try.
    counts = np.where((counts == sizes) & (order > 2), np.maximum(counts - 1, 1), counts)
    tried = counts < sizes
    if not tried.any():
        return a, b, errors

    counts, owner = counts[tried], np.repeat(np.flatnonzero(tried), counts[tried])
    number = ranges(0 * counts, counts)
    offsets = offsets_of(counts)
    before = np.cumsum(needs) - needs
    wanted = before[starts[owner]] + totals[owner] * number / np.repeat(counts, counts)
    within = np.searchsorted(before, wanted, side="right") - 1
    share = (wanted - before[within]) / needs[within]
    low = a[within] + np.round(share * (b - a)[within] + 1e-6).astype(np.int64)
    high = np.roll(low, -1)
    high[offsets[1:] - 1] = b[(starts + sizes - 1)[tried]]

    found = np.full(len(low), np.inf)
    found[high > low] = misfit(low[high > low], high[high > low])[0]
    tried[tried] = fits = np.maximum.reduceat(found, offsets[:-1]) <= 1
    old = ~np.repeat(tried, sizes)
    new = np.repeat(fits, counts)
    a, b = np.append(a[old], low[new]), np.append(b[old], high[new])
    by_start = np.argsort(a, kind="stable")
    return a[by_start], b[by_start], np.append(errors[old], found[new])[by_start]


class Spans:
    """The fine points of some segments, end to end. Each has its first point but not its last."""

    def __init__(self, a: Ints, b: Ints) -> None:
        self._a = a
        self._b = b
        self._sizes = b - a
        offsets = offsets_of(self._sizes)
        self._starts = offsets[:-1]
        self.columns = np.arange(offsets[-1]) + (a - self._starts).repeat(self._sizes)

    def spread(self, per_segment: Floats) -> Floats:
        """Each segment's value, repeated for each of its points."""
        return per_segment.repeat(self._sizes, axis=-1)

    def sums(self, per_point: Floats) -> Floats:
        return np.add.reduceat(per_point, self._starts, axis=-1)

    def offsets(self, rows: Floats) -> tuple[Floats, Floats]:
        """For each point: from its segment's start to itself, and to that segment's end."""
        start = rows.take(self._a, axis=-1)
        own = rows.take(self.columns, axis=-1) - self.spread(start)
        return own, self.spread(rows.take(self._b, axis=-1) - start)

    def worst(self, squares: Floats, t: Floats, limits: "Limits") -> tuple[Floats, Ints]:
        """Each segment's largest error over what is allowed, and the column where that is.

        `squares` are the points' squared distances from it, and `t` their parameters on it.
        """
        squares /= limits.squares.take(self.columns)
        if len(limits.values):
            own, rise = self.offsets(limits.values)
            squares = np.maximum(squares, ((own - t * rise) ** 2).max(axis=0))
        worst = first_maxima(squares, self._starts)
        return np.sqrt(squares[worst]), self.columns[worst]


@dataclass(frozen=True)
class Limits:
    #: Per fine point: the square of how far a segment may pass from it.
    squares: Floats
    #: Rows of values, which may differ by 1 from a straight blend along a segment.
    values: Floats


def bends(fine: Tape) -> tuple[Floats, Floats]:
    """Per point: its turn, and about how far the true curve is from the fine edges beside it."""
    edges = np.diff(fine.points)
    lengths = column_lengths(edges)
    edges /= lengths
    found = np.zeros((2, fine.points.shape[1]))
    found[0, 1:-1] = column_lengths(np.diff(edges))
    found[1, 1:-1] = found[0, 1:-1] * np.maximum(lengths[:-1], lengths[1:]) / 8
    found[:, fine.starts], found[:, fine.ends] = found[:, fine.starts + 1], found[:, fine.ends - 1]
    return found[0], found[1]


def spread_by_bend(fine: Tape, counts: Ints, whole: bool) -> Floats:
    """The columns for `counts` edges per stretch, closer together where the curve bends.

    With `whole`, they are whole numbers, and all differ.
    """
    roots = np.sqrt(bends(fine)[1])
    steps = fine.steps()
    bent = fine.progress((roots + np.roll(roots, 1)) + 1e-6 * np.sqrt(steps))
    columns = fine.evenly(0.75 * bent + 0.25 * fine.progress(steps), counts)
    if whole:
        number = np.arange(len(columns))
        last = np.repeat(fine.ends - (np.cumsum(counts + 1) - 1), counts + 1)
        columns = np.minimum(np.maximum.accumulate(np.round(columns) - number), last) + number
    return columns


def is_visible(chunk: Chunk, sags: Floats, tolerances: Floats) -> Bools:
    """Per fine point: whether its bend, over a whole edge of the outline, exceeds the tolerance."""
    visible: Bools = sags * 4.0**chunk.depth > 8 * tolerances
    return visible
