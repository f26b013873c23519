"""The output Live: each object gets a copy that follows it."""

from collections.abc import Container, Sequence

from bpy.types import ID, Object

from ...blend import scene
from ...blend.dependents import Users
from ...blend.rollback import Changes
from ...options import ObjectOptions
from ...report import Note
from ..parts import Parts
from ..planning import plan_sources
from ..point_output import PointOutput
from . import cautions, look, pair

_NOT_LIVE = {"CURVES": Note.LIVE_HAIR, "MESH": Note.LIVE_MESH, "GREASEPENCIL": Note.LIVE_STROKES}


class Live(PointOutput):
    name = "live"
    help = "Make a copy that follows the original as you edit it"
    follows_source = True
    has_own_panel = True

    @classmethod
    def reason_to_leave(cls, obj: Object) -> Note | None:
        return _NOT_LIVE.get(obj.type)

    @classmethod
    def read(
        cls, objects: Sequence[Object], options: ObjectOptions, edited: Container[ID]
    ) -> Parts:
        return plan_sources(objects, options)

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
