"""Mesh edges stay mesh edges, all that is no curve passes through, and nothing fails silently."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from core import subdivide
from scripts.blender import (
    add_bezier,
    add_curve,
    add_hair,
    add_mesh,
    evaluated,
    lines_of,
    select,
    update,
)
from scripts.measuring import measures
from tests.addon.scenes import LINE, LOOP, evaluated_points, run, values

RULES = pytest.mark.parametrize("rule", ["STABLE", "ARCS", "FAIR"])


def degrees(mesh):
    return np.bincount(values(mesh.edges, "vertices").ravel(), minlength=len(mesh.vertices))


@RULES
@pytest.mark.parametrize("command", ["apply", "convert"])
def test_edges_come_out_as_edges_with_their_groups_and_attributes(rule, command):
    obj = add_mesh(LINE)
    obj.vertex_groups.new(name="Pins").add([0, 1], 1.0, "REPLACE")
    obj.data.attributes.new("x", "FLOAT", "POINT").data.foreach_set("value", LINE[:, 0].copy())
    run(obj, output="MODIFIER", rule=rule)
    if command == "apply":
        bpy.ops.object.modifier_apply(modifier="Supple Curves")
    else:
        bpy.ops.object.convert(target="MESH")
    points, wanted = values(obj.data.vertices, "co"), subdivide(LINE, rule=rule.lower())
    assert (len(points), len(obj.data.edges)) == (len(wanted), len(wanted) - 1)
    assert np.linalg.norm(points[:, None] - wanted, axis=2).min(axis=0).max() < 1e-4
    assert_allclose(values(obj.data.attributes["x"].data, "value"), points[:, 0], atol=0.6)
    if bpy.app.version < (4, 3):  # There, Join Geometry turns a group into an attribute.
        weights = values(obj.data.attributes["Pins"].data, "value")
    else:
        weights = np.array([sum(g.weight for g in each.groups) for each in obj.data.vertices])
        assert obj.vertex_groups.keys() == ["Pins"]
    assert_allclose(weights[points[:, 0] < 0.6], 1, atol=1e-6)
    assert_allclose(weights[points[:, 0] > 1.4], 0)


def test_a_screw_after_it_and_an_export_get_the_edges(tmp_path):
    obj = run(add_mesh(LINE), output="MODIFIER")
    bpy.ops.wm.obj_export(filepath=str(tmp_path / "a.obj"))
    assert (tmp_path / "a.obj").read_text().count("\nl ") == 145
    obj.modifiers.new("Screw", "SCREW").steps = 4
    assert len(evaluated(obj).data.polygons) == 4 * 145


@RULES
@pytest.mark.parametrize("options", [{}, {"spacing": 0.2, "corner_angle": 1.2}], ids=str)
def test_edges_stay_joined_to_each_other_and_to_faces(rule, options):
    """A line with a branch at 6, a face at 3, and at 9 another line that only touches it."""
    points = [*LINE, (4, 3, 0), (1, -1, 0), (2, -1, 0), LINE[9], (9, 9, 9), (7, 7, 7)]
    edges = [*((i, i + 1) for i in range(9)), (6, 10), (13, 14)]
    obj = add_mesh(points, edges, [(3, 11, 12)])
    obj.data.uv_layers.new().uv.foreach_set("vector", np.arange(6, dtype=np.float32))
    obj.data.attributes.new("wet", "FLOAT", "FACE").data[0].value = 2
    mesh = evaluated(run(obj, output="MODIFIER", rule=rule, **options)).data
    found, counts = values(mesh.vertices, "co"), degrees(mesh)
    special = sorted(
        (count, *place.round(4)) for count, place in zip(counts, found, strict=True) if count != 2
    )
    wanted = [(0, 15), (1, 0), (1, 10), (1, 9), (1, 13), (1, 14), (3, 6), (4, 3)]
    assert_allclose(special, [(count, *points[index]) for count, index in wanted], atol=1e-4)
    assert (len(mesh.polygons), mesh.attributes["wet"].domain) == (1, "FACE")
    assert_allclose(values(mesh.uv_layers[0].uv, "vector").ravel(), range(6))


def test_a_ring_of_edges_stays_a_ring():
    mesh = evaluated(
        run(add_mesh(LOOP, [(i, (i + 1) % 24) for i in range(24)]), output="MODIFIER")
    ).data
    assert degrees(mesh).tolist() == [2] * 24 * 16
    assert (
        measures.distances(values(mesh.vertices, "co"), subdivide(LOOP, cyclic=True)).max() < 1e-4
    )


def contents(obj):
    """The kind, size and materials of all that the object shows."""
    found = []
    for each in bpy.context.evaluated_depsgraph_get().object_instances:
        data = each.object.data
        if obj in (each.object.original, each.parent and each.parent.original):
            size = len(getattr(data, "vertices", getattr(data, "points", ())))
            names = [material.name for material in data.materials if material]
            found += [
                (type(data).__name__, size, len(getattr(data, "polygons", ())), names)
            ] * bool(size)
    return sorted(found)


@pytest.mark.parametrize("tube", [False, True])
@pytest.mark.parametrize("with_curves", [False, True])
def test_what_is_no_curve_passes_through(set_inputs, tube, with_curves):
    bpy.ops.mesh.primitive_cube_add()
    obj = bpy.context.object
    obj.data.vertices.add(2)
    tree = obj.modifiers.new("More", "NODES").node_group = bpy.data.node_groups.new(
        "More", "GeometryNodeTree"
    )
    for side in ("INPUT", "OUTPUT"):
        tree.interface.new_socket("Geometry", in_out=side, socket_type="NodeSocketGeometry")
    start, end = map(tree.nodes.new, ("NodeGroupInput", "NodeGroupOutput"))
    kinds = ("Points", "MeshIcoSphere", "CurveStar", "GeometryToInstance", "JoinGeometry")
    cloud, ball, star, instances, join = (tree.nodes.new(f"GeometryNode{k}") for k in kinds)
    for node in (cloud, ball, *[star] * with_curves):
        tree.links.new(node.outputs[0], instances.inputs[0])
    for node in (start, cloud, instances):
        tree.links.new(node.outputs[0], join.inputs[0])
    tree.links.new(join.outputs[0], end.inputs[0])
    before = [each for each in contents(obj) if each[0] != "Curves"]
    assert len(before) == 4

    set_inputs(run(obj, output="MODIFIER"), Tube=tube, Material=bpy.data.materials.new("Rubber"))
    new = [("Mesh", 12 * 256, 12 * 256, ["Rubber"])] if tube else []
    assert [each for each in contents(obj) if each[0] != "Curves"] == sorted(
        before + new * with_curves
    )


@pytest.mark.parametrize("tube", [False, True])
def test_loose_vertices_stay_beside_loose_edges(set_inputs, tube):
    obj = add_mesh([*LINE, (7, 7, 7)], [(i, i + 1) for i in range(9)])
    points = evaluated_points(set_inputs(run(obj, output="MODIFIER"), Tube=tube))
    assert len(points) == 1 + 146 * (12 if tube else 1)
    assert (points == 7).all(axis=1).sum() == 1


def test_a_linked_group_is_not_taken(module):
    path = module("nodes.shipped").SMOOTHING.file((4, 2))
    with bpy.data.libraries.load(str(path), link=True) as (_, wanted):
        wanted.node_groups = ["Supple Curves"]
    obj = run(add_hair([LINE]), output="MODIFIER")
    bpy.data.libraries.remove(bpy.data.libraries[0])
    assert_allclose(lines_of(evaluated(obj))[0], subdivide(LINE), atol=1e-4)


@pytest.mark.parametrize(
    ("case", "words"), [("fine", ""), ("bevel", "bevel"), ("pair", "two knots")]
)
def test_it_warns_on_the_modifier_and_in_the_sidebar(module, case, words):
    obj = add_curve(LINE, LINE[:2])
    run(obj, output="MODIFIER", corner_angle=1)
    if case == "bevel":
        obj.data.bevel_depth = 0.1
    elif case == "pair":
        add_bezier(obj.data, LINE[:2], "FREE").bezier_points[0].handle_right = (0, 2, 0)
    update()
    said = [module("outputs.modifier.stack").cautions(obj)]
    if bpy.app.version >= (4, 3):
        said.append([each.message for each in obj.modifiers[0].node_warnings])
    assert [[words in text for text in each] for each in said] == [[True] * bool(words)] * len(said)


@pytest.mark.parametrize("scale", [0.01, 100])
def test_the_tube_starts_at_a_radius_that_suits(set_inputs, scale):
    select(obj := add_mesh(LINE * scale))
    bpy.ops.object.supple_modifier_add()
    ring = evaluated_points(set_inputs(obj, Tube=True))[:12]
    assert_allclose(np.linalg.norm(ring, axis=1), 0.0563 * scale, rtol=0.01)
