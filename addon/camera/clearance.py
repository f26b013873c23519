"""Warn if a path passes through something."""

import numpy as np
from bpy.types import Object

from ...core.base.arrays import Floats
from ...core.base.refusal import Refusal
from ...core.camera.journey import closed_up
from ...core.outline.curved_input import flattening_places
from ...core.outline.extras import drawn_outline
from ..blend.solids import Solidity, shaped_by, with_children
from ..blend.surroundings import Surroundings
from ..blend.transforms import world_matrix
from ..geometry.curve import CurveGeometry
from ..report import quoted
from ..wording import option_name

# The straight edges that stand for one segment of the path.
_EDGES = 24
# The scene is read this share of the path's size beyond it.
_MARGIN = 0.01


def polygon_of(path: Object) -> Floats:
    """The straight lines between the points of its first spline, in the world."""
    return _in_world(path, closed_up(CurveGeometry(path.data, with_shapes=False).batch))


def crossing_warnings(rider: Object, path: Object, polygon: Floats | None) -> list[str]:
    """`polygon` is what the path was smoothed from, if Max Distance can hold it closer to that."""
    line = _in_world(path, _drawn_line(path))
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


def _drawn_line(path: Object) -> Floats:
    geometry = CurveGeometry(path.data)
    outline = drawn_outline(geometry.batch, geometry.shapes(), geometry.batch.sizes > 1)
    return closed_up(outline.split(flattening_places(outline.has_cubic, _EDGES)).batch)


def _in_world(obj: Object, points: Floats) -> Floats:
    matrix = np.array(world_matrix(obj), dtype=np.float64)
    moved: Floats = points @ matrix[:3, :3].T + matrix[:3, 3]
    return moved
