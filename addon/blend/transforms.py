"""Where an object really is.

Blender only computes `matrix_world` for what a view layer shows, and for what that depends on. For
an object that is disabled, excluded or in another scene, it is out of date, and after loading it is
the identity. So the add-on asks `world_matrix`, and never reads that property.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import cast

import bpy
from bpy.types import CopyTransformsConstraint, Depsgraph, HookModifier, Object, Scene
from mathutils import Matrix

from . import animation
from .animation_copy import copy_animation, obstacle_in
from .rollback import Changes, all_or_nothing

# In this order: setting the parent clears its inverse.
PARENTING = ("parent", "parent_type", "parent_bone", "parent_vertices", "matrix_parent_inverse")
CHANNELS = (
    *("location", "rotation_mode", "rotation_euler", "rotation_quaternion", "rotation_axis_angle"),
    *("scale", "delta_location", "delta_rotation_euler", "delta_rotation_quaternion"),
    "delta_scale",
)


def world_matrix(obj: Object, depsgraph: Depsgraph | None = None) -> Matrix:
    """From the object's own space to the world's, as of the last `evaluate` or in `depsgraph`.

    If Blender has never computed it, it is made from the object's parents, without constraints.
    """
    if depsgraph:
        obj = obj.evaluated_get(depsgraph)
    if obj.matrix_world != Matrix() or obj.original.visible_get():
        return obj.matrix_world.copy()
    if not obj.parent:
        return obj.matrix_basis.copy()
    return world_matrix(obj.parent) @ obj.matrix_parent_inverse @ obj.matrix_basis


def hook_inverse(hook: HookModifier, owner: Object) -> Matrix:
    """The `matrix_inverse` with which a hook leaves its points where they are now."""
    if not hook.object:
        return Matrix()
    bone = hook.object.pose.bones.get(hook.subtarget) if hook.object.pose else None
    matrix = world_matrix(hook.object) @ (bone.matrix if bone else Matrix())
    return matrix.inverted_safe() @ world_matrix(owner)


def evaluate(objects: Iterable[Object]) -> None:
    """Have Blender compute where these objects are now. Not for a handler or a panel.

    For a moment, a visible empty depends on those that are hidden.
    """
    hidden: dict[Scene, list[Object]] = defaultdict(list)
    for obj in objects:
        if not obj.visible_get():
            hidden[_scene_of(obj)].append(obj)
    with all_or_nothing() as changes:
        for scene, targets in hidden.items():
            probe = changes.scratch(bpy.data.objects.new("Supple Curves probe", None))
            scene.collection.objects.link(probe)
            for target in targets:
                constraint = cast(
                    CopyTransformsConstraint, probe.constraints.new("COPY_TRANSFORMS")
                )
                constraint.target = target
            if scene != bpy.context.scene:
                scene.view_layers[0].update()
        bpy.context.view_layer.update()


def can_change_shape(obj: Object, by_turning: bool) -> bool:
    """Whether animation may scale the object from frame to frame, or with `by_turning`, turn it."""
    words = ("scale", "rotation", "eval_time") if by_turning else ("scale",)
    seen = set[Object]()
    waiting = [(obj, False)]
    while waiting:
        each, is_target = waiting.pop()
        if each is None or each in seen:
            continue
        seen.add(each)
        paths = animation.animated_paths(each)
        paths |= animation.animated_paths(each.data) & {"eval_time"} if each.data else set()
        # A constraint can make a scale of any motion of its target, as Stretch To does.
        if any(is_target or any(word in path for word in words) for path in paths):
            return True
        waiting.append((each.parent, is_target))
        waiting += [(getattr(constraint, "target", None), True) for constraint in each.constraints]
    return False


def place_like(obj: Object, model: Object, changes: Changes) -> bool:
    """Give `obj` the parent, transform and constraints of `model`, with their animation.

    If that cannot be copied, `obj` gets a constraint that follows `model`, and this returns False.
    """
    # Its own constraints acted on the result, so they stay last.
    own_count = len(obj.constraints)
    follows = bool(obstacle_in(model))
    changes.on_failure(setattr, obj.constraints, "active", obj.constraints.active)
    if follows:
        constraint = cast(CopyTransformsConstraint, obj.constraints.new("COPY_TRANSFORMS"))
        constraint.target = model
    added = [constraint] if follows else list(map(obj.constraints.copy, model.constraints))
    for index, each in enumerate(added):
        changes.on_failure(obj.constraints.remove, each)
        obj.constraints.move(own_count + index, index)
    if follows:
        return False
    # Taken back in the opposite order, the parent would clear its inverse again.
    changes.on_failure(setattr, obj, "matrix_parent_inverse", obj.matrix_parent_inverse.copy())
    for name in PARENTING + CHANNELS:
        if getattr(obj, name) != getattr(model, name):
            changes.assign(obj, name, getattr(model, name))
    copied = tuple(
        f'constraints["{bpy.utils.escape_identifier(c.name)}"]' for c in model.constraints
    )
    copy_animation(model, obj, lambda path: path in CHANNELS or path.startswith(copied), changes)
    return True


def _scene_of(obj: Object) -> Scene:
    """The scene whose current frame counts for this object."""
    scenes = [scene for scene in obj.users_scene if not scene.library]
    return scenes[0] if scenes and bpy.context.scene not in scenes else bpy.context.scene
