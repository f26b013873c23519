"""The constraints that carry a camera or a keyed object along a path."""

import json
from collections.abc import Callable, Container
from typing import Any

import bpy
from bpy.types import Constraint, FCurve, Object

from ...core.base.refusal import Refusal
from ..blend import animation, scene
from ..blend.rollback import Changes
from ..blend.transforms import CHANNELS

#: The name of our Follow Path constraint.
NAME = "Supple Path"
#: The name of the constraint that aims a camera on a curve.
LOOK_AT = f"{NAME} Look At"
#: The name of the constraint that keeps its gaze level.
LEVEL = f"{NAME} Level"
LOCATION = ("location", "delta_location")
#: The custom property that marks an empty as the target of a camera's view.
TARGET = "supple_target"
_ORIGIN = f"{NAME} Origin"
# Only rigs of format 1 have this constraint.
_REST = f"{NAME} Rest"
# The names of our constraints, and the types that they have had in any format.
_OURS = {
    _ORIGIN: {"LIMIT_LOCATION"},
    NAME: {"FOLLOW_PATH"},
    _REST: {"LIMIT_ROTATION"},
    LEVEL: {"LIMIT_ROTATION", "LOCKED_TRACK"},
    LOOK_AT: {"TRACK_TO", "LOCKED_TRACK"},
}
# The custom property that lists the F-curves and constraints which we have turned off, as JSON.
_TURNED_OFF = "supple_turned_off"
# What is about to be removed has this name for the moment.
_OBSOLETE = "Obsolete"


def check_movable(obj: Object) -> None:
    if not scene.is_editable(obj):
        raise Refusal(f"'{obj.name}' is linked from another file")
    if any(each.data_path in LOCATION and not each.mute for each in animation.drivers_of(obj)):
        raise Refusal(f"the location of '{obj.name}' is driven. Remove that driver first")
    if (data := obj.animation_data) and data.use_tweak_mode:
        raise Refusal(f"an NLA strip of '{obj.name}' is being tweaked. Stop that first")
    if data and (solo := [track.name for track in data.nla_tracks if track.is_solo]):
        raise Refusal(f"the NLA track '{solo[0]}' of '{obj.name}' plays solo. Turn that off first")
    for each in obj.constraints:
        if each.name in _OURS and each.type not in _OURS[each.name]:
            raise Refusal(f"'{obj.name}' has a constraint called '{each.name}'. Rename that first")


def path_of(obj: Object) -> Object | None:
    return getattr(obj.constraints.get(NAME), "target", None)


def target_of(obj: Object) -> Object | None:
    """The empty that we gave it to look at, unless a duplicate of the camera shares that."""
    target: Object | None = getattr(obj.constraints.get(LOOK_AT), "target", None)
    if not (target and target.get(TARGET) and scene.is_editable(target)):
        return None
    users = bpy.data.user_map(subset=[target], value_types={"OBJECT"})[target]
    return target if users <= {obj, target} else None


def is_muted_by_user(obj: Object, fcurve: FCurve) -> bool:
    is_ours = _name_of(fcurve) in _turned_off(obj)
    return bool(fcurve.group and fcurve.group.mute) or (fcurve.mute and not is_ours)


def start_afresh(
    obj: Object, paths: Container[str], disturbs: Callable[[Constraint], bool], changes: Changes
) -> tuple[int, list[str]]:
    """Take back an earlier run, except for its timing, and turn off what would disturb a new one.

    That is the F-curves on these `paths` and each constraint that `disturbs`. Returns the number
    of the first, and the names of the second.
    """
    animation.unshare_actions(obj, changes)
    earlier = _turned_off(obj)
    fcurves = animation.active_fcurves(obj)
    for fcurve in fcurves:
        if _name_of(fcurve) in earlier:
            changes.assign(fcurve, "mute", False)
    # Removing the Follow Path would remove its keys, so it is used again.
    for constraint in list(obj.constraints):
        if constraint.name in earlier:
            changes.assign(constraint, "enabled", True)
        if constraint.name in _OURS and constraint.name != NAME:
            remove_constraint(obj, constraint, changes)

    muted = [each for each in fcurves if each.data_path in paths and not each.mute]
    disabled = list(filter(disturbs, users_constraints(obj)))
    for fcurve in muted:
        changes.assign(fcurve, "mute", True)
    for constraint in disabled:
        changes.assign(constraint, "enabled", False)
    names = [each.name for each in disabled]
    changes.assign_key(obj, _TURNED_OFF, json.dumps([*map(_name_of, muted), *names]))
    return len(muted), names


def users_constraints(obj: Object) -> list[Constraint]:
    """Those that act, and that are not ours."""
    return [each for each in obj.constraints if each.enabled and each.name not in _OURS]


def add_constraint(obj: Any, kind: str, name: str, changes: Changes, /, **settings: object) -> None:
    """After our others and before the user's own, which so go on acting."""
    constraints = obj.constraints
    if name not in constraints:
        changes.on_failure(setattr, constraints, "active", constraints.active)
        constraints.new(kind).name = name
        changes.on_failure(constraints.remove, constraints[name])
    for setting, value in {"show_expanded": False, "enabled": True, **settings}.items():
        changes.assign(constraints[name], setting, value)
    old = constraints.find(name)
    others = [each.name for each in constraints if each.name != name]
    new = max((index + 1 for index, each in enumerate(others) if each in _OURS), default=0)
    constraints.move(old, new)
    changes.on_failure(constraints.move, new, old)


def remove_constraint(obj: Object, constraint: Constraint, changes: Changes) -> None:
    """It is set aside at once, and goes when all else has succeeded."""
    changes.assign(constraint, "name", _OBSOLETE)
    changes.assign(constraint, "enabled", False)
    changes.on_success(obj.constraints.remove, constraint)


def remove_fcurve(fcurves: Any, fcurve: FCurve, changes: Changes) -> None:
    """Likewise, from the F-curves of an action or from the drivers."""
    changes.assign(fcurve, "mute", True)
    changes.assign(fcurve, "data_path", f"{_OBSOLETE} {fcurve.data_path}")
    changes.on_success(fcurves.remove, fcurve)


def animate(obj: Object, changes: Changes) -> None:
    """Make sure that it has animation data."""
    if not obj.animation_data:
        obj.animation_data_create()
        changes.on_failure(obj.animation_data_clear)


def follow_path(obj: Object, path: Object, changes: Changes) -> None:
    """Follow Path adds the object's own location, so a limit first holds that at zero."""
    if scene.is_editable(path.data):
        changes.assign(path.data, "use_path", True)
    limits = {f"use_{end}_{axis}": True for end in ("min", "max") for axis in "xyz"}
    add_constraint(obj, "LIMIT_LOCATION", _ORIGIN, changes, **limits)
    along = {"use_fixed_location": True, "use_curve_follow": False}
    add_constraint(obj, "FOLLOW_PATH", NAME, changes, target=path, **along)
    # A curve that Blender has already evaluated has no path until it is evaluated again.
    path.data.update_tag()


def _turned_off(obj: Object) -> list[str]:
    if NAME not in obj.constraints:
        return []
    if obj.get(_TURNED_OFF):
        return list(json.loads(obj[_TURNED_OFF]))
    # Version 1.3 kept no list. It muted the location, and on a curve the rotation too.
    paths = [name for name in CHANNELS if "scale" not in name]
    paths = paths if _REST in obj.constraints else ["location"]
    return [_name_of(each) for each in animation.active_fcurves(obj) if each.data_path in paths]


def _name_of(fcurve: FCurve) -> str:
    return f"{fcurve.data_path}[{fcurve.array_index}]"
