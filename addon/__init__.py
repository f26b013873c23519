"""Everything that touches Blender."""

import bpy

from . import cli, properties
from .api import subdivide_object
from .live import handlers
from .ui import menus, operators, panels

__all__ = ["register", "subdivide_object", "unregister"]

_classes = (*properties.classes, *operators.classes, *panels.classes)
_modules = (properties, menus, handlers, cli)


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
