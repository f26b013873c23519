"""The source becomes a thin line, and Remove gives it back."""

import bpy
import pytest

from scripts.blender import add_curve, select, update
from tests.addon.outputs.live import rigs
from tests.addon.scenes import (
    LINE,
    LOOP,
    add_twin,
    assert_follows,
    fcurves,
    nudge,
    reopen,
    run,
    snapshot,
)


def faces(obj):
    return len(obj.evaluated_get(bpy.context.evaluated_depsgraph_get()).to_mesh().polygons)


@pytest.fixture(params=["round", "object", "extruded", "filled", "screwed", "keyed"])
def source(request):
    obj = add_curve(LOOP, cyclic=True)
    curve = obj.data
    if request.param == "round":
        curve.bevel_depth = 0.1
    elif request.param == "object":
        curve.bevel_mode, curve.bevel_object = "OBJECT", add_curve(LINE / 20, name="Profile")
    elif request.param == "extruded":
        curve.extrude = 0.1
    elif request.param == "filled":
        curve.dimensions, curve.fill_mode = "2D", "BOTH"
    elif request.param == "screwed":
        obj.modifiers.new('A "screw".001', "SCREW")
    else:
        rigs.key(curve, "bevel_depth", start=0.1)
    select(obj)
    bpy.context.scene.frame_set(2)
    return obj


def test_only_the_smooth_curves_have_a_surface(source):
    first, second = run(source, output="LIVE"), run(source, output="LIVE")
    plain = run(source, output="DUPLICATE")
    bpy.context.scene.frame_set(3)
    assert faces(source) == 0
    assert faces(first) == faces(second) == faces(plain) > 0
    for obj in (first, second, plain):
        assert (obj.hide_render, obj.display_type, obj.show_in_front) == (False, "TEXTURED", False)


@pytest.mark.parametrize("shared", [False, True], ids=["alone", "shared"])
def test_remove_gives_back_the_source_as_it_was(source, shared, tmp_path):
    if shared:
        add_twin(source)
    reopen(tmp_path)
    before = snapshot()
    for _ in range(2):
        run(bpy.data.objects["Curve"], output="LIVE")
    reopen(tmp_path)
    for left in (True, False):
        select(bpy.data.objects["Curve"])
        bpy.ops.curve.supple_remove()
        assert bpy.data.objects["Curve"].hide_render == left
    bpy.data.orphans_purge(do_recursive=True)
    assert snapshot() == before


def test_other_users_of_the_data_keep_their_tube(printed):
    source = add_curve(LINE)
    source.data.bevel_depth = 0.1
    twin = add_twin(source)
    live = run(source, output="LIVE")
    assert "Gave 1 source unshared data" in printed()
    assert (faces(source), faces(twin)) == (0, 9 * 12)
    nudge(source)
    assert_follows(live, source)
    bpy.ops.curve.supple_remove()
    assert source.data.splines[0].points[4].co.z == 1
    assert (faces(source), twin.data.splines[0].points[4].co.z) == (9 * 12, 0)


def test_sources_that_share_their_data_go_on_sharing_it():
    source = add_curve(LINE)
    source.data.bevel_depth = 0.1
    twin = add_twin(source)
    run(source, twin, output="LIVE")
    assert source.data == twin.data
    assert [faces(obj) for obj in bpy.data.objects] == [0, 145 * 12, 0, 145 * 12]


def test_an_export_holds_one_tube(tmp_path):
    def exported_faces():
        bpy.ops.wm.obj_export(filepath=str(tmp_path / "cable.obj"))
        return (tmp_path / "cable.obj").read_text().count("\nf ")

    source = add_curve(LINE)
    source.data.bevel_depth = 0.1
    run(source, output="LIVE")
    with_source = exported_faces()
    bpy.ops.curve.supple_apply()
    bpy.data.objects.remove(source)
    assert with_source == exported_faces() > 0


def test_keyed_visibility_passes_to_the_smooth_curve():
    source = add_curve(LINE)
    for frame, source.hide_render in ((10, True), (1, False)):
        source.keyframe_insert("hide_render", frame=frame)
    other = source.copy()
    live = run(source, output="LIVE")
    for frame, hidden in ((10, True), (1, False)):
        bpy.context.scene.frame_set(frame)
        assert (source.hide_render, live.hide_render) == (True, hidden)
    assert not fcurves(other)[0].mute
    bpy.ops.curve.supple_remove()
    assert not fcurves(source)[0].mute


@pytest.mark.parametrize("end", ["apply", "delete"])
def test_a_source_that_was_left_behind_can_be_restored(pair, end):
    source, _ = pair
    (bpy.ops.curve.supple_apply if end == "apply" else bpy.ops.object.delete)()
    select(source)
    bpy.ops.curve.supple_remove()
    update()
    assert (source.hide_render, source.display_type) == (False, "TEXTURED")
    assert not bpy.ops.curve.supple_remove.poll()


def test_joined_live_curves_keep_their_materials(module):
    sources = add_curve(LINE), add_curve(LINE + 1)
    smooth = [run(each, output="LIVE") for each in sources]
    for name, obj in zip("AB", smooth, strict=True):
        obj.data.materials.append(bpy.data.materials.new(name))
    with module("blend.rollback").all_or_nothing() as changes:
        module("outputs.live.pair").join(smooth[0], {sources[1]}, changes)
    update()
    curve = smooth[0].data
    assert [curve.materials[each.material_index].name for each in curve.splines] == ["A", "B"]
