"""What must hold for any curve, on seeded random ones."""

import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import core.rule.plan
import core.rule.refine
import core.rule.tape
from core import subdivide, subdivide_many
from scripts import shapes

VARIANTS = [
    {},
    {"interpolate": True},
    {"corner_angle": 1.2},
    {"corner_angle": 1.2, "corner_radius": 0.3},
    {"ends": "trim"},
]
LENGTHS = {"corner_radius"}


@pytest.fixture(params=["paper", "stable", "arcs"])
def rule(request):
    return request.param


@pytest.fixture(params=VARIANTS, ids=str)
def options(request, rule):
    return {"depth": 3, "rule": rule, **request.param}


@pytest.fixture(params=[False, True], ids=["open", "closed"])
def cyclic(request):
    return request.param


def random_curves():
    return [shapes.wander(seed, 6 + seed, 2 + seed % 3) for seed in range(12)]


def rotation(rng, dims):
    return np.linalg.qr(rng.normal(size=(dims, dims)))[0]


def assert_same_loop(result, expected):
    shift = np.linalg.norm(result - expected[0], axis=1).argmin()
    assert_allclose(np.roll(result, -shift, axis=0), expected, rtol=0, atol=1e-9)


def test_similarity_transforms(options, cyclic):
    rng = np.random.default_rng(0)
    for points in random_curves():
        dims, scale = points.shape[1], 10 ** rng.uniform(-6, 6)
        matrix, shift = scale * rotation(rng, dims), scale * rng.normal(size=dims)
        expected = subdivide(points, cyclic=cyclic, **options) @ matrix + shift
        scaled = {name: scale * options[name] for name in LENGTHS & options.keys()}
        result = subdivide(points @ matrix + shift, cyclic=cyclic, **options | scaled)
        assert_allclose(result, expected, rtol=0, atol=1e-9 * scale)


def test_reversal(options, cyclic):
    for points in random_curves():
        result = subdivide(points[::-1], cyclic=cyclic, **options)[::-1]
        assert_same_loop(result, subdivide(points, cyclic=cyclic, **options))


def test_starting_point_of_a_closed_curve(options):
    for shift, points in enumerate(random_curves(), start=1):
        result = subdivide(np.roll(points, shift, axis=0), cyclic=True, **options)
        assert_same_loop(result, subdivide(points, cyclic=True, **options))


def test_collinear_points_stay_on_their_line(options):
    rng = np.random.default_rng(1)
    for _ in range(10):
        distances, axes = np.cumsum(rng.lognormal(size=9)), rotation(rng, 3)
        result = subdivide(np.outer(distances, axes[0]), **options) @ axes.T
        assert_allclose(result, subdivide(np.outer(distances, [1, 0, 0]), **options), atol=1e-9)


def test_batch_equals_one_by_one(options):
    rng = np.random.default_rng(2)
    sizes = rng.integers(6 if "ends" in options else 0, 14, 60)
    curves = [shapes.wander(i, size, 3) * 10.0 ** (i % 9 - 4) for i, size in enumerate(sizes)]
    flags = rng.random(60) < 0.5
    results = subdivide_many(curves, cyclic=flags, **options)
    for points, flag, result in zip(curves, flags, results, strict=True):
        assert_allclose(result, subdivide(points, cyclic=flag, **options), rtol=1e-10)


def test_where_a_long_curve_is_cut_does_not_show(options, cyclic, monkeypatch):
    curves = [shapes.wander(size, size, 3) for size in (400, 33, 7, 63, 65, 130)]
    whole = subdivide_many(curves, cyclic=cyclic, **options)
    monkeypatch.setattr(core.rule.plan, "BLOCK_POINTS", (1, 1))
    monkeypatch.setattr(core.rule.refine, "THREADED_POINTS", 1)
    monkeypatch.setattr(core.rule.tape, "WINDOW", 17)
    cut = subdivide_many(curves, cyclic=cyclic, **options)
    assert_allclose(np.concatenate(cut), np.concatenate(whole), rtol=0, atol=1e-10)


@pytest.mark.parametrize("shape", [shapes.SQUARE, shapes.L_SHAPE], ids=["square", "L"])
@pytest.mark.parametrize("depth", [4, 8])
def test_parallel_edges_survive_rotation_and_float32(rule, shape, cyclic, depth):
    rng = np.random.default_rng(3)
    points = np.pad(shape, ((0, 0), (0, 1)))
    expected = subdivide(points, depth, cyclic=cyclic, rule=rule)
    for _ in range(20):
        matrix = rotation(rng, 3)
        result = subdivide((points @ matrix).astype(np.float32), depth, cyclic=cyclic, rule=rule)
        assert_allclose(result @ matrix.T, expected, rtol=0, atol=1e-4 * np.ptp(shape))


@pytest.mark.parametrize("rho", [0, 2, 1e300])
def test_degenerate_points_give_finite_results(rule, cyclic, rho):
    # On a tiny grid, points double up, fold back and line up all the time.
    rng = np.random.default_rng(4)
    curves = [rng.integers(0, 3, (size, 2)) for size in rng.integers(1, 9, 300)]
    for extra in VARIANTS[:-1]:
        results = subdivide_many(curves, 4, rho, cyclic=cyclic, rule=rule, **extra)
        assert np.isfinite(np.concatenate(results)).all()


def test_depth_0_changes_nothing_and_input_is_never_shared(options, cyclic):
    points = shapes.SQUARE[[0, 1, 1, 2, 3, 0]]
    points.flags.writeable = False
    result = subdivide(points, cyclic=cyclic, **{**options, "depth": 0})
    assert_array_equal(result, points)
    assert not np.shares_memory(result, points)


@pytest.mark.parametrize(("curves", "size", "depth"), [(1, 31_250, 5), (10_000, 12, 3)])
def test_peak_memory_is_at_most_three_times_the_result(rule, curves, size, depth):
    points = shapes.wander(0, curves, size, 3)
    tracemalloc.start()
    results = subdivide_many(points, depth, rule=rule)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak <= 3 * sum(result.nbytes for result in results)
