"""The greatest distance from one set of polylines to another, without trying all pairs.

Any run of edges lies within some radius of its chord, which bounds a point's distance to it from
both sides. Runs are halved until they are single edges. On the way, those are dropped that cannot
be the nearest, and so are the points that cannot be the farthest.
"""

import numpy as np

from .arrays import Floats, Ints
from .batch import Batch
from .vectors import distances_to_edges

# Where lines lie on top of each other, each point is compared with many runs.
# So only this many points are searched at a time.
_POINTS_AT_ONCE = 50_000


def farthest_distances(points: Batch, lines: Batch) -> Floats:
    """Per curve: how far any of its `points` lies from the same curve of `lines`, or else 0."""
    farthest = np.zeros(len(points.sizes))
    # Each closed line gets its first point once more.
    closing = np.flatnonzero(lines.cyclic & (lines.sizes > 0))
    path = np.insert(
        lines.positions, lines.offsets[closing + 1], lines.positions[lines.offsets[closing]], axis=0
    )
    starts = lines.offsets + np.searchsorted(closing, np.arange(len(lines.offsets)))
    curves = points.per_point(np.arange(len(farthest)))
    asked = np.flatnonzero(lines.sizes[curves] > 0)
    radii = _radii(path, starts)
    for first in range(0, len(asked), _POINTS_AT_ONCE):
        some = asked[first : first + _POINTS_AT_ONCE]
        _search(points.positions[some], curves[some], path, starts, radii, farthest)
    return farthest


def _radii(path: Floats, starts: Ints) -> list[Floats]:
    """For runs of 2^k edges, item k has their radius at the index of their first point."""
    sizes = np.diff(starts)
    own = np.arange(len(path))
    firsts = starts[:-1].repeat(sizes)
    lasts = starts[1:].repeat(sizes) - 1
    found = []
    for level in range(int(sizes.max(initial=0)).bit_length() + 1):
        a = firsts + ((own - firsts) >> level << level)
        strays = distances_to_edges(path, path[a], path[np.minimum(a + (1 << level), lasts)])
        heads = np.flatnonzero(a == own)
        radii = np.zeros(len(path))
        radii[heads] = np.maximum.reduceat(strays, heads)
        found.append(radii)
    return found


def _search(
    points: Floats, curves: Ints, path: Floats, starts: Ints, radii: list[Floats], farthest: Floats
) -> None:
    """Raise each curve's entry of `farthest` to the distance of its farthest point."""
    owner = np.arange(len(points))
    run = starts[curves]
    lasts = starts[curves + 1] - 1
    for level in reversed(range(len(radii))):
        ends = np.minimum(run + (1 << level), lasts[owner])
        gaps = distances_to_edges(points[owner], path[run], path[ends])
        radius = radii[level][run]
        heads = np.flatnonzero(np.diff(owner, prepend=-1))
        least, most = (np.minimum.reduceat(each, heads) for each in (gaps - radius, gaps + radius))
        np.maximum.at(farthest, curves[owner[heads]], least)
        most = most.repeat(np.diff(heads, append=len(owner)))
        stays = (gaps - radius <= most) & (most > farthest[curves[owner]])
        owner = owner[stays].repeat(2)
        run = np.add.outer(run[stays], [0, 1 << level >> 1]).ravel()
        exists = run <= lasts[owner]
        owner, run = owner[exists], run[exists]
        if not len(owner):
            break
