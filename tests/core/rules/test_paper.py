"""The published scheme against its author's output, its experiments and closed forms."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import subdivide
from core.rules import published
from scripts import shapes
from scripts.measuring import measures
from tests import data

RULES = ["paper", "stable"]


def parabola_error(points):
    return np.abs(points[:, 1] - points[:, 0] ** 2).max()


#: The example, ρ, the number of a point at depth 5, and that point. These figures are the output of
#: Sergio López-Ureña's MATLAB code (github.com/serlou/uniform4nonuniform-subdivision).
AUTHORS_POINTS = [
    ("parabola", 0, 0, (-1.4666075203, 2.1567516635)),
    ("parabola", 0, 250, (0.1659268069, 0.1248650109)),
    ("parabola", 2, 230, (-0.1307842721, 0.0133052509)),
    ("parabola", 2, 250, (0.1915770145, 0.066771008)),
    ("parabola", 6, 230, (-0.1274476563, 0.0162429051)),
    ("parabola", 6, 250, (0.2181734375, 0.0475996488)),
    ("trefoil v=0", 0, 0, (0.1998900747, 0.9993491757, -0.2930907002)),
    ("trefoil v=0", 1, 100, (0.3201474846, -1.0402022025, -0.8813428832)),
    ("trefoil v=0", 2, 200, (0.4368224954, -0.6260939466, 1.4952640385)),
    ("trefoil v=pi", 0, 17, (0.7157717106, 1.0109076363, 0.1451592159)),
    ("trefoil v=pi", 2, 150, (-0.7351416018, 0.3997183567, -0.6531830716)),
    ("trefoil v=pi", 6, 280, (0.2257671601, 0.2673219081, -0.2808474004)),
]
EXAMPLES = {
    "parabola": shapes.PARABOLA,
    "trefoil v=0": shapes.trefoil(0),
    "trefoil v=pi": shapes.trefoil(np.pi),
}


@pytest.mark.parametrize(("name", "rho", "index", "expected"), AUTHORS_POINTS)
def test_gives_the_authors_figures(name, rho, index, expected):
    result = subdivide(EXAMPLES[name], 5, rho, cyclic=name != "parabola", rule="paper", ends="trim")
    assert_allclose(result[index], expected, rtol=0, atol=1e-9)


@pytest.mark.parametrize("index", range(12))
def test_matches_the_authors_code(index):
    case = data.load_json("reference.json")[index]
    result = subdivide(
        case["points"], case["depth"], case["rho"], cyclic=case["cyclic"], rule="paper", ends="trim"
    )
    size = np.ptp(case["expected"], axis=0).max()
    assert_allclose(result, case["expected"], rtol=0, atol=1e-9 * size)


@pytest.mark.parametrize("seed", range(40))
def test_the_fast_code_is_the_plain_scheme(seed):
    rng = np.random.default_rng(seed)
    # On a small grid the first step meets the parallel edges that the paper sets apart.
    on_grid, cyclic = seed % 4 == 0, bool(rng.integers(2))
    size = (rng.integers(6, 14), rng.integers(2, 5))
    points = rng.integers(0, 4, (size[0], 2)) * 1.0 if on_grid else shapes.wander(seed, *size)
    depth, rho = 1 if on_grid else rng.integers(1, 4), rng.choice([0, 0.5, 2, 6, 50])
    result = subdivide(points, depth, rho, cyclic=cyclic, rule="paper", ends="trim")
    assert_allclose(result, published.subdivide(points, depth, rho, cyclic), rtol=0, atol=1e-8)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("depth", [1, 5, 12])
@pytest.mark.parametrize("options", [{}, {"ends": "trim"}, {"interpolate": True}])
def test_parabola_is_exact_at_rho_6(rule, depth, options):
    assert parabola_error(subdivide(shapes.PARABOLA, depth, 6, rule=rule, **options)) < 1e-12


@pytest.mark.parametrize(("rho", "expected"), [(2, 0.045), (0, 0.143)])
def test_parabola_error_when_clamped(rho, expected):
    result = subdivide(shapes.PARABOLA, 5, rho, rule="paper", ends="trim")
    assert parabola_error(result) == pytest.approx(expected, abs=0.001)


def test_rho_0_is_the_linear_mask():
    # In n dimensions, the unit vectors come back as the weights.
    result = subdivide(np.eye(4), 1, 0, rule="paper", ends="trim")
    assert_allclose(result * 128, [[-7, 105, 35, -5], [-5, 35, 105, -7]], atol=1e-12)


def test_closed_curve_starts_at_the_quarter_point_of_its_first_edge():
    result = subdivide(np.eye(5), 1, 0, cyclic=True, rule="paper")
    assert_allclose(result[0] * 128, [105, 35, -5, 0, -7], atol=1e-12)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("v", [0, np.pi])
@pytest.mark.parametrize("rho", [0, 2, 6])
def test_curvature_jumps_shrink_on_the_trefoils(rule, v, rho):
    jumps = []
    for depth in range(4, 10):
        curve = subdivide(shapes.trefoil(v), depth, rho, cyclic=True, rule=rule)
        curvature = measures.curvature(curve)
        jumps.append(np.abs(curvature - np.roll(curvature, 1)).max())
    assert np.all(np.diff(jumps) < 0)
    assert jumps[-1] < jumps[0] / 4


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("depth", [1, 2, 5])
def test_trimmed_is_the_middle_of_kept(rule, depth):
    points = shapes.wander(1, 11, 3)
    kept = subdivide(points, depth, rule=rule)
    trimmed = subdivide(points, depth, rule=rule, ends="trim")
    assert (len(kept), len(trimmed)) == (10 * 2**depth + 2, 6 + 2**depth * 5)
    margin = (len(kept) - len(trimmed)) // 2
    assert_array_equal(kept[margin:-margin], trimmed)
    assert_array_equal(kept[[0, -1]], points[[0, -1]])


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("interpolate", [False, True])
class TestShortCurves:
    def test_three_points_give_a_parabola(self, rule, interpolate):
        result = subdivide([(-1, 1), (0, 0), (1, 1)], rule=rule, interpolate=interpolate)
        assert parabola_error(result) < 1e-12

    def test_three_uneven_points_give_a_parabola_through_them(self, rule, interpolate):
        points = np.array([(0, 0), (1, 1), (4, 0.5)])
        x, y = np.vstack([subdivide(points, rule=rule, interpolate=interpolate), points]).T
        _, singular, conics = np.linalg.svd(np.column_stack([x * x, x * y, y * y, x, y, x**0]))
        a, b, c = conics[-1, :3]
        assert singular[-1] < 1e-10
        assert b * b - 4 * a * c == pytest.approx(0, abs=1e-10)

    def test_two_points_give_a_segment(self, rule, interpolate):
        result = subdivide([(0, 0), (8, 16)], 2, rule=rule, interpolate=interpolate)
        x = [0, 2, 4, 6, 8] if interpolate else [0, 1, 3, 5, 7, 8]
        assert_allclose(result, np.outer(x, [1, 2]))

    def test_closed_triangle(self, rule, interpolate):
        points = np.eye(3)
        result = subdivide(points, 3, cyclic=True, rule=rule, interpolate=interpolate)
        assert result.shape == (24, 3)
        assert_allclose(np.roll(result, 8, axis=0), np.roll(result, -1, axis=1), atol=1e-12)

    @pytest.mark.parametrize(("count", "cyclic"), [(0, False), (1, False), (0, True), (2, True)])
    def test_anything_shorter_is_unchanged(self, rule, interpolate, count, cyclic):
        points = shapes.SQUARE[:count]
        result = subdivide(points, cyclic=cyclic, rule=rule, interpolate=interpolate)
        assert_array_equal(result, points)
