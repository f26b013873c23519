"""Camera moves that do no harm, and that can be rendered as they come."""

from pathlib import Path

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from core.base.vectors import angles_between
from scripts.blender import add_box, add_curve, add_hanging_cable, select
from scripts.measuring.cameras import WALK, pan_changes, roll
from scripts.showcase.examples import press
from tests.addon.camera.test_camera_path import PATHS, click, keyed_camera, matrices
from tests.addon.scenes import drawn_line, fcurves, reopen, snapshot, without_the_extension

#: Version 1.3 wrote it in Blender 4.2: a keyed camera that was sent along a curve. Keep it as is.
RIG_OF_1_3 = str(Path(__file__).parents[1] / "files" / "camera-1.blend")
DIPPING = [(0, 0, 0.3), (10, 0, 0.3), (12, 0, 4), (12, 5, 6)]


def progress(camera):
    return next(each for each in fcurves(camera) if "offset_factor" in each.data_path)


@pytest.mark.parametrize(
    "points", [DIPPING, WALK, [(0, 0, 0), (4, 0, 0), (4, 0, 3), (8, 0, 3)], PATHS[3]]
)
@pytest.mark.parametrize("made_by", ["keys", "curve", "preset"])
def test_a_height_stays_between_those_of_its_two_points(points, made_by):
    if made_by == "preset":
        path = press(add_curve(points), "Camera Path")
    else:
        click(obj := keyed_camera(points) if made_by == "keys" else add_curve(points))
        path = obj.constraints["Supple Path"].target if made_by == "keys" else obj
    heights, given = drawn_line(path)[:-1, 2].reshape(-1, 64), np.array(points)[:, 2]
    assert (heights.min(axis=1) >= np.minimum(given[:-1], given[1:]) - 1e-5).all()
    assert (heights.max(axis=1) <= np.maximum(given[:-1], given[1:]) + 1e-5).all()


def test_a_second_click_keeps_the_users_timing_and_framing():
    camera = click(path := add_curve(PATHS[0]), frame_start=10, frame_end=90)
    progress(camera).keyframe_points.insert(30, 0.7)
    (target := bpy.data.objects["Camera Target"]).location.z = 2
    click(path, level=True)
    assert (len(bpy.data.objects), target.location.z) == (3, 2)
    click(path, look_at=add_box("Box", (0, 0, 0), 1).name)
    assert [key.co.x for key in progress(camera).keyframe_points] == [10, 30, 90]
    click(path, frame_end=50)
    assert [key.co.x for key in progress(camera).keyframe_points] == [10, 50]


def test_moving_the_target_shifts_the_framing(printed):
    camera = click(add_curve([(0, 0, 0), (10, 0, 0), (20, 0, 0)]), look_ahead=0.1)
    assert "move 'Camera Target'" in printed()
    bpy.data.objects["Camera Target"].location.z = 2
    views = -matrices(camera, [1, 125, 250])[:, :3, 2]
    assert_allclose(views, [(0.5**0.5, 0, 0.5**0.5)] * 3, atol=1e-3)


def test_appending_the_camera_brings_nothing_far_away(tmp_path):
    expected = matrices(click(add_curve(PATHS[0]), look_ahead=0.1), [99])
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "shot.blend"))
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.wm.append(directory=str(tmp_path / "shot.blend" / "Object"), filename="Camera")
    assert_allclose(matrices(bpy.data.objects["Camera"], [99]), expected, atol=1e-5)
    assert max(obj.matrix_world.translation.length for obj in bpy.data.objects) < 30


def test_a_rig_of_version_1_3_still_moves_and_can_go_back_to_its_keys():
    bpy.ops.wm.open_mainfile(filepath=RIG_OF_1_3)
    camera = bpy.data.objects["Camera"]
    stored = [
        (-1, -0.0014, -0.0081, -8.3422),
        (-0.0082, 0.1707, 0.9853, 4.8904),
        (0, 0.9853, -0.1707, -0.6352),
    ]
    assert_allclose(matrices(camera, [20])[0, :3], stored, atol=1e-3)
    before = matrices(camera, range(1, 51))
    click(camera, bpy.data.objects["Curve"])
    assert_allclose(matrices(camera, range(1, 51)), before, atol=5e-3)
    bpy.ops.wm.open_mainfile(filepath=RIG_OF_1_3)
    click(camera := bpy.data.objects["Camera"])
    assert not any(each.mute for each in fcurves(camera) if each.data_path == "rotation_euler")


def test_back_from_a_curve_to_the_keys():
    camera = keyed_camera(PATHS[1])
    before = matrices(camera, [1, 25, 49])
    click(camera, add_curve(PATHS[0]))
    click(camera)
    assert_allclose(matrices(camera, [1, 25, 49]), before, atol=0.02)
    assert "Camera Target" not in bpy.data.objects


@pytest.mark.parametrize("clicks", [1, 2])
def test_a_channel_that_the_user_muted_is_not_used(clicks):
    camera = keyed_camera(DIPPING)
    fcurves(camera).find("location", index=2).mute = True
    camera.location.z = 1.5
    for _ in range(clicks):
        click(camera)
    assert_allclose(matrices(camera, range(1, 80, 7))[:, 2, 3], 1.5, atol=1e-5)


def _with_a_solo_track():
    camera = keyed_camera(PATHS[1])
    camera.animation_data.nla_tracks.new().is_solo = True
    return camera, add_curve(PATHS[0])


def _a_hanging_cable():
    return [add_hanging_cable(add_box("A", (0, 0, 0), 1), add_box("B", (5, 0, 0), 1))]


@pytest.mark.parametrize(
    ("set_up", "options", "words"),
    [
        (_with_a_solo_track, {}, "plays solo"),
        (_a_hanging_cable, {}, "hanging cable"),
        (lambda: [add_curve(PATHS[0])], {"loop": True}, "needs a closed path"),
    ],
)
def test_refusals(set_up, options, words):
    select(*(objects := set_up()))
    before = snapshot()
    with pytest.raises(RuntimeError, match=words):
        click(*objects, **options)
    assert snapshot() == before


@pytest.mark.parametrize("kind", ["bezier", "nurbs"])
@pytest.mark.parametrize("look_at", ["", "Product"])
def test_a_loop_has_an_even_speed_and_no_doubled_frame(kind, look_at):
    add_box("Product", (0, 0, 0), 1)
    getattr(bpy.ops.curve, f"primitive_{kind}_circle_add")(radius=5)
    camera = click(bpy.context.object, loop=True, look_at=look_at, look_ahead=0.1, frame_end=60)
    ridden = matrices(camera, range(1, 70))
    steps = np.linalg.norm(np.diff(ridden[:, :3, 3], axis=0), axis=1)
    assert_allclose(steps, steps.mean(), rtol=0.01)
    assert_allclose(angles_between(ridden[:-1, :3, 2], ridden[1:, :3, 2]), np.pi / 30, rtol=0.05)
    assert_allclose(ridden[60], ridden[0], atol=1e-4)


@pytest.mark.parametrize("level", [False, True])
def test_a_walk_pans_calmly_also_without_the_extension(level, tmp_path):
    camera = click(add_curve(WALK), look_ahead=0.1, level=level)
    ridden = matrices(camera, range(1, 253))
    assert pan_changes(ridden).max() <= 0.6
    assert abs(roll(ridden)).max() < 0.01
    assert (abs(ridden[:, 2, 2]).max() < 1e-5) == level
    steps = np.linalg.norm(np.diff(ridden[40:210, :3, 3], axis=0), axis=1)
    assert_allclose(steps, steps.mean(), rtol=0.01)
    with without_the_extension():
        reopen(tmp_path)
        assert_allclose(matrices(bpy.data.objects["Camera"], range(1, 253)), ridden, atol=1e-5)
