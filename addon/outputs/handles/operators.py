"""The buttons and the menu of Supple handles."""

import bpy
from bpy.types import Context, Curve, Event, Menu, Operator

from ....core.internal import Refusal
from ...blend import scene
from ...blend.rollback import all_or_nothing
from ...options import ObjectOptions
from ...report import NothingToRefine, Outcome
from ...ui import keys
from ...ui.button import Button
from ..live.storage import link_of
from . import follow, storage
from .transfer import read_knots


def supple_curve(context: Context) -> Curve | None:
    """The data of the active object, if it has Supple handles."""
    obj = context.active_object
    return obj.data if obj and storage.settings_of(obj.data) else None


class CURVE_OT_supple_handles_set(Button, Operator):
    """Keep the handles of the selected knots set so that the curve bends evenly as you edit it"""

    bl_idname = "curve.supple_handles_set"
    bl_label = "Supple Handles"

    @staticmethod
    def refusal(context: Context) -> str:
        if context.mode != "EDIT_CURVE":
            return "Works in Edit Mode of a curve"
        is_live = any(link_of(obj.data) for obj in context.objects_in_mode)
        return "This is a live curve. Edit its source instead" if is_live else ""

    def run(self, context: Context) -> None:
        knots = {obj.data: read_knots(obj.data) for obj in context.objects_in_mode_unique_data}
        curves = [curve for curve in knots if knots[curve].selected.any()]
        if not curves:
            advice = "Select Bézier knots. For other curves, set Output to Handles in the sidebar"
            raise NothingToRefine(advice)
        try:
            for curve in curves:
                follow.check_can_take(curve)
        except Refusal as refusal:
            raise Refusal(f"In '{curve.name}', {refusal}") from None
        with all_or_nothing() as changes:
            for curve in curves:
                if not (settings := storage.settings_of(curve)):
                    changes.store_whole_file()
                options = settings.to_options() if settings else ObjectOptions(rule="fair")
                follow.take_over(curve, knots[curve].selected.sum(axis=0) > 0, options, changes)


class CURVE_OT_supple_handles_end(Button, Operator):
    """Keep the shape as a plain Bézier, whose handles no longer follow its knots"""

    bl_idname = "curve.supple_handles_end"
    bl_label = "End Supple Handles"

    @staticmethod
    def refusal(context: Context) -> str:
        curve = supple_curve(context)
        return follow.problem(curve) if curve else "The active object has no Supple handles"

    def run(self, context: Context) -> None:
        with scene.object_mode([context.active_object]), all_or_nothing() as changes:
            changes.store_whole_file()
            follow.end(supple_curve(context), changes)


class VIEW3D_MT_supple_handle_type(Menu):
    """Blender's own list of types is no menu that an entry could be added to"""

    bl_label = "Set Handle Type"

    def draw(self, _context: Context) -> None:
        self.layout.operator_enum("curve.handle_type_set", "type")
        self.layout.separator()
        self.layout.operator(CURVE_OT_supple_handles_set.bl_idname, text="Supple")


class CURVE_OT_supple_handle_menu(Operator):
    """Show the handle types, with Supple among them"""

    bl_idname = "curve.supple_handle_menu"
    bl_label = "Set Handle Type"
    bl_options = {"INTERNAL"}

    def invoke(self, context: Context, event: Event) -> Outcome:
        if not keys.does(context, event.type, {"curve.handle_type_set"}, "Curve"):
            return {"PASS_THROUGH"}
        bpy.ops.wm.call_menu(name=VIEW3D_MT_supple_handle_type.__name__)
        return {"FINISHED"}


classes = (
    CURVE_OT_supple_handles_set,
    CURVE_OT_supple_handles_end,
    VIEW3D_MT_supple_handle_type,
    CURVE_OT_supple_handle_menu,
)
