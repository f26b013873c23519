"""What uses a curve as a path: it should use the smooth half of a pair."""

from collections.abc import Iterator

import bpy
from bpy.types import Constraint, Curve, Object, bpy_struct

from ..blend import animation, modifiers, scene

_CONSTRAINTS = {"FOLLOW_PATH", "CLAMP_TO", "SPLINE_IK"}
_MODIFIERS = {"CURVE": "object", "ARRAY": "curve"}
_OF_CURVES = ("bevel_object", "taper_object", "follow_curve")


def users_of(path: Object) -> list[tuple[bpy_struct, str]]:
    """Each struct in this file, and its property that points to `path`."""
    users = bpy.data.user_map(subset=[path], value_types={"OBJECT", "CURVE"})[path]
    # What rigs the curve cannot ride on the result.
    rig = {path, *(getattr(each, "object", None) for each in modifiers.on_points(path))}
    return [
        (holder, name)
        for user in sorted(users - rig, key=str)
        if not user.library
        for holder, name in _pointers(user, path)
        if getattr(holder, name, None) == path
    ]


def hand_over(old: Object, new: Object) -> int:
    """Return how many users there were. The two are in one place, so children stay put."""
    users = [(holder, name) for holder, name in users_of(old) if holder.id_data != new]
    for holder, name in users:
        if isinstance(holder, Object):  # Setting a parent clears the inverse.
            inverse = holder.matrix_parent_inverse.copy()
            holder.parent, holder.matrix_parent_inverse = new, inverse
        else:
            setattr(holder, name, new)
    return len(users)


def constraints_of(obj: Object) -> list[Constraint]:
    return [each for owner in (obj, *getattr(obj.pose, "bones", ())) for each in owner.constraints]


def _pointers(user: object, path: Object) -> Iterator[tuple[bpy_struct, str]]:
    if isinstance(user, Curve):
        yield from ((user, name) for name in _OF_CURVES)
    elif isinstance(user, Object):
        yield from ((each, "target") for each in constraints_of(user) if each.type in _CONSTRAINTS)
        yield from ((m, _MODIFIERS[m.type]) for m in user.modifiers if m.type in _MODIFIERS)
        travels = path.data.use_path and "eval_time" in animation.animated_paths(path.data)
        if travels and user.parent_type == "OBJECT" and scene.is_editable(user):
            yield user, "parent"
