"""Bad arguments get an error that names the cause."""

import doctest
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import core.api
from core import subdivide, subdivide_many
from scripts.shapes import SQUARE, wander


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"points": [(0, 0), (1, np.nan)]}, ValueError, "point 1 .* NaN"),
        ({"points": [(np.inf, 0), (1, 1)]}, ValueError, "point 0 .* infinite"),
        ({"points": [(0, 0), (1e200, 1)]}, ValueError, "point 1 .* larger than"),
        ({"points": [1, 2, 3]}, ValueError, r"points .* shape \(n, d\).*\(3,\)"),
        ({"points": [[1], [2]]}, ValueError, "d >= 2"),
        ({"points": [(0, 0), (1, 1, 1)]}, ValueError, "rows differ"),
        ({"points": [("a", "b")]}, TypeError, "points .* real numbers"),
        ({"points": SQUARE * 1j}, TypeError, "points .* real numbers"),
        ({"points": None}, TypeError, "points"),
        ({"depth": -1}, ValueError, "depth .* 0 to 12"),
        ({"depth": 13}, ValueError, "depth .* 0 to 12"),
        ({"depth": 2.5}, TypeError, "depth .* whole number"),
        ({"depth": True}, TypeError, "depth"),
        ({"rho": -1}, ValueError, "rho .* 0 or more"),
        ({"rho": np.nan}, ValueError, "rho"),
        ({"rho": np.inf}, ValueError, "rho"),
        ({"rho": "2"}, TypeError, "rho"),
        ({"rule": "best"}, ValueError, "rule must be 'stable' or 'paper'"),
        ({"ends": None}, TypeError, "ends must be 'keep' or 'trim'"),
        ({"corner_angle": 45}, ValueError, "corner_angle .* radians"),
        ({"corner_angle": -0.1}, ValueError, "corner_angle"),
        ({"interpolate": "no"}, TypeError, "interpolate"),
        ({"cyclic": "no"}, TypeError, "cyclic"),
        ({"ends": "trim"}, ValueError, "too few points.* needs 6"),
    ],
)
def test_subdivide(arguments, error, words):
    with pytest.raises(error, match=words):
        subdivide(**{"points": SQUARE, **arguments})


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"curves": 3}, TypeError, "curves"),
        ({"curves": SQUARE}, ValueError, r"curves\[0\] must have shape"),
        ({"curves": [SQUARE, np.eye(3)]}, ValueError, r"curves\[1\] has 3"),
        ({"curves": [SQUARE, SQUARE * np.nan]}, ValueError, "point 0 of curve 1"),
        ({"cyclic": [True]}, ValueError, "cyclic .* one per curve"),
        ({"cyclic": ["a", "b"]}, TypeError, "cyclic"),
    ],
)
def test_subdivide_many(arguments, error, words):
    with pytest.raises(error, match=words):
        subdivide_many(**{"curves": [SQUARE, SQUARE], **arguments})


@pytest.mark.parametrize(("depth", "fewest", "size"), [(1, 4, 2), (2, 5, 2), (3, 6, 6)])
def test_the_shortest_curve_that_can_be_trimmed(depth, fewest, size):
    assert len(subdivide(wander(0, fewest, 2), depth, ends="trim")) == size
    with pytest.raises(ValueError, match="too few points"):
        subdivide(wander(0, fewest - 1, 2), depth, ends="trim")


def test_too_many_points_are_refused_before_anything_is_allocated():
    points = np.broadcast_to(np.float32(1), (30_000_000, 3))
    tracemalloc.start()
    with pytest.raises(ValueError, match="too many points.*60,000,000.*50,000,000"):
        subdivide(points, 1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1e6


def test_numpy_scalars_generators_and_no_curves_are_accepted():
    expected = subdivide(SQUARE, 9, cyclic=True)
    curves = (curve for curve in [SQUARE.astype(np.uint8)])
    (result,) = subdivide_many(curves, np.int8(9), np.float32(2), cyclic=np.True_)
    assert_array_equal(result, expected)
    assert subdivide_many([]) == []


def test_the_examples_in_the_docstrings():
    results = doctest.testmod(core.api)
    assert (results.failed, results.attempted > 2) == (0, True)
