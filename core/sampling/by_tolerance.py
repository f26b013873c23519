"""As few straight edges as stay within a tolerance of the smooth curve."""

from functools import partial

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.tape import Tape
from ..base.tolerances import TINY
from ..base.vectors import column_dots
from .thinning import Limits, Spans, Thinning, bends, is_visible, spread_by_bend, thin
from .way import Chunk, Way, as_segments


class ByTolerance(Way):
    """This also serves a result by depth that has to keep the number of points of another pose."""

    def fine_points(self, ratios: Floats, with_care: Bools) -> Floats:
        return np.sqrt(np.where(with_care, 512, 8) * ratios)

    def segments(self, chunk: Chunk, counts: Ints | None) -> tuple[Floats, Floats]:
        fine = chunk.fine
        if counts is not None:
            return as_segments(fine, spread_by_bend(fine, counts, whole=False))
        tolerances = np.repeat(chunk.lengths, fine.sizes)
        (_, sags) = bends(fine)
        # The true curve lies a little outside the fine edges, which uses up some of the tolerance.
        allowed = np.maximum(tolerances - 1.5 * sags, tolerances / 4)
        misfit = partial(_chord_misfit, fine, Limits(allowed**2, chunk.watched_values()))
        how = Thinning(
            misfit, _at_worst_point, order=2, windows=(12, 5, 3, 2), many=100, per_part=7
        )
        needs = np.sqrt(sags / tolerances) * is_visible(chunk, sags, tolerances)
        a, b = thin(fine, chunk.fewest_edges, how, needs)
        return a.astype(np.float64), b.astype(np.float64)

    def _estimate_edges(self) -> float:
        if not self.options.tolerance:
            return float(self.outline.active.sum())
        return float((self.outline.bulges**0.5).sum() / self.options.tolerance**0.5)


def _chord_misfit(fine: Tape, limits: Limits, a: Ints, b: Ints) -> tuple[Floats, Ints]:
    """The `Misfit` of straight edges from the columns `a` to the columns `b`."""
    spans = Spans(a, b)
    own, chords = spans.offsets(fine.points)
    t = (column_dots(own, chords) / (column_dots(chords, chords) + TINY**2)).clip(0, 1)
    chords *= t
    own -= chords
    return spans.worst(column_dots(own, own), t, limits)


def _at_worst_point(a: Ints, b: Ints, errors: Floats, worst: Ints) -> Ints:
    return worst
