"""Handles follow every edit, and the user can overrule them."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from scripts.blender import add_bezier, add_curve, handles_of, lines_of, select, update
from tests.addon.outputs.handles.knots import assert_ruled, directions, knot, pick, types
from tests.addon.scenes import LINE, LOOP, reopen, run

UNDOABLE = ("EXEC_DEFAULT", True)


@pytest.fixture
def cable():
    """In Edit Mode."""
    obj = run(add_curve(LINE), output="HANDLES", rule="FAIR")
    bpy.ops.ed.undo_push(message="Start")
    bpy.ops.object.editmode_toggle(*UNDOABLE)
    return obj


def move(by=(0.2, 0.5, 0.3)):
    bpy.ops.transform.translate(*UNDOABLE, value=by)


def steer(obj, index, side="right"):
    pick(obj, index, parts=[f"{side}_handle"])
    move((0, 0, 0.4))
    return directions(obj, index)[1]


def assert_steered(obj, index, heading):
    assert_allclose(directions(obj, index), [heading, heading], atol=1e-4)


EDITS = {
    "move": ([4], move),
    "rotate": ([2, 3, 4], lambda: bpy.ops.transform.rotate(value=0.5)),
    "flatten": (range(10), lambda: bpy.ops.transform.resize(value=(1, 0.2, 1))),
    "extrude": (
        [9],
        lambda: bpy.ops.curve.extrude_move(TRANSFORM_OT_translate={"value": (1, 1, 1)}),
    ),
    "delete": ([3], lambda: bpy.ops.curve.delete(type="VERT")),
    "dissolve": ([3], lambda: bpy.ops.curve.dissolve_verts()),
    "split": ([3, 4], lambda: bpy.ops.curve.delete(type="SEGMENT")),
    "subdivide": ([3, 4], lambda: bpy.ops.curve.subdivide()),
    "close": ([0], lambda: bpy.ops.curve.cyclic_toggle()),
    "switch direction": ([0], lambda: bpy.ops.curve.switch_direction()),
}


@pytest.mark.parametrize("edit", EDITS)
@pytest.mark.parametrize("rule", ["fair", "arcs"])
@pytest.mark.parametrize("angle", [None, 1.2])
def test_handles_follow_an_edit_undo_and_redo(cable, edit, rule, angle):
    bpy.ops.object.mode_set(mode="OBJECT")
    run(cable, output="HANDLES", rule=rule.upper(), **({"corner_angle": angle} if angle else {}))
    bpy.ops.object.editmode_toggle(*UNDOABLE)
    before, (indices, action) = handles_of(cable.data.splines[0]), EDITS[edit]
    pick(cable, *indices)
    action()
    bpy.ops.ed.undo_push(message="Edit")
    assert not np.array_equal(handles_of(cable.data.splines[0]), before)
    for step in (update, bpy.ops.ed.undo, bpy.ops.ed.redo, bpy.ops.object.editmode_toggle):
        step()
        assert_ruled(bpy.context.object, rule=rule, corner_angle=angle)


def test_they_follow_a_script_their_settings_and_reopening(cable, tmp_path):
    bpy.ops.object.mode_set(mode="OBJECT")
    knot(cable, 4).co.z += 1
    assert_ruled(cable)
    cable.data.supple_handles.rho = 0
    assert_ruled(cable, rho=0)
    cable.data.supple_handles.rule = "ARCS"
    knot(cable, 2).co.z += 1
    reopen(tmp_path)
    assert_ruled(bpy.context.object, rule="arcs")


def test_two_knots_in_one_place_do_no_harm(cable):
    before = handles_of(cable.data.splines[0])
    pick(cable, 9)
    bpy.ops.curve.extrude()
    update()
    assert_allclose(handles_of(cable.data.splines[0])[:, :9], before[:, :9], atol=1e-6)
    move()
    assert_ruled(cable)


def test_joining_and_duplicating(cable):
    bpy.ops.object.mode_set(mode="OBJECT")
    other = run(add_curve(LOOP, cyclic=True), output="HANDLES", rule="ARCS")
    select(cable, other)
    bpy.ops.object.join()
    assert_ruled(cable)
    bpy.ops.object.duplicate()
    copy = bpy.context.object
    knot(copy, 4).co.z += 1
    copy.data.supple_handles.rule = "ARCS"
    assert_ruled(copy, rule="arcs")
    assert_ruled(cable)
    assert_array_equal(lines_of(cable)[0], LINE)


def test_vector_makes_a_corner(cable):
    pick(cable, 4)
    bpy.ops.curve.handle_type_set(type="VECTOR")
    pick(cable, 5)
    move()
    edges = np.diff(lines_of(cable)[0][3:6], axis=0)
    assert_allclose(directions(cable, 4), edges / np.linalg.norm(edges, axis=1)[:, None], atol=1e-5)
    assert types(cable, 4) == ("VECTOR", "VECTOR")


@pytest.mark.parametrize(("index", "side"), [(0, "right"), (0, "left"), (4, "left"), (9, "left")])
def test_a_dragged_handle_keeps_its_direction_and_the_neighbours_adapt(
    cable, index, side, tmp_path
):
    neighbour = abs(index - 1)
    heading = steer(cable, index, side)
    assert abs(heading[2]) > 0.4
    assert abs(directions(cable, neighbour)[0, 2]) > 0.02
    for step in (bpy.ops.ed.undo, bpy.ops.ed.redo):
        step()
        update()
    assert_steered(cable, index, heading)
    for moved in (neighbour, index):
        pick(cable, moved)
        move()
        assert_steered(cable, index, heading)
    bpy.ops.object.mode_set(mode="OBJECT")
    reopen(tmp_path)
    cable = bpy.context.object
    knot(cable, neighbour).co.y += 1
    assert_steered(cable, index, heading)


def test_either_handle_steers_again_and_supple_gives_it_back(cable):
    first, second, third = steer(cable, 4), steer(cable, 4, "left"), steer(cable, 4, "left")
    assert first[2] > second[2] > third[2]
    assert_steered(cable, 4, third)
    bpy.ops.curve.supple_handles_set()
    assert_ruled(cable)


def test_a_script_steers_too(cable):
    bpy.ops.object.mode_set(mode="OBJECT")
    knot(cable, 0).handle_right = (0, 0, 0.5)
    update()
    knot(cable, 1).co.z += 1
    assert_steered(cable, 0, (0, 0, 1))


def test_steering_stays_with_its_knot(cable):
    heading = steer(cable, 9, "left")
    pick(cable, 9)
    bpy.ops.curve.extrude_move(TRANSFORM_OT_translate={"value": (1, 1, 1)})
    pick(cable, 8, 9)
    bpy.ops.curve.subdivide()
    update()
    assert [index for index in range(12) if "FREE" in types(cable, index)] == [10]
    bpy.ops.curve.switch_direction()
    assert_steered(cable, 1, -heading)


def test_a_corner_by_angle_comes_and_goes_with_the_shape(cable):
    cable.data.supple_handles.use_corners = True
    angle = cable.data.supple_handles.corner_angle
    pick(cable, 9)
    for by, sharp in (((0, 0, 0.1), True), ((5, 0, 0), False), ((-5, 0, 0), True)):
        move(by)
        assert_ruled(cable, corner_angle=angle)
        assert (np.dot(*directions(cable, 8)) < 0.9) == sharp


@pytest.mark.parametrize("kind", ["ALIGNED", "FREE", "AUTO"])
def test_supple_on_a_plain_bezier_takes_only_the_selected_knots(kind):
    obj = add_curve()
    spline = add_bezier(obj.data, LINE)
    for point in spline.bezier_points:
        point.handle_left_type = point.handle_right_type = kind
    select(obj)
    bpy.ops.ed.undo_push(message="Start")
    bpy.ops.object.editmode_toggle(*UNDOABLE)
    before = handles_of(obj.data.splines[0])
    pick(obj, 3, 4)
    bpy.ops.curve.supple_handles_set(*UNDOABLE)
    update()
    changed = abs(handles_of(obj.data.splines[0]) - before).max(axis=(0, 2)) > 1e-5
    assert np.flatnonzero(changed).tolist() == [3, 4]
    bpy.ops.ed.undo()
    obj = bpy.context.object
    assert_allclose(handles_of(obj.data.splines[0]), before, atol=1e-5)
    assert not obj.data.is_property_set("supple_handles")
    pick(obj, *range(10))
    bpy.ops.curve.supple_handles_set()
    assert_ruled(obj)


@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
def test_ending_it_keeps_the_shape(cable, mode):
    cable.data.supple_handles.use_corners = True
    steer(cable, 2)
    bpy.ops.object.mode_set(mode=mode)
    before = handles_of(cable.data.splines[0])
    bpy.ops.curve.supple_handles_end(*UNDOABLE)
    assert_allclose(handles_of(cable.data.splines[0]), before, atol=1e-6)
    assert (types(cable, 2), types(cable, 8)) == (("ALIGNED",) * 2, ("FREE",) * 2)
    knot(cable, 4).co.z += 1
    update()
    assert_allclose(handles_of(cable.data.splines[0])[:, :4], before[:, :4], atol=1e-6)
    bpy.ops.ed.undo()
    assert bpy.context.object.data.supple_handles.version == 1


@pytest.mark.parametrize("left", [0, 1, 2])
@pytest.mark.parametrize("cyclic", [False, True])
def test_hardly_any_knots_are_left(cable, left, cyclic):
    steer(cable, 0)
    cable.data.splines[0].use_cyclic_u = cyclic
    pick(cable, *range(left, 10))
    bpy.ops.curve.delete(type="VERT")
    update()
    bpy.ops.curve.select_all(action="SELECT")
    bpy.ops.transform.resize(value=(0, 0, 0))
    update()
    assert [np.isfinite(handles_of(each)).all() for each in cable.data.splines] == [True] * bool(
        left
    )


def test_separating_and_applying_a_transform(cable):
    pick(cable, 6, 7, 8, 9)
    bpy.ops.curve.separate()
    bpy.ops.object.mode_set(mode="OBJECT")
    cable.scale = (3, 1, 1)
    bpy.ops.object.transform_apply()
    assert len(bpy.data.objects) == 2
    for obj in bpy.data.objects:
        assert_ruled(obj)
