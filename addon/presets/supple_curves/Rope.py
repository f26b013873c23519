import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.rule = "FAIR"
settings.amount = "SPACING"
settings.spacing = 0.05
settings.output = "LIVE"
