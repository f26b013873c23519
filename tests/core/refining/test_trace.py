"""Selections, riders and per-point data: what the add-on asks of the core."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import subdivide
from core.base.batch import Batch
from core.options import Options
from core.outline.extras import Extras
from core.pipeline import Request, make_plans
from scripts import shapes


def run(points, cyclic=False, selected=None, dims=None, radius=None, **options):
    batch = Batch(points, np.array([0, len(points)]), np.array([cyclic]), dims or points.shape[1])
    result = make_plans([Request(batch, Options(**options), Extras(selected, radius))])[0].compute(
        traced=True
    )
    return result.points, result.trace


@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize("options", [{}, {"interpolate": True}, {"ends": "trim"}, {"depth": 0}])
def test_size_estimate(cyclic, options):
    for size in (1, 2, 6, 9):
        if size > 2 or "ends" not in options:
            estimate = Options(**options).estimate_size(np.array([size]), np.array([cyclic]))
            assert estimate == len(run(shapes.wander(0, size, 2), cyclic, **options)[0])


def test_a_selected_stretch_is_an_open_curve_and_the_rest_stays():
    points = shapes.wander(1, 10, 3)
    selected = np.isin(np.arange(10), [0, 2, 3, 4, 5, 8])
    result, trace = run(points, selected=selected)
    expected = np.vstack([points[:2], subdivide(points[2:6]), points[6:]])
    # Within its end edges it may be bent, to avoid a kink.
    assert_array_equal(
        *(np.delete(a, [*range(3, 19), *range(35, 51)], 0) for a in (result, expected))
    )
    assert trace.within(selected).tolist() == [True, False, *[True] * 50, False, False, True, False]


def test_a_selected_stretch_may_cross_the_seam():
    points = shapes.wander(2, 8, 2)
    result, _ = run(points, True, np.isin(np.arange(8), [6, 7, 0, 1]), interpolate=True)
    stretch = subdivide(points[[6, 7, 0, 1]], interpolate=True)
    assert_allclose(result, np.vstack([stretch[32:], points[2:6], stretch[:32]]))


@pytest.mark.parametrize(
    "options",
    [{}, {"rule": "arcs"}, {"rule": "fair"}, {"corner_angle": 0.8, "corner_radius": 0.2}],
    ids=str,
)
def test_riders_take_the_weights_of_the_position(options):
    basis, a, b = shapes.wander(3, 3, 9, 3)
    result, _ = run(np.hstack([basis, a, b, 0.3 * a + 0.7 * b, basis + 5]), dims=3, **options)
    position, a, b, blend, shifted = np.split(result, 5, axis=1)
    assert_allclose(position, subdivide(basis, **options))
    assert_allclose(blend, 0.3 * a + 0.7 * b)
    assert_allclose(shifted, position + 5)


@pytest.mark.parametrize("rule", ["stable", "arcs", "fair"])
def test_points_that_part_in_a_rider_are_not_merged(rule):
    basis = shapes.SQUARE[[0, 1, 1, 2]]
    result, _ = run(np.hstack([basis, shapes.SQUARE]), dims=2, interpolate=True, rule=rule)
    assert_array_equal(result[::16, 2:], shapes.SQUARE)
    assert np.abs(result).max() < 2


def test_a_fillet_takes_the_values_of_its_corner():
    result, trace = run(shapes.SQUARE[:3], rule="arcs", corner_angle=1, corner_radius=0.25)
    on_arc = (result[:, 0] >= 0.75) & (result[:, 1] <= 0.25)
    assert_array_equal(trace.smooth(np.array([1.0, 3, 2]))[on_arc], 3)
    assert_array_equal(trace.within(np.array([False, True, False])), on_arc)
    assert trace.matches(np.arange(3))[1].tolist() == [True, False, True]


@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize("rule", ["paper", "stable", "arcs", "fair"])
def test_values_stay_in_range_and_keep_their_peaks(cyclic, rule):
    for seed in range(20):
        points, values = shapes.wander(seed, 9, 3), np.random.default_rng(seed).random(9)
        result = run(points, cyclic, rule=rule)[1].smooth(values)
        assert values.min() - 1e-12 <= result.min() < values.min() + 0.05
        assert values.max() - 0.05 < result.max() <= values.max() + 1e-12
        if not cyclic:
            assert_array_equal(result[[0, -1]], values[[0, -1]])


@pytest.mark.parametrize("rule", ["stable", "arcs", "fair"])
def test_a_value_that_grows_with_distance_stays_with_its_points(rule):
    x = np.array([0, 0.1, 5, 5.2, 5.3, 9])
    result, trace = run(np.outer(x, [1, 0]), rule=rule)
    assert_allclose(trace.smooth(x), result[:, 0], atol=1e-6)
    gaps = np.abs(result[:, :1] - x)
    assert_allclose(gaps[np.arange(len(gaps)), trace.nearest(np.arange(6))], gaps.min(axis=1))


def test_values_have_no_kinks():
    values = run(np.outer(np.arange(5.0), [1, 0]), depth=7)[1].smooth(np.array([0, 1, 5, 2, 2.0]))
    assert np.abs(np.diff(values[1:-1], 2)).max() < 0.002


@pytest.mark.parametrize("interpolate", [False, True])
def test_angles_take_the_short_way_across_the_seam(interpolate):
    angles = np.arange(8) * np.pi / 4
    ring = np.column_stack([np.cos(angles), np.sin(angles)])
    trace = run(ring, True, interpolate=interpolate)[1]
    assert_allclose(np.diff(trace.smooth(angles, period=2 * np.pi)), np.pi / 64, rtol=0.1)


def test_rotations_take_the_shorter_arc():
    quaternions = np.array([(1, 0, 0, 0), (-np.sqrt(0.5), -np.sqrt(0.5), 0, 0)])
    result = run(shapes.SQUARE[:2], depth=1, interpolate=True)[1].rotations(quaternions)
    assert_allclose(result[1], [np.cos(np.pi / 8), np.sin(np.pi / 8), 0, 0])
    assert_array_equal(result[::2], quaternions)


def test_matches_are_near_and_know_which_points_stay():
    points = shapes.MEANDER[[0, 1, 2, 2, 3, 4, 5, 6, 7, 8, 9, 9]]
    result, trace = run(points, corner_angle=1.2)
    matches, same = trace.matches(np.arange(12))
    assert np.flatnonzero(same).tolist() == [0, 9, 10, 11]
    assert_array_equal(result[matches[same]], points[same])
    assert np.linalg.norm(result[matches] - points, axis=1).max() < 0.1
