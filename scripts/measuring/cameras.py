"""What a camera does on a path, read from Blender frame by frame."""

from typing import Any

import bpy
import numpy as np

from core.base.arrays import Floats
from core.base.vectors import angles_between

from ..blender import add_object

FRAMES = 100


def ride(path: Any) -> Floats:
    """The camera's rotation in each frame. Its columns point right, up and backwards."""
    camera = add_object("Camera", bpy.data.cameras.new("Camera"))
    follow = camera.constraints.new("FOLLOW_PATH")
    follow.target, follow.use_curve_follow = path, True
    follow.forward_axis, follow.up_axis = "TRACK_NEGATIVE_Z", "UP_Y"
    path.data.path_duration = FRAMES
    path.data.driver_add("eval_time").driver.expression = "frame"
    rotations = []
    for frame in range(FRAMES + 1):
        bpy.context.scene.frame_set(frame)
        rotations.append(np.array(camera.matrix_world.to_3x3().normalized()))
    bpy.data.objects.remove(camera)
    return np.array(rotations)


def roll(rotations: Floats) -> Floats:
    """How far the horizon tips, in degrees."""
    degrees: Floats = np.degrees(np.arctan2(rotations[:, 2, 0], rotations[:, 2, 1]))
    return degrees


def fastest_turn(rotations: Floats) -> float:
    """Of the direction of view, in degrees per frame."""
    return float(np.degrees(angles_between(rotations[:-1, :, 2], rotations[1:, :, 2]).max()))


#: 30 m at eye height, with two corners and a staircase.
WALK = np.array([(0, 0, 1.6), (8, 0, 1.6), (8, 7, 1.6), (11, 7, 1.6), (15, 7, 4.6), (22, 7, 4.6)])


def pan_changes(matrices: Floats) -> Floats:
    """In degrees: by how much a camera's turn about the vertical changes from frame to frame."""
    headings = np.unwrap(np.arctan2(matrices[:, 1, 2], matrices[:, 0, 2]))
    return np.degrees(abs(np.diff(headings, 2)))
