"""Smooth curves from a few unevenly spaced points. Needs NumPy alone.

The default rule builds on the subdivision scheme of

S. López-Ureña, "A uniform non-linear subdivision scheme reproducing polynomials at any non-uniform
grid", Applied Mathematics and Computation 479 (2024), 128889, doi:10.1016/j.amc.2024.128889.
"""

from .api import subdivide, subdivide_many, to_bezier

__version__ = "1.5.0"
__all__ = ["subdivide", "subdivide_many", "to_bezier"]
