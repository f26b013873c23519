import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.interpolate = True
settings.output = "LIVE"
