"""The kinds of noise, and what Clean Up does about each."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Bools, Floats, Ints


class Kind(NamedTuple):
    name: str
    #: Whether spikes are dropped, stops are merged, and gaps are crossed in a straight line.
    has_glitches: bool
    #: Whether long edges are first cut into steps, so that the points need not be dense or even.
    is_resampled: bool
    #: Whether a sharp turn is taken for a corner that the noise has blunted. A hand goes right into
    #: the corners that it means, so its tight loops stay round.
    blunts_corners: bool
    #: How far beyond the points the tip of a corner may be put, over the noise.
    tip: float
    #: A line that stays further than this inside a tip, over the noise, is a small fillet.
    inset: float
    #: Whether a bend may run into an exact straight. If not, straights only join two corners.
    has_straights: bool
    #: Whether the radius is as shaky as the line, and is smoothed too.
    has_shaky_radius: bool


KINDS = (
    #    name         glitches  resampled  blunts  tip   inset  straights  shaky radius
    Kind("none",      False,    False,     False,  1.0,  0.36,  True,      False),
    Kind("pixels",    False,    True,      True,   6.0,  0.8,   True,      False),
    Kind("recording", True,     False,     True,   1.5,  1.2,   True,      False),
    Kind("hand",      False,    True,      False,  1.0,  0.36,  False,     True),
)  # fmt: skip
NONE, PIXELS, RECORDING, HAND = range(len(KINDS))


class Noise(NamedTuple):
    """One entry per curve."""

    #: An index into `KINDS`.
    kind: Ints
    #: The typical sideways error of a point, or 0 for a clean curve.
    height: Floats
    #: The distance between two points whose errors have little to do with each other.
    step: Floats

    def look_up(self, column: Callable[[Kind], float]) -> NDArray:
        """Per curve: what the table says about its kind."""
        return np.array([column(kind) for kind in KINDS])[self.kind]

    @property
    def has_glitches(self) -> Bools:
        found: Bools = self.look_up(lambda kind: kind.has_glitches)
        return found
