"""Menu entries, which are also how the search finds the operator."""

from bpy.types import Context, Menu

from ..ui.chosen import any_curve_chosen
from .operator import CURVE_OT_supple_subdivide


def _draw_entry(menu: Menu, _context: Context) -> None:
    menu.layout.separator()
    # Some menus would run the operator directly, without the sidebar's settings.
    menu.layout.operator_context = "INVOKE_DEFAULT"
    menu.layout.operator(CURVE_OT_supple_subdivide.bl_idname)


def _draw_entry_for_curves(menu: Menu, context: Context) -> None:
    if any_curve_chosen(context):
        _draw_entry(menu, context)


menu_entries = {
    "VIEW3D_MT_object": _draw_entry,
    "VIEW3D_MT_object_context_menu": _draw_entry_for_curves,
    "VIEW3D_MT_edit_curve_segments": _draw_entry_for_curves,
    "VIEW3D_MT_edit_curve_context_menu": _draw_entry_for_curves,
    "VIEW3D_MT_edit_curves_segments": _draw_entry,
    "VIEW3D_MT_edit_mesh_edges": _draw_entry,
    "VIEW3D_MT_edit_greasepencil_stroke": _draw_entry,
}
