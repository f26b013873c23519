"""Read objects and plan their results, for a run or for the preview."""

from collections import defaultdict
from collections.abc import Callable, Container, Sequence

from bpy.types import ID, Object

from ...core.internal import Request, make_plans
from ..blend.dependents import dependents_of, users_of
from ..geometry.base import Geometry
from ..geometry.reading import read_object
from ..geometry.requests import check_scale, requests_for
from ..options import ObjectOptions
from ..report import naming
from .parts import Parts, PlannedPart


def plan_objects(objects: Sequence[Object], options: ObjectOptions, edited: Container[ID]) -> Parts:
    """Of the `edited` data only the selection is refined, unless none of it asks for anything."""

    def plan_selections(selected: Container[ID]) -> Parts:
        found = read_geometries(objects, options, selected)
        _find_what_must_stay(found, options)
        return _planned(found, options, meet=options.junctions or options.apart)

    return selection_or_all(plan_selections, edited)


def plan_sources(objects: Sequence[Object], options: ObjectOptions) -> Parts:
    """A live curve sees only its own source, and all of it. Its shape keys stay with the source."""
    found = read_geometries(objects, options, selected=(), with_shapes=False)
    return _planned(found, options, meet=False)


def selection_or_all(read: Callable[[Container[ID]], Parts], edited: Container[ID]) -> Parts:
    """`read` the selections of the `edited` data, or else all of it if they ask for nothing."""
    found = read(edited)
    selections = [parts for obj, parts in found.items() if obj.data in edited]
    if selections and not any(part.asks_for_work() for parts in selections for part in parts):
        return read(())
    return found


def read_geometries(
    objects: Sequence[Object],
    options: ObjectOptions,
    selected: Container[ID],
    with_shapes: bool = True,
) -> dict[Object, list[Geometry]]:
    """Of the `selected` data, only the selected points are chosen."""
    found = {}
    for obj in objects:
        with naming(obj):
            found[obj] = list(
                read_object(obj, "selected" if obj.data in selected else "all", with_shapes)
            )
            for geometry in found[obj]:
                geometry.batch.check_coordinates("spline")
                check_scale(geometry.matrix(obj), options)
    return found


def _find_what_must_stay(found: dict[Object, list[Geometry]], options: ObjectOptions) -> None:
    """Before any points are dropped. Clean Up then joins the splines that meet end to end."""
    if not (found and (options.is_sampled or options.corner_radius)):
        return
    users = users_of([obj.data for obj in found])
    for obj, geometries in found.items():
        for geometry in geometries:
            geometry.find_anchors(obj.data, dependents_of(obj.data, users))
            if options.clean:
                with naming(obj):
                    geometry.join_loose_ends(options.curved)


def _planned(found: dict[Object, list[Geometry]], options: ObjectOptions, meet: bool) -> Parts:
    """If lines `meet`, they do so only with others of the same frame."""
    together: dict[object, list[tuple[Object, Geometry]]] = defaultdict(list)
    for obj, geometries in found.items():
        for geometry in geometries:
            together[geometry.frame if meet else geometry].append((obj, geometry))
    parts: Parts = {obj: [] for obj in found}
    if not together:
        return parts

    with naming(*found):
        plans = make_plans(*(_requests(group, options) for group in together.values()))
    members = [member for group in together.values() for member in group]
    for (obj, geometry), plan in zip(members, plans, strict=True):
        parts[obj].append(PlannedPart(geometry, plan))
    return parts


def _requests(group: list[tuple[Object, Geometry]], options: ObjectOptions) -> list[Request]:
    matrices = [geometry.matrix(obj) for obj, geometry in group]
    return requests_for([geometry for _, geometry in group], matrices, options)
