"""Map contours and other close lines, which must not cross"""

import bpy

settings = bpy.context.window_manager.supple_curves
settings.reset()
settings.junctions = True
settings.apart = True
settings.amount = "TOLERANCE"
settings.fit(tolerance=0.0005)
