"""Chain the edges of a mesh, and make splines of them. The mesh is only read."""

import numpy as np
from bpy.types import Mesh, Object

from ...core.internal import Batch, Bools, Plan, Result, chain_edges
from ..blend.bulk import Field
from ..blend.rollback import Changes
from .base import Geometry, NewGeometry, Scope
from .splines import CO, TILT, add_splines, point_values, set_twist

_VERTICES, _LOOSE = Field("vertices", np.int32, 2), Field("is_loose", np.bool_)
_SELECT = Field("select", np.bool_)


class MeshGeometry(Geometry):
    # Chains end where they meet, so trimming would tear them apart.
    trims = False

    def __init__(self, mesh: Mesh, scope: Scope) -> None:
        chosen = (_LOOSE if scope == "all" else _SELECT).read(mesh.edges)
        if scope == "selected or all" and not chosen.any():
            chosen = _LOOSE.read(mesh.edges)
        vertices, offsets, cyclic = chain_edges(_VERTICES.read(mesh.edges)[chosen].astype(np.int64))
        super().__init__(Batch(CO.read(mesh.vertices)[vertices].astype(float), offsets, cyclic, 3))

    def _carry_over(self, plan: Plan, result: Result) -> "NewSplines":
        return NewSplines(plan, result, self.batch.cyclic)


class NewSplines(NewGeometry):
    def __init__(self, plan: Plan, result: Result, cyclic: Bools) -> None:
        super().__init__(plan, result)
        self._cyclic = cyclic

    def write(self, obj: Object, changes: Changes) -> None:
        """`obj` is a new curve object."""
        values = point_values(self.result)
        if self.result.lean is not None:
            values[TILT] = self.result.lean
            set_twist(obj.data, self.result, setattr)
        add_splines(obj.data, self.offsets, self._cyclic, values)
