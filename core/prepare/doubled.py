"""Neighbours that are really one point."""

from dataclasses import replace

import numpy as np

from .. import tuning
from ..arrays import Bools, Ints, angles_between, group_sums
from ..options import Options
from .outline import Outline

# Neighbours closer than this, relative to the curve's mean edge, are one point. A result that
# promises to contain every input point only forgives the rounding of a float64.
DOUBLED = 1e-6
DOUBLED_WHEN_INTERPOLATING = 1e-13


def doubled_edges(outline: Outline, options: Options) -> Bools:
    batch, active, lengths = outline.batch, outline.active, outline.lengths
    mean = group_sums(lengths, batch.offsets) / np.maximum(group_sums(active, batch.offsets), 1)
    tolerance = DOUBLED_WHEN_INTERPOLATING if options.through else DOUBLED
    doubled: Bools = active & ~outline.drawn & (lengths <= batch.per_point(tolerance * mean))
    return doubled


def nearly_doubled_edges(outline: Outline, options: Options) -> Bools:
    """The edges that would make a hook. Two may lie side by side."""
    batch, lengths = outline.batch, outline.lengths
    doubled = np.zeros_like(outline.active)
    longest = np.maximum(batch.preceding(lengths), batch.following(lengths))
    edges = np.flatnonzero(
        outline.active & ~outline.drawn & (lengths < tuning.NEARLY_DOUBLED * longest)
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
    too_close = ratio < (0 if options.through else tuning.TOO_CLOSE)
    doubled[edges] = (ratio < tuning.NEARLY_DOUBLED) & (detour > tuning.DETOUR) | too_close
    return doubled


def merge(outline: Outline, doubled: Bools, centred: bool = False) -> Outline:
    """Keep the first of each group of doubled points, unless the group runs into one that stays.

    With `centred` it moves to the group's middle, which is the same from either direction.
    """
    if not doubled.any():
        return outline
    batch, stays = outline.batch, outline.pinned | outline.stops
    stays[batch.firsts] = True
    leads = stays | ~batch.preceding(doubled)
    groups: Ints = np.cumsum(leads) - 1
    kept: Bools = leads.copy()
    kept[np.flatnonzero(leads)[groups[doubled & batch.following(stays)]]] = False
    if centred:
        starts = np.flatnonzero(leads)
        means = np.add.reduceat(batch.points, starts) / np.bincount(groups)[:, None]
        points = np.where(outline.stops[:, None], batch.points, means[groups])
        outline = replace(outline, batch=replace(batch, points=points))
    return outline.keep(kept | stays)
