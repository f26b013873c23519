"""What all rules need to know and do about curves."""

from functools import partial

from bpy.types import NodeTree

from .algebra import Operand, Value, where
from .builder import Builder, Library

#: Math nodes work in single precision, which counts exactly up to here.
EXACT_COUNT = 2**24
#: While corners are kept, each is two pins. This is -1 on the first, which ends a stretch, and 1 on
#: the second. The other two are the directions of a rounded corner's edges.
PIN, BACK, AHEAD = "supple_pin", "supple_back", "supple_ahead"
#: Afterwards, and until the spacing is done, this marks the corners that are still sharp.
SHARP = "supple_sharp"
# New points blend the values beside them, and come close to a pin's.
_PINNED = 0.9999
_TYPES = {"POLY": 1, "BEZIER": 2}


def neighbour(g: Builder, curves: Value, offset: Operand) -> tuple[Value, Value]:
    """Whether a point has one that far along its curve, and its index."""
    exists, index = g.group(_neighbour_group, curves, offset)
    return exists, index


def neighbours(
    g: Builder, curves: Value, cornered: Value, before: int, after: int
) -> tuple[dict[int, Value], dict[int, Value]]:
    """Likewise for this many on each side, by their offset. None lies beyond a pin."""
    has, index, pin = dict[int, Value](), dict[int, Value](), named(g, PIN)
    for side, count in ((-1, before), (1, after)):
        for offset in range(side, side * (count + 1), side):
            exists, index[offset] = neighbour(g, curves, offset)
            nearer = offset - side
            is_open = (at(curves, pin, index[nearer]) if nearer else pin) * side > -_PINNED
            reached = exists & is_open & has[nearer] if nearer else exists & is_open
            has[offset] = where(cornered, reached, exists)
    return has, index


def is_start(g: Builder) -> Value:
    return named(g, PIN) > _PINNED


def is_end(g: Builder) -> Value:
    return named(g, PIN) < -_PINNED


def heading(g: Builder) -> Value:
    """At the ends of an arc its direction, and elsewhere zero."""
    back, ahead = (named(g, name, "FLOAT_VECTOR") for name in (BACK, AHEAD))
    return back * is_end(g) + ahead * is_start(g)


def since_pin(g: Builder) -> tuple[Value, Value]:
    """How many points each is beyond the last pin or its curve's start, and before the next."""
    first = (abs(named(g, PIN)) > _PINNED) | (g.field("SplineParameter", 2) < 1)
    _, since, size = accumulate(g, 1.0, accumulate(g, first)[0])
    return since, size - since


def accumulate(
    g: Builder, value: Operand, group: Operand = 0, domain: str = "POINT"
) -> list[Value]:
    """Within each group: the sum up to and with each element, the sum before it, and the total."""
    return g.node("AccumulateField", {0: value, 1: group}, domain=domain)


def is_plain(g: Builder, curves: Value) -> Value:
    """Whether there are curves outside Grease Pencil and instances."""
    return g.node("AttributeDomainSize", {0: curves}, component="CURVE")[0] > 0


def holds(g: Builder, geometry: Value, field: Value, domain: str = "POINT") -> Value:
    """Whether it does anywhere outside Grease Pencil and instances."""
    return g.node("AttributeStatistic", {0: geometry, 1: field, 2: 1.0}, domain=domain)[2] > 0


def named(g: Builder, name: str, data_type: str = "FLOAT") -> Value:
    return g.node("InputNamedAttribute", {"Name": name}, data_type=data_type)[0]


def remove(g: Builder, geometry: Value, name: str) -> Value:
    """As a pattern, which does not warn if nothing matches it."""
    node = g.add_in_mode("RemoveAttribute", "Wildcard", "Pattern Mode")
    return g.wire(node, {0: geometry, "Name": f"{name}*"})[0]


def resample(
    g: Builder, curves: Value, chosen: Value | bool, count: Value | int | None = None
) -> Value:
    """To that many points, or else to those that Blender evaluates."""
    node = g.add_in_mode("ResampleCurve", "Count" if count else "Evaluated")
    return g.wire(node, {0: curves, 1: chosen, **({"Count": count} if count else {})})[0]


def join(g: Builder, *parts: Value) -> Value:
    node = g.add("JoinGeometry")
    for part in reversed(parts):
        g.connect(part, node.inputs[0])
    return Value(g, node.outputs[0])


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
        (sampled,) = g.node("SampleIndex", {0: curves, **inputs}, data_type=data_type)
        value = where(
            is_plain(g, curves), sampled, g.node("FieldAtIndex", inputs, data_type=data_type)[0]
        )
    return g.finish(Value=value)


_float_at_group = partial(_at_group, "Float", "FLOAT")
_vector_at_group = partial(_at_group, "Vector", "FLOAT_VECTOR")
