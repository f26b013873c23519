"""The solid shape of a device or a clip, which may be an instance or a parent of meshes."""

from collections.abc import Container
from functools import cached_property

import numpy as np
from bpy.types import Object
from mathutils import Vector

from ...core.base.arrays import Floats
from ...core.base.bounds import box_round
from ...core.base.refusal import Refusal
from ...core.cable.ports import Shape
from ..blend.solids import Solidity, with_children
from ..blend.surroundings import Surroundings
from ..blend.transforms import world_matrix


class Body:
    """What an object shows, or else what its children do, except for some `others`."""

    def __init__(self, obj: Object, others: Container[Object] = ()) -> None:
        check_scale(obj)
        self.obj = obj
        children = {each for each in with_children(obj) if each not in others}
        for parts in ({obj}, children):
            solids = Solidity(parts.__contains__).solids()
            if solids.owners or not obj.children:
                break
        #: The objects that it consists of.
        self.parts = parts
        #: None if it has no faces.
        self.shape: Shape | None = None
        self.centre = world_matrix(obj).translation
        if solids.owners:
            matrix = np.array(world_matrix(obj), dtype=np.float64)
            self.shape = Shape(matrix, box_round(solids.boxes(matrix).reshape(-1, 3)), self._cast)
            self.centre = Vector(self.shape.centre.tolist())
            #: Its bounding box in the world.
            self.box = box_round(solids.boxes().reshape(-1, 3))

    @property
    def arrow(self) -> Vector | None:
        """The direction of an empty that is shown as a single arrow."""
        obj = self.obj
        if self.shape or obj.type != "EMPTY" or obj.empty_display_type != "SINGLE_ARROW":
            return None
        return (world_matrix(obj).to_3x3() @ Vector((0, 0, 1))).normalized()

    def _cast(self, starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
        return self._surfaces.cast(starts, ends)

    @cached_property
    def _surfaces(self) -> Surroundings:
        size = float(np.ptp(self.box, axis=0).max())
        return Surroundings(self.box, np.inf, size, Solidity(self.parts.__contains__))


def check_scale(obj: Object) -> None:
    if not world_matrix(obj).determinant():
        raise Refusal(f"'{obj.name}' has a scale of zero along an axis")
