from pathlib import Path

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from scripts.blender import add_box, add_hanging_cable, lines_of, select, update
from scripts.measuring.measures import distances
from tests.addon.scenes import (
    add_empty,
    evaluated_points,
    exclude,
    reopen,
    snapshot,
    without_the_extension,
)

#: Blender 4.2 wrote it, from `desk()`. Never write it again.
FORMAT_1 = str(Path(__file__).parents[1] / "files" / "cable-1.blend")


def desk(size=1):
    """Two boxes on a desk whose top is at 0, and the cable between them."""
    add_box("Desk", np.multiply((0, 0, -0.05), size), np.multiply((3, 2, 0.1), size))
    left = add_box("Left", np.multiply((-0.7, 0, 0.15), size), 0.3 * size)
    right = add_box("Right", np.multiply((0.7, 0, 0.1), size), 0.2 * size)
    return left, right, add_hanging_cable(left, right, thickness=0.02 * size, slack=0.3)


def tube(cable):
    return evaluated_points(cable) + cable.location


def centre(cable):
    return tube(cable).reshape(-1, 12, 3).mean(axis=1)


def length(cable):
    return np.linalg.norm(np.diff(centre(cable), axis=0), axis=1).sum()


def assert_lies_and_keeps_its_length(size=1):
    cable, right = bpy.data.objects["Cable"], bpy.data.objects["Right"]
    for x, y in ((0.7, 0), (0.4, 0.3), (0.1, -0.2), (0.85, 0.1)):
        right.location.xy = x * size, y * size
        assert length(cable) == pytest.approx(1.3 * 1.151 * size, rel=0.02)
        assert abs(tube(cable)[:, 2].min()) < 0.002 * size
        assert_allclose(centre(cable)[-1] / size, (x - 0.1, y, 0.1), atol=1e-3)


@pytest.mark.parametrize("size", [0.01, 1, 100])
def test_it_lies_on_the_desk_and_keeps_its_length(size, tmp_path):
    desk(size)
    assert_lies_and_keeps_its_length(size)
    with without_the_extension():
        reopen(tmp_path)
        assert_lies_and_keeps_its_length(size)


@pytest.mark.parametrize("size", np.geomspace(0.02, 0.08, 8))
def test_the_desk_is_found_under_a_short_cable(size):
    add_box("Desk", (0, 0, -0.05 * size), np.multiply((30, 30, 0.1), size))
    places = np.multiply([(-0.7, -0.11, 0.56), (0.7, 0.02, 0.1)], size)
    add_hanging_cable(*(add_box("Box", place, 0.2 * size) for place in places), slack=0.5)
    assert bpy.data.collections["Under Cable"].objects.keys() == ["Desk"]


def test_a_cable_that_barely_reaches_the_desk_keeps_its_length():
    add_box("Desk", (0, 0, -0.05), (6, 6, 0.1))
    left, right = add_box("Left", (-0.7, 0, 0.3), 0.2), add_box("Right", (0.7, 0, 0.8), 0.2)
    cable = add_hanging_cable(left, right, thickness=0.02, slack=0.13)
    for x in np.linspace(-0.4, 0.6, 11):
        right.location.x = x
        assert length(cable) == pytest.approx(1.13 * 1.3, rel=0.02)


@pytest.mark.parametrize("names", ["AB", "BA"])
def test_spare_length_lies_toward_the_front(names):
    add_box("Desk", (0, 0, -0.05), (3, 2, 0.1))
    boxes = (add_box(name, (x, 0, 0.1), 0.2) for name, x in zip(names, (-0.7, 0.7), strict=True))
    assert centre(add_hanging_cable(*boxes))[:, 1].min() < -0.3


def test_format_1(tmp_path):
    with without_the_extension():
        bpy.ops.wm.open_mainfile(filepath=FORMAT_1)
        assert_lies_and_keeps_its_length()
    reopen(tmp_path)
    assert bpy.data.objects["Cable"].supple_thickness == pytest.approx(0.02)


def test_it_leaves_along_the_normal_of_a_turned_and_parented_box():
    left, _, cable = desk()
    left.parent = add_empty()
    left.parent.location.z, left.rotation_euler.z = 0.2, np.pi / 2
    first, second = centre(cable)[:2]
    assert_allclose(first, (-0.7, 0.15, 0.35), atol=1e-3)
    assert (second - first)[1] > 0.9 * np.linalg.norm(second - first)


def test_it_changes_smoothly_until_it_is_straight():
    _, right, cable = desk()
    for frame, x in ((1, 0.2), (121, 1.4)):
        right.location.x = x
        right.keyframe_insert("location", frame=frame)
    lines = []
    for frame in range(1, 122):
        bpy.context.scene.frame_set(frame)
        lines.append(centre(cable))
    assert np.linalg.norm(np.diff(lines, axis=0), axis=2).max() < 0.09
    assert distances(lines[-1], lines[-1][[0, -1]]).max() < 0.01


@pytest.mark.parametrize(("start", "end"), [(0.5, 2.5), (1.1, 2.2), (-1, 2.3)])
def test_over_a_tables_edge_it_keeps_its_length_and_moves_steadily(start, end):
    add_box("Table", (0, 0, -0.05), (3, 2, 0.1))
    add_box("Floor", (0, 0, -0.85), (10, 10, 0.1))
    high, low = add_box("High", (start, 0, 0.1), 0.2), add_box("Low", (end, 0, -0.7), 0.2)
    cable = add_hanging_cable(high, low, thickness=0.02)
    wanted, lines = 1.3 * np.hypot(end - start - 0.2, 0.8), []
    for x in np.linspace(end - 0.3, end + 0.2, 100):
        low.location.x = x
        assert length(cable) == pytest.approx(wanted, rel=0.02)
        lines.append(centre(cable))
    assert np.linalg.norm(np.diff(lines, axis=0), axis=2).max() < 0.02 * wanted
    x, y, z = np.vstack(lines).T
    assert z[(x < 1.35) & (abs(y) < 0.9)].min() > 0.008


def test_what_does_not_fit_on_a_narrow_shelf_hangs_down_beside_it():
    add_box("Shelf", (0, 0, -0.05), (3, 0.3, 0.1))
    cable = add_hanging_cable(*(add_box("Box", (x, 0, 0.1), 0.2) for x in (-0.7, 0.7)))
    _, y, z = centre(cable).T
    assert z[abs(y) < 0.14].min() > 0
    assert z[abs(y).argmax()] < -0.1
    assert length(cable) == pytest.approx(1.3 * 1.2, rel=0.02)


def test_it_starts_at_selected_faces():
    boxes = add_box("A", (0, 0, 0), 1), add_box("B", (4, 0, 0), 1)
    for mesh in (each.data for each in boxes):
        for vertex in mesh.vertices:
            vertex.select = vertex.co.z > 0
        for face in mesh.polygons:
            face.select = face.normal.z > 0.5
    line = centre(add_hanging_cable(*boxes))
    assert_allclose(line[[0, -1]], [(0, 0, 0.5), (4, 0, 0.5)], atol=1e-3)
    assert min(line[1, 2], line[-2, 2]) > 0.52


@pytest.mark.parametrize("place", [(0, 0, 0), (0, 0, 2), (0, 0, -2), (1e-7, 0, 0), None])
def test_odd_ends_give_a_finite_cable(place):
    first, second = add_empty(), add_empty()
    second.location = (0, 0, 3)
    cable = add_hanging_cable(first, second)
    assert_allclose(centre(cable)[[0, -1], 2], (0, 3), atol=1e-3)
    if place:
        second.location = place
    else:
        first.scale = (0, 0, 0)
        bpy.data.objects.remove(second)
    assert len(tube(cable))
    assert abs(tube(cable)).max() < 8


@pytest.mark.parametrize(("x", "scale", "words"), [(0, 1, "same place"), (1, 0, "scale of zero")])
def test_refusals(x, scale, words):
    select(first := add_empty(), second := add_empty())
    second.location.x, second.scale.z = x, scale
    update()
    before = snapshot()
    with pytest.raises(RuntimeError, match=words):
        add_hanging_cable(first, second)
    assert snapshot() == before


def test_make_editable_looks_the_same_and_stays_plugged_in():
    _, right, cable = desk()
    right.location.y = 0.3
    before = centre(cable)
    bpy.ops.curve.supple_cable_make_editable()
    assert len(lines_of(cable)[0]) < 16
    assert cable.data.supple_handles.version
    assert cable.data.bevel_depth == pytest.approx(0.01)
    cable.data.bevel_depth = 0
    assert distances(tube(cable), before).max() < 0.01
    right.location.z += 1
    assert_allclose(tube(cable)[[0, -1]], before[[0, -1]] + [(0, 0, 0), (0, 0, 1)], atol=1e-3)


def test_it_changes_nothing_about_what_is_visible_and_leaves_nothing_behind(tmp_path):
    left, right, cable = desk()
    second = add_hanging_cable(left, right)
    assert (len(bpy.data.collections), len(bpy.context.scene.collection.children)) == (1, 0)
    exclude(bpy.data.objects["Desk"])
    update()
    assert not bpy.data.objects["Desk"].visible_get()
    assert tube(cable)[:, 2].min() > -0.002
    bpy.data.batch_remove([cable, second])
    reopen(tmp_path)
    assert "Under Cable" not in bpy.data.collections


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("turn", [0, 1.57, 3.0])
def test_the_slack_lies_on_the_side_that_the_ports_face(side, turn):
    add_box("Desk", (0, 0, -0.05), (4, 4, 0.1))
    along, facing = np.array([(np.cos(turn), np.sin(turn), 0), (-np.sin(turn), np.cos(turn), 0)])
    boxes = [add_box("Box", x * along + (0, 0, 0.1), 0.2) for x in (-0.5, 0.5)]
    for box in boxes:
        box.rotation_euler.z = turn
        for face in box.data.polygons:
            face.select = face.normal.y * side > 0.9
        for vertex in box.data.vertices:
            vertex.select = vertex.co.y * side > 0
    assert (centre(add_hanging_cable(*boxes, slack=0.5)) @ facing * side).min() > 0.099


def test_it_lies_on_a_collection_instance():
    table = add_box("Desk", (0, 0, 4.95), (3, 2, 0.1))
    instance = add_empty("Instance")
    instance.instance_type, instance.location.z = "COLLECTION", -5
    instance.instance_collection = bpy.data.collections.new("Furniture")
    instance.instance_collection.objects.link(table)
    table.users_collection[-1].objects.unlink(table)
    cable = add_hanging_cable(*(add_box("Box", (x, 0, 0.1), 0.2) for x in (-0.7, 0.7)))
    assert abs(tube(cable)[:, 2].min()) < 0.003


def test_it_says_what_it_cannot_follow(module, printed):
    left, right, first = desk()
    left.modifiers.new("Armature", "ARMATURE")
    second = add_hanging_cable(left, right)
    assert "not the armature" in printed()
    select(first, second)
    bpy.ops.object.join()
    assert "cannot be joined" in module("cable.hanging").cautions(first)[-1]
