"""Notice when a live curve needs a refresh."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import bpy
from bpy.app.handlers import persistent
from bpy.types import Curve, Depsgraph, Object

from ..blend import scene
from ..properties import link_of
from . import pair, registry

# Seconds between two looks at whether a render has finished.
_RETRY = 0.5


@dataclass
class _State:
    #: Changes may have gone unseen, so every live curve has to be checked.
    behind: bool = True
    rendering: bool = False
    refreshing: bool = False


_state = _State()


@persistent
def _on_update(_scene: object, depsgraph: Depsgraph) -> None:
    # A new live curve, whether made, duplicated or appended, arrives as an updated curve.
    if registry.is_empty() and not depsgraph.id_type_updated("CURVE"):
        return
    if _state.refreshing or depsgraph.mode == "RENDER":
        return
    if _is_rendering():
        _fall_behind()
        if not bpy.app.timers.is_registered(_catch_up):
            bpy.app.timers.register(_catch_up, first_interval=_RETRY)
        return

    changed: set[Any] = set()
    moved = []
    for update in depsgraph.updates:
        data = update.id.original
        if isinstance(data, Curve) or update.is_updated_geometry:
            changed.add(data)
        if isinstance(data, Object) and update.is_updated_transform and link_of(data.data):
            moved.append(data)
    relinked = depsgraph.id_type_updated("COLLECTION") or depsgraph.id_type_updated("SCENE")
    _refresh(changed, relinked)
    for obj in moved:
        pair.remember_place(obj)


def _refresh(changed: set[Any], relinked: bool) -> None:
    everything, _state.behind = _state.behind, False
    _state.refreshing = True
    try:
        for curve in filter(pair.can_write, registry.live_curves(changed)):
            source = curve.supple_live.source
            if not source or ((relinked or everything) and _is_deleted(source, curve)):
                pair.cut(curve, scene.owners(curve))
            elif everything or not changed.isdisjoint((curve, source, source.data)):
                pair.refresh(curve)
    finally:
        _state.refreshing = False


def _is_deleted(source: Object, curve: Curve) -> bool:
    """Delete only unlinks an object that something still points to, as the link does."""
    return not source.users_collection and any(obj.users_collection for obj in scene.owners(curve))


def _is_rendering() -> bool:
    return _state.rendering or bpy.app.is_job_running("RENDER")


def _catch_up() -> float | None:
    if _is_rendering():
        return _RETRY
    _refresh(set(), relinked=True)
    return None


@persistent
def _fall_behind(*_args: object) -> None:
    _state.behind = True
    registry.forget()


@persistent
def _on_render_start(*_args: object) -> None:
    _state.rendering = True


@persistent
def _on_render_end(*_args: object) -> None:
    _state.rendering = False


def _handlers() -> Iterator[tuple[Any, Any]]:
    handlers = bpy.app.handlers
    yield handlers.depsgraph_update_post, _on_update
    yield handlers.render_init, _on_render_start
    for event in (handlers.render_complete, handlers.render_cancel):
        yield event, _on_render_end
    for event in (handlers.load_post, handlers.undo_post, handlers.redo_post):
        yield event, _fall_behind


def register() -> None:
    _fall_behind()
    _state.rendering = False
    for event, handler in _handlers():
        event.append(handler)


def unregister() -> None:
    for event, handler in _handlers():
        if handler in event:
            event.remove(handler)
    if bpy.app.timers.is_registered(_catch_up):
        bpy.app.timers.unregister(_catch_up)
