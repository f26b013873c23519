"""Ask the core for plans of geometries, each in the space that the options choose."""

from collections.abc import Sequence

import numpy as np
from mathutils import Matrix

from ...core.internal import (
    Floats,
    Number,
    Refusal,
    Request,
    is_flat,
    options_of,
    shape_alike,
    shaping_transform,
    with_shared_z_up,
)
from ..options import ObjectOptions
from ..wording import worded
from .base import Geometry

_LENGTHS = [
    name
    for name, option in options_of(ObjectOptions).items()
    if isinstance(option, Number) and option.unit == "length"
]


def requests_for(
    geometries: Sequence[Geometry],
    matrices: Sequence[Matrix],
    options: ObjectOptions,
    corners: Floats | None = None,
) -> list[Request]:
    """`matrices` place the geometries in the world."""
    places = [np.array(matrix, dtype=np.float64) for matrix in matrices]
    world_is_up = options.world and not all(each.is_2d for each in geometries)
    if not world_is_up and len(places) == 1:
        places = [np.eye(4)]
    elif not world_is_up and (options.apart or options.heights):
        places = with_shared_z_up(places)
    return [
        geometry.request(options, place, shaping_transform_of(geometry, matrix, options), corners)
        for geometry, matrix, place in zip(geometries, matrices, places, strict=True)
    ]


def check_scale(matrix: Matrix, options: ObjectOptions) -> None:
    if options.world and is_flat(np.array(matrix, dtype=np.float64)[:3, :3]):
        raise Refusal(worded("its scale is zero along an axis. Change that, or {world:off}"))


def shaping_transform_of(
    geometry: Geometry, matrix: Matrix, options: ObjectOptions
) -> Floats | None:
    """From the object's own space to the one in which it is shaped, or None if that is the same."""
    if not options.world:
        return None
    check_scale(matrix, options)
    linear = np.array(matrix, dtype=np.float64)[:3, :3]
    return shaping_transform(linear, options.needs_up and not geometry.is_2d)


def would_differ(a: Matrix, b: Matrix, options: ObjectOptions, is_2d: bool) -> bool:
    """Whether two objects with these matrices need different results from the same data."""
    if not options.world:
        return False
    needs_up = options.needs_up and not is_2d
    has_length = any(getattr(options, name) for name in _LENGTHS)
    first, second = (np.array(matrix, dtype=np.float64)[:3, :3] for matrix in (a, b))
    return not shape_alike(first, second, needs_up, has_length)
