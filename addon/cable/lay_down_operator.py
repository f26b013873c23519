"""The button Lay Down."""

from bpy.props import FloatProperty
from bpy.types import Context, Operator

from ..report import Report
from ..ui.button import Button
from ..ui.chosen import chosen_objects
from .lay_down import cables_of, lay_down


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
    """Let the selected curves, mesh edges or a device's cables fall and come to rest"""

    bl_idname = "curve.supple_lay"
    bl_label = "Lay Down"

    # It is not remembered, or each click would make the cable longer again.
    slack: FloatProperty(
        name="Slack",
        description="How much longer the cable gets, as a share. It is not used with a Length",
        subtype="FACTOR",
        min=0,
        soft_max=1,
        max=100,
        options={"SKIP_SAVE"},
    )
    length: FloatProperty(
        name="Length",
        description="The length that each cable gets, if its way allows it. At 0, it keeps its own",
        subtype="DISTANCE",
        min=0,
        step=1,
        options={"SKIP_SAVE"},
    )
    stiffness: stiffness_property()

    @staticmethod
    def refusal(context: Context) -> str:
        if context.mode not in ("OBJECT", "EDIT_CURVE", "EDIT_MESH"):
            return "Works in Object Mode, and in Edit Mode of a curve or mesh"
        objects = chosen_objects(context)
        fits = any(obj.type in ("CURVE", "MESH") for obj in objects) or cables_of(objects)
        return "" if fits else "Select a curve, a mesh with loose edges, or a device with cables"

    def run(self, context: Context) -> Report:
        objects = chosen_objects(context)
        curves = [obj for obj in objects if obj.type == "CURVE"]
        if context.mode == "OBJECT":
            devices = [obj for obj in objects if obj.type != "CURVE"]
            if cables := cables_of(devices):
                objects = curves = list({*curves, *cables})
        # Meshes only count by themselves, as for Subdivide.
        types = {"CURVE"} if curves else {"MESH"}
        slack = 0.0 if self.length else self.slack
        length = self.length or None
        report = lay_down(sorted(objects, key=str), types, slack, self.stiffness, length)
        if self.length and self.slack:
            report.warnings.append("Slack is not used, since Length is set")
        return report

    def draw(self, _context: Context) -> None:
        layout = self.layout
        layout.use_property_split = True
        layout.prop(self, "length")
        row = layout.row()
        row.active = not self.length
        row.prop(self, "slack")
        layout.prop(self, "stiffness")


classes = (CURVE_OT_supple_lay,)
