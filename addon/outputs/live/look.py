"""Show a source as a thin line that does not render, and restore its appearance later."""

import json
from contextlib import suppress

from bpy.types import ID, Curve, Object

from ...blend import animation, modifiers, scene
from ...blend.bulk import forget
from ...blend.rollback import Changes
from ...geometry import splines
from ...geometry.curve import CurveGeometry

_GUIDE = {"hide_render": True, "display_type": "WIRE", "show_in_front": True}
_LINE = {"bevel_mode": "ROUND", "bevel_depth": 0.0, "extrude": 0.0}


def is_changed(data: ID) -> bool:
    if not (isinstance(data, Object | Curve) and data.is_property_set("supple_look")):
        return False
    # Saving a library override can leave the group there, but empty.
    return bool(data.supple_look.settings)


def has_surface(curve: Curve) -> bool:
    """Whether the curve has a bevel, extrusion or fill in any frame."""
    keyed = {*_LINE} & animation.animated_paths(curve)
    return splines.has_surface(curve) or bool(keyed and not is_changed(curve))


def make_guides(sources: list[Object], changes: Changes) -> None:
    """Show these sources, which share their data, as thin lines.

    If other objects use that data too, the sources get a copy of it first.
    """
    sources = [source for source in sources if not source.library]
    for source in sources:
        # The smooth curve has these modifiers now.
        moved = modifiers.on_shape(source)
        hidden = {
            f"{m.path_from_id()}.show_viewport": False
            for m in (*moved, *modifiers.generating(source))
        }
        hidden |= {f"{each.path_from_id()}.show_render": False for each in moved}
        _change(source, _GUIDE | hidden, changes)

    if not sources or not all(map(scene.can_replace, sources)) or not has_surface(sources[0].data):
        return
    curve = shared = sources[0].data
    if curve.users - curve.use_fake_user > len(sources) and _has_other_owners(curve):
        curve = scene.copy_data(shared, changes)
        for source in sources:
            changes.assign(source, "data", curve)
    _change(curve, _LINE | ({"fill_mode": "NONE"} if curve.dimensions == "2D" else {}), changes)
    if curve != shared:
        curve.supple_look.shared = shared


def restore(data: Object | Curve, changes: Changes) -> None:
    """Take back the changes to an object or to its data, or to a copy of either."""
    if not is_changed(data):
        return
    stored = json.loads(data.supple_look.settings)
    for fcurve in animation.fcurves_on(data, stored["muted"]):
        changes.assign(fcurve, "mute", False)
    for path, value in stored["values"].items():
        # The user may have removed the modifier, or made the curve 3D, which has other fills.
        with suppress(ValueError, TypeError):
            owner, name = _resolve(data, path)
            changes.assign(owner, name, value)
    changes.assign(data.supple_look, "shared", None)
    changes.assign(data.supple_look, "settings", "")
    changes.on_success(forget, data, "supple_look")


def give_back(source: Object, changes: Changes) -> None:
    """Restore a source. Its data stays a line for as long as another source uses it."""
    restore(source, changes)
    curve = source.data
    owners = scene.owners(curve)
    if is_changed(curve) and not any(map(is_changed, owners)):
        shared = curve.supple_look.shared
        restore(curve, changes)
        if shared and CurveGeometry(shared).fingerprint() == CurveGeometry(curve).fingerprint():
            for owner in owners:
                changes.assign(owner, "data", shared)


def _has_other_owners(curve: ID) -> bool:
    return not all(map(is_changed, scene.owners(curve)))


def _change(data: Object | Curve, values: dict[str, object], changes: Changes) -> None:
    """Set these paths, and mute the animation that would set them again."""
    if is_changed(data):
        return
    if animation.fcurves_on(data, values):
        shared = animation.shared_actions(data)
        animation.copy_actions([data], changes, lambda holder: holder.action in shared)
    playing = [fcurve for fcurve in animation.fcurves_on(data, values) if not fcurve.mute]
    stored = {
        "values": {path: data.path_resolve(path) for path in values},
        "muted": [fcurve.data_path for fcurve in playing],
    }
    changes.on_failure(forget, data, "supple_look")
    data.supple_look.settings = json.dumps(stored)
    for fcurve in playing:
        changes.assign(fcurve, "mute", True)
    for path, value in values.items():
        changes.assign(*_resolve(data, path), value)


def _resolve(data: ID | Object, path: str) -> tuple[object, str]:
    owner, _, name = path.rpartition(".")
    return data.path_resolve(owner) if owner else data, name
