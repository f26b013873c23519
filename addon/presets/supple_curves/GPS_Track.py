"""A copy of a recorded track, without its jitter, its spikes and the tangles of its stops"""

import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.rule = "ARCS"
settings.clean = True
settings.output = "DUPLICATE"
settings.featured = "denoise"
