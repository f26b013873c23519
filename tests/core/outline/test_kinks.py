"""Nearly doubled points, steps in a tube, and the ends of a selection."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import subdivide
from core.base.vectors import angles_between
from scripts import shapes
from tests.core.refining.test_trace import run

CLEAN = np.array([(0, 0), (2, 1), (4, 0), (6, -1), (8, 0)], dtype=float)
RULES = [{}, {"interpolate": True}, {"rule": "arcs"}, {"rule": "fair"}]


def turns(curve):
    edges = np.diff(curve, axis=0)
    return np.degrees(angles_between(edges[:-1], edges[1:]))


@pytest.mark.parametrize("options", RULES, ids=str)
@pytest.mark.parametrize(
    "extra", [[(3.999, 0)], [(4.001, 0)], [(4, 0.008)], [(3.999, 0), (4, 0.001)]]
)
def test_nearly_doubled_points_make_no_hook(options, extra):
    assert_array_equal(
        subdivide(np.insert(CLEAN, 3, extra, axis=0), **options), subdivide(CLEAN, **options)
    )


@pytest.mark.parametrize("options", RULES, ids=str)
def test_nor_do_they_at_an_end(options):
    points = np.vstack([CLEAN[0], (-0.001, 0), CLEAN[1:-1], (8.001, 0), CLEAN[-1]])
    assert_array_equal(subdivide(points, **options), subdivide(CLEAN, **options))


@pytest.mark.parametrize("index", [0, 3, 7])
@pytest.mark.parametrize("direction", range(0, 360, 40))
def test_an_octagon_with_a_point_repeated(index, direction):
    octagon = np.exp(1j * np.pi / 4 * np.arange(8))
    repeated = np.insert(
        octagon, index + 1, octagon[index] + 1e-6 * np.exp(1j * np.radians(direction))
    )
    clean, result = (
        subdivide(np.column_stack([z.real, z.imag]), cyclic=True) for z in (octagon, repeated)
    )
    assert_allclose(result, clean, atol=2e-6)


def test_a_tiny_chamfer_is_not_a_doubled_point():
    assert len(subdivide(shapes.rounded_box(1000, 1000, 2, 2), 1, cyclic=True)) == 16


@pytest.mark.parametrize("options", RULES, ids=str)
@pytest.mark.parametrize("second", [(4, 0), (3.999, 0), (4, 0.001)])
def test_a_step_in_radius_stays_a_step(options, second):
    radius = np.array([1, 1, 1, 3, 3, 3.0])
    result, trace = run(np.insert(CLEAN, 3, second, axis=0), radius=radius, **options)
    radii = trace.smooth(radius)
    (step,) = np.flatnonzero(np.diff(radii))
    assert set(radii) == {1, 3}
    assert_allclose(result[step : step + 2], [(4, 0)] * 2, atol=0.0011)
    assert turns(result).max() < 12


@pytest.mark.parametrize("options", [*RULES, {"rule": "paper"}], ids=str)
@pytest.mark.parametrize("depth", [1, 4, 7])
def test_a_selected_stretch_turns_no_more_at_its_ends(options, depth):
    lines = [np.array([(0, 0), (8, 0), (10, 0), (10, 2), (10, 10.0)])]
    for points in lines + [shapes.wander(seed, 5 + seed % 4, 3) for seed in range(12)]:
        selected = np.isin(np.arange(len(points)), [0, len(points) - 1], invert=True)
        result, _ = run(points, selected=selected, depth=depth, **options)
        assert np.all(turns(result)[[0, -1]] <= turns(points)[[0, -1]] + 2)
        assert_array_equal(result[[0, 1, -2, -1]], points[[0, 1, -2, -1]])
