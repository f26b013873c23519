"""Blender's own tools and keys, on a curve with Supple handles and on live pairs."""

import sys
from pathlib import Path

import bpy
import numpy as np
from numpy.testing import assert_allclose

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

from scripts.blender import PACKAGE, add_curve, add_hair, add_object, handles_of, lines_of, select  # noqa: E402  # noqa: E402
from tests.addon.outputs.handles.knots import assert_ruled, knot, types  # noqa: E402
from tests.addon.scenes import LINE, add_empty, assert_follows, run  # noqa: E402
from tests.executable import robot  # noqa: E402
from tests.executable.robot import centre, key  # noqa: E402

FOLDER = Path(sys.argv[-1])


def get(name="Curve"):
    return bpy.data.objects[name]


def edit_a_curve_with_handles(tool="select_box"):
    with robot.inside():
        if bpy.context.mode != "OBJECT":
            bpy.ops.object.mode_set(mode="OBJECT")
        bpy.data.batch_remove([*bpy.data.objects])
        run(add_curve(LINE), output="HANDLES", rule="FAIR")
    robot.undo_push()
    yield from key("TAB")
    with robot.inside():
        bpy.ops.wm.tool_set_by_id(name=f"builtin.{tool}")
    yield from key("A", alt=True)


def drag(*points):
    spots = [robot.on_screen((*point, 0)) for point in points]
    yield from robot.move(*spots[0])
    yield from robot.press("LEFTMOUSE", spots[0], ["PRESS"])
    for spot in spots[1:]:
        yield from robot.move(*spot)
    yield from robot.press("LEFTMOUSE", spots[-1], ["RELEASE"])
    yield from robot.wait()


def draw_two_strokes():
    def stroke(height):
        return drag(*((1 + t, height + 0.7 * np.sin(2 * t)) for t in np.linspace(0, 3, 16)))

    yield from edit_a_curve_with_handles("draw")
    get().data.supple_handles.version = 0
    yield from stroke(-2)
    before = handles_of(get().data.splines[1])

    yield from edit_a_curve_with_handles("draw")
    for height in (-2, -3.5):
        yield from stroke(height)
        assert_allclose(handles_of(get().data.splines[1]), before, atol=1e-5)
    yield from robot.screenshot(FOLDER, "drawn")
    yield from key("Z", ctrl=True)
    assert len(get().data.splines) == 2
    assert_allclose(handles_of(get().data.splines[1]), before, atol=1e-5)


def click_with_the_pen():
    yield from edit_a_curve_with_handles("pen")
    yield from robot.click(robot.on_screen(LINE[-1]))
    for point in ((4, 2.2, 0), (2.5, 1.8, 0)):
        yield from robot.click(robot.on_screen(point))
        assert_ruled(get())
    assert len(lines_of(get())[0]) == 12
    yield from key("Z", ctrl=True)
    assert_ruled(get())
    # A drag pulls out a handle, which is then the user's.
    yield from drag((2.5, 1.8), (2.4, 2.0), (2.3, 2.3), (2.2, 2.6))
    assert "FREE" in types(get(), -1)


def click_and_key_quickly():
    """A keyed knot is moved, and the next key comes before Blender has updated the scene."""
    for next_key in ("RIGHT_ARROW", "I", "TAB"):
        yield from edit_a_curve_with_handles()
        knot(get(), 4).keyframe_insert("co")
        x, y = map(int, robot.on_screen(knot(get(), 4).co))
        yield from robot.click((x, y))
        yield from robot.press("G", (x, y))
        robot.window().event_simulate("MOUSEMOVE", "NOTHING", x=x, y=y + 40)
        for name in ("LEFTMOUSE", next_key):
            for value in ("PRESS", "RELEASE"):
                robot.window().event_simulate(name, value, x=x, y=y + 40)
        yield from robot.wait()
        assert types(get(), 4) == ("ALIGNED", "ALIGNED"), next_key
        assert_ruled(get())


def two_pipes():
    with robot.inside():
        if bpy.context.mode != "OBJECT":
            bpy.ops.object.mode_set(mode="OBJECT")
        bpy.data.batch_remove([*bpy.data.objects])
        for name, height in (("A", 0), ("B", -2.5)):
            pipe = add_curve(LINE, name=name)
            pipe.location.y, pipe.data.bevel_depth = height, 0.25
            pipe.data.materials.append(bpy.data.materials.new(name))
            run(pipe, output="LIVE")
        select()
    robot.undo_push()
    yield from robot.wait()


def click_tube(name, **modifiers):
    spot = robot.on_screen(lines_of(get(name))[0][58] + get(name).location + (0.12, 0.12, 0))
    yield from robot.move(*spot)
    yield from robot.press("LEFTMOUSE", spot, **modifiers)
    yield from robot.wait()
    assert bpy.context.active_object == get(name)


def parent_a_camera():
    for letter in ("o", "f"):  # Object, and Follow Path.
        yield from two_pipes()
        get("A").parent = add_empty("Rack")
        select(add_object("Camera", bpy.data.cameras.new("Camera")))
        robot.undo_push()
        yield from click_tube("A Smooth", shift=True)
        yield from key("P", ctrl=True)
        yield from robot.press(letter.upper(), centre(), unicode=letter)
        for step in (robot.wait(), key("Z", ctrl=True), key("Z", ctrl=True, shift=True)):
            yield from step
            assert get("A").parent == get("Rack")
        assert get("Camera").parent == get("A Smooth")


def join_them():
    yield from two_pipes()
    yield from click_tube("B Smooth")
    yield from click_tube("A Smooth", shift=True)
    yield from key("J", ctrl=True)
    assert sorted(bpy.data.objects.keys()) == ["A", "A Smooth"]
    assert len(lines_of(get("A Smooth"))) == 2
    assert_follows(get("A Smooth"), get("A"))
    curve = get("A Smooth").data
    assert [curve.materials[each.material_index].name[0] for each in curve.splines] == ["A", "B"]
    yield from robot.screenshot(FOLDER, "joined")
    yield from key("Z", ctrl=True)
    assert sorted(bpy.data.objects.keys()) == ["A", "A Smooth", "B", "B Smooth"]


def type_a_location():
    yield from two_pipes()
    yield from click_tube("A Smooth")
    robot.region("UI").active_panel_category = "Item"
    robot.region("UI").tag_redraw()
    yield from robot.wait()
    yield from robot.enter_digit((yield from robot.find("UI", "location", 0.4)), 2)
    steps = robot.wait(), key("Z", ctrl=True), key("Z", ctrl=True, shift=True)
    for step, x in zip(steps, (2, 0, 2), strict=True):
        yield from step
        assert get("A Smooth").matrix_world.translation.length == get("A").location.length == x


def without_our_keys():
    yield from two_pipes()
    preferences = bpy.context.preferences.addons[PACKAGE].preferences
    preferences.use_keys, preferences.tab = False, "Smooth"
    yield from click_tube("A Smooth")
    robot.region("UI").active_panel_category = "Smooth"
    yield from robot.push("supple_jump")
    for mode in ("OBJECT", "EDIT_CURVE"):
        assert (bpy.context.object, bpy.context.mode) == (get("A"), mode)
        for name in ("A",) * (mode != "OBJECT") + ("G", "Z"):
            yield from key(name)
        yield from robot.press("ONE", centre(), unicode="1")
        yield from key("RET")
        yield from key("TAB")
    assert get("A Smooth").matrix_world.translation.z == 1
    assert lines_of(get("A Smooth"))[0][0, 2] == LINE[0, 2] + 1
    preferences.use_keys = True


def sculpt_hair():
    bpy.data.batch_remove([*bpy.data.objects])
    with robot.inside():
        select(add_hair([LINE]))
        bpy.ops.object.mode_set(mode="SCULPT_CURVES")
    robot.undo_push()
    yield from robot.push("supple_subdivide")
    assert (bpy.context.mode, len(lines_of(get("Hair"))[0])) == ("SCULPT_CURVES", 146)
    yield from key("Z", ctrl=True)
    assert len(lines_of(get("Hair"))[0]) == len(LINE)


def show_the_preferences():
    with robot.inside():
        viewport = robot.viewport()
        viewport.ui_type = "PREFERENCES"
        bpy.context.preferences.active_section = "ADDONS"
        bpy.context.window_manager.addon_search = "Supple"
        bpy.ops.preferences.addon_expand(module=PACKAGE)
    yield from robot.screenshot(FOLDER, "preferences")


def session():
    yield from robot.start((3.5, -0.5, 0), 11)
    parts = [draw_two_strokes, click_with_the_pen, click_and_key_quickly]
    for part in (*parts, parent_a_camera, join_them, type_a_location, without_our_keys):
        yield from part()
    yield from sculpt_hair()
    yield from show_the_preferences()


robot.play(session())
