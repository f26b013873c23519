"""Straights, with bends of one radius at the corners"""

import math

import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.rule = "ARCS"
settings.use_corners = True
settings.corner_angle = math.radians(10)
settings.amount = "TOLERANCE"
settings.output = "LIVE"
settings.fit(corner_radius=0.065, tolerance=0.0004)
