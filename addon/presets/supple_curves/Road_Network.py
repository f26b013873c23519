import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.rule = "ARCS"
settings.junctions = True
settings.amount = "TOLERANCE"
settings.tolerance = 0.05
