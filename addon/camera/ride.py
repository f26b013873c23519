"""Put a camera on a curve, with a level horizon and its view on a target."""

from typing import Any, NamedTuple, get_args

import numpy as np
from bpy.types import Constraint, FCurve, Object

from ...core.base.refusal import Refusal
from ...core.camera.timing import Key, Pace, timing_keys
from ..blend import scene
from ..blend.rollback import Changes
from ..blend.transforms import CHANNELS, world_matrix
from ..geometry.curve import CurveGeometry
from ..geometry.splines import raise_resolution
from ..nodes.inputs import hanging_modifier
from ..options import ObjectOptions
from ..outputs.handles.output import Handles
from ..outputs.live.storage import link_of
from ..report import Report, count
from ..subdivide.run import subdivide_objects
from ..wording import option_name
from . import progress, travel
from .target import Gaze, aim

_FIGHTING_KEYS = [name for name in CHANNELS if "scale" not in name]
_FIGHTING_CONSTRAINTS = {
    *("FOLLOW_PATH", "CLAMP_TO", "CHILD_OF", "ARMATURE"),
    *("COPY_LOCATION", "COPY_TRANSFORMS"),
}
_TRACKING_CONSTRAINTS = {"TRACK_TO", "DAMPED_TRACK", "LOCKED_TRACK"}
_UPRIGHT = 0.9999


class Timing(NamedTuple):
    start: float
    end: float
    pace: Pace
    #: Whether these are the scene's frames, which a later click then follows.
    is_scene_range: bool


def check_ride(camera: Object | None, path: Object, look_at: Object | None) -> None:
    if not path.data.splines or not path.data.splines[0].calc_length():
        raise Refusal(f"the first spline of '{path.name}' has no length")
    if hanging_modifier(path):
        raise Refusal(f"'{path.name}' is a hanging cable. Click Make Editable first")
    if camera:
        travel.check_movable(camera)
        if look_at and look_at == travel.target_of(camera):
            raise Refusal(f"'{look_at.name}' is the camera's own target. Choose another object")
        for obj in filter(None, (path, look_at)):
            if obj == camera or obj in camera.children_recursive:
                raise Refusal(f"'{obj.name}' moves with the camera, which so cannot follow it")


def can_smooth(path: Object) -> bool:
    """Whether it has no shape of its own yet, and so gets Fair handles."""
    if link_of(path.data) or not scene.can_replace(path):
        return False
    geometry = CurveGeometry(path.data, with_shapes=False)
    return not (geometry.is_nurbs | geometry.has_own_handles).any()


def smooth_path(path: Object, max_distance: float, report: Report, changes: Changes) -> None:
    curve = path.data
    if len(curve.splines) > 1:
        report.infos.append("Blender only follows the first of its splines")
    if can_smooth(path):
        # Handles only know the object's own axes and lengths.
        matrix = world_matrix(path).to_3x3()
        is_upright = abs(matrix.normalized()[2][2]) > _UPRIGHT
        limit = (
            max_distance / float(np.linalg.norm(np.array(matrix), ord=2)) if max_distance else None
        )
        options = ObjectOptions(rule="fair", heights=is_upright, max_distance=limit)
        subdivide_objects([path], options, Handles, outer=changes)
        report.infos.append("The curve got Supple handles")
    elif max_distance:
        report.warnings.append(
            f"{option_name('max_distance')} does not act on '{path.name}', which keeps its shape"
        )
    if not scene.can_replace(path):
        report.infos.append("The curve is linked, and so was not smoothed")
    elif not link_of(curve):
        raise_resolution(curve, changes)


def keyed_frames(camera: Object | None, path: Object) -> tuple[float, float] | None:
    """The first and the last frame of a camera that already rides on this path."""
    if not (camera and travel.path_of(camera) == path):
        return None
    if not ((fcurve := progress.progress_of(camera)) and len(fcurve.keyframe_points) > 1):
        return None
    start, end = fcurve.range()[:]
    return start, end - any(each.type == "CYCLES" for each in fcurve.modifiers)


def ride(
    camera: Object, path: Object, timing: Timing, gaze: Gaze, report: Report, changes: Changes
) -> None:
    has_these_frames = np.array_equal(np.round(keyed_frames(camera, path) or ()), timing[:2])
    keeps_keys = has_these_frames and _was_edited(progress.progress_of(camera), timing)
    target = travel.target_of(camera)

    def disturbs(constraint: Constraint) -> bool:
        return constraint.type in _FIGHTING_CONSTRAINTS or bool(gaze.look_at and _aims(constraint))

    muted, disabled = travel.start_afresh(camera, _FIGHTING_KEYS, disturbs, changes)
    travel.follow_path(camera, path, changes)
    if not keeps_keys:
        fcurve = progress.key_progress(camera, timing_keys(*timing[:3]), changes)
        if timing.pace == "loop":
            fcurve.modifiers.new("CYCLES")
        progress.mark_as_derived(camera, timing.is_scene_range, changes)
    target = aim(camera, target, path, gaze, changes)

    if aiming := list(filter(_aims, travel.users_constraints(camera))):
        report.infos.append(f"Its own constraint '{aiming[-1].name}' decides where it looks")
    else:
        report.infos.append(f"To shift the framing, move '{target.name}'")
    if keeps_keys:
        report.infos.append("Kept your timing keys")
    if muted:
        report.infos.append(f"Muted {count(muted, 'F-curve')} of the camera")
    report.infos += [f"Turned off its constraint '{name}'" for name in disabled]


def _aims(constraint: Any) -> bool:
    """Whether it sets the direction of view. One that adds a shake does not."""
    replaces = constraint.type == "COPY_ROTATION" and constraint.mix_mode == "REPLACE"
    return replaces or constraint.type in _TRACKING_CONSTRAINTS


def _was_edited(fcurve: FCurve, timing: Timing) -> bool:
    """Whether its keys are not those of any of our paces."""
    points = fcurve.keyframe_points

    def are_these(keys: list[Key]) -> bool:
        return len(keys) == len(points) and all(
            np.allclose(point.co[:], key[:2], atol=1e-3)
            and point.interpolation == key.interpolation
            for point, key in zip(points, keys, strict=True)
        )

    has_own_handles = any(
        {point.handle_left_type, point.handle_right_type} != {"AUTO_CLAMPED"} for point in points
    )
    has_modifiers = any(each.type != "CYCLES" for each in fcurve.modifiers)
    is_ours = any(are_these(timing_keys(timing.start, timing.end, pace)) for pace in get_args(Pace))
    return has_own_handles or has_modifiers or not is_ours
