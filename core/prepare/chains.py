"""Chain the edges of a graph, such as a mesh, into polylines from one junction to the next."""

import numpy as np

from ..arrays import Bools, Ints, offsets_of


def chain_edges(edges: Ints) -> tuple[Ints, Ints, Bools]:
    """From pairs of vertices: the vertices of all chains, their offsets, and which are closed."""
    edges = edges[edges[:, 0] != edges[:, 1]]
    # Arrow 2e runs along edge e, and arrow 2e + 1 back. Each is preceded by one arrow, or none.
    tails, arrows = edges.ravel(), np.arange(edges.size)
    passable = np.bincount(tails)[tails] == 2
    other = np.bincount(tails, arrows).astype(np.int64)[tails] - arrows
    previous = np.where(passable, other ^ 1, arrows)

    first, rank = _climb(previous)
    in_loop = passable[first]
    if in_loop.any():
        cuts = np.unique(_least(previous)[in_loop])
        previous[cuts] = cuts
        first, rank = _climb(previous)

    # Every chain has been found in both directions.
    chosen = np.flatnonzero(first < first[arrows ^ 1])
    lengths = np.bincount(first[chosen], minlength=len(arrows))
    starts = np.flatnonzero(lengths)
    cyclic = in_loop[starts]
    offsets = offsets_of(lengths[starts] + ~cyclic)
    places = offsets[np.cumsum(lengths > 0)[first[chosen]] - 1] + rank[chosen]
    vertices = np.empty(offsets[-1] + 1, dtype=np.int64)
    vertices[places + 1] = tails[chosen ^ 1]
    vertices[places] = tails[chosen]
    return vertices[:-1], offsets, cyclic


def _climb(previous: Ints) -> tuple[Ints, Ints]:
    """Each arrow's first forerunner and its distance from that, in strides that double."""
    rank = (previous != np.arange(len(previous))).astype(np.int64)
    for _ in range(len(previous).bit_length()):
        further = rank[previous]
        if not further.any():
            break
        rank, previous = rank + further, previous[previous]
    return previous, rank


def _least(previous: Ints) -> Ints:
    """The lowest arrow in each arrow's loop."""
    least = np.arange(len(previous))
    while not np.array_equal(least, lower := np.minimum(least, least[previous])):
        least, previous = lower, previous[previous]
    return least
