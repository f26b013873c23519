"""The thickness of a pipe, a rope or a cable, whichever setting gives it."""

from bpy.props import FloatProperty
from bpy.types import NodesModifier, Object

from ..nodes.modifier import get_input, set_input, with_tube
from ..rigs.plugged_cable import hanging_modifier


def tube_of(obj: Object | None) -> NodesModifier | None:
    """The modifier that makes its surface."""
    return hanging_modifier(obj) or with_tube(obj)


def thickness_of(obj: Object | None) -> float:
    """That of its tube or its round bevel, or 0."""
    if tube := tube_of(obj):
        return float(2 * get_input(tube, "Radius"))
    is_round = obj and obj.type == "CURVE" and obj.data.bevel_mode == "ROUND"
    return float(2 * obj.data.bevel_depth) if is_round else 0.0


def _set_thickness(obj: Object, thickness: float) -> None:
    if tube := tube_of(obj):
        set_input(tube, "Radius", thickness / 2)
    elif obj.type == "CURVE":
        obj.data.bevel_depth = thickness / 2


def register() -> None:
    # It stores nothing of its own.
    Object.supple_thickness = FloatProperty(
        name="Thickness",
        description="The diameter of the tube or the round bevel",
        subtype="DISTANCE",
        min=0,
        precision=3,
        step=0.1,
        options=set(),
        get=thickness_of,
        set=_set_thickness,
    )


def unregister() -> None:
    del Object.supple_thickness
