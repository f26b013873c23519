"""Lay Down, and Add Cable of the kind Laid."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core.base.vectors import lengths_along
from scripts.blender import (
    add_bezier,
    add_box,
    add_curve,
    add_hanging_cable,
    add_mesh,
    add_spline,
    lines_of,
    select,
    update,
)
from scripts.measuring import rooms
from scripts.showcase import desk
from scripts.showcase.examples import thicken
from tests.addon.scenes import (
    add_empty,
    add_hook,
    add_shape,
    evaluated_points,
    reopen,
    run,
    select_points,
    snapshot,
    without_the_extension,
)
from tests.patterns import distance

RADIUS = 0.01
ARCH = np.array([(-1, 0, 0), (-0.5, 0.3, 0.3), (0, 0, 0.4), (0.5, -0.3, 0.3), (1, 0, 0)])


def floor():
    return add_box("Floor", (0, 0, -0.05), (6, 6, 0.1))


def centre(obj):
    """The centre line in the world, with its hooks."""
    depth, obj.data.bevel_depth = obj.data.bevel_depth, 0
    line, matrix = evaluated_points(obj), np.array(obj.matrix_world)
    obj.data.bevel_depth = depth
    return line @ matrix[:3, :3].T + matrix[:3, 3]


def length(obj):
    return lengths_along(centre(obj))[-1]


def lay(*objects, **options):
    if objects:
        select(*objects)
    assert bpy.ops.curve.supple_lay(**options) == {"FINISHED"}
    return bpy.context.object


def add_laid(*objects, **options):
    select(*objects)
    bpy.ops.curve.supple_cable_add(lay=True, **{"thickness": 2 * RADIUS, **options})
    return bpy.context.object


def assert_lies_flat(obj):
    heights = centre(obj)[:, 2]
    assert np.median(heights) == pytest.approx(RADIUS, rel=0.35)
    assert heights.min() > -1e-4


@pytest.mark.parametrize("kind", ["POLY", "BEZIER", "NURBS"])
@pytest.mark.parametrize("scale", [0.01, 1, 100])
def test_a_curve_falls_and_keeps_its_length_and_belongings(kind, scale, tmp_path):
    floor()
    obj = thicken(add_curve(), RADIUS / scale)
    if kind == "BEZIER":
        add_bezier(obj.data, ARCH / scale)
    else:
        add_spline(obj.data, ARCH / scale, kind).use_endpoint_u = True
    obj.scale, obj.rotation_euler.z = (scale,) * 3, 1
    obj.data.materials.append(bpy.data.materials.new("Rubber"))
    before, ends = length(obj), centre(obj)[[0, -1]]
    lay(obj, slack=0.1)
    assert_lies_flat(obj)
    assert length(obj) == pytest.approx(1.1 * before, rel=0.02)
    assert_allclose(centre(obj)[[0, -1]], ends, atol=1e-5)
    assert (obj.active_material.name, len(lines_of(obj)[0]) < 15) == ("Rubber", True)
    line = centre(obj)
    with without_the_extension():
        reopen(tmp_path)
        assert_array_equal(centre(bpy.data.objects["Curve"]), line)
        assert (len(bpy.data.objects), len(bpy.data.meshes)) == (2, 1)


def test_mesh_edges_become_a_cable_of_a_suitable_thickness():
    floor()
    cable = lay(add_mesh(ARCH))
    assert 0.003 < cable.data.bevel_depth < 0.02
    assert np.median(centre(cable)[:, 2]) == pytest.approx(cable.data.bevel_depth, rel=0.35)


def test_a_tube_lies_at_its_own_radius():
    floor()
    obj = run(thicken(add_curve(ARCH), 0.015), output="MODIFIER", tube=True, rule="FAIR")
    tube = evaluated_points(lay(obj))
    assert abs(tube[abs(tube[:, 0]) < 0.5, 2].min()) < 0.004
    assert not obj.data.bevel_depth


@pytest.mark.parametrize("together", [True, False])
def test_one_cable_lies_on_another(together):
    floor()
    first, second = (thicken(add_curve(ARCH[:, axes]), RADIUS) for axes in ([0, 1, 2], [1, 0, 2]))
    for objects in [(first, second)] if together else [(first,), (second,)]:
        second.hide_set(objects == (first,))
        lay(*objects)
    gaps = np.linalg.norm(centre(first)[:, None] - centre(second), axis=2)
    assert 1.5 * RADIUS < gaps.min() < 3 * RADIUS


def test_it_lies_on_instances_and_modifiers_but_not_on_what_is_hidden():
    board = add_box("Board", (0, 0, 4.95), (6, 0.2, 0.1))
    board.location.y = -3
    array = board.modifiers.new("Array", "ARRAY")
    array.count, array.relative_offset_displace = 30, (0, 1, 0)
    instance = add_empty("Instance")
    instance.instance_type, instance.location.z = "COLLECTION", -5
    instance.instance_collection = bpy.data.collections.new("Boards")
    instance.instance_collection.objects.link(board)
    bpy.context.scene.collection.objects.unlink(board)
    add_box("Hidden", (0, 0, 0.1), (1, 2, 0.2)).hide_set(True)
    assert_lies_flat(lay(thicken(add_curve(ARCH), RADIUS)))


def test_hooked_points_and_the_radius_stay():
    floor()
    obj = thicken(add_curve(ARCH), RADIUS)
    obj.data.splines[0].points[0].radius = 0.5
    hook = add_hook(obj, [2])
    lay(obj)
    assert_allclose(lines_of(obj)[0][np.array(hook.vertex_indices) // 3], [ARCH[2]] * 3, atol=1e-6)
    assert obj.data.splines[0].bezier_points[0].radius == 0.5
    assert np.sort(centre(obj)[:, 2])[20] < 0.05


def test_in_edit_mode_unselected_points_stay():
    floor()
    line = np.vstack([(-2, 0, 0.5), (-1.5, 0, 0.3), ARCH[1:]])
    select(obj := thicken(add_curve(line, ARCH + (0, 2, 0)), RADIUS))
    select_points(obj, [2, 3, 4])
    bpy.ops.object.mode_set(mode="EDIT")
    assert lay().mode == "EDIT"
    bpy.ops.object.mode_set(mode="OBJECT")
    laid, other = lines_of(obj)
    assert_allclose(laid[[0, 1, -1]], line[[0, 1, -1]], atol=1e-6)
    assert laid[2:, 2].max() < 0.15
    assert_allclose(other, ARCH + (0, 2, 0), atol=1e-6)


@pytest.mark.parametrize(("x", "is_too_short"), [(0.6, False), (2.5, True)])
def test_a_second_click_follows_a_device_that_has_moved(x, is_too_short, printed):
    floor()
    left, right = (add_box("Box", (each, 0, 0.1), 0.2) for each in (-1, 1))
    before = length(cable := add_laid(left, right))
    right.location.xy = x, 0.2
    lay(cable)
    assert_allclose(centre(cable)[[0, -1]].max(axis=0), (x - 0.1, 0.2, 0.1), atol=1e-4)
    assert ("Lengthened" in printed()) == is_too_short
    assert is_too_short or length(cable) == pytest.approx(before, rel=0.02)
    assert centre(cable)[:, 2].min() > 0.5 * RADIUS
    right.location.z += 1
    update()
    assert centre(cable)[:, 2].max() > 1


def test_six_cables_on_a_desk_pass_through_nothing(printed):
    desk.furnish()
    lines = [centre(desk.add_cable(each)) for each in desk.CABLES]
    assert "Warning" not in printed()
    centres, sizes = np.array([*desk.FURNITURE.values(), *desk.DEVICES.values()]).swapaxes(0, 1)
    for index, line in enumerate(lines):
        score = rooms.score(rooms.Room(centres, sizes, ()), line, desk.THICKNESS / 2)
        assert (score.gap > 0.5, score.bend > 3) == (True, True)
        for other in lines[:index]:
            assert np.linalg.norm(line[:, None] - other, axis=2).min() > 0.7 * desk.THICKNESS
    assert distance(np.array([bpy.data.objects["Clip"].location]), lines[0]) < 0.0085


def test_it_runs_through_empties_in_order_and_along_an_arrow():
    floor()
    boxes = [add_box("Box", (x, 0, 0.1), 0.2) for x in (-1, 1)]
    clips = [add_empty("Clip") for _ in range(2)]
    clips[0].location, clips[1].location = (0.5, 2, 0.3), (-0.5, 2, 0.3)
    clips[0].empty_display_type, clips[0].rotation_euler = "SINGLE_ARROW", (0, -np.pi / 2, 0)
    cable = add_laid(*clips, *boxes)
    assert [each.object.location.x for each in cable.modifiers] in (
        [-1, -0.5, 0.5, 1],
        [1, 0.5, -0.5, -1],
    )
    knots = cable.data.splines[0].bezier_points
    knot = next(
        knots[each.vertex_indices[0] // 3] for each in cable.modifiers if each.object == clips[0]
    )
    assert abs((knot.handle_right - knot.handle_left).normalized().x) > 0.98
    assert rooms.measures.curvature(centre(cable))[1:-1].max() < 1 / (3 * RADIUS)


def test_it_runs_over_poles():
    poles = [add_box("Pole", (x, 0, 1), (0.1, 0.1, 2)) for x in (0, 6, 3, 9)]
    line = centre(add_laid(*poles, slack=0.02))
    assert distance(np.array([(3, 0, 2.01), (6, 0, 2.01)]), line) < 0.005


def test_the_thickness_is_remembered():
    boxes = [add_box("Box", (x, 0, 0), 0.2) for x in (-1, 1)]
    add_laid(*boxes, thickness=0.033)
    select(*boxes)
    bpy.ops.curve.supple_cable_add(lay=True)
    assert bpy.context.object.data.bevel_depth == pytest.approx(0.0165)


def test_a_cable_that_cannot_stay_clear_names_the_object(printed):
    floor()
    for y in (-1, 1):
        add_box("Jaw", (0, y * (0.05 + 0.004), 0.1), (0.3, 0.1, 0.2))
    obj = thicken(add_curve([(-1, 0, 0.1), (0, 0, 0.1), (1, 0, 0.1)]), RADIUS)
    add_hook(obj, [1])
    select(obj)
    try:
        bpy.ops.curve.supple_lay()
    except RuntimeError as error:
        assert "no way" in str(error)  # noqa: PT017
    else:
        assert "cuts into 'Jaw" in printed()


def test_a_hanging_cable_that_passes_through_something_says_so(printed):
    add_box("Wall", (0, 0, 0), (0.1, 9, 9))
    add_hanging_cable(*(add_empty_at(x) for x in (-1, 1)))
    assert "passes through 'Wall'. To go round, set Kind to Laid" in printed()


def add_empty_at(x):
    (empty := add_empty()).location.x = x
    return empty


def _into_a_box():
    add_box("Box", ARCH[0], 0.3)
    return lay, thicken(add_curve(ARCH), RADIUS)


def _with_a_shape_key():
    add_shape(obj := add_curve(ARCH), "Lift", (0, 0, 1))
    return lay, obj


def _between_two_that_are_apart():
    add_box("Box", (-1, 0, 0), 0.5)
    return add_laid, add_empty_at(-1), add_empty_at(1)


@pytest.mark.parametrize(
    ("set_up", "words"),
    [
        (_into_a_box, "no way"),
        (_with_a_shape_key, "shape keys"),
        (_between_two_that_are_apart, "no way"),
    ],
)
def test_a_refusal_changes_nothing(set_up, words):
    press, *objects = set_up()
    select(*objects)
    before = snapshot()
    with pytest.raises(RuntimeError, match=words):
        press(*objects)
    assert snapshot() == before


def test_laid_and_hanging_cannot_be_combined():
    with pytest.raises(RuntimeError, match="cannot be combined with attach"):
        add_laid(add_empty_at(0), add_empty_at(1), attach=True)


def test_undo_brings_the_drawn_curve_back():
    floor()
    select(thicken(add_curve(ARCH), RADIUS))
    bpy.ops.ed.undo_push()
    before = snapshot()
    lay()
    bpy.ops.ed.undo_push()
    bpy.ops.ed.undo()
    assert snapshot() == before


def test_a_fine_mesh_counts_like_the_others_beside_it(module):
    bpy.ops.mesh.primitive_grid_add(x_subdivisions=230, y_subdivisions=230)
    add_box("Box", (0, 0, 0.5), 0.2)
    points = np.array([(0.5, 0, 0.1), (0, 0, 0.8), (0, 0, -0.3)])
    scene = module("blend.surroundings").Surroundings(
        points, 0, 2, module("blend.solids").Solidity()
    )
    assert_allclose(scene.obstacles.distances(points), (0.1, 0.2, 0.3), atol=1e-6)
    assert [scene.names_at(points[[k]]) for k in range(2)] == [["Grid"], ["Box"]]
    assert scene.names_crossed(points[1:]) == ["Box"]
    assert scene.names_crossed(points[:0:-1]) == ["Grid"]
    assert scene.obstacles.hits(points[:2], points[:2] + (0, 0, -0.15)).tolist() == [True, False]
