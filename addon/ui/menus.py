"""Menu entries, which are also how the search finds the operator."""

import bpy
from bpy.types import Context, Menu

from .cable import draw_add_cable
from .chosen import any_curve_chosen
from .node_operators import NODE_OT_supple_add, OBJECT_OT_supple_modifier_add
from .operators import CURVE_OT_supple_subdivide


def _draw_entry(menu: Menu, _context: Context) -> None:
    menu.layout.separator()
    # Some menus would run the operator directly, without the sidebar's settings.
    menu.layout.operator_context = "INVOKE_DEFAULT"
    menu.layout.operator(CURVE_OT_supple_subdivide.bl_idname)


def _draw_object_entries(menu: Menu, context: Context) -> None:
    _draw_entry(menu, context)
    menu.layout.operator("curve.supple_lay")
    menu.layout.operator("object.supple_camera_path")


def _draw_entry_for_curves(menu: Menu, context: Context) -> None:
    if any_curve_chosen(context):
        _draw_entry(menu, context)


def _draw_modifier(menu: Menu, context: Context) -> None:
    if OBJECT_OT_supple_modifier_add.poll(context):
        menu.layout.operator(OBJECT_OT_supple_modifier_add.bl_idname, icon="SMOOTHCURVE")


def _draw_node(menu: Menu, _context: Context) -> None:
    menu.layout.operator_context = "INVOKE_REGION_WIN"
    menu.layout.operator(NODE_OT_supple_add.bl_idname, icon="SMOOTHCURVE")


def _draw_cable(menu: Menu, _context: Context) -> None:
    menu.layout.separator()
    draw_add_cable(menu.layout, "Supple Cable")


def _draw_cable_for_vertices(menu: Menu, context: Context) -> None:
    """In Edit Mode, the Add menu is that of meshes."""
    if context.mode == "EDIT_MESH":
        _draw_cable(menu, context)


def _draw_handles(menu: Menu, _context: Context) -> None:
    menu.layout.operator("curve.supple_handles_set")


_ENTRIES = {
    "VIEW3D_MT_object": _draw_object_entries,
    "VIEW3D_MT_object_context_menu": _draw_entry_for_curves,
    "VIEW3D_MT_edit_curve_segments": _draw_entry_for_curves,
    "VIEW3D_MT_edit_curve_context_menu": _draw_entry_for_curves,
    "VIEW3D_MT_edit_curves_segments": _draw_entry,
    "VIEW3D_MT_edit_mesh_edges": _draw_entry,
    "VIEW3D_MT_edit_greasepencil_stroke": _draw_entry,
    "VIEW3D_MT_edit_curve_ctrlpoints": _draw_handles,
    "VIEW3D_MT_curve_add": _draw_cable,
    "VIEW3D_MT_mesh_add": _draw_cable_for_vertices,
    "OBJECT_MT_modifier_add_generate": _draw_modifier,
    "NODE_MT_geometry_node_add_all": _draw_node,
}


def register() -> None:
    for menu, draw in _ENTRIES.items():
        getattr(bpy.types, menu).append(draw)


def unregister() -> None:
    for menu, draw in _ENTRIES.items():
        getattr(bpy.types, menu).remove(draw)
