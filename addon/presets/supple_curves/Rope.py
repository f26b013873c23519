"""Even edges that follow the hooks or the armature of the few points"""

import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.rule = "FAIR"
settings.amount = "SPACING"
settings.output = "LIVE"
settings.fit(spacing=0.0125)
