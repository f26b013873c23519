"""The sidebar's panel of a hanging cable, and the buttons and menu entries of all cables."""

from typing import Any

from bpy.types import Context, Menu, Panel, UILayout

from ..nodes.inputs import hanging_modifier, input_property
from ..ui.sidebar import Sidebar, draw_message
from .hanging import cautions


class VIEW3D_PT_supple_hanging(Sidebar, Panel):
    bl_label = "Hanging Cable"
    bl_order = 5
    hides_button = True

    @classmethod
    def poll(cls, context: Context) -> bool:
        return hanging_modifier(context.active_object) is not None

    def draw(self, context: Context) -> None:
        layout, obj = self.layout, context.active_object
        for text in cautions(obj):
            draw_message(layout, context, text)
        layout.use_property_split = True
        layout.use_property_decorate = False
        layout.prop(*input_property(hanging_modifier(obj), "Length"), text="Length")
        layout.operator("curve.supple_cable_make_editable", icon="EDITMODE_HLT")


def _draw_add_cable(layout: UILayout, text: str) -> None:
    button: Any = layout.operator("curve.supple_cable_add", text=text, icon="SMOOTHCURVE")
    button.lay = True


def _draw_buttons(panel: Panel, _context: Context) -> None:
    column = panel.layout.column(align=True)
    _draw_add_cable(column, "Add Cable")
    column.operator("curve.supple_lay", icon="TRIA_DOWN_BAR")


def _draw_lay_down(menu: Menu, _context: Context) -> None:
    menu.layout.operator("curve.supple_lay")


def _draw_add(menu: Menu, _context: Context) -> None:
    menu.layout.separator()
    _draw_add_cable(menu.layout, "Supple Cable")


def _draw_add_for_vertices(menu: Menu, context: Context) -> None:
    """In Edit Mode, the Add menu is that of meshes."""
    if context.mode == "EDIT_MESH":
        _draw_add(menu, context)


classes = (VIEW3D_PT_supple_hanging,)
menu_entries = {
    "VIEW3D_PT_supple_create": _draw_buttons,
    "VIEW3D_MT_object": _draw_lay_down,
    "VIEW3D_MT_curve_add": _draw_add,
    "VIEW3D_MT_mesh_add": _draw_add_for_vertices,
}
