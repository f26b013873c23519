"""Read the keyed locations of an object, and refuse those that no path can follow."""

from typing import Any, NamedTuple

import numpy as np
from bpy.types import FCurve, Object
from mathutils import Matrix

from ...core.base.arrays import Floats
from ...core.base.refusal import Refusal
from ...core.camera.journey import agree
from ..blend import animation
from ..blend.bulk import Field
from ..blend.transforms import world_matrix
from . import travel

_KEY = Field("co", width=2)


class LocationKeys(NamedTuple):
    frames: Floats
    #: In the world.
    locations: Floats
    #: A Cycles modifier that repeats them, if they have one.
    cycles: Any

    @property
    def return_to_start(self) -> bool:
        return bool(agree(self.locations[0], self.locations[-1]))


def location_fcurves(obj: Object) -> list[FCurve]:
    found = animation.active_fcurves(obj)
    keyed = (each for each in found if each.data_path == "location" and each.keyframe_points)
    return [each for each in keyed if not travel.is_muted_by_user(obj, each)]


def read_keys(obj: Object) -> LocationKeys:
    _check(obj)
    fcurves = location_fcurves(obj)
    keyed = [_KEY.read(each.keyframe_points) for each in fcurves]
    frames = np.unique(np.vstack(keyed)[:, 0]).astype(np.float64)
    locations = np.tile(obj.location[:], (len(frames), 1))
    for fcurve, own in zip(fcurves, keyed, strict=True):
        values = locations[:, fcurve.array_index]
        values[:] = [fcurve.evaluate(frame) for frame in frames.tolist()]
        # Blender takes a frame that is very close to a key for that key's.
        values[np.searchsorted(frames, own[:, 0])] = own[:, 1]
    parent = world_matrix(obj.parent) @ obj.matrix_parent_inverse if obj.parent else Matrix()
    matrix = np.array(parent, dtype=np.float64)
    locations = (locations + obj.delta_location) @ matrix[:3, :3].T + matrix[:3, 3]

    moving = [each for each, own in zip(fcurves, keyed, strict=True) if np.ptp(own[:, 1])]
    keys = LocationKeys(frames, locations, _shared_cycles(obj, moving, frames))
    if keys.cycles and not keys.return_to_start:
        raise _cannot_follow(obj, "a Cycles modifier on keys that do not return to their start")
    return keys


def _shared_cycles(obj: Object, fcurves: list[FCurve], frames: Floats) -> Any:
    """One of their Cycles modifiers, if all of them repeat the whole move in the same way."""
    cycles = [next((each for each in one.modifiers if not each.mute), None) for one in fcurves]
    if not any(cycles):
        return None
    ways = {each and _way_of(each) for each in cycles}
    ranges = {fcurve.range()[:] for fcurve in fcurves}
    if len(ways) > 1 or ranges != {(frames[0], frames[-1])}:
        raise _cannot_follow(obj, "location channels that repeat in different ways")
    return cycles[0]


def _way_of(cycles: Any) -> tuple[object, ...]:
    return cycles.mode_before, cycles.cycles_before, cycles.mode_after, cycles.cycles_after


def _is_plain_cycles(modifier: Any) -> bool:
    is_limited = modifier.use_restricted_range or modifier.use_influence
    return modifier.type == "CYCLES" and not is_limited


def _check(obj: Object) -> None:
    fcurves = location_fcurves(obj)
    modifiers = [each for fcurve in fcurves for each in fcurve.modifiers if not each.mute]
    keys = [key for each in fcurves for key in each.keyframe_points[:-1]]
    obstacles = {
        "NLA strips or delta keys on its location": any(
            each not in fcurves and each.keyframe_points and not travel.is_muted_by_user(obj, each)
            for each in animation.fcurves_on(obj, travel.LOCATION)
        ),
        "an F-curve modifier on its location": not all(map(_is_plain_cycles, modifiers)),
        "location keys with Constant interpolation": any(
            key.interpolation == "CONSTANT" for key in keys
        ),
        "location keys with Linear extrapolation": any(
            each.extrapolation == "LINEAR" and not each.modifiers for each in fcurves
        ),
        "a parent that moves": _parent_moves(obj),
    }
    if found := [name for name, is_there in obstacles.items() if is_there]:
        raise _cannot_follow(obj, found[0])


def _cannot_follow(obj: Object, obstacle: str) -> Refusal:
    return Refusal(f"'{obj.name}' has {obstacle}, which a path cannot follow")


def _parent_moves(obj: Object) -> bool:
    if not (parent := obj.parent):
        return False
    is_animated = parent.constraints or animation.animated_paths(parent)
    return bool(is_animated or obj.parent_type != "OBJECT" or _parent_moves(parent))
