"""Where keyed locations lie along the path through them."""

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Bools, Floats, Ints
from ..base.batch import Batch, closed_up
from ..base.vectors import angles_between

# Blender stores locations in single precision, so they are rounded by this share of their size.
ROUNDING = 2 * float(np.finfo(np.float32).eps)
# A journey that turns by more than this at a stop goes back the way it came.
TURNING_BACK = np.radians(150)


def agree(a: Floats, b: Floats) -> Bools:
    """Per row: whether the two locations are the same, up to rounding."""
    sizes = np.maximum(abs(a), abs(b)).max(axis=-1)
    same: Bools = abs(a - b).max(axis=-1) <= ROUNDING * sizes
    return same


def stops_of(locations: Floats) -> tuple[Floats, Ints]:
    """The locations with each pause taken once, and for each location the number of its stop."""
    is_new = np.append(True, ~agree(locations[:-1], locations[1:]))
    return locations[is_new], np.cumsum(is_new) - 1


def turns_back(stops: Floats, loops: bool) -> Bools:
    """Per stop: whether the journey reverses there, and so has to come to a halt.

    If it `loops`, the last stop is the first one again.
    """
    steps = np.diff(stops, axis=0)
    reverses = angles_between(np.roll(steps, 1, axis=0), steps) > TURNING_BACK
    reverses[0] &= loops
    return np.append(reverses, reverses[0])


def knots_at(stops: Floats, knots: Batch) -> Ints | None:
    """Per stop: the knot that lies on it. None unless they pass all knots once, in their order.

    On a closed path they may start at any knot, and their numbers go on into a second lap.
    """
    laps = 1 + int(knots.cyclic[0])
    places = list(map(tuple, knots.points.astype(np.float32).tolist())) * laps
    found = []
    start = 0
    for stop in map(tuple, stops.astype(np.float32).tolist()):
        try:
            found.append(places.index(stop, start))
        except ValueError:
            return None
        start = found[-1] + 1
    segments = len(knots.points) - (not knots.cyclic[0])
    return np.array(found) if found[-1] - found[0] == segments else None


def shares_of_length(knots: Batch, handles: Floats, resolution: int) -> Floats:
    """Per knot of one Bézier: how much of its length lies before it, as Blender measures that.

    A closed one has a second lap too. Blender works in single precision, whose
    errors add up to whole metres on a long path of many knots. So this makes the same errors.
    """
    ends = closed_up(knots).astype(np.float32)
    left, right = handles.astype(np.float32)
    count = len(ends) - 1
    controls = ends[:-1], right[:count], np.roll(left, -1, axis=0)[:count], ends[1:]
    line = np.vstack([_forward_differenced(*controls, resolution).reshape(-1, 3), ends[-1:]])
    steps = np.linalg.norm(np.diff(line, axis=0, prepend=line[:1]), axis=1)
    lengths = np.cumsum(steps).astype(np.float64)
    shares: Floats = lengths[::resolution] / lengths[-1]
    return np.append(shares, 1 + shares[1:]) if knots.cyclic[0] else shares


def _forward_differenced(a: NDArray, b: NDArray, c: NDArray, d: NDArray, steps: int) -> NDArray:
    """The points of cubics with these control points, without their ends: (cubics, steps, 3)."""
    linear = 3 * (b - a) / np.float32(steps)
    square = 3 * (a - 2 * b + c) / np.float32(steps**2)
    cubic = (d - a + 3 * (b - c)) / np.float32(steps**3)
    values = np.repeat(6 * cubic[:, None], steps, axis=1)
    for first in (2 * square + 6 * cubic, linear + square + cubic, a):
        values = np.concatenate([first[:, None], values[:, :-1]], axis=1).cumsum(axis=1)
    return values
