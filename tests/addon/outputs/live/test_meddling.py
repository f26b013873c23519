"""Blender's own tools on the smooth curve: each works, or the user is told."""

import bpy
import pytest
from numpy.testing import assert_allclose

from scripts.blender import add_curve, lines_of, select, update
from tests.addon.scenes import LOOP, add_empty, add_shape, assert_follows, nudge

TRANSFORMS = {
    "apply": lambda: bpy.ops.object.transform_apply(),
    "origin": lambda: bpy.ops.object.origin_set(type="ORIGIN_GEOMETRY"),
}


@pytest.fixture
def placed():
    source = add_curve(LOOP)
    source.location, source.rotation_euler, source.scale = (1, 2, 3), (0.1, 0.2, 0.3), (2, 2, 2)
    select(source)
    bpy.ops.curve.supple_subdivide(output="LIVE")
    update()
    return source, bpy.context.object


def in_world(obj):
    update()
    return [(obj.matrix_world @ point.co.xyz)[:] for point in obj.data.splines[0].points]


@pytest.mark.parametrize("tool", TRANSFORMS)
@pytest.mark.parametrize("chosen", [[0], [1], [0, 1]], ids=["source", "smooth", "both"])
@pytest.mark.filterwarnings("ignore:Live curve.*points were set back")
def test_apply_transform_and_set_origin_leave_it_in_place(placed, problem, tool, chosen):
    source, live = placed
    before = in_world(live)
    select(*(placed[index] for index in chosen))
    TRANSFORMS[tool]()
    assert_allclose(in_world(live), before, atol=1e-4)
    assert problem(live) == ""
    assert ("set back" in live.data.supple_live.notice) == (chosen == [1])
    nudge(source)
    assert_follows(live, source)
    assert live.data.supple_live.notice == ""


@pytest.mark.parametrize("tool", TRANSFORMS)
@pytest.mark.filterwarnings("ignore:Live curve.*its own points were changed")
def test_likewise_when_it_is_placed_freely(placed, problem, tool):
    _, live = placed
    live.constraints.clear()
    before = in_world(live)
    TRANSFORMS[tool]()
    assert_allclose(in_world(live), before, atol=1e-4)
    assert "its own points were changed" in problem(live)


@pytest.mark.filterwarnings("ignore:Live curve.*its own points were changed")
def test_edits_stay_until_the_source_changes(pair, problem):
    source, live = pair
    nudge(live)
    assert lines_of(live)[0][4, 2] == 1
    assert "lost when the source changes" in problem(live)
    nudge(source)
    assert_follows(live, source)
    assert problem(live) == ""


def test_joined_splines_are_kept_until_the_user_discards_them(pair, problem):
    source, live = pair
    select(live, add_curve(LOOP))
    with pytest.warns(UserWarning, match="joined"):
        bpy.ops.object.join()
    nudge(source)
    assert len(lines_of(live)) == 2
    assert "splines were joined" in problem(live)
    bpy.ops.curve.supple_rebuild()
    assert_follows(live, source)
    assert problem(live) == ""


def test_a_shape_key_pauses_it(pair, problem):
    source, live = pair
    add_shape(live, "Lift", (0, 0, 1))
    live.data.supple_live.depth = 2
    with pytest.warns(UserWarning, match="Paused: its own shape keys"):
        update()
    assert len(lines_of(live)[0]) == 146
    assert "shape keys" in problem(live)
    live.shape_key_clear()
    update()
    assert_follows(live, source, depth=2)


def test_a_vertex_child_follows_and_is_said_to_slip(pair, module):
    source, live = pair
    child = add_empty("Lamp")
    child.parent, child.parent_type, child.parent_vertices = live, "VERTEX", (64, 0, 0)
    nudge(source)
    assert_allclose(child.matrix_world.translation, lines_of(live)[0][64], atol=1e-6)
    assert "'Lamp' slips" in module("outputs.live.cautions").cautions(live)[0]
    live.data.supple_live.depth = 5
    with pytest.warns(UserWarning, match="'Lamp' slips"):
        update()


@pytest.mark.parametrize(
    ("name", "value"), [("influence", 0), ("influence", 0.5), ("mix_mode", "AFTER"), ("mute", True)]
)
def test_its_own_transform_is_left_alone(pair, name, value):
    source, live = pair
    setattr(live.constraints[0], name, value)
    live.location, source.location = (5, 0, 0), (0, 2, 0)
    before = in_world(live)
    assert live.location[:] == (5, 0, 0)
    bpy.ops.curve.supple_apply()
    assert_allclose(in_world(live), before, atol=1e-5)


@pytest.mark.parametrize("keep", [False, True])
def test_convert_to_mesh_gives_a_free_mesh_in_the_same_place(pair, keep):
    source, _ = pair
    source.location = (1, 2, 3)
    bpy.ops.object.convert(target="MESH", keep_original=keep)
    mesh = bpy.context.object
    source.location = (0, 0, 0)
    update()
    assert (mesh.type, len(mesh.constraints)) == ("MESH", 0)
    assert mesh.matrix_world.translation[:] == (1, 2, 3)
