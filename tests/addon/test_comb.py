"""What the curvature comb shows. The window test draws it."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from scripts import shapes
from scripts.blender import add_bezier, add_curve, add_hair, add_spline
from scripts.measuring import measures
from tests.addon.scenes import LINE, add_hook, drawn_line, run, snapshot

ANGLES = np.arange(64) * np.pi / 32
RING = np.column_stack([np.cos(ANGLES), np.sin(ANGLES)])


@pytest.fixture
def teeth(module):
    def of(obj, length=1.0):
        return module("comb").comb_of(obj, bpy.context.evaluated_depsgraph_get(), length)[0]

    return of


@pytest.mark.parametrize("scale", [1e-3, 1, 1e3])
@pytest.mark.parametrize("kind", ["poly", "bezier", "nurbs"])
def test_a_circle_has_equal_teeth_on_its_outside(teeth, kind, scale):
    if kind == "bezier":
        bpy.ops.curve.primitive_bezier_circle_add()
    elif kind == "nurbs":
        add_spline(add_curve().data, RING, "NURBS", cyclic=True)
    else:
        add_curve(RING, cyclic=True)
    (obj,) = bpy.data.objects
    obj.scale, obj.location, obj.data.bevel_depth = [scale] * 3, (scale, 0, 0), 0.1
    feet, tips = np.linalg.norm(teeth(obj, 2) / scale - (1, 0, 0), axis=2).T
    assert_allclose(feet, 1, atol=0.003)
    assert_allclose(tips - feet, 0.096, rtol=0.03 if kind == "bezier" else 0.005)


@pytest.mark.parametrize("kind", ["BEZIER", "NURBS"])
def test_it_stands_on_the_line_that_blender_draws(teeth, kind):
    obj = add_curve()
    add_bezier(obj.data, LINE) if kind == "BEZIER" else add_spline(obj.data, LINE, kind)
    add_hook(obj, [4]).object.location.z = 1
    assert measures.distances(teeth(obj)[:, 0], drawn_line(obj)).max() < 1e-3


def test_it_shows_the_result_of_the_modifier(teeth):
    for obj in (add_curve(LINE), add_hair([LINE])):
        assert len(teeth(run(obj, output="MODIFIER"))) == 144


def test_hair_is_a_catmull_rom_curve(teeth):
    middle = teeth(add_hair([LINE]))[24:48, 0]
    wanted = (9 * (LINE[1] + LINE[2]) - LINE[0] - LINE[3]) / 16
    assert measures.distances(wanted[None], middle) < 1e-3


@pytest.mark.parametrize("shape", [(1, 200_000), (5000, 12)], ids=str)
def test_many_points_get_few_teeth(teeth, shape):
    assert 1000 < len(teeth(add_hair(shapes.wander(0, *shape, 3)))) <= 3000


@pytest.mark.parametrize("line", [LINE[:1], LINE[:2], LINE * np.nan, LINE[[0, 0, 0]]])
def test_where_there_is_no_bend_there_is_no_tooth(teeth, line):
    assert not np.diff(teeth(add_curve(line)), axis=1).any()
    assert not len(teeth(add_curve()))


def test_it_changes_nothing(teeth):
    obj = add_curve(LINE)
    add_hook(obj, [4])
    before = snapshot()
    bpy.context.window_manager.supple_comb.show = True
    teeth(obj)
    assert snapshot() == before
