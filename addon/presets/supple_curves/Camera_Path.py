"""A level Bézier that turns evenly, and stays smooth as you edit it"""

import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.rule = "FAIR"
settings.curved = "POINTS"
settings.heights = True
settings.use_bank = True
settings.bank = 0.0
settings.output = "HANDLES"
