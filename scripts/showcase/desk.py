"""A furnished desk with six cables and a clip, in metres."""

from typing import Any

import bpy
import numpy as np

from ..blender import add_box, select
from .studio import paint

TOP = 0.75
THICKNESS = 0.008
#: Each object's centre and size.
FURNITURE = {
    "Floor": ((0, 0, -0.01), (4, 3, 0.02)),
    "Desktop": ((0, 0, TOP - 0.015), (1.6, 0.75, 0.03)),
    **{
        f"Leg {x}{y}": ((0.74 * x, 0.31 * y, 0.36), (0.05, 0.05, 0.72))
        for x in (-1, 1)
        for y in (-1, 1)
    },
}
DEVICES = {
    "Monitor": ((0, -0.05, TOP + 0.3), (0.6, 0.04, 0.36)),
    "Stand": ((0, -0.05, TOP + 0.06), (0.06, 0.04, 0.12)),
    "Laptop": ((0.52, -0.17, TOP + 0.012), (0.32, 0.22, 0.024)),
    "Left Speaker": ((-0.5, -0.02, TOP + 0.1), (0.11, 0.12, 0.2)),
    "Right Speaker": ((0.48, 0.1, TOP + 0.1), (0.11, 0.12, 0.2)),
    "Keyboard": ((-0.08, -0.27, TOP + 0.01), (0.42, 0.13, 0.02)),
    "Power Strip": ((0.1, 0.62, 0.025), (0.4, 0.07, 0.05)),
}
#: Each end is an object and the direction of its port. Any further object is passed on the way.
CABLES = [
    (("Monitor", (0, 1, 0)), ("Power Strip", (0, 0, 1)), "Clip"),
    (("Monitor", (0, 1, 0)), ("Laptop", (-1, 0, 0))),
    (("Left Speaker", (0, 1, 0)), ("Right Speaker", (0, 1, 0))),
    (("Left Speaker", (0, 1, 0)), ("Power Strip", (0, 0, 1))),
    (("Laptop", (1, 0, 0)), ("Power Strip", (0, 0, 1))),
    (("Keyboard", (0, 1, 0)), ("Laptop", (-1, 0, 0))),
]
_CLIP = (-0.12, 0.3, TOP + 0.034)
#: The places that a user clicks, as seen from behind the desk. Three cables pass the clip.
CLICKS = [
    [(-0.1, -0.03, TOP + 0.2), _CLIP, (0.05, 0.62, 0.05)],
    [(-0.5, 0.04, TOP + 0.06), _CLIP, (-0.05, 0.62, 0.05)],
    [(0.48, 0.16, TOP + 0.06), _CLIP, (0.15, 0.62, 0.05)],
    [(0.2, -0.03, TOP + 0.2), (0.62, -0.2, TOP + 0.024)],
    [(0.65, -0.09, TOP + 0.024), (0.25, 0.62, 0.05)],
    [(-0.25, -0.25, TOP + 0.02), (-0.5, -0.02, TOP + 0.2)],
]


def furnish() -> None:
    for colour, boxes in (("Paper", FURNITURE), ("Grey", DEVICES)):
        for name, (centre, size) in boxes.items():
            paint(add_box(name, centre, size), colour)
    place, turn = (-0.12, 0.3, TOP + 0.018), (np.pi / 2, 0, 0)
    bpy.ops.mesh.primitive_torus_add(
        location=place, rotation=turn, major_radius=0.016, minor_radius=0.004
    )
    paint(bpy.context.object, "Ink").name = "Clip"


def choose_ports(cable: tuple[Any, ...]) -> None:
    """Select a cable's objects, and on its two ends the faces that are their ports."""
    for name, direction in cable[:2]:
        mesh: Any = bpy.data.objects[name].data
        for face in mesh.polygons:
            face.select = face.normal.dot(direction) > 0.9
        for vertex in mesh.vertices:
            vertex.select = vertex.co.dot(direction) > 0
        for edge in mesh.edges:
            edge.select = all(mesh.vertices[index].select for index in edge.vertices)
    select(*(bpy.data.objects[name] for name in (cable[0][0], cable[1][0], *cable[2:])))


def add_cable(cable: tuple[Any, ...]) -> Any:
    choose_ports(cable)
    operators: Any = bpy.ops.curve
    operators.supple_cable_add(lay=True, thickness=THICKNESS, slack=0.15)
    return paint(bpy.context.object, "Orange")
