"""Lines over the 3D viewport, for the preview and the curvature comb."""

from typing import Any

import bpy
import gpu
import numpy as np
from gpu_extras.batch import batch_for_shader

from ...core.internal import Floats

Colour = tuple[float, float, float, float]


def draw_lines(pairs: Floats, colour: Colour, width: float = 1.0) -> None:
    """Draw a line between each pair of points in the world, (n, 2, 3), in front of everything."""
    if not len(pairs):
        return
    shader = gpu.shader.from_builtin("POLYLINE_UNIFORM_COLOR")
    shader.uniform_float("viewportSize", gpu.state.viewport_get()[2:])
    shader.uniform_float("lineWidth", width * bpy.context.preferences.system.pixel_size)
    shader.uniform_float("color", colour)
    points: Any = np.ascontiguousarray(pairs.reshape(-1, 3), dtype=np.float32)
    gpu.state.blend_set("ALPHA")
    batch_for_shader(shader, "LINES", {"pos": points}).draw(shader)
    gpu.state.blend_set("NONE")


def redraw(_changed: object = None, _context: object = None) -> None:
    """Blender does not know that an overlay depends on our settings."""
    for window in bpy.context.window_manager.windows:
        for area in window.screen.areas:
            if area.type == "VIEW_3D":
                area.tag_redraw()
