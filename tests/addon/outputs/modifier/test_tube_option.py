import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from core import subdivide
from scripts.blender import (
    add_bezier,
    add_box,
    add_curve,
    add_hair,
    add_hanging_cable,
    add_mesh,
    add_spline,
    select,
)
from scripts.showcase.examples import press, rope, thicken
from tests.addon.scenes import (
    LINE,
    add_shape,
    add_twin,
    evaluated_points,
    run,
    shown_materials,
    snapshot,
)


@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
def test_it_takes_over_the_bevel_and_material_and_says_so(printed, mode):
    obj = thicken(add_curve(LINE), 0.2)
    obj.data.materials.append(material := bpy.data.materials.new("Rubber"))
    twin = add_twin(obj)
    select(obj)
    bpy.ops.object.mode_set(mode=mode)
    bpy.ops.curve.supple_subdivide(output="MODIFIER", tube=True)
    assert obj.mode == mode
    bpy.ops.object.mode_set(mode="OBJECT")
    assert "took over the bevel and material" in printed()
    offsets = evaluated_points(obj).reshape(-1, 12, 3) - subdivide(LINE)[:, None]
    assert_allclose(np.linalg.norm(offsets, axis=2), 0.2, atol=1e-4)
    assert shown_materials(obj) == {material}
    assert twin.data.bevel_depth == pytest.approx(0.2)


@pytest.mark.parametrize(
    ("output", "words"),
    [
        ("MODIFIER", "cannot take over its extrusion"),
        ("LIVE", "Only the modifier has a Tube"),
        ("HANDLES", "Handles have no Tube"),
    ],
)
def test_refusals(output, words):
    select(obj := thicken(add_curve(LINE), 0.2))
    obj.data.extrude = 0.1
    before = snapshot()
    with pytest.raises(RuntimeError, match=words):
        run(output=output, tube=True, rule="FAIR")
    assert snapshot() == before


@pytest.mark.parametrize("preset", ["Cable", "Camera Path", "Pipe", "Rope"])
def test_a_preset_gives_one_result_from_every_kind_of_input(preset):
    bezier, nurbs = add_curve(), add_curve()
    add_bezier(bezier.data, LINE)
    add_spline(nurbs.data, LINE, "NURBS")
    results = [press(obj, preset) for obj in (add_curve(LINE), bezier, nurbs, add_mesh(LINE))]
    assert results[:3] == [obj for obj in results if "Mesh" not in obj.name]
    first, *others = map(evaluated_points, results)
    assert len(first) > 50
    for other in others:
        assert_allclose(other, first, atol=1e-4)


def test_a_rope_follows_its_hooks_and_its_texture_does_not_stretch():
    obj, lengths = press(rope(), "Rope"), []
    for frame in (1, 10):
        bpy.context.scene.frame_set(frame)
        line = evaluated_points(obj).reshape(-1, 12, 3).mean(axis=1)
        hook = np.array(obj.children[0].location)
        assert np.linalg.norm(line - hook, axis=1).min() < 0.03
        lengths.append(np.linalg.norm(np.diff(line, axis=0), axis=1).sum())
        mesh = obj.evaluated_get(bpy.context.evaluated_depsgraph_get()).to_mesh()
        longest = max(each.uv.x for each in mesh.uv_layers["UVMap"].data)
        assert longest * 2 * np.pi * 0.07 == pytest.approx(lengths[-1], rel=1e-3)
    assert abs(lengths[0] - lengths[1]) > 0.1


def test_a_second_click_changes_the_tube_and_keeps_its_thickness():
    obj = run(thicken(add_curve(LINE), 0.2), output="MODIFIER", tube=True, corner_angle=1)
    run(obj, output="MODIFIER", tube=True, depth=2)
    assert len(obj.modifiers) == 1
    offsets = evaluated_points(obj).reshape(-1, 12, 3) - subdivide(LINE, 2)[:, None]
    assert_allclose(np.linalg.norm(offsets, axis=2), 0.2, atol=1e-4)


@pytest.mark.parametrize("kind", ["curve", "edges", "hair", "cable"])
def test_a_material_from_the_material_tab_shows_and_survives_converting(kind):
    if kind == "cable":
        obj = add_hanging_cable(add_box("A", (0, 0, 0), 1), add_box("B", (3, 0, 0), 1))
    else:
        obj = {"curve": add_curve, "edges": add_mesh, "hair": lambda line: add_hair([line])}[kind](
            LINE
        )
        run(obj, output="MODIFIER", tube=True)
    obj.active_material = material = bpy.data.materials.new("Rubber")
    assert shown_materials(obj) == {material}
    bpy.ops.object.convert(target="MESH")
    assert shown_materials(bpy.context.object) == {material}


@pytest.mark.parametrize("first", [False, True])
def test_a_second_click_with_or_on_a_tube_adds_no_second_modifier(first):
    obj = run(add_curve(LINE), output="MODIFIER", tube=first)
    run(obj, output="MODIFIER", tube=not first, depth=2)
    assert len(obj.modifiers) == 1
    assert len(evaluated_points(obj)) == 12 * len(subdivide(LINE, 2))


def test_the_radius_of_a_shape_key_is_kept(printed):
    obj = thicken(add_curve(np.outer(range(5), (1, 0))), 0.1)
    block = add_shape(obj, "Swell", (0, 0, 0))
    block.data[2].radius, block.value = 3, 1
    run(obj, output="MODIFIER", tube=True, rule="FAIR")
    assert evaluated_points(obj)[:, 1].max() == pytest.approx(0.3, rel=0.01)
    assert "whatever the shape keys do" in printed()


def test_a_bevelled_nurbs_is_said_to_run_along_its_points(printed):
    obj = thicken(add_curve(), 0.1)
    add_spline(obj.data, LINE, "NURBS")
    run(obj, output="MODIFIER", tube=True)
    assert "runs along the control points of 1 NURBS spline" in printed()


def test_a_file_does_not_tell_where_the_extension_is(tmp_path):
    run(add_curve(LINE), output="MODIFIER", tube=True)
    add_hanging_cable(add_box("A", (0, 0, 0), 1), add_box("B", (3, 0, 0), 1))
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"), compress=False)
    assert b"user_default" not in (tmp_path / "a.blend").read_bytes()
    assert not any(
        tree.name[-3:].isdigit() for tree in bpy.data.node_groups if "Curves" in tree.name
    )
