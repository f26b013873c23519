"""The solid surfaces near a way, as trees to ask for nearest points and rays."""

from collections import Counter
from typing import NamedTuple, cast

import bpy
import numpy as np
from bpy.types import IntAttribute, Mesh
from bpy.types import bpy_prop_collection as Items
from mathutils.bvhtree import BVHTree
from numpy.typing import NDArray

from ...core.internal import (
    Bools,
    Floats,
    Ints,
    Obstacles,
    Refusal,
    box_round,
    gaps_to_box,
    gaps_to_line,
    offsets_of,
)
from .bulk import Field
from .rollback import all_or_nothing
from .solids import Solidity, Solids

#: A way that touches objects with more faces than this is refused.
MOST_FACES = 5_000_000
# Objects that the way does not touch are read too, the nearest first, up to so many faces.
_SPARE_FACES = 300_000
_POSITION = Field("vector", width=3)
_CORNER_VERTEX = Field("value", np.int32)
_FIRST_CORNER = Field("loop_start", np.int32)
# A mesh with more faces gets a tree of its own. Blender can take thirty times as long to build the
# tree of a fine grid if a few other faces are mixed in.
_MOST_SHARED_FACES = 50_000


class _Faces(NamedTuple):
    name: str
    vertices: NDArray
    #: The vertex at each corner, face after face, and each face's number of corners.
    corners: NDArray
    sizes: NDArray


class _Tree:
    """One BVH tree over the faces of some objects."""

    def __init__(self, parts: list[_Faces]) -> None:
        self._names = [part.name for part in parts]
        self._first_faces = offsets_of([len(part.sizes) for part in parts])
        self._tree = _tree_of(parts)

    def nearest(self, points: Floats) -> tuple[Floats, Ints]:
        """Per point: the nearest place on a face, and that face."""
        found = [self._tree.find_nearest(each) for each in points.tolist()]
        places = np.reshape([each[0][:] for each in found], (-1, 3))
        return places, np.array([each[2] for each in found], dtype=np.int64)

    def faces_hit(self, starts: Floats, ends: Floats) -> Ints:
        """Per edge: the first face that it meets, or -1."""
        lengths = np.linalg.norm(ends - starts, axis=1).tolist()
        rays = zip(starts.tolist(), (ends - starts).tolist(), lengths, strict=True)
        faces = (self._tree.ray_cast(*ray)[2] if ray[2] else None for ray in rays)
        return np.array([-1 if face is None else face for face in faces], dtype=np.int64)

    def names(self, faces: Ints) -> set[str]:
        parts = np.searchsorted(self._first_faces, faces[faces >= 0], side="right") - 1
        return {self._names[part] for part in parts}


class Surroundings:
    """What lies within `margin` of the box round a `way`, with modifiers and instances.

    In a heavy scene, that is sure to hold only for objects that come within `reach` of the way.
    """

    def __init__(self, way: Floats, reach: float, margin: float, solidity: Solidity) -> None:
        box = box_round(way, margin)
        # Trees have single precision, so they are built round the box's centre.
        self._centre = box.mean(axis=0)
        self._half = (box[1] - box[0]) / 2
        solids = solidity.solids()
        inside = np.flatnonzero(gaps_to_box(solids.boxes, box) == 0)
        is_touched = gaps_to_line(solids.boxes[inside], way) <= reach
        parts = self._read_touched(solids, inside[is_touched])
        spare, unread = _split_by_budget(solids, inside[~is_touched], way)
        parts += [self._faces_within(solids, index) for index in spare]
        self._unread = solids.boxes[unread]

        groups = [[part] for part in parts if len(part.sizes) > _MOST_SHARED_FACES]
        groups.append([part for part in parts if 0 < len(part.sizes) <= _MOST_SHARED_FACES])
        self._trees = [_Tree(group) for group in groups if group]
        self.obstacles = Obstacles(self._nearest, self._hits)

    def covers(self, way: Floats, reach: float, margin: float) -> bool:
        """Whether all has been read that would be read for these arguments in any case."""
        is_inside = (abs(way - self._centre) + margin <= self._half).all()
        return bool(is_inside and (gaps_to_line(self._unread, way) > reach).all())

    def names_at(self, points: Floats) -> list[str]:
        """The objects that are nearest to these points."""
        if not self._trees:
            return []
        _, faces, nearest = self._find_nearest(points)
        found = (tree.names(faces[k, nearest == k]) for k, tree in enumerate(self._trees))
        return sorted(set().union(*found))

    def names_crossed(self, line: Floats) -> list[str]:
        """The objects that a polyline passes through."""
        line = line - self._centre
        found = (tree.names(tree.faces_hit(line[:-1], line[1:])) for tree in self._trees)
        return sorted(set().union(*found))

    def _nearest(self, points: Floats) -> Floats:
        if not self._trees:
            return points - (0, 0, 1000 * self._half.max())
        places, _, nearest = self._find_nearest(points)
        return places[nearest, np.arange(len(points))] + self._centre

    def _find_nearest(self, points: Floats) -> tuple[Floats, Ints, Ints]:
        """The place and the face per tree and point, and per point the tree that is nearest."""
        points = points - self._centre
        found = [tree.nearest(points) for tree in self._trees]
        places, faces = (np.array(each) for each in zip(*found, strict=True))
        return places, faces, np.linalg.norm(places - points, axis=2).argmin(axis=0)

    def _hits(self, starts: Floats, ends: Floats) -> Bools:
        hits = np.zeros(len(starts), dtype=bool)
        for tree in self._trees:
            hits |= tree.faces_hit(starts - self._centre, ends - self._centre) >= 0
        return hits

    def _read_touched(self, solids: Solids, indices: Ints) -> list[_Faces]:
        parts = []
        counts: Counter[str] = Counter()
        total = 0
        for index in indices:
            parts.append(part := self._faces_within(solids, index))
            counts[part.name] += len(part.sizes)
            total += len(part.sizes)
            if total > MOST_FACES:
                heaviest, _ = counts.most_common(1)[0]
                raise Refusal(
                    f"more than {MOST_FACES:,} faces lie along the way, most of them in "
                    f"'{heaviest}'. Hide that, or give it fewer faces"
                )
        return parts

    def _faces_within(self, solids: Solids, index: int) -> _Faces:
        mesh, matrix = solids.meshes[index], solids.matrices[index]
        shift = matrix[:3, 3] - self._centre
        vertices = _POSITION.read(_items(mesh, "position")) @ matrix[:3, :3].T + shift
        corners = _CORNER_VERTEX.read(_items(mesh, ".corner_vert"))
        firsts = _FIRST_CORNER.read(mesh.polygons)
        sizes = np.diff(firsts, append=len(corners))
        is_near = np.bitwise_and.reduceat(self._sides(vertices)[corners], firsts) == 0
        name = solids.owners[index].name
        return _Faces(name, vertices, corners[is_near.repeat(sizes)], sizes[is_near])

    def _sides(self, points: Floats) -> NDArray:
        """Per point: one bit for each side of the box that it lies beyond."""
        beyond = np.hstack([points < -self._half, points > self._half])
        return beyond @ (1 << np.arange(6, dtype=np.uint8))


def _split_by_budget(solids: Solids, indices: Ints, way: Floats) -> tuple[Ints, Ints]:
    """Those that are read, and the rest. A cable falls, so height does not count as distance."""
    gaps = gaps_to_line(solids.boxes[indices, :, :2], way[:, :2])
    indices = indices[np.argsort(gaps, kind="stable")]
    faces = np.array([len(solids.meshes[index].polygons) for index in indices], dtype=np.int64)
    # One heavy mesh must not keep out the light ones behind it.
    is_light = faces <= _SPARE_FACES
    fits = is_light & (np.cumsum(faces * is_light) <= _SPARE_FACES)
    return indices[fits], indices[~fits]


def _items(mesh: Mesh, attribute: str) -> Items:
    """Attributes transfer their values much faster than vertices and loops do."""
    return cast(IntAttribute, mesh.attributes[attribute]).data


def _tree_of(parts: list[_Faces]) -> BVHTree:
    """Blender builds a tree much faster from an object than from lists, so this makes one."""
    first_vertices = offsets_of([len(part.vertices) for part in parts])
    corners = np.concatenate([p.corners + k for p, k in zip(parts, first_vertices, strict=False)])
    firsts = offsets_of(np.concatenate([part.sizes for part in parts]))[:-1]
    with all_or_nothing() as changes:
        mesh = changes.scratch(bpy.data.meshes.new("Supple Curves surroundings"))
        mesh.vertices.add(int(first_vertices[-1]))
        mesh.loops.add(len(corners))
        mesh.polygons.add(len(firsts))
        _POSITION.write(_items(mesh, "position"), np.vstack([p.vertices for p in parts]))
        _CORNER_VERTEX.write(_items(mesh, ".corner_vert"), corners)
        _FIRST_CORNER.write(mesh.polygons, firsts)
        obj = changes.scratch(bpy.data.objects.new(mesh.name, mesh))
        bpy.context.scene.collection.objects.link(obj)
        return BVHTree.FromObject(obj, bpy.context.evaluated_depsgraph_get())
