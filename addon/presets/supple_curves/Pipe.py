import math

import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.rule = "ARCS"
settings.use_corners = True
settings.corner_angle = math.radians(10)
settings.corner_radius = 0.3
settings.amount = "TOLERANCE"
settings.tolerance = 0.002
settings.output = "LIVE"
