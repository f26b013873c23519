"""Warn if a path passes through something."""

import numpy as np
from bpy.types import Object

from ...core.base.arrays import Floats
from ...core.base.batch import Batch, closed_up
from ...core.base.refusal import Refusal
from ...core.base.transforms import transformed
from ...core.outline.extras import drawn_lines
from ...core.result import SEGMENT_EDGES
from ..blend.solids import Solidity, shaped_by, with_children
from ..blend.surroundings import Surroundings
from ..blend.transforms import world_matrix
from ..geometry.curve import CurveGeometry
from ..report import quoted
from ..wording import option_name

# The scene is read this share of the path's size beyond it.
_MARGIN = 0.01


def polygon_of(path: Object) -> Floats:
    """The straight lines between the points of its first spline, in the world."""
    return _first_in_world(path, CurveGeometry(path.data, with_shapes=False).batch)


def crossing_warnings(rider: Object, path: Object, polygon: Floats | None) -> list[str]:
    """`polygon` is what the path was smoothed from, if Max Distance can hold it closer to that."""
    geometry = CurveGeometry(path.data)
    line = _first_in_world(path, drawn_lines(geometry.batch, geometry.shapes(), SEGMENT_EDGES))
    way = line if polygon is None else np.vstack([line, polygon[::-1]])
    left_out = with_children(rider) | shaped_by([path])
    try:
        solidity = Solidity(lambda obj: obj not in left_out)
        around = Surroundings(way, 0.0, _MARGIN * float(np.ptp(way, axis=0).max()), solidity)
    except Refusal as refusal:
        return [f"The path was not checked for obstacles, since {refusal}"]
    crossed = set(around.names_crossed(line))
    avoidable = set() if polygon is None else crossed - set(around.names_crossed(polygon))
    warnings = []
    if avoidable:
        warnings.append(
            f"The path swings through {quoted(sorted(avoidable))}. "
            f"To keep it closer to its points, set {option_name('max_distance')}"
        )
    if crossed - avoidable:
        warnings.append(f"The path passes through {quoted(sorted(crossed - avoidable))}")
    return warnings


def _first_in_world(obj: Object, curves: Batch) -> Floats:
    return closed_up(transformed(curves, np.array(world_matrix(obj), dtype=np.float64)))
