"""Four consecutive points, and the cubic through them.

A stencil is the points f₋₁, f₀, f₁, f₂ with edges δ₋, δ₀, δ₊, placed at the nodes -α, 0, 1, 1 + β.
What comes in pairs, one for δ₋ and one for δ₊, is an array of shape (2, stencils).
"""

from collections.abc import Mapping

import numpy as np

from ..arrays import Floats

# Added to squared lengths, so that an edge of no length divides safely.
TINY = 1e-140


def _dots(a: Floats, b: Floats) -> Floats:
    dots: Floats = np.einsum("ij,ij->j", a, b)
    return dots


def lengths_of(edges: Floats) -> Floats:
    """The length of each column, never quite zero."""
    return np.sqrt(_dots(edges, edges) + TINY)


class Stencils:
    """All stencils along `points`, which has one row per coordinate. Stencil s starts at point s.

    Neighbouring stencils share edges, so each dot product is computed once. This is the hot path:
    arithmetic is in place wherever that saves an array.
    """

    def __init__(self, points: Floats, dims: int) -> None:
        self._points = points
        self._edges = points[:, 1:] - points[:, :-1]
        self._dims = dims
        #: The squared length of every edge.
        self.squares = _dots(self._edges[:dims], self._edges[:dims])
        self._lengths: Floats | None = None
        self._chord_ratios: Floats | None = None

    def chord_ratios(self) -> Floats:
        """|δ₋| / |δ₀| and |δ₊| / |δ₀|, computed on first use."""
        if self._chord_ratios is None:
            self._chord_ratios = self.ratios(self.lengths())
        return self._chord_ratios

    def lengths(self) -> Floats:
        """The length of every edge, never quite zero, computed on first use."""
        if self._lengths is None:
            self._lengths = np.sqrt(self.squares + TINY)
        return self._lengths

    def ratios(self, per_edge: Floats) -> Floats:
        """The values at δ₋ and at δ₊, over the one at δ₀."""
        ratios = self._pair()
        np.divide(per_edge[:-2], per_edge[1:-1], out=ratios[0])
        np.divide(per_edge[2:], per_edge[1:-1], out=ratios[1])
        return ratios

    def cramer(self) -> tuple[Floats, Floats, Floats]:
        """Numerators and denominator of the least-squares A δ₋ + B δ₊ ≈ δ₀, and |δ₋|² |δ₊|².

        The denominator over that product is the squared sine of the turn from δ₋ to δ₊.
        """
        edges, squares = self._edges[: self._dims], self.squares
        adjacent = _dots(edges[:, :-1], edges[:, 1:])
        across = _dots(edges[:, :-2], edges[:, 2:])

        numerators = self._pair()
        np.multiply(adjacent[:-1], squares[2:], out=numerators[0])
        np.multiply(adjacent[1:], squares[:-2], out=numerators[1])
        scratch = across * adjacent[1:]
        numerators[0] -= scratch
        numerators[1] -= np.multiply(across, adjacent[:-1], out=scratch)
        scale = np.multiply(squares[:-2], squares[2:], out=scratch)
        across *= across
        return numerators, np.subtract(scale, across, out=across), scale

    def evaluate(self, spacing: Floats, spans: Floats, targets: Mapping[float, Floats]) -> None:
        """Write each cubic's value at t to `targets[t]`. All t must have the same t (1 - t).

            P(t) = f₀ + t δ₀ + m (δ₋/α - δ₀) - p (δ₊/β - δ₀)
            m = c (1 + β - t) / (1 + α),  p = c (α + t) / (1 + β),  c = t (1 - t) / (1 + α + β)

        `spans` stand in for α and β under δ₋ and δ₊. Larger ones shorten those edges.
        """
        (bulge,) = {t * (1 - t) for t in targets}
        alpha, beta = spacing
        factors = spacing + 1.0
        middle = factors[0] + beta
        factors *= middle
        np.divide(bulge, factors, out=factors)

        edges = self._edges
        before, after = weights = self._pair()
        total = np.empty((len(edges), len(middle)))
        for t, target in targets.items():
            np.add(beta, 1 - t, out=before)
            np.subtract(-t, alpha, out=after)
            weights *= factors  # m and -p
            np.subtract(t, before, out=middle)
            middle -= after
            weights /= spans
            # The weighted edges are summed in Horner's way, in one array. No weight is ever zero.
            before /= middle
            middle /= after
            np.multiply(edges[:, :-2], before, out=total)
            total += edges[:, 1:-1]
            total *= middle
            total += edges[:, 2:]
            total *= after
            np.add(total, self._points[:, 1:-2], out=target)

    def _pair(self) -> Floats:
        return np.empty((2, len(self.squares) - 2))
