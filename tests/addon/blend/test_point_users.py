"""Hooks, vertex parents, F-curves and drivers name points by number."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from scripts import shapes
from scripts.blender import add_bezier, add_curve, add_spline, lines_of, select
from tests.addon.scenes import (
    LINE,
    add_empty,
    add_hook,
    add_shape,
    add_twin,
    evaluated_points,
    fcurves,
    run,
    snapshot,
)


def paths(curves):
    return {fcurve.data_path for fcurve in curves}


def read_with_driver(id_type, owner, path):
    driver = add_empty("Reader").driver_add("location", 0).driver
    driver.type, target = "SUM", driver.variables.new().targets[0]
    target.id_type, target.id, target.data_path = id_type, owner, path
    return target


@pytest.mark.parametrize("output", ["REPLACE", "DUPLICATE"])
def test_a_hook_moves_to_the_matching_point(output):
    obj = add_curve(LINE)
    add_hook(obj, [4]).object.location.z = 1
    result = run(obj, output=output)
    (lifted,) = np.flatnonzero(evaluated_points(result)[:, 2])
    assert np.linalg.norm(lines_of(result)[0][lifted] - LINE[4]) < 0.1
    assert output == "REPLACE" or obj.modifiers[0].vertex_indices[:] == (4,)


def test_a_hook_takes_the_points_between_its_own_and_counts_bezier_handles():
    obj = add_curve()
    add_bezier(obj.data, shapes.SQUARE, "VECTOR")
    add_bezier(obj.data, shapes.TRAPEZOID)
    add_spline(obj.data, LINE)
    # A straight spline's second point, a curved one's second left handle, and two poly points.
    hooks = [add_hook(each, [3, 4, 5, 15, 25, 26, 999]) for each in (obj, add_twin(obj))]
    run(obj, depth=2, interpolate=True)
    for hook in hooks:
        assert hook.vertex_indices[:] == (4, 13 + 3, *range(25 + 4, 25 + 9))


def test_a_hook_that_holds_nothing_still_holds_nothing():
    obj = add_curve(LINE)
    hook = add_hook(obj, [])
    assert (len(lines_of(run(obj))[0]), len(hook.vertex_indices)) == (146, 0)


def test_vertex_parents_move_to_the_matching_points():
    obj = add_curve()
    add_bezier(obj.data, shapes.TRAPEZOID)
    add_spline(obj.data, LINE)
    single, triple = add_empty(), add_empty()
    single.parent, single.parent_type, single.parent_vertices = obj, "VERTEX", (4 + 6, 0, 0)
    triple.parent, triple.parent_type, triple.parent_vertices = obj, "VERTEX_3", (1, 4, 13)
    run(obj)
    bpy.context.view_layer.update()
    assert_allclose(single.matrix_world.translation, LINE[6], atol=0.05)
    assert triple.parent_vertices[:] == (1, 4, 149)


def test_animation_of_points_that_survive_is_moved():
    obj = add_curve(LINE)
    curve = obj.data
    add_bezier(curve, shapes.SQUARE, "VECTOR").bezier_points[3].keyframe_insert("co")
    add_bezier(curve, shapes.TRAPEZOID).bezier_points[1].keyframe_insert("handle_left")
    curve.splines[0].points[9].driver_add("radius")
    curve.keyframe_insert("bevel_depth")
    add_shape(obj, "Lift", 0).data[9].keyframe_insert("co")

    run(obj)

    assert paths(curve.animation_data.drivers) == {"splines[0].points[145].radius"}
    assert paths(fcurves(curve.shape_keys)) >= {'key_blocks["Lift"].data[145].co'}
    assert paths(fcurves(curve)) >= {
        "splines[1].points[49].co",
        "splines[2].bezier_points[1].handle_left",
        "bevel_depth",
    }


def test_animation_in_nla_strips_is_moved_once():
    obj = add_curve(LINE)
    obj.data.splines[0].points[1].keyframe_insert("tilt")
    animation = obj.data.animation_data
    strips = [animation.nla_tracks.new().strips.new("Strip", 1, animation.action) for _ in "ab"]
    animation.action = None
    run(obj, depth=1, interpolate=True)
    assert [paths(fcurves(strip)) for strip in strips] == [{"splines[0].points[2].tilt"}] * 2


def test_an_action_that_another_curve_plays_is_not_changed():
    obj = add_curve(LINE)
    obj.data.splines[0].points[9].keyframe_insert("tilt")
    other = obj.data.copy()
    run(obj)
    assert paths(fcurves(obj.data)) == {"splines[0].points[145].tilt"}
    assert paths(fcurves(other)) == {"splines[0].points[9].tilt"}


def test_drivers_that_read_a_point_follow_it():
    obj = add_curve(LINE)
    targets = [
        read_with_driver("CURVE", obj.data, "splines[0].points[4].co[0]"),
        read_with_driver("OBJECT", obj, "data.splines[0].points[4].co[0]"),
    ]
    run(obj)
    for target in targets:
        assert target.id.path_resolve(target.data_path) == pytest.approx(LINE[4, 0], abs=0.1)


@pytest.mark.parametrize("user", ["keyframe", "driver", "handle", "reader"])
def test_replacing_is_refused_where_animation_would_not_survive(user):
    obj = add_curve(LINE)
    straight = add_bezier(obj.data, shapes.SQUARE, "VECTOR")
    if user == "keyframe":
        obj.data.splines[0].points[4].keyframe_insert("co")
    elif user == "driver":
        obj.data.splines[0].points[4].driver_add("radius")
    elif user == "handle":
        straight.bezier_points[0].keyframe_insert("handle_left")
    else:
        read_with_driver("CURVE", obj.data, "splines[1].bezier_points[0].handle_left[0]")
    select(obj)
    before = snapshot()
    with pytest.raises(RuntimeError, match=r"'Curve': splines\[.* would not survive.*Duplicate"):
        run()
    assert snapshot() == before


def test_a_duplicate_is_the_way_out(printed):
    obj = add_curve(LINE)
    for index in (4, 9):
        obj.data.splines[0].points[index].keyframe_insert("co")
    result = run(obj, output="DUPLICATE")
    assert "Left out the animation of 1 point value" in printed()
    assert paths(fcurves(result.data)) == {"splines[0].points[145].co"}
    assert paths(fcurves(obj.data)) == {"splines[0].points[4].co", "splines[0].points[9].co"}
