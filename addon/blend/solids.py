"""What is solid: the meshes and instances that stand in the way of a cable or a camera.

That is all that the user sees, except for fog, fluid domains and the wire cutters of Booleans.
"""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, NamedTuple

import bpy
import numpy as np
from bpy.types import ID, Material, Mesh, Object
from mathutils import Vector

from ...core.internal import Floats, box_round, moved_boxes
from . import modifiers

# A ray goes on from this far behind a surface that is not solid, over the way that it has come.
_PAST = 1e-6


class Solids(NamedTuple):
    """One entry per mesh or instance. They hold only until Blender evaluates the scene again."""

    #: The object that the user would select, and the mesh that it shows.
    owners: list[Object]
    meshes: list[Mesh]
    #: From each mesh's own space to the world, and its bounding box in that space.
    matrices: Floats
    own_boxes: Floats

    def boxes(self, space: Floats | None = None) -> Floats:
        """The bounding boxes in the world, or in the space of an object with this matrix."""
        matrices = self.matrices if space is None else np.linalg.inv(space) @ self.matrices
        return moved_boxes(self.own_boxes, matrices)


class _Kind(NamedTuple):
    owner: Object
    mesh: Mesh
    #: In the mesh's own space.
    box: Floats


class Hit(NamedTuple):
    owner: Object
    location: Vector
    #: It points back toward the start of the ray.
    normal: Vector


class Solidity:
    """Decides what is solid. It keeps what it has looked up, so make a new one for each job."""

    def __init__(self, is_wanted: Callable[[Object], bool] = bool) -> None:
        """Only the objects that are wanted count, with their instances."""
        self._is_wanted = is_wanted

    def is_solid(self, shown: Object, owner: Object) -> bool:
        """`shown` is the `owner` itself, or an object of which that shows an instance."""
        if not (self._is_wanted(owner) and owner.visible_get()):
            return False
        is_cutter = self._is_cutter(owner) or self._is_cutter(shown.original)
        return not (is_cutter or _is_fluid_domain(shown.original) or _is_fog(shown))

    def solids(self) -> Solids:
        instances = bpy.context.evaluated_depsgraph_get().object_instances
        # Many instances are alike, and each kind is only looked at once.
        kinds: dict[object, _Kind | None] = {}
        found = {}
        count = 0
        for count, instance in enumerate(instances, 1):
            shown, parent = instance.object, instance.parent
            # The surface of a curve or a text is among the instances, as a mesh.
            if shown.type != "MESH" or not instance.show_self:
                continue
            key = (parent, shown.original, shown.data)
            if key not in kinds:
                kinds[key] = self._kind(shown, (parent or shown).original)
            if kind := kinds[key]:
                found[count - 1] = kind
        columns = np.empty(16 * count, dtype=np.float32)
        instances.foreach_get("matrix_world", columns)
        matrices = columns.reshape(-1, 4, 4)[list(found)].transpose(0, 2, 1).astype(np.float64)
        boxes = np.reshape([kind.box for kind in found.values()], (-1, 2, 3))
        owners = [kind.owner for kind in found.values()]
        meshes = [kind.mesh for kind in found.values()]
        return Solids(owners, meshes, matrices, boxes)

    def cast_ray(self, start: Vector, direction: Vector, reach: float = 1e30) -> Hit | None:
        """The first solid surface that a ray meets."""
        context = bpy.context
        depsgraph = context.evaluated_depsgraph_get()
        direction = direction.normalized()
        walked = 0.0
        while walked < reach:
            is_hit, location, normal, _, shown, matrix = context.scene.ray_cast(
                depsgraph, start + walked * direction, direction, distance=reach - walked
            )
            if not is_hit:
                break
            owner = shown = shown.original
            if not shown.visible_get() or shown.matrix_world != matrix:
                owner = self._instancers.get((shown, matrix.translation[:]), shown)
            if self.is_solid(shown, owner):
                return Hit(owner, location, -normal if normal.dot(direction) > 0 else normal)
            walked = max(walked, (location - start).length)
            walked += _PAST * (walked + start.length) or _PAST
        return None

    def _kind(self, shown: Object, owner: Object) -> _Kind | None:
        if not self.is_solid(shown, owner):
            return None
        # The evaluated mesh of an object in Edit Mode has no faces until it is converted.
        is_edited = shown.original.type == "MESH" and shown.original.data.is_editmode
        evaluated = shown.original.evaluated_get(bpy.context.evaluated_depsgraph_get())
        mesh = evaluated.to_mesh() if is_edited and shown.data == evaluated.data else shown.data
        return _Kind(owner, mesh, box_round(np.array(shown.bound_box))) if mesh.polygons else None

    def _is_cutter(self, obj: Object) -> bool:
        """A wall may be drawn as wire only to see past it, and then still shows in the render."""
        if obj.display_type not in ("WIRE", "BOUNDS"):
            return False
        return obj.hide_render or not obj.visible_camera or obj in self._operands

    @cached_property
    def _operands(self) -> set[Object]:
        """The objects that Boolean modifiers cut with."""
        found = set()
        for obj in bpy.data.objects:
            for boolean in modifiers.of_type(obj, "BOOLEAN"):
                if boolean.operand_type == "OBJECT":
                    found.add(boolean.object)
                elif boolean.collection:
                    found.update(boolean.collection.all_objects)
        return found

    @cached_property
    def _instancers(self) -> dict[object, Object]:
        """The owner of each instance, by the object that it shows and its place."""
        return {
            (each.object.original, each.matrix_world.translation[:]): each.parent.original
            for each in bpy.context.evaluated_depsgraph_get().object_instances
            if each.is_instance
        }


def with_children(obj: Object) -> set[Object]:
    return {obj, *obj.children_recursive}


def shaped_by(curves: Iterable[Object]) -> set[Object]:
    """The objects that these curves shape or carry, such as a live copy or an Array along one."""
    found: set[ID] = set()
    latest: set[ID] = set(curves)
    while latest:
        users = bpy.data.user_map(subset=latest, value_types={"OBJECT", "CURVE", "NODETREE"})
        found |= latest
        latest = {user for used in latest for user in users[used] if _takes_shape(user, used)}
        latest -= found
    return {each for each in found if isinstance(each, Object)}


def _takes_shape(user: Any, used: ID) -> bool:
    """A child or a hooked cable only moves along with an object, and keeps its own shape."""
    if not isinstance(user, Object) or not isinstance(used, Object):
        return True
    shaping = [each for each in user.modifiers if each.type in ("CURVE", "ARRAY", "NODES")]
    return bool(shaping) or is_rider(user)


def is_rider(obj: Object) -> bool:
    return any(each.type in ("FOLLOW_PATH", "CLAMP_TO") for each in obj.constraints)


def _is_fluid_domain(obj: Object) -> bool:
    return any(each.fluid_type == "DOMAIN" for each in modifiers.of_type(obj, "FLUID"))


def _is_fog(obj: Object) -> bool:
    materials = [slot.material for slot in obj.material_slots]
    return bool(materials) and all(map(_has_only_volume, materials))


def _has_only_volume(material: Material | None) -> bool:
    tree: Any = material and material.original.node_tree
    outputs = [tree.get_output_node(each) for each in ("ALL", "CYCLES", "EEVEE")] if tree else []
    output = next(filter(None, outputs), None)
    if not output:
        return False
    return bool(output.inputs["Volume"].is_linked and not output.inputs["Surface"].is_linked)
