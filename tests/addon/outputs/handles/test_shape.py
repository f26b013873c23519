"""Handles on a curve whose shape is in its own handles."""

import bpy
import numpy as np
import pytest

from scripts.blender import add_curve, add_spline, lines_of, select
from scripts.measuring.measures import distances
from tests.addon.outputs.handles.knots import knot, types
from tests.addon.scenes import LINE, add_hook, add_shape, evaluated_points, run, snapshot


def drawn():
    """Each of its two segments is an S."""
    obj = add_curve()
    points = obj.data.splines.new("BEZIER").bezier_points
    points.add(2)
    points.foreach_set("co", [0, 0, 0, 4, 0, 0, 8, 0, 1])
    points.foreach_set("handle_left", [-1, -4, 0, 3, -4, 0, 7, 2, 1])
    points.foreach_set("handle_right", [1, 4, 0, 5, 4, 0, 9, -2, 1])
    return obj


def weighted():
    obj = add_curve()
    add_spline(obj.data, LINE, "NURBS").points[2].weight = 3
    return obj


def shape_of(obj):
    obj.data.resolution_u = 64
    line = evaluated_points(obj).astype(float)
    return np.vstack([line, line[::-1]])


@pytest.mark.parametrize("rule", ["FAIR", "ARCS"])
@pytest.mark.parametrize("make", [drawn, weighted])
def test_by_shape_it_adds_the_knots_that_keep_it(make, rule):
    before = shape_of(obj := make())
    run(obj, output="HANDLES", rule=rule, curved="SHAPE")
    assert distances(shape_of(obj), before).max() < 0.02
    assert distances(before, shape_of(obj)).max() < 0.02
    assert len(lines_of(obj)[0]) < 25
    assert types(obj, 1) == ("ALIGNED", "ALIGNED")


def test_hooks_and_shape_keys_follow_the_new_knots():
    for point in add_shape(obj := drawn(), "Up", (0, 0, 1)).data:
        point.handle_left.z += 1
        point.handle_right.z += 1
    add_hook(obj, [6, 7, 8])
    run(obj, output="HANDLES", rule="FAIR", curved="SHAPE")
    count = len(lines_of(obj)[0])
    hooked = obj.modifiers[0].vertex_indices[:]
    assert hooked[-1] == 3 * count - 1
    assert knot(obj, hooked[0] // 3).co.x > 5
    assert obj.data.shape_keys.key_blocks["Up"].data[2].co.z == pytest.approx(knot(obj, 2).co.z + 1)


def nurbs_circle():
    bpy.ops.curve.primitive_nurbs_circle_add()
    return bpy.context.object


@pytest.mark.parametrize("add", [drawn, nurbs_circle])
def test_by_points_it_says_that_the_curve_moved_far(printed, add):
    run(add(), output="HANDLES", rule="FAIR", curved="POINTS")
    assert "a long way. To keep the shape, undo, and set Curved to Shape" in printed()


def test_handles_stay_level_but_do_not_lean():
    select(obj := add_curve(LINE))
    before = snapshot()
    with pytest.raises(RuntimeError, match="no Bank"):
        run(output="HANDLES", rule="FAIR", bank=0.2)
    assert snapshot() == before
    run(output="HANDLES", rule="FAIR", bank=0)
    assert (obj.data.twist_mode, obj.data.splines[0].resolution_u) == ("Z_UP", 64)
