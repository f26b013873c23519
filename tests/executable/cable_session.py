"""A new user wires a desk, hangs a cable between two boxes, edits it, and looks at its comb."""

import sys
from pathlib import Path

import bpy
import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

from core import subdivide  # noqa: E402
from scripts import shapes  # noqa: E402
from scripts.blender import add_box, add_curve, handles_of, lines_of, select  # noqa: E402
from scripts.showcase import desk  # noqa: E402
from tests.addon.outputs.handles.knots import assert_ruled, directions, knot, types  # noqa: E402
from tests.addon.scenes import evaluated_points, snapshot  # noqa: E402
from tests.executable import robot  # noqa: E402
from tests.executable.robot import key  # noqa: E402

FOLDER = Path(sys.argv[-1])


def cable():
    return bpy.data.objects["Cable"]


def handles():
    return handles_of(cable().data.splines[0])


def grab(point, check, start="G", by=(0, 25), end="LEFTMOUSE"):
    """Click a point of the cable, and drag it in three steps."""
    x, y = robot.on_screen(cable().matrix_world @ point)
    yield from robot.click((x, y))
    yield from robot.press(start, (x, y))
    # The last step comes twice, as when a drag snaps.
    for step in (1, 2, 3, 3):
        yield from robot.move(x + step * by[0], y + step * by[1])
        check()
    yield from robot.press(end, (x + 3 * by[0], y + 3 * by[1]))
    yield from robot.wait()


def choose_supple_cable():
    robot.undo_push()
    yield from key("A", shift=True)
    yield from robot.type_text("supple c", robot.centre())
    yield from robot.press("RET", robot.centre())
    yield from robot.wait()


def plug_it_in():
    yield from robot.start((0.3, 0.1, 0), 2.6, (0.853, 0.492, 0.087, 0.15))
    with robot.inside():
        add_box("Desk", (0, 0, -0.05), (3, 2, 0.1))
        left, right = add_box("Left", (-0.7, 0, 0.15), 0.3), add_box("Right", (0.7, 0, 0.1), 0.2)
    select(left, right)
    yield from choose_supple_cable()
    assert cable().data.bevel_depth
    yield from robot.open_redo_panel()
    yield from robot.click((yield from robot.find("HUD", "kind", across=0.75)))
    yield from robot.wait()
    yield from robot.find("UI", "supple_thickness")
    yield from robot.screenshot(FOLDER, "hanging")
    right = bpy.data.objects["Right"]  # Redo has replaced the objects.

    def assert_plugged_in():
        tube = evaluated_points(cable()) + cable().location
        assert_allclose(tube[-12:].mean(axis=0) + (0.1, 0, 0), right.location, atol=1e-3)
        assert abs(tube[:, 2].min()) < 0.002

    select(right)
    x, y = robot.centre()
    for name in ("G", "X"):
        yield from robot.press(name, (x, y))
    for step in (1, 2, 3):
        yield from robot.move(x - 30 * step, y)
        assert_plugged_in()
    yield from robot.press("RET", (x, y))
    assert right.location.x < 0.6
    select(cable())
    yield from robot.push("supple_cable_make_editable")
    assert cable().data.supple_handles.version
    bpy.data.batch_remove([*bpy.data.objects])


def click_on(*places):
    for place in places:
        yield from robot.click(robot.on_screen(place))


def give_up_clicking():
    before = snapshot()
    view = robot.viewport().spaces.active.region_3d
    rotation = view.view_rotation.copy()
    yield from robot.push("supple_cable_add")
    yield from click_on(*desk.CLICKS[0][:2])
    yield from robot.move(*robot.on_screen(desk.CLICKS[0][2]))
    yield from robot.screenshot(FOLDER, "clicking")
    x, y = robot.centre()
    yield from robot.move(x, y)
    yield from robot.press("MIDDLEMOUSE", (x, y), values=["PRESS"])
    for step in (30, 60):
        yield from robot.move(x + step, y)
    yield from robot.press("MIDDLEMOUSE", (x + 60, y), values=["RELEASE"])
    assert view.view_rotation != rotation
    assert robot.window().modal_operators
    yield from key("ESC")
    assert not robot.window().modal_operators
    assert snapshot() == before
    view.view_rotation, view.view_perspective = rotation, "ORTHO"


def wire_a_desk():
    yield from robot.start((-0.25, 0.2, 0.55), 3.1, (0.15, 0.1, 0.55, 0.815))
    with robot.inside():
        desk.furnish()
    robot.undo_push()
    yield from robot.toggle_cables_and_cameras()
    yield from give_up_clicking()
    bpy.context.window_manager.supple_curves.cable_thickness = desk.THICKNESS
    button = yield from robot.find("UI", "supple_cable_add")
    for number, places in enumerate(desk.CLICKS):
        yield from robot.push("supple_cable_add")
        yield from click_on((0.9, -0.2, 0))
        yield from key("BACK_SPACE")
        yield from click_on(*places)
        yield from key("RET") if number % 2 else click_on(places[-1])
        assert (yield from robot.find("UI", "supple_cable_add")) == button
        cable = bpy.context.object
        hooked = [hook.object.name for hook in cable.modifiers]
        assert (len(hooked), "Clip" in hooked) == (len(places), len(places) == 3)
        ends = lines_of(cable)[0][[0, -1]] + cable.location
        assert_allclose(ends, [places[0], places[-1]], atol=0.01)
        assert len(bpy.data.curves) == number + 1
    yield from robot.open_redo_panel()
    yield from robot.move(*robot.centre())
    yield from robot.screenshot(FOLDER, "cable")
    yield from robot.redo_with("stiffness", 0)
    assert len(bpy.data.curves) == len(desk.CLICKS)
    assert bpy.context.window_manager.operators[-1].stiffness == 0

    name = bpy.context.object.name
    bpy.data.objects["Keyboard"].location.x += 0.3
    robot.undo_push()
    before = lines_of(bpy.data.objects[name])[0]
    yield from robot.push("supple_lay")
    assert np.ptp(lines_of(bpy.data.objects[name])[0][:, 0]) > np.ptp(before[:, 0]) + 0.2
    yield from key("Z", ctrl=True)
    assert_array_equal(lines_of(bpy.data.objects[name])[0], before)
    bpy.data.batch_remove([*bpy.data.objects])
    bpy.context.window_manager.supple_curves.cable_thickness = 0
    yield from robot.toggle_cables_and_cameras()


def hang_it():
    yield from robot.start((0.6, 0, 0.4), 7.5, (0.5**0.5, 0.5**0.5, 0, 0))
    with robot.inside():
        select(add_box("A", (-2.5, 0, 1), 0.5), add_box("B", (2, 0, 1.5), 0.5))
        bpy.ops.curve.supple_cable_add(points=4)
    robot.undo_push()
    assert_allclose(lines_of(cable())[0][[0, -1]] + cable().location, [(-2.5, 0, 1), (2, 0, 1.5)])
    assert len(lines_of(cable())[0]) == 4
    assert_ruled(cable())


def edit_it():
    bpy.context.window_manager.supple_comb.show = True
    yield from key("TAB")
    before = handles()
    yield from grab(knot(cable(), 1).co, lambda: assert_ruled(cable()), end="ESC")
    assert_allclose(handles(), before, atol=1e-6)
    yield from grab(knot(cable(), 1).co, lambda: assert_ruled(cable()), by=(0, -25))
    assert abs(handles() - before).max() > 0.3
    yield from grab(knot(cable(), 3).co, lambda: assert_ruled(cable()), "E", by=(10, -35))
    assert len(lines_of(cable())[0]) == 5
    yield from key("Z", ctrl=True)
    assert len(lines_of(cable())[0]) == 4
    assert_ruled(cable())


def steer_it():
    def is_smooth():
        assert_allclose(*directions(cable(), 0), atol=1e-3)
        assert "FREE" in types(cable(), 0)

    before = handles()
    for end in ("ESC", "LEFTMOUSE"):
        assert_allclose(handles(), before, atol=1e-5)
        assert types(cable(), 0) == ("ALIGNED", "ALIGNED")
        yield from robot.click(robot.on_screen(cable().matrix_world @ knot(cable(), 0).co))
        yield from grab(knot(cable(), 0).handle_right, is_smooth, by=(12, 22), end=end)
    heading = directions(cable(), 0)
    assert abs(handles()[:, 1] - before[:, 1]).max() > 0.02
    yield from grab(knot(cable(), 1).co, is_smooth, by=(10, 0))
    assert_allclose(directions(cable(), 0), heading, atol=1e-5)
    yield from robot.screenshot(FOLDER, "handles")

    yield from key("A")
    yield from key("V")
    yield from robot.screenshot(FOLDER, "handle-menu")
    yield from robot.press("S", robot.centre(), unicode="s")
    yield from robot.wait()
    assert_ruled(cable())
    yield from key("Z", ctrl=True)
    assert_allclose(directions(cable(), 0), heading, atol=1e-5)
    yield from key("Z", ctrl=True, shift=True)
    assert_ruled(cable())


def drag_through_a_corner():
    def check():
        assert_ruled(cable(), corner_angle=cable().data.supple_handles.corner_angle)

    cable().data.supple_handles.use_corners = True
    yield from key("A", alt=True)
    for by, kinds in (((0, 60), {"ALIGNED", "FREE"}), ((0, -60), {"ALIGNED"})):
        yield from grab(knot(cable(), 2).co, check, by=by)
        assert set(types(cable(), 2)) == kinds
    cable().data.supple_handles.use_corners = False


def duplicate_it():
    yield from key("TAB")
    before = handles()
    yield from key("D", shift=True)
    yield from robot.move(robot.centre()[0], robot.centre()[1] - 80)
    yield from robot.press("RET", robot.centre())
    copy = bpy.context.object
    knot(copy, 1).co.z -= 0.5
    assert copy.location.z < cable().location.z - 0.3
    assert_ruled(copy)
    assert_array_equal(handles(), before)
    yield from robot.push("supple_handles_end")
    assert not copy.data.is_property_set("supple_handles")


def comb_on_many_points():
    yield from robot.screenshot(FOLDER, "comb")
    loop = np.insert(
        subdivide(shapes.WHALE / 2 - (2, 0.7), 12, cyclic=True, rule="fair"), 1, 0, axis=1
    )
    select(add_curve(loop, cyclic=True))
    yield from robot.screenshot(FOLDER, "comb-dense")


def session():
    for part in (
        wire_a_desk,
        plug_it_in,
        hang_it,
        edit_it,
        steer_it,
        drag_through_a_corner,
        duplicate_it,
        comb_on_many_points,
    ):
        yield from part()


robot.play(session())
