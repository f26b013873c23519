"""`max_distance` keeps the curve close to its polygon, and keeps it smooth."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import subdivide, subdivide_many, to_bezier
from core.base.vectors import angles_between
from scripts import shapes
from scripts.measuring import measures
from scripts.measuring.swing import compare, swing
from tests.patterns import distance, distance_both_ways, open_line

NAMED = [shapes.VASE, shapes.TAPER, shapes.OUT_AND_BACK]


@pytest.fixture(
    params=[{}, {"rule": "paper"}, {"interpolate": True}, {"rule": "arcs"}, {"rule": "fair"}],
    ids=str,
)
def rule(request):
    return request.param


def turns(curve):
    edges = np.diff(curve, axis=0)
    return np.degrees(angles_between(edges[:-1], edges[1:]))


@pytest.mark.parametrize("cyclic", [False, True])
def test_the_promise_holds(rule, cyclic):
    rng = np.random.default_rng(0)
    for seed in range(24):
        points = shapes.wander(seed, rng.integers(3, 12), 2 + seed % 3)
        options = {"depth": rng.integers(1, 6), "heights": seed % 4 == 0, "cyclic": cyclic, **rule}
        limit = swing(points, subdivide(points, **options), cyclic) * rng.choice([0.7, 0.25, 0.002])
        assert (
            swing(points, subdivide(points, max_distance=limit, **options), cyclic) < 1.02 * limit
        )


def test_bends_are_wider_than_under_tension_and_edges_do_not_ripple(rule):
    found = compare(16, **rule)
    assert found.excess < 1.02
    assert found.width > 3
    assert found.inflections < (1 if rule == {"rule": "paper"} else 0.3)


@pytest.mark.parametrize("points", NAMED, ids=["vase", "taper", "out and back"])
def test_it_uses_the_room_that_it_has(rule, points):
    assert 2.3 < swing(points, subdivide(points, max_distance=3, **rule)) < 3.06


@pytest.mark.parametrize("amount", [{}, {"tolerance": 0.1}, {"spacing": 5}], ids=str)
def test_a_curve_that_is_near_enough_stays_exactly(rule, amount):
    plain = subdivide(shapes.VASE, **rule, **amount)
    limit = 1.1 * swing(shapes.VASE, plain)
    assert_array_equal(subdivide(shapes.VASE, max_distance=limit, **rule, **amount), plain)


def test_it_acts_only_near_where_the_curve_strays(rule):
    x = np.arange(40.0)
    points = np.vstack([np.column_stack([x, np.sin(x / 3)]), [(60, 0), (60, 20)]])
    plain, limited = (subdivide(points, max_distance=d, **rule) for d in (None, 0.2))
    assert_allclose(limited[: 28 * 16], plain[: 28 * 16], atol=1e-12)
    assert distance(plain, limited) > 0.5


def test_dragging_the_length_gives_no_jumps(rule):
    limits = np.geomspace(20, 0.5, 120)
    curves = [subdivide(shapes.VASE, max_distance=limit, **rule) for limit in limits]
    for limit, a, b in zip(limits, curves, curves[1:], strict=False):
        assert distance_both_ways(a, b) < 0.2 * limit


def test_there_is_no_kink(rule):
    coarse, fine = (subdivide(shapes.VASE, depth, max_distance=1, **rule) for depth in (6, 9))
    assert turns(fine).max() < turns(coarse).max() / 4


def test_a_free_end_has_no_hook(rule):
    curve = subdivide(shapes.OUT_AND_BACK, 6, max_distance=4, **rule)
    assert turns(curve[:30]).sum() + turns(curve[-30:]).sum() < 6


@pytest.mark.parametrize("tolerance", [None, 0.01, 0.2, 50])
def test_sampling_keeps_the_promise(rule, tolerance):
    for points in NAMED:
        options = {"max_distance": 1, "tolerance": tolerance, **rule}
        assert swing(points, subdivide(points, **options)) < 1.02
        assert swing(points, open_line(to_bezier(points, **options))) < 1.02


def test_a_beziers_own_tolerance_gives_way():
    x = np.linspace(0, 1000, 400)
    road = np.column_stack([x, 3 * np.sin(x / 20)])
    assert swing(road, open_line(to_bezier(road, max_distance=0.1))) < 0.102


def test_even_edges_lie_on_the_limited_curve(rule):
    even = subdivide(shapes.VASE, spacing=2, max_distance=2, **rule)
    assert distance(even, subdivide(shapes.VASE, 8, max_distance=2, **rule)) < 0.02
    assert swing(shapes.VASE, even) < 2.1


@pytest.mark.parametrize("limit", [0.01, 0.5, 5])
def test_nearly_doubled_points_count_too(rule, limit):
    points = np.insert(shapes.VASE, 5, (42.1, 140.1), axis=0)
    assert swing(points, subdivide(points, max_distance=limit, **rule)) < 1.02 * limit


def test_corners_and_fillets_stay(rule):
    options = {"corner_angle": 1.0, "max_distance": 0.5, **rule}
    points = np.array([(0, 0), (50, 10), (100, 0), (100, 80), (60, 100)])
    assert (subdivide(points, **options) == points[2]).all(axis=1).any()
    rounded = subdivide(points, 7, corner_radius=10, **options)
    assert np.isclose(abs(measures.curvature(rounded)), 0.1).sum() >= 2 * 127
    assert turns(rounded).max() < 5


def test_a_shared_border_stays_shared(rule):
    border = [(0, 0), (3, 4), (-1, 5), (0, 12)]
    left, right = np.array([*border, (-9, 6)]), np.array([*border[::-1], (9, 2), (30, 9)])
    a, b = subdivide_many([left, right], cyclic=True, junctions=True, max_distance=0.1, **rule)
    on_border = a[: 3 * 16]
    assert measures.distances(on_border, b).max() < 1e-9
    assert swing(right, b, cyclic=True) < 0.102


def test_heights_do_not_overshoot(rule):
    road = np.array([(0, 0, 0), (30, 0, 0), (34, 20, 6), (70, 22, 6), (72, 60, 0)])
    curve = subdivide(road, heights=True, max_distance=0.2, **rule)
    assert (curve[:, 2].min(), curve[:, 2].max()) == pytest.approx((0, 6), abs=1e-9)


def test_a_limit_below_rounding_gives_the_polygon(rule):
    assert swing(shapes.VASE, subdivide(shapes.VASE, max_distance=1e-30, **rule)) < 1e-5


@pytest.mark.parametrize("bad", [{"max_distance": 0}, {"max_distance": 1, "ends": "trim"}], ids=str)
def test_bad_arguments_are_named(bad):
    with pytest.raises(ValueError, match="max_distance"):
        subdivide(shapes.VASE, **bad)
