"""Edit Mode refines the selected stretches."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import subdivide
from scripts.blender import add_curve, add_spline, lines_of, select
from scripts.measuring.measures import distances
from tests.addon.scenes import (
    LINE,
    LOOP,
    add_shape,
    assert_refined,
    drawn_line,
    run,
    select_points,
    values,
)


def edit(*objects):
    select(*objects)
    bpy.ops.object.mode_set(mode="EDIT")


@pytest.mark.parametrize("ends", ["KEEP", "TRIM"])
def test_stretches_of_several_objects(ends):
    first, second, idle = add_curve(LINE, LINE), add_curve(LOOP, cyclic=True), add_curve(LINE)
    edit(first, second, idle)
    select_points(first, [0, 2, 3, 4, 5])
    select_points(second, range(24))

    run(ends=ends)

    assert bpy.context.mode == "EDIT_CURVE"
    assert set(bpy.context.objects_in_mode) == {first, second, idle}
    stretched, other = lines_of(first)
    assert_allclose(stretched[2:52], subdivide(LINE[2:6]), atol=1e-6)
    assert_array_equal(np.delete(stretched, range(3, 51), axis=0), np.delete(LINE, [3, 4], axis=0))
    assert np.flatnonzero(values(first.data.splines[0].points, "select")).tolist() == [
        0,
        *range(2, 52),
    ]
    assert_array_equal([other, lines_of(idle)[0]], [LINE, LINE])
    assert_refined(second, LOOP, cyclic=True)
    assert values(second.data.splines[0].points, "select").all()


def test_edits_that_are_not_yet_flushed_count():
    obj = add_curve(LINE)
    add_shape(obj, "Lift", (0, 0, 1))
    edit(obj)
    select_points(obj, [9])
    bpy.ops.curve.extrude_move(TRANSFORM_OT_translate={"value": (1, 1, 0)})
    bpy.ops.curve.select_all(action="SELECT")
    run()
    bpy.ops.object.mode_set(mode="OBJECT")
    assert_refined(obj, [*LINE, LINE[9] + (1, 1, 0)])
    assert len(obj.data.shape_keys.key_blocks["Lift"].data) == 162


def test_while_a_shape_key_other_than_the_basis_is_edited():
    obj = add_curve(LINE)
    add_shape(obj, "Lift", (0, 0, 1))
    obj.active_shape_key_index = 1
    edit(obj)
    bpy.ops.curve.select_all(action="SELECT")
    bpy.ops.transform.translate(value=(0, 0, 1))
    run()
    bpy.ops.object.mode_set(mode="OBJECT")
    basis, lift = (values(block.data, "co") for block in obj.data.shape_keys.key_blocks)
    assert_allclose([basis, lift - (0, 0, 2)], [subdivide(LINE)] * 2, atol=1e-5)


def test_hidden_points_stay_hidden():
    obj = add_curve(LINE)
    edit(obj)
    select_points(obj, [8, 9])
    bpy.ops.curve.hide()
    bpy.ops.curve.select_all(action="SELECT")
    run()
    assert np.flatnonzero(values(obj.data.splines[0].points, "hide")).tolist() == [114, 115]


def test_the_same_objects_return_to_edit_mode_whatever_is_selected():
    edited, other = add_curve(LINE), add_curve(LINE)
    edit(edited)
    select_points(edited, range(10))
    other.select_set(True)
    run()
    assert bpy.context.objects_in_mode == [edited]
    assert other.select_get()
    assert len(lines_of(other)[0]) == 10


def test_a_duplicate_is_edited_in_place_of_its_original():
    obj = add_curve(LINE)
    edit(obj)
    select_points(obj, [0, 1, 2])
    result = run(output="DUPLICATE")
    assert bpy.context.objects_in_mode == bpy.context.selected_objects == [result]
    assert [len(lines_of(each)[0]) for each in (obj, result)] == [10, 41]


def test_a_partly_selected_nurbs_is_said_to_become_poly(printed):
    obj = add_curve()
    add_spline(obj.data, LINE, "NURBS")
    edit(obj)
    select_points(obj, [0, 1, 2])
    run()
    assert "Turned 1 partly selected NURBS or Bézier spline into poly" in printed()


@pytest.mark.parametrize("selected", [[], [9], [1, 3, 5]])
@pytest.mark.parametrize("by_script", [False, True])
def test_without_a_selected_stretch_the_whole_curve_is_refined(supple, selected, by_script):
    obj = add_curve(LINE)
    edit(obj)
    select_points(obj, selected)
    assert_refined(supple.subdivide_object(obj) if by_script else run(), LINE)
    assert obj.mode == "EDIT"


def test_a_curve_that_was_just_extruded_is_refined_whole():
    obj = add_curve(LINE)
    edit(obj)
    select_points(obj, [9])
    bpy.ops.curve.extrude_move(TRANSFORM_OT_translate={"value": (1, 1, 0)})
    assert_refined(run(), [*LINE, LINE[9] + (1, 1, 0)])


def test_the_function_leaves_the_editing_of_something_else_alone(supple):
    obj = add_curve(LINE)
    bpy.ops.mesh.primitive_cube_add(enter_editmode=True)
    assert_refined(supple.subdivide_object(obj, output="duplicate"), LINE)
    assert (bpy.context.mode, bpy.context.active_object.name) == ("EDIT_MESH", "Cube")


@pytest.mark.parametrize("selected", [[1], [1, 3], [0, 2]])
@pytest.mark.parametrize("options", [{}, {"rule": "ARCS", "spline_type": "BEZIER"}], ids=str)
def test_a_corner_that_is_selected_alone_is_rounded(selected, options):
    corners = np.array([(0, 0, 0), (4, 0, 0), (4, 4, 0), (0, 4, 0)])
    select(obj := add_curve(corners, cyclic=True))
    select_points(obj, selected)
    bpy.ops.object.mode_set(mode="EDIT")
    run(corner_angle=1.0, corner_radius=1.0, **options)
    bpy.ops.object.mode_set(mode="OBJECT")
    line = drawn_line(obj).astype(float)
    gaps = distances(corners.astype(float), line)
    assert_allclose(gaps, (2**0.5 - 1) * np.isin(range(4), selected), atol=2e-3)
    assert distances(line, corners.astype(float)).max() == pytest.approx(1 - 0.5**0.5, abs=0.02)
