"""Other ways to smooth a closed polyline, each with as many points as ours at the same depth."""

import numpy as np
import splines
from numpy.typing import NDArray
from scipy.interpolate import BSpline, CubicSpline

from core.base.arrays import Floats
from core.base.cubics import bernstein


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


def hobby(points: Floats, depth: int = 5) -> Floats:
    """Hobby's spline in the plane at tension 1, as in METAFONT and TikZ."""
    z = points @ [1, 1j]
    edges = np.roll(z, -1) - z
    turns, ahead = np.angle(edges / np.roll(edges, 1)), abs(edges)
    behind, one = np.roll(ahead, 1)[:, None], np.eye(len(z))
    # Equal mock curvature on both sides of each point decides the angle θ at which it is left.
    system = ahead[:, None] * (np.roll(one, -1, 1) + 2 * one) + behind * (
        2 * one + np.roll(one, 1, 1)
    )
    theta = np.linalg.solve(system, -2 * ahead * turns - behind[:, 0] * np.roll(turns, -1))
    phi = -np.roll(turns + theta, -1)

    def speed(a: NDArray, b: NDArray) -> Floats:
        skew = (np.sin(a) - np.sin(b) / 16) * (np.sin(b) - np.sin(a) / 16) * (np.cos(a) - np.cos(b))
        cosines = (5**0.5 - 1) / 2 * np.cos(a) + (3 - 5**0.5) / 2 * np.cos(b)
        return np.minimum((2 + 2**0.5 * skew) / (3 * (1 + cosines)), 4)

    leave, arrive = speed(theta, phi) * np.exp(1j * theta), speed(phi, theta) * np.exp(-1j * phi)
    t = np.arange(2**depth)[:, None] / 2**depth
    shape = 3 * t * (1 - t) * ((1 - t) * leave + t * (1 - arrive)) + t**3
    curve = (z + edges * shape).T.ravel()
    return np.column_stack([curve.real, curve.imag])


def automatic_handles(points: Floats, depth: int = 5) -> Floats:
    """A Bézier whose handles Blender itself has set."""
    import bpy  # The other peers need no Blender.

    from ..blender import add_bezier, handles_of

    curve = bpy.data.curves.new("Peer", "CURVE")
    curve.dimensions = "3D"
    # Blender computes in single precision, which is best near the origin.
    centre = points.mean(axis=0)
    left, right = handles_of(add_bezier(curve, points - centre, cyclic=True))
    bpy.data.curves.remove(curve)
    return bezier(points, left[:, : len(centre)] + centre, right[:, : len(centre)] + centre, depth)


def bezier(points: Floats, left: Floats, right: Floats, depth: int = 5) -> Floats:
    controls = np.stack([points, right, np.roll(left, -1, 0), np.roll(points, -1, 0)], axis=1)
    return (bernstein(np.arange(2**depth) / 2**depth) @ controls).reshape(-1, points.shape[1])


def centripetal_knots(points: Floats) -> Floats:
    return np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1) ** 0.5)])


def _samples(knots: Floats, depth: int) -> Floats:
    return np.linspace(knots[:-1], knots[1:], 2**depth, endpoint=False, axis=1).ravel()
