"""For a lathe: passes through your points, and keeps close to the edges between them"""

import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.rule = "FAIR"
settings.use_max_distance = True
settings.fit(max_distance=0.2)
