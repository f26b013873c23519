import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.denoise = 0.5
settings.spline_type = "BEZIER"
