"""Duplicates and rebuilt data-blocks have all that the originals had."""

import bpy
import pytest

from scripts.blender import add_curve, add_hair, select
from tests.addon.scenes import LINE, add_shape, evaluated_points, fcurves, reopen, run, snapshot


@pytest.mark.parametrize("output", ["DUPLICATE", "LIVE"])
@pytest.mark.parametrize("state", ["INCLUDE", "EXCLUDE"])
def test_light_linking(output, state):
    obj, receivers = add_curve(LINE), bpy.data.collections.new("Receivers")
    bpy.ops.object.light_add()
    bpy.context.object.light_linking.receiver_collection = receivers
    receivers.objects.link(obj)
    receivers.collection_objects[0].light_linking.link_state = state
    copy = run(obj, output=output)
    assert receivers.objects.values() == [obj, copy]
    assert [each.light_linking.link_state for each in receivers.collection_objects] == [state] * 2


@pytest.mark.parametrize("output", ["DUPLICATE", "LIVE"])
def test_keying_a_copy_leaves_the_original_alone(output):
    obj = add_curve(LINE)
    obj.keyframe_insert("location")
    obj.data.keyframe_insert("offset")
    add_shape(obj, "Lift", 0).keyframe_insert("value")
    copy = run(obj, output=output)
    copy.keyframe_insert("location", frame=9)
    copy.data.keyframe_insert("offset", frame=9)
    if output == "DUPLICATE":
        copy.data.shape_keys.key_blocks["Lift"].keyframe_insert("value", frame=9)
    for owner in (obj, obj.data, obj.data.shape_keys):
        assert {len(fcurve.keyframe_points) for fcurve in fcurves(owner)} == {1}
    assert len(fcurves(copy)[0].keyframe_points) == 2


@pytest.fixture
def caged():
    obj = add_curve(LINE)
    bpy.ops.mesh.primitive_cube_add(size=20)
    cage, modifier = bpy.context.object, obj.modifiers.new("Cage", "MESH_DEFORM")
    modifier.object, modifier.precision = cage, 2
    select(obj)
    bpy.ops.object.meshdeform_bind(modifier="Cage")
    for vertex in cage.data.vertices:
        vertex.co.z += 1
    return obj


def test_a_bound_mesh_deform_is_not_broken_by_replace(caged):
    before = snapshot()
    with pytest.raises(RuntimeError, match="'Cage' is bound.*Unbind it, or set Output to Live"):
        run()
    assert snapshot() == before
    assert evaluated_points(run(output="LIVE"))[:, 2] == pytest.approx(1, abs=0.01)


def test_a_duplicates_mesh_deform_is_unbound_and_that_is_said(caged, printed):
    copy = run(output="DUPLICATE")
    assert "Bind 1 Mesh Deform modifier of the duplicate again" in printed()
    assert [obj.modifiers[0].is_bound for obj in (caged, copy)] == [True, False]


@pytest.mark.parametrize("kind", ["Key", "Curves"])
def test_rebuilt_data_keeps_every_kind_of_property(kind, tmp_path):
    def data():
        obj = bpy.data.objects[0]
        return obj.data.shape_keys if kind == "Key" else obj.data

    add_shape(add_curve(LINE), "Lift", 0) if kind == "Key" else add_hair([LINE])
    owner = getattr(bpy.types, kind)
    owner.other_addon = bpy.props.IntVectorProperty()
    try:
        data().other_addon = (1, 2, 3)
        data()["tint"] = [0.1, 0.2, 0.3]
        data().id_properties_ui("tint").update(subtype="COLOR", max=2, description="Dye")
        data().property_overridable_library_set('["tint"]', True)
        shown = data().id_properties_ui("tint").as_dict()
        run(bpy.data.objects[0])
        reopen(tmp_path)
        assert data().other_addon[:] == (1, 2, 3)
        assert data().id_properties_ui("tint").as_dict() == shown
        assert data().is_property_overridable_library('["tint"]')
    finally:
        del owner.other_addon


def test_rebuilt_hair_stays_an_asset():
    obj = add_hair([LINE])
    obj.data.asset_mark()
    obj.data.asset_data.author = "A groomer"
    obj.data.asset_data.tags.new("curly")
    asset = run(obj).data.asset_data
    assert (asset.author, asset.tags.keys(), obj.data.use_fake_user) == (
        "A groomer",
        ["curly"],
        True,
    )
