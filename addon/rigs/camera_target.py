"""The empty that a camera on a path looks at. Moving it shifts the framing."""

import math
from typing import NamedTuple

import bpy
import numpy as np
from bpy.types import Object
from mathutils import Matrix, Vector

from ..blend import scene
from ..blend.animation import drivers_of
from ..blend.rollback import Changes
from ..blend.transforms import world_matrix
from . import travel

# Over the path's length: how far along the tangent the target is, and how large it is drawn.
_DISTANCE, _SIZE = 0.1, 0.01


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
    target[travel.TARGET], target.empty_display_type = True, "SPHERE"
    for driver in list(drivers_of(target)):
        if driver.data_path in (travel.PROGRESS, "delta_location"):
            target.animation_data.drivers.remove(driver)
    if travel.NAME in target.constraints:
        target.constraints.remove(target.constraints[travel.NAME])
    # Its location is the user's own shift, which holds as long as the subject is the same.
    if target.parent != gaze.look_at:
        target.parent, target.location = gaze.look_at, (0, 0, 0)
    length = path.data.splines[0].calc_length()
    target.delta_location, target.empty_display_size = (0, 0, 0), _SIZE * length
    if gaze.look_at:
        _attach(target, gaze.look_at, gaze.at_middle)
    else:
        _send_ahead(target, camera, path, gaze.ahead, length)

    axes = {"track_axis": "TRACK_NEGATIVE_Z", "up_axis": "UP_Y"}
    travel.add_constraint(camera, "TRACK_TO", "Look At", target=target, **axes)
    if gaze.level and not gaze.look_at:
        level = {"use_limit_x": True, "min_x": math.pi / 2, "max_x": math.pi / 2}
        travel.add_constraint(camera, "LIMIT_ROTATION", "Level", euler_order="XYZ", **level)
    return target


def _attach(target: Object, subject: Object, at_middle: bool) -> None:
    """As a child whose axes are those of the world at this frame."""
    matrix = world_matrix(subject)
    place = _middle_of(subject) if at_middle else matrix.translation
    target.matrix_parent_inverse = matrix.inverted_safe() @ Matrix.Translation(place[:])


def _middle_of(subject: Object) -> Vector:
    """Of the box round all that it shows, with its children and its instances."""
    parts, corners = {subject, *subject.children_recursive}, []
    for each in bpy.context.evaluated_depsgraph_get().object_instances:
        if (each.parent or each.object).original in parts and each.object.type == "MESH":
            corners += [(each.matrix_world @ Vector(corner))[:] for corner in each.object.bound_box]
    if not corners:
        return world_matrix(subject).translation
    return Vector((np.min(corners, axis=0) + np.max(corners, axis=0)) / 2)


def _send_ahead(target: Object, camera: Object, path: Object, ahead: float, length: float) -> None:
    """It follows the camera's timing keys, and goes straight on beyond the end of an open path."""
    along = {"use_curve_follow": True, "forward_axis": "FORWARD_Y", "up_axis": "UP_Z"}
    travel.add_constraint(target, "FOLLOW_PATH", target=path, use_fixed_location=True, **along)
    share, is_closed = f"progress + {ahead:.6f}", path.data.splines[0].use_cyclic_u
    _drive(
        target,
        travel.PROGRESS,
        -1,
        camera,
        f"fmod({share}, 1)" if is_closed else f"min({share}, 1)",
    )
    if not ahead:
        target.delta_location.y = _DISTANCE * length
    elif not is_closed:
        _drive(target, "delta_location", 1, camera, f"max({share} - 1, 0) * {length:.6g}")


def _drive(target: Object, path: str, index: int, camera: Object, expression: str) -> None:
    """Blender evaluates such simple expressions itself, so they work without trusted scripts."""
    driver = target.driver_add(path, index).driver
    variable = driver.variables.new()
    variable.name, driver.expression = "progress", expression
    variable.targets[0].id, variable.targets[0].data_path = camera, travel.PROGRESS
