"""Keys of every size and number, keys that loop, and what a second click keeps."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from core.base.vectors import angles_between
from scripts.blender import add_curve, select
from tests.addon.camera.test_camera_path import PATHS, click, keyed_camera, matrices
from tests.addon.camera.test_camera_shots import progress
from tests.addon.scenes import fcurves, reopen

ROUND = [(6, 0, 2), (1, 5, 2), (-7, 1, 2), (-2, -5, 2), (6, 0, 2)]
ROUND_FRAMES = [1, 25, 60, 80, 121]


def places(obj, frames):
    found = []
    for frame in frames:
        bpy.context.scene.frame_set(int(frame), subframe=frame % 1)
        found.append(obj.matrix_world.translation[:])
    return np.array(found)


def baked_camera(points, frames):
    camera = keyed_camera(points[:1], [frames[0]])
    for fcurve in fcurves(camera):
        if fcurve.data_path == "location":
            fcurve.keyframe_points.add(len(points) - 1)
            keys = np.column_stack([frames, np.array(points)[:, fcurve.array_index]])
            fcurve.keyframe_points.foreach_set("co", keys.ravel())
            fcurve.keyframe_points.handles_recalc()
    return camera


def flight(count):
    turns = np.linspace(0, 12, count)
    return np.column_stack([40 * np.cos(turns), 25 * np.sin(1.3 * turns), turns]) * turns[:, None]


def frames_of(camera):
    return [key.co.x for key in progress(camera).keyframe_points]


def test_a_close_up_before_a_long_flight_is_met():
    points = [(0, 0, 1), (0.06, 0.01, 1), (0.12, 0, 1), (300, 200, 90), (900, -200, 150)]
    click(camera := keyed_camera(points))
    assert_allclose(places(camera, [1, 25, 49]), points[:3], atol=1e-4)
    assert abs(places(camera, range(1, 50)) - (0.06, 0, 1)).max() < 0.07


@pytest.mark.parametrize("count", [5000, 20_000])
def test_baked_keys_are_all_met(count):
    points = flight(count)
    click(camera := baked_camera(points, frames := np.arange(1, count + 1)))
    assert len(frames_of(camera)) == count
    assert abs(places(camera, frames[::97]) - points[::97]).max() < 0.002


def test_keys_that_differ_by_rounding_are_a_pause():
    click(camera := keyed_camera([(0, 0, 0), (5, 1, 0), (5.0000005, 1, 1e-8), (9, 5, 0)]))
    assert not np.ptp(places(camera, range(25, 50)), axis=0).any()


@pytest.mark.parametrize("apart", [0.005, 0.001])
def test_keys_on_almost_the_same_frame(apart):
    points, frames = PATHS[0][:4], [1, 20, 20 + apart, 40]
    click(camera := baked_camera(points, frames))
    assert_allclose(places(camera, frames), points, atol=0.01)


def add_cycles(camera):
    for fcurve in fcurves(camera):
        fcurve.modifiers.new("CYCLES")


@pytest.mark.parametrize("asked_by", ["option", "cycles"])
def test_keys_that_return_to_their_start_loop(asked_by):
    camera = keyed_camera(ROUND, ROUND_FRAMES)
    if asked_by == "cycles":
        add_cycles(camera)
    for _ in range(2):
        click(camera, loop=asked_by == "option")
    assert [curve.splines[0].use_cyclic_u for curve in bpy.data.curves] == [True]
    assert_allclose(places(camera, np.add(ROUND_FRAMES, 120)), ROUND, atol=1e-3)
    steps = np.diff(places(camera, range(100, 145)), axis=0)
    speeds = np.linalg.norm(steps, axis=1)
    assert np.degrees(angles_between(steps[:-1], steps[1:])).max() < 5
    assert abs(np.diff(speeds)).max() < 0.05 * speeds.min()


@pytest.mark.parametrize("max_distance", [0.05, 0.3])
def test_a_loop_with_further_knots_meets_its_keys(max_distance):
    camera = keyed_camera(ROUND, ROUND_FRAMES)
    click(camera, loop=True, max_distance=max_distance)
    assert len(bpy.data.curves[0].splines[0].bezier_points) > 8
    assert_allclose(places(camera, ROUND_FRAMES), ROUND, atol=1e-3)
    speeds = np.linalg.norm(np.diff(places(camera, np.arange(100, 145, 0.25)), axis=0), axis=1)
    assert speeds.min() > 0.5 * speeds.max()


def test_a_loop_that_turns_back_halts_and_repeats_as_often_as_its_keys():
    camera = keyed_camera([(0, 0, 0), (5, 0, 0), (0, 0, 0)])
    add_cycles(camera)
    for fcurve in fcurves(camera):
        fcurve.modifiers[0].cycles_after = 1
    before = places(camera, range(1, 160, 3))
    click(camera)
    assert_allclose(places(camera, range(1, 160, 3)), before, atol=0.05)


def test_keys_that_do_not_return_cannot_loop(printed):
    click(camera := keyed_camera(PATHS[0]), loop=True)
    assert "It does not loop" in printed()
    add_cycles(camera)
    with pytest.raises(RuntimeError, match="do not return to their start"):
        click(camera)


@pytest.mark.parametrize("edit", ["frame", "share", "handle"])
def test_a_second_click_keeps_timing_keys_that_the_user_moved(edit, tmp_path, printed):
    click(camera := keyed_camera(PATHS[0]))
    key = progress(camera).keyframe_points[1]
    if edit == "handle":
        key.handle_right_type = "FREE"
        key.handle_right.y = key.co.y
    else:
        key.co_ui[edit == "share"] *= 1.2
    progress(camera).update()
    before = matrices(camera, range(1, 90, 4))
    reopen(tmp_path)
    click(camera := bpy.data.objects["Camera"])
    assert "Kept your timing keys" in printed()
    assert_allclose(matrices(camera, range(1, 90, 4)), before, atol=1e-5)


def test_untouched_timing_keys_follow_the_location_keys(tmp_path):
    click(keyed_camera(PATHS[0][:3]))
    reopen(tmp_path)
    for fcurve in fcurves(camera := bpy.data.objects["Camera"]):
        if fcurve.data_path == "location":
            fcurve.keyframe_points[1].co_ui.x = 30
    click(camera)
    assert frames_of(camera) == [1, 30, 49]


@pytest.mark.parametrize("job", ["keyed", "focus", "tracked"])
def test_a_target_with_another_job_outlives_its_curve(job):
    camera = keyed_camera(PATHS[1])
    click(camera, add_curve(PATHS[0]))
    target = bpy.data.objects["Camera Target"]
    if job == "keyed":
        target.keyframe_insert("location")
    elif job == "focus":
        camera.data.dof.focus_object = target
    else:
        camera.constraints.new("DAMPED_TRACK").target = target
    click(camera)
    assert "Camera Target" in bpy.data.objects


@pytest.mark.parametrize(("chosen_by", "end"), [("scene", 400), ("panel", 90), ("key", 200)])
def test_the_end_follows_the_scene_unless_the_user_chose_it(chosen_by, end):
    options = {"frame_end": 90} if chosen_by == "panel" else {}
    camera = click(path := add_curve(PATHS[0]), **options)
    if chosen_by == "key":
        progress(camera).keyframe_points[-1].co_ui.x = 200
    bpy.context.scene.frame_end = 400
    select(path)
    click(path)
    assert frames_of(camera) == [1, end]
