"""The ways a result reaches the scene: in place, as a duplicate, live, or with handles."""

from abc import ABC, abstractmethod
from collections import Counter
from functools import cache, partial
from typing import cast

import bpy
import numpy as np
from bpy.types import Object

from ...core.internal import BezierConversion
from ..blend import animation, modifiers, scene, transforms
from ..blend.dependents import Users, dependents_of
from ..blend.rollback import Changes
from ..geometry.base import Geometry, NewGeometry
from ..geometry.new_curve import NewCurve
from ..geometry.requests import would_differ
from ..handles import follow, storage
from ..live import cautions, look, pair
from ..options import ObjectOptions
from ..report import Note
from ..wording import worded


class Job(ABC):
    """Writes the new geometry of the chosen objects that share one data-block.

    All jobs are made before any writes, and one that cannot be done raises a ValueError then.
    """

    def __init__(
        self,
        objects: list[Object],
        old: Geometry,
        new: NewGeometry,
        options: ObjectOptions,
        users: Users,
    ) -> None:
        self.objects, self.data, self.options = objects, objects[0].data, options
        self.old, self.new = old, new
        self.notes: Counter[Note] = Counter()
        # An animated point must survive as it is. A driver that only reads it can use its match.
        self._move_animated = cache(partial(new.move_path, exact=True))
        self._move_read = cache(partial(new.move_path, exact=False))
        self._prepare(users)

    def _prepare(self, users: Users) -> None:
        """Find what the writing needs and what the user should know, or refuse."""
        self._note_scales_of(self.objects)

    @abstractmethod
    def write(self, changes: Changes) -> list[Object]:
        """Return the object that holds the result for each of `objects`."""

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


class Replace(Job):
    def _prepare(self, users: Users) -> None:
        self._owners, self._children, self._targets = dependents_of(self.data, users)
        self._note_scales_of(self._owners)
        self._note_modifiers_of(self._owners)
        self._shared_actions = animation.shared_actions(self.data)

        for owner in self._owners:
            if bound := modifiers.bound(owner):
                raise ValueError(
                    f"the modifier '{bound[0].name}' is bound to the present points. "
                    + worded("Unbind it, or {output:live}")
                )
        unreadable = [t.data_path for t in self._targets if self._move_read(t.data_path) is None]
        if lost := self._lost_paths() + unreadable:
            raise ValueError(
                f"{lost[0]} is used in an animation or driver, and would not survive. "
                + worded("{Output:duplicate}")
            )

    def write(self, changes: Changes) -> list[Object]:
        if self.new.refined.any():
            self._back_up(changes)
            storage.turn_off(self.data, changes)
            self._write_points(changes)
        return self.objects

    def _back_up(self, changes: Changes) -> None:
        # The copy also makes Blender store the whole file for undo. Edit Mode's own undo would
        # bring back the points without their shape keys, hooks and animation.
        backup = changes.scratch(self.data.copy())
        changes.on_failure(self.new.restore, self.objects[0], backup)

    def _write_points(self, changes: Changes) -> None:
        for target in self._targets:
            changes.assign(target, "data_path", self._move_read(target.data_path))
        animation.move_animation(self.data, self._move_animated, self._shared_actions, changes)
        self.new.write(self.objects[0], changes)

        for owner in self._owners:
            self._move_hooks(owner, changes)
        for child in self._children:
            new = self.new.matches(np.array(child.parent_vertices))[0]
            changes.assign(child, "parent_vertices", new.tolist())


class Handles(Replace):
    def _prepare(self, users: Users) -> None:
        follow.check_can_take(self.data)
        super()._prepare(users)
        batch, converted = self.old.batch, self.new.refined
        self._conversion = cast(BezierConversion, self.new.plan)
        self._by_points = converted & ~self._conversion.shaped
        self.notes[Note.PARTLY_STRAIGHT] = int(
            (self._by_points & self.old.is_nurbs & batch.any(~self.old.chosen)).sum()
        )
        self.notes[Note.MOVED_FAR] = int(self.old.losing_their_shape(self.options).sum())

    def write(self, changes: Changes) -> list[Object]:
        self._back_up(changes)
        converted, sizes = self.new.refined, np.diff(self.new.offsets)
        if converted.any():
            self._write_points(changes)
        chosen = self._conversion.ruled_in(self.new.result, self.old.chosen)
        straight = np.repeat(self._by_points, sizes) & ~chosen
        knots = np.repeat(converted | self.old.is_bezier, sizes)
        follow.take_over(self.data, chosen[knots], self.options, changes, straight[knots])
        return self.objects


class Duplicate(Job):
    def _prepare(self, users: Users) -> None:
        super()._prepare(users)
        self._note_modifiers_of(self.objects)

    def write(self, changes: Changes) -> list[Object]:
        self.notes[Note.ANIMATION] = len(self._lost_paths())
        # As with Blender's own Duplicate, objects that shared their data go on sharing the copy.
        data = scene.copy_data(self.data, changes)
        copies = [scene.duplicate(obj, data, changes) for obj in self.objects]
        animation.copy_actions([*copies, *animation.animated_parts(data)], changes)
        self.notes[Note.FOLLOWS] = pair.cut(data, copies, changes)
        storage.turn_off(data, changes)
        for each in (*copies, data):
            look.restore(each)
        animation.move_animation(data, self._move_animated, animation.shared_actions(data), changes)
        for target in animation.driver_targets([*copies, *animation.animated_parts(data)], data):
            target.data_path = self._move_read(target.data_path) or target.data_path
        self.new.write(copies[0], changes)
        for copy in copies:
            self._move_hooks(copy, changes)
            for modifier in modifiers.bound(copy):
                modifiers.unbind(copy, modifier)
                self.notes[Note.UNBOUND] += 1
        return copies


class Live(Job):
    def _prepare(self, users: Users) -> None:
        """Each object gets a curve of its own, which suits its scale."""
        self._note_modifiers_of(self.objects)

    def write(self, changes: Changes) -> list[Object]:
        notes = self.notes
        for obj in self.objects:
            notes[Note.ARMATURE] += len(cautions.idle_armatures(obj))
            if obj.library:
                notes[Note.SOURCE_RENDERS] += 1
            elif not scene.can_replace(obj) and look.has_surface(self.data):
                notes[Note.SOURCE_SURFACE] += 1
        results = [
            pair.create(obj, self.new, self.objects[0], self.options, changes)
            for obj in self.objects
        ]
        look.make_guides(self.objects, changes)
        notes[Note.SOURCE_COPIED] = sum(o.data != self.data for o in self.objects)
        return results


class FromMesh(Job):
    """A new curve object beside each mesh object, whichever the output."""

    def write(self, changes: Changes) -> list[Object]:
        curve = changes.created(bpy.data.curves.new(self.data.name, "CURVE"))
        curve.dimensions = "3D"
        for material in self.data.materials:
            curve.materials.append(material)
        results = []
        for obj in self.objects:
            results.append(changes.created(bpy.data.objects.new(f"{obj.name} Smooth", curve)))
            scene.link_beside(obj, results[-1])
            self.notes[Note.FOLLOWS] += not transforms.place_like(results[-1], obj, changes)
        self.new.write(results[0], changes)
        return results


class HandlesFromMesh(FromMesh):
    def write(self, changes: Changes) -> list[Object]:
        results = super().write(changes)
        follow.take_over(results[0].data, np.ones(self.new.size, dtype=bool), self.options, changes)
        return results
