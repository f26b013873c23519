"""Find corners, in a clean line and in a noisy one."""

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.tape import between_columns
from ..base.tolerances import NEGLIGIBLE, TINY
from ..base.vectors import angles_between, row_lengths
from .outline import Outline
from .stretches import Stretches


def find_corners(outline: Outline, angle: float) -> Bools:
    """Per point: whether the line turns by more than `angle` there."""
    corners: Bools = outline.turns() > angle + NEGLIGIBLE
    return corners


def true_corners(outline: Outline, angle: float, length: float) -> Bools:
    """Per point: whether it is a corner of a noisy line, whose wiggles are shorter than `length`.

    The turn at each point is measured towards points half that length and that length away. Seen
    from twice as far, a bend turns twice as much, and a corner just as much.
    """
    corners = np.zeros_like(outline.required)
    stretches = Stretches.refined(outline, outline.required, outline.batch.firsts)
    if not len(stretches):
        return corners
    tape = stretches.tape()
    loop = stretches.loop
    owner = np.repeat(np.arange(len(loop)), tape.sizes)
    steps = tape.steps()
    progress, lengths = tape.progress(steps), tape.totals(steps)
    scale = np.minimum(length, np.where(loop, lengths / 8, lengths)) + TINY
    reach = scale / lengths

    def towards(columns: Ints, share: float) -> Floats:
        """From each point to the line `share` of the scale further on, in units of the scale."""
        own = owner[columns]
        wanted = progress[columns] - 2 * own + share * reach[own]
        there = tape.columns_at(progress, own, np.where(loop[own], wanted % 1, wanted))
        return _or_zero(
            ((between_columns(tape.positions, there) - tape.positions[:, columns]) / scale[own]).T
        )

    every = np.arange(len(owner))
    near, far = (
        angles_between(-towards(every, -share), towards(every, share)) for share in (0.5, 1)
    )
    sharp = np.minimum(np.minimum(near, far), (2 * near - far) / 0.75) > angle + NEGLIGIBLE
    sharp[tape.ends] = sharp[tape.starts[~loop]] = False
    found = np.flatnonzero(sharp)
    if not len(found):
        return corners

    # Candidates close together form a group, which on a loop may lie across the seam.
    own = owner[found]
    close = reach[owner[found]] * (0.5 - NEGLIGIBLE)
    group = np.cumsum(np.diff(progress[found], prepend=-1) > close)
    first = np.searchsorted(own, own)
    last = np.searchsorted(own, own, side="right") - 1
    across = loop[own] & (progress[found[first]] + 1 - progress[found[last]] <= close)
    group = np.where(across & (group == group[last]), group[first], group)

    # A group's corner is the point that the lines on both sides aim at. If several tie, all are.
    miss = np.zeros(len(found))
    for side in (-1, 1):
        ahead = np.array([towards(found, side * share) for share in np.linspace(0.1, 1, 16)])
        inner = ahead[:8].sum(axis=0)
        outer = ahead[8:].sum(axis=0)
        turn = angles_between(inner + outer, _or_zero(outer - inner))
        miss += row_lengths(inner + outer) * np.sin(turn)
    least = np.full(len(found) + 1, np.inf)
    np.minimum.at(least, group, miss)
    corners[stretches.points[found[miss <= least[group] + 100 * NEGLIGIBLE]]] = True
    return corners


def _or_zero(vectors: Floats) -> Floats:
    """Zero in place of tiny vectors, whose direction would only be rounding."""
    return vectors * (row_lengths(vectors) > NEGLIGIBLE)[:, None]
