"""Keep Heights."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import subdivide, subdivide_many
from core.base.vectors import angles_between
from scripts import shapes

RULES = [*({"rule": r} for r in ("stable", "paper", "arcs", "fair")), {"interpolate": True}]
ROAD = np.array([(0, 0, 0), (40, 15, 0), (80, 0, 0), (100, -4, 5), (140, 12, 5), (180, 0, 5)])
AMOUNTS = [{}, {"tolerance": 0.5}, {"spacing": 3.0}, {"corner_angle": 0.5, "corner_radius": 8.0}]


@pytest.fixture(params=RULES, ids=str)
def smooth(request):
    return lambda points, **more: subdivide(points, **request.param | {"heights": True} | more)


@pytest.mark.parametrize("options", AMOUNTS, ids=str)
def test_a_road_is_level_before_and_after_its_ramp(smooth, options):
    x, _, z = smooth(ROAD, **options).T
    assert (np.diff(z) > -1e-9).all()
    assert_allclose(z[x < 77], 0, atol=1e-12)
    assert_allclose(z[x > 103], 5, atol=1e-12)


def test_without_it_the_road_dips_and_rises():
    z = subdivide(ROAD)[:, 2]
    assert (z.min(), z.max()) == pytest.approx((-0.55, 5.73), abs=0.01)


@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize(
    "options", [{}, {"denoise": 2.0}, AMOUNTS[-1] | {"corner_angle": 1.2}], ids=str
)
def test_the_plan_view_is_that_of_the_flat_curve(smooth, options, cyclic):
    for seed in range(5):
        points = shapes.wander(seed, 9, 3) * (1, 1, 0.05)
        result = smooth(points, cyclic=cyclic, **options)
        assert_allclose(result[:, :2], smooth(points[:, :2], cyclic=cyclic, **options), atol=1e-9)
        assert points[:, 2].min() - 1e-12 <= result[:, 2].min()
        assert points[:, 2].max() + 1e-12 >= result[:, 2].max()


def test_the_line_has_no_kink(smooth):
    coarse, fine = (np.diff(smooth(ROAD, depth=depth), axis=0) for depth in (5, 8))
    turns = [angles_between(edges[:-1], edges[1:]).max() for edges in (coarse, fine)]
    assert turns[1] < turns[0] / 4


@pytest.mark.parametrize("slope", [0.1, 1, 1000])
def test_a_round_ramp_stays_round_and_climbs_evenly(slope):
    angles = np.cumsum([0, 0.5, 1.0, 0.7, 1.2, 0.6, 0.9, 1.1, 0.8])
    points = np.column_stack([np.cos(angles), np.sin(angles), slope * angles])
    x, y, z = subdivide(points, rule="arcs", heights=True).T
    assert_allclose(np.hypot(x, y), 1, atol=2e-4)
    assert_allclose(z / slope, np.unwrap(np.arctan2(y, x)), atol=1e-3)


@pytest.mark.parametrize("options", [*AMOUNTS, {"denoise": 5.0}], ids=str)
@pytest.mark.parametrize("lean", [0, 1e-4])
def test_a_vertical_edge_stays_a_vertical_straight(smooth, options, lean):
    points = [(0, 0, 0), (20, 9, 0), (40, 0, 0), (40 + lean, 0, 30), (60, -9, 30), (80, 0, 30)]
    result = smooth(points, **options)
    (foot,), (top,) = (np.flatnonzero((result == each).all(axis=1)) for each in points[2:4])
    assert_allclose(result[foot : top + 1, :2] - (40, 0), 0, atol=lean + 1e-12)
    assert_allclose(result[: foot + 1, 2], 0, atol=1e-12)
    assert_allclose(result[top:, 2], 30, atol=1e-12)


def test_it_has_no_effect_in_2d(smooth):
    assert_array_equal(smooth(shapes.WHALE), smooth(shapes.WHALE, heights=False))


@pytest.mark.parametrize("options", RULES, ids=str)
@pytest.mark.parametrize("cut", [2, 3])
def test_a_road_in_two_pieces_has_no_kink_and_no_dip(options, cut):
    pieces = subdivide_many(
        [ROAD[: cut + 1], ROAD[cut:]], 8, junctions=True, heights=True, **options
    )
    line = np.vstack([pieces[0], pieces[1][1:]])
    edges = np.diff(line, axis=0)
    assert (edges[:, 2] > -1e-9).all()
    assert angles_between(edges[:-1], edges[1:]).max() < np.radians(1)
