"""Clean Up: dense and noisy lines become the few knots that they stand for."""

from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import subdivide, subdivide_many, to_bezier
from scripts import shapes
from scripts.measuring import measures, outlines
from tests import data

knots = partial(to_bezier, cyclic=True, rule="arcs", clean=True)
track = partial(subdivide, rule="arcs", clean=True)
#: For traced outlines, a little under 0.7 times potrace's error on these.
ERRORS = {"traced": 0.14, "sampled": 0.06, "jittered": 0.13, "flattened": 0.06}


def polygon(count, width=1.0):
    return shapes.on_ellipse(np.arange(count) * 2 * np.pi / count, width)


def gap(points, line):
    """To an open line."""
    return measures.distances(points, np.vstack([line, line[::-1]])).max()


@pytest.mark.parametrize("way", outlines.WAYS)
def test_outlines_that_it_was_not_tuned_on(way):
    rng = np.random.default_rng(7)
    truths = outlines.examples(rng)
    score = outlines.score(truths, [knots(outlines.arriving(each, way, rng)) for each in truths])
    assert score.error <= ERRORS[way]
    assert score.knots <= 1.4
    assert score.found >= 0.9
    assert score.invented <= 0.2


@pytest.mark.parametrize(
    "points",
    [
        np.array([(0, 0), (110, 0), (110, 13), (10, 318), (0, 318)]),
        polygon(6),
        polygon(8),
        shapes.LETTER_H,
    ],
    ids=["plate", "hexagon", "octagon", "H"],
)
@pytest.mark.parametrize("rule", ["stable", "arcs", "fair"])
def test_a_polygon_stays_what_it_is(points, rule):
    cubics = knots(points, rule=rule)
    assert_allclose(cubics[:, 0], points, atol=1e-9)
    assert measures.distances(outlines.drawn(cubics), points.astype(float)).max() < 1e-6


def test_a_plate_with_finger_joints_and_rounded_holes_is_not_moved():
    fingers = [
        (x + dx, dy) for x in range(0, 300, 20) for dx, dy in ((0, 0), (10, 0), (10, 3), (20, 3))
    ]
    plate = np.array([*fingers, (300, 200), (0, 200)], dtype=float)
    assert measures.distances(outlines.drawn(knots(plate)), plate).max() < 1e-6


@pytest.mark.parametrize(("count", "width"), [(64, 1), (24, 1), (16, 2)])
def test_a_flattened_circle_or_ellipse_has_about_four_knots(count, width):
    cubics = knots(20 * polygon(count, width))
    assert len(cubics) <= 5
    x, y = outlines.drawn(cubics).T / 20
    assert_allclose(np.hypot(x / width, y), 1, atol=2e-3)


@pytest.mark.parametrize("way", outlines.WAYS)
@pytest.mark.parametrize(("radius", "count"), [(0, 4), (30, 8)])
def test_a_rectangle_has_four_knots_and_a_rounded_one_eight(way, radius, count):
    box = shapes.rounded_box(200, 120, radius, 2 + 10 * bool(radius))[:: 1 if radius else 2]
    truth = knots(box @ np.array([(0.995, 0.0998), (-0.0998, 0.995)]))
    assert len(truth) == count
    assert len(knots(outlines.arriving(truth, way, np.random.default_rng(0)))) <= count + 2 * (
        radius > 0
    )


@pytest.mark.parametrize("way", ["traced", "pixel edges", "jittered", "anti-aliased"])
def test_a_rectangle_keeps_its_corners_at_any_angle(way):
    rng = np.random.default_rng(0)
    box = np.array([0, 200, 200 + 120j, 120j])
    boxes = [box * np.exp(1j * angle) + rng.uniform() for angle in np.radians(np.arange(2, 90, 4))]
    truths = [knots(np.column_stack([each.real, each.imag])) for each in boxes]
    score = outlines.score(truths, [knots(outlines.arriving(each, way, rng)) for each in truths])
    assert score.found >= 0.97
    assert score.knots <= 1.15


@pytest.mark.parametrize("way", ["traced", "jittered"])
def test_outlines_as_small_as_the_hole_of_a_letter(way):
    rng = np.random.default_rng(0)
    lines = [outlines.arriving(each, way, rng) for each in outlines.plates(15, 22, rng)]
    assert np.quantile([len(knots(line)) for line in lines], 0.8) <= 8


@pytest.mark.parametrize("radius", [2, 5, 10])
def test_a_small_fillet_of_three_edges_is_round(radius):
    assert len(knots(shapes.rounded_box(200, 120, radius, 4))) == 8


def test_a_lone_spike_goes():
    line = np.column_stack([5.0 * np.arange(41), np.zeros(41)])
    line[20, 1] = 150
    assert_array_equal(track(line), line[[0, -1]])


@pytest.mark.parametrize("parked", [20, 200])
def test_a_stop_is_one_point(parked):
    rng = np.random.default_rng(0)
    truth = np.column_stack([8.0 * np.arange(80), np.zeros(80)])
    fixes = truth[np.insert(np.arange(80), 40, [40] * parked)] + rng.normal(
        0, 1.5, (80 + parked, 2)
    )
    result = track(fixes)
    assert (np.diff(result[:, 0]) > 0).all()
    assert abs(result[1:-1, 1]).max(initial=0) < 2.5


@pytest.mark.parametrize("seed", range(100, 112))
def test_a_recording_stays_near_its_truth(seed):
    truth, fixes = outlines.recording(seed)
    result = track(fixes)
    assert max(gap(result, truth), gap(truth[30:-30], result)) <= 15
    assert measures.reversals(result) <= 0.1 * measures.reversals(fixes)


@pytest.mark.parametrize("scale", [1e-3, 1, 1e4])
def test_each_curve_is_measured_by_itself(scale):
    rng = np.random.default_rng(0)
    noisy = 100 * polygon(400) + rng.normal(0, 0.3, (400, 2))
    pupil = 0.05 * polygon(30) + rng.normal(0, 3e-4, (30, 2))
    ring, small = subdivide_many(
        [scale * noisy, scale * pupil], cyclic=True, rule="arcs", clean=True
    )
    assert_allclose(np.hypot(*ring.T), 100 * scale, rtol=4e-3)
    assert_allclose(np.hypot(*small.T), 0.05 * scale, rtol=0.02)


def test_what_is_given_overrules_what_is_measured():
    assert len(knots(polygon(8), corner_angle=1.0)) <= 5
    assert len(knots(polygon(64), tolerance=1e-6)) > 8
    x = np.arange(200.0)
    waves = np.column_stack([x, 4 * np.sin(x / 4)])
    assert np.ptp(track(waves)[:, 1]) > 7.9
    assert np.ptp(track(waves, denoise=60)[:, 1]) < 2


@pytest.mark.parametrize("source", ["circuits", "coastlines"])
def test_real_lines_move_by_less_than_their_detail(source):
    if source == "circuits":
        lines = data.load_lines("circuits")
    else:
        lines = [np.array(each, dtype=float) for each in data.load_json("coastlines.json")]
    for line in lines:
        edges = np.linalg.norm(np.diff(line, axis=0), axis=1)
        result = track(line)
        assert max(gap(line, result), gap(result, line)) <= 2 * np.median(edges)


def test_a_sharp_corner_between_two_bends_is_no_spike():
    two = outlines.letters("STIXGeneralBol", "2", 260, np.random.default_rng(0))[0]
    result = knots(outlines.arriving(two, "flattened", None))
    assert outlines.score([two], [result]).error < 0.06


def test_a_long_track_is_no_less_exact_than_a_short_one():
    x = 10.0 * np.arange(10_000)
    truth = np.column_stack([x, 30 * np.sin(x / 100)])
    assert gap(truth, track(truth + np.random.default_rng(0).normal(0, 1, truth.shape))) < 5


@pytest.mark.parametrize("tremor", [0.005, 0.012, 0.025])
@pytest.mark.parametrize("count", [240, 500])
def test_the_tremor_of_a_hand_goes(tremor, count):
    cubics = to_bezier(shapes.shaky_line(tremor, count), rule="arcs", clean=True)
    assert len(cubics) < 30
    steady = shapes.shaky_line(0, 1000)
    assert measures.distances(cubics[:, 0], np.vstack([steady, steady[::-1]])).max() < 3 * tremor


def test_a_shaking_hand_keeps_the_corner_that_it_drew():
    t = np.linspace(-1, 1, 300)
    tremor = 0.012 * np.column_stack([np.sin(200 * t + 1), np.cos(170 * t)])
    cubics = to_bezier(np.column_stack([t, 2 * abs(t)]) + tremor, rule="arcs", clean=True)
    assert len(cubics) <= 4
    assert np.linalg.norm(cubics[:, 0], axis=1).min() < 0.03


@pytest.mark.parametrize("seed", range(4))
def test_a_gentle_wave_of_a_track_is_not_made_a_straight(seed):
    truth = shapes.evenly(shapes.circuit(3) * (0.36, 0.2), 220)[:205]
    fixes = truth + np.random.default_rng(seed).normal(0, 1.5, truth.shape)
    track = subdivide(fixes, rule="arcs", clean=True, corner_angle=2.36)
    # The two ends stay on their fixes.
    assert measures.distances(track[3:-3], np.vstack([truth, truth[::-1]])).max() < 4


@pytest.mark.parametrize("way", ["traced", "jittered"])
def test_thin_serifs_keep_their_corners_and_round_ends_get_none(way):
    rng = np.random.default_rng(0)
    serifs = outlines.letters("STIXGeneralItalic", "GRk", 310, rng)
    truths = serifs + outlines.letters("cmtt10", "AMn", 240, rng)
    score = outlines.score(truths, [knots(outlines.arriving(each, way, rng)) for each in truths])
    assert score.found >= 0.9
    assert score.invented <= 0.2


@pytest.mark.parametrize("noise", [0.01, 0.04, 0.1])
def test_faint_noise_hides_no_corner(noise):
    rng = np.random.default_rng(0)
    truths = outlines.letters("DejaVuSans-Bold", "AMN4", 200, rng)
    lines = [outlines.arriving(each, "sampled", rng) for each in truths]
    results = [knots(line + rng.normal(0, noise, line.shape)) for line in lines]
    assert outlines.score(truths, results).found >= 0.9


def test_blunt_corners_of_a_plate_are_no_bend():
    rng = np.random.default_rng(0)
    for plate in outlines.plates(300, 200, rng):
        result = outlines.drawn(knots(outlines.arriving(plate, "flattened", rng)), 8)
        assert measures.distances(result, outlines.drawn(plate)).max() < 0.1


def test_a_way_out_and_back_keeps_its_far_end():
    x = 10.0 * np.append(np.arange(60), np.arange(58, -1, -1))
    fixes = np.column_stack([x, 0 * x]) + np.random.default_rng(0).normal(0, 1, (len(x), 2))
    assert track(fixes)[:, 0].max() > 580


@pytest.mark.parametrize("rule", ["stable", "arcs", "fair"])
def test_a_gap_in_a_track_is_crossed_in_a_straight_line(rule):
    x = 10.0 * np.arange(100)
    truth = np.column_stack([x, 30 * np.sin(x / 100)])
    truth[50:] += (300, 400)
    fixes = truth + np.random.default_rng(0).normal(0, 1.5, truth.shape)
    result = track(fixes, rule=rule, corner_angle=2.36)
    assert max(gap(result, truth), gap(truth, result)) < 6


def test_a_track_keeps_its_heights_where_fixes_are_dropped():
    fixes = outlines.recording(100)[1]
    heights = np.linspace(0, 40, len(fixes)).clip(10, 30)
    result = track(np.column_stack([fixes, heights]), heights=True)
    assert_allclose([result[:, 2].min(), result[:, 2].max()], [10, 30])


@pytest.mark.parametrize("seed", range(6))
def test_a_short_recording_with_noisy_heights(seed):
    truth, fixes = outlines.recording(seed)
    heights = np.random.default_rng(seed).normal(0, 3, len(fixes))
    # The spikes are 60 or more off. The heights add to the noise, unless they are left out of it.
    assert gap(track(np.column_stack([fixes, heights]))[:, :2], truth) <= 25
    assert gap(track(np.column_stack([fixes, heights]), heights=True)[:, :2], truth) <= 15
