"""The two ends of a new cable and the clips between them, from the selection or from clicks."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from bpy.types import Object
from mathutils import Vector

from ...core.base.vectors import lengths_along
from ...core.cable.ports import ROOM, free_port
from ...core.cable.stops import best_order
from ..blend import modifiers
from ..blend.solids import Solidity
from ..blend.surroundings import Surroundings
from .body import Body, check_scale
from .sockets import Socket, chosen_socket, two_sockets_of

# A clicked object is a clip to pass through if it is smaller than this share of the way.
_CLIP_SIZE = 0.25


class Clip(NamedTuple):
    body: Body
    #: Where the cable passes it. None stands for its opening.
    spot: Vector | None


class Stops(NamedTuple):
    ends: list[Socket]
    clips: list[Clip]


def says_where(objects: Sequence[Object]) -> bool:
    """Whether this selection has the two ends of a cable."""
    return len(objects) > 1 or any(map(two_sockets_of, objects))


def clicked_stops(clicks: Sequence[Socket]) -> Stops:
    for click in clicks:
        check_scale(click.obj)
    way = lengths_along(np.array([click.location for click in clicks], dtype=float))[-1]
    clips = []
    for click in clicks[1:-1]:
        body = Body(click.obj)
        is_small = body.shape and 2 * body.shape.halves.max() < _CLIP_SIZE * way
        clips.append(Clip(body, None if is_small and _is_hollow(body) else click.location))
    return Stops([clicks[0], clicks[-1]], clips)


def selected_stops(objects: Sequence[Object], radius: float | None, share: float) -> Stops:
    """The ports have room for this `radius`, or else for this `share` of the ends' distance."""
    if len(objects) == 1:
        check_scale(objects[0])
        return Stops(two_sockets_of(objects[0]), [])
    bodies = [Body(obj, set(objects) - {obj}) for obj in objects]
    sockets = [chosen_socket(obj) for obj in objects]
    places = [
        each.location if each else body.centre for each, body in zip(sockets, bodies, strict=True)
    ]
    order = [0, 1]
    if len(objects) > 2:
        # A device has a chosen face or is solid, where a clip is hollow or an empty.
        as_end = [
            2 * bool(socket) + bool(body.shape and not _is_hollow(body))
            for socket, body in zip(sockets, bodies, strict=True)
        ]
        order = best_order(np.array(places, dtype=float), np.array(as_end, dtype=float))
    radius = radius or share * (places[order[-1]] - places[order[0]]).length
    ends = [
        sockets[end] or _guessed_socket(bodies[end], places[beside], radius)
        for end, beside in ((order[0], order[1]), (order[-1], order[-2]))
    ]
    return Stops(ends, [_selected_clip(bodies[index]) for index in order[1:-1]])


def _is_hollow(body: Body) -> bool:
    return bool(body.shape and len(body.shape.open_axes()))


def _selected_clip(body: Body) -> Clip:
    """The cable goes through an empty or an opening, or else over the top."""
    if not body.shape:
        return Clip(body, body.centre)
    return Clip(body, None if _is_hollow(body) else Vector((*body.centre[:2], body.box[1, 2])))


def _guessed_socket(body: Body, aim: Vector, radius: float) -> Socket:
    """On a free side, and if it can, on the one toward `aim`. Without faces, at the origin."""

    def is_in_the_way(obj: Object) -> bool:
        # A port that another cable has taken is still good, since the new one can start beside it.
        is_cable = obj.type == "CURVE" and modifiers.of_type(obj, "HOOK")
        return obj not in body.parts and not is_cable

    if body.shape and radius:
        room = 2 * ROOM * radius
        size = float(np.ptp(body.box, axis=0).max())
        others = Surroundings(body.box, size + room, room, Solidity(is_in_the_way))
        if port := free_port(body.shape, np.array(aim), others.obstacles, radius):
            return Socket(body.obj, Vector(port[0].tolist()), Vector(port[1].tolist()))
    return Socket(body.obj, body.centre, body.arrow or (aim - body.centre).normalized())
