"""The sidebar's panel of a live pair."""

from bpy.types import Context, Object, Panel

from ...blend import scene
from ...ui import cache
from ...ui.option_rows import Rows
from ...ui.sidebar import Sidebar, draw_counts, draw_message
from . import pair, paths, rig
from .cautions import cautions
from .operators import live_curve
from .state import State, state_of


class VIEW3D_PT_supple_live(Sidebar, Panel):
    bl_label = "Live Curve"
    hides_button = True

    @classmethod
    def poll(cls, context: Context) -> bool:
        return live_curve(context) is not None

    def draw(self, context: Context) -> None:
        layout = self.layout
        curve = live_curve(context)
        link = curve.data.supple_live
        source = pair.source_of(curve)
        state = state_of(curve.data)
        for text in cautions(curve) if state is State.FOLLOWS else [state.message(curve.data)]:
            draw_message(layout, context, text)
        if state in (State.OWN_SPLINES, State.OWN_POINTS):
            layout.operator("curve.supple_rebuild", text="Discard Changes", icon="FILE_REFRESH")
        if state is State.FOLLOWS and (user := _path_user(source)):
            draw_message(layout, context, f"'{user}' follows the source")
            layout.operator("curve.supple_hand_over", icon="CON_FOLLOWPATH")

        is_smooth = curve == context.active_object
        if source:
            text = f"Follows {source.name}" if is_smooth else f"Source of {curve.name}"
            layout.label(text=text, icon="LINKED")
        rows = Rows(link, scene.is_editable(curve.data))
        rows.draw_main(layout, "follow_rig", with_tube=False)
        if rig.is_followed(link):
            row = layout.row()
            row.alert = not context.scene.render.use_lock_interface
            row.prop(context.scene.render, "use_lock_interface", text="Lock Interface in Renders")
        draw_counts(layout, _points(source) if source else 0, f"{_points(curve):,}")

        text = "Select Source" if is_smooth else "Select Smooth Curve"
        column = layout.column(align=True)
        column.operator("curve.supple_jump", text=text, icon="RESTRICT_SELECT_OFF")
        row = column.row(align=True)
        row.operator("curve.supple_apply", text="Apply", icon="CHECKMARK")
        row.operator("curve.supple_remove", text="Remove", icon="X")
        rows.draw_subpanels(layout)


def _path_user(source: Object) -> str:
    """The name of something that uses it as a path. Finding one takes a pass over the file."""

    def find() -> str:
        return next((holder.id_data.name for holder, _ in paths.users_of(source)), "")

    return cache.remembered("path user", source.session_uid, find)


def _points(obj: Object) -> int:
    return sum(spline.point_count_u for spline in getattr(obj.data, "splines", ()))


classes = (VIEW3D_PT_supple_live,)
