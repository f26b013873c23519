"""Corners, and curves through every point."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import subdivide
from scripts import shapes
from scripts.measuring import measures

pytestmark = pytest.mark.parametrize("rule", ["paper", "stable"])


def turns(curve):
    x, y = np.diff(curve, axis=0).T
    return np.degrees(np.abs(np.diff(np.unwrap(np.arctan2(y, x)))))


def contains(curve, points):
    return (curve[:, None] == points).all(axis=2).any(axis=0)


@pytest.mark.parametrize("interpolate", [False, True])
@pytest.mark.parametrize("box", [shapes.RECTANGLE, shapes.L_SHAPE[[0, 0, 1, 2, 3, 4, 5, 0]]])
def test_a_box_is_still_that_box(rule, interpolate, box):
    result = subdivide(box, cyclic=True, rule=rule, corner_angle=1, interpolate=interpolate)
    assert contains(result, box).all()
    assert measures.distances(result, box).max() < 1e-12
    assert len(np.unique(result, axis=0)) == len(result)
    assert measures.reversals(result) == 0


@pytest.mark.parametrize("interpolate", [False, True])
def test_a_meander_is_smooth_up_to_a_sharp_corner(rule, interpolate):
    result = subdivide(shapes.MEANDER, 6, rule=rule, corner_angle=1.2, interpolate=interpolate)
    (sharp,) = np.flatnonzero(turns(result) > 5) + 1
    assert_array_equal(result[sharp], shapes.MEANDER[-2])
    assert turns(result).max() > 80
    assert_array_equal(result[sharp:, 0], 5.4)


def test_stretches_between_corners_are_open_curves(rule):
    drop = np.array([(0, 3), (-1, 0.5), (-0.7, -0.5), (0, -0.8), (0.7, -0.5), (1, 0.5)])
    expected = subdivide(np.vstack([drop, drop[:1]]), rule=rule)[:-1]
    assert_allclose(subdivide(drop, cyclic=True, rule=rule, corner_angle=2), expected)


def test_only_sharper_turns_are_corners(rule):
    result = subdivide(shapes.SQUARE, cyclic=True, rule=rule, corner_angle=np.pi / 2)
    assert_array_equal(result, subdivide(shapes.SQUARE, cyclic=True, rule=rule))


def test_trimming_stops_at_a_corner(rule):
    result = subdivide(shapes.MEANDER, rule=rule, ends="trim", corner_angle=1.2)
    assert_array_equal(result[-1], shapes.MEANDER[-2])
    assert result[0, 0] > shapes.MEANDER[2, 0]


@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize("extra", [{}, {"corner_angle": 1.2}, {"ends": "trim"}], ids=str)
def test_interpolation_keeps_every_point_bit_for_bit(rule, cyclic, extra):
    for size in range(3, 12):
        points = shapes.wander(size, size, 3)
        result = subdivide(points, 3, cyclic=cyclic, rule=rule, interpolate=True, **extra)
        assert len(result) == (8 * size if cyclic else 8 * size - 7)
        assert_array_equal(result[::8], points)


def test_interpolation_keeps_points_that_are_very_close(rule):
    points = np.array([(0, 0), (1, 1), (1 + 1e-10, 1), (2, 0)])
    assert_array_equal(subdivide(points, 2, rule=rule, interpolate=True)[::4], points)


def test_interpolation_at_rho_0_is_the_four_point_scheme(rule):
    result = subdivide(np.eye(5), 1, 0, cyclic=True, rule=rule, interpolate=True)
    assert_allclose(result[1] * 16, [9, 9, -1, 0, -1], atol=1e-12)
