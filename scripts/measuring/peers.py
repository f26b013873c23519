"""Other ways to smooth a closed polyline, each with as many points as ours at the same depth."""

import numpy as np
import splines
from scipy.interpolate import BSpline, CubicSpline

from core.arrays import Floats


def b_spline(points: Floats, depth: int = 5) -> Floats:
    """The uniform cubic B-spline, which is Blender's NURBS with default settings."""
    count = len(points)
    spline = BSpline(np.arange(-3, count + 4), points[np.arange(-1, count + 2) % count], 3)
    return spline(_samples(np.arange(count + 1.0), depth))


def catmull_rom(points: Floats, alpha: float, depth: int = 5) -> Floats:
    """Uniform for an `alpha` of 0, as in Blender, and centripetal for 0.5."""
    spline = splines.CatmullRom(points, alpha=alpha, endconditions="closed")
    # The library's coefficients, evaluated all at once instead of point by point.
    powers = np.vander(np.arange(2**depth) / 2**depth, 4)
    return (powers @ np.array(spline.segments)).reshape(-1, points.shape[1])


def cubic_spline(points: Floats, depth: int = 5) -> Floats:
    """SciPy's periodic cubic spline on centripetal knots."""
    loop = np.vstack([points, points[:1]])
    knots = centripetal_knots(loop)
    return CubicSpline(knots, loop, bc_type="periodic")(_samples(knots, depth))


def centripetal_knots(points: Floats) -> Floats:
    return np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1) ** 0.5)])


def _samples(knots: Floats, depth: int) -> Floats:
    return np.linspace(knots[:-1], knots[1:], 2**depth, endpoint=False, axis=1).ravel()
