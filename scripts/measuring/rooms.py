"""Random furnished rooms of boxes, and how well a cable between two of their ports is laid."""

import argparse
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from core.base.arrays import Bools, Floats
from core.base.cubics import bernstein
from core.base.obstacles import Obstacles
from core.base.vectors import lengths_along
from core.cable.lay import Material, lay
from core.cable.way import Span

from . import measures

RADIUS, DESK_HEIGHT = 0.003, 0.75


class Port(NamedTuple):
    #: The index of its box.
    box: int
    location: Floats
    normal: Floats


class Room(NamedTuple):
    """In metres. The floor, the wall and the sides of open crates are boxes without thickness."""

    centres: Floats
    sizes: Floats
    ports: tuple[Port, Port]

    def nearest(self, points: Floats) -> Floats:
        offsets, half = points[:, None] - self.centres, self.sizes / 2
        depths = half - abs(offsets)
        # From inside a box, the nearest point is on its nearest face.
        on_face = (depths == depths.min(axis=2, keepdims=True)) & (depths > 0)
        found = np.where(on_face, np.copysign(half, offsets), offsets.clip(-half, half))
        best = np.linalg.norm(found - offsets, axis=2).argmin(axis=1)
        return self.centres[best] + found[np.arange(len(points)), best]

    def hits(self, starts: Floats, ends: Floats) -> Bools:
        ways, offsets = (ends - starts)[:, None] + 1e-30, self.centres - starts[:, None]
        low, high = np.sort([(offsets + side * self.sizes / 2) / ways for side in (-1, 1)], axis=0)
        enters, leaves = low.max(axis=2), high.min(axis=2)
        crosses = ((enters >= 0) & (enters <= 1)) | ((leaves >= 0) & (leaves <= 1))
        return np.asarray((crosses & (enters <= leaves)).any(axis=1))

    def is_behind(self, points: Floats) -> Bools:
        is_inside = np.asarray((abs(points[:, None] - self.centres) < self.sizes / 2).all(axis=2))
        return np.asarray(is_inside.any(axis=1))

    @property
    def obstacles(self) -> Obstacles:
        return Obstacles(self.nearest, self.hits, self.is_behind)

    def scaled(self, scale: float) -> "Room":
        first, second = (each._replace(location=scale * each.location) for each in self.ports)
        return Room(scale * self.centres, scale * self.sizes, (first, second))


class Score(NamedTuple):
    #: In radii: the least distance from the centre line to a surface, and the tightest bend.
    gap: float
    bend: float


def room(seed: int) -> Room:
    """A desk with legs before a wall, with things on it and under it. Two of those have a port."""
    rng = np.random.default_rng(seed)
    width, depth, behind = rng.uniform(1.2, 1.8), rng.uniform(0.6, 0.8), rng.uniform(0.04, 0.2)
    boxes: list[tuple[ArrayLike, ArrayLike]] = [
        ((0, 0, 0), (8, 8, 0)),
        ((0, depth / 2 + behind, 1.25), (8, 0, 2.5)),
        ((0, 0, DESK_HEIGHT - 0.015), (width, depth, 0.03)),
    ]
    for x, y in np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)]) * (width - 0.1, depth - 0.1) / 2:
        boxes.append(((x, y, 0.36), (0.05, 0.05, 0.72)))
    things: list[Floats] = []
    ports: list[Port] = []
    while len(things) < 8:
        size = rng.uniform((0.08, 0.08, 0.03), (0.35, 0.25, 0.35))
        on_desk = len(things) == 0 or rng.random() < 0.6
        place = rng.uniform(-0.5, 0.5, 2) * ((width, depth) - size[:2] - (0.2, 0.0))
        centre = np.append(place, DESK_HEIGHT * on_desk + size[2] / 2)
        if any((abs(centre - at) < (size + other) / 2 + 0.05).all() for at, other in things):
            continue
        things.append(np.array([centre, size]))
        if len(ports) < 2:
            normal = np.vstack([np.eye(3), -np.eye(3)[:2]])[rng.integers(5)]
            ports.append(Port(len(boxes), centre + normal * size / 2, normal))
        if len(things) > 2 and rng.random() < 0.4:
            sides = np.vstack([np.eye(3)[:2], -np.eye(3)[:2]])
            boxes += [(centre + side * size / 2, size * (side == 0)) for side in sides]
        else:
            boxes.append((centre, size))
    centres, sizes = np.array(boxes, dtype=float).swapaxes(0, 1)
    return Room(centres, sizes, (ports[0], ports[1]))


def score(scene: Room, line: Floats, radius: float) -> Score:
    """Of a dense centre line. Its gap is not measured within two radii of a port."""
    along = lengths_along(line)
    stops = np.arange(0, along[-1], radius / 2)
    points = np.column_stack([np.interp(stops, along, column) for column in line.T])[4:-4]
    gap = scene.obstacles.distances(points).min() * (not scene.hits(points[:-1], points[1:]).any())
    bend = 1 / measures.curvature(line)[1:-1].max()
    return Score(gap / radius, bend / radius)


def trial(seed: int, scale: float = 1.0) -> tuple[float, float, float, int]:
    """Lay a cable in a room: its gap and tightest bend, the error of its length, and its knots."""
    scene, radius, slack = room(seed).scaled(scale), scale * RADIUS, 0.25
    start, end = scene.ports
    span = Span(np.array([start.location, end.location]), None, start.normal, -end.normal)
    cable = lay([span], Material(radius, slack, 0.4), scene.obstacles)
    cubics = [cable.knots[:-1], cable.handles[1, :-1], cable.handles[0, 1:], cable.knots[1:]]
    line = (bernstein(np.arange(64) / 64) @ np.stack(cubics, axis=1)).reshape(-1, 3)
    error = lengths_along(np.vstack([line, cable.knots[-1]]))[-1] / cable.wanted_length - 1
    return (*score(scene, line, radius), error, len(cable.knots))


def main() -> None:
    parser = argparse.ArgumentParser(prog="run.py rooms", description=__doc__)
    parser.add_argument("--rooms", type=int, default=150)
    seeds = range(1000, 1000 + parser.parse_args().rooms)
    gaps, bends, errors, knots = np.array([trial(k, 100.0 ** (k % 3 - 1)) for k in seeds]).T
    print(f"Least gap: {gaps.min():.2f} radii, and 0.7 or more in {(gaps >= 0.7).mean():.0%}")
    print(f"Tightest bend: {bends.min():.1f} radii")
    print(f"Greatest error of the length: {abs(errors).max():.1%}")
    print(f"Median of the knots: {np.median(knots):.0f}")


if __name__ == "__main__":
    main()
