"""With Keep Junctions, curves that meet end to end run through."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import subdivide, subdivide_many
from core.base.vectors import angles_between
from scripts import shapes
from scripts.measuring.measures import distances

RULES = [*({"rule": r} for r in ("stable", "paper", "arcs", "fair")), {"interpolate": True}]
WEST, EAST = np.array([(0, 0), (4, 0), (6, 2)]), np.array([(6, 2), (7, 5), (10, 6)])


@pytest.fixture(params=RULES, ids=str)
def network(request):
    return lambda curves, **more: subdivide_many(curves, 8, junctions=True, **request.param | more)


def kink(arriving, leaving):
    assert_array_equal(arriving[-1], leaving[0])
    edges = np.diff(arriving[-2:], axis=0), np.diff(leaving[:2], axis=0)
    return np.degrees(angles_between(*edges)[0])


@pytest.mark.parametrize("options", [{}, {"denoise": 1.0}, {"spacing": 0.005}], ids=str)
@pytest.mark.parametrize(("first", "second"), [(1, 1), (1, -1), (-1, 1), (-1, -1)])
def test_two_curves_run_through_in_either_direction(network, first, second, options):
    west, east = network([WEST[::first], EAST[::second]], **options)
    assert kink(west[::first], east[::second]) < 0.5
    assert_allclose(west[::first], network([WEST, EAST], **options)[0], atol=1e-6)


def test_a_corner_stays(network):
    for angle, sharp in ((20, True), (50, False)):
        assert (kink(*network([WEST, EAST], corner_angle=np.radians(angle))) > 15) == sharp


@pytest.mark.parametrize("edges", [1, 2, 3])
@pytest.mark.parametrize("rule", ["arcs", "fair"])
def test_a_circle_in_pieces_stays_round(rule, edges):
    angles = np.arange(13) % 12 * np.pi / 6
    ring = np.column_stack([np.cos(angles), np.sin(angles)])
    pieces = [ring[i : i + edges + 1][:: (-1) ** (i // edges)] for i in range(0, 12, edges)]
    points = np.vstack(subdivide_many(pieces, rule=rule, junctions=True))
    assert_allclose(np.hypot(*points.T), 1, atol=1e-3)


@pytest.mark.parametrize("rule", ["arcs", "fair"])
def test_the_pieces_lie_on_the_whole_curve(rule):
    whole, pieces = shapes.MEANDER, [shapes.MEANDER[i : i + 4] for i in (0, 3, 6)]
    points = np.vstack(subdivide_many(pieces, rule=rule, junctions=True))
    assert distances(points, subdivide(whole, 7, rule=rule)).max() < 0.03


def test_a_line_that_returns_to_its_start_closes_smoothly(network):
    (line,) = network([np.vstack([shapes.WHALE, shapes.WHALE[:1]])])
    assert kink(line, line) < 1


def test_where_more_meet_only_a_clear_pair_runs_through(network):
    branch, fork = [(6, 2), (9, 0), (12, 1)], [(6, 2), (9, 3), (12, 1)]
    west, east, side = network([WEST, EAST, branch])
    assert kink(west, east) < 0.5
    assert_array_equal(side, network([branch])[0])
    for curve, result in zip((WEST, EAST, fork), network([WEST, EAST, fork]), strict=True):
        assert_array_equal(result, network([curve])[0])


def test_both_roads_of_a_crossing_run_through(network):
    north, south = np.array([(0, 8), (3, 4), (6, 2)]), [(6, 2), (8, 0), (9, -4)]
    west, top, east, bottom = network([WEST, north, EAST, south])
    assert max(kink(west, east), kink(top, bottom)) < 0.5
