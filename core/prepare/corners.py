"""Find corners, in a clean line and in a noisy one."""

import numpy as np

from ..arrays import Bools, Floats, Ints, angles_between, first_maxima, row_lengths
from .outline import Outline
from .stretches import Stretches

# A turn that equals the corner angle up to single-precision rounding is not sharper than it.
ANGLE_TOLERANCE = 1e-6


def find_corners(outline: Outline, angle: float) -> Bools:
    corners: Bools = outline.turns() > angle + ANGLE_TOLERANCE
    return corners


def true_corners(outline: Outline, angle: float, length: float, canonical: bool) -> Bools:
    """The corners that still show when the line is seen at a scale of `length`."""
    batch = outline.batch
    corners = np.zeros_like(outline.stops)
    stretches = Stretches.of(batch, outline.active, outline.stops, canonical)
    if not len(stretches.points):
        return corners
    points = batch.points[stretches.points, : batch.dims]
    owner = np.repeat(np.arange(len(stretches.loop)), stretches.sizes)
    along, lengths = stretches.measure(points)
    reach = np.minimum(length, np.where(stretches.loop, lengths / 8, lengths)) / lengths

    def seen(at: Ints, share: float) -> Floats:
        """From each point to the line `share` of the scale further on."""
        start = 2 * owner[at]
        progress = along[at] - start + share * reach[owner[at]]
        wanted = np.where(stretches.loop[owner[at]], progress % 1, progress.clip(0, 1)) + start
        return np.column_stack([np.interp(wanted, along, axis) for axis in points.T]) - points[at]

    # Seen from twice as far, a bend turns twice as much, and a corner just as much.
    every = np.arange(len(points))
    near, far = (angles_between(-seen(every, -share), seen(every, share)) for share in (0.5, 1))
    sharp = (np.minimum(near, far) > angle + ANGLE_TOLERANCE) & (2 * near - far > angle * 0.75)
    sharp &= ~outline.stops[stretches.points]
    sharp[stretches.ends] = False
    found = np.flatnonzero(sharp)
    if not len(found):
        return corners

    # Of candidates close together, the corner is the one at which both sides point.
    miss = np.zeros(len(found))
    for side in (-1, 1):
        ahead = np.array([seen(found, side * share) for share in np.linspace(0.1, 1, 16)])
        inner, outer = ahead[:8].sum(axis=0), ahead[8:].sum(axis=0)
        miss += row_lengths(inner + outer) * np.sin(angles_between(inner + outer, outer - inner))
    close = reach[owner[found]] / 2
    best = first_maxima(-miss, np.flatnonzero(np.diff(along[found], prepend=-1) > close))

    # A loop's first and last candidates may be the same corner.
    found, miss, close = found[best], miss[best], close[best]
    firsts = np.flatnonzero(np.diff(owner[found], prepend=-1))
    lasts = np.append(firsts[1:], len(found)) - 1
    twice = along[found[firsts]] + 1 - along[found[lasts]] < close[firsts]
    twice &= stretches.loop[owner[found[firsts]]]
    worse = np.where(miss[firsts] > miss[lasts], firsts, lasts)[twice]
    corners[stretches.points[np.delete(found, worse)]] = True
    return corners
