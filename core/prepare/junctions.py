"""Where the curves of a network meet and part."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..batch import Batch

#: Points this close, relative to the largest coordinate, are the same: rounding in a float64...
SAME_POINT = 1e-12
#: ...or in a float32 that has been through an object's transform.
SAME_SINGLE_POINT = 4e-7


class Junctions(NamedTuple):
    #: Per point: whether curves meet, part or end there.
    points: Bools
    #: Per point: whether one of its edges is also part of another curve.
    shared: Bools
    #: Per point: whether more than two edges meet there.
    crowded: Bools


def junctions_among(batches: Sequence[Batch], precision: float) -> list[Junctions]:
    """Those of each batch. The batches are in one space, and have no riders."""
    found = _find_junctions(Batch.joined(batches), precision)
    bounds = np.cumsum([len(batch.points) for batch in batches])[:-1]
    return list(map(Junctions, *(np.split(flags, bounds) for flags in found)))


def _find_junctions(batch: Batch, precision: float) -> Junctions:
    nodes = number_nodes(batch.points, precision * np.abs(batch.points).max(initial=0))
    count, next_nodes = len(nodes), batch.following(nodes)
    edges = batch.edges_between()
    real = edges & (nodes != next_nodes)
    keys = (np.minimum(nodes, next_nodes) * count + np.maximum(nodes, next_nodes))[real]
    links, link_of_edge, uses = np.unique(keys, return_inverse=True, return_counts=True)

    crowded = np.bincount(np.concatenate(np.divmod(links, max(count, 1))), minlength=count) > 2
    is_junction = crowded.copy()
    is_junction[nodes[~(edges & batch.preceding(edges))]] = True
    shared = np.zeros(count, dtype=bool)
    shared[real] = uses[link_of_edge] > 1
    # Doubled points count as one, whichever of them is kept.
    groups = np.cumsum(~batch.preceding(edges & ~real))
    beside = np.bincount(groups, shared | batch.preceding(shared)) > 0
    return Junctions(is_junction[nodes], beside[groups], crowded[nodes])


def number_nodes(points: Floats, gap: float) -> Ints:
    """One number for each cluster of points. Each axis in turn cuts the clusters at its gaps."""
    nodes = np.zeros(len(points), dtype=np.int64)
    crowded = np.arange(len(points))
    for values in [*points.T, points[:, 0]]:
        order = crowded[np.lexsort((values[crowded], nodes[crowded]))]
        starts = np.ones(len(order) + 1, dtype=bool)
        starts[1:-1] = (np.diff(values[order]) > gap) | (np.diff(nodes[order]) != 0)
        nodes[order] = order[starts[:-1]][np.cumsum(starts[:-1]) - 1]
        crowded = order[~(starts[:-1] & starts[1:])]
    return nodes
