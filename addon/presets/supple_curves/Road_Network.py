"""Roads that still meet, run on from piece to piece, and keep their heights"""

import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.rule = "ARCS"
settings.junctions = True
settings.heights = True
settings.amount = "TOLERANCE"
settings.fit(tolerance=0.0003)
settings.featured = "bank"
