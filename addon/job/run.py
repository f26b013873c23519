"""The one way from chosen objects to refined ones: read, compute, check, and only then write."""

from collections import defaultdict
from collections.abc import Container, Sequence

import bpy
from bpy.types import ID, Object

from ...core.rule.plan import check_size
from ..blend import animation, scene
from ..blend.rollback import all_or_nothing
from ..live.storage import link_of
from ..nodes import modifier
from ..options import ObjectOptions
from ..report import Note, NothingToRefine, Report
from .outputs import Duplicate, FromMesh, Job, Live, Replace, Users
from .planning import naming, plan_objects
from .progress import Progress

CURVE_TYPES = {"CURVE", "CURVES"}
TYPES = {*CURVE_TYPES, "MESH"}
_JOBS: dict[str, type[Job]] = {"replace": Replace, "duplicate": Duplicate, "live": Live}


def subdivide_objects(
    objects: Sequence[Object],
    options: ObjectOptions,
    output: str,
    whole_if_unselected: bool = False,
    types: Container[str] = TYPES,
) -> Report:
    """Refine what can be refined, or raise a ValueError and change nothing."""
    if output == "modifier":
        return _add_modifiers(objects, options, types)
    report = Report()
    with scene.object_mode(objects) as editing:
        edited = {obj.data for obj in editing.objects if editing.mode == "EDIT"}
        groups = _groups(objects, output, types, report)
        for group in groups:
            with naming(group[0]):
                _check_allowed(group, output)
        if options.junctions:
            bpy.context.view_layer.update()
        leaders = [group[0] for group in groups]
        geometries = plan_objects(leaders, options, output, edited, whole_if_unselected)

        jobs = []
        for group, geometry in zip(groups, geometries, strict=True):
            is_mesh = group[0].type == "MESH"
            if geometry.refined.any() or (geometry.size and not options.acts):
                jobs.append((FromMesh if is_mesh else _JOBS[output])(group, geometry))
            elif geometry.size:
                report.notes += geometry.notes
            else:
                report.notes[Note.NO_EDGES if is_mesh else Note.EMPTY] += len(group)
        if not jobs:
            reasons = report.remarks() or ["Select two or more neighbouring points"]
            raise NothingToRefine(". ".join(["Nothing to refine", *reasons]))

        results = _carry_out(jobs, report)
        # The user goes on editing a live curve's source, or a mesh.
        stays = output == "live" or any(obj.type == "MESH" for obj in results)
        if any(old != new for old, new in results.items()) and not (stays and edited):
            _hand_over(results, editing)
    return report


def _add_modifiers(
    objects: Sequence[Object], options: ObjectOptions, types: Container[str]
) -> Report:
    modifier.check_options(options)
    report = Report(modifiers=True)
    for obj in dict.fromkeys(objects):
        if obj.type in types or obj.type == "GREASEPENCIL":
            with naming(obj):
                modifier.check_object(obj)
            report.results.append(obj)
            splines = getattr(obj.data, "splines", ())
            report.notes[Note.KNOTS] += sum(spline.type == "BEZIER" for spline in splines)
        else:
            report.notes[Note.NOT_A_CURVE] += 1
    if not report.results:
        raise NothingToRefine(". ".join(["Nothing to refine", *report.remarks()]))
    with all_or_nothing() as changes:
        for obj in report.results:
            modifier.add(obj, options, changes)
    return report


def _groups(
    objects: Sequence[Object], output: str, types: Container[str], report: Report
) -> list[list[Object]]:
    """The objects that can be refined, grouped by their data."""
    groups: dict[ID, list[Object]] = defaultdict(list)
    for obj in dict.fromkeys(objects):
        if obj.type not in types:
            report.notes[Note.STROKES if obj.type == "GREASEPENCIL" else Note.NOT_A_CURVE] += 1
        elif obj.type != "CURVE" and output == "live":
            report.notes[Note.LIVE_MESH if obj.type == "MESH" else Note.LIVE_HAIR] += 1
        else:
            groups[obj.data].append(obj)
    return list(groups.values())


def _check_allowed(group: list[Object], output: str) -> None:
    data = group[0].data
    if getattr(data, "is_editmode", False):
        raise ValueError("it is in Edit Mode in another scene or view layer")
    if output == "replace" and group[0].type != "MESH" and not all(map(scene.can_replace, group)):
        raise ValueError("linked or overridden data cannot be replaced. Set Output to Duplicate")
    if output != "duplicate" and link_of(data):
        raise ValueError("it is a live curve. Change its settings, or Apply it first")


def _carry_out(jobs: list[Job], report: Report) -> dict[Object, Object]:
    """Return the object that holds each object's result."""
    size = sum(job.geometry.size for job in jobs)
    options = jobs[0].geometry.plan.options
    check_size(size, options)
    results: dict[Object, Object] = {}
    with Progress(2 * size) as progress:
        users = _users(jobs)
        for job in jobs:
            with naming(job.objects[0]):
                job.geometry.compute(progress.advance)
                job.check(users)
        size = sum(job.geometry.size for job in jobs)
        check_size(size, options)
        with all_or_nothing() as changes:
            for job in jobs:
                with naming(job.objects[0]):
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
