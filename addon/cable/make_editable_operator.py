"""The button Make Editable."""

from bpy.types import Context, Operator

from ...core.base.refusal import Refusal
from ..blend.rollback import all_or_nothing
from ..nodes.inputs import hanging_modifier
from ..ui.button import Button
from .hanging import make_editable


class CURVE_OT_supple_cable_make_editable(Button, Operator):
    """Turn the cable into a Bézier with few knots to shape by hand. Its ends stay plugged in"""

    bl_idname = "curve.supple_cable_make_editable"
    bl_label = "Make Editable"

    @staticmethod
    def refusal(context: Context) -> str:
        if not hanging_modifier(context.active_object):
            return "The active object is not a plugged cable"
        return "" if context.mode == "OBJECT" else "Leave Edit Mode first"

    def run(self, context: Context) -> None:
        obj = context.active_object
        try:
            with all_or_nothing() as changes:
                make_editable(obj, changes)
        except Refusal as refusal:
            raise Refusal(f"Cannot make '{obj.name}' editable: {refusal}") from None


classes = (CURVE_OT_supple_cable_make_editable,)
