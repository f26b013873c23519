"""Four consecutive points, and the cubic through them.

A stencil is the points f₋₁, f₀, f₁, f₂ with edges δ₋, δ₀, δ₊, placed at the nodes -α, 0, 1, 1 + β.
What comes in pairs, one for δ₋ and one for δ₊, is an array of shape (2, stencils).
"""

import numpy as np

from .arrays import Floats

# Added to squared lengths, so that an edge of no length divides safely.
TINY = 1e-200


def _dots(a: Floats, b: Floats) -> Floats:
    dots: Floats = np.einsum("ij,ij->j", a, b)
    return dots


def lengths_of(edges: Floats) -> Floats:
    """The length of each column, never quite zero."""
    squares = _dots(edges, edges)
    squares += TINY
    return np.sqrt(squares, out=squares)


class Stencils:
    """All stencils along `points`, which has one row per coordinate. Stencil s starts at point s.

    Neighbouring stencils share edges, so each length and angle is computed once.
    """

    def __init__(self, points: Floats, dims: int) -> None:
        self._points = points
        self._edges = points[:, 1:] - points[:, :-1]
        self._dims = dims
        self._lengths = lengths_of(self._edges[:dims])
        #: |δ₋| / |δ₀| and |δ₊| / |δ₀|
        self.chord_ratios = np.empty((2, points.shape[1] - 3))
        np.divide(self._lengths[:-2], self._lengths[1:-1], out=self.chord_ratios[0])
        np.divide(self._lengths[2:], self._lengths[1:-1], out=self.chord_ratios[1])

    def cramer(self) -> tuple[Floats, Floats]:
        """Numerators and denominator of the least-squares A δ₋ + B δ₊ ≈ δ₀, for unit edges.

        The denominator is the squared sine of the turn from δ₋ to δ₊.
        """
        edges, lengths = self._edges[: self._dims], self._lengths
        turn = _dots(edges[:, :-1], edges[:, 1:])
        turn /= lengths[:-1] * lengths[1:]
        across = _dots(edges[:, :-2], edges[:, 2:])
        across /= lengths[:-2] * lengths[2:]

        numerators = np.empty_like(self.chord_ratios)
        np.subtract(turn[:-1], across * turn[1:], out=numerators[0])
        np.subtract(turn[1:], across * turn[:-1], out=numerators[1])
        across *= across
        return numerators, np.subtract(1.0, across, out=across)

    def midpoints(self, spacing: Floats, reach: Floats, out: Floats) -> None:
        """Write each cubic's value at ½ to `out`."""
        before, after = self._bends(spacing, reach, 1 / 4)
        out[:] = self._centre(spacing, before, after)

    def quarter_points(self, spacing: Floats, reach: Floats, out: Floats) -> None:
        """Write each cubic's values at ¼ and ¾ to consecutive columns of `out`."""
        before, after = self._bends(spacing, reach, 3 / 16)
        half_gap = self._edges[:, 1:-1] - before
        half_gap -= after
        half_gap *= 0.25
        centre = self._centre(spacing, before, after)
        np.subtract(centre, half_gap, out=out[:, 0::2])
        np.add(centre, half_gap, out=out[:, 1::2])

    def _bends(self, spacing: Floats, reach: Floats, bulge: float) -> tuple[Floats, Floats]:
        """X and Y in P(t) = f₀ + t δ₀ + (1 + β - t) X - (α + t) Y, where `bulge` is t (1 - t).

        `reach` scales δ₋ and δ₊ to velocities: 1/α and 1/β give the exact cubic.
        """
        spans = spacing + 1.0
        spans *= spans[0] + spacing[1]
        weights = np.divide(bulge, spans, out=spans)
        middle = self._edges[:, 1:-1]
        before, after = self._edges[:, :-2] * reach[0], self._edges[:, 2:] * reach[1]
        for bend, weight in zip((before, after), weights, strict=True):
            bend -= middle
            bend *= weight
        return before, after

    def _centre(self, spacing: Floats, before: Floats, after: Floats) -> Floats:
        """The formula of `_bends` at t = ½. Uses up `before` and `after`."""
        before *= spacing[1] + 0.5
        after *= spacing[0] + 0.5
        before -= after
        before += np.multiply(self._edges[:, 1:-1], 0.5, out=after)
        before += self._points[:, 1:-2]
        return before
