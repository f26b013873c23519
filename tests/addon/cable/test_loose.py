"""The loose cable, which scripts can add."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from scripts.blender import (
    add_mesh,
    lines_of,
    select,
    update,
)
from tests.addon.outputs.handles.knots import assert_ruled
from tests.addon.scenes import (
    LINE,
    add_empty,
)


def add_cable(**options):
    assert bpy.ops.curve.supple_cable_add(**options) == {"FINISHED"}
    update()
    obj = bpy.context.object
    assert bpy.context.selected_objects == [obj]
    assert_ruled(obj)
    return obj, lines_of(obj)[0] + obj.location


@pytest.mark.parametrize("size", [0.01, 1, 500])
def test_a_cable_between_two_objects_suits_their_distance(size):
    a, b = add_empty("A"), add_empty("B")
    a.location, b.location = (0, size, size), (4 * size, 4 * size, size)
    select(a, b)
    obj, knots = add_cable()
    assert_allclose(knots[::2] / size, [(0, 1, 1), (2, 2.5, 0.25), (4, 4, 1)], atol=1e-4)
    assert obj.data.bevel_depth == pytest.approx(0.0375 * size)


def test_its_points_lie_on_a_catenary():
    a, b = add_empty("A"), add_empty("B")
    a.location, b.location = (-1, 0, np.cosh(1)), (2, 0, np.cosh(2))
    select(a, b)
    x, _, z = add_cable(sag=(np.cosh(1) + np.cosh(2)) / 2 - np.cosh(0.5), points=9)[1].T
    assert_allclose(z, np.cosh(x), atol=1e-4)
    assert_allclose(np.diff(np.sinh(x), 2), 0, atol=1e-4)


@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
def test_a_cable_between_two_vertices(mode):
    mesh = add_mesh(LINE)
    mesh.location = (0, 0, 3)
    mesh.data.edges.foreach_set("select", [False] * 9)
    mesh.data.vertices.foreach_set("select", np.isin(np.arange(10), [1, 7]))
    select(mesh)
    bpy.ops.object.mode_set(mode=mode)
    assert_allclose(add_cable()[1][[0, -1]], LINE[[1, 7]] + (0, 0, 3), atol=1e-5)


def test_a_cable_at_the_cursor_and_straight_down_and_nowhere():
    bpy.context.scene.cursor.location = (5, 0, 0)
    assert_allclose(add_cable()[1][[0, -1]], [(4, 0, 0), (6, 0, 0)], atol=1e-6)
    a, b = add_empty("A"), add_empty("B")
    select(a, b)
    with pytest.raises(RuntimeError, match="same place"):
        add_cable()
    b.location.z = 4
    assert_allclose(add_cable()[1], np.outer(range(5), (0, 0, 1)), atol=1e-6)
