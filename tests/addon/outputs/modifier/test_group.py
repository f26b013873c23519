"""The node group against the core."""

from functools import partial

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import subdivide
from core.base.vectors import angles_between
from scripts import shapes
from scripts.blender import add_hair, evaluated, in_3d, lines_of
from scripts.measuring import measures
from tests.addon.scenes import LINE, LOOP, run, values

RULES = ["stable", "arcs", "fair"]


@pytest.fixture(params=RULES)
def rule(request):
    return request.param


def refined(lines, rule, cyclic=False, **options):
    obj = add_hair(lines)
    obj.data.attributes.new("cyclic", "BOOLEAN", "CURVE").data.foreach_set(
        "value", np.resize(cyclic, len(lines))
    )
    return run(obj, output="MODIFIER", rule=rule.upper(), **options)


def expected(line, rule, cyclic=False, depth=4, rho=2.0):
    """Nodes cannot choose where a closed curve starts. Theirs starts at its first point."""
    points = subdivide(in_3d(line), depth, rho, cyclic=cyclic, rule=rule)
    shifted = cyclic and rule == "stable" and len(points) > len(line)
    return np.roll(points, 2 ** (depth - 1) - 1 if shifted else 0, axis=0)


def assert_matches(lines, rule, cyclic, atol=1e-4, **options):
    results = lines_of(evaluated(refined(lines, rule, cyclic, **options)))
    for line, closed, result in zip(lines, np.resize(cyclic, len(lines)), results, strict=True):
        assert_allclose(result, expected(line, rule, closed, **options), rtol=0, atol=atol)


@pytest.mark.parametrize(
    "options", [{}, {"depth": 0}, {"depth": 1, "rho": 0}, {"depth": 6, "rho": 5}], ids=str
)
def test_it_matches_the_core(rule, options):
    lines = [
        shapes.wander(seed, size, 3) / 4 for size in range(1, 31) for seed in (size, 99 - size)
    ]
    assert_matches(lines, rule, [False, True], **options)


@pytest.mark.parametrize("cyclic", [False, True])
def test_on_straights_circles_and_coarse_shapes(rule, cyclic):
    lines = [points * 5 / np.ptp(points) for points, _ in shapes.coarse()]
    assert_matches([*lines, LINE, LOOP, shapes.star(6, 1)], rule, cyclic)


def test_far_from_the_origin(rule):
    """Single precision is spaced 6e-5 apart there."""
    assert_matches([LOOP + 1000, LINE - 1000], rule, [True, False], depth=6)


def test_doubled_points(rule):
    assert_matches([LOOP[[0, 1, 1, 2, 3, 3, 3, 4, 0]], LINE[[0, 0, 1, 2, 2]]], rule, [True, False])
    rng = np.random.default_rng(0)
    lines = [rng.integers(0, 3, (size, 2)) for size in rng.integers(1, 9, 400)]
    # On so small a grid they are the rule. Rounding decides which way Fair turns at a fold.
    lines = [line for line in lines if len(np.unique(line, axis=0)) > 2]
    lines = [line for line in lines if rule != "fair" or not _folds_back(line)]
    assert len(lines) > 100
    assert_matches(lines, rule, [False, True])


def _folds_back(line):
    edges = np.roll(line, -1, axis=0) - line
    edges = edges[edges.any(axis=1)]
    return angles_between(edges, np.roll(edges, 1, axis=0)).max() > 3


@pytest.mark.parametrize("size", [1e-3, 1e-5])
def test_nearly_doubled_points(rule, size):
    rng, lines = np.random.default_rng(1), []
    for seed in range(60):
        twice = np.sort([*range(7), seed % 7, *[seed % 7] * (seed % 5 == 0)])
        lines.append(
            shapes.wander(seed, 7, 3)[twice] / 2 + rng.normal(0, size / 4, (len(twice), 3))
        )
    assert_matches(lines, rule, [False, True], atol=5e-4)


OPTIONS = [
    {"corner_angle": 1.2},
    {"corner_angle": 1.2, "corner_radius": 0.1},
    {"corner_angle": 0.6, "corner_radius": 2.0},
    {"spacing": 0.15},
    {"corner_angle": 1.2, "spacing": 0.15},
    {"corner_angle": 1.2, "corner_radius": 0.3, "spacing": 0.15},
]


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_corners_and_spacing_are_as_the_button_has_them(rule, options):
    lines = [shapes.wander(seed, 3 + seed // 4, 3) / 2 for seed in range(0, 40, 2)]
    lines += [in_3d(shapes.SQUARE)] * 2
    obj = refined(lines, rule, [False, True], **options)
    assert not [name for name in evaluated(obj).data.attributes.keys() if "supple" in name]  # noqa: SIM118
    for number, (line, result) in enumerate(zip(lines, lines_of(evaluated(obj)), strict=True)):
        wanted = partial(subdivide, line, cyclic=bool(number % 2), rule=rule, **options)
        if "spacing" in options:
            assert abs(len(result) - len(wanted())) <= 2
        else:
            assert len(result) == len(wanted())
        curve = wanted(7, spacing=None) if "spacing" in options else wanted()
        assert measures.distances(result, curve).max() < 1e-3 * np.ptp(line, axis=0).max()


@pytest.mark.parametrize("cyclic", [False, True])
def test_spacing_hits_the_corners(rule, cyclic):
    (line,) = lines_of(evaluated(refined([LINE], rule, cyclic, corner_angle=1.2, spacing=0.1)))
    assert np.linalg.norm(line - LINE[8], axis=1).min() < 1e-3
    assert_allclose(np.linalg.norm(np.diff(line, axis=0), axis=1), 0.1, rtol=0.04)


@pytest.mark.parametrize("cyclic", [False, True])
def test_radius_tilt_and_attributes_stay_with_their_points(rule, cyclic):
    obj = refined([LOOP], rule, cyclic)
    for name, index in {"radius": 3, "tilt": 9, "wet": 17}.items():
        obj.data.attributes.new(name, "FLOAT", "POINT").data.foreach_set(
            "value", np.arange(24.0) == index
        )
    result = evaluated(obj)
    for name, index in {"radius": 3, "tilt": 9, "wet": 17}.items():
        found = values(result.data.attributes[name].data, "value")
        assert found.max() == 1
        assert np.linalg.norm(lines_of(result)[0][found.argmax()] - LOOP[index]) < 0.15


def test_selection(rule, module):
    obj = refined([LINE, LOOP, LINE], rule)
    obj.data.attributes.new("some", "BOOLEAN", "CURVE").data.foreach_set(
        "value", [True, False, True]
    )
    tree = obj.modifiers[0].node_group = obj.modifiers[0].node_group.copy()
    some = tree.nodes.new("GeometryNodeInputNamedAttribute")
    some.inputs["Name"].default_value = "some"
    for start in [node for node in tree.nodes if node.type == "GROUP_INPUT"]:
        for link in start.outputs["Selection"].links:
            tree.links.new(some.outputs[0], link.to_socket)
    module("nodes.inputs").set_input(obj.modifiers[0], "Rule", rule)
    first, second, third = lines_of(evaluated(obj))
    assert_array_equal(second, LOOP)
    assert_allclose([first, third], [subdivide(LINE, rule=rule)] * 2, atol=1e-4)


def test_beyond_what_single_precision_counts(monkeypatch, build):
    monkeypatch.setattr("scripts.nodes.curves.EXACT_COUNT", 50)
    build()
    for rule in RULES:
        assert_matches([LINE, LOOP], rule, [False, True])


def test_the_depth_is_lowered_to_keep_to_the_limit(monkeypatch, build):
    monkeypatch.setattr("scripts.nodes.smoothing.MAX_POINTS", 1000)
    build()
    for rule in RULES:
        (line,) = lines_of(evaluated(refined([LINE], rule, depth=12)))
        assert_allclose(line, subdivide(LINE, 6, rule=rule), atol=1e-4)
    assert len(bpy.data.objects) == len(RULES)
