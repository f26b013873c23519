"""The scenes of the renders, and of the demo."""

from typing import Any

import bpy
import numpy as np
from mathutils import Vector

from .. import shapes
from ..blender import (
    add_bezier,
    add_box,
    add_curve,
    add_hair,
    add_hanging_cable,
    add_mesh,
    add_resampling,
    add_spline,
    addon_module,
    evaluated,
    lines_of,
    select,
    update,
)
from . import desk as furniture
from .examples import EXAMPLES, FRAMES, plain_inputs, press, thicken
from .studio import add_beads, add_label, light_and_frame, material, paint

_ABOVE_FLOOR = 0.1


def comparison() -> None:
    """The same points and thickness for all. Blender's three are as Blender evaluates them."""
    nurbs = add_curve()
    add_spline(nurbs.data, shapes.CABLE, "NURBS").use_endpoint_u = True
    nurbs.data.splines[0].order_u = 4
    hair = add_hair([shapes.CABLE])
    add_resampling(hair)
    catmull_rom = add_curve(*lines_of(evaluated(hair)))
    bpy.data.objects.remove(hair)
    bezier = add_curve()
    add_bezier(bezier.data, shapes.CABLE).resolution_u = 32
    cables = {"NURBS": nurbs, "Catmull-Rom": catmull_rom, "Automatic handles": bezier}
    for rule in ("stable", "fair"):
        cables[f"Supple Curves, {rule.title()}"] = press(
            add_curve(shapes.CABLE), "Default", rule=rule
        )
    for x, (name, obj) in zip(np.linspace(-9.4, 9.4, 5), cables.items(), strict=True):
        paint(obj, "Orange" if "Supple" in name else "Grey").location = (x, 0, _ABOVE_FLOOR)
        thicken(obj, 0.055)
        add_beads(shapes.CABLE + obj.location, 0.08)
        add_label(name, x, -1.85, "Ink")
    light_and_frame((0, -0.15, 0), 24, tilt=20)


def before_and_after(preset: str) -> None:
    for x, colour in ((-2.3, "Grey"), (2.3, "Orange")):
        obj = paint(EXAMPLES[preset](), colour)
        obj.location, obj.name = (x, 0, 0.72 if preset == "Profile" else _ABOVE_FLOOR), colour
    result = press(obj, preset)
    obj.hide_render = result != obj
    bpy.context.scene.frame_set(1)
    light_and_frame((0, 0.1, 0), 9.4)


def rigged() -> None:
    rope = paint(EXAMPLES["Rope"](), "Orange")
    rope.location.z = _ABOVE_FLOOR
    press(rope, "Rope")
    for bead, handle in zip(add_beads(np.zeros((3, 3)), 0.11), rope.children, strict=True):
        bead.parent = handle
    light_and_frame((0, 0.2, 0), 4.6)


def vases() -> None:
    """A profile as it was drawn, and under the Fair rule without a limit and with one."""
    limits = {"Eight points": None, "Smoothed": None, "With Max Distance": 0.06}
    for index, (name, limit) in enumerate(limits.items()):
        obj = paint(EXAMPLES["Profile"](), "Orange" if limit else "Grey")
        if index:
            press(obj, "Profile", max_distance=limit)
        obj.location, obj.rotation_euler.y = (3 * index - 3, 0, 135 / 70), -np.pi / 2
        label = add_label(name, obj.location.x, -1.9, "Ink")
        label.location.z, label.rotation_euler.x = 0.1, np.radians(62)
    light_and_frame((0, 0, 1.4), 10.8, tilt=62)


def desk() -> None:
    furniture.furnish()
    for cable in furniture.CABLES:
        furniture.add_cable(cable)
    light_and_frame((0, 0, 0), 1)
    camera: Any = bpy.context.scene.camera
    bpy.data.objects["Floor.001"].location.z = -0.001
    camera.data.type, camera.data.lens, camera.location = "PERSP", 42, (1.1, 2.9, 1.75)
    camera.rotation_euler = (
        (Vector((0.05, 0.2, 0.55)) - camera.location).to_track_quat("-Z", "Y").to_euler()
    )


def cloth() -> None:
    """Two lines of ten edges fall alike. The left one gets its tube at depth 0."""
    for x, colour, depth in ((-2.3, "Grey", 0), (2.3, "Orange", 4)):
        _cloth_rope(colour, depth).location.x = x
    for frame in range(1, FRAMES):
        bpy.context.scene.frame_set(frame)
    light_and_frame((0, 0, 1.2), 9.4, tilt=70)


def inputs() -> dict[str, Any]:
    """Every example, in rows of four."""
    objects = {preset: paint(make(), "Orange") for preset, make in EXAMPLES.items()}
    for index, obj in enumerate(objects.values()):
        obj.location = (5.0 * (index % 4 - 1.5), 3.6 * (1 - index // 4), 0)
    return objects


def gallery() -> None:
    """Every example with its label, and with its few points kept."""
    for index, (kind, source) in enumerate(plain_inputs().items()):
        thicken(paint(source, "Orange"), 0.05).location = (8.0 * index - 11, 6.6, 0)
        press(source, "Default", output="live", curved="points")
        add_label(kind, 8.0 * index - 8, 5.3, "Paper")
    for preset, obj in inputs().items():
        # These would replace their few points, which the user is to drag.
        is_live = preset not in ("Cable", "Camera Path", "Pipe", "Rope", "Hair")
        press(obj, preset, **({"output": "live"} if is_live else {}))
        add_label(preset, obj.location.x, obj.location.y - 1.6, "Paper")
    _desk_cable((7.5, 6.6, 0))
    add_label("Hanging Cable", 7.5, 5.0, "Paper")
    select(bpy.data.objects["Path"])
    operators: Any = bpy.ops.object
    operators.supple_camera_path()
    add_label(
        "With the extension installed: click a curve, press Tab, and drag a point with G.\n"
        "Space plays the ropes and the camera. Move a box to pull the cable.",
        0,
        -6.4,
        "Paper",
    )
    # Otherwise the viewport draws each strand with eight points.
    bpy.context.scene.render.hair_subdiv = 2
    select(bpy.data.objects["Cable"])
    screen: Any = bpy.data.screens["Layout"]
    for area in screen.areas:
        if area.type == "VIEW_3D":
            view = area.spaces.active.region_3d
            view.view_location, view.view_distance = (0, 1, 0), 26
            view.view_rotation = (0.976, 0.216, 0, 0)


def _cloth_rope(colour: str, depth: int) -> Any:
    x = np.linspace(-1.9, 1.9, 11)
    obj = add_mesh(np.column_stack([x, 0.45 * (-1) ** np.arange(11) * (abs(x) < 1.8), 2.2 + 0 * x]))
    obj.name = "Cloth"
    obj.vertex_groups.new(name="Pins").add([0, 4, 10], 1.0, "REPLACE")
    obj.modifiers.new("Cloth", "CLOTH").settings.vertex_group_mass = "Pins"
    obj.data.materials.append(material(colour))
    press(obj, "Default", depth=depth, output="modifier", tube=True, curved="leave", world=False)
    _set_input(obj, "Radius", 0.07)
    return obj


def _desk_cable(place: tuple[float, float, float]) -> None:
    paint(add_box("Desk", np.add(place, (0, 0, -0.05)), (4.2, 2.4, 0.1)), "Paper")
    left = paint(add_box("Box", np.add(place, (-1.6, 0.5, 0.4)), 0.8), "Grey")
    right = paint(add_box("Box", np.add(place, (1.6, 0.2, 0.25)), 0.5), "Grey")
    cable = add_hanging_cable(left, right, thickness=0.1)
    cable.name = "Plugged Cable"
    cable.active_material = material("Orange")


def _set_input(obj: Any, name: str, value: object) -> None:
    modifier = addon_module("nodes.inputs")
    modifier.set_input(obj.modifiers[-1], name, value)
    update()
