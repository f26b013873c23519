"""Neighbours that are really one point. Each test gives one flag per edge.

| test | finds | what is done |
|---|---|---|
| `doubled_edges` | No length at all | Merged |
| `nearly_doubled_edges` | Very short, and sideways | Merged, once the junctions are known |
| `directionless_edges` | No length, but must stay | The rule works on each side by itself |
| `empty_cubics` | A Bézier segment of no size | Removed |
"""

from dataclasses import replace

import numpy as np

from ..base import tuning
from ..base.arrays import Bools, Ints, group_sums
from ..base.vectors import angles_between, row_lengths
from ..options import Options
from .outline import Outline

# Neighbours closer than this share of the curve's mean edge are one point.
DOUBLED = 1e-6
# A result that promises to contain every input point only forgives the rounding of a float64.
DOUBLED_WHEN_INTERPOLATING = 1e-13
# A given cubic is empty if it is smaller than this share of the one before it.
EMPTY_CUBIC = 1e-5
# Under Max Distance, points that lie further apart than this share of it are not merged.
MERGED_SHARE = 0.1


def doubled_edges(outline: Outline, options: Options) -> Bools:
    """The edges that have next to no length, beside their curve's mean edge."""
    batch, active, lengths = outline.batch, outline.active, outline.lengths
    mean = group_sums(lengths, batch.offsets) / np.maximum(group_sums(active, batch.offsets), 1)
    tolerance = DOUBLED_WHEN_INTERPOLATING if options.passes_through else DOUBLED
    doubled: Bools = active & ~outline.has_cubic & (lengths <= batch.per_point(tolerance * mean))
    return doubled


def nearly_doubled_edges(outline: Outline, options: Options) -> Bools:
    """The very short edges that point sideways, where the smooth curve would make a small hook.

    Two of them may follow each other. An edge is then compared with the long one beyond.
    """
    batch, lengths = outline.batch, outline.lengths
    doubled = np.zeros_like(outline.active)
    longest = np.maximum(batch.preceding(lengths), batch.following(lengths))
    edges = np.flatnonzero(
        outline.active & ~outline.has_cubic & (lengths < tuning.NEARLY_DOUBLED * longest)
    )
    if not len(edges):
        return doubled

    sides = []
    for step in (batch.before, batch.after):
        near = step(edges)
        far = step(near)
        short = outline.active[near] & (tuning.NEARLY_DOUBLED * lengths[near] <= lengths[edges])
        twin = short & (lengths[near] < tuning.NEARLY_DOUBLED * lengths[far])
        sides.append(np.where(twin, far, near))
    # At an end there is only one side.
    before, after = (np.where(outline.active[a], a, b) for a, b in (sides, sides[::-1]))

    ratio = lengths[edges] / np.maximum(np.minimum(lengths[before], lengths[after]), 1e-300)
    back, own, ahead = batch.edges[[before, edges, after]]
    detour = angles_between(back, own) + angles_between(own, ahead) - angles_between(back, ahead)
    too_close = ratio < (0 if options.passes_through else tuning.TOO_CLOSE)
    doubled[edges] = (ratio < tuning.NEARLY_DOUBLED) & (detour > tuning.DETOUR) | too_close
    return doubled


def within_distance(outline: Outline, doubled: Bools, distance: float) -> tuple[Outline, Bools]:
    """The outline with the `room` that merging leaves of this distance, and the edges to merge."""
    batch = outline.batch
    lengths = row_lengths(outline.batch.edges)
    doubled = doubled & (lengths <= MERGED_SHARE * distance)
    # The point that stays may be at either end of two such edges in a row.
    merged = (lengths * doubled)[batch.around([-2, -1, 0, 1])].sum(axis=0)
    return replace(outline, room=distance - merged), doubled


def directionless_edges(outline: Outline) -> Bools:
    """The edges whose two positions are the same, beside their neighbours, whatever is carried."""
    batch = outline.batch
    lengths = row_lengths(batch.edges) * outline.active
    beside = np.maximum(batch.preceding(lengths), batch.following(lengths))
    directionless: Bools = outline.active & ~outline.has_cubic & (lengths <= DOUBLED * beside)
    return directionless


def empty_cubics(outline: Outline) -> Bools:
    """The given cubics whose ends and handles are all in one place."""
    assert outline.given
    batch, given = outline.batch, outline.given
    extent = row_lengths(batch.differences(batch.points)) + row_lengths(given.leave)
    extent += row_lengths(given.arrive)
    empty: Bools = given.has_cubic & (extent < EMPTY_CUBIC * batch.preceding(extent))
    return empty


def merge(outline: Outline, doubled: Bools, centred: bool = False) -> Outline:
    """Keep one point of each run of `doubled` edges: the first, unless another is pinned.

    With `centred`, it moves to the middle of the run, which is the same from either direction.
    """
    if not doubled.any():
        return outline
    batch = outline.batch
    stays = outline.pinned | outline.required
    stays[batch.firsts] = True
    leads = stays | ~batch.preceding(doubled)
    groups: Ints = np.cumsum(leads) - 1
    kept: Bools = leads.copy()
    kept[np.flatnonzero(leads)[groups[doubled & batch.following(stays)]]] = False
    if centred:
        starts = np.flatnonzero(leads)
        means = np.add.reduceat(batch.points, starts) / np.bincount(groups)[:, None]
        points = np.where(outline.required[:, None], batch.points, means[groups])
        outline = replace(outline, batch=replace(batch, points=points))
    return outline.keep(kept | stays)
