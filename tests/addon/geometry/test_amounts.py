"""Tolerance, spacing and Bézier results in Blender."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import subdivide
from scripts import shapes
from scripts.blender import add_bezier, add_curve, add_hair, add_mesh, lines_of, select, update
from scripts.measuring import measures
from tests.addon.outputs.live import rigs
from tests.addon.scenes import (
    LINE,
    LOOP,
    add_hook,
    add_shape,
    describe,
    drawn_line,
    fcurves,
    nudge,
    reopen,
    run,
    select_points,
    snapshot,
    values,
)

AMOUNTS = [{"tolerance": 0.005}, {"spacing": 0.1}, {"spline_type": "BEZIER"}]
each_amount = pytest.mark.parametrize("amount", AMOUNTS, ids=["tolerance", "spacing", "bezier"])


def gap(line, other):
    """Between two lines, of which the ends may be anywhere."""
    there_and_back = [np.vstack([each, each[-2:0:-1]]) for each in (other, line)]
    return max(
        measures.distances(*pair).max() for pair in zip((line, other), there_and_back, strict=True)
    )


@pytest.mark.parametrize("output", ["REPLACE", "DUPLICATE", "LIVE"])
@pytest.mark.parametrize("seed", range(6))
def test_blender_draws_a_bezier_within_the_tolerance(output, seed):
    points, cyclic, rule = (
        shapes.wander(seed, 4 + seed, 3),
        seed % 2 == 1,
        ["arcs", "stable", "fair"][seed % 3],
    )
    obj = run(
        add_curve(points, cyclic=cyclic),
        output=output,
        spline_type="BEZIER",
        rule=rule.upper(),
        tolerance=0.01,
    )
    dense = subdivide(points, 8, cyclic=cyclic, rule=rule)
    assert measures.distances(drawn_line(obj), dense).max() <= 0.01
    assert measures.distances(dense, drawn_line(obj)).max() <= 0.012
    assert set(values(obj.data.splines[0].bezier_points, "handle_left_type")) == {"ALIGNED"}


def test_arcs_give_the_input_points_with_handles_that_editing_leaves_alone():
    obj = run(add_curve(LINE), rule="ARCS", spline_type="BEZIER", corner_angle=1.2)
    assert_array_equal(lines_of(obj)[0], LINE)
    kinds = values(obj.data.splines[0].bezier_points, "handle_right_type").tolist()
    assert kinds == ["ALIGNED"] * 8 + ["FREE", "ALIGNED"]
    before = drawn_line(obj)
    assert gap(before, subdivide(LINE, 6, rule="arcs", corner_angle=1.2)) < 1e-5
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.curve.select_all(action="SELECT")
    bpy.ops.transform.translate(value=(0, 0, 1))
    bpy.ops.object.mode_set(mode="OBJECT")
    assert_allclose(drawn_line(obj), before + (0, 0, 1), atol=1e-5)


def test_a_bezier_by_its_shape_comes_back_as_it_was():
    bpy.ops.curve.primitive_bezier_circle_add()
    before = drawn_line(bpy.context.object)
    assert_allclose(drawn_line(run(curved="SHAPE", spline_type="BEZIER")), before, atol=1e-5)


@each_amount
def test_radius_tilt_shape_keys_and_hooks_follow(amount):
    straight = np.outer(np.arange(7.0), [1, 0, 0])
    obj = add_curve(straight)
    obj.data.splines[0].points[2].radius, obj.data.splines[0].points[4].tilt = 3, 1
    add_shape(obj, "Bend", np.outer(np.arange(7) == 5, [0, 1, 0]))
    add_hook(obj, [0]).object.location.z = 2
    spline = run(obj, **amount).data.splines[0]
    points = spline.bezier_points or spline.points
    assert values(points, "radius").max() == pytest.approx(3, rel=0.02)
    assert values(points, "tilt").max() == pytest.approx(1, rel=0.03)
    assert drawn_line(obj)[0, 2] == 2
    obj.modifiers.clear()
    obj.data.shape_keys.key_blocks["Bend"].value = 1
    bent = straight + np.outer(np.arange(7) == 5, [0, 1, 0])
    assert gap(drawn_line(obj), subdivide(bent, 7, 0)) < 0.02


@each_amount
def test_edit_mode_takes_the_selected_stretch(amount):
    obj = add_curve(LINE)
    select(obj)
    bpy.ops.object.mode_set(mode="EDIT")
    select_points(obj, [2, 3, 4, 5, 6])
    (line,) = lines_of(run(**amount))
    assert_array_equal([*line[:3], *line[-4:]], LINE[[0, 1, 2, 6, 7, 8, 9]])
    spline = obj.data.splines[0]
    chosen = (
        values(spline.points, "select")
        if spline.points
        else values(spline.bezier_points, "select_left_handle")
    )
    assert chosen.tolist() == [False] * 2 + [True] * (len(line) - 5) + [False] * 3
    bpy.ops.object.mode_set(mode="OBJECT")
    drawn = drawn_line(obj)
    assert measures.distances(drawn[drawn[:, 0] > 4], LINE).max() < 1e-5


@each_amount
@pytest.mark.parametrize("add", [add_hair, lambda lines: add_mesh(*lines)], ids=["hair", "mesh"])
def test_hair_and_mesh_edges(amount, add):
    obj = run(add([LINE]), **amount)
    if obj.type == "CURVES":
        bpy.ops.object.convert(target="MESH")
        drawn = values(bpy.context.object.data.vertices, "co")
    else:
        drawn = drawn_line(obj)
    assert measures.distances(drawn, subdivide(LINE, 8)).max() < 0.006


def test_splines_that_are_left_stay_beside_a_bezier_result():
    obj = add_curve(LINE[:1], LINE)
    add_bezier(obj.data, LOOP)
    add_shape(obj, "Lift", 0)
    before = [describe(obj.data.splines[index]) for index in (0, 2)]
    run(obj, spline_type="BEZIER")
    assert [describe(obj.data.splines[index]) for index in (0, 2)] == before
    assert obj.data.splines[1].type == "BEZIER"


def test_a_keyed_end_moves_to_its_bezier_point():
    obj = add_curve(LINE)
    obj.data.splines[0].points[9].keyframe_insert("radius")
    last = len(lines_of(run(obj, spline_type="BEZIER"))[0]) - 1
    assert [each.data_path for each in fcurves(obj.data)] == [
        f"splines[0].bezier_points[{last}].radius"
    ]


@each_amount
def test_a_live_curve_is_what_the_button_would_make(amount):
    source = add_curve(LINE)
    live = run(source, output="LIVE", **amount)
    for _ in range(3):
        nudge(source)
    assert_allclose(
        drawn_line(live), drawn_line(run(source, output="DUPLICATE", **amount)), atol=1e-5
    )


@pytest.mark.parametrize("rig", [rigs.hook, rigs.shape_key, rigs.keyed, rigs.driven])
@pytest.mark.parametrize("amount", [*AMOUNTS, {"corner_angle": 1.2}], ids=str)
def test_a_rigged_curve_keeps_its_number_of_points(rig, amount, tmp_path):
    source = add_curve(LINE)
    rig(source)
    bpy.context.scene.frame_set(1)
    run(source, output="LIVE", **amount)
    update()
    sizes = set()
    for frame in (1, 4, 2, 3):
        bpy.context.scene.frame_set(frame)
        live = bpy.data.objects["Curve Smooth"]
        sizes.add(len(lines_of(live)[0]))
        posed = rigs.lifted(frame - 1)
        # Corners are those of the curve at rest, where only this point turns so sharply.
        runs = [posed[:9], posed[8:]] if "corner_angle" in amount else [posed]
        dense = np.vstack([subdivide(each, 7) for each in runs])
        assert gap(drawn_line(live), dense) < 0.15
        reopen(tmp_path)
    assert len(sizes) == 1


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"tolerance": 0}, "olerance must be .* more than 0"),
        ({"spacing": -1}, "pacing must be .* more than 0"),
        ({"spacing": np.nan}, "pacing must be"),
        ({"denoise": -1}, "enoise must be a finite length"),
        ({"corner_radius": np.inf}, "orner_radius must be a finite length"),
        ({"spacing": 1e-8}, "oo many points.*Raise the spacing"),
        ({"tolerance": 1, "spacing": 1}, "cannot be combined"),
        ({"spline_type": "BEZIER", "spacing": 1}, "cannot be combined"),
        ({"tolerance": 1, "ends": "TRIM"}, "cannot be combined with tolerance"),
    ],
    ids=str,
)
def test_a_script_gets_a_clear_error(options, words):
    select(add_curve(LINE))
    before = snapshot()
    with pytest.raises(RuntimeError, match=words):
        run(**options)
    assert snapshot() == before


def test_what_a_panel_greys_out_does_not_count(pair):
    link = pair[1].data.supple_live
    link.ends, link.spline_type, link.amount, link.spacing = "TRIM", "BEZIER", "SPACING", 0.25
    update()
    assert {"depth", "ends", "spline_type"} <= link.idle().keys()
    assert_allclose(lines_of(pair[1])[0], subdivide(LINE, spacing=0.25), atol=1e-5)
