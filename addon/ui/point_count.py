"""The point count that the sidebar shows before the button is pressed."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from bpy.types import Object
from numpy.typing import NDArray

from ..geometry import strands
from ..job.planning import plan_objects
from ..job.run import CURVE_TYPES
from ..options import ObjectOptions

# A panel is redrawn all the time, so a larger selection is estimated instead of read.
_MAX_OBJECTS, _MAX_SPLINES, _MAX_POINTS = 10, 300, 20_000
# Likewise for sampling, in points before and after.
_MAX_SAMPLED = 1000


class Counts(NamedTuple):
    before: int
    #: 0 if there is no telling.
    after: int
    exact: bool


def count_points(objects: Sequence[Object], options: ObjectOptions, output: str) -> Counts:
    unique = list({obj.data: obj for obj in objects if obj.type in CURVE_TYPES}.values())
    if not unique:
        return Counts(0, 0, True)
    sizes, cyclic = map(np.concatenate, zip(*map(_sizes, unique), strict=True))
    before = int(sizes.sum())
    if output == "handles":
        return Counts(before, before, True)
    if len(unique) <= _MAX_OBJECTS and len(sizes) <= _MAX_SPLINES and before <= _MAX_POINTS:
        try:
            edited = {obj.data for obj in unique if obj.mode == "EDIT"}
            plans = [plan for _, plan in plan_objects(unique, options, output, edited)]
            after = sum(plan.size for plan in plans)
            if options.samples and after + before <= _MAX_SAMPLED:
                return Counts(before, sum(len(plan.compute().points) for plan in plans), True)
            return Counts(before, after, not options.samples)
        except ValueError:
            pass  # The button will say what is wrong.
    return Counts(before, 0 if options.samples else options.estimate_size(sizes, cyclic), False)


def _sizes(obj: Object) -> tuple[NDArray, NDArray]:
    if obj.type == "CURVES":
        sizes = np.diff(strands.read_offsets(obj.data))
        return sizes, np.zeros(len(sizes), dtype=bool)
    pairs = [(spline.point_count_u, spline.use_cyclic_u) for spline in obj.data.splines]
    sizes, cyclic = np.array(pairs, dtype=np.int64).reshape(-1, 2).T
    return sizes, cyclic.astype(bool)
