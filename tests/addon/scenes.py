"""Build scenes, and describe them fully enough to see any change."""

from contextlib import contextmanager

import addon_utils
import bpy
import numpy as np
from numpy.testing import assert_allclose

from core import subdivide
from scripts import shapes
from scripts.blender import (
    PACKAGE,
    add_bezier,
    add_curve,
    addon_module,
    in_3d,
    lines_of,
    select,
    update,
)

LINE = in_3d(shapes.MEANDER)
LOOP = in_3d(shapes.WHALE)

_COLLECTIONS = ("objects", "curves", "hair_curves", "shape_keys", "actions")
# These say nothing about the user's work, or are derived from the rest.
_IGNORED = {
    *("rna_type", "original", "session_uid", "tag", "is_evaluated", "use_extra_user", "preview"),
    *("bound_box", "dimensions", "texspace_location", "texspace_size", "normals", "curves"),
    *("is_valid", "matrix_world", "matrix_local", "execution_time", "layers"),
    *("cycles", "display", "field", "collision", "position_data", "curve_offset_data"),
}


def run(*objects, **options):
    """Press the button with `objects` selected, and return the active object."""
    if objects:
        select(*objects)
    assert bpy.ops.curve.supple_subdivide(**options) == {"FINISHED"}
    return bpy.context.active_object


def assert_refined(obj, *inputs, **options):
    for line, points in zip(lines_of(obj), inputs, strict=True):
        assert_allclose(line, subdivide(in_3d(points), **options), atol=1e-5)


def assert_follows(live, source, **options):
    assert_refined(live, *lines_of(source), **options)


def nudge(obj, index=4):
    obj.data.splines[0].points[index].co.z += 1
    update()


def add_empty(name="Empty"):
    obj = bpy.data.objects.new(name, None)
    bpy.context.scene.collection.objects.link(obj)
    return obj


def add_twin(obj, name="Twin"):
    """Another object with the same data."""
    twin = bpy.data.objects.new(name, obj.data)
    bpy.context.scene.collection.objects.link(twin)
    return twin


def add_hook(obj, indices):
    hook = obj.modifiers.new("Hook", "HOOK")
    hook.object = add_empty("Handle")
    hook.vertex_indices_set(indices)
    return hook


def add_shape(obj, name, offsets):
    if not obj.data.shape_keys:
        obj.shape_key_add(name="Basis", from_mix=False)
    block = obj.shape_key_add(name=name, from_mix=False)
    block.value = 0
    block.data.foreach_set("co", (values(block.data, "co") + offsets).ravel())
    return block


def add_rigged(name="Rigged"):
    """A curve with a bit of everything that refers to points by number."""
    obj = add_curve(name=name)
    add_bezier(obj.data, shapes.SQUARE, "VECTOR", cyclic=True)
    add_bezier(obj.data, shapes.TRAPEZOID)
    line = obj.data.splines.new("NURBS")
    line.points.add(len(LINE) - 1)
    line.points.foreach_set("co", np.insert(LINE, 3, 2, axis=1).ravel())
    line.points.foreach_set("select", [True] * len(LINE))
    line.order_u = 3
    line.points[9].keyframe_insert("radius", frame=1)
    add_shape(obj, "Lift", (0, 0, 1)).driver_add("value").driver.expression = "0.5"
    add_hook(obj, [27])
    child = add_empty("Child")
    child.parent, child.parent_type, child.parent_vertices = obj, "VERTEX", (12, 0, 0)
    return obj


def select_points(obj, indices, spline=0):
    for index, point in enumerate(obj.data.splines[spline].points):
        point.select = index in indices


def values(items, name):
    return np.array([getattr(item, name) for item in items])


def fcurves(owner):
    """The F-curves of the action of a data-block or NLA strip."""
    holder = getattr(owner, "animation_data", owner)
    if hasattr(holder, "action_slot"):
        return holder.action.layers[0].strips[0].channelbag(holder.action_slot).fcurves
    return holder.action.fcurves


def evaluated_points(obj):
    obj = obj.evaluated_get(bpy.context.evaluated_depsgraph_get())
    return values(obj.to_mesh().vertices, "co")


def shown_materials(obj):
    """Those of the faces that Blender renders for it."""
    found = set()
    for each in bpy.context.evaluated_depsgraph_get().object_instances:
        if (each.parent or each.object).original == obj and each.object.type == "MESH":
            slots, faces = each.object.material_slots, each.object.data.polygons
            found |= {slots[face.material_index].material for face in faces}
    return {each and each.original for each in found}


def drawn_line(obj):
    """The line that Blender draws for a curve of one spline, finely."""
    obj.data.splines[0].resolution_u = 64
    return evaluated_points(obj)


def reopen(folder):
    path = str(folder / "saved.blend")
    bpy.ops.wm.save_as_mainfile(filepath=path)
    bpy.ops.wm.open_mainfile(filepath=path)


def snapshot():
    update()
    state = {
        f"{kind}/{data.name}": describe(data)
        for kind in _COLLECTIONS
        for data in getattr(bpy.data, kind)
    }
    for data in (*bpy.data.curves, *bpy.data.shape_keys):
        if data.animation_data and data.animation_data.action:
            state[f"paths/{data.name}"] = [fcurve.data_path for fcurve in fcurves(data)]
    state["selection"] = sorted(obj.name for obj in bpy.context.selected_objects)
    state["active"] = getattr(bpy.context.active_object, "name", None), bpy.context.mode
    return state


def describe(struct, depth=5):
    """All properties of a struct, as plain values."""
    return {
        prop.identifier: _plain(getattr(struct, prop.identifier), prop, depth)
        for prop in struct.bl_rna.properties
        if prop.identifier not in _IGNORED and not _is_absent(struct, prop.identifier)
    }


def _is_absent(struct, name):
    """Reading one of our property groups would create it."""
    return name.startswith("supple_") and not struct.is_property_set(name)


def _plain(value, prop, depth):
    if prop.type == "COLLECTION":
        return [_reference(item, depth) for item in value]
    if prop.type == "POINTER":
        return _reference(value, depth)
    return np.array(value).tolist() if getattr(prop, "is_array", False) else value


def _reference(value, depth):
    if value is None or depth == 0 or isinstance(value, bpy.types.ID):
        return getattr(value, "name", None)
    return describe(value, depth - 1)


def disable(*objects):
    for obj in objects:
        obj.hide_viewport = True


def disable_by_keys(*objects):
    disable(*objects)
    for obj in objects:
        obj.keyframe_insert("hide_viewport")


def exclude(*objects):
    collection = bpy.data.collections.new("Excluded")
    bpy.context.scene.collection.children.link(collection)
    _move_to(collection, objects)
    bpy.context.view_layer.layer_collection.children[collection.name].exclude = True


def move_to_another_scene(*objects):
    _move_to(bpy.data.scenes.new("Other").collection, objects)


def _move_to(collection, objects):
    for obj in objects:
        collection.objects.link(obj)
        bpy.context.scene.collection.objects.unlink(obj)


#: The ways in which Blender stops computing where objects are.
HIDINGS = [disable, disable_by_keys, exclude, move_to_another_scene]


@contextmanager
def without_the_extension():
    addon_utils.disable(PACKAGE)
    try:
        yield
    finally:
        addon_utils.enable(PACKAGE)


def click(*objects):
    """Press the button with the sidebar's settings, as its logged line does."""
    select(*objects)
    settings = bpy.context.window_manager.supple_curves
    names = addon_module("subdivide.tool_properties").TOOL_PROPERTIES
    return run(**{name: getattr(settings, name) for name in names})
