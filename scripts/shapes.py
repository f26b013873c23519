"""Shapes for the demo, the figures, the measurements and the tests."""

from typing import Any

import numpy as np

from core.base.arrays import Floats
from core.base.vectors import angles_between

SQUARE = np.array([(0, 0), (1, 0), (1, 1), (0, 1)], dtype=float)
RECTANGLE = SQUARE * (4, 1)
L_SHAPE = np.array([(0, 0), (4, 0), (4, 1), (1, 1), (1, 3), (0, 3)], dtype=float)
TRAPEZOID = np.array([(0, 0), (4, 0), (3, 1), (0.5, 1)])
HOUSE = np.array([(0, 0), (0.1, 0), (0.2, 0), (3, 0), (3.1, 0), (4, 0), (4, 2), (2, 3), (0, 2)])
#: As a loop, it folds back at both ends.
FOLDED = np.array([(0, 0), (2, 0.5), (4, 0.2), (6, 1), (8, 3), (10, 4), (12, 4.5), (14, 7)])

# fmt: off
#: A closed outline, with points only where it needs detail.
WHALE = np.array([
    (0.0, 1.3), (0.25, 2.4), (1.4, 3.1), (3.6, 2.7), (5.6, 1.7), (6.3, 1.8), (6.55, 2.3),
    (6.1, 2.8), (5.9, 3.4), (6.15, 3.45), (6.85, 2.95), (7.05, 2.95), (7.8, 3.4), (8.05, 3.3),
    (7.8, 2.7), (7.3, 2.25), (6.9, 1.0), (4.6, 0.1), (3.5, 0.0), (3.5, -0.55), (3.25, -0.65),
    (2.65, -0.25), (2.45, 0.0), (0.7, 0.35),
])

#: An open line: a few bends, then a right angle at its last point but one.
MEANDER = np.array([
    (0.0, 0.0), (0.8, 0.7), (1.2, 0.8), (1.7, 0.6), (3.0, -0.4), (3.4, -0.5), (3.9, -0.3),
    (4.4, 0.0), (5.4, 0.0), (5.4, 1.6),
])

#: Its bar is thin enough for its two sides to swell into each other.
LETTER_H = np.array([
    (0, 0), (1, 0), (1, 2.35), (1.5, 2.35), (1.5, 0), (2.5, 0), (2.5, 5), (1.5, 5), (1.5, 2.65),
    (1, 2.65), (1, 5), (0, 5),
])

#: A cable in 3D: long runs, and a few close points at each turn.
CABLE = np.array([
    (-2.0, -1.1, 0), (-1.75, 0.9, 0), (-1.55, 1.15, 0), (-1.25, 1.1, 0), (-0.45, -1.0, 0),
    (-0.2, -1.15, 0), (1.75, 0.55, 0), (1.7, 0.95, 0.05), (1.35, 1.15, 0.1), (0.45, 0.85, 0.25),
    (0.4, 0.6, 0.3), (2.0, -1.1, 0),
])

#: Three shapes round which a smooth curve swings too wide. The vase is a profile for a lathe.
#: A closed outline with pairs of points that are close together.
PAIRS = np.array([
    (0, 0), (0.5, -0.1), (6, 0), (6.6, 0.5), (6.8, 1.2), (3.5, 4), (3.1, 3.9), (-0.3, 0.5),
])
VASE = np.array([(0.0, 0), (26, 0), (30, 4), (50, 70), (42, 140), (8, 170), (6, 260), (14, 270)])
TAPER = np.array([(0.0, 20), (50, 20), (110, 45), (400, 42), (430, 12), (800, 8)])
OUT_AND_BACK = np.array([(0.0, 0), (0, 300), (80, 0)])
#: Six uneven points of a 2:1 ellipse, and a quarter circle of radius 300 between two straights.
ELLIPSE_ANGLES = np.radians([0, 40, 110, 150, 215, 290])
BEND = np.array([(-400, 0), (0, 0), (150, 40.19), (259.81, 150), (300, 300), (300, 700)])
_PARABOLA_GRID = np.array([
    -1.9381, -1.7893, -1.5751, -1.3313, -1.2075, -0.9235, -0.8321, -0.6420, -0.5104, -0.2734,
    -0.0412, 0.9514, 1.6813, 1.8065, 1.9363,
])
# fmt: on

#: The paper's 15 points on y = x².
PARABOLA = np.column_stack([_PARABOLA_GRID, _PARABOLA_GRID**2])


def rounded_box(width: float, height: float, radius: float, count: int) -> Floats:
    """With `count` points on each corner's arc. Two make a chamfer."""
    angles = np.linspace(0, np.pi / 2, count) + np.pi / 2 * np.arange(4)[:, None]
    centres = np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j])[:, None]
    x = centres.real * (width / 2 - radius) + radius * np.cos(angles)
    y = centres.imag * (height / 2 - radius) + radius * np.sin(angles)
    return np.column_stack([x.ravel(), y.ravel()])


def on_ellipse(angles: Floats, width: float = 2.0) -> Floats:
    return np.column_stack([width * np.cos(angles), np.sin(angles)])


def star(tips: int, inner: float) -> Floats:
    angles, radii = np.arange(2 * tips) * np.pi / tips, np.tile([1, inner], tips)
    return np.column_stack([radii * np.sin(angles), radii * np.cos(angles)])


def coarse() -> list[tuple[Floats, bool]]:
    """Shapes such as a person places by hand, and whether each is closed."""
    # fmt: off
    closed: list[Any] = [
        SQUARE, RECTANGLE, SQUARE * (10, 1), L_SHAPE, TRAPEZOID, HOUSE, star(5, 0.4),
        [(0, 0), (6, 0), (5, 1)], rounded_box(100, 20, 2, 2), rounded_box(4, 2, 0.5, 3),
        [(0, 0), (1, 0), (1, 3), (3, 3), (3, 4), (-2, 4), (-2, 3), (0, 3)],
        [(0, 0), (3, 0), (3, -1), (5, 0.5), (3, 2), (3, 1), (0, 1)],
    ]
    opened: list[Any] = [
        [(0, 0), (4, 0), (4.5, 5), (5, 0), (9, 0)], [(0, 0), (4, 0), (4.1, 5), (4.2, 0), (9, 0)],
        [(0, 0), (5, 0), (10, 0), (10, 1), (5, 1), (0, 1)], [(0, 0), (10, 0), (10, 1), (0, 1)],
        [(0, 0), (1, 2), (2, 0), (3, 2), (4, 0), (5, 2)], [(0, 3), (3, 3), (0, 0), (3, 0)],
        [(0, 0), (5, 0), (10, 0), (11, 2), (16, 2), (21, 2)], [(0, 0), (10, 0), (12, 1), (13, 3)],
    ]
    # fmt: on
    return [(np.array(each, float), i < len(closed)) for i, each in enumerate(closed + opened)]


def placed_cages(count: int, dims: int, seed: int = 0) -> list[Floats]:
    """Closed, with 6 to 10 points round a centre, and no turn of 135° or more."""
    rng, cages = np.random.default_rng(seed), list[Floats]()
    while len(cages) < count:
        size = rng.integers(6, 11)
        angles, radii = np.cumsum(rng.uniform(0.3, 1.5, size)), rng.uniform(0.5, 1.3, size)
        plan = radii * np.exp(2j * np.pi * angles / angles[-1])
        cage = np.column_stack([plan.real, plan.imag, rng.normal(0, 0.2, size)])[:, :dims]
        edges = np.roll(cage, -1, axis=0) - cage
        if angles_between(edges, np.roll(edges, 1, axis=0)).max() < np.radians(135):
            cages.append(cage)
    return cages


def camera_paths(count: int) -> list[Floats]:
    """Open, in 3D: the placed cages without their closing edge, ten times as large."""
    return [10 * cage for cage in placed_cages(count, 3, seed=1)]


def trefoil(v: float) -> Floats:
    """The paper's nine points on the line `v` of a trefoil knot's surface."""
    u = 2 * np.pi * np.arange(9) / 9
    a, b = 2 + np.cos(v), 2 + np.cos(v + 2 * np.pi / 3)
    x, y = np.sin(3 * u) / a, (np.sin(u) + 2 * np.sin(2 * u)) / b
    return np.column_stack([x, y, (np.cos(u) - 2 * np.cos(2 * u)) * a * b / 8])


def circuit(seed: int) -> Floats:
    """A smooth closed road with gentle and tight bends, in metres, with a point every 5 m."""
    rng = np.random.default_rng(seed)
    angle = np.linspace(0, 2 * np.pi, 20_001)
    waves = np.arange(2, 14)[:, None]
    phases = rng.uniform(0, 2 * np.pi, waves.shape)
    ripple = (rng.uniform(0.1, 0.5, waves.shape) / waves * np.cos(waves * angle + phases)).sum(0)
    line = (400 * np.exp(ripple) * [np.cos(angle), np.sin(angle)]).T
    return evenly(line[:-1], round(np.hypot(*np.diff(line.T)).sum() / 5))


def evenly(loop: Floats, count: int) -> Floats:
    """Points at equal distances along a closed line."""
    line = np.vstack([loop, loop[:1]])
    distance = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1))])
    stops = np.linspace(0, distance[-1], count, endpoint=False)
    return np.column_stack([np.interp(stops, distance, column) for column in line.T])


def contours(seed: int, count: int, gap: float) -> list[Floats]:
    """Nested rings that do not cross, each `gap` larger than the last, with points of its own."""
    rng, cage = np.random.default_rng(seed), 2 * placed_cages(1, 2, seed)[0]
    edges, rings = np.roll(cage, -1, axis=0) - cage, []
    for number in range(count):
        extra = np.flatnonzero(rng.random(len(cage)) < 0.5)
        between = cage[extra] + rng.uniform(0.2, 0.8, (len(extra), 1)) * edges[extra]
        rings.append(np.insert(cage, extra + 1, between, axis=0) * (1 + gap) ** number)
    return rings


def wander(seed: int, *shape: int) -> Floats:
    """Random walks with unevenly long steps. `shape` ends in (points, dimensions)."""
    rng = np.random.default_rng(seed)
    steps = rng.normal(size=shape) + 0.7
    return np.cumsum(steps * rng.lognormal(0, 0.6, (*shape[:-1], 1)), axis=-2)


def shaky_line(tremor: float = 0.025, count: int = 240) -> Floats:
    """Two loops, drawn by an unsteady hand."""
    t = np.linspace(0, 1, count)
    line = np.column_stack([3.4 * t - 1.7 + 0.55 * np.sin(14 * t), -0.75 * np.cos(14 * t)])
    return line + tremor * np.column_stack([np.sin(390 * t) + np.sin(233 * t), np.cos(310 * t)])
