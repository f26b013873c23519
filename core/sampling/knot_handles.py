"""From the handles of each edge to those of each knot, as Blender stores them."""

from dataclasses import replace

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.batch import Batch
from ..base.bezier import mirror_outer_handles
from ..base.tolerances import TINY
from ..base.vectors import row_lengths
from ..outline.from_above import height_columns
from ..outline.outline import Outline
from .sampler import Samples


def knot_handles(
    outline: Outline, samples: Samples, offsets: Ints, heights: bool
) -> tuple[Floats, Bools]:
    """The positions of the left and right handles, (2, n, d), and per knot whether they are in
    line.
    """
    assert samples.leave is not None
    assert samples.arrive is not None
    batch = replace(outline.batch, points=samples.points, offsets=offsets)
    left = batch.preceding(samples.arrive)
    right = samples.leave.copy()
    mirror_outer_handles(batch, left, right)
    firsts, lasts = batch.open_ends

    aligned = ~(outline.corners[samples.edge] & (samples.fraction == 0))
    aligned[firsts] = aligned[lasts] = True
    # Stretches were fitted apart, and may disagree a little about the direction between them.
    total = (left + right)[aligned]
    total /= row_lengths(total[:, : batch.dims])[:, None] + TINY
    for side in (left, right):
        side[aligned] = total * row_lengths(side[aligned, : batch.dims])[:, None]
    if heights:
        columns = height_columns(batch)
        shares = _room_in_height(outline, samples, batch, left[:, columns], right[:, columns])
        left[:, columns], right[:, columns] = (
            side[:, columns] * np.where(aligned[:, None], shares.min(axis=0), share)
            for side, share in zip((left, right), shares, strict=True)
        )
    return np.array([samples.points - left, samples.points + right]), aligned


def _room_in_height(
    outline: Outline, samples: Samples, knots: Batch, left: Floats, right: Floats
) -> Floats:
    """The share of each handle's rise, (2, n, heights), that causes no overshoot."""
    columns = height_columns(knots)
    given = outline.batch.points[:, columns]
    own = knots.points[:, columns]
    bounds = []
    for best in (np.minimum, np.maximum):
        per_edge = best(given, outline.batch.following(given))
        at_knot = np.where(samples.fraction[:, None] > 0, per_edge[samples.edge], own)
        bounds.append(
            best(best.reduceat(per_edge, samples.edge), knots.following(best(at_knot, own)))
        )
    low, high = np.minimum(bounds[0], own), np.maximum(bounds[1], own)
    free = (outline.has_cubic[samples.edge] | ~knots.edges_between())[:, None]

    def share(knot: Floats, rise: Floats) -> Floats:
        room = np.where(rise > 0, high - knot, knot - low)
        return np.where(free | (abs(rise) <= room), 1, room / (abs(rise) + TINY))

    arriving = share(knots.following(own), -knots.following(left))
    return np.array([knots.preceding(arriving), share(own, right)])
