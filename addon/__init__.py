"""Everything that touches Blender. This is the list of what is registered."""

from types import ModuleType

import bpy

from . import cli, comb, events, preferences
from .api import subdivide_object
from .cable import MODULES as CABLE_MODULES
from .camera import MODULES as CAMERA_MODULES
from .disabled import STORAGE_MODULES
from .outputs.handles import operators as handle_operators
from .outputs.handles import panel as handle_panel
from .outputs.live import operators as live_operators
from .outputs.live import panel as live_panel
from .outputs.modifier import operators as modifier_operators
from .outputs.modifier import panel as modifier_panel
from .outputs.modifier import tube
from .subdivide import menus, operator, panel, presets, preview
from .ui import cache, create_panel, option_rows

__all__ = ["register", "subdivide_object", "unregister"]

# Each may have `classes`, `menu_entries` by the name of a menu or panel, and its own `register`.
_MODULES: tuple[ModuleType, ...] = (
    *STORAGE_MODULES,
    *(cache, option_rows, create_panel),
    *(operator, presets, panel, menus, preview, comb),
    *(handle_operators, handle_panel),
    *(live_operators, live_panel),
    *(modifier_operators, modifier_panel, tube),
    *CABLE_MODULES,
    *CAMERA_MODULES,
    *(preferences, events, cli),
)


def register() -> None:
    for module in _MODULES:
        for cls in getattr(module, "classes", ()):
            bpy.utils.register_class(cls)
        for menu, draw in getattr(module, "menu_entries", {}).items():
            getattr(bpy.types, menu).append(draw)
        if hasattr(module, "register"):
            module.register()


def unregister() -> None:
    for module in reversed(_MODULES):
        if hasattr(module, "unregister"):
            module.unregister()
        for menu, draw in getattr(module, "menu_entries", {}).items():
            getattr(bpy.types, menu).remove(draw)
        for cls in reversed(getattr(module, "classes", ())):
            bpy.utils.unregister_class(cls)
