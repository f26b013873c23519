"""Read objects and plan their results, for a run or for the panel's point count."""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from bpy.types import ID, Object

from ...core.face import KnotPlan, Plan
from ..geometry.base import Geometry, Scope
from ..geometry.planning import plan_geometries, space_of
from ..geometry.reading import read_object
from ..options import ObjectOptions


class Part(NamedTuple):
    """An object has one, or for Grease Pencil one per drawing."""

    geometry: Geometry
    plan: Plan


def plan_objects(
    objects: Sequence[Object],
    options: ObjectOptions,
    output: str,
    edited: Container[ID],
    scope: Scope = "selected",
) -> dict[Object, list[Part]]:
    """`scope` is that of the `edited` data."""
    parts: dict[Object, list[Part]] = {obj: [] for obj in objects}
    # Lines only meet others of the same frame, and a live curve sees only its own source.
    together: dict[object, list[tuple[Object, Geometry]]] = defaultdict(list)
    meet = (options.junctions or options.apart) and output != "live"
    for obj in objects:
        own_scope = scope if obj.data in edited and output != "live" else "all"
        with naming(obj):
            for geometry in read_object(obj, own_scope, with_shapes=output != "live"):
                geometry.batch.check_coordinates("spline")
                space_of(geometry, geometry.matrix(obj), options)  # It may refuse this object.
                together[geometry.frame if meet else geometry].append((obj, geometry))

    for members in together.values():
        geometries = [geometry for _, geometry in members]
        with naming(members[0][0]):
            if output == "handles":
                knots = replace(options, spline_type="bezier")
                plans: list[Plan] = [KnotPlan(each.batch, knots) for each in geometries]
            else:
                plans = plan_geometries(geometries, [g.matrix(o) for o, g in members], options)
        for (obj, geometry), plan in zip(members, plans, strict=True):
            parts[obj].append(Part(geometry, plan))
    return parts


@contextmanager
def naming(obj: Object) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"Cannot refine '{obj.name}': {error}") from None
