"""The Fair rule in nodes. core/rules/fair.py has the same formulas, with their reasons."""

from bpy.types import NodeTree

from core.internal import tuning

from .algebra import Operand, Value, apply, clamp, dot, length, minimum, mix, ramp, unit, where
from .builder import Builder, Library
from .curves import at, heading, move, neighbour, since_pin
from .line import Line, aside, fill, find_line, mirror, near_origin


def fair_group(library: Library) -> NodeTree:
    g = Builder(".Supple Fair", "Refine poly curves by the Fair rule", library)
    curves, chosen = g.input("Curves", "Geometry"), g.input("Selection", "Bool")
    depth, cornered = g.input("Depth", "Int"), g.input("Cornered", "Bool")
    rho = g.input("Flexibility", "Float")
    curves, move_back = near_origin(g, curves, chosen, depth)
    curves, line = find_line(g, curves, cornered)
    with g.frame("How much of each handle is not held back"):
        ratio = line.a / line.b
        kept = minimum((rho + 1) / ratio, 1), minimum((rho + 1) * ratio, 1)
        curves, kept_back, kept_ahead = g.capture(curves, back=kept[0], ahead=kept[1])
    with g.frame("Tangents, handles, and what evens out the curvature"):
        curves, tangent = g.group(_tangents_group, curves, *line, kept_back, kept_ahead, cornered)
        inputs = curves, *line, kept_back, kept_ahead, tangent
        curves, left, right, at_start, at_end = g.group(_quintic_group, *inputs)
    curves, chosen = fill(g, curves, chosen, depth, cornered, left, right)
    with g.frame("Add t² (1 - t)³ and t³ (1 - t)² times those terms"):
        count = 2**depth
        steps = where(cornered, since_pin(g)[0], g.field("SplineParameter", 2)) % count
        t, start = steps / count, neighbour(g, curves, 0 - steps)[1]
        terms = mix(t, at(curves, at_start, start), at(curves, at_end, start))
        curves = move(g, curves, chosen, g.field("InputPosition") + terms * (t - t * t) ** 2)
    return g.finish(Curves=move_back(curves))


def _tangents_group(library: Library) -> NodeTree:
    g = Builder(".Supple Fair Tangents", "Even out the bending at each point", library)
    curves, line = g.input("Curves", "Geometry"), Line.inputs(g)
    kept = g.input("Kept Back", "Float"), g.input("Kept Ahead", "Float")
    cornered, back, ahead = g.input("Cornered", "Bool"), line.back, line.ahead
    with g.frame("Begin on the circle through three points"):
        weights = line.b * kept[1] ** 2 / (line.a * kept[0] ** 2)
        given = where(cornered, heading(g), ahead * 0)
        steered = length(given) > 0.5
        circle = unit(back * weights + ahead)
        curves, circle, tangent, led = g.capture(
            curves, circle=circle, tangent=where(steered, given, circle), led=line.inner | steered
        )
    with g.frame("A free end mirrors its neighbour, or runs straighter"):
        beside = line.beside()
        cosine = dot(at(curves, circle, beside), ahead)
        roundness = clamp(ramp(cosine, tuning.LOOSE_END, tuning.ROUND_END), 0, 1) / 2 + 0.5
        roundness *= where(line.has_after, *(at(curves, each, beside) for each in kept))
        roundness *= at(curves, led, beside)
        free = unit(mix(roundness, ahead, mirror(at(curves, tangent, beside), ahead)))
        fields = {"tangent": where(led, tangent, free), "heed": where(line.inner, 0.5, roundness)}
        curves, tangent, heed = g.capture(curves, "POINT", **fields)
    with g.frame("An edge is as stiff as its arc is short"):
        arcs = [
            _arc_over_chord(dot(tangent + at(curves, tangent, index), edge) / 2)
            for index, edge in ((line.before, back), (line.after, ahead))
        ]
        share = where(line.inner, 1 / (weights * arcs[1] / arcs[0] + 1), line.has_after)
        stride = ~steered * tuning.STRIDE
        curves, *shares = g.capture(curves, back=(1 - share) * stride, ahead=share * stride)
    with g.frame("Turn the tangents a few times"):
        first: list[Operand] = [0.0, *(each * line.inner for each in shares)]
        later: list[Operand] = [heed, *shares]
        for inputs in [first, *[later] * (tuning.ROUNDS - 1)]:
            curves, tangent = g.group(_round_group, curves, *line, tangent, *inputs)
    return g.finish(Curves=curves, Tangent=tangent)


def _round_group(library: Library) -> NodeTree:
    g = Builder(".Supple Fair Round", "Turn each tangent toward both of its edges", library)
    curves, line = g.input("Curves", "Geometry"), Line.inputs(g)
    tangent, heed = g.input("Tangent", "Vector"), g.input("Heed", "Float")
    shares = g.input("Back Share", "Float"), g.input("Ahead Share", "Float")
    pulls, sides = [], ((line.before, line.back), (line.after, line.ahead))
    for share, (index, edge) in zip(shares, sides, strict=True):
        with g.frame("θ toward an edge, and a part of φ at its other end"):
            other = at(curves, tangent, index)
            cosines = dot(tangent, edge), dot(other, edge)
            own, far = _arc_over_chord(cosines[0]), heed * _arc_over_chord(cosines[1])
            skew = dot(tangent, other) - cosines[0] * cosines[1]
            chord = own + far * (cosines[1] + skew * own * own / 2)
            pulls.append(edge * (chord * share) - other * (far * share))
    with g.frame("What is along the tangent does not turn it"):
        turned = unit(tangent + aside(pulls[0] + pulls[1], tangent))
        curves, tangent = g.capture(curves, tangent=turned)
    return g.finish(Curves=curves, Tangent=tangent)


def _quintic_group(library: Library) -> NodeTree:
    g = Builder(".Supple Quintic", "Handles, and one curvature at each point", library)
    curves, line = g.input("Curves", "Geometry"), Line.inputs(g)
    kept_back, kept_ahead = g.input("Kept Back", "Float"), g.input("Kept Ahead", "Float")
    tangent = g.input("Tangent", "Vector")
    with g.frame("The handles' lengths"):

        def reach(index: Value, edge: Value) -> Value:
            cosine = dot(mix(tuning.OWN_COSINE, at(curves, tangent, index), tangent), edge)
            return minimum(2 / 3 / (cosine + 1.000001), tuning.LONGEST_FAIR_HANDLE)

        l0 = reach(line.before, line.back) * line.a * kept_back
        l1 = reach(line.after, line.ahead) * line.b * kept_ahead
        fields = {"l0": l0, "l1": l1, "left": tangent * l0, "right": tangent * l1}
        curves, l0, l1, left, right = g.capture(curves, "POINT", **fields)
    with g.frame("Each side's curvature is ⅔ of this over its handle squared"):
        k0 = aside(at(curves, right, line.before) - line.back * line.a, tangent)
        k1 = aside(line.ahead * line.b - at(curves, left, line.after), tangent)
    with g.frame("Both sides go to their weighted mean"):
        w0, w1 = (
            l0 * minimum(kept_back, tuning.HANDLE_RATIO_FOR_FULL_WEIGHT),
            l1 * minimum(kept_ahead, tuning.HANDLE_RATIO_FOR_FULL_WEIGHT),
        )
        step, scale = k1 * (l0 / l1) - k0 * (l1 / l0), line.inner * 3 / (w0 + w1)
        fields = {
            "before": step * (scale * w1 * l0 / l1),
            "after": step * (scale * w0 * l1 / l0 * -1),
        }
        curves, before, at_start = g.capture(curves, "POINT", **fields)
        curves, at_end = g.capture(curves, end=at(curves, before, line.after))
    return g.finish(Curves=curves, Left=left, Right=right, Start=at_start, End=at_end)


def _arc_over_chord(cosine: Value) -> Value:
    return apply("INVERSE_SQRT", apply("MULTIPLY_ADD", cosine, 0.5, (1 + tuning.FOLD_MARGIN) / 2))
