"""The empty that a camera on a path looks at. Moving it shifts the framing."""

import math
from typing import Any, NamedTuple

import bpy
from bpy.types import Object
from mathutils import Matrix, Vector

from ...core.base.bounds import box_round
from ..blend import scene
from ..blend.animation import active_fcurves, drivers_of
from ..blend.rollback import Changes
from ..blend.solids import Solidity, with_children
from ..blend.transforms import world_matrix
from . import travel
from .progress import PROGRESS

# How far along the tangent the target is, over the path's length.
_DISTANCE = 0.1
# How large the target is drawn, over the path's length.
_SIZE = 0.01
# The properties of the target that we drive.
_DRIVEN = (PROGRESS, "delta_location")
# The settings of a Limit Rotation that makes a camera look along +Y.
_UPRIGHT = {
    "use_limit_x": True,
    "use_limit_y": True,
    "use_limit_z": True,
    "min_x": math.pi / 2,
    "max_x": math.pi / 2,
    "euler_order": "XYZ",
}


class Gaze(NamedTuple):
    #: The object to look at, and whether at its middle rather than at its origin.
    look_at: Object | None
    at_middle: bool
    #: Otherwise: the share of the path that it looks ahead, or 0 for the tangent.
    ahead: float
    level: bool


def aim(
    camera: Object, target: Object | None, path: Object, gaze: Gaze, changes: Changes
) -> Object:
    """Let the camera track its `target`, or a new one, which this returns."""
    target = target or scene.add_object(f"{camera.name} Target", None, changes)
    changes.assign_key(target, travel.TARGET, True)
    changes.assign(target, "empty_display_type", "SPHERE")
    for driver in list(drivers_of(target)):
        if driver.data_path in _DRIVEN:
            travel.remove_fcurve(target.animation_data.drivers, driver, changes)
    if travel.NAME in target.constraints:
        travel.remove_constraint(target, target.constraints[travel.NAME], changes)
    # Its location is the user's own shift, which holds as long as the subject is the same.
    changes.assign(target, "matrix_parent_inverse", target.matrix_parent_inverse)
    if target.parent != gaze.look_at:
        changes.assign(target, "parent", gaze.look_at)
        changes.assign(target, "location", (0, 0, 0))
    length = path.data.splines[0].calc_length()
    changes.assign(target, "delta_location", (0, 0, 0))
    changes.assign(target, "empty_display_size", _SIZE * length)
    if gaze.look_at:
        _attach(target, gaze.look_at, gaze.at_middle)
    else:
        _send_ahead(target, camera, path, gaze.ahead, changes)

    track = {"target": target, "track_axis": "TRACK_NEGATIVE_Z"}
    if gaze.level and not gaze.look_at:
        # It stands upright, and then only turns about its vertical axis.
        travel.add_constraint(camera, "LIMIT_ROTATION", travel.LEVEL, changes, **_UPRIGHT)
        track["lock_axis"] = "LOCK_Y"
        travel.add_constraint(camera, "LOCKED_TRACK", travel.LOOK_AT, changes, **track)
    else:
        travel.add_constraint(camera, "TRACK_TO", travel.LOOK_AT, changes, up_axis="UP_Y", **track)
    return target


def is_in_use(target: Object, camera: Object) -> bool:
    """Whether the user has keyed it, or has given it a job besides aiming the camera."""
    data = target.animation_data
    is_keyed = bool(len(active_fcurves(target)) or (data and data.nla_tracks))
    has_constraints = any(each.name != travel.NAME for each in target.constraints)
    has_drivers = any(each.data_path not in _DRIVEN for each in drivers_of(target))
    is_tracked = any(
        getattr(each, "target", None) == target and each.name != travel.LOOK_AT
        for each in camera.constraints
    )
    users = bpy.data.user_map(subset=[target])[target] - {target, camera}
    is_used = any(user.id_type not in ("SCENE", "COLLECTION") for user in users)
    return is_keyed or has_constraints or has_drivers or is_tracked or is_used


def _attach(target: Object, subject: Object, at_middle: bool) -> None:
    """As a child whose axes are those of the world at this frame."""
    matrix = world_matrix(subject)
    place = _middle_of(subject) if at_middle else matrix.translation
    target.matrix_parent_inverse = matrix.inverted_safe() @ Matrix.Translation(place[:])


def _middle_of(subject: Object) -> Vector:
    """Of the box round all that is solid in it, with its children and its instances."""
    boxes = Solidity(with_children(subject).__contains__).solids().boxes()
    if not len(boxes):
        return world_matrix(subject).translation
    return Vector(box_round(boxes.reshape(-1, 3)).mean(axis=0))


def _send_ahead(
    target: Object, camera: Object, path: Object, ahead: float, changes: Changes
) -> None:
    """It follows the camera's timing keys, and goes straight on beyond the end of an open path."""

    def drive(data_path: str, index: int, expression: str) -> None:
        """Blender evaluates such simple expressions itself, without trusting the file."""
        travel.animate(target, changes)
        fcurve: Any = target.driver_add(data_path, index)
        changes.on_failure(target.animation_data.drivers.remove, fcurve)
        variable = fcurve.driver.variables.new()
        variable.name = "progress"
        variable.targets[0].id = camera
        variable.targets[0].data_path = PROGRESS
        fcurve.driver.expression = expression

    along = {"use_curve_follow": True, "forward_axis": "FORWARD_Y", "up_axis": "UP_Z"}
    travel.add_constraint(
        target, "FOLLOW_PATH", travel.NAME, changes, target=path, use_fixed_location=True, **along
    )
    spline = path.data.splines[0]
    share = f"progress + {ahead:.6f}"
    drive(PROGRESS, -1, f"fmod({share}, 1)" if spline.use_cyclic_u else f"min({share}, 1)")
    if not ahead:
        target.delta_location.y = _DISTANCE * spline.calc_length()
    elif not spline.use_cyclic_u:
        drive("delta_location", 1, f"max({share} - 1, 0) * {spline.calc_length():.6g}")
