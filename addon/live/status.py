"""What the user should know about a live curve, read from the file as it is now."""

import bpy
from bpy.types import Curve, Modifier, Object

from ..blend import modifiers
from .storage import FORMAT_VERSION, link_of


def missing(source: Object) -> str:
    """Why the source is not there, if it is not."""
    if source and (source.is_missing or getattr(source.data, "is_missing", False)):
        return "the source's library is missing"
    return "the source was deleted" if not source or _is_deleted(source) else ""


def pause(curve: Curve) -> str:
    """Why the curve waits, if it does. It goes on by itself once the reason is gone."""
    source = link_of(curve).source
    if reason := missing(source):
        return reason
    if source.type != "CURVE" or link_of(source.data):
        return "the source is no longer a plain curve"
    if curve.shape_keys:
        return "its own shape keys would hide every change. Give them to the source"
    return ""


def problem(curve: Curve) -> str:
    """Why the curve does not follow its source, if it does not."""
    link = link_of(curve)
    if link.version > FORMAT_VERSION:
        return "Not updated: made by a newer version of Supple Curves"
    if reason := pause(curve):
        return f"Paused: {reason}"
    return f"Not updated: {link.error}" if link.error else ""


def cautions(smooth: Object) -> list[str]:
    """What may surprise the user of a curve that does follow its source."""
    link = smooth.data.supple_live
    found = [link.notice, slipping(smooth)]
    if smooth.data.is_editmode:
        found.append("Edits here are lost when the source changes")
    if link.follow_rig:
        moving = modifiers.on_points(link.source)
        found += [
            f"Turn on Apply on Spline in the source's '{each.name}' modifier"
            for each in idle_armatures(link.source)
        ]
        found += [
            f"Remove '{each.name}' from the smooth curve, or it acts twice"
            for each in moving
            if each.name in smooth.modifiers and each.type != "HOOK"
        ]
    return [text for text in found if text]


def idle_armatures(source: Object) -> list[Modifier]:
    """Those that would move a tube, but leave its control points alone."""
    moving = modifiers.on_points(source)
    return [each for each in modifiers.of_type(source, "ARMATURE") if each not in moving]


def slipping(smooth: Object) -> str:
    """Names what holds on to the smooth curve's points by their numbers."""
    children = [each for each in smooth.children if each.parent_type in {"VERTEX", "VERTEX_3"}]
    holders = [*children, *modifiers.of_type(smooth, "HOOK"), *modifiers.bound(smooth)]
    if not holders:
        return ""
    return f"'{holders[0].name}' slips when the number of points changes. Attach it to the source"


def _is_deleted(source: Object) -> bool:
    """Delete only unlinks an object that the link points to.

    Its points are still in use if Alt+D left a twin. And Make Local, on an object that a linked
    collection holds, hands the link a copy that is in no collection.
    """
    if source.users_collection or getattr(source.data, "users", 1) > 1:
        return False
    return not any(
        obj.library and obj != source and obj.name == source.name for obj in bpy.data.objects
    )
