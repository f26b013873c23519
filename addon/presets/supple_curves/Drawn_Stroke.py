"""Steady a shaky stroke, and thin it to a Bézier with few points"""

import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.rule = "ARCS"
settings.clean = True
settings.noise = "HAND"
settings.spline_type = "BEZIER"
settings.featured = "denoise"
