"""The scheme as published, one stencil at a time. Far too slow to use: it is here to be read.

The tests hold the fast code beside it to these lines.
"""

import numpy as np

from ..base.arrays import Floats


def subdivide(points: Floats, depth: int, rho: float, cyclic: bool) -> Floats:
    for k in range(depth):
        f = np.vstack([points[-1:], points, points[:2]]) if cyclic else points
        points = np.vstack([new_points(f[i : i + 4], 1 + rho / 2**k) for i in range(len(f) - 3)])
    return points


def new_points(f: Floats, limit: float) -> Floats:
    """The cubic through four points, placed at -α, 0, 1 and 1 + β, at ¼ and ¾."""
    alpha, beta = np.clip(intervals(*np.diff(f, axis=0)), 1 / limit, limit)
    cubic = np.linalg.solve(np.vander([-alpha, 0, 1, 1 + beta]), f)
    return np.vander([1 / 4, 3 / 4], 4) @ cubic


def intervals(before: Floats, middle: Floats, after: Floats) -> Floats:
    """α and β from the edges δ₋, δ₀, δ₊. Cramer's rule solves A δ₋ + B δ₊ ≈ δ₀."""
    across = before @ after
    denominator = (before @ before) * (after @ after) - across**2
    numerators = (
        (middle @ before) * (after @ after) - (middle @ after) * across,
        (middle @ after) * (before @ before) - (middle @ before) * across,
    )
    a, b = (abs(each / denominator) if each and denominator else 1 / 2 for each in numerators)
    q = (a * b / ((a + 1) * (b + 1))) ** 0.5
    return 1 / np.array([a + (a + 1) * q, b + (b + 1) * q])
