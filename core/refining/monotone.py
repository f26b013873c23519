"""Interpolate values on the input points, such as a radius, without overshooting."""

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Floats
from ..base.cubics import Values, hermite
from ..base.tolerances import TINY
from ..base.vectors import row_lengths
from ..outline.outline import Outline


def monotone_cubic(
    outline: Outline, values: NDArray, period: float | None = None
) -> tuple[Values, Floats]:
    """A function that gives `values`, one row per input point, anywhere on the outline.

    It is a cubic over the length of the edges, on which peaks stay and nothing overshoots. Angles,
    which have a `period`, take the short way across a closed curve's seam. The second result has,
    per edge, what one lap round its curve then adds.
    """
    batch = outline.batch
    start = _on_outline(outline, values.reshape(len(values), -1))
    rise = batch.differences(start)
    per_lap = np.zeros_like(rise)
    if period is not None:
        whole = period * np.round(rise[batch.lasts] / period)
        rise[batch.lasts] -= whole
        per_lap = np.repeat(-whole, batch.sizes[batch.sizes > 0], axis=0)
    rise[~outline.active] = 0.0
    return hermite(start, rise, *_slopes(outline, rise)), per_lap


def mean_slope(into: Floats, out: Floats, behind: Floats, ahead: Floats) -> Floats:
    """The slope at a point, from the slopes `into` and `out` of edges `behind` and `ahead` long.

    It is Fritsch and Butland's weighted harmonic mean, and 0 at a peak.
    """
    share = (2 * ahead + behind) / (3 * (ahead + behind))
    product = into * out
    slopes = np.zeros_like(product)
    np.divide(product, share * out + (1 - share) * into, out=slopes, where=product > 0)
    return slopes


def _slopes(outline: Outline, rise: Floats) -> tuple[Floats, Floats]:
    """The derivatives at the start and end of each edge, per unit of its fraction."""
    batch = outline.batch
    active = outline.active[:, None]
    ahead = row_lengths(batch.edges)[:, None] + TINY
    out = rise / ahead
    into = batch.preceding(rise / ahead)
    slopes = mean_slope(into, out, batch.preceding(ahead), ahead)
    slopes = np.where(active, np.where(batch.preceding(active), slopes, out), into)
    return slopes * ahead * active, batch.following(slopes) * ahead * active


def _on_outline(outline: Outline, values: NDArray) -> Floats:
    """The input's values at the outline's points."""
    whole, fraction = np.divmod(outline.origins, 1)
    before = whole.astype(np.int64)
    result: Floats = values[before].astype(np.float64)
    between = np.flatnonzero(fraction)
    after = values[outline.source.after(before[between])]
    result[between] += fraction[between, None] * (after - result[between])
    return result
