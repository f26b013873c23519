"""Measure how rough a line is, and whether that roughness is random or a pattern."""

from typing import NamedTuple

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
# Two runs of this many points are twins if their roughness agrees to within this share. Random
# noise does that about once in 100,000 pairs.
RUN, TWIN_SHARE = 7, 0.15
# Runs are sorted by their roughness, and each is compared with so many of the next.
CANDIDATES = 6


class Roughness(NamedTuple):
    """One entry per curve."""

    #: How far each turn takes back the one before: -1 on a smooth line, 0 for square teeth, 0.35
    #: for drifting noise, 0.5 for white noise, and 1 for a zigzag.
    alternation: Floats
    #: The same for the change from one turn to the next. It also shows noise that is too faint to
    #: reverse the turns of a bend.
    fine_alternation: Floats
    #: The σ of the noise that would explain the roughness across the line, and that along it.
    height: Floats
    height_along: Floats
    #: Per point: whether the turn changes there, so that it was measured.
    measured: Bools


def measure_roughness(outline: Outline, stride: int = 1) -> Roughness:
    """As seen at every so many points."""
    batch, positions = outline.batch, outline.batch.positions
    after, before = batch.shifted(stride), batch.shifted(-stride)
    back, ahead = positions - positions[before], positions[after] - positions
    counts = outline.inner & outline.inner[after] & outline.inner[before]

    def change(values: Floats) -> Floats:
        """How far each value stands out from its neighbours."""
        return 2 * values - values[before] - values[after]

    def alternation(vectors: Floats, counts: Bools) -> Floats:
        # Large vectors are cut down, so that a few corners do not outweigh all other points.
        sizes = row_lengths(vectors)
        typical = batch.per_point(group_quantiles(sizes, batch.offsets, 0.5, counts))
        limited = vectors * (counts / (sizes + typical + STEADY_TURN))[:, None]
        products = group_sums(row_dots(limited, limited[after]), batch.offsets)
        return -products / (group_sums(row_dots(limited, limited), batch.offsets) + TINY)

    turns = (unit_rows(ahead) - unit_rows(back)) * outline.inner[:, None]
    changes, behind, onward = change(turns), row_lengths(back), row_lengths(ahead)
    lengths, measured = np.minimum(behind, onward), counts & (row_lengths(changes) > STEADY_TURN)
    # A lone corner changes the turn of up to four points, and is no roughness.
    for _ in range(2):
        measured = measured & measured[before] & measured[after]
    # Both are fourth differences, which no even bend has. The first is too large where the noise is
    # as long as the edges, and the second where the edges are uneven.
    by_turns = row_lengths(changes) * lengths
    across = sideways(batch, change(ahead - back), 3 * stride)
    by_points = row_lengths(across)
    first, second, along = (
        group_quantiles(each, batch.offsets, 0.5, lengths * measured) / FOURTH_DIFFERENCE
        for each in (by_turns, by_points, abs(change(onward - behind)))
    )
    coarse, fine = (
        alternation(turns, counts),
        alternation(across / (lengths + TINY)[:, None], measured),
    )
    return Roughness(coarse, fine, np.minimum(first, second), along, measured)


def repeats(outline: Outline, among: Bools, stride: int = 1, share: float = TWIN_SHARE) -> Bools:
    """Per curve: whether the runs round most of these points have a twin, as in any pattern."""
    batch, rough = outline.batch, outline.batch.positions
    if not among.any():
        return batch.any(among)
    after, before = batch.shifted(stride), batch.shifted(-stride)
    for _ in range(2):
        rough = rough[before] + rough[after] - 2 * rough
    sizes, points = row_lengths(rough), np.flatnonzero(among)
    runs = np.array([sizes[batch.shifted((k - RUN // 2) * stride)[points]] for k in range(RUN)])
    means, curves = runs.mean(axis=0), batch.curve_of(points)
    order = np.lexsort((means, curves))
    runs, allowed = runs[:, order], share * means[order]
    has_twin = np.zeros(len(points), dtype=bool)
    for k in range(1, CANDIDATES + 1):
        gaps = [abs(runs[::way, k:] - runs[:, :-k]).max(axis=0) for way in (1, -1)]
        twins = (np.minimum(*gaps) <= allowed[k:]) & (curves[k:] == curves[:-k])
        has_twin[k:] |= twins
        has_twin[:-k] |= twins
    return np.bincount(curves, has_twin - 0.5, len(batch.sizes)) > 0


def sideways(batch: Batch, offsets: Floats, reach: int = 1) -> Floats:
    """The part of each point's offset that lies across the line."""
    ahead, back = (batch.positions[batch.shifted(steps)] for steps in (reach, -reach))
    along = unit_rows(ahead - back)
    return offsets - row_dots(offsets, along)[:, None] * along


def typical_step(outline: Outline) -> Floats:
    """Per curve: how far it gets with one edge.

    Neither the many tiny edges of a stop count for much, nor the one long edge of a gap.
    """
    batch, positions = outline.batch, outline.batch.positions
    progress = row_lengths(positions[batch.shifted(2)] - positions[batch.shifted(-2)]) / 4
    mean = group_sums(progress, batch.offsets) / np.maximum(batch.sizes, 1)
    weights = np.minimum(progress, 5 * batch.per_point(mean)) * outline.active
    return group_quantiles(progress, batch.offsets, 0.5, weights)
