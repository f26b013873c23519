"""Mouse and keyboard for a Blender window. Each action is a generator that yields to Blender."""

import os
import shutil
import sys
import time
import traceback

import bpy
from bpy_extras.view3d_utils import location_3d_to_region_2d

from scripts.blender import addon_module
from tests import printed_errors

_found = {}


def play(session):
    """Run a generator one step per redraw, then quit Blender."""

    def checked_steps():
        with printed_errors.recorded() as tracebacks:
            for _ in session:
                yield
                if tracebacks:  # Raising it there shows which step of the session caused it.
                    session.throw(AssertionError("Blender printed an exception"))

    def step():
        try:
            next(steps)
            return 0.0
        except StopIteration:
            print("Session complete")
        except Exception:
            traceback.print_exc()
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(0)  # Quitting would ask about unsaved changes.

    steps = checked_steps()
    bpy.app.timers.register(step, first_interval=1, persistent=True)


def window():
    return bpy.context.window_manager.windows[0]


def viewport():
    return next(area for area in window().screen.areas if area.type == "VIEW_3D")


def region(kind):
    return next(each for each in viewport().regions if each.type == kind)


def inside(kind="WINDOW"):
    return bpy.context.temp_override(window=window(), area=viewport(), region=region(kind))


def wait(redraws=4):
    yield from range(redraws)


def pause(seconds):
    """For what Blender animates."""
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        yield


def move(x, y):
    window().event_simulate("MOUSEMOVE", "NOTHING", x=int(x), y=int(y))
    yield from wait(2)


def press(key, at, values=("PRESS", "RELEASE"), **extra):
    for value in values:
        window().event_simulate(key, value, x=int(at[0]), y=int(at[1]), **extra)
        extra.pop("unicode", None)
        yield from wait(2)


def type_text(text, at):
    for letter in text:
        yield from press("SPACE" if letter == " " else letter.upper(), at, unicode=letter)


def click(at):
    yield from move(*at)
    yield from press("LEFTMOUSE", at)
    yield from wait()


def find(kind, name, across=0.6):
    """Sweep the pointer down a region until it is over the property or operator of this name."""
    area = region(kind)
    x = area.x + area.width * across
    # It is most likely where it was.
    for y in (*_found.get((kind, name), ()), *range(area.y + area.height - 30, area.y, -15)):
        yield from move(x, y)
        if _hovered(kind) == name:
            _found[kind, name] = [y]
            return x, y
    raise LookupError(f"{name} is not in the {kind} region")


def _hovered(kind):
    with inside(kind):
        if bpy.ops.ui.copy_python_command_button.poll():
            bpy.ops.ui.copy_python_command_button()
            path = bpy.context.window_manager.clipboard.partition("(")[0]
        else:
            path = bpy.context.property[1] if bpy.context.property else ""
    return path.rpartition(".")[2]


def find_middle(kind, name):
    """Like `find`, but half a row below the upper edge, from where other rows can be counted."""
    x, y = yield from find(kind, name)
    while _hovered(kind) == name:
        y += 2
        yield from move(x, y)
    return x, y - 11


def enter_digit(at, digit):
    yield from click(at)
    names = ["ZERO", "ONE", "TWO", "THREE", "FOUR", "FIVE", "SIX", "SEVEN", "EIGHT", "NINE"]
    yield from press(names[digit], at, unicode=str(digit))
    yield from press("RET", at)
    yield from wait()


def screenshot(folder, name):
    """Copy the virtual screen's memory. Blender's own screenshots are black there."""
    yield from wait()
    if (folder / "Xvfb_screen0").exists():
        shutil.copy(folder / "Xvfb_screen0", folder / f"{name}.xwd")


def centre():
    view = region("WINDOW")
    return view.x + view.width * 0.45, view.y + view.height * 0.85


def key(name, **modifiers):
    yield from move(*centre())
    yield from press(name, centre(), **modifiers)
    yield from wait()


def push(operator, across=0.6):
    yield from pause(0.4)  # Panels slide into place when the selection has changed.
    yield from click((yield from find("UI", operator, across)))


def toggle_cables_and_cameras():
    """That panel is the first in the sidebar."""
    yield from pause(0.4)
    sidebar = region("UI")
    yield from click((sidebar.x + 80, sidebar.y + sidebar.height - 16))
    yield from pause(0.4)


def click_preset(name):
    """Open the list, which is the row above the rule, and click an entry."""
    groups = addon_module("subdivide.presets").GROUPS
    names = [each for heading, presets in groups.items() for each in (heading, *presets) if each]
    x, y = yield from find_middle("UI", "rule")
    yield from click((x, y + 22))
    yield from click((x, y - 16 - 21 * names.index(name)))
    yield from move(*centre())


def open_subpanels(below):
    x, y = yield from find_middle("UI", below)
    for row in (3, 2, 1):
        yield from click((x + 30, y - 5 - 25 * row))
    yield from pause(0.4)


def open_redo_panel():
    panel = region("HUD")
    if panel.height < 60:
        yield from click((panel.x + 60, panel.y + panel.height / 2))
        yield from pause(0.4)


def redo_with(name, digit, across=0.6):
    yield from open_redo_panel()
    yield from enter_digit((yield from find("HUD", name, across)), digit)


def on_screen(point):
    view = region("WINDOW")
    spot = location_3d_to_region_2d(view, view.data, list(point))
    return view.x + spot.x, view.y + spot.y


def start(location, distance, rotation=(1, 0, 0, 0)):
    """An empty scene, seen without perspective, and our tab in the sidebar."""
    preferences = bpy.context.preferences
    preferences.view.smooth_view, preferences.inputs.mouse_double_click_time = 0, 1
    if not os.environ.get("SUPPLE_SCREENSHOTS"):  # Drawing takes most of the time.
        preferences.system.viewport_aa = "OFF"
        preferences.system.use_overlay_smooth_wire = False
        viewport().spaces.active.overlay.show_floor = False
        viewport().spaces.active.overlay.show_ortho_grid = False
    yield from key("ESC")  # The splash screen.
    bpy.data.batch_remove([*bpy.data.objects])
    space = viewport().spaces.active
    space.show_region_ui = True
    view = space.region_3d
    view.view_perspective, view.view_rotation = "ORTHO", rotation
    view.view_location, view.view_distance = location, distance
    yield from wait()
    region("UI").active_panel_category = "Supple"


def undo_push():
    with inside():
        bpy.ops.ed.undo_push(message="Set up")
