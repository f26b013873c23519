"""Update a curve's Supple handles, and turn them on and off."""

from dataclasses import replace

import bpy
import numpy as np
from bpy.types import Curve, Depsgraph
from numpy.typing import NDArray

from ....core.internal import (
    ALIGNED,
    VECTOR,
    Bools,
    Knots,
    Options,
    Refusal,
    Update,
    ruled_knots,
    types_for_new_knots,
    update_knots,
)
from ...blend import animation, scene
from ...blend.bulk import fingerprint, forget
from ...blend.rollback import Changes
from ...geometry.splines import raise_resolution
from ...options import ObjectOptions
from .storage import FORMAT_VERSION, settings_of, turn_on
from .transfer import keyed_knots, read_knots, read_shape, write_knots, write_shape

#: By each curve's `session_uid`. It only serves to tell what the user has just done.
_last: dict[int, tuple[Options, Update]] = {}
#: The types that a tool's new knots were given, by the fingerprint of the curve as the tool left
#: it. Blender stores that state for undo before we see it, and so may bring it back.
_adopted: dict[str, NDArray[np.uint8]] = {}


def problem(curve: Curve) -> str:
    """The reason why its handles cannot be updated, or an empty string."""
    if settings_of(curve).version > FORMAT_VERSION:
        return "Not updated: made by a newer version of Supple Curves"
    return "" if scene.is_editable(curve) else "Not updated: it is linked from another file"


def follow(curve: Curve, posed: Curve | None = None) -> None:
    if problem(curve):
        return
    found = read_knots(posed or curve)
    options = settings_of(curve).to_options()
    old_options, last = _last.get(curve.session_uid, (None, None))
    if not np.isfinite(found.batch.points).all():
        return  # Blender draws nothing either.
    if not (last and options == old_options and found.equals(last.wanted)):
        knots = _with_new_knots_adopted(found, last) if curve.is_editmode else found
        last = update_knots(knots, options, last, keyed_knots(curve))
        _last[curve.session_uid] = options, last
        if posed or not found.equals(last.wanted):
            write_knots(curve, last.wanted, with_points=bool(posed))
    # In Edit Mode the active shape key is what was just read.
    for block in curve.shape_keys.key_blocks if curve.shape_keys and not curve.is_editmode else ():
        shape = read_shape(curve, block, last.wanted)
        if not shape.equals(wanted := ruled_knots(shape, options, last.steered)):
            write_shape(curve, block, wanted)


def _with_new_knots_adopted(found: Knots, last: Update | None) -> Knots:
    if last and found.has_layout_of(last.wanted):
        return found
    key = fingerprint(found.batch.points, found.handles, found.types)
    if last and ((types := types_for_new_knots(found, last.wanted)) != found.types).any():
        _adopted[key] = types
    if key not in _adopted:
        return found
    # The Pen tool leaves a handle selected, which would look as if it had been dragged.
    return replace(found, types=_adopted[key], selected=np.zeros_like(found.selected))


def follow_frame(curve: Curve, depsgraph: Depsgraph) -> None:
    """Move the handles of keyed knots along with them, unless a handle is keyed too."""
    paths = [path for path in animation.animated_paths(curve) if "bezier_points[" in path]
    if not paths:
        follow(curve)
    elif not any(".handle_" in path for path in paths):
        # A render has the frame's values only in its own copy.
        follow(curve, posed=None if curve.is_editmode else curve.evaluated_get(depsgraph))
        animation.replay(curve)


def start_afresh() -> None:
    """Forget the last updates, so that undo or loading is not taken for an edit."""
    earlier = _last.copy()
    _last.clear()
    for curve in filter(settings_of, bpy.data.curves):
        known = earlier.get(curve.session_uid)
        if known and read_knots(curve).equals(known[1].wanted):
            _last[curve.session_uid] = known
        else:
            follow(curve)


def check_can_take(curve: Curve) -> None:
    """Raise a Refusal if the rule cannot be given this curve's handles."""
    if settings_of(curve) and (reason := problem(curve)):
        raise Refusal(reason)
    if keyed := sorted(path for path in animation.animated_paths(curve) if ".handle_" in path):
        raise Refusal(
            f"{keyed[0]} is keyed or driven, and would work against Supple handles. "
            "Remove that animation first"
        )


def take_over(
    curve: Curve,
    chosen: Bools,
    options: ObjectOptions,
    changes: Changes,
    straight: Bools | None = None,
) -> None:
    """Let the rule set the handles of the `chosen` knots.

    Other knots keep their handles, or get vector handles if they are flagged as `straight`.
    """
    _restore_on_failure(curve, changes)
    knots = read_knots(curve) if settings_of(curve) else read_knots(curve).for_user()
    if straight is not None:
        knots.types[:, straight] = VECTOR
    if not (settings := settings_of(curve)) or settings.to_options() != options:
        turn_on(curve, options, changes)
    if options.bank is not None:
        _keep_level(curve, changes)
    knots.types[:, chosen] = ALIGNED
    # Without their selection, the handles do not look as if they had just been dragged.
    knots = replace(knots, selected=np.zeros_like(knots.selected))
    stored = settings_of(curve).to_options()
    _last[curve.session_uid] = stored, (update := update_knots(knots, stored, None))
    write_knots(curve, update.wanted)
    follow(curve)  # For its shape keys.


def _keep_level(curve: Curve, changes: Changes) -> None:
    changes.assign(curve, "twist_mode", "Z_UP")
    changes.assign(curve, "twist_smooth", 0.0)
    raise_resolution(curve, changes)


def end(curve: Curve, changes: Changes) -> None:
    """Turn Supple handles off. The curve keeps its shape, and gets ordinary handle types."""
    follow(curve)
    _restore_on_failure(curve, changes)
    write_knots(curve, read_knots(curve).plain())
    changes.on_success(forget, curve, "supple_handles")
    _last.pop(curve.session_uid, None)


def _restore_on_failure(curve: Curve, changes: Changes) -> None:
    changes.on_failure(_last.pop, curve.session_uid, None)
    changes.on_failure(write_knots, curve, read_knots(curve))
