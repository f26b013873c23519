"""Bring the points of a live curve up to date, from the file's present state alone."""

import warnings
from collections.abc import Iterable
from contextlib import nullcontext

from bpy.types import Curve, Depsgraph

from ....core.internal import Refusal, is_affine_image, make_plans
from ...blend import scene, transforms
from ...geometry.curve import CurveGeometry
from ...geometry.new_curve import NewCurve
from ...geometry.requests import requests_for
from ...geometry.splines import read_positions
from . import chains, constraint, rig, sizes
from .cautions import slipping
from .digest import Digest
from .state import EDITED, JOINED, State, state_of
from .storage import link_of

_SET_BACK = "Its points were set back. Apply transforms and set the origin on the source"


def refresh_all(curves: Iterable[Curve], depsgraph: Depsgraph) -> None:
    written = [curve for curve in curves if curve.users and _refresh(curve, depsgraph)]
    if written and not chains.settle(depsgraph):
        for curve in written:
            _warn(curve, "It lags, since its rig rides on itself or on too many other live curves")


def _refresh(curve: Curve, depsgraph: Depsgraph) -> bool:
    """Return whether it was written. A failure keeps the last good curve, and is stored."""
    link, state = link_of(curve), state_of(curve)
    if not state.is_tried:
        # A linked curve that stands still is as it should be, and Edit Mode is no surprise.
        is_still = state is State.LINKED and not rig.is_followed(link)
        if not is_still and state not in (State.OWN_EDIT_MODE, State.NEWER):
            _warn(curve, state.message(curve))
        return False
    try:
        written = _rewrite(curve, depsgraph)
        error = ""
    except Exception as failure:  # There is no caller to tell: this runs in a handler.
        written = False
        error = str(failure) or type(failure).__name__
    if link.error != error:
        link.record("error", error)
        _warn(curve, state_of(curve).message(curve))
    return written


def _rewrite(curve: Curve, depsgraph: Depsgraph) -> bool:
    link = link_of(curve)
    source = link.source
    options = link.to_options()
    rigged = rig.is_followed(link)
    if rigged and not source.evaluated_get(depsgraph).is_evaluated:
        return False  # The depsgraph that has the source will come to it.
    if rigged:
        chains.notice(curve)

    # Motion blur and caches break if the number of points changes from frame to frame.
    is_steady = rigged or (options.world and transforms.can_change_shape(source, options.needs_up))
    rest = sizes.rest_fingerprint(source, options) if is_steady else "-"
    with rig.posed(source, depsgraph) if rigged else nullcontext(source.data) as splines:
        geometry = CurveGeometry(splines, with_shapes=False)
        matrix = transforms.world_matrix(source, depsgraph)
        last = Digest.parse(link.digest)
        now = Digest.of(Digest.inputs_of(geometry, matrix, options), curve, rest)
        if now == last:
            return False
        if last.result and now.splines > last.splines:
            raise Refusal(JOINED)
        geometry.batch.check_coordinates("spline")
        corners = sizes.rest_corners(curve, matrix, options, rest) if is_steady else None
        (plan,) = make_plans(requests_for([geometry], [matrix], options, corners))
        if is_steady and rest == last.rest and len(curve.splines) == len(plan.refined):
            new = geometry.compute(plan, sizes=sizes.of_splines(curve))
        elif rigged:
            new = sizes.compute_with_reserve(geometry, plan)
        else:
            new = geometry.compute(plan)
        only_own_points_changed = (now.inputs, rest) == (last.inputs, last.rest)
        if only_own_points_changed and not _was_transformed(curve, new):
            raise Refusal(EDITED)
        renumbered = new.write_over(curve, splines)

    link.record("digest", str(Digest.of(now.inputs, curve, rest)))
    notice = _SET_BACK if only_own_points_changed else ""
    if link.notice != notice:
        link.record("notice", notice)
        _warn(curve, notice)
    if renumbered:
        for obj in scene.owners(curve):
            _warn(curve, slipping(obj))
    return True


def _was_transformed(curve: Curve, new: NewCurve) -> bool:
    """Apply Transform and Set Origin move the points, and expect the object to move the other way.

    The constraint stops it, so the curve only stays in place if the points are set back.
    """
    held = all(map(constraint.is_held, scene.owners(curve)))
    return held and is_affine_image(new.positions, read_positions(curve))


def _warn(curve: Curve, text: str) -> None:
    """For scripts, which have no panel. Python shows each warning once."""
    if text:
        warnings.warn(f"Live curve '{curve.name}': {text}", stacklevel=1)
