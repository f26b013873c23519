"""Live curves: make one, refresh it from its source, and cut the link."""

import hashlib
from collections.abc import Iterable
from typing import Any

from bpy.types import Constraint, Curve, Object

from ...core.options import Options
from ...core.rule.plan import check_size
from ..blend import animation, scene
from ..blend.rollback import Changes
from ..geometry.curve import CurveGeometry
from ..geometry.shape_keys import remove_shapes
from ..geometry.splines import SELECT, spline_settings
from ..properties import SuppleLiveLink, link_of
from . import registry

FORMAT_VERSION = 1
_CONSTRAINT = "Supple Curves Source"


def create(source: Object, geometry: CurveGeometry, changes: Changes) -> Object:
    """A duplicate of `source` that holds the result and is linked to it."""
    # A source that already has a live curve no longer shows how it was meant to look.
    look = next(iter(followers(source)), source) if source.hide_render else source
    curve: Any = scene.copy_data(source.data, changes)
    obj = scene.duplicate(source, curve, changes)
    obj.name = f"{source.name} Smooth"
    obj.hide_render, obj.display_type = look.hide_render, look.display_type

    # All that names a point by its number would go wrong as soon as one is added.
    remove_shapes(obj, changes)
    for hook in scene.hooks(obj):
        obj.modifiers.remove(hook)
    animation.move_animation(curve, keep_unless_on_point, animation.shared_actions(curve), changes)
    geometry.write(obj, changes)

    obj.constraints.clear()
    # Not a parent: the child of a curve that is a path would travel along it.
    constraint: Any = obj.constraints.new("COPY_TRANSFORMS")
    constraint.name, constraint.target = _CONSTRAINT, source
    link = curve.supple_live
    link.version, link.source = FORMAT_VERSION, source
    link.from_options(geometry.plan.options)
    link.digest = _digest(source.data, geometry, link.to_options())
    registry.add(curve)
    if not source.library:
        changes.assign(source, "hide_render", True)
        changes.assign(source, "display_type", "WIRE")
    return obj


def keep_unless_on_point(path: str) -> str | None:
    return None if "points[" in path else path


def followers(source: Object) -> list[Object]:
    """The live curves of `source`. A curve that was deleted may linger in the file, unused."""
    curves = [c for c in registry.live_curves() if c.supple_live.source == source]
    return [obj for curve in curves if curve.users for obj in scene.owners(curve)]


def problem(link: SuppleLiveLink) -> str:
    """Why this curve does not follow its source, if it does not."""
    if link.version > FORMAT_VERSION:
        return "Made by a newer version of Supple Curves"
    return str(link.error)


def can_write(curve: Curve) -> bool:
    link = link_of(curve)
    known = link is not None and link.version <= FORMAT_VERSION
    return known and curve.users > 0 and scene.is_editable(curve) and not curve.is_editmode


def refresh(curve: Any) -> None:
    """Bring a live curve up to date. A failure keeps the last good curve and is stored."""
    link = curve.supple_live
    try:
        _rewrite(curve, link)
        error = ""
    except Exception as failure:  # There is no caller to tell: this runs in a handler.
        error = str(failure) or type(failure).__name__
    if link.error != error:
        link.error = error


def remember_place(obj: Object) -> None:
    """Copy the source's place into the object's own transform, which outlasts the source."""
    constraint: Any = _constraint(obj)
    if constraint and constraint.target and constraint.enabled and scene.is_editable(obj):
        obj.matrix_world = constraint.target.matrix_world


def cut(curve: Any, objects: Iterable[Object]) -> None:
    """Make a plain curve of a live one and its `objects`. Any other data is left as it is."""
    if link := link_of(curve):
        for obj in objects:
            remember_place(obj)
            if constraint := _constraint(obj):
                obj.constraints.remove(constraint)
        link.source = None
        curve.property_unset("supple_live")


def _constraint(obj: Object) -> Constraint | None:
    return obj.constraints.get(_CONSTRAINT)


def _rewrite(curve: Curve, link: SuppleLiveLink) -> None:
    source: Any = link.source.data
    if link.source.type != "CURVE" or link_of(source):
        raise ValueError("the source is no longer a plain curve")
    options = link.to_options()
    geometry = CurveGeometry(source, with_shapes=False)
    digest = _digest(source, geometry, options)
    if digest != link.digest:
        geometry.prepare(options)
        check_size(geometry.size)
        geometry.compute()
        geometry.write_over(curve, source)
        link.digest = digest


def _digest(source: Any, geometry: CurveGeometry, options: Options) -> str:
    """Blender also reports a mere selection as a change. This tells the real ones apart.

    It is stored with the result, so the two still agree after undo or loading.
    """
    splines = geometry.splines
    digest = hashlib.blake2b(repr((options, spline_settings(source))).encode(), digest_size=16)
    values = [values for field, values in splines.values.items() if field is not SELECT]
    for array in (splines.offsets, splines.co, splines.handles, *values):
        digest.update(array.tobytes())
    return digest.hexdigest()
