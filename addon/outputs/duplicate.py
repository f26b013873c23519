"""The output Duplicate: a copy gets the new points."""

from bpy.types import Object

from ..blend import animation, modifiers, scene
from ..blend.dependents import Users
from ..blend.rollback import Changes
from ..report import Note
from .from_mesh import FromMesh
from .handles import storage
from .live import look, pair
from .point_output import PointOutput


class Duplicate(PointOutput):
    name = "duplicate"
    help = "Refine a copy, and leave the original as it is"

    @classmethod
    def check_not_live(cls, obj: Object) -> None:
        """The copy of a live curve is a plain one."""

    @classmethod
    def for_meshes(cls) -> type[PointOutput]:
        return FromMesh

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
            look.restore(each, changes)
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
