"""Keep Apart, judged by trying every pair of edges."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from core import subdivide, subdivide_many
from core.base.arrays import offsets_of
from core.base.batch import Batch
from core.base.vectors import angles_between
from core.network.crossings import find_crossings
from scripts import shapes
from scripts.measuring.measures import count_crossings, distances

RULES = ["stable", "paper", "arcs", "fair"]
UNDER, OVER = [(0, 0), (4, 2), (8, 0)], [(0, 0.3), (2, 1.3), (4, 2.3), (6, 1.3), (8, 0.3)]
VARIANTS = [
    *({}, {"interpolate": True}, {"tolerance": 0.1}, {"spacing": 0.4}, {"denoise": 1.0}),
    *({"corner_angle": 0.7, "corner_radius": 0.4}, {"junctions": True}),
]


def sharpest_turn(line):
    edges = np.diff(line, axis=0)
    return np.degrees(angles_between(edges[:-1], edges[1:]).max())


@pytest.mark.parametrize("rule", RULES)
def test_two_close_lines_stay_apart_and_smooth(rule):
    assert count_crossings(subdivide_many([UNDER, OVER], rule=rule))
    lines = subdivide_many([UNDER, OVER], rule=rule, apart=True)
    assert count_crossings(lines) == 0
    assert max(map(sharpest_turn, lines)) < 10


@pytest.mark.parametrize("rule", ["stable", "paper"])
def test_a_letter_does_not_cross_itself(rule):
    assert count_crossings([subdivide(shapes.LETTER_H, cyclic=True, rule=rule)], cyclic=True)
    letter = subdivide(shapes.LETTER_H, cyclic=True, rule=rule, apart=True)
    assert count_crossings([letter], cyclic=True) == 0
    assert sharpest_turn(letter) < 45


@pytest.mark.parametrize("options", VARIANTS, ids=str)
@pytest.mark.parametrize("rule", RULES)
def test_random_nested_contours(rule, options):
    rng = np.random.default_rng([RULES.index(rule), VARIANTS.index(options)])
    sets = [shapes.contours(seed, 4, rng.uniform(0.02, 0.1)) for seed in rng.integers(1e6, size=10)]
    rings = [ring + (20 * index, 0) for index, each in enumerate(sets) for ring in each]
    plain, apart = (
        subdivide_many(rings, 3, cyclic=True, rule=rule, apart=flag, **options)
        for flag in (False, True)
    )
    assert any(count_crossings(plain[i : i + 4], cyclic=True) for i in range(0, len(rings), 4))
    for first in range(0, len(rings), 4):
        assert count_crossings(rings[first : first + 4], cyclic=True) == 0
        assert count_crossings(apart[first : first + 4], cyclic=True) == 0


@pytest.mark.parametrize("rule", RULES)
def test_close_contours_stay_smooth(rule):
    rings = [ring + (20 * seed, 0) for seed in range(6) for ring in shapes.contours(seed, 4, 0.02)]
    assert max(map(sharpest_turn, subdivide_many(rings, cyclic=True, rule=rule, apart=True))) < 60


@pytest.mark.parametrize("gap", [1e-3, 1e-9, 0])
@pytest.mark.parametrize("rule", RULES)
def test_lines_that_touch_or_nearly(rule, gap):
    above = np.array(OVER) + (0, gap - 0.3)
    dropping = [(1, 4), (2, 1 + gap), (3, 4)]
    for other in (above, dropping, dropping[:2]):
        lines = subdivide_many([UNDER, other], rule=rule, apart=True)
        assert count_crossings(lines) == 0
        assert sum(map(len, lines)) < 1500


@pytest.mark.parametrize("rule", RULES)
def test_only_what_is_near_a_crossing_changes(rule):
    tail = np.column_stack([np.arange(12, 80, 4), np.arange(17) % 2 * 3])
    lines = [np.vstack([UNDER, tail]), OVER, shapes.MEANDER + 20]
    plain, apart = (subdivide_many(lines, rule=rule, apart=flag) for flag in (False, True))
    assert_allclose(apart[0][-100:], plain[0][-100:], atol=1e-12)
    assert_allclose(apart[2], plain[2], atol=1e-12)


@pytest.mark.parametrize("junctions", [False, True])
@pytest.mark.parametrize("rule", RULES)
def test_crossings_that_were_there_stay_and_cost_no_points(rule, junctions):
    """Between points, at a point of one line, and at a point of both."""
    road = [(0, 0), (5, 1), (10, 0), (15, 1), (20, 0)]
    for other in ([(2, -4), (3, 3), (2, 7)], [(5, -4), (5, 3), (4, 7)], [(9, -4), (10, 0), (9, 5)]):
        options = {"rule": rule, "junctions": junctions}
        plain, apart = (subdivide_many([road, other], apart=a, **options) for a in (False, True))
        assert_allclose(np.vstack(apart), np.vstack(plain))


def test_a_tip_that_poked_through_still_does():
    lines = [[(0, 0), (4, 2.02), (8, 0)], [(0, 2), (8, 2)]]
    assert count_crossings(subdivide_many(lines, tolerance=3)) == 0
    assert count_crossings(subdivide_many(lines, tolerance=3, apart=True)) == 2


@pytest.mark.parametrize("options", [{}, {"rule": "arcs"}, {"tolerance": 0.01}], ids=str)
def test_a_shared_border_stays_one_smooth_line(options):
    left, right = [(-5, -3), *UNDER, (9, -5)], [(-5, 5), *UNDER, (9, 6)]
    a, b, over = subdivide_many([left, right, OVER], junctions=True, apart=True, **options)
    border = a[(a[:, 0] >= 0) & (a[:, 0] <= 8) & (a[:, 1] >= 0)]
    assert distances(border, b).max() < 1e-9
    assert count_crossings([border, over]) == 0
    assert sharpest_turn(border) < 30


@pytest.mark.parametrize("seed", range(20))
def test_the_search_finds_what_trying_all_pairs_finds(seed):
    rng, cyclic = np.random.default_rng(seed), seed % 2 == 1
    walks = [rng.normal(size=(size, 2)).cumsum(axis=0) for size in rng.integers(0, 30, 6)]
    lines = subdivide_many(walks, seed % 5, cyclic=cyclic)
    batch = Batch(np.vstack(lines), offsets_of([*map(len, lines)]), np.full(6, cyclic), 2)
    assert len(find_crossings(batch, 1e-12).points) == count_crossings(lines, cyclic)
