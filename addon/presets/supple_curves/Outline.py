"""For SVG, DXF and traced pictures: few points, with true corners, straights and arcs"""

import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.rule = "ARCS"
settings.clean = True
settings.spline_type = "BEZIER"
settings.featured = "noise denoise"
