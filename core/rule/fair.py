"""The Fair rule: even out the bending at each point, then fill each edge with one quintic.

An edge has the length h and the direction u, and the unit tangents T at its start and U at its end.
What comes in pairs is for its start and for its end. docs/maths.md gives the reasons.
"""

import numpy as np

from .. import tuning
from ..arrays import Floats
from .line import Line, following, preceding

Pair = tuple[Floats, Floats]


def handles(line: Line, rho: float) -> Pair:
    """Per edge: its cubic's control points are p, p + leave, next p - arrive, and next p."""
    return _cubics(line, rho)[0]


def quintic(line: Line, rho: float) -> list[Floats]:
    """The handles, and the two terms that give both sides of each point one curvature."""
    (leave, arrive), (start, end), (l0, l1), (c0, c1) = _cubics(line, rho)
    # A cubic's curvature at its start is ⅔ of how far its second handle ends aside, over l².
    k0 = line.aside(line.edges - arrive, start) * (2 / 3 / l0**2)
    k1 = line.aside(leave - line.edges, end) * (2 / 3 / l1**2)
    # A long edge that holds back must not force its tight bend on a tiny neighbour.
    w0, w1 = (length * np.minimum(c / tuning.FULL_SAY, 1) for length, c in ((l0, c0), (l1, c1)))
    share = _share_ahead(line, w0, w1)
    k = share * k0 + (1 - share) * preceding(k1)
    return [leave, arrive, (k - k0) * (4.5 * l0**2), (following(k) - k1) * (4.5 * l1**2)]


def _cubics(line: Line, rho: float) -> tuple[Pair, Pair, Pair, Pair]:
    """The handles, their directions and lengths, and the share c of each that is not held back."""
    h, most = line.b, 1 + min(rho, 1e12)
    c0, c1 = (np.clip(most * beside / h, 1e-15, 1) for beside in (line.a, following(h)))
    start = _tangents(line, c0, c1)
    end = following(start)

    def length(own: Floats, other: Floats) -> Floats:
        """Where the two cosines are equal, this gives a circle."""
        cosine = tuning.OWN_COSINE * own + (1 - tuning.OWN_COSINE) * other
        return h * (2 / 3) / np.maximum(1 + cosine, 2 / 3 / tuning.LONGEST_FAIR_HANDLE)

    cos_theta, cos_phi = line.dot(start, line.ahead), line.dot(end, line.ahead)
    l0, l1 = c0 * length(cos_theta, cos_phi), c1 * length(cos_phi, cos_theta)
    return (start * l0, end * l1), (start, end), (l0, l1), (c0, c1)


def _tangents(line: Line, c0: Floats, c1: Floats) -> Floats:
    """Turn each tangent toward where the edges on both sides of it would bend equally."""
    back, ahead = line.back, line.ahead
    # An end is as straight as its edge holds back at the other end.
    kept = np.append(c1[line.tape.starts], c0[line.tape.ends - 1])

    def roundness(cosine: Floats) -> Floats:
        return kept * np.interp(cosine, (tuning.LOOSE_END, tuning.ROUND_END), (0.5, 1))

    def turn(tangent: Floats, toward: Floats) -> Floats:
        """Across the tangent, and about as long as the angle between the two."""
        cosine = line.dot(tangent, toward)
        return (toward - cosine * tangent) * _arc_over_chord(cosine)

    # The circle through three points, unless one side holds back.
    w0, w1 = 1 / (line.b * c0**2), 1 / (line.b * c1**2)
    share = _share_ahead(line, w0, w1)
    tangent = line.unit(share * ahead + (1 - share) * back)
    line.set_ends(tangent, roundness)

    # An edge is as stiff as its arc is short. By its chord, uneven points would bend a circle.
    arc = _arc_over_chord(line.dot(tangent + following(tangent), ahead) / 2)
    share = _share_ahead(line, w0 / arc, w1 / arc)
    for _ in range(tuning.ROUNDS):
        # The curvature on each side is about 2 (turn(T, u) + turn(T, M)) / h, where M is the
        # tangent that would make the edge a circular arc.
        onward = turn(tangent, ahead) + turn(tangent, line.mirror(following(tangent), ahead))
        behind = turn(tangent, back) + turn(tangent, line.mirror(preceding(tangent), back))
        tangent = line.unit(tangent + (behind + share * (onward - behind)) * (tuning.STRIDE / 2))
        line.set_ends(tangent, roundness)
    return tangent


def _share_ahead(line: Line, at_start: Floats, at_end: Floats) -> Floats:
    """At each point, the share of the edge ahead in the weights of both. An end has only one."""
    share = at_start / (at_start + preceding(at_end))
    share[line.tape.starts], share[line.tape.ends] = 1.0, 0.0
    return share


def _arc_over_chord(cosine: Floats) -> Floats:
    """1 / cos(θ/2), which is near θ / sin θ and much faster. It stays finite on a fold."""
    return np.sqrt(2 / (1.001 + cosine))
