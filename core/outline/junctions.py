"""Find where curves meet.

Points in one place form a *node*. A node is a junction if a curve ends there, or if more than two
different edges meet there.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools
from ..base.batch import Batch
from ..base.clusters import number_clusters


class Junctions(NamedTuple):
    #: Per point: whether curves meet, part or end there.
    points: Bools
    #: Per point: whether one of its edges is also part of another curve.
    shared: Bools
    #: Per point: whether more than two edges meet there.
    crowded: Bools


def junctions_among(batches: Sequence[Batch], precision: float) -> list[Junctions]:
    """The junctions of each batch with all of them. They must be in the shared space."""
    found = _find_junctions(Batch.joined(batches), precision)
    bounds = np.cumsum([len(batch.points) for batch in batches])[:-1]
    return list(map(Junctions, *(np.split(flags, bounds) for flags in found)))


def _find_junctions(batch: Batch, precision: float) -> Junctions:
    nodes = number_clusters(batch.points, precision * np.abs(batch.points).max(initial=0))
    count = len(nodes)
    next_nodes = batch.following(nodes)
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
