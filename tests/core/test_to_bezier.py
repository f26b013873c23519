"""The smooth curve as cubics."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import subdivide, to_bezier
from core.base.cubics import bernstein
from scripts import shapes
from scripts.measuring import measures


def drawn(cubics):
    return np.vstack([*(bernstein(np.linspace(0, 1, 200)) @ cubics)])


@pytest.mark.parametrize("rule", ["stable", "paper", "arcs", "fair"])
@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize("dims", [2, 3, 4])
def test_it_is_the_curve_of_subdivide(rule, cyclic, dims):
    points, options = shapes.wander(3, 9, dims), {"rule": rule, "cyclic": cyclic}
    cubics = to_bezier(points, 1.0, tolerance=0.002, corner_angle=1.5, **options)
    assert cubics.shape[1:] == (4, dims)
    assert_array_equal(cubics[1:, 0], cubics[:-1, 3])
    assert_array_equal(cubics[-1, 3], cubics[0, 0] if cyclic else points[-1])
    dense = subdivide(points, 7, 1.0, corner_angle=1.5, **options)
    assert measures.distances(dense, drawn(cubics)).max() <= 0.002


def test_under_arcs_each_edge_is_one_cubic():
    assert_allclose(to_bezier(shapes.WHALE, cyclic=True, rule="arcs")[:, 0], shapes.WHALE)


@pytest.mark.parametrize(("size", "cyclic", "cubics"), [(0, False, 0), (1, True, 0), (2, False, 1)])
def test_hardly_any_points(size, cyclic, cubics):
    assert to_bezier(shapes.WHALE[:size], cyclic=cyclic).shape == (cubics, 4, 2)


def test_bad_arguments_are_named():
    with pytest.raises(TypeError, match="spacing"):
        to_bezier(shapes.WHALE, spacing=1)
    with pytest.raises(ValueError, match="tolerance must be"):
        to_bezier(shapes.WHALE, tolerance=0)
