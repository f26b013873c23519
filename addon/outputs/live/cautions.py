"""Warnings about a live curve that works, but may not do what the user expects."""

from bpy.types import Modifier, Object

from ...blend import modifiers
from ...blend.transforms import world_matrix
from ...geometry.requests import would_differ
from . import constraint


def cautions(smooth: Object) -> list[str]:
    link = smooth.data.supple_live
    found = [link.notice, slipping(smooth), _idle_transform(smooth), _other_scale(smooth)]
    found += [
        f"Move the source's '{each.name}' modifier to the smooth curve, to act between points too"
        for each in modifiers.on_shape(link.source)
        if each.show_viewport and each.name not in smooth.modifiers
    ]
    if link.follow_rig:
        moving = modifiers.on_points(link.source)
        found += [
            f"Turn on Apply on Spline in the source's '{each.name}' modifier"
            for each in idle_armatures(link.source)
        ]
        found += [
            f"Remove '{each.name}' from the smooth curve, or it acts twice"
            for each in moving
            if each.name in smooth.modifiers and each.type != "HOOK" and each.show_viewport
        ]
    return [text for text in found if text]


def idle_armatures(source: Object) -> list[Modifier]:
    """The Armature modifiers that deform only the surface, and not the control points."""
    moving = modifiers.on_points(source)
    return [each for each in modifiers.of_type(source, "ARMATURE") if each not in moving]


def slipping(smooth: Object) -> str:
    """A warning that names the hooks and children which refer to its points by index."""
    children = [each for each in smooth.children if each.parent_type in {"VERTEX", "VERTEX_3"}]
    holders = [*children, *modifiers.of_type(smooth, "HOOK"), *modifiers.bound(smooth)]
    if not holders:
        return ""
    return f"'{holders[0].name}' slips when the number of points changes. Attach it to the source"


def _idle_transform(smooth: Object) -> str:
    """Warn if the smooth curve's transform has no effect.

    A typed value is normally passed on to the source, but not if either object is keyed.
    """
    source = constraint.leader_of(smooth)
    if not constraint.is_held(smooth) or smooth.matrix_basis == source.matrix_basis:
        return ""
    return f"It stays with its source, whatever its own transform. Move '{source.name}' instead"


def _other_scale(smooth: Object) -> str:
    link = smooth.data.supple_live
    source = constraint.leader_of(smooth)
    if not (link.world and source and source != link.source):
        return ""
    first, own = (world_matrix(each) for each in (link.source, source))
    if not would_differ(first, own, link.to_options(), smooth.data.dimensions == "2D"):
        return ""
    return f"It is shaped for the scale of '{link.source.name}', whose data it shares"
