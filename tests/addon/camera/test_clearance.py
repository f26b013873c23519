"""A path that leaves the room is a warning, and Max Distance keeps it in."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from core.base.vectors import distances_to_edges
from scripts.blender import add_box, add_curve, add_spline
from tests.addon.camera.test_camera_path import click, keyed_camera, matrices

CORNER = np.array([(0.0, 0, 0), (10, 0, 0), (10, 10, 0)])


def subject(kind):
    if kind == "keys":
        return keyed_camera(CORNER)
    scale = 50 if kind == "scaled curve" else 1
    curve = add_curve(CORNER / scale)
    curve.scale, curve.data.bevel_depth = (scale,) * 3, 0.1 / scale
    return curve


@pytest.mark.parametrize("kind", ["keys", "curve", "scaled curve"])
def test_the_warning_points_to_max_distance_if_that_helps(kind, printed):
    add_box("Door", (5, 0, 0), (0.1, 9, 9))
    add_box("Wall", (5, -2.4, 0), (4, 4, 9))
    click(subject(kind))
    told = printed()
    assert "swings through 'Wall'. To keep it closer to its points, set Max Distance" in told
    assert told.rstrip().endswith("passes through 'Door'")


@pytest.mark.parametrize("kind", ["keys", "curve", "scaled curve"])
def test_max_distance_keeps_it_in_the_room(kind, printed):
    add_box("Wall", (5, -2.4, 0), (4, 4, 9))
    obj = subject(kind)
    click(obj, max_distance=0.3)
    assert "Wall" not in printed()
    camera = obj if kind == "keys" else bpy.context.scene.camera
    ridden = matrices(camera)[:, :3, 3]
    gaps = [
        distances_to_edges(ridden, *np.broadcast_arrays(ridden, a, b)[1:])
        for a, b in (CORNER[:2], CORNER[1:])
    ]
    assert 0.2 < np.minimum(*gaps).max() < 0.303
    if kind == "keys":
        assert_allclose(ridden[[0, 24, 48]], CORNER, atol=1e-3)
    for options in ({}, {"max_distance": 0.3}):
        click(obj, **options)
        assert len(bpy.data.curves) == 1
        assert_allclose(matrices(camera)[:, :3, 3], ridden, atol=1e-4)


def test_a_curve_with_its_own_shape_is_checked_but_not_limited(printed):
    add_box("Pillar", (8.5, 1.5, 0), (2.5, 2.5, 9))
    add_spline((curve := add_curve()).data, CORNER, "NURBS").use_endpoint_u = True
    click(curve, max_distance=0.1)
    told = printed()
    assert "does not act on 'Curve'" in told
    assert "passes through 'Pillar'" in told
