"""The one way from chosen objects to refined ones: choose, read, compute, check, and then write."""

from collections.abc import Collection, Sequence

from bpy.types import Object

from ..blend import scene
from ..blend.rollback import Changes, all_or_nothing
from ..geometry.reading import TYPES
from ..options import ObjectOptions
from ..outputs.output import Output
from ..report import Note, NothingToRefine, Report, naming
from ..wording import option_name


def subdivide_objects(
    objects: Sequence[Object],
    options: ObjectOptions,
    output: type[Output],
    types: Collection[str] = TYPES,
    outer: Changes | None = None,
) -> Report:
    """Refine what can be refined, or raise a Refusal and change nothing.

    With `outer`, the run is a part of that larger change.
    """
    output.check(options)
    lengths = (name for name in ("denoise", "tolerance", "spacing") if getattr(options, name))
    report = Report(headline=output.headline, lengths=" or ".join(map(option_name, lengths)))
    chosen = _choose(objects, output, types, report)
    with scene.object_mode(objects if output.needs_object_mode(options) else []) as editing:
        edited = {obj.data for obj in editing.objects if editing.mode == "EDIT"}
        prepared = output.prepare(chosen, options, edited, report)
        if not prepared:
            raise NothingToRefine(". ".join(["Nothing to refine", *report.remarks()]))
        results = _write(prepared, report, outer)

        # The user goes on editing a live curve's source, or a mesh.
        stays = output.follows_source or any(obj.type == "MESH" for obj in results)
        if any(old != new for old, new in results.items()) and not (stays and edited):
            scene.select_results(results, editing)
    return report


def _choose(
    objects: Sequence[Object], output: type[Output], types: Collection[str], report: Report
) -> list[Object]:
    """The objects that can have this output. The report gets why the others cannot."""
    chosen = []
    for obj in dict.fromkeys(objects):
        if obj.type not in output.types_among(types):
            report.notes[Note.TEXT if obj.type == "FONT" else Note.NOT_A_CURVE] += 1
        elif reason := output.reason_to_leave(obj):
            report.notes[reason] += 1
        else:
            chosen.append(obj)
    return chosen


def _write(prepared: list[Output], report: Report, outer: Changes | None) -> dict[Object, Object]:
    """Return the object that holds each object's result."""
    results: dict[Object, Object] = {}
    with all_or_nothing(outer) as changes:
        for each in prepared:
            with naming(each.objects[0]):
                results.update(zip(each.objects, each.write(changes), strict=True))
            report.notes += each.notes
    report.results = list(results.values())
    return results
