"""A level path that turns evenly, and follows its few points as you edit them"""

import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.rule = "FAIR"
settings.depth = 6
settings.use_bank = True
settings.bank = 0.0
settings.output = "LIVE"
