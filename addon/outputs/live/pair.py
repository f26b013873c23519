"""Create and end a live pair, and find one half from the other. No handler calls this."""

from collections.abc import Callable, Iterable
from typing import Any

import bpy
from bpy.types import Curve, Object

from ...blend import animation, modifiers, scene
from ...blend.bulk import forget
from ...blend.rollback import Changes
from ...blend.scene import set_materials
from ...blend.transforms import world_matrix
from ...geometry.base import NewGeometry
from ...geometry.curve import CurveGeometry
from ...geometry.shape_keys import remove_shapes
from ...geometry.size import FIRST_SHARES, size_of
from ...options import ObjectOptions
from . import constraint, look, paths, rig
from .digest import Digest
from .lookup import curves_following
from .storage import FORMAT_VERSION, link_of


def create(
    source: Object, new: NewGeometry, shaped_for: Object, options: ObjectOptions, changes: Changes
) -> Object:
    """A duplicate of `source` that holds the result and is linked to it.

    If `shaped_for`, which shares the source's data, has another scale, the next refresh sees that.
    """
    _recover_look_of_format_1(source, changes.assign)
    curve: Any = scene.copy_data(source.data, changes)
    obj = scene.duplicate(source, curve, changes)
    obj.name = f"{source.name} Smooth"
    animation.copy_actions([obj, curve], changes)
    look.restore(obj, changes)
    look.restore(curve, changes)
    forget(curve, "supple_handles")

    # The rig moves the source's points, and must not move the smooth ones again.
    remove_shapes(obj, changes)
    kept = () if source.library else modifiers.on_shape(obj)
    for modifier in {*modifiers.on_points(obj), *modifiers.of_type(obj, "ARMATURE")} - {*kept}:
        obj.modifiers.remove(modifier)
    animation.move_animation(curve, rig.unless_on_point, animation.shared_actions(curve), changes)
    new.write(obj, changes)

    constraint.attach(obj, source)
    link = curve.supple_live
    link.version, link.source, link.follow_rig = FORMAT_VERSION, source, True
    size = size_of([source], options.world)
    unused = [name for name in ("tolerance", "spacing") if not getattr(options, name)]
    first_lengths = {name: size.line * FIRST_SHARES[name] for name in unused}
    for name, value in (link.stored(options) | first_lengths).items():
        setattr(link, name, value)
    if not options.max_distance:
        link.property_unset("max_distance")  # Its tick will find a first length.
    geometry = CurveGeometry(source.data, with_shapes=False)
    inputs = Digest.inputs_of(geometry, world_matrix(shaped_for), link.to_options())
    link.digest = str(Digest.of(inputs, curve))
    return obj


def cut(curve: Curve, objects: Iterable[Object], changes: Changes) -> int:
    """Make a plain curve of a live one and its `objects`. Any other data is left as it is.

    Returns how many of them still need their source to move with.
    """
    if not (link := link_of(curve)):
        return 0
    following = sum(not constraint.detach(obj, changes) for obj in objects)
    changes.assign(link, "source", None)
    changes.assign(link, "version", 0)
    changes.on_success(forget, curve, "supple_live")
    return following


def remove(smooth: Object, changes: Changes) -> Object:
    """Delete a live curve and return its source, which is restored unless it has another."""
    curve = smooth.data
    source = source_of(smooth)
    doomed = [obj for obj in scene.owners(curve) if source_of(obj) == source]
    if set(followers(source)) <= set(doomed) and not source.library:
        _recover_look_of_format_1(source, changes.assign)
        look.give_back(source, changes)
    for obj in doomed:
        paths.retarget_path_users(obj, source, changes)
        for child in obj.children:
            if child != source and child.parent_type == "OBJECT" and scene.is_editable(child):
                paths.reparent(child, source, changes)
    changes.on_success(_delete, doomed)
    return source


def join(smooth: Object, others: set[Object], changes: Changes) -> None:
    """Join these curves to the source of `smooth`. Their own smooth curves are no longer needed."""
    source = source_of(smooth)
    replaced = followers(*others)
    for obj in replaced:
        # Materials are the smooth curve's own, and each spline should keep the one that it shows.
        _copy_materials(obj.data, source_of(obj).data, changes)
        paths.retarget_path_users(obj, smooth, changes)
    _copy_materials(smooth.data, source.data, changes)
    for data in {obj.data for obj in others} - {source.data}:
        _share_materials(data, source.data, changes)
    _copy_materials(source.data, smooth.data, changes)
    changes.on_success(_delete, replaced)
    changes.on_success(scene.select_only, [source, *others], source)
    changes.on_success(bpy.ops.object.join)


def _delete(objects: list[Object]) -> None:
    """With their curves, unless others use those."""
    curves = {obj.data for obj in objects}
    bpy.data.batch_remove(objects)
    bpy.data.batch_remove([curve for curve in curves if not curve.users])


def _share_materials(joined: Curve, kept: Curve, changes: Changes) -> None:
    """Blender's Join keeps each spline's material number, so give both curves the same list."""
    own, shared = joined.materials.values(), kept.materials.values()
    shared += [material for material in dict.fromkeys(own) if material not in shared]
    for curve in (kept, joined):
        set_materials(curve, shared, changes)
    numbers = [shared.index(material) for material in own]
    for spline in joined.splines if numbers else ():
        changes.assign(
            spline, "material_index", numbers[min(spline.material_index, len(numbers) - 1)]
        )


def _copy_materials(old: Curve, new: Curve, changes: Changes) -> None:
    set_materials(new, old.materials.values(), changes)


def source_of(smooth: Object) -> Object:
    """After Alt+D on a pair the copies share one link, but each has its own source to move with."""
    source = smooth.data.supple_live.source
    leader = constraint.leader_of(smooth)
    return leader if source and leader and leader.data == source.data else source


def followers(*sources: Object) -> list[Object]:
    """The smooth objects of these sources."""
    shared = [each.data for each in sources if each.data.users > 1]
    curves = curves_following({*sources, *(obj for data in shared for obj in scene.owners(data))})
    users = bpy.data.user_map(subset=curves, value_types={"OBJECT"}) if curves else {}
    smooth = (obj for curve in curves for obj in scene.owners(curve, users))
    return sorted((obj for obj in smooth if source_of(obj) in sources), key=lambda obj: obj.name)


def _recover_look_of_format_1(
    source: Object, assign: Callable[[object, str, object], None]
) -> None:
    """Format 1, and overrides in version 1.1, lost a source's look. Its smooth curve has it."""
    if source.display_type == "WIRE" and not (look.is_changed(source) or source.library):
        for smooth in followers(source)[:1]:
            for name in ("hide_render", "display_type", "show_in_front"):
                assign(source, name, getattr(smooth, name))
