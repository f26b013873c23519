"""The Arcs rule: straights, circles, hand-placed shapes, and real roads."""

from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import gmean

from core import subdivide, subdivide_many
from scripts import shapes
from scripts.measuring import datasets, measures, peers
from tests import data

closed_arcs = partial(subdivide, depth=5, cyclic=True, rule="arcs")


@pytest.fixture(params=["plain", "rotated", "scaled", "reversed"])
def arcs(request):
    """Refines another form of the points, and takes the result back."""

    def refine(points, cyclic=False):
        points = np.asarray(points, dtype=float)
        dims, step = points.shape[1], -1 if request.param == "reversed" else 1
        matrix = np.eye(dims) * (1e4 if request.param == "scaled" else 1)
        if request.param == "rotated":
            matrix = np.linalg.qr(np.random.default_rng(0).normal(size=(5, 5)))[0][:dims]
        result = subdivide(points[::step] @ matrix, 5, cyclic=cyclic, rule="arcs")
        return result[::step] @ np.linalg.pinv(matrix)

    return refine


def test_straights_stay_straight(arcs):
    result = arcs([(0, 0), (5, 0), (10, 0), (11, 2), (16, 2), (21, 2)])
    assert_allclose([result[:65, 1], result[96:, 1] - 2], 0, atol=1e-12)


def test_steps_do_not_overshoot(arcs):
    for *runs, rise in [
        (1, 1, 1, 1, 1, 2),
        *10 ** np.random.default_rng(1).uniform(-2, 2, (50, 6)),
    ]:
        heights = arcs(np.column_stack([np.cumsum([0, *runs]), [0, 0, 0, rise, rise, rise]]))[:, 1]
        assert np.diff(heights).min() > -1e-10


def test_a_step_does_not_fold_back(arcs):
    assert np.diff(arcs([(0, 0), (1, 0), (2, 0), (3, 2), (4, 2), (5, 2)])[:, 0]).min() > 0


def test_a_long_edge_before_a_bend_hardly_dips(arcs):
    assert arcs([(0, 0), (10, 0), (12, 1), (13, 3)])[:, 1].min() >= -0.15


def test_a_chamfered_box_hardly_bows(arcs):
    assert np.all(abs(arcs(shapes.rounded_box(100, 20, 2, 2), True)) <= (50.5, 10.5))


@pytest.mark.parametrize("count", [3, 4, 5, 9])
@pytest.mark.parametrize("box", [(10, 6, 1), (4, 2, 0.5), (100, 20, 5), (10, 10, 2)], ids=str)
def test_a_rounded_rectangle_keeps_its_sides(arcs, box, count):
    result = arcs(shapes.rounded_box(*box, count), True)
    assert np.all(abs(result) <= np.divide(box[:2], 2) + 0.005 * box[1])


def on_helix(angles, pitch=0.0):
    return np.column_stack([np.cos(angles), np.sin(angles), pitch * angles / (2 * np.pi)])


def test_circles_and_open_arcs(arcs):
    rng = np.random.default_rng(2)
    for count in [3, 4, 5, 7, 12] * 4:
        angles = np.cumsum(np.radians(rng.uniform(1, 60, count)))
        assert_allclose(np.linalg.norm(arcs(on_helix(angles)), axis=1), 1, atol=1e-4)
        loop = np.sort(np.radians([*range(0, 360, 60), *rng.uniform(0, 360, count)]))
        assert_allclose(np.linalg.norm(arcs(on_helix(loop), True), axis=1), 1, atol=1e-4)


@pytest.mark.parametrize(
    ("pitch", "turn", "bound"), [(0.3, 60, 1e-4), (1, 40, 1e-4), (1, 60, 6e-4), (2, 60, 4e-3)]
)
def test_helices_keep_their_radius(arcs, pitch, turn, bound):
    """The pitch is in radii. Steep and coarse together, the error is more than on a circle."""
    rng = np.random.default_rng(3)
    for _ in range(10):
        result = arcs(on_helix(np.cumsum(np.radians(rng.uniform(turn / 4, turn, 16))), pitch))
        assert_allclose(np.hypot(*result.T[:2]), 1, atol=bound)


@pytest.mark.parametrize("phase", [0, 5, 10, 15])
def test_an_ellipse_is_within_a_hundredth_of_its_shorter_radius(arcs, phase):
    x, y = arcs(on_helix(np.radians(np.arange(0, 360, 30) + phase))[:, :2] * (2, 1), True).T
    assert np.abs((x**2 / 4 + y**2 - 1) / np.hypot(x / 2, 2 * y)).max() <= 0.01


@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize("extra", [{}, {"corner_angle": 1.2}], ids=str)
def test_it_holds_every_point_and_ignores_three_options(cyclic, extra):
    for size in range(2 + cyclic, 10):
        refine = partial(
            subdivide, shapes.wander(size, size, 2 + size % 3), 3, cyclic=cyclic, **extra
        )
        result = refine(rule="arcs")
        assert_array_equal(result[::8], refine.args[0])
        assert len(result) == len(refine(interpolate=True))
        assert_array_equal(result, refine(rule="arcs", rho=0, ends="trim", interpolate=True))


@pytest.mark.slow
def test_accuracy_on_six_sets():
    families = [
        datasets.Family(data.load_lines("centre-lines")),
        datasets.roads(),
        datasets.glyphs(),
    ]
    sets = [pairs for family in families for pairs in (family.thinned(1), family.simplified())]
    ours, stable, hobby = (
        np.array([measures.error(method, pairs) for pairs in sets])
        for method in (closed_arcs, partial(subdivide, depth=5, cyclic=True), peers.hobby)
    )
    assert gmean(ours / stable) <= 0.60
    assert gmean(ours / hobby) <= 0.85
    assert max(ours / stable) <= 1.15


@pytest.mark.slow
def test_drag_gain():
    assert measures.drag_gain(closed_arcs) <= 14


def test_it_swings_no_wider_on_random_cages_than_the_stable_rule_through_the_points():
    cages = np.random.default_rng(4).uniform(-1, 1, (100, 7, 3))

    def swing(**options):
        curves = subdivide_many(cages, cyclic=True, **options)
        return np.mean(
            [measures.distances(*pair).max() for pair in zip(curves, cages, strict=True)]
        )

    assert swing(rule="arcs") <= swing(interpolate=True)


def crosses_itself(curve):
    z = curve @ [1, 1j]
    side = ((z - z[:-1, None]) * np.diff(z)[:, None].conj()).imag
    straddles = side[:, :-1] * side[:, 1:] < -1e-18
    return (straddles & straddles.T).any()


@pytest.mark.parametrize(("points", "cyclic"), shapes.coarse())
def test_coarse_shapes_neither_balloon_nor_loop(points, cyclic):
    curve = subdivide(points, 5, cyclic=cyclic, rule="arcs")
    assert not crosses_itself(curve)
    assert measures.distances(curve, points).max() <= 0.15 * np.ptp(points, axis=0).max()
