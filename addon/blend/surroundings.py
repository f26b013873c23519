"""The solid surfaces near a way, as trees to ask for nearest points and rays."""

from collections import Counter
from typing import Any, NamedTuple, cast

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
    row_dots,
    unit_rows,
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
# A point is only behind a face if the cosine to its inward normal is above this. Beside an edge,
# the nearest face may be one that it sees from the side.
_SQUARELY = 0.7
_MISS = (None, None, None, None)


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

    def nearest(self, points: Floats) -> list[Any]:
        """Per point: the nearest place, its normal, its face and its distance."""
        return [self._tree.find_nearest(each) for each in points.tolist()]

    def cast(self, starts: Floats, ends: Floats) -> list[Any]:
        """The same for the first face that each edge meets, or else four times None."""
        lengths = np.linalg.norm(ends - starts, axis=1).tolist()
        rays = zip(starts.tolist(), (ends - starts).tolist(), lengths, strict=True)
        return [self._tree.ray_cast(*ray) if ray[2] else _MISS for ray in rays]

    def name_of(self, face: int) -> str:
        return self._names[int(np.searchsorted(self._first_faces, face, side="right")) - 1]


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
        boxes = solids.boxes()
        inside = np.flatnonzero(gaps_to_box(boxes, box) == 0)
        is_touched = gaps_to_line(boxes[inside], way) <= reach
        parts = self._read_touched(solids, inside[is_touched])
        spare, unread = _split_by_budget(solids, boxes, inside[~is_touched], way)
        parts += [self._faces_within(solids, index) for index in spare]
        self._unread = boxes[unread]

        groups = [[part] for part in parts if len(part.sizes) > _MOST_SHARED_FACES]
        groups.append([part for part in parts if 0 < len(part.sizes) <= _MOST_SHARED_FACES])
        self._trees = [_Tree(group) for group in groups if group]
        self.obstacles = Obstacles(self._nearest, self._hits, self._is_behind)

    def covers(self, way: Floats, reach: float, margin: float) -> bool:
        """Whether all has been read that would be read for these arguments in any case."""
        is_inside = (abs(way - self._centre) + margin <= self._half).all()
        return bool(is_inside and (gaps_to_line(self._unread, way) > reach).all())

    def names_at(self, points: Floats) -> list[str]:
        """The objects that are nearest to these points."""
        return sorted(
            set(self._names([tree.nearest(points - self._centre) for tree in self._trees]))
        )

    def names_crossed(self, line: Floats) -> list[str]:
        """The first object that each edge of a polyline meets, in their order and each once."""
        line = line - self._centre
        return self._names([tree.cast(line[:-1], line[1:]) for tree in self._trees])

    def cast(self, starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
        """Per edge: the first place where it meets a surface, or NaN, and the normal there."""
        starts, ends = starts - self._centre, ends - self._centre
        places, normals = np.full((2, *starts.shape), np.nan)
        for index, hit in enumerate(_closest([tree.cast(starts, ends) for tree in self._trees])):
            if hit[0] is not None:
                places[index], normals[index] = hit[:2]
        return places + self._centre, normals

    def _names(self, per_tree: list[list[Any]]) -> list[str]:
        names = []
        for hits in zip(*per_tree, strict=True):
            if (closest := min(hits, key=_distance))[0] is not None:
                names.append(self._trees[hits.index(closest)].name_of(closest[2]))
        return list(dict.fromkeys(names))

    def _nearest(self, points: Floats) -> Floats:
        if not self._trees:
            return points - (0, 0, 1000 * self._half.max())
        found = _closest([tree.nearest(points - self._centre) for tree in self._trees])
        return np.reshape([each[0][:] for each in found], (-1, 3)) + self._centre

    def _is_behind(self, points: Floats) -> Bools:
        if not self._trees:
            return np.zeros(len(points), dtype=bool)
        points = points - self._centre
        found = _closest([tree.nearest(points) for tree in self._trees])
        places, normals = (np.array([each[index][:] for each in found]) for index in (0, 1))
        return row_dots(unit_rows(points - places), normals) < -_SQUARELY

    def _hits(self, starts: Floats, ends: Floats) -> Bools:
        hits = np.zeros(len(starts), dtype=bool)
        for tree in self._trees:
            found = tree.cast(starts - self._centre, ends - self._centre)
            hits |= np.array([each[0] is not None for each in found], dtype=bool)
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
        # A mirrored object would otherwise be inside out.
        order = slice(None, None, -1 if np.linalg.det(matrix) < 0 else 1)
        return _Faces(name, vertices, corners[is_near.repeat(sizes)][order], sizes[is_near][order])

    def _sides(self, points: Floats) -> NDArray:
        """Per point: one bit for each side of the box that it lies beyond."""
        beyond = np.hstack([points < -self._half, points > self._half])
        return beyond @ (1 << np.arange(6, dtype=np.uint8))


def _closest(per_tree: list[list[Any]]) -> list[Any]:
    """Per query: the result of the tree that found the closest face."""
    if len(per_tree) == 1:
        return per_tree[0]
    return [min(hits, key=_distance) for hits in zip(*per_tree, strict=True)]


def _distance(hit: Any) -> float:
    return float("inf" if hit[0] is None else hit[3])


def _split_by_budget(
    solids: Solids, boxes: Floats, indices: Ints, way: Floats
) -> tuple[Ints, Ints]:
    """Those that are read, and the rest. A cable falls, so height does not count as distance."""
    gaps = gaps_to_line(boxes[indices, :, :2], way[:, :2])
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
