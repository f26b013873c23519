"""The kinds of noise, and what Clean Up does about each."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints

NONE, PIXELS, RECORDING, HAND = range(4)

# fmt: off
KINDS =                    ("none", "pixels", "recording", "hand")
# Whether spikes are dropped, stops are merged, and gaps are crossed in a straight line.
HAS_GLITCHES =     np.array([False,  False,    True,        False])
# Whether the points scatter at random round the true line, so that they can refute a guess at it.
IS_RANDOM =        np.array([False,  False,    True,        False])
# Whether long edges are first cut into steps, so that the points need not be dense or even.
IS_RESAMPLED =     np.array([False,  True,     False,       True])
# Whether a sharp turn is a blunted corner. A hand goes right into the corners that it means.
BLUNTS_CORNERS =   np.array([False,  True,     True,        False])
# How far beyond the points the tip of a corner may be put, over the noise.
LONGEST_TIP =      np.array([1.0,    6.0,      1.5,         1.0])
# A line that stays further than this inside a tip, over the noise, is a small fillet.
DEEPEST_INSET =    np.array([0.0,    1.5,      2.3,         0.6])
# Whether a bend may run into an exact straight. If not, straights only join two corners.
HAS_STRAIGHTS =    np.array([True,   True,     True,        False])
# Whether the radius is as shaky as the line, and is smoothed too.
HAS_SHAKY_RADIUS = np.array([False,  False,    False,       True])
# fmt: on


class Noise(NamedTuple):
    """One entry per curve."""

    #: A column of the table above.
    kind: Ints
    #: The typical sideways error of a point, or 0 for a clean curve.
    height: Floats
    #: The distance between two points whose errors have little to do with each other.
    step: Floats

    def has(self, row: Bools) -> Bools:
        """Where there is noise of a kind that is ticked in this row of the table."""
        found: Bools = row[self.kind] & (self.height > 0)
        return found
