"""The line of a hanging cable."""

import numpy as np

from ..base.arrays import Floats


def catenary(start: Floats, end: Floats, sag: float, count: int) -> Floats:
    """`count` points at equal distances along a cable that hangs from `start` to `end`, (count, 3).

    Half-way across, it is `sag` below the straight line.
    """
    span = np.hypot(*(end - start)[:2])
    rise = (end - start)[2]
    if min(span, sag) <= 1e-6 * np.hypot(span, rise):
        return np.linspace(start, end, count)

    # It is a cosh(u) from u = middle - k to middle + k, with a = span / 2k. The sag grows with k.
    k = np.geomspace(1e-7, 50, 20_000)
    sags = np.sinh(k / 2) ** 2 * np.hypot(span / k, rise / np.sinh(k))
    half = np.interp(sag, sags, k)
    a = span / (2 * half)
    middle = np.arcsinh(rise / (2 * a * np.sinh(half)))
    u = np.arcsinh(np.linspace(np.sinh(middle - half), np.sinh(middle + half), count))
    points = start + np.outer((u - u[0]) / (2 * half), end - start)
    points[:, 2] = start[2] + a * (np.cosh(u) - np.cosh(u[0]))
    points[-1] = end
    return points
