"""Keep Corners in nodes. Each corner becomes two pins, between which the rules put no points.

The first ends a stretch, and the second starts the next. With a radius they are the ends of an arc.
"""

import math

from bpy.types import NodeTree

from core.internal import tuning

from .algebra import (
    Value,
    angle_between,
    apply,
    distance,
    dot,
    length,
    maximum,
    minimum,
    mix,
    unit,
    where,
)
from .builder import Builder, Library
from .curves import (
    AHEAD,
    BACK,
    PIN,
    SHARP,
    accumulate,
    at,
    heading,
    is_end,
    is_plain,
    is_start,
    move,
    named,
    neighbour,
    remove,
    since_pin,
    store,
)

# A turn that equals the angle up to rounding is no corner, and a fold has no room for an arc.
_ROUNDING, _FOLDED = 1e-6, math.pi - 1e-4
# Fillet doubles a point only if its radius is not zero.
_NO_RADIUS = 1e-30


def pin_group(library: Library) -> NodeTree:
    g = Builder(".Supple Pin Corners", "Put two pins in the place of each corner", library)
    curves, chosen = g.input("Curves", "Geometry"), g.input("Selection", "Bool")
    angle, radius = g.input("Angle", "Float"), g.input("Radius", "Float")
    with g.frame("Find the corners"):
        (has_before, before), (has_after, after) = neighbour(g, curves, -1), neighbour(g, curves, 1)
        position = g.field("InputPosition")
        back = unit(position - at(curves, position, before))
        ahead = unit(at(curves, position, after) - position)
        turn = angle_between(back, ahead)
        inner = chosen & has_before & has_after
        spare = inner & (turn < tuning.IN_LINE) & _changes_evenly(g, curves, before, after)
        corner = inner & (turn > angle + _ROUNDING)
        rounded = corner & ~spare & (radius > 0) & (turn < _FOLDED)
        fields = {"corner": corner, "rounded": rounded, "spare": spare}
        fields |= {"number": g.field("SplineParameter", 2), "back": back, "ahead": ahead}
        curves, corner, rounded, spare, number, back, ahead = g.capture(curves, "POINT", **fields)
        for name, edge in {BACK: back, AHEAD: ahead}.items():
            curves = store(g, curves, True, name, edge * rounded, data_type="FLOAT_VECTOR")
    with g.frame("The nearest points on both sides that are not spare"):
        behind, beyond = _past_spare_points(g, curves, spare)
        curves, behind, beyond = g.capture(curves, behind=behind, beyond=beyond)
    with g.frame("An arc starts r tan(turn / 2) away, or less if two overlap"):
        reach = apply("TANGENT", minimum(turn, _FOLDED) / 2) * radius * rounded
        edge = distance(position, at(curves, position, beyond))
        fit = edge / maximum(reach + at(curves, reach, beyond), edge)
        curves, reach = g.capture(curves, reach=reach * minimum(fit, at(curves, fit, behind)))
    with g.frame("It replaces the spare points in its way"):
        in_the_way = [
            distance(position, at(curves, position, side))
            < at(curves, reach, side) * (1 + tuning.IN_LINE)
            for side in (behind, beyond)
        ]
        (curves,) = g.node(
            "DeleteGeometry", {0: curves, 1: spare & (in_the_way[0] | in_the_way[1])}
        )
    with g.frame("Fillet doubles the corners, with all their attributes"):
        # In Grease Pencil it misreads a radius per point, so there it doubles every point.
        radii = where(is_plain(g, curves), corner * _NO_RADIUS, _NO_RADIUS)
        fillet = g.add_in_mode("FilletCurve", "Poly")
        (curves,) = g.wire(fillet, {0: curves, "Count": 1, "Radius": radii})
        is_second = abs(at(curves, number, neighbour(g, curves, -1)[1]) - number) < 0.5
        is_second &= g.field("SplineParameter", 2) > 0
        curves = store(g, curves, True, PIN, corner * where(is_second, 1.0, -1.0))
        curves = move(g, curves, corner, position + heading(g) * (named(g, PIN) * reach))
        (curves,) = g.node("DeleteGeometry", {0: curves, 1: is_second & ~corner})
    with g.frame("An arc that uses up an edge replaces the point beyond"):
        inner = neighbour(g, curves, -1)[0] & neighbour(g, curves, 1)[0]
        used_up = inner & ~corner & (_is_doubled(g, curves, -1) | _is_doubled(g, curves, 1))
        (curves,) = g.node("DeleteGeometry", {0: curves, 1: chosen & used_up})
    return g.finish(Curves=curves)


def _changes_evenly(g: Builder, curves: Value, before: Value, after: Value) -> Value:
    """Whether the radius and the tilt do. core/outline/spare_points.py has the same formula."""
    position = g.field("InputPosition")
    back, ahead = (distance(position, at(curves, position, side)) for side in (before, after))
    holds = []
    for own in (g.field("InputRadius"), g.field("InputCurveTilt")):
        even = mix(back / (back + ahead), at(curves, own, before), at(curves, own, after))
        holds.append(abs(own - even) < abs(own) * tuning.EVEN_CHANGE + _ROUNDING)
    return holds[0] & holds[1]


def _past_spare_points(g: Builder, curves: Value, spare: Value) -> tuple[Value, Value]:
    """The index of the nearest point before each that is not spare, and of that after it."""
    starts_run = ~spare | (g.field("SplineParameter", 2) < 1)
    _, since, size = accumulate(g, 1.0, accumulate(g, starts_run)[0])
    to_start = at(curves, since, neighbour(g, curves, -1)[1]) + 1
    sides = []
    for way, steps in ((-1, to_start), (1, size - since)):
        # The first point of a closed curve starts a run even if it is spare, so go on from there.
        reached = neighbour(g, curves, steps * way)[1]
        further = at(curves, steps * spare, reached)
        sides.append(neighbour(g, curves, (steps + further) * way)[1])
    return sides[0], sides[1]


def round_group(library: Library) -> NodeTree:
    g = Builder(".Supple Round Corners", "Join the refined stretches at their pins", library)
    curves, chosen = g.input("Curves", "Geometry"), g.input("Selection", "Bool")
    count, lag = (
        g.input("Count", "Float", "Points per edge"),
        g.input("Lag", "Float", "Half a step if the rule passes the points by"),
    )
    is_rounded, is_spaced = g.input("Rounded", "Bool"), g.input("Spaced", "Bool")
    with g.frame("Bend each end edge to meet its arc"):
        since, until = since_pin(g)
        bends = [
            g.group(_steer_group, curves, steps, inward, count, lag)[0]
            for steps, inward in ((since, 1.0), (until, -1.0))
        ]
        position = g.field("InputPosition")
        rounded = move(g, curves, chosen, position + bends[0] + bends[1])
    with g.frame("Put points along each arc's chord"):
        has_arc = length(heading(g)) > 0.5
        other = neighbour(g, rounded, where(is_end(g), 1.0, -1.0))[1]
        chord = distance(position, at(rounded, position, other)) * has_arc
        rounded, chord = g.capture(rounded, chord=chord)
        (rounded,) = g.node("SubdivideCurve", {0: rounded, 1: (is_end(g) & has_arc) * (count - 1)})
    with g.frame("Lift them onto it. The pin runs from -1 to 1 along it"):
        back, ahead, along = (
            named(g, BACK, "FLOAT_VECTOR"),
            named(g, AHEAD, "FLOAT_VECTOR"),
            named(g, PIN),
        )
        half = angle_between(back, ahead) / 2
        sine, cosine = apply("SINE", half), apply("COSINE", half)
        lift = unit(back + ahead) * (apply("SINE", along * half) - along * sine)
        lift += unit(back - ahead) * (apply("COSINE", along * half) - cosine)
        rounded = move(g, rounded, chord > 0, position + lift * (chord / 2 / sine))
    with g.frame("A sharp corner is one point again"):
        curves = where(is_rounded, rounded, curves)
        (curves,) = g.node("DeleteGeometry", {0: curves, 1: chosen & _is_doubled(g, curves, 1)})
        curves = where(is_spaced, store(g, curves, True, SHARP, is_start(g) & ~has_arc), curves)
        for name in (PIN, BACK, AHEAD):
            curves = remove(g, curves, name)
    return g.finish(Curves=curves)


def _steer_group(library: Library) -> NodeTree:
    """core/refining/bending.py has the same formulas."""
    g = Builder(".Supple Steer", "How far a point moves so that its end keeps a heading", library)
    curves, steps = g.input("Curves", "Geometry"), g.input("Steps", "Float", "From the pin")
    inward, count, lag = (g.input(name, "Float") for name in ("Inward", "Count", "Lag"))
    with g.frame("The velocity of the parabola through the first three points"):
        position, t0, t1 = g.field("InputPosition"), (1 - lag) / count, (2 - lag) / count
        first, second = (
            at(curves, position, neighbour(g, curves, inward * k)[1]) - position for k in (1, 2)
        )
        velocity = (first * (t1 / t0) - second * (t0 / t1)) * count
        wanted = heading(g) * inward
        is_steered = (named(g, PIN) * inward > 0) & (dot(wanted, wanted) > 0.5)
        change = (wanted * length(velocity) - velocity) * is_steered
    with g.frame("Its change fades out along the edge"):
        t = minimum(maximum(steps - lag, 0) / count, 1)
        bend = at(curves, change, neighbour(g, curves, 0 - inward * steps)[1]) * (t * (1 - t) ** 3)
    return g.finish(Bend=bend)


def _is_doubled(g: Builder, curves: Value, offset: int) -> Value:
    """Whether that neighbour is in the same place, up to rounding."""
    position, (size, count) = g.field("InputPosition"), g.node("SplineLength")
    exists, index = neighbour(g, curves, offset)
    close = maximum(size / count * 1e-5, minimum(length(position) * 4e-7, size / count / 100))
    return exists & (distance(position, at(curves, position, index)) < close)
