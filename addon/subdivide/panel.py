"""The sidebar's main panel."""

from typing import Any

from bpy.types import Context, Panel, UILayout

from ...core.internal import MAX_POINTS, Refusal
from ..outputs.live.operators import is_former_source
from ..outputs.modifier.output import Modifier
from ..outputs.modifier.tube import has_round_corners
from ..report import sentence
from ..ui.chosen import CONVERT_TEXT, chosen_objects, only_meshes_chosen
from ..ui.option_rows import Rows
from ..ui.sidebar import Sidebar, draw_counts, draw_message, has_button
from . import preview
from .operator import CURVE_OT_supple_subdivide
from .outlook import curved_share
from .presets import VIEW3D_PT_supple_presets, preset_in_use
from .settings import tool_settings
from .tool_properties import output_row

_ALREADY_SMOOTH = (
    "Already smooth. To change the last result, use the redo panel at the bottom left. "
    "To keep adjusting, undo and set Output to Live"
)


class VIEW3D_PT_supple_curves(Sidebar, Panel):
    bl_label = "Supple Curves"

    @classmethod
    def poll(cls, context: Context) -> bool:
        return has_button(context)

    def draw(self, context: Context) -> None:
        layout = self.layout
        settings = tool_settings(context)
        job = layout.split(factor=0.4, align=True)
        label = job.row()
        label.alignment = "RIGHT"
        label.label(text="Preset")
        VIEW3D_PT_supple_presets.draw_menu(job, preset_in_use(context))
        featured = list(settings.featured_options())
        if "corner_radius" in featured and has_round_corners(context.active_object):
            featured.remove("corner_radius")  # The pipe's own acts at once, and stands below.
        rows = Rows(settings, featured=featured)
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
    if settings.to_output() is Modifier:
        return "Add Modifier"
    return "Clean Up" if settings.clean and "clean" not in settings.idle() else "Subdivide"


def _draw_outlook(layout: UILayout, context: Context) -> None:
    """What the button would do, in one row if it can do it."""
    objects = chosen_objects(context)
    outlook = preview.current_outlook(context)
    if isinstance(outlook, Refusal):
        draw_message(layout, context, sentence(outlook))
    elif outlook.before:
        about = "" if outlook.is_exact else "≈ "
        after = f"{about}{outlook.after:,}" if outlook.after else "…"
        draw_counts(layout, outlook.before, after, outlook.after > MAX_POINTS)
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
    if isinstance(outlook, Refusal):
        return
    if outlook.is_smooth:
        draw_message(layout, context, _ALREADY_SMOOTH, "INFO")
    if preview.is_on(context) and outlook.is_too_large:
        layout.label(text="Too large to preview", icon="INFO")
    elif preview.is_on(context) and preview.is_waiting():
        layout.label(text="Preview waits for a pause", icon="INFO")


classes = (VIEW3D_PT_supple_curves,)
