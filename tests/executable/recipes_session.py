"""An artist follows each recipe, at any size, and steadies a Grease Pencil stroke."""

import sys
from pathlib import Path

import bpy
import numpy as np
from bpy_extras.object_utils import world_to_camera_view
from mathutils import Matrix, Vector
from numpy.testing import assert_allclose

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

from scripts.blender import (  # noqa: E402
    add_bezier,
    add_curve,
    add_mesh,
    add_object,
    add_pencil,
    add_strokes,
    evaluated,
    lines_of,
    select,
    strokes_of,
    update,
)
from scripts.shapes import shaky_line  # noqa: E402
from scripts.showcase.examples import EXAMPLES, choose_preset  # noqa: E402
from tests.addon.scenes import LINE, evaluated_points  # noqa: E402
from tests.executable import robot  # noqa: E402
from tests.executable.robot import key, push  # noqa: E402

FOLDER = Path(sys.argv[-1])


def clear():
    bpy.data.batch_remove([*bpy.data.objects])


def example(name, size=1, scale=1):
    clear()
    with robot.inside():
        obj = EXAMPLES[name]()
    if size != 1:
        obj.modifiers.clear()
    if obj.type == "CURVES":
        obj.data.position_data.foreach_set("vector", np.concatenate(lines_of(obj)).ravel() * size)
    else:
        obj.data.transform(Matrix.Scale(size, 4))
    obj.scale *= scale
    return obj


def result():
    """In the world."""
    update()
    obj = bpy.context.active_object
    points = np.concatenate(lines_of(evaluated(obj) if obj.type == "CURVES" else obj))
    return points @ np.array(obj.matrix_world)[:3, :3].T


def distance(points, line):
    starts, edges = line[:-1], np.diff(line, axis=0)
    offsets = points[:, None] - starts
    shares = ((offsets * edges).sum(axis=2) / ((edges**2).sum(axis=1) + 1e-30)).clip(0, 1)
    return np.linalg.norm(offsets - shares[..., None] * edges, axis=2).min(axis=1).max()


def follow_each_recipe():
    yield from robot.start((0.9, 0, 0), 5.5, (0.976, 0.216, 0, 0))
    for name in EXAMPLES:
        select(example(name))
        choose_preset(name)
        wanted = bpy.context.window_manager.supple_curves.state()
        choose_preset("Default")
        yield from robot.click_preset(name)
        assert bpy.context.window_manager.supple_curves.state() == wanted
        robot.undo_push()
        last = next(reversed(bpy.context.window_manager.operators.values()), None)
        yield from push("supple_subdivide")
        done = bpy.context.window_manager.operators[-1]
        assert done.output == bpy.context.window_manager.supple_curves.output
        assert done != last
        yield from robot.screenshot(FOLDER, f"recipe {name}")


def presets_take_any_kind_of_line():
    def bezier(line):
        add_bezier((obj := add_curve()).data, line)
        return obj

    for name in ("Cable", "Camera Path", "Pipe", "Rope"):
        results = []
        for make in (add_curve, bezier, add_mesh):
            clear()
            select(make(LINE / 2))
            choose_preset(name)
            yield from push("supple_subdivide")
            results.append(evaluated_points(bpy.context.object))
            assert sum(obj.type == "CURVE" for obj in bpy.data.objects) <= 1
        assert_allclose(results[1:], [results[0]] * 2, atol=1e-4)


def change_a_finished_pipe():
    clear()
    select(add_curve(LINE))
    choose_preset("Pipe")
    yield from push("supple_subdivide")
    before = evaluated_points(bpy.context.object)
    yield from robot.pause(0.4)
    x, y = yield from robot.find_middle("UI", "supple_thickness")
    yield from robot.enter_digit((x, y - 22), 1)
    assert not np.array_equal(evaluated_points(bpy.context.object), before)
    yield from robot.screenshot(FOLDER, "pipe")


def send_a_camera_along():
    yield from robot.toggle_cables_and_cameras()

    def camera():
        return bpy.data.objects["Camera"]

    for by_keys in (False, True):
        clear()
        lens = add_object("Camera", bpy.data.cameras.new("Camera"))
        for frame, point in enumerate(LINE if by_keys else ()):
            lens.location = point / 2
            lens.keyframe_insert("location", frame=1 + 10 * frame)
        select(*([lens] if by_keys else [add_curve(LINE / 2), lens]))
        robot.undo_push()
        yield from push("supple_camera_path")
        assert camera().constraints["Supple Path"].target.data.supple_handles.version
        if not by_keys:
            yield from robot.redo_with("frame_end", 9)
            bpy.context.scene.frame_set(9)
            assert_allclose(camera().matrix_world.translation, LINE[-1] / 2, atol=1e-3)
        yield from robot.screenshot(FOLDER, f"camera {by_keys}")
        yield from key("Z", ctrl=True)
        assert not camera().constraints
        assert not any(
            getattr(obj.data, "supple_handles", None) and obj.data.supple_handles.version
            for obj in bpy.data.objects
        )


def make_a_turntable():
    clear()
    bpy.context.scene.frame_end = 250
    with robot.inside():
        bpy.ops.mesh.primitive_monkey_add()
        product = bpy.context.object
        product.data.transform(Matrix.Translation((0.5, 0, 2)))
        bpy.ops.curve.primitive_bezier_circle_add(radius=9, location=(0, 0, 4))
        select(bpy.context.object, product)
    robot.undo_push()
    yield from push("supple_camera_path")
    scene, places = bpy.context.scene, []
    middle = Vector(np.mean(product.bound_box, axis=0))
    view = robot.viewport().spaces.active.region_3d
    view.view_perspective = "CAMERA"
    for frame in (1, 2, 80, 160, 250, 251):
        scene.frame_set(frame)
        assert_allclose(world_to_camera_view(scene, scene.camera, middle).xy, 0.5, atol=1e-3)
        places.append(scene.camera.matrix_world.translation.copy())
        yield from robot.screenshot(FOLDER, f"turntable {frame}")
    assert_allclose(places[-1], places[0], atol=1e-4)
    assert_allclose((places[-1] - places[-2]).length, (places[1] - places[0]).length, rtol=0.01)
    view.view_perspective = "ORTHO"
    scene.frame_set(1)


def at_any_size():
    for name in EXAMPLES:
        shapes = []
        # Sometimes the preset is chosen first.
        for size, scale in ((1.001, 1), (0.01, 1), (100, 1), (100, 0.01)):
            choose_preset(name if size > 1 else "Default")
            select(example(name, size, scale))
            if size < 1:
                choose_preset(name)
            with robot.inside():
                assert bpy.ops.curve.supple_subdivide("INVOKE_DEFAULT") == {"FINISHED"}
            shapes.append(result() / size / scale)
        for other in shapes[1:]:
            assert abs(len(other) - len(shapes[0])) <= 1 + len(other) / 30, name
            assert distance(other[::7], shapes[0]) < 0.02, name
        yield


def the_redo_panel_has_real_lengths():
    clear()
    settings = bpy.context.window_manager.supple_curves
    select(add_curve(LINE * 50))
    choose_preset("Default")
    settings.amount = "SPACING"
    robot.undo_push()
    yield from push("supple_subdivide")
    spacing = bpy.context.window_manager.operators[-1].spacing
    assert_allclose(
        spacing, 0.02 * 50 * np.linalg.norm(LINE - LINE[:, None], axis=2).max(), rtol=1e-5
    )
    yield from robot.redo_with("spacing", 9, across=0.8)
    assert_allclose(np.linalg.norm(np.diff(result(), axis=0), axis=1), 9, rtol=0.03)
    select(add_curve(LINE))
    yield from robot.wait()
    assert settings.spacing == 9
    assert settings.tolerance < 0.01


def steady_a_stroke():
    def count():
        return len(strokes_of(bpy.data.objects["Pencil"].data.layers[0].frames[0].drawing)[0])

    clear()
    select(pencil := add_pencil())
    drawing = add_strokes(pencil, [shaky_line()])
    drawing.attributes.new("radius", "FLOAT", "POINT").data.foreach_set("value", [0.02] * 240)
    bpy.context.scene.frame_set(1)
    choose_preset("Drawn Stroke")
    robot.undo_push()
    yield from key("TAB")
    yield from key("A")
    yield from push("supple_subdivide")
    assert bpy.context.mode == "EDIT_GREASE_PENCIL"
    assert count() < 20
    yield from robot.screenshot(FOLDER, "stroke")
    yield from key("Z", ctrl=True)
    assert count() == 240
    yield from key("TAB")
    with robot.inside():
        bpy.ops.object.mode_set(mode="PAINT_GREASE_PENCIL")
    robot.undo_push()
    yield from push("supple_subdivide")
    assert bpy.context.mode == "PAINT_GREASE_PENCIL"
    assert count() < 20
    yield from key("Z", ctrl=True)
    assert count() == 240
    with robot.inside():
        bpy.ops.object.mode_set(mode="OBJECT")


def meshes_and_text():
    clear()
    choose_preset("Default")
    select(add_mesh(LINE))
    robot.undo_push()
    yield from robot.find("UI", "mesh_output")
    yield from push("supple_subdivide")
    yield from robot.find("HUD", "mesh_output")
    yield from robot.screenshot(FOLDER, "mesh")
    with robot.inside():
        bpy.ops.object.text_add()
    yield from robot.screenshot(FOLDER, "text")


def session():
    for part in (
        follow_each_recipe,
        presets_take_any_kind_of_line,
        change_a_finished_pipe,
        send_a_camera_along,
        make_a_turntable,
        at_any_size,
        the_redo_panel_has_real_lengths,
    ):
        yield from part()
    if bpy.app.version >= (4, 3):
        yield from steady_a_stroke()
    yield from meshes_and_text()


robot.play(session())
