"""What the button would make of the selection: for the sidebar and the preview. It only reads."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from bpy.types import Context, Object
from numpy.typing import NDArray

from ...core.internal import Floats, Result, edge_pairs
from ..geometry import strands
from ..geometry.reading import TYPES, read_object
from ..options import ObjectOptions
from ..outputs.modifier.output import Modifier
from ..outputs.output import Output
from ..outputs.parts import Part
from ..ui import cache
from ..ui.chosen import chosen_objects

# A larger selection takes too long even to read, so its result is only estimated.
_MAX_OBJECTS = 100
_MAX_SPLINES = 2000
_MAX_POINTS = 20_000
# Clean Up and Keep Apart take about ten times as long for each point.
_MAX_POINTS_IF_SLOW = 2000
# A larger result is counted, but not computed.
_MAX_NEW_POINTS = 300_000
# A mesh has to be searched for its loose or selected edges.
_MAX_EDGES = 50_000


@dataclass(frozen=True)
class Outlook:
    #: The number of points. `after` is 0 if there is no telling.
    before: int = 0
    after: int = 0
    is_exact: bool = True
    #: The edges of all curves that would change, in the world, (n, 2, 3).
    lines: Floats = field(default_factory=lambda: np.empty((0, 2, 3)))
    #: Whether there are no `lines` because they would take too long.
    is_too_large: bool = False
    #: Whether the result would only be the same shape with more points.
    is_smooth: bool = False


def outlook_for(objects: Sequence[Object], options: ObjectOptions, output: type[Output]) -> Outlook:
    """Raises a Refusal if the button would refuse the objects as it reads them."""
    taken = [obj for obj in objects if obj.type in TYPES and not output.reason_to_leave(obj)]
    unique = list({obj.data: obj for obj in reversed(taken)}.values())
    if not unique:
        return Outlook()
    if _is_too_large(unique, options):
        return estimate_for(unique, options, output, is_too_large=True)

    edited = {obj.data for obj in unique if obj.mode == "EDIT"}
    planned = output.read(unique, options, edited)
    parts = [part for each in planned.values() for part in each]
    before = sum(len(part.geometry.batch.points) for part in parts)
    if (size := sum(part.size for part in parts)) > _MAX_NEW_POINTS:
        return Outlook(before, size, is_exact=not options.is_sampled, is_too_large=True)

    results = {obj.data: [(part, part.preview()) for part in planned[obj]] for obj in unique}
    lines = [_lines(obj, *each) for obj in taken for each in results[obj.data]]
    changing = [part for part in parts if part.changed.any()]
    is_smooth = bool(changing) and all(part.is_smooth_already() for part in changing)
    return Outlook(
        before,
        after=sum(len(result.points) for each in results.values() for _, result in each),
        lines=np.concatenate([np.empty((0, 2, 3)), *lines]),
        is_smooth=is_smooth and output is not Modifier,
    )


def estimate_for(
    objects: Sequence[Object],
    options: ObjectOptions,
    output: type[Output],
    is_too_large: bool = False,
) -> Outlook:
    """Only the number of points, without reading any of them."""
    sizes, cyclic = _sizes(objects)
    before = int(sizes.sum())
    if output.keeps_points:
        after = before
    else:
        after = 0 if options.is_sampled else options.estimate_size(sizes, cyclic)
    return Outlook(before, after, is_exact=False, is_too_large=is_too_large)


def _is_too_large(objects: Sequence[Object], options: ObjectOptions) -> bool:
    if len(objects) > _MAX_OBJECTS:
        return True
    sizes, _ = _sizes(objects)
    edges = sum(len(obj.data.edges) for obj in objects if obj.type == "MESH")
    most_points = _MAX_POINTS_IF_SLOW if options.clean or options.apart else _MAX_POINTS
    return len(sizes) > _MAX_SPLINES or sizes.sum() > most_points or edges > _MAX_EDGES


def _lines(obj: Object, part: Part, result: Result) -> Floats:
    matrix = np.array(part.geometry.matrix(obj))
    return edge_pairs(result.polylines(part.geometry.batch), part.changed, matrix)


def curved_share(context: Context) -> float:
    """The share of the chosen splines that are curved Béziers, or NURBS with weights."""

    def measure() -> float:
        if _is_too_large(objects, ObjectOptions()):
            splines = (each for obj in objects for each in getattr(obj.data, "splines", ()))
            return 0.5 * any(each.type == "BEZIER" for each in splines)
        geometries = [each for obj in objects for each in read_object(obj, with_shapes=False)]
        flags = [flag for each in geometries for flag in each.curved | each.weighted]
        return float(np.mean(flags)) if flags else 0.0

    objects = [obj for obj in chosen_objects(context) if obj.type in TYPES - {"MESH"}]
    key = tuple(obj.session_uid for obj in objects)
    return cache.remembered("curved", key, measure)


def _sizes(objects: Sequence[Object]) -> tuple[NDArray, NDArray]:
    """Of all splines, strands and strokes: the number of points, and whether they are closed."""
    unique = {obj.data: obj for obj in objects if obj.type in TYPES - {"MESH"}}
    rows = np.concatenate([np.empty((0, 2), dtype=np.int64), *map(_own_sizes, unique.values())])
    return rows[:, 0], rows[:, 1] > 0


def _own_sizes(obj: Object) -> NDArray:
    if obj.type == "CURVE":
        pairs = [(spline.point_count_u, spline.use_cyclic_u) for spline in obj.data.splines]
        return np.array(pairs, dtype=np.int64).reshape(-1, 2)
    if obj.type == "CURVES":
        sizes = np.diff(strands.read_offsets(obj.data))
    else:
        drawings = [each.batch.sizes for each in read_object(obj)]
        sizes = np.concatenate([np.empty(0, dtype=np.int64), *drawings])
    return np.column_stack([sizes, np.zeros_like(sizes)])
