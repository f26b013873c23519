"""How large an object's lines are, for lengths that should suit them."""

import numpy as np
from bpy.types import Object

from ..blend.bulk import Field
from .splines import CO, read_positions


def size_of(obj: Object) -> tuple[float, int]:
    """The diagonal of its points' box in its own space, and how many lines it has."""
    # Blender's own box would include the radius of each point.
    if obj.type == "CURVE":
        points, lines = read_positions(obj.data), len(obj.data.splines)
    elif obj.type == "CURVES":
        points, lines = Field("vector", width=3).read(obj.data.position_data), len(obj.data.curves)
    elif obj.type == "MESH":
        points, lines = CO.read(obj.data.vertices), 1
    else:
        points, lines = np.array(obj.bound_box), 1
    return float(np.linalg.norm(np.ptp(points, axis=0))) if len(points) else 0.0, lines
