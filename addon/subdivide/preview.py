"""Draw the curve that the button would make, for as long as its panel is showing."""

import time
from typing import Any, cast

import bpy
from bpy.props import BoolProperty
from bpy.types import Context, Object, SpaceView3D, UILayout, WindowManager

from ...core.internal import Refusal
from ..options import ObjectOptions
from ..outputs.output import Output
from ..ui import cache, overlay
from ..ui.chosen import chosen_objects, chosen_types
from ..ui.sidebar import Sidebar, has_button
from .operator import CURVE_OT_supple_subdivide
from .outlook import Outlook, estimate_for, outlook_for
from .settings import tool_settings

_COLOUR = (0.2, 1.0, 0.55, 0.9)
_WIDTH = 2.0
# Work that takes more seconds than this would make a drag stutter.
_SLOW = 0.04
# Such work waits until nothing has changed for so many seconds.
_REST = 0.3

_draw_handles: list[object] = []
_was_slow = False


def is_on(context: Context) -> bool:
    return bool(context.window_manager.supple_preview)


def draw_toggle(layout: UILayout, context: Context) -> None:
    row = layout.row(align=True)
    row.scale_x = 1.3
    icon: Any = "HIDE_OFF" if is_on(context) else "HIDE_ON"
    row.prop(context.window_manager, "supple_preview", text="", icon=icon)


def current_outlook(context: Context) -> Outlook | Refusal:
    """For the sidebar's settings and the selection, or else why the button would refuse them."""
    settings, types = tool_settings(context), chosen_types(context)
    objects = [obj for obj in chosen_objects(context) if obj.type in types]
    key = settings.state(), context.mode, *(obj.session_uid for obj in objects)

    def work_out() -> Outlook | Refusal:
        try:
            options, output = settings.to_options(), settings.to_output()
            output.check(options)
            return _outlook_unless_slow(objects, options, output)
        except Refusal as error:
            return error

    return cache.remembered("outlook", key, work_out)


def is_waiting() -> bool:
    """Whether the preview has stepped back until the user stops dragging."""
    return bpy.app.timers.is_registered(_resume)


def _outlook_unless_slow(
    objects: list[Object], options: ObjectOptions, output: type[Output]
) -> Outlook:
    global _was_slow
    if _was_slow:
        _stop_waiting()
        bpy.app.timers.register(_resume, first_interval=_REST, persistent=True)
        return estimate_for(objects, options, output)
    start = time.perf_counter()
    outlook = outlook_for(objects, options, output)
    seconds = time.perf_counter() - start
    # Without a window there is no dragging, and no timer would run.
    if len(outlook.lines) and not bpy.app.background:
        _was_slow = seconds > _SLOW
    return outlook


def _resume() -> None:
    global _was_slow
    _was_slow = False
    cache.forget()
    overlay.redraw()


def _stop_waiting() -> None:
    if is_waiting():
        bpy.app.timers.unregister(_resume)


def is_showing(context: Context) -> bool:
    """Whether this viewport draws the preview."""
    space = cast(SpaceView3D, context.space_data)
    if not (is_on(context) and space.overlay.show_overlays):
        return False
    sidebar = next(region for region in context.area.regions if region.type == "UI")
    if not (space.show_region_ui and sidebar.active_panel_category == Sidebar.bl_category):
        return False
    return has_button(context) and not CURVE_OT_supple_subdivide.refusal(context)


def _draw() -> None:
    if is_showing(bpy.context) and isinstance(outlook := current_outlook(bpy.context), Outlook):
        overlay.draw_lines(outlook.lines, _COLOUR, _WIDTH)


def register() -> None:
    WindowManager.supple_preview = BoolProperty(
        name="Preview",
        description="While this tab is showing, draw the curve that the button would make",
        default=True,
        update=overlay.redraw,
    )
    _draw_handles.append(SpaceView3D.draw_handler_add(_draw, (), "WINDOW", "POST_VIEW"))


def unregister() -> None:
    _stop_waiting()
    SpaceView3D.draw_handler_remove(_draw_handles.pop(), "WINDOW")
    del WindowManager.supple_preview
