"""Move the users of a path, such as Follow Path constraints, from one curve to another."""

from collections.abc import Iterator

import bpy
from bpy.types import Constraint, Curve, Object, bpy_struct

from ...blend import animation, modifiers, scene
from ...blend.animation_copy import copy_animation, obstacle_in
from ...blend.rollback import Changes

_CONSTRAINTS = {"FOLLOW_PATH", "CLAMP_TO", "SPLINE_IK"}
_MODIFIERS = {"CURVE": "object", "ARRAY": "curve"}
_OF_CURVES = ("bevel_object", "taper_object", "follow_curve")
_TIME = "eval_time"
_PATH_SETTINGS = (
    *("use_path", "path_duration", _TIME, "use_path_follow", "use_path_clamp"),
    *("use_radius", "use_stretch", "use_deform_bounds"),
)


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


def retarget_path_users(old: Object, new: Object, changes: Changes) -> int:
    """Make the users of the path `old` use `new`, with its timing. Returns how many there were."""
    users = [(holder, name) for holder, name in users_of(old) if holder.id_data != new]
    if users and scene.is_editable(new.data):
        for setting in _PATH_SETTINGS:
            changes.assign(new.data, setting, getattr(old.data, setting))
        if _TIME in animation.animated_paths(old.data) and not obstacle_in(old.data):
            copy_animation(old.data, new.data, lambda path: path == _TIME, changes)
    for holder, name in users:
        if isinstance(holder, Object):
            reparent(holder, new, changes)
        else:
            changes.assign(holder, name, new)
    return len(users)


def reparent(child: Object, parent: Object, changes: Changes) -> None:
    """From one half of a pair to the other. The two are in one place, so the child stays put."""
    inverse = child.matrix_parent_inverse.copy()  # Setting a parent clears it.
    changes.on_failure(setattr, child, "matrix_parent_inverse", inverse)
    changes.assign(child, "parent", parent)
    child.matrix_parent_inverse = inverse


def constraints_of(obj: Object) -> list[Constraint]:
    return [each for owner in (obj, *getattr(obj.pose, "bones", ())) for each in owner.constraints]


def _pointers(user: object, path: Object) -> Iterator[tuple[bpy_struct, str]]:
    if isinstance(user, Curve):
        yield from ((user, name) for name in _OF_CURVES)
    elif isinstance(user, Object):
        yield from ((each, "target") for each in constraints_of(user) if each.type in _CONSTRAINTS)
        yield from ((m, _MODIFIERS[m.type]) for m in user.modifiers if m.type in _MODIFIERS)
        travels = path.data.use_path and _TIME in animation.animated_paths(path.data)
        if travels and user.parent_type == "OBJECT" and scene.is_editable(user):
            yield user, "parent"
