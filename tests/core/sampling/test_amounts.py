"""The promises of `tolerance`, `spacing` and Béziers, on seeded random curves."""

import tracemalloc
from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import core.sampling.layout
from core import subdivide
from core.base.batch import Batch
from core.base.cubics import bernstein
from core.base.vectors import angles_between
from core.options import Options
from core.outline.extras import Extras
from core.pipeline import Request, make_plans
from scripts import shapes
from scripts.measuring import measures
from tests import data

VARIANTS = [
    *({}, {"rule": "paper"}, {"rule": "arcs"}, {"rule": "fair"}, {"interpolate": True}),
    {"corner_angle": 1.2},
    {"corner_angle": 1.0, "corner_radius": 0.3},
]


Bezier = partial(Options, spline_type="bezier")


def cases(count=12):
    """Points, whether they are closed, a length, and options."""
    for seed in range(count):
        rng = np.random.default_rng(seed)
        points = shapes.wander(seed, rng.integers(3, 14), rng.integers(2, 4))
        yield points, bool(rng.integers(2)), 10 ** rng.uniform(-3, -0.3)


def gap(points, line, cyclic):
    return measures.distances(points, line if cyclic else np.vstack([line, line[-2:0:-1]])).max()


def edges(line, cyclic):
    return np.linalg.norm(np.diff(np.vstack([line, line[:1]]) if cyclic else line, axis=0), axis=1)


def result_of(points, cyclic, options, dims=None, sizes=None, **extras):
    batch = Batch(points, np.array([0, len(points)]), np.array([cyclic]), dims or points.shape[1])
    return make_plans([Request(batch, options, Extras(**extras))])[0].compute(
        traced=True, sizes=sizes
    )


def drawn(result, cyclic):
    (left, right), points = result.handles, result.points
    controls = np.stack([points, right, np.roll(left, -1, 0), np.roll(points, -1, 0)], axis=1)
    line = bernstein(np.arange(200) / 200) @ (controls if cyclic else controls[:-1])
    return np.vstack([*line, points[:0] if cyclic else points[-1:]])


@pytest.mark.parametrize("options", VARIANTS, ids=str)
def test_tolerance_holds_with_no_more_points_than_douglas_peucker(options):
    for points, cyclic, tolerance in cases():
        dense = subdivide(points, 8, cyclic=cyclic, **options)
        line = subdivide(points, cyclic=cyclic, tolerance=tolerance, **options)
        assert gap(dense, line, cyclic) <= tolerance
        assert gap(line, subdivide(points, 9, cyclic=cyclic, **options), cyclic) <= tolerance / 5
        if "corner_angle" not in options:
            assert len(line) <= len(measures.simplify(dense, tolerance, cyclic))


@pytest.mark.parametrize("options", VARIANTS[:5], ids=str)
def test_spacing_gives_equal_edges_on_the_curve(options):
    for points, cyclic, length in cases():
        spacing = length**0.5 / 2
        line = subdivide(points, cyclic=cyclic, spacing=spacing, **options)
        assert_equal_but_at_folds(line, cyclic)
        assert np.median(edges(line, cyclic)) == pytest.approx(spacing, rel=0.25)
        assert gap(line, subdivide(points, 8, cyclic=cyclic, **options), cyclic) <= spacing / 50


def assert_equal_but_at_folds(line, cyclic):
    lengths, ahead = edges(line, cyclic), np.roll(line, -1, axis=0) - line
    turns = angles_between(np.roll(ahead, 1, axis=0), ahead)[
        slice(None) if cyclic else slice(1, -1)
    ]
    assert (lengths < lengths.max() / 1.02).sum() <= (turns > np.radians(60)).sum()


def test_spacing_keeps_the_tips_of_turns_narrower_than_itself():
    hairpins = np.array([(0, 0), (5, 0), (9, 0.05), (4, 0.1), (1, 0.2), (7, 0.3), (8, 3)])
    line = subdivide(hairpins, spacing=0.3, rule="arcs")
    assert_equal_but_at_folds(line, False)
    assert edges(line, False).max() == pytest.approx(0.3, rel=0.02)
    assert gap(subdivide(hairpins, 8, rule="arcs"), line, False) < 0.03


def test_a_folded_loop_gets_the_same_points_either_way():
    loop = shapes.FOLDED
    there, back = (subdivide(each, cyclic=True, spacing=0.2) for each in (loop, loop[::-1]))
    assert len(there) == len(back) == 153
    assert np.linalg.norm(there[:, None] - back, axis=2).min(axis=1).max() < 1e-9


def test_spacing_on_a_random_walk():
    walk = np.cumsum(np.random.default_rng(0).normal(size=(3000, 3)), axis=0)
    line = subdivide(walk, spacing=0.5)
    assert np.percentile(edges(line, False), [10, 100]) == pytest.approx(0.5, rel=0.04)
    assert gap(subdivide(walk, 5), line, False) < 0.35
    assert_allclose(subdivide(walk[::-1], spacing=0.5)[::-1], line, atol=1e-5)


@pytest.mark.parametrize("options", VARIANTS, ids=str)
@pytest.mark.parametrize("given", [True, False], ids=["given", "default"])
def test_a_bezier_is_within_tolerance_and_aligned_but_at_corners(options, given):
    for points, cyclic, tolerance in cases(5):
        result = result_of(
            points, cyclic, Bezier(tolerance=tolerance if given else None, **options)
        )
        dense, line = subdivide(points, 8, cyclic=cyclic, **options), drawn(result, cyclic)
        limit = tolerance if given else np.ptp(points, axis=0).max() / 1000
        assert max(gap(dense, line, cyclic), gap(line, dense, cyclic)) <= limit
        left, right = result.handles
        turns = angles_between(result.points - left, right - result.points)
        assert turns[result.aligned].max(initial=0) < 1e-6
        assert result.aligned.all() or list(options) == ["corner_angle"]


@pytest.mark.parametrize("cyclic", [False, True])
def test_the_knots_of_arcs_are_the_input_points(cyclic):
    result = result_of(shapes.WHALE, cyclic, Bezier(rule="arcs"))
    assert_array_equal(result.points, shapes.WHALE)
    assert_allclose(
        drawn(result, cyclic)[::25],
        subdivide(shapes.WHALE, 3, cyclic=cyclic, rule="arcs"),
        atol=1e-12,
    )


@pytest.mark.parametrize("rule", ["stable", "arcs"])
def test_the_circuits_need_few_knots(rule):
    circuits = [line[:-1] for line in data.load_lines("circuits")]
    knots = [
        len(result_of(line, True, Bezier(rule=rule, tolerance=0.1)).points) for line in circuits
    ]
    assert np.max(np.divide(knots, [len(line) for line in circuits])) <= 1.3


AMOUNTS = [Options(tolerance=0.01), Options(spacing=0.3), Bezier()]


@pytest.mark.parametrize("amount", AMOUNTS, ids=["tolerance", "spacing", "bezier"])
class TestEachAmount:
    def test_ends_and_corners_are_hit(self, amount):
        options = type(amount)(**vars(amount) | {"corner_angle": 1.2})
        result = result_of(shapes.MEANDER, False, options)
        matches, same = result.trace.matches(np.arange(10))
        assert np.flatnonzero(same).tolist() == [0, 8, 9]
        assert_array_equal(result.points[matches[same]], shapes.MEANDER[same])

    def test_riders_and_values_follow(self, amount):
        x = np.array([0, 0.5, 3, 4, 8.0])
        basis = np.outer(x, [1, 0])
        bent = basis + np.outer([0, 1, 0, 1, 0], [0, 1])
        result = result_of(np.hstack([basis, bent]), False, amount, dims=2)
        assert_allclose(result.trace.smooth(x), result.points[:, 0], atol=1e-5)
        by_depth = result_of(np.hstack([basis, bent]), False, Options(depth=8), dims=2).points
        assert gap(result.points, by_depth, False) < 0.01
        assert len(result.points) >= 4

    @pytest.mark.parametrize("cyclic", [False, True])
    @pytest.mark.parametrize("size", [12, 31, 200])
    def test_a_given_number_of_points(self, amount, cyclic, size):
        options = type(amount)(**vars(amount) | {"corner_angle": 1.2})
        result = result_of(shapes.MEANDER, cyclic, options, sizes=np.array([size]))
        assert len(np.unique(result.points, axis=0)) == len(result.points) == size
        dense = subdivide(shapes.MEANDER, 7, cyclic=cyclic, corner_angle=1.2)
        assert gap(result.points, dense, cyclic) < 0.002

    @pytest.mark.parametrize("rule", ["stable", "arcs"])
    def test_long_curves_are_cut_without_a_trace(self, amount, rule, monkeypatch):
        monkeypatch.setattr(core.sampling.layout, "LONGEST", 40)
        points, options = shapes.circuit(1)[::3] / 5, type(amount)(**vars(amount) | {"rule": rule})
        result, dense = (
            result_of(points, True, options),
            subdivide(points, 6, cyclic=True, rule=rule),
        )
        line = drawn(result, True) if options.makes_bezier else result.points
        assert gap(dense, line, True) <= (options.tolerance or 0.3)
        if options.spacing:
            assert_allclose(edges(line, True), 0.3, rtol=0.01)

    def test_degenerate_points_give_finite_results(self, amount):
        rng = np.random.default_rng(4)
        sizes = rng.integers(0, 9, 200)
        points, offsets = rng.integers(0, 3, (sizes.sum(), 2)) * 1.0, np.cumsum([0, *sizes])
        for extra in [*VARIANTS, {"junctions": True}, {"denoise": 1}]:
            options = type(amount)(**vars(amount) | extra)
            batch = Batch(points, offsets, rng.random(200) < 0.5, 2)
            result = make_plans([Request(batch, options)])[0].compute()
            assert np.abs(result.points).max() < 20


@pytest.mark.parametrize("options", [Options(tolerance=0.01), Bezier()], ids=["poly", "bezier"])
def test_a_straight_keeps_points_only_where_a_value_changes(options):
    line, radius = np.outer(np.arange(9.0), [1, 0]), np.array([1, 1, 1, 1, 3, 1, 1, 1, 1.0])
    assert len(result_of(line, False, options).points) == 2
    result = result_of(line, False, options, radius=radius)
    dense = result_of(line, False, Options(depth=6))
    kept = np.interp(dense.points[:, 0], result.points[:, 0], result.trace.smooth(radius))
    assert_allclose(kept, dense.trace.smooth(radius), atol=0.05)
    assert np.all(abs(result.points[1:-1, 0] - 4) < 1.2)


@pytest.mark.parametrize(
    "amount", [{"tolerance": 1e-14}, {"spacing": 1e-7}, {"spacing": 1e-320}], ids=str
)
def test_too_many_points_are_refused_before_they_are_allocated(amount):
    tracemalloc.start()
    with pytest.raises(ValueError, match=f"too many points.*Raise the {[*amount][0]}"):
        subdivide(shapes.wander(0, 100, 3), **amount)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1e6


@pytest.mark.parametrize("name", ["tolerance", "spacing"])
@pytest.mark.parametrize("value", [0, -1, np.nan, np.inf])
def test_bad_lengths(name, value):
    with pytest.raises(ValueError, match=f"{name} must be None or a finite length, more than 0"):
        subdivide(shapes.WHALE, **{name: value})


def test_what_cannot_be_combined():
    with pytest.raises(ValueError, match="tolerance and spacing cannot be combined"):
        subdivide(shapes.WHALE, tolerance=1, spacing=1)
    with pytest.raises(ValueError, match="ends='trim' cannot be combined with"):
        subdivide(shapes.WHALE, spacing=1, ends="trim")
