"""A live curve follows its source, and is careful about when it writes."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from scripts.blender import add_curve, add_spline, lines_of, select, update
from tests.addon.rendering import render, set_stage
from tests.addon.scenes import (
    LINE,
    LOOP,
    add_empty,
    assert_follows,
    assert_refined,
    describe,
    evaluated_points,
    nudge,
    run,
    select_points,
)


@pytest.fixture
def refreshed(module, monkeypatch):
    """The names of the curves that are rewritten."""
    names, geometry = [], module("geometry.new_curve").NewCurve
    write_over = geometry.write_over

    def spy(self, curve, source):
        names.append(curve.name)
        return write_over(self, curve, source)

    monkeypatch.setattr(geometry, "write_over", spy)
    return names


def test_it_follows_a_point_moved_in_edit_mode(pair):
    source, live = pair
    select(source)
    bpy.ops.object.mode_set(mode="EDIT")
    select_points(source, [4])
    bpy.ops.transform.translate(value=(0, 0, 2))
    assert source.mode == "EDIT"
    assert evaluated_points(live)[:, 2].max() > 1.5
    assert_follows(live, source)


def test_it_follows_points_and_splines_being_added_and_removed(pair):
    source, live = pair
    select(source)
    bpy.ops.object.mode_set(mode="EDIT")
    select_points(source, [9])
    bpy.ops.curve.extrude_move(TRANSFORM_OT_translate={"value": (1, 1, 0)})
    assert len(lines_of(live)[0]) == 162
    select_points(source, [0, 1])
    bpy.ops.curve.delete(type="VERT")
    assert len(lines_of(live)[0]) == 130
    bpy.ops.object.mode_set(mode="OBJECT")
    add_spline(source.data, LOOP)
    source.data.splines.remove(source.data.splines[0])
    update()
    assert_refined(live, LOOP)
    source.data.splines[0].use_cyclic_u = True
    update()
    assert_refined(live, LOOP, cyclic=True)
    source.data.splines.clear()
    update()
    assert lines_of(live) == []


def test_it_follows_the_source_being_moved_or_animated(pair, refreshed):
    source, live = pair
    source.keyframe_insert("location", frame=1)
    source.location, source.rotation_euler = (1, 2, 3), (0.1, 0.2, 0.3)
    source.keyframe_insert("location", frame=10)
    for frame in (10, 1):
        bpy.context.scene.frame_set(frame)
        assert_allclose(live.matrix_world, source.matrix_world, atol=1e-6)
    assert refreshed == []


def test_a_constraint_on_the_source_counts_once():
    source = add_curve(LINE)
    offset = source.constraints.new("COPY_LOCATION")
    offset.target, offset.use_offset = add_empty(), True
    offset.target.location.x = 2
    live = run(source, output="LIVE")
    bpy.ops.curve.supple_apply()
    update()
    assert live.matrix_world.translation.x == 2


def test_it_follows_a_hidden_source_and_new_data(pair):
    source, live = pair
    source.hide_viewport = True
    nudge(source)
    assert_follows(live, source)
    source.data = add_curve(LOOP).data
    update()
    assert_refined(live, LOOP)


def test_it_follows_its_own_settings(pair):
    source, live = pair
    link = live.data.supple_live
    link.depth, link.interpolate = 2, True
    update()
    assert_follows(live, source, depth=2, interpolate=True)


def test_it_is_an_ordinary_curve_and_the_only_one_that_renders(pair):
    source, live = pair
    live.data.bevel_depth, live.data.use_path = 0.1, True
    rider = add_curve(name="Rider")
    path = rider.constraints.new("FOLLOW_PATH")
    path.target, path.use_fixed_location, path.offset_factor = live, True, 1
    nudge(source, 9)
    assert len(evaluated_points(live)) == 146 * 12
    assert_allclose(rider.matrix_world.translation, lines_of(source)[0][9], atol=1e-4)
    second = run(source, output="LIVE")
    assert [obj.hide_render for obj in (source, live, second)] == [True, False, False]


def test_made_in_edit_mode_it_leaves_the_source_being_edited():
    source = add_curve(LINE)
    select(source)
    bpy.ops.object.mode_set(mode="EDIT")
    run(output="LIVE")
    assert bpy.context.objects_in_mode == [source]
    assert_refined(bpy.data.objects["Curve Smooth"], LINE)


@pytest.mark.parametrize("side", [0, 1], ids=["source", "live"])
def test_jump_and_apply_from_either_object(pair, side):
    source, live = pair
    source.location = (1, 2, 3)
    select(pair[1 - side])
    bpy.ops.curve.supple_jump()
    assert bpy.context.selected_objects == [bpy.context.active_object] == [pair[side]]
    bpy.ops.curve.supple_apply()
    source.location = (0, 0, 0)
    nudge(source)
    assert_refined(live, LINE)
    assert (live.matrix_world.translation[:], len(live.constraints)) == ((1, 2, 3), 0)
    assert not bpy.ops.curve.supple_apply.poll()


def test_a_duplicate_made_by_the_button_is_plain(pair):
    copy = run(pair[1], output="DUPLICATE", depth=1)
    nudge(pair[0])
    assert (len(lines_of(copy)[0]), len(copy.constraints)) == (292, 0)


def test_nothing_is_written_while_it_is_in_edit_mode_itself(pair, refreshed):
    source, live = pair
    bpy.ops.object.mode_set(mode="EDIT")
    nudge(source)
    assert refreshed == []
    bpy.ops.object.mode_set(mode="OBJECT")
    assert_follows(live, source)


def test_an_edit_shows_in_the_next_frame_or_render(pair, tmp_path):
    source, live = pair
    for then in (lambda: bpy.context.scene.frame_set(5), lambda: render(tmp_path)):
        source.data.splines[0].points[4].co.z += 1
        then()
        assert_follows(live, source)


def test_it_goes_on_after_a_render_that_failed_to_start(pair, tmp_path):
    source, live = pair
    scene = set_stage(tmp_path)
    scene.render.resolution_x = 33
    if hasattr(scene.render.image_settings, "media_type"):
        scene.render.image_settings.media_type = "VIDEO"
    scene.render.image_settings.file_format, scene.render.ffmpeg.codec = "FFMPEG", "H264"
    with pytest.raises(RuntimeError, match="divisible by 2"):
        bpy.ops.render.render(animation=True)
    nudge(source)
    assert_follows(live, source)


def test_values_that_return_to_their_defaults_follow_too(pair):
    source, live = pair
    point = source.data.splines[0].points[0]
    for point.radius, point.tilt in ((3, 2), (1, 0)):
        update()
        first = live.data.splines[0].points[0]
        assert (first.radius, first.tilt) == (point.radius, point.tilt)


@pytest.mark.filterwarnings("ignore:Live curve.*the source was deleted")
def test_links_cannot_form_a_loop(pair):
    source, live = pair
    for output in ("LIVE", "REPLACE"):
        with pytest.raises(RuntimeError, match="it is a live curve"):
            run(live, output=output)
    back = source.data.supple_live
    back.version, back.source = 1, live
    assert back.source is None
    live.data.supple_live.source = live
    assert live.data.supple_live.source is None
    update()
    assert_array_equal(lines_of(source)[0], LINE)


@pytest.mark.filterwarnings("ignore:Live curve.*is NaN")
def test_an_error_keeps_the_last_good_curve_and_is_shown(pair, module):
    source, live = pair
    point = source.data.splines[0].points[3]
    point.co.x = np.nan
    update()
    assert "point 3 of spline 0 is NaN" in module("outputs.live.state").state_of(live.data).message(
        live.data
    )
    assert_refined(live, LINE)
    point.co.x = LINE[3, 0]
    update()
    assert module("outputs.live.state").state_of(live.data).message(live.data) == ""


@pytest.mark.filterwarnings("ignore:Live curve.*division by zero")
def test_a_failed_write_keeps_the_last_good_curve(pair, module, monkeypatch):
    source, live = pair
    before = describe(live.data)
    monkeypatch.setattr(module("geometry.splines"), "write_splines", lambda *_: 1 / 0)
    nudge(source)
    before["supple_live"]["error"] = "division by zero"
    assert describe(live.data) == before


def test_only_curves_whose_source_changed_are_refreshed(pair, refreshed):
    source, live = pair
    other = add_curve(LOOP)
    run(other, output="LIVE")
    select(source)
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.curve.select_all(action="SELECT")
    assert refreshed == []
    nudge(source)
    update()
    assert refreshed == [live.data.name]


def test_a_scene_without_live_curves_is_not_marked():
    obj = add_curve(LINE)
    nudge(obj)
    assert not obj.data.is_property_set("supple_live")
    assert not obj.is_property_set("supple_look")


def test_a_curve_that_is_added_or_renamed_between_two_edits_follows_too(pair):
    source, first = pair
    for change in ("", "rename", "add"):
        if change == "rename":
            first.data.name = "Renamed"
        second = run(source, output="LIVE") if change == "add" else first
        nudge(source)
        assert_follows(first, source)
        assert_follows(second, source)
