"""The Arcs rule in nodes. core/rules/arcs.py has the same formulas, with their reasons."""

from bpy.types import NodeTree

from core.internal import tuning

from .algebra import (
    Value,
    clamp,
    cross,
    distance,
    dot,
    length,
    maximum,
    minimum,
    mix,
    ramp,
    sqrt,
    unit,
    where,
)
from .builder import Builder, Library
from .curves import at, neighbours
from .line import Line, fill, find_line, mirror, near_origin

# The error of a candidate that does not exist, and one that is as good as none.
_ABSENT, _EXACT = 1e9, 1e-9


def arcs_group(library: Library) -> NodeTree:
    g = Builder(".Supple Arcs", "Refine poly curves by the Arcs rule", library)
    curves, chosen = g.input("Curves", "Geometry"), g.input("Selection", "Bool")
    depth, cornered = g.input("Depth", "Int"), g.input("Cornered", "Bool")
    curves, move_back = near_origin(g, curves, chosen, depth)
    curves, line = find_line(g, curves, cornered)
    with g.frame("One tangent per point, and two handles per edge"):
        curves, beyond = g.capture(curves, beyond=at(curves, line.ahead, line.after))
        curves, tangent, caution = g.group(_tangents_group, curves, *line, beyond, cornered)
        curves, leave, arrive = g.group(_handles_group, curves, *line, beyond, tangent, caution)
        left = at(curves, arrive, line.before)
    curves, _ = fill(g, curves, chosen, depth, cornered, left, leave)
    return g.finish(Curves=move_back(curves))


def _tangents_group(library: Library) -> NodeTree:
    g = Builder(".Supple Tangents", "Blend six candidates by their estimated errors", library)
    curves, line = g.input("Curves", "Geometry"), Line.inputs(g)
    beyond = g.input("Beyond", "Vector", "The direction of the edge after next")
    cornered = g.input("Cornered", "Bool")
    back, ahead, a, b = line.back, line.ahead, line.a, line.b
    with g.frame("The circle through three points, and how placed they look"):
        centre, turn = unit(back * b + ahead * a), distance(ahead, back)
        cosine = minimum(dot(centre, back), dot(centre, ahead))
        placed = clamp(ramp(cosine, tuning.SAMPLED_COSINE, tuning.PLACED_COSINE), 0, 1) * line.inner
        twist = distance(unit(cross(back, ahead)), unit(cross(ahead, beyond)))
        fields = {"centre": centre, "turn": turn, "placed": placed, "doubt": placed * turn}
        curves, centre, turn, placed, doubt, twist = g.capture(
            curves, "POINT", **fields, twist=twist
        )
    with g.frame("The circles through the two points before, and after"):
        has, _ = neighbours(g, curves, cornered, 2, 2)
        has_left, has_right = has[-2], has[2]
        left = where(has_left, mirror(at(curves, centre, line.before), back), centre)
        right = where(has_right, mirror(at(curves, centre, line.after), ahead), centre)
        spread = distance(left, right)
        doubts = at(curves, doubt, line.before), at(curves, doubt, line.after)
    with g.frame("The spiral: a steady change of curvature cancels"):
        a2, b2 = at(curves, a, line.before), at(curves, b, line.after)
        spans = a + a2, b + b2
        by_left = (left - centre) * (b / (spans[0] + b))
        by_right = (right - centre) * (a / (spans[1] + a))
        shares = spans[1] * has_left, spans[0] * has_right
        share = shares[0] / (shares[0] + shares[1])
        spiral = unit(centre + mix(share, by_right, by_left))
        spiral_error = distance(by_left, by_right) / 2
    with g.frame("The conic through five points"):
        scale = 1 / (a + b)
        e0, e1 = at(curves, back, line.before) * (a2 * scale), back * (a * scale)
        e2, e3 = ahead * (b * scale), beyond * (b2 * scale)
        first, second, middle = e0 + e1, e2 + e3, _area(e1, e2)
        conic = e1 * (_area(e2, e3) * _area(first, e2) * _area(e0, e1 + second))
        conic += e2 * (_area(e0, e1) * _area(e1, second) * _area(first + e2, e3))
        conic = unit(
            conic * 1e6 + spiral * (middle**2 * middle * (1e6 * tuning.CONIC_FALLBACK) + 1e-12)
        )
        twists = twist + at(curves, twist, line.before)
        conic_error = (turn * twists + distance(conic, spiral)) * tuning.CONIC_ERROR
    with g.frame("A side holds if straight, or if its circle touches an edge"):
        bent_left = where(has_left, at(curves, turn, line.before) * tuning.BEND_ERROR, _ABSENT)
        bent_right = where(has_right, at(curves, turn, line.after) * tuning.BEND_ERROR, _ABSENT)
        ratio, tie, floor = a / b, spread * tuning.STRAIGHTS_SPREAD, spread * tuning.SIDE_SPREAD
        touch_left = (distance(left, ahead) * tuning.TOUCH_ERROR + floor) * ratio
        touch_right = (distance(right, back) * tuning.TOUCH_ERROR + floor) / ratio
        touch_left += doubts[0] * tuning.SIDE_DOUBT
        touch_right += doubts[1] * tuning.SIDE_DOUBT
        left_error = minimum(bent_left + maximum(tie - bent_right, 0), touch_left)
        right_error = minimum(bent_right + maximum(tie - bent_left, 0), touch_right)
    with g.frame("Each candidate counts by one over its error squared"):
        unevenness, own = maximum(ratio, 1 / ratio), doubt * tuning.OWN_DOUBT
        common = spread * tuning.CURVE_SPREAD * unevenness + own + _EXACT
        common += (doubts[0] + doubts[1]) * tuning.NEIGHBOUR_DOUBT
        cautious_error = turn * tuning.CAUTIOUS_ERROR / sqrt(unevenness) + tuning.CAUTIOUS_FLOOR
        candidates = [
            (spiral, 1 / (spiral_error * unevenness + common) ** 2),
            (conic, (has_left & has_right) / (conic_error * unevenness + common) ** 2),
            (left, has_left / (left_error + _EXACT) ** 2),
            (right, has_right / (right_error + _EXACT) ** 2),
            (centre, 1 / (turn * tuning.BEND_ERROR + own + _EXACT) ** 2),
            (unit(e1 + e2), 1 / cautious_error**2),
        ]
        blend, total = candidates[0][0] * candidates[0][1], candidates[0][1]
        for tangent, weight in candidates[1:]:
            blend, total = blend + tangent * weight, total + weight
        fields = {"tangent": unit(blend * (1 / total)), "caution": maximum(placed, weight / total)}
        curves, tangent, caution = g.capture(curves, "POINT", **fields)
    return g.finish(Curves=curves, Tangent=tangent, Caution=caution)


def _handles_group(library: Library) -> NodeTree:
    g = Builder(".Supple Handles", "The handles of the edge that each point starts", library)
    curves, line = g.input("Curves", "Geometry"), Line.inputs(g)
    beyond = g.input("Beyond", "Vector", "The direction of the edge after next")
    tangent, caution = g.input("Tangent", "Vector"), g.input("Caution", "Float")
    ahead, a, b = line.ahead, line.a, line.b
    with g.frame("An end mirrors its neighbour, or with caution runs straight"):
        source = line.beside()
        beside = at(curves, caution, source)
        seen = where(at(curves, line.inner, source), at(curves, tangent, source), ahead)
        tangent = where(line.inner, tangent, unit(mix(beside, mirror(seen, ahead), ahead)))
        # Centripetal Catmull-Rom's handles.
        roots = sqrt(a), sqrt(b)
        speed = length(line.back + ahead) / ((roots[0] + roots[1]) * 3)
        out, into = (where(line.inner, minimum(speed * root, 1 / 3), 1 / 3) for root in roots)
        fields = {"tangent": tangent, "caution": where(line.inner, caution, beside)}
        curves, tangent, caution, out, into = g.capture(
            curves, "POINT", **fields, out=out, into=into
        )
    with g.frame("The length for a circle, and the most that does not fold"):
        following = at(curves, tangent, line.after)
        cosines = dot(tangent, ahead), dot(following, ahead)
        round_ = 2 / 3 / maximum((cosines[0] + cosines[1]) / 2 + 1, 2 / 3 / tuning.LONGEST_HANDLE)
        longest = maximum(
            maximum(minimum(*cosines), (1 - dot(tangent, following)) / 2), tuning.SHORTEST_HANDLE
        )
    with g.frame("Shorter with caution, and into a narrow peak"):
        leave = minimum(mix(caution, round_, out), _room(ahead, tangent, beyond))
        arrive = mix(at(curves, caution, line.after), round_, at(curves, into, line.after))
        arrive = minimum(arrive, _room(ahead, following, line.back))
        leave = tangent * (minimum(leave, longest) * b)
        arrive = following * (minimum(arrive, longest) * b)
        curves, leave, arrive = g.capture(curves, leave=leave, arrive=arrive)
    return g.finish(Curves=curves, Leave=leave, Arrive=arrive)


def _area(u: Value, v: Value) -> Value:
    return length(cross(u, v))


def _room(edge: Value, tangent: Value, beyond: Value) -> Value:
    fold = maximum(0 - dot(beyond, edge), 0)
    gap = _area(beyond, edge) * tuning.PEAK_ROOM + tuning.LEAST_ROOM
    return gap / (fold * _area(tangent, edge) + _EXACT)
