"""Supple Curves: turn a few unevenly spaced points into a smooth curve.

It implements the subdivision scheme of S. López-Ureña, doi:10.1016/j.amc.2024.128889.
"""

from importlib.util import find_spec

from .core import __version__, subdivide, subdivide_many, to_bezier

# The core functions also work where there is no Blender.
if find_spec("bpy"):
    from .addon import register, subdivide_object, unregister

__all__ = [
    "__version__",
    "register",
    "subdivide",
    "subdivide_many",
    "subdivide_object",
    "to_bezier",
    "unregister",
]
