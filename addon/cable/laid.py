"""A cable that is routed between objects and laid on the scene: a hooked, bevelled Bézier."""

import bpy
import numpy as np
from bpy.types import Object

from ...core.base.arrays import Floats
from ...core.base.obstacles import Obstacles
from ...core.cable.lay import Material
from ...core.cable.ports import place_beside, place_in_opening, place_near
from ...core.cable.stops import spans_through
from ..blend import scene
from ..blend.rollback import Changes
from ..geometry.splines import add_bezier, raise_resolution
from ..report import Report
from .hanging import add_hook
from .lay_down import RESOLUTION
from .laying import Laying
from .sockets import Socket
from .stops import Clip, Stops


def add_laid_cable(stops: Stops, material: Material, report: Report, changes: Changes) -> Object:
    """Raises a Refusal if there is no way."""
    (start, end), clips = stops
    laying = Laying(report)
    radius = material.radius
    between = [clip.body.centre if clip.spot is None else clip.spot for clip in clips]
    rough = np.array([start.location, *between, end.location], dtype=float)
    obstacles = laying.around(rough, radius).obstacles
    first, last = (_port(each, obstacles, radius) for each in (start, end))
    courses = rough[2:] - rough[:-2]
    passages = [_passage(*each, obstacles, radius) for each in zip(clips, courses, strict=True)]
    places, directions = np.array([first, *passages, last]).swapaxes(0, 1)
    laid = laying.lay("Cable", spans_through(places, directions), material)

    obj = scene.add_curve_object("Cable", changes)
    obj.location = (places[0] + places[-1]) / 2
    bpy.context.view_layer.update()
    origin = np.array(obj.location)
    add_bezier(obj.data, laid.knots - origin, laid.handles - origin)
    obj.data.bevel_depth, obj.data.use_fill_caps = radius, True
    raise_resolution(obj.data, changes, RESOLUTION)
    holders = [start.obj, *(clip.body.obj for clip in clips), end.obj]
    for knot, holder in zip(laid.joints.tolist(), holders, strict=True):
        add_hook(obj, knot, holder)
    return obj


def _port(end: Socket, obstacles: Obstacles, radius: float) -> tuple[Floats, Floats]:
    """The place where the cable starts, and the direction in which it leaves."""
    place, normal = np.array([end.location, end.normal], dtype=float)
    return place_beside(place, normal, obstacles, radius), normal


def _passage(
    clip: Clip, course: Floats, obstacles: Obstacles, radius: float
) -> tuple[Floats, Floats]:
    """The place where the cable passes, and its direction either way, or zero if that is free."""
    shape = clip.body.shape
    if shape and clip.spot is None:
        axis = max(shape.open_axes(), key=lambda each: abs(each @ course))
        return place_in_opening(shape, axis, obstacles, radius), axis
    direction = np.array(clip.body.arrow or (0, 0, 0), dtype=float)
    return place_near(np.array(clip.spot, dtype=float), direction, obstacles, radius), direction
