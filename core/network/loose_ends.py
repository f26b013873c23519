"""Join open curves that meet end to end, such as the loose lines of a CAD drawing."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints, offsets_of, ranges
from ..base.batch import Batch
from ..base.boxes import Boxes
from ..base.chains import chain_edges
from ..base.clusters import number_clusters
from ..base.tolerances import SAME_FLOAT32_POINT
from ..base.vectors import row_lengths

# Files round their numbers, so ends may be apart by this share of their spline's size.
GAP_OF_SIZE = 1e-3
# The gap is at most this share of the spline's last edge.
GAP_OF_EDGE = 0.05
SLANT = (0.6, 0.8)


class Joined(NamedTuple):
    """A batch with as many curves as before. Each chain takes the place of its first curve."""

    #: Per new point: the old one, and whether its curve was turned round.
    order: Ints
    is_reversed: Bools
    #: Per curve. Those that have joined another are empty.
    offsets: Ints
    cyclic: Bools
    #: Per old curve: the one that it is now part of.
    leaders: Ints


def join_loose_ends(batch: Batch, allowed: Bools, kinds: Ints) -> Joined | None:
    """Join `allowed` curves of one kind wherever just two ends meet, or return None.

    Both points of a joint stay, as a doubled point.
    """
    count = len(batch.sizes)
    diameters = batch.diameters
    rounding = np.zeros(count)
    rounding[batch.sizes > 0] = np.maximum.reduceat(abs(batch.positions).max(axis=1), batch.firsts)
    rounding *= SAME_FLOAT32_POINT
    curves = np.flatnonzero(~batch.cyclic & (diameters > 2 * rounding))
    ends = np.column_stack([batch.offsets[curves], batch.offsets[curves + 1] - 1]).ravel()
    owners = curves.repeat(2)
    inward = np.tile([1, -1], len(curves))
    edges = row_lengths(batch.positions[ends + inward] - batch.positions[ends])
    gaps = np.minimum(GAP_OF_SIZE * diameters[owners], GAP_OF_EDGE * edges)
    # Each end is a vertex of its own, unless it has just one partner, which suits it.
    pairs = _lone_pairs(batch.positions[ends], np.maximum(gaps, rounding[owners]))
    places = np.arange(len(ends))
    places[pairs[1]] = pairs[0]
    a, b = owners[pairs]
    pairs = pairs[:, allowed[a] & allowed[b] & (kinds[a] == kinds[b])]
    # Two lines that lie on each other would make a loop of two points.
    a, b = owners[pairs]
    is_sliver = (places[pairs[0] ^ 1] == places[pairs[1] ^ 1]) & (
        batch.sizes[a] + batch.sizes[b] < 5
    )
    pairs = pairs[:, ~is_sliver]
    if not pairs.size:
        return None
    vertices = np.arange(len(owners))
    vertices[pairs[1]] = pairs[0]

    # A curve is two edges, through a vertex that stands for its middle.
    middles = len(owners) + np.arange(len(owners)) // 2
    chains, offsets, cyclic = chain_edges(np.column_stack([vertices, middles]))
    steps = Batch(np.zeros((len(chains), 1)), offsets, cyclic, 1)
    is_middle = chains >= len(owners)
    members = chains[is_middle] - len(owners)
    backwards = steps.preceding(chains)[is_middle] != vertices[2 * members]
    chain = steps.per_point(np.arange(len(cyclic)))[is_middle]

    # A chain runs the way that its first curve does.
    leaders = np.arange(count)
    closed = batch.cyclic.copy()
    first = np.minimum.reduceat(members, np.searchsorted(chain, np.arange(len(cyclic))))
    leaders[curves[members]], closed[curves[first]] = curves[first][chain], cyclic
    flipped = backwards[members == first[chain]][chain]
    rank = np.zeros(count)
    is_reversed = np.zeros(count, dtype=bool)
    rank[curves[members]] = np.arange(len(members)) * np.where(flipped, -1, 1)
    is_reversed[curves[members]] = backwards != flipped

    in_turn = np.lexsort((rank, leaders))
    starts, sizes = batch.offsets[in_turn], batch.sizes[in_turn]
    points = ranges(starts, sizes)
    is_reversed = is_reversed[in_turn].repeat(sizes)
    points = np.where(is_reversed, (2 * starts + sizes - 1).repeat(sizes) - points, points)
    new_sizes = np.bincount(leaders, batch.sizes, count).astype(np.int64)
    return Joined(points, is_reversed, offsets_of(new_sizes), closed, leaders)


def _lone_pairs(ends: Floats, gaps: Floats) -> Ints:
    """The ends, (2, pairs), that are within their mean gap of each other, and of no third."""
    # Three ends in one place are enough to show a crowd, and a tuft of hair has thousands.
    places = number_clusters(ends, 0.0)
    order = np.argsort(places, kind="stable")
    some = order[np.arange(len(order)) - np.searchsorted(places[order], places[order]) < 3]
    if len(some) < 2:
        return np.empty((2, 0), dtype=np.int64)
    # Seen from a slant, ends that lie above each other are apart too.
    x, y = (
        ends[some, axis] + ends[some, 2:].sum(axis=1) * slant for axis, slant in enumerate(SLANT)
    )
    reach = gaps[some]
    a, b = some[Boxes(x - reach, y - reach, x + reach, y + reach).overlapping()]
    pairs = np.array([a, b])[:, row_lengths(ends[a] - ends[b]) <= (gaps[a] + gaps[b]) / 2]
    lone: Ints = pairs[:, (np.bincount(pairs.ravel())[pairs] == 1).all(axis=0)]
    return lone
