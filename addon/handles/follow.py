"""Bring the handles of a curve up to date, give knots to the rule, and end it."""

from dataclasses import replace

import bpy
import numpy as np
from bpy.types import Curve, Depsgraph

from ...core.face import ALIGNED, Bools, Options, Update, ruled_knots, update_knots
from ..blend import animation, scene
from ..blend.bulk import forget
from .storage import FORMAT_VERSION, settings_of
from .transfer import read_knots, read_shape, write_knots, write_shape

#: By each curve's `session_uid`. It only serves to tell what the user has just done.
_last: dict[int, tuple[Options, Update]] = {}


def problem(curve: Curve) -> str:
    """Why its handles are not kept, if they are not."""
    if settings_of(curve).version > FORMAT_VERSION:
        return "Not updated: made by a newer version of Supple Curves"
    return "" if scene.is_editable(curve) else "Not updated: it is linked from another file"


def follow(curve: Curve, posed: Curve | None = None) -> None:
    if problem(curve):
        return
    found, options = read_knots(posed or curve), settings_of(curve).to_options()
    old_options, last = _last.get(curve.session_uid, (None, None))
    if not np.isfinite(found.batch.points).all():
        return  # Blender draws nothing either.
    if not (last and options == old_options and found.equals(last.wanted)):
        last = update_knots(found, options, last)
        _last[curve.session_uid] = options, last
        if posed or not found.equals(last.wanted):
            write_knots(curve, last.wanted)
    # In Edit Mode the active shape key is what was just read.
    for block in curve.shape_keys.key_blocks if curve.shape_keys and not curve.is_editmode else ():
        shape = read_shape(curve, block, last.wanted)
        if not shape.equals(wanted := ruled_knots(shape, options, last.steered)):
            write_shape(curve, block, wanted)


def follow_frame(curve: Curve, depsgraph: Depsgraph) -> None:
    """A knot that is keyed takes its handles along, unless any handle is keyed too."""
    paths = [path for path in animation.animated_paths(curve) if "bezier_points[" in path]
    if not paths:
        follow(curve)
    elif not any(".handle_" in path for path in paths):
        # A render has the frame's values only in its own copy.
        follow(curve, posed=None if curve.is_editmode else curve.evaluated_get(depsgraph))
        animation.replay(curve)


def start_afresh() -> None:
    """After undo or loading, what has changed is not the user's doing."""
    earlier = _last.copy()
    _last.clear()
    for curve in filter(settings_of, bpy.data.curves):
        known = earlier.get(curve.session_uid)
        if known and read_knots(curve).equals(known[1].wanted):
            _last[curve.session_uid] = known
        else:
            follow(curve)


def keep_for_user(curve: Curve) -> None:
    write_knots(curve, read_knots(curve).for_user())


def give_to_rule(curve: Curve, chosen: Bools) -> None:
    knots = read_knots(curve)
    # Without their selection, the handles do not look as if they had just been dragged.
    knots = replace(knots, selected=np.zeros_like(knots.selected))
    knots.types[:, chosen] = ALIGNED
    options = settings_of(curve).to_options()
    _last[curve.session_uid] = options, (update := update_knots(knots, options, None))
    write_knots(curve, update.wanted)


def end(curve: Curve) -> None:
    """Keep the shape, with the handle types that a plain Bézier would have for it."""
    follow(curve)
    write_knots(curve, read_knots(curve).plain())
    forget(curve, "supple_handles")
    _last.pop(curve.session_uid, None)
