"""What a pair hands on when it is applied or removed."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from scripts.blender import select, update
from tests.addon.outputs.live.rigs import key
from tests.addon.scenes import add_empty, fcurves


def flight(obj):
    matrices = []
    for frame in (1, 6, 11, 60):
        bpy.context.scene.frame_set(frame)
        matrices.append(np.array(obj.matrix_world))
    return np.array(matrices)


def test_apply_keeps_the_constraints_parent_and_keys_of_the_source(pair):
    source, live = pair
    source.parent = add_empty("Parent")
    key(source.parent, "location", 2)
    key(source, "location", 0)
    source.driver_add("scale", 1).driver.expression = "1 + frame / 10"
    track = source.constraints.new("DAMPED_TRACK")
    track.target = add_empty("Target")
    track.target.location = (3, 9, 4)
    key(track, "influence", rise=0.1)
    before = flight(live)
    select(live)
    bpy.ops.curve.supple_apply()
    bpy.data.objects.remove(source)
    assert [each.type for each in live.constraints] == ["DAMPED_TRACK"]
    assert_allclose(flight(live), before, atol=1e-5)


@pytest.mark.parametrize("timing", ["Animate Path", "keys"])
def test_remove_keeps_the_path_animation_and_the_children(pair, timing):
    source, live = pair
    camera, child = add_empty("Camera"), add_empty("Child")
    camera.constraints.new("FOLLOW_PATH").target = live
    live.data.use_path, live.data.path_duration = True, 50
    if timing == "keys":
        key(live.data, "eval_time", rise=3)
    else:
        with bpy.context.temp_override(object=camera):
            bpy.ops.constraint.followpath_path_animate(constraint="Follow Path", owner="OBJECT")
    child.parent = live
    expected = fcurves(live.data)[0].evaluate(7)
    select(live)
    bpy.ops.curve.supple_remove()
    bpy.context.scene.frame_set(7)
    assert (source.data.eval_time, source.data.path_duration) == (pytest.approx(expected), 50)
    assert np.ptp(flight(camera)[:, 0, 3]) > 1
    assert child.parent == source


def test_the_panel_says_why_its_own_location_does_nothing(pair, module):
    _, live = pair
    live.location.x = 5
    update()
    assert "Move 'Curve' instead" in " ".join(module("outputs.live.cautions").cautions(live))
