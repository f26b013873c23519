"""From the handles of each edge to those of each knot, as Blender stores them."""

from dataclasses import replace

import numpy as np

from ..arrays import Bools, Floats, Ints, row_lengths
from ..prepare.outline import Outline
from .resample import Samples


def knot_handles(outline: Outline, samples: Samples, offsets: Ints) -> tuple[Floats, Bools]:
    """Where each point's left and right handle are, and whether the two are aligned."""
    assert samples.leave is not None
    assert samples.arrive is not None
    batch = replace(outline.batch, points=samples.points, offsets=offsets)
    left, right = batch.preceding(samples.arrive), samples.leave.copy()
    open_ = ~batch.cyclic[batch.sizes > 0]
    firsts, lasts = batch.firsts[open_], batch.lasts[open_]
    left[firsts], right[lasts] = right[firsts], left[lasts]

    sharp = outline.stops & outline.pinned
    if guides := outline.guides:  # A junction that the curve was steered through.
        sharp &= ~(outline.inner & ~guides.drawn & guides.leave.any(axis=1) & (guides.slack == 0))
    aligned = ~(sharp[samples.edge] & (samples.fraction == 0))
    aligned[firsts] = aligned[lasts] = True
    # Stretches were fitted apart, and may disagree a little about the direction between them.
    total = (left + right)[aligned]
    total /= row_lengths(total[:, : batch.dims])[:, None] + 1e-100
    for side in (left, right):
        side[aligned] = total * row_lengths(side[aligned, : batch.dims])[:, None]
    return np.array([samples.points - left, samples.points + right]), aligned
