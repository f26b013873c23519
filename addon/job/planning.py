"""Read objects and plan their results, for a run or for the panel's point count."""

from collections.abc import Container, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
from bpy.types import ID, Object

from ...core.face import Junctions, KnotPlan, Plan, junctions_among
from ..geometry.base import Geometry, Scope
from ..geometry.curve import CurveGeometry
from ..geometry.hair import HairGeometry
from ..geometry.mesh import MeshGeometry
from ..options import ObjectOptions


def plan_objects(
    objects: Sequence[Object],
    options: ObjectOptions,
    output: str,
    edited: Container[ID],
    scope: Scope = "selected",
) -> list[tuple[Geometry, Plan]]:
    """`scope` is that of the `edited` data."""
    geometries = []
    for obj in objects:
        with naming(obj):
            geometries.append(_read(obj, output, scope if obj.data in edited else "all"))
            geometries[-1].batch.check_coordinates("spline")

    # A live curve sees only its own source.
    junctions: Sequence[Junctions | None] = [None] * len(objects)
    if options.junctions and output != "live" and len(objects) > 1:
        matrices = [np.array(obj.matrix_world) for obj in objects]
        junctions = junctions_among([each.batch for each in geometries], matrices)

    planned: list[tuple[Geometry, Plan]] = []
    for obj, geometry, found in zip(objects, geometries, junctions, strict=True):
        with naming(obj):
            if output == "handles":
                planned.append(
                    (geometry, KnotPlan(geometry.batch, replace(options, spline_type="bezier")))
                )
            else:
                planned.append((geometry, geometry.plan(options, found)))
    return planned


@contextmanager
def naming(obj: Object) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"Cannot refine '{obj.name}': {error}") from None


def _read(obj: Object, output: str, scope: Scope) -> Geometry:
    if obj.type == "MESH":
        return MeshGeometry(obj.data, scope)
    if obj.type == "CURVES":
        return HairGeometry(obj.data, scope)
    if output == "live":
        return CurveGeometry(obj.data, with_shapes=False)
    # Shape keys lag behind the points while those are being edited.
    return CurveGeometry(obj.data, scope, with_shapes=not obj.data.is_editmode)
