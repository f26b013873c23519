"""Measure, edge by edge, how far a smooth curve strays from its input.

Each input point is compared with the curve round it, from the middle of the edge before it to the
middle of the edge after it. Arrays have one column per input point, and a row per new point there.
"""

import numpy as np

from ..base.arrays import Floats
from ..base.tape import Tape
from ..base.tolerances import NEGLIGIBLE, TINY_SQUARE
from ..base.vectors import column_dots
from ..options import Options


def straying(tape: Tape, fine: Tape, dims: int, options: Options, is_finer: bool) -> Floats:
    """Per edge of the tape: the curve's distance from it, or its ends' distance from the curve.

    If the result `is_finer` than the curve that is measured, what lies between its points counts.
    """
    count = tape.ends[-1] + 1
    half = 1 << (options.depth - 1)
    ahead = np.diff(tape.points[:dims, : count + 1])
    back = -np.roll(ahead, 1, axis=1)
    ahead[:, tape.ends] = back[:, tape.starts] = 0.0

    # One more new point on each side, to find the peaks.
    steps = np.arange(-1, 2 * half + 1) - half * options.passes_through
    columns = steps[:, None] + 2 * half * np.arange(count)
    columns.clip(fine.starts.repeat(tape.sizes), fine.ends.repeat(tape.sizes), out=columns)
    around = fine.points[:dims].take(columns, axis=1)
    around -= tape.points[:dims, None, :count]
    squares = np.einsum("ijk,ijk->jk", around, around)

    to_back, to_ahead = (
        _distances(squares, np.einsum("ijk,ik->jk", around, edge), column_dots(edge, edge))
        for edge in (back, ahead)
    )
    if is_finer:
        _raise_peaks(to_back)
        _raise_peaks(to_ahead)
    away = np.minimum(to_back, to_ahead)[1:-1]
    before = away[:half].max(axis=0)
    after = away[half:].max(axis=0)
    if not options.passes_through:
        products = np.einsum("ijk,ijk->jk", around[:, :-1], around[:, 1:])
        dots = squares[:-1] - products
        to_chords = _distances(squares[:-1], dots, dots + squares[1:] - products)
        missed = to_chords.min(axis=0)
        before, after = np.maximum(before, missed), np.maximum(after, missed)
    return np.maximum(after, np.roll(before, -1))


def _distances(offsets: Floats, dots: Floats, edges: Floats) -> Floats:
    """From points to edges, given the squares of their offsets and of the edges, and their dots."""
    shares = (dots / (abs(edges) + TINY_SQUARE)).clip(0, 1)
    return np.sqrt(abs(offsets - shares * (2 * dots - shares * edges)))


def _raise_peaks(values: Floats) -> None:
    """Raise each local maximum of a column to the top of the parabola through it, in place."""
    before = values[:-2]
    inner = values[1:-1]
    after = values[2:]
    # Of two that are equal up to rounding, both count.
    peaks = np.flatnonzero(inner * (1 + NEGLIGIBLE) > np.maximum(before, after))
    left, top, right = (each.take(peaks) for each in (before, inner, after))
    bend = np.maximum(2 * top - left - right, NEGLIGIBLE * top)
    inner.flat[peaks] += (right - left) ** 2 / (8 * bend + TINY_SQUARE)
