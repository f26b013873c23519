"""Lengths that suit the size of objects' lines."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from bpy.types import Object

from ...core.internal import Batch, Options, Refusal, greatest_swing, transformed, typical_size
from ..blend.transforms import world_matrix
from .reading import TYPES, read_object

#: Where a length starts when it is turned on, over the size, or for Max Distance over the swing.
FIRST_SHARES = {"tolerance": 0.001, "spacing": 0.02, "corner_radius": 0.06, "max_distance": 0.3}
# Of a larger selection, only so many are read.
_MOST_OBJECTS = 50


class Size(NamedTuple):
    """The size of a typical line, and how many lines there are."""

    line: float
    lines: int


def size_of(objects: Sequence[Object], world: bool = False) -> Size:
    """In the world, or in their own spaces. Where there is nothing to measure, it is 1."""
    batches = _some_lines(objects, world)
    line = typical_size(batches) if batches else 0
    return Size(line or 1.0, sum(len(batch.sizes) for batch in batches))


def swing_of(objects: Sequence[Object], world: bool, options: Options) -> float:
    """How far their smooth curves stray from them. It is never 0, so that it can be a limit."""
    batches = _some_lines(objects, world)
    return (greatest_swing(batches, options) if batches else 0) or 1.0


def _some_lines(objects: Sequence[Object], world: bool) -> list[Batch]:
    objects = [obj for obj in objects if obj.type in TYPES]
    some = objects[:: len(objects) // _MOST_OBJECTS + 1]
    return [batch for obj in some for batch in _lines(obj, world)]


def _lines(obj: Object, world: bool) -> list[Batch]:
    try:
        found = [(each.batch, each.matrix(obj)) for each in read_object(obj)]
    except Refusal:
        found = []  # The button will say what is wrong.
    if not any(len(batch.points) for batch, _ in found):  # As on a mesh without loose edges.
        box = Batch(np.array(obj.bound_box), np.array([0, 8]), np.array([False]), 3)
        found = [(box, world_matrix(obj))]
    return [transformed(batch, np.array(matrix) if world else None) for batch, matrix in found]
