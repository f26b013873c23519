"""Clean Up in Blender: loose lines, values on points, and what the user is told."""

import os
import re
from functools import partial

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from scripts import shapes
from scripts.blender import add_bezier, add_curve, add_mesh, lines_of, strokes_of
from scripts.measuring import logos
from scripts.measuring.cleanup import logo_move
from scripts.measuring.measures import distances
from scripts.showcase.examples import press, stroke
from tests import data, patterns
from tests.addon.scenes import (
    add_hook,
    add_shape,
    drawn_line,
    evaluated_points,
    fcurves,
    run,
    values,
)

ANGLES = np.arange(25) * np.pi / 12
RING = shapes.on_ellipse(ANGLES, 1)
clean = partial(run, rule="ARCS", clean=True, spline_type="BEZIER")


def loose_lines():
    """A circle as 24 lines, in any order and direction."""
    order = np.random.default_rng(0).permutation(24)
    return add_curve(*(RING[k : k + 2][:: (-1) ** k] for k in order.tolist()))


@pytest.mark.parametrize("output", ["REPLACE", "DUPLICATE"])
def test_loose_lines_become_one_circle(output, printed):
    obj = clean(loose_lines(), output=output)
    (spline,) = obj.data.splines
    assert spline.use_cyclic_u
    assert len(spline.bezier_points) <= 5
    assert_allclose(np.linalg.norm(drawn_line(obj), axis=1), 1, atol=2e-3)
    assert re.search(
        r"from 48 to [45] points; moved by at most [\d.]+ [mµ]m. Found no noise. Joined 23 spl",
        printed(),
    )


def test_only_two_ends_of_one_material_are_joined():
    obj = add_curve(
        [(0, 0), (1, 0)], [(2, 0), (1, 0)], [(2, 0), (3, 0)], [(3, 0), (4, 0)], [(3, 0), (3, 1)]
    )
    for name in "AB":
        obj.data.materials.append(bpy.data.materials.new(name))
    obj.data.splines[2].material_index = 1
    assert [line[:, 0].tolist() for line in lines_of(clean(obj))] == [
        [0, 2],
        [2, 3],
        [3, 4],
        [3, 3],
    ]


def test_a_joined_bezier_keeps_its_shape():
    obj = add_curve([(-1, 0), (-3, 0)])
    add_bezier(obj.data, [(2, 1), (0, 1), (-1, 0)])
    before = evaluated_points(obj)
    clean(obj, curved="SHAPE")
    assert len(obj.data.splines) == 1
    assert distances(before, drawn_line(obj)).max() < 1e-3


def test_keys_hooks_and_radii_follow_joined_points():
    obj = add_curve([(1, 0), (0, 0)], [(1, 0), (1, 1)], [(5, 0), (6, 0)])
    obj.data.splines[1].points[1].radius = 3
    obj.data.splines[2].points[1].keyframe_insert("radius")
    add_shape(obj, "Lift", (0, 0, 1))
    hook = add_hook(obj, [3])
    clean(obj, spline_type="POLY")
    first, _ = lines_of(obj)
    assert_array_equal(first[[0, -1]], [(1, 1, 0), (0, 0, 0)])
    assert (obj.data.splines[0].points[0].radius, hook.vertex_indices[:]) == (3, (0,))
    assert fcurves(obj.data)[0].data_path == "splines[1].points[1].radius"
    assert_allclose(values(obj.data.shape_keys.key_blocks[1].data, "co")[:, 2], 1)


def test_a_straight_keeps_the_points_that_its_radius_needs():
    obj = add_curve(np.outer(np.arange(41), (1, 0)))
    obj.data.splines[0].points.foreach_set("radius", 1 + np.sin(np.arange(41) * np.pi / 40))
    radii = values(clean(obj).data.splines[0].bezier_points, "radius")
    assert 3 < len(radii) < 20
    assert radii.max() > 1.98


def test_the_panels_count_is_right_or_not_shown(module):
    outlook_for, replace = (
        module("subdivide.outlook").outlook_for,
        module("outputs.replace").Replace,
    )
    options = module("options").ObjectOptions(rule="arcs", clean=True, spline_type="bezier")
    small, large = loose_lines(), add_curve(shapes.evenly(RING, 3000))
    assert outlook_for([large], options, replace).after == 0
    assert outlook_for([small], options, replace).after == len(lines_of(clean(small))[0])


@pytest.mark.parametrize("output", ["modifier", "handles"])
def test_other_outputs_refuse_it_by_name(supple, output):
    with pytest.raises(ValueError, match="no clean"):
        supple.subdivide_object(loose_lines(), rule="arcs", clean=True, output=output)


@pytest.mark.skipif(bpy.app.version < (4, 3), reason="strokes are read from 4.3")
def test_every_stroke_of_the_monkey_keeps_its_size():
    def sizes():
        drawings = [layer.frames[0].drawing for layer in bpy.context.object.data.layers]
        return [np.ptp(line, axis=0).max() for each in drawings for line in strokes_of(each)]

    bpy.ops.object.grease_pencil_add(type="MONKEY")
    before = sizes()
    press(bpy.context.object, "Drawn Stroke", spline_type="poly")
    assert_allclose(sizes(), before, rtol=0.03)


def test_a_shaky_stroke_from_the_draw_tool_is_steadied():
    assert len(lines_of(press(stroke(), "Drawn Stroke"))[0]) < 25


@pytest.mark.parametrize("resolution", [6, 12, 24])
def test_filled_text_keeps_its_fill_and_its_straights(resolution):
    def area_and_vertices():
        for spline in text.data.splines:
            spline.resolution_u = text.data.resolution_u = resolution
        mesh = text.evaluated_get(bpy.context.evaluated_depsgraph_get()).to_mesh()
        return sum(face.area for face in mesh.polygons), len(mesh.vertices)

    bpy.ops.object.text_add()
    text = bpy.context.object
    text.data.body = "Supple 8&@ gRQ"
    bpy.ops.object.convert(target="CURVE")
    area, vertices = area_and_vertices()
    clean(text, curved="SHAPE")
    assert area_and_vertices()[0] == pytest.approx(area, rel=1e-4)
    assert area_and_vertices()[1] <= vertices


def test_the_straights_of_mesh_edges_are_single_edges():
    corners = np.array([(0, 0, 0), (2, 0, 0), (2, 1, 0), (4, 1, 0)])
    assert_allclose(evaluated_points(clean(add_mesh(corners))), corners, atol=1e-6)


def test_a_nurbs_keeps_its_shape(printed):
    bpy.ops.curve.primitive_nurbs_curve_add()
    before = evaluated_points(obj := bpy.context.object).astype(float)
    after = evaluated_points(clean(obj, curved="SHAPE"))
    assert_allclose(after[[0, -1]], before[[0, -1]], atol=1e-5)
    assert distances(after, np.vstack([before, before[::-1]])).max() < 0.002
    assert "control points" not in printed()


def test_kerbs_far_from_the_origin_are_not_joined():
    kerb = np.outer(np.arange(20), (16, 0)) + (5e5, 5.4e6)
    assert len(clean(add_curve(kerb, kerb + (0, 12))).data.splines) == 2


@pytest.mark.parametrize("others", [[], [[(5e5, 5.4e6), (5e5, 0)]]], ids=["alone", "on a map"])
def test_the_rounded_pieces_of_a_small_gear_are_joined(others):
    ring = patterns.gear(24, 0.0265, 0.003)
    pieces = [ring.take(range(k, k + 5), axis=0, mode="wrap") for k in range(0, 96, 4)]
    for piece in pieces:
        piece[-1] += (7e-7, 7e-7)
    splines = clean(add_curve(*pieces, *others)).data.splines
    assert (len(splines), splines[0].use_cyclic_u) == (1 + len(others), True)


def test_the_status_bar_gives_the_true_distance_and_the_noise(printed):
    fixes = patterns.hairpin_walk(0)
    spiked = np.insert(fixes, 40, fixes[40] + (0, 90), axis=0)
    line = lines_of(clean(add_curve(spiked), spline_type="POLY"))[0][:, :2].astype(float)
    text = printed()
    figure = float(re.search(r"at most ([\d.]+) m", text)[1])
    assert figure == pytest.approx(patterns.distance_both_ways(line, fixes), rel=0.05)
    assert "Found the jitter of a recording" in text
    assert "Dropped 1 spike" in text
    assert "set Noise to None" in text


def test_only_a_guess_that_moves_far_is_a_warning(supple):
    with pytest.warns(UserWarning, match="over 1% of its size.*noise to 'none'"):
        supple.subdivide_object(add_curve(patterns.hairpin_walk(0)), clean=True)
    supple.subdivide_object(add_curve(patterns.hairpin_walk(0)), clean=True, noise="recording")


def test_a_bezier_with_its_own_handles_is_meant():
    obj = stroke()
    before = lines_of(obj)[0]
    assert_allclose(lines_of(press(obj, "Outline"))[0], before, atol=1e-6)


def test_a_hand_steadies_the_radius():
    obj = add_curve(np.outer(np.arange(200), (1, 0)))
    swell = 1 + np.sin(np.arange(200) * np.pi / 199)
    obj.data.splines[0].points.foreach_set(
        "radius", swell + 0.2 * np.sin(np.arange(200) * np.pi / 1.99)
    )
    radii = values(press(obj, "Drawn Stroke").data.splines[0].bezier_points, "radius")
    assert 3 <= len(radii) <= 6
    assert radii.max() == pytest.approx(2, abs=0.2)


def test_real_handwriting_keeps_few_knots_and_its_shape():
    knots, moves = [], []
    for rows in map(np.array, data.load_json("strokes.json")["pen"]):
        obj = add_curve(rows[:, :2])
        obj.data.splines[0].points.foreach_set("radius", rows[:, 2])
        knots.append(len(lines_of(press(obj, "Drawn Stroke"))[0]))
        move = patterns.distance_both_ways(evaluated_points(obj)[:, :2].astype(float), rows[:, :2])
        moves.append(move / np.ptp(rows[:, :2], axis=0).max())
    assert np.median(knots) <= 9
    assert np.quantile(moves, 0.98) <= 0.03


@pytest.mark.parametrize(
    "names",
    [
        ["SI_VAULTWARDEN", "SI_BLENDER", "SI_DATADOTAI", "SI_TURSO", "SI_JUEJIN"],
        pytest.param(
            logos.names(int(os.environ.get("SUPPLE_LOGOS", 40)), logos.FIRST_UNSEEN),
            marks=pytest.mark.slow,
        ),
    ],
    ids=["hard", "many"],
)
def test_logos_from_svg_do_not_move(names, tmp_path):
    assert max(logo_move(name, tmp_path) for name in names) <= 0.002


def test_pixel_art_is_smoothed_with_a_warning_unless_it_has_no_noise(supple):
    ring = logos.longest_ring("SI_RATATUI", np.random.default_rng(0))[:, 0]
    with pytest.warns(UserWarning, match="over 1% of its size.*noise to 'none'"):
        supple.subdivide_object(add_curve(ring, cyclic=True), clean=True)
    kept = clean(add_curve(ring, cyclic=True), noise="NONE")
    assert distances(drawn_line(kept)[:, :2], ring).max() < 1e-3


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["SI_PINIA", "SI_PEUGEOT"])
def test_outlines_that_touch_and_do_not_move_get_no_warning(name, tmp_path):
    assert logo_move(name, tmp_path) < 1e-6


def traced_bezier():
    """As from Trace Image: many knots with handles of their own."""
    obj = add_curve()
    add_bezier(obj.data, shapes.on_ellipse(np.linspace(0, 6, 40)), cyclic=True)
    for knot in obj.data.splines[0].bezier_points:
        knot.handle_left_type = knot.handle_right_type = "FREE"
    return obj


@pytest.mark.parametrize("noise", ["detect", "pixels"])
def test_a_tolerance_thins_a_bezier_and_no_change_is_reported(printed, noise):
    options = {"clean": True, "noise": noise.upper(), "curved": "SHAPE", "spline_type": "BEZIER"}
    assert len(lines_of(run(traced_bezier(), **options))[0]) == 40
    assert "Found nothing to remove from 1 spline" in printed()
    assert len(lines_of(run(traced_bezier(), tolerance=0.01, **options))[0]) < 10
    assert "nothing to remove" not in printed()


def test_a_recording_with_noisy_heights_gets_no_advice_against_keep_heights(printed):
    there = np.arange(0.0, 200, 2)
    track = np.column_stack([[*there, *there[::-1] - 1], np.zeros(200), np.zeros(200)])
    track += np.random.default_rng(0).normal(0, (0.2, 0.2, 6), track.shape)
    run(add_curve(track), clean=True, noise="RECORDING", heights=True, rule="ARCS")
    assert "upright loops" not in printed()


def test_a_remark_on_several_splines_says_their(module):
    report = module("report").Report()
    report.notes[module("report").Note.FAR_AS_NOISE] = 4
    assert report.remarks()[0].startswith("Moved 4 splines by over 1% of their size")
