"""Four consecutive points, and the cubic through them.

A stencil is the points f₋₁, f₀, f₁, f₂ with edges δ₋, δ₀, δ₊, placed at the nodes -α, 0, 1, 1 + β.
What comes in pairs, one for δ₋ and one for δ₊, is an array of shape (2, stencils).
"""

from collections.abc import Mapping

import numpy as np

from ..base.arrays import Floats
from ..base.tolerances import TINY_SQUARE
from ..base.vectors import column_dots


class Stencils:
    """All stencils along `points`, which has one row per coordinate. Stencil s starts at point s.

    Neighbouring stencils share edges, so each dot product is computed once.
    """

    def __init__(self, points: Floats, dims: int) -> None:
        self._points = points
        self._edges = points[:, 1:] - points[:, :-1]
        self._dims = dims
        #: The squared length of every edge.
        self.squares = column_dots(self._edges[:dims], self._edges[:dims])
        self._chord_ratios: Floats | None = None

    def chord_ratios(self) -> Floats:
        """|δ₋| / |δ₀| and |δ₊| / |δ₀|. `cached_property` would make threads wait for each other."""
        if self._chord_ratios is None:
            lengths = np.sqrt(self.squares + TINY_SQUARE)
            self._chord_ratios = np.array([lengths[:-2], lengths[2:]])
            self._chord_ratios /= lengths[1:-1]
        return self._chord_ratios

    def cramer(self) -> tuple[Floats, Floats, Floats]:
        """Numerators and denominator of the least-squares A δ₋ + B δ₊ ≈ δ₀, and |δ₋|² |δ₊|².

            A = ((δ₋·δ₀) |δ₊|² - (δ₋·δ₊)(δ₀·δ₊)) / (|δ₋|² |δ₊|² - (δ₋·δ₊)²), and B mirrors it

        The denominator over |δ₋|² |δ₊|² is the squared sine of the turn from δ₋ to δ₊.
        """
        edges = self._edges[: self._dims]
        squares = self.squares
        adjacent = column_dots(edges[:, :-1], edges[:, 1:])
        across = column_dots(edges[:, :-2], edges[:, 2:])
        numerators = np.empty((2, len(across)))
        np.subtract(adjacent[:-1] * squares[2:], across * adjacent[1:], out=numerators[0])
        np.subtract(adjacent[1:] * squares[:-2], across * adjacent[:-1], out=numerators[1])
        scale = squares[:-2] * squares[2:]
        return numerators, scale - across * across, scale

    def evaluate(self, intervals: Floats, spans: Floats, targets: Mapping[float, Floats]) -> None:
        """Write each cubic's value at t to `targets[t]`. All t must have the same t (1 - t).

            P(t) = f₀ + m δ₋/α + (t - m + p) δ₀ - p δ₊/β
            m = c (1 + β - t) / (1 + α),  p = c (α + t) / (1 + β),  c = t (1 - t) / (1 + α + β)

        `spans` stand in for α and β under δ₋ and δ₊. Larger ones shorten those edges.
        """
        (bulge,) = {t * (1 - t) for t in targets}
        alpha, beta = intervals
        # In place throughout. As plain expressions, the whole rule takes a tenth longer.
        # factors = c / (1 + α) and c / (1 + β)
        factors = intervals + 1
        middle = factors[0] + beta
        factors *= middle
        np.divide(bulge, factors, out=factors)

        edges = self._edges
        total = np.empty((len(self._edges), len(alpha)))
        before, after = weights = np.empty_like(intervals)
        for t, target in targets.items():
            # before = m / α,  middle = t - m + p,  after = -p / β
            np.add(1 - t, beta, out=before)
            np.subtract(-t, alpha, out=after)
            weights *= factors
            np.subtract(t, before, out=middle)
            middle -= after
            weights /= spans
            # P(t) = f₀ + after (δ₊ + middle/after (δ₀ + before/middle δ₋)). No weight is ever zero.
            before /= middle
            middle /= after
            np.multiply(edges[:, :-2], before, out=total)
            total += edges[:, 1:-1]
            total *= middle
            total += edges[:, 2:]
            total *= after
            np.add(total, self._points[:, 1:-2], out=target)
