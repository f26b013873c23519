"""The chain of points that stands for a cable while it settles."""

from collections.abc import Sequence

import numpy as np

from ..base.arrays import Floats, Ints, offsets_of
from ..base.vectors import evenly, lengths_along, row_lengths
from .settle import Chain
from .way import Way

# The length of an edge of the chain, in radii.
EDGE = 4.5
# The fewest and the most edges of a chain. These overrule that length.
EDGES = (24, 150)
# An edge where a hook has stretched the cable ends up at most this many times shorter than others.
UNEVEN = 2.0


def chain_along(ways: Sequence[Way], lengths: Floats, radius: float) -> tuple[Chain, Ints]:
    """The chain along all the ways, and the indices of the points where the spans begin and end."""
    extents = np.maximum(lengths, [lengths_along(way.line)[-1] for way in ways])
    edge = np.clip(EDGE * radius, extents.sum() / EDGES[1], extents.sum() / EDGES[0])
    points = [ways[0].line[:1]]
    held = [True]
    wanted: list[float] = []
    sizes = []
    for way, length, extent in zip(ways, lengths, extents, strict=True):
        # The straight parts at its ends are single edges, which are held.
        first, last = row_lengths(way.line[[1, -1]] - way.line[[0, -2]])
        count = max(round((extent - first - last) / edge), 4)
        inner, final = _between_plugs(way, count, max(length - first - last, radius))
        size = len(wanted)
        if first:
            points.append(inner[:1])
            held.append(True)
            wanted.append(first)
        points.append(inner[1:])
        held += [False] * (count - 1) + [True]
        wanted += final.tolist()
        if last:
            points.append(way.line[-1:])
            held.append(True)
            wanted.append(last)
        sizes.append(len(wanted) - size)
    is_held = np.array(held)
    chain = Chain(np.vstack(points), is_held, np.array(wanted), np.cumsum(is_held[:-1]) - 1)
    return chain, offsets_of(sizes)


def _between_plugs(way: Way, edges: int, length: float) -> tuple[Floats, Floats]:
    """The points, and the final lengths of their edges."""
    line = way.line[1:-1]
    points = _with_its_corners(line, edges) if way.has_corners else evenly(line, edges)
    chords = row_lengths(np.diff(points, axis=0))
    weights = np.ones(edges)
    if way.span.shares is not None:
        drawn = lengths_along(way.span.line)
        shares = np.interp(np.linspace(0, drawn[-1], edges + 1), drawn, way.span.shares)
        weights = (edges * np.diff(shares)).clip(1 / UNEVEN, UNEVEN)
    if not way.has_corners:
        # The edges are chords of a bent line, and so are a little shorter than that.
        weights *= chords
        length *= chords.sum() / lengths_along(line)[-1]
    return points, length * weights / weights.sum()


def _with_its_corners(line: Floats, edges: int) -> Floats:
    """Nearly even edges along a way. They pass through its corners, or they would cut those off."""
    along = lengths_along(line)
    points = evenly(line, edges)
    nearest = np.round(along / along[-1] * edges).astype(np.int64)
    is_inner = (nearest > 0) & (nearest < edges)
    points[nearest[is_inner]] = line[is_inner]
    return points
