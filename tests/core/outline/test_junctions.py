"""Junctions, shared borders, and chains of mesh edges."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import subdivide, subdivide_many
from core.base.chains import chain_edges
from core.base.vectors import angles_between
from scripts import shapes

VARIANTS = [
    *({}, {"rule": "paper"}, {"rule": "arcs"}, {"interpolate": True}, {"ends": "trim"}),
    *({"rule": "fair"}, {"denoise": 2.0}, {"denoise": 2.0, "corner_angle": 0.9}),
    {"corner_angle": 0.9, "corner_radius": 0.2},
    *({"tolerance": 0.01}, {"spacing": 0.15}, {"tolerance": 0.01, "rule": "arcs"}),
]


@pytest.fixture(params=VARIANTS, ids=str)
def network(request):
    return lambda curves, **extra: subdivide_many(curves, junctions=True, **request.param | extra)


def index_of(curve, point):
    (index,) = np.flatnonzero((curve == point).all(axis=1))
    return index


def test_a_road_still_meets_its_branch(network):
    road = [(0, 0), (10, 0), (20, 0), (20, 10), (20, 20)]
    smooth, branch = network([road, [(20, 0), (25, -4), (33, -5)]])
    assert index_of(smooth, (20, 0)) > 0
    assert_array_equal(branch[0], (20, 0))


def test_crossing_roads_run_smoothly_through_each_other(network, request):
    roads = np.array([[(0, 0), (5, 1), (9, 0), (14, 2)], [(5, -6), (5, 1), (7, 5), (7, 9)]])
    for road in network(roads, **({"tolerance": 1e-4} if "tolerance" in request.node.name else {})):
        edges, at = np.diff(road, axis=0), index_of(road, (5, 1))
        assert angles_between(edges[[at - 1]], edges[[at]]) < np.radians(8)


@pytest.mark.parametrize("seed", range(6))
def test_a_shared_border_is_the_same_in_both_regions(network, seed):
    border = shapes.wander(seed, 12, 2)
    border = np.insert(border, 5, border[5] + (1e-4, 0), axis=0)
    left = np.roll(np.vstack([border, [(-9, 40), (-20, 0)]]), seed, axis=0)
    right = np.roll(np.vstack([border, [(50, 0), (9, -30)]]), 2 * seed, axis=0)[:: (-1) ** seed]
    parts = []
    for curve, step in zip(network([left, right], cyclic=True), (1, (-1) ** seed), strict=True):
        curve = np.roll(curve[::step], -index_of(curve[::step], border[0]), axis=0)
        parts.append(curve[: index_of(curve, border[-1]) + 1])
    assert_allclose(*parts, rtol=0, atol=1e-9)


def test_an_island_fits_its_hole(network):
    island, hole = network([shapes.WHALE, np.roll(shapes.WHALE, 7, axis=0)[::-1]], cyclic=True)
    assert len(island) == len(hole)
    assert np.linalg.norm(island[:, None] - hole, axis=2).min(axis=1).max() < 1e-9


def test_curves_that_do_not_meet_are_as_without_the_option():
    curves = [shapes.WHALE, shapes.MEANDER + 20, np.empty((0, 2))]
    for curve, result in zip(curves, subdivide_many(curves, junctions=True), strict=True):
        assert_array_equal(result, subdivide(curve))


@pytest.mark.parametrize("seed", range(30))
def test_chains_use_each_edge_once_and_end_only_at_junctions(seed):
    rng = np.random.default_rng(seed)
    rings = [
        np.column_stack([r, np.roll(r, 1)]) for r in np.split(rng.permutation(40), [3, 12, 29])
    ]
    edges = np.vstack([np.vstack(rings)[rng.random(40) < 0.95], rng.integers(0, 45, (seed % 5, 2))])
    edges = rng.permutation(np.unique(np.sort(edges[edges[:, 0] != edges[:, 1]]), axis=0))
    vertices, offsets, cyclic = chain_edges(rng.permuted(edges, axis=1))
    degrees, found = np.bincount(edges.ravel()), []
    for chain, closed in zip(np.split(vertices, offsets[1:-1]), cyclic, strict=True):
        assert (degrees[chain] == 2).tolist() == [closed, *[True] * (len(chain) - 2), closed]
        found += np.sort([chain, np.roll(chain, -1)], axis=0).T.tolist()[: len(chain) - 1 + closed]
    assert sorted(found) == sorted(edges.tolist())
