"""What the modifiers of a curve object act on."""

from itertools import takewhile
from typing import Any

import bpy
from bpy.types import Modifier, Object

# These act on the control points whatever their Apply on Spline says.
_ALWAYS_ON_POINTS = {"HOOK", "MESH_DEFORM", "SOFT_BODY"}
# These bend space, or press it onto a surface. Unlike a rig, they do not care which point is which.
_IN_SPACE = {"CAST", "CURVE", "LATTICE", "SHRINKWRAP", "SIMPLE_DEFORM", "WARP", "WAVE"}
_DEFORMING = {*_ALWAYS_ON_POINTS, *_IN_SPACE, "ARMATURE", "MESH_CACHE", "SMOOTH"}


def of_type(obj: Object, kind: str) -> list[Any]:
    return [modifier for modifier in obj.modifiers if modifier.type == kind]


def on_points(obj: Object) -> list[Modifier]:
    """Those that move the control points: the stack's top, down to the last one that asks to."""
    stack, count = list(obj.modifiers), 0
    for index, modifier in enumerate(stack):
        if modifier.type not in _DEFORMING and modifier.show_render:
            break
        if modifier.type in _ALWAYS_ON_POINTS or modifier.use_apply_on_spline:
            count = index + 1
    return [modifier for modifier in stack[:count] if modifier.type in _DEFORMING]


def on_shape(obj: Object) -> list[Modifier]:
    """The last of those, as far as they would do as well on any other points along the curve."""
    return list(takewhile(lambda each: each.type in _IN_SPACE, reversed(on_points(obj))))


def generating(obj: Object) -> list[Modifier]:
    """Those that make new geometry."""
    return [modifier for modifier in obj.modifiers if modifier.type not in _DEFORMING]


def bound(obj: Object) -> list[Modifier]:
    """Those that hold weights for each of the present points."""
    return [modifier for modifier in of_type(obj, "MESH_DEFORM") if modifier.is_bound]


def unbind(obj: Object, modifier: Modifier) -> None:
    with bpy.context.temp_override(object=obj):
        bpy.ops.object.meshdeform_bind(modifier=modifier.name)
