"""Data that is shared, linked or overridden."""

import bpy
import pytest

from scripts.blender import add_curve, add_hair, lines_of, select
from tests.addon.scenes import LINE, add_shape, add_twin, assert_refined, reopen, run, snapshot


def test_shared_data_is_refined_once():
    obj = add_curve(LINE)
    twin, unselected = add_twin(obj), add_twin(obj)
    run(obj, twin)
    assert obj.data == twin.data == unselected.data
    assert_refined(obj, LINE)


def test_duplicates_share_one_new_data_block():
    obj = add_curve(LINE)
    run(obj, add_twin(obj), output="DUPLICATE")
    first, second = bpy.context.selected_objects
    assert first.data == second.data != obj.data
    assert_refined(first, LINE)
    assert len(bpy.data.curves) == 2


@pytest.fixture(params=["object", "data", "override", "collection", "hair"])
def borrowed(request, tmp_path):
    """An object whose points belong to another file."""
    obj = add_hair([LINE], "Thing") if request.param == "hair" else add_curve(LINE, name="Thing")
    if obj.type == "CURVE":
        add_shape(obj, "Lift", (0, 0, 1))
    collection = bpy.data.collections.new("Set")
    collection.objects.link(obj)
    bpy.data.libraries.write(str(tmp_path / "library.blend"), {collection})
    bpy.ops.wm.read_homefile(use_empty=True)
    with bpy.data.libraries.load(str(tmp_path / "library.blend"), link=True) as (_, wanted):
        wanted.collections = ["Set"]

    root, obj = bpy.context.scene.collection, bpy.data.objects["Thing"]
    if request.param == "collection":
        root.children.link(bpy.data.collections["Set"])
    elif request.param == "data":
        obj = add_twin(obj)
    else:
        root.objects.link(obj)
    if request.param == "override":
        obj = obj.override_create(remap_local_usages=True)
        obj.data.override_create(remap_local_usages=True)
    return obj


def test_borrowed_data_cannot_be_replaced(borrowed):
    select(borrowed)
    before = snapshot()
    with pytest.raises(RuntimeError, match="linked or overridden .* Duplicate"):
        run()
    assert snapshot() == before


def test_borrowed_data_can_be_duplicated(borrowed, tmp_path):
    result = run(borrowed, output="DUPLICATE")
    name = result.name
    assert len(lines_of(borrowed)[0]) == 10
    reopen(tmp_path)
    result = bpy.data.objects[name, None]
    for data in (result, result.data):
        assert (data.library, data.override_library) == (None, None)
    assert_refined(result, LINE)
    assert result.type == "CURVES" or len(result.data.shape_keys.key_blocks["Lift"].data) == 146
