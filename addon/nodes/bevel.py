"""Move a curve's round bevel to the modifier's tube. With a bevel, a modifier only gets a mesh."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from bpy.types import Curve, Object

from ..blend import animation, scene
from ..blend.rollback import Changes
from ..geometry.splines import RADIUS, has_surface, read_splines


def has_bevel(obj: Object) -> bool:
    return obj.type == "CURVE" and has_surface(obj.data)


def check_bevel(obj: Object) -> None:
    """Raise a ValueError if a tube would not look like the curve's own surface."""
    curve = obj.data
    paths = animation.animated_paths(curve)
    obstacles = {
        "fill": curve.dimensions == "2D" and curve.fill_mode != "NONE",
        "extrusion": curve.extrude,
        "bevel that is not round": curve.bevel_mode != "ROUND",
        "half bevel": curve.dimensions == "3D" and curve.fill_mode != "FULL",
        "offset": curve.offset,
        "taper object": curve.taper_object,
        "bevel with a start or end": (curve.bevel_factor_start, curve.bevel_factor_end) != (0, 1),
        "animated bevel": any(path.startswith("bevel_") for path in paths),
        "several materials": len({spline.material_index for spline in curve.splines}) > 1,
        "linked bevel": not scene.can_replace(obj),
    }
    if found := [name for name, is_there in obstacles.items() if is_there]:
        raise ValueError(f"the tube cannot take over its {found[0]}. Set Output to Live")


def tube_inputs(obj: Any) -> dict[str, object]:
    """The inputs that give the tube the object's material, and its bevel if it has one."""
    inputs: dict[str, object] = {"Tube": True}
    splines, slots = getattr(obj.data, "splines", ()), obj.material_slots
    index = min(splines[0].material_index if splines else 0, len(slots) - 1)
    if slots and slots[index].material:
        inputs["Material"] = slots[index].material
    if has_bevel(obj):
        thickest = float(read_splines(obj.data).values[RADIUS].max(initial=0))
        inputs["Radius"] = obj.data.bevel_depth * thickest
        inputs["Sides"] = 4 + 2 * obj.data.bevel_resolution
    return inputs


def take_bevels_off(objects: Sequence[Object], changes: Changes) -> int:
    """Other objects with the same data keep theirs. Returns how many had one."""
    groups: dict[Curve, list[Object]] = defaultdict(list)
    for obj in filter(has_bevel, objects):
        groups[obj.data].append(obj)
    for curve, group in groups.items():
        if curve.users - curve.use_fake_user > len(group):
            curve = scene.copy_data(curve, changes)
            for obj in group:
                changes.assign(obj, "data", curve)
        changes.assign(curve, "bevel_depth", 0.0)
    return sum(map(len, groups.values()))
