"""Curved Béziers and weighted NURBS, against what Blender draws."""

import addon_utils
import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from scripts import shapes
from scripts.blender import add_bezier, add_curve, add_spline, lines_of, select, update
from scripts.measuring import measures
from tests.addon.scenes import (
    LINE,
    LOOP,
    add_shape,
    assert_refined,
    drawn_line,
    run,
    snapshot,
    values,
)


def assert_follows_shape(obj, share=0.01, **options):
    drawn = drawn_line(obj)
    (line,) = lines_of(run(obj, output="DUPLICATE", curved="SHAPE", **options))
    gap = max(measures.distances(drawn, line).max(), measures.distances(line, drawn).max())
    assert gap <= share * np.ptp(drawn, axis=0).max()
    return line


@pytest.mark.parametrize("kind", ["bezier_curve", "bezier_circle", "nurbs_circle"])
@pytest.mark.parametrize(
    "options",
    [{}, {"rule": "ARCS"}, {"rule": "FAIR"}, {"ends": "TRIM"}, {"denoise": 0.05}],
    ids=str,
)
def test_primitives(kind, options):
    getattr(bpy.ops.curve, f"primitive_{kind}_add")()
    line = assert_follows_shape(bpy.context.object, **options)
    if "circle" in kind:
        assert_allclose(np.linalg.norm(line, axis=1), 1, atol=0.01)


@pytest.mark.parametrize("order", [2, 3, 4, 5, 6])
@pytest.mark.parametrize("flags", range(8))
def test_every_kind_of_nurbs(order, flags):
    obj = add_curve()
    size = 2 * (order - 1) * (1 + (order < 4)) + (
        0 if flags & 1 else 1 + (order == 4) * (flags == 4)
    )
    spline = add_spline(obj.data, shapes.wander(order, size, 3), "NURBS", cyclic=bool(flags & 1))
    spline.order_u, spline.use_endpoint_u, spline.use_bezier_u = order, flags & 2 > 0, flags & 4 > 0
    spline.points.foreach_set("weight", np.random.default_rng(flags).uniform(0.3, 4, size))
    assert_follows_shape(obj, depth=5)


@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize("count", [2, 6])
def test_free_handles_keep_their_corners(cyclic, count):
    obj, rng = add_curve(), np.random.default_rng(count)
    for point in add_bezier(obj.data, LINE[:count], "FREE", cyclic).bezier_points:
        point.handle_left, point.handle_right = point.co[:] + rng.normal(0, 0.4, (2, 3))
    point.handle_left_type = "VECTOR"
    assert_allclose(assert_follows_shape(obj)[::16], LINE[:count], atol=1e-6)


def test_points_ignores_handles_and_weights(printed):
    obj = add_curve()
    add_bezier(obj.data, LINE)
    add_spline(obj.data, LOOP, "NURBS").points[3].weight = 4
    assert_refined(run(obj, curved="POINTS"), LINE, LOOP)
    assert printed().startswith("Info: Refined 2 splines")


def test_the_report_names_the_setting_and_how_nurbs_were_taken(printed):
    obj = add_curve()
    add_bezier(obj.data, LINE)
    select(obj)
    assert bpy.ops.curve.supple_subdivide() == {"CANCELLED"}
    assert "Set Curved to Shape" in printed()
    add_spline(obj.data, LOOP, "NURBS")
    run(curved="POINTS", output="DUPLICATE")
    assert "The curve runs along the control points of 1 NURBS spline" in printed()


@pytest.mark.parametrize("sample", ["nurbs_path", "nurbs_curve"])
@pytest.mark.parametrize("output", ["REPLACE", "DUPLICATE", "LIVE", "MODIFIER"])
def test_blenders_own_nurbs_get_a_plain_remark(printed, sample, output):
    getattr(bpy.ops.curve, f"primitive_{sample}_add")()
    run(output=output, curved="POINTS" if output == "MODIFIER" else "SHAPE")
    said = printed()
    assert said.startswith("Info: ")
    assert "Undo" not in said


def test_the_sidebar_starts_on_shape_and_50_degrees():
    defaults = bpy.context.window_manager.supple_curves.bl_rna.properties
    assert defaults["curved"].default == "SHAPE"
    assert defaults["corner_angle"].default == pytest.approx(np.radians(50))


def test_radius_and_shape_keys_follow():
    bpy.ops.curve.primitive_bezier_curve_add()
    obj = bpy.context.object
    obj.data.splines[0].bezier_points[1].radius = 3
    block = add_shape(obj, "Bend", 0)
    block.data[0].handle_right.z, block.data[0].handle_left.z, block.value = 1, -1, 1
    drawn = drawn_line(obj)
    run(obj, curved="SHAPE")
    assert measures.distances(drawn_line(obj), drawn).max() < 0.002
    assert_allclose(values(obj.data.splines[0].points, "radius"), np.linspace(1, 3, 17), atol=1e-6)


def test_the_radius_goes_round_a_nurbs_circle():
    bpy.ops.curve.primitive_nurbs_circle_add()
    points = bpy.context.object.data.splines[0].points
    fat, points[2].radius = points[2].co.xyz, 2
    points = run(curved="SHAPE").data.splines[0].points
    assert (max(points, key=lambda point: point.radius).co.xyz - fat).length < 0.1


def test_a_live_curve_follows_a_handle():
    bpy.ops.curve.primitive_bezier_curve_add()
    source = bpy.context.object
    live = run(source, output="LIVE", curved="SHAPE")
    source.data.splines[0].bezier_points[0].handle_right.z = 2
    update()
    assert measures.distances(lines_of(live)[0], drawn_line(source)).max() < 0.002


def test_in_edit_mode_the_unselected_part_keeps_its_shape():
    obj = add_curve()
    points = add_bezier(obj.data, LINE).bezier_points
    points.foreach_set("select_control_point", np.arange(10) < 4)
    drawn = drawn_line(obj)
    select(obj)
    bpy.ops.object.mode_set(mode="EDIT")
    (line,) = lines_of(run(curved="POINTS"))
    gaps = measures.distances(line, drawn)
    assert gaps[49:].max() < 0.002 < gaps[:49].max()


def test_corners_of_an_svg_are_rounded(tmp_path):
    path = "M 0,0 L 300,0 L 300,200 C 200,300 100,300 0,200 L 0,0 Z"
    (tmp_path / "a.svg").write_text(
        f'<svg xmlns="http://www.w3.org/2000/svg"><path d="{path}"/></svg>'
    )
    addon_utils.enable("io_curve_svg")
    bpy.ops.import_curve.svg(filepath=str(tmp_path / "a.svg"))
    obj = bpy.data.objects[0]
    assert len(assert_follows_shape(obj)) == 4 * 16
    (line,) = lines_of(run(obj, curved="SHAPE", corner_angle=0.5, corner_radius=0.005))
    assert 1 / abs(measures.curvature(line[:, :2].astype(float))).max() == pytest.approx(
        0.005, rel=0.1
    )


def test_the_straight_letters_of_a_text_keep_their_shape_too():
    bpy.ops.object.text_add()
    bpy.context.object.data.body = "HO"
    bpy.ops.object.convert(target="CURVE")
    letter = lines_of(bpy.context.object)[0]
    assert measures.distances(lines_of(run(curved="SHAPE"))[0], letter).max() < 1e-6


def test_hair_made_from_curved_splines():
    for kind in ("bezier_circle", "nurbs_circle"):
        getattr(bpy.ops.curve, f"primitive_{kind}_add")()
        bpy.ops.object.convert(target="CURVES")
        (line,) = lines_of(run(curved="SHAPE"))
        assert len(line) == 64
        assert_allclose(np.linalg.norm(line, axis=1), 1, atol=0.01)


def test_a_bad_handle_or_length_changes_nothing(supple):
    bpy.ops.curve.primitive_bezier_curve_add()
    obj = bpy.context.object
    before = snapshot()
    for value in (-1, np.inf, np.nan):
        with pytest.raises(ValueError, match="denoise must be a finite length"):
            supple.subdivide_object(obj, curved="shape", denoise=value)
    assert snapshot() == before
    obj.data.splines[0].bezier_points.foreach_set("handle_right", [np.nan] * 6)
    with pytest.raises(ValueError, match="handles and weights must be finite"):
        supple.subdivide_object(obj, curved="shape")
