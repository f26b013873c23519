"""Turn the points that you drew into an evenly bending Bézier. For a new cable, use Add Cable"""

import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.rule = "FAIR"
settings.curved = "POINTS"
settings.output = "HANDLES"
settings.featured = "curved"
