"""Test whether a curve lies on a square lattice of half pixels, as every traced picture does.

Its edges already run in directions 45° apart, so it is enough to look at their lengths. On a
lattice, each is a whole number of the cells' sides or of their diagonals. The edges of a drafted
part have unrelated lengths, and fail this test.
"""

import numpy as np

from ..base.arrays import Bools, Floats, Ints, group_quantiles, group_sums
from ..base.tolerances import TINY
from ..outline.outline import Outline

# This share of a curve's edges must fit. The user may have moved the points of the others.
FITTING = 0.9
# Rounding changes a length by less than this share of a cell.
ROUNDING = 0.05
# Single precision alone changes it by less than this share.
LEAST_ROUNDING = 2e-3
# The size of a cell is fitted to the edges of up to so many cells first, and then to longer ones.
FITTED_CELLS = (8, 64, np.inf)
# The most lattices that are tried on other curves.
MOST_PICTURES = 8


class Lattices:
    """The lattice that fits each curve best. Each array has one entry per curve."""

    def __init__(self, bends: Outline, pixel: Floats) -> None:
        """`bends` has no points in line. `pixel` is a first guess, or 0 if there is none."""
        self._bends = bends
        batch = bends.batch
        cell = pixel / 2 + TINY
        for most in FITTED_CELLS:
            cells, misses = self._in_cells(batch.per_point(cell))
            used = (cells < most) & (misses < 2 * ROUNDING)
            totals = [group_sums(each * used, batch.offsets) for each in (bends.lengths, cells)]
            cell = np.where(totals[1] > 0, totals[0] / (totals[1] + TINY), cell)
        _, misses = self._in_cells(batch.per_point(cell))
        self._cell = cell
        self._rounding = group_quantiles(misses, batch.offsets, FITTING, bends.active)
        self.holds: Bools = (self._rounding < ROUNDING) & (pixel > 0)

    def leaders(self, ranks: Floats, may_follow: Bools) -> Ints:
        """Per curve: that of the highest rank on whose lattice it lies, or else itself."""
        batch = self._bends.batch
        is_free = may_follow.copy()
        leaders = np.arange(len(ranks))
        for _ in range(MOST_PICTURES):
            if not (is_free & self.holds).any():
                break
            leader = np.argmax(np.where(is_free & self.holds, ranks, -1))
            _, misses = self._in_cells(self._cell[leader])
            # Its rounding is known, so the others are held to that.
            follows = group_quantiles(misses, batch.offsets, FITTING, self._bends.active) < (
                3 * self._rounding[leader] + LEAST_ROUNDING
            )
            leaders[follows & is_free] = leader
            is_free &= ~follows
        return leaders

    def _in_cells(self, cell: Floats) -> tuple[Floats, Floats]:
        """Per edge: the nearest length on the lattice, and how far it is from that, in cells."""
        lengths = self._bends.lengths / cell
        sides = np.round(lengths)
        diagonals = np.round(lengths / 2**0.5) * 2**0.5
        nearest = np.where(abs(lengths - sides) < abs(lengths - diagonals), sides, diagonals)
        return nearest, abs(lengths - nearest)
