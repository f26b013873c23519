"""Map contours and other close lines, which must not cross"""

import math

import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.junctions = True
settings.apart = True
# A border that was drawn with a ruler keeps its right angles.
settings.use_corners = True
settings.corner_angle = math.radians(85)
settings.amount = "TOLERANCE"
settings.fit(tolerance=0.0005)
