"""Values on the input points, continued along the outline."""

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Ints, row_lengths
from ..rule.plan import Plan


class Profile:
    """A monotone cubic over chord length: peaks stay, and nothing overshoots.

    Angles, which have a `period`, take the short way across a closed curve's seam.
    """

    def __init__(self, plan: Plan, values: NDArray, period: float | None = None) -> None:
        self._plan, self._outline, self._batch = plan, plan.outline, plan.outline.batch
        start = self._on_outline(values.reshape(len(values), -1))
        rise = self._batch.differences(start)
        #: Per edge: what one lap round its curve adds.
        self.turns = np.zeros_like(rise)
        if period is not None:
            seams = self._batch.lasts
            whole = period * np.round(rise[seams] / period)
            rise[seams] -= whole
            self.turns = np.repeat(-whole, seams - self._batch.firsts + 1, axis=0)
        rise[~self._outline.active] = 0.0
        leave, arrive = self._tangents(rise)
        self._cubic = (leave + arrive - 2 * rise, 3 * rise - 2 * leave - arrive, leave, start)

    def at(self, edges: Ints, fractions: NDArray) -> Floats:
        total: Floats = self._cubic[0].take(edges, axis=0)
        for coefficient in self._cubic[1:]:
            total *= fractions[:, None]
            total += coefficient.take(edges, axis=0)
        return total

    def _tangents(self, rise: Floats) -> tuple[Floats, Floats]:
        """The derivatives at the start and end of each edge, per unit of `fraction`.

        Each slope is Fritsch and Butland's weighted harmonic mean of the two beside it.
        """
        batch, active = self._batch, self._outline.active[:, None]
        edges = batch.edges
        ahead = row_lengths(edges)[:, None] + 1e-100
        behind = batch.preceding(ahead)
        out, into = rise / ahead, batch.preceding(rise / ahead)

        share = (2 * ahead + behind) / (3 * (ahead + behind))
        product = into * out
        slopes = np.zeros_like(rise)
        np.divide(product, share * out + (1 - share) * into, out=slopes, where=product > 0)
        slopes = np.where(active, np.where(batch.preceding(active), slopes, out), into)
        return slopes * ahead * active, batch.following(slopes) * ahead * active

    def _on_outline(self, values: NDArray) -> Floats:
        """The input's values at the outline's points."""
        whole, fraction = np.divmod(self._outline.origins, 1)
        before = whole.astype(np.int64)
        result: Floats = values[before].astype(np.float64)
        between = np.flatnonzero(fraction)
        after = values[self._plan.source.after(before[between])]
        result[between] += fraction[between, None] * (after - result[between])
        return result
