"""Measure how rough a line is, and whether that roughness is random or a pattern."""

from functools import cached_property

import numpy as np

from ..base.arrays import Bools, Floats, group_quantiles, group_sums
from ..base.batch import Batch
from ..base.tolerances import TINY
from ..base.vectors import row_dots, row_lengths, unit_rows
from ..outline.outline import Outline

# For normal noise with σ = 1, this is the median of the fourth differences across the line.
FOURTH_DIFFERENCE = 4.5
# A turn that changes by less than this many radians lies on an exact straight or arc. Such points
# are left out, or the upright straights of a traced picture would hide the noise of the rest.
STEADY_TURN = 1e-3
# For the typical step, no edge weighs more than so many mean ones, or one gap would decide it.
GAP_WEIGHT = 5
# The roughness along a noisy line and across it agree to within this factor.
ISOTROPY = 2.2
# Patterns are looked for in runs of this many points.
RUN = 7
# Two runs are twins if their roughness agrees to within this share. Random noise does that about
# once in 100,000 pairs.
TWIN_TOLERANCE = 0.15
# Each run is compared with so many that are alike.
CANDIDATES = 6


class Roughness:
    """A line as it is seen at every so many points. Each measure has one entry per curve."""

    def __init__(self, outline: Outline, stride: int = 1) -> None:
        self._batch = outline.batch
        self._stride = stride
        positions = outline.batch.positions
        self._before, self._after = before, after = outline.batch.around((-stride, stride))
        self._back = positions - positions[before]
        self._ahead = positions[after] - positions
        self._lengths = np.minimum(row_lengths(self._back), row_lengths(self._ahead))
        self._turns = (unit_rows(self._ahead) - unit_rows(self._back)) * outline.inner[:, None]
        self._turn_changes = row_lengths(self._change(self._turns))
        #: Per point: whether the turn changes there. A lone corner does so at up to four points.
        self.measured: Bools = (self._turn_changes > STEADY_TURN) & outline.inner
        for _ in range(2):
            self.measured = self.measured & self.measured[before] & self.measured[after]

    @cached_property
    def height(self) -> Floats:
        """The σ of the noise that would explain the roughness across the line."""
        # Both are fourth differences, which no even bend has. The first is too large where the
        # noise is as long as the edges, and the second where the edges are uneven.
        by_turns = self._turn_changes * self._lengths
        by_points = sideways(self._batch, self._change(self._ahead - self._back), 3 * self._stride)
        return np.minimum(self._sigma(by_turns), self._sigma(row_lengths(by_points)))

    @cached_property
    def height_along(self) -> Floats:
        return self._sigma(abs(self._change(row_lengths(self._ahead) - row_lengths(self._back))))

    @property
    def is_isotropic(self) -> Bools:
        """Unlike a wave that was meant, noise moves points as far along the line as across it."""
        both = self.height, self.height_along
        return np.maximum(*both) < ISOTROPY * np.minimum(*both)

    @cached_property
    def alternation(self) -> Floats:
        """How far each turn takes back the last: -1 in a bend, 0.5 in noise and 1 in a zigzag."""
        turns = self._turns / (row_lengths(self._turns) + STEADY_TURN)[:, None]
        products = row_dots(turns, turns[self._after])
        offsets = self._batch.offsets
        return -group_sums(products, offsets) / (group_sums(row_dots(turns, turns), offsets) + TINY)

    def repeating(self, among: Bools, tolerance: float = TWIN_TOLERANCE) -> Floats:
        """The share of these points whose run has a twin, as all have in a pattern."""
        batch = self._batch
        points = np.flatnonzero(among)
        if not len(points):
            return np.zeros(len(batch.sizes))
        sizes = row_lengths(self._change(self._ahead - self._back))
        runs = sizes[batch.around(np.arange(RUN) - RUN // 2, self._stride)[:, points]]
        # With equal weights, all runs of a pattern as long as a run would have the same mean.
        means = np.average(runs, 0, np.hanning(RUN + 2)[1:-1])
        curves = batch.curve_of(points)
        order = np.lexsort((means, curves))
        runs = runs[:, order]
        allowed = tolerance * means[order]
        has_twin = np.zeros(len(points), dtype=bool)
        for k in range(1, CANDIDATES + 1):
            gaps = [abs(runs[::way, k:] - runs[:, :-k]).max(axis=0) for way in (1, -1)]
            twins = (np.minimum(*gaps) <= allowed[k:]) & (curves[k:] == curves[:-k])
            has_twin[k:] |= twins
            has_twin[:-k] |= twins
        counts = np.bincount(curves, minlength=len(batch.sizes))
        return np.bincount(curves, has_twin, len(counts)) / (counts + TINY)

    def _change(self, values: Floats) -> Floats:
        """How far each value stands out from its neighbours."""
        return 2 * values - values[self._before] - values[self._after]

    def _sigma(self, sizes: Floats) -> Floats:
        weights = self._lengths * self.measured
        return group_quantiles(sizes, self._batch.offsets, 0.5, weights) / FOURTH_DIFFERENCE


def sideways(batch: Batch, offsets: Floats, reach: int = 1) -> Floats:
    """The part of each point's offset that lies across the line."""
    back, ahead = batch.positions[batch.around((-reach, reach))]
    along = unit_rows(ahead - back)
    return offsets - row_dots(offsets, along)[:, None] * along


def typical_step(outline: Outline) -> Floats:
    """Per curve: how far it gets with one edge, apart from stops and gaps."""
    batch = outline.batch
    back, ahead = batch.positions[batch.around((-2, 2))]
    progress = row_lengths(ahead - back) / 4
    mean = group_sums(progress, batch.offsets) / np.maximum(batch.sizes, 1)
    weights = np.minimum(progress, GAP_WEIGHT * batch.per_point(mean)) * outline.active
    return group_quantiles(progress, batch.offsets, 0.5, weights)
