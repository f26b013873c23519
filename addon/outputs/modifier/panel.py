"""The sidebar's panel of the modifier, and its menu entries."""

from bpy.types import Context, Menu, Panel

from ...ui.sidebar import Sidebar, draw_message
from . import stack
from .operators import NODE_OT_supple_add, OBJECT_OT_supple_modifier_add


class VIEW3D_PT_supple_modifier(Sidebar, Panel):
    """Only there when it has something to say"""

    bl_label = "Modifier"
    bl_order = 3

    @classmethod
    def poll(cls, context: Context) -> bool:
        obj = context.active_object
        return bool(stack.ours(obj) and (stack.outdated(obj) or stack.cautions(obj)))

    def draw(self, context: Context) -> None:
        for text in stack.cautions(context.active_object):
            draw_message(self.layout, context, text)
        if stack.outdated(context.active_object):
            self.layout.label(text="Made by an older version", icon="INFO")
            self.layout.operator("object.supple_modifier_upgrade", icon="FILE_REFRESH")


def _draw_modifier(menu: Menu, context: Context) -> None:
    if OBJECT_OT_supple_modifier_add.poll(context):
        menu.layout.operator(OBJECT_OT_supple_modifier_add.bl_idname, icon="SMOOTHCURVE")


def _draw_node(menu: Menu, _context: Context) -> None:
    menu.layout.operator_context = "INVOKE_REGION_WIN"
    menu.layout.operator(NODE_OT_supple_add.bl_idname, icon="SMOOTHCURVE")


classes = (VIEW3D_PT_supple_modifier,)
menu_entries = {
    "OBJECT_MT_modifier_add_generate": _draw_modifier,
    "NODE_MT_geometry_node_add_all": _draw_node,
}
