"""The constraints and keys that carry a camera or a keyed object along a path."""

from collections.abc import Container, Mapping
from typing import Any

from bpy.types import Object

from ..blend import animation, scene
from ..blend.rollback import Changes

#: Our constraints' names start with this, and the Follow Path's is just this.
NAME = "Supple Path"
LOCATION = ("location", "delta_location")
_OFFSET = f'constraints["{NAME}"].offset_factor'


def check_movable(obj: Object) -> None:
    if not scene.is_editable(obj):
        raise ValueError(f"'{obj.name}' is linked from another file")
    if any(each.data_path in LOCATION and not each.mute for each in animation.drivers_of(obj)):
        raise ValueError(f"the location of '{obj.name}' is driven. Remove that driver first")
    if obj.animation_data and obj.animation_data.use_tweak_mode:
        raise ValueError(f"an NLA strip of '{obj.name}' is being tweaked. Stop that first")


def path_of(obj: Object) -> Object | None:
    return getattr(obj.constraints.get(NAME), "target", None)


def start_afresh(obj: Object, muted: Container[str], changes: Changes) -> int:
    """Remove what an earlier run added, and mute the keys on these paths. Returns their number."""
    animation.unshare_actions(obj, changes)
    fcurves = animation.active_fcurves(obj)
    for fcurve in [each for each in fcurves if each.data_path == _OFFSET]:
        fcurves.remove(fcurve)
    for constraint in [each for each in obj.constraints if each.name.startswith(NAME)]:
        obj.constraints.remove(constraint)
    fighting = [each for each in fcurves if each.data_path in muted and not each.mute]
    for fcurve in fighting:
        fcurve.mute = True
    return len(fighting)


def add_constraint(obj: Any, kind: str, role: str = "", /, **settings: object) -> Any:
    """After our others and before the user's own, which so go on acting."""
    index = sum(each.name.startswith(NAME) for each in obj.constraints)
    constraint = obj.constraints.new(kind)
    constraint.name, constraint.show_expanded = f"{NAME} {role}".strip(), False
    for name, value in settings.items():
        setattr(constraint, name, value)
    obj.constraints.move(len(obj.constraints) - 1, index)
    return constraint


def follow_path(obj: Object, path: Object, **settings: object) -> None:
    """Follow Path adds the object's own location, so a limit first holds that at zero."""
    limits = {f"use_{end}_{axis}": True for end in ("min", "max") for axis in "xyz"}
    add_constraint(obj, "LIMIT_LOCATION", "Origin", **limits)
    add_constraint(obj, "FOLLOW_PATH", target=path, use_fixed_location=True, **settings)


def key_progress(obj: Any, shares: Mapping[float, float], ease: bool) -> None:
    """`shares` says for some frames how much of the path's length lies behind the object."""
    for frame, share in shares.items():
        obj.constraints[NAME].offset_factor = share
        obj.keyframe_insert(_OFFSET, frame=frame)
    fcurve = animation.active_fcurves(obj).find(_OFFSET)
    for key in fcurve.keyframe_points:
        key.interpolation = "BEZIER" if ease else "LINEAR"
        key.handle_left_type = key.handle_right_type = "AUTO_CLAMPED"
    fcurve.update()


def halt_at(obj: Object, frames: Container[float]) -> None:
    """Make the keys of its progress at these frames flat."""
    fcurve = animation.active_fcurves(obj).find(_OFFSET)
    for key in fcurve.keyframe_points:
        if key.co.x in frames:
            key.handle_left_type = key.handle_right_type = "FREE"
            key.handle_left.y = key.handle_right.y = key.co.y
    fcurve.update()
