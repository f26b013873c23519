"""The sidebar."""

import textwrap
from typing import Any

import bpy
from bpy.types import Context, Object, Panel, UILayout

from ...core.internal import MAX_POINTS
from ..blend import scene
from ..geometry.reading import TYPES
from ..handles import follow
from ..handles.storage import settings_of
from ..live import pair, paths, rig
from ..live.cautions import cautions
from ..live.state import State, state_of
from ..nodes import modifier
from ..properties import ToolProperties
from ..report import sentence
from ..rigs import plugged_cable
from ..rigs.plugged_cable import hanging_modifier
from . import cache
from .cable import draw_add_cable
from .chosen import CONVERT_TEXT, EDIT_MODES, chosen_objects, only_meshes_chosen
from .handle_operators import supple_curve
from .live_operators import is_former_source, live_curve
from .operators import CURVE_OT_supple_subdivide
from .option_rows import Rows, output_row
from .point_count import count_points, curved_share
from .presets import VIEW3D_PT_supple_presets, preset_in_use
from .settings import tool_settings
from .tube import thickness_of, tube_of


class Sidebar:
    bl_space_type: Any = "VIEW_3D"
    bl_region_type: Any = "UI"
    bl_category = "Supple"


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
            _draw_warning(layout, context, text)
        if state in (State.OWN_SPLINES, State.OWN_POINTS):
            layout.operator("curve.supple_rebuild", text="Discard Changes", icon="FILE_REFRESH")
        if state is State.FOLLOWS and (user := _path_user(source)):
            _draw_warning(layout, context, f"'{user}' follows the source")
            layout.operator("curve.supple_hand_over", icon="CON_FOLLOWPATH")

        is_smooth = curve == context.active_object
        if source:
            text = f"Follows {source.name}" if is_smooth else f"Source of {curve.name}"
            layout.label(text=text, icon="LINKED")
        rows = Rows(link, context, scene.is_editable(curve.data))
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
            _draw_warning(layout, context, problem)
        Rows(settings_of(curve), context, not problem).draw_handles(layout)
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
            _draw_warning(self.layout, context, text)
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
            _draw_warning(layout, context, text)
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
        # Two sets of the same options would leave the user guessing which one acts.
        is_cable = hanging_modifier(context.active_object)
        return not (live_curve(context) or supple_curve(context) or is_cable)

    def draw(self, context: Context) -> None:
        layout, settings = self.layout, tool_settings(context)
        job = layout.split(factor=0.4, align=True)
        label = job.row()
        label.alignment = "RIGHT"
        label.label(text="Preset")
        VIEW3D_PT_supple_presets.draw_menu(job, preset_in_use(context))
        rows = Rows(settings, context, featured=settings.featured_options())
        rows.suit(curved_share(context))
        rows.draw_main(layout, output_row(settings, only_meshes_chosen(context)))
        try:
            _draw_outlook(layout, context, settings)
        except ValueError as error:
            _draw_warning(layout, context, sentence(error))
        row = layout.row()
        row.scale_y = 1.3
        row.operator(
            CURVE_OT_supple_subdivide.bl_idname, text=button_text(settings), icon="SMOOTHCURVE"
        )
        if is_former_source(context):
            layout.operator("curve.supple_remove", text="Restore Source", icon="LOOP_BACK")
        rows.draw_subpanels(layout)


def button_text(settings: Any) -> str:
    if settings.to_output().uses_nodes:
        return "Add Modifier"
    return "Clean Up" if settings.clean and "clean" not in settings.idle() else "Subdivide"


def _draw_outlook(layout: UILayout, context: Context, settings: ToolProperties) -> None:
    """What the button would do. Raises a ValueError for settings that it would refuse."""
    objects, options = chosen_objects(context), settings.to_options()
    settings.to_output().check(options)
    if settings.to_output().uses_nodes and any(obj.type in TYPES for obj in objects):
        return
    key = options, settings.to_output(), context.mode, *(obj.session_uid for obj in objects)
    counts = cache.remembered(
        "count", key, lambda: count_points(objects, options, settings.to_output())
    )
    if counts.before:
        at_most = context.mode in EDIT_MODES and not options.is_sampled
        about = "" if counts.exact else "≤ " if at_most else "≈ "
        after = f"{about}{counts.after:,}" if counts.after else "…"
        _draw_counts(layout, counts.before, after, counts.after > MAX_POINTS)
    elif any(obj.type == "MESH" for obj in objects):
        edges = "selected" if context.mode == "EDIT_MESH" else "loose"
        layout.label(text=f"Takes {edges} edges", icon="INFO")
    elif any(obj.type == "GREASEPENCIL" for obj in objects):
        layout.label(text="No strokes to edit here", icon="INFO")
    elif any(obj.type == "FONT" for obj in objects):
        _draw_warning(layout, context, CONVERT_TEXT)
    else:
        layout.label(text="Select a curve", icon="INFO")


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


def _draw_warning(layout: UILayout, context: Context, text: str) -> None:
    """A label does not wrap, and the sidebar is narrow."""
    characters = context.region.width / context.preferences.system.ui_scale / 7 - 10
    column = layout.box().column(align=True)
    for index, line in enumerate(textwrap.wrap(text, max(int(characters), 12))):
        column.label(text=line, icon="BLANK1" if index else "ERROR")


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
