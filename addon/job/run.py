"""The one way from chosen objects to refined ones: read, compute, check, and only then write."""

from collections import defaultdict
from collections.abc import Container, Sequence

import bpy
from bpy.types import ID, Object

from ...core.internal import KINDS, Plan, Result, measure_movement
from ..blend import scene, transforms
from ..blend.dependents import users_of
from ..blend.rollback import all_or_nothing
from ..geometry.base import NewGeometry
from ..geometry.reading import TYPES
from ..geometry.strokes import NewStrokes
from ..live.storage import link_of
from ..nodes import modifier
from ..nodes.bevel import has_keyed_thickness, take_bevels_off
from ..options import ObjectOptions
from ..outputs import DUPLICATE, HANDLES, LIVE, MODIFIER, REPLACE, Output
from ..report import Note, NothingToRefine, Report
from ..wording import option_name, worded
from .jobs import Duplicate, FromMesh, Handles, HandlesFromMesh, Job, Live, Replace
from .planning import Part, naming, plan_objects
from .progress import Progress

_NOTHING = {"MESH": Note.NO_EDGES, "GREASEPENCIL": Note.NO_STROKES}
_NOT_LIVE = {"CURVES": Note.LIVE_HAIR, "MESH": Note.LIVE_MESH, "GREASEPENCIL": Note.LIVE_STROKES}
_JOBS: dict[Output, type[Job]] = {
    REPLACE: Replace,
    DUPLICATE: Duplicate,
    LIVE: Live,
    HANDLES: Handles,
}
_MESH_JOBS: dict[Output, type[Job]] = {HANDLES: HandlesFromMesh}


def subdivide_objects(
    objects: Sequence[Object],
    options: ObjectOptions,
    output: Output,
    types: Container[str] = TYPES,
) -> Report:
    """Refine what can be refined, or raise a ValueError and change nothing."""
    output.check(options)
    if output.uses_nodes:
        return _add_modifiers(objects, options, types)
    lengths = (name for name in ("denoise", "tolerance", "spacing") if getattr(options, name))
    report = Report(output=output, lengths=" or ".join(map(option_name, lengths)))
    with scene.object_mode(objects) as editing:
        edited = {obj.data for obj in editing.objects if editing.mode == "EDIT"}
        groups = _groups(objects, output, types, report)
        for group in groups:
            with naming(group[0]):
                _check_allowed(group, output)
        if options.junctions or options.apart or options.world:
            transforms.evaluate(each for group in groups for each in _placed_by(group))
        planned = plan_objects([group[0] for group in groups], options, output, edited)

        work = []
        for group in groups:
            parts = [part for part in planned[group[0]] if part.plan.size]
            if not parts:
                report.notes[_NOTHING.get(group[0].type, Note.EMPTY)] += len(group)
            for geometry, plan, _ in parts if not output.keeps_points else ():
                report.notes += geometry.notes(options, plan)
            if parts := [
                part for part in parts if part.changed.any() or not options.changes_points
            ]:
                work.append((group, parts))
        if not work:
            raise NothingToRefine(". ".join(["Nothing to refine", *report.remarks()]))

        results = _carry_out(work, options, output, report)
        # The user goes on editing a live curve's source, or a mesh.
        stays = output.follows_source or any(obj.type == "MESH" for obj in results)
        if any(old != new for old, new in results.items()) and not (stays and edited):
            hand_over(results, editing)
    return report


def _add_modifiers(
    objects: Sequence[Object], options: ObjectOptions, types: Container[str]
) -> Report:
    report = Report(output=MODIFIER)
    for obj in dict.fromkeys(objects):
        if obj.type in types or obj.type == "GREASEPENCIL":
            with naming(obj):
                modifier.check_object(obj, options)
            report.results.append(obj)
            report.notes[Note.KEYED_RADIUS] += has_keyed_thickness(obj)
            if options.curved != "points":
                kinds = [spline.type for spline in getattr(obj.data, "splines", ())]
                report.notes[Note.KNOTS] += kinds.count("BEZIER")
                report.notes[Note.CONTROL_POINTS] += kinds.count("NURBS")
        else:
            report.notes[_other_type(obj)] += 1
    if not report.results:
        raise NothingToRefine(". ".join(["Nothing to refine", *report.remarks()]))
    # In Edit Mode, neither a curve's points nor its data can be relied on.
    with scene.object_mode(report.results if options.tube else []), all_or_nothing() as changes:
        for obj in report.results:
            modifier.add(obj, options, changes)
        report.notes[Note.BEVEL_TAKEN] = take_bevels_off(report.results, changes)
    return report


def _groups(
    objects: Sequence[Object], output: Output, types: Container[str], report: Report
) -> list[list[Object]]:
    """The objects that can be refined, grouped by their data."""
    groups: dict[ID, list[Object]] = defaultdict(list)
    for obj in dict.fromkeys(objects):
        if obj.type not in types:
            report.notes[_other_type(obj)] += 1
        elif output.only_types and obj.type not in output.only_types:
            report.notes[_NOT_LIVE[obj.type] if output.follows_source else Note.NO_HANDLES] += 1
        else:
            groups[obj.data].append(obj)
    return list(groups.values())


def _placed_by(group: list[Object]) -> list[Object]:
    """The objects whose transforms decide the result of a group."""
    layers = getattr(group[0].data, "layers", ())
    return [*group, *(layer.parent for layer in layers if layer.parent)]


def _other_type(obj: Object) -> Note:
    return Note.TEXT if obj.type == "FONT" else Note.NOT_A_CURVE


def _check_allowed(group: list[Object], output: Output) -> None:
    data = group[0].data
    if getattr(data, "is_editmode", False):
        raise ValueError("it is in Edit Mode in another scene or view layer")
    in_place = output.edits_data and group[0].type != "MESH"
    if in_place and not all(map(scene.can_replace, group)):
        raise ValueError(worded("linked or overridden data cannot be replaced. {Output:duplicate}"))
    if not output.takes_live_curves and link_of(data):
        raise ValueError("it is a live curve. Change its settings, or Apply it first")
    if group[0].type == "GREASEPENCIL" and group[0].vertex_groups:
        raise ValueError(
            f"the weights of vertex group '{group[0].vertex_groups[0].name}' would be lost, as "
            + worded("Blender does not let us read them. {Output:modifier}")
        )


def _carry_out(
    work: list[tuple[list[Object], list[Part]]],
    options: ObjectOptions,
    output: Output,
    report: Report,
) -> dict[Object, Object]:
    """Return the object that holds each object's result."""
    sizes = [sum(part.plan.size for part in parts) for _, parts in work]
    # Each live curve holds its own copy of the result.
    copies = [len(group) if output.follows_source else 1 for group, _ in work]
    options.check_size(sum(size * each for size, each in zip(sizes, copies, strict=True)))
    jobs, users = [], users_of([group[0].data for group, _ in work])
    results: dict[Object, Object] = {}
    with Progress(2 * sum(sizes)) as progress:
        for group, parts in work:
            kind = _MESH_JOBS.get(output, FromMesh) if group[0].type == "MESH" else _JOBS[output]
            with naming(group[0]):
                news = [_compute(part, progress, report) for part in parts]
                new = NewStrokes(news) if group[0].type == "GREASEPENCIL" else news[0]
                jobs.append(kind(group, parts[0].geometry, new, options, users))
        report.points_after = sum(job.new.size for job in jobs)
        options.check_size(report.points_after)

        with all_or_nothing() as changes:
            for job in jobs:
                with naming(job.objects[0]):
                    results.update(zip(job.objects, job.write(changes), strict=True))
                progress.advance(job.new.size)
                report.notes += job.notes
    report.results = list(results.values())
    return results


def _compute(part: Part, progress: Progress, report: Report) -> NewGeometry:
    new: NewGeometry = part.geometry.compute(part.plan, progress.advance)
    report.splines += int(part.changed.sum())
    report.points_before += len(part.geometry.batch.points)
    _report_cleaning(part.plan, new.result, report)
    if not report.output.keeps_points:
        report.notes += part.geometry.faults(part.plan, new.result)
    return new


def _report_cleaning(plan: Plan, result: Result, report: Report) -> None:
    if not plan.findings:
        return
    movement, options = measure_movement(plan, result), plan.options
    report.moved = max(report.moved or 0.0, float(movement.distance.max()))
    report.notes[Note.SPIKES] += plan.findings.spikes
    if movement.is_none.all():
        report.notes[Note.UNCHANGED] += int(plan.refined.sum())
    if options.noise == "detect":
        report.noise.update(KINDS[kind] for kind in plan.findings.noise.kind[plan.refined])
        # Whoever gives a length has asked for a move of that size.
        if not (options.denoise or options.tolerance or options.spacing or options.corner_radius):
            is_noisy = plan.findings.noise.height > 0
            report.notes[Note.FAR_AS_NOISE] += int((movement.is_far & is_noisy).sum())
            report.notes[Note.FAR_AS_BEND] += int((movement.is_far & ~is_noisy).sum())


def hand_over(results: dict[Object, Object], editing: scene.Editing) -> None:
    """Make the new objects the active selection, and the edited objects if there are any."""
    active = bpy.context.view_layer.objects.active
    if active and active.mode != "OBJECT":
        return  # The user is editing something else.
    if editing.objects and not set(results) & set(editing.objects):
        return
    editing.objects = [results[obj] for obj in editing.objects if obj in results]
    scene.select_only(results.values(), results.get(active, next(iter(results.values()))))
