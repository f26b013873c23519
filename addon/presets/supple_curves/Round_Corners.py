"""Round the corners of text and logos, and leave their straights and curves as they are"""

import math

import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.rule = "ARCS"
settings.use_corners = True
settings.corner_angle = math.radians(20)
settings.spline_type = "BEZIER"
settings.fit(corner_radius=0.05)
settings.featured = "corner_radius"
