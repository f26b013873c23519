"""Lengths that suit the size of objects' lines."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from bpy.types import Object

from ...core.internal import Batch, transformed, typical_size
from ..blend.transforms import world_matrix
from .reading import TYPES, read_object

#: Where a length starts when it is turned on, over the size.
FIRST_SHARES = {"tolerance": 0.001, "spacing": 0.02, "corner_radius": 0.06}
# Of a larger selection, only so many are read.
_MOST_OBJECTS = 50


class Size(NamedTuple):
    """The size of a typical line, and how many lines there are."""

    line: float
    lines: int


def size_of(objects: Sequence[Object], world: bool = False) -> Size:
    """In the world, or in their own spaces. Where there is nothing to measure, it is 1."""
    objects = [obj for obj in objects if obj.type in TYPES]
    batches = [
        each for obj in objects[:: len(objects) // _MOST_OBJECTS + 1] for each in _lines(obj, world)
    ]
    line = typical_size(batches) if batches else 0
    return Size(line or 1.0, sum(len(batch.sizes) for batch in batches))


def _lines(obj: Object, world: bool) -> list[Batch]:
    try:
        found = [(each.batch, each.matrix(obj)) for each in read_object(obj)]
    except ValueError:
        found = []  # The button will say what is wrong.
    if not any(len(batch.points) for batch, _ in found):  # As on a mesh without loose edges.
        box = Batch(np.array(obj.bound_box), np.array([0, 8]), np.array([False]), 3)
        found = [(box, world_matrix(obj))]
    return [transformed(batch, np.array(matrix) if world else None) for batch, matrix in found]
