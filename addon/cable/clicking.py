"""Let the user click on the surfaces that a cable joins and passes."""

from itertools import pairwise
from typing import Any, Literal

import bpy
import numpy as np
from bpy.props import FloatVectorProperty
from bpy.types import Area, Context, Event, PropertyGroup, Region, SpaceView3D
from bpy_extras import view3d_utils
from mathutils import Vector

from ..blend.solids import Hit, Solidity
from ..ui.overlay import draw_lines, redraw

State = Literal["RUNNING_MODAL", "PASS_THROUGH", "FINISHED", "CANCELLED"]

_COLOUR = (1.0, 0.6, 0.1, 1.0)
_FAINT = (1.0, 0.6, 0.1, 0.5)
# The mark of a click is this share of its distance from the eye long.
_MARK = 0.02
# A click within so many pixels of the last one ends the cable.
_SAME_PLACE = 6
_CONFIRM = {"RET", "NUMPAD_ENTER", "SPACE"}
_CANCEL = {"ESC", "RIGHTMOUSE"}
# The events that turn, pan or zoom the view start with these words.
_NAVIGATION = ("MIDDLEMOUSE", "WHEEL", "TRACKPAD", "MOUSEROTATE", "NDOF", "NUMPAD", "HOME")


class CableClick(PropertyGroup):
    """A clicked place, as the redo panel and the Info editor keep it. Its name is its object's."""

    location: FloatVectorProperty(name="Location")
    normal: FloatVectorProperty(name="Normal")


class Clicking:
    """It shows the way so far and the keys, until `close` is called. It changes nothing."""

    def __init__(self, context: Context) -> None:
        self.hits: list[Hit] = []
        self._hovered: Hit | None = None
        self._solidity = Solidity()
        self._handler = SpaceView3D.draw_handler_add(self._draw, (), "WINDOW", "POST_VIEW")
        context.window.cursor_modal_set("CROSSHAIR")
        self._show_keys(context)

    def close(self, context: Context) -> None:
        SpaceView3D.draw_handler_remove(self._handler, "WINDOW")
        context.window.cursor_modal_restore()
        context.workspace.status_text_set(None)
        redraw()

    def handle(self, context: Context, event: Event) -> State:
        is_press = event.value == "PRESS"
        if event.type in _CONFIRM:
            return "FINISHED" if is_press and len(self.hits) > 1 else "RUNNING_MODAL"
        # Some keymaps navigate with Alt and any button.
        if event.type.startswith(_NAVIGATION) or (event.alt and "MOUSE" in event.type):
            return "PASS_THROUGH"
        if event.type in _CANCEL and is_press:
            return "CANCELLED"
        view = _view_at(context, event)
        if event.type == "MOUSEMOVE":
            self._hovered = view and self._hit(*view)
        elif event.type == "LEFTMOUSE" and is_press and view:
            if self._is_on_last(*view):
                return "FINISHED" if len(self.hits) > 1 else "RUNNING_MODAL"
            if hit := self._hit(*view):
                self.hits.append(hit)
        elif is_press and (event.type == "BACK_SPACE" or (event.type == "Z" and event.ctrl)):
            del self.hits[-1:]
        self._show_keys(context)
        redraw()
        return "RUNNING_MODAL"

    def _hit(self, region: Region, pointer: Vector) -> Hit | None:
        view = region.data
        direction = view3d_utils.region_2d_to_vector_3d(region, view, pointer[:])
        start = view3d_utils.region_2d_to_origin_3d(region, view, pointer[:])
        return self._solidity.cast_ray(start, direction)

    def _is_on_last(self, region: Region, pointer: Vector) -> bool:
        if not self.hits:
            return False
        last = view3d_utils.location_3d_to_region_2d(region, region.data, self.hits[-1].location)
        pixels = _SAME_PLACE * bpy.context.preferences.system.ui_scale
        return last is not None and (last - pointer).length < pixels

    def _show_keys(self, context: Context) -> None:
        keys = [("MOUSE_LMB", "Clip or Other End" if self.hits else "First End")]
        if len(self.hits) > 1:
            keys.append(("EVENT_RETURN", "or Last Point Again: Confirm"))
        if self.hits:
            keys.append(("NONE", "Backspace: Take Back"))
        keys += [("MOUSE_MMB", "Turn View"), ("MOUSE_RMB", "or Esc: Cancel")]

        def draw(header: Any, _context: Context) -> None:
            for icon, text in keys:
                row = header.layout.row(align=True)
                row.label(icon=icon)
                row.label(text=text)

        context.workspace.status_text_set(draw)

    def _draw(self) -> None:
        size = _MARK * bpy.context.region_data.view_distance
        hovered = [self._hovered] if self._hovered else []
        for hits, colour in ((self.hits, _COLOUR), (self.hits[-1:] + hovered, _FAINT)):
            way = list(pairwise(hit.location for hit in hits))
            marks = [(hit.location, hit.location + size * hit.normal) for hit in hits]
            draw_lines(np.array(way), colour, 2)
            draw_lines(np.array(marks), colour, 5)


def _view_at(context: Context, event: Event) -> tuple[Region, Vector] | None:
    """The 3D view under the pointer, and the pointer's place in it. None over a sidebar."""
    areas: list[Area] = [area for area in context.screen.areas if area.type == "VIEW_3D"]
    under = [
        region
        for area in areas
        for region in area.regions
        if 0 <= event.mouse_x - region.x < region.width
        and 0 <= event.mouse_y - region.y < region.height
    ]
    if not under or any(region.type in ("UI", "HEADER") for region in under):
        return None
    for region in under:
        if region.type == "WINDOW":
            return region, Vector((event.mouse_x - region.x, event.mouse_y - region.y))
    return None
