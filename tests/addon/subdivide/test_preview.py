"""What the sidebar and the preview show before the click. A session in a window draws it."""

import bpy
import numpy as np
import pytest

from scripts import shapes
from scripts.blender import (
    add_bezier,
    add_curve,
    add_hair,
    add_mesh,
    add_spline,
    evaluated,
    lines_of,
    select,
    update,
)
from scripts.measuring.measures import distances
from tests.addon.scenes import (
    LINE,
    LOOP,
    add_empty,
    add_rigged,
    add_twin,
    click,
    drawn_line,
    select_points,
    snapshot,
)
from tests.addon.subdivide.test_operator import OPTIONS


@pytest.fixture
def outlook(module, settings):
    def of(*objects):
        if objects:
            select(*objects)
        return module("subdivide.preview").current_outlook(bpy.context)

    return of


def in_world(obj, line):
    update()
    matrix = np.array(obj.matrix_world)
    return line @ matrix[:3, :3].T + matrix[:3, 3]


def assert_shows(lines, result, within=1e-4):
    """`lines` are the edges of one curve."""
    shown = np.vstack([lines[:, 0], lines[-1:, 1]])
    assert distances(result.astype(float), shown).max() < within
    assert distances(shown, result.astype(float)).max() < within


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_the_count_is_that_of_the_result(supple, module, options):
    obj = add_curve(LINE, LOOP[[0, 1, 1, 2, 3, 4, 5]])
    add_bezier(obj.data, LINE)
    found = module("subdivide.outlook").outlook_for(
        [obj, add_empty()],
        module("options").ObjectOptions(**options),
        module("outputs.replace").Replace,
    )
    with pytest.warns(UserWarning, match="Bézier"):
        supple.subdivide_object(obj, **options)
    assert (found.before, found.after, found.is_exact) == (27, sum(map(len, lines_of(obj))), True)


@pytest.mark.parametrize("output", ["REPLACE", "DUPLICATE", "LIVE", "MODIFIER", "HANDLES"])
@pytest.mark.parametrize("kind", ["POLY", "NURBS"])
def test_the_preview_is_what_the_click_makes(outlook, settings, output, kind):
    obj = add_curve()
    add_spline(obj.data, LINE, kind)
    obj.location, obj.rotation_euler, obj.scale = (1, 2, 3), (0.3, 0, 1), (1, 2, 1)
    settings.output, settings.rho = output, 4
    if output == "HANDLES":
        settings.curved = "POINTS"
    lines = outlook(obj).lines
    result = click(obj)
    if output == "MODIFIER":
        bpy.ops.object.convert(target="MESH")
        line = np.array([vertex.co for vertex in result.data.vertices])
    else:
        line = drawn_line(result)
    assert_shows(lines, in_world(result, line), 0.02 if output == "HANDLES" else 1e-3)


def test_hair_and_mesh_edges(outlook):
    hair, mesh = add_hair([LINE]), add_mesh(LINE)
    assert_shows(outlook(hair).lines, lines_of(evaluated(click(hair)))[0])
    assert_shows(outlook(mesh).lines, lines_of(click(mesh))[0])


def test_each_object_that_shares_the_data_is_drawn(outlook):
    obj = add_curve(LINE)
    twin = add_twin(obj)
    twin.location.z = 5
    found = outlook(obj, twin)
    assert (found.before, len(found.lines)) == (10, 2 * 145)


@pytest.mark.parametrize("selected", [[], [2, 3, 4, 5]])
def test_in_edit_mode_it_follows_the_points_and_the_selection(outlook, selected):
    select(obj := add_curve(LINE))
    bpy.ops.object.mode_set(mode="EDIT")
    select_points(obj, selected)
    obj.data.splines[0].points[3].co.z = 2
    lines = outlook().lines
    assert_shows(lines, lines_of(click(obj))[0])


def test_selected_edges_in_edit_mode(outlook):
    select(mesh := add_mesh(LINE))
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_all(action="SELECT")
    bpy.ops.transform.translate(value=(0, 0, 1))
    lines = outlook().lines
    click(mesh)
    assert_shows(lines, lines_of(bpy.data.objects["Mesh Smooth"])[0])


@pytest.mark.parametrize("output", ["REPLACE", "LIVE", "MODIFIER", "HANDLES"])
def test_it_only_reads(outlook, settings, output):
    select(add_rigged(), add_hair([LINE]))
    settings.output = output
    before = snapshot()
    assert len(outlook().lines)
    assert snapshot() == before


def test_a_large_selection_is_only_estimated(outlook):
    found = outlook(add_curve(*[LINE] * 2500), add_curve(LOOP, cyclic=True))
    assert (found.before, found.after) == (25_024, 2500 * 146 + 384)
    assert (found.is_too_large, found.is_exact, len(found.lines)) == (True, False, 0)


def test_a_large_result_is_counted_but_not_drawn(outlook, settings):
    settings.depth = 12
    found = outlook(add_curve(*[LOOP] * 4, cyclic=True))
    assert (found.after, found.is_too_large, len(found.lines)) == (96 * 4096, True, 0)


def test_what_the_button_would_refuse_is_said(outlook):
    obj = add_curve(LINE)
    obj.data.splines[0].points[3].co.x = np.nan
    assert "NaN" in str(outlook(obj))


@pytest.mark.parametrize("points", [LINE, LOOP, shapes.SQUARE, shapes.CABLE], ids=len)
@pytest.mark.parametrize("rule", ["STABLE", "FAIR", "ARCS"])
def test_a_result_is_said_to_be_smooth_already(outlook, settings, points, rule):
    obj = add_curve(points)
    settings.rule = rule
    assert not outlook(obj).is_smooth
    click(obj)
    settings.rho = 5
    assert outlook(obj).is_smooth
    settings.amount = "TOLERANCE"
    assert not outlook(obj).is_smooth


def test_a_dense_but_jagged_line_is_not_smooth(outlook):
    jagged = shapes.evenly(LOOP, 2000) + np.random.default_rng(0).normal(0, 0.005, (2000, 3))
    assert not outlook(add_curve(jagged)).is_smooth
