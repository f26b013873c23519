"""Let the points of a recording refute a corner or a straight.

Each is only a guess at the shape. It stands if it fits the points about as well as a smooth line
does. That is decided by the sums of the squared distances, and so needs no measure of the noise.
"""

import numpy as np

from ..base.arrays import Bools, Floats
from ..base.vectors import distances_to_edges, row_lengths
from ..outline.stretches import Stretches
from .roughness import sideways, typical_step

# A smooth line can bend toward the noise, so it fits better even beside a true straight. The
# straight may leave this many times its squares.
WORSE = 1.2
# It may also leave the squares of so many typical points more.
SPARE_POINTS = 6
# A tracer leaves waves on a true straight, which are this share of a step high.
WAVES = 0.1
# A corner is tested on so many steps to each side.
CORNER_REACH = 5
# The bend that it is compared with is a polynomial of this degree.
BEND_DEGREE = 4
# A corner must leave less than this share of the bend's squares.
BETTER = 0.6
# Sampling blunts a true corner, so its points may also lie this share of a step further off.
BLUNTED = 0.65


def refuted_corners(points: Floats, wedges: Floats, steps: Floats) -> Bools:
    """Per corner. `points` are those round it, (steps, corners, d), and `wedges` its two sides."""
    powers = np.vander(np.linspace(-1, 1, len(points)), BEND_DEGREE + 1)
    bends = np.tensordot(powers @ np.linalg.pinv(powers), points - points[0], 1) + points[0]
    allowed = BETTER * _squares(points, bends) + len(points) * (BLUNTED * steps) ** 2
    # A tip that lies far beyond the points is no better for passing them on its way.
    return _squares(points, wedges) + _squares(wedges[1:2], points) > allowed


def refuted_straights(runs: Stretches, recorded: Floats, straight: Floats) -> Bools:
    """Per run of the smooth line, given the `recorded` positions and those on the straights."""
    batch = runs.outline.batch
    tape = runs.tape()
    guess, smooth = (
        tape.totals(row_lengths(sideways(batch, recorded - line))[runs.points] ** 2)
        for line in (straight, batch.positions)
    )
    waves = tape.sizes * (WAVES * typical_step(runs.outline)[runs.curve]) ** 2
    return guess > smooth * (WORSE + SPARE_POINTS / tape.sizes) + waves


def _squares(points: Floats, lines: Floats) -> Floats:
    """For each column of `points`: the sum of their squared distances from that of `lines`."""
    triples = np.broadcast_arrays(points[:, None], lines[:-1], lines[1:])
    distances = distances_to_edges(*(each.reshape(-1, points.shape[2]) for each in triples))
    squares: Floats = (distances.reshape(triples[0].shape[:3]).min(axis=1) ** 2).sum(axis=0)
    return squares
