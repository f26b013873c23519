"""Accuracy on made-up lines, which needs no data, and reversals on both kinds."""

from functools import partial

import pytest
from scipy.stats import gmean

from core import subdivide
from scripts import shapes
from scripts.measuring import datasets, measures
from tests import data


@pytest.mark.parametrize(
    ("family", "bounds"),
    [
        (datasets.roads, {"arcs": 0.62, "fair": 0.75}),
        (datasets.glyphs, {"arcs": 0.55, "fair": 0.6}),
    ],
    ids=["roads", "glyphs"],
)
def test_errors_beside_those_of_the_stable_rule(family, bounds):
    lines = family()
    sets = lines.thinned(1), lines.simplified()

    def error(rule):
        method = partial(subdivide, depth=5, cyclic=True, rule=rule)
        return gmean([measures.error(method, pairs) for pairs in sets])

    stable = error("stable")
    for rule, bound in bounds.items():
        assert error(rule) <= bound * stable


@pytest.mark.parametrize("rule", ["arcs", "fair"])
@pytest.mark.parametrize("source", ["traced", "generated"])
def test_no_circuit_reverses(rule, source):
    if source == "traced":
        circuits = data.load_lines("circuits")
    else:
        circuits = [measures.simplify(shapes.circuit(seed), 3) for seed in range(6)]
    for points in circuits:
        assert measures.reversals(subdivide(points, 5, cyclic=True, rule=rule)) == 0
