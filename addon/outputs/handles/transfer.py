"""Read and write the knots of a curve's Bézier splines, and of its shape keys."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
from bpy.types import Curve, ShapeKey, Spline

from ....core.internal import Batch, Bools, Knots, offsets_of
from ...blend import animation
from ...geometry.shape_keys import read_handles, write_handles
from ...geometry.splines import BEZIER_SELECTS, CO, LEFT, LEFT_TYPE, RIGHT, RIGHT_TYPE

_KNOT_PATH = re.compile(r"splines\[(\d+)\]\.bezier_points\[(\d+)\]\.co")


def read_knots(curve: Curve) -> Knots:
    splines = _beziers(curve)
    points = [spline.bezier_points for spline in splines]
    offsets = offsets_of([len(each) for each in points])
    cyclic = np.array([spline.use_cyclic_u for spline in splines], dtype=bool)
    return Knots(
        Batch(CO.read(*points).astype(float), offsets, cyclic, 3),
        np.array([LEFT.read(*points), RIGHT.read(*points)], dtype=float),
        np.array([LEFT_TYPE.read(*points), RIGHT_TYPE.read(*points)]),
        np.array([field.read(*points) for field in BEZIER_SELECTS]),
    )


def keyed_knots(curve: Curve) -> Bools:
    """Per knot of its Bézier splines: whether its position is keyed or driven."""
    sizes = [len(spline.bezier_points) for spline in curve.splines]
    offsets = offsets_of(sizes)
    keyed = np.zeros(sum(sizes), dtype=bool)
    for found in filter(None, map(_KNOT_PATH.fullmatch, animation.animated_paths(curve))):
        spline, knot = int(found[1]), int(found[2])
        if spline < len(sizes) and knot < sizes[spline]:
            keyed[offsets[spline] + knot] = True
    return keyed


def write_knots(curve: Curve, knots: Knots, with_points: bool = False) -> None:
    """Write the handles and their types.

    During a render the knots are written too, so that they belong to the same frame.
    """
    points = [spline.bezier_points for spline in _beziers(curve)]
    bounds = list(pairwise(knots.batch.offsets.tolist()))
    fields = (LEFT_TYPE, RIGHT_TYPE, LEFT, RIGHT)
    for field, values in zip(fields, (*knots.types, *knots.handles), strict=True):
        field.write_ranges(points, bounds, values)
    if with_points:
        CO.write_ranges(points, bounds, knots.batch.points)
    curve.update_tag()


def read_shape(curve: Curve, block: ShapeKey, knots: Knots) -> Knots:
    """The curve's `knots` at their positions in this shape key."""
    on_bezier = _on_bezier(curve)
    batch = replace(knots.batch, points=CO.read(block.data)[on_bezier].astype(float))
    return replace(knots, batch=batch, handles=read_handles(block, on_bezier).astype(float))


def write_shape(curve: Curve, block: ShapeKey, knots: Knots) -> None:
    write_handles(block, _on_bezier(curve), knots.handles)
    curve.shape_keys.update_tag()


def _beziers(curve: Curve) -> list[Spline]:
    return [spline for spline in curve.splines if spline.type == "BEZIER"]


def _on_bezier(curve: Curve) -> np.ndarray:
    kinds = np.array([spline.type == "BEZIER" for spline in curve.splines], dtype=bool)
    return kinds.repeat([spline.point_count_u for spline in curve.splines])
