"""What test_window.py has Blender do. Runs inside Blender."""

import sys
from pathlib import Path

import bpy
import numpy as np

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

from scripts.blender import add_curve, add_mesh, lines_of, select  # noqa: E402
from tests.addon.outputs.live import rigs  # noqa: E402
from tests.addon.rendering import coverage, set_stage, top  # noqa: E402
from tests.addon.scenes import (  # noqa: E402
    LINE,
    LOOP,
    add_hook,
    add_shape,
    assert_follows,
    assert_refined,
    values,
)
from tests.executable import robot  # noqa: E402
from tests.executable.robot import centre, key, open_subpanels, push  # noqa: E402

FOLDER = Path(sys.argv[-1])


def whale():
    return bpy.data.objects["Whale"]


def set_up():
    yield from robot.start((5.2, 0.4, 0), 11.5)
    select(add_curve(LOOP, name="Whale", cyclic=True))
    robot.undo_push()


def search_menu():
    yield from key("F3")
    yield from robot.type_text("supple sub", centre())
    yield from robot.screenshot(FOLDER, "search")
    yield from robot.press("RET", centre())
    yield from robot.wait()
    assert len(lines_of(whale())[0]) == 24 * 16
    yield from key("Z", ctrl=True)


def object_mode():
    yield from robot.screenshot(FOLDER, "first")
    yield from push("supple_subdivide")
    assert len(lines_of(whale())[0]) == 24 * 16
    yield from robot.redo_with("depth", 2)
    assert len(lines_of(whale())[0]) == 24 * 4
    assert bpy.context.window_manager.supple_curves.depth == 2
    yield from robot.screenshot(FOLDER, "redo")
    yield from key("Z", ctrl=True)
    np.testing.assert_array_equal(lines_of(whale())[0], LOOP)


def edit_mode():
    # Edit Mode's own undo knows nothing of hooks and shape keys.
    add_shape(whale(), "Lift", (0, 0, 1))
    add_hook(whale(), [20])
    for index, point in enumerate(whale().data.splines[0].points):
        point.select = index < 5
    with robot.inside():
        bpy.ops.ed.undo_push(message="Rig")
    yield from key("TAB")
    yield from push("supple_subdivide")
    assert len(lines_of(whale())[0]) == 19 + 18
    yield from robot.redo_with("depth", 3)
    assert (whale().mode, len(lines_of(whale())[0])) == ("EDIT", 19 + 34)
    yield from robot.screenshot(FOLDER, "edit")
    yield from key("TAB")
    lifted = values(whale().data.shape_keys.key_blocks["Lift"].data, "co")
    np.testing.assert_allclose(lifted, lines_of(whale())[0] + (0, 0, 1), atol=1e-5)
    assert whale().modifiers[0].vertex_indices[:] == (20 + 29,)
    for _ in ("Tab", "Subdivide", "Tab", "Rig"):
        yield from key("Z", ctrl=True)
    assert (whale().mode, whale().data.shape_keys) == ("OBJECT", None)
    np.testing.assert_array_equal(lines_of(whale())[0], LOOP)


def live_curve():
    def check():
        assert_follows(bpy.data.objects["Whale Smooth"], whale(), cyclic=True)

    bpy.context.window_manager.supple_curves.output = "LIVE"
    bpy.context.window_manager.supple_curves.depth = 4
    yield from push("supple_subdivide")
    check()
    bpy.data.objects["Whale Smooth"].data.bevel_depth = 0.04
    yield from key("TAB")
    assert bpy.context.objects_in_mode == [whale()]

    x, y = robot.on_screen(LOOP[3])
    yield from robot.click((x, y))
    yield from robot.press("G", (x, y))
    for rise in (20, 40, 60):
        yield from robot.move(x, y + rise)
        check()
    assert lines_of(whale())[0][3, 1] > LOOP[3, 1] + 0.3
    yield from robot.press("LEFTMOUSE", (x, y + 60))
    yield from robot.screenshot(FOLDER, "live")
    yield from key("Z", ctrl=True)
    np.testing.assert_array_equal(lines_of(whale())[0], LOOP)
    check()

    whale().data.splines[0].points[3].co.x = np.nan
    yield from robot.screenshot(FOLDER, "error")
    whale().data.splines[0].points[3].co.x = LOOP[3, 0]
    yield from key("TAB")
    yield from open_subpanels(below="supple_remove")
    yield from robot.enter_digit((yield from robot.find("UI", "depth")), 1)
    assert len(lines_of(bpy.data.objects["Whale Smooth"])[0]) == 24 * 2
    yield from robot.screenshot(FOLDER, "live-options")
    yield from push("supple_apply", across=0.3)
    assert not bpy.data.objects["Whale Smooth"].data.is_property_set("supple_live")


def cable(name="Cable"):
    return bpy.data.objects[name]


def add_rigged_cable():
    bpy.data.batch_remove([*bpy.data.objects])
    select(add_curve(LINE, name="Cable"))
    cable().data.bevel_depth = 0.15
    rigs.hook(cable())
    with robot.inside():
        bpy.ops.curve.supple_subdivide("EXEC_DEFAULT", True, output="LIVE", interpolate=True)


def rigged_cable():
    add_rigged_cable()
    yield from key("G")
    yield from robot.move(centre()[0] + 60, centre()[1])
    yield from robot.press("RET", centre())
    assert cable("Cable Smooth").matrix_world.translation.x == cable().location.x > 0.3
    yield from robot.screenshot(FOLDER, "moved")
    yield from key("DEL")
    yield from robot.screenshot(FOLDER, "deleted")
    assert not cable().users_collection
    yield from key("Z", ctrl=True)
    cable().location.x = 0

    yield from key("SPACE")
    yield from robot.pause(0.3)
    yield from key("SPACE")
    assert bpy.context.scene.frame_current > 1

    select(cable("Cable Smooth"))
    yield from push("supple_remove")
    assert (bpy.context.active_object, cable().hide_render) == (cable(), False)


def renders():
    """These come last: after an unlocked render, Blender may refuse all that a timer sets."""
    add_rigged_cable()
    for locked in (True, False):
        yield from render_on_its_own_thread(locked)
        assert_refined(cable("Cable Smooth"), rigs.lifted(1), interpolate=True)


def render_on_its_own_thread(locked):
    scene = set_stage(FOLDER)
    scene.render.use_lock_interface, scene.render.use_motion_blur = locked, True
    scene.render.motion_blur_shutter, scene.render.filepath = 0.1, str(FOLDER / f"{locked}-")
    scene.frame_start, scene.frame_end = 3, 8
    scene.frame_set(2)
    bpy.context.preferences.view.render_display_type = "NONE"
    with robot.inside():
        bpy.ops.render.render("INVOKE_DEFAULT", animation=True)
    while bpy.app.is_job_running("RENDER"):
        yield
    yield from robot.pause(0.8)
    for frame in range(3, 9):
        peak = top(coverage(FOLDER / f"{locked}-{frame:04}.png"))
        assert abs(peak - rigs.lifted(frame - 1)[4, 1] - 0.15) < 0.35, (locked, frame, peak)


def presets_and_subpanels():
    panel = robot.region("UI")
    yield from open_subpanels(below="supple_subdivide")
    yield from robot.find("UI", "clean")
    with robot.inside():
        bpy.ops.wm.call_panel(name="VIEW3D_PT_supple_presets")
    yield from robot.screenshot(FOLDER, "presets")
    yield from key("ESC")
    path = bpy.utils.preset_find("Pipe", "supple_curves")
    bpy.ops.script.execute_preset(filepath=path, menu_idname="VIEW3D_PT_supple_presets")
    yield from robot.move(panel.x + 100, panel.y + 20)
    yield from robot.screenshot(FOLDER, "subpanels")
    bpy.context.window_manager.supple_curves.output = "MODIFIER"
    yield from robot.screenshot(FOLDER, "refused")


def modifier_and_node():
    bpy.data.batch_remove([*bpy.data.objects])
    select(add_mesh(LINE))
    with robot.inside():
        bpy.ops.wm.call_menu(name="OBJECT_MT_modifier_add_generate")
    yield from robot.screenshot(FOLDER, "add-modifier")
    yield from robot.type_text("supple", centre())
    yield from key("RET")
    (modifier,) = bpy.context.object.modifiers
    editor = next(area for area in robot.window().screen.areas if area.type == "PROPERTIES")
    editor.spaces.active.context = "MODIFIER"
    yield from robot.screenshot(FOLDER, "modifier")

    area = robot.viewport()
    area.ui_type = "GeometryNodeTree"
    yield from robot.wait()
    view = next(each for each in area.regions if each.type == "WINDOW")
    with bpy.context.temp_override(window=robot.window(), area=area, region=view):
        bpy.ops.node.view_all()
    yield from robot.screenshot(FOLDER, "nodes")
    ours, modifier.node_group = (
        modifier.node_group,
        bpy.data.node_groups.new("", "GeometryNodeTree"),
    )
    at = area.x + 300, area.y + 600
    yield from robot.move(*at)
    yield from robot.press("A", at, shift=True)
    yield from robot.type_text("supple", at)
    yield from robot.press("RET", at)
    yield from robot.click(at)
    yield from robot.screenshot(FOLDER, "node")
    assert [node.node_tree for node in modifier.node_group.nodes] == [ours]
    area.ui_type = "VIEW_3D"


def session():
    for part in (set_up, search_menu, object_mode, edit_mode, live_curve):
        yield from part()
    assert bpy.data.objects.keys() == ["Whale", "Whale Smooth"]
    assert len(bpy.data.curves) == 2
    for part in (rigged_cable, presets_and_subpanels, modifier_and_node, renders):
        yield from part()


robot.play(session())
