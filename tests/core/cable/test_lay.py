"""The cable solver, on scenes of boxes."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core.base.vectors import lengths_along
from core.cable.lay import Material, lay
from core.cable.route import NoWay
from core.cable.stops import best_order
from core.cable.way import Span
from scripts.measuring import rooms
from tests.patterns import distance

FREE, RADIUS = np.zeros(3), rooms.RADIUS
PLAIN = Material(RADIUS, 0.0, 0.4)
FLOOR = ((0, 0, 0), (9, 9, 0))


def boxes(*centres_and_sizes):
    centres, sizes = np.array(centres_and_sizes, dtype=float).swapaxes(0, 1)
    return rooms.Room(centres, sizes, ())


def drawn(line, scene, material=PLAIN):
    line = np.array(line, dtype=float)
    return lay([Span(line, lengths_along(line)[-1], FREE, FREE)], material, scene.obstacles)


@pytest.mark.slow
def test_rooms_that_it_was_not_tuned_on():
    scores = np.array([rooms.trial(seed, 100.0 ** (seed % 3 - 1)) for seed in range(1000, 1036)])
    gaps, bends, errors, knots = scores.T
    assert gaps.min() >= 0.5
    assert (gaps >= 0.7).mean() >= 0.9
    assert bends.min() >= 3
    assert abs(errors).max() <= 0.02
    assert np.median(knots) <= 14


def test_the_same_scene_gives_the_same_cable():
    assert_array_equal(rooms.trial(5), rooms.trial(5))


def test_in_the_air_it_hangs_as_a_catenary():
    x = np.linspace(-1, 1, 30)
    cable = drawn(
        np.column_stack([x, 0 * x, 5 + 0 * x]), boxes(FLOOR), PLAIN._replace(slack=0.1752)
    )
    assert cable.line[:, 2].min() == pytest.approx(5 - (np.cosh(1) - 1), abs=0.02)
    assert abs(cable.line[:, 1]).max() < 0.02


@pytest.mark.parametrize("height", [0.0, -0.01, 0.2], ids=["snapped", "sunk", "above"])
@pytest.mark.parametrize("ground", [FLOOR, ((0, 0, -0.02), (3, 3, 0.04))], ids=["plane", "board"])
def test_a_drawn_route_stays(height, ground):
    t = np.linspace(0, 1, 60)
    line = np.column_stack([t, 0.25 * np.sin(9 * t), height * np.sin(np.pi * t)])
    cable = drawn(line, boxes(ground))
    assert_allclose(cable.knots[[0, -1]], line[[0, -1]], atol=1e-12)
    assert_allclose(cable.line[20:-20, 2], RADIUS, atol=0.5 * RADIUS)
    assert distance(cable.line[:, :2], line[:, :2]) < 0.08
    assert not len(cable.cuts)


def test_a_line_through_a_box_goes_round_and_is_lengthened():
    scene = boxes(FLOOR, ((0, 0, 0.25), (0.3, 0.4, 0.5)))
    cable = drawn(np.linspace((-0.5, 0, 0), (0.5, 0, 0), 9), scene)
    assert rooms.score(scene, cable.line[8:-8], RADIUS).gap > 0.5
    assert 0.05 < cable.lengthened < 0.25


def test_there_is_no_way_into_a_closed_box():
    with pytest.raises(NoWay):
        drawn([(0, 0, 0.2), (1, 0, 0.2)], boxes(FLOOR, ((0, 0, 0.25), (0.3, 0.4, 0.5))))


def test_a_stiffer_cable_bends_less():
    scene = boxes(FLOOR, ((0, 0, 0.1), (0.2, 2, 0.2)))
    line = [(-0.5, 0, 0), (-0.2, 0, 0.3), (0.2, 0, 0.3), (0.5, 0, 0)]
    soft, stiff = (drawn(line, scene, PLAIN._replace(stiffness=each)).line for each in (0, 1))
    assert rooms.score(scene, stiff, RADIUS).bend > 1.5 * rooms.score(scene, soft, RADIUS).bend


@pytest.mark.parametrize("count", [4, 12])
def test_stops_are_put_in_order(count):
    x = np.random.default_rng(0).permutation(count)
    order = best_order(np.outer(x, (1.0, 0, 0)), np.zeros(count))
    assert abs(np.diff(x[order])).max() == 1
