"""The Arcs rule: estimate a tangent at each point, then fill each edge with one cubic.

There are six candidates for each tangent, such as the circle through the three points before it.
Each comes with an estimate of its error, and they are blended by one over that error squared. So a
candidate that fits exactly, as on a circle or a straight, decides alone. docs/maths.md gives the
reasons.
"""

import numpy as np

from ..base import tuning
from ..base.arrays import Floats
from ..base.tape import Tape
from .exact_shapes import make_exact
from .line import Line, following, preceding
from .rule import Handles, Rule, Settings

# The error of a candidate that does not exist.
_ABSENT = 1e30
# An error that is as good as none.
_EXACT = 1e-30


def _refine(tape: Tape, headings: Floats | None, settings: Settings) -> Tape:
    line = Line(tape, headings)
    return line.fill(_handles(line, settings), settings.depth, settings.carries_distance)


def _handles(line: Line, settings: Settings) -> Handles:
    tangent, caution = _tangents(line)
    ahead = line.ahead
    a = line.a
    b = line.b
    starts = line.tape.starts
    ends = line.tape.ends
    caution[line.outermost] = caution[line.next_inward] * line.inner[line.next_inward]
    roundness = 1 - caution[line.outermost]
    line.set_ends(tangent, roundness)

    # With θ and φ between the edge and its tangents, (2/3) / (1 + (cos θ + cos φ) / 2) is a circle.
    cos_theta = line.dot(tangent, ahead)
    cos_phi = line.dot(following(tangent), ahead)
    round_ = 2 / 3 / np.maximum(1 + (cos_theta + cos_phi) / 2, 2 / 3 / tuning.LONGEST_HANDLE)
    # Centripetal Catmull-Rom's handle on the edge b is √a |back + ahead| / 3 (√a + √b).
    speed = line.length(line.back + ahead) / (3 * (np.sqrt(a) + np.sqrt(b)))
    tight = [
        np.minimum(each, 1 / 3) for each in (speed * np.sqrt(a), following(speed * np.sqrt(b)))
    ]
    tight[0][starts] = tight[1][ends - 1] = 1 / 3
    # Between parallel tangents, as on a step, longer handles would fold the edge back.
    opposed = (1 - line.dot(tangent, following(tangent))) / 2
    most = np.maximum(np.maximum(np.minimum(cos_theta, cos_phi), opposed), tuning.SHORTEST_HANDLE)

    leave = np.minimum(round_ + caution * (tight[0] - round_), most)
    arrive = np.minimum(round_ + following(caution) * (tight[1] - round_), most)
    # Into a narrow peak, they must not reach across to its other side.
    leave = np.minimum(leave, _longest_handle_into_peak(line, tangent, following(ahead)))
    arrive = np.minimum(arrive, _longest_handle_into_peak(line, following(tangent), line.back))
    if settings.exact:
        tangent, (leave, arrive) = make_exact(line, tangent, np.array([leave, arrive]), roundness)
    return tangent * (b * leave), following(tangent) * (b * arrive)


def _longest_handle_into_peak(line: Line, tangent: Floats, beyond: Floats) -> Floats:
    """The longest handle that stays clear of the edge beyond the far end, if that folds back."""
    fold = np.maximum(-line.dot(beyond, line.ahead), 0)
    gap, sideways = (line.length(line.aside(each, line.ahead)) for each in (beyond, tangent))
    return (tuning.PEAK_ROOM * gap + tuning.LEAST_ROOM) / (fold * sideways + _EXACT)


def _tangents(line: Line) -> tuple[Floats, Floats]:
    """The unit tangents, and from 0 to 1 how cautious the handles beside each should be."""
    length, turn, a, b = line.length, line.turn, line.a, line.b
    unevenness = np.maximum(a / b, b / a)

    # The circles through p and its neighbours, the two points before it, and the two after it.
    centre = line.unit(b * line.back + a * line.ahead, a + b)
    left = np.where(line.has_left, line.mirror(preceding(centre), line.back), centre)
    right = np.where(line.has_right, line.mirror(following(centre), line.ahead), centre)
    spread = length(left - right)

    cosine = np.minimum(line.dot(centre, line.back), line.dot(centre, line.ahead))
    placed = np.interp(cosine, (tuning.PLACED_COSINE, tuning.SAMPLED_COSINE), (1, 0)) * line.inner
    doubt = placed * turn
    shared_error = tuning.CURVE_SPREAD * spread * unevenness + tuning.OWN_DOUBT * doubt
    shared_error += tuning.NEIGHBOUR_DOUBT * (preceding(doubt) + following(doubt))

    spiral, spiral_error = _spiral(line, centre, left, right)
    conic, conic_error = _conic(line, spiral)

    # A side holds if its three points are in line, or if its circle touches a straight edge at p.
    bend = tuning.BEND_ERROR * turn
    bent_left = np.where(line.has_left, preceding(bend), _ABSENT)
    bent_right = np.where(line.has_right, following(bend), _ABSENT)

    def side_error(own: Floats, other: Floats, miss: Floats, ratio: Floats, near: Floats) -> Floats:
        as_straight = own + np.maximum(tuning.STRAIGHTS_SPREAD * spread - other, 0)
        as_touching = (tuning.TOUCH_ERROR * length(miss) + tuning.SIDE_SPREAD * spread) * ratio
        return np.minimum(as_straight, as_touching + tuning.SIDE_DOUBT * near)

    left_error = side_error(bent_left, bent_right, left - line.ahead, a / b, preceding(doubt))
    right_error = side_error(bent_right, bent_left, right - line.back, b / a, following(doubt))

    cautious = line.unit(a * line.back + b * line.ahead, a + b)
    candidates = [
        (spiral, spiral_error * unevenness + shared_error),
        (conic, conic_error * unevenness + shared_error),
        (left, np.where(line.has_left, left_error, _ABSENT)),
        (right, np.where(line.has_right, right_error, _ABSENT)),
        (centre, bend + tuning.OWN_DOUBT * doubt),
        (cautious, tuning.CAUTIOUS_ERROR * turn / np.sqrt(unevenness) + tuning.CAUTIOUS_FLOOR),
    ]
    weights = np.array([1 / (error + _EXACT) ** 2 for _, error in candidates])
    weights /= weights.sum(axis=0)
    blend = np.einsum("kij,kj->ij", np.array([tangent for tangent, _ in candidates]), weights)
    return line.unit(blend), np.maximum(placed, weights[-1])


def _spiral(line: Line, centre: Floats, left: Floats, right: Floats) -> tuple[Floats, Floats]:
    """The tangent where curvature changes steadily, and its error.

    The centre circle then errs in proportion to ab, and the left one the other way by a (a + a').
    """
    a, b = line.a, line.b
    before, after = a + preceding(a), b + following(b)
    by_left = (left - centre) * (b / (before + b))
    by_right = (right - centre) * (a / (after + a))
    share_left, share_right = after * line.has_left, before * line.has_right
    total = np.maximum(share_left + share_right, _EXACT * b)
    tangent = line.unit(centre + by_left * (share_left / total) + by_right * (share_right / total))
    return tangent, line.length(by_left - by_right) / 2


def _conic(line: Line, spiral: Floats) -> tuple[Floats, Floats]:
    """The tangent of the conic through five points, and its error.

    With [ijk] the area of a triangle of the points -2 to 2, and δ₋, δ₊ the edges at p, it is
    δ₋ [0,1,2] [-2,0,1] [-2,-1,2] + δ₊ [-2,-1,0] [-1,0,2] [-2,1,2].
    """
    area = line.area
    scale = 1 / (line.a + line.b)
    before = preceding(line.edges)
    e0, e1, e2, e3 = (
        e * scale for e in (preceding(before), before, line.edges, following(line.edges))
    )
    left = e0 + e1
    right = e2 + e3
    middle = area(e1, e2)
    back = area(e2, e3) * area(left, e2) * area(e0, e1 + right)
    ahead = area(e0, e1) * area(e1, right) * area(left + e2, e3)
    undecided = tuning.CONIC_FALLBACK * middle * middle * middle + _EXACT
    tangent = line.unit(e1 * back + e2 * ahead + spiral * undecided, 0)

    # A conic is flat and convex: both ends of an edge bend to the same side of it.
    sides = [line.aside(edge, line.ahead) for edge in (-line.back, following(line.ahead))]
    twist = line.length(line.unit(sides[0]) - line.unit(sides[1]))
    misfit = line.turn * (twist + preceding(twist)) + line.length(tangent - spiral)
    return tangent, np.where(line.has_left & line.has_right, tuning.CONIC_ERROR * misfit, _ABSENT)


ARCS = Rule(
    help=(
        "For pipes, roads and outlines. Passes through every point, "
        "keeps circles round and straights straight"
    ),
    refine=_refine,
    takes=frozenset({"exact"}),
    reach=4,
    handles=_handles,
    is_cubic=True,
    takes_all_headings=False,
)
