"""The sidebar's panel of Supple handles, and their menu entry."""

from bpy.types import Context, Menu, Panel

from ...ui.option_rows import Rows
from ...ui.sidebar import Sidebar, draw_message
from . import follow
from .operators import supple_curve
from .storage import settings_of


class VIEW3D_PT_supple_handles(Sidebar, Panel):
    bl_label = "Supple Handles"
    hides_button = True

    @classmethod
    def poll(cls, context: Context) -> bool:
        return supple_curve(context) is not None

    def draw(self, context: Context) -> None:
        layout = self.layout
        curve = supple_curve(context)
        if problem := follow.problem(curve):
            draw_message(layout, context, problem)
        Rows(settings_of(curve), not problem).draw_handles(layout)
        if context.mode == "EDIT_CURVE":
            layout.operator("curve.supple_handles_set", text="Reset Selected", icon="LOOP_BACK")
        layout.operator("curve.supple_handles_end", text="Make Plain Bézier", icon="CHECKMARK")


def _draw_entry(menu: Menu, _context: Context) -> None:
    menu.layout.operator("curve.supple_handles_set")


classes = (VIEW3D_PT_supple_handles,)
menu_entries = {"VIEW3D_MT_edit_curve_ctrlpoints": _draw_entry}
