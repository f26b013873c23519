import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.denoise = 40.0
settings.amount = "TOLERANCE"
settings.tolerance = 0.1
settings.output = "DUPLICATE"
