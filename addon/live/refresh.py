"""Bring the points of a live curve up to date. Nothing here depends on an earlier event."""

import warnings
from contextlib import nullcontext

from bpy.types import Curve, Depsgraph

from ...core.face import is_affine_image
from ..blend import scene
from ..geometry.curve import CurveGeometry
from ..geometry.new_curve import NewCurve
from ..geometry.splines import read_positions
from . import placement, rig, sizes, status
from .digest import Digest
from .storage import FORMAT_VERSION, link_of

JOINED = "splines were joined or added to it. Add them to the source"
EDITED = "its own points were changed. Those changes are lost when the source changes"
_SET_BACK = "Its points were set back. Apply transforms and set the origin on the source"


def refresh(curve: Curve, depsgraph: Depsgraph) -> None:
    """A failure keeps the last good curve, and is stored for the panel."""
    link = link_of(curve)
    writable = curve.users and scene.is_editable(curve) and not curve.is_editmode
    if not writable or link.version > FORMAT_VERSION:
        return
    if reason := status.pause(curve):
        _warn(curve, f"Paused: {reason}")
        return
    try:
        _rewrite(curve, depsgraph)
        error = ""
    except Exception as failure:  # There is no caller to tell: this runs in a handler.
        error = str(failure) or type(failure).__name__
    if link.error != error:
        link.error = error
        _warn(curve, error and f"Not updated: {error}")


def _rewrite(curve: Curve, depsgraph: Depsgraph) -> None:
    link = link_of(curve)
    source, options = link.source, link.to_options()
    rigged = link.follow_rig and rig.is_rigged(source)
    if rigged and not source.evaluated_get(depsgraph).is_evaluated:
        return  # The depsgraph that has the source will come to it.

    rest = sizes.rest_fingerprint(source, options) if rigged else "-"
    with rig.posed(source, depsgraph) if rigged else nullcontext(source.data) as splines:
        geometry = CurveGeometry(splines, with_shapes=False)
        last = Digest.parse(link.digest)
        now = Digest.of(Digest.inputs_of(geometry, options), curve, rest)
        if now == last:
            return
        if last.result and now.splines > last.splines:
            raise ValueError(JOINED)
        geometry.batch.check_coordinates("spline")
        plan, earlier = geometry.plan(options), curve if rest == last.rest else None
        new = sizes.compute_steadily(geometry, plan, earlier) if rigged else geometry.compute(plan)
        only_own_points_changed = (now.inputs, rest) == (last.inputs, last.rest)
        if only_own_points_changed and not _was_transformed(curve, new):
            raise ValueError(EDITED)
        renumbered = new.write_over(curve, splines)

    link.digest = str(Digest.of(now.inputs, curve, rest))
    notice = _SET_BACK if only_own_points_changed else ""
    if link.notice != notice:
        link.notice = notice
        _warn(curve, notice)
    if renumbered:
        for obj in scene.owners(curve):
            _warn(curve, status.slipping(obj))


def _was_transformed(curve: Curve, new: NewCurve) -> bool:
    """Apply Transform and Set Origin move the points, and expect the object to move the other way.

    The constraint stops it, so the curve only stays in place if the points are set back.
    """
    held = all(map(placement.is_held, scene.owners(curve)))
    return held and is_affine_image(new.positions, read_positions(curve))


def _warn(curve: Curve, text: str) -> None:
    """For scripts, which have no panel. Python shows each warning once."""
    if text:
        warnings.warn(f"Live curve '{curve.name}': {text}", stacklevel=1)
