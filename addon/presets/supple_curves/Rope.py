"""A tube with even edges that follows the hooks or the armature of the few points"""

import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.rule = "FAIR"
settings.amount = "SPACING"
settings.curved = "POINTS"
settings.tube = True
settings.output = "MODIFIER"
settings.fit(spacing=0.0125)
