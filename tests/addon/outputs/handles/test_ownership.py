"""Whose a handle is: with a selection, with keys, and after a tool has added knots."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from scripts.blender import add_bezier, add_curve, handles_of, lines_of, select, update
from tests.addon.outputs.handles.knots import assert_ruled, by_rule, directions, knot, pick, types
from tests.addon.outputs.live import rigs
from tests.addon.scenes import LINE, LOOP, reopen, run, select_points, snapshot


def with_handles():
    return run(add_curve(LINE), output="HANDLES", rule="FAIR")


@pytest.mark.parametrize("kind", ["AUTO", "ALIGNED", "FREE"])
def test_in_edit_mode_only_the_selected_knots_are_taken(kind):
    obj = add_curve()
    for line in (LINE, LOOP):
        for point in add_bezier(obj.data, line).bezier_points:
            point.handle_left_type = point.handle_right_type = kind
    select(obj)
    bpy.ops.object.mode_set(mode="EDIT")
    before = [handles_of(spline) for spline in obj.data.splines]
    pick(obj, 3, 4)
    run(output="HANDLES", rule="FAIR")
    update()
    first, second = (handles_of(s) - old for s, old in zip(obj.data.splines, before, strict=True))
    assert np.flatnonzero(abs(first).max(axis=(0, 2)) > 1e-5).tolist() == [3, 4]
    assert abs(second).max() < 1e-5


def test_a_hidden_spline_and_the_rest_of_a_poly_spline_keep_their_shape():
    obj = add_curve(LINE, LOOP)
    select_points(obj, range(20), spline=1)
    select(obj)
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.curve.hide()
    select_points(obj, [2, 3, 4])
    run(output="HANDLES", rule="FAIR")
    assert [spline.type for spline in obj.data.splines] == ["BEZIER", "POLY"]
    assert [i for i in range(10) if types(obj, i) != ("VECTOR", "VECTOR")] == [2, 3, 4]


def test_with_no_point_selected_the_whole_curve_gets_handles():
    select(obj := add_curve(LINE))
    bpy.ops.object.mode_set(mode="EDIT")
    assert bpy.ops.curve.supple_subdivide(output="HANDLES", rule="FAIR") == {"FINISHED"}
    assert len(obj.data.splines[0].bezier_points) == len(LINE)


@pytest.mark.parametrize("updates", [False, True])
def test_moving_and_keying_a_knot_does_not_steer_it(updates):
    obj = with_handles()
    for frame, rise in ((1, 0), (10, 2), (20, -3)):
        knot(obj, 4).co.z += rise
        knot(obj, 4).keyframe_insert("co", frame=frame)
        if updates:
            update()
    for frame in (1, 6, 15):
        bpy.context.scene.frame_set(frame)
        assert types(obj, 4) == ("ALIGNED", "ALIGNED")
        assert_ruled(obj)


def test_a_script_can_still_steer_a_keyed_knot():
    obj = with_handles()
    rigs.key(knot(obj, 4), "co", 2)
    bpy.context.scene.frame_set(1)
    knot(obj, 4).handle_right.z += 0.5
    assert directions(obj, 4)[:, 2].min() > 0.3


def test_setting_a_radius_leaves_a_corner_to_the_rule():
    obj = run(add_curve(LINE), output="HANDLES", rule="FAIR", corner_angle=1.2)
    update()
    knot(obj, 0).co = knot(obj, 0).co
    knot(obj, 0).radius = 2
    update()
    knot(obj, 9).co.x += 0.2
    assert_ruled(obj, corner_angle=1.2)


def test_a_keyed_knot_that_is_steered_takes_its_handles_along(tmp_path):
    obj = with_handles()
    knot(obj, 4).handle_right.z += 0.5
    update()
    reaches = handles_of(obj.data.splines[0])[:, 4] - LINE[4]
    rigs.key(knot(obj, 4), "co", 1, start=LINE[4, 1])
    for frame in (5, 11, 2):
        bpy.context.scene.frame_set(frame)
        obj = bpy.context.object
        assert_allclose(lines_of(obj)[0], rigs.lifted(frame - 1), atol=1e-5)
        assert_allclose(handles_of(obj.data.splines[0])[:, 4] - knot(obj, 4).co, reaches, atol=1e-5)
        reopen(tmp_path)


def test_supple_in_the_handle_menu_refuses_keyed_handles():
    obj = add_curve()
    add_bezier(obj.data, LINE).bezier_points[2].keyframe_insert("handle_left")
    select(obj)
    bpy.ops.object.mode_set(mode="EDIT")
    pick(obj, 2)
    before = snapshot()
    with pytest.raises(RuntimeError, match=r"bezier_points\[2\].handle_left is keyed"):
        bpy.ops.curve.supple_handles_set()
    assert snapshot() == before


def test_a_new_spline_keeps_its_shape_and_a_copy_stays_with_the_rule():
    obj = with_handles()
    bpy.ops.object.mode_set(mode="EDIT")
    pick(obj, 2, 3, 4, 5)
    bpy.ops.curve.duplicate_move(TRANSFORM_OT_translate={"value": (0, 3, 0)})
    update()
    assert_allclose(handles_of(obj.data.splines[1]), by_rule(lines_of(obj)[1]), atol=1e-5)
    bpy.ops.curve.primitive_bezier_curve_add()
    drawn = handles_of(obj.data.splines[2])
    update()
    assert_array_equal(handles_of(obj.data.splines[2]), drawn)
