"""Blender's events: keep up the handles and the live curves that it reports as changed."""

from collections.abc import Iterator
from typing import Any

import bpy
from bpy.app.handlers import persistent
from bpy.types import ID, Curve, Depsgraph, Object

from .blend import animation, scene, transforms
from .blend.rollback import all_or_nothing
from .outputs.handles import follow
from .outputs.handles.storage import settings_of
from .outputs.live import chains, constraint, repairs, rig, selection
from .outputs.live.lookup import curves_following
from .outputs.live.refresh import refresh_all
from .outputs.live.storage import SuppleLiveLink, link_of

# Seconds between two looks at whether a render has finished.
_RETRY = 0.5

# The file cannot be read while the extension is being enabled, so the first event looks at it all.
_just_enabled = False


@persistent
def _before_update(*_args: object) -> None:
    if not bpy.app.is_job_running("RENDER"):
        repairs.undo_cycles()


@persistent
def _on_update(_scene: object, depsgraph: Depsgraph) -> None:
    if _may_write(depsgraph):
        objects, curves = _changed(depsgraph)
        for curve in filter(settings_of, curves):
            follow.follow(curve)
        refresh_all(_live_curves(objects, curves), depsgraph)
        for obj in filter(_was_converted, objects):
            with all_or_nothing() as changes:
                constraint.detach(obj, changes)
        if bpy.data.curves and depsgraph.mode == "VIEWPORT":
            selection.couple_soon()


@persistent
def _on_frame(_scene: object, depsgraph: Depsgraph) -> None:
    """Also called by renders and exports, with their own depsgraph, and at subframes."""
    if bpy.data.curves and _may_write(depsgraph):
        objects, curves = _changed(depsgraph)
        for curve in filter(settings_of, curves):
            follow.follow_frame(curve, depsgraph)
        live = [each for each in _live_curves(objects, curves) if not _ignores_time(link_of(each))]
        refresh_all(live, depsgraph)
        for curve in live:
            animation.replay(curve)


@persistent
def _on_undo(*_args: object) -> None:
    follow.start_afresh()
    # At once, since the redo panel goes straight on to repeat its operator.
    selection.couple(after_undo=True)


@persistent
def _on_load(*_args: object) -> None:
    """Blender reports no change in a file that it opens."""
    follow.start_afresh()
    chains.reset()
    repairs.forget()
    if curves := list(filter(link_of, bpy.data.curves)):
        links: Iterator[Any] = map(link_of, curves)
        transforms.evaluate(link.source for link in links if link.world and link.source)
        refresh_all(curves, bpy.context.evaluated_depsgraph_get())


def _changed(depsgraph: Depsgraph) -> tuple[list[Object], set[Curve]]:
    """The objects whose geometry has changed, and the curves that have or that those use."""
    global _just_enabled
    updates = [
        (each.id.original, each.is_updated_geometry, each.is_updated_transform)
        for each in depsgraph.updates
    ]
    changed: list[ID] = [each for each, has_changed, _ in updates if has_changed]
    # In world space, a live curve also depends on its rotation and scale.
    moved = (each for each, _, has_moved in updates if has_moved)
    links: Iterator[Any] = (link_of(each.data) for each in moved if isinstance(each, Object))
    changed += [link.id_data for link in links if link and link.world]
    if _just_enabled:
        _just_enabled = False
        changed += bpy.data.curves
    objects = [each for each in changed if isinstance(each, Object)]
    data = (*changed, *(obj.data for obj in objects))
    return objects, {each for each in data if isinstance(each, Curve)}


def _live_curves(objects: list[Object], curves: set[Curve]) -> set[Curve]:
    own = set(filter(link_of, curves))
    sources = (obj for obj in objects if obj.type == "CURVE" and obj.data not in own)
    return own | curves_following(sources)


def _ignores_time(link: SuppleLiveLink) -> bool:
    """Blender writes keyed values into the source itself, where they look like edits."""
    source = link.source
    is_curve = source and source.type == "CURVE"
    return not link.follow_rig and is_curve and rig.has_animated_points(source.data)


def _was_converted(obj: Object) -> bool:
    """Convert to Mesh is the user's way to cut a link too, but it leaves our constraint."""
    return obj.type != "CURVE" and constraint.is_attached(obj) and scene.is_editable(obj)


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
    _on_load()
    return None


def _handlers() -> Iterator[tuple[Any, Any]]:
    handlers = bpy.app.handlers
    yield handlers.depsgraph_update_pre, _before_update
    yield handlers.depsgraph_update_post, _on_update
    yield handlers.frame_change_post, _on_frame
    yield handlers.load_post, _on_load
    yield handlers.undo_post, _on_undo
    yield handlers.redo_post, _on_undo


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
    selection.unregister()
