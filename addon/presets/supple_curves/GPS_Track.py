"""A copy of a recorded track, without its jitter, its spikes and the tangles of its stops"""

import math

import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.rule = "ARCS"
settings.clean = True
settings.noise = "RECORDING"
# A vehicle takes its corners as bends, so only a turn back stays sharp.
settings.use_corners = True
settings.corner_angle = math.radians(135)
settings.output = "DUPLICATE"
settings.featured = "denoise"
