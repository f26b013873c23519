"""A live curve follows its source's rig, in the viewport, in renders and in exports."""

import bpy
import numpy as np
import pytest

from scripts.blender import add_curve, lines_of, select, update
from tests.addon.outputs.live import rigs
from tests.addon.outputs.live.rigs import lifted
from tests.addon.rendering import coverage, render, set_stage, top
from tests.addon.scenes import (
    LINE,
    add_hook,
    add_rigged,
    add_shape,
    assert_follows,
    assert_refined,
    evaluated_points,
    nudge,
    reopen,
    run,
    select_points,
)


def make(rig, **options):
    source = add_curve(LINE)
    source.data.bevel_depth = 0.15
    rig(source)
    return source, run(source, output="LIVE", **options)


@pytest.mark.parametrize("hidden", [False, True], ids=["shown", "hidden"])
@pytest.mark.parametrize("rig", rigs.RIGS)
def test_playback(rig, hidden, tmp_path):
    source, live = make(rig)
    source.hide_viewport = hidden
    for frame, subframe in ((4, 0), (2, 0.5), (1, 0), (6, 0)):
        bpy.context.scene.frame_set(frame, subframe=subframe)
        assert_refined(live, lifted(frame + subframe - 1))
    drawn = evaluated_points(live)
    assert drawn[:, 1].max() == pytest.approx(lines_of(live)[0][:, 1].max(), abs=0.2)
    reopen(tmp_path)
    bpy.context.scene.frame_set(3)
    assert_refined(bpy.data.objects["Curve Smooth"], lifted(2))


@pytest.mark.parametrize("rig", [rigs.hook, rigs.keyed])
def test_it_follows_while_blender_refuses_to_set_properties(rig, problem):
    """As when a panel is drawn during a render. A poll is under the same ban."""
    source, live = make(rig, corner_angle=3.0)

    class Ban(bpy.types.Operator):
        bl_idname, bl_label = "test.ban", "Ban"

        @classmethod
        def poll(cls, context):
            with pytest.raises(AttributeError, match="not allowed"):
                source.hide_select = False
            for frame in (3, 1, 2):
                context.scene.frame_set(frame)
            return True

    bpy.utils.register_class(Ban)
    assert bpy.ops.test.ban.poll()
    bpy.utils.unregister_class(Ban)
    assert_refined(live, lifted(1))
    assert problem(live) == ""


def test_a_source_in_an_excluded_collection():
    source, live = make(rigs.hook)
    backstage = bpy.data.collections.new("Backstage")
    bpy.context.scene.collection.children.link(backstage)
    bpy.context.scene.collection.objects.unlink(source)
    backstage.objects.link(source)
    bpy.context.view_layer.layer_collection.children[0].exclude = True
    bpy.context.scene.frame_set(4)
    assert_refined(live, lifted(3))


@pytest.mark.parametrize("rig", rigs.RIGS)
def test_each_rendered_frame_shows_its_own_pose(rig, tmp_path):
    make(rig, interpolate=True)[0].hide_viewport = True
    scene = set_stage(tmp_path)
    scene.frame_start, scene.frame_end, scene.frame_step = 4, 7, 3
    bpy.ops.render.render(animation=True)
    for frame in (4, 7):
        peak = lifted(frame - 1)[4, 1] + 0.15
        assert top(coverage(tmp_path / f"frame{frame:04}.png")) == pytest.approx(peak, abs=0.3)


def test_motion_blur(tmp_path):
    _, live = make(rigs.hook, interpolate=True)
    scene = bpy.context.scene
    scene.frame_set(5)
    still = top(render(tmp_path))
    scene.render.use_motion_blur, scene.render.motion_blur_shutter = True, 4
    assert top(render(tmp_path)) > still + 1
    update()
    assert_refined(live, lifted(4), interpolate=True)


def test_the_smooth_curves_own_animation_renders_too(tmp_path):
    _, live = make(rigs.hook, interpolate=True)
    rigs.key(live.data, "bevel_depth", start=0.1, rise=0.3)
    scene = set_stage(tmp_path)
    scene.frame_set(1)
    scene.frame_start = scene.frame_end = 5
    bpy.ops.render.render(animation=True)
    assert top(coverage(tmp_path / "frame0005.png")) == pytest.approx(3.6 + 1.3, abs=0.35)


@pytest.mark.parametrize("kind", ["alembic", "usd"])
def test_exports_hold_every_frame(kind, tmp_path):
    source, _ = make(rigs.hook, interpolate=True)
    source.hide_viewport = True
    bpy.context.scene.frame_end = 6
    path = str(tmp_path / {"alembic": "cable.abc", "usd": "cable.usdc"}[kind])
    if kind == "alembic":
        bpy.ops.wm.alembic_export(filepath=path, start=1, end=6, as_background_job=False)
    else:
        bpy.ops.wm.usd_export(filepath=path, export_animation=True)
    bpy.ops.wm.read_homefile(use_empty=True)
    getattr(bpy.ops.wm, f"{kind}_import")(filepath=path)
    for frame in (4, 6):
        bpy.context.scene.frame_set(frame)
        objects = bpy.context.evaluated_depsgraph_get().objects
        lines = [np.concatenate(lines_of(obj)) for obj in objects if obj.type == "CURVES"]
        peaks = [line[:, 1].max() for line in lines if len(line) > 100]
        assert min(peaks) == pytest.approx(lifted(frame - 1)[4, 1], abs=0.25)


def test_dragging_a_hook_and_a_shape_keys_radius():
    source = add_curve(LINE)
    handle, block = add_hook(source, [4]).object, add_shape(source, "Fat", 0)
    block.data[0].radius = 3
    live = run(source, output="LIVE")
    handle.location.y, block.value = 2, 0.5
    update()
    assert_refined(live, lifted(2))
    assert live.data.splines[0].points[0].radius == 2


@pytest.mark.parametrize("rig", rigs.RIGS)
def test_the_switch(rig):
    _, live = make(rig)
    bpy.context.scene.frame_set(1)
    live.data.supple_live.follow_rig = False
    bpy.context.scene.frame_set(4)
    assert_refined(live, LINE)
    assert list(live.data.animation_data.drivers) == []
    live.data.supple_live.follow_rig = True
    update()
    assert_refined(live, lifted(3))


def test_in_edit_mode_it_shows_what_the_source_shows():
    source, live = make(rigs.hook)
    bpy.context.scene.frame_set(3)
    select(source)
    bpy.ops.object.mode_set(mode="EDIT")
    nudge(source, 1)
    assert_follows(live, source)
    source.modifiers[0].show_in_editmode = True
    source.data.splines[0].points[0].radius = 2
    update()
    assert_refined(live, lines_of(source)[0] + lifted(2) - LINE)
    assert live.data.splines[0].points[0].radius == 2
    select_points(source, [7, 8, 9])
    bpy.ops.curve.delete(type="VERT")
    assert_follows(live, source)
    bpy.ops.object.mode_set(mode="OBJECT")
    assert_refined(live, lines_of(source)[0] + (lifted(2) - LINE)[:7])


def test_the_rig_stays_with_the_source_and_other_modifiers_are_copied():
    source = add_rigged()
    source.modifiers.new("Wave", "WAVE")
    live = run(source, output="LIVE")
    assert (live.data.shape_keys, live.modifiers.keys()) == (None, ["Wave"])
    assert len(bpy.data.shape_keys) == 1


def test_an_armature_that_needs_apply_on_spline_is_named(module, printed):
    source = add_curve(LINE)
    rigs.armature(source)
    source.modifiers[0].use_apply_on_spline = False
    live = run(source, output="LIVE")
    cautions = module("outputs.live.cautions").cautions
    assert "Turn on Apply on Spline in 1 Armature modifier" in printed()
    assert cautions(live) == ["Turn on Apply on Spline in the source's 'Armature' modifier"]
    source.modifiers[0].use_apply_on_spline = True
    assert cautions(live) == []
    live.modifiers.new("Armature", "ARMATURE")
    assert "acts twice" in cautions(live)[0]


def test_apply_keeps_the_pose_and_no_driver():
    _, live = make(rigs.hook)
    bpy.context.scene.frame_set(3)
    bpy.ops.curve.supple_apply()
    bpy.context.scene.frame_set(6)
    assert_refined(live, lifted(2))
    assert (list(live.data.keys()), list(live.data.animation_data.drivers)) == ([], [])


@pytest.mark.parametrize("corner_angle", [None, 0.9])
def test_a_cleaned_curve_keeps_few_points_under_a_rig(corner_angle):
    x = np.linspace(-3, 3, 300)
    noise = np.random.default_rng(0).normal(0, 0.004, (300, 3))
    source = add_curve(np.column_stack([x, abs(x), 0 * x]) + noise)
    bend = np.column_stack([0 * x, 0 * x, np.cos(x)])
    rigs.key(add_shape(source, "Bend", bend), "value", rise=0.1)
    options = {"use_corners": True, "corner_angle": corner_angle} if corner_angle else {}
    live, counts = run(source, output="LIVE", clean=True, **options), set()
    for frame in (1, 5, 11):
        bpy.context.scene.frame_set(frame)
        counts.add(len(lines_of(live)[0]))
    assert len(counts) == 1
    assert counts.pop() < 50
    assert lines_of(live)[0][:, 2].max() == pytest.approx(1, abs=0.05)
