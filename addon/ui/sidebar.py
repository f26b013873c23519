"""What the sidebar's panels share."""

import textwrap
from typing import Any, cast

import bpy
from bpy.types import Context, UILayout


class Sidebar:
    bl_space_type: Any = "VIEW_3D"
    bl_region_type: Any = "UI"
    bl_category = "Supple"
    bl_order = 1
    #: Whether it takes the place of the main panel, which has options of the same names.
    hides_button = False


def _panels() -> list[Any]:
    return [cls for cls in cast(list[Any], Sidebar.__subclasses__()) if cls.is_registered]


def has_button(context: Context) -> bool:
    """Whether the main panel shows."""
    return not any(panel.hides_button and panel.poll(context) for panel in _panels())


def move_to_tab(name: str) -> None:
    """Blender only reads a panel's tab when the panel is registered."""
    if name != Sidebar.bl_category:
        Sidebar.bl_category = name
        for panel in sorted(_panels(), key=lambda each: each.bl_order):
            bpy.utils.unregister_class(panel)
            bpy.utils.register_class(panel)


def draw_message(layout: UILayout, context: Context, text: str, icon: Any = "ERROR") -> None:
    """A label does not wrap, and the sidebar is narrow."""
    characters = context.region.width / context.preferences.system.ui_scale / 7 - 10
    column = layout.box().column(align=True)
    for index, line in enumerate(textwrap.wrap(text, max(int(characters), 12))):
        column.label(text=line, icon="BLANK1" if index else icon)


def draw_counts(layout: UILayout, before: int, after: str, too_many: bool = False) -> None:
    row = layout.row()
    row.alignment = "CENTER"
    row.alert = too_many
    row.label(text=f"{before:,} → {after} points")
