"""The constraints and keys that carry a camera or a keyed object along a path."""

import json
from collections.abc import Container, Sequence
from typing import Any

import bpy
from bpy.types import FCurve, Object

from ...core.internal import Key
from ..blend import animation, scene
from ..blend.rollback import Changes
from ..blend.transforms import CHANNELS

#: Our constraints' names start with this, and the Follow Path's is just this.
NAME = "Supple Path"
LOCATION = ("location", "delta_location")
PROGRESS = f'constraints["{NAME}"].offset_factor'
#: The custom property that marks an empty as the target of a camera's view.
TARGET = "supple_target"
# The custom property that lists the F-curves and constraints which we have turned off, as JSON.
_TURNED_OFF = "supple_turned_off"


def check_movable(obj: Object) -> None:
    if not scene.is_editable(obj):
        raise ValueError(f"'{obj.name}' is linked from another file")
    if any(each.data_path in LOCATION and not each.mute for each in animation.drivers_of(obj)):
        raise ValueError(f"the location of '{obj.name}' is driven. Remove that driver first")
    if (data := obj.animation_data) and data.use_tweak_mode:
        raise ValueError(f"an NLA strip of '{obj.name}' is being tweaked. Stop that first")
    if data and (solo := [track.name for track in data.nla_tracks if track.is_solo]):
        raise ValueError(
            f"the NLA track '{solo[0]}' of '{obj.name}' plays solo. Turn that off first"
        )


def path_of(obj: Object) -> Object | None:
    return getattr(obj.constraints.get(NAME), "target", None)


def target_of(obj: Object) -> Object | None:
    """The empty that we gave it to look at, unless a duplicate of the camera shares that."""
    target: Object | None = getattr(obj.constraints.get(f"{NAME} Look At"), "target", None)
    if not (target and target.get(TARGET) and scene.is_editable(target)):
        return None
    users = bpy.data.user_map(subset=[target], value_types={"OBJECT"})[target]
    return target if users <= {obj, target} else None


def is_muted_by_user(obj: Object, fcurve: FCurve) -> bool:
    is_ours = _name_of(fcurve) in _turned_off(obj)
    return bool(fcurve.group and fcurve.group.mute) or (fcurve.mute and not is_ours)


def start_afresh(
    obj: Object, paths: Container[str], kinds: Container[str], changes: Changes
) -> tuple[int, list[str]]:
    """Take back an earlier run, except for its timing, and turn off what would disturb a new one.

    That is the F-curves on these `paths` and the constraints of these `kinds`. Returns the number
    of the first, and the names of the second.
    """
    animation.unshare_actions(obj, changes)
    earlier, fcurves = _turned_off(obj), animation.active_fcurves(obj)
    for fcurve in fcurves:
        fcurve.mute &= _name_of(fcurve) not in earlier
    # Removing the Follow Path would remove its keys, so it is used again.
    for constraint in list(obj.constraints):
        constraint.enabled |= constraint.name in earlier
        if constraint.name.startswith(f"{NAME} "):
            obj.constraints.remove(constraint)

    muted = [each for each in fcurves if each.data_path in paths and not each.mute]
    others = [each for each in obj.constraints if each.name != NAME]
    disabled = [each for each in others if each.type in kinds and each.enabled]
    for fcurve in muted:
        fcurve.mute = True
    for constraint in disabled:
        constraint.enabled = False
    names = [each.name for each in disabled]
    obj[_TURNED_OFF] = json.dumps([*map(_name_of, muted), *names])
    return len(muted), names


def add_constraint(obj: Any, kind: str, role: str = "", /, **settings: object) -> Any:
    """After our others and before the user's own, which so go on acting."""
    name = f"{NAME} {role}".strip()
    constraint = obj.constraints.get(name) or obj.constraints.new(kind)
    constraint.name, constraint.show_expanded, constraint.enabled = name, False, True
    for setting, value in settings.items():
        setattr(constraint, setting, value)
    ours = sum(each.name.startswith(NAME) for each in obj.constraints)
    obj.constraints.move(obj.constraints.find(name), ours - 1)
    return constraint


def follow_path(obj: Object, path: Object) -> None:
    """Follow Path adds the object's own location, so a limit first holds that at zero."""
    limits = {f"use_{end}_{axis}": True for end in ("min", "max") for axis in "xyz"}
    add_constraint(obj, "LIMIT_LOCATION", "Origin", **limits)
    add_constraint(obj, "FOLLOW_PATH", target=path, use_fixed_location=True, use_curve_follow=False)
    # A curve that Blender has already evaluated has no path until it is evaluated again.
    path.data.update_tag()


def progress_of(obj: Object) -> FCurve | None:
    """The F-curve that says how much of its path lies behind it."""
    return next(
        (each for each in animation.active_fcurves(obj) if each.data_path == PROGRESS), None
    )


def key_progress(obj: Any, keys: Sequence[Key]) -> FCurve:
    if old := progress_of(obj):
        animation.active_fcurves(obj).remove(old)
    for key in keys:
        obj.constraints[NAME].offset_factor = key.share
        obj.keyframe_insert(PROGRESS, frame=key.frame)
    fcurve: Any = progress_of(obj)
    for point, key in zip(fcurve.keyframe_points, keys, strict=True):
        point.interpolation, point.easing = key.interpolation, key.easing
        point.handle_left_type = point.handle_right_type = "AUTO_CLAMPED"
    fcurve.update()
    keyed: FCurve = fcurve
    return keyed


def _turned_off(obj: Object) -> list[str]:
    if NAME not in obj.constraints:
        return []
    if obj.get(_TURNED_OFF):
        return list(json.loads(obj[_TURNED_OFF]))
    # Version 1.3 kept no list. It muted the location, and on a curve the rotation too.
    paths = [name for name in CHANNELS if "scale" not in name]
    paths = paths if f"{NAME} Rest" in obj.constraints else ["location"]
    return [_name_of(each) for each in animation.active_fcurves(obj) if each.data_path in paths]


def _name_of(fcurve: FCurve) -> str:
    return f"{fcurve.data_path}[{fcurve.array_index}]"
