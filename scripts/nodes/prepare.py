"""What comes before a rule in nodes: the limit on the size, and doubled points."""

from bpy.types import NodeTree

from core.internal import MAX_DEPTH, tuning

from .algebra import Value, angle_between, apply, distance, length, maximum, minimum, unit, where
from .builder import Builder, Library
from .curves import (
    EXACT_COUNT,
    accumulate,
    at,
    holds,
    is_plain,
    named,
    neighbour,
    remove,
    set_type,
    store,
)

_DOUBLED = "supple_doubled"


def limit_group(library: Library) -> NodeTree:
    g = Builder(".Supple Limit", "Lower the depth until the result is small enough", library)
    curves, chosen = g.input("Curves", "Geometry"), g.input("Selection", "Bool")
    depth, room = g.input("Depth", "Int"), g.input("Room", "Float", "The most points")
    with g.frame(f"At most {EXACT_COUNT:,} points in one curve"):
        size = g.field("SplineLength", 1) * 1.0
        sizes = g.node("AttributeStatistic", {0: curves, "Attribute": size}, domain="CURVE")
        growth = minimum(room / maximum(sizes[2], 1), EXACT_COUNT / maximum(sizes[4], 1))
        depth = minimum(minimum(depth, MAX_DEPTH), apply("FLOOR", apply("LOGARITHM", growth, 2)))
    with g.frame("Grease Pencil and instances are refined fully or not at all"):
        fits = accumulate(g, size, domain="CURVE")[2] * 2**depth < room + 1
        chosen = where(is_plain(g, curves), chosen, chosen & fits)
    return g.finish(Depth=depth, Selection=chosen)


def prepare_group(library: Library) -> NodeTree:
    g = Builder(".Supple Prepare", "Poly curves without doubled points", library)
    curves, chosen = g.input("Curves", "Geometry"), g.input("Selection", "Bool")
    through = g.input("Through", "Bool", "Whether the rule passes through the points")
    with g.frame("Take the control points"):
        curves, chosen = g.capture(curves, "CURVE", chosen=chosen)
        curves = set_type(g, curves, chosen, "POLY")
    with g.frame("Most curves have no edge that is tiny beside the next"):
        position, after = g.field("InputPosition"), neighbour(g, curves, 1)[1]
        edge = distance(position, at(curves, position, after)) + 1e-30
        measured, after, edge = g.capture(curves, after=after, edge=edge)
        steps = apply("LOGARITHM", edge / at(measured, edge, after), tuning.NEARLY_DOUBLED)
        suspect = _may_hold(g, measured, abs(steps) > 1)
        curves = g.group_if(suspect, _merge_group, curves, chosen, through)
    with g.frame("Leave what has too few points"):
        enough = g.field("SplineLength", 1) > g.field("InputSplineCyclic") + 1
        curves, chosen = g.capture(curves, "CURVE", chosen=chosen & enough)
    return g.finish(Curves=curves, Selection=chosen)


def _merge_group(library: Library) -> NodeTree:
    """core/outline/doubled.py has the same formulas, with their reasons."""
    g = Builder(".Supple Merge", "Neighbours that are really one point", library)
    curves, chosen = g.input("Curves", "Geometry"), g.input("Selection", "Bool")
    through = g.input("Through", "Bool")
    with g.frame("Doubled points"):
        position, (size, count) = g.field("InputPosition"), g.node("SplineLength")
        has_after, after = neighbour(g, curves, 1)
        close = distance(position, at(curves, position, after)) < size / count * 1e-6 + 1e-30
        close &= chosen & has_after
        curves = g.group_if(_may_hold(g, curves, close), _drop_group, curves, close)
    with g.frame("The edges on both sides, beyond a second tiny one"):
        has_after, after = neighbour(g, curves, 1)
        curves, own = g.capture(curves, edge=(at(curves, position, after) - position) * has_after)
        nearest, sides = zip(*(_side(g, curves, own, way) for way in (-1, 1)), strict=True)
        is_tiny = length(own) < maximum(*map(length, nearest)) * tuning.NEARLY_DOUBLED
        # At an end there is only one side.
        back, ahead = (where(length(a) > 0, a, b) for a, b in (sides, sides[::-1]))
    with g.frame("A tiny edge goes if the line makes a detour through it"):
        ratio = length(own) / (minimum(length(back), length(ahead)) + 1e-30)
        back, own, ahead = unit(back), unit(own), unit(ahead)
        detour = angle_between(back, own) + angle_between(own, ahead) - angle_between(back, ahead)
        nearly = (ratio < tuning.NEARLY_DOUBLED) & (detour > tuning.DETOUR)
        nearly |= ~through & (ratio < tuning.TOO_CLOSE)
        # Stored, since that computes it only for the few that are selected.
        curves = store(g, curves, chosen & has_after & is_tiny, _DOUBLED, nearly)
        nearly = named(g, _DOUBLED) > 0
        curves = g.group_if(_may_hold(g, curves, nearly), _drop_group, curves, nearly)
        curves = remove(g, curves, _DOUBLED)
    return g.finish(Curves=curves)


def _may_hold(g: Builder, curves: Value, field: Value) -> Value:
    return holds(g, curves, field) | ~is_plain(g, curves)


def _side(g: Builder, curves: Value, edge: Value, direction: int) -> tuple[Value, Value]:
    """The next edge that way, and the one to compare with."""
    (has_near, near), (has_far, far) = (neighbour(g, curves, direction * k) for k in (1, 2))
    near, far = at(curves, edge, near) * has_near, at(curves, edge, far) * has_far
    is_short = length(near) * tuning.NEARLY_DOUBLED < length(edge)
    return near, where(is_short & (length(near) < length(far) * tuning.NEARLY_DOUBLED), far, near)


def _drop_group(library: Library) -> NodeTree:
    g = Builder(".Supple Drop", "Keep one point of each group that these edges join", library)
    curves, doubled = g.input("Curves", "Geometry"), g.input("Doubled", "Bool")
    with g.frame("The first stays, or else the end of the curve that it meets"):
        curves, doubled = g.capture(curves, doubled=doubled)
        has_before, before = neighbour(g, curves, -1)
        number, closed = g.field("SplineParameter", 2), g.field("InputSplineCyclic")
        # The edge back to the start of an open curve is not doubled, and does not count.
        proper = neighbour(g, curves, 1)[0] & ~doubled
        _, passed, total = accumulate(g, proper, g.field("CurveOfPoint"))
        is_last = number > g.field("SplineLength", 1) - 2
        in_tail = (passed > total - 0.5) & (total > 0.5)
        follows = has_before & at(curves, doubled, before)
        gone = where(in_tail, closed | ~is_last, follows & (number > 0))
        (curves,) = g.node("DeleteGeometry", {0: curves, 1: gone})
    return g.finish(Curves=curves)
