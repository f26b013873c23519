"""A copy of a recorded track, without its jitter"""

import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.amount = "TOLERANCE"
settings.output = "DUPLICATE"
settings.fit(denoise=0.11, tolerance=0.0003)
