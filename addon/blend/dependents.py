"""What refers to the points of a data-block by their numbers."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import bpy
from bpy.types import ID, DriverTarget, Object

from . import animation, scene

#: The data-blocks that refer to each data-block.
Users = Mapping[ID, set[ID]]


class Dependents(NamedTuple):
    #: The objects that show the data, and those that are parented to its points.
    owners: list[Object]
    children: list[Object]
    #: The variables of drivers that read it.
    targets: list[DriverTarget]


def users_of(data: Sequence[ID]) -> Users:
    """What refers to this data and to its objects, in two passes over the file in all."""
    users = bpy.data.user_map(subset=[p for each in data for p in animation.animated_parts(each)])
    owners = [owner for each in data for owner in scene.owners(each, users)]
    return users | bpy.data.user_map(subset=owners)


def dependents_of(data: ID, users: Users) -> Dependents:
    owners = scene.owners(data, users)
    parts = (*owners, *animation.animated_parts(data))
    referrers = {user for part in parts for user in (part, *users[part])}
    children = [
        user
        for user in referrers
        if isinstance(user, Object)
        and user.parent in owners
        and user.parent_type in {"VERTEX", "VERTEX_3"}
    ]
    return Dependents(owners, children, animation.driver_targets(referrers, data))
