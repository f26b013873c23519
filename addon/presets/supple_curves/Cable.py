"""One Bézier that bends evenly through its points, and stays smooth as you edit it"""

import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.rule = "FAIR"
settings.curved = "POINTS"
settings.output = "HANDLES"
settings.featured = "curved"
