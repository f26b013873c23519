"""The default rule: no jumps, no reversals, and accurate on real roads."""

from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import subdivide, subdivide_many
from scripts import shapes
from scripts.measuring import measures, peers
from tests import data


@pytest.fixture(params=[False, True], ids=["near", "through"])
def interpolate(request):
    return request.param


@pytest.fixture
def smooth(interpolate):
    return partial(subdivide, depth=5, cyclic=True, interpolate=interpolate)


@pytest.mark.slow
def test_drag_gain(smooth, interpolate):
    assert measures.drag_gain(smooth) <= (2.8 if interpolate else 4)


def test_the_measure_sees_the_published_rules_jump():
    paper = partial(subdivide, depth=5, cyclic=True, rule="paper")
    assert measures.drag_gain(paper, [shapes.RECTANGLE]) > 100


@pytest.mark.parametrize("sampling", ["thinned", "simplified"])
def test_accuracy_on_real_roads(smooth, sampling):
    rng = np.random.default_rng(0)
    sample = partial(measures.thin, rng=rng) if sampling == "thinned" else measures.simplify
    pairs = [(line, sample(line)) for line in data.load_lines("centre-lines")]
    centripetal = partial(peers.catmull_rom, alpha=0.5)
    assert measures.error(smooth, pairs) <= 0.85 * measures.error(centripetal, pairs)


@pytest.mark.parametrize("source", ["traced", "generated"])
def test_no_circuit_reverses(smooth, source):
    if source == "traced":
        circuits = [line[:-1] for line in data.load_lines("circuits")]
    else:
        circuits = [measures.simplify(shapes.circuit(seed), 3) for seed in range(6)]
    for points in circuits:
        assert measures.reversals(smooth(points)) == 0
        # Again, with each edge split into a long part and one 100 or 10,000 times shorter.
        for at in (1e-4, 0.01, 0.99):
            extra = points + at * (np.roll(points, -1, axis=0) - points)
            assert measures.reversals(smooth(np.hstack([points, extra]).reshape(-1, 2))) == 0


@pytest.mark.parametrize("rho", [0, 0.5, 2, 6, 100])
def test_points_on_a_line_stay_in_order(interpolate, rho):
    rng = np.random.default_rng(5)
    gaps = [
        10 ** rng.uniform(-span, span, size)
        for span in (0.5, 1, 2, 4)
        for size in [2, 3, 4, 9] * 100
    ]
    lines = [np.outer(np.cumsum([0, *gap]), [0.6, 0.8]) for gap in gaps]
    for result in subdivide_many(lines, 6, rho, interpolate=interpolate):
        assert np.all(np.diff(result[:, 1]) > 0)


def test_rho_0_is_the_linear_scheme_on_fairly_even_spacing():
    for points in (shapes.trefoil(0), shapes.TRAPEZOID * (1, 2)):
        linear = subdivide(points, 5, 0, cyclic=True, rule="paper")
        assert_allclose(subdivide(points, 5, 0, cyclic=True), linear, rtol=0, atol=1e-12)


@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize("extra", [{}, {"corner_angle": 1.0}, {"ends": "trim"}], ids=str)
def test_doubled_points_give_the_clean_result(interpolate, cyclic, extra):
    refine = partial(subdivide, cyclic=cyclic, interpolate=interpolate, **extra)
    rng = np.random.default_rng(6)
    clean = shapes.WHALE
    for _ in range(10):
        doubled = np.repeat(clean, rng.integers(1, 4, len(clean)), axis=0)
        if cyclic:
            doubled = np.vstack([doubled, clean[[0] * rng.integers(1, 3)]])
        assert_array_equal(refine(doubled), refine(clean))


def test_a_first_point_repeated_up_to_rounding_is_merged(smooth):
    angles = np.linspace(0, 2 * np.pi, 9)
    circle = np.column_stack([np.cos(angles), np.sin(angles)])
    assert_array_equal(smooth(circle), smooth(circle[:-1]))


def test_nearly_doubled_ends_stay_exactly():
    points = np.array([(0, 0), (1e-9, 0), (1, 1), (2, 0), (2, 1e-9)])
    result = subdivide(points, 2)
    assert len(result) == 10
    assert_array_equal(result[[0, -1]], points[[0, -1]])


@pytest.mark.parametrize(("scale", "offset"), [(1e-5, 0), (1, 5e6), (1e-40, 0), (1e40, 0)])
def test_units_and_position_do_not_matter(smooth, scale, offset):
    for points in (shapes.WHALE, shapes.HOUSE, shapes.L_SHAPE):
        result = (smooth(points * scale + offset) - offset) / scale
        assert_allclose(result, smooth(points), rtol=0, atol=1e-6)
