"""Everything that touches Blender."""

import bpy

from . import cli, properties
from .api import subdivide_object
from .live import handlers, storage
from .ui import comb, live_operators, menus, node_operators, operators, panels, presets

__all__ = ["register", "subdivide_object", "unregister"]

_classes = (
    *properties.classes,
    *storage.classes,
    *operators.classes,
    *live_operators.classes,
    *node_operators.classes,
    *presets.classes,
    *panels.classes,
    *comb.classes,
)
_modules = (properties, storage, menus, presets, live_operators, handlers, comb, cli)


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
