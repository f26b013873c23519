"""Whatever a user does, in whatever order, every live curve matches its source."""

import random

import bpy
import numpy as np
import pytest

from scripts.blender import add_curve, lines_of, select, update
from tests.addon.outputs.live import rigs
from tests.addon.scenes import LINE, LOOP, assert_refined, reopen, run


def live_curves():
    return [obj for obj in bpy.context.scene.objects if obj.name.split(".")[0].endswith("Smooth")]


def sources():
    return [
        obj for obj in bpy.context.scene.objects if obj.name.split(".")[0] in ("Plain", "Rigged")
    ]


def check(problem):
    """Returns how many curves were checked. What is expected owes nothing to the add-on."""
    update()
    checked = 0
    for live in live_curves():
        link = live.data.supple_live
        assert link.version
        if link.source is None or not any(obj.data == link.source.data for obj in sources()):
            assert problem(live) == "Paused: the source was deleted"
            continue
        (line,) = lines_of(link.source)
        if link.source.modifiers:
            line = line + np.outer(np.arange(10) == 4, (0, bpy.context.scene.frame_current - 1, 0))
        assert problem(live) == ""
        assert_refined(live, line, depth=link.depth)
        checked += 1
    return checked


class User:
    """Each action pushes its undo step before the handlers run, as Blender's own do."""

    def __init__(self, seed, folder):
        self.random, self.folder = random.Random(seed), folder

    def edit(self):
        for obj in self._some(sources()):
            obj.data.splines[0].points[self.random.randrange(10)].co.z += self.random.random()
            bpy.ops.ed.undo_push(message="Edit")

    def edit_in_edit_mode(self):
        for obj in self._some(sources()):
            select(obj)
            bpy.ops.ed.undo_push(message="Select")
            bpy.ops.object.editmode_toggle("EXEC_DEFAULT", True)
            obj.data.splines[0].points[self.random.randrange(10)].co.z -= 0.5
            bpy.ops.ed.undo_push(message="Move")
            bpy.ops.object.editmode_toggle("EXEC_DEFAULT", True)

    def set_depth(self):
        for obj in self._some(live_curves()):
            obj.data.supple_live.depth = self.random.randint(1, 3)
            bpy.ops.ed.undo_push(message="Depth")

    def delete(self):
        for obj in self._some(sources() + live_curves()):
            select(obj)
            bpy.ops.object.delete("EXEC_DEFAULT", True)

    def duplicate(self):
        for obj in self._some(live_curves()):
            source = obj.data.supple_live.source
            select(
                obj, *[each for each in sources() if each == source and self.random.random() < 0.7]
            )
            bpy.ops.object.duplicate("EXEC_DEFAULT", True, linked=self.random.random() < 0.4)

    def change_frame(self):
        bpy.context.scene.frame_set(self.random.randint(1, 11))

    def undo(self):
        self._travel(bpy.ops.ed.undo)

    def redo(self):
        self._travel(bpy.ops.ed.redo)

    def save_and_reopen(self):
        reopen(self.folder)
        bpy.ops.ed.undo_push(message="Open")

    def _travel(self, operator):
        if operator.poll():
            operator()
        while bpy.context.mode != "OBJECT" and operator.poll():
            operator()

    def _some(self, objects):
        return self.random.sample(sorted(objects, key=lambda obj: obj.name), min(len(objects), 1))


ACTIONS = {
    **{"edit": 3, "edit_in_edit_mode": 1, "set_depth": 1, "delete": 1, "duplicate": 2},
    **{"change_frame": 2, "undo": 4, "redo": 2, "save_and_reopen": 1},
}


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.filterwarnings("ignore:Live curve.*the source was deleted")
def test_session(seed, tmp_path, problem):
    plain, rigged = add_curve(LOOP, name="Plain"), add_curve(LINE, name="Rigged")
    rigs.hook(rigged)
    run(plain, rigged, output="LIVE", depth=2)
    bpy.ops.ed.undo_push(message="Start")
    user, checked = User(seed, tmp_path), 0
    for action in user.random.choices(list(ACTIONS), list(ACTIONS.values()), k=50):
        print(action)
        getattr(user, action)()
        checked += check(problem)
    assert checked > 10
