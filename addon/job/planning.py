"""Read objects and plan their results, for a run or for the panel's point count."""

from collections.abc import Container, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
from bpy.types import ID, Object

from ...core.prepare.junctions import Junctions, junctions_among
from ..geometry.base import Geometry
from ..geometry.curve import CurveGeometry
from ..geometry.hair import HairGeometry
from ..geometry.mesh import MeshGeometry
from ..options import ObjectOptions


def plan_objects(
    objects: Sequence[Object],
    options: ObjectOptions,
    output: str,
    edited: Container[ID],
    whole_if_unselected: bool = False,
) -> list[Geometry]:
    """Of the `edited` data, the selection is taken."""
    geometries = []
    for obj in objects:
        with naming(obj):
            geometries.append(_read(obj, output, obj.data in edited, whole_if_unselected))
            geometries[-1].batch.check_coordinates("spline")

    # A live curve sees only its own source.
    junctions: Sequence[Junctions | None] = [None] * len(objects)
    if options.junctions and output != "live" and len(objects) > 1:
        matrices = [np.array(obj.matrix_world) for obj in objects]
        junctions = junctions_among([each.batch for each in geometries], matrices)

    for obj, geometry, found in zip(objects, geometries, junctions, strict=True):
        partly = obj.data in edited and output != "live"
        partly &= bool(geometry.selected.any()) or not whole_if_unselected
        with naming(obj):
            geometry.prepare(replace(options, ends="keep") if partly else options, partly, found)
    return geometries


@contextmanager
def naming(obj: Object) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"Cannot refine '{obj.name}': {error}") from None


def _read(obj: Any, output: str, in_edit_mode: bool, whole_if_unselected: bool) -> Geometry:
    if obj.type == "MESH":
        return MeshGeometry(obj.data, in_edit_mode, whole_if_unselected)
    if obj.type == "CURVES":
        return HairGeometry(obj.data)
    # Shape keys lag behind the points while those are being edited.
    return CurveGeometry(obj.data, with_shapes=output != "live" and not obj.data.is_editmode)
