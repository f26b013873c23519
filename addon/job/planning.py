"""Read objects and plan their results, for a run or for the preview."""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from bpy.types import ID, Object

from ...core.internal import Bools, Plan, make_plans
from ..blend.dependents import dependents_of, users_of
from ..geometry.base import Geometry, Scope
from ..geometry.reading import read_object
from ..geometry.requests import check_scale, requests_for
from ..options import ObjectOptions
from ..outputs import Output
from ..report import count


class Part(NamedTuple):
    """An object has one, or for Grease Pencil one per drawing."""

    geometry: Geometry
    plan: Plan
    #: Per spline: whether it changes. One that only gets new handles needs nothing of the plan.
    changed: Bools


def plan_objects(
    objects: Sequence[Object], options: ObjectOptions, output: Output, edited: Container[ID]
) -> dict[Object, list[Part]]:
    """Of the `edited` data only the selection is refined, unless none of it asks for anything."""
    edited = () if output.follows_source else edited
    planned = _plan_objects(objects, options, output, edited)
    selections = [planned[obj] for obj in objects if obj.data in edited]
    if selections and not any(_asks_for_work(part) for parts in selections for part in parts):
        return _plan_objects(objects, options, output, edited=())
    return planned


def _asks_for_work(part: Part) -> bool:
    """Whether two neighbouring points are selected, or a corner that gets rounded."""
    geometry, plan = part.geometry, part.plan
    rounds_a_corner = plan.options.corner_radius and plan.refined.any()
    return bool(rounds_a_corner or geometry.batch.edges_between(geometry.chosen).any())


def _plan_objects(
    objects: Sequence[Object], options: ObjectOptions, output: Output, edited: Container[ID]
) -> dict[Object, list[Part]]:
    parts: dict[Object, list[Part]] = {obj: [] for obj in objects}
    # Lines only meet others of the same frame, and a live curve sees only its own source.
    together: dict[object, list[tuple[Object, Geometry]]] = defaultdict(list)
    meet = (options.junctions or options.apart) and not output.follows_source
    # A live curve is computed anew from its source, whose own points stay.
    may_drop_points = options.is_sampled or options.corner_radius
    thins = may_drop_points and not (output.follows_source or output.keeps_points)
    users = users_of([obj.data for obj in objects]) if thins else None
    for obj in objects:
        scope: Scope = "selected" if obj.data in edited else "all"
        with naming(obj):
            for geometry in read_object(obj, scope, with_shapes=not output.follows_source):
                geometry.batch.check_coordinates("spline")
                if users:
                    geometry.find_anchors(obj.data, dependents_of(obj.data, users))
                if options.clean and not output.follows_source:
                    geometry.join_loose_ends(options.curved)
                check_scale(geometry.matrix(obj), options)
                together[geometry.frame if meet else geometry].append((obj, geometry))

    members = [member for group in together.values() for member in group]
    with naming(*objects):
        if output.keeps_points or not members:
            plans: Sequence[Plan] = [geometry.conversion(options) for _, geometry in members]
        else:
            groups = (
                requests_for([each for _, each in group], [g.matrix(o) for o, g in group], options)
                for group in together.values()
            )
            plans = make_plans(*groups)
    for (obj, geometry), plan in zip(members, plans, strict=True):
        changed = geometry.batch.any(geometry.chosen) if output.keeps_points else plan.refined
        parts[obj].append(Part(geometry, plan, changed))
    return parts


@contextmanager
def naming(*objects: Object, verb: str = "refine") -> Iterator[None]:
    """Say in a refusal which objects it is about."""
    try:
        yield
    except ValueError as error:
        others = f" and {count(len(objects) - 1, 'other object')}" if len(objects) > 1 else ""
        raise ValueError(f"Cannot {verb} '{objects[0].name}'{others}: {error}") from None
