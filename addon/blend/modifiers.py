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
# These work point by point, so they give another look on more points.
_PER_POINT = {
    *("NODES", "SMOOTH", "SOFT_BODY", "MESH_CACHE", "GREASE_PENCIL_DASH"),
    *("GREASE_PENCIL_ENVELOPE", "GREASE_PENCIL_NOISE", "GREASE_PENCIL_SMOOTH"),
}
# These modifiers and nodes make a surface of lines.
_SURFACING = {"SCREW", "SKIN", "WIREFRAME", "REMESH", "CURVE_TO_MESH", "FILL_CURVE"}
# All hair has a group of just these, which only keeps it on its surface.
_SURFACE_DEFORM = {"GROUP_INPUT", "GROUP_OUTPUT", "DEFORM_CURVES_ON_SURFACE", "FRAME", "REROUTE"}


def of_type(obj: Object, kind: str) -> list[Any]:
    return [modifier for modifier in obj.modifiers if modifier.type == kind]


def on_points(obj: Object) -> list[Modifier]:
    """Those that move the control points: the stack's top, down to the last one that asks to."""
    stack = list(obj.modifiers)
    count = 0
    for index, modifier in enumerate(stack):
        if modifier.type not in _DEFORMING and modifier.show_render:
            break
        if modifier.type in _ALWAYS_ON_POINTS or modifier.use_apply_on_spline:
            count = index + 1
    return [modifier for modifier in stack[:count] if modifier.type in _DEFORMING]


def on_shape(obj: Object) -> list[Modifier]:
    """The last of the `on_points` modifiers, as long as they do not depend on point indices."""
    return list(takewhile(lambda each: each.type in _IN_SPACE, reversed(on_points(obj))))


def generating(obj: Object) -> list[Modifier]:
    """Those that make new geometry."""
    return [modifier for modifier in obj.modifiers if modifier.type not in _DEFORMING]


def surfacing(obj: Object) -> list[Modifier]:
    """Those that make a surface of curves or loose edges."""

    def kinds(modifier: Any) -> set[str]:
        group = modifier.node_group if modifier.type == "NODES" else None
        return {node.type for node in group.nodes} if group else {modifier.type}

    return [modifier for modifier in obj.modifiers if kinds(modifier) & _SURFACING]


def per_point(obj: Object) -> list[Modifier]:
    """Those whose result may depend on how many points they get, as that of Blender's Fur does."""

    def may_depend(modifier: Any) -> bool:
        if modifier.type != "NODES":
            return modifier.type in _PER_POINT
        nodes = modifier.node_group.nodes if modifier.node_group else ()
        return any(node.type not in _SURFACE_DEFORM for node in nodes)

    shown = (each for each in obj.modifiers if each.show_viewport or each.show_render)
    return list(filter(may_depend, shown))


def bound(obj: Object) -> list[Modifier]:
    """Those that hold weights for each of the present points."""
    return [modifier for modifier in of_type(obj, "MESH_DEFORM") if modifier.is_bound]


def unbind(obj: Object, modifier: Modifier) -> None:
    with bpy.context.temp_override(object=obj):
        bpy.ops.object.meshdeform_bind(modifier=modifier.name)
