"""Choose places on a fine tape, so that the edges between them are equal."""

import numpy as np

from ..arrays import Bools, Floats, Ints, column_lengths, first_maxima, next_in_group, ranges
from ..tape import Tape, at

# Edges count as equal when the longest of a stretch is within this share of its shortest.
EQUAL = 0.008
ROUNDS = 12
# How many more points than by its length a stretch may need, to match edges that cut more corners.
SPARE = 0.2
# An edge is not lengthened beyond this share of the way along the curve, so it cuts off little.
SHORTCUT = 0.6
# The tip of a fold is this many spacings from the middle between the points one spacing before and
# after it. A U-turn is so if it is narrower than the spacing, and no circle ever is.
FOLD_DEPTH = 0.73


def space_evenly(
    fine: Tape, loop: Bools, spacing: float, least: Ints, counts: Ints | None
) -> tuple[Floats, Floats]:
    """The fractional columns at which the edges start and end. `counts` overrides `spacing`."""
    steps = fine.steps()
    if counts is None:
        if _bends_tightly(fine, steps, spacing):
            tips, depths = _tips(fine, steps, loop, spacing)
            if len(tips):
                return _between_tips(fine, loop, spacing, least, tips, depths)
        counts = _counts(fine.totals(steps), spacing, least)
    return _relax(fine, steps, counts, np.arange(len(counts)), np.zeros(len(counts)))


def _counts(lengths: Floats, spacing: float, least: Ints) -> Ints:
    # Rounded twice, so that the last digit does not decide a straight of 2½ spacings.
    return np.maximum(np.round(np.round(lengths / spacing, 9)), least).astype(np.int64)


def _bends_tightly(fine: Tape, steps: Floats, spacing: float) -> bool:
    """Whether there may be a fold at all. Most curves have no bend as tight as the spacing."""
    turns = column_lengths(np.diff(np.diff(fine.positions) / (steps[1:] + 1e-100)))
    turns[fine.starts[1:] - 1] = turns[fine.ends[:-1] - 1] = 0.0
    return bool((3 * turns * spacing > steps[1:-1] + steps[2:]).any())


def _tips(fine: Tape, steps: Floats, loop: Bools, spacing: float) -> tuple[Floats, Floats]:
    """The fractional columns of the tips of folds, and their depths in spacings."""
    progress, owner = fine.progress(steps), np.repeat(np.arange(len(loop)), fine.sizes)
    reach, offsets = (spacing / fine.totals(steps))[owner], 2 * fine.positions
    for shares in (progress - 2 * owner - reach, progress - 2 * owner + reach):
        wanted = (shares - np.floor(shares) * loop[owner]).clip(0, 1) + 2 * owner
        offsets -= [np.interp(wanted, progress, row) for row in fine.positions]
    depths = column_lengths(offsets) / (2 * spacing)

    deep = depths > FOLD_DEPTH
    deep[fine.ends] = deep[fine.starts[~loop]] = False
    found = np.flatnonzero(deep)
    found = found[first_maxima(depths[found], np.flatnonzero(np.diff(found, prepend=-2) > 1))]
    # Two fine points may be equally deep, so the tip is that of a parabola through three.
    start, lap = fine.starts[owner[found]], fine.sizes[owner[found]] - 1
    rise = depths[found] - depths[found - 1 + lap * (found == start)]
    fall = depths[found] - depths[found + 1]
    tips = np.round(found + ((rise - fall) / np.maximum(rise + fall, 1e-12)).clip(-1, 1) / 2, 6)
    # A fold across a loop's seam is found on both sides, but is deepest on one.
    peak = np.where(found == start, rise > 1e-9, (found < start + lap - 1) | (fall >= -1e-9))
    return (tips + lap * (tips < start))[peak], depths[found[peak]]


def _between_tips(
    fine: Tape, loop: Bools, spacing: float, least: Ints, tips: Floats, depths: Floats
) -> tuple[Floats, Floats]:
    """Cut the stretches at their tips. A loop that has any then starts at one."""
    has_tip = np.bincount(fine.stretch_of(tips), minlength=len(loop)) > 0
    starts = np.union1d(tips, fine.starts[~(loop & has_tip)])
    owner, laps = fine.stretch_of(starts), fine.sizes - 1
    ends = next_in_group(starts, owner, laps)
    sizes = (np.ceil(ends) - np.floor(starts)).astype(np.int64) + 1
    columns = ranges(starts.astype(np.int64), sizes).clip(starts.repeat(sizes), ends.repeat(sizes))
    seams, lap = fine.ends[owner].repeat(sizes), laps[owner].repeat(sizes)
    cut = Tape.of(at(fine.positions, columns - lap * (columns > seams)), sizes, fine.dims)

    # The longest part of a stretch sets the length of all its edges. What is left over of another
    # part goes to the deeper of its folds, or half to each.
    steps, start_depth = cut.steps(), np.zeros(len(starts))
    lengths = cut.totals(steps)
    leader = first_maxima(lengths, np.searchsorted(starts, fine.starts))[owner]
    start_depth[np.searchsorted(starts, tips)] = depths
    deeper = np.sign(np.round(start_depth - next_in_group(start_depth, owner, 0 * laps), 5))
    a, b = _relax(cut, steps, _counts(lengths, spacing, least[owner]), leader, (1 + deeper) / 2)
    seams, lap = seams[a.astype(np.int64)], lap[a.astype(np.int64)]
    a, b = at(columns, a), at(columns, b)
    return a - lap * (a >= seams), b - lap * (b > seams)


def _relax(
    fine: Tape, steps: Floats, counts: Ints, leader: Ints, at_start: Floats
) -> tuple[Floats, Floats]:
    """Equal steps along a bend give shorter edges than on a straight. Lengthen those, and repeat.

    A stretch that is its own `leader` gets `counts` edges. Another gets edges as long as its
    leader's, with the share `at_start` of what is left over at its start, and the rest at its end.
    """
    lengths, progress = fine.totals(steps), fine.progress(steps)
    # Each gets points to spare. Those that are not needed gather at its ends.
    spare = 1 + SPARE * (leader != np.arange(len(leader)))
    most = np.round(spare * lengths / (lengths / counts)[leader]).astype(np.int64) + 1
    owner, numbers = np.repeat(np.arange(len(most)), most + 2), ranges(0 * most - 1, most + 2)
    groups = np.searchsorted(leader[owner], np.unique(leader))

    # The first line to be cut evenly is the fine one, and then that of the last round's points.
    line, along, places, totals = fine, progress, progress, lengths
    shares, fine_columns = np.zeros(len(owner)), np.arange(len(steps), dtype=np.float64)
    even = np.zeros(len(owner), dtype=bool)
    for _ in range(ROUNDS):
        fitting = np.minimum(totals / (totals / counts)[leader], most)
        whole = np.floor(fitting + EQUAL / 4)
        fitting = np.where((fitting - whole < EQUAL / 4) & (whole > 0), whole, fitting)
        wanted = (numbers + (at_start * (fitting - whole))[owner]) / fitting[owner]
        shares = np.where(even, shares, wanted.round(12).clip(0, 1))
        stays = np.flatnonzero(even)
        found = line.columns_at(along, owner, shares)
        found[stays] = stays
        places = at(places, found)
        columns = np.interp(places, progress, fine_columns)

        line = Tape.of(at(fine.positions, columns), most + 2, fine.dims)
        edges = np.maximum(line.steps(), SHORTCUT * np.diff(places, prepend=0) * lengths[owner])
        along, totals = line.progress(edges), line.totals(edges)
        is_whole = np.diff(shares, prepend=0) * fitting[owner] > 1 - 1e-3
        shortest = np.minimum.reduceat(np.where(is_whole, edges, np.inf), groups)
        is_even = np.maximum.reduceat(edges, groups) <= (1 + EQUAL) * shortest
        if is_even.all():
            break
        even |= np.repeat(is_even, np.diff(groups, append=len(owner)))
    needed = np.diff(shares) > 0
    return columns[:-1][needed], columns[1:][needed]
