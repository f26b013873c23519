"""The constraint that keeps a smooth curve where its source is."""

from typing import Any

from bpy.types import Object

from ..blend import transforms

_NAME = "Supple Curves Source"


def attach(obj: Object, source: Object) -> None:
    obj.constraints.clear()
    # Not a parent: the child of a curve that is a path would travel along it.
    constraint: Any = obj.constraints.new("COPY_TRANSFORMS")
    constraint.name, constraint.target = _NAME, source


def is_attached(obj: Object) -> bool:
    return _NAME in obj.constraints


def leader_of(obj: Object) -> Object | None:
    return getattr(obj.constraints.get(_NAME), "target", None)


def is_held(obj: Object) -> bool:
    """Whether the constraint leaves nothing of the object's own transform."""
    constraint: Any = obj.constraints.get(_NAME)
    return _acts(obj) and constraint.influence == 1 and constraint.mix_mode == "REPLACE"


def detach(obj: Object) -> None:
    """Remove the constraint. The object stays in place, and goes on moving as its source does."""
    leader, acts = leader_of(obj), _acts(obj)
    # A simulation, or a constraint that acts in part, cannot be handed on.
    takes_over = is_held(obj) and not leader.rigid_body and leader.parent != obj
    matrix = transforms.world_matrix(leader if is_held(obj) else obj)
    if is_attached(obj):
        obj.constraints.remove(obj.constraints[_NAME])
    if takes_over:
        transforms.place_like(obj, leader)
    elif acts:
        obj.matrix_world = matrix


def _acts(obj: Object) -> bool:
    constraint: Any = obj.constraints.get(_NAME)
    return bool(leader_of(obj) and constraint.enabled and constraint.influence)
