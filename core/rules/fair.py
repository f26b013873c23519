"""The Fair rule: even out the bending at each point, then fill each edge with one quintic.

Each tangent is turned until the edges on both sides of its point bend equally, as in Hobby's
spline. An edge that is much longer than its neighbour *holds back*: it gets a shorter handle there,
so that it does not swing wide. docs/maths.md gives the formulas.

An edge has the length h and the direction u, and the unit tangents T at its start and U at its end.
What comes in pairs is for its start and for its end.
"""

import numpy as np

from ..base import tuning
from ..base.arrays import Floats
from ..base.tape import Tape
from .line import Line, following, preceding
from .rule import Handles, Rule, Settings

_Pair = tuple[Floats, Floats]


def _refine(tape: Tape, headings: Floats | None, settings: Settings) -> Tape:
    line = Line(tape, headings)
    return line.fill(_quintic(line, settings.rho), settings.depth, settings.carries_distance)


def _handles(line: Line, settings: Settings) -> Handles:
    return _cubics(line, settings.rho)[0]


def _quintic(line: Line, rho: float) -> list[Floats]:
    """The handles, and the two terms that give both sides of each point one curvature."""
    (leave, arrive), (start, end), (l0, l1), (c0, c1) = _cubics(line, rho)
    # A cubic's curvature at its start is ⅔ of how far its second handle ends aside, over l².
    k0 = line.aside(line.edges - arrive, start) * (2 / 3 / l0**2)
    k1 = line.aside(leave - line.edges, end) * (2 / 3 / l1**2)
    # A long edge that holds back must not force its tight bend on a tiny neighbour.
    w0, w1 = (
        length * np.minimum(c / tuning.HANDLE_RATIO_FOR_FULL_WEIGHT, 1)
        for length, c in ((l0, c0), (l1, c1))
    )
    share = _share_ahead(line, w0, w1)
    k = share * k0 + (1 - share) * preceding(k1)
    return [leave, arrive, (k - k0) * (4.5 * l0**2), (following(k) - k1) * (4.5 * l1**2)]


def _cubics(line: Line, rho: float) -> tuple[Handles, _Pair, _Pair, _Pair]:
    """The handles, their directions and lengths, and the share c of each that is not held back."""
    h = line.b
    most = 1 + min(rho, 1e12)
    c0, c1 = np.minimum(np.array([line.a, following(h)]) * (most / h) + 1e-15, 1)
    start = _tangents(line, c0, c1)
    end = following(start)

    # Where the two cosines are equal, these lengths give a circle.
    cosines = np.array([line.dot(start, line.ahead), line.dot(end, line.ahead)])
    cosines = tuning.OWN_COSINE * cosines + (1 - tuning.OWN_COSINE) * cosines[::-1]
    l0, l1 = np.minimum(2 / 3 / (1 + 1e-9 + cosines), tuning.LONGEST_FAIR_HANDLE) * h * [c0, c1]
    return (start * l0, end * l1), (start, end), (l0, l1), (c0, c1)


def _tangents(line: Line, c0: Floats, c1: Floats) -> Floats:
    """Turn each tangent toward where the edges on both sides of it would bend equally."""
    ahead = line.ahead
    starts = line.tape.starts
    lasts = line.tape.ends - 1
    # Begin on the circle through three points, unless one side holds back.
    w0, w1 = 1 / (line.b * c0**2), 1 / (line.b * c1**2)
    share = _share_ahead(line, w0, w1)
    tangent = line.unit(share * ahead + (1 - share) * line.back)

    # An end is straighter beside a sharp turn, and as far as its edge holds back at the other end.
    cosine = line.dot(tangent[:, line.next_inward], ahead[:, line.outermost])
    roundness = np.interp(cosine, (tuning.LOOSE_END, tuning.ROUND_END), (0.5, 1))
    roundness *= np.concatenate([c1[starts], c0[lasts]]) * line.neighbour_has_tangent
    line.set_ends(tangent, roundness)

    # With θ between T and u, and φ between U and u, the curvature at an edge's start grows with
    # θ + φ/2. A free end heeds φ by its roundness instead, so that on a circle it stays as it is.
    heed = np.full((2, len(share)), 0.5)
    heed[0, starts], heed[1, lasts] = roundness.reshape(2, -1)
    stride = np.full(len(share), tuning.STRIDE)
    stride[line.outermost[line.has_heading]] = 0.0
    # An edge is as stiff as its arc is short. By its chord, uneven points would bend a circle.
    arc = _arc_over_chord(line.dot(tangent + following(tangent), ahead) / 2)
    share = _share_ahead(line, w0 / arc, w1 / arc)
    shares = np.array([stride * (1 - share), stride * share])

    # The first round leaves φ and the ends out, so that a fold loops the way it turns.
    first = (0 * heed, shares * line.inner)
    later = (heed, shares)
    for heed, (share_back, share_ahead) in [first, *[later] * (tuning.ROUNDS - 1)]:
        other = following(tangent)
        cosines = np.array([line.dot(tangent, ahead), line.dot(other, ahead)])
        own = _arc_over_chord(cosines)
        far = heed * own[::-1]
        # φ lies across u, and is turned along with u until it lies across T.
        skew = line.dot(tangent, other) - cosines[0] * cosines[1]
        chord = own + far * (cosines[::-1] + skew * own * own / 2)
        at_start, at_end = chord[0] * ahead - far[0] * other, chord[1] * ahead - far[1] * tangent
        pull = share_ahead * at_start + share_back * preceding(at_end)
        tangent = line.unit(tangent + line.aside(pull, tangent))
    return tangent


def _share_ahead(line: Line, at_start: Floats, at_end: Floats) -> Floats:
    """At each point, the share of the edge ahead in the weights of both. An end has only one."""
    share = at_start / (at_start + preceding(at_end))
    share[line.tape.starts], share[line.tape.ends] = 1.0, 0.0
    return share


def _arc_over_chord(cosine: Floats) -> Floats:
    """1 / cos(θ/2), which is near θ / sin θ and much faster."""
    return np.sqrt(2 / (1 + tuning.FOLD_MARGIN + cosine))


FAIR = Rule(
    help=(
        "For cables and camera paths. Passes through every point, "
        "and bends evenly like a springy wire"
    ),
    refine=_refine,
    takes=frozenset({"rho"}),
    reach=tuning.ROUNDS + 3,
    handles=_handles,
)
