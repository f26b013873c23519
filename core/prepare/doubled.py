"""Neighbours that are really one point."""

import numpy as np

from ..arrays import Bools, Ints, group_sums, row_lengths
from ..batch import Batch
from ..options import Options

# Neighbours closer than this, relative to the curve's mean edge, are one point. A result that
# promises to contain every input point only forgives the rounding of a float64.
DOUBLED = 1e-6
DOUBLED_WHEN_INTERPOLATING = 1e-13


def survivors(batch: Batch, active: Bools, options: Options) -> tuple[Bools, Bools]:
    """The points that count, and the active edges that have a length.

    Of a group of doubled points the first counts, unless the group runs into a point that stays.
    """
    doubled = _doubled_edges(batch, active, options)
    if not doubled.any():
        return np.ones_like(active), active
    stays = ~(active & batch.preceding(active))
    stays[batch.firsts] = True
    leads = stays | ~batch.preceding(doubled)
    groups: Ints = np.cumsum(leads) - 1
    kept: Bools = leads.copy()
    kept[np.flatnonzero(leads)[groups[doubled & batch.following(stays)]]] = False
    return kept | stays, active & ~doubled


def _doubled_edges(batch: Batch, active: Bools, options: Options) -> Bools:
    # Riders count too: points that part in a shape key are not the same point.
    lengths = row_lengths(batch.differences(batch.points))
    lengths *= active
    mean = group_sums(lengths, batch.offsets) / np.maximum(group_sums(active, batch.offsets), 1)
    tolerance = DOUBLED_WHEN_INTERPOLATING if options.through else DOUBLED
    doubled: Bools = active & (lengths <= batch.per_point(tolerance * mean))
    return doubled
