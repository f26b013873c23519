"""`output="handles"` and stored curves."""

from functools import partial
from pathlib import Path

import addon_utils
import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import subdivide
from scripts import shapes
from scripts.blender import (
    PACKAGE,
    add_bezier,
    add_curve,
    add_hair,
    add_spline,
    handles_of,
    lines_of,
    select,
    update,
)
from scripts.measuring import measures, peers
from tests.addon.outputs.handles.knots import assert_ruled, by_rule, directions, knot, types
from tests.addon.outputs.live import rigs
from tests.addon.scenes import (
    LINE,
    LOOP,
    add_empty,
    add_hook,
    add_shape,
    assert_refined,
    drawn_line,
    evaluated_points,
    run,
    snapshot,
    values,
)

FORMAT_1 = str(Path(__file__).parents[2] / "files" / "handles-1.blend")
handles = partial(run, output="HANDLES", rule="FAIR")


@pytest.mark.parametrize("kind", ["POLY", "NURBS", "VECTOR", "AUTO"])
@pytest.mark.parametrize("scale", [1e-4, 1, 1e4])
def test_any_spline_becomes_a_bezier_in_place(kind, scale):
    obj, line = add_curve(), LINE[[0, 1, 1, *range(2, 10)]] * scale
    spline = (add_spline if kind in ("POLY", "NURBS") else add_bezier)(obj.data, line, kind)
    points, radii = spline.points or spline.bezier_points, np.linspace(1, 2, 11, dtype=np.float32)
    points.foreach_set("radius", radii)
    points.foreach_set("tilt", -radii)
    for name in "AB":
        obj.data.materials.append(bpy.data.materials.new(name))
    spline.material_index = 1
    assert handles(obj) == obj
    assert (len(bpy.data.objects), len(bpy.data.curves)) == (1, 1)
    assert_array_equal(lines_of(obj)[0], line)
    assert_ruled(obj)
    (spline,) = obj.data.splines
    assert_array_equal(
        [values(spline.bezier_points, n) for n in ("radius", "tilt")], [radii, -radii]
    )
    assert spline.material_index == 1


@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize("extra", [{}, {"corner_angle": 1.2}], ids=str)
def test_under_arcs_it_is_the_rules_curve(cyclic, extra):
    obj = handles(add_curve(LOOP, cyclic=cyclic), rule="ARCS", **extra)
    wanted = subdivide(LOOP, 6, cyclic=cyclic, rule="arcs", **extra)
    assert measures.distances(drawn_line(obj), wanted).max() < 1e-4


def test_under_fair_it_bends_more_evenly_than_automatic_handles():
    def ours(cage):
        obj = handles(add_curve(cage, cyclic=True))
        return peers.bezier(cage, *handles_of(obj.data.splines[0]))

    cages = shapes.placed_cages(60, 3)
    ratios = measures.fairness(ours, cages) / measures.fairness(peers.automatic_handles, cages)
    assert (ratios[:2] <= (0.7, 0.75)).all()


@pytest.mark.parametrize("rig", rigs.RIGS)
def test_a_rig_still_moves_its_point_with_its_handles(rig):
    obj = add_curve(LINE)
    rig(obj)
    handles(obj)
    bpy.context.scene.frame_set(2)
    line = drawn_line(obj)
    assert_allclose(line[::64], rigs.lifted(1), atol=1e-4)
    if rig is not rigs.armature:  # Its envelope is too small for the handles.
        before, after = np.diff(line[255:258], axis=0)
        assert before @ after > 0.9 * np.linalg.norm(before) * np.linalg.norm(after)


def test_shape_keys_get_the_rules_handles_too():
    obj = add_curve(LINE)
    add_shape(obj, "Lift", rigs.lifted(1) - LINE)
    handles(obj).data.supple_handles.rule = "ARCS"
    update()
    for block, line in zip(obj.data.shape_keys.key_blocks, (LINE, rigs.lifted(1)), strict=True):
        found = [values(block.data, f"handle_{side}") for side in ("left", "right")]
        assert_allclose(found, by_rule(line, rule="arcs"), atol=1e-5)


def test_a_hook_on_one_handle_and_a_vertex_child_stay():
    obj = add_curve()
    add_bezier(obj.data, LINE)
    hook, child = add_hook(obj, [5, 13]), add_empty()
    child.parent, child.parent_type, child.parent_vertices = obj, "VERTEX", (4, 0, 0)
    handles(obj)
    assert (hook.vertex_indices[:], child.parent_vertices[0]) == ((5, 13), 4)


def test_a_keyed_handle_is_refused_by_name():
    obj = add_curve()
    add_bezier(obj.data, LINE).bezier_points[2].keyframe_insert("handle_left")
    select(obj)
    before = snapshot()
    with pytest.raises(RuntimeError, match=r"bezier_points\[2\].handle_left"):
        handles()
    assert snapshot() == before


@pytest.mark.parametrize(
    "options",
    [{"rule": "stable"}, {"depth": 2}, {"spacing": 1}, {"denoise": 1}, {"corner_radius": 1}],
    ids=str,
)
def test_a_script_is_told_what_cannot_apply(supple, options):
    with pytest.raises(ValueError, match=f"handles have no ('stable' )?{[*options][0]}"):
        supple.subdivide_object(add_curve(LINE), output="handles", **{"rule": "fair"} | options)


def test_the_sidebar_switches_to_fair_and_greys_out_the_rest():
    settings = bpy.context.window_manager.supple_curves
    settings.reset()
    settings.depth, settings.denoise, settings.output = 2, 1, "HANDLES"
    assert settings.rule == "FAIR"
    assert {"depth", "amount", "denoise"} <= settings.idle().keys()
    assert "use_corners" not in settings.idle()
    settings.to_output().check(settings.to_options())
    settings.reset()


def test_hair_is_left(printed):
    handles(add_curve(LINE), add_hair([LINE]))
    assert "only curve objects and mesh edges take handles" in printed()


@pytest.mark.parametrize("output", ["REPLACE", "DUPLICATE", "LIVE"])
def test_a_result_made_from_it_has_its_own_handles(output):
    obj = handles(add_curve(LINE))
    result = run(obj, output=output, curved="SHAPE", spline_type="BEZIER", tolerance=0.05)
    assert not result.data.supple_handles.version
    assert obj.data.supple_handles.version == (output != "REPLACE")


def test_a_live_curve_follows_it():
    obj = handles(add_curve(LINE), rule="ARCS")
    live = run(obj, output="LIVE", curved="SHAPE")
    knot(obj, 4).co.z += 1
    update()
    assert_refined(live, lines_of(obj)[0], rule="arcs")


def test_format_1_opens_whole_with_and_without_the_extension():
    """The file was written by Blender 4.2. Never write it again: add one for each new format."""
    addon_utils.disable(PACKAGE)
    try:
        bpy.ops.wm.open_mainfile(filepath=FORMAT_1)
        plain = {obj.name: evaluated_points(obj) for obj in bpy.data.objects}
    finally:
        addon_utils.enable(PACKAGE)
    bpy.ops.wm.open_mainfile(filepath=FORMAT_1)
    for name, points in plain.items():
        assert_allclose(evaluated_points(bpy.data.objects[name]), points, atol=1e-5)
    cable, outline = bpy.data.objects["Cable"], bpy.data.objects["Outline"]
    knot(cable, 1).co.z += 1
    knot(outline, 1).co.z += 1
    assert_ruled(outline, rule="arcs", corner_angle=1.2)
    assert_allclose(directions(cable, 0)[1], (0, 0, 1), atol=1e-6)
    assert directions(cable, 2)[1, 2] < -0.1
    assert (types(cable, 8), cable.data.supple_handles.rho) == (("VECTOR", "VECTOR"), 1.5)


def test_a_newer_format_is_left_alone(module):
    obj = handles(add_curve(LINE))
    obj.data.supple_handles.version += 1
    knot(obj, 4).co.z += 1
    update()
    assert_allclose(handles_of(obj.data.splines[0])[:, :4], by_rule(LINE)[:, :4], atol=1e-6)
    assert "newer version" in module("outputs.handles.follow").problem(obj.data)
