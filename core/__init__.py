"""Smooth curves from a few unevenly spaced points. Needs NumPy alone."""

from .api import subdivide, subdivide_many, to_bezier

__all__ = ["subdivide", "subdivide_many", "to_bezier"]
