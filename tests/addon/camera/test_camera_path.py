import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core.base.vectors import angles_between
from scripts import shapes
from scripts.blender import add_bezier, add_curve, add_object, add_spline, handles_of, select
from scripts.measuring.cameras import roll
from tests.addon.scenes import add_empty, fcurves, reopen, run, snapshot, without_the_extension

PATHS = list(shapes.camera_paths(20))


def click(*objects, **options):
    select(*objects)
    assert bpy.ops.object.supple_camera_path(**options) == {"FINISHED"}
    return bpy.context.scene.camera


def matrices(obj, frames=range(1, 251)):
    found = []
    for frame in frames:
        bpy.context.scene.frame_set(frame)
        found.append(np.array(obj.matrix_world))
    return np.array(found)


def keyed_camera(points, frames=None):
    camera = add_object("Camera", bpy.data.cameras.new("Camera"))
    for index, point in enumerate(points):
        camera.location, camera.rotation_euler = point, (1, 0, index / 3)
        for path in ("location", "rotation_euler"):
            camera.keyframe_insert(path, frame=frames[index] if frames else 1 + 24 * index)
    return camera


@pytest.mark.parametrize("scale", [(1, 1, 1), (0.01,) * 3, (300, 100, 200), (-1, 1, 1)], ids=str)
def test_the_camera_looks_ahead_stays_level_and_stops(scale, tmp_path):
    path = add_curve(PATHS[0])
    path.rotation_euler, path.location, path.scale = (0.5, 0.2, 2), (5, 6, 7), scale
    (camera := keyed_camera(PATHS[1])).parent = add_empty()
    camera.parent.location.x = camera.parent.rotation_euler.x = 1
    click(camera, path, ease=False)
    assert path.data.supple_handles.version
    assert all(each.mute for each in fcurves(camera) if "offset" not in each.data_path)
    ridden = matrices(camera, range(1, 261))
    ends = PATHS[0][[0, -1, -1]] @ np.array(path.matrix_world)[:3, :3].T + path.location
    assert_allclose(ridden[[0, 249, 259], :3, 3], ends, atol=1e-3 * max(scale))
    assert abs(roll(ridden)).max() < 0.2
    steps = ridden[2:250, :3, 3] - ridden[:248, :3, 3]
    assert angles_between(steps, -ridden[1:249, :3, 2]).max() < 0.05
    assert_allclose(np.linalg.det(ridden[:, :3, :3]), 1, atol=1e-3)
    with without_the_extension():
        reopen(tmp_path)
        assert_allclose(matrices(bpy.data.objects["Camera"], range(1, 261)), ridden, atol=1e-6)


def test_a_second_click_replaces_the_first():
    target, path = add_empty(), add_curve(PATHS[0])
    camera = click(path)
    count = len(camera.constraints)
    assert click(path, frame_start=10, frame_end=20, look_at=target.name) == camera
    assert len(camera.constraints) == count
    assert [key.co.x for each in fcurves(camera) for key in each.keyframe_points] == [10, 20]
    ridden = matrices(camera, range(10, 21))
    assert angles_between(ridden[:, :3, 3], ridden[:, :3, 2]).max() < 1e-3


def test_a_curve_that_was_shaped_keeps_its_shape():
    bezier, nurbs = add_curve(), add_curve()
    spline = add_bezier(bezier.data, PATHS[0])
    spline.bezier_points[1].handle_left_type = "FREE"
    add_spline(nurbs.data, PATHS[0], "NURBS")
    before = handles_of(spline)
    click(bezier)
    click(nurbs)
    assert_array_equal(handles_of(spline), before)
    assert nurbs.data.splines[0].type == "NURBS"


def test_of_a_live_pair_it_follows_the_smooth_half():
    smooth = run(source := add_curve(PATHS[0]), output="LIVE")
    assert click(source).constraints["Supple Path"].target == smooth
    assert source.data.splines[0].type == "POLY"


@pytest.mark.parametrize("order", [[0, 1, 2, 2, 3, 4], [0, 0, 1, 0], [0, 1, 2, 0], [0, 1]], ids=str)
def test_keys_are_met_and_pauses_kept(order, tmp_path):
    frames = [1, 20, 50, 70, 85, 130][: len(order)]
    (camera := keyed_camera(PATHS[2][order], frames)).parent = add_empty()
    camera.parent.location.x = camera.parent.rotation_euler.x = 1
    before = matrices(camera, range(1, 140))
    click(camera)
    click(camera)
    assert (len(camera.constraints), len(bpy.data.curves)) == (2, 1)
    with without_the_extension():
        reopen(tmp_path)
        after = matrices(bpy.data.objects["Camera"], range(1, 140))
    assert_allclose(after[:, :3, :3], before[:, :3, :3], atol=1e-5)
    is_still = np.append(False, ~np.diff(before[:, :3, 3], axis=0).any(axis=1))
    is_still[np.subtract(frames, 1)] = True
    size = np.linalg.norm(np.ptp(before[:, :3, 3], axis=0))
    assert_allclose(after[is_still], before[is_still], atol=0.001 * size)


@pytest.mark.parametrize("xs", [(0, 5, 0), (0, 5, 2, 7)], ids=str)
def test_where_the_keys_turn_back_it_halts_as_they_did(xs):
    camera = keyed_camera([(x, 0, 0) for x in xs])
    before = matrices(camera, range(1, 80))[:, :3, 3]
    click(camera)
    after = matrices(camera, range(1, 80))[:, :3, 3]
    assert abs(np.diff(after, 2, axis=0)).max() < 1.5 * abs(np.diff(before, 2, axis=0)).max()


def test_from_keys_the_direction_of_travel_turns_more_slowly():
    def fastest_turn(camera, count):
        steps = np.diff(matrices(camera, range(1, 24 * count - 22))[:, :3, 3], axis=0)
        return angles_between(steps[:-1], steps[1:]).max()

    ratios = []
    for points in PATHS:
        before = fastest_turn(camera := keyed_camera(points), len(points))
        click(camera)
        ratios.append(fastest_turn(camera, len(points)) / before)
        bpy.data.batch_remove([*bpy.data.objects])
    assert np.mean(ratios) <= 0.65


def test_another_object_with_the_same_action_is_left_alone():
    camera = keyed_camera(PATHS[0])
    bpy.context.collection.objects.link(twin := camera.copy())
    before = matrices(twin, range(1, 99, 7))
    click(camera)
    assert_array_equal(matrices(twin, range(1, 99, 7)), before)


def _push_down(camera):
    data = camera.animation_data
    data.nla_tracks.new().strips.new("Strip", 1, data.action.copy())


def _give_a_keyed_parent(camera):
    camera.parent = keyed_camera(PATHS[1])


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda camera: camera.driver_add("location", 0), "is driven"),
        (lambda camera: fcurves(camera)[0].modifiers.new("NOISE"), "F-curve modifier"),
        (_push_down, "NLA strips"),
        (_give_a_keyed_parent, "parent that moves"),
    ],
)
def test_refusals(spoil, words):
    spoil(camera := keyed_camera(PATHS[0]))
    select(camera)
    bpy.context.scene.frame_set(1)
    before = snapshot()
    with pytest.raises(RuntimeError, match=words):
        click(camera)
    assert snapshot() == before
