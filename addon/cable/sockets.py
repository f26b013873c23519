"""Where a cable is plugged into an object, as the selected faces and vertices say."""

from typing import NamedTuple

import bpy
import numpy as np
from bpy.types import Object
from mathutils import Vector

from ...core.base.arrays import Floats, Ints
from ...core.base.chains import connected_groups
from ..blend.bulk import Field
from ..blend.transforms import world_matrix
from ..geometry.splines import CO

_SELECT = Field("select", np.bool_)
_EDGE_VERTICES = Field("vertices", np.int32, 2)


class Socket(NamedTuple):
    """In the world."""

    obj: Object
    location: Vector
    normal: Vector


def chosen_socket(obj: Object) -> Socket | None:
    """On its selected faces or vertices, if some are."""
    return _at_vertices(obj, selected_vertices(obj)) if has_chosen_part(obj) else None


def two_sockets_of(obj: Object) -> list[Socket]:
    """Two, or none unless it is in Edit Mode and has two separate parts selected."""
    return [_at_vertices(obj, part) for part in _two_parts(obj)] if obj.mode == "EDIT" else []


def selected_vertices(obj: Object) -> Ints:
    if obj.type != "MESH":
        return np.empty(0, dtype=np.int64)
    obj.update_from_editmode()
    return np.flatnonzero(_SELECT.read(obj.data.vertices))


def shown_positions(obj: Object) -> Floats:
    """Its vertices in its own space, as its shape keys and deforming modifiers have put them."""
    if obj.mode != "EDIT":
        posed = obj.evaluated_get(bpy.context.evaluated_depsgraph_get()).data.vertices
        if len(posed) == len(obj.data.vertices):
            return CO.read(posed)
    block = obj.active_shape_key
    shows = block and (obj.mode == "EDIT" or obj.show_only_shape_key or block.value == 1)
    return CO.read(block.data if shows else obj.data.vertices)


def has_chosen_part(obj: Object) -> bool:
    """A new mesh has all its vertices selected, which says nothing."""
    if not (count := len(selected_vertices(obj))):
        return False
    return (obj.mode == "EDIT" and len(obj.data.polygons) <= 1) or count < len(obj.data.vertices)


def _two_parts(obj: Object) -> list[Ints]:
    """Two selected vertices, or two groups of them that no selected edge joins."""
    chosen = selected_vertices(obj)
    if len(chosen) == 2:
        return [chosen[:1], chosen[1:]]
    edges = _EDGE_VERTICES.read(obj.data.edges)[_SELECT.read(obj.data.edges)]
    groups = connected_groups(edges, len(obj.data.vertices))[chosen]
    numbers = np.unique(groups)
    return [chosen[groups == each] for each in numbers] if len(numbers) == 2 else []


def _at_vertices(obj: Object, vertices: Ints) -> Socket:
    """At their middle. It leaves along the normal of the selected faces there, or else theirs."""
    mesh = obj.data
    corners = Field("vertex_index", np.int32).read(mesh.loops)[
        Field("loop_start", np.int32).read(mesh.polygons)
    ]
    faces = _SELECT.read(mesh.polygons) & np.isin(corners, vertices)
    normals = Field("normal", width=3)
    normal = (
        normals.read(mesh.polygons)[faces] if faces.any() else normals.read(mesh.vertices)[vertices]
    ).sum(axis=0)
    return _in_world(obj, Vector(shown_positions(obj)[vertices].mean(axis=0)), Vector(normal))


def _in_world(obj: Object, location: Vector, normal: Vector) -> Socket:
    matrix = world_matrix(obj)
    turned = matrix.to_3x3().inverted_safe().transposed() @ normal
    return Socket(obj, matrix @ location, turned.normalized())
