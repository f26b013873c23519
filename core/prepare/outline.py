"""Which points count, which edges are refined, and which points stay where they are.

Open ends, corners and the ends of a selection all become the same thing here: a pinned point.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Ints, group_sums, row_lengths
from ..batch import Batch
from ..options import Options

# Neighbours closer than this, relative to the curve's mean edge, are one point. A result that
# promises to contain every input point only forgives the rounding of a float64.
DOUBLED = 1e-6
DOUBLED_WHEN_INTERPOLATING = 1e-13
# A turn that equals the corner angle up to single-precision rounding is not sharper than it.
ANGLE_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Outline:
    """The input without its doubled points."""

    batch: Batch
    #: Which of the input's points are in `batch`.
    kept: Bools
    #: Per edge: whether it is refined.
    active: Bools
    #: Per point: whether it stays in place.
    pinned: Bools
    #: Per curve: whether it has an active edge.
    refined: Bools


def find_outline(batch: Batch, options: Options, selected: Bools | None) -> Outline:
    if selected is None:
        selected = np.ones(len(batch.points), dtype=bool)
    active = batch.edges_between(selected) & (options.depth > 0)
    kept = np.ones_like(active)
    refined = group_sums(active, batch.offsets) > 0
    if options.merges:
        doubled = _doubled_edges(batch, active, options)
        if doubled.any():
            kept = _survivors(batch, active, doubled)
            refined = group_sums(active & ~doubled, batch.offsets) > 0

    sizes = group_sums(kept, batch.offsets).astype(np.int64)
    refined &= sizes >= np.where(batch.cyclic, 3, fewest_open_points(options))
    untouched = batch.per_point(~refined)
    kept |= untouched
    batch, active = batch.subset(kept), (active & ~untouched)[kept]

    pinned = _stretch_ends(batch, active)
    if options.corner_angle is not None:
        pinned |= _corners(batch, options.corner_angle)
    return Outline(batch, kept, active, pinned, refined)


def fewest_open_points(options: Options) -> int:
    """Trimming turns n points into 6 + 2^depth (n - 6), and a curve needs two."""
    return 6 - (4 >> options.depth) if options.trims else 2


def _stretch_ends(batch: Batch, active: Bools) -> Bools:
    ends: Bools = ~(active & batch.preceding(active))
    return ends


def _doubled_edges(batch: Batch, active: Bools, options: Options) -> Bools:
    # Riders count too: points that part in a shape key are not the same point.
    edges = batch.differences(batch.points)
    lengths = row_lengths(edges)
    lengths *= active
    mean = group_sums(lengths, batch.offsets) / np.maximum(group_sums(active, batch.offsets), 1)
    tolerance = DOUBLED_WHEN_INTERPOLATING if options.interpolate else DOUBLED
    doubled: Bools = active & (lengths <= batch.per_point(tolerance * mean))
    return doubled


def _survivors(batch: Batch, active: Bools, doubled: Bools) -> Bools:
    """The first of each group of doubled points, unless the group runs into a point that stays."""
    stays = _stretch_ends(batch, active)
    stays[batch.firsts] = True
    leads = stays | ~batch.preceding(doubled)
    groups: Ints = np.cumsum(leads) - 1
    kept: Bools = leads.copy()
    kept[np.flatnonzero(leads)[groups[doubled & batch.following(stays)]]] = False
    return kept | stays


def _corners(batch: Batch, angle: float) -> Bools:
    ahead = batch.differences(batch.points[:, : batch.dims])
    lengths = row_lengths(ahead)
    real = lengths > 0
    ahead /= np.where(real, lengths, 1.0)[:, None]
    # Unit vectors an angle θ apart differ by 2 sin(θ/2), which stays accurate for small turns.
    change = batch.preceding(ahead)
    change -= ahead
    turns = 2 * np.arcsin(np.minimum(row_lengths(change) / 2, 1.0))
    corners: Bools = (turns > angle + ANGLE_TOLERANCE) & real & batch.preceding(real)
    return corners
