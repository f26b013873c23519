"""A point that something hangs on survives every kind of thinning."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from scripts.blender import add_curve, add_hair, lines_of, update
from tests.addon.scenes import add_empty, add_hook, fcurves, run

STRAIGHT = np.outer(np.arange(41), (1, 0, 0))
pytestmark = pytest.mark.parametrize(
    "options",
    [
        {"tolerance": 0.01},
        {"spacing": 3.0},
        {"spline_type": "BEZIER"},
        {"clean": True},
        {"clean": True, "rule": "ARCS", "spline_type": "BEZIER", "noise": "HAND"},
    ],
    ids=str,
)


@pytest.mark.parametrize("output", ["REPLACE", "DUPLICATE"])
@pytest.mark.parametrize("hooked", [[17], range(10, 21)], ids=["one", "run"])
def test_hooked_points(options, output, hooked):
    add_hook(obj := add_curve(STRAIGHT), hooked)
    obj = run(obj, output=output, **options)
    indices = np.array(obj.modifiers[0].vertex_indices) // (3 if "spline_type" in options else 1)
    places = lines_of(obj)[0][indices, 0]
    assert_allclose([places.min(), places.max()], [hooked[0], hooked[-1]], atol=1e-3)
    assert len(lines_of(obj)[0]) < 20


def test_a_vertex_child(options):
    obj, child = add_curve(STRAIGHT), add_empty()
    child.parent, child.parent_type, child.parent_vertices = obj, "VERTEX", (17, 0, 0)
    run(obj, **options)
    update()
    assert child.matrix_world.translation.x == pytest.approx(17, abs=1e-3)


def test_a_keyed_point_on_a_bend(options):
    obj = add_curve(STRAIGHT + np.outer(np.sin(np.arange(41) / 4), (0, 2, 0)))
    obj.data.splines[0].points[17].keyframe_insert("tilt")
    point = run(obj, **options).data.path_resolve(fcurves(obj.data)[0].data_path[:-5])
    assert point.co.x == pytest.approx(17)


def test_a_point_that_a_driver_reads(options):
    obj, reader = add_curve(STRAIGHT), add_empty()
    driver = reader.driver_add("location", 0).driver
    driver.type, target = "SUM", driver.variables.new().targets[0]
    target.id, target.data_path = obj, "data.splines[0].points[17].co[0]"
    run(obj, **options)
    assert obj.path_resolve(target.data_path) == pytest.approx(17, abs=1e-3)


def test_a_keyed_point_of_hair(options):
    hair = add_hair([STRAIGHT])
    hair.data.points[17].keyframe_insert("position")
    run(hair, **options)
    assert bpy.context.object.data.path_resolve(fcurves(hair.data)[0].data_path).x == 17
