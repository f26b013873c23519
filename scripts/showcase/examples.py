"""What people bring, one object per recipe. Each is about four units wide, round the origin."""

import importlib
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import bpy
import numpy as np

from .. import shapes
from ..blender import PACKAGE, add_curve, add_hair, add_object, add_spline, in_3d, select

FRAMES = 36


def cable() -> Any:
    return thicken(add_curve(shapes.CABLE, name="Cable"), 0.06)


def profile() -> Any:
    """A vase that lies on its side, turned round the X axis."""
    obj = add_curve((shapes.VASE - (0, 135))[:, ::-1] / 70, name="Vase")
    obj.modifiers.new("Screw", "SCREW").axis = "X"
    obj.modifiers["Screw"].steps = obj.modifiers["Screw"].render_steps = 48
    return obj


def pipe() -> Any:
    corners = [(-2, -0.8, 0), (-0.7, -0.8, 0), (-0.7, 0.7, 0), (0.3, 0.7, 0), (0.3, 0.7, 0.8)]
    corners += [(1.2, 0.7, 0.8), (1.2, -0.2, 0.8), (1.2, -0.9, 0), (2, -0.9, 0)]
    return thicken(add_curve(corners, name="Pipe"), 0.09)


def track() -> Any:
    """In metres, with a fix every four, each about one and a half off."""
    line = shapes.evenly(shapes.circuit(3) * (0.36, 0.2), 220)[:205]
    obj = add_curve(line + np.random.default_rng(0).normal(0, 1.5, line.shape), name="Track")
    obj.scale = (0.01, 0.01, 0.01)
    return thicken(obj, 2.0)


def camera_path() -> Any:
    """A flat ribbon along it shows the horizon."""
    points = [(-2, -0.9, 0), (-0.6, -0.8, 0.1), (0.3, 0, 0.3), (-0.3, 0.7, 0.5), (-1.1, 0.3, 0.7)]
    obj = add_curve([*points, (-0.6, -0.5, 0.9), (1, -0.5, 1), (1.9, 0.5, 0.6)], name="Path")
    # An extrusion would need a tilt to lie flat, and that would tip the camera over.
    profile = add_curve([(-0.1, 0), (0.1, 0)], name="Ribbon")
    profile.users_collection[0].objects.unlink(profile)
    profile.use_fake_user = True  # Being a bevel does not get it saved.
    obj.data.bevel_mode, obj.data.bevel_object = "OBJECT", profile
    return obj


def contours() -> Any:
    """In metres."""
    rings = [ring * (46, 29) for ring in shapes.contours(7, 5, 0.13)]
    obj = add_curve(*rings, name="Contours", cyclic=True)
    obj.scale = (0.01, 0.01, 0.01)
    return thicken(obj, 0.8)


def stroke() -> Any:
    """From the Draw tool, by an unsteady hand."""
    obj = add_curve(name="Stroke")
    select(obj)
    bpy.ops.object.mode_set(mode="EDIT")
    rest = {"name": "", "mouse": (0, 0), "pressure": 1, "size": 0, "time": 0, "is_start": False}
    rest |= {"mouse_event": (0, 0), "x_tilt": 0, "y_tilt": 0}
    if bpy.app.version < (4, 4):
        rest["pen_flip"] = False
    samples: Any = [rest | {"location": point} for point in in_3d(shapes.shaky_line()).tolist()]
    bpy.ops.curve.draw(stroke=samples, error_threshold=0.01, corner_angle=np.pi, use_cyclic=False)
    bpy.ops.object.mode_set(mode="OBJECT")
    return thicken(obj, 0.025)


def outline() -> Any:
    """A key that was exported as polygons, through Blender's SVG importer."""
    bow = 0.85 * np.exp(1j * np.radians(np.linspace(15, 345, 13))) - 1.1
    teeth = [(0.8, -0.22), (0.8, -0.6), (1.15, -0.6), (1.15, -0.22), (1.45, -0.22), (1.45, -0.75)]
    blade = np.array([*teeth, (1.9, -0.75), (1.9, 0.22)]) @ [1, 1j]
    hole = 0.4 * np.exp(1j * np.radians(np.arange(18) * 20)) - 1.1
    loops = (np.append(bow, blade), hole)
    path = " ".join(f"M {' '.join(f'{p.real},{-p.imag}' for p in loop)} Z" for loop in loops)
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "key.svg"
        file.write_text(
            f'<svg xmlns="http://www.w3.org/2000/svg"><path id="Key" d="{path}"/></svg>'
        )
        importers: Any = bpy.ops
        importers.import_curve.svg(filepath=str(file))
    obj: Any = bpy.data.objects["Key"]
    imported = obj.users_collection[0]
    bpy.context.scene.collection.objects.link(obj)
    bpy.data.collections.remove(imported)
    obj.name, obj.scale = "Outline", [90 / 0.0254] * 3  # It takes 90 units for an inch.
    obj.data.extrude = 0.04 / obj.scale.x
    return obj


def letters() -> Any:
    """Text that was converted to a curve."""
    bpy.ops.object.text_add()
    text: Any = bpy.context.object
    text.data.body, text.data.size = "EAK", 2.4
    text.data.align_x = text.data.align_y = "CENTER"
    text.data.extrude = 0.04
    select(text)
    bpy.ops.object.convert(target="CURVE")
    text.name = "Letters"
    return text


def roads() -> Any:
    """In metres."""
    ring = 45 * np.exp(1j * np.radians([0, 40, 90, 140, 180, 230, 270, 320, 0]))
    lines = [
        ring,
        [-200 - 60j, -150 - 55j, -110 - 15j, -80, ring[4]],
        [ring[0], 90, 130, 165 + 20j, 180 + 55j, 182 + 100j],
        [-110 - 15j, -130 + 30j, -120 + 75j, -60 + 100j, -15 + 85j, ring[2]],
        [ring[6], 10 - 80j, 50 - 100j, 100 - 80j, 125 - 40j, 130],
    ]
    points = [np.column_stack([np.real(line), np.imag(line)]) for line in map(np.array, lines)]
    obj = add_curve(points[0][:-1], *points[1:], name="Roads")
    obj.data.splines[0].use_cyclic_u, obj.scale = True, (0.01, 0.01, 0.01)
    return thicken(obj, 4.0)


def rope() -> Any:
    """Three of its points are hooked to empties that swing."""
    line = in_3d([(-2, 0), (-1.6, 0), (-0.7, 0), (0.5, 0), (1.0, 0), (1.7, 0), (2, 0)])
    obj = thicken(add_curve(line, name="Rope"), 0.07)
    for index in (2, 3, 4):
        handle = add_object("Handle", None)
        handle.parent, handle.empty_display_size = obj, 0.2
        hook = obj.modifiers.new("Hook", "HOOK")
        hook.object, hook.matrix_inverse.translation = handle, -line[index]
        hook.vertex_indices_set([index])
        for frame in range(1, FRAMES + 2, 3):
            phase = 2 * np.pi * (frame - 1) / FRAMES - 1.5 * line[index, 0]
            handle.location = line[index] + (0, 0.75 * np.sin(phase), 0.3 + 0.3 * np.cos(phase))
            handle.keyframe_insert("location", frame=frame)
    bpy.context.scene.frame_end = FRAMES
    return obj


def hair() -> Any:
    """Strands of six points, crowded towards the tips."""
    rng, t = np.random.default_rng(1), np.array([0, 0.3, 0.62, 0.8, 0.92, 1])
    fan = np.linspace(-1, 1, 40)[:, None]
    x = 3.8 * t - 1.9 - 0.5 * (t == 1) + rng.normal(0, 0.04, (40, 1))
    y = fan * (0.25 + 0.3 * t) + [-0.5, 0.35, -0.45, -0.3, 0.2, 0.5]
    obj = add_hair(np.stack([x, y, rng.uniform(0, 0.25, (40, 1)) + 0 * t], axis=-1))
    radii = np.tile(0.014 * (1.1 - t**2), 40)
    obj.data.attributes.new("radius", "FLOAT", "POINT").data.foreach_set("value", radii)
    obj.data.attributes.new("resolution", "INT", "CURVE").data.foreach_set("value", [1] * 40)
    return obj


#: By the name of the preset that suits each.
EXAMPLES: dict[str, Callable[[], Any]] = {
    "Cable": cable,
    "Camera Path": camera_path,
    "Profile": profile,
    "Pipe": pipe,
    "Round Corners": letters,
    "GPS Track": track,
    "Drawn Stroke": stroke,
    "Outline": outline,
    "Road Network": roads,
    "Contours": contours,
    "Rope": rope,
    "Hair": hair,
}


def choose_preset(name: str) -> None:
    path = bpy.utils.preset_find(name.replace(" ", "_"), "supple_curves")
    bpy.ops.script.execute_preset(filepath=path, menu_idname="VIEW3D_PT_supple_presets")


def press(obj: Any, preset: str, **changes: Any) -> Any:
    """Refine with a preset, as the button would, and return the result."""
    select(obj)
    return importlib.import_module(PACKAGE).subdivide_object(obj, preset=preset, **changes)


def plain_inputs() -> dict[str, Any]:
    """A poly curve and a NURBS, whose points are unevenly spaced."""
    pairs = add_curve(shapes.PAIRS, name="Pairs", cyclic=True)
    wave = add_curve(name="Wave")
    add_spline(wave.data, shapes.MEANDER, "NURBS").use_endpoint_u = True
    return {"Poly curve": pairs, "NURBS": wave}


def thicken(obj: Any, radius: float) -> Any:
    obj.data.bevel_depth, obj.data.use_fill_caps = radius, True
    for spline in obj.data.splines:
        spline.use_smooth = True
    return obj
