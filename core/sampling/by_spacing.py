"""Edges of one length.

Equal steps along the curve give shorter edges in a bend than on a straight. So the steps are taken
again along the polyline that they gave, and again, until its edges agree.

Where the curve folds back more narrowly than the spacing, an edge would cut off the fold. The *tip*
of such a fold gets a point of its own, and the parts between tips are spaced one by one.
"""

import numpy as np

from ..base.arrays import Bools, Floats, Ints, first_maxima, next_in_group, ranges
from ..base.tape import Tape, between_columns
from ..base.tolerances import TINY
from ..base.vectors import column_lengths, row_lengths
from ..options import Options
from ..outline.outline import Outline
from .way import Chunk, Way

# Edges count as equal when the longest of a stretch is within this share of its shortest.
EQUAL = 0.008
# The most times that the points are moved to even out the edges.
ROUNDS = 12
# A part between two folds starts with this share of spare points. It may need them to match the
# edges of a part that cuts more corners.
SPARE = 0.2
# An edge counts as at least this share of the curve that it spans, so that none cuts off much.
SHORTEST_CHORD = 0.6
# A point is in a fold if it is this many spacings from the middle of the two points that lie one
# spacing before and after it. That holds in a U-turn narrower than the spacing, and on no circle.
FOLD_DEPTH = 0.73


class BySpacing(Way):
    watches_values = False

    def __init__(self, outline: Outline, options: Options) -> None:
        super().__init__(outline, options)
        self.spacing = options.spacing

    def fine_points(self, ratios: Floats, with_care: Bools) -> Floats:
        return np.sqrt(np.where(with_care, 4000, 200) * ratios)

    def segments(self, chunk: Chunk, counts: Ints | None) -> tuple[Floats, Floats]:
        assert self.spacing
        fine = chunk.fine
        spacing = self.spacing
        loop = chunk.stretches.loop
        steps = fine.steps()
        if counts is None:
            if _bends_tightly(fine, steps, spacing):
                tips, depths = _fold_tips(fine, steps, loop, spacing)
                if len(tips):
                    return _between_tips(fine, loop, spacing, chunk.fewest_edges, tips, depths)
            counts = _counts(fine.totals(steps), spacing, chunk.fewest_edges)
        return _even_out(fine, steps, counts, np.arange(len(counts)), np.zeros(len(counts)))

    def _estimate_edges(self) -> float:
        assert self.spacing
        return float(row_lengths(self.outline.batch.edges) @ self.outline.active / self.spacing)


def _counts(lengths: Floats, spacing: float, least: Ints) -> Ints:
    """The number of edges that fits best into each of the `lengths`, and at `least` so many."""
    # Rounded twice, so that the last digit does not decide a straight of 2½ spacings.
    return np.maximum(np.round(np.round(lengths / spacing, 9)), least).astype(np.int64)


def _bends_tightly(fine: Tape, steps: Floats, spacing: float) -> bool:
    """Whether there may be a fold at all. Most curves have no bend as tight as the spacing."""
    turns = column_lengths(np.diff(np.diff(fine.positions) / (steps[1:] + TINY)))
    turns[fine.starts[1:] - 1] = turns[fine.ends[:-1] - 1] = 0.0
    return bool((3 * turns * spacing > steps[1:-1] + steps[2:]).any())


def _fold_tips(fine: Tape, steps: Floats, loop: Bools, spacing: float) -> tuple[Floats, Floats]:
    """The fractional columns of the tips of folds, and how deep each is, in spacings.

    `steps` is the length of the fine edge before each point, and `loop` is per stretch.
    """
    progress = fine.progress(steps)
    owner = np.repeat(np.arange(len(loop)), fine.sizes)
    reach = (spacing / fine.totals(steps))[owner]
    offsets = 2 * fine.positions
    for shares in (progress - 2 * owner - reach, progress - 2 * owner + reach):
        wanted = (shares - np.floor(shares) * loop[owner]).clip(0, 1) + 2 * owner
        offsets -= [np.interp(wanted, progress, row) for row in fine.positions]
    depths = column_lengths(offsets) / (2 * spacing)

    deep = depths > FOLD_DEPTH
    deep[fine.ends] = deep[fine.starts[~loop]] = False
    found = np.flatnonzero(deep)
    found = found[first_maxima(depths[found], np.flatnonzero(np.diff(found, prepend=-2) > 1))]
    # Two fine points may be equally deep, so the tip is that of a parabola through three.
    start = fine.starts[owner[found]]
    lap = fine.sizes[owner[found]] - 1
    rise = depths[found] - depths[found - 1 + lap * (found == start)]
    fall = depths[found] - depths[found + 1]
    tips = np.round(found + ((rise - fall) / np.maximum(rise + fall, 1e-12)).clip(-1, 1) / 2, 6)
    # A fold across a loop's seam is found on both sides, but is deepest on one.
    peak = np.where(found == start, rise > 1e-9, (found < start + lap - 1) | (fall >= -1e-9))
    return (tips + lap * (tips < start))[peak], depths[found[peak]]


def _between_tips(
    fine: Tape, loop: Bools, spacing: float, least: Ints, tips: Floats, depths: Floats
) -> tuple[Floats, Floats]:
    """The new edges, with a point at each tip. A loop that has any tip then starts at one."""
    has_tip = np.bincount(fine.stretch_of(tips), minlength=len(loop)) > 0
    starts = np.union1d(tips, fine.starts[~(loop & has_tip)])
    owner = fine.stretch_of(starts)
    laps = fine.sizes - 1
    ends = next_in_group(starts, owner, laps)
    sizes = (np.ceil(ends) - np.floor(starts)).astype(np.int64) + 1
    columns = ranges(starts.astype(np.int64), sizes).clip(starts.repeat(sizes), ends.repeat(sizes))
    seams = fine.ends[owner].repeat(sizes)
    lap = laps[owner].repeat(sizes)
    cut = Tape.of(
        between_columns(fine.positions, columns - lap * (columns > seams)), sizes, fine.dims
    )

    # The longest part of a stretch sets the length of all its edges. What is left over of another
    # part goes to the deeper of its folds, or half to each.
    steps = cut.steps()
    start_depth = np.zeros(len(starts))
    lengths = cut.totals(steps)
    model = first_maxima(lengths, np.searchsorted(starts, fine.starts))[owner]
    start_depth[np.searchsorted(starts, tips)] = depths
    deeper = np.sign(np.round(start_depth - next_in_group(start_depth, owner, 0 * laps), 5))
    a, b = _even_out(cut, steps, _counts(lengths, spacing, least[owner]), model, (1 + deeper) / 2)
    seams, lap = seams[a.astype(np.int64)], lap[a.astype(np.int64)]
    a, b = between_columns(columns, a), between_columns(columns, b)
    return a - lap * (a >= seams), b - lap * (b > seams)


def _even_out(
    fine: Tape, steps: Floats, counts: Ints, model: Ints, at_start: Floats
) -> tuple[Floats, Floats]:
    """The fractional columns at which equal edges start and end.

    `model` names, for each stretch, the one whose edge length it takes. A stretch that is its own
    model gets `counts` edges. Another gets as many as fit, and of the length that is left over, it
    puts the share `at_start` into a shorter first edge and the rest into a shorter last one.
    """
    lengths, progress = fine.totals(steps), fine.progress(steps)
    # Spare points that turn out not to be needed end up on a stretch's ends, and are dropped.
    spare = 1 + SPARE * (model != np.arange(len(model)))
    most = np.round(spare * lengths / (lengths / counts)[model]).astype(np.int64) + 1
    owner = np.repeat(np.arange(len(most)), most + 2)
    numbers = ranges(0 * most - 1, most + 2)
    groups = np.searchsorted(model[owner], np.unique(model))

    # The first round takes equal steps along the fine curve. Each later one takes them along the
    # polyline of the round before, until a group's edges are even.
    line, along, places, totals = fine, progress, progress, lengths
    shares = np.zeros(len(owner))
    fine_columns = np.arange(len(steps), dtype=np.float64)
    even = np.zeros(len(owner), dtype=bool)
    for _ in range(ROUNDS):
        fitting = np.minimum(totals / (totals / counts)[model], most)
        whole = np.floor(fitting + EQUAL / 4)
        fitting = np.where((fitting - whole < EQUAL / 4) & (whole > 0), whole, fitting)
        wanted = (numbers + (at_start * (fitting - whole))[owner]) / fitting[owner]
        shares = np.where(even, shares, wanted.round(12).clip(0, 1))
        stays = np.flatnonzero(even)
        found = line.columns_at(along, owner, shares)
        found[stays] = stays
        places = between_columns(places, found)
        columns = np.interp(places, progress, fine_columns)

        line = Tape.of(between_columns(fine.positions, columns), most + 2, fine.dims)
        edges = np.maximum(
            line.steps(), SHORTEST_CHORD * np.diff(places, prepend=0) * lengths[owner]
        )
        along, totals = line.progress(edges), line.totals(edges)
        is_whole = np.diff(shares, prepend=0) * fitting[owner] > 1 - 1e-3
        shortest = np.minimum.reduceat(np.where(is_whole, edges, np.inf), groups)
        is_even = np.maximum.reduceat(edges, groups) <= (1 + EQUAL) * shortest
        if is_even.all():
            break
        even |= np.repeat(is_even, np.diff(groups, append=len(owner)))
    needed = np.diff(shares) > 0
    return columns[:-1][needed], columns[1:][needed]
