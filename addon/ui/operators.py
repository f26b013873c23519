"""The buttons."""

from bpy.types import Context, Event, Object, Operator

from ..blend.bulk import copy_settings
from ..job.run import CURVE_TYPES, TYPES, subdivide_objects
from ..live import pair, paths
from ..nodes import modifier
from ..options import ObjectOptions
from ..properties import SWITCHES, TOOL_PROPERTIES, ToolProperties, as_stored, tool_settings
from ..report import Note, Outcome
from .button import Button
from .option_rows import Rows

EDIT_MODES = {"EDIT_CURVE", "EDIT_CURVES", "EDIT_MESH"}


def chosen_objects(context: Context) -> list[Object]:
    return list(context.objects_in_mode if context.mode in EDIT_MODES else context.selected_objects)


def any_curve_chosen(context: Context) -> bool:
    return any(obj.type in CURVE_TYPES for obj in chosen_objects(context))


def chosen_types(context: Context) -> set[str]:
    """Meshes only count by themselves, so that refining everything selected leaves them alone."""
    return CURVE_TYPES if any_curve_chosen(context) else TYPES


class CURVE_OT_supple_subdivide(Button, ToolProperties, Operator):
    """Refine the points of the selected curves into a smooth curve"""

    bl_idname = "curve.supple_subdivide"
    bl_label = "Supple Subdivide"

    @staticmethod
    def refusal(context: Context) -> str:
        if context.mode != "OBJECT" and context.mode not in EDIT_MODES:
            return "Works in Object Mode, and in Edit Mode of a curve or mesh"
        if not any(obj.type in modifier.TYPES for obj in chosen_objects(context)):
            return "Select a curve or hair object, or a mesh with loose edges"
        return ""

    def invoke(self, context: Context, _event: Event) -> Outcome:
        for name in TOOL_PROPERTIES:
            if not self.properties.is_property_set(name):
                setattr(self, name, getattr(tool_settings(context), name))
        return self.execute(context)

    def execute(self, context: Context) -> Outcome:
        by_hand = self.options.is_invoke or self.options.is_repeat
        if by_hand:
            self.suit_rule()
        if self.options.is_repeat:
            copy_settings(self, tool_settings(context), TOOL_PROPERTIES)
        try:
            self._turn_on_what_was_passed()
            options = self.to_options(strict=not by_hand)
            objects, types = chosen_objects(context), chosen_types(context)
            report = subdivide_objects(objects, options, self.to_output(), types=types)
        except ValueError as error:
            return self.refuse(error)
        if by_hand and self.to_output() == "live":
            for smooth in report.results:
                report.notes[Note.PATH_USERS] += paths.hand_over(pair.source_of(smooth), smooth)
        text = ". ".join([report.summary(), *report.remarks()])
        self.report({"WARNING" if report.warns else "INFO"}, text)
        return {"FINISHED"}

    def _turn_on_what_was_passed(self) -> None:
        """A script that passes an angle, as it would to the functions, wants corners."""
        is_set = self.properties.is_property_set
        passed = {n: each for n, each in SWITCHES.items() if is_set(n) and not is_set(each.name)}
        ObjectOptions(**{name: getattr(self, name) for name in passed})  # They may conflict.
        for switch in passed.values():
            setattr(self, switch.name, as_stored(switch.on))

    def draw(self, context: Context) -> None:
        rows = Rows(self, context)
        if self.to_output() in ("live", "handles"):
            # Redoing would take back whatever was changed there meanwhile.
            rows.draw_output(self.layout)
            self.layout.label(text="Its options are in the sidebar's Supple tab", icon="INFO")
            return
        rows.draw_main(self.layout, "output")
        rows.draw_subpanels(self.layout)


classes = (CURVE_OT_supple_subdivide,)
