"""The constraint that keeps a smooth curve where its source is."""

from typing import cast

from bpy.types import CopyTransformsConstraint, Object

from ...blend import transforms
from ...blend.rollback import Changes

_NAME = "Supple Curves Source"


def attach(obj: Object, source: Object) -> None:
    obj.constraints.clear()
    # Not a parent: the child of a curve that is a path would travel along it.
    constraint = cast(CopyTransformsConstraint, obj.constraints.new("COPY_TRANSFORMS"))
    constraint.name, constraint.target = _NAME, source


def is_attached(obj: Object) -> bool:
    return _NAME in obj.constraints


def leader_of(obj: Object) -> Object | None:
    return getattr(obj.constraints.get(_NAME), "target", None)


def is_held(obj: Object) -> bool:
    """Whether the constraint leaves nothing of the object's own transform."""
    constraint = cast(CopyTransformsConstraint, obj.constraints.get(_NAME))
    return _acts(obj) and constraint.influence == 1 and constraint.mix_mode == "REPLACE"


def detach(obj: Object, changes: Changes) -> bool:
    """Remove the constraint. The object stays in place, and goes on moving as its source does.

    Returns whether it can do that without the source.
    """
    leader = leader_of(obj)
    is_free = True
    # A simulation, or a constraint that acts in part, cannot be handed on.
    if is_held(obj) and not leader.rigid_body and leader.parent != obj:
        is_free = transforms.place_like(obj, leader, changes)
    elif _acts(obj):
        changes.assign(
            obj, "matrix_world", transforms.world_matrix(leader if is_held(obj) else obj)
        )
    if is_attached(obj):
        changes.assign(obj.constraints[_NAME], "enabled", False)
        changes.on_success(obj.constraints.remove, obj.constraints[_NAME])
    return is_free


def _acts(obj: Object) -> bool:
    constraint = cast(CopyTransformsConstraint, obj.constraints.get(_NAME))
    return bool(leader_of(obj) and constraint.enabled and constraint.influence)
