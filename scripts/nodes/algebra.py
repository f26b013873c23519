"""Arithmetic on sockets, so that formulas can be written as formulas."""

from typing import Any, TypeAlias, cast

from bpy.types import NodeSocket

Operand: TypeAlias = "Value | float"


class Value:
    """An output socket. Each operation on it adds a node. Operands may also be constants."""

    def __init__(self, builder: Any, socket: NodeSocket) -> None:
        self.builder, self.socket = builder, socket

    @property
    def is_vector(self) -> bool:
        return self.socket.type == "VECTOR"

    def __add__(self, other: Operand) -> "Value":
        return apply("ADD", self, other)

    def __sub__(self, other: Operand) -> "Value":
        return apply("SUBTRACT", self, other)

    def __rsub__(self, other: Operand) -> "Value":
        return apply("SUBTRACT", other, self)

    def __mul__(self, other: Operand) -> "Value":
        vector, factor = (self, other) if self.is_vector else (other, self)
        if _is_vector(vector) and not _is_vector(factor):
            inputs = {0: vector, "Scale": factor}
            return _one(self, "ShaderNodeVectorMath", inputs, operation="SCALE")
        return apply("MULTIPLY", self, other)

    def __truediv__(self, other: Operand) -> "Value":
        """As everywhere in nodes, dividing by zero gives zero."""
        return apply("DIVIDE", self, other)

    def __rtruediv__(self, other: Operand) -> "Value":
        return apply("DIVIDE", other, self)

    def __pow__(self, other: Operand) -> "Value":
        return self * self if other == 2 else apply("POWER", self, other)

    def __rpow__(self, other: Operand) -> "Value":
        return apply("POWER", other, self)

    def __mod__(self, other: Operand) -> "Value":
        return apply("FLOORED_MODULO", self, other)

    def __abs__(self) -> "Value":
        return apply("ABSOLUTE", self)

    def __lt__(self, other: Operand) -> "Value":
        return _one(self, "FunctionNodeCompare", {0: self, 1: other}, operation="LESS_THAN")

    def __gt__(self, other: Operand) -> "Value":
        return _one(self, "FunctionNodeCompare", {0: self, 1: other}, operation="GREATER_THAN")

    def __and__(self, other: Operand) -> "Value":
        return _one(self, "FunctionNodeBooleanMath", {0: self, 1: other}, operation="AND")

    def __or__(self, other: Operand) -> "Value":
        return _one(self, "FunctionNodeBooleanMath", {0: self, 1: other}, operation="OR")

    def __invert__(self) -> "Value":
        return _one(self, "FunctionNodeBooleanMath", {0: self}, operation="NOT")

    __radd__, __rmul__ = __add__, __mul__


def apply(operation: str, *operands: Operand) -> Value:
    """A Math node, or a Vector Math node if any operand is a vector."""
    kind = "ShaderNodeVectorMath" if any(map(_is_vector, operands)) else "ShaderNodeMath"
    some = next(each for each in operands if isinstance(each, Value))
    return _one(some, kind, dict(enumerate(operands)), operation=operation)


def minimum(a: Operand, b: Operand) -> Value:
    return apply("MINIMUM", a, b)


def maximum(a: Operand, b: Operand) -> Value:
    return apply("MAXIMUM", a, b)


def sqrt(a: Value) -> Value:
    return apply("SQRT", a)


def dot(u: Value, v: Value) -> Value:
    return apply("DOT_PRODUCT", u, v)


def cross(u: Value, v: Value) -> Value:
    return apply("CROSS_PRODUCT", u, v)


def length(u: Value) -> Value:
    return apply("LENGTH", u)


def distance(u: Value, v: Value) -> Value:
    return apply("DISTANCE", u, v)


def unit(u: Value) -> Value:
    return apply("NORMALIZE", u)


def angle_between(u: Value, v: Value) -> Value:
    """Of two unit vectors, and accurate even if it is small."""
    return apply("ARCTAN2", distance(u, v), length(u + v)) * 2


def clamp(a: Value, low: Operand, high: Operand) -> Value:
    return _one(a, "ShaderNodeClamp", {0: a, 1: low, 2: high})


def ramp(a: Value, low: float, high: float) -> Value:
    """0 at `low` and 1 at `high`, and not limited to those."""
    return apply("MULTIPLY_ADD", a, 1 / (high - low), -low / (high - low))


def mix(share: Operand, a: Operand, b: Operand) -> Value:
    return cast(Value, a + (b - a) * share)


def where(condition: Value, yes: Operand, no: Operand) -> Value:
    """Only the side that is chosen is computed, if the condition is a single value."""
    types = {each.socket.type for each in (yes, no) if isinstance(each, Value)}
    kind = next((each for each in ("GEOMETRY", "VECTOR", "VALUE", "INT") if each in types), "VALUE")
    kind = kind.replace("VALUE", "FLOAT")
    if types == {"BOOLEAN"} and not any(isinstance(each, float) for each in (yes, no)):
        kind = "BOOLEAN"
    inputs = {"Switch": condition, "True": yes, "False": no}
    return _one(condition, "GeometryNodeSwitch", inputs, input_type=kind)


def _is_vector(value: Operand) -> bool:
    return isinstance(value, Value) and value.is_vector


def _one(some: Value, kind: str, inputs: dict[Any, Operand], **settings: object) -> Value:
    result: Value = some.builder.node(kind, inputs, **settings)[0]
    return result
