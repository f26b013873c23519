"""Objects, their copies, the selection and the mode."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import bpy
from bpy.types import ID, Collection, CollectionLightLinking, Curve, Material, Object

from .rollback import AnyID, Changes


def is_editable(data: ID) -> bool:
    return not (data.library or data.override_library)


def can_replace(obj: Object) -> bool:
    return is_editable(obj) and is_editable(obj.data)


def owners(data: ID, users: Mapping[ID, set[ID]] | None = None) -> list[Object]:
    """The objects whose data is `data`. `users`, from `bpy.data.user_map`, saves the search."""
    found = (users or bpy.data.user_map(subset=[data], value_types={"OBJECT"}))[data]
    return [user for user in found if isinstance(user, Object) and user.data == data]


def copy_data(data: AnyID, changes: Changes) -> AnyID:
    """A local, editable copy, also of linked or overridden data."""
    copy = changes.created(data.copy())
    if copy.override_library:
        copy.make_local(clear_liboverride=True)
    return copy


def duplicate(obj: Object, data: ID, changes: Changes) -> Object:
    """A copy of `obj` with other data, in the same collections as far as they can be edited."""
    copy = copy_data(obj, changes)
    copy.data = data
    link_beside(obj, copy)
    return copy


def add_curve_object(name: str, changes: Changes) -> Object:
    """An empty 3D curve, where Blender's Add menu would put a new object."""
    curve = changes.created(bpy.data.curves.new(name, "CURVE"))
    curve.dimensions = "3D"
    return add_object(name, curve, changes)


def add_object(name: str, data: ID | None, changes: Changes) -> Object:
    context = bpy.context
    obj = changes.created(bpy.data.objects.new(name, data))
    collection = context.collection if is_editable(context.collection) else context.scene.collection
    collection.objects.link(obj)
    if isinstance(context.space_data, bpy.types.SpaceView3D) and context.space_data.local_view:
        obj.local_view_set(context.space_data, True)
    return obj


def link_beside(obj: Object, copy: Object) -> None:
    """Put `copy` in the collections of `obj`, as far as they can be edited."""
    homes = obj.users_collection
    editable = [collection for collection in homes if is_editable(collection)]
    for collection in editable or ([bpy.context.scene.collection] if homes else []):
        collection.objects.link(copy)
        if collection in homes and not collection.is_embedded_data:
            _light_linking(collection, copy).link_state = _light_linking(collection, obj).link_state


def _light_linking(collection: Collection, obj: Object) -> CollectionLightLinking:
    index = collection.objects.values().index(obj)
    return collection.collection_objects[index].light_linking


def select_only(objects: Iterable[Object], active: Object | None) -> None:
    view_layer = bpy.context.view_layer
    view_layer.update()
    wanted = set(objects)
    present = set(view_layer.objects)
    for obj in set(view_layer.objects.selected) ^ (wanted & present):
        obj.select_set(obj in wanted)
    if active in present:
        view_layer.objects.active = active


@dataclass
class Editing:
    """The objects that were not in Object Mode, and that return to their mode afterwards."""

    objects: list[Object]
    mode: str


@contextmanager
def object_mode(objects: Sequence[Object]) -> Iterator[Editing]:
    """Leave the current mode for a while, if it works on the data of any of `objects`."""
    layer_objects = bpy.context.view_layer.objects
    mode = layer_objects.active.mode if layer_objects.active else "OBJECT"
    edited = [] if mode == "OBJECT" else [obj for obj in layer_objects if obj.mode == mode]
    if not {obj.data for obj in edited} & {obj.data for obj in objects}:
        yield Editing([], "OBJECT")
        return

    editing = Editing(edited, mode)
    bpy.ops.object.mode_set(mode="OBJECT")
    try:
        yield editing
    finally:
        # Blender takes the selected objects into the mode, and they need not be the edited ones.
        selected = list(layer_objects.selected)
        active = layer_objects.active
        select_only(editing.objects, active)
        bpy.ops.object.mode_set(mode=mode)
        select_only(selected, active)


def jump_to(obj: Object) -> None:
    """Show `obj` and make it the active selection, in Object Mode."""
    if bpy.context.mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")
    obj.hide_set(False)
    select_only([obj], obj)


def select_results(results: dict[Object, Object], editing: Editing) -> None:
    """Make the new objects the active selection, and the edited objects if there are any."""
    active = bpy.context.view_layer.objects.active
    if active and active.mode != "OBJECT":
        return  # The user is editing something else.
    if editing.objects and not set(results) & set(editing.objects):
        return
    editing.objects = [results[obj] for obj in editing.objects if obj in results]
    select_only(results.values(), results.get(active, next(iter(results.values()))))


def set_materials(curve: Curve, materials: Sequence[Material | None], changes: Changes) -> None:
    """Put these into its first slots, and add slots as needed."""
    for index, material in enumerate(materials):
        if index < len(curve.materials):
            changes.on_failure(curve.materials.__setitem__, index, curve.materials[index])
            curve.materials[index] = material
        else:
            curve.materials.append(material)
            changes.on_failure(curve.materials.pop)
