"""The button Lay Down."""

from bpy.props import FloatProperty
from bpy.types import Context, Operator

from ..job.lay_down import lay_down
from ..job.laying import Laying
from ..report import Outcome, count
from .button import Button
from .chosen import chosen_objects


def stiffness_property() -> object:
    return FloatProperty(
        name="Stiffness",
        description="How far the cable resists bending, from string at 0 to a hose at 1",
        subtype="FACTOR",
        default=0.4,
        min=0,
        max=1,
    )


def report_laying(operator: Operator, laying: Laying, *first: str, warns: bool = False) -> None:
    if text := ". ".join([*first, *laying.remarks, *laying.warnings]):
        operator.report({"WARNING" if warns or laying.warnings else "INFO"}, text)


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

    def execute(self, context: Context) -> Outcome:
        self.log_remembered_values()
        objects = sorted(chosen_objects(context), key=str)
        # Meshes only count by themselves, as for Subdivide.
        types = {"CURVE"} if any(obj.type == "CURVE" for obj in objects) else {"MESH"}
        try:
            report, laying = lay_down(objects, types, self.slack, self.stiffness)
        except ValueError as error:
            return self.refuse(error)
        summary = f"Laid down {count(report.splines, 'spline')}"
        report_laying(self, laying, summary, *report.remarks(), warns=report.warns)
        return {"FINISHED"}


classes = (CURVE_OT_supple_lay,)
