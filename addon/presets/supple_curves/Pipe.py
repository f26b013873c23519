"""A tube of straights, with bends of one radius at the corners"""

import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.rule = "ARCS"
settings.use_corners = True
settings.corner_angle = 0.0
settings.curved = "POINTS"
settings.tube = True
settings.output = "MODIFIER"
settings.fit(corner_radius=0.075)
settings.featured = "corner_radius"
