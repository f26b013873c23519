"""The one way from chosen objects to refined ones: read, compute, check, and only then write."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import bpy
from bpy.types import ID, Object

from ...core.options import Options
from ...core.rule.plan import check_size
from ..blend import animation, scene
from ..blend.rollback import all_or_nothing
from ..geometry.base import Geometry
from ..geometry.curve import CurveGeometry
from ..geometry.hair import HairGeometry
from ..live.storage import link_of
from ..report import Note, NothingToRefine, Report
from .outputs import Duplicate, Job, Live, Replace, Users
from .progress import Progress

GEOMETRIES = {"CURVE": CurveGeometry, "CURVES": HairGeometry}
_JOBS: dict[str, type[Job]] = {"replace": Replace, "duplicate": Duplicate, "live": Live}


def subdivide_objects(
    objects: Sequence[Object], options: Options, output: str, whole_if_unselected: bool = False
) -> Report:
    """Refine what can be refined, or raise a ValueError and change nothing."""
    report = Report()
    with scene.object_mode(objects) as editing:
        edited = {obj.data for obj in editing.objects if editing.mode == "EDIT"}
        jobs = []
        for group in _groups(objects, output, report):
            with _naming(group[0]):
                _check_allowed(group, output)
                in_edit_mode = group[0].data in edited
                geometry = prepare(group[0], options, output, in_edit_mode, whole_if_unselected)
            if geometry.refined.any() or (geometry.size and not options.depth):
                jobs.append(_JOBS[output](group, geometry))
            else:
                report.notes += geometry.notes if geometry.size else {Note.EMPTY: len(group)}
        if not jobs:
            reasons = report.remarks() or ["Select two or more neighbouring points"]
            raise NothingToRefine(". ".join(["Nothing to refine", *reasons]))

        results = _carry_out(jobs, report)
        if output == "duplicate" or (output == "live" and not edited):
            _hand_over(results, editing)
    return report


def prepare(
    obj: Object, options: Options, output: str, in_edit_mode: bool, whole_if_unselected: bool
) -> Geometry:
    """Read the object's data and plan its result."""
    data: Any = obj.data
    geometry: Geometry
    if obj.type == "CURVES":
        geometry = HairGeometry(data)
    else:
        # Shape keys lag behind the points while those are being edited.
        geometry = CurveGeometry(data, with_shapes=output != "live" and not data.is_editmode)
    selection_only = in_edit_mode and output != "live"
    if selection_only and (geometry.selected.any() or not whole_if_unselected):
        geometry.prepare(replace(options, ends="keep"), selection_only=True)
    else:
        geometry.prepare(options)
    return geometry


def _groups(objects: Sequence[Object], output: str, report: Report) -> list[list[Object]]:
    """The objects that can be refined, grouped by their data."""
    groups: dict[ID, list[Object]] = defaultdict(list)
    for obj in dict.fromkeys(objects):
        if obj.type not in GEOMETRIES:
            report.notes[Note.NOT_A_CURVE] += 1
        elif obj.type == "CURVES" and output == "live":
            report.notes[Note.LIVE_HAIR] += 1
        else:
            groups[obj.data].append(obj)
    return list(groups.values())


def _check_allowed(group: list[Object], output: str) -> None:
    data = group[0].data
    if getattr(data, "is_editmode", False):
        raise ValueError("it is in Edit Mode in another scene or view layer")
    if output == "replace" and not all(map(scene.can_replace, group)):
        raise ValueError("linked or overridden data cannot be replaced. Set Output to Duplicate")
    if output != "duplicate" and link_of(data):
        raise ValueError("it is a live curve. Change its settings, or Apply it first")


def _carry_out(jobs: list[Job], report: Report) -> dict[Object, Object]:
    """Return the object that holds each object's result."""
    size = sum(job.geometry.size for job in jobs)
    check_size(size)
    results: dict[Object, Object] = {}
    with Progress(2 * size) as progress:
        users = _users(jobs)
        for job in jobs:
            with _naming(job.objects[0]):
                job.geometry.compute(progress.advance)
                job.check(users)
        with all_or_nothing() as changes:
            for job in jobs:
                with _naming(job.objects[0]):
                    results.update(zip(job.objects, job.write(changes), strict=True))
                progress.advance(job.geometry.size)

    report.results = list(results.values())
    report.points_after = size
    for job in jobs:
        report.splines += int(job.geometry.refined.sum())
        report.points_before += len(job.geometry.selected)
        report.notes += job.geometry.notes
    return results


def _users(jobs: list[Job]) -> Users:
    """What refers to the jobs' data and to its objects, in two passes over the file in all."""
    users = bpy.data.user_map(
        subset=[p for job in jobs for p in animation.animated_parts(job.data)]
    )
    owners = [owner for job in jobs for owner in scene.owners(job.data, users)]
    return users | bpy.data.user_map(subset=owners)


def _hand_over(results: dict[Object, Object], editing: scene.Editing) -> None:
    """Make the new objects the active selection, and the edited objects if there are any."""
    active = bpy.context.view_layer.objects.active
    if active and active.mode != "OBJECT":
        return  # The user is editing something else.
    if editing.objects and not set(results) & set(editing.objects):
        return
    editing.objects = [results[obj] for obj in editing.objects if obj in results]
    scene.select_only(results.values(), results.get(active, next(iter(results.values()))))


@contextmanager
def _naming(obj: Object) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"Cannot refine '{obj.name}': {error}") from None
