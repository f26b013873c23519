"""Everything that touches Blender."""

import bpy

from . import cli, events, properties
from .api import subdivide_object
from .handles import storage as handle_storage
from .live import storage as live_storage
from .ui import (
    cable,
    comb,
    handle_operators,
    keys,
    live_operators,
    menus,
    node_operators,
    operators,
    panels,
    presets,
)

__all__ = ["register", "subdivide_object", "unregister"]

_stored = (properties, live_storage, handle_storage)
_buttons = (operators, live_operators, handle_operators, node_operators, cable)
_classes = [cls for each in (*_stored, *_buttons, presets, panels, comb) for cls in each.classes]
_modules = (*_stored, menus, presets, keys, events, comb, cli)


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
