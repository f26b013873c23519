"""What the sidebar shows about the selection before the button is pressed."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from bpy.types import Context, Object
from numpy.typing import NDArray

from ..geometry import strands
from ..geometry.reading import TYPES, read_object
from ..job.planning import plan_objects
from ..options import ObjectOptions
from ..outputs import Output
from . import cache
from .chosen import chosen_objects

# A panel is redrawn all the time, so a larger selection is estimated instead of read.
_MAX_OBJECTS, _MAX_SPLINES, _MAX_POINTS = 10, 300, 20_000
# Likewise for sampling, in points before and after.
_MAX_SAMPLED = 1000


class Counts(NamedTuple):
    before: int
    #: 0 if there is no telling.
    after: int
    exact: bool


def count_points(objects: Sequence[Object], options: ObjectOptions, output: Output) -> Counts:
    unique = list({obj.data: obj for obj in objects if obj.type in TYPES - {"MESH"}}.values())
    if not unique:
        return Counts(0, 0, True)
    sizes, cyclic = map(np.concatenate, zip(*map(_sizes, unique), strict=True))
    before = int(sizes.sum())
    if output.keeps_points:
        return Counts(before, before, True)
    most_points = _MAX_SAMPLED if options.clean else _MAX_POINTS
    if len(unique) <= _MAX_OBJECTS and len(sizes) <= _MAX_SPLINES and before <= most_points:
        try:
            edited = {obj.data for obj in unique if obj.mode == "EDIT"}
            # Keeping lines apart would take the whole computation.
            planned = plan_objects(unique, replace(options, apart=False), output, edited)
            plans = [part.plan for parts in planned.values() for part in parts]
            after = sum(plan.size for plan in plans)
            if options.clean or (options.is_sampled and after + before <= _MAX_SAMPLED):
                after = sum(len(plan.compute().points) for plan in plans)
                is_known = not (options.clean and options.apart)
                return Counts(before, after * is_known, not options.apart)
            return Counts(before, after, not (options.is_sampled or options.apart))
        except ValueError:
            pass  # The button will say what is wrong.
    return Counts(before, 0 if options.is_sampled else options.estimate_size(sizes, cyclic), False)


def curved_share(context: Context) -> float:
    """The share of the chosen splines that are curved Béziers, or NURBS with weights."""

    def measure() -> float:
        sizes = [_sizes(obj)[0] for obj in objects]
        if sum(map(len, sizes)) > _MAX_SPLINES or sum(map(np.sum, sizes)) > _MAX_POINTS:
            splines = (each for obj in objects for each in getattr(obj.data, "splines", ()))
            return 0.5 * any(each.type == "BEZIER" for each in splines)
        geometries = [each for obj in objects for each in read_object(obj, with_shapes=False)]
        flags = [flag for each in geometries for flag in each.curved | each.weighted]
        return float(np.mean(flags)) if flags else 0.0

    objects = [obj for obj in chosen_objects(context) if obj.type in TYPES - {"MESH"}]
    key = tuple(obj.session_uid for obj in objects)
    return cache.remembered("curved", key, measure)


def _sizes(obj: Object) -> tuple[NDArray, NDArray]:
    if obj.type == "GREASEPENCIL":
        batches = [each.batch for each in read_object(obj)]
        sizes = np.concatenate([np.empty(0, dtype=int), *(each.sizes for each in batches)])
        return sizes, np.zeros(len(sizes), dtype=bool)
    if obj.type == "CURVES":
        sizes = np.diff(strands.read_offsets(obj.data))
        return sizes, np.zeros(len(sizes), dtype=bool)
    pairs = [(spline.point_count_u, spline.use_cyclic_u) for spline in obj.data.splines]
    sizes, cyclic = np.array(pairs, dtype=np.int64).reshape(-1, 2).T
    return sizes, cyclic.astype(bool)
