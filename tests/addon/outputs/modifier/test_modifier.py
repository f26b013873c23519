"""What the modifier works on, the ways to add it, and stored groups."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from core import subdivide
from scripts.blender import add_curve, add_hair, add_mesh, evaluated, lines_of, select
from tests.addon.outputs.modifier.test_formats import FORMATS
from tests.addon.scenes import (
    LINE,
    LOOP,
    add_empty,
    evaluated_points,
    run,
    snapshot,
    values,
)


def tube_of(obj):
    """A legacy curve's mesh is an instance."""
    depsgraph = bpy.context.evaluated_depsgraph_get()
    found = (each.object for each in depsgraph.object_instances if each.object.original == obj)
    return next(
        bpy.data.meshes.new_from_object(each) if each.type != "MESH" else each.data.copy()
        for each in found
        if each.type == "MESH"
    )


@pytest.mark.parametrize(
    "add", [add_mesh, add_curve, lambda line: add_hair([line])], ids=["mesh", "curve", "hair"]
)
@pytest.mark.parametrize("rule", ["stable", "arcs", "fair"])
def test_a_line_becomes_a_cable(set_inputs, add, rule):
    rubber, line = bpy.data.materials.new("Rubber"), subdivide(LINE, rule=rule)
    obj = set_inputs(
        run(add(LINE), output="MODIFIER", rule=rule.upper()),
        Tube=True,
        Radius=0.02,
        Material=rubber,
    )
    mesh = tube_of(obj)
    rings = values(mesh.vertices, "co").reshape(-1, 12, 3)
    assert_allclose(rings.mean(axis=1), line, atol=1e-4)
    assert_allclose(np.linalg.norm(rings - line[:, None], axis=2), 0.02, atol=1e-4)
    assert len(mesh.polygons) == 12 * (len(line) - 1) + 2
    assert {mesh.materials[face.material_index].name for face in mesh.polygons} == {"Rubber"}


def test_uvs_have_no_seam_face_and_are_not_stretched(set_inputs):
    obj = add_mesh(LOOP, [(i, (i + 1) % 24) for i in range(24)])
    mesh = tube_of(set_inputs(run(obj, output="MODIFIER"), Tube=True, Radius=0.05))
    u, v = values(mesh.uv_layers["UVMap"].uv, "vector").reshape(-1, 4, 2).T
    assert_allclose(np.ptp(v, axis=0), 1 / 12, atol=1e-5)
    areas = np.ptp(u, axis=0) / 12 * (2 * np.pi * 0.05) ** 2
    assert np.median(areas / values(mesh.polygons, "area")) == pytest.approx(1, abs=0.03)
    assert np.ptp(u, axis=0).max() < 1


def test_edges_after_other_modifiers_and_beside_faces(set_inputs):
    obj = add_mesh([*LINE, *LOOP[:3] + 9], [(i, i + 1) for i in range(9)], [(10, 11, 12)])
    obj.modifiers.new("Lift", "DISPLACE").direction = "Z"
    points = evaluated_points(set_inputs(run(obj, output="MODIFIER"), Tube=True))
    assert_allclose(points[:3], LOOP[:3] + (9, 9, 9.5))
    assert_allclose(
        points[3:].reshape(-1, 12, 3).mean(axis=1), subdivide(LINE + (0, 0, 0.5)), atol=1e-4
    )


@pytest.mark.parametrize("kind", ["ARMATURE", "CLOTH"])
def test_a_rope_follows_the_modifier_before_it(set_inputs, kind):
    rope, bare = add_mesh(LINE), add_mesh(LINE)
    bpy.ops.object.armature_add()
    rig = bpy.context.object
    rig.pose.bones[0].location = (1, 2, 3)
    for obj in (rope, bare):
        obj.vertex_groups.new(name="Bone").add([0, 1, 2], 1.0, "REPLACE")
        before = obj.modifiers.new("Before", kind)
        if kind == "CLOTH":
            before.settings.vertex_group_mass = "Bone"
        else:
            before.object = rig
    set_inputs(run(rope, output="MODIFIER"), Tube=True)
    for frame in range(1, 9):
        bpy.context.scene.frame_set(frame)
    moved = evaluated_points(bare)
    assert np.abs(moved - LINE).max() > 0.1
    assert_allclose(evaluated_points(rope).reshape(-1, 12, 3).mean(1), subdivide(moved), atol=2e-4)
    assert not [each.message for each in getattr(rope.modifiers[-1], "node_warnings", ())]


@pytest.mark.parametrize("rule", ["stable", "arcs", "fair"])
def test_a_bezier_is_taken_by_its_knots(set_inputs, rule, printed):
    obj = add_curve()
    spline = obj.data.splines.new("BEZIER")
    spline.bezier_points.add(len(LINE) - 1)
    for knot, place in zip(spline.bezier_points, LINE, strict=True):
        knot.co, knot.handle_left_type, knot.handle_right_type = place, "VECTOR", "VECTOR"
    mesh = tube_of(set_inputs(run(obj, output="MODIFIER", rule=rule.upper()), Tube=True))
    centres = values(mesh.vertices, "co").reshape(-1, 12, 3).mean(axis=1)
    assert_allclose(centres, subdivide(LINE, rule=rule), atol=1e-4)
    assert "takes 1 Bézier spline by the knots" in printed()


@pytest.mark.skipif(bpy.app.version < (4, 3), reason="Grease Pencil has nodes from 4.3")
@pytest.mark.parametrize("rule", ["stable", "arcs", "fair"])
@pytest.mark.parametrize("stored", [False, True], ids=["new group", "group from 4.2"])
def test_grease_pencil_keeps_its_layers(rule, stored):
    if stored:
        bpy.ops.wm.open_mainfile(filepath=FORMATS[2])
    bpy.ops.object.grease_pencil_add(type="EMPTY")
    obj = bpy.context.object
    for name, line in {"A": LINE, "B": LOOP}.items():
        drawing = obj.data.layers.new(name).frames.new(1).drawing
        drawing.add_strokes([len(line)])
        drawing.attributes["position"].data.foreach_set("vector", line.ravel())
    layers = evaluated(run(obj, output="MODIFIER", rule=rule.upper())).data.layers
    assert not [each.message for each in obj.modifiers[0].node_warnings]
    for name, line in {"A": LINE, "B": LOOP}.items():
        points = values(layers[name].frames[0].drawing.attributes["position"].data, "vector")
        assert_allclose(points, subdivide(line, rule=rule), atol=1e-4)


@pytest.mark.parametrize("rule", ["stable", "arcs", "fair"])
def test_faces_curves_and_instances_in_one_geometry(rule):
    """Each kind must look up its neighbours among its own points."""
    doubled = add_curve(LINE[[0, 0, *range(1, len(LINE))]])
    obj = run(add_hair([LINE]), output="MODIFIER", rule=rule.upper())
    tree = obj.modifiers[0].node_group
    kinds = ("MeshCube", "ObjectInfo", "ObjectInfo", "JoinGeometry", "RealizeInstances")
    cube, plain, instance, join, realize = (tree.nodes.new(f"GeometryNode{k}") for k in kinds)
    plain.inputs["Object"].default_value = doubled
    instance.inputs["Object"].default_value = add_curve(LOOP)
    instance.inputs["As Instance"].default_value = True
    for socket in (cube.outputs[0], plain.outputs["Geometry"], instance.outputs["Geometry"]):
        tree.links.new(socket, join.inputs[0])
    tree.links.new(join.outputs[0], tree.nodes["Separate Components"].inputs[0])
    end = tree.nodes["Group Output"].inputs[0]
    tree.links.new(end.links[0].from_socket, realize.inputs[0])
    tree.links.new(realize.outputs[0], end)

    results = sorted(lines_of(evaluated(obj)), key=len)
    for result, line in zip(results, sorted((LINE, LOOP), key=len), strict=True):
        assert_allclose(result, subdivide(line, rule=rule), atol=1e-4)


def test_every_way_in_shares_one_group(supple):
    select(add_hair([LINE]))
    bpy.ops.object.supple_modifier_add()
    groups = len(bpy.data.node_groups)
    obj = add_hair([LINE])
    assert supple.subdivide_object(obj, 2, 1.0, output="modifier") == obj
    assert_allclose(lines_of(evaluated(obj))[0], subdivide(LINE, 2, 1), atol=1e-4)
    assert len(bpy.data.node_groups) == groups
    assert {each.modifiers[0].node_group.name for each in bpy.data.objects} == {"Supple Curves"}


def test_an_edited_or_newer_group_is_never_replaced():
    tree = run(add_hair([LINE]), output="MODIFIER").modifiers[0].node_group
    tree.name, extra = "Mine", tree.nodes.new("ShaderNodeValue").name
    assert run(add_hair([LINE]), output="MODIFIER").modifiers[0].node_group == tree
    tree["supple_version"] += 1
    assert run(add_hair([LINE]), output="MODIFIER").modifiers[0].node_group != tree
    assert extra in tree.nodes


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"rule": "PAPER"}, "no Paper rule"),
        ({"tolerance": 1, "denoise": 1}, "no Denoise or Tolerance"),
        ({"interpolate": True}, "no Through Points .interpolate"),
        ({"curved": "SHAPE"}, "no Curved"),
        ({}, "only gets a mesh. Set Output to Live"),
    ],
    ids=str,
)
def test_refusals(options, words):
    bevelled = add_curve(LINE)
    bevelled.data.bevel_depth = 0.1
    select(add_curve(LINE), bevelled, add_empty())
    before = snapshot()
    with pytest.raises(RuntimeError, match=words):
        run(output="MODIFIER", **options)
    assert snapshot() == before
    assert not bpy.data.node_groups


def test_the_groups_are_laid_out_and_described(module):
    tree = run(add_hair([LINE]), output="MODIFIER").modifiers[0].node_group
    assert all(item.description for item in module("nodes.shipped").inputs_of(tree).values())
    for each in bpy.data.node_groups:
        nodes = [
            node for node in each.nodes if node.type not in ("FRAME", "GROUP_INPUT", "GROUP_OUTPUT")
        ]
        assert all(0 < len(node.parent.label.encode()) < 62 for node in nodes)
        assert len({node.location[:] for node in nodes}) == len(nodes)
        invalid = {link.from_socket.name for link in each.links if not link.is_valid}
        assert invalid <= ({"Grease Pencil"} if bpy.app.version < (4, 3) else set())


@pytest.mark.skipif(bpy.app.version < (4, 3), reason="Grease Pencil has nodes from 4.3")
@pytest.mark.parametrize("rule", ["stable", "fair"])
def test_grease_pencil_takes_corners_and_spacing(rule):
    bpy.ops.object.grease_pencil_add(type="EMPTY")
    drawing = bpy.context.object.data.layers.new("A").frames.new(1).drawing
    drawing.add_strokes([len(LINE)])
    drawing.attributes["position"].data.foreach_set("vector", LINE.ravel())
    options = {"corner_angle": 1.2, "corner_radius": 0.3, "spacing": 0.05}
    obj = run(bpy.context.object, output="MODIFIER", rule=rule.upper(), **options)
    drawing = evaluated(obj).data.layers["A"].frames[0].drawing
    points = values(drawing.attributes["position"].data, "vector")
    assert_allclose(points, subdivide(LINE, rule=rule, **options), atol=5e-3)
