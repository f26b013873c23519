"""As few cubics as stay within a tolerance of the smooth curve."""

from functools import partial

import numpy as np

from ..base.arrays import Bools, Floats, Ints, ranges
from ..base.tape import Tape
from ..base.vectors import row_lengths
from .cubic_fit import Fit, distances_along, exact_handles
from .thinning import Limits, Thinning, bends, is_visible, spread_by_bend, thin
from .way import Chunk, Way, as_segments

# The share of the tolerance that the fine points may use. The rest is for the curve between them.
FIT_SHARE = 0.9
# The bulge, over its length, of an edge beside a turn of 70°.
SHARP = 0.15


class AsBezier(Way):
    """Without a given tolerance, it keeps the knots of curved input, of fillets and of Arcs."""

    fewest_closed_edges = 2

    def kept_points(self) -> Bools:
        outline = self.outline
        return (
            outline.required
            if self.options.tolerance or self.options.clean
            else outline.pinned | outline.required
        )

    def exact_stretches(self, first_edges: Ints) -> Bools:
        options = self.options
        given = self.outline.given
        if options.tolerance or options.denoise:
            return super().exact_stretches(first_edges)
        is_cubic = options.rule_facts.is_cubic and not (options.heights or options.clean)
        by_rule = np.full(len(first_edges), is_cubic)
        if not given:
            return by_rule
        # Blender's Béziers have no weights, so a rational cubic still has to be fitted.
        is_plain = (given.weights[first_edges] == 1).all(axis=1)
        return np.where(given.has_cubic[first_edges], is_plain, by_rule)

    def has_sharp_turns(self, bulges: Floats, edges: Ints) -> Bools:
        least = SHARP * row_lengths(self.outline.batch.edges[edges])
        if self.outline.tolerances is not None and not self.options.tolerance:
            # A kink within the noise need not be followed.
            least = np.maximum(least, self.outline.tolerances[edges])
        return bulges > least

    def fine_points(self, ratios: Floats, with_care: Bools) -> Floats:
        return np.where(with_care, 12 * np.cbrt(ratios) + 24, np.maximum(2 * np.cbrt(ratios), 7))

    def segments(self, chunk: Chunk, counts: Ints | None) -> tuple[Floats, Floats]:
        fine = chunk.fine
        if counts is not None:
            return as_segments(fine, spread_by_bend(fine, counts, whole=True))
        if chunk.is_exact:
            by_number = fine.progress(np.ones(fine.points.shape[1]))
            return as_segments(fine, np.round(fine.evenly(by_number, chunk.stretches.edges)))

        tolerances = np.repeat(chunk.lengths, fine.sizes)
        (turns, sags) = bends(fine)
        limits = Limits((FIT_SHARE * tolerances) ** 2, chunk.watched_values())
        along = distances_along(fine)

        def misfit(a: Ints, b: Ints) -> tuple[Floats, Ints]:
            return Fit(fine, along, a, b).misfit(limits)

        split = partial(_into_equal_parts, _input_columns(fine))
        # Clean Up is about few knots, and is worth another try.
        windows = (3, 2) if self.options.clean else (2,)
        how = Thinning(misfit, split, order=4, windows=windows, many=20, per_part=1)
        # No cubic goes further than half a turn.
        needs = turns * is_visible(chunk, sags, tolerances) / np.pi
        a, b = thin(fine, chunk.fewest_edges, how, needs)
        return a.astype(np.float64), b.astype(np.float64)

    def handles(self, chunk: Chunk, starts: Floats, ends: Floats) -> tuple[Floats, ...]:
        a, b = starts.astype(np.int64), ends.astype(np.int64)
        if chunk.is_exact:
            return exact_handles(chunk.fine, a)
        return Fit(chunk.fine, distances_along(chunk.fine), a, b).handles()

    def _estimate_edges(self) -> float:
        if not self.options.tolerance:
            return float(self.outline.active.sum())
        return float((self.outline.bulges**0.25).sum() / self.options.tolerance**0.25)


def _into_equal_parts(inputs: Ints, a: Ints, b: Ints, errors: Floats, worst: Ints) -> Ints:
    """Split into as many parts as the error asks for, at the columns `inputs` if any are near."""
    parts = np.minimum(np.maximum(errors ** (1 / 4), 2), b - a).astype(np.int64)
    number = ranges(np.ones_like(parts), parts - 1)
    a, b, parts = (np.repeat(each, parts - 1) for each in (a, b, parts))
    cuts = a + (b - a) * number // parts
    nearest = inputs[np.searchsorted((inputs[:-1] + inputs[1:]) / 2, cuts)]
    return np.unique(np.where((a < nearest) & (nearest < b), nearest, cuts))


def _input_columns(fine: Tape) -> Ints:
    """The columns of the fine points that are nearest to the points of the outline."""
    assert fine.places is not None
    away = abs(fine.places - np.round(fine.places))
    # Of two that are equally near, the first.
    rises = np.diff(away, prepend=1, append=1) > -1e-4
    return np.flatnonzero(rises[1:] & ~rises[:-1])
