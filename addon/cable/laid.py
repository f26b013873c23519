"""A cable that is routed between objects and laid on the scene: a hooked, bevelled Bézier."""

from collections.abc import Sequence

import bpy
import numpy as np
from bpy.types import Object
from mathutils import Vector

from ...core.base.arrays import Floats
from ...core.base.obstacles import Obstacles
from ...core.cable.lay import Material
from ...core.cable.stops import best_order, spans_through
from ..blend import scene
from ..blend.rollback import Changes
from ..blend.transforms import world_matrix
from ..geometry.splines import add_bezier, raise_resolution
from ..report import Report
from .hanging import add_hook
from .lay_down import RESOLUTION
from .laying import Laying
from .sockets import Socket, centre_of, find_sockets, has_chosen_part

# How far apart two cables start on one face, in radii.
_BESIDE = 3.0
# How far from its face a port is tested for room, in radii.
_OUT = 2.0
# So many places are tried on each side of a port that is taken.
_PLACES = 8


def find_stops(objects: Sequence[Object]) -> tuple[list[Socket], list[Object]]:
    """The cable's two ends, or none, and the objects that it passes between them, in order."""
    order = list(objects)
    if len(objects) > 2:
        # A device has a chosen face or is solid, where a clip is hollow or an empty.
        as_end = [2 * has_chosen_part(obj) + _is_solid(obj) for obj in objects]
        places = np.array([centre_of(obj) for obj in objects], float)
        order = [objects[index] for index in best_order(places, np.array(as_end, dtype=float))]
        ends = find_sockets([order[0], order[-1]], [centre_of(order[1]), centre_of(order[-2])])
    else:
        ends = find_sockets(objects)
    return [end._replace(normal=_arrow_of(end.obj) or end.normal) for end in ends], order[1:-1]


def add_laid_cable(
    ends: Sequence[Socket],
    passed: Sequence[Object],
    material: Material,
    report: Report,
    changes: Changes,
) -> Object:
    """Raises a Refusal if there is no way."""
    laying = Laying(report)
    radius = material.radius
    rough = np.array([ends[0].location, *map(centre_of, passed), ends[1].location], float)
    obstacles = laying.around(rough, radius).obstacles
    first, last = (_free_place(end, obstacles, radius) for end in ends)
    courses = rough[2:] - rough[:-2]
    between = [_passage(*each, obstacles, radius) for each in zip(passed, courses, strict=True)]
    stops = [first, *between, last]
    places = np.array([each.location for each in stops], float)
    directions = np.array([each.normal for each in stops], float)
    laid = laying.lay("Cable", spans_through(places, directions), material)

    obj = scene.add_curve_object("Cable", changes)
    obj.location = (first.location + last.location) / 2
    bpy.context.view_layer.update()
    origin = np.array(obj.location)
    add_bezier(obj.data, laid.knots - origin, laid.handles - origin)
    obj.data.bevel_depth, obj.data.use_fill_caps = radius, True
    raise_resolution(obj.data, changes, RESOLUTION)
    for number, stop in enumerate(stops):
        add_hook(obj, int(abs(laid.places - number).argmin()), stop.obj)
    return obj


def _arrow_of(obj: Object) -> Vector | None:
    is_arrow = obj.type == "EMPTY" and obj.empty_display_type == "SINGLE_ARROW"
    return (world_matrix(obj).to_3x3() @ Vector((0, 0, 1))).normalized() if is_arrow else None


def _is_solid(obj: Object) -> bool:
    """Whether it is a mesh with no hole through its middle."""
    return obj.type == "MESH" and not _open_axes(obj)


def _open_axes(obj: Object) -> list[Vector]:
    """Those of a mesh's own axes along which a ray passes through its middle, in the world."""
    shown = obj.evaluated_get(bpy.context.evaluated_depsgraph_get())
    box = np.array(obj.bound_box)
    rays = ((box.mean(axis=0) - axis * np.ptp(box), axis.tolist()) for axis in np.eye(3))
    found = (Vector(axis) for start, axis in rays if not shown.ray_cast(start, axis)[0])
    return [(world_matrix(obj).to_3x3() @ axis).normalized() for axis in found]


def _passage(obj: Object, course: Floats, obstacles: Obstacles, radius: float) -> Socket:
    """Through an empty or a hole, or else over the top. Its normal may point either way."""
    place = centre_of(obj)
    direction = _arrow_of(obj) or Vector()
    if obj.type == "MESH" and (axes := _open_axes(obj)):
        direction = max(axes, key=lambda axis: abs(axis.dot(Vector(course.tolist()))))
    elif obj.type == "MESH":
        place.z = max((world_matrix(obj) @ Vector(corner)).z for corner in obj.bound_box)
    # It may lie on a surface, or where an earlier cable passes.
    (clear,) = obstacles.moved_clear(
        np.array([place], float), 1.05 * radius, float(np.linalg.norm(course))
    )
    return Socket(obj, Vector(clear), direction)


def _free_place(end: Socket, obstacles: Obstacles, radius: float) -> Socket:
    """The socket, or a place beside it on the same face if another cable starts there."""
    if end.obj.type != "MESH":
        return end
    level = end.normal.cross(Vector((0, 0, 1)))
    across = (level if level.length > 0.1 else Vector((1, 0, 0))).normalized()
    sides = np.array([across, -across, end.normal.cross(across), across.cross(end.normal)], float)
    steps = np.arange(1, _PLACES + 1).repeat(2)[:, None] * _BESIDE * radius
    offsets = [
        np.zeros((1, 3)),
        *(steps * np.tile(pair, (_PLACES, 1)) for pair in np.split(sides, 2)),
    ]
    places = np.vstack(offsets) + end.location
    tips = places + _OUT * radius * np.array(end.normal)
    # From inside a thick cable, its wall may be far off, but is seen on all sides.
    starts = tips.repeat(4, axis=0)
    hits = obstacles.hits(starts, starts + _PLACES * radius * np.tile(sides, (len(tips), 1)))
    is_free = (obstacles.distances(tips) > 1.2 * radius) & ~hits.reshape(-1, 4).all(axis=1)
    is_free[1:] &= obstacles.distances(places[1:]) < radius / 2
    return end._replace(location=Vector(places[is_free.argmax()]))
