"""The extension's preferences: its keys, and the sidebar's tab."""

from typing import Any

import bpy
from bpy.props import BoolProperty, StringProperty
from bpy.types import AddonPreferences, Context

from .ui import keys
from .ui.sidebar import move_to_tab

_EXTENSION = str(__package__).removesuffix(".addon")
_TAB = "Supple"


def _apply(preferences: Any, _context: Context | None = None) -> None:
    """Blender has no preferences for an extension that a script enables without storing that."""
    keys.unbind()
    if not preferences or preferences.use_keys:
        keys.bind()
    tab = preferences.tab.strip() if preferences else ""
    move_to_tab(tab or _TAB)


class SupplePreferences(AddonPreferences):
    bl_idname = _EXTENSION

    tab: StringProperty(
        name="Sidebar Tab",
        description="The tab of the 3D viewport's sidebar that holds the panels",
        default=_TAB,
        update=_apply,
    )
    use_keys: BoolProperty(
        name="Use These Keys",
        description="Let these keys also work on live curves and Supple handles",
        default=True,
        update=_apply,
    )

    def draw(self, _context: Context) -> None:
        layout = self.layout
        layout.use_property_split = True
        layout.prop(self, "tab")
        layout.prop(self, "use_keys")
        column = layout.column(align=True)
        column.active = self.use_keys
        for key in keys.KEYS:
            row = column.split(factor=0.4)
            name = row.row()
            name.alignment = "RIGHT"
            name.label(text=f"{'Ctrl ' * key.ctrl}{key.type.title()}")
            row.label(text=key.purpose)
        layout.label(text="Without the keys, use Select Source and Reset Selected in the sidebar")


classes = (SupplePreferences,)


def register() -> None:
    _apply(getattr(bpy.context.preferences.addons.get(_EXTENSION), "preferences", None))


def unregister() -> None:
    keys.unbind()
