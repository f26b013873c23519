"""The source as its hooks, shape keys, armature and animation have posed it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from bpy.types import Curve, Depsgraph, Object

from ...blend import animation, modifiers
from ...geometry.splines import RADIUS, TILT, points_of, spline_settings

_TETHER = "supple_tether"


def tether(curve: Curve, source: Object | None) -> None:
    """Give the smooth curve a driver that reads its source, or remove it if that is None.

    The value is never used. Blender evaluates a hidden source only for something visible that
    depends on it, and exports every frame only for data that has animation.
    """
    if curve.get(_TETHER) is not None:
        curve.driver_remove(f'["{_TETHER}"]')
        del curve[_TETHER]
    if source:
        curve[_TETHER] = 0.0
        driver = curve.driver_add(f'["{_TETHER}"]').driver
        driver.type = "SUM"  # An expression would need the user's trust.
        target = driver.variables.new().targets[0]
        target.id, target.data_path = source, "dimensions[0]"
    curve.update_tag()


def unless_on_point(path: str) -> str | None:
    return None if "points[" in path else path


def has_animated_points(curve: Curve) -> bool:
    return not all(map(unless_on_point, animation.animated_paths(curve)))


def is_rigged(source: Object) -> bool:
    data = source.data
    return bool(data.shape_keys or modifiers.on_points(source) or has_animated_points(data))


def is_followed(link: Any) -> bool:
    """Whether this link has a rig to follow."""
    return bool(
        link.follow_rig and link.source and link.source.type == "CURVE" and is_rigged(link.source)
    )


@contextmanager
def posed(source: Object, depsgraph: Depsgraph) -> Iterator[Curve]:
    """The source's splines as this depsgraph has them, valid within the block."""
    evaluated = source.evaluated_get(depsgraph)
    editing = source.data.is_editmode
    try:
        if editing and not _is_posed_while_edited(source, evaluated, depsgraph):
            yield source.data
            return
        curve = evaluated.to_curve(depsgraph, apply_modifiers=True)
        if editing:
            for edited, copy in zip(source.data.splines, curve.splines, strict=True):
                for field in (RADIUS, TILT):
                    field.write(points_of(copy), field.read(points_of(edited)))
        yield curve
    finally:
        evaluated.to_curve_clear()


def _is_posed_while_edited(source: Object, evaluated: Object, depsgraph: Depsgraph) -> bool:
    """`to_curve` moves the points from before Edit Mode, and only if something deforms them.

    Where there are now fewer points, it would read beyond them.
    """
    moving = modifiers.on_points(source)
    if depsgraph.mode == "RENDER":
        deformed = source.data.shape_keys or any(each.show_render for each in moving)
    else:
        deformed = any(each.show_viewport and each.show_in_editmode for each in moving)
    return bool(deformed) and (
        spline_settings(evaluated.to_curve(depsgraph)) == spline_settings(source.data)
    )
