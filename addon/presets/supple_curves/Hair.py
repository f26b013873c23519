"""A modifier that smooths the strands, and leaves their few points to comb"""

import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.rule = "FAIR"
settings.depth = 3
settings.output = "MODIFIER"
