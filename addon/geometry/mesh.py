"""Chain the edges of a mesh, and make splines of them. The mesh is only read."""

import bmesh
import numpy as np
from bpy.types import Mesh, Object
from numpy.typing import NDArray

from ...core.internal import Batch, Bools, Result, chain_edges
from ..blend.bulk import Field
from ..blend.rollback import Changes
from .base import Geometry, NewGeometry, Scope
from .splines import CO, TILT, add_splines, point_values, set_twist

_VERTICES = Field("vertices", np.int32, 2)
_LOOSE = Field("is_loose", np.bool_)
_SELECT = Field("select", np.bool_)


class MeshGeometry(Geometry):
    # Chains end where they meet, so trimming would tear them apart.
    trims = False

    def __init__(self, mesh: Mesh, scope: Scope) -> None:
        read = _read_edit_mesh if mesh.is_editmode else _read_mesh
        points, edges = read(mesh, scope)
        vertices, offsets, cyclic = chain_edges(edges.astype(np.int64))
        super().__init__(Batch(points[vertices].astype(float), offsets, cyclic, 3))

    def carry_over(self, result: Result) -> "NewSplines":
        return NewSplines(result, self.batch.cyclic)


def _read_mesh(mesh: Mesh, scope: Scope) -> tuple[NDArray, NDArray]:
    """All points, and the two vertices of each loose or selected edge."""
    chosen = (_LOOSE if scope == "all" else _SELECT).read(mesh.edges)
    return CO.read(mesh.vertices), _VERTICES.read(mesh.edges)[chosen]


def _read_edit_mesh(mesh: Mesh, scope: Scope) -> tuple[NDArray, NDArray]:
    """The same for the preview, which cannot leave Edit Mode. A BMesh has no bulk transfer."""
    edited = bmesh.from_edit_mesh(mesh)
    chosen = [edge for edge in edited.edges if (edge.is_wire if scope == "all" else edge.select)]
    vertices = dict.fromkeys(vertex for edge in chosen for vertex in edge.verts)
    numbers = {vertex: number for number, vertex in enumerate(vertices)}
    edges = [numbers[vertex] for edge in chosen for vertex in edge.verts]
    points = [vertex.co for vertex in vertices]
    return np.array(points).reshape(-1, 3), np.array(edges).reshape(-1, 2)


class NewSplines(NewGeometry):
    def __init__(self, result: Result, cyclic: Bools) -> None:
        super().__init__(result)
        self._cyclic = cyclic

    def write(self, obj: Object, changes: Changes) -> None:
        """`obj` is a new curve object."""
        values = point_values(self.result)
        if self.result.lean is not None:
            values[TILT] = self.result.lean
            set_twist(obj.data, self.result, setattr)
        add_splines(obj.data, self.offsets, self._cyclic, values)
