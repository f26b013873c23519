"""Find a free place for a cable on a device, through a clip, or beside another cable."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats
from ..base.obstacles import AXES, UP, Obstacles
from ..base.vectors import row_dots, row_lengths, unit_rows
from .way import GAP, PLUG

# A port is tried at these shares of a side's half width, both across and up.
PORT_GRID = np.linspace(-0.8, 0.8, 5)
# A port should have room for a cable to run straight for so many radii.
ROOM = 12.0
# How far apart two cables start on one face, in radii.
BESIDE = 3.0
# How far from its face a place beside a port is tested for room, in radii.
OUT = 2.0
# So many places are tried on each side of a port that is taken.
PLACES_BESIDE = 8
# The opening of a clip is searched on a grid with so many places to each side.
OPENING_GRID = 25
# A cable that passes a point may miss it by so many radii, to avoid what is there already.
MISS = 5.0


class Shape(NamedTuple):
    """The surfaces of one object."""

    #: From its own space to the world, and its bounding box in that space.
    matrix: Floats
    box: Floats
    #: For the starts and the ends of rays: where each first meets it, or NaN, and the normal there.
    cast: Callable[[Floats, Floats], tuple[Floats, Floats]]

    @property
    def centre(self) -> Floats:
        centre: Floats = self.matrix[:3, :3] @ self.box.mean(axis=0) + self.matrix[:3, 3]
        return centre

    @property
    def axes(self) -> Floats:
        """Its own three axes in the world, as rows."""
        return unit_rows(self.matrix[:3, :3].T)

    @property
    def halves(self) -> Floats:
        """Half its extent along each of those."""
        halves: Floats = row_lengths(self.matrix[:3, :3].T) * (self.box[1] - self.box[0]) / 2
        return halves

    def hits(self, starts: Floats, ends: Floats) -> Bools:
        return ~np.isnan(self.cast(starts, ends)[0][:, 0])

    def open_axes(self) -> Floats:
        """Those of its axes along which a ray passes through its middle."""
        rays = 2 * self.halves.max() * self.axes
        return self.axes[~self.hits(self.centre - rays, self.centre + rays)]


def free_port(
    device: Shape, aim: Floats, others: Obstacles, radius: float
) -> tuple[Floats, Floats] | None:
    """A place on the device and its normal: if it is free, the middle of the side toward `aim`."""
    offsets = np.stack(np.meshgrid(*[PORT_GRID] * 3), axis=-1).reshape(-1, 3)
    side, offset = np.nonzero(abs(AXES @ offsets.T) < 1e-9)
    outward = AXES[side] @ device.axes
    middles = device.centre + offsets[offset] * device.halves @ device.axes
    rays = 1.1 * device.halves.max() * outward
    places, normals = device.cast(middles + rays, middles - rays)
    found = ~np.isnan(places[:, 0])
    if not found.any():
        return None
    places, outward, side, offset = places[found], outward[found], side[found], offset[found]
    # A plane may be seen from behind.
    normals = normals[found] * np.copysign(1, row_dots(normals[found], outward))[:, None]

    def is_blocked(radii: float) -> Bools:
        tips = places + radii * radius * normals
        step = radius / 2 * normals
        is_narrow = others.distances(tips) < min(radii / 2, PLUG) * radius
        return is_narrow | others.hits(places - step, tips) | device.hits(places + step, tips)

    is_buried = others.is_behind(places + radius * normals)
    faults = 4 * is_blocked(PLUG) + 3 * is_buried + 2 * is_blocked(ROOM)
    toward = device.axes @ (aim - device.centre) / (device.halves + 1e-6 * device.halves.max())
    off_centre = row_lengths(offsets[offset]).round(6)
    best = np.lexsort((off_centre, -AXES[side] @ toward, off_centre > 0, faults))[0]
    return places[best], normals[best]


def place_beside(port: Floats, normal: Floats, obstacles: Obstacles, radius: float) -> Floats:
    """The `port`, or a place beside it on the same face if another cable starts there."""
    across, up = _square_to(normal)
    steps = np.outer(np.arange(1, PLACES_BESIDE + 1), (1, -1)).reshape(-1, 1) * BESIDE * radius
    places = port + np.vstack([np.zeros(3), steps * across, steps * up])
    tips = places + OUT * radius * normal
    # From inside a thick cable, its wall may be far off, but is seen on all sides.
    starts = tips.repeat(4, axis=0)
    sides = np.tile([across, -across, up, -up], (len(tips), 1))
    hits = obstacles.hits(starts, starts + PLACES_BESIDE * radius * sides)
    is_free = (obstacles.distances(tips) > 1.2 * radius) & ~hits.reshape(-1, 4).all(axis=1)
    is_free[1:] &= obstacles.distances(places[1:]) < radius / 2
    place: Floats = places[is_free.argmax()]
    return place


def place_in_opening(clip: Shape, axis: Floats, obstacles: Obstacles, radius: float) -> Floats:
    """The lowest place where a cable can run through the clip along one of its open axes."""
    grid = np.linspace(-1, 1, 2 * OPENING_GRID + 1)
    offsets = np.stack(np.meshgrid(grid, grid), axis=-1).reshape(-1, 2)
    across = np.argsort(abs(clip.axes @ axis))[:2]
    offsets = offsets * clip.halves[across] @ clip.axes[across]
    places = clip.centre + offsets
    is_inside = ~clip.hits(np.broadcast_to(clip.centre, places.shape), places)
    costs = offsets @ UP + 0.01 * row_lengths(offsets)
    return _best_place(places[is_inside], costs[is_inside], axis, obstacles, radius)


def place_near(spot: Floats, direction: Floats, obstacles: Obstacles, radius: float) -> Floats:
    """The free place that is nearest to a `spot`, which may be on a surface or in another cable."""
    grid = GAP * radius * np.arange(-MISS, MISS + 1)
    offsets = np.stack(np.meshgrid(grid, grid, grid), axis=-1).reshape(-1, 3)
    costs = row_lengths(offsets) - 0.1 * offsets @ UP
    # It may not be reached through a surface, other than the one at the spot.
    beyond = spot + radius * 1.1 * unit_rows(offsets)
    is_behind_wall = obstacles.hits(beyond, spot + offsets) & (row_lengths(offsets) > 1.1 * radius)
    costs += 2 * MISS * radius * is_behind_wall
    return _best_place(spot + offsets, costs, direction, obstacles, radius)


def _best_place(
    places: Floats, costs: Floats, direction: Floats, obstacles: Obstacles, radius: float
) -> Floats:
    """The cheapest of those places where a cable in this direction has the most room."""
    steps = np.linspace(-PLUG, PLUG, 5) * radius
    gaps = np.min([obstacles.distances(places + step * direction) for step in steps], axis=0)
    lacking = (1.02 - gaps / radius).clip(0)
    place: Floats = places[np.lexsort((costs, obstacles.is_behind(places), lacking))[0]]
    return place


def _square_to(normal: Floats) -> tuple[Floats, Floats]:
    """Two directions across a face. The first is level."""
    level = np.cross(normal, UP)
    across = unit_rows(level[None])[0] if np.linalg.norm(level) > 0.1 else np.array([1.0, 0, 0])
    return across, np.cross(normal, across)
