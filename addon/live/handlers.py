"""Refresh the live curves that Blender reports as changed, or whose sources it does."""

from collections.abc import Iterator
from typing import Any

import bpy
from bpy.app.handlers import persistent
from bpy.types import ID, Curve, Depsgraph, Object

from ..blend import animation, scene
from . import pair, placement, rig
from .refresh import refresh
from .storage import SuppleLiveLink, link_of

# Seconds between two looks at whether a render has finished.
_RETRY = 0.5

# The file cannot be read while the extension is being enabled, so the first event looks at it all.
_just_enabled = False


@persistent
def _on_update(_scene: object, depsgraph: Depsgraph) -> None:
    if _may_write(depsgraph):
        changed = _changed(depsgraph)
        for curve in _live_curves(changed):
            refresh(curve, depsgraph)
        for obj in changed:
            if isinstance(obj, Object) and _was_converted(obj):
                placement.detach(obj)


@persistent
def _on_frame(_scene: object, depsgraph: Depsgraph) -> None:
    """Also called by renders and exports, with their own depsgraph, and at subframes."""
    if bpy.data.curves and _may_write(depsgraph):
        for curve in _live_curves(_changed(depsgraph)):
            if not _ignores_time(link_of(curve)):
                refresh(curve, depsgraph)
                animation.replay(curve)


@persistent
def _refresh_all(*_args: object) -> None:
    """Blender reports no change in a file that it opens."""
    if curves := list(filter(link_of, bpy.data.curves)):
        depsgraph = bpy.context.evaluated_depsgraph_get()
        for curve in curves:
            refresh(curve, depsgraph)


def _changed(depsgraph: Depsgraph) -> list[ID]:
    return [update.id.original for update in depsgraph.updates if update.is_updated_geometry]


def _live_curves(changed: list[ID]) -> set[Curve]:
    global _just_enabled
    if _just_enabled:
        _just_enabled = False
        return set(filter(link_of, bpy.data.curves))
    objects = [each for each in changed if isinstance(each, Object) and each.type == "CURVE"]
    data = (*changed, *(obj.data for obj in objects))
    own = {each for each in data if isinstance(each, Curve) and link_of(each)}
    return own | pair.curves_following(obj for obj in objects if obj.data not in own)


def _ignores_time(link: SuppleLiveLink) -> bool:
    """Blender writes keyed values into the source itself, where they look like edits."""
    source = link.source
    is_curve = source and source.type == "CURVE"
    return not link.follow_rig and is_curve and rig.has_animated_points(source.data)


def _was_converted(obj: Object) -> bool:
    """Convert to Mesh is the user's way to cut a link too, but it leaves our constraint."""
    return obj.type != "CURVE" and placement.is_attached(obj) and scene.is_editable(obj)


def _may_write(depsgraph: Depsgraph) -> bool:
    """A render on another thread writes its own poses, which the viewport must not overwrite."""
    if depsgraph.mode == "RENDER" or not bpy.app.is_job_running("RENDER"):
        return True
    if not bpy.app.timers.is_registered(_after_render):
        bpy.app.timers.register(_after_render, first_interval=_RETRY)
    return False


def _after_render() -> float | None:
    if bpy.app.is_job_running("RENDER"):
        return _RETRY
    _refresh_all()
    return None


def _handlers() -> Iterator[tuple[Any, Any]]:
    handlers = bpy.app.handlers
    yield handlers.depsgraph_update_post, _on_update
    yield handlers.frame_change_post, _on_frame
    yield handlers.load_post, _refresh_all


def register() -> None:
    global _just_enabled
    _just_enabled = True
    for event, handler in _handlers():
        event.append(handler)


def unregister() -> None:
    for event, handler in _handlers():
        if handler in event:
            event.remove(handler)
    if bpy.app.timers.is_registered(_after_render):
        bpy.app.timers.unregister(_after_render)
