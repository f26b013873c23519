"""The button and `subdivide_object` on plain curves."""

import math

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from scripts import shapes
from scripts.blender import add_bezier, add_curve, add_spline, lines_of, select
from tests import data
from tests.addon.scenes import (
    LINE,
    LOOP,
    add_empty,
    assert_refined,
    describe,
    run,
    snapshot,
    values,
)

OPTIONS = [
    {},
    {"depth": 2, "rho": 5},
    {"rule": "paper"},
    {"ends": "trim"},
    {"corner_angle": 1.0},
    {"interpolate": True},
    {"rule": "arcs"},
    {"rule": "arcs", "exact": True},
    {"rule": "fair", "rho": 1},
    {"denoise": 2.0},
    {"max_distance": 0.05},
    {"tolerance": 2**-6},
    {"spacing": 0.25},
    {"corner_angle": 1.0, "corner_radius": 0.25},
    {"heights": True},
    {"clean": True},
    {"clean": True, "noise": "hand"},
    {"apart": True},
]


@pytest.mark.parametrize("options", OPTIONS, ids=str)
@pytest.mark.parametrize("output", ["replace", "duplicate", "live"])
def test_every_option_reaches_the_core(supple, output, options):
    upper = {name: v.upper() if isinstance(v, str) else v for name, v in options.items()}
    assert_refined(run(add_curve(LINE), output=output.upper(), **upper), LINE, **options)
    assert_refined(
        supple.subdivide_object(add_curve(LINE), output=output, **options), LINE, **options
    )


def test_a_script_is_not_affected_by_the_sidebars_settings():
    bpy.context.window_manager.supple_curves.depth = 2
    assert_refined(run(add_curve(LINE)), LINE, depth=4)


@pytest.mark.parametrize("output", ["REPLACE", "DUPLICATE"])
@pytest.mark.parametrize("ends", ["KEEP", "TRIM"])
def test_the_object_and_its_splines_keep_their_settings(output, ends):
    obj = add_curve(LINE[:6])
    curve = obj.data
    add_spline(curve, LOOP, "NURBS", cyclic=True)
    for name in "AB":
        curve.materials.append(bpy.data.materials.new(name))
    curve.splines[1].material_index, curve.splines[1].use_smooth = 1, False
    curve.dimensions, curve.fill_mode, curve.bevel_depth = "2D", "BOTH", 0.25
    obj.location, obj.scale, obj.parent = (1, 2, 3), (2, 2, 1), add_empty()
    obj.modifiers.new("Thick", "SOLIDIFY")
    bpy.data.collections.new("Other").objects.link(obj)
    before, homes = describe(obj) | describe(curve), obj.users_collection

    result = run(obj, output=output, ends=ends)

    after = describe(result) | describe(result.data)
    changed = {key for key in before if before[key] != after[key]}
    assert changed <= {"name", "name_full", "data", "splines"}
    assert result.users_collection == homes
    summary = [
        (s.type, s.use_cyclic_u, s.material_index, s.use_smooth) for s in result.data.splines
    ]
    assert summary == [("POLY", False, 0, True), ("POLY", True, 1, False)]


def test_a_duplicate_is_the_active_selection_with_its_own_data():
    first, second = add_curve(LINE, name="A"), add_curve(LOOP, name="B")
    result = run(second, first, output="DUPLICATE")
    assert result.name == "B.001"
    assert {obj.name for obj in bpy.context.selected_objects} == {"A.001", "B.001"}
    assert result.data.users == 1
    assert_array_equal(lines_of(second)[0], LOOP)


def test_the_function_needs_no_selection_or_scene(supple):
    obj = add_curve(LINE)
    curve = obj.data
    bpy.context.scene.collection.objects.unlink(obj)
    assert_refined(supple.subdivide_object(obj, output="duplicate"), LINE)
    assert supple.subdivide_object(obj) == obj
    assert obj.data == curve
    assert_refined(obj, LINE)


def test_depth_0_changes_nothing():
    obj = add_curve()
    add_spline(obj.data, LINE, "NURBS")
    select(obj)
    before = snapshot()
    run(depth=0)
    assert snapshot() == before


def test_nurbs_weights_are_ignored_and_said_to_be(supple):
    obj = add_curve()
    add_spline(obj.data, LINE, "NURBS").points[3].weight = 4
    with pytest.warns(UserWarning, match="Ignored the weights of 1 NURBS spline"):
        supple.subdivide_object(obj)
    assert_refined(obj, LINE)
    assert set(values(obj.data.splines[0].points, "weight")) == {1}


@pytest.mark.parametrize("name", ["radius", "tilt", "weight_softbody"])
def test_point_values_follow(name):
    obj = add_curve(LINE, LINE)
    old = np.float32([0.3, 0.2, 0.2, 2.0, 0.2, 0.5, 0.6, 0.1, 0.1, 0.9])
    obj.data.splines[1].points.foreach_set(name, old)
    untouched = getattr(obj.data.splines[0].points[0], name)
    plain, new = (values(spline.points, name) for spline in run(obj).data.splines)
    assert set(plain) == {untouched}
    assert (new[0], new[-1], new.min()) == (old[0], old[-1], old.min())
    assert 1.95 < new.max() <= 2
    assert np.abs(np.diff(new)).max() < 0.25


def test_outside_edit_mode_no_old_selection_lands_on_new_points():
    obj = add_curve(LINE)
    obj.data.splines[0].points[4].select = True
    assert not values(run(obj).data.splines[0].points, "select").any()


def test_tilt_takes_the_short_way_across_the_seam():
    obj = add_curve(shapes.SQUARE, cyclic=True)
    obj.data.splines[0].points.foreach_set("tilt", np.radians([0, 90, 180, 270]))
    tilt = values(run(obj).data.splines[0].points, "tilt")
    assert_allclose(np.diff(tilt, append=tilt[0] + math.tau), math.tau / 64, rtol=0.2)


def test_a_mixed_selection_refines_what_it_can_and_says_what_it_left(printed):
    bpy.ops.mesh.primitive_cube_add()
    bpy.ops.object.text_add()
    add_curve(name="Nothing")
    mixed = add_curve(LINE[:1], LINE[:2])
    add_spline(mixed.data, LINE[:2], cyclic=True)
    add_bezier(mixed.data, LINE)
    add_spline(mixed.data, LINE)

    run(*bpy.data.objects)

    assert [len(line) for line in lines_of(mixed)] == [1, 18, 2, 10, 146]
    assert (
        "Refined 2 splines in 1 object, from 25 to 177 points. Left 1 object of another type. "
        "Left 1 text object. Convert text first, with Object > Convert > Curve. "
        "Left 1 empty curve. Left 1 curved Bézier spline unchanged. "
        "Left 2 splines with too few points"
    ) in printed()


def test_splines_too_short_to_trim_are_left(printed):
    obj = run(add_curve(LINE[:4], LINE), ends="TRIM")
    assert [len(line) for line in lines_of(obj)] == [4, 70]
    assert "Left 1 spline with too few points" in printed()


def test_nothing_to_refine_is_said(supple, printed):
    obj = add_curve()
    add_bezier(obj.data, LINE)
    select(obj)
    assert bpy.ops.curve.supple_subdivide(output="DUPLICATE") == {"CANCELLED"}
    assert "Nothing to refine. Left 1 curved Bézier spline" in printed()
    with pytest.raises(ValueError, match="Nothing to refine"):
        supple.subdivide_object(obj)
    assert len(bpy.data.objects) == 1


def test_a_grey_button_says_why():
    select(add_empty())
    with pytest.raises(RuntimeError, match="Select a curve or hair object"):
        bpy.ops.curve.supple_subdivide()


def test_bad_arguments_are_named(supple):
    with pytest.raises(TypeError, match="obj must be a curve .* EMPTY"):
        supple.subdivide_object(add_empty())
    with pytest.raises(TypeError, match="obj must be a curve .* 'Curve'"):
        supple.subdivide_object("Curve")
    with pytest.raises(ValueError, match="output must be 'replace' or 'duplicate' or 'live'"):
        supple.subdivide_object(add_curve(LINE), output="copy")
    with pytest.raises(ValueError, match="depth"):
        supple.subdivide_object(add_curve(LINE), 13)


def test_long_runs_show_progress(module, monkeypatch, printed):
    run(add_curve(LINE))
    assert "%" not in printed()
    monkeypatch.setattr(module("blend.progress"), "DELAY", 0)
    run(add_curve(LINE))
    assert "Supple Curves: 0%\nSupple Curves: 100%" in printed()


@pytest.mark.parametrize("rule", ["stable", "paper"])
def test_real_circuits_and_coastlines(rule):
    lines = data.load_lines("circuits") + [np.array(c) for c in data.load_json("coastlines.json")]
    closed = [bool((line[0] == line[-1]).all()) for line in lines]
    objects = [add_curve(line, cyclic=flag) for line, flag in zip(lines, closed, strict=True)]
    run(*objects, rule=rule.upper())
    for obj, line, flag in zip(objects, lines, closed, strict=True):
        assert_refined(obj, line, cyclic=flag, rule=rule)


@pytest.mark.parametrize(("curved", "is_grey"), [("SHAPE", True), ("POINTS", False)])
def test_on_a_curved_bezier_the_first_view_says_what_acts(module, curved, is_grey):
    bpy.ops.curve.primitive_bezier_curve_add()
    settings = bpy.context.window_manager.supple_curves
    settings.reset()
    settings.curved = curved
    rows = module("ui.option_rows").Rows(settings)
    rows.suit(module("subdivide.outlook").curved_share(bpy.context))
    settings.reset()
    assert rows._featured == ["curved"]
    assert ("rule" in rows._idle, "rho" in rows._idle) == (is_grey, is_grey)
