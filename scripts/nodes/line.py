"""What Fair and Arcs share: the edges at each point, and one cubic along each edge."""

from collections.abc import Callable
from typing import NamedTuple

from core.internal import VECTOR

from .algebra import Value, dot, length, unit, where
from .builder import Builder
from .curves import at, is_end, neighbours, origins, resample, set_type, shift, store

# Steps times distance from the origin, at which their rounding can add up to 6e-5.
_SAFE_REACH = 1024


class Line(NamedTuple):
    """The edges at each point: unit vectors `back` and `ahead`, both forwards, of lengths a, b."""

    before: Value
    after: Value
    has_after: Value
    inner: Value
    back: Value
    ahead: Value
    a: Value
    b: Value

    @classmethod
    def inputs(cls, g: Builder) -> "Line":
        kinds = {"Before": "Int", "After": "Int", "Has After": "Bool", "Inner": "Bool"}
        kinds |= {"Back": "Vector", "Ahead": "Vector", "A": "Float", "B": "Float"}
        return cls(*g.inputs(kinds))

    def beside(self) -> Value:
        """For an end, the index of its only neighbour."""
        return where(self.has_after, self.after, self.before)


def near_origin(
    g: Builder, curves: Value, chosen: Value, depth: Value
) -> tuple[Value, Callable[[Value], Value]]:
    """The curves, and how to move them back."""
    with g.frame("Move to the origin if rounding would add up along a cubic"):
        curves, origin = origins(g, curves, chosen)
        reach = {0: curves, "Attribute": length(origin) + 1}
        farthest = g.node("AttributeStatistic", reach, domain="CURVE")[4]
        # Grease Pencil and instances are not seen there, and give 0.
        is_far = (farthest * 2**depth > _SAFE_REACH) | (farthest < 1)
        curves = where(is_far, shift(g, curves, origin * -1), curves)

    def move_back(curves: Value) -> Value:
        with g.frame("Move back"):
            return where(is_far, shift(g, curves, origin), curves)

    return curves, move_back


def find_line(g: Builder, curves: Value, cornered: Value) -> tuple[Value, Line]:
    with g.frame("The edges at each point. An end has its only edge twice"):
        has, index = neighbours(g, curves, cornered, 1, 1)
        position = g.field("InputPosition")
        back = position - at(curves, position, index[-1])
        ahead = at(curves, position, index[1]) - position
        back, ahead = where(has[-1], back, ahead), where(has[1], ahead, back)
        edges = unit(back), unit(ahead), length(back), length(ahead)
        line = Line(index[-1], index[1], has[1], has[-1] & has[1], *edges)
        curves, *fields = g.capture(curves, "POINT", **line._asdict())
    return curves, Line(*fields)


def fill(
    g: Builder,
    curves: Value,
    chosen: Value,
    depth: Value,
    cornered: Value,
    left: Value,
    right: Value,
) -> tuple[Value, Value]:
    """The cubics of these handles, which reach back and ahead; and which curves are chosen."""
    with g.frame("Blender evaluates the cubics"):
        position = g.field("InputPosition")
        for side, handle in {"left": position - left, "right": position + right}.items():
            curves = store(g, curves, chosen, f"handle_{side}", handle, data_type="FLOAT_VECTOR")
        # Between two vector handles Blender puts no points, which is right only across a corner.
        kind = where(cornered, is_end(g) * VECTOR, 0.0)
        curves = store(g, curves, chosen, "handle_type_right", kind, data_type="INT8")
        lefts = store(g, curves, chosen, "handle_type_left", VECTOR, data_type="INT8")
        curves = set_type(g, where(cornered, lefts, curves), chosen, "BEZIER")
        (curves,) = g.node("SetSplineResolution", {0: curves, 1: chosen, 2: 2**depth})
        # Before Blender 5, Resample would interpolate what was captured. This lets go of it.
        curves, chosen = g.capture(curves, "CURVE", chosen=chosen)
        return resample(g, curves, chosen), chosen


def mirror(u: Value, axis: Value) -> Value:
    return axis * (dot(u, axis) * 2) - u


def aside(u: Value, axis: Value) -> Value:
    return u - axis * dot(u, axis)
