"""Hair curves, with all their attributes."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import subdivide
from scripts.blender import add_hair, add_resampling, lines_of, select
from tests.addon.scenes import LINE, LOOP, add_twin, assert_refined, fcurves, run, values

ALL_TYPES = [
    item.identifier for item in bpy.types.Attribute.bl_rna.properties["data_type"].enum_items
]


def add_attribute(obj, name, kind, domain, items):
    for item, value in zip(obj.data.attributes.new(name, kind, domain).data, items, strict=True):
        setattr(item, value_name(item), value)


def value_name(item):
    return next(name for name in ("value", "vector", "color") if hasattr(item, name))


def attribute(obj, name):
    items = obj.data.attributes[name].data
    return values(items, value_name(items[0]))


def evaluated_size(obj):
    """How many points Blender draws: Catmull-Rom curves get twelve per edge."""
    add_resampling(obj)
    return len(obj.evaluated_get(bpy.context.evaluated_depsgraph_get()).data.points)


@pytest.mark.parametrize("output", ["REPLACE", "DUPLICATE"])
def test_strands_become_poly_curves(output, printed):
    obj = add_hair([LINE, LINE[:1], LINE[:3]])
    result = run(obj, output=output)
    assert_refined(result, LINE, LINE[:1], LINE[:3])
    assert "Left 1 spline with too few points" in printed()
    assert evaluated_size(result) == 146 + 1 + 34
    assert len(bpy.data.hair_curves) == len(bpy.data.objects)


@pytest.mark.parametrize("kind", ALL_TYPES)
def test_every_type_of_attribute(kind):
    obj = add_hair([LINE[:2]])
    probe = obj.data.attributes.new("probe", kind, "POINT").data[0]
    blank = getattr(probe, value_name(probe))
    continuous = "FLOAT" in kind or kind in ("BYTE_COLOR", "QUATERNION")
    if kind == "STRING":
        ends = (
            [type(blank)(b"root"), type(blank)(b"tip")]
            if isinstance(blank, bytes)
            else ["root", "tip"]
        )
    elif kind == "QUATERNION":
        ends = [(1, 0, 0, 0), (0, 1, 0, 0)]
    else:
        ends = [np.full(np.shape(blank), value).tolist() for value in (0, 1)]
    add_attribute(obj, "along", kind, "POINT", ends)
    add_attribute(obj, "whole", kind, "CURVE", ends[1:])

    along = attribute(run(obj, depth=2), "along")

    assert_array_equal(attribute(obj, "whole"), ends[1:])
    assert_array_equal(along[[0, -1]], ends)
    if continuous:
        assert np.all(np.diff(along.reshape(6, -1)[:, min(1, along[0].size - 1)]) > 0)
    else:
        assert_array_equal(along, np.repeat(ends, 3, axis=0))
    if kind == "QUATERNION":
        assert_allclose(np.linalg.norm(along, axis=1), 1, atol=1e-6)


@pytest.mark.parametrize("ends", ["KEEP", "TRIM"])
def test_roots_stay_attached(ends, printed):
    bpy.ops.mesh.primitive_plane_add()
    scalp, obj = bpy.context.object, add_hair([LINE, LINE + 1])
    twin = add_twin(obj)
    obj.data.surface, obj.data.surface_uv_map, obj.data["note"] = scalp, "UVMap", "kept"
    obj.data.materials.append(bpy.data.materials.new("Fur"))
    add_attribute(obj, "surface_uv_coordinate", "FLOAT2", "CURVE", [(0.25, 0.5), (0.75, 1)])
    add_attribute(obj, "rest_position", "FLOAT_VECTOR", "POINT", np.vstack([LINE, LINE + 1]) + 2)

    hair = run(obj, ends=ends).data

    assert (hair.name, hair.surface, hair.surface_uv_map) == ("Hair", scalp, "UVMap")
    assert (hair["note"], hair.materials[0].name, twin.data) == ("kept", "Fur", hair)
    assert_array_equal([line[0] for line in lines_of(obj)], [LINE[0], LINE[0] + 1])
    assert_array_equal(attribute(obj, "surface_uv_coordinate"), [(0.25, 0.5), (0.75, 1)])
    assert_allclose(attribute(obj, "rest_position"), attribute(obj, "position") + 2, atol=1e-5)
    assert ("roots stay attached" in printed()) == (ends == "TRIM")


def test_cyclic_and_bezier_strands(printed):
    obj = add_hair([LOOP, LINE])
    add_attribute(obj, "cyclic", "BOOLEAN", "CURVE", [True, False])
    add_attribute(obj, "curve_type", "INT8", "CURVE", [0, 2])
    for side in ("left", "right"):
        add_attribute(obj, f"handle_{side}", "FLOAT_VECTOR", "POINT", np.vstack([LOOP, LINE]) + 1)
    obj.data.add_curves([])
    closed, bezier = lines_of(run(obj))
    assert_allclose(closed, subdivide(LOOP, cyclic=True), atol=1e-5)
    assert_array_equal([bezier, attribute(obj, "handle_left")[-10:]], [LINE, LINE + 1])
    assert attribute(obj, "curve_type").tolist() == [1, 2]
    assert "Left 1 curved Bézier spline" in printed()


@pytest.mark.parametrize(
    ("domain", "selected", "sizes"),
    [("POINT", [True] * 3 + [False] * 17, [41, 10]), ("CURVE", [False, True], [10, 146])],
)
def test_edit_mode(domain, selected, sizes):
    obj = add_hair([LINE, LINE])
    obj.data.selection_domain = domain
    add_attribute(obj, ".selection", "BOOLEAN", domain, selected)
    select(obj)
    bpy.ops.object.mode_set(mode="EDIT")
    run()
    assert bpy.context.mode == "EDIT_CURVES"
    assert [len(line) for line in lines_of(obj)] == sizes
    assert attribute(obj, ".selection").sum() == (34 if domain == "POINT" else 1)


def test_animated_points():
    obj = add_hair([LINE, LINE])
    obj.data.keyframe_insert('attributes["position"].data[10].vector')
    run(obj, depth=1)
    assert fcurves(obj.data)[0].data_path == 'attributes["position"].data[20].vector'
    obj.data.keyframe_insert("points[4].position")
    with pytest.raises(RuntimeError, match="would not survive"):
        run(obj)


def test_empty_hair_and_live_hair_are_left(supple):
    empty = bpy.data.objects.new("Bald", bpy.data.hair_curves.new("Bald"))
    with pytest.raises(ValueError, match="Left 1 empty curve"):
        supple.subdivide_object(empty)
    with pytest.raises(ValueError, match="hair cannot be live"):
        supple.subdivide_object(add_hair([LINE]), output="live")


@pytest.mark.parametrize(("nodes", "warns"), [("Fur", True), ("Surface Deform", False)])
def test_modifiers_that_may_depend_on_the_points_are_warned_of(nodes, warns, printed):
    bpy.ops.mesh.primitive_uv_sphere_add()
    if nodes == "Fur":
        bpy.ops.object.quick_fur(density="LOW")
    else:
        bpy.ops.object.curves_empty_hair_add()
    (hair,) = (obj for obj in bpy.data.objects if obj.type == "CURVES")
    hair.data.add_curves([4])
    hair.data.points[-1].position = (0, 1, 1)
    run(hair, depth=1)
    assert ("depend on the number of points" in (text := printed())) == warns
    assert ("set Output to Modifier" in text) == warns
