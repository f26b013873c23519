"""The output Replace: the curve itself gets the new points."""

import numpy as np
from bpy.types import Object

from ...core.internal import Refusal
from ..blend import animation, modifiers, scene
from ..blend.dependents import Users, dependents_of
from ..blend.rollback import Changes
from ..wording import worded
from .from_mesh import FromMesh
from .handles import storage
from .point_output import PointOutput


class Replace(PointOutput):
    name = "replace"
    help = "Refine the curve itself"

    @classmethod
    def can_write_to(cls, obj: Object) -> bool:
        return obj.type == "MESH" or scene.can_replace(obj)

    @classmethod
    def for_meshes(cls) -> type[PointOutput]:
        return FromMesh

    def _prepare(self, users: Users) -> None:
        self._owners, self._children, self._targets = dependents_of(self.data, users)
        self._note_scales_of(self._owners)
        self._note_modifiers_of(self._owners)
        self._shared_actions = animation.shared_actions(self.data)

        for owner in self._owners:
            if bound := modifiers.bound(owner):
                raise Refusal(
                    f"the modifier '{bound[0].name}' is bound to the present points. "
                    + worded("Unbind it, or {output:live}")
                )
        unreadable = [t.data_path for t in self._targets if self._move_read(t.data_path) is None]
        if lost := self._lost_paths() + unreadable:
            raise Refusal(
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
