"""A cable that hangs between two objects: a hooked Bézier, and a modifier that hangs it."""

from collections.abc import Sequence
from typing import cast

import bpy
import numpy as np
from bpy.types import Collection, HookModifier, NodesModifier, Object
from mathutils import Vector

from ...core.base.arrays import Floats
from ...core.base.refusal import Refusal
from ...core.cable.cuts import find_cuts
from ...core.handles.keep_shape import few_knots
from ..blend import modifiers, scene
from ..blend.rollback import Changes
from ..blend.solids import Solidity, shaped_by
from ..blend.surroundings import Surroundings
from ..blend.transforms import hook_inverse, world_matrix
from ..geometry.splines import CO, add_bezier, restore_splines
from ..nodes.inputs import get_input, hanging_modifier, set_input
from ..nodes.shipped import CABLE
from ..options import ObjectOptions
from ..outputs.handles import follow
from ..outputs.modifier.bevel import link_material_to_object
from .sockets import Socket

# The stiffness that a cable starts with, over the distance between its ends.
_STIFFNESS = 0.075
# Ports face a side if their two normals together point that way by this much.
_SIDEWAYS = 0.1
# The rays that look for the ground, along the cable.
_RAYS_ALONG = 15
# The rays across the cable, at each of those places.
_RAYS_ACROSS = 5


def plug_in(
    obj: Object, sockets: Sequence[Socket], thickness: float, slack: float, changes: Changes
) -> list[Object]:
    """Make a cable of a new, empty curve object. Returns the meshes that it lies on."""
    start, end = sockets = _in_order(sockets)
    distance = (end.location - start.location).length
    # This comes first, or the rays could hit the cable's own tube.
    ground = _meshes_beneath(start, end, distance * (1 + slack))
    knots = np.array([each.location - obj.location for each in sockets])
    leaving = np.array([start.normal, -end.normal]) * _STIFFNESS * distance
    add_bezier(obj.data, knots, np.array([knots - leaving, knots + leaving]))
    for index, socket in enumerate(sockets):
        add_hook(obj, index, socket.obj)

    modifier = cast(NodesModifier, obj.modifiers.new(CABLE.name, "NODES"))
    modifier.node_group = CABLE.ensure(changes)
    set_input(modifier, "Length", distance * (1 + slack))
    set_input(modifier, "Stiffness", distance * _STIFFNESS)
    set_input(modifier, "Radius", thickness / 2)
    link_material_to_object(obj, changes)
    if ground:
        set_input(modifier, "Lies On", _collection_of(ground, changes))
    return ground


def _in_order(sockets: Sequence[Socket]) -> list[Socket]:
    """The spare length goes to the right of the way from the first to the second.

    That should be the side that they face, or else the front.
    """
    start, end = sorted(sockets, key=lambda each: each.location.x)
    right = (end.location - start.location).cross(Vector((0, 0, 1))).normalized()
    return [end, start] if right.dot(start.normal + end.normal) < -_SIDEWAYS else [start, end]


def cautions(obj: Object) -> list[str]:
    """What keeps a hanging cable from doing its job."""
    ends = (hook.object for hook in modifiers.of_type(obj, "HOOK") if hook.object)
    found = [
        f"The cable follows '{end.name}', but not the armature that moves its mesh. "
        "Set its Hook to the armature and a bone"
        for end in ends
        if modifiers.of_type(end, "ARMATURE")
    ]
    if len(obj.data.splines) > 1:
        found.append("A hanging cable has just two ends, so cables cannot be joined. Undo the Join")
    return found


def make_editable(obj: Object, changes: Changes) -> None:
    """Make it a bevelled Bézier with Supple handles that looks the same, or raise a Refusal."""
    modifier = hanging_modifier(obj)
    if obj.data.shape_keys or obj.data.users > 1 or not scene.can_replace(obj):
        raise Refusal("its data is linked, is shared or has shape keys")
    radius, material = get_input(modifier, "Radius"), get_input(modifier, "Material")
    line = _centre_line(obj, modifier)
    if len(line) < 3 or not np.ptp(line, axis=0).any():
        raise Refusal("it has no length. Is its modifier turned off?")
    options = ObjectOptions(rule="fair")
    knots, handles = few_knots(line, options, tolerance=radius / 3)

    curve = obj.data
    old_count = sum(len(each.bezier_points) for each in curve.splines)
    changes.on_failure(restore_splines, curve, changes.scratch(curve.copy()))
    curve.splines.clear()
    add_bezier(curve, knots, handles)
    is_inner = np.ones(len(knots), dtype=bool)
    is_inner[[0, -1]] = False
    follow.take_over(curve, is_inner, options, changes)
    changes.assign(curve, "bevel_depth", radius)
    changes.assign(curve, "use_fill_caps", True)
    changes.assign(curve, "resolution_u", 24)
    changes.assign(curve, "bevel_resolution", max(get_input(modifier, "Sides") // 2 - 2, 0))
    for hook in modifiers.of_type(obj, "HOOK"):
        changes.on_failure(hook.vertex_indices_set, hook.vertex_indices[:])
        changes.on_failure(setattr, hook, "matrix_inverse", hook.matrix_inverse.copy())
        is_last = 3 * old_count - 2 in hook.vertex_indices[:]
        _hook_knot(hook, len(knots) - 1 if is_last else 0, obj)
    if material := obj.active_material or material:
        changes.on_success(curve.materials.clear)
        changes.on_success(curve.materials.append, material)
    changes.on_success(obj.modifiers.remove, modifier)


def add_hook(cable: Object, knot: int, target: Object) -> None:
    hook = cast(HookModifier, cable.modifiers.new(f"Hook {target.name}", "HOOK"))
    hook.object, hook.show_in_editmode, hook.show_expanded = target, True, False
    _hook_knot(hook, knot, cable)


def _hook_knot(hook: HookModifier, index: int, cable: Object) -> None:
    """With its two handles, and so that it stays where it is now."""
    hook.vertex_indices_set([3 * index, 3 * index + 1, 3 * index + 2])
    hook.matrix_inverse = hook_inverse(hook, cable)


def objects_cut_by(obj: Object) -> list[str]:
    """The names of the objects that a hanging cable passes through."""
    modifier = hanging_modifier(obj)
    matrix = np.array(world_matrix(obj))
    line = _centre_line(obj, modifier) @ matrix[:3, :3].T + matrix[:3, 3]
    radius = get_input(modifier, "Radius")
    left_out = shaped_by([obj])
    around = Surroundings(line, radius, 2 * radius, Solidity(lambda each: each not in left_out))
    return around.names_at(find_cuts(line, line[[0, -1]], radius, around.obstacles))


def _centre_line(obj: Object, modifier: NodesModifier) -> Floats:
    """As the modifier has hung it, without the tube and without any later modifiers."""
    later = [
        each
        for each in obj.modifiers[obj.modifiers.find(modifier.name) + 1 :]
        if each.show_viewport
    ]
    had_tube = get_input(modifier, "Tube")
    try:
        set_input(modifier, "Tube", False)
        for each in later:
            each.show_viewport = False
        shown = obj.evaluated_get(bpy.context.evaluated_depsgraph_get())
        line = CO.read(shown.to_mesh().vertices).astype(np.float64)
        shown.to_mesh_clear()
    finally:
        set_input(modifier, "Tube", had_tube)
        for each in later:
            each.show_viewport = True
    return line if modifier.show_viewport else line[:0]


def _meshes_beneath(start: Socket, end: Socket, length: float) -> list[Object]:
    """Those that rays hit, cast down from the height of the higher end."""
    solidity = Solidity(lambda obj: obj.type != "CURVE")
    chord = end.location - start.location
    down = Vector((0, 0, -1))
    side = chord.cross(down)
    top = max(start.location.z, end.location.z)
    found = set()
    for along in np.linspace(0.03, 0.97, _RAYS_ALONG):
        for across in np.linspace(-0.3, 0.3, _RAYS_ACROSS):
            spot = start.location + chord * along + side * across
            spot.z = top
            if not (hit := solidity.cast_ray(spot, down, 2 * length)):
                continue
            # An end's own object only counts if the cable runs over it, as over a desk.
            if hit.owner not in (start.obj, end.obj) or abs(along - 0.5) <= 0.1:
                found.add(hit.owner)
    return sorted(found, key=str)


def _collection_of(ground: list[Object], changes: Changes) -> Collection:
    """Cables on the same meshes share one.

    It is in no scene, so it changes nothing that is visible, and goes when its last cable does.
    """
    cables = filter(None, map(hanging_modifier, bpy.context.scene.objects))
    for collection in filter(None, (get_input(each, "Lies On") for each in cables)):
        if set(collection.all_objects) >= set(ground):
            return cast(Collection, collection)
    collection = changes.created(bpy.data.collections.new("Under Cable"))
    for obj in ground:
        collection.objects.link(obj)
    return collection
