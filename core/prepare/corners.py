"""Find corners, in a clean line and in a noisy one."""

import numpy as np

from ..arrays import Bools, Floats, Ints, angles_between, row_lengths
from ..tape import at
from .outline import Outline
from .stretches import Stretches

# What differs by no more than single precision's rounding is equal, as an angle or as a share.
ROUNDING = 1e-6


def find_corners(outline: Outline, angle: float) -> Bools:
    corners: Bools = outline.turns() > angle + ROUNDING
    return corners


def true_corners(outline: Outline, angle: float, length: float) -> Bools:
    """The corners that still show when the line is seen at a scale of `length`."""
    corners = np.zeros_like(outline.stops)
    stretches = Stretches.refined(outline, outline.stops, outline.batch.firsts)
    if not len(stretches):
        return corners
    tape, loop = stretches.tape(), stretches.loop
    owner, steps = np.repeat(np.arange(len(loop)), tape.sizes), tape.steps()
    progress, lengths = tape.progress(steps), tape.totals(steps)
    scale = np.minimum(length, np.where(loop, lengths / 8, lengths)) + 1e-100
    reach = scale / lengths

    def seen(columns: Ints, share: float) -> Floats:
        """From each point to the line `share` of the scale further on, in units of the scale."""
        own = owner[columns]
        wanted = progress[columns] - 2 * own + share * reach[own]
        there = tape.columns_at(progress, own, np.where(loop[own], wanted % 1, wanted))
        return _or_zero(((at(tape.positions, there) - tape.positions[:, columns]) / scale[own]).T)

    # Seen from twice as far, a bend turns twice as much, and a corner just as much.
    every = np.arange(len(owner))
    near, far = (angles_between(-seen(every, -share), seen(every, share)) for share in (0.5, 1))
    sharp = np.minimum(np.minimum(near, far), (2 * near - far) / 0.75) > angle + ROUNDING
    sharp[tape.ends] = sharp[tape.starts[~loop]] = False
    found = np.flatnonzero(sharp)
    if not len(found):
        return corners

    # Candidates close together form a group, which on a loop may lie across the seam.
    own, close = owner[found], reach[owner[found]] * (0.5 - ROUNDING)
    group = np.cumsum(np.diff(progress[found], prepend=-1) > close)
    first, last = np.searchsorted(own, own), np.searchsorted(own, own, side="right") - 1
    across = loop[own] & (progress[found[first]] + 1 - progress[found[last]] <= close)
    group = np.where(across & (group == group[last]), group[first], group)

    # A group's corner is the one at which both sides point. Of equals, all are.
    miss = np.zeros(len(found))
    for side in (-1, 1):
        ahead = np.array([seen(found, side * share) for share in np.linspace(0.1, 1, 16)])
        inner, outer = ahead[:8].sum(axis=0), ahead[8:].sum(axis=0)
        turn = angles_between(inner + outer, _or_zero(outer - inner))
        miss += row_lengths(inner + outer) * np.sin(turn)
    least = np.full(len(found) + 1, np.inf)
    np.minimum.at(least, group, miss)
    corners[stretches.points[found[miss <= least[group] + 100 * ROUNDING]]] = True
    return corners


def _or_zero(vectors: Floats) -> Floats:
    """Where a line comes back to the same place, rounding must not give a direction."""
    return vectors * (row_lengths(vectors) > ROUNDING)[:, None]
