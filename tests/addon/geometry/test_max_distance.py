"""Max Distance on Blender's data, and under each output."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from core import subdivide
from scripts import shapes
from scripts.blender import add_bezier, add_curve, add_hair, in_3d, lines_of, select, update
from scripts.measuring.swing import swing
from tests.addon.scenes import (
    add_hook,
    add_shape,
    assert_follows,
    click,
    evaluated_points,
    nudge,
    reopen,
    run,
    select_points,
    snapshot,
    values,
)

VASE = in_3d(shapes.VASE) / 100


@pytest.mark.parametrize("rule", ["STABLE", "FAIR", "ARCS"])
@pytest.mark.parametrize("scale", [1e-3, 1, 1e3])
@pytest.mark.parametrize("shape", [shapes.VASE, shapes.TAPER, shapes.MEANDER])
def test_the_tick_starts_from_a_length_that_acts(settings, shape, scale, rule):
    points, obj = in_3d(shape), add_curve(shape)
    obj.scale = [scale] * 3
    settings.rule, settings.use_max_distance = rule, True
    click(obj)
    share = swing(points, lines_of(obj)[0]) / swing(points, subdivide(points, rule=rule))
    assert 0.2 < share < 0.4


def test_the_length_is_measured_in_the_world():
    obj = add_curve(VASE)
    obj.scale = (10, 2, 1)
    run(obj, max_distance=0.03, world=True)
    assert 0.025 < swing(VASE * obj.scale, lines_of(obj)[0] * obj.scale) < 0.0306


def test_hair():
    obj = run(add_hair([VASE, VASE + 1]), max_distance=0.02)
    assert_allclose(lines_of(obj)[1], subdivide(VASE + 1, max_distance=0.02), atol=1e-5)


def test_shape_keys_radius_and_hooks_follow():
    obj = add_curve(VASE)
    obj.data.splines[0].points.foreach_set("radius", np.arange(1.0, 9))
    add_shape(obj, "Twice", VASE)
    add_hook(obj, [4])
    run(obj, max_distance=0.02, rule="FAIR")
    basis, twice = (values(key.data, "co") for key in obj.data.shape_keys.key_blocks)
    assert_allclose(twice, 2 * basis, atol=1e-5)
    assert_allclose(values(obj.data.splines[0].points, "radius")[::16], np.arange(1, 9), atol=1e-5)
    assert 4 * 16 in list(obj.modifiers[0].vertex_indices)


def test_edit_mode_limits_the_selected_stretch():
    select(obj := add_curve(VASE))
    select_points(obj, [3, 4, 5, 6])
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.curve.supple_subdivide(max_distance=0.01)
    bpy.ops.object.mode_set(mode="OBJECT")
    (line,) = lines_of(obj)
    assert_allclose(line[:4], VASE[:4], atol=1e-6)
    assert 0.008 < swing(VASE, line) < 0.0102


def test_a_live_curve_stores_it(tmp_path):
    run(add_curve(VASE, name="Vase"), output="LIVE", max_distance=0.02)
    reopen(tmp_path)
    source, live = bpy.data.objects["Vase"], bpy.data.objects["Vase Smooth"]
    nudge(source)
    assert_follows(live, source, max_distance=0.02)


def test_a_live_curves_tick_finds_a_first_length_once():
    live = run(add_curve(VASE), output="LIVE")
    link = live.data.supple_live
    link.use_max_distance = True
    update()
    assert 0.2 < swing(VASE, lines_of(live)[0]) / swing(VASE, subdivide(VASE)) < 0.4
    link.max_distance, link.use_max_distance = 0.25, False
    link.use_max_distance = True
    assert link.max_distance == 0.25


@pytest.mark.parametrize("rule", ["FAIR", "ARCS"])
@pytest.mark.parametrize("is_bezier", [False, True])
@pytest.mark.parametrize("cyclic", [False, True])
def test_handles_get_the_knots_that_the_shape_needs(rule, is_bezier, cyclic):
    obj = add_curve() if is_bezier else add_curve(VASE, cyclic=cyclic)
    if is_bezier:
        add_bezier(obj.data, VASE, cyclic=cyclic)
    run(obj, output="HANDLES", rule=rule, max_distance=0.02, curved="POINTS")
    (knots,) = lines_of(obj)
    assert len(VASE) < len(knots) < 7 * len(VASE)
    assert all(np.isclose(knots, point, atol=1e-6).all(axis=1).any() for point in VASE)
    assert swing(VASE, evaluated_points(obj), cyclic) < 0.0204


def test_handles_that_are_near_enough_get_no_knots():
    obj = run(add_curve(VASE), output="HANDLES", rule="FAIR", max_distance=1)
    assert_allclose(lines_of(obj)[0], VASE, atol=1e-6)


def test_the_modifier_refuses_it_by_name_and_the_panel_greys_it_out(settings):
    obj = add_curve(VASE)
    select(obj)
    before = snapshot()
    with pytest.raises(RuntimeError, match="modifier has no Max Distance"):
        run(obj, output="MODIFIER", max_distance=0.02)
    assert snapshot() == before
    settings.output, settings.use_max_distance = "MODIFIER", True
    assert {"max_distance", "use_max_distance"} <= settings.idle().keys()
