"""Chain the edges of a mesh, and make splines of them. The mesh is only read."""

from dataclasses import replace
from typing import Any

import numpy as np
from bpy.types import Mesh

from ...core.batch import Batch
from ...core.prepare.chains import chain_edges
from ...core.prepare.junctions import Junctions
from ...core.sample.result import Result
from ..blend.bulk import Field
from ..blend.rollback import Changes
from ..options import ObjectOptions
from .base import Geometry
from .splines import CO, add_splines, point_values

_VERTICES, _LOOSE = Field("vertices", np.int32, 2), Field("is_loose", np.bool_)
_SELECT = Field("select", np.bool_)


class MeshGeometry(Geometry):
    def __init__(self, mesh: Mesh, selected_only: bool, loose_if_unselected: bool) -> None:
        chosen = _SELECT.read(mesh.edges) if selected_only else np.zeros(0, dtype=bool)
        if not selected_only or (loose_if_unselected and not chosen.any()):
            chosen = _LOOSE.read(mesh.edges)
        vertices, offsets, cyclic = chain_edges(_VERTICES.read(mesh.edges)[chosen].astype(np.int64))
        super().__init__(Batch(CO.read(mesh.vertices)[vertices].astype(float), offsets, cyclic, 3))

    def prepare(
        self,
        options: ObjectOptions,
        selection_only: bool = False,
        junctions: Junctions | None = None,
    ) -> None:
        # Chains end where they meet, so trimming would tear them apart.
        super().prepare(replace(options, ends="keep"), False, junctions)

    def write(self, obj: Any, changes: Changes) -> None:
        """`obj` is a new curve object."""
        add_splines(obj.data, self.offsets, self.batch.cyclic, self._new_values)

    def _carry_over(self, result: Result) -> None:
        self._new_values = point_values(result)
