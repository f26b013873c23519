"""Helpers for scripts and tests that run inside Blender."""

import importlib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from numpy.typing import ArrayLike, NDArray

PACKAGE = "bl_ext.user_default.supple_curves"


def install(zip_file: Path) -> Any:
    """Install and enable the extension, as a user would, and return its package."""
    bpy.ops.extensions.package_install_files(
        filepath=str(zip_file), repo="user_default", enable_on_install=True
    )
    return importlib.import_module(PACKAGE)


def addon_module(name: str) -> Any:
    """A module of the installed add-on, such as "nodes.shipped"."""
    return importlib.import_module(f"{PACKAGE}.addon.{name}")


def add_object(name: str, data: Any) -> Any:
    obj = bpy.data.objects.new(name, data)
    bpy.context.scene.collection.objects.link(obj)
    return obj


def add_curve(*lines: ArrayLike, name: str = "Curve", cyclic: bool = False) -> Any:
    """A new object with one poly spline per line."""
    curve = bpy.data.curves.new(name, "CURVE")
    curve.dimensions = "3D"
    for line in lines:
        add_spline(curve, line, cyclic=cyclic)
    return add_object(name, curve)


def add_spline(curve: Any, line: ArrayLike, kind: str = "POLY", cyclic: bool = False) -> Any:
    points = in_3d(line)
    spline = curve.splines.new(kind)
    spline.points.add(len(points) - 1)
    spline.points.foreach_set("co", np.insert(points, 3, 1, axis=1).ravel())
    spline.use_cyclic_u = cyclic
    return spline


def add_bezier(curve: Any, line: ArrayLike, handles: str = "AUTO", cyclic: bool = False) -> Any:
    spline, knots = curve.splines.new("BEZIER"), in_3d(line)
    spline.bezier_points.add(len(knots) - 1)
    spline.use_cyclic_u = cyclic
    for point, co in zip(spline.bezier_points, knots, strict=True):
        point.co = co
        point.handle_left_type = point.handle_right_type = handles
    return spline


def handles_of(spline: Any) -> NDArray:
    return np.array([_read(spline.bezier_points, f"handle_{s}", 3) for s in ("left", "right")])


def add_hair(lines: Iterable[ArrayLike], name: str = "Hair") -> Any:
    strands = [in_3d(line) for line in lines]
    hair: Any = bpy.data.hair_curves.new(name)
    hair.add_curves([len(strand) for strand in strands])
    hair.attributes["position"].data.foreach_set("vector", np.concatenate(strands).ravel())
    return add_object(name, hair)


def add_pencil(name: str = "Pencil") -> Any:
    data: Any = bpy.data
    pencils = data.grease_pencils_v3 if bpy.app.version < (5, 0) else data.grease_pencils
    return add_object(name, pencils.new(name))


def add_strokes(obj: Any, lines: Iterable[ArrayLike], layer: str = "Layer", frame: int = 1) -> Any:
    """A new drawing."""
    strokes, layers = [in_3d(line) for line in lines], obj.data.layers
    drawing = (layers.get(layer) or layers.new(layer)).frames.new(frame).drawing
    drawing.add_strokes([len(stroke) for stroke in strokes])
    drawing.attributes["position"].data.foreach_set("vector", np.concatenate(strokes).ravel())
    return drawing


def strokes_of(drawing: Any) -> list[NDArray]:
    points = _read(drawing.attributes["position"].data, "vector", 3)
    return np.split(points, [each.value for each in drawing.curve_offsets][1:-1])


def add_mesh(points: ArrayLike, edges: Any = None, faces: Any = (), name: str = "Mesh") -> Any:
    """Without `edges`, one line through all the points."""
    vertices, mesh = in_3d(points), bpy.data.meshes.new(name)
    line = np.arange(len(vertices) - 1)[:, None] + [0, 1]
    mesh.from_pydata(vertices.tolist(), line.tolist() if edges is None else edges, faces)
    return add_object(name, mesh)


def add_box(name: str, location: ArrayLike, size: ArrayLike) -> Any:
    bpy.ops.mesh.primitive_cube_add(size=1)
    obj: Any = bpy.context.object
    obj.name, obj.location, obj.scale = name, location, np.broadcast_to(size, 3)
    return obj


def add_hanging_cable(*ends: Any, **options: object) -> Any:
    select(*ends)
    operators: Any = bpy.ops.curve
    operators.supple_cable_add(attach=True, **options)
    return bpy.context.object


def add_resampling(obj: Any) -> None:
    """A Geometry Nodes modifier that turns curves into the points that Blender evaluates."""
    tree: Any = bpy.data.node_groups.new("Resample", "GeometryNodeTree")
    for side in ("INPUT", "OUTPUT"):
        tree.interface.new_socket("Geometry", in_out=side, socket_type="NodeSocketGeometry")
    kinds = ("NodeGroupInput", "GeometryNodeResampleCurve", "NodeGroupOutput")
    start, resample, end = map(tree.nodes.new, kinds)
    if "Mode" in resample.inputs:  # From Blender 5.0.
        resample.inputs["Mode"].default_value = "Evaluated"
    else:
        resample.mode = "EVALUATED"
    tree.links.new(start.outputs[0], resample.inputs[0])
    tree.links.new(resample.outputs[0], end.inputs[0])
    obj.modifiers.new("Resample", "NODES").node_group = tree


def lines_of(obj: Any) -> list[NDArray]:
    """The points of each spline or strand, in the object's own space."""
    if obj.type == "CURVES":
        stops = np.cumsum([strand.points_length for strand in obj.data.curves], dtype=int)
        return np.split(_read(obj.data.position_data, "vector", 3), stops)[:-1]
    return [
        _read(s.bezier_points, "co", 3) if s.type == "BEZIER" else _read(s.points, "co", 4)[:, :3]
        for s in obj.data.splines
    ]


def evaluated(obj: Any) -> Any:
    return obj.evaluated_get(bpy.context.evaluated_depsgraph_get())


def update() -> None:
    bpy.context.view_layer.update()


def select(*objects: Any) -> None:
    """Select only these, and make the first one active."""
    update()
    for obj in bpy.context.view_layer.objects:
        obj.select_set(obj in objects)
    bpy.context.view_layer.objects.active = objects[0] if objects else None


def in_3d(line: ArrayLike) -> NDArray:
    points = np.asarray(line, dtype=np.float32)
    return np.pad(points, ((0, 0), (0, 3 - points.shape[1])))


def _read(items: Any, name: str, width: int) -> NDArray:
    values = np.empty(len(items) * width, dtype=np.float32)
    items.foreach_get(name, values)
    return values.reshape(-1, width)
