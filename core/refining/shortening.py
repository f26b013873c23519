"""Shorten edges before the rule runs, and lengthen the smooth curve again afterwards.

A smaller polygon gives a curve that swings less. The length is put back along each edge, which
does not change how far the curve lies from that edge. docs/maths.md gives the method.
"""

from dataclasses import replace

import numpy as np
from numpy.polynomial import Polynomial

from ..base.arrays import Bools, Floats
from ..base.tape import Tape
from ..options import Options

# The length is put back at the rate (1 - u²)³, where u runs from -1 to 1 along the edge. That
# leaves the tangents and the curvature at the input points as the rule made them. A higher power
# gives wider bends, but ripples the edges.
_PUT_BACK = (Polynomial([1, 0, -1]) ** 3).integ()
# The range of u on an edge with no free end, a free start, a free end, and both. At a free end the
# rate is highest, since a tight bend there would look like a hook.
_RANGES = np.array([(-1, 1), (0, 1), (-1, 0), (-1, 1)])
#: From this depth on, the curve is the same however many points it has.
SETTLED_DEPTH = 3


class Shortening:
    def __init__(self, tape: Tape, shares: Floats) -> None:
        """`shares` has one entry per point of the stretches, for the edge that it starts."""
        self._tape = tape
        count = len(shares)
        self._removed = np.diff(tape.points[:, : count + 1]) * (1 - shares)
        self._removed[:, tape.ends] = 0.0
        # Each stretch starts where it was, so one that is not shortened does not move at all.
        before = np.insert(np.cumsum(self._removed[:, :-1], axis=1), 0, 0.0, axis=1)
        self._shifts = before - before[:, tape.starts].repeat(tape.sizes, axis=1)
        points = tape.points.copy()
        points[:, :count] -= self._shifts
        #: The stretches with their edges shortened.
        self.shortened = replace(tape, points=points)

    def lengthen(self, fine: Tape, is_free: Bools, options: Options) -> None:
        """Put the length back into the rule's result, in place.

        `is_free` has all starts and then all ends, and says which have no heading to keep.
        """
        tape = self._tape
        count = self._shifts.shape[1]
        kinds = np.zeros(count, dtype=np.int64)
        kinds[tape.starts] += is_free[: len(tape.starts)]
        kinds[tape.ends - 1] += 2 * is_free[len(tape.starts) :]
        profiles = _profiles(options)[kinds]
        for points, shifts, removed in zip(
            by_edge(fine, count, options), self._shifts, self._removed, strict=True
        ):
            points += shifts[:, None] + removed[:, None] * profiles

        # Points that must stay do so exactly, and not just up to rounding.
        if options.passes_through:
            by_edge(fine, count, options)[..., 0] = tape.points[:, :count]
        fine.points[:, fine.starts] = tape.points[:, tape.starts]
        fine.points[:, fine.ends] = tape.points[:, tape.ends]


def by_edge(fine: Tape, count: int, options: Options) -> Floats:
    """A view of the new points of a tape's first `count` edges, (rows, edges, points per edge)."""
    scale = 1 << options.depth
    first = 0 if options.passes_through else scale // 2
    return fine.points[:, first : first + count * scale].reshape(len(fine.points), count, scale)


def _profiles(options: Options) -> Floats:
    """For each of the `_RANGES`: the share of the removed length that each new point gets back."""
    scale = 1 << options.depth
    t = (np.arange(scale) + (0 if options.passes_through else 0.5)) / scale
    # The new points beside an input point get nothing, or the edge between them would cut it off.
    widening = 1 / (1 - 0.5 ** min(options.depth, SETTLED_DEPTH))
    low, high = _RANGES.T[..., None]
    u = (widening * (low + t * (high - low))).clip(-1, 1)
    profiles: Floats = (_PUT_BACK(u) - _PUT_BACK(low)) / (_PUT_BACK(high) - _PUT_BACK(low))
    return profiles
