"""Tiny Cycles renders of the x-y plane, from -2 to 8 on both axes."""

import bpy
import numpy as np

SIZE = 40


def set_stage(folder):
    scene = bpy.context.scene
    if not scene.camera:
        scene.camera = bpy.data.objects.new("Camera", bpy.data.cameras.new("Camera"))
        scene.collection.objects.link(scene.camera)
    scene.camera.location = (3, 3, 20)
    scene.camera.data.type, scene.camera.data.ortho_scale = "ORTHO", 10
    scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", 16, False
    scene.render.resolution_x = scene.render.resolution_y = SIZE
    scene.render.film_transparent, scene.render.filepath = True, str(folder / "frame")
    return scene


def coverage(path):
    """How much of each pixel something covers. Row r is at y = r / 4 - 2."""
    image = bpy.data.images.load(str(path))
    alpha = np.array(image.pixels[:]).reshape(image.size[1], -1, 4)[..., 3]
    bpy.data.images.remove(image)
    return alpha


def render(folder):
    set_stage(folder)
    bpy.ops.render.render(write_still=True)
    return coverage(folder / "frame.png")


def top(alpha):
    """The greatest y at which something shows."""
    return (np.flatnonzero((alpha > 0.03).any(axis=1)).max() + 0.5) * 10 / len(alpha) - 2
