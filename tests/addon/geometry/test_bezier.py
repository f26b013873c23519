"""Straight Bézier splines are polylines. Curved ones stay exactly as they are."""

import addon_utils
import bpy
import pytest
from numpy.testing import assert_allclose

from scripts import shapes
from scripts.blender import add_bezier, add_curve, add_spline, handles_of, lines_of
from tests.addon.scenes import LINE, assert_refined, describe, run, values

SVG = """<svg xmlns="http://www.w3.org/2000/svg" width="400" height="400">
<polygon id="polygon" points="10,10 200,30 260,180 90,240"/>
<path id="repeated" d="M 10,10 L 200,30 L 260,180 L 90,240 L 10,10 Z"/>
<path id="relative" d="m 10.1,10.7 l 190.3,20.1 60.7,150.3 -170.9,60.2 -80.1,-230.6 z"/>
<polyline id="polyline" points="10,300 80,380 200,310 390,390"/>
<rect id="rect" x="5" y="5" width="50" height="30"/>
<circle id="circle" cx="300" cy="80" r="40"/>
</svg>"""


def test_svg_import(tmp_path, printed):
    (tmp_path / "art.svg").write_text(SVG)
    addon_utils.enable("io_curve_svg")
    bpy.ops.import_curve.svg(filepath=str(tmp_path / "art.svg"))
    objects = bpy.data.objects
    circle = describe(objects["circle"].data)

    run(*objects)

    sizes = {obj.name: len(lines_of(obj)[0]) for obj in objects if obj.name != "circle"}
    assert sizes == {"polygon": 64, "repeated": 64, "relative": 64, "rect": 64, "polyline": 50}
    assert objects["polygon"].data.dimensions == "2D"
    assert describe(objects["circle"].data) == circle
    assert "Left 1 curved Bézier spline unchanged" in printed()


@pytest.mark.parametrize(
    ("along", "aside", "straight"), [(0, 0, 1), (0.5, 0, 1), (1.5, 0, 0), (0.5, 0.01, 0)]
)
def test_free_handles_count_as_straight_if_they_lie_on_their_segment(along, aside, straight):
    obj = add_curve(LINE)
    points = add_bezier(obj.data, LINE, "VECTOR").bezier_points
    points[2].handle_right_type = "FREE"
    points[2].handle_right = LINE[2] + along * (LINE[3] - LINE[2]) + (0, 0, aside)
    assert run(obj).data.splines[1].type == ("POLY" if straight else "BEZIER")


def test_a_straight_spline_keeps_its_values():
    obj = add_curve()
    add_bezier(obj.data, LINE, "VECTOR").bezier_points[0].radius = 3
    assert_refined(run(obj), LINE)
    assert_allclose(values(obj.data.splines[0].points, "radius")[[0, -1]], [3, 1])


@pytest.mark.parametrize("output", ["REPLACE", "DUPLICATE", "LIVE"])
def test_splines_that_are_left_stay_exactly_as_they_are_and_in_order(output):
    obj = add_curve()
    add_bezier(obj.data, shapes.SQUARE, "VECTOR")
    curved = add_bezier(obj.data, LINE, cyclic=True)
    curved.resolution_u, curved.tilt_interpolation = 5, "EASE"
    point = curved.bezier_points[3]
    point.handle_left_type, point.handle_right_type = "FREE", "ALIGNED"
    point.handle_left, point.tilt, point.select_left_handle, point.hide = (9, 8, 7), 1, True, True
    add_spline(obj.data, LINE[:2], "NURBS", cyclic=True).points[0].weight = 3
    add_spline(obj.data, LINE)
    before = [describe(spline) for spline in obj.data.splines[1:3]]

    result = run(obj, output=output)

    assert [spline.type for spline in result.data.splines] == ["POLY", "BEZIER", "NURBS", "POLY"]
    assert [describe(spline) for spline in result.data.splines[1:3]] == before


def test_it_is_the_curve_of_to_bezier(supple):
    obj = supple.subdivide_object(add_curve(LINE), rule="fair", spline_type="bezier")
    cubics, (left, right) = supple.to_bezier(LINE, rule="fair"), handles_of(obj.data.splines[0])
    assert_allclose([right[:-1], left[1:]], cubics[:, 1:3].swapaxes(0, 1), atol=1e-6)
