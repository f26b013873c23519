"""The sidebar."""

from typing import Any

import bpy
from bpy.types import Context, Object, Panel, UILayout

from ...core.internal import MAX_POINTS
from ..blend import scene
from ..handles import follow
from ..handles.storage import settings_of
from ..live import pair, paths, rig
from ..live.cautions import cautions
from ..live.state import State, state_of
from ..nodes import modifier
from ..report import sentence
from ..rigs import plugged_cable
from ..rigs.plugged_cable import hanging_modifier
from . import cache, preview
from .cable import draw_add_cable
from .chosen import CONVERT_TEXT, chosen_objects, only_meshes_chosen
from .handle_operators import supple_curve
from .live_operators import is_former_source, live_curve
from .operators import CURVE_OT_supple_subdivide
from .option_rows import Rows, output_row
from .outlook import curved_share
from .presets import VIEW3D_PT_supple_presets, preset_in_use
from .settings import tool_settings
from .sidebar import Sidebar, draw_message
from .tube import thickness_of, tube_of

_ALREADY_SMOOTH = (
    "Already smooth. To change the last result, use the redo panel at the bottom left. "
    "To keep adjusting, undo and set Output to Live"
)


class VIEW3D_PT_supple_live(Sidebar, Panel):
    bl_label = "Live Curve"

    @classmethod
    def poll(cls, context: Context) -> bool:
        return live_curve(context) is not None

    def draw(self, context: Context) -> None:
        layout, curve = self.layout, live_curve(context)
        link, source = curve.data.supple_live, pair.source_of(curve)
        state = state_of(curve.data)
        for text in cautions(curve) if state is State.FOLLOWS else [state.message(curve.data)]:
            draw_message(layout, context, text)
        if state in (State.OWN_SPLINES, State.OWN_POINTS):
            layout.operator("curve.supple_rebuild", text="Discard Changes", icon="FILE_REFRESH")
        if state is State.FOLLOWS and (user := _path_user(source)):
            draw_message(layout, context, f"'{user}' follows the source")
            layout.operator("curve.supple_hand_over", icon="CON_FOLLOWPATH")

        is_smooth = curve == context.active_object
        if source:
            text = f"Follows {source.name}" if is_smooth else f"Source of {curve.name}"
            layout.label(text=text, icon="LINKED")
        rows = Rows(link, scene.is_editable(curve.data))
        rows.draw_main(layout, "follow_rig")
        if rig.is_followed(link):
            row = layout.row()
            row.alert = not context.scene.render.use_lock_interface
            row.prop(context.scene.render, "use_lock_interface", text="Lock Interface in Renders")
        _draw_counts(layout, _points(source) if source else 0, f"{_points(curve):,}")

        text = "Select Source" if is_smooth else "Select Smooth Curve"
        column = layout.column(align=True)
        column.operator("curve.supple_jump", text=text, icon="RESTRICT_SELECT_OFF")
        row = column.row(align=True)
        row.operator("curve.supple_apply", text="Apply", icon="CHECKMARK")
        row.operator("curve.supple_remove", text="Remove", icon="X")
        rows.draw_subpanels(layout)


class VIEW3D_PT_supple_handles(Sidebar, Panel):
    bl_label = "Supple Handles"

    @classmethod
    def poll(cls, context: Context) -> bool:
        return supple_curve(context) is not None

    def draw(self, context: Context) -> None:
        layout, curve = self.layout, supple_curve(context)
        if problem := follow.problem(curve):
            draw_message(layout, context, problem)
        Rows(settings_of(curve), not problem).draw_handles(layout)
        if context.mode == "EDIT_CURVE":
            layout.operator("curve.supple_handles_set", text="Reset Selected", icon="LOOP_BACK")
        layout.operator("curve.supple_handles_end", text="Make Plain Bézier", icon="CHECKMARK")


class VIEW3D_PT_supple_modifier(Sidebar, Panel):
    """Only there when it has something to say"""

    bl_label = "Modifier"

    @classmethod
    def poll(cls, context: Context) -> bool:
        obj = context.active_object
        return bool(modifier.ours(obj) and (modifier.outdated(obj) or modifier.cautions(obj)))

    def draw(self, context: Context) -> None:
        for text in modifier.cautions(context.active_object):
            draw_message(self.layout, context, text)
        if modifier.outdated(context.active_object):
            self.layout.label(text="Made by an older version", icon="INFO")
            self.layout.operator("object.supple_modifier_upgrade", icon="FILE_REFRESH")


class VIEW3D_PT_supple_cable(Sidebar, Panel):
    """For a pipe, a rope or a cable"""

    bl_label = "Tube"
    # Blender puts a panel after the one drawn before it, so this follows one that is always there.
    bl_order = 1

    @classmethod
    def poll(cls, context: Context) -> bool:
        return thickness_of(context.active_object) > 0 or bool(tube_of(context.active_object))

    def draw(self, context: Context) -> None:
        layout, obj = self.layout, context.active_object
        hanging, tube = hanging_modifier(obj), tube_of(obj)
        for text in plugged_cable.cautions(obj) if hanging else ():
            draw_message(layout, context, text)
        layout.use_property_split, layout.use_property_decorate = True, False
        layout.prop(obj, "supple_thickness")
        if tube and not any(slot.link == "OBJECT" for slot in obj.material_slots[:1]):
            holder, name = modifier.input_property(tube, "Material")
            layout.prop_search(holder, name, bpy.data, "materials", text="Material")
        else:
            layout.prop(obj, "active_material", text="Material")
        if hanging:
            layout.prop(*modifier.input_property(hanging, "Length"), text="Length")
            layout.operator("curve.supple_cable_make_editable", icon="EDITMODE_HLT")


class VIEW3D_PT_supple_create(Sidebar, Panel):
    bl_label = "Cables and Cameras"
    bl_order = 2

    def draw(self, _context: Context) -> None:
        column = self.layout.column(align=True)
        draw_add_cable(column, "Add Cable")
        column.operator("curve.supple_lay", icon="TRIA_DOWN_BAR")
        column.operator("object.supple_camera_path", icon="CON_FOLLOWPATH")


class VIEW3D_PT_supple_curves(Sidebar, Panel):
    bl_label = "Supple Curves"

    @classmethod
    def poll(cls, context: Context) -> bool:
        return preview.has_button(context)

    def draw(self, context: Context) -> None:
        layout, settings = self.layout, tool_settings(context)
        job = layout.split(factor=0.4, align=True)
        label = job.row()
        label.alignment = "RIGHT"
        label.label(text="Preset")
        VIEW3D_PT_supple_presets.draw_menu(job, preset_in_use(context))
        rows = Rows(settings, featured=settings.featured_options())
        rows.suit(curved_share(context))
        rows.draw_main(layout, output_row(settings, only_meshes_chosen(context)))
        _draw_outlook(layout, context)
        row = layout.row(align=True)
        row.scale_y = 1.3
        row.operator(
            CURVE_OT_supple_subdivide.bl_idname, text=button_text(settings), icon="SMOOTHCURVE"
        )
        preview.draw_toggle(row, context)
        _draw_remarks(layout, context)
        if is_former_source(context):
            layout.operator("curve.supple_remove", text="Restore Source", icon="LOOP_BACK")
        rows.draw_subpanels(layout)


def button_text(settings: Any) -> str:
    if settings.to_output().uses_nodes:
        return "Add Modifier"
    return "Clean Up" if settings.clean and "clean" not in settings.idle() else "Subdivide"


def _draw_outlook(layout: UILayout, context: Context) -> None:
    """What the button would do, in one row if it can do it."""
    objects, outlook = chosen_objects(context), preview.current_outlook(context)
    if isinstance(outlook, ValueError):
        draw_message(layout, context, sentence(outlook))
    elif outlook.before:
        about = "" if outlook.is_exact else "≈ "
        after = f"{about}{outlook.after:,}" if outlook.after else "…"
        _draw_counts(layout, outlook.before, after, outlook.after > MAX_POINTS)
    elif any(obj.type == "MESH" for obj in objects):
        edges = "selected" if context.mode == "EDIT_MESH" else "loose"
        layout.label(text=f"Takes {edges} edges", icon="INFO")
    elif any(obj.type == "GREASEPENCIL" for obj in objects):
        layout.label(text="No strokes to edit here", icon="INFO")
    elif any(obj.type == "FONT" for obj in objects):
        draw_message(layout, context, CONVERT_TEXT)
    else:
        layout.label(text="Select a curve", icon="INFO")


def _draw_remarks(layout: UILayout, context: Context) -> None:
    """These come and go, so they stand below the button, which then keeps its place."""
    outlook = preview.current_outlook(context)
    if isinstance(outlook, ValueError):
        return
    if outlook.is_smooth:
        draw_message(layout, context, _ALREADY_SMOOTH, "INFO")
    if preview.is_on(context) and outlook.is_too_large:
        layout.label(text="Too large to preview", icon="INFO")
    elif preview.is_on(context) and preview.is_waiting():
        layout.label(text="Preview waits for a pause", icon="INFO")


def _path_user(source: Object) -> str:
    """The name of something that uses it as a path. Finding one takes a pass over the file."""

    def find() -> str:
        return next((holder.id_data.name for holder, _ in paths.users_of(source)), "")

    return cache.remembered("path user", source.session_uid, find)


def _points(obj: Object) -> int:
    return sum(spline.point_count_u for spline in getattr(obj.data, "splines", ()))


def _draw_counts(layout: UILayout, before: int, after: str, too_many: bool = False) -> None:
    row = layout.row()
    row.alignment = "CENTER"
    row.alert = too_many
    row.label(text=f"{before:,} → {after} points")


classes = (
    VIEW3D_PT_supple_curves,
    VIEW3D_PT_supple_handles,
    VIEW3D_PT_supple_live,
    VIEW3D_PT_supple_cable,
    VIEW3D_PT_supple_modifier,
    VIEW3D_PT_supple_create,
)


def move_to_tab(name: str) -> None:
    """Blender only reads a panel's tab when the panel is registered."""
    if name != Sidebar.bl_category:
        Sidebar.bl_category = name
        for cls in classes:
            bpy.utils.unregister_class(cls)
            bpy.utils.register_class(cls)
