"""Chain the edges of a graph, such as a mesh, into polylines from one junction to the next.

Each edge is taken as two arrows, one each way. At a vertex with exactly two edges, an arrow has one
arrow before it. Following those links leads back to the start of its chain, and the number of links
is its position there.
"""

import numpy as np

from .arrays import Bools, Ints, offsets_of


def chain_edges(edges: Ints) -> tuple[Ints, Ints, Bools]:
    """From `edges`, (n, 2): the vertices of all chains, their offsets, and which are closed."""
    edges = edges[edges[:, 0] != edges[:, 1]]
    # Arrow 2e runs along edge e, and arrow 2e + 1 back. Each is preceded by one arrow, or none.
    tails = edges.ravel()
    arrows = np.arange(edges.size)
    passable = np.bincount(tails)[tails] == 2
    other = np.bincount(tails, arrows).astype(np.int64)[tails] - arrows
    previous = np.where(passable, other ^ 1, arrows)

    first, rank = _follow_to_start(previous)
    in_loop = passable[first]
    if in_loop.any():
        cuts = np.unique(_lowest_in_loop(previous)[in_loop])
        previous[cuts] = cuts
        first, rank = _follow_to_start(previous)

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


def _follow_to_start(previous: Ints) -> tuple[Ints, Ints]:
    """For each arrow: the first arrow of its chain, and how many links away that is.

    Each round doubles the distance that the links span, so a chain of n arrows takes log n rounds.
    """
    rank = (previous != np.arange(len(previous))).astype(np.int64)
    for _ in range(len(previous).bit_length()):
        further = rank[previous]
        if not further.any():
            break
        rank = rank + further
        previous = previous[previous]
    return previous, rank


def _lowest_in_loop(previous: Ints) -> Ints:
    """The lowest arrow in each arrow's loop."""
    least = np.arange(len(previous))
    while not np.array_equal(least, lower := np.minimum(least, least[previous])):
        least = lower
        previous = previous[previous]
    return least


def connected_groups(edges: Ints, count: int) -> Ints:
    """For each of `count` vertices, the lowest one that `edges` connect it to."""
    groups = np.arange(count)
    while (groups[edges[:, 0]] != groups[edges[:, 1]]).any():
        np.minimum.at(groups, groups[edges], groups[edges[:, ::-1]])
        groups = groups[groups]
    while (groups != groups[groups]).any():
        groups = groups[groups]
    return groups
