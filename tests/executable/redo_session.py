"""Change every control of every redo panel, and replay the line that each click logs."""

import sys
from pathlib import Path

import bpy
import numpy as np

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

from scripts import shapes  # noqa: E402
from scripts.blender import add_bezier, add_box, add_curve, add_mesh, add_object, lines_of, select  # noqa: E402
from scripts.showcase.examples import EXAMPLES, choose_preset  # noqa: E402
from tests.addon.scenes import LINE, LOOP, add_empty, evaluated_points, snapshot  # noqa: E402
from tests.executable import robot  # noqa: E402

FOLDER = Path(sys.argv[-1])
CORNERS = {"use_corners": True}
HILLY = LINE + np.outer(np.arange(10) > 4, (0, 0, 1))


def lines():
    """A bit of everything that an option of Subdivide acts on."""
    angles = np.array([0, 0.5, 1.2, 1.6, 2.2, 3, 3.5, 4.2])
    ellipse = np.column_stack([2 * np.cos(angles), np.sin(angles) + 9])
    side_road = HILLY[4] + [(0, 0, 0), (0.5, 3, 0), (2, 4, 0)]
    near_miss = [[(20, 0), (22, 2), (24, 0)], [(20, 0.7), (20.9, 1.05), (20.6, 3)]]
    obj = add_curve(HILLY, LOOP + (0, 20, 0), ellipse, side_road, *near_miss)
    add_bezier(obj.data, LINE + (0, -9, 0))
    obj.scale = (1, 2, 1)
    select(obj)


def edges():
    select(add_mesh(LINE))


def two_boxes():
    add_box("Floor", (0, 0, -0.05), (6, 6, 0.1))
    select(add_box("Left", (-1, 0, 0.5), (0.3, 0.3, 1)), add_box("Right", (1, 0, 0.1), 0.2))


def drawn_cable():
    add_box("Floor", (0, 0, -0.05), (6, 6, 0.1))
    select(obj := add_curve([(-1, 0, 0.6), (0, 0.3, 0.8), (1, 0, 0.3)]))
    obj.data.bevel_depth = 0.02


def keyed_loop():
    camera = add_object("Camera", bpy.data.cameras.new("Camera"))
    for index, point in enumerate([*HILLY, HILLY[0]]):
        camera.location = point
        camera.keyframe_insert("location", frame=1 + 20 * index)
    select(camera)


def path():
    add_empty("Statue")
    select(add_curve(HILLY, cyclic=True))


#: By operator and scene: each control, its new value, and what must be set for it to act.
CONTROLS = {
    ("curve.supple_subdivide", lines): [
        ("depth", 2, {}),
        ("rho", 0, {}),
        ("use_max_distance", True, {}),
        ("max_distance", 0.02, {"use_max_distance": True}),
        ("rule", "FAIR", {}),
        ("ends", "TRIM", {}),
        ("use_corners", True, {}),
        ("corner_angle", 0.2, CORNERS),
        ("use_radius", True, CORNERS),
        ("corner_radius", 0.3, CORNERS),
        ("interpolate", True, {}),
        ("denoise", 3, {}),
        ("junctions", True, {}),
        ("amount", "SPACING", {}),
        ("tolerance", 0.2, {"amount": "TOLERANCE"}),
        ("spacing", 1, {"amount": "SPACING"}),
        ("spline_type", "BEZIER", {}),
        ("heights", True, {}),
        ("apart", True, {}),
        ("exact", False, {"rule": "ARCS"}),
        ("clean", True, {}),
        ("noise", "HAND", {"clean": True}),
        ("curved", "LEAVE", {}),
        ("use_bank", True, {}),
        ("bank", 1, {"use_bank": True}),
        ("world", False, {}),
        ("output", "DUPLICATE", {}),
        ("tube", True, {"output": "MODIFIER"}),
    ],
    ("curve.supple_subdivide", edges): [("mesh_output", "MODIFIER", {})],
    ("curve.supple_cable_add", two_boxes): [
        ("kind", "HANGING", {"lay": True}),
        ("lay", False, {"lay": True}),
        ("attach", True, {}),
        ("thickness", 0.05, {"lay": True}),
        ("slack", 0.6, {"lay": True}),
        ("stiffness", 0.9, {"lay": True}),
        ("sag", 0.1, {}),
        ("points", 7, {}),
    ],
    ("curve.supple_lay", drawn_cable): [
        ("slack", 0.3, {}),
        ("length", 3, {}),
        ("stiffness", 0.9, {}),
    ],
    ("object.supple_camera_path", path): [
        ("frame_start", 10, {}),
        ("frame_end", 100, {}),
        ("loop", False, {}),
        ("ease", False, {"loop": False}),
        ("look_at", "Statue", {}),
        ("look_ahead", 0.3, {}),
        ("level", True, {}),
        ("max_distance", 0.05, {}),
    ],
    ("object.supple_camera_path", keyed_loop): [("loop", False, {}), ("max_distance", 0.05, {})],
}


def operator(name):
    group, own = name.split(".")
    return getattr(getattr(bpy.ops, group), own)


def result():
    with robot.inside():
        bpy.context.scene.frame_set(30)
        shown = {
            obj.name: (np.array(obj.matrix_world).tolist(), shape_of(obj))
            for obj in bpy.context.scene.objects
        }
        return shown, {key: each for key, each in snapshot().items() if key.startswith("curves/")}


def shape_of(obj):
    return evaluated_points(obj).tolist() if obj.type in ("CURVE", "MESH") else None


def start_with(make_scene):
    """Also forget what Blender and the sidebar remember of earlier clicks."""
    kinds = ("objects", "curves", "meshes", "hair_curves", "cameras", "actions", "collections")
    bpy.data.batch_remove([each for kind in kinds for each in getattr(bpy.data, kind)])
    manager = bpy.context.window_manager
    manager.supple_curves.reset()
    manager.supple_curves.cable_thickness = 0
    for name, _ in CONTROLS:
        remembered = manager.operator_properties_last(name)
        for key in remembered.bl_rna.properties.keys()[1:]:
            remembered.property_unset(key)
    with robot.inside():
        make_scene()
    robot.undo_push()
    yield


def redo(name, value):
    """What a control of the redo panel does."""
    setattr(bpy.context.window_manager.operators[-1].properties, name, value)
    with robot.inside():
        assert bpy.ops.ed.undo_redo() == {"FINISHED"}
    yield from robot.wait(2)


def every_control_is_listed():
    for group in ("curve", "object", "node"):
        for own in (each for each in dir(getattr(bpy.ops, group)) if each.startswith("supple_")):
            name = f"{group}.{own}"
            properties = operator(name).get_rna_type().properties[1:]
            shown = {each.identifier for each in properties if not each.is_hidden}
            listed = {row[0] for key, rows in CONTROLS.items() if key[0] == name for row in rows}
            if {"REGISTER", "UNDO"} <= operator(name).bl_options:
                assert shown == listed, (name, shown ^ listed)


def change_every_control():
    for (name, make_scene), controls in CONTROLS.items():
        for control, value, needs in controls:
            yield from start_with(make_scene)
            with robot.inside():
                operator(name)("INVOKE_DEFAULT", True, **needs)
            before = result()
            yield from robot.open_redo_panel()
            yield from redo(control, value)
            assert result() != before, (name, control)


def click_the_tick_of_the_corner_radius():
    yield from start_with(lambda: select(add_curve(shapes.SQUARE, cyclic=True)))
    choose_preset("Round Corners")
    yield from robot.push("supple_subdivide")
    for knots in (4, 8):
        yield from robot.pause(0.4)
        yield from robot.click((yield from robot.find("HUD", "use_radius", across=0.47)))
        assert len(lines_of(bpy.context.object)[0]) == knots


def logged_line():
    area = next(each for each in robot.window().screen.areas if each.type in ("INFO", "OUTLINER"))
    area.type = "INFO"
    yield from robot.wait(2)
    with bpy.context.temp_override(window=robot.window(), area=area):
        bpy.ops.info.select_all(action="SELECT")
        bpy.ops.info.report_copy()
    logged = bpy.context.window_manager.clipboard.splitlines()
    return [line for line in logged if line.startswith("bpy.ops.") and ".supple_" in line][-1]


def replay(make_scene, button, preset="Default", remembered=None):
    """`remembered` are values that Blender fills in from an earlier click."""
    yield from start_with(make_scene)
    choose_preset(preset)
    for key, value in (remembered or {}).items():
        setattr(bpy.context.window_manager.operator_properties_last(button), key, value)
    yield from robot.push(button.partition(".")[2])
    clicked, line = result(), (yield from logged_line())
    yield from start_with(make_scene)
    with robot.inside():
        exec(line)
    assert_alike(result()[0], clicked[0], line)


def assert_alike(replayed, clicked, line):
    """Blender logs a number with six digits."""
    assert replayed.keys() == clicked.keys(), line
    for name, (matrix, shape) in clicked.items():
        np.testing.assert_allclose(replayed[name][0], matrix, atol=1e-3, err_msg=line)
        np.testing.assert_allclose(replayed[name][1] or 0, shape or 0, atol=2e-3, err_msg=line)


def replay_every_line():
    yield from replay(lines, "curve.supple_subdivide")
    yield from replay(edges, "curve.supple_subdivide")
    for preset, example in EXAMPLES.items():
        yield from replay(lambda make=example: select(make()), "curve.supple_subdivide", preset)
    yield from robot.toggle_cables_and_cameras()
    yield from replay(two_boxes, "curve.supple_cable_add", remembered={"slack": 0.6})
    yield from replay(drawn_cable, "curve.supple_lay", remembered={"stiffness": 0.9})
    yield from replay(path, "object.supple_camera_path")
    yield from replay(keyed_loop, "object.supple_camera_path")
    open_path = lambda: select(add_curve(HILLY))  # noqa: E731
    yield from replay(open_path, "object.supple_camera_path", remembered={"ease": False})


def session():
    yield from robot.start((5, 0, 0), 30)
    every_control_is_listed()
    for part in (change_every_control, click_the_tick_of_the_corner_radius, replay_every_line):
        yield from part()


robot.play(session())
