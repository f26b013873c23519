"""Array types and the index arithmetic of ragged arrays."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

# Added to squared lengths, so that an edge of no length divides safely.
TINY = 1e-140


def offsets_of(sizes: NDArray | list[int]) -> Ints:
    """Where groups of these sizes start when laid end to end, followed by their total."""
    offsets = np.zeros(len(sizes) + 1, dtype=np.int64)
    np.add.accumulate(sizes, dtype=np.int64, out=offsets[1:])
    return offsets


def ranges(starts: Ints, sizes: Ints) -> Ints:
    """`arange(start, start + size)` for every pair, joined."""
    offsets = offsets_of(sizes)
    indices = (starts - offsets[:-1]).repeat(sizes)
    indices += np.arange(offsets[-1])
    return indices


def group_sums(values: Floats | Ints | Bools, offsets: Ints) -> Floats:
    """The sum of each group. Unlike `reduceat` alone, an empty group gives 0."""
    filled = offsets[:-1] < offsets[1:]
    sums = np.zeros(len(filled))
    sums[filled] = np.add.reduceat(values, offsets[:-1][filled], dtype=np.float64)
    return sums


def next_in_group(values: NDArray, groups: Ints, laps: Ints) -> NDArray:
    """The next value in each one's sorted group. After the last comes the first, one lap on."""
    is_last = np.concatenate([groups[1:], [-1]])[: len(groups)] != groups
    following, ending = np.concatenate([values[1:], values[:1]]), groups[is_last]
    following[is_last] = values[groups.searchsorted(ending)] + laps[ending]
    return following


def first_maxima(values: Floats, starts: Ints) -> Ints:
    """The index of each group's largest value. Groups run from one start to the next.

    Of values that differ only by rounding the first wins, so that rounding decides nothing.
    """
    if not len(starts):
        return starts
    best = np.maximum.reduceat(values, starts)
    least = np.repeat(best - 1e-9 * abs(best), np.concatenate([starts[1:], [len(values)]]) - starts)
    hits = np.flatnonzero(values >= least)
    return hits[np.searchsorted(hits, starts)]


def row_dots(a: Floats, b: Floats) -> Floats:
    """The dot product of each row of `a` with the same row of `b`."""
    dots: Floats = np.einsum("ij,ij->i", a, b)
    return dots


def column_dots(a: Floats, b: Floats) -> Floats:
    dots: Floats = np.einsum("ij,ij->j", a, b)
    return dots


def column_lengths(vectors: Floats) -> Floats:
    """Never quite zero."""
    return np.sqrt(column_dots(vectors, vectors) + TINY)


def angles_between(a: Floats, b: Floats) -> Floats:
    """From each row of `a` to the same row of `b`, accurate even if small. 0 if one is zero."""
    a, b = a * row_lengths(b)[:, None], b * row_lengths(a)[:, None]
    angles: Floats = 2 * np.arctan2(row_lengths(a - b), row_lengths(a + b))
    return angles


def is_affine_image(points: NDArray, image: NDArray) -> bool:
    """Whether one affine map takes `points` to `image`, up to single precision."""
    if points.shape != image.shape or not (points.size and np.isfinite(image).all()):
        return False
    basis = np.column_stack([points - points.mean(axis=0), np.ones(len(points))])
    fitted = basis @ np.linalg.lstsq(basis, image, rcond=None)[0]
    return bool(np.abs(fitted - image).max() <= 1e-5 * np.abs(image).max())


def row_lengths(vectors: Floats) -> Floats:
    return np.sqrt(row_dots(vectors, vectors))
