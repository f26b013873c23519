"""Materials, labels, light and camera."""

from collections.abc import Sequence
from math import radians
from pathlib import Path
from typing import Any

import bpy
from mathutils import Euler, Vector
from numpy.typing import ArrayLike

from ..blender import add_mesh, add_object, in_3d

COLOURS = {
    "Orange": (0.85, 0.2, 0.015),
    "Grey": (0.2, 0.23, 0.28),
    "Ink": (0.01, 0.01, 0.012),
    "Paper": (0.8, 0.8, 0.8),
}


def material(name: str) -> Any:
    found: Any = bpy.data.materials.get(name)
    if not found:
        found = bpy.data.materials.new(name)
        if bpy.app.version < (5, 0):
            found.use_nodes = True
        shader = found.node_tree.nodes["Principled BSDF"].inputs
        shader["Base Color"].default_value = found.diffuse_color = (*COLOURS[name], 1)
        shader["Roughness"].default_value = 0.35 if name in ("Orange", "Grey") else 0.9
    return found


def paint(obj: Any, colour: str) -> Any:
    obj.data.materials.clear()
    obj.data.materials.append(material(colour))
    return obj


def add_label(text: str, x: float, y: float, colour: str) -> Any:
    font: Any = bpy.data.curves.new("Label", "FONT")
    font.body, font.size, font.align_x = text, 0.36, "CENTER"
    label = paint(add_object("Label", font), colour)
    label.location, label.hide_select, label.visible_shadow = (x, y, 0.002), True, False
    return label


def add_beads(points: ArrayLike, radius: float) -> list[Any]:
    bpy.ops.mesh.primitive_uv_sphere_add(radius=radius, location=(0, 0, -99))
    bpy.ops.object.shade_smooth()
    ball = paint(bpy.context.object, "Ink").data
    beads = [add_object("Bead", ball) for _ in in_3d(points)]
    for bead, point in zip(beads, in_3d(points), strict=True):
        bead.location = point
    return beads


def light_and_frame(centre: Sequence[float], width: float, tilt: float = 30) -> None:
    """A floor under soft light, seen without perspective, so that side by side is fair."""
    scene: Any = bpy.context.scene
    corners = [(-99, -99), (99, -99), (99, 99), (-99, 99)]
    paint(add_mesh(corners, [], [(0, 1, 2, 3)], "Floor"), "Paper")
    scene.world = bpy.data.worlds.new("Sky")
    scene.world.color = (0.55, 0.55, 0.58)
    sun = add_object("Sun", bpy.data.lights.new("Sun", "SUN"))
    sun.data.energy, sun.data.angle, sun.rotation_euler = 2.0, radians(25), (-0.45, -0.45, 0)

    camera = scene.camera = add_object("Camera", bpy.data.cameras.new("Camera"))
    camera.data.type, camera.data.ortho_scale = "ORTHO", width
    camera.rotation_euler = turn = Euler((radians(tilt), 0, 0))
    camera.location = Vector(centre) + turn.to_matrix() @ Vector((0, 0, 30))
    scene.render.engine, scene.view_settings.view_transform = "CYCLES", "Standard"


def render(path: Path, width: int, height: int, samples: int) -> None:
    scene: Any = bpy.context.scene
    scene.render.resolution_x, scene.render.resolution_y = width, height
    scene.cycles.samples, scene.cycles.use_denoising = samples, samples > 1
    scene.cycles.max_bounces, scene.cycles.denoising_prefilter = 3, "FAST"
    scene.render.filepath = str(path)
    bpy.ops.render.render(write_still=True)
