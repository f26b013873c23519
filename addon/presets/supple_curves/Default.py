"""Soft, free shapes that pass close to the points"""

import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
