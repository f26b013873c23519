"""Turn your points into a level, evenly turning path. Camera Along Path adds the camera"""

import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.rule = "FAIR"
settings.curved = "POINTS"
settings.heights = True
settings.use_bank = True
settings.bank = 0.0
settings.output = "HANDLES"
