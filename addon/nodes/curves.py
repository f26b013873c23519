"""What both rules need to know and do about curves."""

from functools import partial

from bpy.types import NodeTree

from .algebra import Operand, Value, where
from .builder import Builder, Library

#: Math nodes work in single precision, which counts exactly up to here.
EXACT_COUNT = 2**24
_TYPES = {"POLY": 1, "BEZIER": 2}


def neighbour(g: Builder, curves: Value, offset: Operand) -> tuple[Value, Value]:
    """Whether a point has one that far along its curve, and its index."""
    exists, index = g.group(_neighbour_group, curves, offset)
    return exists, index


def at(curves: Value, field: Value, index: Value) -> Value:
    """The field's value at another point. It is computed anew there, unless it was captured.

    `curves` must be plain curves alone, or hold none outside Grease Pencil and instances.
    """
    group = _vector_at_group if field.is_vector else _float_at_group
    value: Value = curves.builder.group(group, curves, field, index)[0]
    return value


def store(
    g: Builder, curves: Value, chosen: Value | bool, name: str, value: Operand, **settings: str
) -> Value:
    """Blender's own nodes for types and handles skip Grease Pencil. This one does not."""
    inputs = {0: curves, "Selection": chosen, "Name": name, "Value": value}
    return g.node("StoreNamedAttribute", inputs, **settings)[0]


def set_type(g: Builder, curves: Value, chosen: Value, kind: str) -> Value:
    return store(g, curves, chosen, "curve_type", _TYPES[kind], data_type="INT8", domain="CURVE")


def origins(g: Builder, curves: Value, chosen: Value) -> list[Value]:
    """The curves, and where each chosen one starts. Single precision is best near that."""
    first = at(curves, g.field("InputPosition"), g.field("PointsOfCurve"))
    return g.capture(curves, "CURVE", origin=first * chosen)


def move(g: Builder, curves: Value, chosen: Value | bool, position: Value) -> Value:
    """Set Position would move instances, and not the points in them."""
    return store(g, curves, chosen, "position", position, data_type="FLOAT_VECTOR")


def shift(g: Builder, curves: Value, offset: Value) -> Value:
    return move(g, curves, True, g.field("InputPosition") + offset)


def _neighbour_group(library: Library) -> NodeTree:
    g = Builder(".Supple Neighbour", "Offset Point in Curve, but ten times as fast", library)
    curves, offset = g.input("Curves", "Geometry"), g.input("Offset", "Int")
    with g.frame("By counting"):
        number, count = g.field("SplineParameter", 2), g.field("SplineLength", 1)
        wanted = number + offset
        exists = g.field("InputSplineCyclic") | ((wanted > -1) & (wanted < count))
        index = g.field("InputIndex") - number + wanted % count
    with g.frame("Too many points to count in single precision"):
        many = g.node("AttributeDomainSize", {0: curves}, component="CURVE")[0] > EXACT_COUNT - 2
        index = where(many, g.node("OffsetPointInCurve", {"Offset": offset})[1], index)
    return g.finish(Exists=exists, Index=index)


def _at_group(kind: str, data_type: str, library: Library) -> NodeTree:
    g = Builder(f".Supple {kind} At", "The value at another point", library)
    curves = g.input("Curves", "Geometry")
    inputs = {"Value": g.input("Value", kind), "Index": g.input("Index", "Int")}
    with g.frame("Sampling is faster, but only sees plain curves"):
        is_plain = g.node("AttributeDomainSize", {0: curves}, component="CURVE")[0] > 0
        (sampled,) = g.node("SampleIndex", {0: curves, **inputs}, data_type=data_type)
        value = where(is_plain, sampled, g.node("FieldAtIndex", inputs, data_type=data_type)[0])
    return g.finish(Value=value)


_float_at_group = partial(_at_group, "Float", "FLOAT")
_vector_at_group = partial(_at_group, "Vector", "FLOAT_VECTOR")
