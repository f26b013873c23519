"""Choose few of the fine points, so that the segments between them stay within a tolerance."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..arrays import Floats, Ints, column_dots, column_lengths, first_maxima, offsets_of, ranges
from ..tape import Tape

#: From the columns at which segments start and end: each one's error over what is allowed, and the
#: column at which that is worst.
Misfit = Callable[[Ints, Ints], tuple[Floats, Ints]]
#: From the segments that fail, their errors and their worst points: where to cut them.
Split = Callable[[Ints, Ints, Floats, Ints], Ints]

# Rows of this many segments are tried in turn, for whether fewer would do. By order.
WINDOWS = {2: (12, 5, 3, 2), 4: (2,)}
# A stretch that needs more than so many segments starts from parts that need so many.
MANY, SEEDED = {2: 100, 4: 20}, {2: 7, 4: 1}


def thin(fine: Tape, least: Ints, misfit: Misfit, cubic: bool, needs: Floats) -> tuple[Ints, Ints]:
    """The segments, in order. `needs` is how much of one each fine point surely takes."""
    # The error grows as a segment's length to this power.
    order = 4 if cubic else 2
    split = partial(_split_cubics, _joints(fine)) if cubic else _split_chords

    # A stretch that needs many is cut at once, which saves the first rounds of halving.
    totals, seeds = fine.totals(needs), np.empty(0, dtype=np.int64)
    if (parts := np.where(totals > MANY[order], np.ceil(totals / SEEDED[order]), 1)).max() > 1:
        seeds = np.round(fine.evenly(fine.progress(needs + 1e-9), parts.astype(np.int64)))
        seeds = np.setdiff1d(seeds.astype(np.int64), np.append(fine.starts, fine.ends))
    a, b = (np.sort(np.append(bounds, seeds)) for bounds in (fine.starts, fine.ends))
    a, b, errors = _cut_until_fit(a, b, misfit, split)
    for window in WINDOWS[order]:
        a, b, errors = _regroup(fine, a, b, errors, window, misfit, order)

    # However small, a closed curve needs a few.
    while (few := np.diff(np.searchsorted(a, fine.starts), append=len(a)) < least).any():
        longest = first_maxima((b - a).astype(np.float64), np.searchsorted(a, fine.starts))[few]
        middle = (a + b)[longest] // 2
        a, b = np.insert(a, longest + 1, middle), np.insert(b, longest, middle)
        a, b, _ = _cut_until_fit(a, b, misfit, split)
    return a, b


def _cut_until_fit(a: Ints, b: Ints, misfit: Misfit, split: Split) -> tuple[Ints, Ints, Floats]:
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


def _split_chords(a: Ints, b: Ints, errors: Floats, worst: Ints) -> Ints:
    """At the worst point, as Douglas and Peucker do."""
    return worst


def _split_cubics(joints: Ints, a: Ints, b: Ints, errors: Floats, worst: Ints) -> Ints:
    """Into as many equal parts as the error asks for, at input points where there are any."""
    parts = np.minimum(np.maximum(errors ** (1 / 4), 2), b - a).astype(np.int64)
    number = ranges(np.ones_like(parts), parts - 1)
    a, b, parts = (np.repeat(each, parts - 1) for each in (a, b, parts))
    cuts = a + (b - a) * number // parts
    nearest = joints[np.searchsorted((joints[:-1] + joints[1:]) / 2, cuts)]
    return np.unique(np.where((a < nearest) & (nearest < b), nearest, cuts))


def _joints(fine: Tape) -> Ints:
    """The fine points nearest to those of the outline."""
    assert fine.places is not None
    away = abs(fine.places - np.round(fine.places))
    # Of two that are equally near, the first.
    rises = np.diff(away, prepend=1, append=1) > -1e-4
    return np.flatnonzero(rises[1:] & ~rises[:-1])


def _regroup(
    fine: Tape, a: Ints, b: Ints, errors: Floats, window: int, misfit: Misfit, order: int
) -> tuple[Ints, Ints, Floats]:
    """Halving leaves segments shorter than they may be. Try fewer in each window."""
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
    number, offsets = ranges(0 * counts, counts), offsets_of(counts)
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
    old, new = ~np.repeat(tried, sizes), np.repeat(fits, counts)
    a, b = np.append(a[old], low[new]), np.append(b[old], high[new])
    by_start = np.argsort(a, kind="stable")
    return a[by_start], b[by_start], np.append(errors[old], found[new])[by_start]


class Spans:
    """The fine points of some segments, each with its first but not its last."""

    def __init__(self, a: Ints, b: Ints) -> None:
        self._a, self._b, self._sizes = a, b, b - a
        offsets = offsets_of(self._sizes)
        self._starts = offsets[:-1]
        self.columns = np.arange(offsets[-1]) + (a - self._starts).repeat(self._sizes)

    def spread(self, per_segment: Floats) -> Floats:
        return per_segment.repeat(self._sizes, axis=-1)

    def sums(self, per_point: Floats) -> Floats:
        return np.add.reduceat(per_point, self._starts, axis=-1)

    def offsets(self, rows: Floats) -> tuple[Floats, Floats]:
        """For each point: from its segment's start to itself, and to that segment's end."""
        start = rows.take(self._a, axis=-1)
        own = rows.take(self.columns, axis=-1) - self.spread(start)
        return own, self.spread(rows.take(self._b, axis=-1) - start)

    def worst(self, squares: Floats, t: Floats, limits: "Limits") -> tuple[Floats, Ints]:
        """`squares` are the points' squared errors, and `t` their parameters on the segment."""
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


def chord_misfit(fine: Tape, limits: Limits, a: Ints, b: Ints) -> tuple[Floats, Ints]:
    spans = Spans(a, b)
    own, chords = spans.offsets(fine.points)
    t = (column_dots(own, chords) / (column_dots(chords, chords) + 1e-200)).clip(0, 1)
    chords *= t
    own -= chords
    return spans.worst(column_dots(own, own), t, limits)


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
