"""`denoise` removes short wiggles, and nothing else."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import subdivide, subdivide_many
from scripts import shapes
from scripts.measuring import measures

ANGLES = np.linspace(0, 2 * np.pi, 600, endpoint=False)
CIRCLE = 50 * np.column_stack([np.cos(ANGLES), np.sin(ANGLES)])


def jitter(points, seed=0, size=0.25):
    return points + np.random.default_rng(seed).normal(0, size, points.shape)


@pytest.mark.parametrize(
    "options", [{"depth": 0}, {}, {"rule": "arcs"}, {"corner_angle": 0.9}], ids=str
)
@pytest.mark.parametrize("noisy", [jitter(CIRCLE), jitter(CIRCLE, 1), CIRCLE.round()], ids="abc")
def test_a_noisy_circle(noisy, options):
    radii = np.hypot(*subdivide(noisy, cyclic=True, denoise=10, **options).T)
    assert np.sqrt(np.mean((radii - 50) ** 2)) <= 0.075
    assert radii.mean() == pytest.approx(50, rel=0.001)


@pytest.mark.parametrize(("length", "least", "most"), [(50, 0.95, 1.001), (8, 0, 0.05)])
def test_long_waves_stay_and_short_ones_go(length, least, most):
    x = np.arange(0, 400, 0.5)
    heights = subdivide(np.column_stack([x, np.sin(2 * np.pi * x / length) / 2]), 0, denoise=10)[
        :, 1
    ]
    assert least <= 2 * heights[100:-100].max() <= most


@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize("shift", [0, 3, 40])
def test_ends_stay_and_so_does_a_point_at_or_beside_each_corner(cyclic, shift):
    box, misses = shapes.evenly(shapes.SQUARE * 60, 480), []
    for seed in range(10):
        noisy = np.roll(jitter(box, seed, 0.15), shift * cyclic, axis=0)
        result = subdivide(noisy, 0, cyclic=cyclic, denoise=10, corner_angle=0.9)
        stayed = np.flatnonzero((result == noisy).all(axis=1)) - shift * cyclic
        gaps = abs((stayed[:, None] - np.arange(0, 480, 120) + 240) % 480 - 240)
        assert cyclic or {0, 479} <= set(stayed)
        assert len(stayed) == 4 or not cyclic
        assert gaps.min(axis=1).max() <= 2
        misses += list(gaps.min(axis=0))
        assert np.sqrt(np.mean(measures.distances(result, box) ** 2)) < 0.08
    assert max(misses) <= 1
    assert np.mean(np.equal(misses, 0)) >= 0.75


def test_the_steps_of_traced_pixels_are_not_corners():
    diamond = shapes.evenly(np.array([(0, 0), (70, 25), (45, 95), (-25, 70.0)]), 1200).round()
    result = subdivide(diamond, 0, cyclic=True, denoise=10, corner_angle=0.9)
    assert (result == result.round()).all(axis=1).sum() == 4


def test_junctions_stay():
    road = jitter(np.column_stack([np.arange(100.0), np.zeros(100)]))
    branch = np.vstack([road[40], jitter(np.column_stack([np.full(30, 40.0), np.arange(1.0, 31)]))])
    for line in subdivide_many([road, branch], denoise=10, junctions=True):
        assert (line == road[40]).all(axis=1).any()


@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize("length", [1e-300, 1e-6, 0.05])
def test_points_further_apart_than_the_length_stay(cyclic, length):
    assert_allclose(
        subdivide(shapes.WHALE, 0, cyclic=cyclic, denoise=length), shapes.WHALE, atol=1e-5
    )


@pytest.mark.parametrize("length", [100, 1e6, 1e300])
def test_a_huge_length_does_not_shrink_a_loop_or_move_ends(length):
    assert_allclose(np.hypot(*subdivide(CIRCLE, 0, cyclic=True, denoise=length).T), 50, rtol=0.005)
    assert_array_equal(subdivide(CIRCLE[:200], denoise=length)[[0, -1]], CIRCLE[[0, 199]])


def test_rotating_a_grid_path_does_not_change_which_corners_stay():
    path = [(0, 0, 1), (0, -3, 1), (2, -3, 1), (2, -4, 1), (2, -4, 0), (5, -4, 0), (5, -4, 3)]
    path = np.array([*path, (5, -7, 3), (6, -7, 3), (6, -8, 3)])
    options, rng = {"denoise": 2, "corner_angle": np.radians(50)}, np.random.default_rng(0)
    for matrix in np.linalg.qr(rng.normal(size=(20, 3, 3)))[0]:
        turned = subdivide(path @ matrix, **options)
        assert_allclose(turned @ matrix.T, subdivide(path, **options), atol=1e-6)


@pytest.mark.parametrize("count", [5, 7, 12, 23, 100])
def test_a_regular_ring_stays_regular(count):
    angles = np.arange(count) * 2 * np.pi / count
    ring = subdivide(
        3 * np.column_stack([np.cos(angles), np.sin(angles)]), 0, cyclic=True, denoise=2
    )
    assert np.ptp(np.hypot(*ring.T)) < 1e-6


def test_degenerate_points_give_finite_results():
    rng = np.random.default_rng(4)
    curves = [rng.integers(0, 3, (size, 2)) for size in rng.integers(0, 9, 300)]
    for extra in ({}, {"junctions": True}, {"corner_angle": 1, "corner_radius": 0.2}):
        results = subdivide_many(curves, 1, cyclic=rng.random(300) < 0.5, denoise=2, **extra)
        assert np.abs(np.concatenate(results) - 1).max() < 3


@pytest.mark.parametrize("name", ["denoise", "corner_radius"])
@pytest.mark.parametrize("value", [-1, np.inf, np.nan])
def test_bad_lengths(name, value):
    with pytest.raises(ValueError, match=f"{name} must be a finite length, 0 or more"):
        subdivide(CIRCLE, **{name: value})
