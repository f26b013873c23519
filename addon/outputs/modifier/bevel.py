"""Move a curve's round bevel to the modifier's tube. With a bevel, a modifier only gets a mesh."""

from collections import defaultdict
from collections.abc import Sequence

import bpy
from bpy.types import Curve, Object

from ....core.internal import Refusal
from ...blend import animation, scene
from ...blend.rollback import Changes
from ...geometry.splines import RADIUS, has_surface, read_splines
from ...wording import worded


def has_bevel(obj: Object) -> bool:
    return obj.type == "CURVE" and has_surface(obj.data)


def check_bevel(obj: Object) -> None:
    """Raise a Refusal if a tube would not look like the curve's own surface."""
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
        raise Refusal(worded("the tube cannot take over its {}. {Output:live}", found[0]))


def tube_inputs(obj: Object) -> dict[str, object]:
    """The inputs that give the tube the object's bevel, as its shape keys show it now."""
    if not has_bevel(obj):
        return {"Tube": True}
    shown = obj.evaluated_get(depsgraph := bpy.context.evaluated_depsgraph_get())
    is_posed = obj.data.shape_keys and shown.is_evaluated
    curve = shown.to_curve(depsgraph, apply_modifiers=True) if is_posed else obj.data
    thickest = float(read_splines(curve).values[RADIUS].max(initial=0))
    shown.to_curve_clear()
    sides = 4 + 2 * obj.data.bevel_resolution
    return {"Tube": True, "Radius": obj.data.bevel_depth * thickest, "Sides": sides}


def has_keyed_thickness(obj: Object) -> bool:
    """Whether its shape keys change its greatest radius, which a tube holds fixed."""
    blocks = obj.data.shape_keys.key_blocks if has_bevel(obj) and obj.data.shape_keys else ()
    return len({float(RADIUS.read(block.data).max(initial=0)) for block in blocks}) > 1


def link_material_to_object(obj: Object, changes: Changes) -> None:
    """A tube from nodes only shows the first slot, and only if that is linked to the object."""
    slots = obj.material_slots
    splines = getattr(obj.data, "splines", ())
    if not slots and scene.is_editable(obj.data):
        obj.data.materials.append(None)
        changes.on_failure(obj.data.materials.clear)
    if slots:
        material = slots[min(splines[0].material_index if splines else 0, len(slots) - 1)].material
        changes.assign(slots[0], "link", "OBJECT")
        changes.assign(slots[0], "material", material)
        obj.active_material_index = 0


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
