"""A new user clicks the tube of a live curve, and treats it as one object."""

import sys
from pathlib import Path

import bpy
import numpy as np
from numpy.testing import assert_allclose

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

from scripts.blender import add_curve, lines_of, select  # noqa: E402
from tests.addon.scenes import LINE, add_empty, add_hook, assert_follows  # noqa: E402
from tests.executable import robot  # noqa: E402
from tests.executable.robot import centre, key  # noqa: E402

FOLDER, FILES = Path(sys.argv[-1]), Path(__file__).parents[1] / "addon" / "files"


def get(name="Cable Smooth"):
    return bpy.data.objects[name]


def click_tube(name="Cable Smooth"):
    """Beside the thin line in its middle."""
    obj = get(name)
    points = lines_of(obj)[0]
    spot = points[len(points) * 2 // 5] + obj.matrix_world.translation + (0.12, 0.12, 0)
    yield from robot.click(robot.on_screen(spot))
    assert bpy.context.active_object == obj


def make_it():
    yield from robot.start((3.5, -0.5, 0), 11)
    select(add_curve(LINE, name="Cable"))
    get("Cable").data.bevel_depth, get("Cable").data.use_path = 0.25, True
    add_hook(get("Cable"), [])
    add_empty("Rider").constraints.new("FOLLOW_PATH").target = get("Cable")
    bpy.context.window_manager.supple_curves.output = "LIVE"
    robot.undo_push()
    yield from robot.push("supple_subdivide")
    assert get("Rider").constraints[0].target == get()
    panel = robot.region("HUD")
    yield from robot.click((panel.x + 60, panel.y + panel.height / 2))
    yield from robot.screenshot(FOLDER, "live-made")
    # Only the sidebar offers the options, so the redo panel cannot take one back.
    try:
        yield from robot.find("HUD", "depth")
    except LookupError:
        return
    raise AssertionError("the redo panel offers the depth too")


def tab_twice_in_local_view():
    yield from key("A", alt=True)
    yield from click_tube()
    yield from key("NUMPAD_SLASH")
    yield from key("TAB")
    assert bpy.context.objects_in_mode == [get("Cable")]
    yield from key("TAB")
    assert bpy.context.active_object == get()
    yield from key("NUMPAD_SLASH")
    yield from robot.wait(10)


def move_by_gizmo():
    robot.viewport().spaces.active.show_gizmo_object_translate = True
    yield from robot.wait()
    x, y = robot.on_screen(get().matrix_world.translation)
    yield from robot.move(x, y + 58)
    yield from robot.move(x, y + 60)
    yield from robot.press("LEFTMOUSE", (x, y + 60), ["PRESS"])
    for step in (70, 90, 110):
        yield from robot.move(x, y + step)
    yield from robot.press("LEFTMOUSE", (x, y + 110), ["RELEASE"])
    yield from robot.wait()
    assert get().matrix_world.translation.y == get("Cable").location.y > 0.2
    robot.viewport().spaces.active.show_gizmo_object_translate = False


def duplicate_and_delete():
    yield from key("D", shift=True)
    yield from robot.move(centre()[0], centre()[1] - 200)
    yield from robot.press("RET", centre())
    copy, source = get("Cable Smooth.001"), get("Cable.001")
    assert copy.matrix_world.translation.y < get().matrix_world.translation.y - 1
    source.data.splines[0].points[9].co.y += 1
    yield from robot.wait()
    assert_follows(copy, source)
    assert_allclose(lines_of(get())[0][-1], LINE[-1])
    yield from click_tube("Cable Smooth.001")
    for gone in (True, False, True):
        yield from key("DEL") if gone else key("Z", ctrl=True)
        names = {"Cable Smooth.001", "Cable.001"} & set(bpy.context.scene.objects.keys())
        assert len(names) == 2 * (not gone)


def parent_to_a_box():
    with robot.inside():
        bpy.ops.mesh.primitive_cube_add(size=1, location=(2, -2.5, 0))
    yield from click_tube()
    spot = robot.on_screen((2, -2.5, 0))
    yield from robot.move(*spot)
    yield from robot.press("LEFTMOUSE", spot, shift=True)
    yield from key("P", ctrl=True)
    yield from robot.press("O", centre(), unicode="o")
    before = np.array(get().matrix_world.translation)
    get("Cube").location.x += 1
    yield from robot.wait()
    assert_allclose(get().matrix_world.translation, before + (1, 0, 0), atol=1e-5)


def an_older_file_behaves_alike(name):
    bpy.ops.wm.open_mainfile(filepath=str(FILES / name), load_ui=False)
    yield from robot.wait()
    with robot.inside():
        select(get())
        assert bpy.context.selected_objects == [get()]  # A script gets what it selects.
    yield from robot.wait()
    assert get("Cable").select_get()
    # As from the menu of modes, which takes all that is selected.
    with robot.inside():
        bpy.ops.object.mode_set(mode="EDIT")
    yield from robot.wait()
    assert (get("Cable").mode, get().mode) == ("EDIT", "OBJECT")


def session():
    for part in (make_it, tab_twice_in_local_view, move_by_gizmo, duplicate_and_delete):
        yield from part()
    yield from parent_to_a_box()
    for name in ("live-1.blend", "live-2.blend"):
        yield from an_older_file_behaves_alike(name)


robot.play(session())
