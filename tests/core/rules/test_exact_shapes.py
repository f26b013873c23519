"""Exact Shapes: conics, and arcs between straights."""

from functools import partial
from itertools import pairwise

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import subdivide, subdivide_many
from core.base.vectors import angles_between
from scripts import shapes
from scripts.measuring import datasets, measures

arcs = partial(subdivide, depth=5, rule="arcs")
exact = partial(arcs, exact=True)
ELLIPSE = shapes.on_ellipse(shapes.ELLIPSE_ANGLES)


def uneven_ellipse(count, rng):
    steps = rng.uniform(1, 2, count)
    return shapes.on_ellipse(2 * np.pi * np.cumsum(steps) / steps.sum() + rng.uniform(0, 6))


def off_ellipse(curve):
    return abs(np.hypot(curve[:, 0] / 2, curve[:, 1]) - 1).max()


@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize(("count", "bound"), [(6, 1e-3), (8, 2e-4), (12, 2e-5)])
def test_an_ellipse_from_uneven_points(count, bound, cyclic):
    rng = np.random.default_rng(count)
    ellipses = [uneven_ellipse(count, rng) for _ in range(40)]
    assert max(off_ellipse(exact(each, cyclic=cyclic)) for each in ellipses) <= bound
    assert max(off_ellipse(exact(each.round(4), cyclic=cyclic)) for each in ellipses) <= 1e-3


def test_a_parabola_and_a_hyperbola_up_to_their_ends():
    t = np.array([-1.2, -0.7, -0.4, 0.1, 0.4, 0.9, 1.3])
    x, y = exact(np.column_stack([t, t**2])).T
    assert_allclose(y, x**2, atol=1e-9)
    x, y = exact(np.column_stack([np.cosh(t), np.sinh(t)])).T
    assert_allclose(x**2 - y**2, 1, atol=1e-5)


@pytest.mark.parametrize("dims", [3, 4])
def test_in_any_plane(dims):
    axes = np.linalg.qr(np.random.default_rng(0).normal(size=(dims, dims)))[0][:2]
    curve = exact(ELLIPSE @ axes + 5, cyclic=True) - 5
    assert off_ellipse(curve @ axes.T) < 2e-4
    assert_allclose(curve @ axes.T @ axes, curve, atol=1e-9)


def test_a_conic_that_is_only_part_of_a_curve():
    part = shapes.on_ellipse(np.radians([0, 30, 70, 100, 145, 180]))
    curve = exact(np.vstack([[(3, -2), (2.05, -0.7)], part, [(-2.1, -0.6), (-3, -1.5)]]))
    assert off_ellipse(curve[64:225]) < 2e-4
    assert (
        angles_between(*(np.diff(curve, axis=0)[k : len(curve) - 2 + k] for k in (0, 1))).max()
        < 0.2
    )


@pytest.mark.parametrize("backwards", [1, -1])
def test_an_arc_between_two_straights(backwards):
    curve = exact(shapes.BEND[::backwards])[::backwards]
    assert_allclose(1 / measures.curvature(curve)[33:128], 300, atol=0.1)
    assert_allclose([curve[:33, 1], curve[128:, 0] - 300], 0, atol=1e-6)


@pytest.mark.parametrize("count", [3, 4, 5, 6, 9])
def test_a_rounded_box_has_one_radius_and_straight_sides(count):
    box = shapes.rounded_box(6, 4, 1, count)
    curve = exact(box, cyclic=True)
    inner = np.ptp(box, axis=0) / 2 - 1
    beyond = np.maximum(abs(curve - box.mean(axis=0)) - inner, 0)
    assert_allclose(np.hypot(*beyond.T), 1, atol=1e-4)


@pytest.mark.parametrize("size", [(1, 1, 0.1), (4, 1, 0.2), (4, 2, 0.5), (2, 1, 0.25)], ids=str)
def test_a_chamfered_box_is_not_taken_for_an_ellipse(size):
    w, h, c = size
    box = [(c, 0), (w - c, 0), (w, c), (w, h - c), (w - c, h), (c, h), (0, h - c), (0, c)]
    assert_array_equal(exact(box, cyclic=True), arcs(box, cyclic=True))


@pytest.mark.parametrize("count", [3, 4, 5])
def test_five_points_prove_nothing(count):
    assert_array_equal(exact(ELLIPSE[:count], cyclic=True), arcs(ELLIPSE[:count], cyclic=True))


@pytest.mark.parametrize("dims", [2, 3])
@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize("slope", [0, 2])
def test_points_in_line_are_no_conic(dims, cyclic, slope):
    rng, lines = np.random.default_rng(dims), []
    for _ in range(1000):
        x = np.cumsum(rng.uniform(1, 2.5, 13))
        axes = np.linalg.qr(rng.normal(size=(dims, dims)))[0][:2]
        lines.append(np.column_stack([x, slope * abs(x - x[6] - 0.5)]) @ axes + rng.random(dims))
    with_it, without = (
        subdivide_many(lines, cyclic=cyclic, rule="arcs", exact=flag) for flag in (True, False)
    )
    assert_allclose(np.vstack(with_it), np.vstack(without), atol=1e-9)


@pytest.mark.parametrize("dims", [2, 3])
def test_few_random_cages_change(dims):
    cages = shapes.placed_cages(300, dims)
    results = (
        subdivide_many(cages, cyclic=True, rule="arcs", exact=flag) for flag in (False, True)
    )
    changed = [not np.array_equal(a, b) for a, b in zip(*results, strict=True)]
    assert max(np.mean(changed[:60]), np.mean(changed)) <= 0.03


@pytest.mark.parametrize(("points", "cyclic"), [(ELLIPSE, True), (shapes.BEND / 100, False)])
def test_nothing_jumps_as_a_point_is_dragged_off_the_shape(points, cyclic):
    slides, nudge = (
        np.eye(6)[:, None, :, None] * np.array([(0.8, 0.6), (-0.6, 0.8)])[:, None],
        0.001,
    )
    for slide in slides.reshape(-1, 6, 2):
        dragged = points + nudge * np.arange(-20, 21)[:, None, None] * slide
        curves = subdivide_many(dragged, cyclic=cyclic, rule="arcs", exact=True)
        assert max(measures.distances(a, b).max() for a, b in pairwise(curves)) <= 12 * nudge


@pytest.mark.parametrize("family", [datasets.roads, datasets.glyphs])
def test_the_accuracy_is_that_of_arcs(family):
    sets = family().thinned(1), family().simplified()
    methods = partial(exact, cyclic=True), partial(arcs, cyclic=True)
    assert np.divide(*(np.prod([measures.error(m, s) for s in sets]) for m in methods)) <= 1.01


def test_it_is_refused_under_other_rules():
    with pytest.raises(ValueError, match="exact needs rule='arcs', not 'fair'"):
        subdivide(ELLIPSE, rule="fair", exact=True)
