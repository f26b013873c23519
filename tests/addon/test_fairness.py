"""The Fair rule beside Blender's automatic handles."""

from functools import partial

from core import subdivide
from scripts import shapes
from scripts.measuring import measures, peers

fair = partial(subdivide, depth=5, cyclic=True, rule="fair")


def test_it_bends_more_evenly_in_3d():
    cages = shapes.placed_cages(60, 3)
    ratios = measures.fairness(fair, cages) / measures.fairness(peers.automatic_handles, cages)
    assert (ratios[:2] <= (0.6, 0.7)).all()


def test_a_chamfered_box_swells_less():
    box = shapes.rounded_box(100, 20, 2, 2)
    assert (abs(fair(box)).max(axis=0) < abs(peers.automatic_handles(box)).max(axis=0)).all()
