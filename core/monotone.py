"""Continue values on the input points along the outline."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from .arrays import Floats, Ints, row_lengths
from .prepare.outline import Outline

#: The rows of values at these edges of the outline, and these fractions of them.
Values = Callable[[Ints, NDArray], Floats]


def monotone_cubic(
    outline: Outline, values: NDArray, period: float | None = None
) -> tuple[Values, Floats]:
    """A cubic over chord length on which peaks stay, and nothing overshoots.

    Angles, which have a `period`, take the short way across a closed curve's seam. The second
    result is what one lap round its curve then adds at each edge.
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


def hermite(start: Floats, rise: Floats, leave: Floats, arrive: Floats) -> Values:
    """The cubic along each edge that has these derivatives at its two ends."""
    cubed, squared = leave + arrive - 2 * rise, 3 * rise - 2 * leave - arrive

    def at(edges: Ints, fractions: NDArray) -> Floats:
        total: Floats = cubed.take(edges, axis=0)
        for coefficient in (squared, leave, start):
            total *= fractions.reshape(-1, *[1] * (start.ndim - 1))
            total += coefficient.take(edges, axis=0)
        return total

    return at


def mean_slope(into: Floats, out: Floats, behind: Floats, ahead: Floats) -> Floats:
    """Fritsch and Butland's harmonic mean of the slopes of two edges of these lengths."""
    share, product = (2 * ahead + behind) / (3 * (ahead + behind)), into * out
    slopes = np.zeros_like(product)
    np.divide(product, share * out + (1 - share) * into, out=slopes, where=product > 0)
    return slopes


def _slopes(outline: Outline, rise: Floats) -> tuple[Floats, Floats]:
    """The derivatives at the start and end of each edge, per unit of its fraction."""
    batch, active = outline.batch, outline.active[:, None]
    ahead = row_lengths(batch.edges)[:, None] + 1e-100
    out, into = rise / ahead, batch.preceding(rise / ahead)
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
