"""Move a keyed object along a fair path through its keyed locations."""

import numpy as np
from bpy.types import FCurve, Object
from mathutils import Matrix, Vector

from ...core.base.arrays import Floats
from ...core.base.bezier import flatten_bezier
from ...core.base.refusal import Refusal
from ...core.camera.journey import TURNING_BACK, shares_of_length, stops_of, turns_back
from ...core.camera.timing import Key
from ..blend import animation, scene
from ..blend.rollback import Changes
from ..blend.surroundings import Surroundings
from ..blend.transforms import world_matrix
from ..geometry.splines import CO, add_splines, read_positions
from ..options import ObjectOptions
from ..outputs.handles import follow
from ..outputs.handles.storage import settings_of
from ..outputs.handles.transfer import read_knots
from . import travel

# The straight edges that stand for the way between two keys, when it is tested for obstacles.
_EDGES = 24


def location_fcurves(obj: Object) -> list[FCurve]:
    found = animation.active_fcurves(obj)
    keyed = (each for each in found if each.data_path == "location" and each.keyframe_points)
    return [each for each in keyed if not travel.is_muted_by_user(obj, each)]


def follow_keys(obj: Object, changes: Changes) -> tuple[Object, list[str]]:
    """Returns the path, and the objects that it passes through although the keys did not.

    Raises a Refusal, and changes nothing, if no path can follow the keys.
    """
    travel.check_movable(obj)
    _check_keys(obj)
    frames = sorted({key.co.x for each in location_fcurves(obj) for key in each.keyframe_points})
    stops, stop_of_key = stops_of(_world_locations(obj, frames))
    if len(stops) < 2:
        raise Refusal(f"all location keys of '{obj.name}' are in one place")

    path = travel.path_of(obj)
    if not (path and _runs_through(path, stops)):
        path = _add_path(f"{obj.name} Path", stops, changes)
    knots = read_knots(path.data)
    shares = shares_of_length(knots.batch, knots.handles, path.data.splines[0].resolution_u)
    crossed = _newly_crossed(obj, frames, flatten_bezier(knots.batch, knots.handles, _EDGES).points)
    target = travel.target_of(obj)
    travel.start_afresh(obj, ["location"], (), changes)
    if target:
        changes.obsolete(target)
    travel.follow_path(obj, path, changes)
    keys = [Key(*each, "BEZIER") for each in zip(frames, shares[stop_of_key], strict=True)]
    _halt_at(
        travel.key_progress(obj, keys, changes), np.compress(turns_back(stops)[stop_of_key], frames)
    )
    return path, crossed


def _halt_at(progress: FCurve, frames: Floats) -> None:
    """Make the keys at these frames flat."""
    for key in progress.keyframe_points:
        if key.co.x in frames:
            key.handle_left_type = key.handle_right_type = "FREE"
            key.handle_left.y = key.handle_right.y = key.co.y
    progress.update()


def _newly_crossed(obj: Object, frames: list[float], line: Floats) -> list[str]:
    between = np.interp(
        np.arange(_EDGES * (len(frames) - 1) + 1) / _EDGES, range(len(frames)), frames
    )
    keyed = _world_locations(obj, between.tolist())
    points = np.vstack([line, keyed])
    around = Surroundings(points, 0.01 * np.ptp(points), {obj, *obj.children_recursive})
    return sorted({*around.names_crossed(line)} - {*around.names_crossed(keyed)})


def _check_keys(obj: Object) -> None:
    fcurves = location_fcurves(obj)
    keys = [key for each in fcurves for key in each.keyframe_points[:-1]]
    obstacles = {
        "NLA strips or delta keys on its location": any(
            each not in fcurves and each.keyframe_points and not travel.is_muted_by_user(obj, each)
            for each in animation.fcurves_on(obj, travel.LOCATION)
        ),
        "an F-curve modifier on its location": any(each.modifiers for each in fcurves),
        "location keys with Constant interpolation": any(
            key.interpolation == "CONSTANT" for key in keys
        ),
        "location keys with Linear extrapolation": any(
            each.extrapolation == "LINEAR" for each in fcurves
        ),
        "a parent that moves": _parent_moves(obj),
    }
    if found := [name for name, is_there in obstacles.items() if is_there]:
        raise Refusal(f"'{obj.name}' has {found[0]}, which a path cannot follow")


def _parent_moves(obj: Object) -> bool:
    if not (parent := obj.parent):
        return False
    is_animated = parent.constraints or animation.animated_paths(parent)
    return bool(is_animated or obj.parent_type != "OBJECT" or _parent_moves(parent))


def _world_locations(obj: Object, frames: list[float]) -> Floats:
    locations = np.tile(obj.location[:], (len(frames), 1))
    for fcurve in location_fcurves(obj):
        locations[:, fcurve.array_index] = [fcurve.evaluate(frame) for frame in frames]
    parent = world_matrix(obj.parent) @ obj.matrix_parent_inverse if obj.parent else Matrix()
    return np.array([parent @ (Vector(each) + obj.delta_location) for each in locations])


def _runs_through(path: Object, stops: Floats) -> bool:
    """Whether the path of an earlier run can serve again. If not, it stays the user's."""
    is_as_made = [(each.type, each.use_cyclic_u) for each in path.data.splines] == [
        ("BEZIER", False)
    ]
    has_the_stops = np.array_equal(read_positions(path.data), stops.astype(np.float32))
    keeps_heights = getattr(settings_of(path.data), "heights", False)
    return is_as_made and has_the_stops and keeps_heights and world_matrix(path) == Matrix()


def _add_path(name: str, stops: Floats, changes: Changes) -> Object:
    path = scene.add_curve_object(name, changes)
    add_splines(path.data, np.array([0, len(stops)]), np.array([False]), {CO: stops})
    options = ObjectOptions(rule="fair", bank=0.0, heights=True, corner_angle=TURNING_BACK)
    follow.take_over(path.data, np.ones(len(stops), dtype=bool), options, changes)
    return path
