import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.depth = 3
settings.output = "MODIFIER"
