"""Bézier splines as Blender stores them.

The knots are a `Batch`. Their `handles` are positions, (2, n, d): all left ones, then all right
ones.
"""

from dataclasses import replace

import numpy as np

from .arrays import Bools, Floats, offsets_of, ranges
from .batch import Batch
from .cubics import Cubics
from .tolerances import FLOAT32_ROUNDING
from .vectors import distances_to_edges, row_lengths

# A segment is straight if its handles miss it by less than this share of its length.
SLACK = 1e-4


def straight_edges(knots: Batch, left: Floats, right: Floats) -> Bools:
    """Per segment: whether both of its handles lie on it, in the position and in each shape key."""
    straight = np.ones(len(knots.points), dtype=bool)
    for first in range(0, knots.points.shape[1], knots.dims):
        columns = slice(first, first + knots.dims)
        starts = knots.points[:, columns]
        edges = knots.differences(starts)
        tolerance = SLACK * row_lengths(edges) + FLOAT32_ROUNDING * np.abs(starts).max(axis=1)
        for handle in (right[:, columns], knots.following(left[:, columns])):
            straight &= distances_to_edges(handle, starts, starts + edges) <= tolerance
    return straight


def curved_curves(knots: Batch, left: Floats, right: Floats) -> Bools:
    """Per curve: whether any of its segments is not straight."""
    return knots.any(knots.edges_between() & ~straight_edges(knots, left, right))


def vector_handles(knots: Batch) -> Floats:
    """The left and right handles that lead a third of the way to the neighbours."""
    points = knots.points
    return points + (np.array([knots.preceding(points), knots.following(points)]) - points) / 3


def aim_vector_handles(knots: Batch, handles: Floats, is_vector: Bools) -> Floats:
    """Blender aims vector handles itself, wherever they were stored."""
    return np.where(is_vector[..., None], vector_handles(knots), handles)


def catmull_rom_handles(knots: Batch) -> Floats:
    """The left and right handles of Blender's Catmull-Rom curves, which repeat their end points."""
    edges = knots.differences(knots.points) * knots.edges_between()[:, None]
    reach = (edges + knots.preceding(edges)) / 6
    return np.array([knots.points - reach, knots.points + reach])


def flatten_bezier(knots: Batch, handles: Floats, edges: int) -> Batch:
    """Polylines with this many `edges` for each segment, at equal steps of its parameter."""
    starts = knots.points
    (left, right) = handles
    leave = right - starts
    arrive = knots.following(starts - left)
    cubics = Cubics(starts, leave, arrive, knots.following(starts), np.ones((len(starts), 2)))
    points = cubics.at(np.arange(edges) / edges).reshape(-1, starts.shape[1])
    sizes = np.maximum((knots.sizes - ~knots.cyclic) * edges + ~knots.cyclic, 0)
    wanted = ranges(knots.offsets[:-1] * edges, sizes)
    return replace(knots, points=points[wanted], offsets=offsets_of(sizes))


def mirror_outer_handles(knots: Batch, left: Floats, right: Floats) -> None:
    """Give the unused handle at each open end the vector of the used one, in place."""
    firsts, lasts = knots.open_ends
    left[firsts], right[lasts] = right[firsts], left[lasts]
