"""Where keyed locations lie along the path through them."""

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.batch import Batch
from ..base.bezier import flatten_bezier
from ..base.vectors import angles_between, lengths_along, row_lengths

# A step that is shorter than this share of the whole journey is a pause.
PAUSE = 1e-4
# A journey that turns by more than this at a stop goes back the way it came.
TURNING_BACK = np.radians(150)


def stops_of(locations: Floats) -> tuple[Floats, Ints]:
    """The locations with each pause taken once, and for each location the number of its stop."""
    steps = row_lengths(np.diff(locations, axis=0))
    is_new = np.append(True, steps > PAUSE * steps.sum())
    return locations[is_new], np.cumsum(is_new) - 1


def turns_back(stops: Floats) -> Bools:
    """Per stop: whether the journey reverses there, and so has to come to a halt."""
    steps = np.diff(stops, axis=0)
    return np.pad(angles_between(steps[:-1], steps[1:]) > TURNING_BACK, 1)


def shares_of_length(knots: Batch, handles: Floats, resolution: int) -> Floats:
    """Per knot of one open Bézier: how much of its length lies before it, as Blender draws it."""
    line = flatten_bezier(knots, handles, resolution).points
    lengths = lengths_along(line)
    shares: Floats = lengths[::resolution] / lengths[-1]
    return shares
