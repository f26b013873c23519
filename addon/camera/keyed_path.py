"""Move a keyed object along a fair path through its keyed locations."""

from dataclasses import replace
from typing import Any

import numpy as np
from bpy.types import FCurve, Object
from mathutils import Matrix

from ...core.base.arrays import Bools, Floats, Ints
from ...core.base.batch import Batch
from ...core.base.refusal import Refusal
from ...core.camera.journey import (
    TURNING_BACK,
    knots_at,
    shares_of_length,
    stops_of,
    turns_back,
)
from ...core.camera.timing import Key
from ..blend import scene
from ..blend.rollback import Changes
from ..blend.transforms import world_matrix
from ..geometry.splines import CO, add_splines, raise_resolution, read_positions
from ..options import ObjectOptions
from ..outputs.handles.output import Handles
from ..outputs.handles.storage import settings_of
from ..outputs.handles.transfer import read_knots
from ..report import Report
from ..subdivide.run import subdivide_objects
from . import progress, travel
from .clearance import crossing_warnings
from .location_keys import LocationKeys
from .target import is_in_use

# A closed path needs so many different stops.
_LEAST_ROUND = 3


def goes_round(keys: LocationKeys) -> bool:
    """Whether they return to their start, and not just there and back."""
    return keys.return_to_start and len(stops_of(keys.locations)[0]) > _LEAST_ROUND


def follow_keys(
    obj: Object, keys: LocationKeys, loop: bool, max_distance: float | None, changes: Changes
) -> Report:
    """With `loop`, the keys must return to their start."""
    stops, stop_of_key = stops_of(keys.locations)
    if len(stops) < 2:
        raise Refusal(f"all location keys of '{obj.name}' are in one place")
    is_closed = loop and goes_round(keys)
    if is_closed:
        stops[-1] = stops[0]
    path, knot_of_stop = _path_through(obj, stops, is_closed, max_distance, changes)
    report = Report(infos=[f"'{obj.name}' follows '{path.name}'. Its location keys are muted"])

    is_same_path = path == travel.path_of(obj)
    keeps_timing = _has_own_timing(obj, keys.frames, is_same_path)
    _release_target(obj, report, changes)
    travel.start_afresh(obj, ["location"], lambda _constraint: False, changes)
    travel.follow_path(obj, path, changes)
    if keeps_timing:
        remarks = report.infos if is_same_path else report.warnings
        remarks.append(
            "Kept your timing keys. To take the timing of the location keys, delete them"
        )
    else:
        shares = shares_of_length(*_knots_in_order(path), path.data.splines[0].resolution_u)
        timing = zip(keys.frames, shares[knot_of_stop[stop_of_key]], strict=True)
        fcurve = progress.key_progress(obj, [Key(*each, "BEZIER") for each in timing], changes)
        if loop:
            _repeat(fcurve, keys.cycles)
        _halt_at(fcurve, turns_back(stops, loop)[stop_of_key])
        progress.mark_as_derived(obj, True, changes)
    report.warnings += crossing_warnings(obj, path, stops)
    return report


def _has_own_timing(obj: Object, frames: Floats, is_same_path: bool) -> bool:
    """Whether it follows its keys already, and the user has edited the timing since."""
    fcurve = progress.progress_of(obj)
    if not (fcurve and fcurve.keyframe_points) or travel.LOOK_AT in obj.constraints:
        return False
    if obj.get(progress.DERIVED) is not None:
        return not progress.is_still_derived(obj)
    # A rig of format 2 has no fingerprint.
    return is_same_path and [key.co.x for key in fcurve.keyframe_points] != frames.tolist()


def _release_target(camera: Object, report: Report, changes: Changes) -> None:
    """A camera that comes back from a curve has no more need of its target."""
    if not (target := travel.target_of(camera)):
        return
    if is_in_use(target, camera):
        report.infos.append(f"Kept '{target.name}', which is keyed or in use")
    else:
        changes.obsolete(target)


def _repeat(fcurve: FCurve, cycles: Any) -> None:
    """As often as the `cycles` of the location keys do, or else for ever."""
    own: Any = fcurve.modifiers.new("CYCLES")
    for side in ("before", "after") if cycles else ():
        # The keys return to their start, so they repeat without an offset in any case.
        setattr(own, f"mode_{side}", getattr(cycles, f"mode_{side}").removesuffix("_OFFSET"))
        setattr(own, f"cycles_{side}", getattr(cycles, f"cycles_{side}"))
    fcurve.keyframe_points.handles_recalc()


def _halt_at(fcurve: FCurve, halts: Bools) -> None:
    """Make these keys flat."""
    for index in np.flatnonzero(halts).tolist():
        key = fcurve.keyframe_points[index]
        key.handle_left_type = key.handle_right_type = "FREE"
        key.handle_left.y = key.handle_right.y = key.co.y
    fcurve.keyframe_points.handles_recalc()


def _path_through(
    obj: Object, stops: Floats, is_closed: bool, max_distance: float | None, changes: Changes
) -> tuple[Object, Ints]:
    """The path and its knot at each stop. An earlier path that cannot serve stays the user's."""
    path = travel.path_of(obj)
    if path and _knots_of(path, stops, is_closed) is None:
        path = None
    if not path or max_distance:
        new = _add_path(f"{obj.name} Path", stops, is_closed, max_distance, changes)
        if path and np.array_equal(read_positions(path.data), read_positions(new.data)):
            changes.scratch(new.data)
            changes.scratch(new)
        else:
            path = new
    knot_of_stop = _knots_of(path, stops, is_closed)
    assert knot_of_stop is not None
    return path, knot_of_stop


def _knots_of(path: Object, stops: Floats, is_closed: bool) -> Ints | None:
    """None unless it is a path of our making through these stops, perhaps with further knots."""
    splines = [(each.type, each.use_cyclic_u) for each in path.data.splines]
    keeps_heights = getattr(settings_of(path.data), "heights", False)
    if splines != [("BEZIER", is_closed)] or not keeps_heights or world_matrix(path) != Matrix():
        return None
    return knots_at(stops, _knots_in_order(path)[0])


def _knots_in_order(path: Object) -> tuple[Batch, Floats]:
    """The knots and their handles as they are passed. A closed Bézier starts at its last knot."""
    knots = read_knots(path.data)
    shift = int(knots.batch.cyclic[0])
    points = np.roll(knots.batch.points, shift, axis=0)
    return replace(knots.batch, points=points), np.roll(knots.handles, shift, axis=1)


def _add_path(
    name: str, stops: Floats, is_closed: bool, max_distance: float | None, changes: Changes
) -> Object:
    path = scene.add_curve_object(name, changes)
    points = stops[1:] if is_closed else stops
    add_splines(path.data, np.array([0, len(points)]), np.array([is_closed]), {CO: points})
    options = ObjectOptions(
        rule="fair", heights=True, corner_angle=TURNING_BACK, max_distance=max_distance
    )
    subdivide_objects([path], options, Handles, outer=changes)
    raise_resolution(path.data, changes)
    return path
