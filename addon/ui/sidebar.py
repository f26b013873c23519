"""What the sidebar's panels share."""

import textwrap
from typing import Any

from bpy.types import Context, UILayout


class Sidebar:
    bl_space_type: Any = "VIEW_3D"
    bl_region_type: Any = "UI"
    bl_category = "Supple"


def draw_message(layout: UILayout, context: Context, text: str, icon: Any = "ERROR") -> None:
    """A label does not wrap, and the sidebar is narrow."""
    characters = context.region.width / context.preferences.system.ui_scale / 7 - 10
    column = layout.box().column(align=True)
    for index, line in enumerate(textwrap.wrap(text, max(int(characters), 12))):
        column.label(text=line, icon="BLANK1" if index else icon)
