"""The panel for the features that make something new. They append their buttons, as to a menu."""

from bpy.types import Context, Panel

from .sidebar import Sidebar


class VIEW3D_PT_supple_create(Sidebar, Panel):
    bl_label = "Cables and Cameras"
    bl_order = 4

    def draw(self, _context: Context) -> None:
        """It has nothing of its own."""


classes = (VIEW3D_PT_supple_create,)
