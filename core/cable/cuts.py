"""Find where a cable cuts into the scene, or into itself."""

import numpy as np

from ..base.arrays import Floats
from ..base.boxes import Boxes
from ..base.obstacles import Obstacles
from ..base.vectors import evenly, lengths_along, row_lengths
from .settle import gap_limits

# A centre line that comes closer to a surface than this many radii cuts into it.
CUTTING = 0.5
# A cable is tested at every radius along it, but at no more places than this.
MOST_PLACES = 4000
# Two places on a cable count as different parts of it if they are so many steps apart.
OTHER_PART = 8


def find_cuts(line: Floats, held: Floats, radius: float, obstacles: Obstacles) -> Floats:
    """The points of the scene that a cable along `line` cuts into, except where it is `held`."""
    points = close_places(line, radius)
    is_held = np.zeros(len(points), dtype=bool)
    is_held[np.linalg.norm(points - held[:, None], axis=2).argmin(axis=1)] = True
    least = CUTTING * np.minimum(radius, gap_limits(points, is_held, obstacles) - radius / 2)
    surface = obstacles.nearest(points)
    crosses = np.append(obstacles.hits(points[:-1], points[1:]), False) & (least > 0)
    cuts: Floats = surface[(row_lengths(points - surface) < least) | crosses]
    return cuts


def cuts_itself(line: Floats, radius: float) -> bool:
    points = close_places(line, radius)
    # A very thin cable may cross itself between two places.
    least = max((1 + CUTTING) * radius, 0.7 * float(np.linalg.norm(points[1] - points[0])))
    plan = points[:, :2]
    first, second = Boxes(*(plan - least / 2).T, *(plan + least / 2).T).overlapping()
    is_close = row_lengths(points[first] - points[second]) < least
    return bool((is_close & (abs(first - second) >= OTHER_PART)).any())


def close_places(line: Floats, radius: float) -> Floats:
    """Points along a line, about a `radius` apart."""
    return evenly(line, int(min(lengths_along(line)[-1] / radius, MOST_PLACES)) + 1)
