"""`corner_radius` rounds corners with true arcs."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import subdivide, subdivide_many
from core.base.vectors import angles_between
from scripts import shapes
from scripts.measuring import measures


@pytest.fixture(
    params=[{}, {"rule": "paper"}, {"interpolate": True}, {"rule": "arcs"}, {"rule": "fair"}],
    ids=str,
)
def rounded(request):
    return lambda points, radius, angle=0.5, **extra: subdivide(
        points, 5, corner_angle=angle, corner_radius=radius, **request.param, **extra
    )


def turns(curve):
    edges = np.diff(curve, axis=0)
    assert np.linalg.norm(edges, axis=1).min() > 1e-9
    return np.degrees(angles_between(edges[:-1], edges[1:]))


def test_a_rectangle_becomes_a_rounded_one(rounded):
    result = rounded(shapes.RECTANGLE, 0.3, cyclic=True)
    core = result.clip(0.3, (3.7, 0.7))
    assert_allclose(np.linalg.norm(result - core, axis=1), 0.3, atol=1e-12)
    assert turns(result).max() < 3


def test_a_pipe_in_3d_is_straights_and_arcs_of_that_radius(rounded):
    pipe = np.array([(0, 0, 0), (4, 0, 0), (4, 3, 1), (1, 2, 5), (5, 3, 5), (5, 3, 0)])
    result = rounded(pipe, 0.4)
    curvature = measures.curvature(result)[1:-1]
    assert np.isclose(curvature, 1 / 0.4).sum() == 4 * 31
    assert (curvature > 1e-6).sum() == 4 * 33
    assert_array_equal(result[[0, -1]], pipe[[0, -1]])


@pytest.mark.parametrize("radius", [0.5, 3, 1e300])
def test_the_radius_shrinks_to_fit(rounded, radius):
    result = rounded(shapes.SQUARE, radius, cyclic=True)
    assert_allclose(np.linalg.norm(result - 0.5, axis=1), 0.5, atol=1e-12)
    assert turns(result).max() < 3


def test_an_arc_may_take_a_whole_end_edge(rounded):
    points = np.array([(0.1, 0), (1.1, 0), (1.1, 5)])
    for step in (1, -1):
        result = rounded(points[::step], 9)[::step]
        assert_array_equal(result[[0, -1]], points[[0, -1]])
        assert_allclose(np.linalg.norm(result[:33] - (0.1, 1), axis=1), 1)


@pytest.mark.parametrize("radius", [0.2, 0.9, 5])
def test_a_smooth_stretch_meets_the_arc_without_a_kink(rounded, radius):
    for step in (1, -1):
        assert turns(rounded(shapes.MEANDER[::step], radius, angle=1.2)).max() < 6


def test_it_needs_corners(rounded):
    assert_array_equal(
        rounded(shapes.MEANDER, 1, angle=None), rounded(shapes.MEANDER, 0, angle=None)
    )


def test_a_line_that_folds_back_keeps_its_corner(rounded):
    assert rounded([(0, 0), (2, 0), (1, 0)], 1)[:, 0].max() == 2


def box_with_spare_points():
    return np.array([(0, 0), (30, 0), (30, 12), *((0, y) for y in range(12, 0, -1))], float)


@pytest.mark.parametrize("angle", [0, 0.5])
@pytest.mark.parametrize("start", [0, 5, 9, 13])
@pytest.mark.parametrize("radius", [0.5, 3, 3.5, 6, 50])
def test_spare_points_do_not_limit_a_fillet(rounded, radius, start, angle):
    turn = np.array([(0.8, 0.6), (-0.6, 0.8)])
    box = (np.roll(box_with_spare_points(), -start, axis=0) @ turn).astype(np.float32)
    result, radius = rounded(box, radius, angle, cyclic=True) @ turn.T, min(radius, 6)
    core = result.clip(radius, (30 - radius, 12 - radius))
    assert_allclose(np.linalg.norm(result - core, axis=1), radius, atol=1e-4)


def test_a_junction_on_a_straight_is_not_spare():
    box, branch = box_with_spare_points(), [(0, 1), (-5, 1)]
    options = {"corner_angle": 0.5, "corner_radius": 3, "junctions": True}
    result, _ = subdivide_many([box, branch], cyclic=[True, False], **options)
    assert (result == (0, 1)).all(axis=1).any()
