"""Clean Up keeps what was meant, and removes noise however it arrived."""

from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose

from core import subdivide, subdivide_many, to_bezier
from scripts import shapes
from scripts.measuring import logos, measures, outlines
from tests import data, patterns
from tests.patterns import distance, distance_both_ways, open_line

cleaned = partial(to_bezier, rule="arcs", clean=True)


def move(points, cyclic=False, **options):
    line = np.vstack([points, points[: int(cyclic)]])
    return distance_both_ways(line, open_line(cleaned(points, cyclic=cyclic, **options)))


@pytest.mark.parametrize(
    "points", [patterns.gear(36), patterns.finger_joints()], ids=["gear", "fingers"]
)
def test_teeth_stay_exactly(points):
    assert move(points, cyclic=True) < 1e-6


def test_round_bumps_stay():
    assert move(patterns.bumpy_ring(), cyclic=True) < 0.2


@pytest.mark.parametrize("count", [12, 30])
def test_waves_stay_at_a_first_and_a_second_click(count):
    waves = patterns.waves(count, 16)
    once = subdivide(waves, rule="arcs", clean=True)
    assert max(distance_both_ways(waves, once), move(once)) < 0.15


@pytest.mark.parametrize("seed", range(30))
def test_any_waves_stay_at_a_second_click(seed):
    rng = np.random.default_rng(seed)
    height = rng.uniform(1, 8)
    waves = patterns.waves(rng.integers(8, 100), rng.uniform(5, 20), height)
    assert move(subdivide(waves, rule="arcs", clean=True)) < 0.15 * height


@pytest.mark.parametrize("seed", range(30))
def test_shallow_teeth_of_any_profile_stay(seed):
    rng = np.random.default_rng(seed)
    count, each = rng.integers(12, 150), rng.integers(3, 8)
    shares = (np.arange(each) + rng.uniform(0, 0.6, each)) / each
    angles = np.add.outer(np.arange(count), shares).ravel() * 2 * np.pi / count
    points = patterns.polar(100 + np.tile(rng.uniform(0, 1.5, each), count), angles).round(3)
    assert distance(points, open_line(cleaned(points, cyclic=True))) < 0.15


@pytest.mark.parametrize("seed", range(30))
def test_tiny_segments_bend_no_side_of_a_polygon(seed):
    rng = np.random.default_rng(seed)
    angles = np.cumsum(rng.uniform(1, 1.6, rng.integers(3, 7)))
    corners = patterns.polar(rng.uniform(8, 12, len(angles)), angles * 2 * np.pi / angles[-1])
    near = [corners + 1e-3 * (np.roll(corners, way, axis=0) - corners) for way in (1, -1)]
    points = np.stack([near[0], corners, near[1]], axis=1).reshape(-1, 2).round(3)
    assert move(points, cyclic=True) < 0.002 * np.ptp(points, axis=0).max()


def test_few_uneven_points_are_seldom_taken_for_noise():
    cages = [shapes.wander(seed, 40, 2) for seed in range(30)]
    assert sum(distance(each, open_line(cleaned(each))) > 0.1 for each in cages) <= 5


@pytest.mark.parametrize("seed", range(6))
def test_a_sparse_track_gets_no_worse(seed):
    truth = shapes.evenly(shapes.circuit(seed), 2000)[:1751]
    fixes = truth[::35] + np.random.default_rng(seed).normal(0, 3, (51, 2))
    assert distance(fixes, open_line(cleaned(fixes))) < 3


def test_the_tail_of_a_speech_bubble_is_no_spike():
    bubble = patterns.circle(80)
    bubble[0] *= 1.6
    assert move(bubble, cyclic=True) < 0.1


def test_pixel_art_that_was_traced_at_a_finer_size_keeps_its_steps():
    rng = np.random.default_rng(0)
    art = outlines.arriving(cleaned(patterns.circle(40, 10), cyclic=True), "pixel corners", rng)
    cubics = np.linspace(12 * art, np.roll(12 * art, -1, axis=0), 4).swapaxes(0, 1)
    assert move(outlines.arriving(cubics, "pixel edges", rng), cyclic=True) < 1e-6


@pytest.mark.parametrize("name", ["SI_SURREALDB", "SI_POLY"])
def test_rounded_points_in_line_blunt_no_corner_of_a_drawing(name):
    rng = np.random.default_rng(0)
    for _ in range(8):
        line = outlines.arriving(logos.longest_ring(name, rng), "rounded", rng)
        assert move(line, cyclic=True) < 1


def test_stairs_and_ticks_that_were_drawn_stay():
    stairs = np.cumsum(np.tile([(0, 17.0), (28, 0)], (40, 1)), axis=0)
    assert move(stairs) < 1e-6
    ruler = np.column_stack([np.arange(200.0), 9.0 * (np.arange(200) % 10 == 5)])
    assert move(ruler) < 1e-6


@pytest.mark.parametrize("seed", range(40))
def test_any_pattern_stays(seed):
    rng = np.random.default_rng(seed)
    count, height, scale = rng.integers(10, 150), rng.uniform(1, 4), 10 ** rng.uniform(-3, 3)
    turn = np.linalg.qr(rng.normal(size=(2, 2)))[0]
    points, cyclic = [
        (patterns.gear(count, rng.uniform(30, 200), height, rng.uniform(0, 0.25)), True),
        (patterns.finger_joints(20 * count, rng.choice([2, 5, 10]), height), True),
        (patterns.waves(count, rng.uniform(8, 40), height), False),
        (patterns.waves(count, 4, height)[1::2], False),
    ][seed % 4]
    assert move(scale * points.round(3) @ turn, cyclic) < 0.2 * height * scale


@pytest.mark.parametrize("seed", range(40))
def test_any_noise_goes(seed):
    rng = np.random.default_rng(seed)
    count, scale = rng.integers(100, 1000), 10 ** rng.uniform(-3, 3)
    sigma = 100 * np.pi / count * 10 ** rng.uniform(-1.7, 0.1)
    points = patterns.circle(count) + rng.normal(0, sigma, (count, 2))
    cubics = cleaned(scale * points, cyclic=True) / scale
    assert len(cubics) <= 12
    assert abs(np.hypot(*outlines.drawn(cubics).T) - 50).max() < 3 * sigma


@pytest.mark.parametrize("sigma", [2, 2.5, 3.4])
def test_there_is_no_level_at_which_noise_becomes_shape(sigma):
    points = patterns.circle(120) + np.random.default_rng(0).normal(0, sigma, (120, 2))
    assert len(cleaned(points, cyclic=True)) <= 6


@pytest.mark.parametrize("noise", ["detect", "recording"])
@pytest.mark.parametrize("seed", range(10))
def test_the_tips_of_hairpins_stay_near_the_fixes(seed, noise):
    fixes = patterns.hairpin_walk(seed)
    assert distance(open_line(cleaned(fixes, noise=noise, corner_angle=2.36)), fixes) < 4


@pytest.mark.parametrize("seed", range(20))
def test_a_noisy_straight_has_no_kink(seed):
    fixes = np.outer(np.arange(200), (1.4, 0)) + np.random.default_rng(seed).normal(0, 1, (200, 2))
    assert len(cleaned(fixes)) == 1


def test_the_choice_overrules_what_would_be_detected():
    noisy = patterns.circle(200) + np.random.default_rng(0).normal(0, 0.5, (200, 2))
    assert distance(noisy, open_line(cleaned(noisy, cyclic=True, noise="none"))) < 0.06
    saw = patterns.gear(100, height=1)[::2]
    assert (
        len(cleaned(saw, cyclic=True)),
        len(cleaned(saw, cyclic=True, noise="recording")) < 9,
    ) == (200, True)
    spiked = np.column_stack([5.0 * np.arange(41), 150 * (np.arange(41) == 20)])
    assert move(spiked, noise="none") < 1e-6
    stairs = np.cumsum(np.tile([(0, 1.0), (1, 0)], (20, 1)), axis=0)
    assert (len(cleaned(stairs)), len(cleaned(stairs, noise="pixels"))) == (39, 1)


def test_noise_needs_clean():
    with pytest.raises(ValueError, match="noise='hand' needs clean"):
        subdivide(patterns.circle(9), noise="hand")


@pytest.mark.parametrize("way", ["traced", "anti-aliased", "jittered", "rounded"])
def test_a_second_click_changes_next_to_nothing(way):
    rng = np.random.default_rng(0)
    for truth in logos.rings(8, 300, rng):
        once = subdivide(outlines.arriving(truth, way, rng), cyclic=True, rule="arcs", clean=True)
        assert move(once, cyclic=True) < 0.5


def test_a_flattened_drawing_with_many_small_bends_is_not_by_hand():
    rng = np.random.default_rng(0)
    for _ in range(4):
        ring = logos.longest_ring("SI_TARTEAUCITRON", rng)
        assert move(outlines.arriving(ring, "rounded", rng), cyclic=True) < 1


@pytest.fixture(scope="module")
def truths():
    """A few logos with many tiny fillets decide the share of invented corners in a small sample."""
    return logos.rings(600, logos.FIRST_UNSEEN, np.random.default_rng(0))


@pytest.mark.slow
@pytest.mark.parametrize("way", outlines.LOGO_WAYS)
def test_real_logos_that_it_was_not_tuned_on(way, truths):
    rng = np.random.default_rng(0)
    lines = [outlines.arriving(each, way, rng) for each in truths]
    score = outlines.score(truths, [cleaned(line, cyclic=True) for line in lines])
    assert score.error <= {"anti-aliased": 0.09, "jittered": 0.12, "rounded": 0.05}.get(way, 0.23)
    assert score.knots <= 1.5
    assert score.invented <= 0.25


@pytest.mark.parametrize("seed", range(30))
def test_hand_removes_a_strong_tremor_of_any_rate(seed):
    rng = np.random.default_rng(seed)
    count, rate = rng.integers(400, 700), rng.uniform(1.2, 1.7)
    a, b, c = np.outer(rate * rng.uniform((1, 0.5, 0.7), (1, 0.8, 0.95)), np.arange(count))
    steady = shapes.shaky_line(0, count)
    cubics = cleaned(
        steady + 0.024 * np.column_stack([np.sin(a) + np.sin(b), np.cos(c)]), noise="hand"
    )
    assert len(cubics) <= 15
    assert distance_both_ways(open_line(cubics), steady) < 0.1


def test_a_hand_is_steadied_in_proportion_to_its_loops():
    t = np.linspace(0, 60 * np.pi, 3000)
    loops = np.column_stack([t / 2 + np.sin(t), np.cos(t)])
    cubics = cleaned(loops + 0.01 * np.sin(np.outer(t, (23, 29))), noise="hand")
    assert len(cubics) < 130
    assert distance_both_ways(open_line(cubics), loops) < 0.15


@pytest.mark.parametrize("denoise", [0, 0.2, 0.4])
def test_the_loops_of_the_draw_tool_are_thinned_and_stay_round(denoise):
    left, knots, right = np.array(data.load_json("strokes.json")["draw_tool"][0]).swapaxes(0, 1)
    line = open_line(np.stack([knots[:-1], right[:-1], left[1:], knots[1:]], axis=1)[..., :2])
    cubics = cleaned(line, noise="hand", denoise=denoise)
    in_loops = cubics[:, 0, 1] > 1
    assert outlines._turns(cubics)[in_loops].max() < 1
    assert denoise or len(cubics) < len(knots) - 3


@pytest.mark.parametrize("way", ["pixel edges", "jittered"])
@pytest.mark.parametrize("start", [0, 150, 333])
def test_neighbours_keep_one_border(way, start):
    rng = np.random.default_rng(start)
    ring = outlines.arriving(cleaned(shapes.circuit(1) / 5, cyclic=True), way, rng)
    border = ring[: len(ring) // 2]
    inside, outside = np.vstack([border, [(0, -30)]]), np.vstack([border[::-1], 3 * border[::40]])
    island = ring + 2000
    regions = [np.roll(inside, start, axis=0), outside, island, np.roll(island[::-1], start, 0)]
    a, b, c, d = subdivide_many(regions, cyclic=True, rule="arcs", clean=True, junctions=True)
    shared = a[measures.distances(a, np.vstack([border, border[::-1]])) < 2]
    assert 10 < len(shared) < len(border) / 2
    assert measures.distances(shared, b).max() < 1e-6
    assert_allclose(np.sort(c, axis=0), np.sort(d, axis=0), atol=1e-6)


@pytest.mark.parametrize("seed", range(10))
def test_a_turned_noisy_line_gives_the_turned_result(seed):
    rng = np.random.default_rng(seed)
    points = shapes.circuit(seed)[:300] + rng.normal(0, 1, (300, 2))
    turn = np.linalg.qr(rng.normal(size=(2, 2)))[0]
    assert_allclose(cleaned(points @ turn), cleaned(points) @ turn, atol=1e-4)


@pytest.mark.parametrize("count", [16, 24, 48])
@pytest.mark.parametrize("seed", [1, 3, 8, 11, 21, 25])
def test_a_jagged_polygon_of_few_points_is_no_noise(seed, count):
    rng = np.random.default_rng(seed)
    points = patterns.polar(rng.uniform(20, 100, count), np.arange(count) * 2 * np.pi / count)
    assert distance(points, open_line(cleaned(points, cyclic=True))) < 0.2
