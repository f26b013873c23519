"""Seeded rooms in Blender, whose devices are meshes, collection instances and parent empties."""

from typing import Any

import bpy
import numpy as np

from ..blender import add_box, add_object, update
from .rooms import Room, room

#: The ways in which a device can be put together.
KINDS = ("mesh", "instance", "parent")


def furnish(seed: int) -> tuple[Room, list[Any]]:
    """Build that room of `rooms.room`. Returns it, and the two devices that have its ports."""
    scene = room(seed)
    boxes = [
        add_box("Box", centre, size) if size.all() else _add_plane(centre, size)
        for centre, size in zip(scene.centres, scene.sizes, strict=True)
    ]
    first, second = (boxes[port.box] for port in scene.ports)
    return scene, [as_device(first, KINDS[seed % 3]), as_device(second, KINDS[seed // 3 % 3])]


def as_device(mesh: Any, kind: str) -> Any:
    """What a user would select. An empty's origin is on the floor, as that of an asset is."""
    if kind == "mesh":
        return mesh
    empty = add_object("Device", None)
    empty.location.xy = mesh.location.xy
    mesh.location -= empty.location
    if kind == "parent":
        mesh.parent = empty
    else:
        empty.instance_type = "COLLECTION"
        empty.instance_collection = bpy.data.collections.new("Asset")
        mesh.users_collection[0].objects.unlink(mesh)
        empty.instance_collection.objects.link(mesh)
    update()
    return empty


def _add_plane(centre: Any, size: Any) -> Any:
    """It faces up, to the front or to the right."""
    axis = int(size.argmin())
    across = np.roll(np.diag(size / 2), -axis, axis=0)[1:] * [[1], [-1 if axis == 1 else 1]]
    mesh = bpy.data.meshes.new("Plane")
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) @ across + centre
    mesh.from_pydata(corners.tolist(), [], [(0, 1, 2, 3)])
    return add_object("Plane", mesh)
