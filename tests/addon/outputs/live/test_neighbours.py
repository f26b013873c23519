"""What a live curve does to, and with, the things around it."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from scripts.blender import add_curve, add_mesh, add_object, lines_of, select, update
from tests.addon.outputs.live import rigs
from tests.addon.rendering import coverage, set_stage, top
from tests.addon.scenes import (
    LINE,
    add_empty,
    add_hook,
    assert_refined,
    evaluated_points,
    reopen,
    run,
)


def follow_path(obj, path, share):
    constraint = obj.constraints.new("FOLLOW_PATH")
    constraint.target, constraint.use_fixed_location, constraint.offset_factor = path, True, share
    path.data.use_path = True
    return constraint


def test_users_of_the_path_move_to_the_smooth_curve_and_back(module):
    source = add_curve(LINE)
    camera = follow_path(add_object("Camera", bpy.data.cameras.new("Camera")), source, 0.8)
    bent, swept, child = (
        add_mesh(LINE).modifiers.new("Curve", "CURVE"),
        add_curve(LINE),
        add_empty(),
    )
    bent.object = swept.data.taper_object = child.parent = source
    source.data.keyframe_insert("eval_time")
    watcher = add_empty().constraints.new("COPY_LOCATION")
    watcher.target = source

    def targets():
        return {camera.target, bent.object, swept.data.taper_object, child.parent}

    live = run(source, output="LIVE")
    assert targets() == {source}
    bpy.ops.curve.supple_hand_over()
    update()
    assert (targets(), watcher.target) == ({live}, source)
    assert (
        np.linalg.norm(lines_of(live)[0] - camera.id_data.matrix_world.translation, axis=1).min()
        < 0.05
    )
    assert module("outputs.live.paths").users_of(source) == []
    bpy.ops.curve.supple_remove()
    assert targets() == {source}


@pytest.mark.parametrize("kind", ["SHRINKWRAP", "SIMPLE_DEFORM"])
def test_a_modifier_that_bends_space_acts_on_the_result(module, kind):
    bpy.ops.mesh.primitive_uv_sphere_add(radius=5, location=(3, 0, -5))
    ground = bpy.context.object
    replaced, source = add_curve(LINE), add_curve(LINE)
    for obj in (replaced, source):
        modifier = obj.modifiers.new("Bend", kind)
        modifier.use_apply_on_spline = True
        if kind == "SHRINKWRAP":
            modifier.target = ground
    live, before = run(source, output="LIVE"), evaluated_points(run(replaced))
    assert abs(before[:, 2]).max() > 0.3
    assert_allclose(evaluated_points(live), before, atol=1e-4)
    assert module("outputs.live.cautions").cautions(live) == []
    source.modifiers.new("Later", "WAVE").use_apply_on_spline = True
    assert "Move the source's 'Later'" in module("outputs.live.cautions").cautions(live)[0]
    select(live)
    bpy.ops.curve.supple_remove()
    assert (modifier.show_viewport, modifier.show_render) == (True, True)


def rider_on(carrier, name):
    """A straight line, whose point 4 is hooked to the end of `carrier`."""
    line = np.outer(np.arange(10) * 0.6, (1, 0, 0))
    source = add_curve(line, name=name)
    hook = add_hook(source, [9])
    hook.matrix_inverse.translation = -line[9]
    follow_path(hook.object, carrier, 1)
    source.data.bevel_depth = 0.15
    return run(source, output="LIVE", rule="FAIR")


@pytest.fixture
def chain():
    first = add_curve(LINE)
    rigs.key(add_hook(first, [9]).object, "location", 1, rise=0.3)
    curves = [run(first, output="LIVE")]
    for name in "BC":
        curves.append(rider_on(curves[-1], name))
    update()
    return curves


def test_a_rig_that_rides_on_a_live_curve_follows_at_once(chain):
    for frame in (4, 9, 2):
        bpy.context.scene.frame_set(frame)
        assert_allclose([lines_of(obj)[0][-1, 1] for obj in chain], 1.3 + 0.3 * frame, atol=1e-4)
    bpy.data.objects["Curve"].data.splines[0].points[9].co.z = 2
    update()
    assert_allclose([lines_of(obj)[0][-1, 2] for obj in chain], 2, atol=1e-4)


def test_and_in_a_render(chain, tmp_path):
    chain[0].hide_render = chain[1].hide_render = True
    scene = set_stage(tmp_path)
    scene.frame_start, scene.frame_end, scene.frame_step = 4, 9, 5
    bpy.ops.render.render(animation=True)
    for frame in (4, 9):
        peak = top(coverage(tmp_path / f"frame{frame:04}.png"))
        assert peak == pytest.approx(1.35 + 0.3 * frame, abs=0.3)


def test_a_rig_that_rides_on_its_own_curve_warns():
    source = add_curve(LINE)
    handle = add_hook(source, [9]).object
    live = run(source, output="LIVE")
    live.data.supple_live.follow_rig = False
    follow_path(handle, live, 1)
    live.data.supple_live.follow_rig = True
    with pytest.warns(UserWarning, match="rides on itself"):
        update()


def link(folder, *names):
    reopen(folder)
    bpy.ops.wm.read_homefile(use_empty=True)
    files = [{"name": name} for name in names]
    bpy.ops.wm.link(directory=str(folder / "saved.blend" / "Object"), files=files)
    return [bpy.data.objects[name] for name in names]


@pytest.mark.filterwarnings("ignore:Live curve.*from another file")
@pytest.mark.parametrize("how", ["both", "smooth alone", "overridden"])
def test_a_linked_curve_says_why_it_stands_still(how, tmp_path, problem):
    rigs.hook(source := add_curve(LINE))
    run(source, output="LIVE")
    live, *_ = link(tmp_path, "Curve Smooth", *["Curve"] * (how == "both"))
    if how == "overridden":
        live = live.override_create(remap_local_usages=True)
    update()
    with pytest.warns(UserWarning, match="Paused: it is from another file"):
        bpy.context.scene.frame_set(3)
    assert "from another file" in problem(live)


def test_remove_restores_an_overridden_source_after_reopening(tmp_path):
    add_curve(LINE).display_type = "SOLID"
    source = link(tmp_path, "Curve")[0].override_create(remap_local_usages=True)
    source.override_library.is_system_override = False
    run(source, output="LIVE")
    (tmp_path / "shot").mkdir()
    reopen(tmp_path / "shot")
    bpy.ops.curve.supple_remove()
    source = bpy.context.object
    assert source.override_library
    assert (source.hide_render, source.display_type, source.show_in_front) == (
        False,
        "SOLID",
        False,
    )


AMOUNTS = [{}, {"spline_type": "BEZIER"}, {"tolerance": 0.01}, {"spacing": 0.2}]


@pytest.mark.parametrize("amount", AMOUNTS, ids=str)
@pytest.mark.parametrize("radius", [0, 0.2, 5])
@pytest.mark.parametrize("bent", [False, True], ids=["straight at rest", "bent at rest"])
def test_a_pose_neither_makes_nor_removes_a_corner(amount, radius, bent, tmp_path):
    zigzag = np.outer([0, 0, 1, 0, -1, 0, 1, 0, 0], (0, 2, 0))
    line = np.outer(np.arange(9), (1, 0, 0)) + bent * zigzag
    source = add_curve(line)
    for index in (2, 4, 6):
        rigs.key(
            add_hook(source, [index]).object,
            "location",
            1,
            rise=zigzag[index, 1] / (-10 if bent else 10),
        )
    options = {"corner_angle": 1.0, "corner_radius": radius, **amount}
    run(source, output="LIVE", rule="ARCS", **options)
    update()
    size = len(lines_of(bpy.context.object)[0])
    for frame in (3, 6, 11, 9):
        bpy.context.scene.frame_set(frame)
        assert len(lines_of(bpy.context.object)[0]) == size
        if frame == 6:
            reopen(tmp_path)
    if not (bent or amount):
        assert_refined(bpy.context.object, line + 0.8 * zigzag, rule="arcs")
