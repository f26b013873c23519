import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.rule = "ARCS"
settings.use_corners = True
settings.spline_type = "BEZIER"
