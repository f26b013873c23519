"""The default rule on one page: Stable, with the ends kept. It is written to be read, and is slow.

`published` has the paper's scheme, which this extends in three ways. Where the paper's estimate of
the spacing cannot be trusted, it gives way to a cautious one. A long edge may not push a short one
too hard. And the edges at the ends of an open curve get a rule of their own.

A test compares the fast code with this. That code also merges doubled points first.
"""

import numpy as np
from numpy.linalg import norm

from ..base import tuning
from ..base.arrays import Floats


def subdivide(points: Floats, depth: int = 4, rho: float = 2.0, cyclic: bool = False) -> Floats:
    """Each step replaces every edge by its ¼ and ¾ points. An open curve needs four points."""
    for step in range(depth):
        f = np.vstack([points[-1:], points, points[:2]]) if cyclic else points
        stencils = [f[i : i + 4] for i in range(len(f) - 3)]
        spacings = np.array([spacing(stencil, step, rho) for stencil in stencils])
        if not cyclic and step > 0:
            # After the first step, an end edge spans half as much as its neighbour.
            spacings[0, 0] = spacings[-1, 1] = 0.5
        points = np.vstack([
            on_cubic(stencil, alpha, beta, t)
            for stencil, (alpha, beta) in zip(stencils, spacings, strict=True)
            for t in (1 / 4, 3 / 4)
        ])  # fmt: skip
        if not cyclic:
            first = end_points(f[:3], spacings[0, 0], step)
            last = end_points(f[::-1][:3], spacings[-1, 1], step)
            points = np.vstack([first, points, last[::-1]])
    return points


def spacing(stencil: Floats, step: int, rho: float) -> Floats:
    """α and β: the four points are taken to lie at -α, 0, 1 and 1 + β along the curve."""
    before, middle, after = np.diff(stencil, axis=0)
    chords = np.array([norm(before), norm(after)]) / norm(middle)
    limit = 1 + rho / 2**step

    # The paper's estimate: the spacing at which the points would lie on a parabola.
    shares = np.linalg.lstsq(np.column_stack([before, after]), middle, rcond=None)[0]
    shares = np.maximum(shares, tuning.LEAST_COEFFICIENT)
    q = np.sqrt(np.prod(shares / (shares + 1)))
    paper = 1 / (shares + (shares + 1) * q)

    # It is trusted as far as the line turns, and as far as the speeds and the edges are even.
    cosine = before @ after / (norm(before) * norm(after))
    by_turn = (1 - cosine**2) * (2**step / tuning.TRUSTED_SINE) ** 2
    by_speed = np.interp(evenness(chords / paper), tuning.TRUSTED_SPEED_RATIO, (0, 1))
    by_chord = np.interp(evenness(chords) * limit, tuning.TRUSTED_CHORD_RATIO, (0, 1))
    trust = min(by_turn, by_speed, by_chord)

    # The cautious estimate is the cube root of the ratio of the edges. ρ limits both.
    paper, cautious = np.clip([paper, np.cbrt(chords)], 1 / limit, limit)
    blend: Floats = trust * paper + (1 - trust) * cautious
    return blend


def evenness(ratios: Floats) -> float:
    """1 if all ratios are 1, and less the further any is from that."""
    return float(min(*ratios, *(1 / ratios)))


def on_cubic(stencil: Floats, alpha: float, beta: float, t: float) -> Floats:
    """The cubic through the four points, at `t` between the middle two."""
    before, start, end, after = stencil
    before = start + speed_limited(before - start, alpha, end - start)
    after = end + speed_limited(after - end, beta, end - start)
    cubic = np.linalg.solve(np.vander([-alpha, 0, 1, 1 + beta]), [before, start, end, after])
    point: Floats = np.vander([t], 4)[0] @ cubic
    return point


def end_points(three: Floats, alpha: float, step: int) -> Floats:
    """An end, and the new points of its edge. They lie on the parabola through three points."""
    end, second, third = three
    third = second + speed_limited(third - second, 1 / alpha, second - end)
    parabola = np.linalg.solve(np.vander([0, 1, 1 + 1 / alpha]), [end, second, third])
    fractions = (1 / 4, 3 / 4) if step == 0 else (1 / 2,)
    return np.array([end, *(np.polyval(parabola, t) for t in fractions)])


def speed_limited(outer: Floats, interval: float, own: Floats) -> Floats:
    """The `outer` edge, shortened if the curve would run along it far faster than along `own`."""
    speedup = norm(outer) / interval / norm(own)
    return outer * min(1.0, float(tuning.MAX_SPEEDUP / speedup))
