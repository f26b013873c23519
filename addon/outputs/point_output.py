"""What the outputs share whose points the core computes: all but the modifier."""

from collections import defaultdict
from collections.abc import Container
from functools import cache, partial

import numpy as np
from bpy.types import ID, Object

from ...core.internal import Refusal
from ..blend import animation, modifiers, transforms
from ..blend.dependents import Users, users_of
from ..blend.progress import Progress
from ..blend.rollback import Changes
from ..geometry.base import Geometry, NewGeometry
from ..geometry.new_curve import NewCurve
from ..geometry.requests import would_differ
from ..geometry.strokes import NewStrokes
from ..options import ObjectOptions
from ..report import Note, Report, naming
from ..wording import worded
from .live.storage import link_of
from .output import Output
from .parts import Part

_NOTHING = {"MESH": Note.NO_EDGES, "GREASEPENCIL": Note.NO_STROKES}


class PointOutput(Output):
    """An instance writes the new geometry of the chosen objects that share one data-block."""

    def __init__(
        self,
        objects: list[Object],
        old: Geometry,
        new: NewGeometry,
        options: ObjectOptions,
        users: Users,
    ) -> None:
        super().__init__(objects, options)
        self.data = objects[0].data
        self.old = old
        self.new = new
        # An animated point must survive as it is. A driver that only reads it can use its match.
        self._move_animated = cache(partial(new.move_path, exact=True))
        self._move_read = cache(partial(new.move_path, exact=False))
        self._prepare(users)

    @classmethod
    def prepare(
        cls, objects: list[Object], options: ObjectOptions, edited: Container[ID], report: Report
    ) -> list[Output]:
        groups = _by_data(objects)
        for group in groups:
            with naming(group[0]):
                cls._check_group(group)
        if options.junctions or options.apart or options.world:
            transforms.evaluate(each for group in groups for each in _placed_by(group))
        found = cls.read([group[0] for group in groups], options, edited)
        work = [(group, _with_work(group, found[group[0]], options, report)) for group in groups]
        return cls._compute([(group, parts) for group, parts in work if parts], options, report)

    @classmethod
    def check_not_live(cls, obj: Object) -> None:
        if link_of(obj.data):
            raise Refusal("it is a live curve. Change its settings, or Apply it first")

    @classmethod
    def for_meshes(cls) -> type["PointOutput"]:
        """The class that writes in its place for a mesh, which never gets new points itself."""
        return cls

    @classmethod
    def for_parts(
        cls,
        group: list[Object],
        parts: list[Part],
        new: NewGeometry,
        options: ObjectOptions,
        users: Users,
    ) -> Output:
        kind = cls.for_meshes() if group[0].type == "MESH" else cls
        return kind(group, parts[0].geometry, new, options, users)

    @classmethod
    def _check_group(cls, group: list[Object]) -> None:
        obj = group[0]
        if getattr(obj.data, "is_editmode", False):
            raise Refusal("it is in Edit Mode in another scene or view layer")
        if not all(map(cls.can_write_to, group)):
            raise Refusal(
                worded("linked or overridden data cannot be replaced. {Output:duplicate}")
            )
        cls.check_not_live(obj)
        if obj.type == "GREASEPENCIL" and obj.vertex_groups:
            raise Refusal(
                f"the weights of vertex group '{obj.vertex_groups[0].name}' would be lost, as "
                + worded("Blender does not let us read them. {Output:modifier}")
            )

    @classmethod
    def _compute(
        cls, work: list[tuple[list[Object], list[Part]]], options: ObjectOptions, report: Report
    ) -> list[Output]:
        sizes = [sum(part.size for part in parts) for _, parts in work]
        # Each live curve holds its own copy of the result.
        copies = [len(group) if cls.follows_source else 1 for group, _ in work]
        options.check_size(sum(size * each for size, each in zip(sizes, copies, strict=True)))
        users = users_of([group[0].data for group, _ in work])
        outputs = []
        with Progress(sum(sizes)) as progress:
            for group, parts in work:
                with naming(group[0]):
                    news = [part.compute(progress.advance, report) for part in parts]
                    new = NewStrokes(news) if group[0].type == "GREASEPENCIL" else news[0]
                    outputs.append(cls.for_parts(group, parts, new, options, users))
                report.splines += sum(int(part.changed.sum()) for part in parts)
                report.points_before += sum(len(part.geometry.batch.points) for part in parts)
                report.points_after += new.size
        options.check_size(report.points_after)
        return outputs

    def _prepare(self, users: Users) -> None:
        """Find what the writing needs and what the user should know, or refuse."""
        self._note_scales_of(self.objects)

    def _note_scales_of(self, owners: list[Object]) -> None:
        """`owners` will all show the result, though it was made for the first of `objects`."""
        if self.options.world and len(owners) > 1:
            transforms.evaluate(owners)
            first, *others = (self.old.matrix(obj) for obj in (self.objects[0], *owners))
            self.notes[Note.SHARED] = sum(
                would_differ(first, other, self.options, self.old.is_2d) for other in others
            )

    def _note_modifiers_of(self, owners: list[Object]) -> None:
        if self.new.size != len(self.old.batch.points):
            self.notes[Note.MODIFIERS] = sum(len(modifiers.per_point(obj)) for obj in owners)

    def _lost_paths(self) -> list[str]:
        paths = animation.animated_paths(self.data)
        return sorted(path for path in paths if self._move_animated(path) is None)

    def _move_hooks(self, obj: Object, changes: Changes) -> None:
        if isinstance(self.new, NewCurve):
            for hook in modifiers.of_type(obj, "HOOK"):
                old = list(hook.vertex_indices)
                new = self.new.move_hook(np.array(old, dtype=np.int64))
                changes.on_failure(hook.vertex_indices_set, old)
                hook.vertex_indices_set(new.tolist())


def _by_data(objects: list[Object]) -> list[list[Object]]:
    groups: dict[ID, list[Object]] = defaultdict(list)
    for obj in objects:
        groups[obj.data].append(obj)
    return list(groups.values())


def _placed_by(group: list[Object]) -> list[Object]:
    """The objects whose transforms decide the result of a group."""
    layers = getattr(group[0].data, "layers", ())
    return [*group, *(layer.parent for layer in layers if layer.parent)]


def _with_work(
    group: list[Object], parts: list[Part], options: ObjectOptions, report: Report
) -> list[Part]:
    """Those of a group's parts that are to be written. The report gets why others are not."""
    parts = [part for part in parts if part.size]
    if not parts:
        report.notes[_NOTHING.get(group[0].type, Note.EMPTY)] += len(group)
    for part in parts:
        report.notes += part.notes(options)
    return [part for part in parts if part.changed.any() or not options.changes_points]
