"""The Fair rule: even bends through every point."""

from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import gmean

from core import subdivide, subdivide_many
from core.base.vectors import angles_between
from scripts import shapes
from scripts.measuring import datasets, measures, peers
from tests import data

fair = partial(subdivide, rule="fair")
closed_fair = partial(fair, depth=5, cyclic=True)


def on_circle(degrees):
    return np.column_stack([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])


@pytest.mark.parametrize("seed", range(2))
def test_it_is_as_fair_as_hobbys_spline(seed):
    cages = shapes.placed_cages(60, 2, seed)
    ratios = measures.fairness(closed_fair, cages) / measures.fairness(peers.hobby, cages)
    assert (ratios <= (1.0, 1.05, 1.05)).all()


@pytest.mark.parametrize("dims", [2, 3])
@pytest.mark.parametrize("cyclic", [False, True])
def test_the_curvature_is_continuous(dims, cyclic):
    def largest_step(cage, depth):
        curvature = measures.curvature(fair(cage, depth, cyclic=cyclic))
        return abs(np.diff(curvature if cyclic else curvature[1:-1])).max()

    for cage in shapes.placed_cages(20, dims):
        assert largest_step(cage, 9) < largest_step(cage, 6) / 5


def test_an_open_curve_bends_no_more_than_the_closed_one():
    def peak(cage, cyclic):
        return abs(measures.curvature(fair(cage, 5, cyclic=cyclic)))[1 : 32 * (len(cage) - 1)].max()

    assert gmean([peak(each, False) / peak(each, True) for each in shapes.placed_cages(40, 3)]) < 1


def test_circles_and_open_arcs():
    """With edges of up to 90°, and neighbours that Flexibility does not hold back."""
    rng = np.random.default_rng(0)
    for count in [3, 4, 5, 7] * 4:
        arc = fair(on_circle(np.cumsum(rng.uniform(31, 90, count))), 5)
        assert_allclose(np.hypot(*arc.T), 1, atol=5e-4)
        steps = rng.uniform(1, 2.9, count + 7)
        ring = closed_fair(on_circle(360 * np.cumsum(steps) / steps.sum()))
        assert_allclose(np.hypot(*ring.T), 1, atol=5e-4)
    assert_allclose(np.hypot(*closed_fair(on_circle([0, 90, 180, 270])).T), 1, atol=5e-4)


@pytest.mark.parametrize("x", [[0, 1], [0, 0.1, 5], [0, 4, 4.01, 9, 30]], ids=str)
def test_points_in_line_give_a_straight(x):
    along, across = (fair(np.outer(x, [0.6, 0.8])) @ [(0.6, -0.8), (0.8, 0.6)]).T
    assert_allclose(across, 0, atol=1e-12)
    assert np.diff(along).min() > 0


def test_flexibility_says_when_a_long_edge_holds_back():
    heights = [np.ptp(closed_fair(shapes.SQUARE * (10, 1), rho=rho)[:, 1]) for rho in (0, 2, 9, 99)]
    assert heights[0] < heights[1] < 3 < heights[2] == pytest.approx(heights[3])


@pytest.mark.parametrize("size", [1e-2, 1e-4, 1e-9])
def test_a_tiny_edge_grows_no_spike(size):
    curve = fair([(0, 3), (5, 0), (5 + size, 0), (9, 3), (12, 0)], 6)
    assert np.ptp(curve[64:129], axis=0).max() < 2 * size


@pytest.mark.parametrize("cyclic", [False, True])
def test_it_holds_every_point_and_ignores_two_options(cyclic):
    for size in range(2 + cyclic, 10):
        points = shapes.wander(size, size, 2 + size % 3)
        result = fair(points, 3, cyclic=cyclic)
        assert_array_equal(result[::8], points)
        assert_array_equal(result, fair(points, 3, cyclic=cyclic, ends="trim", interpolate=True))


def test_it_meets_a_fillet_without_a_kink():
    edges = np.diff(fair(shapes.MEANDER, 8, corner_angle=1.2, corner_radius=0.3), axis=0)
    assert angles_between(edges[:-1], edges[1:]).max() < np.radians(1)


@pytest.mark.slow
def test_accuracy_on_six_sets():
    tracks = datasets.Family(data.load_lines("centre-lines"))
    families = [tracks, datasets.roads(), datasets.glyphs()]
    sets = [pairs for family in families for pairs in (family.thinned(1), family.simplified())]
    stable = partial(subdivide, depth=5, cyclic=True)
    assert gmean([measures.error(closed_fair, s) / measures.error(stable, s) for s in sets]) <= 0.72


def test_a_sharp_zigzag_does_not_jitter():
    zigzags = np.array([[(0, 3), (3, 3), (0, y), (3, y)] for y in np.linspace(-2, 2.5, 100)])
    nudged = zigzags + np.random.default_rng(0).normal(0, 1e-6, zigzags.shape)
    assert_allclose(*(subdivide_many(each, rule="fair") for each in (zigzags, nudged)), atol=2e-5)


@pytest.mark.slow
def test_drag_gain():
    assert measures.drag_gain(closed_fair) <= 2.1
