"""Products, lengths and angles of many vectors at once.

A batch holds one vector per row, (n, d). A tape holds one per column, (d, n).
"""

import numpy as np

from .arrays import Floats, Ints, first_maxima
from .tolerances import TINY, TINY_SQUARE


def row_dots(a: Floats, b: Floats) -> Floats:
    """The dot product of each row of `a` with the same row of `b`."""
    dots: Floats = np.einsum("ij,ij->i", a, b)
    return dots


def column_dots(a: Floats, b: Floats) -> Floats:
    dots: Floats = np.einsum("ij,ij->j", a, b)
    return dots


def column_lengths(vectors: Floats) -> Floats:
    """The length of each column. It is never quite zero, so it is safe to divide by."""
    return np.sqrt(column_dots(vectors, vectors) + TINY_SQUARE)


def angles_between(a: Floats, b: Floats) -> Floats:
    """The angle between each row of `a` and the same row of `b`, or 0 if either is zero.

    Unlike the arccosine, this formula is accurate for small angles.
    """
    a, b = a * row_lengths(b)[:, None], b * row_lengths(a)[:, None]
    angles: Floats = 2 * np.arctan2(row_lengths(a - b), row_lengths(a + b))
    return angles


def row_lengths(vectors: Floats) -> Floats:
    return np.sqrt(row_dots(vectors, vectors))


def unit_rows(vectors: Floats) -> Floats:
    """Each row at length 1. A row of zeros stays zero."""
    return vectors / (row_lengths(vectors)[:, None] + TINY)


def shortened(rows: Floats, longest: Floats, dims: int | None = None) -> Floats:
    """Each row in its own direction, but no longer than its entry of `longest`.

    With `dims`, only so many columns count for the length, and the others shrink with them.
    """
    return rows * np.minimum(longest / (row_lengths(rows[:, :dims]) + TINY), 1)[:, None]


def diameters(points: Floats, starts: Ints) -> Floats:
    """The size of each group of points. Groups run from one start to the next.

    It is the longest distance from the point that lies farthest from the group's mean. That is
    close to the longest distance between any two, and unlike a box it has no favoured direction.
    """
    sizes = np.diff(starts, append=len(points))
    means = np.add.reduceat(points, starts) / sizes[:, None]
    farthest = first_maxima(row_lengths(points - means.repeat(sizes, axis=0)), starts)
    return np.maximum.reduceat(row_lengths(points - points[farthest].repeat(sizes, axis=0)), starts)


def nearest_shares(offsets: Floats, edges: Floats) -> Floats:
    """How far along each edge it comes closest to a point, whose offset from its start is given."""
    squares = row_dots(edges, edges) + TINY
    # In single precision, `TINY` is 0.
    return (row_dots(offsets, edges) / np.where(squares > 0, squares, 1)).clip(0, 1)


def distances_to_edges(points: Floats, starts: Floats, ends: Floats) -> Floats:
    """From each point to the edge between its start and its end."""
    edges, offsets = ends - starts, points - starts
    return row_lengths(offsets - nearest_shares(offsets, edges)[:, None] * edges)


def meeting_points(a: Floats, along_a: Floats, b: Floats, along_b: Floats) -> Floats:
    """Where the line through each of `a` comes closest to that through `b`.

    For parallel lines, that is midway between `a` and `b`.
    """
    u, v = unit_rows(along_a), unit_rows(along_b)
    cosine = row_dots(u, v)
    apart = b - a
    sine_squared = np.where(cosine**2 < 1 - 1e-6, 1 - cosine**2, np.inf)
    on_a = (row_dots(apart, u) - cosine * row_dots(apart, v)) / sine_squared
    on_b = (cosine * row_dots(apart, u) - row_dots(apart, v)) / sine_squared
    return (a + on_a[:, None] * u + b + on_b[:, None] * v) / 2


def lengths_along(line: Floats) -> Floats:
    """The length of one open polyline up to each of its points."""
    return np.append(0.0, np.cumsum(row_lengths(np.diff(line, axis=0))))


def at_shares(line: Floats, shares: Floats) -> Floats:
    """The points of a polyline that have these shares of its length before them."""
    along = lengths_along(line)
    return np.column_stack([np.interp(shares * along[-1], along, column) for column in line.T])


def evenly(line: Floats, edges: int) -> Floats:
    """A polyline with so many edges, whose points are equally far apart along `line`."""
    return at_shares(line, np.linspace(0, 1, edges + 1))
