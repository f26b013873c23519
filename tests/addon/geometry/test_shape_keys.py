"""Shape keys are refined with the basis's weights, and keep all else."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from core import subdivide
from scripts import shapes
from scripts.blender import add_bezier, add_curve, add_spline, select
from tests.addon.scenes import (
    LINE,
    add_empty,
    add_shape,
    describe,
    evaluated_points,
    run,
    snapshot,
    values,
)


def test_blending_and_refining_commute():
    obj = add_curve(LINE)
    a, b = shapes.wander(0, 2, 10, 3)
    for name, offsets in {"A": a, "B": b, "Blend": 0.3 * a + 0.6 * b, "Shift": (1, 2, 3)}.items():
        add_shape(obj, name, offsets)
    blocks = run(obj).data.shape_keys.key_blocks
    assert_allclose(values(blocks["Shift"].data, "co"), subdivide(LINE) + (1, 2, 3), atol=1e-5)
    blocks["A"].value, blocks["B"].value = 0.3, 0.6
    assert_allclose(evaluated_points(obj), values(blocks["Blend"].data, "co"), atol=1e-5)


@pytest.mark.parametrize("output", ["REPLACE", "DUPLICATE"])
@pytest.mark.parametrize("relative", [True, False])
def test_settings_survive(output, relative):
    obj = add_curve(LINE)
    for name in ("Gone", 'Odd "name"', "Last"):
        add_shape(obj, name, (0, 0, 1))
    key = obj.data.shape_keys
    obj.shape_key_remove(key.key_blocks["Gone"])
    _, odd, last = key.key_blocks
    odd.slider_max, odd.slider_min, odd.value, odd.mute = 5, 2, 3, True
    last.relative_key, last.interpolation, last.lock_shape = odd, "KEY_CARDINAL", True
    key.use_relative, key.eval_time, obj.active_shape_key_index = relative, 25, 1

    def settings(obj):
        key = obj.data.shape_keys
        blocks = [describe(block, depth=0) | {"data": 0, "points": 0} for block in key.key_blocks]
        return (
            blocks,
            key.use_relative,
            key.eval_time,
            key.reference_key.name,
            obj.active_shape_key_index,
        )

    before = settings(obj)
    assert settings(run(obj, output=output)) == before


@pytest.mark.parametrize("output", ["REPLACE", "DUPLICATE"])
def test_drivers_and_animation_survive(output):
    obj, reader = add_curve(LINE), add_empty()
    keyed, driven = add_shape(obj, "Keyed", (0, 0, 1)), add_shape(obj, "Driven", (0, 0, 10))
    keyed.keyframe_insert("value", frame=1)
    keyed.value = 1
    keyed.keyframe_insert("value", frame=11)
    driven.driver_add("value").driver.expression = "frame / 22"
    driver = reader.driver_add("location", 0).driver
    driver.type, target = "SUM", driver.variables.new().targets[0]
    target.id_type, target.id, target.data_path = (
        "KEY",
        obj.data.shape_keys,
        'key_blocks["Keyed"].value',
    )

    result = run(obj, output=output)

    bpy.context.scene.frame_set(11)
    assert_allclose(evaluated_points(result), subdivide(LINE) + (0, 0, 6), atol=1e-5)
    assert reader.location.x == 1


def add_strip(key, start):
    key.key_blocks[1].keyframe_insert("value", frame=1)
    key.key_blocks[1].keyframe_insert("value", frame=11)
    animation = key.animation_data
    track = animation.nla_tracks[0] if animation.nla_tracks else animation.nla_tracks.new()
    strip = track.strips.new("Strip", start, animation.action)
    animation.action = None
    return strip


def test_nla_strips_custom_properties_and_late_frames_survive():
    obj = add_curve(LINE)
    for name in "AB":
        add_shape(obj, name, (0, 0, 1))
    key = obj.data.shape_keys
    obj.shape_key_remove(key.key_blocks[0])
    key.name, key["amount"] = "Poses", 0.5
    key.id_properties_ui("amount").update(max=3)
    first = add_strip(key, 5)
    first.scale, first.blend_type, first.blend_in, first.frame_start_ui = 0.5, "ADD", 2, 5.5
    second = add_strip(key, 11)
    second.repeat, second.use_animated_influence = 2.5, True
    second.keyframe_insert("influence", frame=20)
    key.animation_data.nla_tracks[0].mute = True
    before = describe(key.animation_data)

    key = run(obj).data.shape_keys

    assert describe(key.animation_data) == before
    assert (key.name, key["amount"]) == ("Poses", 0.5)
    assert key.id_properties_ui("amount").as_dict()["max"] == 3
    assert_allclose(values(key.key_blocks, "frame"), [10, 20])
    assert list(bpy.data.shape_keys) == [key]


def test_an_nla_strip_that_cannot_be_copied_is_refused():
    obj = add_curve(LINE)
    add_strip(add_shape(obj, "Lift", 1).id_data, 1).action = None
    select(obj)
    before = snapshot()
    with pytest.raises(RuntimeError, match="NLA strip, .* not a plain clip"):
        run()
    assert snapshot() == before


def test_beside_straight_and_curved_bezier_splines():
    obj = add_curve()
    add_bezier(obj.data, shapes.SQUARE, "VECTOR")
    add_bezier(obj.data, shapes.TRAPEZOID)
    add_spline(obj.data, LINE)
    block = add_shape(obj, "Lift", (0, 0, 1))
    block.data[5].handle_left, block.data[5].tilt, block.data[17].radius = (7, 8, 9), 0.5, 3
    curved = [describe(point) for point in block.data[4:8]]

    points = run(obj).data.shape_keys.key_blocks["Lift"].data

    assert len(points) == 50 + 4 + 146
    assert [describe(point) for point in points[50:54]] == curved
    assert_allclose(values(points[54:], "co"), subdivide(LINE) + (0, 0, 1), atol=1e-5)
    assert (points[54].radius, points[199].radius) == (1, 3)


def test_a_spline_that_a_shape_key_bends_is_not_straight():
    obj = add_curve(LINE)
    for point in add_bezier(obj.data, shapes.SQUARE, "VECTOR").bezier_points:
        point.handle_left_type = point.handle_right_type = "FREE"
    add_shape(obj, "Bend", 0).data[11].handle_left = (0.5, 0.5, 1)
    assert run(obj).data.splines[1].type == "BEZIER"


def test_points_that_part_in_a_shape_key_are_not_merged():
    obj = add_curve(LINE[[0, 1, 1, 1]])
    add_shape(obj, "Grow", LINE[:4] - LINE[[0, 1, 1, 1]])
    grown = values(run(obj, interpolate=True).data.shape_keys.key_blocks["Grow"].data, "co")
    assert_allclose(grown[::16], LINE[:4], atol=1e-6)
    assert np.isfinite(grown).all()


@pytest.mark.parametrize("played", [(20, 40), (-40, -20), (3, 7)], ids=str)
def test_a_strip_keeps_the_part_of_its_action_that_it_plays(played):
    obj = add_curve(LINE)
    for name in "AB":
        add_shape(obj, name, (0, 0, 1))
    strip = add_strip(obj.data.shape_keys, 5)
    for _ in range(2):
        strip.action_frame_start, strip.action_frame_end = played
    before = describe(obj.data.shape_keys.animation_data)
    animation = run(obj).data.shape_keys.animation_data
    (copy,) = animation.nla_tracks[0].strips
    assert (copy.action_frame_start, copy.action_frame_end) == played
    assert describe(animation) == before
