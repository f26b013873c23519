"""The node group against the core."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import subdivide
from scripts import shapes
from scripts.blender import add_hair, evaluated, in_3d, lines_of
from tests.addon.scenes import LINE, LOOP, run, values

pytestmark = pytest.mark.parametrize("rule", ["stable", "arcs"])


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
    # On so small a grid they are the rule. Between ends that are apart, each line has three places.
    lines = [np.vstack([(-1, 0), line, (3, 1)]) for line in lines if not _folds_right_back(line)]
    assert len(lines) > 200
    assert_matches(lines, rule, [False, True])


def _folds_right_back(line):
    places = line[np.diff(line, axis=0, prepend=9).any(axis=1)]
    return (places[2:] == places[:-2]).all(axis=1).any()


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
    module("nodes.modifier").set_input(obj.modifiers[0], "Rule", rule)
    first, second, third = lines_of(evaluated(obj))
    assert_array_equal(second, LOOP)
    assert_allclose([first, third], [subdivide(LINE, rule=rule)] * 2, atol=1e-4)


def test_beyond_what_single_precision_counts(rule, module, monkeypatch):
    monkeypatch.setattr(module("nodes.curves"), "EXACT_COUNT", 50)
    assert_matches([LINE, LOOP], rule, [False, True])


def test_the_depth_is_lowered_to_keep_to_the_limit(rule, module, monkeypatch):
    monkeypatch.setattr(module("nodes.group"), "MAX_POINTS", 1000)
    assert_allclose(
        lines_of(evaluated(refined([LINE], rule, depth=12)))[0],
        subdivide(LINE, 6, rule=rule),
        atol=1e-4,
    )
    assert len(bpy.data.objects) == 1
