"""Put a camera on a curve, so that it looks ahead with a level horizon."""

import bpy
from bpy.types import Object

from ..blend import scene
from ..blend.rollback import Changes
from ..blend.transforms import CHANNELS
from ..geometry.curve import CurveGeometry
from ..geometry.splines import raise_resolution
from ..job.run import subdivide_objects
from ..live.storage import link_of
from ..options import ObjectOptions
from ..outputs import HANDLES
from ..report import count
from . import travel

_FIGHTING_KEYS = [name for name in CHANNELS if "scale" not in name]
_FIGHTING_CONSTRAINTS = {
    *("FOLLOW_PATH", "CLAMP_TO", "CHILD_OF", "ARMATURE"),
    *("COPY_LOCATION", "COPY_TRANSFORMS"),
}
_ZENITH, _ZENITH_HEIGHT = "Supple Zenith", 1e10


def check_ride(camera: Object | None, path: Object, look_at: Object | None) -> None:
    if not path.data.splines or not path.data.splines[0].calc_length():
        raise ValueError(f"the first spline of '{path.name}' has no length")
    if camera:
        travel.check_movable(camera)
        for obj in filter(None, (path, look_at)):
            if obj == camera or obj in camera.children_recursive:
                raise ValueError(f"'{obj.name}' moves with the camera, which so cannot follow it")


def smooth_path(path: Object, changes: Changes) -> list[str]:
    """Give it Fair handles, unless the user has shaped it. Returns what the user should know."""
    curve, remarks = path.data, []
    if len(curve.splines) > 1:
        remarks.append("Blender only follows the first of its splines")
    if link_of(curve):
        return remarks
    if not scene.can_replace(path):
        return [*remarks, "The curve is linked, and so was not smoothed"]
    geometry = CurveGeometry(curve, with_shapes=False)
    if not (geometry.is_nurbs | geometry.has_own_handles).any():
        subdivide_objects([path], ObjectOptions(rule="fair"), HANDLES, scope="all")
        remarks.append("The curve got Supple handles")
    raise_resolution(curve, changes)
    return remarks


def ride(
    camera: Object,
    path: Object,
    frames: tuple[int, int],
    ease: bool,
    look_at: Object | None,
    changes: Changes,
) -> list[str]:
    """Returns what the user should know."""
    remarks = []
    if muted := travel.start_afresh(camera, _FIGHTING_KEYS, changes):
        remarks.append(f"Muted {count(muted, 'F-curve')} of the camera")
    for constraint in camera.constraints:
        if constraint.type in _FIGHTING_CONSTRAINTS and constraint.enabled:
            constraint.enabled = False
            remarks.append(f"Turned off its constraint '{constraint.name}'")

    limits = {f"use_limit_{axis}": True for axis in "xyz"}
    travel.add_constraint(camera, "LIMIT_ROTATION", "Rest", **limits)
    ahead = {"forward_axis": "TRACK_NEGATIVE_Z", "up_axis": "UP_Y"}
    travel.follow_path(camera, path, use_curve_follow=True, **ahead)
    if look_at:
        aim = {"track_axis": "TRACK_NEGATIVE_Z", "up_axis": "UP_Y"}
        travel.add_constraint(camera, "TRACK_TO", "Look At", target=look_at, **aim)
    else:
        level = {"track_axis": "TRACK_Y", "lock_axis": "LOCK_Z"}
        travel.add_constraint(camera, "LOCKED_TRACK", "Level", target=_zenith(changes), **level)
    travel.key_progress(camera, dict(zip(frames, (0.0, 1.0), strict=True)), ease)
    return remarks


def _zenith(changes: Changes) -> Object:
    """An empty far overhead, for the top of the picture to point at.

    A curve's own twist is only level while its object is upright. The empty is in no scene, so
    that it is never seen, framed or exported.
    """
    found: Object | None = bpy.data.objects.get((_ZENITH, None))
    if found and found.location.z == _ZENITH_HEIGHT:
        return found
    zenith = changes.created(bpy.data.objects.new(_ZENITH, None))
    zenith.location.z, zenith.use_fake_user = _ZENITH_HEIGHT, True
    return zenith
