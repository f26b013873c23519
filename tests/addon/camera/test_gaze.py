"""Where a camera on a curve looks."""

from pathlib import Path

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from scripts.blender import add_box, add_curve, add_object, select
from tests.addon.camera.test_camera_path import PATHS, click, matrices
from tests.addon.scenes import add_empty, snapshot

STAIRS = np.array([(0, 0, 1.6), (0, -3, 1.6), (0, -7, 4.4), (0, -10, 4.4)])


def turned(points, angle):
    cos, sin = np.cos(angle), np.sin(angle)
    return points @ np.array([(cos, sin, 0), (-sin, cos, 0), (0, 0, 1)])


def sloping_paths():
    random = np.random.default_rng(0)
    for angle in np.radians(range(0, 360, 45)):
        for rise in (-3, -1, 1, 3):
            yield turned(STAIRS * (1, 1, rise), angle)
    for _ in range(12):
        headings = random.uniform(0, 7) + random.uniform(-0.8, 0.8, 5).cumsum()
        steps = [np.cos(headings), np.sin(headings), random.uniform(-1, 1, 5)]
        yield 3 * np.column_stack(steps).cumsum(axis=0)
    for hand, pitch in ((1, 0.3), (-1, 0.3), (1, -1), (-1, 2)):
        angles = np.arange(13.0)
        yield np.column_stack([np.cos(angles), hand * np.sin(angles), pitch * angles])


@pytest.mark.parametrize("ahead", [0, 0.1])
@pytest.mark.parametrize("level", [True, False])
def test_no_frame_is_flipped(level, ahead):
    for points in sloping_paths():
        camera = click(add_curve(points), level=level, look_ahead=ahead, frame_end=60, ease=False)
        ridden = matrices(camera, range(1, 61))
        ups, views = ridden[:, :3, 1], -ridden[:, :3, 2]
        assert ups[:, 2].min() > (0.9999 if level else 0)
        steps = np.diff(ridden[:, :2, 3], axis=0)
        assert (steps * views[:-1, :2]).sum(axis=1).min() > 0


def add_camera(constraint):
    camera = add_object("Camera", bpy.data.cameras.new("Camera"))
    camera.constraints.new(constraint).target = add_empty()
    return camera


@pytest.mark.parametrize("kind", ["TRACK_TO", "DAMPED_TRACK", "LOCKED_TRACK", "COPY_ROTATION"])
def test_look_at_turns_off_the_cameras_own_aim_until_it_is_cleared(kind, printed):
    camera, path = add_camera(kind), add_curve(STAIRS)
    own = camera.constraints[0]
    click(camera, path, look_at=add_box("Statue", (5, 5, 5), 1).name)
    assert f"Turned off its constraint '{own.name}'" in printed()
    matrix = matrices(camera, [99])[0]
    assert_allclose(np.cross(matrix[:3, 2], matrix[:3, 3] - 5), 0, atol=1e-4)
    click(camera, path)
    assert own.enabled
    assert f"Its own constraint '{own.name}' decides where it looks" in printed()


@pytest.mark.parametrize("hides_render", [True, False])
def test_a_wire_cutter_does_not_move_the_middle(hides_render):
    product, cutter = add_box("Product", (0, 0, 1), 1), add_box("Cutter", (3, 0, 0), 1)
    cutter.parent, cutter.display_type, cutter.hide_render = product, "WIRE", hides_render
    product.modifiers.new("Boolean", "BOOLEAN").object = cutter
    logged = {"frame_start": 1, "frame_end": 9, "look_ahead": 0.1, "loop": False}
    click(add_curve(STAIRS), look_at="Product", **logged)
    bpy.context.view_layer.update()
    assert_allclose(bpy.data.objects["Camera Target"].matrix_world.translation, (0, 0, 1))


@pytest.mark.parametrize("name", ["Supple Path", "Supple Path Level"])
def test_a_constraint_that_has_our_name_is_refused(name):
    camera, path = add_camera("COPY_SCALE"), add_curve(PATHS[0])
    camera.constraints[0].name = name
    select(camera, path)
    before = snapshot()
    with pytest.raises(RuntimeError, match="Rename that first"):
        click(camera, path)
    assert snapshot() == before


def test_a_constraint_with_a_similar_name_stays():
    camera = add_camera("COPY_SCALE")
    camera.constraints[0].name = "Supple Path Zoom"
    click(camera, add_curve(PATHS[0]))
    assert camera.constraints[-1].name == "Supple Path Zoom"


@pytest.mark.parametrize("file", ["camera-2.blend", "camera-3.blend"])
def test_stored_rigs_play_as_they_did_and_take_a_click(file, printed):
    """Each file was written in Blender 4.2, and holds the matrices of each fifth frame."""
    bpy.ops.wm.open_mainfile(filepath=str(Path(__file__).parents[1] / "files" / file))
    objects = bpy.data.objects
    for name, others in (("Walker", [objects["Stairs"]]), ("Keyed", [])):
        camera = objects[name]
        stored = np.reshape(camera["matrices"], (-1, 4, 4))
        assert_allclose(matrices(camera, range(1, 100, 5)), stored, atol=1e-4)
        click(camera, *others, level=True, look_ahead=0.1)
        assert_allclose(matrices(camera, range(1, 100, 5)), stored, atol=1e-3)
    assert len(bpy.data.curves) == 2
    assert "Kept your timing keys" not in printed()
