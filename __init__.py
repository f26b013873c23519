"""Supple Curves: turn a few unevenly spaced points into a smooth curve."""

from importlib.util import find_spec

from .core import subdivide, subdivide_many

# Tools such as pytest import this file where there is no Blender.
if find_spec("bpy"):
    from .addon import register, subdivide_object, unregister

__all__ = ["register", "subdivide", "subdivide_many", "subdivide_object", "unregister"]
