"""Polygons that stand for circles become round, while corners and straights stay"""

import math

import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.rule = "ARCS"
settings.use_corners = True
settings.corner_angle = math.radians(30)
settings.spline_type = "BEZIER"
