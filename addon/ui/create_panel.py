"""The panel for the features that make something new. They append their buttons, as to a menu."""

from bpy.types import Context, Panel

from .sidebar import Sidebar


class VIEW3D_PT_supple_create(Sidebar, Panel):
    bl_label = "Cables and Cameras"
    bl_options = {"DEFAULT_CLOSED"}
    # It is the first, so that its buttons stay in place as other panels come and go.
    bl_order = 0

    def draw(self, _context: Context) -> None:
        """It has nothing of its own."""


classes = (VIEW3D_PT_supple_create,)
