"""Which way is up: turned objects, upright loops and upright drawings."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from core import subdivide_many
from core.base.vectors import angles_between
from scripts import shapes
from scripts.blender import add_curve, in_3d, lines_of
from scripts.measuring.cameras import ride, roll
from scripts.measuring.measures import count_crossings
from tests.addon.scenes import run, values
from tests.core.network.test_apart import OVER, UNDER
from tests.core.refining.test_heights import ROAD

LOOP = [(-30, 0, 0), (-12, 0, 0), (2, 0.3, 1), (8, 0.6, 9), (0, 1, 17), (-8, 1.4, 9)]
LOOP += [(-2, 1.7, 1), (12, 2, 0), (30, 2, 0)]
AMOUNTS = [{}, {"tolerance": 0.002}, {"spline_type": "BEZIER"}, {"output": "LIVE"}]
PATHS = {
    "across": [(0, 0), (3, 1), (4, 4), (2, 7), (-1, 6), (-2, 3)],
    "starting along": [(0, 0), (0, 2), (0, 4), (0, 6), (2, 9), (5, 8)],
    "starting against": [(0, 0), (0, -2), (0, -4), (0, -6), (-2, -9), (-5, -8)],
}


def ups(path):
    """Of a rider, in each frame."""
    return ride(path)[:, :, 1]


def largest_step(directions):
    return np.degrees(angles_between(directions[:-1], directions[1:]).max())


@pytest.mark.parametrize("options", AMOUNTS, ids=str)
@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize("path", PATHS)
@pytest.mark.parametrize("turn", [90, -90, 83])
def test_a_level_path_in_a_turned_object_stays_level(path, cyclic, turn, options):
    obj = add_curve(PATHS[path], cyclic=cyclic)
    obj.rotation_euler.x = np.radians(turn)
    obj.data.transform(obj.matrix_basis.inverted())
    result = run(obj, rule="ARCS", bank=0, world=True, **options)
    assert abs(roll(ride(result))).max() < 1


@pytest.mark.parametrize("lean", [0, 1e-6, 1.5e-4, 1e-3])
@pytest.mark.parametrize("z", [1, -1])
def test_a_path_that_starts_along_its_own_z_stays_level(lean, z):
    for x, y in ((1, 0.5), (-1, 0.5), (1, -0.5), (-1, -0.5)):
        obj = add_curve([(0, 0, 0), (x * lean, y * lean, z), (1, 0, z), (2, 0, 0)])
        obj.rotation_euler.x = np.pi / 2
        result = run(obj, corner_angle=1, tolerance=0.01, bank=0, world=True)
        assert abs(roll(ride(result))).max() < 5


@pytest.mark.parametrize("options", AMOUNTS, ids=str)
@pytest.mark.parametrize("rule", ["STABLE", "FAIR", "ARCS"])
@pytest.mark.parametrize("bank", [0, 0.3])
@pytest.mark.parametrize("drift", [0, 1])
def test_a_rider_is_upside_down_at_the_top_of_a_loop(rule, bank, drift, options):
    up = ups(run(add_curve(np.multiply(LOOP, (1, drift, 1))), rule=rule, bank=bank, **options))
    assert up[[0, -1], 2].min() > 0.98
    assert up[:, 2].min() < -0.99
    assert abs(up[:, 1]).max() < 0.1
    assert largest_step(up) < 25


def test_a_closed_ring_has_its_rider_upright_at_the_bottom():
    angles = np.arange(8) * np.pi / 4 + 1
    ring = np.column_stack([np.cos(angles), 0 * angles, np.sin(angles)])
    frames = ride(run(add_curve(ring, cyclic=True), rule="ARCS", bank=0))
    assert largest_step(frames[:, :, 1]) < 6
    # The rider starts near the top, with the head toward the centre.
    assert_allclose(frames[0, :, 1], -ring[0], atol=0.1)


@pytest.mark.parametrize("after", [(9, 0), (0, 9), (-9, 0)], ids=["on", "aside", "back"])
def test_a_rider_comes_out_of_a_shaft_upright(after):
    line = [(-9, 0, 0), (0, 0, 0), (0, 0, 9), (*after, 9)]
    up = ups(run(add_curve(line), rule="ARCS", corner_angle=1, corner_radius=3, bank=0))
    assert up[[0, -1], 2].min() > 0.999
    assert largest_step(up) < 15


def test_a_steep_helix_keeps_z_up():
    angles = np.arange(12) * np.pi / 3
    helix = np.column_stack([np.cos(angles), np.sin(angles), 4 * angles])
    obj = run(add_curve(helix), rule="FAIR", bank=0)
    assert obj.data.twist_mode == "Z_UP"
    assert not values(obj.data.splines[0].points, "tilt").any()


@pytest.mark.parametrize(("line", "warns"), [(LOOP, True), (ROAD, False)])
def test_keep_heights_warns_of_a_loop(line, warns, printed):
    run(add_curve(line), heights=True)
    assert ("upright loops of 1 spline have kinks" in printed()) == warns


def upright(lines, turn):
    """In an upright plane, turned about Z."""
    axes = np.array([(np.cos(turn), np.sin(turn), 0), (0, 0, 1)])
    return [np.asarray(line) @ axes for line in lines], axes


@pytest.mark.parametrize("turn", [0, 0.7])
@pytest.mark.parametrize("with_others", [False, True])
def test_an_upright_drawing_is_kept_apart_in_its_plane(turn, with_others):
    flat = [OVER, UNDER, shapes.WHALE + (0, 9)]
    lines, axes = upright(flat, turn)
    obj = run(add_curve(*lines, *[in_3d(shapes.MEANDER)] * with_others), apart=True)
    found = [line @ axes.T for line in lines_of(obj)[:3]]
    assert count_crossings(found) == 0
    for line, expected in zip(found, subdivide_many(flat, apart=True), strict=True):
        assert_allclose(line, expected, atol=1e-4)


def test_a_thousand_upright_strokes():
    flat = [shapes.wander(seed, 12, 2) + (seed % 5 * 30, seed // 5 * 30) for seed in range(1000)]
    obj = add_curve(*upright(flat, 0)[0])
    obj.rotation_euler.z = 0.7
    bpy.context.view_layer.update()
    assert min(map(len, lines_of(run(obj, depth=3, apart=True, world=True)))) > 60
