"""The thickness of a pipe, a rope or a cable, whichever setting gives it."""

import bpy
from bpy.props import FloatProperty
from bpy.types import Context, NodesModifier, Object, Panel

from ...nodes.inputs import get_input, hanging_modifier, input_property, set_input
from ...ui.sidebar import Sidebar
from .stack import with_tube


def tube_of(obj: Object | None) -> NodesModifier | None:
    """The modifier that makes its surface."""
    return hanging_modifier(obj) or with_tube(obj)


def has_round_corners(obj: Object | None) -> bool:
    """Whether it is a pipe, whose Corner Radius the Tube panel shows."""
    tube = with_tube(obj)
    return bool(tube and get_input(tube, "Keep Corners"))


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


class VIEW3D_PT_supple_cable(Sidebar, Panel):
    """For a pipe, a rope or a cable"""

    bl_label = "Tube"
    bl_order = 4

    @classmethod
    def poll(cls, context: Context) -> bool:
        return thickness_of(context.active_object) > 0 or bool(tube_of(context.active_object))

    def draw(self, context: Context) -> None:
        layout, obj = self.layout, context.active_object
        tube = tube_of(obj)
        layout.use_property_split, layout.use_property_decorate = True, False
        layout.prop(obj, "supple_thickness")
        if tube and has_round_corners(obj):
            layout.prop(*input_property(tube, "Fillet"), text="Corner Radius")
        if tube and not any(slot.link == "OBJECT" for slot in obj.material_slots[:1]):
            holder, name = input_property(tube, "Material")
            layout.prop_search(holder, name, bpy.data, "materials", text="Material")
        else:
            layout.prop(obj, "active_material", text="Material")


classes = (VIEW3D_PT_supple_cable,)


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
