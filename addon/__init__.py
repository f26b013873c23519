"""Everything that touches Blender."""

import bpy

from . import cli, events
from .api import subdivide_object
from .disabled import STORAGE_MODULES
from .ui import (
    cable,
    cache,
    camera,
    comb,
    handle_operators,
    lay_down,
    live_operators,
    menus,
    node_operators,
    operators,
    option_rows,
    panels,
    preferences,
    presets,
    preview,
    tube,
)

__all__ = ["register", "subdivide_object", "unregister"]

_buttons = (
    operators,
    live_operators,
    handle_operators,
    node_operators,
    cable,
    lay_down,
    camera,
    option_rows,
)
_views = (presets, panels, comb, preferences)
_classes = [cls for each in (*STORAGE_MODULES, *_buttons, *_views) for cls in each.classes]
_modules = (*STORAGE_MODULES, tube, menus, presets, preferences, events, cache, preview, comb, cli)


def register() -> None:
    for cls in _classes:
        bpy.utils.register_class(cls)
    for module in _modules:
        module.register()


def unregister() -> None:
    for module in reversed(_modules):
        module.unregister()
    for cls in reversed(_classes):
        bpy.utils.unregister_class(cls)
