"""A curve that takes over another object's motion moves exactly as that does."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from scripts.blender import add_curve, add_mesh, select
from tests.addon.outputs.live.rigs import key
from tests.addon.scenes import LINE, fcurves, reopen, run, snapshot


def push_down(obj, start=3):
    animation = obj.animation_data
    strip = animation.nla_tracks.new().strips.new("Strip", start, animation.action)
    animation.action = None
    return strip


def strip_under_keys(obj):
    push_down(obj).scale = 1.5
    key(obj, "location", 0)
    obj.animation_data.action_blend_type = "ADD"


def samples(obj):
    fcurves(obj)[0].convert_to_samples(1, 12)


def envelope(obj):
    modifier = fcurves(obj)[0].modifiers.new("ENVELOPE")
    for frame in (1, 11):
        modifier.control_points.add(frame)
    modifier.control_points.foreach_set("min", [-1, -11])
    modifier.control_points.foreach_set("max", [3, 33])


def muted_group(obj):
    obj.keyframe_insert("scale", group="Size", frame=1)
    obj.scale.x = 3
    obj.keyframe_insert("scale", group="Size", frame=9)
    fcurves(obj).find("scale").group.mute = True
    obj.scale.x = 1


def rotation_mode(obj):
    obj.rotation_euler = 1, 2, 3
    for frame, mode in ((1, "XYZ"), (6, "ZYX")):
        obj.rotation_mode = mode
        obj.keyframe_insert("rotation_mode", frame=frame)


def odd_strip(obj):
    push_down(obj).action = None
    key(obj, "location", 0)


WAYS = [push_down, strip_under_keys, samples, envelope, muted_group, rotation_mode, odd_strip]


def motion(obj):
    found = []
    for frame in (1, 4, 8, 11, 20):
        bpy.context.scene.frame_set(frame)
        found.append(np.array(obj.matrix_world))
    return np.array(found)


@pytest.mark.parametrize("animate", WAYS)
@pytest.mark.parametrize("made_by", ["apply", "mesh"])
def test_it_moves_alike(animate, made_by, tmp_path, printed):
    source = add_mesh(LINE) if made_by == "mesh" else add_curve(LINE)
    result = run(source, output="LIVE") if made_by == "apply" else None
    key(source, "location", 0)
    animate(source)
    expected = motion(source)
    if result:
        bpy.ops.curve.supple_apply()
    name = (result or run(source)).name
    assert_allclose(motion(source), expected, atol=1e-5)
    if animate is odd_strip:
        assert "cannot be copied" in printed()
    else:
        bpy.data.objects.remove(source)
    reopen(tmp_path)
    assert_allclose(motion(bpy.data.objects[name]), expected, atol=1e-5)


@pytest.mark.parametrize("animate", [samples, envelope, push_down])
def test_its_own_keys_stay_and_its_old_motion_goes(animate):
    key(source := add_curve(LINE), "location", 1)
    push_down(source)
    live = run(source, output="LIVE")
    source.animation_data_clear()
    source.location.y = 0
    key(source, "location", 0)
    key(live, "empty_display_size", start=1)
    animate(live)
    bpy.context.scene.frame_set(7)
    size = live.empty_display_size
    select(live)
    bpy.ops.curve.supple_apply()
    assert_allclose(motion(live), motion(source), atol=1e-5)
    bpy.context.scene.frame_set(7)
    assert live.empty_display_size == pytest.approx(size)


def test_an_apply_that_fails_changes_nothing(module, monkeypatch, capfd, tracebacks):
    live = run(source := add_curve(LINE), output="LIVE")
    key(source, "location", 0)
    strip_under_keys(source)
    source.constraints.new("LIMIT_SCALE")
    key(live, "location", 1)
    before = snapshot()
    monkeypatch.setattr(module("blend.animation_copy"), "drivers_of", None)
    with pytest.raises(RuntimeError):
        bpy.ops.curve.supple_apply()
    capfd.readouterr()
    tracebacks.clear()
    assert snapshot() == before
