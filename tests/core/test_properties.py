"""What must hold for any curve, on seeded random ones."""

import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import core.refining.blocks
import core.refining.refiner
import core.rules.steps
from core import subdivide_many, to_bezier
from core.base.option_kinds import Choice, Flag, options_of
from core.options import Options
from scripts import shapes
from scripts.measuring import measures

#: `subdivide` has no spline type. `to_bezier` has tests of its own.
TABLE = {name: each for name, each in options_of(Options).items() if name != "spline_type"}
RULES = list(TABLE["rule"].values)
LENGTHS = {name for name, option in TABLE.items() if getattr(option, "unit", "") == "length"}
#: What a number is set to, by its unit. On a grid, whole lengths and right angles give ties.
NUMBERS = {"count": [2], "factor": [5.0], "angle": [0.9, np.pi / 2], "length": [0.25, 2.0]}


def variants():
    """Every option in the table by itself, and each number also with corners."""
    yield {}
    for name, option in TABLE.items():
        if isinstance(option, Flag):
            yield {name: not option.default}
        elif isinstance(option, Choice):
            needed = {"clean": True} if name == "noise" else {}
            yield from ({name: each, **needed} for each in option.values if each != option.default)
        else:
            yield from ({name: each} for each in NUMBERS[option.unit])
            if option.unit == "length":
                yield from ({name: each, "corner_angle": 0.9} for each in NUMBERS["length"])
    yield {"heights": True, "corner_angle": 0.9, "corner_radius": 0.25}


VARIANTS = [each for each in variants() if not {"rule", "exact"} & each.keys()]
BY_RULE = [
    each
    for each in VARIANTS
    if not {"denoise", "tolerance", "spacing", "apart", "clean"} & each.keys()
]


@pytest.fixture(params=RULES)
def rule(request):
    return request.param


@pytest.fixture(
    params=[{"rule": rule, **each} for rule in RULES for each in VARIANTS]
    + [{"rule": "arcs", "exact": True, **each} for each in VARIANTS],
    ids=str,
)
def options(request):
    return {"depth": 3, **request.param}


@pytest.fixture(params=[False, True], ids=["open", "closed"])
def cyclic(request):
    return request.param


def subdivide(points, *numbers, **options):
    return subdivide_many([points], *numbers, **options)[0]


def grid_path(seed):
    """Along the axes, in whole steps, so that lengths and angles tie. It never folds right back."""
    rng = np.random.default_rng(seed)
    axes = np.cumsum(rng.integers(1, 3, 9)) % 3
    steps = np.eye(3)[axes] * (rng.integers(1, 4, 9) * rng.choice([-1, 1], 9))[:, None]
    return np.cumsum(np.insert(steps, 4, steps[4], axis=0), axis=0)


@pytest.fixture
def curves():
    """Apart from each other, in 3D. Half of the random ones are flat."""
    angles = np.arange(7) * 2 * np.pi / 7
    ring = 3 * np.column_stack([np.cos(angles), 2 * np.sin(angles), 0 * angles])
    walks = [shapes.wander(seed, 6 + seed, 3) * (1, 1, seed % 2) for seed in range(0, 12, 3)]
    lines = [ring, *walks, *map(grid_path, range(5))]
    return [line + (100 * index, 0, 0) for index, line in enumerate(lines)]


def rotation(rng, dims, options=()):
    """Or a reflection. For the options that look from above, it keeps what is up."""
    turned = 2 if {"heights", "apart"} & {*options} else dims
    matrix = np.eye(dims)
    matrix[:turned, :turned] = np.linalg.qr(rng.normal(size=(turned, turned)))[0]
    return matrix


def assert_same_points(results, expected, options):
    """A closed curve may start elsewhere. Noise is removed by solving ill-conditioned equations."""
    precision = 1e-5 if {"denoise", "noise", "spacing"} & options.keys() else 1e-9
    for result, wanted in zip(results, expected, strict=True):
        shifts = np.flatnonzero(np.linalg.norm(result - wanted[0], axis=1) < precision)
        assert len(result) == len(wanted)
        assert any(abs(np.roll(result, -k, axis=0) - wanted).max() < precision for k in shifts)


def assert_same_line(results, expected, within):
    for result, wanted in zip(results, expected, strict=True):
        assert measures.distances(result, wanted).max() <= within


def test_similarity_transforms(curves, options, cyclic):
    rng, expected = np.random.default_rng(0), subdivide_many(curves, cyclic=cyclic, **options)
    for scale in 10 ** rng.uniform([-6, 0], [0, 6]):
        matrix, shift = rotation(rng, 3, options), rng.normal(size=3)
        scaled = {name: scale * options[name] for name in LENGTHS & options.keys()}
        moved = [scale * (points @ matrix + shift) for points in curves]
        results = subdivide_many(moved, cyclic=cyclic, **options | scaled)
        assert_same_points([(r / scale - shift) @ matrix.T for r in results], expected, options)


def test_reversal(curves, options, cyclic):
    """A closed curve keeps its first point. A tolerance may pick other points of the same curve."""
    backwards = [np.roll(points[::-1], int(cyclic), axis=0) for points in curves]
    results = [line[::-1] for line in subdivide_many(backwards, cyclic=cyclic, **options)]
    expected = subdivide_many(curves, cyclic=cyclic, **options)
    if within := options.get("tolerance") or 0.02 * options.get("clean", 0):
        # Where noise is assumed, the tolerance grows with it.
        assert_same_line(results, expected, within * (1 + ("noise" in options)))
    else:
        assert_same_points(results, expected, options)


def test_starting_point_of_a_closed_curve(curves, options):
    """Where nothing else decides, sampling starts at the first point."""
    rolled = [np.roll(points, shift, axis=0) for shift, points in enumerate(curves, start=1)]
    results, expected = (subdivide_many(each, cyclic=True, **options) for each in (rolled, curves))
    if within := options.get("tolerance") or options.get("spacing"):
        assert_same_line(results, expected, within)
    else:
        assert_same_points(results, expected, options)


def test_alone_or_in_company(curves, options, cyclic):
    """Of the closed curves every second is tried alone, and of the open ones the others."""
    if options.get("noise") == "pixels":
        curves = curves[:5]  # The others lie on one lattice, and so count as one picture.
    alone = [subdivide(points, cyclic=cyclic, **options) for points in curves[cyclic::2]]
    assert_same_points(subdivide_many(curves, cyclic=cyclic, **options)[cyclic::2], alone, options)


@pytest.mark.parametrize("dims", [2, 4])
def test_other_dimensions(curves, options, dims):
    flat = np.pad(curves[1][:, :2], ((0, 0), (0, dims - 2)))
    matrix = rotation(np.random.default_rng(0), dims, options)
    result = subdivide(flat @ matrix, **options) @ matrix.T
    assert_same_points([result[:, :2]], [subdivide(curves[1], **options)[:, :2]], options)


def test_collinear_points_stay_on_their_line(options):
    rng = np.random.default_rng(1)
    for _ in range(3):
        distances, axes = np.cumsum(rng.lognormal(size=9)), rotation(rng, 3, options)
        result = subdivide(np.outer(distances, axes[0]), **options) @ axes.T
        assert_allclose(result, subdivide(np.outer(distances, [1, 0, 0]), **options), atol=1e-6)


def test_curves_of_any_size_and_length_share_a_call(options):
    rng = np.random.default_rng(2)
    sizes = rng.integers(6 if "ends" in options else 0, 14, 9)
    largest = 1 if LENGTHS & options.keys() else 4
    scales = 10.0 ** (largest - np.arange(9))
    curves = [shapes.wander(i, size, 3) * scales[i] for i, size in enumerate(sizes)]
    flags = rng.random(9) < 0.5
    if "apart" in options:
        curves = [points + (points.max(initial=0) * 30, 0, 0) for points in curves]
    results = subdivide_many(curves, cyclic=flags, **options)
    for points, flag, result in zip(curves, flags, results, strict=True):
        precision = 1e-6 if {"denoise", "spacing"} & options.keys() else 1e-10
        expected = subdivide(points, cyclic=flag, **options)
        assert_allclose(result, expected, rtol=0, atol=precision * abs(points).max(initial=0))


@pytest.mark.parametrize("variant", BY_RULE, ids=str)
def test_where_a_long_curve_is_cut_does_not_show(rule, variant, cyclic, monkeypatch):
    options = {"depth": 3, "rule": rule, **variant}
    curves = [shapes.wander(size, size, 3) for size in (400, 33, 7, 63, 65, 130)]
    whole = subdivide_many(curves, cyclic=cyclic, **options)
    monkeypatch.setattr(core.refining.blocks, "BLOCK_POINTS", (1, 1))
    monkeypatch.setattr(core.refining.refiner, "THREADED_POINTS", 1)
    monkeypatch.setattr(core.rules.steps, "WINDOW", 17)
    cut = subdivide_many(curves, cyclic=cyclic, **options)
    assert_allclose(np.concatenate(cut), np.concatenate(whole), rtol=0, atol=1e-9)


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
    curves = [rng.integers(0, 3, (size, 2)) for size in rng.integers(1, 9, 100)]
    others = {"ends", "depth", "rho"} | (set() if rho == 2 else {"apart", *LENGTHS})
    for extra in (each for each in VARIANTS if not others & each.keys()):
        some = curves[:5] if "apart" in extra else curves
        results = subdivide_many(some, 4, rho, cyclic=cyclic, rule=rule, **extra)
        assert np.isfinite(np.concatenate(results)).all()


def test_depth_0_changes_nothing_and_input_is_never_shared(options, cyclic):
    options |= {"denoise": 0, "tolerance": None, "spacing": None, "clean": False}
    options.pop("noise", None)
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


@pytest.mark.parametrize(
    ("options", "most"),
    [
        ({"tolerance": 0.001}, 5.5),
        ({"spacing": 0.1}, 5.5),
        ({"denoise": 2, "depth": 3}, 4.5),
        ({"heights": True}, 3),
        ({"corner_angle": 1, "corner_radius": 0.1}, 3),
        ({"junctions": True}, 3),
    ],
    ids=str,
)
def test_peak_memory_with_other_options(options, most):
    points = shapes.wander(0, 1, 30_000, 3)
    tracemalloc.start()
    (result,) = subdivide_many(points, **options)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak <= most * result.nbytes


@pytest.mark.parametrize("seed", range(20))
def test_a_long_curve_gets_as_many_knots_however_it_is_turned(seed):
    points = shapes.wander(seed, 60, 3)
    turn = np.linalg.qr(np.random.default_rng(seed).normal(size=(3, 3)))[0]
    assert_allclose(to_bezier(points @ turn), to_bezier(points) @ turn, atol=1e-6)


@pytest.mark.parametrize("size", np.geomspace(1, 10, 9))
def test_the_tolerance_that_a_refusal_names_is_accepted(size):
    points = size * shapes.SQUARE[:3]
    with pytest.raises(ValueError, match="or more") as refusal:
        to_bezier(points, tolerance=1e-12)
    assert len(to_bezier(points, tolerance=float(str(refusal.value).split()[-3])))
