"""The points can refute each of Clean Up's conclusions."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from core import subdivide, subdivide_many, to_bezier
from core.base.batch import Batch
from core.base.vectors import angles_between
from core.checks import movement
from core.options import Options
from core.pipeline import Request, make_plans
from scripts import shapes
from scripts.measuring import families, measures, outlines
from tests.data import load_lines
from tests.patterns import circle, distance

CLEAN = {"rule": "arcs", "clean": True}
GPS_TRACK = {**CLEAN, "noise": "recording", "corner_angle": np.radians(135)}


def plan_of(lines, cyclic, **options):
    offsets = np.cumsum([0, *map(len, lines)])
    batch = Batch(np.vstack(lines).astype(float), offsets, np.full(len(lines), cyclic), 2)
    return make_plans([Request(batch, Options(**CLEAN | options))])[0]


def moved(part, result):
    return max(measures.distances(part, result).max(), measures.distances(result, part).max())


@pytest.mark.parametrize("ledge", [1.3, 1])
def test_a_nut_trap_stays(ledge):
    half = np.array(
        [(1.5, 0), (1.5, 5), (1.5 + ledge, 5), (1.5 + ledge, 7.5), (1.5, 7.5), (1.5, 10)]
    )
    trap = np.vstack([half * (-1, 1), half[::-1]]) + (60, 0)
    plate = np.vstack([(0, 0), trap, (120, 0), (120, 60), (0, 60)])
    assert moved(plate, subdivide(plate, cyclic=True, **CLEAN)) < 1e-9


def test_drafted_parts_move_by_no_more_than_their_rounding():
    for part in map(families.drafted_part, range(80)):
        assert moved(part, subdivide(part, cyclic=True, **CLEAN)) < 0.002


@pytest.mark.parametrize("noise", ["detect", "pixels"])
@pytest.mark.parametrize("way", outlines.PIXEL_WAYS)
@pytest.mark.parametrize("font", ["DejaVu Sans", "DejaVu Serif", "STIXGeneral"])
def test_traced_text_is_cleaned_throughout(font, way, noise):
    turn = 0.013 * np.array([(0.8, 0.6), (-0.6, 0.8)])
    rings = families.traced_text("Eight geese in a bag", font, 30, way)
    rings = [(ring @ turn + 5).astype(np.float32) for ring in rings]
    found = plan_of(rings, True, noise=noise).findings.noise
    assert np.ptp(found.height) == 0
    assert found.height[0] == pytest.approx(0.013 * 0.28, rel=0.2)


def test_a_drafted_part_beside_traced_text_stays():
    part = families.drafted_part(1)
    rings = families.traced_text("Eight geese", "DejaVu Sans", 30)
    assert moved(part, subdivide_many([part, *rings], cyclic=True, **CLEAN)[0]) < 0.002


def assert_follows(truth, step, share, seed):
    fixes = families.recorded(truth, step, share * step, seed)
    rms, greatest = families.errors(subdivide(fixes, **GPS_TRACK), truth)
    assert rms < 0.8 * share * step
    assert greatest < 4 * share * step


@pytest.mark.parametrize("share", [0.3, 0.6, 0.73, 1])
@pytest.mark.parametrize("radius", [5, 10])
def test_hairpins(radius, share):
    for seed in range(4):
        assert_follows(families.hairpins(seed, radius), 1.5, share, seed)


@pytest.mark.parametrize("share", [0.3, 0.6, 1])
def test_race_circuits(share):
    for seed, circuit in enumerate(load_lines("centre-lines")[:4]):
        assert_follows(circuit[:, :2], 5, share, seed)


def test_a_true_turn_back_stays_sharp():
    truth = np.array([(0.0, 0), (100, 0), (0, 25)])
    result = subdivide(families.recorded(truth, 1.5, 0.3, 0), **GPS_TRACK)
    edges = np.diff(result, axis=0)
    assert np.degrees(angles_between(edges[:-1], edges[1:])).max() > 150


@pytest.mark.parametrize("noise", ["detect", "recording"])
@pytest.mark.parametrize(
    "wild", [[0], [-1], [0, 1], [-2, -1], [90, 91], [90, 91, 92], [1]], ids=str
)
def test_wild_fixes_go(wild, noise):
    truth = shapes.circuit(0)[:200]
    fixes = families.recorded(truth, 5, 1, 0)
    fixes[wild] += np.random.default_rng(0).normal((90, 60), 8, (len(wild), 2))
    assert distance(subdivide(fixes, **CLEAN, noise=noise), truth) < 4


def test_an_end_that_meets_another_line_is_no_wild_fix():
    fixes = families.recorded(shapes.circuit(0)[:200], 5, 1, 0)
    fixes[0] += (90, 60)
    results = subdivide_many([fixes, [fixes[0], (0, 0)]], junctions=True, **GPS_TRACK)
    assert_array_equal(results[0][0], fixes[0])


def test_a_typed_tolerance_thins_a_clean_polygon():
    radii = 1 + 0.002 * (np.arange(120) % 3)
    ring = circle(120) * radii[:, None]
    options = {"cyclic": True, "noise": "none", "tolerance": 0.5, **CLEAN}
    line, cubics = subdivide(ring, **options), to_bezier(ring, **options)
    assert max(len(line), len(cubics)) < 50
    assert max(moved(ring, line), moved(ring, outlines.drawn(cubics))) < 0.55


def test_each_lap_is_only_compared_with_itself(monkeypatch):
    """So the time grows no faster than the laps."""
    longest, measure = [], movement.farthest_distances

    def record_and_measure(points, lines):
        longest.append(lines.sizes.max())
        return measure(points, lines)

    monkeypatch.setattr(movement, "farthest_distances", record_and_measure)
    plan = plan_of([families.laps(30)], False)
    (found,) = movement.measure_movement(plan, plan.compute(traced=True)).distance
    assert 0.5 < found < 2.5
    assert max(longest) < 200
