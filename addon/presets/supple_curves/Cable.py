import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.rule = "FAIR"
settings.output = "HANDLES"
