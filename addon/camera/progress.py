"""The timing keys: the F-curve that says how much of its path an object has behind it."""

from collections.abc import Sequence
from typing import Any

from bpy.types import FCurve, Object

from ...core.camera.timing import Key
from ..blend import animation
from ..blend.bulk import fingerprint
from ..blend.rollback import Changes
from . import travel

PROGRESS = f'constraints["{travel.NAME}"].offset_factor'
#: The custom property with the fingerprint of timing keys that were derived from the scene's frame
#: range or from location keys. While it matches, a click may derive them afresh.
DERIVED = "supple_timing"


def progress_of(obj: Object) -> FCurve | None:
    return next(
        (each for each in animation.active_fcurves(obj) if each.data_path == PROGRESS), None
    )


def key_progress(obj: Any, keys: Sequence[Key], changes: Changes) -> FCurve:
    """Replace the timing keys."""
    if old := progress_of(obj):
        travel.remove_fcurve(animation.active_fcurves(obj), old, changes)
    travel.animate(obj, changes)
    had_action = obj.animation_data.action is not None
    changes.assign(obj.constraints[travel.NAME], "offset_factor", keys[-1].share)
    # Blender makes the action, its slot and the F-curve along with the first key.
    obj.keyframe_insert(PROGRESS, frame=keys[0].frame)
    fcurve: Any = progress_of(obj)
    if had_action:
        changes.on_failure(animation.active_fcurves(obj).remove, fcurve)
    else:
        changes.created(obj.animation_data.action)
    points = fcurve.keyframe_points
    points.add(len(keys) - 1)
    for side in ("co", "handle_left", "handle_right"):
        points.foreach_set(side, [value for key in keys for value in (key.frame, key.share)])
    # Added keys lack the defaults that the Back and Elastic interpolations need.
    for name in ("back", "amplitude", "period"):
        points.foreach_set(name, [getattr(points[0], name)] * len(keys))
    for point, key in zip(points, keys, strict=True):
        point.interpolation, point.easing = key.interpolation, key.easing
        point.handle_left_type = point.handle_right_type = "AUTO_CLAMPED"
    # Unlike `update`, this does not merge keys that are on almost the same frame.
    points.handles_recalc()
    keyed: FCurve = fcurve
    return keyed


def mark_as_derived(obj: Object, is_derived: bool, changes: Changes) -> None:
    changes.assign_key(obj, DERIVED, _fingerprint(obj) if is_derived else "")


def is_still_derived(obj: Object) -> bool:
    return bool(obj.get(DERIVED) == _fingerprint(obj))


def _fingerprint(obj: Object) -> str:
    """Of all that the user can edit. Automatic handles are left out, as Blender sets them."""
    fcurve = progress_of(obj)
    values: list[object] = [each.type for each in fcurve.modifiers] if fcurve else []
    for key in fcurve.keyframe_points if fcurve else ():
        values += [key.co[:], key.interpolation, key.easing]
        if (key.handle_left_type, key.handle_right_type) != ("AUTO_CLAMPED", "AUTO_CLAMPED"):
            values += [key.handle_left[:], key.handle_right[:]]
    return fingerprint(values)
