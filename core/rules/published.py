"""The scheme as published, one stencil at a time. It is written to be read, and is slow.

S. López-Ureña, "A uniform non-linear subdivision scheme reproducing polynomials at any non-uniform
grid", Applied Mathematics and Computation 479 (2024), 128889, doi:10.1016/j.amc.2024.128889.

The numbers of definitions are those of that paper. A test compares the fast code with this.
"""

import numpy as np

from ..base.arrays import Floats


def subdivide(points: Floats, depth: int, rho: float, cyclic: bool) -> Floats:
    """Definition 11: at step k, each four points in a row give two new ones."""
    for k in range(depth):
        f = np.vstack([points[-1:], points, points[:2]]) if cyclic else points
        points = np.vstack([new_points(f[i : i + 4], 1 + rho / 2**k) for i in range(len(f) - 3)])
    return points


def new_points(f: Floats, limit: float) -> Floats:
    """The rules Ψ₀ and Ψ₁ of Definition 11, for the four points `f`."""
    # Definition 11: αᵏ and βᵏ stay within a factor 1 + ρ / 2ᵏ of 1.
    alpha, beta = np.clip(intervals(*np.diff(f, axis=0)), 1 / limit, limit)
    # Definition 7: the cubic through the points, placed at -α, 0, 1 and 1 + β, at ¼ and ¾.
    cubic = np.linalg.solve(np.vander([-alpha, 0, 1, 1 + beta]), f)
    return np.vander([1 / 4, 3 / 4], 4) @ cubic


def intervals(before: Floats, middle: Floats, after: Floats) -> Floats:
    """α and β from the edges δ₋, δ₀, δ₊. By Theorem 15, they reproduce parabolas."""
    # Definition 11: A and B solve A δ₋ + B δ₊ ≈ δ₀ by Cramer's rule.
    across = before @ after
    denominator = (before @ before) * (after @ after) - across**2
    numerators = (
        (middle @ before) * (after @ after) - (middle @ after) * across,
        (middle @ after) * (before @ before) - (middle @ before) * across,
    )
    a, b = (abs(each / denominator) if each and denominator else 1 / 2 for each in numerators)
    # Definition 11: α(A, B), and β(A, B) = α(B, A).
    q = (a * b / ((a + 1) * (b + 1))) ** 0.5
    return 1 / np.array([a + (a + 1) * q, b + (b + 1) * q])
