"""Mesh edges, and curves that meet across objects."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from core import subdivide
from scripts.blender import add_curve, add_mesh, lines_of, select, update
from tests.addon.scenes import LINE, LOOP, add_empty, assert_refined, describe, run, values

FORK = [(0, 1), (1, 2), (2, 3), (3, 4), (2, 5), (5, 6), (7, 8), (8, 9), (9, 7)]


@pytest.mark.parametrize("output", ["REPLACE", "DUPLICATE"])
def test_loose_edges_become_a_curve_and_the_mesh_stays(output):
    obj = add_mesh([*LINE, *LOOP[:3]], FORK, [(10, 11, 12)])
    obj.parent, obj.location = add_empty(), (1, 2, 3)
    obj.parent.scale = (2, 2, 2)
    obj.data.materials.append(bpy.data.materials.new("Rubber"))
    before = describe(obj.data)
    result = run(obj, output=output)
    update()
    assert describe(obj.data) == before
    assert (result.name, result.type, result.matrix_world) == (
        "Mesh Smooth",
        "CURVE",
        obj.matrix_world,
    )
    assert result.data.materials.keys() == ["Rubber"]
    summary = sorted((len(s.points), s.use_cyclic_u, s.use_smooth) for s in result.data.splines)
    assert summary == [(34, False, True)] * 3 + [(48, True, True)]
    assert sum((line[[0, -1]] == LINE[2]).all(axis=1).any() for line in lines_of(result)) == 3


def test_edit_mode_takes_the_selected_edges_and_goes_on():
    bpy.ops.mesh.primitive_circle_add(vertices=8, fill_type="TRIFAN")
    obj = bpy.context.object
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.region_to_loop()
    assert run(rule="ARCS") == obj
    assert bpy.context.mode == "EDIT_MESH"
    (line,) = lines_of(bpy.data.objects["Circle Smooth"])
    assert_allclose(np.linalg.norm(line, axis=1), np.ones(128), atol=1e-4)


def test_meshes_count_only_by_themselves(supple, printed):
    mesh, curve = add_mesh(LINE), add_curve(LINE)
    run(mesh, curve)
    assert "Left 1 object of another type" in printed()
    assert len(bpy.data.objects) == 2
    assert_refined(supple.subdivide_object(mesh), LINE)


@pytest.mark.parametrize(("output", "words"), [("REPLACE", "no loose"), ("LIVE", "cannot be live")])
def test_a_mesh_that_gives_nothing_says_why(printed, output, words):
    bpy.ops.mesh.primitive_cube_add()
    assert bpy.ops.curve.supple_subdivide(output=output) == {"CANCELLED"}
    assert words in printed()


def test_undo(supple):
    select(add_mesh(LINE))
    bpy.ops.ed.undo_push()
    bpy.ops.curve.supple_subdivide("EXEC_DEFAULT", True)
    bpy.ops.ed.undo()
    assert (bpy.data.objects.keys(), len(bpy.data.curves)) == (["Mesh"], 0)


def test_junctions_between_objects_with_their_own_transforms():
    road = add_curve([(0, 0), (10, 0), (20, 0), (20, 10), (20, 20)])
    branch = add_curve([(0, 0), (3, 1), (5, 4)])
    branch.location, branch.rotation_euler.z, road.location = (20.3, 0.7, 0), -1, (0.3, 0.7, 0)
    run(road, branch, junctions=True)
    assert (lines_of(road)[0] == (20, 0, 0)).all(axis=1).any()
    assert_allclose(lines_of(branch)[0][:, :2], subdivide([(0, 0), (3, 1), (5, 4)]), atol=1e-6)


@pytest.mark.parametrize("output", ["REPLACE", "LIVE"])
def test_a_step_in_a_tube(output):
    obj = add_curve(LINE[[0, 1, 2, 2, 3, 4]])
    obj.data.splines[0].points.foreach_set("radius", [1, 1, 1, 2, 2, 2])
    assert set(values(run(obj, output=output).data.splines[0].points, "radius")) == {1, 2}
