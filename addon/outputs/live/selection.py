"""In a window, the two halves of a pair are selected together, so every command reaches both.

This runs between the user's actions. A script never sees it happen, and gets what it selected.
"""

import bpy
from bpy.types import Object, ViewLayer

from ...blend import scene
from . import constraint, pair, repairs
from .storage import link_of

# Whether the last look found a source in Edit Mode.
_was_editing = False


def couple_soon() -> None:
    if not (bpy.app.background or bpy.app.timers.is_registered(couple)):
        bpy.app.timers.register(couple)


def couple(after_undo: bool = False) -> None:
    global _was_editing
    windows = bpy.context.window_manager.windows
    if bpy.app.background or not windows or bpy.app.is_job_running("RENDER"):
        return
    window = bpy.context.window or windows[0]
    layer = window.view_layer
    was_editing = _was_editing
    active = layer.objects.active
    pairs = _pairs(layer)
    own = [smooth for smooth, source in pairs if source == active]
    if active and active.mode != "OBJECT":
        _was_editing = bool(own)
        if any(smooth.mode == source.mode == "EDIT" for smooth, source in pairs):
            with bpy.context.temp_override(window=window):
                bpy.ops.object.mode_set(mode="OBJECT")
                select_sources(dict(pairs))
                bpy.ops.object.mode_set(mode="EDIT")
        return

    _was_editing = False
    if was_editing and own and own[0].visible_get(view_layer=layer):
        # Back on the tube, so that a bevel that is set next renders.
        own[0].select_set(True, view_layer=layer)
        active = layer.objects.active = own[0]
    for smooth, source in pairs:
        if smooth == active:
            repairs.watch(smooth, source, after_undo)
    for halves in pairs:
        # A click makes a half active, and with Shift it may deselect it.
        wanted = active not in halves or active.select_get(view_layer=layer)
        for half in halves:
            if half.select_get(view_layer=layer) != wanted and _is_selectable(half, layer):
                half.select_set(wanted, view_layer=layer)


def select_sources(sources: dict[Object, Object]) -> None:
    """Select the sources instead of their smooth curves."""
    objects = bpy.context.view_layer.objects
    chosen = [sources.get(obj, obj) for obj in (*objects.selected, objects.active) if obj]
    scene.select_only(chosen, sources.get(objects.active, objects.active))


def _pairs(layer: ViewLayer) -> list[tuple[Object, Object]]:
    """The pairs that move together, and of which at least one object is selected."""
    curves = [obj for obj in layer.objects.selected if obj and obj.type == "CURVE"]
    smooth = {obj for obj in curves if link_of(obj.data)}
    known = {constraint.leader_of(obj) for obj in smooth}
    lone = [obj for obj in curves if obj not in smooth and obj not in known and obj.hide_render]
    smooth.update(pair.followers(*lone))
    return [
        (obj, source)
        for obj in smooth
        if constraint.is_held(obj) and (source := pair.source_of(obj))
    ]


def _is_selectable(obj: Object, layer: ViewLayer) -> bool:
    return obj.visible_get(view_layer=layer) and not obj.hide_select


def unregister() -> None:
    if bpy.app.timers.is_registered(couple):
        bpy.app.timers.unregister(couple)
