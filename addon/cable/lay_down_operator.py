"""The button Lay Down."""

from bpy.props import FloatProperty
from bpy.types import Context, Operator

from ..report import Report
from ..ui.button import Button
from ..ui.chosen import chosen_objects
from .lay_down import lay_down


def stiffness_property() -> object:
    return FloatProperty(
        name="Stiffness",
        description="How far the cable resists bending, from string at 0 to a hose at 1",
        subtype="FACTOR",
        default=0.4,
        min=0,
        max=1,
    )


class CURVE_OT_supple_lay(Button, Operator):
    """Let the selected curves or mesh edges fall, and come to rest on whatever is visible"""

    bl_idname = "curve.supple_lay"
    bl_label = "Lay Down"

    # It is not remembered, or each click would make the cable longer again.
    slack: FloatProperty(
        name="Slack",
        description="How much longer the cable gets, as a share of its length",
        subtype="FACTOR",
        min=0,
        soft_max=1,
        max=100,
        options={"SKIP_SAVE"},
    )
    stiffness: stiffness_property()

    @staticmethod
    def refusal(context: Context) -> str:
        if context.mode not in ("OBJECT", "EDIT_CURVE", "EDIT_MESH"):
            return "Works in Object Mode, and in Edit Mode of a curve or mesh"
        fits = any(obj.type in ("CURVE", "MESH") for obj in chosen_objects(context))
        return "" if fits else "Select a curve, or a mesh with loose edges"

    def run(self, context: Context) -> Report:
        objects = sorted(chosen_objects(context), key=str)
        # Meshes only count by themselves, as for Subdivide.
        types = {"CURVE"} if any(obj.type == "CURVE" for obj in objects) else {"MESH"}
        return lay_down(objects, types, self.slack, self.stiffness)


classes = (CURVE_OT_supple_lay,)
